//! `render`.

use std::path::Path;

use messpress::Pdf;
use serde_json::json;

use super::args::{Common, Render};
use super::{Console, Outcome, build, counted, inputs, save};

fn open_pdf(path: &Path, console: &Console) -> Outcome<Pdf> {
    std::fs::read(path)
        .and_then(Pdf::new)
        .map_err(|error| console.fail(format!("cannot read `{}`: {error}", path.display())))
}

/// The PDF of `inputs`, or the one that they name.
pub fn pdf_of(inputs: &[std::path::PathBuf], common: &Common, console: &Console) -> Outcome<Pdf> {
    match inputs {
        [only] if inputs::is_pdf(only) => open_pdf(only, console),
        _ => {
            let pages = build::typeset(&inputs::job(inputs, common.job(), console)?, console)?;
            Pdf::new(pages.pdf().map_err(|error| console.error(&error))?).map_err(|error| console.fail(error))
        }
    }
}

pub fn render(args: &Render, common: &Common, console: &Console) -> Outcome {
    let pdf = pdf_of(&args.inputs, common, console)?;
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
    let digits = count.to_string().len().max(3);
    let draw = |number: &usize| {
        pdf.render(number - 1, args.dpi.into())
            .map(|image| (args.output.join(format!("page-{number:0digits$}.png")), image.to_png()))
    };
    let (first, rest) = numbers.split_at(numbers.len().min(1));
    let write = |number: &usize| {
        draw(number).map_err(|error| console.fail(error)).and_then(|(path, png)| save(&path, &png, console))
    };
    // What fails for the first page would fail for all, and is said once.
    first.iter().try_for_each(write)?;
    build::in_parallel(rest, "pages", console, write).into_iter().collect::<Outcome>()?;
    console.summary(
        &format!("wrote {} to {}", counted(numbers.len(), "page"), args.output.display()),
        json!({ "pages": numbers.len() }),
    );
    Ok(())
}
