//! Parses the content of a block: text and `[letters:…]` elements.

use std::iter::Peekable;
use std::ops::Range;
use std::vec::IntoIter;

use crate::document::{Inline, Style};
use crate::read::check_nesting;
use crate::source::{FileId, Problem, Span};
use crate::style::Color;

/// Sets inserted text apart from text that is only underlined.
const INSERTED: Color = Color(26, 112, 56);

pub(super) struct Element {
    letter: u8,
    pub html: &'static str,
    pub change: fn(&mut Style),
}

pub(super) static ELEMENTS: [Element; 6] = [
    Element { letter: b's', html: "strong", change: |style| style.bold = true },
    Element { letter: b'e', html: "em", change: |style| style.italic = true },
    Element { letter: b'u', html: "u", change: |style| style.underline = true },
    Element { letter: b'd', html: "del", change: |style| style.strike = true },
    Element { letter: b'i', html: "ins", change: |style| (style.underline, style.color) = (true, Some(INSERTED)) },
    Element { letter: b'c', html: "code", change: |style| style.code = true },
];

/// The offsets of an element's `[`, `:` and `]`.
struct Pair {
    open: usize,
    colon: usize,
    close: usize,
}

pub(super) fn parse(text: &str, file: FileId, bytes: Range<usize>) -> Result<Vec<Inline>, Problem> {
    let pairs = pairs(text, bytes.clone()).into_iter().peekable();
    Parser { text, file, pairs }.content(bytes, 0)
}

/// The elements that close, in the order that they open. Plain brackets pair too, so that the `]`
/// of `a[0]` does not end the element round it.
fn pairs(text: &str, bytes: Range<usize>) -> Vec<Pair> {
    let (mut openers, mut pairs) = (Vec::new(), Vec::new());
    if !text[bytes.clone()].contains('[') {
        return pairs;
    }
    for (at, byte) in bytes.clone().zip(text[bytes].bytes()) {
        if byte == b'[' {
            openers.push(at);
        } else if byte == b']'
            && let Some(open) = openers.pop()
            && let Some(letters) = count_letters(&text.as_bytes()[open + 1..at])
        {
            pairs.push(Pair { open, colon: open + 1 + letters, close: at });
        }
    }
    pairs.sort_unstable_by_key(|pair| pair.open);
    pairs
}

/// The number of letters before the colon. None may repeat, which keeps `[see: page 4]` as text.
fn count_letters(inside: &[u8]) -> Option<usize> {
    let is_new = |(at, letter): &(usize, &u8)| element(**letter).is_some() && !inside[..*at].contains(letter);
    let count = inside.iter().enumerate().take_while(is_new).count();
    (count > 0 && inside.get(count) == Some(&b':')).then_some(count)
}

fn element(letter: u8) -> Option<&'static Element> {
    ELEMENTS.iter().find(|element| element.letter == letter)
}

struct Parser<'a> {
    text: &'a str,
    file: FileId,
    pairs: Peekable<IntoIter<Pair>>,
}

impl Parser<'_> {
    fn content(&mut self, bytes: Range<usize>, depth: usize) -> Result<Vec<Inline>, Problem> {
        let trimmed = self.text[bytes.clone()].trim_ascii_start();
        let mut at = bytes.end - trimmed.len();
        let end = at + trimmed.trim_ascii_end().len();
        let mut content = Vec::new();
        while let Some(pair) = self.pairs.next_if(|pair| pair.open < end) {
            self.words(at..pair.open, &mut content);
            let span = Span::new(self.file, pair.open..pair.close + 1);
            let letters = &self.text[pair.open + 1..pair.colon];
            check_nesting(depth + letters.len(), span)?;
            let inner = self.content(pair.colon + 1..pair.close, depth + letters.len())?;
            let wrap = |inner, element: &Element| vec![Inline::styled(Style::with(element.change), inner, span)];
            content.extend(letters.bytes().rev().filter_map(element).fold(inner, wrap));
            at = pair.close + 1;
        }
        self.words(at..end, &mut content);
        Ok(content)
    }

    /// Adds text with its white space collapsed. A piece ends wherever the source has other than
    /// one space, so offsets into each piece hold in the source.
    fn words(&self, bytes: Range<usize>, content: &mut Vec<Inline>) {
        let mut rest = &self.text[bytes.clone()];
        while !rest.is_empty() {
            let start = bytes.end - rest.len();
            let (piece, after) = match find_gap(rest.as_bytes()) {
                Some(gap) => ([&rest[..gap], " "].concat(), rest[gap..].trim_ascii_start()),
                None => (rest.to_owned(), ""),
            };
            let span = Span::new(self.file, start..start + piece.len());
            content.push(Inline::text(piece, span));
            rest = after;
        }
    }
}

/// The first white space that is not a lone space.
fn find_gap(text: &[u8]) -> Option<usize> {
    let is_gap = |pair: &[u8]| pair[0].is_ascii_whitespace() && (pair[0] != b' ' || pair[1].is_ascii_whitespace());
    text.windows(2).position(is_gap).or_else(|| text.last()?.is_ascii_whitespace().then(|| text.len() - 1))
}
