//! The component tree that every syntax produces, and the binding of its labels, notes and counters.
#![allow(dead_code, unused_imports)]

mod bind;
mod block;
mod citation;
mod command;
mod inline;
mod mark;
mod walk;

pub(crate) use bind::{Chapter, address_scheme, bind};
pub(crate) use block::*;
pub(crate) use citation::{Citation, Cite, CiteForm};
pub(crate) use command::{Command, Direction};
pub(crate) use inline::*;
pub(crate) use mark::{IndexMark, Reach};
pub(crate) use walk::{Visitor, walk_blocks};

use crate::source::Span;

/// A place that links lead to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct AnchorId(pub u32);

/// A note of the bound document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NoteId(pub u32);

/// A picture that has been loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PictureId(pub u32);

/// The number of a figure, table, listing or equation: "3", or within its chapter "2.3" or "B.3".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Serial {
    pub chapter: Option<(u32, Numerals)>,
    pub count: u32,
}

impl std::fmt::Display for Serial {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if let Some((chapter, numerals)) = self.chapter {
            write!(f, "{}.", numerals.spell(chapter.into()))?;
        }
        write!(f, "{}", self.count)
    }
}

/// A whole book, with every link, note and number bound.
#[derive(Debug, Default)]
pub(crate) struct Document {
    pub blocks: Vec<Block>,
    pub notes: Vec<Note>,
    /// The headings that belong in the contents and the outline, in order.
    pub outline: Vec<Entry>,
    /// For each anchor, how many bytes of text come before it: enough to guess its page.
    pub anchors: Vec<usize>,
    pub text_bytes: usize,
}

#[derive(Debug)]
pub(crate) struct Note {
    pub number: String,
    pub body: Vec<Block>,
    pub span: Span,
    /// The note itself, and its first call.
    pub anchor: AnchorId,
    pub call: AnchorId,
}

/// A heading as the contents, the outline and the running heads repeat it: without its notes and links.
#[derive(Debug)]
pub(crate) struct Entry {
    pub level: u8,
    pub number: Option<String>,
    pub content: Vec<Inline>,
    pub anchor: AnchorId,
    pub span: Span,
}

impl Document {
    /// The highest level of heading in use, parts aside.
    pub fn top_level(&self) -> u8 {
        self.outline.iter().map(|entry| entry.level).filter(|level| *level > 0).min().unwrap_or(1)
    }
}

impl Entry {
    pub fn title(&self) -> String {
        let text = plain_text(&self.content);
        self.number.as_ref().map_or_else(|| text.clone(), |number| format!("{number} {text}"))
    }
}

impl Numerals {
    pub fn spell(self, number: u64) -> String {
        const ROMAN: [(u64, &str); 13] = [
            (1000, "m"),
            (900, "cm"),
            (500, "d"),
            (400, "cd"),
            (100, "c"),
            (90, "xc"),
            (50, "l"),
            (40, "xl"),
            (10, "x"),
            (9, "ix"),
            (5, "v"),
            (4, "iv"),
            (1, "i"),
        ];
        let (mut rest, mut text) = (number, String::new());
        match self {
            Numerals::LowerLatin | Numerals::UpperLatin if number > 0 => {
                while rest > 0 {
                    text.insert(0, char::from(b'a' + ((rest - 1) % 26) as u8));
                    rest = (rest - 1) / 26;
                }
            }
            Numerals::LowerRoman | Numerals::UpperRoman if (1..=20_000).contains(&number) => {
                for (worth, letters) in ROMAN {
                    text += &letters.repeat((rest / worth) as usize);
                    rest %= worth;
                }
            }
            _ => text = number.to_string(),
        }
        if matches!(self, Numerals::UpperLatin | Numerals::UpperRoman) { text.to_ascii_uppercase() } else { text }
    }
}
