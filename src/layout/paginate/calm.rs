//! A short cut through the pieces that leave a state no choice.
//!
//! Each line of a listing is a piece, and nearly every state meets it far from the foot of its page, with no float or
//! note in play. Such a state only moves down. Its history notes a whole run of those pieces as one step.

use super::material::{Content, Piece};
use super::plan::{Placed, Way};
use super::search::Search;
use super::state::{State, Step};
use crate::layout::breaking::{Breaking, Line};
use crate::layout::geometry::Glue;
use crate::style::Length;

impl<'g> Piece<'g> {
    /// Its lines, if it is a paragraph that has nothing else to it and only one way to break.
    pub(super) fn only_way(&self) -> Option<&'g Breaking> {
        let Content::Paragraph(prose) = &self.content else { return None };
        let [way] = prose.ways else { return None };
        let is_plain =
            prose.calls.is_empty() && prose.initial.is_none() && self.series.is_none() && !self.starts_on_grid;
        is_plain.then_some(way)
    }
}

fn height_of(way: &Breaking) -> Length {
    way.lines.iter().map(Line::height).sum()
}

impl<'g> Search<'_, 'g> {
    /// Takes `state` past `piece`, set in its only `way`, unless there may be a choice to make. Returns whether it did.
    #[inline]
    pub(super) fn pass_calmly(&self, piece: &Piece<'g>, way: &Breaking, state: &mut State<'g>) -> bool {
        let (before, height) = (state.depth, height_of(way));
        if !self.is_calm(piece, height, state) {
            return false;
        }
        match state.history.own_last_step() {
            Some(Step::Calm { pieces, .. }) if pieces.end == self.piece => pieces.end += 1,
            _ => state.record(Step::Calm { before, pieces: self.piece..self.piece + 1 }),
        }
        state.depth = before + piece.gap + Glue::fixed(height);
        state.rows += way.lines.len() as u32;
        true
    }

    /// Whether the long way through a `piece` of this `height` would do nothing but add its gap and its lines.
    #[inline]
    fn is_calm(&self, piece: &Piece<'g>, height: Length, state: &State<'g>) -> bool {
        // At the top of a region a gap is dropped, and a first line is lifted.
        let is_below_top = state.rows > 0 && state.y() > Length::ZERO && piece.gap.natural >= Length::ZERO;
        let is_clear_of_floats = state.after_figure.is_none()
            && state.exclusions.frame().is_none()
            && !state.exclusions.are_beside(state.y())
            && self.waiting(state).is_empty();
        // The region must be worth ending neither before the piece nor within it.
        let reach = self.lead_of_piece().max(piece.gap.natural + piece.gap.stretch + height);
        is_below_top && is_clear_of_floats && !self.is_worth_ending(state, reach)
    }
}

/// Where each of the pieces of a calm step stands, and its lines. `depth` is that before the first gap.
pub(super) fn retrace<'p, 'g>(
    mut depth: Glue,
    pieces: std::ops::Range<usize>,
    all: &'p [Piece<'g>],
) -> impl Iterator<Item = (Glue, Placed<'g>)> + use<'p, 'g> {
    pieces.map(move |piece| {
        let way = all[piece].only_way().expect("a calm piece has one");
        let top = depth + all[piece].gap;
        depth = top + Glue::fixed(height_of(way));
        (top, Placed::Lines { piece, way: Way::Ready(way), lines: 0..way.lines.len() })
    })
}
