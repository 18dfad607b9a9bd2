//! Placing the figures that may move: where they stand in the text, or at the top or foot of a region.
//!
//! A figure falls due at its place in the text, so it never comes on an earlier page. There the state branches into
//! the places that the figure's placement allows. If it is put off, it waits at the head of the queue for a fresh region.

use super::cost;
use super::material::Float;
use super::plan::Placed;
use super::search::Search;
use super::state::{ENOUGH_ROWS, Edge, State, Step};
use crate::layout::geometry::{Glue, Keep, Position};
use crate::style::{FigurePlacement, Length};

/// Where figures leave room for fewer lines than this, they have the region to themselves.
const LEAST_TEXT_LINES: i64 = 4;
/// How many ways to place a run of figures go on to the next of them.
const BEAM: usize = 4;

impl<'g> Search<'_, 'g> {
    /// The ways for `state` to deal with the figures that are due before a piece with this `gap` and `keep`.
    pub(super) fn branch_on_figures(&self, state: Box<State<'g>>, gap: Glue, keep: Keep) -> Vec<Box<State<'g>>> {
        let (mut settled, mut open) = (Vec::new(), vec![state]);
        while !open.is_empty() {
            open.sort_by(|a, b| a.cost.total_cmp(&b.cost));
            open.truncate(BEAM);
            for mut state in std::mem::take(&mut open) {
                match self.next_float(&state).map(|float| (float, float.position)) {
                    Some((float, Position::Moving(placement))) => {
                        open.extend(self.ways_to_place(state, float, placement, gap, keep))
                    }
                    Some((_, Position::Spanning(_))) => {
                        self.place_figure(&mut state);
                        open.push(state);
                    }
                    _ => settled.push(state),
                }
            }
        }
        settled
    }

    pub(super) fn is_figure_next(&self, state: &State<'g>) -> bool {
        self.next_float(state).is_some_and(|float| !matches!(float.position, Position::Side(_)))
    }

    fn ways_to_place(
        &self,
        state: Box<State<'g>>,
        float: &Float<'g>,
        placement: FigurePlacement,
        gap: Glue,
        keep: Keep,
    ) -> Vec<Box<State<'g>>> {
        let is_fresh = !state.has_text() && !state.region.is_opening;
        let placed = match placement {
            FigurePlacement::Top => self.at_edge(&state, float, Edge::Top),
            FigurePlacement::Bottom => self.at_edge(&state, float, Edge::Foot),
            FigurePlacement::Auto | FigurePlacement::Here if is_fresh => self.at_edge(&state, float, Edge::Top),
            // Under a heading, the heading's own space stands.
            _ if keep == Keep::Together && state.after_figure.is_none() => self.in_text(&state, float, gap),
            FigurePlacement::Auto | FigurePlacement::Here => self.in_text(&state, float, float.gap),
        };
        let mut ways = Vec::from_iter(placed.map(Box::new));
        if placement == FigurePlacement::Auto && is_fresh && !ways.is_empty() {
            ways.extend(
                self.at_edge(&state, float, Edge::Foot)
                    .map(|way| Box::new(State { cost: way.cost + cost::FIGURE_AT_FOOT, ..way })),
            );
        }
        // A figure that fits an edge is put off only where it might part a heading from its text.
        if ways.is_empty() || (placement != FigurePlacement::Auto && keep >= Keep::Close) {
            let mut waits = state;
            waits.queue.is_closed = true;
            waits.cost +=
                if keep > Keep::Free && placement == FigurePlacement::Auto { cost::FIGURE_UNHELD } else { 0.0 };
            ways.push(waits);
        }
        ways
    }

    /// Places the next figure in the first way that its placement allows, or else puts it off.
    pub(super) fn place_figure(&self, state: &mut State<'g>) {
        let float = &self.material.floats[state.queue.placed];
        let placed = match float.position {
            Position::Moving(placement) => self
                .ways_to_place(Box::new(state.clone()), float, placement, float.gap, Keep::Free)
                .into_iter()
                .next()
                .map(|way| *way),
            Position::Spanning(placement) => self.across(state, float, placement),
            Position::Side(_) => None,
        };
        match placed {
            Some(placed) => *state = placed,
            None => state.queue.is_closed = true,
        }
    }

    /// Where the text has ended on a page that no figure may head, the figures follow the text and take no new page.
    pub(super) fn place_last_figures(&self, state: &mut State<'g>) {
        while let Some(float) =
            self.waiting(state).first().filter(|float| matches!(float.position, Position::Moving(_)))
            && state.region.is_opening
            && state.queue.is_top_passed
            && let Some(placed) = self.in_text(state, float, float.gap)
        {
            *state = placed;
        }
    }

    /// `state` with the next float taken off the queue, and its notes part.
    fn taking(&self, state: &State<'g>, float: &Float<'g>) -> State<'g> {
        let mut next = State { notes: self.material.notes.with_calls(&state.notes, float.calls), ..state.clone() };
        next.queue.placed += 1;
        next
    }

    fn in_text(&self, state: &State<'g>, float: &Float<'g>, gap: Glue) -> Option<State<'g>> {
        let mut next = self.taking(state, float);
        self.add_gap(&mut next, gap);
        next.depth.natural = next.exclusions.clear(next.y());
        next.record(Step::Put(next.depth, Placed::Float { index: state.queue.placed }));
        next.depth.natural += float.height;
        (next.rows, next.after_figure, next.queue.is_top_passed) = (next.rows + ENOUGH_ROWS, Some(float.gap), true);
        let fits = self.fits(next.y(), &next, next.notes.least) || self.must_take(state);
        (fits && state.figures.foot == Length::ZERO).then_some(next)
    }

    /// The room that a figure takes at an edge: whole lines, so that the text still fills the region.
    fn reserve(&self, float: &Float<'g>) -> Length {
        let leading = self.material.leading;
        leading * ((float.height + float.gap.natural + leading).0 - 1).div_euclid(leading.0)
    }

    fn at_edge(&self, state: &State<'g>, float: &Float<'g>, edge: Edge) -> Option<State<'g>> {
        let mut next = self.taking(state, float);
        let is_top_open = !state.queue.is_top_passed && state.figures.foot == Length::ZERO;
        if edge == Edge::Top && !is_top_open {
            return None;
        }
        let most = self.room_for_text(state, next.notes.least);
        let fits = if state.has_text() {
            state.bottom() - state.depth.shrink + self.reserve(float)
        } else {
            state.y() + float.height
        } <= most;
        if !fits && !self.must_take(state) {
            return None;
        }
        // With no text yet, the gap may be cut: the figure can have the region to itself.
        let reserve =
            if state.has_text() { self.reserve(float) } else { self.reserve(float).min(most.max(float.height)) };
        let offset = match edge {
            Edge::Top => state.figures.top,
            Edge::Foot => state.figures.foot + reserve - float.height,
        };
        *if edge == Edge::Top { &mut next.figures.top } else { &mut next.figures.foot } += reserve;
        next.record(Step::Insert { index: state.queue.placed, edge, offset });
        Some(next)
    }

    /// A figure across the columns can only be placed while its page is still empty.
    fn across(&self, state: &State<'g>, float: &Float<'g>, placement: FigurePlacement) -> Option<State<'g>> {
        let is_page_fresh = state.region.column == 0 && !state.has_text() && state.figures.sum() == Length::ZERO;
        let mut next = self.taking(state, float);
        let most = self.room_for_text(state, next.notes.least);
        let is_below_other_text = self.page_height(state) < self.regions.column.height;
        let may_go = is_page_fresh && state.region.spans.foot == Length::ZERO && !is_below_other_text;
        if !may_go || (float.height > most && !self.must_take(state)) {
            return None;
        }
        let reserve = self.reserve(float).min(most.max(float.height));
        let y = if placement == FigurePlacement::Bottom && next.notes.is_empty() {
            next.region.spans.foot = reserve;
            self.page_height(state) - float.height
        } else {
            next.region.spans.top += reserve;
            state.region.spans.top
        };
        next.record(Step::Span { index: state.queue.placed, y });
        Some(next)
    }

    /// Whether figures have left too little of a fresh region to start text in.
    pub(super) fn is_full_of_figures(&self, state: &State<'g>) -> bool {
        !state.has_text()
            && !state.is_blank()
            && self.room_for_text(state, state.notes.least) < self.material.leading * LEAST_TEXT_LINES
    }
}
