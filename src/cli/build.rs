//! `build` and `mdbook`.

use std::collections::HashSet;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use messpress::{Job, Severity, Typeset};
use rayon::prelude::*;
use serde_json::json;

use super::args::{Build, Common};
use super::inputs::{self, is_stdio, pdf_beside};
use super::output::{Guard, Kind, Output};
use super::{Console, Outcome, Status, counted, print};

/// What is known of a PDF that was written.
struct Built {
    pages: usize,
    warnings: usize,
    /// Its rule for make.
    rule: String,
    files: Vec<PathBuf>,
}

pub fn build(args: &Build, common: &Common, console: &Console) -> Outcome {
    if args.each {
        return each(args, common, console);
    }
    let output = output_of(args.output.as_deref(), args.inputs.first());
    if is_stdio(&output.path) && std::io::stdout().is_terminal() {
        return Err(console.misuse("a PDF is not for the terminal: name a file with `-o`"));
    }
    let start = Instant::now();
    let job = inputs::job(&args.inputs, common.job().on_progress(console.progress("chapters")), console)?;
    let pages = typeset(&job, console)?;
    // Its shaped words make room for the PDF.
    rayon::spawn(move || drop(job));
    let depfile = args.depfile.as_ref().map(|path| (Output::named(path), Guard::of(&pages)));
    if let Some((depfile, guard)) = &depfile {
        refuse_clash(depfile, &output, console)?;
        guard.admit(depfile, Kind::MakeRule, console)?;
    }
    write(&pages, &output, start, args.timings, console)?;
    if let Some((depfile, guard)) = depfile {
        guard.save(&depfile, Kind::MakeRule, rule(&output.path, pages.files()).as_bytes(), console)?;
    }
    // The process is about to end, and freeing a book takes time.
    std::mem::forget(pages);
    Ok(())
}

/// Where the PDF of `input` goes: to the file that `-o` gave, into the folder that it gave, or beside the input.
pub fn output_of(given: Option<&Path>, input: Option<&PathBuf>) -> Output {
    let is_folder = |path: &Path| path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
    match given {
        Some(folder) if is_folder(folder) => {
            let beside =
                if input.is_some_and(|input| is_stdio(input)) { "stdin.pdf".into() } else { pdf_beside(input) };
            Output::derived(folder.join(beside.file_name().unwrap_or_default()))
        }
        Some(file) => Output::named(file),
        None => Output::derived(pdf_beside(input)),
    }
}

fn refuse_clash(depfile: &Output, pdf: &Output, console: &Console) -> Outcome {
    if std::path::absolute(&depfile.path).ok() == std::path::absolute(&pdf.path).ok() {
        return Err(console.misuse(format!("`{}` cannot be both the PDF and its rule for make", pdf.path.display())));
    }
    Ok(())
}

pub fn for_mdbook(common: &Common, console: &Console) -> Outcome {
    if std::io::stdin().is_terminal() {
        return Err(
            console.misuse("mdBook runs this command; to print a book folder yourself, use `messpress build DIR`")
        );
    }
    let (start, context) = (Instant::now(), String::from_utf8_lossy(&inputs::read_stdin(console)?).into_owned());
    // mdBook runs a back end in the folder that it is to write into.
    write(&typeset(&common.job().mdbook(context), console)?, &Output::derived("book.pdf".into()), start, false, console)
}

/// Typesets, and shows what came up.
pub fn typeset(job: &Job, console: &Console) -> Outcome<Typeset> {
    let outcome = job.typeset();
    console.end_progress();
    outcome.inspect(|pages| console.diagnostics(pages.diagnostics())).map_err(|error| console.error(&error))
}

fn warnings_of(pages: &Typeset) -> usize {
    pages.diagnostics().iter().filter(|diagnostic| diagnostic.severity == Severity::Warning).count()
}

