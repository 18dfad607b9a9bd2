//! Tables of Plumark text and the tree that it gives, and what the tests share.

mod blocks;
mod elements;
mod hostile;
mod preprocessing;

use std::path::Path;

use crate::source::{FileId, Problem, Root, Sources, Span};

fn open(text: &str) -> (FileId, Sources) {
    let mut sources = Sources::new(Root::new([]), None);
    (sources.add(Path::new("test.plu"), text.into(), None, Span::NOWHERE).unwrap(), sources)
}

/// The printed blocks, and each warning as `line:column message`; or the error in that form.
fn outcome(text: &str) -> Result<(String, Vec<String>), String> {
    let (file, mut sources) = open(text);
    let printed = super::print(file, &mut sources);
    let located = |problem: &Problem| {
        let place = sources.locate(problem.span).expect("every problem has a place");
        format!("{}:{} {}", place.line, place.column, problem.message)
    };
    let (tree, _) = printed.map_err(|error| located(&error))?;
    let blocks = tree["(document".len()..tree.len() - ")\n".len()].trim_start();
    Ok((blocks.replace('"', "'"), sources.problems.iter().take(10).map(located).collect()))
}

/// Each text gives its tree, with `'` for `"`, and no warning.
#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let faults: Vec<String> = cases
        .iter()
        .filter(|(text, tree)| outcome(text) != Ok((tree.to_string(), Vec::new())))
        .map(|(text, tree)| format!("{text:?}\n  expected {tree}\n  got {:?}", outcome(text)))
        .collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The text gives its tree and one warning, which starts with `warning`.
#[track_caller]
fn check_warning(text: &str, tree: &str, warning: &str) {
    let (blocks, warnings) = outcome(text).unwrap();
    assert_eq!(blocks, tree);
    assert!(warnings.len() == 1 && warnings[0].starts_with(warning), "{text:?} gave {warnings:?}");
}

#[track_caller]
fn check_error(text: &str, error: &str) {
    let found = outcome(text).expect_err("an error");
    assert!(found.contains(error), "{found}");
}

#[test]
fn the_sample_reads_without_warnings() {
    let (tree, warnings) = outcome(include_str!("../../../samples/report.plu")).unwrap();
    assert_eq!(warnings, [""; 0]);
    for part in ["(table", "(equation :numbered", "(aside warning", "(ref :figure", "(note-ref", "(progress", ":branch"]
    {
        assert!(tree.contains(part), "{part}");
    }
    assert!(!tree.contains("]('"), "some markup was printed as text");
}
