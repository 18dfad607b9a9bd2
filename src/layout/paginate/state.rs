//! A page as it fills, and the trail of choices behind it.

use std::ops::Range;
use std::rc::Rc;

use super::floats::Floats;
use super::notes::Owed;
use crate::layout::inline::Breaking;
use crate::style::Length;

/// A height on the page at natural glue, with how much the glue above it can give.
#[derive(Clone, Copy, Default)]
pub(super) struct Level {
    pub y: Length,
    pub stretch: Length,
    pub shrink: Length,
}

impl Level {
    /// Where it lies once the glue has given by `ratio`.
    pub fn at(self, ratio: f64) -> Length {
        self.y + if ratio < 0.0 { self.shrink } else { self.stretch }.scaled(ratio)
    }
}

#[derive(Clone, Default)]
pub(super) struct State {
    pub cost: f64,
    pub level: Level,
    /// The lines and slabs on this page.
    pub rows: u32,
    pub is_first_page: bool,
    pub floats: Floats,
    pub notes: Owed,
    pub trail: Trail,
}

impl State {
    /// Whether it has no text or float, though it may owe notes.
    pub fn is_blank(&self) -> bool {
        self.rows == 0 && self.floats.bottom == Length::ZERO
    }

    /// Whether ending the page here would set nothing at all.
    pub fn is_empty(&self) -> bool {
        self.is_blank() && self.notes.is_empty()
    }

    /// The foot of the text and the floats.
    pub fn bottom(&self) -> Length {
        self.level.y.max(self.floats.bottom)
    }

    /// States that agree in this have the same future, near enough.
    pub fn outlook(&self) -> impl PartialEq + use<> {
        (self.level.y, self.rows.min(3), self.floats.outlook(self.level.y), self.notes.outlook())
    }

    pub fn record(&mut self, step: Step) {
        self.trail = Trail(Some(Rc::new((step, std::mem::take(&mut self.trail)))));
    }
}

/// One of a paragraph's breakings.
#[derive(Clone)]
pub(super) enum Variant {
    /// By its place among those made ahead, at full measure.
    Ready(usize),
    Made(Rc<Breaking>),
}

#[derive(Clone)]
pub(super) enum Step {
    Lines {
        unit: usize,
        variant: Variant,
        lines: Range<usize>,
        at: Level,
    },
    /// A unit of one row, between floats of these widths.
    Row {
        unit: usize,
        at: Level,
        floats: [Length; 2],
    },
    /// The header of the table that the unit is a row of.
    Header {
        unit: usize,
    },
    Float {
        index: usize,
        at: Level,
    },
    /// The end of a page, with the rows of each note at its foot.
    Turn {
        ratio: f64,
        notes: Vec<(u32, Range<u32>)>,
    },
}

/// Steps from the last to the first. States share what they have in common.
#[derive(Clone, Default)]
pub(super) struct Trail(Option<Rc<(Step, Trail)>>);

impl Trail {
    pub fn steps(&self) -> Vec<Step> {
        let links = std::iter::successors(self.0.as_deref(), |(_, earlier)| earlier.0.as_deref());
        let mut steps: Vec<Step> = links.map(|(step, _)| step.clone()).collect();
        steps.reverse();
        steps
    }
}

impl Drop for Trail {
    /// In a loop, for a trail is as long as a book and recursion would overflow the stack.
    fn drop(&mut self) {
        let mut next = self.0.take();
        while let Some((_, mut earlier)) = next.and_then(Rc::into_inner) {
            next = earlier.0.take();
        }
    }
}
