//! Calls of notes, and notes that are written where they are called.

use super::{Found, Place};
use crate::document::InlineKind;
use crate::read::markdown::Dialect;
use crate::read::markdown::steps::Step;
use crate::source::{Concern, Problem};

/// No key is longer, which keeps the search for its end short.
const KEY_BYTES: usize = 200;

/// The key in the `[^key]` that starts `text`, in lower case, and the length of it all.
pub(crate) fn note_key(text: &str) -> Option<(String, usize)> {
    let inside = text.strip_prefix("[^")?;
    let key = &inside[..inside[..inside.floor_char_boundary(KEY_BYTES)].find([']', '[', '\n'])?];
    (inside[key.len()..].starts_with(']') && !key.trim().is_empty()).then(|| (key.to_lowercase(), key.len() + 3))
}

pub(super) fn call(place: &Place) -> Option<Found> {
    let (key, length) = note_key(place.rest)?;
    let (span, options) = (place.span(length), place.page.options);
    let is_defined = place.page.notes.contains(&key);
    let is_name = key.chars().all(|c| c.is_alphanumeric() || "-_:.".contains(c));
    let is_character_class = ["a-z", "0-9"].iter().any(|range| key.contains(range));
    let is_link = place.rest[length..].starts_with('(') || place.page.labels.contains(&format!("^{key}"));
    if !is_defined && (!is_name || is_character_class || is_link) {
        return None;
    }
    // These tools join the files of a book before they read it, so the note may stand in another.
    if is_defined || options.is_pandoc() || options.dialect == Dialect::Markua {
        return Found::one(Step::inline(InlineKind::NoteReference(key), span), length);
    }
    let problem = Problem::warning(Concern::MissingNote, span, format!("there is no note `{key}`"));
    let problem = problem.hint(format!("write it in this file, on a line that starts with `[^{key}]:`"));
    Some(Found::Whole(vec![Step::Report(problem), Step::text(&place.rest[..length], span)], length))
}

/// `^[the text of a note]`.
pub(super) fn inline(place: &Place) -> Option<Found> {
    place.rest.starts_with("^[").then_some(())?;
    let end = place.closing_bracket(1)?;
    let (inside, after) = (&place.rest[2..end], &place.rest[end + 1..]);
    // `^[a-z]+` is a pattern, and `^[text](url)` a link after a caret.
    let is_pattern =
        !inside.contains(' ') && (inside.contains(['-', '\\', '^']) || after.starts_with(['+', '*', '{', '$']));
    let is_note =
        !inside.trim().is_empty() && !after.starts_with('(') && (place.page.options.is_pandoc() || !is_pattern);
    is_note.then(|| Found::Pair { step: Step::note(place.span(end + 1)), opener: 2, closer: end..end + 1 })
}
