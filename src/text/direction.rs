//! Which way a block runs, and the order of its parts (UAX #9).

use std::ops::Range;

use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

/// How many letters of some text run each way.
#[derive(Clone, Copy, Default)]
pub(crate) struct Letters {
    left_to_right: usize,
    right_to_left: usize,
}

impl Letters {
    pub fn count(&mut self, text: &str) {
        for c in text.chars() {
            if c.is_ascii() {
                self.left_to_right += usize::from(c.is_ascii_alphabetic());
                continue;
            }
            match bidi_class(c) {
                BidiClass::L => self.left_to_right += 1,
                BidiClass::R | BidiClass::AL => self.right_to_left += 1,
                _ => {}
            }
        }
    }

    /// Whether their block runs from right to left, given whether the text round it does. Arabic and Hebrew books are
    /// full of Latin names, so there any letter of their own settles it. Elsewhere the greater part decides.
    pub fn run_right_to_left(self, among_right_to_left: bool) -> bool {
        if among_right_to_left {
            self.right_to_left > 0 || self.left_to_right == 0
        } else {
            self.right_to_left > self.left_to_right
        }
    }
}

/// A part of a paragraph that is ordered by itself, and stands among the rest as one neutral sign.
pub(crate) struct Isolate {
    pub bytes: Range<usize>,
    pub right_to_left: bool,
}

/// Whether `c` can turn the order of the text round it.
pub(super) fn turns(c: char) -> bool {
    use BidiClass::{AL, AN, R, RLE, RLI, RLO};
    c >= '\u{590}' && matches!(bidi_class(c), R | AL | AN | RLE | RLI | RLO)
}

/// The level of each byte of a paragraph. Unicode has characters that isolate, but they would shift every offset.
/// So each isolate is masked with neutral signs, and then ordered from the level that its mask was given.
pub(super) fn levels(text: &str, right_to_left: bool, isolates: &[Isolate]) -> Vec<Level> {
    let (mut masked, mut done) = (String::with_capacity(text.len()), 0);
    for isolate in isolates {
        masked.push_str(&text[done..isolate.bytes.start]);
        masked.extend(std::iter::repeat_n('*', isolate.bytes.len()));
        done = isolate.bytes.end;
    }
    masked.push_str(&text[done..]);
    let base = if right_to_left { Level::rtl() } else { Level::ltr() };
    let mut levels = ParagraphBidiInfo::new(&masked, Some(base)).levels;
    for Isolate { bytes, right_to_left } in isolates {
        let outer = levels[bytes.start];
        let inner = if *right_to_left { outer.new_explicit_next_rtl() } else { outer.new_explicit_next_ltr() };
        let own = ParagraphBidiInfo::new(&text[bytes.clone()], Some(inner.unwrap_or(outer))).levels;
        levels[bytes.clone()].copy_from_slice(&own);
    }
    levels
}

/// The indices of a line's pieces from left to right, given their levels (rule L2).
pub(crate) fn visual_order(levels: impl Iterator<Item = u8>) -> Vec<usize> {
    ParagraphBidiInfo::reorder_visual(&levels.map(Level::from).collect::<Vec<Level>>())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn runs_right_to_left(text: &str, among_right_to_left: bool) -> bool {
        let mut letters = Letters::default();
        letters.count(text);
        letters.run_right_to_left(among_right_to_left)
    }

    #[test]
    fn the_first_word_does_not_decide_a_direction() {
        assert!(runs_right_to_left("Kubernetes טוב", true));
        assert!(runs_right_to_left("12:30", true));
        assert!(!runs_right_to_left("Only English", true));
        assert!(!runs_right_to_left("שלום means peace", false));
        assert!(runs_right_to_left("Go היא שפת תכנות", false));
    }

    #[test]
    fn the_signs_of_an_isolate_stay_with_it() {
        let text = "כן -v; לא";
        let at = text.find('-').unwrap();
        assert!(levels(text, true, &[])[at].is_rtl());
        let isolated = levels(text, true, &[Isolate { bytes: at..at + 3, right_to_left: false }]);
        assert!(isolated[at..at + 3].iter().all(|level| level.number() == 2));
        assert!(isolated[at + 3].is_rtl());
    }
}
