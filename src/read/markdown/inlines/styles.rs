//! Further styles of text: `==marked==`, `H~2~O`, `2^10^`, `^^inserted^^` and CriticMarkup.

use super::{Found, Place};
use crate::document::{Script, Style};
use crate::read::html::{MARKER_PEN, Role};
use crate::read::markdown::Extension;
use crate::read::markdown::steps::Step;

type Change = fn(&mut Style);

/// Each delimiter, with the extension that it needs.
const PAIRS: [(&str, Extension, Change); 4] = [
    ("==", Extension::Marks, |style| style.highlight = Some(MARKER_PEN)),
    ("^^", Extension::Insertions, |style| style.underline = true),
    ("^", Extension::Superscripts, |style| style.script = Some(Script::Super)),
    ("~", Extension::Subscripts, |style| style.script = Some(Script::Sub)),
];

pub(super) fn paired(place: &Place) -> Option<Found> {
    let sign = place.rest.as_bytes()[0];
    let run = place.rest.bytes().take_while(|byte| *byte == sign).count();
    let pair = || {
        let (_, _, change) =
            PAIRS.iter().find(|(delimiter, needed, _)| *delimiter == &place.rest[..run] && place.has(*needed))?;
        let is_script = run == 1;
        if place.rest[run..].starts_with(char::is_whitespace) || (!is_script && place.follows_word() && is_latin(place))
        {
            return None;
        }
        let delimiter = &place.rest.as_bytes()[..run];
        let end =
            place.find(run, |rest| rest.starts_with(delimiter) || (is_script && rest[0].is_ascii_whitespace()))?;
        let closes =
            place.rest.as_bytes()[end] == sign && end > run && !place.rest[..end].ends_with(char::is_whitespace);
        closes.then(|| Found::Pair {
            step: Step::styled(change, place.span(end + run)),
            opener: run,
            closer: end..end + run,
        })
    };
    // Where one tilde makes a subscript, it never strikes out.
    let is_plain_tilde = &place.rest[..run] == "~" && place.has(Extension::Subscripts);
    pair().or_else(|| {
        Some(if is_plain_tilde { Found::Whole(vec![Step::text("~", place.span(1))], 1) } else { Found::Skip(run) })
    })
}

/// In `a==b` the signs are an operator, but Chinese and Japanese leave no space before a mark.
fn is_latin(place: &Place) -> bool {
    place.before.ends_with(|c: char| c.is_ascii())
}

/// Suggested changes: `{++added++}`, `{--removed--}`, `{~~old~>new~~}`, `{==marked==}` and `{>>a comment<<}`.
pub(super) fn critic(place: &Place) -> Option<Found> {
    let (closer, change): (&str, Change) = match place.rest.get(..3)? {
        "{++" => ("++}", |style| style.underline = true),
        "{--" => ("--}", |style| style.strike = true),
        "{==" => ("==}", |style| style.highlight = Some(MARKER_PEN)),
        "{>>" => ("<<}", |style| style.italic = true),
        "{~~" => {
            let (inside, length) = place.page.budget.between(place.rest, "{~~", "~~}")?;
            let (old, new) = inside.split_once("~>")?;
            let part = |change: Change, text| {
                [Step::styled(change, place.span(length)), Step::Line(place.passage.part(text)), Step::Close]
            };
            let parts = [part(|style| style.strike = true, old), part(|style| style.underline = true, new)];
            let steps = [Step::open(Role::Phrase, place.span(length))].into_iter().chain(parts.into_iter().flatten());
            return Some(Found::Whole(steps.chain([Step::Close]).collect(), length));
        }
        _ => return None,
    };
    let end = place.find(3, |rest| rest.starts_with(closer.as_bytes()))?;
    Some(Found::Pair { step: Step::styled(change, place.span(end + 3)), opener: 3, closer: end..end + 3 })
}

/// A backslash makes a space unbreakable, and lets a script hold it.
pub(super) fn hard_space(place: &Place) -> Option<Found> {
    let is_meant = place.has(Extension::Superscripts) || place.has(Extension::Subscripts);
    (is_meant && place.rest.starts_with("\\ ")).then(|| Found::Whole(vec![Step::text("\u{A0}", place.span(2))], 2))
}
