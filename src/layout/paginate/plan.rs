//! What the page search answers: for each page, what stands where.

use std::ops::{Deref, Range};
use std::sync::Arc;

use crate::layout::breaking::Breaking;
use crate::layout::geometry::{Footnote, Sides};
use crate::style::Length;

/// The content of one page, from the top down.
#[derive(Default)]
pub(in crate::layout) struct Plan<'g> {
    /// Each with its distance from the top.
    pub placed: Vec<(Length, Placed<'g>)>,
    pub notes: Vec<NotePart>,
}

#[derive(Clone)]
pub(in crate::layout) enum Placed<'g> {
    Lines {
        piece: usize,
        way: Way<'g>,
        lines: Range<usize>,
    },
    /// A row, between floats of these widths.
    Row {
        piece: usize,
        floats: Sides<Length>,
    },
    /// The header of the table that the piece is a row of.
    Header {
        piece: usize,
    },
    Float {
        index: usize,
    },
}

/// The rows of a note that stand on one page.
#[derive(Clone)]
pub(in crate::layout) struct NotePart {
    pub note: Footnote,
    pub rows: Range<usize>,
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
