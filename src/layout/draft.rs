//! What composing gives: content with its style and its place in the column, not yet shaped.

use std::sync::Arc;

use super::geometry::{Footnote, FrameId, Glue, Keep, Series, Side, Sides};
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
    Exhibit(Box<ExhibitDraft<'a>>),
    Equation(Box<EquationDraft<'a>>),
    Rule(Length, Color),
    /// Space that stays at the top of a page, and may bring a note to it.
    Strut(Length, Option<Footnote>),
    PageBreak,
    Clear,
}

pub(super) struct EquationDraft<'a> {
    pub tex: &'a str,
    pub number: Option<document::Serial>,
    pub style: TypeStyle<'a>,
    pub tag: Tag,
}

/// A figure, table or listing with its caption, which may move or span the columns.
pub(super) struct ExhibitDraft<'a> {
    pub content: Vec<Draft<'a>>,
    pub series: Option<Series>,
    pub may_move: bool,
    /// The space between it and the text.
    pub gap: Glue,
}

pub(super) struct FigureDraft<'a> {
    pub figure: &'a document::Figure,
    pub caption: Vec<Draft<'a>>,
    pub em: Length,
    pub align: Align,
    pub tag: Tag,
    pub link_tag: Tag,
}

/// A listing in a measure of its own.
pub(super) struct InsetDraft<'a> {
    pub content: Vec<Draft<'a>>,
    pub width: Option<document::Extent>,
    pub float: Option<Side>,
    /// Where it stands if it does not float.
    pub align: Align,
    pub keeps_together: bool,
    pub is_captioned: bool,
}

pub(super) struct TableDraft<'a> {
    pub table: &'a document::Table,
    /// Row by row.
    pub cells: Vec<CellDraft<'a>>,
    pub columns: usize,
    pub header_rows: usize,
    pub em: Length,
    pub leading: Length,
    /// Of the table as a whole.
    pub align: Align,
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
    /// Whether it starts a whole number of lines down the page, as the text of a chapter does.
    pub starts_on_grid: bool,
    /// Set where something numbered begins.
    pub series: Option<Series>,
    /// The boxes and bars round it, outermost first.
    pub frames: Option<Arc<[Frame]>>,
    pub labels: Vec<Label<'a>>,
    pub anchors: Vec<AnchorId>,
}

impl<'a> Placement<'a> {
    pub fn frames(&self) -> &[Frame] {
        self.frames.as_deref().unwrap_or_default()
    }

    /// Scales its indents down, with the labels in them, if together they are wider than `most`.
    pub fn limit_insets(&mut self, most: Length) {
        if self.insets.sum() > most {
            let factor = most.ratio(self.insets.sum());
            self.insets = self.insets.map(|inset| inset.scaled(factor));
            self.labels
                .iter_mut()
                .for_each(|label| label.slot = label.slot.start.scaled(factor)..label.slot.end.scaled(factor));
        }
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

impl Label<'_> {
    /// The space between a label of this `size` and its text.
    pub fn gap(size: Length) -> Length {
        size * 9 / 20
    }
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub id: FrameId,
    pub insets: Sides<Length>,
    pub fill: Option<Color>,
    /// A bar down one side.
    pub bar: Option<(Side, Color)>,
    /// Where the bar is not of the usual width.
    pub bar_width: Option<Length>,
}
