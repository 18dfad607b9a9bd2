//! A page as it fills, and the trail of choices behind it.

use std::rc::Rc;

use super::floats::Floats;
use super::notes::Debt;
use super::plan::{NotePart, Placed, Plan};
use crate::layout::geometry::Glue;
use crate::style::Length;

/// A page with this many rows is no stub, so states need not be told apart by more.
pub(super) const ENOUGH_ROWS: u32 = 3;

#[derive(Clone, Default)]
pub(super) struct State<'g> {
    pub cost: f64,
    /// How far down the page the text has come, and how much the glue so far can give.
    pub depth: Glue,
    /// The lines and other rows on this page.
    pub rows: u32,
    /// Whether the page opens the section, or follows a forced break.
    pub is_first_page: bool,
    pub floats: Floats,
    pub notes: Debt,
    pub trail: Trail<'g>,
}

impl<'g> State<'g> {
    pub fn y(&self) -> Length {
        self.depth.natural
    }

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
        self.y().max(self.floats.bottom)
    }

    /// Whether all that can follow is the same for both, near enough, so that only the cheaper need go on.
    pub fn has_same_future(&self, other: &State<'g>) -> bool {
        self.y() == other.y()
            && self.rows.min(ENOUGH_ROWS) == other.rows.min(ENOUGH_ROWS)
            && self.floats.has_same_future(&other.floats, self.y())
            && self.notes.has_same_future(&other.notes)
    }

    pub fn record(&mut self, step: Step<'g>) {
        self.trail = Trail(Some(Rc::new((step, std::mem::take(&mut self.trail)))));
    }
}

#[derive(Clone)]
pub(super) enum Step<'g> {
    /// Something was put at this depth.
    Put(Glue, Placed<'g>),
    /// The page ended. Its glue gives by `ratio`.
    Turn { ratio: f64, notes: Vec<NotePart> },
}

/// Steps from the last to the first. States share what they have in common.
#[derive(Clone, Default)]
pub(super) struct Trail<'g>(Option<Rc<(Step<'g>, Trail<'g>)>>);

impl<'g> Trail<'g> {
    /// The pages that these steps make.
    pub fn plans(&self) -> Vec<Plan<'g>> {
        let links = std::iter::successors(self.0.as_deref(), |(_, earlier)| earlier.0.as_deref());
        let steps: Vec<&Step<'g>> = links.map(|(step, _)| step).collect();
        let (mut plans, mut open): (Vec<Plan<'g>>, Vec<(Glue, Placed<'g>)>) = Default::default();
        for step in steps.into_iter().rev() {
            match step {
                Step::Put(depth, placed) => open.push((*depth, placed.clone())),
                Step::Turn { ratio, notes } => {
                    let placed = open.drain(..).map(|(depth, placed)| (depth.at(*ratio), placed)).collect();
                    plans.push(Plan { placed, notes: notes.clone() });
                }
            }
        }
        // What is left takes no room: anchors at the very end of the section.
        if let Some(last) = plans.last_mut() {
            last.placed.extend(open.into_iter().map(|(depth, placed)| (depth.natural, placed)));
        }
        plans
    }
}

impl Drop for Trail<'_> {
    /// In a loop, for a trail is as long as a book and recursion would overflow the stack.
    fn drop(&mut self) {
        let mut next = self.0.take();
        while let Some((_, mut earlier)) = next.and_then(Rc::into_inner) {
            next = earlier.0.take();
        }
    }
}
