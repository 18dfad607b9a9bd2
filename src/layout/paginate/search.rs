//! The walk down the galley.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::cost;
use super::notes::Notes;
use super::state::{Level, State, Step, Variant};
use crate::layout::block::{Body, Galley, Glue, Keep, Unit};
use crate::layout::context::Context;
use crate::layout::inline::{Breaking, Paragraph, Setting, Shape};
use crate::style::Length;

/// How many states go on from one unit to the next. Beside floats each costs a line breaking.
const BEAM: usize = 20;
pub(super) const BEAM_BESIDE_FLOATS: usize = 6;
/// Within a paragraph, a page is tried as ended from this many lines before it is full.
const EARLY_LINES: i64 = 3;
/// A state that costs this much more than the best is dropped.
const WINDOW: f64 = 7e5;
/// Lengths that differ by less are equal but for rounding.
pub(super) const FUZZ: Length = Length(1 << 11);

pub(super) struct Search<'g, 'a> {
    pub galley: &'g Galley<'a>,
    pub cx: &'g Context<'a>,
    pub notes: Notes,
    /// The unit in hand, and how many floats come before it.
    pub unit: usize,
    pub floats_due: usize,
    /// The paragraph in hand, broken from a breakpoint against a shape.
    breakings: FxHashMap<(u32, Shape), Vec<Rc<Breaking>>>,
    /// States that have set all of the unit in hand.
    done: Vec<State>,
    /// Fresh pages that are to go on with the unit in hand, by the breakpoint that they go on from.
    pub resuming: BTreeMap<u32, Vec<Resumption>>,
}

pub(super) struct Resumption {
    pub state: State,
    /// The breaking that the last page left off in, and its next line.
    pub from: Option<(Variant, usize)>,
}

pub(super) fn best_plan<'a>(galley: &Galley<'a>, drop: Glue, cx: &Context<'a>) -> Vec<Step> {
    let notes = Notes::new(&galley.notes, cx);
    let mut search = Search {
        galley,
        cx,
        notes,
        unit: 0,
        floats_due: 0,
        breakings: FxHashMap::default(),
        done: Vec::new(),
        resuming: BTreeMap::new(),
    };
    let level = Level { y: drop.natural, stretch: drop.stretch, shrink: drop.shrink };
    let mut beam = vec![State { level, is_first_page: true, ..State::default() }];
    for (index, unit) in galley.units.iter().enumerate() {
        search.unit = index;
        search.floats_due += galley.floats[search.floats_due..].iter().take_while(|float| float.unit <= index).count();
        search.breakings.clear();
        search.advance(unit, std::mem::take(&mut beam));
        beam = std::mem::take(&mut search.done);
        let is_held = galley.units.get(index + 1).is_some_and(|next| next.place.keep >= Keep::Close);
        prune(&mut beam, is_held);
    }
    search.floats_due = galley.floats.len();
    let ends = beam.into_iter().map(|state| search.flush(state));
    ends.min_by(|a, b| a.cost.total_cmp(&b.cost)).expect("the beam is never empty").trail.steps()
}

/// Where a break `is_held` off, a dear state may be the only one with room for what follows, so more stay.
fn prune(beam: &mut Vec<State>, is_held: bool) {
    beam.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let best = &beam[0];
    let width = if best.floats.are_beside(best.level.y) { BEAM_BESIDE_FLOATS } else { BEAM };
    let (bound, width) = if is_held { (f64::INFINITY, width + 4) } else { (best.cost + WINDOW, width) };
    let emptiest = beam.iter().map(|state| state.bottom() + state.notes.least).min().filter(|_| is_held);
    let mut kept = 0;
    beam.retain(|state| {
        kept += 1;
        (kept <= width && state.cost <= bound) || emptiest == Some(state.bottom() + state.notes.least)
    });
}

impl<'g, 'a> Search<'g, 'a> {
    fn advance(&mut self, unit: &'g Unit<'a>, beam: Vec<State>) {
        for mut state in beam {
            match unit.body {
                Body::PageBreak => {
                    let state = self.flush(state);
                    self.finish(State { is_first_page: true, ..state });
                }
                Body::Clear => {
                    self.place_all_floats(&mut state, false);
                    state.level.y = state.floats.clearance(state.level.y, Length::ZERO, Length::POINT);
                    self.finish(state);
                }
                _ => {
                    self.try_turn(&state, cost::of_keep(unit.place.keep), 0, None);
                    self.add_gap(&mut state, unit.place.gap);
                    self.enter(unit, state, 0, None);
                }
            }
        }
        while let Some((breakpoint, resumptions)) = self.resuming.pop_first() {
            for Resumption { mut state, from } in resumptions {
                if let Some(header) = &unit.header {
                    state.level.y = header.height;
                    state.record(Step::Header { unit: self.unit });
                }
                self.enter(unit, state, breakpoint, from);
            }
        }
    }

