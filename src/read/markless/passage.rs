//! Text gathered from several lines of a file, and the backslash escapes in it.

use std::borrow::Cow;
use std::ops::Range;

use crate::read::SPACES;
use crate::source::{FileId, Span};

pub(super) const BLANKS: [char; 2] = [' ', '\t'];

/// A line or a paragraph without its prefixes and escaped line ends.
pub(super) struct Passage<'a> {
    pub text: Cow<'a, str>,
    pub file: FileId,
    start: usize,
    /// Where each further piece begins in `text`, and in the file.
    seams: Vec<(usize, usize)>,
}

impl<'a> Passage<'a> {
    /// `text` stands at the offset `start` of `file`.
    pub fn new(file: FileId, start: usize, text: &'a str) -> Passage<'a> {
        Passage { text: Cow::Borrowed(text), file, start, seams: Vec::new() }
    }

    pub fn push(&mut self, start: usize, text: &str) {
        self.seams.push((self.text.len(), start));
        self.text.to_mut().push_str(text);
    }

    /// Adds a line end and then `line`.
    pub fn push_line(&mut self, line: &Passage) {
        self.text.to_mut().push('\n');
        let base = self.text.len();
        self.push(line.start, &line.text);
        self.seams.extend(line.seams.iter().map(|&(at, start)| (base + at, start)));
    }

    pub fn all(&self) -> Range<usize> {
        0..self.text.len()
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        let place = |offset: usize, seams_before: usize| {
            let (at, start) = self.seams[..seams_before].last().copied().unwrap_or((0, self.start));
            start + offset - at
        };
        let start = place(range.start, self.seams.partition_point(|&(at, _)| at <= range.start));
        let end = place(range.end, self.seams.partition_point(|&(at, _)| at < range.end));
        Span::new(self.file, start..end)
    }

    /// `range` in parts that are each a verbatim slice of the file.
    pub fn pieces(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let first = self.seams.partition_point(|&(at, _)| at <= range.start);
        let cuts = self.seams[first..].iter().map(|&(at, _)| at).take_while(move |&at| at < range.end);
        let mut from = range.start;
        cuts.chain([range.end]).map(move |to| std::mem::replace(&mut from, to)..to).filter(|piece| !piece.is_empty())
    }

    /// `range` without white space at either end, unless that is escaped.
    pub fn trim(&self, range: Range<usize>) -> Range<usize> {
        let text = self.text[range.clone()].trim_start_matches(is_space);
        let kept = text.trim_end_matches(is_space);
        let start = range.end - text.len();
        let escaped = text[kept.len()..].chars().next().filter(|_| ends_in_escape(kept));
        start..start + kept.len() + escaped.map_or(0, char::len_utf8)
    }

    /// The first word of `range`, and the rest; both trimmed.
    pub fn split_word(&self, range: Range<usize>) -> (&str, Range<usize>) {
        let range = self.trim(range);
        let text = &self.text[range.clone()];
        let word = &text[..text.find(is_space).unwrap_or(text.len())];
        (word, self.trim(range.start + word.len()..range.end))
    }

    /// What `range` says, with its escapes resolved.
    pub fn unescaped(&self, range: Range<usize>) -> String {
        let mut chars = self.text[range].chars();
        let mut plain = String::new();
        while let Some(c) = chars.next() {
            plain.push(match c {
                '\\' => chars.next().unwrap_or(c),
                '\n' => ' ',
                _ => c,
            });
        }
        plain
    }

    /// The trimmed parts of `range` between its commas. The options of a compound stay together.
    pub fn split_commas(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let text = &self.text[..range.end];
        let (mut parts, mut from, mut at) = (Vec::new(), range.start, range.start);
        let mut can_close = true;
        while let Some(found) = find_unescaped(text, at, |rest| matches!(rest[0], b',' | b'(')) {
            at = found + 1;
            let before = &text[from..found];
            if text[found..].starts_with(',') {
                parts.push(self.trim(from..found));
                from = at;
            } else if can_close && (before.ends_with('"') || before.ends_with("''")) {
                let close = find_unescaped(text, at, |rest| rest[0] == b')');
                can_close = close.is_some();
                at = close.unwrap_or(at);
            }
        }
        parts.push(self.trim(from..range.end));
        parts
    }
}

fn is_space(c: char) -> bool {
    c.is_ascii_whitespace() || SPACES.contains(&c)
}

/// Whether the character after `text` would be escaped.
pub(super) fn ends_in_escape(text: &str) -> bool {
    text.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

/// The first offset from `from` on that is not escaped, and where the rest of `text` is `wanted`.
pub(super) fn find_unescaped(text: &str, from: usize, mut wanted: impl FnMut(&[u8]) -> bool) -> Option<usize> {
    let mut at = from;
    while at < text.len() {
        match &text.as_bytes()[at..] {
            [b'\\', ..] => at += 2,
            rest if wanted(rest) => return Some(at),
            _ => at += 1,
        }
    }
    None
}

/// The digits that `text` starts with.
pub(super) fn leading_digits(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_digit).count()]
}

/// The key of the footnote `[N]` that `text` starts with, and the length of that marker.
pub(super) fn footnote_marker(text: &str) -> Option<(&str, usize)> {
    let digits = leading_digits(text.strip_prefix('[')?);
    let zeros = digits.bytes().take(digits.len().checked_sub(1)?).take_while(|&digit| digit == b'0').count();
    text[1 + digits.len()..].starts_with(']').then_some((&digits[zeros..], digits.len() + 2))
}

/// A positive number and its unit, in lower case: `1.5em`.
pub(super) fn quantity(text: &str) -> Option<(f64, String)> {
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.')?);
    let number = number.parse().ok().filter(|number: &f64| number.is_normal())?;
    Some((number, unit.trim().to_ascii_lowercase()))
}