/// Returns the size of the PDF.
fn write_quietly(pages: &Typeset, output: &Output, console: &Console) -> Outcome<usize> {
    let is_device = output.path.metadata().is_ok_and(|known| !known.is_file());
    if !is_stdio(&output.path) && !is_device {
        Guard::of_one(pages, output).admit(output, Kind::Pdf, console)?;
        pages.write_pdf(&output.path).map_err(|error| console.error(&error))?;
        return Ok(output.path.metadata().map_or(0, |written| written.len() as usize));
    }
    let pdf = pages.pdf().map_err(|error| console.error(&error))?;
    if is_stdio(&output.path) {
        print(&pdf, console)?;
    } else {
        Guard::of(pages).save(output, Kind::Pdf, &pdf, console)?;
    }
    Ok(pdf.len())
}

/// Writes the PDF, and says so in one line.
pub fn write(pages: &Typeset, output: &Output, start: Instant, timings: bool, console: &Console) -> Outcome {
    let typeset_at = Instant::now();
    let bytes = write_quietly(pages, output, console)?;
    if timings {
        for (stage, time) in pages.timings().iter().chain(&[("write", typeset_at.elapsed())]) {
            console.summary(
                &format!("{stage:>9} {:8.1} ms", time.as_secs_f64() * 1000.0),
                json!({ "stage": stage, "seconds": time.as_secs_f64() }),
            );
        }
    }
    let (count, warnings) = (pages.page_count(), warnings_of(pages));
    let text = format!(
        "wrote {}: {}, {} KB, {}, {}",
        output.path.display(),
        counted(count, "page"),
        bytes.div_ceil(1024),
        counted(warnings, "warning"),
        spell(start.elapsed())
    );
    console.summary(&text, json!({ "output": output.path.to_string_lossy(), "pages": count, "warnings": warnings }));
    Ok(())
}

fn spell(time: Duration) -> String {
    if time.as_secs() == 0 { format!("{} ms", time.as_millis()) } else { format!("{:.1} s", time.as_secs_f64()) }
}

/// Does `work` on every input in parallel, with a progress bar.
pub fn in_parallel<I: Sync, T: Send>(
    inputs: &[I],
    things: &'static str,
    console: &Console,
    work: impl Fn(&I) -> T + Sync,
) -> Vec<T> {
    let (progress, done) = (console.progress(things), AtomicUsize::new(0));
    let counting = |input: &I| {
        let result = work(input);
        progress(done.fetch_add(1, Ordering::Relaxed) + 1, inputs.len());
        result
    };
    let results = inputs.par_iter().with_max_len(1).map(counting).collect();
    console.end_progress();
    results
}

fn each(args: &Build, common: &Common, console: &Console) -> Outcome {
    if args.inputs.iter().chain(&args.output).any(|path| is_stdio(path)) {
        return Err(console.misuse("`--each` needs files, not standard input or output"));
    }
    let (start, base) = (Instant::now(), common.job());
    let output = |path: PathBuf| match &args.output {
        Some(folder) => Output::under(folder, path),
        None => Output::derived(path),
    };
    let outputs = outputs(args).map_err(|clash| console.misuse(clash))?.into_iter().map(output);
    let pairs: Vec<(&PathBuf, Output)> = args.inputs.iter().zip(outputs).collect();
    let depfile = args.depfile.as_ref().map(Output::named);
    if let Some(depfile) = &depfile {
        pairs.iter().try_for_each(|(_, output)| refuse_clash(depfile, output, console))?;
        Guard::of_files(&args.inputs).admit(depfile, Kind::MakeRule, console)?;
    }
    let one = |(input, output): &(&PathBuf, Output)| {
        let pages = base.clone().inputs([input]).typeset().map_err(|error| console.error(&error))?;
        console.diagnostics(pages.diagnostics());
        write_quietly(&pages, output, console)?;
        Ok(Built {
            pages: pages.page_count(),
            warnings: warnings_of(&pages),
            rule: rule(&output.path, pages.files()),
            files: pages.files().to_vec(),
        })
    };
    let results: Vec<Outcome<Built>> = in_parallel(&pairs, "documents", console, one);
    let built = || results.iter().flatten();
    if let Some(depfile) = &depfile {
        let rules: String = built().map(|built| &*built.rule).collect();
        Guard::of_files(built().flat_map(|built| &built.files)).save(
            depfile,
            Kind::MakeRule,
            rules.as_bytes(),
            console,
        )?;
    }
    for ((input, _), _) in pairs.iter().zip(&results).filter(|(_, result)| result.is_err()) {
        console.fail(format!("`{}` was not built", input.display()));
    }
    let (count, pages, warnings) =
        (built().count(), built().map(|built| built.pages).sum(), built().map(|built| built.warnings).sum());
    let text = format!(
        "wrote {count} of {}: {}, {}, {}",
        counted(pairs.len(), "PDF"),
        counted(pages, "page"),
        counted(warnings, "warning"),
        spell(start.elapsed())
    );
    console
        .summary(&text, json!({ "built": count, "failed": pairs.len() - count, "pages": pages, "warnings": warnings }));
    results.iter().filter_map(|result| result.as_ref().err()).max().map_or(Ok(()), |status: &Status| Err(*status))
}

