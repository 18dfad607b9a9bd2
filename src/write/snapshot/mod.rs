//! Finished pages as text that reads well in a diff. `docs/golden.md` describes the format.

mod capture;
mod parse;
mod print;

pub(crate) use capture::faces_of;
pub use parse::SnapshotError;
pub(crate) use print::Points;

use crate::source::Span;
use crate::style::Color;

/// The first line of a snapshot, before its version.
const MAGIC: &str = "messpress snapshot";
const VERSION: u32 = 1;

/// What can be seen on every page of a document, free of any machine's fonts and rasteriser.
///
/// It prints with [`Display`](std::fmt::Display) and reads back with [`FromStr`](std::str::FromStr).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snapshot {
    pub(crate) paper: Paper,
    /// In order of name.
    pub(crate) fonts: Vec<Font>,
    pub(crate) pages: Vec<Page>,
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
    pub marks: Vec<Mark>,
}

#[derive(Clone, Debug)]
pub(crate) struct Mark {
    /// Left, top (for text, the baseline), width and height (for text, the font size).
    pub frame: [Hundredths; 4],
    pub kind: Kind,
    /// Known only of pages that were just typeset. It is neither written nor compared.
    pub span: Span,
}

impl PartialEq for Mark {
    fn eq(&self, other: &Mark) -> bool {
        (self.frame, &self.kind) == (other.frame, &other.kind)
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
    /// The width and height of the page at `index`.
    pub(crate) fn size_of(&self, index: usize) -> [Hundredths; 2] {
        let Paper { width, height, .. } = self.paper;
        if self.pages.get(index).is_some_and(|page| page.is_turned) { [height, width] } else { [width, height] }
    }
}

impl Mark {
    pub fn text(&self) -> Option<&Text> {
        if let Kind::Text(text) = &self.kind { Some(text) } else { None }
    }
}
