//! Ending a page: what that costs, and what it leaves for the next.

use super::cost;
use super::material::Float;
use super::notes::Company;
use super::search::{BEAM_BESIDE_FLOATS, Entry, FUZZ, Search};
use super::state::{ENOUGH_ROWS, State, Step};
use crate::style::Length;

/// How many places in one paragraph a page may be waiting to start at.
const RESUMPTIONS: usize = 12;
/// How many late floats count against a page. More would make a long queue outweigh every other fault.
const COUNTED_FLOATS: usize = 4;

/// Why a page ends.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// The text goes on over the page, so this one should be full.
    Turn,
    /// No text is left for it.
    Last,
}

impl<'g> Search<'_, 'g> {
    /// Ends the page here, if it has anything on it, and queues the next page to take up the piece at `entry`.
    pub(super) fn try_turn(&mut self, state: &State<'g>, penalty: f64, entry: Entry<'g>) {
        if state.is_empty() {
            return;
        }
        let (mut next, step) = self.turn(state, Ending::Turn);
        next.cost += penalty;
        let waiting = self.resuming.entry(entry.point).or_default();
        let twin = waiting.iter().position(|(other, at)| at.left_off == entry.left_off && other.has_same_future(&next));
        let dearest = (0..waiting.len()).max_by(|a, b| waiting[*a].0.cost.total_cmp(&waiting[*b].0.cost));
        if let Some(rival) = twin.or(dearest.filter(|_| waiting.len() >= BEAM_BESIDE_FLOATS)) {
            if waiting[rival].0.cost <= next.cost {
                return;
            }
            waiting.remove(rival);
        }
        next.trail = state.trail.clone();
        next.record(step);
        waiting.push((next, entry));
        if self.resuming.len() > RESUMPTIONS {
            self.drop_dearest_resumption();
        }
    }

    fn drop_dearest_resumption(&mut self) {
        let cheapest = |waiting: &[(State<'g>, Entry<'g>)]| {
            waiting.iter().map(|(state, _)| state.cost).fold(f64::INFINITY, f64::min)
        };
        let dearest = self.resuming.iter().max_by(|a, b| cheapest(a.1).total_cmp(&cheapest(b.1)));
        if let Some(point) = dearest.map(|(point, _)| *point) {
            self.resuming.remove(&point);
        }
    }

    /// The fresh page after `state`, without its trail, and the step that ends the old one.
    fn turn(&self, state: &State<'g>, ending: Ending) -> (State<'g>, Step<'g>) {
        let (height, leading, glue) = (self.region.height, self.material.leading, state.depth);
        let room = height + FUZZ - state.bottom();
        // Glue shrinks to take a note whole, or to start one, but not to take a line more of one.
        let is_tight = state.notes.whole <= room + glue.shrink || state.notes.least > room;
        let company = if state.is_blank() { Company::Alone } else { Company::Text };
        let foot = self.notes.allot(&state.notes, if is_tight { room + glue.shrink } else { room }, company);
        let slack = height - foot.height - state.bottom();
        // The space above the notes gives too.
        let give = if foot.parts.is_empty() { Length::ZERO } else { leading * 3 / 4 };
        let (mut cost, mut ratio) = cost::of_slack(slack, glue.stretch + give, glue.shrink, leading, height);
        if ending == Ending::Last && foot.rest.is_empty() && slack > Length::ZERO {
            let is_stub = (1..ENOUGH_ROWS).contains(&state.rows) && !state.is_first_page;
            (cost, ratio) = (if is_stub { cost::STUB_PAGE } else { 0.0 }, 0.0);
        } else if ending == Ending::Turn && state.y() + leading < state.floats.bottom {
            cost += cost::FLOAT_DELAY * (state.floats.bottom - state.y()).ratio(leading * 4);
        }
        let next_row = self.material.pieces.get(self.piece).and_then(|piece| piece.row());
        if ending == Ending::Turn
            && ratio == 0.0
            && slack > leading * 2
            && next_row.is_some_and(|row| row.height > slack)
        {
            cost -= cost::EVIDENT_GAP;
        }
        if !foot.rest.is_empty() {
            cost += cost::of_carrying(foot.rest.whole, height) + cost::NOTE_ADRIFT * foot.adrift as f64;
        }
        if state.is_blank() {
            cost += cost::NOTES_ALONE;
        }
        let waiting = self.material.floats[state.floats.placed..self.floats_due].iter().take(COUNTED_FLOATS);
        let is_late = |float: &&Float<'g>| float.piece < self.piece || state.floats.closed;
        cost += cost::FLOAT_DELAY * waiting.filter(is_late).count() as f64;
        let next =
            State { cost: state.cost + cost, floats: state.floats.next_page(), notes: foot.rest, ..State::default() };
        (next, Step::Turn { ratio, notes: foot.parts })
    }

    fn end_page(&self, state: &mut State<'g>, ending: Ending) {
        let (next, step) = self.turn(state, ending);
        state.record(step);
        *state = State { trail: std::mem::take(&mut state.trail), ..next };
    }

    /// Places every float that is due, with no text beside them, on as many pages as that takes.
    fn place_all_floats(&self, state: &mut State<'g>, ending: Ending) {
        self.place_floats_that_fit(state);
        while state.floats.placed < self.floats_due {
            self.end_page(state, ending);
            self.place_floats_that_fit(state);
        }
    }

    /// Goes on below every float.
    pub(super) fn clear(&self, state: &mut State<'g>) {
        self.place_all_floats(state, Ending::Turn);
        state.depth.natural = state.floats.clear(state.y());
    }

    /// Ends the page, and adds pages until no float or note is left.
    pub(super) fn flush(&self, mut state: State<'g>) -> State<'g> {
        if state.floats.placed < self.floats_due && state.rows > 0 {
            state.depth.natural += self.material.leading / 2;
        }
        self.place_all_floats(&mut state, Ending::Last);
        while !state.is_empty() {
            self.end_page(&mut state, Ending::Last);
        }
        state
    }
}
