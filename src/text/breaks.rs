//! Where a line may break.

use icu_segmenter::LineSegmenter;
use unicode_linebreak::{BreakClass, break_property, linebreaks};

/// The offsets before which UAX #14 allows a break, in order. Scripts that write no spaces between
/// words (Thai, Lao, Khmer, Burmese) break by dictionary.
pub(crate) fn opportunities(text: &str) -> Vec<usize> {
    let needs_dictionary = |c: char| c >= '\u{E00}' && break_property(c.into()) == BreakClass::ComplexContext;
    // Those scripts all lie in the range that UTF-8 begins with these two bytes.
    if text.bytes().any(|byte| byte & 0xFE == 0xE0) && text.chars().any(needs_dictionary) {
        return LineSegmenter::new_dictionary(Default::default()).segment_str(text).skip(1).collect();
    }
    let mut found: Vec<usize> = linebreaks(text).map(|(at, _)| at).collect();
    let count = found.len();
    found.extend(before_speech(text));
    if found.len() > count {
        found.sort_unstable();
        found.dedup();
    }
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
