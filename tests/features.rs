//! Each cargo feature does its work when it is on, and is named in a warning when it is off.
//!
//! These tests hold under any set of features. `.ci/run` runs them with all and with none.

use messpress::golden::{Comparison, Goldens, assert_pages};
use messpress::{Job, Severity, Typeset};

fn typeset(text: &str, settings: &[(&str, &str)]) -> Typeset {
    let job = Job::from_text(concat!(env!("CARGO_MANIFEST_DIR"), "/samples/book/a.md"), text).system_fonts(false);
    settings.iter().fold(job, |job, (key, value)| job.set(*key, *value)).typeset().unwrap()
}

/// The line and column of each warning that names `feature`.
fn places(pages: &Typeset, feature: &str) -> Vec<(usize, usize)> {
    let warnings = pages.diagnostics().iter().filter(|diagnostic| diagnostic.severity == Severity::Warning);
    let naming = warnings.filter(|warning| warning.message.contains(&format!("feature `{feature}`")));
    naming.map(|warning| warning.location.as_ref().map(|place| (place.line, place.column)).unwrap()).collect()
}

fn unless(is_on: bool, places: &[(usize, usize)]) -> &[(usize, usize)] {
    if is_on { &[] } else { places }
}

fn shows(pages: &Typeset, text: &str) -> bool {
    let snapshot = pages.snapshot().to_string();
    snapshot.lines().any(|line| line.starts_with("text ") && line.contains(text))
}

#[test]
fn a_diagram_is_drawn_or_stays_a_listing() {
    let is_on = cfg!(feature = "diagrams");
    let pages = typeset("```mermaid\ngraph LR\n  Quay --> Ferry\n```\n\n```dot\ndigraph { a -> b }\n```\n", &[]);
    assert_eq!(places(&pages, "diagrams"), unless(is_on, &[(2, 1), (7, 1)]));
    assert_eq!([shows(&pages, "graph LR"), shows(&pages, "digraph")], [!is_on; 2]);
}

#[test]
fn a_citation_is_formatted_or_shows_its_key() {
    let is_on = cfg!(feature = "citations");
    let pages = typeset(
        "Tides.\n\nSo says [@harbin1898].\n",
        &[("bibliography", concat!(env!("CARGO_MANIFEST_DIR"), "/samples/book/references.bib"))],
    );
    assert_eq!(places(&pages, "citations"), unless(is_on, &[(3, 10)]));
    assert_eq!(shows(&pages, "@harbin1898"), !is_on);
}

#[test]
fn a_remote_picture_names_what_keeps_it_away() {
    let pages = typeset("A view: ![The quay](https://example.org/quay.png)\n", &[]);
    assert_eq!(places(&pages, "remote"), unless(cfg!(feature = "remote"), &[(1, 9)]));
    assert_eq!(pages.diagnostics()[0].message.contains("--allow-remote"), cfg!(feature = "remote"));
    assert!(shows(&pages, "The quay"));
}

#[test]
fn a_language_is_hyphenated_or_warned_of_once() {
    let is_on = cfg!(feature = "copyleft-patterns");
    let czech = "nejneobhospodařovávatelnější pozemky podnikatelského sdružení ".repeat(30);
    let pages = typeset(&format!("---\nlanguage: cs\npaper: a6\n---\n\n{czech}"), &[]);
    assert_eq!(places(&pages, "copyleft-patterns").len(), usize::from(!is_on));
    assert_eq!(shows(&pages, "\\u00ad"), is_on);
    let text = "One [veerboot]{lang=nl}, [Fähre]{lang=de}, [haven]{lang=nl} and [港]{lang=ja}.";
    assert_eq!(places(&typeset(text, &[]), "copyleft-patterns"), unless(is_on, &[(1, 5)]));
    assert_eq!(places(&typeset(text, &[("hyphenate", "false")]), "copyleft-patterns"), []);
}

#[test]
fn golden_pages_need_no_pixels() {
    let (folder, input) = (tempfile::tempdir().unwrap(), concat!(env!("CARGO_MANIFEST_DIR"), "/samples/book/a.md"));
    let text = "# The ferry\n\n![A crossing](crossing.svg)\n";
    let (goldens, pages) = (Goldens::new(folder.path(), &[input]), typeset(text, &[]));
    let stored = goldens.snapshot_to_store(input.as_ref(), &pages);
    assert_eq!(stored.to_string().contains("preview"), cfg!(feature = "render"));
    goldens.write(input.as_ref(), &stored).unwrap();
    assert_pages(Job::from_text(input, text).system_fonts(false), folder.path());
    let changed = typeset(&text.replace("ferry", "barge"), &[]);
    assert!(Comparison::new(stored, &changed, 0.0).to_string().contains("barge"));
}
