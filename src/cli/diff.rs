//! `diff`.

use std::path::PathBuf;
use std::slice;

use messpress::Typeset;
use messpress::golden::{Comparison, Pages, Report, Snapshot, Summary};
use serde_json::json;

use super::args::{Common, Diff};
use super::check::{show_changes, write_report, write_summary};
use super::{Console, Outcome, Status, build, inputs, render};

fn is_snapshot(path: &std::path::Path) -> bool {
    Snapshot::is_snapshot(&inputs::head(path)) || path.extension().is_some_and(|extension| extension == "snap")
}

pub fn diff(args: &Diff, common: &Common, console: &Console) -> Outcome {
    let (paths, tolerance) = ([&args.before, &args.after], args.comparing.tolerance);
    if paths.iter().any(|path| inputs::is_pdf(path)) {
        if paths.iter().any(|path| is_snapshot(path)) {
            return Err(console.misuse("a snapshot cannot be compared with a PDF; compare it with the manuscript"));
        }
        let [before, after] = paths.map(|path| {
            let (pdf, _) = render::pdf_of(slice::from_ref(path), common, console)?;
            pdf.damage()
                .map_or(Ok(pdf), |damage| Err(console.fail(format!("`{}` is damaged: {damage}", path.display()))))
        });
        return conclude(
            &Comparison::of_pdfs(&before?, &after?, tolerance).map_err(|error| console.fail(error))?,
            args,
            console,
        );
    }
    let base = common.job();
    let typeset = |path: &PathBuf| build::typeset(&inputs::job(slice::from_ref(path), base.clone(), console)?, console);
    let [before, after] = paths.map(|path| (!is_snapshot(path)).then(|| typeset(path)).transpose());
    let (before, after) = (before?, after?);
    conclude(
        &Comparison::new(pages(&args.before, &before, console)?, pages(&args.after, &after, console)?, tolerance),
        args,
        console,
    )
}

fn pages<'a>(path: &std::path::Path, typeset: &'a Option<Typeset>, console: &Console) -> Outcome<Pages<'a>> {
    match typeset {
        Some(typeset) => Ok(typeset.into()),
        None => Snapshot::read(path).map(Pages::from).map_err(|error| console.fail(error)),
    }
}

fn conclude(comparison: &Comparison<'_>, args: &Diff, console: &Console) -> Outcome {
    let name = format!("{} and {}", args.before.display(), args.after.display());
    show_changes(&name, comparison.changes(), &args.comparing, console)?;
    let mut summary = Summary::default();
    summary.add(&name, comparison.changes());
    write_summary(&summary, &args.comparing, console)?;
    if args.comparing.report.is_some() {
        write_report(&Report::new(&name, comparison), &args.comparing, console)?;
    }
    if !comparison.is_same() {
        return Err(Status::Differs);
    }
    console.summary("the pages match", json!({ "same": 1 }));
    Ok(())
}
