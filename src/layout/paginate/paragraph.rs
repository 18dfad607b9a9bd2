//! Taking a state through a paragraph: in each way that it can break, with a turn wherever one may fall.

use std::sync::Arc;

use super::cost;
use super::exclusions::Exclusion;
use super::material::{Piece, Prose};
use super::notes::PendingNotes;
use super::plan::{Entry, Placed, Way};
use super::search::Search;
use super::state::{State, Step};
use crate::layout::breaking::{Line, Point, Shape};
use crate::style::Length;

/// Whether a line has room in its region.
#[derive(Clone, Copy, PartialEq)]
enum Room {
    Enough,
    /// Only if notes are broken off, so that each that it calls can still start.
    Crowded,
    None,
}

impl<'g> Search<'_, 'g> {
    pub(super) fn set_paragraph(
        &mut self,
        piece: &Piece<'g>,
        prose: &Prose<'g>,
        mut state: Box<State<'g>>,
        entry: Entry<'g>,
    ) {
        state.depth.natural = state.exclusions.clearance(state.y(), piece.measure, self.width_wanted(prose));
        let shape = state.exclusions.shape(state.y(), prose.line_height, piece.measure);
        let still_fits =
            |(way, line): &(Way<'g>, usize)| shape.is_plain() && (way.shape.settled()..way.lines.len()).contains(line);
        if let Some((way, line)) = entry.left_off.filter(still_fits) {
            return self.set_lines(piece, prose, state, way, line);
        }
        if entry.point == Point::START && shape.is_plain() {
            return self.set_each_way(piece, prose, state, prose.ways.iter().map(Way::Ready));
        }
        let ways = self.ways_for(entry.point, shape);
        self.set_each_way(piece, prose, state, ways.into_iter());
    }

    /// The paragraph in hand, broken anew. Many states ask for the same.
    fn ways_for(&mut self, point: Point, shape: Shape) -> Vec<Way<'g>> {
        let (rebreak, index) = (self.material.rebreak, self.piece);
        let make = || rebreak(index, point, shape).into_iter().map(|way| Way::Made(Arc::new(way))).collect();
        self.ways.entry((point, shape)).or_insert_with(make).clone()
    }

    /// Where `way` would fill the region with a line that ends in a hyphen, also tries the paragraph broken so that it does not.
    fn spare_hyphen(&mut self, piece: &Piece<'g>, prose: &Prose<'g>, state: &State<'g>, way: &Way<'g>) {
        let mut bottom = state.y();
        let fitting = way.lines.iter().take_while(|line| {
            bottom += line.height();
            self.fits(bottom, state, state.notes.whole)
        });
        let Some((last, _)) = fitting.enumerate().last().filter(|(_, line)| line.is_hyphenated) else { return };
        let others = self.ways_for(way.lines[0].from, Shape { turn_after: Some(last as u32), ..way.shape });
        for other in others.into_iter().filter(|other| other.lines.last().is_some_and(|line| line.is_last)) {
            self.set_lines(piece, prose, state.branch(state.cost + other.cost - way.cost), other, 0);
        }
    }

    /// Each of the `ways` costs what it is worse than the first.
    fn set_each_way(
        &mut self,
        piece: &Piece<'g>,
        prose: &Prose<'g>,
        mut state: Box<State<'g>>,
        ways: impl Iterator<Item = Way<'g>>,
    ) {
        let (mut ways, mut best) = (ways.peekable(), None);
        while let Some(way) = ways.next() {
            let cost = state.cost + way.cost - *best.get_or_insert(way.cost);
            if ways.peek().is_none() {
                state.cost = cost;
                return self.set_lines(piece, prose, state, way, 0);
            }
            self.set_lines(piece, prose, state.branch(cost), way, 0);
        }
    }

    /// Sets the lines of `way` from `first` on, as far as the region allows.
    fn set_lines(
        &mut self,
        piece: &Piece<'g>,
        prose: &Prose<'g>,
        mut state: Box<State<'g>>,
        way: Way<'g>,
        first: usize,
    ) {
        let lines = &way.lines;
        if state.rows == 0 && state.y() == Length::ZERO {
            let lift = if lines[first].above == prose.above { prose.lift } else { Length::ZERO };
            state.depth.natural = if state.has_text() { (-lift).positive() } else { -lift };
        }
        let (top, index) = (state.depth, self.piece);
        let lines_before =
            |end: usize| Step::Put(top, Placed::Lines { piece: index, way: way.clone(), lines: first..end });
        // Most paragraphs end far above the foot, and offer no choice.
        let height: Length = lines[first..].iter().map(Line::height).sum();
        let is_plain = prose.calls.is_empty() && !self.is_worth_ending(&state, height);
        if is_plain {
            state.depth.natural += height;
            state.rows += (lines.len() - first) as u32;
        } else if first == 0
            && way.shape.turn_after.is_none()
            && state.cost < self.least_cost + self.effort.window_for_hyphens
        {
            self.spare_hyphen(piece, prose, &state, &way);
        }
        for (number, line) in lines.iter().enumerate().skip(if is_plain { lines.len() } else { first }) {
            let calls = line.calls_among(prose.calls);
            // Notes may also be crowded for a second line, without which the first would be an orphan.
            let may_crowd = !calls.is_empty() || (number == 1 && first == 0 && !state.notes.is_empty());
            let mut pending = may_crowd.then(|| self.material.notes.with_calls(&state.notes, calls));
            let room = self.room_for(line, &state, pending.as_ref());
            let entry =
                || Entry { point: line.from, left_off: (line.from > Point::START).then(|| (way.clone(), number)) };
            if number > first
                && (room != Room::Enough || self.is_worth_ending(&state, self.lead_of_lines(prose, &lines[number..])))
            {
                let (penalty, entry) = (cost::of_parting(&lines[number - 1], line, prose), entry());
                // `try_turn` asks this too, but only after the state has been copied.
                if !self.is_outdone(&state, penalty, &entry) {
                    let mut ended = State::clone(&state);
                    ended.record(lines_before(number));
                    self.try_turn(&ended, penalty, entry);
                }
            }
            let penalty = if line.from == Point::START { self.cost_of_leaving(piece, &state) } else { 0.0 };
            let has_turned = room != Room::Enough && (number > first || self.gives_way(&state, penalty, entry()));
            match (room, pending.as_mut()) {
                (Room::None, _) if has_turned => return,
                (Room::Crowded, Some(pending)) => {
                    pending.least = pending.barest;
                    state.cost += cost::NOTES_CROWDED;
                }
                _ => {}
            }
            if let Some(pending) = pending {
                state.notes = pending;
            }
            (state.depth.natural, state.rows) = (state.y() + line.height(), state.rows + 1);
        }
        state.record(lines_before(lines.len()));
        self.end_lines(piece, prose, state, lines);
    }

    /// `pending` is what would be pending with the notes that the line calls, if the line may crowd them.
    fn room_for(&self, line: &Line, state: &State<'g>, pending: Option<&PendingNotes>) -> Room {
        let bottom = state.y() + line.height();
        if self.fits(bottom, state, pending.unwrap_or(&state.notes).least) {
            Room::Enough
        } else if pending.is_some_and(|pending| self.fits(bottom, state, pending.barest)) {
            Room::Crowded
        } else {
            Room::None
        }
    }

    /// Goes on after all the `lines` of one way are set.
    fn end_lines(&mut self, piece: &Piece<'g>, prose: &Prose<'g>, mut state: Box<State<'g>>, lines: &[Line]) {
        let last = &lines[lines.len() - 1];
        if !last.is_last {
            return self.set_paragraph(piece, prose, state, Entry { point: last.to, left_off: None });
        }
        // The rest of a paragraph, broken afresh, may come to a single line.
        if lines.len() == 1 && last.from > Point::START && state.rows == 1 {
            state.cost += cost::WIDOW;
        }
        // A drop capital that is deeper than its paragraph stands beside the next, as a float would.
        if let Some(initial) =
            prose.initial.filter(|initial| lines[0].from == Point::START && lines.len() < initial.notch.lines as usize)
        {
            let until = state.y() + prose.line_height * (i64::from(initial.notch.lines) - lines.len() as i64);
            let inset = lines[0].inset + state.exclusions.insets(state.y())[initial.side];
            state.exclusions.exclude(initial.side, state.y(), Exclusion { until, inset });
            state.exclusions.bottom = state.exclusions.bottom.max(until);
        }
        self.finish(state);
    }
}
