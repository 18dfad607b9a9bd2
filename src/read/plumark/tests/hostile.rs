//! Input that is huge, deep or senseless.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{check_error, outcome};

#[test]
fn unmatched_openers_are_text() {
    for opener in ["[", "*[", "]", "@('", "](", "<%", "<?", "<$", "\\u{", "{a}", "*[\n", "[ a\n"] {
        let (tree, _) = outcome(&opener.repeat(20_000)).unwrap();
        assert!(tree.starts_with("(p '") && tree.len() >= opener.len() * 20_000, "{opener}");
    }
}

#[test]
fn deep_nesting_is_refused() {
    let limit = "nests deeper than the limit";
    check_error(&format!("{}{}", "*[".repeat(5000), "]".repeat(5000)), limit);
    check_error(&(1..200).map(|level| format!("{} a\n", "-".repeat(level))).collect::<String>(), limit);
    check_error(&format!("<? a='x' ?>{}", "<? a='*[<$a>]' ?>".repeat(500)), limit);
    for opener in ["-[\n", "[\n", "{folder}[\n", ".[\n"] {
        assert!(outcome(&format!("{}a\n{}", opener.repeat(100), "]\n".repeat(100))).is_ok());
    }
}

#[test]
fn variables_cannot_grow_without_bound() {
    check_error(&format!("<? a='ha' ?>{}", "<? a='<$a><$a>' ?>".repeat(60)), "passes the limit");
}

const PIECES: &str = "[¦]¦[ ¦ ]¦[\n¦\n]¦*¦/¦@¦!¦?¦.¦-¦--¦#¦\"¦'¦:¦=¦<¦>¦|¦`¦``¦$¦&¦(¦)¦('é')¦(align='l-|r')¦(a=¦\n¦\n\n¦ ¦\t¦\
    é¦word¦1.¦i.¦[x]¦[✓]¦{tag}¦{folder}¦{spoiler}¦{summary}¦{entry}¦{¦}¦\\¦\\br¦\\u{¦\\N{¦\\x¦<%¦%>¦<? v='¦' ?>¦<$v>¦<fn:a>¦\u{A0}";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_mixture_reads_or_gives_a_located_error(
        pieces in prop::collection::vec(prop::sample::select(PIECES.split('¦').collect::<Vec<&str>>()), 0..40),
    ) {
        // `outcome` also locates every diagnostic.
        let text = format!("first\n\n{}", pieces.concat());
        match outcome(&text) {
            Ok((tree, _)) => prop_assert!(tree.starts_with("(p 'first'")),
            Err(error) => prop_assert!(text.contains("<?"), "{}", error),
        }
    }
}
