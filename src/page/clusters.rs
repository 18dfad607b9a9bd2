//! Walking through a run, a cluster at a time. A cluster is the least text that has glyphs of its own.

use super::Run;
use crate::text::{Glyph, Glyphs, Packed};

/// What is left of a run.
pub(crate) struct Clusters<'r> {
    text: &'r str,
    glyphs: &'r Glyphs,
    /// How many glyphs have been passed.
    passed: usize,
    /// Those of the cluster that was taken last, if it has one, and if it has several.
    alone: Option<Glyph>,
    taken: Vec<Glyph>,
}

impl<'r> Clusters<'r> {
    pub fn of(run: &'r Run) -> Clusters<'r> {
        Clusters { text: &run.text, glyphs: &run.glyphs, passed: 0, alone: None, taken: Vec::new() }
    }

    /// The text and glyphs of the next cluster.
    #[inline]
    pub fn take(&mut self) -> Option<(&'r str, &[Glyph])> {
        let (first, text) = (self.glyphs.get(self.passed)?, self.text);
        let own;
        (own, self.text) = text.split_at_checked(first.bytes.into()).unwrap_or((text, ""));
        if self.glyphs.get(self.passed + 1).is_none_or(|next| next.bytes > 0) {
            self.passed += 1;
            return Some((own, std::slice::from_ref(self.alone.insert(first))));
        }
        self.taken.clear();
        self.taken.push(first);
        while let Some(next) = self.glyphs.get(self.passed + self.taken.len()).filter(|next| next.bytes == 0) {
            self.taken.push(next);
        }
        self.passed += self.taken.len();
        Some((own, &self.taken))
    }

    /// Passes the clusters that are one ASCII letter and one glyph with no offset, for as long as `accept` takes them.
    /// That is nearly all of an English book.
    #[inline]
    pub fn pass_letters(&mut self, mut accept: impl FnMut(u8, Glyph) -> bool) {
        let Glyphs::Packed(all) = self.glyphs else { return };
        let rest: &[Packed] = &all[self.passed..];
        let mut count = 0;
        for (letter, packed) in self.text.bytes().zip(rest) {
            let glyph = packed.glyph();
            let is_alone = rest.get(count + 1).is_none_or(|next| next.glyph().bytes > 0);
            if !(glyph.bytes == 1 && letter.is_ascii() && is_alone && accept(letter, glyph)) {
                break;
            }
            count += 1;
        }
        (self.text, self.passed) = (&self.text[count..], self.passed + count);
    }
}
