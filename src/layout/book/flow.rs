//! Pouring the drafts of a section into pages, through setting, the page search and painting.
//!
//! A section is a series of *runs*, each with its own number of columns. A run goes on from where the last one
//! ended on its page, and the columns of its own last page are balanced. A wide figure or table is a run of one column
//! within another; if it may move and has no room there, it is left to the search, which takes it to the top of a page.
//!
//! Notes belong at the foot of the page, below all the runs on it. So those of a run's last page are held back, and
//! handed to the next run, which sets them again in its own measure. If it has no room for them, it starts a new page.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::margin::Margin;
use super::{PageKind, Sheet, material};
use crate::layout::canvas::{Band, Canvas};
use crate::layout::context::Context;
use crate::layout::draft::Draft;
use crate::layout::galley::{Galley, Wide};
use crate::layout::geometry::{Footnote, Keep, NoteSpacing, Region};
use crate::layout::paginate::{Material, NotePart, Notes, Outcome, Passage, Plan, Regions, Start, balanced};
use crate::layout::paint::{self, Call, Column};
use crate::layout::set;
use crate::page::Item;
use crate::style::{Dimension, FigurePlacement, Length};

/// A heading over columns needs room for this many lines under it.
const SEQUEL_LINES: i64 = 4;

/// How often a section is poured to find room for its notes in the margin, before they all go to the foot.
const MARGIN_ATTEMPTS: usize = 4;

/// Drafts that have one number of columns.
pub(super) struct Run<'a> {
    pub columns: usize,
    pub drafts: Vec<Draft<'a>>,
}

/// The notes of a section, set in the measure of one number of columns.
struct SetNotes {
    bands: Vec<Vec<Band>>,
    heights: Notes,
}

/// What all the runs of a section share.
struct Section<'s, 'a> {
    area: Region,
    notes: &'s [Vec<Draft<'a>>],
    /// By the number of columns.
    set_notes: Vec<OnceLock<SetNotes>>,
    spacing: NoteSpacing,
    margin: &'s Margin,
    cx: &'s Context<'a>,
}

/// The pages as they fill.
struct Flow<'s, 'a> {
    section: &'s Section<'s, 'a>,
    pages: Vec<Canvas>,
    /// For each page, the calls of notes that stand in its margin.
    calls: Vec<Vec<Call>>,
    /// How far down the last page is filled, unless nothing more may go on it.
    used: Option<Length>,
    /// The notes of the last page, painted but held back.
    held: Vec<(Vec<NotePart>, Canvas)>,
    /// The space above the first page's text, until there is one.
    drop: Option<Length>,
    /// The space that the last run wants below it.
    gap: Length,
}

/// The pages that a search found, and where on the present page they would start; with `None`, on a new one.
struct Found<'g> {
    outcome: Outcome<'g>,
    top: Option<Length>,
}

