//! The labels of pandoc-crossref, Quarto and bookdown, whose first word says what they name: `fig:map`, `tbl-depths`.

use super::steps::Step;
use crate::document::{InlineKind, Label, Namespace};
use crate::source::Span;

const SPACES: [(&str, Namespace); 7] = [
    ("fig", Namespace::Figure),
    ("tbl", Namespace::Table),
    ("tab", Namespace::Table),
    ("lst", Namespace::Listing),
    ("eq", Namespace::Equation),
    ("sec", Namespace::Section),
    ("chap", Namespace::Section),
];

/// The prefix of a label, the class of a division, and the word that heads it.
const THEOREMS: [(&str, &str, &str); 11] = [
    ("thm", "theorem", "Theorem"),
    ("lem", "lemma", "Lemma"),
    ("cor", "corollary", "Corollary"),
    ("prp", "proposition", "Proposition"),
    ("cnj", "conjecture", "Conjecture"),
    ("def", "definition", "Definition"),
    ("exm", "example", "Example"),
    ("exr", "exercise", "Exercise"),
    ("sol", "solution", "Solution"),
    ("rem", "remark", "Remark"),
    ("prf", "proof", "Proof"),
];

fn prefix(name: &str) -> String {
    name.split_once([':', '-']).map_or("", |(prefix, _)| prefix).to_ascii_lowercase()
}

/// The label `name`, among the things that its first word says.
pub(crate) fn label(name: &str) -> Label {
    let prefix = prefix(name);
    let of_theorem = THEOREMS.iter().any(|(known, ..)| *known == prefix).then_some(Namespace::Theorem);
    let space = SPACES.iter().find(|(known, _)| *known == prefix).map(|(_, space)| *space).or(of_theorem);
    Label { space: space.unwrap_or(Namespace::Plain), name: name.to_owned() }
}

pub(super) fn is_of_float(name: &str) -> bool {
    matches!(label(name).space, Namespace::Figure | Namespace::Table | Namespace::Listing)
}

pub(crate) fn is_reference(name: &str) -> bool {
    label(name).space != Namespace::Plain
}

/// The word that heads a division with this `id` and these `classes`, and its label, if it is a theorem or the like.
pub(super) fn theorem<'a>(
    id: Option<&str>,
    mut classes: impl Iterator<Item = &'a str>,
) -> Option<(&'static str, Option<Label>)> {
    if let Some((.., word)) = id.and_then(|id| THEOREMS.iter().find(|(known, ..)| *known == prefix(id))) {
        return Some((word, id.map(label)));
    }
    // bookdown puts the prefix before the name itself.
    let (prefix, _, word) = classes.find_map(|class| THEOREMS.iter().find(|(_, known, _)| *known == class))?;
    Some((word, id.map(|id| label(&format!("{prefix}:{id}")))))
}

pub(crate) fn anchor(name: &str, span: Span) -> Step {
    Step::inline(InlineKind::Anchor(Box::new(label(name)), None), span)
}

/// A reference that prints "Figure 3", or with `is_bare` only "3".
pub(crate) fn reference(name: &str, is_bare: bool, span: Span) -> Vec<Step> {
    let named = || Step::inline(InlineKind::Reference(Box::new(Label::plain(name))), span);
    vec![if is_bare { number(name, span) } else { named() }]
}

pub(super) fn number(name: &str, span: Span) -> Step {
    Step::inline(InlineKind::NumberOf(Box::new(Label::plain(name))), span)
}

/// Whether the author has already said "Figure" or the like before a reference, which then must not say it again.
pub(crate) fn ends_with_kind(before: &str) -> bool {
    const KINDS: [&str; 13] = [
        "appendix", "chapter", "eq.", "equation", "fig.", "figure", "lemma", "theorem", "listing", "sec.", "section",
        "table", "tbl.",
    ];
    const LOOKED_AT_BYTES: usize = 32;
    let near = &before[before.floor_char_boundary(before.len().saturating_sub(LOOKED_AT_BYTES))..];
    let word = near.trim_end().trim_end_matches('\\').rsplit([' ', '\n', '(', '\u{A0}']).next().unwrap_or("");
    KINDS.iter().any(|kind| word.trim_end_matches('s').eq_ignore_ascii_case(kind))
}
