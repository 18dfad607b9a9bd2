//! The component tree that every syntax produces, and the binding of its labels, notes and counters.

mod bind;
mod block;
mod citation;
mod cite;
mod command;
mod emphasis;
mod index;
mod inline;
mod mark;
mod numerals;
mod outline;
mod readable;
mod split;
pub(crate) mod tex;
mod walk;

pub(crate) use bind::{Chapter, address_scheme, bind};
pub(crate) use block::*;
pub(crate) use citation::{Citation, Cite, CiteForm};
pub(crate) use cite::Works;
pub(crate) use command::{Command, Direction};
pub(crate) use emphasis::emphasized;
pub(crate) use index::{Index, PageRef};
pub(crate) use inline::*;
pub(crate) use mark::{IndexMark, Reach};
pub(crate) use outline::{Entry, readable_text};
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
    pub front: Front,
    pub blocks: Vec<Block>,
    pub notes: Vec<Note>,
    /// The table of contents with its heading, for wherever it is asked for. Empty if it would list nothing.
    pub contents: Vec<Block>,
    /// The headings that divide the book, in order.
    pub outline: Vec<Entry>,
    pub index: Index,
    /// The level of the headings that are chapters, or in an article its main sections.
    pub chapter_level: u8,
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

/// What stands before the text. Any of it may be empty.
#[derive(Debug, Default)]
pub(crate) struct Front {
    pub title: Vec<Inline>,
    pub subtitle: Vec<Inline>,
    pub bylines: Vec<Byline>,
    pub date: Vec<Inline>,
    pub copyright: Vec<Block>,
    pub dedication: Option<Block>,
    pub epigraph: Option<Block>,
    /// The abstract.
    pub summary: Vec<Block>,
}

/// Authors who share an affiliation.
#[derive(Debug)]
pub(crate) struct Byline {
    pub names: Vec<Inline>,
    pub affiliation: Vec<Inline>,
}

impl Document {
    /// The highest level of heading in use, parts aside.
    pub fn top_level(&self) -> u8 {
        self.outline.iter().map(|entry| entry.level).filter(|level| *level > 0).min().unwrap_or(1)
    }

    fn new_anchor(&mut self, text_before: usize) -> AnchorId {
        self.anchors.push(text_before);
        AnchorId(self.anchors.len() as u32 - 1)
    }
}
