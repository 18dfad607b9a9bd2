//! Call-outs and tabs, however a dialect spells them.

use super::Passage;
use super::steps::Step;
use crate::document::Tone;
use crate::read::html::{Role, tone_named};
use crate::source::Span;

/// The tone of a kind of call-out, if some tool knows that kind.
pub(super) fn tone(kind: &str) -> Option<Tone> {
    tone_named(kind).or(match kind.to_lowercase().as_str() {
        "abstract" | "information" | "notice" | "seealso" | "summary" | "tldr" | "todo" => Some(Tone::Note),
        "check" | "done" | "faq" | "help" | "question" => Some(Tone::Tip),
        "fail" | "failure" | "missing" => Some(Tone::Caution),
        "aside" | "details" | "discussion" | "example" | "exercise" | "secondary" | "sidebar" => Some(Tone::Plain),
        _ => None,
    })
}

/// Opens a call-out. Without a `title` it is named after its kind; with an empty one it has none.
pub(super) fn open(kind: &str, title: Option<Passage>, span: Span) -> Vec<Step> {
    titled(tone(kind).unwrap_or(Tone::Plain), title.unwrap_or_else(|| Passage::new(&title_of(kind), span)), span)
}

/// Opens a tab. Paper shows them all, one after another, each under its label.
pub(super) fn tab(label: Passage, span: Span) -> Vec<Step> {
    titled(Tone::Plain, label, span)
}

pub(super) fn titled(tone: Tone, title: Passage, span: Span) -> Vec<Step> {
    [Step::open(Role::Aside(tone), span)].into_iter().chain(Step::around(Role::Caption, title)).collect()
}

/// `EDITION-2024` as "Edition 2024".
pub(super) fn title_of(name: &str) -> String {
    let lower = name.to_lowercase().replace(['-', '_'], " ");
    let mut letters = lower.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