/// Fills pages whose text has this `area`. The first page starts `drop` down.
pub(super) fn pages<'a>(
    runs: &[Run<'a>],
    notes: &[Vec<Draft<'a>>],
    area: Region,
    drop: Length,
    cx: &Context<'a>,
) -> Vec<Sheet> {
    let (look, space) = (&cx.settings.looks.note, |space: Dimension| cx.settings.length(space).min(area.height / 8));
    let spacing = NoteSpacing { above: space(look.space_before), between: space(look.space_after) };
    let most_columns = runs.iter().map(|run| run.columns).max().unwrap_or(1);
    let mut margin = Margin::new(notes, area, cx);
    for attempt in 1.. {
        let set_notes = (0..=most_columns).map(|_| OnceLock::new()).collect();
        let section = Section { area, notes, set_notes, spacing, margin: &margin, cx };
        let (pages, calls) = section.pour(runs, drop);
        // Notes that move to the foot move the page breaks, so the section is poured again.
        if calls.iter().filter(|calls| margin.shed(calls)).count() == 0 {
            let sheet = |(items, calls): (Vec<Item>, Vec<Call>)| Sheet {
                items,
                margin: margin.paint(&calls),
                kind: PageKind::Text,
            };
            return pages.into_iter().zip(calls).map(sheet).collect();
        } else if attempt == MARGIN_ATTEMPTS {
            margin = Margin::default();
        }
    }
    unreachable!("with no notes in the margin, none is shed")
}

impl<'a> Section<'_, 'a> {
    /// The marks of each page, and the calls on it of notes in the margin.
    fn pour(&self, runs: &[Run<'a>], drop: Length) -> (Vec<Vec<Item>>, Vec<Vec<Call>>) {
        let mut flow = Flow {
            section: self,
            pages: Vec::new(),
            calls: Vec::new(),
            used: None,
            held: Vec::new(),
            drop: Some(drop),
            gap: Length::ZERO,
        };
        for (index, run) in runs.iter().enumerate() {
            let galley = set::galley(&run.drafts, self.cx.column_of(self.area, run.columns), self.area, self.cx);
            flow.pour(&galley, run.columns, runs.get(index + 1).map(|next| self.sequel(next.drafts[0].place.keep)));
        }
        flow.release_notes();
        (flow.pages.into_iter().map(Canvas::into_items).collect(), flow.calls)
    }

    fn notes(&self, columns: usize) -> &SetNotes {
        self.set_notes[columns].get_or_init(|| {
            let mut bands = set::notes(self.notes, self.cx.column_of(self.area, columns).width, self.area, self.cx);
            bands
                .iter_mut()
                .enumerate()
                .filter(|(note, _)| self.margin.holds(Footnote(*note)))
                .for_each(|(_, rows)| rows.clear());
            let heights = Notes::new(bands.iter().map(|note| note.iter().map(Band::height)), self.spacing);
            SetNotes { bands, heights }
        })
    }

    /// The room that a run must leave for one whose first row has this `keep`.
    fn sequel(&self, keep: Keep) -> Length {
        if keep == Keep::Together { self.cx.leading * SEQUEL_LINES } else { Length::ZERO }
    }

    fn column(&self, index: usize, columns: usize) -> Column {
        let width = self.cx.column_of(self.area, columns).width;
        let place = if self.cx.settings.language.is_right_to_left() { columns - 1 - index } else { index };
        Column { left: (self.area.width - width) * place as i64 / (columns as i64 - 1).max(1), width }
    }
}

impl<'a> Flow<'_, 'a> {
    /// Adds the pages of one run. `sequel` is the room to leave for the next, if there is one.
    fn pour(&mut self, galley: &Galley<'a>, columns: usize, sequel: Option<Length>) {
        let (section, cx) = (self.section, self.section.cx);
        let rebreak = |unit, from, shape| material::rebreak(galley, unit, from, shape, cx);
        let material =
            material::of(galley, section.column(0, columns).width, &section.notes(columns).heights, &rebreak, cx);
        let mut start = Start::default();
        let stands_in_text = |wide: &&Wide<'a>| !wide.may_move || cx.settings.figure_placement == FigurePlacement::Auto;
        for wide in galley.wides.iter().filter(stands_in_text) {
            let room = if wide.may_move { Length::ZERO } else { section.sequel(wide.galley.units[0].place.keep) };
            let passage = Passage { pieces: wide.unit, floats: wide.floats, sequel: Some(room) };
            let mut found = self.search(&material, &start, passage, columns);
            if wide.may_move && !self.has_room(&found, wide, galley) {
                // The columns go on, from the top of the page that the figure had no room on.
                if !found.outcome.is_one_page() && found.outcome.last_start.piece < wide.unit {
                    found.outcome.plans.truncate(found.outcome.before_last_page());
                    start = found.outcome.last_start.clone();
                    self.commit(&found, galley, columns);
                    self.used = None;
                }
                continue;
            }
            self.commit(&found, galley, columns);
            let is_last =
                wide.unit == galley.units.len() && wide.floats + usize::from(wide.may_move) == galley.floats.len();
            self.pour(&wide.galley, 1, if is_last { sequel } else { Some(Length::ZERO) });
            self.gap = wide.gap.natural;
            start = Start { piece: wide.unit, floats: wide.floats + usize::from(wide.may_move), ..Start::default() };
        }
        let passage = Passage { pieces: galley.units.len(), floats: galley.floats.len(), sequel };
        let found = self.search(&material, &start, passage, columns);
        self.commit(&found, galley, columns);
    }

    /// Whether `wide` fits under what was `found`, with all the notes of that page.
    fn has_room(&self, found: &Found<'_>, wide: &Wide<'a>, galley: &Galley<'a>) -> bool {
        let (outcome, slab) = (&found.outcome, &galley.floats[wide.floats].slab);
        let is_put_off =
            !outcome.is_one_page() && outcome.last_start.piece == wide.unit && outcome.last_start.floats < wide.floats;
        let last_page = &outcome.plans[outcome.before_last_page()..];
        let held = self.held.iter().flat_map(|(parts, _)| parts).filter(|_| last_page.is_empty());
        let parts: Vec<&NotePart> = last_page.iter().flat_map(|plan| &plan.notes).chain(held).collect();
        let Some(mut notes) = whole_notes(parts.into_iter()) else { return false };
        notes.extend(&slab.notes);
        let top = found.top.filter(|_| outcome.is_one_page()).unwrap_or_default();
        let needed = wide.gap.natural + slab.height + self.section.notes(1).heights.height_of(&notes);
        !is_put_off && top + outcome.bottom() + needed <= self.section.area.height
    }

    /// Searches for the pages of a passage: from the present page on if it can begin there, and else from a new one.
    fn search<'g>(&self, material: &Material<'g>, start: &Start<'g>, passage: Passage, columns: usize) -> Found<'g> {
        let (cx, column) = (self.section.cx, self.section.cx.column_of(self.section.area, columns));
        let regions = Regions { column, columns, first_height: column.height, text_limit: None };
        if let Some(used) = self.used
            && let Some(handed) = whole_notes(self.held.iter().flat_map(|(parts, _)| parts))
        {
            let own_gap =
                material.pieces[..passage.pieces].get(start.piece).map_or(Length::ZERO, |piece| piece.gap.natural);
            let mut top = used + self.gap.max(own_gap).max(cx.leading / 2);
            if columns > 1 {
                // Columns of whole lines can be filled exactly.
                top = cx.leading * (top + cx.leading * 3 / 4).0.div_euclid(cx.leading.0);
            }
            let is_idle = start.piece == passage.pieces && start.floats == passage.floats;
            let notes = handed.iter().filter(|_| !is_idle).map(|note| material.notes.whole(*note)).collect();
            let outcome = balanced(
                material,
                &Start { notes, ..start.clone() },
                passage,
                Regions { first_height: (column.height - top).positive(), ..regions },
            );
            let first_page = || {
                outcome.plans.iter().enumerate().take_while(|(index, plan)| *index == plan.column).map(|(_, plan)| plan)
            };
            let has_started =
                |note: &Footnote| first_page().any(|plan| plan.notes.iter().any(|part| part.note == *note));
            if outcome.plans.is_empty()
                || (first_page().any(|plan| !plan.placed.is_empty()) && handed.iter().all(has_started))
            {
                return Found { outcome, top: Some(top) };
            }
        }
        Found { outcome: balanced(material, &Start { drop: self.drop, ..start.clone() }, passage, regions), top: None }
    }

    /// Paints what was found.
    fn commit(&mut self, Found { outcome, top }: &Found<'_>, galley: &Galley<'a>, columns: usize) {
        if outcome.plans.is_empty() {
            return;
        }
        let (section, cx) = (self.section, self.section.cx);
        let notes = &section.notes(columns).bands;
        let paint = |plan: &Plan<'_>| {
            let column = section.column(plan.column, columns);
            (paint::text(plan, galley, column, cx), paint::foot(plan, notes, section.spacing, column, cx))
        };
        let painted: Vec<(Canvas, Canvas)> = outcome.plans.par_iter().with_min_len(2).map(paint).collect();
        let mut y = top.unwrap_or_default();
        for (index, (plan, (text, foot))) in outcome.plans.iter().zip(painted).enumerate() {
            if index == 0 && top.is_some() {
                self.held.clear();
            } else if plan.column == 0 {
                self.release_notes();
                self.pages.push(Canvas::default());
                self.calls.push(Vec::new());
                y = Length::ZERO;
            }
            self.pages.last_mut().expect("a page was begun").append(text.moved(Length::ZERO, y));
            if let Some(calls) = self.calls.last_mut().filter(|_| !section.margin.is_unused()) {
                let own = paint::calls(plan, galley).into_iter().filter(|call| section.margin.holds(call.note));
                calls.extend(own.map(|call| Call { baseline: call.baseline + y, ..call }));
            }
            self.held.push((plan.notes.clone(), foot.moved(Length::ZERO, y)));
        }
        (self.used, self.drop, self.gap) = (Some(y + outcome.bottom()), None, Length::ZERO);
    }

    /// Nothing more will go on the last page, so its notes stay as they are.
    fn release_notes(&mut self) {
        if let Some(page) = self.pages.last_mut() {
            self.held.drain(..).for_each(|(_, foot)| page.append(foot));
        }
    }
}

/// The notes that `parts` are of, unless one began on an earlier page and so cannot be set again.
fn whole_notes<'p>(parts: impl Iterator<Item = &'p NotePart>) -> Option<Vec<Footnote>> {
    let mut notes = Vec::new();
    for part in parts {
        if part.rows.start == 0 {
            notes.push(part.note);
        } else if !notes.contains(&part.note) {
            return None;
        }
    }
    Some(notes)
}
