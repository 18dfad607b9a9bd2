//! Strong emphasis beside the punctuation of Chinese and Japanese, as in `**注意：**今天`.
//!
//! CommonMark lets stars that touch punctuation open or close only if a space is on their other side, and these
//! scripts have no spaces. Such a mark is masked, and so passes for a letter. Where the punctuation is Latin, as in
//! `**(注)**を`, the letter beyond the stars is masked, and passes for punctuation.

use super::{Found, Place};
use crate::read::markdown::steps::Step;

pub(super) fn is_punctuation(c: char) -> bool {
    matches!(c, '\u{3001}'..='\u{3003}' | '\u{3008}'..='\u{301F}' | '・' | '“' | '”')
        || (('！'..='･').contains(&c) && !c.is_alphanumeric())
}

pub(super) fn punctuation(place: &Place) -> Option<Found> {
    let mark = place.rest.chars().next().filter(|c| is_punctuation(*c))?;
    let length = mark.len_utf8();
    let is_letter = |c: char| c.is_alphanumeric() && (!c.is_ascii() || mark > '\u{3000}');
    let closes = after_stars(&place.rest[length..], "*").is_some_and(is_letter);
    let opens = before_stars(place.before, "*").is_some_and(is_letter);
    (closes || opens).then(|| Found::Whole(vec![Step::text(mark, place.span(length))], length))
}

pub(super) fn letter(place: &Place) -> Option<Found> {
    let letter = place.rest.chars().next()?;
    let (own, after) = place.rest.split_at(letter.len_utf8());
    let (start, end) = sides_as_punctuation(place.before, own, after);
    (start || end).then(|| Found::Whole(vec![Step::text(letter, place.span(own.len()))], own.len()))
}

/// If `text` is one East Asian letter, whether its start and its end must pass for punctuation.
pub(super) fn sides_as_punctuation(before: &str, text: &str, after: &str) -> (bool, bool) {
    let is_wide = |c: char| c.is_alphanumeric() && matches!(c, '\u{3005}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7A3}');
    let is_latin = |c: char| (c.is_ascii_punctuation() && c != '\\') || "…—‘’".contains(c);
    if text.strip_prefix(is_wide) != Some("") {
        return (false, false);
    }
    (before_stars(before, "**").is_some_and(is_latin), after_stars(after, "**").is_some_and(is_latin))
}

/// The character before the stars that `text` ends with, which are at least `fewest`.
fn before_stars(text: &str, fewest: &str) -> Option<char> {
    text.strip_suffix(fewest)?.trim_end_matches('*').chars().next_back()
}

fn after_stars(text: &str, fewest: &str) -> Option<char> {
    text.strip_prefix(fewest)?.trim_start_matches('*').chars().next()
}
