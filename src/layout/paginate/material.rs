//! What the page search is given: heights, glue and penalties, with no fonts or text.

use crate::layout::breaking::{Breaking, Point, Shape};
use crate::layout::geometry::{Footnote, Glue, Keep, NoteSpacing, Side};
use crate::style::Length;

/// All that is to go on the pages.
pub(in crate::layout) struct Material<'g> {
    pub pieces: Vec<Piece<'g>>,
    /// In the order of the text, which they keep.
    pub floats: Vec<Float<'g>>,
    /// For each note, the height of each of its rows.
    pub notes: Vec<Vec<Length>>,
    pub note_spacing: NoteSpacing,
    /// The size and the leading of the body text, which small distances are measured in.
    pub em: Length,
    pub leading: Length,
    /// Breaks the paragraph of a piece anew, from a breakpoint and for a shape. The best way comes first.
    pub rebreak: &'g dyn Fn(usize, Point, Shape) -> Vec<Breaking>,
}

/// One thing in the run of the text.
pub(in crate::layout) struct Piece<'g> {
    /// The space above it, which a page break drops, and how unwelcome that break is.
    pub gap: Glue,
    pub keep: Keep,
    /// The width that its indents leave it.
    pub measure: Length,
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
    /// How unwelcome a page break between its lines is: a heading is no place for one.
    pub is_one_piece: bool,
}

/// Something that no page break divides.
pub(in crate::layout) struct Row<'g> {
    pub height: Length,
    /// The width that it needs to stand beside a float; `None` if it never does.
    pub width_beside_float: Option<Length>,
    pub calls: &'g [Footnote],
    /// The height of the table's header, which is repeated if this row starts a page.
    pub header: Option<Length>,
    /// A numbered figure must not overtake a float.
    pub is_numbered: bool,
}

/// A box at the left or right edge, which the text flows round.
pub(in crate::layout) struct Float<'g> {
    pub width: Length,
    pub height: Length,
    pub side: Side,
    pub calls: &'g [Footnote],
    /// The piece that follows it in the manuscript.
    pub piece: usize,
}

impl Piece<'_> {
    pub(super) fn row(&self) -> Option<&Row<'_>> {
        if let Content::Row(row) = &self.content { Some(row) } else { None }
    }
}
