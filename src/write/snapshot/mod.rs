//! Finished pages as text that reads well in a diff. `docs/golden.md` describes the format.

mod capture;
mod fact;
mod meaning;
mod parse;
mod print;

pub(crate) use capture::faces_of;
pub(crate) use fact::{Fact, generated};
pub use parse::SnapshotError;
pub(crate) use print::Points;

use crate::source::Span;
use crate::style::Color;

/// The first line of a snapshot, before its version.
const MAGIC: &str = "messpress snapshot";
const VERSION: u32 = 2;

/// What can be seen on every page of a document, free of any machine's fonts and rasteriser.
///
/// It prints with [`Display`](std::fmt::Display) and reads back with [`FromStr`](std::str::FromStr).
/// Two are equal if their documents are, whichever settings and release of messpress made them.
#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    pub(crate) format: Format,
    pub(crate) facts: Vec<Fact>,
    pub(crate) paper: Paper,
    /// In order of name.
    pub(crate) fonts: Vec<Font>,
    pub(crate) pages: Vec<Page>,
}

impl PartialEq for Snapshot {
    fn eq(&self, other: &Snapshot) -> bool {
        let [own, others] = [self, other].map(|snapshot| snapshot.facts.iter().filter(|fact| !fact.only_explains()));
        (self.paper, &self.fonts, &self.pages) == (other.paper, &other.fonts, &other.pages) && own.eq(others)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    /// It has no facts, and names a picture by the whole of its file.
    First,
    #[default]
    Second,
}

/// A length in hundredths of a point.
pub(crate) type Hundredths = i64;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Paper {
    pub width: Hundredths,
    pub height: Hundredths,
    pub bleed: Hundredths,
    pub crop_marks: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Font {
    pub name: String,
    pub digest: String,
    pub family: String,
    pub bold: bool,
    pub italic: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Page {
    pub label: String,
    /// Whether its width and height are those of the paper, swapped.
    pub is_turned: bool,
    /// This release records none, but keeps those of a later one.
    pub facts: Vec<Fact>,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Debug)]
pub(crate) struct Mark {
    /// Left, top (for text, the baseline), width and height (for text, the font size).
    pub frame: [Hundredths; 4],
    pub kind: Kind,
    pub facts: Vec<Fact>,
    /// Known only of pages that were just typeset. It is neither written nor compared.
    pub span: Span,
}

impl PartialEq for Mark {
    fn eq(&self, other: &Mark) -> bool {
        (self.frame, &self.kind, &self.facts) == (other.frame, &other.kind, &other.facts)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind {
    Text(Text),
    /// With the name of its shape.
    Rule(String, Color),
    /// With the digest of its content.
    Picture(String),
    /// With a URL, or `#` and the number of a page.
    Link(String),
    Spoiler,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Text {
    pub stream: Stream,
    pub font: std::sync::Arc<str>,
    pub color: Color,
    /// In thousandths.
    pub expansion: i64,
    /// Stands for the glyphs, so that a change of ligatures or figures shows.
    pub glyphs: u32,
    pub words: String,
}

/// Text that flows apart from other text, and so is compared apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stream {
    Body,
    Note,
    Caption,
    /// Running heads, page numbers and whatever else repeats.
    Margin,
}

impl Stream {
    pub const NAMED: [(&str, Stream); 4] =
        [("text", Stream::Body), ("note", Stream::Note), ("caption", Stream::Caption), ("margin", Stream::Margin)];
}

impl Snapshot {
    pub(crate) fn fact(&self, name: &str) -> Option<&Fact> {
        self.facts.iter().find(|fact| fact.name == name)
    }

    /// The width and height of the page at `index`.
    pub(crate) fn size_of(&self, index: usize) -> [Hundredths; 2] {
        let Paper { width, height, .. } = self.paper;
        if self.pages.get(index).is_some_and(|page| page.is_turned) { [height, width] } else { [width, height] }
    }
}

impl Mark {
    pub fn fact(&self, name: &str) -> Option<&Fact> {
        self.facts.iter().find(|fact| fact.name == name)
    }

    /// The place that a link leads to on its page.
    pub fn target(&self) -> Option<[Hundredths; 2]> {
        let fact = self.fact(Fact::TARGET)?;
        Some([parse::length(fact.value(0))?, parse::length(fact.value(1))?])
    }

    pub fn text(&self) -> Option<&Text> {
        if let Kind::Text(text) = &self.kind { Some(text) } else { None }
    }
}
