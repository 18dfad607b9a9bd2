//! Shaped words.

use hyphenation::Standard;
use smol_str::SmolStr;

use super::hyphenate::divisions;
use super::{Blank, Glyphs};

/// Text that no line breaks in but by hyphenation, with its glyphs.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub text: SmolStr,
    pub glyphs: Glyphs,
    pub advance: i64,
    /// Its first and last characters, kept here to spare a look at the text.
    pub ends: (char, char),
    /// The blank halves of those two, where they are wide marks.
    pub blanks: (Blank, Blank),
    /// Offsets at which a hyphen may be added, each with the advance before it.
    pub divisions: Box<[(u32, i32)]>,
}

impl Word {
    /// The offset and the advance before each cluster.
    pub fn clusters(&self) -> impl Iterator<Item = (usize, i64)> {
        let (mut offset, mut advance) = (0, 0);
        self.glyphs.iter().filter_map(move |glyph| {
            let start = (glyph.bytes > 0).then_some((offset, advance));
            offset += usize::from(glyph.bytes);
            advance += i64::from(glyph.advance);
            start
        })
    }

    /// Within a ligature this is a guess; the parts are shaped afresh if the line does break there.
    fn advance_before(&self, at: usize) -> i64 {
        let mut start = (0, 0);
        for end in self.clusters().chain([(self.text.len(), self.advance)]) {
            if end.0 > at {
                return start.1 + (end.1 - start.1) * (at - start.0) as i64 / (end.0 - start.0) as i64;
            }
            start = end;
        }
        self.advance
    }
}

pub(super) fn word_of(text: &str, glyphs: Glyphs, dictionary: Option<&Standard>) -> Word {
    let advance = glyphs.advance();
    let ends = (text.chars().next().unwrap_or_default(), text.chars().next_back().unwrap_or_default());
    let mut word =
        Word { text: text.into(), glyphs, advance, ends, blanks: Default::default(), divisions: Box::default() };
    word.divisions =
        divisions(text, dictionary).into_iter().map(|at| (at as u32, word.advance_before(at) as i32)).collect();
    word
}
