//! What the page search answers: for each region, what stands where.

use std::ops::{Deref, Range};
use std::sync::Arc;

use crate::layout::breaking::{Breaking, Point};
use crate::layout::geometry::{Footnote, Sides};
use crate::style::Length;

pub(in crate::layout) struct Outcome<'g> {
    /// In order. Each whose column is the first starts a page.
    pub plans: Vec<Plan<'g>>,
    /// Where the last page takes up the material.
    pub last_start: Start<'g>,
    pub cost: f64,
}

impl<'g> Outcome<'g> {
    /// How many of the plans come before the last page.
    pub fn before_last_page(&self) -> usize {
        self.plans.iter().rposition(|plan| plan.column == 0).unwrap_or(0)
    }

    pub fn is_one_page(&self) -> bool {
        self.before_last_page() == 0
    }

    /// How far down its last page the text and figures reach.
    pub fn bottom(&self) -> Length {
        self.plans[self.before_last_page()..].iter().map(|plan| plan.bottom).max().unwrap_or_default()
    }
}

/// The content of one region. Distances are from the top of the first column of its page.
pub(in crate::layout) struct Plan<'g> {
    pub column: usize,
    /// From the top down, each with the distance to its top.
    pub placed: Vec<(Length, Placed<'g>)>,
    /// Where all that ends.
    pub bottom: Length,
    pub notes: Vec<NotePart>,
    /// The line that the notes stand on.
    pub floor: Length,
}

#[derive(Clone)]
pub(in crate::layout) enum Placed<'g> {
    Lines {
        piece: usize,
        way: Way<'g>,
        lines: Range<usize>,
    },
    /// A row, between floats of these widths, and with its picture less tall by `shrink`.
    Row {
        piece: usize,
        floats: Sides<Length>,
        shrink: Length,
    },
    /// The header of the table that the piece is a row of.
    Header {
        piece: usize,
    },
    Float {
        index: usize,
    },
}

/// The rows of a note that stand in one region.
#[derive(Clone)]
pub(in crate::layout) struct NotePart {
    pub note: Footnote,
    pub rows: Range<usize>,
}

/// A place in the material where a page begins.
#[derive(Clone, Default)]
pub(in crate::layout) struct Start<'g> {
    pub piece: usize,
    pub entry: Entry<'g>,
    /// How many floats have been placed.
    pub floats: usize,
    /// What is still to be set of the notes called so far.
    pub notes: Vec<NotePart>,
    /// If the page opens a section: the space above its text.
    pub drop: Option<Length>,
}

/// Where within a piece a region takes it up.
#[derive(Clone, Default)]
pub(in crate::layout) struct Entry<'g> {
    pub(super) point: Point,
    /// The way of breaking that the last region left off in, and its next line.
    pub(super) left_off: Option<(Way<'g>, usize)>,
}

/// One way to break a paragraph.
#[derive(Clone)]
pub(in crate::layout) enum Way<'g> {
    /// Made ahead, at full measure.
    Ready(&'g Breaking),
    /// Made during the search, for a shape or from a line in the middle.
    Made(Arc<Breaking>),
}

impl Deref for Way<'_> {
    type Target = Breaking;
    fn deref(&self) -> &Breaking {
        match self {
            Way::Ready(breaking) => breaking,
            Way::Made(breaking) => breaking,
        }
    }
}

impl PartialEq for Way<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq::<Breaking>(&**self, &**other)
    }
}
