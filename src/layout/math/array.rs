//! Matrices, cases and aligned lines.
//!
//! An array that is too wide gives way in steps. Its columns close up, and the cells of the widest are broken into lines. If that is
//! not enough, a derivation gives up its alignment, and a matrix that may not be shrunk so far goes on below itself.

use std::ops::Range;

use super::boxes::MathBox;
use super::display::SMALLEST;
use super::lines::{Part, joined, width_of};
use super::setter::{NARROWEST_EMS, Setter};
use crate::document::tex::{Array, Class, Grid, Level, Node, Outcome, Stroke};
use crate::page::Item;
use crate::style::{Align, Length};

/// No more columns than this are narrowed.
const MOST_NARROWED: usize = 4;
/// The least space between the columns of a matrix, in ems.
const TIGHTEST: f64 = 0.5;
/// In ems: a dash of a dashed rule, and the space between two rules.
const DASH: f64 = 0.25;
const RULE_GAP: f64 = 0.2;

type Cells = Vec<Vec<Vec<Part>>>;

/// The spaces of an array, in ems.
struct Spacing {
    /// At its two sides.
    edge: f64,
    /// After the even and the odd columns.
    columns: [f64; 2],
    /// The least height of a row, and the space between two.
    strut: f64,
    rows: f64,
}

impl Spacing {
    fn of(array: &Array) -> Spacing {
        let (edge, columns, strut, rows) = match array.grid {
            Grid::Matrix => (0.125, [1.0; 2], 1.2, 0.0),
            Grid::Small => (0.2, [0.4; 2], 0.9, 0.1),
            Grid::Stack => (0.0, [0.4; 2], 0.0, 0.17),
            Grid::Diagram => (0.0, [0.4; 2], 1.2, 0.3),
            Grid::Aligned => (0.0, [0.0, 2.0], 1.2, 0.3),
            Grid::AlignedAt => (0.0, [0.0; 2], 1.2, 0.3),
            Grid::Equations => (0.0, [0.3; 2], 1.2, 0.3),
            Grid::Gathered | Grid::Multline => (0.0, [1.0; 2], 1.2, 0.3),
        };
        let is_ruled = !array.bars.is_empty() || array.rows.iter().any(|row| !row.rules_above.is_empty());
        Spacing { edge: if is_ruled { 0.5 } else { edge }, columns, strut: strut * array.stretch, rows }
    }
}

impl Setter<'_, '_> {
    pub(super) fn array(&self, array: &Array) -> Outcome<MathBox> {
        Ok(MathBox::stack(self.rows(array)?).centred_on(self.axis()))
    }

    /// The rows of `array`, all as wide, to be stacked without space. If it goes on below itself, there are more.
    pub(super) fn rows(&self, array: &Array) -> Outcome<Vec<MathBox>> {
        // A large style is not brought into a script.
        let level = if self.level >= Level::Script { self.level.max(array.level) } else { array.level };
        // Lines without an environment keep the style round them.
        let level = if array.grid.has_lines() && array.level == Level::Text { self.level } else { level };
        let setter = self.at(level, false);
        let is_paired = matches!(array.grid, Grid::Aligned | Grid::AlignedAt);
        let (mut cells, mut widths): (Cells, Vec<Length>) = Default::default();
        for row in &array.rows {
            widths.resize(widths.len().max(row.cells.len()), Length::ZERO);
            let mut set = Vec::new();
            for (column, nodes) in row.cells.iter().enumerate() {
                // The sign that opens the right half of a pair works on the left half.
                let parts = setter.parts(nodes, (is_paired && column % 2 == 1).then_some(Class::Ordinary))?;
                widths[column] = widths[column].max(width_of(&parts));
                set.push(parts);
            }
            cells.push(set);
        }
        if array.grid == Grid::Multline && array.rows.len() > 1 && widths.len() == 1 {
            widths[0] = (widths[0] + setter.size() * 4).min(self.measure.max(widths[0]));
        }
        Ok(setter.fitted(array, cells, widths))
    }

