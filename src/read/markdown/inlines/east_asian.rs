//! Strong emphasis beside the punctuation of Chinese and Japanese, as in `**注意：**今天`.
//!
//! CommonMark lets stars that touch punctuation open or close only if a space is on their other side, and these
//! scripts have no spaces. Such a mark is masked, and so passes for a letter.

use super::{Found, Place};
use crate::read::markdown::steps::Step;

pub(super) fn is_punctuation(c: char) -> bool {
    matches!(c, '\u{3001}'..='\u{3003}' | '\u{3008}'..='\u{301F}' | '！' | '（' | '）' | '，' | '：' | '；' | '？' | '“' | '”')
}

pub(super) fn punctuation(place: &Place) -> Option<Found> {
    let mark = place.rest.chars().next().filter(|c| is_punctuation(*c))?;
    let length = mark.len_utf8();
    let is_letter = |c: char| c.is_alphanumeric() && (!c.is_ascii() || mark > '\u{3000}');
    let closes = place.rest[length..].strip_prefix("**").is_some_and(|after| after.starts_with(is_letter));
    let opens = place.before.strip_suffix("**").is_some_and(|before| before.ends_with(is_letter));
    (closes || opens).then(|| Found::Whole(vec![Step::text(mark, place.span(length))], length))
}
