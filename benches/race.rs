//! Times messpress on a generated novel or on a text of your own, beside Typst where that is installed.
//!
//! `cargo bench` generates a novel of 1.2 MB. `cargo bench -- FILE` takes a text with one paragraph a
//! line, in which a line that starts with `# ` opens a chapter.

use std::error::Error;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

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

/// A xorshift generator, so that the novel is the same everywhere.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 16) as usize % bound
    }

    /// As in real prose, a word's frequency falls with its rank, and common words are short.
    fn word(&mut self) -> String {
        const SYLLABLES: [&str; 24] = [
            "a", "the", "of", "in", "to", "er", "an", "re", "is", "on", "ti", "ly", "con", "ma", "de", "st", "or",
            "fi", "wa", "sh", "ing", "ble", "ous", "ment",
        ];
        let mut rank = 20_000f64.powf(self.below(1 << 20) as f64 / f64::from(1 << 20)) as usize;
        let mut word = String::new();
        while rank > 0 {
            word += SYLLABLES[rank % SYLLABLES.len()];
            rank /= SYLLABLES.len();
        }
        word
    }

    fn paragraph(&mut self) -> String {
        let mut text = String::from("So");
        for _ in 0..8 + self.below(170) {
            text = text + [",", ";", ". Then"].get(self.below(24)).unwrap_or(&"") + " " + &self.word();
        }
        text + "."
    }
}

fn novel() -> String {
    let mut dice = Dice(1851);
    let mut text = String::new();
    while text.len() < 1_200_000 {
        text += &format!("# On {}\n", dice.word());
        (0..4 + dice.below(30)).for_each(|_| text += &(dice.paragraph() + "\n"));
    }
    text
}

/// `text` with its ASCII signs escaped, as both Markless and Typst allow, and `heading` before each chapter.
fn marked_up(text: &str, heading: &str) -> Vec<String> {
    let is_sign =
        |(at, c): (usize, char)| "\\*_#$@<>[]`~/=+|^(".contains(c) || (at == 0 && !c.is_alphabetic()) || c == '-';
    let escape = |line: &str| {
        line.char_indices()
            .flat_map(|(at, c)| is_sign((at, c)).then_some('\\').into_iter().chain([c]))
            .collect::<String>()
    };
    text.lines()
        .map(|line| {
            line.strip_prefix("# ").map_or_else(|| escape(line), |title| format!("{heading} {}", escape(title)))
        })
        .collect()
}

/// The same paragraphs with 2,000 notes and 300 floats spread among them.
fn annotated(paragraphs: &[String]) -> String {
    let prose = paragraphs.iter().filter(|line| !line.starts_with("# ")).count();
    let (mut text, mut index) = (String::new(), 0);
    for line in paragraphs {
        if line.starts_with("# ") {
            text += &format!("{line}\n\n");
            continue;
        }
        let due = |total: usize| index * total / prose..(index + 1) * total / prose;
        due(300).for_each(|count| {
            text += &format!("[ image picture.png, width 35%, float {} ]\n", ["left", "right"][count % 2])
        });
        text += &format!("{line}{}\n\n", due(2000).map(|note| format!("[{note}]")).collect::<String>());
        due(2000).for_each(|note| text += &format!("[{note}] A note of about a line and a half, as an editor might add it to explain the sentence that calls it.\n\n"));
        index += 1;
    }
    text
}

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
    let pages = messpress::Pdf::new(fs::read(pdf)?)?.page_count();
    println!(
        "{work:<34} {:>8.1} ms {megabytes:>5} MB {pages:>6} pages {:>7.3} ms a page",
        seconds * 1e3,
        seconds * 1e3 / pages as f64
    );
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
    fs::write(folder.join("picture.png"), include_bytes!("../samples/pictures/harbour.png"))?;
    let works = [
        ("The novel", "novel", plain.clone()),
        ("Ten times the text", "long", format!("{plain}\n").repeat(10)),
        ("With 2,000 notes and 300 floats", "notes", annotated(&paragraphs)),
        ("One page", "page", paragraphs[..paragraphs.len().min(2)].join("\n\n")),
    ];
    for (work, name, manuscript) in works {
        let file = format!("{name}.mess");
        fs::write(folder.join(&file), manuscript)?;
        report(work, measure(folder, MESSPRESS, &["build", &file])?, &folder.join(name).with_extension("pdf"))?;
    }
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
