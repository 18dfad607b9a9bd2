//! Ending a page: what that costs, and what it leaves for the next.

use super::cost;
use super::search::{BEAM_BESIDE_FLOATS, FUZZ, Resumption, Search};
use super::state::{Level, State, Step, Variant};
use crate::style::Length;
use std::rc::Rc;

/// How many places in one paragraph a page may be waiting to start at.
const RESUMPTIONS: usize = 12;

impl Search<'_, '_> {
    /// Ends the page here, if it has anything on it, and queues the next page.
    pub(super) fn try_turn(&mut self, state: &State, penalty: f64, breakpoint: u32, from: Option<(Variant, usize)>) {
        if state.is_empty() {
            return;
        }
        let (mut next, step) = self.turn(state, false);
        next.cost += penalty;
        let identity = |from: &Option<(Variant, usize)>| match from {
            Some((Variant::Ready(place), _)) => *place,
            Some((Variant::Made(breaking), _)) => Rc::as_ptr(breaking) as usize,
            None => 0,
        };
        let waiting = self.resuming.entry(breakpoint).or_default();
        let rival = waiting
            .iter()
            .position(|other| identity(&other.from) == identity(&from) && other.state.outlook() == next.outlook());
        let dearest = (0..waiting.len()).max_by(|a, b| waiting[*a].state.cost.total_cmp(&waiting[*b].state.cost));
        let rival = rival.or(dearest.filter(|_| waiting.len() >= BEAM_BESIDE_FLOATS));
        if rival.is_some_and(|rival| waiting[rival].state.cost <= next.cost) {
            return;
        }
        next.trail = state.trail.clone();
        next.record(step);
        rival.map(|rival| waiting.remove(rival));
        waiting.push(Resumption { state: next, from });
        if self.resuming.len() > RESUMPTIONS {
            let cheapest =
                |waiting: &Vec<Resumption>| waiting.iter().map(|other| other.state.cost).fold(f64::INFINITY, f64::min);
            let dearest = self
                .resuming
                .iter()
                .max_by(|a, b| cheapest(a.1).total_cmp(&cheapest(b.1)))
                .map(|(breakpoint, _)| *breakpoint);
            dearest.and_then(|breakpoint| self.resuming.remove(&breakpoint));
        }
    }

    /// The fresh page after `state`, without its trail, and the step that ends the old one.
    pub(super) fn turn(&self, state: &State, is_last: bool) -> (State, Step) {
        let (cx, Level { stretch, shrink, .. }) = (self.cx, state.level);
        let room = cx.height + FUZZ - state.bottom();
        // Glue shrinks to take a note whole, or to start one, but not to take a line more of one.
        let tight = state.notes.whole <= room + shrink || state.notes.least > room;
        let foot = self.notes.allot(&state.notes, if tight { room + shrink } else { room }, state.is_blank());
        let slack = cx.height - foot.height - state.bottom();
        // The space above the notes gives too.
        let give = if foot.rows.is_empty() { Length::ZERO } else { cx.leading * 3 / 4 };
        let (mut cost, mut ratio) = cost::of_slack(slack, stretch + give, shrink, cx.leading, cx.height);
        if is_last && foot.rest.is_empty() && slack > Length::ZERO {
            (cost, ratio) =
                (if (1..=2).contains(&state.rows) && !state.is_first_page { cost::STUB_PAGE } else { 0.0 }, 0.0);
        } else if state.level.y + cx.leading < state.floats.bottom && !is_last {
            cost += cost::FLOAT_DELAY * (state.floats.bottom - state.level.y).ratio(cx.leading * 4);
        }
        let next_height = self.galley.units.get(self.unit).map_or(Length::ZERO, |unit| unit.height());
        if !is_last && ratio == 0.0 && slack > cx.leading * 2 && next_height > slack {
            cost -= cost::EVIDENT_GAP;
        }
        if !foot.rest.is_empty() {
            cost += cost::of_carrying(foot.rest.whole, cx.height) + cost::NOTE_ADRIFT * foot.adrift as f64;
        }
        if state.is_blank() {
            cost += cost::NOTES_ALONE;
        }
        let is_late = |float: &&crate::layout::block::Float| float.unit < self.unit || state.floats.closed;
        cost += cost::FLOAT_DELAY
            * self.galley.floats[state.floats.placed..self.floats_due].iter().take(4).filter(is_late).count() as f64;
        let next =
            State { cost: state.cost + cost, floats: state.floats.next_page(), notes: foot.rest, ..State::default() };
        (next, Step::Turn { ratio, notes: foot.rows })
    }

    pub(super) fn end_page(&self, state: &mut State, is_last: bool) {
        let (next, step) = self.turn(state, is_last);
        state.record(step);
        *state = State { trail: std::mem::take(&mut state.trail), ..next };
    }

    /// Places every float that is due, with no text beside them, on as many pages as that takes.
    /// Where no text is left to fill a page, `is_last` spares it the cost of being short.
    pub(super) fn place_all_floats(&self, state: &mut State, is_last: bool) {
        self.place_floats_that_fit(state);
        while state.floats.placed < self.floats_due {
            self.end_page(state, is_last);
            self.place_floats_that_fit(state);
        }
    }

    /// Ends the page, and adds pages until no float or note is left.
    pub(super) fn flush(&self, mut state: State) -> State {
        state.level.y +=
            if state.floats.placed < self.floats_due && state.rows > 0 { self.cx.leading / 2 } else { Length::ZERO };
        self.place_all_floats(&mut state, true);
        while !state.is_empty() {
            self.end_page(&mut state, true);
        }
        state
    }
}
