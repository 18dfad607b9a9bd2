//! Components that run along a line.

use super::{AnchorId, Block, Citation, Extent, IndexMark, NoteId, PictureId};
use crate::source::{FileId, Span};
use crate::style::Color;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Inline {
    pub kind: InlineKind,
    pub span: Span,
}

impl Inline {
    pub fn new(kind: InlineKind, span: Span) -> Inline {
        Inline { kind, span }
    }

    pub fn text(text: impl Into<String>, span: Span) -> Inline {
        Inline::new(InlineKind::Text(text.into()), span)
    }

    /// A place that has no name.
    pub fn anchor(anchor: AnchorId, span: Span) -> Inline {
        Inline::new(InlineKind::Anchor(Box::new(Label::plain("")), Some(anchor)), span)
    }

    pub fn styled(style: Style, content: Vec<Inline>, span: Span) -> Inline {
        Inline::new(InlineKind::Styled(Box::new(style), content), span)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum InlineKind {
    /// Layout collapses runs of spaces, tabs and line feeds outside code, and honours Unicode's
    /// break controls (soft hyphen, no-break space and hyphen, zero-width space, joiners).
    Text(String),
    Styled(Box<Style>, Vec<Inline>),
    Link(Box<Target>, Vec<Inline>),
    /// A line break that the author asked for.
    Break,
    /// The end of a line of the manuscript, in a syntax where that shows as a break (`shown`) or
    /// as nothing. The `reflow` setting makes a space of both.
    LineEnd {
        shown: bool,
    },
    /// Calls the [`BlockKind::Note`](super::BlockKind) with this key.
    NoteReference(String),
    /// A note written where it is called; numbered by counting.
    Note(Vec<Block>),
    /// What binding makes of the two above. The first call of a note brings it to the page; a call
    /// that is not `marked` prints nothing.
    Call {
        note: NoteId,
        first: bool,
        marked: bool,
    },
    /// A formula in TeX notation.
    Math(String),
    Picture(Box<Picture>),
    /// A place to link to. Binding fills in the anchor.
    Anchor(Box<Label>, Option<AnchorId>),
    /// Prints the kind and number of what the label names ("Figure 3"), as a link.
    Reference(Box<Label>),
    /// Prints the number alone ("3"), as a link.
    NumberOf(Box<Label>),
    /// Prints the number of the page that the target is on, as a link.
    PageOf(Box<Target>),
    /// Prints nothing. Binding makes an anchor of it.
    Index(Box<IndexMark>),
    /// Binding gives it the form that the citation style asks for.
    Citation(Box<Citation>),
    /// A line to write on, this many ems long.
    Blank(f64),
    /// A bar, filled to this share between 0 and 1.
    Progress(f64),
}

/// Changes to the look of text. The default changes nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Style {
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
    pub strike: bool,
    pub small_caps: bool,
    pub code: bool,
    /// A key cap.
    pub key: bool,
    /// A small framed label.
    pub badge: bool,
    pub spoiler: bool,
    pub script: Option<Script>,
    pub color: Option<Color>,
    /// Layout tints the ground behind the text with it.
    pub highlight: Option<Color>,
    /// The ground behind the text, in exactly this colour.
    pub background: Option<Color>,
    /// A family, or the path of a font file.
    pub font: Option<String>,
    pub size: Option<Size>,
    /// A BCP 47 tag or an English name.
    pub language: Option<String>,
    /// The direction that the manuscript states, as HTML's `dir` does.
    pub right_to_left: Option<bool>,
    pub ruby: Option<Ruby>,
    /// A look under `styles` in the settings. Binding warns of one that is not there, and takes it away.
    pub named: Option<String>,
    /// Names that may be meant for other tools. Binding makes `named` of the first that it knows.
    pub classes: Vec<String>,
    /// Set by binding, on the letter that drops at the start of a chapter.
    pub initial: bool,
}

impl Style {
    /// The default style with one change: `Style::with(|style| style.bold = true)`.
    pub fn with(change: impl FnOnce(&mut Style)) -> Style {
        let mut style = Style::default();
        change(&mut style);
        style
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Script {
    Sub,
    Super,
}

/// The parts of text that has its reading printed small above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ruby {
    /// Bases and their readings by turns.
    Whole,
    Reading,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Size {
    Points(f64),
    /// Times the size of the text round it.
    Ems(f64),
}

/// Where a link leads.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Target {
    /// An address as the author wrote it in the file `base`: a URL, `other.md#part` or `#part`.
    /// Binding decides whether it lies inside the book.
    Address { address: String, base: FileId },
    /// A label, or the text of a heading, in any letter case.
    Label(String),
    /// Made by binding: a place in the book.
    Anchor(AnchorId),
    /// Made by binding: an address outside the book that is safe to link to.
    Url(String),
    /// Made by binding, of a link that leads nowhere.
    Broken,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Label {
    pub space: Namespace,
    pub name: String,
}

impl Label {
    pub fn plain(name: impl Into<String>) -> Label {
        Label { space: Namespace::Plain, name: name.into() }
    }
}

/// Things that are numbered apart. Links find a label in any of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Namespace {
    Plain,
    Figure,
    Table,
    Section,
    Listing,
    Equation,
    /// A box whose title starts with its kind, such as "Lemma". Each kind is counted by itself.
    Theorem,
}

/// A picture by name. One that is remote, missing or unreadable becomes a link, with a warning.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Picture {
    /// A path relative to the file `base`, a URL or a `data:` URL. It may be percent-encoded.
    pub address: String,
    pub base: FileId,
    pub width: Option<Extent>,
    pub height: Option<Extent>,
    /// Alternative text.
    pub description: Option<String>,
    /// Set once the picture is loaded.
    pub loaded: Option<PictureId>,
}

impl Picture {
    pub fn new(address: impl Into<String>, base: FileId) -> Picture {
        Picture { address: address.into(), base, width: None, height: None, description: None, loaded: None }
    }

    /// Its description, unless that is blank.
    pub fn alternative(&self) -> Option<&str> {
        self.description.as_deref().filter(|text| !text.trim().is_empty())
    }
}

/// The words of `content` without styles, notes or pictures.
pub(crate) fn plain_text(content: &[Inline]) -> String {
    fn gather(content: &[Inline], text: &mut String) {
        for inline in content {
            match &inline.kind {
                InlineKind::Text(words) | InlineKind::Math(words) => text.push_str(words),
                InlineKind::Styled(style, _) if style.ruby == Some(Ruby::Reading) => {}
                InlineKind::Styled(_, inner) | InlineKind::Link(_, inner) => gather(inner, text),
                InlineKind::Citation(citation) => gather(&citation.written, text),
                InlineKind::Break | InlineKind::LineEnd { .. } => text.push(' '),
                _ => {}
            }
        }
    }
    let mut text = String::new();
    gather(content, &mut text);
    text.split_ascii_whitespace().collect::<Vec<&str>>().join(" ")
}
