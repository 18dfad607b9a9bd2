//! Choosing the widths of columns, so that the table is short and its words stay whole.
//!
//! If every cell fits on one line, each column is as wide as its widest cell. Otherwise there is a search. It starts
//! from widths that grow with the square root of what each column would like, which is about right for prose. Then
//! it tries giving one column more or less at the expense of the others: by a small step, or exactly enough to keep its
//! labels or its names unbroken. It takes whatever lowers the cost (see `cost`), until nothing does.
//!
//! No column goes under its *floor*, the width of its longest ordinary word. If the floors do not fit, the table
//! gives way by degrees: less padding, narrower long tokens, smaller type, and at last panels of a few columns each.

use std::ops::Range;

use super::cost;
use crate::style::Length;

/// A table is never set smaller than this.
const LEAST_SCALE: f64 = 0.75;
/// The padding on either side of a cell, in ems: as usual, and where room is short.
const PADDING_EMS: f64 = 0.55;
const TIGHT_PADDING_EMS: f64 = 0.3;
/// What is wider than this many ems and has no punctuation is no word, but a token that may break anywhere.
const LONGEST_WORD_EMS: f64 = 7.5;
/// Such a token can make do with this many.
const NARROWEST_TOKEN_EMS: f64 = 4.5;
/// Prose reads badly in a column of fewer ems than this.
const COMFORTABLE_EMS: i64 = 9;
/// The steps by which the search moves a column's edge, in ems, and how often it goes over all columns.
const STEPS_EMS: [f64; 8] = [4.0, 2.0, 1.0, 0.4, -0.4, -1.0, -2.0, -4.0];
const ROUNDS: usize = 12;
/// Of a long table the search looks at about this many cells, in whole rows.
const SAMPLED_CELLS: usize = 1200;
/// It keeps rounding from wrapping a line that fits exactly.
const HAIR: Length = Length::points(1.0 / 16.0);

/// How wide some content wants to be.
#[derive(Clone, Default)]
pub(in crate::layout) struct Extent {
    /// The width of each line, if it is broken only where the author broke it.
    pub lines: Vec<Length>,
    /// Its widest word, and its widest part if words may break at their punctuation.
    pub word: Length,
    pub part: Length,
}

impl Extent {
    /// Something that wants to be `ideal` wide, and can be as narrow as `least`.
    pub fn of_box(least: Length, ideal: Length) -> Extent {
        Extent { lines: vec![ideal], word: least, part: least }
    }

    /// The width at which nothing wraps.
    pub fn ideal(&self) -> Length {
        self.lines.iter().copied().max().unwrap_or_default().max(self.word)
    }

    /// Adds content that stands below it, with `insets` at its sides.
    pub fn stack(&mut self, below: Extent, insets: Length) {
        (self.word, self.part) = (self.word.max(below.word + insets), self.part.max(below.part + insets));
        self.lines.extend(below.lines.into_iter().map(|line| line + insets));
    }
}

pub(in crate::layout) struct CellExtent {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
    pub extent: Extent,
}

/// The measured cells of a table, row by row.
pub(in crate::layout) struct Grid {
    pub cells: Vec<CellExtent>,
    pub columns: usize,
    pub em: Length,
}

/// The columns of a table that fits its room once it is scaled.
pub(in crate::layout) struct Columns {
    /// With their padding.
    pub widths: Vec<Length>,
    pub padding: Length,
    pub scale: f64,
}

fn total(widths: &[Length]) -> Length {
    widths.iter().copied().sum()
}

