//! The page search beside brute force, on small seeded inputs of plain numbers.

use super::cost::{self, Gap};
use super::search::{Effort, FUZZ, paginate_with};
use super::*;
use crate::layout::breaking::{Breaking, Line, Point, Shape};
use crate::layout::dice::Dice;
use crate::layout::geometry::{Footnote, Glue, Keep, NoteSpacing, Position, Region, Series};
use crate::style::{FigurePlacement, Length};

const LEADING: Length = Length::points(14.0);
const MEASURE: Length = Length::points(300.0);
const PAGE_LINES: i64 = 12;
const PAGE: Region = Region { width: MEASURE, height: Length(LEADING.0 * PAGE_LINES) };

/// Keeps every state that has a future of its own, and tries every place to end a region.
const EVERYTHING: Effort = Effort {
    beam: 1 << 30,
    beam_beside_floats: 1 << 30,
    window: f64::INFINITY,
    window_for_hyphens: f64::INFINITY,
    early_lines: 1 << 10,
    resumptions: 1 << 30,
    takes_short_cuts: false,
};

/// A paragraph, or with no ways a row.
struct Thing {
    ways: Vec<Breaking>,
    height: Length,
    gap: Glue,
    keep: Keep,
    calls: Vec<Footnote>,
}

struct Sample {
    things: Vec<Thing>,
    notes: Vec<Vec<Length>>,
    /// The piece and the height of each figure.
    figures: Vec<(usize, Length)>,
}

fn way(count: u32, cost: f64, calling: Option<u32>, dice: &mut Dice) -> Breaking {
    let mut line = |index: u32| {
        let called = |line: u32| u32::from(calling.is_some_and(|calling| calling.min(count - 1) < line));
        Line {
            from: Point(index),
            to: Point(index + 1),
            above: LEADING,
            below: Length::ZERO,
            inset: Length::ZERO,
            calls: called(index)..called(index + 1),
            is_hyphenated: index + 1 < count && dice.below(8) == 0,
            is_last: index + 1 == count,
        }
    };
    Breaking { shape: Shape::plain(MEASURE), lines: (0..count).map(&mut line).collect(), cost }
}

/// `count` paragraphs, headings and tall rows. With `insertions`, also notes and figures that move.
fn sample(seed: u64, count: usize, insertions: bool) -> Sample {
    let mut dice = Dice(seed);
    let mut sample = Sample { things: Vec::new(), notes: Vec::new(), figures: Vec::new() };
    let mut keep = Keep::Free;
    for piece in 0..count {
        let mut thing = Thing { ways: Vec::new(), height: Length::ZERO, gap: Glue::default(), keep, calls: Vec::new() };
        keep = Keep::Free;
        match dice.below(8) {
            0 if thing.keep == Keep::Free && piece + 1 < count => {
                (thing.height, thing.gap, keep) = (LEADING * 3 / 2, Glue::springy(LEADING), Keep::Together);
            }
            1 => (thing.height, thing.gap) = (LEADING * (5 + dice.below(10) as i64) / 2, Glue::springy(LEADING / 2)),
            _ => {
                let lines = 1 + dice.below(6) as u32;
                let calling = (insertions && dice.below(4) == 0).then(|| dice.below(6) as u32);
                if calling.is_some() {
                    thing.calls.push(Footnote(sample.notes.len()));
                    sample.notes.push(vec![LEADING * 4 / 5; 1 + dice.below(6)]);
                }
                thing.ways.push(way(lines, 0.0, calling, &mut dice));
                if lines > 2 && dice.below(2) == 0 {
                    let cost = dice.below(200_000) as f64;
                    thing.ways.push(way(lines + 1 - 2 * dice.below(2) as u32, cost, calling, &mut dice));
                }
            }
        }
        if insertions && thing.keep == Keep::Free && dice.below(7) == 0 {
            sample.figures.push((piece, LEADING * (3 + dice.below(5) as i64)));
        }
        sample.things.push(thing);
    }
    sample
}

fn prose(thing: &Thing) -> Prose<'_> {
    let (ways, calls, none) = (&thing.ways, &thing.calls, Length::ZERO);
    Prose {
        ways,
        calls,
        line_height: LEADING,
        above: LEADING,
        lift: none,
        widest: none,
        is_one_piece: false,
        initial: None,
    }
}

