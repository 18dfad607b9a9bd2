//! Bounds on the time and memory that finding extensions may take.

use std::cell::Cell;

use crate::source::{Concern, Problem, Span, limits};

/// How many times over the searches for closing delimiters may read a page. Prose takes two or three.
const READINGS: usize = 32;
/// What they may read besides, so that no short page comes near the limit.
const SPARE_BYTES: usize = 4 << 20;

pub(crate) struct Budget {
    /// What searches ahead may still read. An opener that is never closed sends a search to the end of the text, so
    /// many of them would take quadratic time. When this runs out, every search fails and its opener is text.
    bytes: Cell<usize>,
    /// How many steps have been noted. They take far more memory than their text.
    steps: Cell<usize>,
}

impl Default for Budget {
    fn default() -> Budget {
        Budget { bytes: Cell::new(SPARE_BYTES), steps: Cell::new(0) }
    }
}

impl Budget {
    pub fn allow_for(&self, text: &str) {
        self.bytes.set(self.bytes.get().saturating_add(text.len().saturating_mul(READINGS)));
    }

    /// Counts `steps`, and returns whether they are within the limit.
    pub fn affords(&self, steps: usize) -> bool {
        self.steps.set(self.steps.get().saturating_add(steps));
        self.steps.get() <= limits::PHRASES
    }

    /// Counts `steps`, with an error at `span` if they pass the limit.
    pub fn charge(&self, steps: usize, span: Span) -> Result<(), Problem> {
        let passed = || Problem::error(span, format!("this file passes the limit of {} phrases", limits::PHRASES));
        self.affords(steps).then_some(()).ok_or_else(passed)
    }

    /// What to tell the author of the page at `span`, if searches had to be given up.
    pub fn warning(&self, span: Span) -> Option<Problem> {
        let message = "so many brackets and delimiters are never closed here that later ones were taken for text";
        self.is_spent().then(|| Problem::warning(Concern::Limit, span, message))
    }

    fn is_spent(&self) -> bool {
        self.bytes.get() == 0
    }

    /// Returns whether there was anything left to spend.
    pub fn spend(&self, bytes: usize) -> bool {
        self.bytes.replace(self.bytes.get().saturating_sub(bytes)) > 0
    }

    /// Runs a search that reads `text` up to the offset that it returns, or else to the end.
    pub fn search(&self, text: &str, search: impl FnOnce(&str) -> Option<usize>) -> Option<usize> {
        let found = if self.is_spent() { None } else { search(text) };
        self.spend(found.unwrap_or(text.len()));
        found
    }

    /// What lies between `opener`, which starts `text`, and the next `closer`; and the length of all three.
    pub fn between<'t>(&self, text: &'t str, opener: &str, closer: &str) -> Option<(&'t str, usize)> {
        let rest = text.strip_prefix(opener)?;
        let end = self.search(rest, |rest| rest.find(closer))?;
        Some((&rest[..end], opener.len() + end + closer.len()))
    }

    /// The inside of the bracket, brace or parenthesis that starts `text`. A backslash escapes one.
    pub fn group<'t>(&self, text: &'t str, [opener, closer]: [u8; 2]) -> Option<&'t str> {
        if text.as_bytes().first() != Some(&opener) {
            return None;
        }
        let (mut depth, mut is_escaped) = (0usize, false);
        let closes = |byte: u8| {
            if !std::mem::replace(&mut is_escaped, false) {
                is_escaped = byte == b'\\';
                depth = depth + usize::from(byte == opener) - usize::from(byte == closer);
            }
            depth == 0
        };
        self.search(text, |text| text.bytes().position(closes)).map(|end| &text[1..end])
    }
}