    fn fitted(&self, array: &Array, mut cells: Cells, mut widths: Vec<Length>) -> Vec<MathBox> {
        let (mut spacing, size) = (Spacing::of(array), self.size());
        if array.grid == Grid::Matrix && widths.len() > 1 {
            let excess = self.starts(&widths, &spacing)[widths.len()] - self.measure;
            let loss = excess.positive().ratio(size * (widths.len() as i64 - 1));
            spacing.columns = spacing.columns.map(|gap| (gap - loss).max(TIGHTEST));
        }
        let total = |widths: &[Length]| *self.starts(widths, &spacing).last().expect("there is an end");
        // A left side in several lines would have its relation beside the first of them.
        let may_narrow =
            |column: &usize| column + 1 == widths.len() || array.columns[column % array.columns.len()] != Align::Right;
        let mut narrowed = widths.clone();
        for _ in 0..MOST_NARROWED {
            let excess = total(&narrowed) - self.measure;
            let Some(column) = (0..narrowed.len()).filter(may_narrow).max_by_key(|column| narrowed[*column]) else {
                break;
            };
            let parts = cells.iter().filter_map(|row| row.get(column)).flatten();
            let least = parts.map(|part| part.gap + part.set.width).fold(size * NARROWEST_EMS, Length::max);
            // A column gives up no more than half at once, so that a second wide one shares the loss.
            narrowed[column] = narrowed[column]
                .min((narrowed[column] - excess).max(least).max(narrowed[column].min(self.measure) / 2));
        }
        if total(&narrowed) > self.measure && (array.grid.has_lines() || has_column_of_signs(array)) {
            cells = cells.into_iter().map(|row| vec![unaligned(row, &spacing, size)]).collect();
            widths = vec![self.measure];
        } else {
            widths = narrowed;
        }
        let is_aligned = widths.len() > 1 || array.rows.iter().all(|row| row.cells.len() == 1);
        let fold = |(parts, width): (Vec<Part>, &Length)| {
            if width_of(&parts) <= *width { joined(parts) } else { MathBox::stack(self.lines(parts, *width)) }
        };
        let mut cells: Vec<Vec<MathBox>> =
            cells.into_iter().map(|row| row.into_iter().zip(&widths).map(fold).collect()).collect();
        for (column, width) in widths.iter_mut().enumerate() {
            let widest =
                cells.iter().filter_map(|row| row.get(column)).map(|cell| cell.width).max().unwrap_or_default();
            *width = if array.grid == Grid::Multline { widest.max(*width) } else { widest };
        }
        let most = if total(&widths).scaled(SMALLEST) <= self.measure { Length::ENDLESS } else { self.measure };
        let (mut rows, mut start) = (Vec::new(), 0);
        while start < widths.len() {
            let fits = |end: &usize| most == Length::ENDLESS || total(&widths[start..*end]) + size * 2 <= most;
            let end = (start + 2..=widths.len()).take_while(fits).last().unwrap_or(start + 1);
            let block = cells.iter_mut().map(|row| row.iter_mut().take(end).skip(start).map(std::mem::take).collect());
            let mut block = self.block(array, &spacing, block.collect(), &widths, start..end, is_aligned);
            block.iter_mut().take(usize::from(start > 0)).for_each(|first| first.ascent += size);
            if end < widths.len() {
                // Dots show that these rows go on below.
                for row in &mut block {
                    row.has_moved_columns = true;
                    row.width += size / 2;
                    row.append(self.character('⋯', '⋯').unwrap_or_default());
                }
            }
            rows.append(&mut block);
            start = end;
        }
        rows
    }

    /// Where each column starts, and last where the array ends.
    fn starts(&self, widths: &[Length], spacing: &Spacing) -> Vec<Length> {
        let mut starts = vec![self.size().scaled(spacing.edge)];
        for (column, width) in widths.iter().enumerate() {
            let gap = if column + 1 == widths.len() { spacing.edge } else { spacing.columns[column % 2] };
            starts.push(starts[column] + *width + self.size().scaled(gap));
        }
        starts
    }

