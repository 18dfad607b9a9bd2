//! The walk down the pieces.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::cost;
use super::material::{Content, Material, Piece, Row};
use super::notes::Notes;
use super::plan::{Placed, Plan, Way};
use super::state::{ENOUGH_ROWS, State, Step};
use crate::layout::breaking::{Point, Shape};
use crate::layout::geometry::{Glue, Keep, Region};
use crate::style::Length;

/// How many states go on from one piece to the next. Beside floats each costs a line breaking.
const BEAM: usize = 20;
pub(super) const BEAM_BESIDE_FLOATS: usize = 6;
/// How many more go on where the next piece holds to this one.
const HELD_BEAM: usize = 4;
/// A state that costs this much more than the best is dropped.
const WINDOW: f64 = 7e5;
/// Lengths that differ by less are equal but for rounding.
pub(super) const FUZZ: Length = Length(1 << 11);

pub(super) struct Search<'m, 'g> {
    pub material: &'m Material<'g>,
    pub region: Region,
    pub notes: Notes,
    /// The piece in hand, and how many floats come before it.
    pub piece: usize,
    pub floats_due: usize,
    /// The paragraph in hand, broken from a breakpoint against a shape.
    pub ways: FxHashMap<(Point, Shape), Vec<Way<'g>>>,
    /// States that have set all of the piece in hand.
    done: Vec<State<'g>>,
    /// Fresh pages that are to go on with the piece in hand, by the breakpoint that they go on from.
    pub resuming: BTreeMap<Point, Vec<(State<'g>, Entry<'g>)>>,
}

/// Where a state takes up the piece in hand.
#[derive(Clone, Default)]
pub(super) struct Entry<'g> {
    pub point: Point,
    /// The way of breaking that the last page left off in, and its next line.
    pub left_off: Option<(Way<'g>, usize)>,
}

/// The pages that `material` fills, each of the size of `region`. The first starts with `drop`.
pub(in crate::layout) fn paginate<'g>(material: &Material<'g>, region: Region, drop: Glue) -> Vec<Plan<'g>> {
    let mut search = Search {
        material,
        region,
        notes: Notes::new(material),
        piece: 0,
        floats_due: 0,
        ways: FxHashMap::default(),
        done: Vec::new(),
        resuming: BTreeMap::new(),
    };
    let mut beam = vec![State { depth: drop, is_first_page: true, ..State::default() }];
    for (index, piece) in material.pieces.iter().enumerate() {
        search.piece = index;
        search.floats_due +=
            material.floats[search.floats_due..].iter().take_while(|float| float.piece <= index).count();
        search.ways.clear();
        search.advance(piece, beam);
        beam = std::mem::take(&mut search.done);
        prune(&mut beam, material.pieces.get(index + 1).map_or(Keep::Free, |next| next.keep));
    }
    search.floats_due = material.floats.len();
    let ends = beam.into_iter().map(|state| search.flush(state));
    ends.min_by(|a, b| a.cost.total_cmp(&b.cost)).expect("the beam is never empty").trail.plans()
}

/// Drops the dear states. Where the `next` piece holds to this one, a dear state may be the only one with room
/// for it, so more stay, and the emptiest always.
fn prune(beam: &mut Vec<State<'_>>, next: Keep) {
    beam.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let (best, is_held) = (&beam[0], next >= Keep::Close);
    let width = if best.floats.are_beside(best.y()) { BEAM_BESIDE_FLOATS } else { BEAM };
    let (bound, width) = if is_held { (f64::INFINITY, width + HELD_BEAM) } else { (best.cost + WINDOW, width) };
    let fill = |state: &State<'_>| state.bottom() + state.notes.least;
    let emptiest = beam.iter().map(fill).min().filter(|_| is_held);
    let mut kept = 0;
    beam.retain(|state| {
        kept += 1;
        (kept <= width && state.cost <= bound) || emptiest == Some(fill(state))
    });
}

impl<'m, 'g> Search<'m, 'g> {
    /// Takes every state of the beam past `piece`, in all the ways that it can.
    fn advance(&mut self, piece: &'m Piece<'g>, beam: Vec<State<'g>>) {
        for mut state in beam {
            match piece.content {
                Content::PageBreak => {
                    let state = self.flush(state);
                    self.finish(State { is_first_page: true, ..state });
                }
                Content::Clear => {
                    self.clear(&mut state);
                    self.finish(state);
                }
                Content::Paragraph(_) | Content::Row(_) => {
                    self.try_turn(&state, cost::of_keep(piece.keep), Entry::default());
                    add_gap(&mut state, piece.gap);
                    self.enter(piece, state, Entry::default());
                }
            }
        }
        while let Some((_, fresh)) = self.resuming.pop_first() {
            for (mut state, entry) in fresh {
                if let Some(header) = piece.row().and_then(|row| row.header) {
                    state.record(Step::Put(Glue::default(), Placed::Header { piece: self.piece }));
                    state.depth.natural = header;
                }
                self.enter(piece, state, entry);
            }
        }
    }

