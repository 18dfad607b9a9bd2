//! Tests of the Markless interpreter.

mod components;
mod robustness;

use std::path::Path;

use super::{Edition, print};
use crate::source::{FileId, Root, Sources, Span};

/// `text` as a manuscript in `folder`, which is also the root.
fn manuscript_in(folder: &Path, text: &str) -> (FileId, Sources) {
    let mut sources = Sources::new(Root::new([folder.to_owned()]), None);
    let file = sources.add(&folder.join("main.mess"), text.into(), None, Span::NOWHERE).unwrap();
    (file, sources)
}

fn manuscript(text: &str) -> (FileId, Sources) {
    manuscript_in(Path::new("no-such-folder"), text)
}

/// The children of the root, and then each diagnostic on a line.
fn outcome(text: &str, edition: Edition) -> String {
    let (file, mut sources) = manuscript(text);
    let mut lines = Vec::new();
    match print(file, &mut sources, edition) {
        Ok((tree, _)) => lines.push(tree["(root".len()..tree.len() - ")\n".len()].trim().to_owned()),
        Err(error) => sources.report(error),
    }
    for problem in &sources.problems {
        let place = sources.locate(problem.span).unwrap();
        lines.push(format!("{}:{} {}: {}", place.line, place.column, problem.severity, problem.message));
    }
    lines.join("\n").trim().to_owned()
}

/// A case is input, a line `~~`, the outcome and an empty line.
fn check(cases: &str, edition: Edition) {
    let mut rest = cases;
    while !rest.is_empty() {
        let (input, after) = rest.split_once("\n~~\n").unwrap();
        let (expected, next) = after.split_once("\n\n").unwrap_or((after.trim_end(), ""));
        assert_eq!(outcome(input, edition), expected, "for {input:?}");
        assert_eq!(outcome(&format!("{input}\n"), edition), expected, "with a last line feed, for {input:?}");
        rest = next;
    }
}

#[test]
fn line_directives() {
    check(include_str!("lines.txt"), Edition::Current);
}

#[test]
fn inline_directives() {
    check(include_str!("inline.txt"), Edition::Current);
}

#[test]
fn older_edition() {
    check(include_str!("old.txt"), Edition::Old);
}

#[test]
fn white_space_that_editors_change() {
    for (saved, clean) in [
        ("-\trope\n\ttar", "- rope\n  tar"),
        ("1. rope\n\ttar", "1. rope\n   tar"),
        ("rope\n\ttar", "rope\n    tar"),
        ("rope\n \t\ntar", "rope\n\ntar"),
        ("===  \n::\nrope\n:: ", "===\n::\nrope\n::"),
        ("- ::\n  rope\n\n  tar\n  ::", "- ::\n  rope\n  \n  tar\n  ::"),
    ] {
        assert_eq!(outcome(saved, Edition::Current), outcome(clean, Edition::Current), "for {saved:?}");
    }
}
