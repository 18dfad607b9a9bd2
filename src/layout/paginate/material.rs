//! What the page search is given: heights, glue and penalties, with no fonts or text.

use super::notes::Notes;
use crate::layout::breaking::{Breaking, Initial, Point, Shape};
use crate::layout::geometry::{Footnote, FrameId, Glue, Keep, Position, Region, Series};
use crate::style::Length;

/// All that is to go on the pages.
pub(in crate::layout) struct Material<'g> {
    pub pieces: Vec<Piece<'g>>,
    /// In the order of the text, which they keep.
    pub floats: Vec<Float<'g>>,
    pub notes: &'g Notes,
    /// The size and the leading of the body text, which small distances are measured in.
    pub em: Length,
    pub leading: Length,
    /// Breaks the paragraph of a piece anew, from a breakpoint and for a shape. The best way comes first.
    pub rebreak: &'g dyn Fn(usize, Point, Shape) -> Vec<Breaking>,
}

/// How far into the material one search goes, and what comes after that.
#[derive(Clone, Copy)]
pub(in crate::layout) struct Passage {
    /// The counts of pieces and floats up to its end.
    pub pieces: usize,
    pub floats: usize,
    /// The room that its last page must leave for what holds to it; `None` if the section ends here.
    pub sequel: Option<Length>,
}

/// The regions to fill: so many columns a page, on as many pages as it takes.
#[derive(Clone, Copy)]
pub(in crate::layout) struct Regions {
    pub column: Region,
    pub columns: usize,
    /// The height of the first page's columns, which may stand under something else.
    pub first_height: Length,
    /// While columns are balanced: how far down the first page's text may go.
    pub text_limit: Option<Length>,
}

/// One thing in the run of the text.
pub(in crate::layout) struct Piece<'g> {
    /// The space above it, which a page break drops, and how unwelcome that break is.
    pub gap: Glue,
    pub keep: Keep,
    /// Whether the gap is rounded, so that it starts a whole number of lines down the page.
    pub starts_on_grid: bool,
    /// The width that its indents leave it.
    pub measure: Length,
    /// The outermost tinted box that it stands in.
    pub frame: Option<FrameId>,
    /// If it opens something numbered, it must not overtake a float of the same series.
    pub series: Option<Series>,
    pub content: Content<'g>,
}

pub(in crate::layout) enum Content<'g> {
    Paragraph(Prose<'g>),
    Row(Row<'g>),
    PageBreak,
    /// What follows starts below every float.
    Clear,
}

pub(in crate::layout) struct Prose<'g> {
    /// Its ways to break at full measure, the best first.
    pub ways: &'g [Breaking],
    /// The notes that it calls, in order.
    pub calls: &'g [Footnote],
    /// The height of an ordinary line, and the part of that above the baseline.
    pub line_height: Length,
    pub above: Length,
    /// How far its first line may rise at the top of a page, so that first baselines agree.
    pub lift: Length,
    /// The widest part that cannot break.
    pub widest: Length,
    /// A heading, or one wrapped line of code, is no place for a page break.
    pub is_one_piece: bool,
    pub initial: Option<Initial>,
}

/// Something that no page break divides.
#[derive(Default)]
pub(in crate::layout) struct Row<'g> {
    pub height: Length,
    /// How much less tall a picture may be made, to spare its page a gap.
    pub give: Length,
    /// The width that it needs to stand beside a float; `None` if it never does.
    pub width_beside_float: Option<Length>,
    pub calls: &'g [Footnote],
    /// For a row of a table: the room that it needs above it at the top of a page, for the header and for any
    /// line that reaches up into the row before.
    pub headroom: Option<Length>,
}

/// A box that leaves the run of the text: for a side, where the text flows round it, or for the top or foot.
pub(in crate::layout) struct Float<'g> {
    pub width: Length,
    pub height: Length,
    pub position: Position,
    /// The space between it and text above or below.
    pub gap: Glue,
    pub series: Option<Series>,
    pub calls: &'g [Footnote],
    /// The piece that follows it in the manuscript.
    pub piece: usize,
}

impl<'g> Piece<'g> {
    pub(super) fn row(&self) -> Option<&Row<'g>> {
        if let Content::Row(row) = &self.content { Some(row) } else { None }
    }
}