    /// Whether the page can take text down to `bottom`, and `notes` under it.
    pub(super) fn fits(&self, bottom: Length, state: &State<'g>, notes: Length) -> bool {
        bottom.max(state.floats.bottom) - state.depth.shrink + notes <= self.region.height + FUZZ
    }

    /// Places what floats it can, and sets the piece.
    fn enter(&mut self, piece: &'m Piece<'g>, mut state: State<'g>, entry: Entry<'g>) {
        if piece.row().is_some_and(|row| row.is_numbered) {
            self.place_floats_that_fit(&mut state);
            if state.floats.placed < self.floats_due {
                return self.try_turn(&state, cost::of_keep(piece.keep), Entry::default());
            }
        } else if self.may_place_float(&state) && piece.row().is_none_or(|row| row.header.is_none()) {
            let mut without = state.clone();
            self.place_floats(&mut state);
            // Near the foot of a page it may be better to put off even a float that fits.
            let is_low = state.floats.bottom + state.notes.whole > self.region.height * 2 / 3;
            if state.floats.placed > without.floats.placed && without.rows > 0 && is_low {
                without.floats.closed = true;
                self.set(piece, without, entry.clone());
            }
        }
        self.set(piece, state, entry);
    }

    fn may_place_float(&self, state: &State<'g>) -> bool {
        state.floats.placed < self.floats_due && !state.floats.closed
    }

    /// Places waiting floats one under another, with no text beside them, until one does not fit the page.
    pub(super) fn place_floats_that_fit(&self, state: &mut State<'g>) {
        while self.may_place_float(state) {
            let before = state.floats.placed;
            self.place_floats(state);
            if state.floats.placed == before && !state.floats.closed {
                state.depth.natural = state.floats.clear(state.y());
            }
        }
    }

    /// Places the floats that can start where the text has come to.
    fn place_floats(&self, state: &mut State<'g>) {
        while self.may_place_float(state) {
            let (index, y) = (state.floats.placed, state.y());
            let float = &self.material.floats[index];
            let Some(top) = state.floats.top_for(float, y, self.region, self.material) else { break };
            let notes = self.notes.with_calls(&state.notes, float.calls);
            if !self.fits(top + float.height, state, notes.least) && !state.is_empty() {
                state.floats.closed = true;
                break;
            }
            state.record(Step::Put(Glue { natural: top, ..state.depth }, Placed::Float { index }));
            state.floats.place(float, top, y, self.material.em);
            state.notes = notes;
        }
    }

    fn set(&mut self, piece: &'m Piece<'g>, state: State<'g>, entry: Entry<'g>) {
        match &piece.content {
            Content::Paragraph(prose) => self.set_paragraph(piece, prose, state, entry),
            Content::Row(row) => self.set_row(piece, row, state),
            Content::PageBreak | Content::Clear => self.finish(state),
        }
    }

    fn set_row(&mut self, piece: &Piece<'g>, row: &Row<'g>, mut state: State<'g>) {
        state.depth.natural = match row.width_beside_float {
            Some(width) => state.floats.clearance(state.y(), piece.measure, width),
            None => state.floats.clear(state.y()),
        };
        let (notes, bottom) = (self.notes.with_calls(&state.notes, row.calls), state.y() + row.height);
        if !self.fits(bottom, &state, notes.least)
            && self.gives_way(&state, cost::of_keep(piece.keep), Entry::default())
        {
            return;
        }
        state.record(Step::Put(state.depth, Placed::Row { piece: self.piece, floats: state.floats.insets(state.y()) }));
        // A picture or a table is no stub of a page, however few its rows.
        let is_tall = row.height > self.material.leading * 2;
        state.rows += if is_tall { ENOUGH_ROWS } else { u32::from(row.height > Length::ZERO) };
        (state.depth.natural, state.notes) = (bottom, notes);
        self.finish(state);
    }

    /// Ends the page before a row that does not fit. Returns false if the page has nothing else and must take it.
    pub(super) fn gives_way(&mut self, state: &State<'g>, penalty: f64, entry: Entry<'g>) -> bool {
        // With rows but no floats, the page was tried as ended before its last gap.
        if state.rows == 0 || state.floats.bottom > Length::ZERO || entry.point > Point::START {
            self.try_turn(state, penalty, entry);
        }
        !state.is_empty()
    }

    /// Hands in a state that has set all of the piece in hand.
    pub(super) fn finish(&mut self, state: State<'g>) {
        match self.done.iter_mut().find(|other| other.has_same_future(&state)) {
            Some(other) if state.cost < other.cost => *other = state,
            Some(_) => {}
            None => self.done.push(state),
        }
    }
}

fn add_gap(state: &mut State<'_>, gap: Glue) {
    if state.rows == 0 {
        return;
    }
    // Beside a float nothing gives, so that the lines stay where they were shaped to be.
    if !state.floats.are_beside(state.y()) {
        state.depth.stretch += gap.stretch;
        state.depth.shrink += gap.shrink;
    }
    state.depth.natural += gap.natural;
}
