//! The syntax tree. It keeps what the suite's notation shows and the component tree does not.

use encoding_rs::Encoding;

use crate::document::{BlockKind, Extent, Reach, Side, Size, Target};
use crate::source::Span;
use crate::style::{Align, Color};

/// What a line directive makes.
pub(super) struct Node {
    pub kind: NodeKind,
    pub span: Span,
    /// Tells which of two quotations a header between them belongs to.
    pub after_empty_line: bool,
}

pub(super) enum NodeKind {
    Paragraph(Vec<Phrase>),
    Header(usize, Vec<Phrase>),
    QuoteHeader(Vec<Phrase>),
    Quote(Vec<Node>),
    /// Never empty, and either all its items have numbers or none has.
    List(Vec<Item>),
    Aligned(Align, Vec<Node>),
    Rule,
    /// The first of `options` is the language.
    Code {
        options: Vec<String>,
        text: String,
        text_span: Span,
    },
    Embed(Embed),
    Footnote(String, Vec<Phrase>),
    Label(String),
    /// What a layout command stands for.
    Command(BlockKind),
    /// What follows is in this language.
    Language(String),
}

pub(super) struct Item {
    pub number: Option<u64>,
    pub body: Vec<Node>,
    pub span: Span,
}

pub(super) struct Embed {
    /// `None` for a type that Markless does not have.
    pub medium: Option<Medium>,
    pub target: String,
    pub parameters: Vec<(Parameter, Span)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Medium {
    Image,
    Video,
    Audio,
    Source,
}

impl Medium {
    pub const ALL: [Medium; 4] = [Medium::Image, Medium::Video, Medium::Audio, Medium::Source];

    pub fn name(self) -> &'static str {
        match self {
            Medium::Image => "image",
            Medium::Video => "video",
            Medium::Audio => "audio",
            Medium::Source => "source",
        }
    }
}

pub(super) enum Parameter {
    Loop,
    Autoplay,
    Float(Side),
    Width(Extent),
    Height(Extent),
    Label(String),
    Caption(Vec<Phrase>),
    Description(String),
    Link(Target),
    Options(String),
    Language(String),
    /// How many lines to pass over.
    Start(usize),
    /// The number of the last line.
    End(usize),
    /// How many lines to take: `end +N`.
    Count(usize),
    Encoding(&'static Encoding),
}

/// Text, or what an inline directive makes.
pub(super) struct Phrase {
    pub kind: PhraseKind,
    pub span: Span,
}

pub(super) enum PhraseKind {
    Text(String),
    Surrounded(Surround, Vec<Phrase>),
    Compound(Vec<CompoundOption>, Vec<Phrase>),
    Url(String),
    FootnoteReference(String),
    EnDash,
    EmDash,
    Newline,
    LineEnd { shown: bool },
}

/// The inline directives that stand on both sides of their text and take no options.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Surround {
    Bold,
    Italic,
    Underline,
    Strikethrough,
    Code,
    Subtext,
    Supertext,
}

pub(super) enum CompoundOption {
    Bold,
    Italic,
    Underline,
    Strikethrough,
    Spoiler,
    SmallCaps,
    Font(String),
    Color(Color),
    Highlight(Color),
    Size(Size),
    Language(String),
    Link(Target),
    /// Adds the number of the page that the link leads to.
    Page,
    /// A named style.
    Style(String),
    /// An entry of the index, which may be empty, and whether it begins or ends a range.
    Index(String, Option<Reach>),
    Cite(String),
}
