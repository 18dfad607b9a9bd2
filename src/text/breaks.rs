//! Where a line may break.

use icu_segmenter::LineSegmenter;
use unicode_linebreak::{BreakClass, break_property, linebreaks};

/// Prose has about one opportunity in this many bytes.
const BYTES_AN_OPPORTUNITY: usize = 5;

/// The offsets before which UAX #14 allows a break, in order. Scripts that write no spaces between
/// words (Thai, Lao, Khmer, Burmese) break by dictionary.
///
/// No rule breaks between two ASCII letters or looks back past one. So only the gaps between such letters are judged,
/// each with a letter on either side, and the commonest gaps are known by sight.
pub(crate) fn opportunities(text: &str) -> Vec<usize> {
    let needs_dictionary = |c: char| c >= '\u{E00}' && break_property(c.into()) == BreakClass::ComplexContext;
    let (bytes, mut found) = (text.as_bytes(), Vec::with_capacity(text.len() / BYTES_AN_OPPORTUNITY + 1));
    let mut end = 0;
    while let Some(letters) = bytes[end..].iter().position(|byte| !byte.is_ascii_alphabetic()) {
        let start = end + letters;
        end = bytes[start..].iter().position(u8::is_ascii_alphabetic).map_or(bytes.len(), |length| start + length);
        if start > 0 && matches!(bytes[start..end], [b' '] | [b',' | b'.' | b';', b' ']) {
            found.extend((end < bytes.len()).then_some(end));
            continue;
        }
        let from = start.saturating_sub(1);
        let gap = &text[from..bytes.len().min(end + 1)];
        if !gap.is_ascii() && gap.chars().any(needs_dictionary) {
            return LineSegmenter::new_dictionary(Default::default()).segment_str(text).skip(1).collect();
        }
        let known = found.len();
        let own = linebreaks(gap).map(|(at, _)| at).filter(|at| *at < gap.len());
        found.extend(own.chain(before_speech(gap)).map(|at| from + at));
        found[known..].sort_unstable();
    }
    found.push(text.len());
    found.dedup();
    found
}

/// The offsets between a dash and a quotation mark that opens speech. UAX #14 cannot tell an opening mark from a closing
/// one, and would hold `said—“Come` together.
fn before_speech(text: &str) -> impl Iterator<Item = usize> {
    let typed = text.match_indices('-').filter(|(at, _)| text[..*at].ends_with('-'));
    let ends = text.match_indices('—').chain(typed).map(|(at, dash)| at + dash.len());
    ends.filter(|at| {
        text[*at..].strip_prefix(['“', '‘', '"', '\'']).is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
    })
}

/// Whether justification may open a gap beside this character, for want of spaces.
pub(crate) fn is_ideographic(c: char) -> bool {
    matches!(c,
        '\u{E00}'..='\u{EFF}' | '\u{1000}'..='\u{109F}' | '\u{1780}'..='\u{17FF}' | '\u{2E80}'..='\u{9FFF}'
        | '\u{F900}'..='\u{FAFF}' | '\u{FF00}'..='\u{FF9F}' | '\u{20000}'..='\u{3FFFF}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn judging_the_gaps_alone_finds_what_the_whole_text_gives() {
        let parts =
            ["a", "Zz", " ", ",", ".", ";", "-", "—", "“", "(", ")", "1", "\n", "é", "漢", "\u{200D}", "\u{301}"];
        for number in 0..parts.len().pow(4) {
            let text: String = (0..4).map(|place| parts[number / parts.len().pow(place) % parts.len()]).collect();
            let mut whole: Vec<usize> = linebreaks(&text).map(|(at, _)| at).chain(before_speech(&text)).collect();
            whole.sort_unstable();
            whole.dedup();
            assert_eq!(opportunities(&text), whole, "{text:?}");
        }
    }
}