    /// The rows of `cells`, which are those of some `columns`.
    fn block(
        &self,
        array: &Array,
        spacing: &Spacing,
        cells: Vec<Vec<MathBox>>,
        widths: &[Length],
        columns: Range<usize>,
        is_aligned: bool,
    ) -> Vec<MathBox> {
        let ems = |ems: f64| self.size().scaled(ems);
        let starts = self.starts(&widths[columns.clone()], spacing);
        let (width, strut, last) = (starts[columns.len()], ems(spacing.strut), array.rows.len() - 1);
        let mut rows = Vec::new();
        for (index, (row, set)) in array.rows.iter().zip(cells).enumerate() {
            let mut line = MathBox { width, ..MathBox::default() };
            for ((cell, column), start) in set.into_iter().zip(columns.clone()).zip(&starts) {
                let align = match array.grid {
                    Grid::Multline if index == 0 => Align::Left,
                    Grid::Multline if index == last => Align::Right,
                    _ if is_aligned => array.columns[column % array.columns.len()],
                    _ => Align::Left,
                };
                let x = *start + align.offset(widths[column] - cell.width);
                line.place(cell, x, Length::ZERO);
            }
            line.pad(strut / 12, (strut * 7 / 10, strut * 3 / 10));
            line.descent =
                (line.descent + ems(row.space_below + if index < last { spacing.rows } else { 0.0 })).max(-line.ascent);
            for (count, stroke) in row.rules_above.iter().enumerate() {
                line.ascent += self.rule_thickness() + ems(if count > 0 { RULE_GAP } else { 0.0 });
                self.stroke(*stroke, Length::ZERO, -line.ascent, (width, self.rule_thickness()), &mut line.items);
            }
            for (count, stroke) in array.rules_below.iter().filter(|_| index == last).enumerate() {
                line.descent += self.rule_thickness() + ems(if count > 0 { RULE_GAP } else { 0.0 });
                let y = line.descent - self.rule_thickness();
                self.stroke(*stroke, Length::ZERO, y, (width, self.rule_thickness()), &mut line.items);
            }
            self.bars(array, &starts, ems(spacing.columns[0]), columns.start, &mut line);
            rows.push(line);
        }
        rows
    }

    /// Draws the upright rules of a `line` that starts with the column `first`, and has `gap` between its columns.
    fn bars(&self, array: &Array, starts: &[Length], gap: Length, first: usize, line: &mut MathBox) {
        let (thickness, count) = (self.rule_thickness(), starts.len() - 1);
        for together in array.bars.chunk_by(|a, b| a.0 == b.0) {
            let Some(column) = together[0].0.checked_sub(first).filter(|column| *column <= count) else { continue };
            for (index, (_, stroke)) in together.iter().take(2).enumerate() {
                let shift = self.size().scaled(RULE_GAP) * index as i64;
                let x = if column == count {
                    line.width - thickness - shift
                } else {
                    shift + if column == 0 { Length::ZERO } else { starts[column] - gap / 2 }
                };
                self.stroke(*stroke, x, -line.ascent, (thickness, line.height()), &mut line.items);
            }
        }
    }

    /// A rule along the longer side of a rectangle.
    fn stroke(&self, stroke: Stroke, x: Length, y: Length, (width, height): (Length, Length), items: &mut Vec<Item>) {
        /// More dashes than any page has room for.
        const MOST_DASHES: i64 = 100;
        let length = width.max(height);
        let dashes = if stroke == Stroke::Solid {
            0
        } else {
            (length.ratio(self.size().scaled(DASH * 2.0)) as i64).min(MOST_DASHES)
        };
        if dashes == 0 {
            return items.push(Item::fill(x, y, width, height, self.color));
        }
        let step = length / dashes;
        items.extend((0..dashes).map(|index| step * index + step / 4).map(|along| {
            if width > height {
                Item::fill(x + along, y, step / 2, height, self.color)
            } else {
                Item::fill(x, y + along, width, step / 2, self.color)
            }
        }));
    }
}

/// Whether an `array` only lines up sums or equations, so that its rows mean more than its columns.
fn has_column_of_signs(array: &Array) -> bool {
    let is_of_signs = |column: usize| {
        let cells = array.rows.iter().filter_map(|row| row.cells.get(column)).filter(|cell| !cell.is_empty());
        let mut cells = cells.peekable();
        cells.peek().is_some()
            && cells.all(|cell| matches!(cell[..], [Node::Symbol(_, Class::Binary | Class::Relation)]))
    };
    // A matrix has one kind of column, and a table has bars.
    array.bars.is_empty() && (1..array.columns.len()).any(is_of_signs)
}

/// The cells of a row as one list.
fn unaligned(row: Vec<Vec<Part>>, spacing: &Spacing, size: Length) -> Vec<Part> {
    let mut whole = Vec::new();
    for (column, mut parts) in row.into_iter().enumerate() {
        if let Some(first) = parts.first_mut().filter(|_| column > 0) {
            let gap = size.scaled(spacing.columns[(column - 1) % 2]) / 2;
            first.gap += gap;
            first.is_apart |= gap > Length::ZERO;
        }
        whole.extend(parts.into_iter().filter(|part| !part.set.items.is_empty() || part.set.width > Length::ZERO));
    }
    whole
}
