//! The prefixes of the line directives that hold other line directives.

use super::directives::{Directive, Directives};
use super::passage::{BLANKS, leading_digits};
use crate::read::SPACES;
use crate::style::Align;

const ALIGNMENTS: [(&str, Align, Directive); 4] = [
    ("|<", Align::Left, Directive::LeftAlign),
    ("|>", Align::Right, Directive::RightAlign),
    ("><", Align::Center, Directive::Center),
    ("||", Align::Justify, Directive::Justify),
];

#[derive(Clone, Copy)]
pub(super) enum Container {
    /// A quotation that began on the line of its header may go on under that bar, `indent` columns in.
    Quote {
        indent: usize,
    },
    /// `width` is that of the marker. A `spaced` item has a space after its number, which the
    /// lines under it may repeat.
    Item {
        number: Option<u64>,
        width: usize,
        spaced: bool,
    },
    Aligned(Align),
}

/// What is left of a line after a prefix.
#[derive(Clone, Copy)]
pub(super) struct Rest<'a> {
    pub text: &'a str,
    /// Whether the prefix took the space after a number. Paragraphs count that as indentation.
    pub took_space: bool,
}

impl<'a> Rest<'a> {
    pub fn new(text: &'a str) -> Rest<'a> {
        Rest { text, took_space: false }
    }

    pub fn is_blank(self) -> bool {
        self.text.trim_start_matches(BLANKS).is_empty()
    }

    /// The width of the indentation, and the text after it.
    pub fn indented(self) -> (usize, &'a str) {
        let text = self.text.trim_start_matches(BLANKS);
        let blanks = self.text[..self.text.len() - text.len()].bytes();
        let width = blanks.fold(0, |width, blank| if blank == b'\t' { width / 4 * 4 + 4 } else { width + 1 });
        (width + usize::from(self.took_space), text)
    }
}

impl Container {
    /// The container that `text` opens, if any.
    pub fn opening(text: &str, directives: Directives) -> Option<(Container, Rest<'_>)> {
        if let Some(rest) = after_mark(text, '|').filter(|_| directives.has(Directive::Quote)) {
            return Some((Container::Quote { indent: 0 }, Rest::new(rest)));
        }
        if let Some(rest) = after_mark(text, '-').filter(|_| directives.has(Directive::UnorderedList)) {
            return Some((Container::Item { number: None, width: 2, spaced: false }, Rest::new(rest)));
        }
        let digits = leading_digits(text);
        if let Some(rest) = text[digits.len()..].strip_prefix('.').filter(|_| directives.has(Directive::OrderedList)) {
            let spaced = rest.starts_with(SPACES);
            let item = Container::Item { number: Some(digits.parse().ok()?), width: digits.len() + 1, spaced };
            return Some((item, Rest { text: rest.strip_prefix(SPACES).unwrap_or(rest), took_space: spaced }));
        }
        let (mark, align, directive) = ALIGNMENTS.into_iter().find(|(mark, ..)| text.starts_with(mark))?;
        directives.has(directive).then(|| (Container::Aligned(align), Rest::new(&text[mark.len()..])))
    }

    /// What is left of `text` if it continues this container.
    pub fn continuing(self, text: &str, directives: Directives) -> Option<Rest<'_>> {
        match self {
            Container::Quote { indent } => {
                match Container::opening(unindent(text, indent).unwrap_or(text), directives)? {
                    (Container::Quote { .. }, rest) => Some(rest),
                    _ => None,
                }
            }
            Container::Aligned(align) => match Container::opening(text, directives)? {
                (Container::Aligned(next), rest) if next == align => Some(rest),
                _ => None,
            },
            Container::Item { width, spaced, .. } => {
                let rest = unindent(text, width)?;
                let by_tab = text[..text.len() - rest.len()].ends_with('\t');
                Some(match rest.strip_prefix(' ') {
                    Some(text) if spaced && !by_tab => Rest { text, took_space: true },
                    _ => Rest { text: rest, took_space: spaced && by_tab },
                })
            }
        }
    }

    pub fn is_item(self) -> bool {
        matches!(self, Container::Item { .. })
    }

    /// Whether both are items of one kind of list.
    pub fn lists_with(self, other: Container) -> bool {
        matches!((self, other), (Container::Item { number: a, .. }, Container::Item { number: b, .. })
            if a.is_some() == b.is_some())
    }
}

/// What follows `mark` and the space after it.
pub(super) fn after_mark(text: &str, mark: char) -> Option<&str> {
    text.strip_prefix(mark)?.strip_prefix(SPACES)
}

/// `text` without `width` spaces. A tab stands for as many as are still wanted.
fn unindent(text: &str, width: usize) -> Option<&str> {
    let spaces = text.bytes().take(width).take_while(|&byte| byte == b' ').count();
    if spaces == width { Some(&text[width..]) } else { text[spaces..].strip_prefix('\t') }
}
