//! Placing floats at the sides of the text.

use super::exclusions::Exclusion;
use super::material::{Content, Float, Piece, Prose};
use super::plan::Placed;
use super::search::Search;
use super::state::{State, Step};
use crate::layout::geometry::{Glue, Position, Side};
use crate::style::Length;

impl<'m, 'g> Search<'m, 'g> {
    /// The float whose turn it is, if it is due and may still go in this region.
    pub(super) fn next_float(&self, state: &State<'g>) -> Option<&'m Float<'g>> {
        self.waiting(state).first().filter(|_| !state.queue.is_closed)
    }

    /// The floats that are due and not yet placed.
    pub(super) fn waiting(&self, state: &State<'g>) -> &'m [Float<'g>] {
        &self.material.floats[state.queue.placed..self.floats_due]
    }

    /// Places the side floats that can start where the text has come to.
    pub(super) fn place_floats(&self, state: &mut State<'g>) {
        while let Some(float @ &Float { position: Position::Side(side), .. }) = self.next_float(state) {
            let Some(top) = self.top_for(float, side, state) else { break };
            let notes = self.material.notes.with_calls(&state.notes, float.calls);
            // A figure at the foot comes earlier in the order, so nothing numbered may now go above it.
            let overtakes = float.series.is_some() && state.figures.foot > Length::ZERO;
            if overtakes || !(self.fits(top + float.height, state, notes.least) || self.must_take(state)) {
                state.queue.is_closed = true;
                break;
            }
            state.record(Step::Put(Glue { natural: top, ..state.depth }, Placed::Float { index: state.queue.placed }));
            state.exclusions.exclude(side, state.y(), self.exclusion_of(float, top));
            state.exclusions.bottom = state.exclusions.bottom.max(top + float.height);
            state.queue.placed += 1;
            state.queue.is_top_passed |= float.series.is_some();
            state.notes = notes;
        }
    }

    /// Text keeps an em from a float's side. Below, it keeps less, unless the float is so wide that it parts the text.
    fn exclusion_of(&self, float: &Float<'g>, top: Length) -> Exclusion {
        let (em, column) = (self.material.em, self.regions.column);
        let parts_text = column.width - float.width - em < self.least_beside_float();
        let below = if parts_text { float.gap.natural } else { Length::ZERO }.max(em * 2 / 5);
        Exclusion { until: top + float.height + below, inset: float.width + em }
    }

    /// The top that `float` can have; `None` if it must wait for others to end.
    fn top_for(&self, float: &Float<'g>, side: Side, state: &State<'g>) -> Option<Length> {
        let (em, y, column) = (self.material.em, state.y(), self.regions.column);
        let (own, inset) = (state.exclusions.below(y)[side], float.width + em);
        let opposite = state.exclusions.below(y)[side.other()].inset;
        if opposite > Length::ZERO && column.width - opposite - inset.max(own.inset) < column.narrowest(em) {
            return None;
        }
        if own.until > y {
            // Under a float of about its width it can follow at once; the text need not know.
            let is_as_wide = inset <= own.inset + em / 2 && inset >= own.inset * 3 / 4;
            return is_as_wide.then_some(own.until + em / 4);
        }
        let above_letters = self.material.leading / 2 - em * 2 / 5;
        Some(y + above_letters.positive())
    }

    /// Places waiting floats one under another, with no text beside them, until one does not fit the region.
    pub(super) fn place_floats_that_fit(&self, state: &mut State<'g>) {
        while let Some(float) = self.next_float(state) {
            let before = state.queue;
            match float.position {
                Position::Side(_) => self.place_floats(state),
                Position::Moving(_) | Position::Spanning(_) => self.place_figure(state),
            }
            if state.queue == before {
                state.depth.natural = state.exclusions.clear(state.y());
            }
        }
    }

    /// Lines beside a float that are narrower than this would be slivers.
    fn least_beside_float(&self) -> Length {
        self.regions.column.narrowest(self.material.em) * 4 / 5
    }

    /// The width that a paragraph needs beside a float: enough for its longest word and a short one.
    pub(super) fn width_wanted(&self, prose: &Prose<'g>) -> Length {
        let initial = prose.initial.map_or(Length::ZERO, |initial| initial.notch.depth);
        (prose.widest + self.material.em * 2).max(self.least_beside_float()) + initial
    }

    /// Where a tinted box starts beside floats, finds it a place that all of it fits, and holds that width.
    pub(super) fn enter_frame(&self, piece: &Piece<'g>, state: &mut State<'g>) {
        if state.exclusions.frame() == piece.frame {
            return;
        }
        state.exclusions.hold(None, state.y());
        if piece.frame.is_none() || !state.exclusions.are_beside(state.y()) {
            return;
        }
        for inner in self.material.pieces[self.piece..].iter().take_while(|inner| inner.frame == piece.frame) {
            let wanted = match &inner.content {
                Content::Paragraph(prose) => self.width_wanted(prose),
                Content::Row(row) => row.width_beside_float.unwrap_or(Length::ENDLESS),
                Content::PageBreak | Content::Clear => Length::ENDLESS,
            };
            state.depth.natural = state.exclusions.clearance(state.y(), inner.measure, wanted);
        }
        state.exclusions.hold(piece.frame, state.y());
    }
}