/// The PDF of each input. In an output folder they keep the folders in which their paths differ.
fn outputs(args: &Build) -> Result<Vec<PathBuf>, String> {
    let mut outputs: Vec<PathBuf> = args.inputs.iter().map(|input| pdf_beside(Some(input))).collect();
    let clash = |outputs: &[PathBuf]| {
        let mut seen = HashSet::new();
        outputs.iter().find(|output| !seen.insert(*output)).cloned()
    };
    if let Some(folder) = &args.output {
        let flat: Vec<PathBuf> =
            outputs.iter().map(|output| folder.join(output.file_name().unwrap_or_default())).collect();
        let real = |output: &PathBuf| {
            let parent = output.parent().and_then(|parent| parent.join(".").canonicalize().ok());
            parent.unwrap_or_default().join(output.file_name().unwrap_or_default())
        };
        let whole: Vec<PathBuf> = outputs.iter().map(real).collect();
        let shared = whole[0]
            .ancestors()
            .skip(1)
            .find(|above| whole.iter().all(|path| path.starts_with(above)))
            .unwrap_or(Path::new(""));
        let nested = || {
            whole
                .iter()
                .map(|path| {
                    folder
                        .iter()
                        .chain(path.iter().skip(shared.iter().count().max(usize::from(path.has_root()))))
                        .collect()
                })
                .collect()
        };
        outputs = if clash(&flat).is_some() { nested() } else { flat };
    }
    clash(&outputs)
        .map_or(Ok(outputs), |output| Err(format!("two inputs would both be written to `{}`", output.display())))
}

/// The empty rules let make go on when a file has since been deleted.
fn rule(output: &Path, files: &[PathBuf]) -> String {
    let escape = |path: &Path| {
        let path = path.to_string_lossy().replace('$', "$$").replace('\n', "?");
        path.chars().flat_map(|c| " #:;*?[]".contains(c).then_some('\\').into_iter().chain([c])).collect::<String>()
    };
    // A picture that is missing now counts once it is there.
    let is_missed = |file: &&PathBuf| {
        !file.exists() && !file.ends_with("messpress.toml") && !file.to_string_lossy().contains(['(', ')'])
    };
    let missed: String = files.iter().filter(is_missed).map(|file| format!(" $(wildcard {})", escape(file))).collect();
    let files: Vec<String> = files.iter().filter(|file| file.is_file()).map(|file| escape(file)).collect();
    format!(
        "{}: {}{missed}\n{}",
        escape(output),
        files.join(" \\\n  "),
        files.iter().map(|file| format!("{file}:\n")).collect::<String>()
    )
}
