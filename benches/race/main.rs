//! Times messpress on generated books or on a text of your own, beside Typst where that is installed.
//!
//! `cargo bench` generates a novel of 1.2 MB. `cargo bench -- FILE` takes a text with one paragraph a
//! line, in which a line that starts with `# ` opens a chapter.

mod books;

use std::error::Error;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use books::{annotated, marked_up, novel};

type Outcome<T> = Result<T, Box<dyn Error>>;

const MESSPRESS: &str = env!("CARGO_BIN_EXE_messpress");
const RUNS: usize = 7;
const DESIGN: &str = r#"
paper = "a5"
margin = "18mm"
line-height = "14pt"
indent = "1em"
chapter-start = "page"
page-numbers = false
"#;
const TYPST_DESIGN: &str = r#"#set page(paper: "a5", margin: 18mm)
#set text(font: "Libertinus Serif", size: 11pt, top-edge: 0.75em, bottom-edge: -0.25em)
#set par(justify: true, first-line-indent: 1em, leading: 3pt, spacing: 3pt)
#show heading: title => { pagebreak(weak: true); title }
"#;

fn median(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64()
}

/// The median time, and the peak memory where GNU time can tell it.
fn measure(folder: &Path, program: &str, args: &[&str]) -> Outcome<(f64, String)> {
    let run = |_| -> Outcome<Duration> {
        let start = Instant::now();
        let output = Command::new(program).args(args).current_dir(folder).output()?;
        if output.status.success() { Ok(start.elapsed()) } else { Err(String::from_utf8_lossy(&output.stderr).into()) }
    };
    let seconds = median((0..RUNS).map(run).collect::<Outcome<_>>()?);
    let timed = Command::new("time").args(["-f", "%M", program]).args(args).current_dir(folder).output();
    let kilobytes =
        timed.ok().and_then(|output| String::from_utf8_lossy(&output.stderr).lines().last()?.parse::<u64>().ok());
    Ok((seconds, kilobytes.map_or_else(|| "?".to_owned(), |kilobytes| (kilobytes / 1024).to_string())))
}

fn report(work: &str, (seconds, megabytes): (f64, String), pdf: &Path) -> Outcome<()> {
    let pdf = fs::read(pdf)?;
    let (kilobytes, pages) = (pdf.len() / 1024, messpress::Pdf::new(pdf)?.page_count());
    println!("{work:<34} {:>8.1} ms {megabytes:>5} MB {pages:>6} pages {kilobytes:>7} KB of PDF", seconds * 1e3);
    Ok(())
}

/// From saving a one-word edit to the new PDF being in place.
fn watch(folder: &Path, text: &str) -> Outcome<f64> {
    let mut child =
        Command::new(MESSPRESS).args(["watch", "novel.mess"]).current_dir(folder).stderr(Stdio::piped()).spawn()?;
    let mut builds = BufReader::new(child.stderr.take().ok_or("no pipe")?)
        .lines()
        .map_while(Result::ok)
        .filter(|line| line.starts_with("wrote"));
    builds.next();
    let middle = text.floor_char_boundary(text.len() / 2);
    let at = middle + text[middle..].find(' ').unwrap_or(0);
    let edit = |round: usize| -> Outcome<Duration> {
        std::thread::sleep(Duration::from_millis(200));
        fs::write(folder.join("novel.mess"), format!("{} {}{}", &text[..at], "very".repeat(round + 1), &text[at..]))?;
        let start = Instant::now();
        builds.next().ok_or("watch ended")?;
        Ok(start.elapsed())
    };
    let times = (0..RUNS).map(edit).collect::<Outcome<_>>();
    child.kill()?;
    Ok(median(times?))
}

fn main() -> Outcome<()> {
    let text =
        std::env::args().skip(1).find(|arg| !arg.starts_with("--")).map_or_else(|| Ok(novel()), fs::read_to_string)?;
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();
    let paragraphs = marked_up(&text, "#");
    let plain = paragraphs.join("\n\n") + "\n";
    fs::write(folder.join("messpress.toml"), DESIGN)?;
    fs::write(folder.join("picture.png"), include_bytes!("../../samples/pictures/harbour.png"))?;
    let unbroken: Vec<&str> = paragraphs.iter().map(|line| line.trim_start_matches("# ")).collect();
    let works = [
        ("The novel", "novel.mess", plain.clone()),
        ("With no chapters", "unbroken.mess", unbroken.join("\n\n")),
        ("Ten times the text", "long.mess", format!("{plain}\n").repeat(10)),
        ("With 2,000 notes and 300 floats", "notes.mess", annotated(&paragraphs)),
        ("One page", "page.mess", paragraphs[..paragraphs.len().min(2)].join("\n\n")),
        ("A book of 1,000 listings", "code.md", books::of_code()),
        ("A book of 1,000 photographs", "plates.mess", books::illustrated(folder)?),
    ];
    for (work, file, manuscript) in works {
        fs::write(folder.join(file), manuscript)?;
        report(work, measure(folder, MESSPRESS, &["build", file])?, &folder.join(file).with_extension("pdf"))?;
    }
    let alone = measure(folder, MESSPRESS, &["build", "novel.mess", "--jobs", "1"])?;
    report("The novel on one thread", alone, &folder.join("novel.pdf"))?;
    let check = ["check", "novel.mess", "--golden", "golden"];
    Command::new(MESSPRESS).args(check).arg("--update").current_dir(folder).output()?;
    report("`check` of the novel", measure(folder, MESSPRESS, &check)?, &folder.join("novel.pdf"))?;
    println!("{:<34} {:>8.1} ms", "`watch` after a one-word edit", watch(folder, &plain)? * 1e3);
    if Command::new("typst").arg("--version").output().is_err() {
        println!("Typst is not on the PATH, so it does not run.");
        return Ok(());
    }
    fs::write(folder.join("peer.typ"), TYPST_DESIGN.to_owned() + &marked_up(&text, "=").join("\n\n"))?;
    report(
        "The novel in Typst",
        measure(folder, "typst", &["compile", "--ignore-system-fonts", "peer.typ"])?,
        &folder.join("peer.pdf"),
    )
}
