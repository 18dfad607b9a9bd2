//! Taking a state through a paragraph: in each way that it can break, with a turn of the page wherever one may fall.

use std::sync::Arc;

use super::cost;
use super::material::{Piece, Prose};
use super::plan::{Placed, Way};
use super::search::{Entry, Search};
use super::state::{State, Step};
use crate::layout::breaking::{Point, Shape};
use crate::style::Length;

/// Within a paragraph, a page is tried as ended from this many lines before it is full.
const EARLY_LINES: i64 = 3;

impl<'g> Search<'_, 'g> {
    pub(super) fn set_paragraph(
        &mut self,
        piece: &Piece<'g>,
        prose: &Prose<'g>,
        mut state: State<'g>,
        entry: Entry<'g>,
    ) {
        let em = self.material.em;
        // Beside a float a line needs room for its longest word and a short one, and should not be a sliver.
        let wanted = (prose.widest + em * 2).max(self.region.narrowest(em) * 4 / 5);
        state.depth.natural = state.floats.clearance(state.y(), piece.measure, wanted);
        let shape = state.floats.shape(state.y(), prose.line_height, piece.measure);
        let still_fits =
            |(way, line): &(Way<'g>, usize)| shape.is_plain() && (way.shape.settled()..way.lines.len()).contains(line);
        if let Some((way, line)) = entry.left_off.filter(still_fits) {
            return self.set_lines(piece, prose, state, way, line);
        }
        let ways = self.ways_from(prose, entry.point, shape);
        let best = ways[0].cost;
        for way in ways {
            let state = State { cost: state.cost + way.cost - best, ..state.clone() };
            self.set_lines(piece, prose, state, way, 0);
        }
    }

    /// The ways to break the paragraph in hand from `point` on, the best first.
    fn ways_from(&mut self, prose: &Prose<'g>, point: Point, shape: Shape) -> Vec<Way<'g>> {
        if point == Point::START && shape.is_plain() {
            return prose.ways.iter().map(Way::Ready).collect();
        }
        let (rebreak, piece) = (self.material.rebreak, self.piece);
        let make = || rebreak(piece, point, shape).into_iter().map(|way| Way::Made(Arc::new(way))).collect();
        self.ways.entry((point, shape)).or_insert_with(make).clone()
    }

    /// Sets the lines of `way` from `first` on, as far as the page allows.
    fn set_lines(&mut self, piece: &Piece<'g>, prose: &Prose<'g>, mut state: State<'g>, way: Way<'g>, first: usize) {
        let lines = &way.lines;
        if state.rows == 0 && state.y() == Length::ZERO {
            let lift = if lines[first].above == prose.above { prose.lift } else { Length::ZERO };
            state.depth.natural = if state.floats.bottom > Length::ZERO { (-lift).positive() } else { -lift };
        }
        let (top, index) = (state.depth, self.piece);
        let lines_before =
            |end: usize| Step::Put(top, Placed::Lines { piece: index, way: way.clone(), lines: first..end });
        for (number, line) in lines.iter().enumerate().skip(first) {
            let calls = line.calls_among(prose.calls);
            let mut debt = (!calls.is_empty()).then(|| self.notes.with_calls(&state.notes, calls));
            let bottom = state.y() + line.height();
            let fits = self.fits(bottom, &state, debt.as_ref().unwrap_or(&state.notes).least);
            let entry =
                || Entry { point: line.from, left_off: (line.from > Point::START).then(|| (way.clone(), number)) };
            if number > first && (!fits || debt.is_some() || self.is_nearly_full(&state)) {
                let mut ended = state.clone();
                ended.record(lines_before(number));
                self.try_turn(&ended, cost::of_parting(&lines[number - 1], line, prose), entry());
            }
            let penalty = if line.from == Point::START { cost::of_keep(piece.keep) } else { 0.0 };
            // Rather than leave the page empty, a note may be broken off to let a later one start.
            if let Some(debt) = debt.as_mut().filter(|debt| !fits && self.fits(bottom, &state, debt.barest)) {
                if number == first {
                    self.gives_way(&state, penalty, entry());
                }
                debt.least = debt.barest;
                state.cost += cost::NOTES_INTERLEAVED;
            } else if !fits && (number > first || self.gives_way(&state, penalty, entry())) {
                return;
            }
            state.notes = debt.unwrap_or(state.notes);
            (state.depth.natural, state.rows) = (bottom, state.rows + 1);
        }
        state.record(lines_before(lines.len()));
        let last = &lines[lines.len() - 1];
        if !last.is_last {
            return self.set_paragraph(piece, prose, state, Entry { point: last.to, left_off: None });
        }
        // The rest of a paragraph, broken afresh, may come to a single line.
        if lines.len() == 1 && last.from > Point::START && state.rows == 1 {
            state.cost += cost::WIDOW;
        }
        self.finish(state);
    }

    fn is_nearly_full(&self, state: &State<'g>) -> bool {
        state.bottom() + state.notes.whole + self.material.leading * EARLY_LINES > self.region.height
    }
}
