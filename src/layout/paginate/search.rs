//! The walk down the pieces.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::cost;
use super::material::{Content, Float, Material, Passage, Piece, Regions, Row};
use super::plan::{Entry, Outcome, Placed, Start, Way};
use super::state::{ENOUGH_ROWS, Queue, RegionState, State, Step};
use crate::layout::breaking::{Point, Shape};
use crate::layout::geometry::{Glue, Keep, Position};
use crate::style::Length;

/// Lengths that differ by less are equal but for rounding.
pub(super) const FUZZ: Length = Length(1 << 11);

/// How much of all that is possible the search looks at.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// How many states go on from one piece to the next, and how many beside floats, where each costs a line breaking.
    pub beam: usize,
    pub beam_beside_floats: usize,
    /// A state that costs this much more than the best is dropped.
    pub window: f64,
    /// Only for a state that costs less than this more is a paragraph broken again to spare a hyphen at the turn.
    pub window_for_hyphens: f64,
    /// How many lines before a region is full it is first tried as ended.
    pub early_lines: i64,
    /// How many places in one paragraph a region may be waiting to start at.
    pub resumptions: usize,
    /// Those of `calm`, which change no result.
    pub takes_short_cuts: bool,
}

impl Effort {
    pub const USUAL: Effort = Effort {
        beam: 20,
        beam_beside_floats: 6,
        window: 4e6,
        window_for_hyphens: 5e5,
        early_lines: 3,
        resumptions: 12,
        takes_short_cuts: true,
    };
    /// How many more states go on where the next piece holds to this one.
    const HELD_BEAM: usize = 4;
}

pub(super) struct Search<'m, 'g> {
    pub material: &'m Material<'g>,
    pub passage: Passage,
    pub regions: Regions,
    pub effort: Effort,
    /// The piece in hand, and how many floats come before it.
    pub piece: usize,
    pub floats_due: usize,
    /// The paragraph in hand, broken from a breakpoint against a shape.
    pub ways: FxHashMap<(Point, Shape), Vec<Way<'g>>>,
    /// The least height that the piece in hand needs to start, once that has been asked.
    pub lead: std::cell::OnceCell<Length>,
    /// That of the best state that came to the piece in hand.
    pub least_cost: f64,
    /// States that have set all of the piece in hand.
    done: Vec<Box<State<'g>>>,
    /// Fresh regions that are to go on with the piece in hand, by the breakpoint that they go on from.
    pub resuming: BTreeMap<Point, Vec<(Box<State<'g>>, Entry<'g>)>>,
}

/// Fills `regions` with the `passage` of `material` that begins at `start`.
pub(in crate::layout) fn paginate<'g>(
    material: &Material<'g>,
    start: &Start<'g>,
    passage: Passage,
    regions: Regions,
) -> Outcome<'g> {
    paginate_with(Effort::USUAL, material, start, passage, regions)
}

pub(super) fn paginate_with<'g>(
    effort: Effort,
    material: &Material<'g>,
    start: &Start<'g>,
    passage: Passage,
    regions: Regions,
) -> Outcome<'g> {
    let mut search = Search {
        material,
        passage,
        regions,
        effort,
        piece: start.piece,
        floats_due: start.floats,
        ways: FxHashMap::default(),
        lead: Default::default(),
        least_cost: 0.0,
        done: Vec::new(),
        resuming: BTreeMap::new(),
    };
    let first = Box::new(State {
        region: RegionState { is_on_first_page: true, is_opening: start.drop.is_some(), ..RegionState::default() },
        depth: Glue::fixed(start.drop.unwrap_or_default()),
        // No figure goes above the title that opens a section.
        queue: Queue {
            placed: start.floats,
            is_top_passed: start.drop.is_some() && search.opens_with_title(),
            ..Queue::default()
        },
        notes: material.notes.pending_of(&start.notes),
        ..State::default()
    });
    let mut beam = Vec::new();
    if start.piece < passage.pieces {
        search.resuming.insert(start.entry.point, vec![(first, start.entry.clone())]);
    } else {
        beam.push(first);
    }
    for index in start.piece..passage.pieces {
        beam = search.advance(index, beam);
    }
    (search.piece, search.floats_due) = (passage.pieces, passage.floats);
    let ends = beam.into_iter().map(|state| search.flush(state));
    let best = ends.min_by(|a, b| a.cost.total_cmp(&b.cost)).expect("the beam is never empty");
    best.history.outcome(start, best.cost, &material.pieces)
}

