//! Very large, very deep and random input.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::super::passage::BLANKS;
use super::super::tree::{NodeKind, Phrase, PhraseKind};
use super::super::{Edition, State, blocks, print, read};
use super::{manuscript, outcome};

#[test]
fn unmatched_openers_are_text_however_many() {
    for opener in ["\"", "'' ", "<-", "v(", "^(", "[", "[1", "** // __ <-", "\"(", "x:/"] {
        let text = format!("x{}", opener.repeat(20_000));
        let expected = format!("(paragraph \"{}\")", text.replace('"', "\\\""));
        assert!(outcome(&text, Edition::Current) == expected, "for {opener:?}");
    }
}

#[test]
fn nesting_has_a_limit() {
    for (opener, closer) in [("| ", ""), ("- ", ""), ("1.", ""), ("><", ""), ("^(", ")"), ("''x", "''(red)")] {
        let nested = |depth: usize| outcome(&(opener.repeat(depth) + "x" + &closer.repeat(depth)), Edition::Current);
        assert!(!nested(100).contains("error"), "for {opener:?}");
        assert!(nested(5000).contains("error: this nests deeper"), "for {opener:?}");
    }
}

/// Words, white space, and every mark of the syntax whole and in part.
const TOKENS: &str = "ebb¦é¦海¦ ¦  ¦\t¦\n¦\n¦\n¦\n\n¦\\¦\\\n¦| ¦|¦~ ¦- ¦1.¦12. ¦# ¦==¦::¦; ¦><¦|<¦[1]¦[¦]¦[ image ¦\
    [ source ¦[ video ¦,¦, caption ¦, end +2¦ width 5px¦! label ¦! set language ¦! disable code¦! raw pdf ¦**¦//¦__¦<-¦\
    ->¦``¦--¦-/-¦-¦v(¦^(¦(¦)¦''¦'¦\"¦''(¦\"(¦bold¦color ¦page¦#¦a://¦.";

fn texts_are_verbatim(phrases: &[Phrase], file: &str) -> bool {
    phrases.iter().all(|phrase| match (&phrase.kind, &file[phrase.span.start as usize..phrase.span.end as usize]) {
        (PhraseKind::Text(text), written) => text == written,
        (PhraseKind::Surrounded(_, inner) | PhraseKind::Compound(_, inner), _) => texts_are_verbatim(inner, file),
        _ => true,
    })
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_is_read_with_true_spans(
        tokens in prop::collection::vec(prop::sample::select(TOKENS.split('¦').collect::<Vec<_>>()), 0..40),
        edition in prop::sample::select(&[Edition::Current, Edition::Old]),
    ) {
        let text = tokens.concat();
        let (file, mut sources) = manuscript(&text);
        let errors = [print(file, &mut sources, edition).err(), read(file, &mut sources, edition).err()];
        for problem in errors.iter().flatten().chain(&sources.problems) {
            prop_assert!(sources.locate(problem.span).is_some());
        }
        for node in blocks::parse(&mut State::new(&mut sources, edition), file, 0, Vec::new()).unwrap_or_default() {
            prop_assert!(!text[node.span.start as usize..node.span.end as usize].trim_matches(BLANKS).is_empty());
            if let NodeKind::Paragraph(content) | NodeKind::Header(_, content) = &node.kind {
                prop_assert!(texts_are_verbatim(content, &text));
            }
        }
    }
}