    fn add_gap(&self, state: &mut State, gap: Glue) {
        if state.rows == 0 {
            return;
        }
        // Beside a float nothing gives, so that the lines stay where they were shaped to be.
        if !state.floats.are_beside(state.level.y) {
            state.level.stretch += gap.stretch;
            state.level.shrink += gap.shrink;
        }
        state.level.y += gap.natural;
    }

    fn fits(&self, bottom: Length, state: &State, notes: Length) -> bool {
        bottom.max(state.floats.bottom) - state.level.shrink + notes <= self.cx.height + FUZZ
    }

    /// Places what floats it can and sets the unit from `breakpoint`.
    fn enter(&mut self, unit: &'g Unit<'a>, mut state: State, breakpoint: u32, from: Option<(Variant, usize)>) {
        if unit.is_numbered {
            self.place_floats_that_fit(&mut state);
            if state.floats.placed < self.floats_due {
                return self.try_turn(&state, cost::of_keep(unit.place.keep), 0, None);
            }
        } else if state.floats.placed < self.floats_due && !state.floats.closed && unit.header.is_none() {
            let mut without = state.clone();
            // Near the foot of a page it may be better to put off even a float that fits.
            if self.place_floats(&mut state)
                && without.rows > 0
                && state.floats.bottom + state.notes.whole > self.cx.height * 2 / 3
            {
                without.floats.closed = true;
                self.set(unit, without, breakpoint, from.clone());
            }
        }
        self.set(unit, state, breakpoint, from);
    }

    /// Places waiting floats one under another, with no text beside them, until one does not fit the page.
    pub(super) fn place_floats_that_fit(&self, state: &mut State) {
        while state.floats.placed < self.floats_due && !state.floats.closed {
            if !self.place_floats(state) && !state.floats.closed {
                state.level.y = state.floats.clearance(state.level.y, Length::ZERO, Length::POINT);
            }
        }
    }

    /// Returns whether any float was placed.
    fn place_floats(&self, state: &mut State) -> bool {
        let before = state.floats.placed;
        while let Some(float) =
            self.galley.floats[..self.floats_due].get(state.floats.placed).filter(|_| !state.floats.closed)
        {
            let Some(top) = state.floats.top_for(float, state.level.y, self.cx) else { break };
            let mut notes = state.notes.clone();
            float.slab.notes.iter().for_each(|note| self.notes.owe(&mut notes, *note, 0));
            if !self.fits(top + float.slab.height, state, notes.least) && !state.is_empty() {
                state.floats.closed = true;
                break;
            }
            state.record(Step::Float { index: state.floats.placed, at: Level { y: top, ..state.level } });
            state.floats.place(float, top, state.level.y, self.cx);
            state.notes = notes;
        }
        state.floats.placed > before
    }

    fn set(&mut self, unit: &'g Unit<'a>, mut state: State, breakpoint: u32, from: Option<(Variant, usize)>) {
        let room = self.cx.measure - unit.place.insets[0] - unit.place.insets[1];
        let wanted = match &unit.body {
            Body::Paragraph(paragraph, _) => (paragraph.widest + self.cx.em * 2).max(self.cx.narrowest() * 4 / 5),
            Body::Slab { slab, may_flow: true, .. } => slab.width,
            Body::Slab { .. } => Length::ENDLESS,
            _ => Length::ZERO,
        };
        state.level.y = state.floats.clearance(state.level.y, room, wanted);
        let Body::Paragraph(paragraph, ready) = &unit.body else { return self.set_row(unit, state) };
        let shape = state.floats.shape(state.level.y, paragraph.above + paragraph.below, room);
        let goes_on = from.filter(|(variant, line)| {
            let breaking = variant.of(ready);
            shape.settled() == 0 && breaking.shape.settled() <= *line && *line < breaking.lines.len()
        });
        if let Some((variant, line)) = goes_on {
            return self.set_lines(unit, paragraph, ready, state, variant, line);
        }
        let variants: Vec<Variant> = if breakpoint == 0 && shape.settled() == 0 {
            (0..ready.len()).map(Variant::Ready).collect()
        } else {
            let make = || paragraph.break_lines(breakpoint, shape).into_iter().map(Rc::new).collect();
            self.breakings.entry((breakpoint, shape)).or_insert_with(make).iter().cloned().map(Variant::Made).collect()
        };
        let best = variants[0].of(ready).cost;
        for variant in variants {
            let state = State { cost: state.cost + variant.of(ready).cost - best, ..state.clone() };
            self.set_lines(unit, paragraph, ready, state, variant, 0);
        }
    }

    fn set_row(&mut self, unit: &'g Unit<'a>, mut state: State) {
        let mut notes = state.notes.clone();
        if let Body::Slab { slab, .. } = &unit.body {
            slab.notes.iter().for_each(|note| self.notes.owe(&mut notes, *note, 0));
        }
        let bottom = state.level.y + unit.height();
        if !self.fits(bottom, &state, notes.least) && self.gives_way(&state, cost::of_keep(unit.place.keep), 0, None) {
            return;
        }
        state.record(Step::Row { unit: self.unit, at: state.level, floats: state.floats.insets(state.level.y) });
        // A picture or a table is no stub of a page, however few its rows.
        state.rows += if unit.height() > self.cx.leading * 2 { 3 } else { u32::from(unit.height() > Length::ZERO) };
        (state.level.y, state.notes) = (bottom, notes);
        self.finish(state);
    }