impl Grid {
    /// For each column, with `padding`, the most that any of its cells has of a `need`.
    fn most(&self, padding: Length, need: impl Fn(&Extent) -> Length) -> Vec<Length> {
        let pad = padding * 2 + HAIR;
        let mut widths = vec![pad; self.columns];
        let mut spanning: Vec<&CellExtent> = Vec::new();
        for cell in &self.cells {
            match cell.columns.len() {
                1 => widths[cell.columns.start] = widths[cell.columns.start].max(need(&cell.extent) + pad),
                _ => spanning.push(cell),
            }
        }
        spanning.sort_by_key(|cell| cell.columns.len());
        for cell in spanning {
            let own = &mut widths[cell.columns.clone()];
            let share = (need(&cell.extent) + pad - total(own)).positive() / own.len() as i64;
            own.iter_mut().for_each(|width| *width += share);
        }
        widths
    }

    /// The least width of each column, if a token that may break anywhere gets `token_ems`.
    fn floors(&self, padding: Length, token_ems: f64) -> Vec<Length> {
        let is_word = |extent: &Extent| extent.part <= self.em.scaled(LONGEST_WORD_EMS);
        self.most(padding, |extent| if is_word(extent) { extent.part } else { self.em.scaled(token_ems) })
    }

    /// What the table as a whole wants, as the content of a cell.
    pub fn extent(&self) -> Extent {
        let padding = self.em.scaled(PADDING_EMS);
        Extent::of_box(total(&self.floors(padding, LONGEST_WORD_EMS)), total(&self.most(padding, Extent::ideal)))
    }

    /// The least width at which no word is broken and no prose is squeezed.
    pub fn comfortable_width(&self) -> Length {
        let comfortable = |extent: &Extent| extent.ideal().min(extent.word.max(self.em * COMFORTABLE_EMS));
        total(&self.most(self.em.scaled(TIGHT_PADDING_EMS), comfortable))
    }

    /// The runs of columns that each fit `room`, beside `stub`. There is more than one only if the table would
    /// otherwise be too small to read.
    pub fn panels(&self, room: Length, stub: Length) -> Vec<Range<usize>> {
        if total(&self.floors(self.em.scaled(TIGHT_PADDING_EMS), NARROWEST_TOKEN_EMS)).scaled(LEAST_SCALE) <= room {
            return vec![0..self.columns; 1];
        }
        let (mut panels, mut used) = (vec![0..0; 1], Length::ZERO);
        for (column, floor) in self.floors(self.em.scaled(PADDING_EMS), LONGEST_WORD_EMS).into_iter().enumerate() {
            used += floor;
            match panels.last_mut() {
                Some(panel) if used <= room || column == 0 => panel.end = column + 1,
                _ => {
                    panels.push(column..column + 1);
                    used = stub + floor;
                }
            }
        }
        panels
    }

    /// The width of the first column, if it is narrow enough to repeat in every panel.
    pub fn stub(&self, room: Length) -> Option<Length> {
        let is_own = self.cells.iter().all(|cell| cell.columns.start > 0 || cell.columns.len() == 1);
        let width = self.floors(self.em.scaled(PADDING_EMS), LONGEST_WORD_EMS)[0];
        (is_own && width <= room / 3).then_some(width)
    }

    pub fn fit(&self, room: Length) -> Columns {
        let (usual, tight) = (self.em.scaled(PADDING_EMS), self.em.scaled(TIGHT_PADDING_EMS));
        for (padding, token_ems) in [(usual, LONGEST_WORD_EMS), (tight, LONGEST_WORD_EMS), (tight, NARROWEST_TOKEN_EMS)]
        {
            let floors = self.floors(padding, token_ems);
            if total(&floors) <= room {
                return Columns { widths: self.share_out(room, padding, &floors), padding, scale: 1.0 };
            }
        }
        let floors = self.floors(tight, NARROWEST_TOKEN_EMS);
        let scale = room.ratio(total(&floors)).max(LEAST_SCALE);
        // Only in a room too narrow for a single column is there less than the floors, and words must break.
        let squeeze = room.ratio(total(&floors).scaled(scale)).min(1.0);
        Columns {
            widths: floors.iter().map(|floor| floor.scaled(squeeze)).collect(),
            padding: tight.scaled(squeeze),
            scale,
        }
    }

