//! Combinations of keys: `++ctrl+alt+del++`.

use super::{Found, Place};
use crate::read::markdown::steps::Step;
use crate::read::markdown::{Extension, callouts};

/// The keys whose caps do not simply bear their names.
const CAPS: [(&str, &str); 20] = [
    ("arrow-down", "↓"),
    ("arrow-left", "←"),
    ("arrow-right", "→"),
    ("arrow-up", "↑"),
    ("down", "↓"),
    ("left", "←"),
    ("right", "→"),
    ("up", "↑"),
    ("backslash", "\\"),
    ("bracket-left", "["),
    ("bracket-right", "]"),
    ("comma", ","),
    ("equal", "="),
    ("minus", "−"),
    ("period", "."),
    ("plus", "+"),
    ("question", "?"),
    ("semicolon", ";"),
    ("slash", "/"),
    ("control", "Ctrl"),
];

pub(super) fn combination(place: &Place) -> Option<Found> {
    (place.has(Extension::Keys) && !place.follows_word()).then_some(())?;
    let (inside, length) = place.page.budget.between(place.rest, "++", "++")?;
    place.page.budget.affords(inside.matches('+').count()).then_some(())?;
    let caps: Vec<String> = inside.split('+').map(cap).collect::<Option<_>>()?;
    let span = place.span(length);
    let steps = caps
        .into_iter()
        .flat_map(|cap| [Step::text("+", span), Step::styled_text(|style| style.key = true, cap, span)]);
    Some(Found::Whole(steps.skip(1).collect(), length))
}

fn cap(key: &str) -> Option<String> {
    if let Some(text) = key.strip_prefix(['"', '\'']).and_then(|key| key.strip_suffix(['"', '\''])) {
        return Some(text.to_owned());
    }
    let is_name = !key.is_empty() && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    let known = CAPS.iter().find(|(name, _)| name.eq_ignore_ascii_case(key));
    is_name.then(|| known.map_or_else(|| callouts::title_of(key), |(_, cap)| (*cap).to_owned()))
}
