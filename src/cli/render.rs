//! `render`.

use std::path::{Path, PathBuf};

use messpress::Pdf;
use serde_json::json;

use super::args::{Common, Render};
use super::output::{Guard, Kind, Output};
use super::{Console, Outcome, build, counted, inputs};

fn open_pdf(path: &Path, console: &Console) -> Outcome<Pdf> {
    std::fs::read(path)
        .and_then(Pdf::new)
        .map_err(|error| console.fail(format!("cannot read `{}`: {error}", path.display())))
}

/// The PDF of `inputs`, or the one that they name, and the files that it came from.
pub fn pdf_of(inputs: &[PathBuf], common: &Common, console: &Console) -> Outcome<(Pdf, Vec<PathBuf>)> {
    match inputs {
        [only] if inputs::is_pdf(only) => Ok((open_pdf(only, console)?, inputs.to_vec())),
        _ => {
            let pages = build::typeset(&inputs::job(inputs, common.job(), console)?, console)?;
            let bytes = pages.pdf().map_err(|error| console.error(&error))?;
            Ok((Pdf::new(bytes).map_err(|error| console.fail(error))?, pages.files().to_vec()))
        }
    }
}

pub fn render(args: &Render, common: &Common, console: &Console) -> Outcome {
    let (pdf, read) = pdf_of(&args.inputs, common, console)?;
    let count = pdf.page_count();
    if let Some(range) = args.pages.iter().find(|range| *range.start() > count) {
        return Err(console.misuse(format!(
            "there is no page {}: the document has {}",
            range.start(),
            counted(count, "page")
        )));
    }
    let numbers: Vec<usize> = (1..=count)
        .filter(|number| args.pages.is_empty() || args.pages.iter().any(|range| range.contains(number)))
        .collect();
    let guard = Guard::of_files(&read);
    let output = |number: &usize| Output::derived(args.output.join(name_of(*number, count)));
    numbers.iter().try_for_each(|number| guard.admit(&output(number), Kind::Png, console))?;
    let (first, rest) = numbers.split_at(numbers.len().min(1));
    let write = |number: &usize| {
        let image = pdf.render(number - 1, args.dpi.into()).map_err(|error| console.fail(error))?;
        guard.save(&output(number), Kind::Png, &image.to_png(), console)
    };
    // What fails for the first page would fail for all, and is said once.
    first.iter().try_for_each(write)?;
    build::in_parallel(rest, "pages", console, write).into_iter().collect::<Outcome>()?;
    remove_stale_pages(&args.output, count, &guard, console)?;
    console.summary(
        &format!("wrote {} to {}", counted(numbers.len(), "page"), args.output.display()),
        json!({ "pages": numbers.len() }),
    );
    Ok(())
}

/// The fewest digits in the name of a page.
const DIGITS: usize = 3;

fn name_of(number: usize, count: usize) -> String {
    let digits = count.to_string().len().max(DIGITS);
    format!("page-{number:0digits$}.png")
}

/// Removes the pictures that an earlier run made of pages that a document of `count` pages does not have.
fn remove_stale_pages(folder: &Path, count: usize, guard: &Guard<'_>, console: &Console) -> Outcome {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
        let digits = name.strip_prefix("page-").and_then(|rest| rest.strip_suffix(".png"));
        let number = digits.filter(|digits| digits.len() >= DIGITS).and_then(|digits| digits.parse::<usize>().ok());
        let is_stale = number.is_some_and(|number| number > count || name != name_of(number, count));
        let is_file = entry.file_type().is_ok_and(|kind| kind.is_file());
        if is_stale && is_file && Kind::Png.describes(&path) && !guard.has_read(&path) {
            std::fs::remove_file(&path)
                .map_err(|error| console.fail(format!("cannot remove the old page `{}`: {error}", path.display())))?;
        }
    }
    Ok(())
}
