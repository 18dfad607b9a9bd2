//! `check`.

use std::path::Path;

use messpress::golden::{Change, Comparison, GoldenError, Goldens, Report, Snapshot, Summary};
use messpress::{Diagnostic, Job, Severity};
use serde_json::json;

use super::args::{Check, Common, Comparing, MessageFormat};
use super::console::{Message, harmless};
use super::inputs::is_stdio;
use super::output::{Guard, Kind, Output};
use super::review::{self, Answer};
use super::{Console, Outcome, Status, build, counted, print};

/// How one input fared. It is shown afterwards, so that the order is that of the inputs.
#[derive(Default)]
struct Verdict {
    diagnostics: Vec<Diagnostic>,
    changes: Vec<Change>,
    failure: Option<GoldenError>,
    /// Why it could not be compared.
    reason: Option<String>,
    status: Option<Status>,
    is_updated: bool,
    /// The pages that `--review` offers to store.
    offered: Option<Snapshot>,
    report: Report,
}

pub fn check(args: &Check, common: &Common, console: &Console) -> Outcome {
    if args.inputs.iter().any(|input| is_stdio(input)) {
        return Err(console.misuse("`check` needs files, for a snapshot is named after its input"));
    }
    let (base, goldens) = (common.job(), Goldens::new(&args.golden, &args.inputs));
    let mut verdicts = build::in_parallel(&args.inputs, "documents", console, |input| {
        judge(input, base.clone().inputs([input]), &goldens, args)
    });
    let (mut report, mut summary) = (Report::default(), Summary::default());
    for (input, verdict) in args.inputs.iter().zip(&mut verdicts) {
        let name = input.display().to_string();
        report.append(std::mem::take(&mut verdict.report));
        summary.add(&name, &verdict.changes);
        if let Some(reason) = &verdict.reason {
            report.append(Report::of_failure(&name, reason));
            summary.add_failure(&name, reason);
        }
    }
    // The report comes first, to be looked at during a review.
    let written =
        write_report(&report, &args.comparing, console).and(write_summary(&summary, &args.comparing, console));
    let mut is_asking = args.review;
    for (input, verdict) in args.inputs.iter().zip(&mut verdicts) {
        let name = input.display().to_string();
        console.diagnostics(&verdict.diagnostics);
        show_changes(&name, &verdict.changes, &args.comparing, console)?;
        verdict.failure.iter().for_each(|failure| show_failure(failure, console));
        if let Some(snapshot) = verdict.offered.as_ref().filter(|_| is_asking) {
            match review::ask(&name) {
                Answer::Accept => match goldens.write(input, snapshot) {
                    Ok(_) => (verdict.status, verdict.is_updated) = (None, true),
                    Err(failure) => verdict.status = Some(console.fail(failure)),
                },
                Answer::Reject => {}
                Answer::Quit => is_asking = false,
            }
        }
    }
    let orphans = goldens.orphans();
    // An input that cannot be read may be a misspelling of the very document that seems gone.
    let may_prune = args.prune && verdicts.iter().all(|verdict| verdict.status <= Some(Status::Differs));
    orphans.iter().try_for_each(|orphan| deal_with_orphan(orphan, may_prune, console))?;
    tally(&verdicts, orphans.len(), args, console);
    written.and(verdicts.iter().filter_map(|verdict| verdict.status).max().map_or(Ok(()), Err))
}

fn tally(verdicts: &[Verdict], orphans: usize, args: &Check, console: &Console) {
    let count = |status: Option<Status>| verdicts.iter().filter(|verdict| verdict.status == status).count();
    let (same, differ) = (count(None), count(Some(Status::Differs)));
    let (failed, updated) = (verdicts.len() - same - differ, verdicts.iter().filter(|one| one.is_updated).count());
    let tally = match args {
        Check { update: true, .. } => format!("{updated} updated, {} unchanged", same - updated),
        Check { review: true, .. } => format!("{} match, {updated} accepted, {differ} differ", same - updated),
        _ => format!("{same} match, {differ} differ"),
    };
    let advice = if differ > 0 { "; `--update` accepts the pages as they are" } else { "" };
    let text = format!("checked {}: {tally}, {failed} failed{advice}", counted(verdicts.len(), "document"));
    let fields = json!({ "same": same, "differ": differ, "failed": failed, "updated": updated, "orphans": orphans });
    console.summary(&text, fields);
}

fn show_failure(failure: &GoldenError, console: &Console) {
    let hint = match failure {
        GoldenError::Missing(_) => Some("run the same command with `--update` to make it, and look at the pages"),
        GoldenError::Unreadable(..) => Some("restore it, or replace it with `--update`"),
        _ => None,
    };
    let text = &failure.to_string();
    console.message(&Message { severity: Severity::Error, code: None, text, hint, places: Vec::new() });
}

fn deal_with_orphan(path: &Path, may_prune: bool, console: &Console) -> Outcome {
    let name = path.display();
    let (text, hint) = if may_prune {
        std::fs::remove_file(path).map_err(|error| console.fail(format!("cannot remove `{name}`: {error}")))?;
        (format!("removed `{name}`, whose document is gone"), None)
    } else {
        (format!("the document of the snapshot `{name}` is gone"), Some("`--prune` removes it, if no input fails"))
    };
    console.message(&Message { severity: Severity::Info, code: None, text: &text, hint, places: Vec::new() });
    Ok(())
}

fn judge(input: &Path, job: Job, goldens: &Goldens, args: &Check) -> Verdict {
    let name = input.display().to_string();
    let (pages, stored) = rayon::join(|| job.typeset(), || (!args.update).then(|| goldens.read(input)));
    let pages = match pages {
        Ok(pages) => pages,
        Err(error) => {
            let status = Some(if error.is_usage() { Status::Usage } else { Status::Failed });
            let (diagnostics, reason) = (error.diagnostics().to_vec(), Some(error.to_string()));
            return Verdict { diagnostics, status, reason, ..Verdict::default() };
        }
    };
    let mut verdict = Verdict { diagnostics: pages.diagnostics().to_vec(), ..Verdict::default() };
    let to_store = || goldens.snapshot_to_store(input, &pages);
    let outcome = match stored {
        None => goldens.write(input, &to_store()).map(|is_updated| verdict.is_updated = is_updated),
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
        (verdict.reason, verdict.failure) = (Some(failure.to_string()), Some(failure));
    }
    verdict.offered = (args.review && verdict.status == Some(Status::Differs)).then(to_store);
    verdict
}

/// For people the changes are the command's result, and go to standard output. For CI they are diagnostics.
pub fn show_changes(name: &str, changes: &[Change], comparing: &Comparing, console: &Console) -> Outcome {
    if console.format == MessageFormat::Human && !changes.is_empty() {
        if comparing.summary.as_deref().is_some_and(is_stdio) {
            return Ok(());
        }
        let lines: String = changes.iter().map(|change| format!("  {}\n", harmless(&change.to_string()))).collect();
        return print(format!("the pages of {} differ:\n{lines}", harmless(name)).as_bytes(), console);
    }
    for change in changes {
        let is_whole = console.format == MessageFormat::Json;
        console.message(&Message {
            severity: Severity::Error,
            code: None,
            text: &if is_whole { format!("{name}: {change:#}") } else { format!("{name}: {change}") },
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

pub fn write_summary(summary: &Summary, comparing: &Comparing, console: &Console) -> Outcome {
    comparing.summary.iter().try_for_each(|path| match summary.to_string() {
        text if is_stdio(path) => print(text.as_bytes(), console),
        text => Guard::default().save(&Output::named(path), Kind::Summary, text.as_bytes(), console),
    })
}
