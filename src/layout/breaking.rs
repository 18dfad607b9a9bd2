//! A paragraph broken into lines, as plain data. The line search makes it, and the page search chooses from it.

use std::ops::Range;

use super::geometry::{Side, Sides};
use crate::style::Length;

/// What a float takes from one side of a paragraph's first lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Notch {
    pub lines: u32,
    pub depth: Length,
}

impl Notch {
    pub const ALL_LINES: u32 = u32::MAX;

    /// How much it takes from the line with this index.
    pub fn at(self, line: usize) -> Length {
        if line < self.lines as usize { self.depth } else { Length::ZERO }
    }
}

/// The room that a drop capital takes: the paragraph's own part of its shape.
#[derive(Clone, Copy)]
pub(super) struct Initial {
    pub side: Side,
    pub notch: Notch,
}

/// The width of each line: a measure, less what floats take of the first lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub measure: Length,
    pub notches: Sides<Notch>,
    /// The line that ends a page, and so should not end in a hyphen.
    pub turn_after: Option<u32>,
}

impl Shape {
    pub fn plain(measure: Length) -> Shape {
        Shape { measure, notches: Sides::default(), turn_after: None }
    }

    pub fn insets(&self, line: usize) -> Sides<Length> {
        self.notches.map(|notch| notch.at(line))
    }

    pub fn width(&self, line: usize) -> Length {
        self.measure - self.insets(line).sum()
    }

    /// The first line from which all have the full measure.
    pub fn settled(&self) -> usize {
        self.notches.left.lines.max(self.notches.right.lines) as usize
    }

    pub fn is_plain(&self) -> bool {
        self.settled() == 0
    }
}

/// One of a paragraph's breakpoints, by its place among them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Point(pub u32);

impl Point {
    pub const START: Point = Point(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One way to break a paragraph, or the rest of it.
#[derive(Debug)]
pub(super) struct Breaking {
    pub shape: Shape,
    pub lines: Vec<Line>,
    /// Demerits.
    pub cost: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Line {
    pub from: Point,
    pub to: Point,
    /// Its height on either side of the baseline.
    pub above: Length,
    pub below: Length,
    /// What a drop capital takes from its start.
    pub inset: Length,
    /// The notes that it calls, as a range of the paragraph's.
    pub calls: Range<u32>,
    pub is_hyphenated: bool,
    /// Whether the paragraph ends with it.
    pub is_last: bool,
}

impl Line {
    pub fn height(&self) -> Length {
        self.above + self.below
    }

    /// Its own among `all` the notes that the paragraph calls.
    pub fn calls_among<'n, T>(&self, all: &'n [T]) -> &'n [T] {
        &all[self.calls.start as usize..self.calls.end as usize]
    }
}