    /// Ends the page before a row that does not fit, unless the page has nothing else and must take it.
    fn gives_way(&mut self, state: &State, penalty: f64, breakpoint: u32, from: Option<(Variant, usize)>) -> bool {
        // With rows but no floats, the page was tried as ended before its last gap.
        if state.rows == 0 || state.floats.bottom > Length::ZERO || breakpoint > 0 {
            self.try_turn(state, penalty, breakpoint, from);
        }
        !state.is_empty()
    }

    fn set_lines(
        &mut self,
        unit: &'g Unit<'a>,
        paragraph: &Paragraph<'a>,
        ready: &[Breaking],
        mut state: State,
        variant: Variant,
        first: usize,
    ) {
        let lines = &variant.of(ready).lines;
        if state.rows == 0 && state.level.y == Length::ZERO {
            // First baselines agree from page to page, as far as the size of the type allows.
            let usual = self.cx.leading / 2 + self.cx.em * 27 / 100;
            let spare = (paragraph.above - paragraph.text.style.size * 7 / 10).positive();
            let lift = if unit.place.frames().is_empty() && lines[first].above == paragraph.above {
                (lines[first].above - usual).min(spare)
            } else {
                Length::ZERO
            };
            state.level.y = if state.floats.bottom > Length::ZERO { (-lift).positive() } else { -lift };
        }
        let at = state.level;
        let place = self.unit;
        let step = |end: usize| Step::Lines { unit: place, variant: variant.clone(), lines: first..end, at };
        let has_notes = !paragraph.text.notes.is_empty();
        for (index, line) in lines.iter().enumerate().skip(first) {
            let mut called = None;
            if has_notes {
                for note in paragraph.notes_of(line) {
                    self.notes.owe(called.get_or_insert_with(|| state.notes.clone()), note, 0);
                }
            }
            let bottom = state.level.y + line.above + line.below;
            let fits = self.fits(bottom, &state, called.as_ref().unwrap_or(&state.notes).least);
            let is_near = state.bottom() + state.notes.whole + self.cx.leading * EARLY_LINES > self.cx.height;
            if index > first && (!fits || is_near || called.is_some()) {
                let is_widow = index + 1 == lines.len() && paragraph.is_end(line.to);
                let is_orphan = lines[index - 1].from == 0;
                let penalty = cost::WIDOW * f64::from(u8::from(is_widow) + u8::from(is_orphan))
                    + if lines[index - 1].hyphenated { cost::HYPHEN_AT_TURN } else { 0.0 }
                    + if paragraph.text.format.setting == Setting::Prose {
                        0.0
                    } else {
                        cost::of_keep(Keep::Together) / 2.0
                    };
                let mut ended = state.clone();
                ended.record(step(index));
                self.try_turn(&ended, penalty, line.from, Some((variant.clone(), index)));
            }
            let give_way = |search: &mut Self, state: &State| {
                let penalty = if line.from == 0 { cost::of_keep(unit.place.keep) } else { 0.0 };
                search.gives_way(state, penalty, line.from, (line.from > 0).then(|| (variant.clone(), index)))
            };
            // Rather than leave the page empty, a note may be broken off to let a later one start.
            if let Some(notes) = called.as_mut().filter(|notes| !fits && self.fits(bottom, &state, notes.barest)) {
                if index == first {
                    give_way(self, &state);
                }
                notes.least = notes.barest;
                state.cost += cost::NOTES_INTERLEAVED;
            } else if !fits && (index > first || give_way(self, &state)) {
                return;
            }
            state.notes = called.unwrap_or(state.notes);
            (state.level.y, state.rows) = (bottom, state.rows + 1);
        }
        state.record(step(lines.len()));
        let end = lines[lines.len() - 1].to;
        if !paragraph.is_end(end) {
            return self.set(unit, state, end, None);
        }
        // The rest of a paragraph, broken afresh, may come to a single line.
        if first == 0 && lines.len() == 1 && lines[0].from > 0 && state.rows == 1 {
            state.cost += cost::WIDOW;
        }
        self.finish(state);
    }

    fn finish(&mut self, state: State) {
        let outlook = state.outlook();
        match self.done.iter_mut().find(|other| other.level.y == state.level.y && other.outlook() == outlook) {
            Some(other) if state.cost < other.cost => *other = state,
            Some(_) => {}
            None => self.done.push(state),
        }
    }
}

impl Variant {
    pub(super) fn of<'b>(&'b self, ready: &'b [Breaking]) -> &'b Breaking {
        match self {
            Variant::Ready(place) => &ready[*place],
            Variant::Made(breaking) => breaking,
        }
    }
}