    /// Widths of at least `floors` that fill `room`, unless the table wants less.
    fn share_out(&self, room: Length, padding: Length, floors: &[Length]) -> Vec<Length> {
        let ideals: Vec<Length> =
            self.most(padding, Extent::ideal).iter().zip(floors).map(|(a, b)| *a.max(b)).collect();
        if total(&ideals) <= room {
            return ideals;
        }
        let bounds = Bounds { floors, ideals: &ideals, room };
        let (words, parts) = (self.most(padding, |extent| extent.word), self.most(padding, |extent| extent.part));
        let rows = self.cells.chunk_by(|a, b| a.rows.start == b.rows.start);
        let sample: Vec<&CellExtent> = rows.step_by(self.cells.len().div_ceil(SAMPLED_CELLS)).flatten().collect();
        let label = self.em * cost::LABEL_EMS + padding * 2;
        let cost_of = |widths: &[Length]| {
            let cells = cost::of_cells(&sample, self.em, |cell| total(&widths[cell.columns.clone()]) - padding * 2);
            let wrapped = widths.iter().zip(&ideals).filter(|(width, ideal)| width < ideal && **ideal <= label).count();
            cells * (1.0 + cost::WRAPPED_LABELS * wrapped as f64)
        };
        let mut widths = bounds.by_square_root();
        let mut cost = cost_of(&widths);
        for _ in 0..ROUNDS {
            let before = cost;
            for column in (0..self.columns).filter(|column| floors[*column] < ideals[*column]) {
                let steps = STEPS_EMS.map(|ems| widths[column] + self.em.scaled(ems));
                for target in [ideals[column], words[column], parts[column]].into_iter().chain(steps) {
                    let trial = bounds.with(&widths, column, target);
                    if let trial_cost = cost_of(&trial)
                        && trial_cost < cost
                    {
                        (widths, cost) = (trial, trial_cost);
                    }
                }
            }
            if cost == before {
                break;
            }
        }
        widths
    }
}

/// What every choice of widths keeps to.
struct Bounds<'b> {
    floors: &'b [Length],
    ideals: &'b [Length],
    /// Their sum.
    room: Length,
}

impl Bounds<'_> {
    /// Widths in proportion to the square roots of the ideal ones, as far as the bounds allow.
    fn by_square_root(&self) -> Vec<Length> {
        const BISECTIONS: usize = 40;
        let at = |level: f64| -> Vec<Length> {
            let width = |(floor, ideal): (&Length, &Length)| {
                Length::points(level * ideal.to_points().sqrt()).clamp(*floor, *ideal)
            };
            self.floors.iter().zip(self.ideals).map(width).collect()
        };
        let (mut fits, mut too_much) = (0.0, self.room.to_points());
        for _ in 0..BISECTIONS {
            let middle = f64::midpoint(fits, too_much);
            *if total(&at(middle)) <= self.room { &mut fits } else { &mut too_much } = middle;
        }
        at(fits)
    }

    /// `widths` with one `column` as near `target` as can be. The columns that wrap make up the difference, each in
    /// proportion to what it can spare; those that do not wrap are left alone.
    fn with(&self, widths: &[Length], column: usize, target: Length) -> Vec<Length> {
        let change = target.clamp(self.floors[column], self.ideals[column]) - widths[column];
        let spare = |other: usize| match change > Length::ZERO {
            _ if other == column || widths[other] == self.ideals[other] => Length::ZERO,
            true => widths[other] - self.floors[other],
            false => (self.ideals[other] - widths[other]).min(self.room),
        };
        let all: Length = (0..widths.len()).map(spare).sum();
        let share = change.abs().ratio(all).min(1.0).copysign(change.0 as f64);
        let mut trial: Vec<Length> =
            (0..widths.len()).map(|other| widths[other] - spare(other).scaled(share)).collect();
        trial[column] += if change.abs() <= all { change } else { all.scaled(share) };
        trial
    }
}