impl Sample {
    /// Gives `judge` what the search finds, with this `effort` and so many `columns`.
    fn search<T>(&self, effort: Effort, columns: usize, judge: impl FnOnce(&Outcome<'_>) -> T) -> T {
        let notes = Notes::new(
            self.notes.iter().map(|rows| rows.iter().copied()),
            NoteSpacing { above: LEADING / 2, between: Length::ZERO },
        );
        let pieces = self.things.iter().map(|thing| {
            let row = || Content::Row(Row { height: thing.height, ..Row::default() });
            let content = if thing.ways.is_empty() { row() } else { Content::Paragraph(prose(thing)) };
            Piece {
                gap: thing.gap,
                keep: thing.keep,
                starts_on_grid: false,
                measure: MEASURE,
                frame: None,
                series: None,
                content,
            }
        });
        let (position, gap, series) =
            (Position::Moving(FigurePlacement::Auto), Glue::springy(LEADING / 2), Some(Series::Figure));
        let floats = self.figures.iter().map(|&(piece, height)| Float {
            width: MEASURE,
            height,
            position,
            gap,
            series,
            calls: &[],
            piece,
        });
        let rebreak = |_, _, _| Vec::new();
        let material = Material {
            pieces: pieces.collect(),
            floats: floats.collect(),
            notes: &notes,
            em: LEADING * 3 / 4,
            leading: LEADING,
            rebreak: &rebreak,
        };
        let passage = Passage { pieces: self.things.len(), floats: self.figures.len(), sequel: None };
        let regions = Regions { column: PAGE, columns, first_height: PAGE.height, text_limit: None };
        let start = Start { drop: Some(Length::ZERO), ..Start::default() };
        judge(&if columns > 1 {
            balanced(&material, &start, passage, regions)
        } else {
            paginate_with(effort, &material, &start, passage, regions)
        })
    }

    /// The least cost of all, found by listing every choice of ways and every set of breaks. It shares only `cost`
    /// with the search, and knows no notes or figures.
    fn brute_force(&self) -> f64 {
        let mut choices: Vec<Vec<usize>> = vec![Vec::new()];
        for thing in &self.things {
            choices = choices
                .iter()
                .flat_map(|made| (0..thing.ways.len().max(1)).map(move |way| [&made[..], &[way]].concat()))
                .collect();
        }
        let cost_of = |choice: &Vec<usize>| {
            let ways: f64 = self
                .things
                .iter()
                .zip(choice)
                .filter_map(|(thing, way)| thing.ways.get(*way))
                .map(|way| way.cost)
                .sum();
            let strips = self.strips(choice);
            let mut rest = vec![0.0; strips.len()];
            (0..strips.len()).rev().for_each(|first| rest[first] = cheapest_pages(&strips, first, &rest));
            ways + rest[0]
        };
        choices.iter().map(cost_of).fold(f64::INFINITY, f64::min)
    }

    fn strips(&self, choice: &[usize]) -> Vec<Strip> {
        let mut strips = Vec::new();
        for (index, (thing, way)) in self.things.iter().zip(choice).enumerate() {
            let first = Strip {
                gap: thing.gap,
                height: thing.height,
                penalty: cost::of_keep(thing.keep),
                lead: self.lead(index),
                is_row: thing.ways.is_empty(),
            };
            let Some(way) = thing.ways.get(*way) else {
                strips.push(first);
                continue;
            };
            strips.push(Strip { height: LEADING, ..first });
            for (before, pair) in way.lines.windows(2).enumerate() {
                let (penalty, lead) =
                    (cost::of_parting(&pair[0], &pair[1], &prose(thing)), lead_of(way.lines.len() - before - 1));
                strips.push(Strip { gap: Glue::default(), height: LEADING, penalty, lead, is_row: false });
            }
        }
        strips
    }

    /// The room that the thing at `index` needs to start, with what holds to it.
    fn lead(&self, index: usize) -> Length {
        let thing = &self.things[index];
        let is_held = self.things.get(index + 1).is_some_and(|next| next.keep == Keep::Together);
        let own = thing.ways.first().map_or(thing.height, |way| lead_of(way.lines.len()));
        thing.gap.natural + own + if is_held { self.lead(index + 1) } else { Length::ZERO }
    }
}

fn lead_of(lines: usize) -> Length {
    LEADING * if lines < 4 { lines as i64 } else { 2 }
}

/// A line or row, with what a break before it costs and the room that it needs to start a page well.
struct Strip {
    gap: Glue,
    height: Length,
    penalty: f64,
    lead: Length,
    is_row: bool,
}

/// Tries every end for the page that starts at `first`. `rest` has the least cost of going on from each later strip.
fn cheapest_pages(strips: &[Strip], first: usize, rest: &[f64]) -> f64 {
    let (mut depth, mut rows, mut best) = (Glue::default(), 0, f64::INFINITY);
    for (index, strip) in strips.iter().enumerate().skip(first) {
        let gap = if index == first { Glue::default() } else { strip.gap };
        depth = Glue {
            natural: depth.natural + gap.natural + strip.height,
            stretch: depth.stretch + gap.stretch,
            shrink: depth.shrink + gap.shrink,
        };
        rows += if strip.height > LEADING * 2 { 3 } else { 1 };
        if depth.natural - depth.shrink > PAGE.height + FUZZ {
            break;
        }
        let slack = PAGE.height - depth.natural;
        let glue = cost::of_glue(slack, depth.stretch, depth.shrink).map(|(cost, _)| cost);
        let cost = match strips.get(index + 1) {
            None if slack >= Length::ZERO => {
                if rows < 3 && first > 0 {
                    cost::STUB_PAGE
                } else {
                    0.0
                }
            }
            None => glue.unwrap(),
            Some(next) => {
                let gap = Gap {
                    lines: slack.ratio(LEADING),
                    needed: next.lead.ratio(LEADING),
                    is_before_row: next.is_row,
                    share: slack.ratio(PAGE.height),
                };
                glue.unwrap_or_else(|| cost::of_gap(gap)) + next.penalty + rest[index + 1]
            }
        };
        best = best.min(cost);
    }
    best
}

/// How many of the pairs of a found cost and the least possible are equal, and the most that one is out by.
fn nearness(pairs: &[(f64, f64)]) -> (usize, f64) {
    assert!(pairs.iter().all(|(found, least)| *found > least - 1.0), "a search did better than is possible");
    assert!(pairs.iter().filter(|(_, least)| *least > 1e5).count() > pairs.len() / 5, "the samples are too easy");
    let equal = pairs.iter().filter(|(found, least)| found - least < 1.0).count();
    let worst = pairs.iter().map(|(found, least)| found - least).fold(0.0, f64::max);
    println!("{equal} of {} are the best possible; the worst is out by {worst:.0}", pairs.len());
    (equal, worst)
}

#[test]
fn the_search_comes_near_brute_force() {
    let costs = |seed: u64| {
        let sample = sample(seed, 14, false);
        let least = sample.brute_force();
        let unpruned = sample.search(EVERYTHING, 1, |outcome| outcome.cost);
        // States that differ only in their glue are merged, which may cost a little stretch.
        assert!(unpruned - least < cost::STUB_PAGE, "seed {seed}: {unpruned} against {least}");
        (sample.search(Effort::USUAL, 1, |outcome| outcome.cost), least)
    };
    let (equal, worst) = nearness(&(0..200).map(costs).collect::<Vec<_>>());
    assert!(equal >= 196 && worst < cost::WIDOW);
}

#[test]
fn with_notes_and_figures_the_beam_comes_near_a_search_that_drops_nothing() {
    let costs = |seed: u64| {
        let sample = sample(seed, 20, true);
        let [found, least] = [Effort::USUAL, EVERYTHING].map(|effort| sample.search(effort, 1, |outcome| outcome.cost));
        (found, least.min(found))
    };
    let (equal, worst) = nearness(&(0..200).map(costs).collect::<Vec<_>>());
    assert!(equal >= 195 && worst < cost::WIDOW);
}

#[test]
fn everything_is_placed_once_in_order_and_within_its_region() {
    for seed in 0..100 {
        let sample = sample(seed, 20, true);
        sample.search(Effort::USUAL, 1 + seed as usize % 3, |outcome| {
            let (mut pieces, mut figures, mut note_rows) = (Vec::new(), Vec::new(), 0);
            for plan in &outcome.plans {
                let notes: Length =
                    plan.notes.iter().flat_map(|part| &sample.notes[part.note.0][part.rows.clone()]).copied().sum();
                assert!(plan.bottom + notes <= PAGE.height + Length::POINT, "seed {seed}");
                note_rows += plan.notes.iter().map(|part| part.rows.len()).sum::<usize>();
                for (_, placed) in &plan.placed {
                    match placed {
                        Placed::Lines { piece, .. } | Placed::Row { piece, .. } => pieces.push(*piece),
                        Placed::Float { index } => figures.push(*index),
                        Placed::Header { .. } => unreachable!(),
                    }
                }
                let reached = pieces.last().map_or(0, |piece| piece + 1);
                assert!(
                    figures.iter().all(|index| sample.figures[*index].0 <= reached),
                    "seed {seed}: a figure is early"
                );
            }
            pieces.dedup();
            assert_eq!(pieces, Vec::from_iter(0..sample.things.len()), "seed {seed}");
            assert_eq!(figures, Vec::from_iter(0..sample.figures.len()), "seed {seed}");
            assert_eq!(note_rows, sample.notes.iter().map(Vec::len).sum::<usize>(), "seed {seed}");
        });
    }
}

#[test]
fn the_short_cut_changes_no_page() {
    let summary = |outcome: &Outcome<'_>| {
        let place = |(y, placed): &(Length, Placed<'_>)| match placed {
            Placed::Lines { piece, lines, .. } => (*y, *piece, lines.clone()),
            Placed::Row { piece: index, .. } | Placed::Header { piece: index } | Placed::Float { index } => {
                (*y, *index, 0..0)
            }
        };
        (outcome.cost, Vec::from_iter(outcome.plans.iter().map(|plan| Vec::from_iter(plan.placed.iter().map(place)))))
    };
    for seed in 0..200 {
        let (sample, columns) = (sample(seed, 30, seed % 2 == 1), 1 + seed as usize % 3);
        let long_way = Effort { takes_short_cuts: false, ..Effort::USUAL };
        assert!(
            sample.search(Effort::USUAL, columns, summary) == sample.search(long_way, columns, summary),
            "seed {seed}"
        );
    }
}
