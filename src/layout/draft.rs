//! What composing gives: content with its style and its place in the column, not yet shaped.

use std::sync::Arc;

use super::geometry::{Footnote, Glue, Keep, Side, Sides};
use super::text::Text;
use super::type_style::TypeStyle;
use crate::document::{self, AnchorId};
use crate::page::Tag;
use crate::source::Span;
use crate::style::{Align, Color, Length};

pub(super) struct Draft<'a> {
    pub place: Placement<'a>,
    pub kind: DraftKind<'a>,
    pub span: Span,
}

pub(super) enum DraftKind<'a> {
    Text(Arc<Text<'a>>),
    Code {
        code: &'a document::Code,
        style: TypeStyle<'a>,
        tag: Tag,
    },
    Figure(Box<FigureDraft<'a>>),
    Inset(Box<InsetDraft<'a>>),
    Table(Box<TableDraft<'a>>),
    Equation {
        tex: &'a str,
        number: Option<document::Serial>,
        style: TypeStyle<'a>,
        tag: Tag,
    },
    Rule(Length, Color),
    /// Space that stays at the top of a page, and may bring a note to it.
    Strut(Length, Option<Footnote>),
    PageBreak,
    Clear,
}

pub(super) struct FigureDraft<'a> {
    pub figure: &'a document::Figure,
    pub caption: Vec<Draft<'a>>,
    pub em: Length,
    pub align: Align,
    pub tag: Tag,
    pub link_tag: Tag,
}

/// A column of its own that floats.
pub(super) struct InsetDraft<'a> {
    pub content: Vec<Draft<'a>>,
    pub width: Option<document::Extent>,
    pub side: document::Side,
}

pub(super) struct TableDraft<'a> {
    pub table: &'a document::Table,
    /// Row by row.
    pub cells: Vec<CellDraft<'a>>,
    pub columns: usize,
    pub header_rows: usize,
    pub em: Length,
    pub right_to_left: bool,
}

pub(super) struct CellDraft<'a> {
    pub rows: std::ops::Range<usize>,
    pub columns: std::ops::Range<usize>,
    pub content: Vec<Draft<'a>>,
}

/// Where something stands in its column, and how it holds to what comes before.
#[derive(Clone, Default)]
pub(super) struct Placement<'a> {
    pub insets: Sides<Length>,
    pub gap: Glue,
    pub keep: Keep,
    /// The boxes and bars round it, outermost first.
    pub frames: Option<Arc<[Frame]>>,
    pub labels: Vec<Label<'a>>,
    pub anchors: Vec<AnchorId>,
}

impl<'a> Placement<'a> {
    pub fn frames(&self) -> &[Frame] {
        self.frames.as_deref().unwrap_or_default()
    }

    /// The placement of a further part of the same thing.
    pub fn continued(&self, keep: Keep) -> Placement<'a> {
        Placement { insets: self.insets, keep, frames: self.frames.clone(), ..Placement::default() }
    }
}

/// A bullet or number that hangs before the first line of a list item.
#[derive(Clone)]
pub(super) struct Label<'a> {
    pub text: Arc<Text<'a>>,
    /// The side that it hangs on, and the span of that side's inset in which it stands.
    pub side: Side,
    pub slot: std::ops::Range<Length>,
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub id: u32,
    pub insets: Sides<Length>,
    pub fill: Option<Color>,
    /// A bar down one side.
    pub bar: Option<(Side, Color)>,
}
