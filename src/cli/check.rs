//! `check`.

use std::path::Path;

use messpress::golden::{Change, Comparison, GoldenError, Goldens, Report};
use messpress::{Diagnostic, Job, Severity};
use serde_json::json;

use super::args::{Check, Common, Comparing, MessageFormat};
use super::console::{Message, harmless};
use super::inputs::is_stdio;
use super::output::{Guard, Kind, Output};
use super::{Console, Outcome, Status, build, counted, print};

/// How one input fared. It is shown afterwards, so that the order is that of the inputs.
#[derive(Default)]
struct Verdict {
    diagnostics: Vec<Diagnostic>,
    changes: Vec<Change>,
    failure: Option<GoldenError>,
    status: Option<Status>,
    is_updated: bool,
    report: Report,
}

pub fn check(args: &Check, common: &Common, console: &Console) -> Outcome {
    if args.inputs.iter().any(|input| is_stdio(input)) {
        return Err(console.misuse("`check` needs files, for a snapshot is named after its input"));
    }
    let (base, goldens) = (common.job(), Goldens::new(&args.golden, &args.inputs));
    let verdicts = build::in_parallel(&args.inputs, "documents", console, |input| {
        judge(input, base.clone().inputs([input]), &goldens, args)
    });
    let count = |status: Option<Status>| verdicts.iter().filter(|verdict| verdict.status == status).count();
    let (same, differ, updated) =
        (count(None), count(Some(Status::Differs)), verdicts.iter().filter(|verdict| verdict.is_updated).count());
    let (failed, worst) = (verdicts.len() - same - differ, verdicts.iter().filter_map(|verdict| verdict.status).max());
    let mut report = Report::default();
    for (input, verdict) in args.inputs.iter().zip(verdicts) {
        console.diagnostics(&verdict.diagnostics);
        show_changes(&input.display().to_string(), &verdict.changes, console)?;
        if let Some(failure) = verdict.failure {
            let hint = match failure {
                GoldenError::Missing(_) => {
                    Some("run the same command with `--update` to make it, and look at the pages")
                }
                GoldenError::Unreadable(..) => Some("restore it, or replace it with `--update`"),
                _ => None,
            };
            console.message(&Message {
                severity: Severity::Error,
                code: None,
                text: &failure.to_string(),
                hint,
                places: Vec::new(),
            });
        }
        report.append(verdict.report);
    }
    write_report(&report, &args.comparing, console)?;
    let tally = if args.update {
        format!("{updated} updated, {} unchanged", same - updated)
    } else {
        format!("{same} match, {differ} differ")
    };
    let advice = if differ > 0 { "; `--update` accepts the pages as they are" } else { "" };
    let text = format!("checked {}: {tally}, {failed} failed{advice}", counted(args.inputs.len(), "document"));
    console.summary(&text, json!({ "same": same, "differ": differ, "failed": failed, "updated": updated }));
    worst.map_or(Ok(()), Err)
}

fn judge(input: &Path, job: Job, goldens: &Goldens, args: &Check) -> Verdict {
    let name = input.display().to_string();
    let (pages, stored) = rayon::join(|| job.typeset(), || (!args.update).then(|| goldens.read(input)));
    let pages = match pages {
        Ok(pages) => pages,
        Err(error) => {
            let status = Some(if error.is_usage() { Status::Usage } else { Status::Failed });
            return Verdict {
                diagnostics: error.diagnostics().to_vec(),
                status,
                report: Report::of_failure(&name, &error.to_string()),
                ..Verdict::default()
            };
        }
    };
    let mut verdict = Verdict { diagnostics: pages.diagnostics().to_vec(), ..Verdict::default() };
    let outcome = match stored {
        None => goldens.write(input, &pages.snapshot()).map(|is_updated| verdict.is_updated = is_updated),
        Some(stored) => stored.map(|stored| {
            let comparison = Comparison::new(stored, &pages, args.comparing.tolerance);
            verdict.status = (!comparison.is_same()).then_some(Status::Differs);
            verdict.changes = comparison.changes().to_vec();
            verdict.report =
                args.comparing.report.as_ref().map(|_| Report::new(&name, &comparison)).unwrap_or_default();
        }),
    };
    if let Err(failure) = outcome {
        verdict.status =
            Some(if matches!(failure, GoldenError::Missing(_)) { Status::Differs } else { Status::Failed });
        (verdict.report, verdict.failure) = (Report::of_failure(&name, &failure.to_string()), Some(failure));
    }
    verdict
}

/// For people the changes are the command's result, and go to standard output. For CI they are diagnostics.
pub fn show_changes(name: &str, changes: &[Change], console: &Console) -> Outcome {
    if console.format == MessageFormat::Human && !changes.is_empty() {
        let lines: String = changes.iter().map(|change| format!("  {}\n", harmless(&change.to_string()))).collect();
        return print(format!("the pages of {} differ:\n{lines}", harmless(name)).as_bytes(), console);
    }
    for change in changes {
        console.message(&Message {
            severity: Severity::Error,
            code: None,
            text: &format!("{name}: {change}"),
            hint: None,
            places: change.location.iter().collect(),
        });
    }
    Ok(())
}

pub fn write_report(report: &Report, comparing: &Comparing, console: &Console) -> Outcome {
    comparing.report.iter().map(|folder| folder.join("index.html")).try_for_each(|path| {
        // A report is never an input, so its kind alone keeps those safe.
        Guard::default().save(&Output::derived(path.clone()), Kind::Report, report.to_html().as_bytes(), console)?;
        console.summary(&format!("wrote the report {}", path.display()), json!({ "report": path.to_string_lossy() }));
        Ok(())
    })
}
