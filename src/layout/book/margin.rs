//! Choosing which notes stand in the outer margin. One that has no room there goes to the foot of its page.

use crate::layout::canvas::Band;
use crate::layout::context::Context;
use crate::layout::draft::Draft;
use crate::layout::geometry::{Footnote, Region};
use crate::layout::paint::{self, Call};
use crate::layout::set;
use crate::page::Item;
use crate::source::{Concern, Problem};
use crate::style::{Length, Notes};

/// A margin of fewer ems of body text than this holds no notes.
const NARROWEST_EMS: i64 = 5;
/// What is kept free at the edge of the paper, for the trim and the reader's thumb.
const EDGE: Length = Length::points(24.0);

/// The space between the text and the notes beside it.
fn gap(cx: &Context<'_>) -> Length {
    cx.em * 5 / 4
}

fn width(cx: &Context<'_>) -> Length {
    cx.settings.length(cx.settings.margin.outer) - gap(cx) - EDGE
}

/// Where the notes start, from the left of a text area of this `measure`, on a page that is bound at its left or not.
pub(super) fn left(is_bound_at_left: bool, measure: Length, cx: &Context<'_>) -> Length {
    if is_bound_at_left { measure + gap(cx) } else { -gap(cx) - width(cx) }
}

/// The notes of one section, set for the margin.
#[derive(Default)]
pub(super) struct Margin {
    /// No rows for a note that is at the foot.
    notes: Vec<Vec<Band>>,
    between: Length,
    height: Length,
}

impl Margin {
    /// It holds no note unless the settings ask for that.
    pub fn new<'a>(notes: &[Vec<Draft<'a>>], area: Region, cx: &Context<'a>) -> Margin {
        if cx.settings.notes != Notes::Margin || notes.is_empty() {
            return Margin::default();
        }
        if width(cx) < cx.em * NARROWEST_EMS {
            let message = "the outer margin is too narrow for notes, so they stand at the foot";
            cx.report(
                Problem::warning(Concern::Placement, cx.settings.origin("margin"), message)
                    .hint("widen it, or leave `margin` unset"),
            );
            return Margin::default();
        }
        let mut notes = set::notes(notes, width(cx), area, cx);
        notes.iter_mut().filter(|note| height_of(note) > area.height / 2).for_each(Vec::clear);
        Margin { notes, between: cx.leading / 2, height: area.height }
    }

    pub fn holds(&self, note: Footnote) -> bool {
        self.notes.get(note.0).is_some_and(|rows| !rows.is_empty())
    }

    pub fn is_unused(&self) -> bool {
        self.notes.is_empty()
    }

    /// Sends to the foot those notes of one page's `calls` that its margin has no room for. Returns whether there were any.
    pub fn shed(&mut self, calls: &[Call]) -> bool {
        let (mut used, mut has_shed) = (Length::ZERO, false);
        for call in calls {
            used += height_of(&self.notes[call.note.0]);
            if used > self.height {
                self.notes[call.note.0].clear();
                has_shed = true;
            }
            used += self.between;
        }
        has_shed
    }

    pub fn paint(&self, calls: &[Call]) -> Vec<Item> {
        paint::margin(calls, &self.notes, self.between, self.height).into_items()
    }
}

fn height_of(note: &[Band]) -> Length {
    note.iter().map(Band::height).sum()
}
