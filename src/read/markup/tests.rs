//! Markup against its tree, and against the components that it becomes.

mod components;
mod syntax;

use std::path::{Path, PathBuf};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{MOST_WARNINGS, print, print_xml, read};
use crate::read::ReadOptions;
use crate::source::{FileId, Root, Sources, Span};

fn open(text: &str) -> (FileId, Sources) {
    let mut sources = Sources::new(Root::new([PathBuf::from(".")]), None);
    (sources.add(Path::new("test.markup"), text.into(), None, Span::NOWHERE).unwrap(), sources)
}

/// Each warning as `line:column message`.
fn warnings(sources: &Sources) -> Vec<String> {
    let located = sources.problems.iter().map(|problem| (sources.locate(problem.span).unwrap(), &problem.message));
    located.map(|(place, message)| format!("{}:{} {message}", place.line, place.column)).collect()
}

#[test]
fn the_sample_reads_without_warnings() {
    let (file, mut sources) = open(include_str!("../../../samples/essay.markup"));
    assert!(read(file, &mut sources, &ReadOptions::default()).unwrap().blocks.len() > 10);
    assert_eq!(sources.problems, []);
}

#[test]
fn unmatched_openers_are_text_however_many() {
    for opener in ["[", "{", r"\i{", r"\note{", r"\math{", "## a\n\n", "[a|"] {
        let (file, mut sources) = open(&opener.repeat(2_000));
        let (xml, _) = print_xml(file, &mut sources, &ReadOptions::default()).unwrap();
        assert_eq!(xml.matches(opener.trim()).count(), 2_000, "{opener}");
        assert!(sources.problems.len() <= MOST_WARNINGS + 1);
    }
}

#[test]
fn nesting_is_refused_only_past_the_limit() {
    let pairs = [("[", "]"), (r"\i{", "}"), (r"\note{", "}"), ("## aside\n", "##.\n"), ("\\note{% a %\n", "}")];
    for levels in [50, 1_000] {
        let stairs = |step: usize, line: &str| (0..levels).map(|level| " ".repeat(level * step) + line).collect();
        let texts = pairs.map(|(opener, closer)| opener.repeat(levels) + "a\n" + &closer.repeat(levels));
        for text in texts.into_iter().chain([stairs(2, "a\n\n"), stairs(4, "  - a\n\n")]) {
            let (file, mut sources) = open(&text);
            let refusal = read(file, &mut sources, &ReadOptions::default()).err();
            assert_eq!(refusal.map(|error| error.message.contains("nests deeper")), (levels > 50).then_some(true));
        }
    }
}

const TOKENS: &[&str] = &[
    "\n",
    "\n\n",
    "\n  ",
    "\n\n  ",
    "\n\n   ",
    "\n\n    ",
    " ",
    "\t",
    "* ",
    "- ",
    "# ",
    "% ",
    " %\n",
    "\n## aside\n",
    "\n##.\n",
    "\\i{",
    "\\note{",
    "\\math{",
    "\\center{",
    "\\img{",
    "\\x{",
    "{",
    "}",
    "}",
    "[",
    "]",
    "|",
    "<",
    ">",
    "\\",
    "Ω",
    "é",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1_000,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_keeps_its_words_or_is_refused(tokens in prop::collection::vec(prop::sample::select(TOKENS), 0..40)) {
        let text = tokens.concat();
        let (file, mut sources) = open(&text);
        let options = ReadOptions::default();
        match read(file, &mut sources, &options) {
            Ok(_) => {
                let (json, _) = print(file, &mut sources, &options).unwrap();
                prop_assert!(serde_json::from_str::<serde_json::Value>(&json).is_ok());
                prop_assert_eq!(json.matches('Ω').count(), text.matches('Ω').count());
            }
            Err(error) => prop_assert!(error.message.contains("never closed")),
        }
    }
}