impl<'m, 'g> Search<'m, 'g> {
    fn opens_with_title(&self) -> bool {
        self.pieces().get(self.piece + 1).is_some_and(|second| second.keep == Keep::Together)
    }

    /// The pieces up to the end of the passage.
    pub(super) fn pieces(&self) -> &'m [Piece<'g>] {
        &self.material.pieces[..self.passage.pieces]
    }

    /// Takes every state of the beam past the piece at `index`, in all the ways that it can, and keeps the best.
    fn advance(&mut self, index: usize, mut beam: Vec<Box<State<'g>>>) -> Vec<Box<State<'g>>> {
        let (piece, floats) = (&self.pieces()[index], &self.material.floats[..self.passage.floats]);
        (self.piece, self.lead) = (index, Default::default());
        self.floats_due += floats[self.floats_due..].iter().take_while(|float| float.piece <= index).count();
        self.ways.clear();
        self.least_cost = beam.first().map_or(0.0, |best| best.cost);
        let only_way = piece.only_way().filter(|_| self.effort.takes_short_cuts);
        for mut state in beam.drain(..) {
            if only_way.is_some_and(|way| self.pass_calmly(piece, way, &mut state)) {
                self.finish(state);
            } else if self.is_figure_next(&state) {
                self.branch_on_figures(state, piece.gap, piece.keep)
                    .into_iter()
                    .for_each(|state| self.approach(piece, state));
            } else {
                self.approach(piece, state);
            }
        }
        while let Some((_, fresh)) = self.resuming.pop_first() {
            for (state, entry) in fresh {
                if self.is_figure_next(&state) {
                    let ways = self.branch_on_figures(state, piece.gap, Keep::Free);
                    ways.into_iter().for_each(|state| self.resume(piece, state, entry.clone()));
                } else {
                    self.resume(piece, state, entry);
                }
            }
        }
        std::mem::swap(&mut beam, &mut self.done);
        self.prune(&mut beam, self.pieces().get(index + 1).map_or(Keep::Free, |next| next.keep));
        beam
    }

    /// Drops the dear states. Where the `next` piece holds to this one, a dear state may be the only one with room
    /// for it, so more stay, and the emptiest always.
    fn prune(&self, beam: &mut Vec<Box<State<'g>>>, next: Keep) {
        beam.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let (best, is_held, effort) = (&beam[0], next >= Keep::Close, self.effort);
        let width = if best.exclusions.are_beside(best.y()) { effort.beam_beside_floats } else { effort.beam };
        let (bound, width) =
            if is_held { (f64::INFINITY, width + Effort::HELD_BEAM) } else { (best.cost + effort.window, width) };
        let spare = |state: &State<'g>| self.room_for_text(state, state.notes.least) - state.bottom();
        let emptiest = is_held.then(|| beam.iter().map(|state| spare(state)).max()).flatten();
        let mut kept = 0;
        beam.retain(|state| {
            kept += 1;
            (kept <= width && state.cost <= bound) || emptiest == Some(spare(state))
        });
    }

    /// Comes to a piece in a region that may have text: the region ends before the piece, or goes on with it.
    fn approach(&mut self, piece: &'m Piece<'g>, mut state: Box<State<'g>>) {
        if matches!(piece.content, Content::PageBreak | Content::Clear) {
            return self.set(piece, state, Entry::default());
        }
        let penalty = self.cost_of_leaving(piece, &state);
        if !state.is_empty() && (self.is_worth_ending(&state, self.lead_of_piece()) || !self.waiting(&state).is_empty())
        {
            self.try_turn(&state, penalty, Entry::default());
        }
        let figure_gap =
            state.after_figure.filter(|gap| gap.natural > piece.gap.natural || piece.keep == Keep::Together);
        self.add_gap(&mut state, figure_gap.unwrap_or(piece.gap));
        if piece.starts_on_grid && state.rows > 0 {
            let leading = self.material.leading;
            state.depth.natural = leading * (state.y() + leading / 2).0.div_euclid(leading.0);
        }
        self.enter(piece, state, Entry::default());
    }

    /// What it costs to end the region just before `piece`. A figure that stands between them has ended any hold.
    pub(super) fn cost_of_leaving(&self, piece: &Piece<'g>, state: &State<'g>) -> f64 {
        if state.after_figure.is_some() || state.rows == 0 { 0.0 } else { cost::of_keep(piece.keep) }
    }

    /// Takes up a piece in a region that has no text yet.
    fn resume(&mut self, piece: &'m Piece<'g>, mut state: Box<State<'g>>, entry: Entry<'g>) {
        if self.is_full_of_figures(&state) {
            return self.try_turn(&state, 0.0, entry);
        }
        // Figures or notes may have left no room for a heading and what it holds to.
        if !state.is_empty()
            && entry.point == Point::START
            && !self.fits(state.y() + self.lead_of_piece(), &state, state.notes.least)
        {
            self.try_turn(&state, 0.0, entry.clone());
        }
        if let Some(gap) = state.after_figure {
            self.add_gap(&mut state, gap);
        }
        if let Some(headroom) = piece.row().and_then(|row| row.headroom) {
            state.record(Step::Put(state.depth, Placed::Header { piece: self.piece }));
            state.depth.natural += headroom;
        }
        self.enter(piece, state, entry);
    }

    pub(super) fn add_gap(&self, state: &mut State<'g>, gap: Glue) {
        if state.rows == 0 {
            return;
        }
        // Beside a float nothing gives, so that the lines stay where they were shaped to be.
        state.depth = state.depth + if state.exclusions.are_beside(state.y()) { Glue::fixed(gap.natural) } else { gap };
    }

    /// The height of the columns of the page that `state` is on, before any figure takes from it.
    pub(super) fn page_height(&self, state: &State<'g>) -> Length {
        if state.region.is_on_first_page { self.regions.first_height } else { self.regions.column.height }
    }

    /// The height that the figures and `notes` leave to the text.
    pub(super) fn room_for_text(&self, state: &State<'g>, notes: Length) -> Length {
        let above_notes = self.page_height(state) - state.region.spans.foot - notes;
        let limit = self.regions.text_limit.filter(|_| state.region.is_on_first_page).unwrap_or(above_notes);
        limit.min(above_notes) - state.region.spans.top - state.figures.sum()
    }

    /// Whether the region can take text down to `bottom`, and `notes` under it.
    pub(super) fn fits(&self, bottom: Length, state: &State<'g>, notes: Length) -> bool {
        bottom.max(state.exclusions.bottom) - state.depth.shrink <= self.room_for_text(state, notes) + FUZZ
    }

    /// Whether the region is empty and as large as any, so that what does not fit here fits nowhere.
    pub(super) fn must_take(&self, state: &State<'g>) -> bool {
        state.is_empty() && self.room_for_text(state, Length::ZERO) >= self.regions.column.height
    }

    /// Whether a region is so nearly full that it may be right to end it before something that needs `lead` to start.
    pub(super) fn is_worth_ending(&self, state: &State<'g>, lead: Length) -> bool {
        let early = self.material.leading * self.effort.early_lines;
        state.exclusions.clear(state.bottom()) + state.depth.stretch + lead + early
            > self.room_for_text(state, state.notes.whole)
    }

    /// Places what side floats it can, and sets the piece.
    fn enter(&mut self, piece: &'m Piece<'g>, mut state: Box<State<'g>>, entry: Entry<'g>) {
        let series = piece.series.filter(|_| entry.point == Point::START);
        let is_kin = |float: &Float<'g>| series.is_some() && float.series == series;
        if self.waiting(&state).iter().any(is_kin) {
            self.place_floats_that_fit(&mut state);
        } else if self.next_float(&state).is_some_and(|float| matches!(float.position, Position::Side(_)))
            && piece.row().is_none_or(|row| row.headroom.is_none())
        {
            let mut without = state.clone();
            self.place_floats(&mut state);
            // Near the foot of a page it may be better to put off even a float that fits.
            let is_low = state.exclusions.bottom
                > self.room_for_text(&state, state.notes.whole) - self.regions.column.height / 3;
            if state.queue.placed > without.queue.placed && without.rows > 0 && is_low {
                without.queue.is_closed = true;
                self.set(piece, without, entry.clone());
            }
        }
        let is_kin_at_foot = state.figures.foot > Length::ZERO && is_kin(&self.material.floats[state.queue.placed - 1]);
        if is_kin_at_foot || self.waiting(&state).iter().any(is_kin) {
            return self.try_turn(&state, self.cost_of_leaving(piece, &state), entry);
        }
        state.queue.is_top_passed |= series.is_some();
        self.set(piece, state, entry);
    }

    fn set(&mut self, piece: &'m Piece<'g>, mut state: Box<State<'g>>, entry: Entry<'g>) {
        self.enter_frame(piece, &mut state);
        match &piece.content {
            Content::Paragraph(prose) => self.set_paragraph(piece, prose, state, entry),
            Content::Row(row) => self.set_row(piece, row, state),
            Content::PageBreak => {
                let mut state = self.flush(state);
                state.region.is_opening = true;
                self.finish(state);
            }
            Content::Clear => {
                self.clear(&mut state);
                self.finish(state);
            }
        }
    }

    fn set_row(&mut self, piece: &Piece<'g>, row: &Row<'g>, mut state: Box<State<'g>>) {
        state.depth.natural = match row.width_beside_float {
            Some(width) => state.exclusions.clearance(state.y(), piece.measure, width),
            None => state.exclusions.clear(state.y()),
        };
        let notes = self.material.notes.with_calls(&state.notes, row.calls);
        let mut shrink = Length::ZERO;
        if !self.fits(state.y() + row.height, &state, notes.least)
            && self.gives_way(&state, self.cost_of_leaving(piece, &state), Entry::default())
        {
            shrink = state.y() + row.height - self.room_for_text(&state, notes.least);
            if shrink > row.give || shrink <= Length::ZERO {
                return;
            }
            state.cost += cost::of_shrinking(shrink.ratio(row.height));
        }
        let floats = state.exclusions.insets(state.y());
        state.record(Step::Put(state.depth, Placed::Row { piece: self.piece, floats, shrink }));
        // A picture or a table is no stub of a page, however few its rows.
        let is_tall = row.height > self.material.leading * 2;
        state.rows += if is_tall { ENOUGH_ROWS } else { u32::from(row.height > Length::ZERO) };
        state.depth.natural += row.height - shrink;
        state.notes = notes;
        self.finish(state);
    }

    /// Ends the region before a row that does not fit. Returns false if it has nothing else and must take the row.
    pub(super) fn gives_way(&mut self, state: &State<'g>, penalty: f64, entry: Entry<'g>) -> bool {
        // With rows but no floats, the region was tried as ended before its last gap.
        let was_tried = state.rows > 0 && state.exclusions.bottom == Length::ZERO && entry.point == Point::START;
        let has_resumptions = self.resuming.contains_key(&Point::START);
        if !(was_tried && has_resumptions) {
            self.try_turn(state, penalty, entry);
        }
        !self.must_take(state)
    }

    /// Hands in a state that has set all of the piece in hand.
    pub(super) fn finish(&mut self, mut state: Box<State<'g>>) {
        state.after_figure = None;
        match self.done.iter_mut().find(|other| other.has_same_future(&state)) {
            Some(other) if state.cost < other.cost => *other = state,
            Some(_) => {}
            None => self.done.push(state),
        }
    }
}
