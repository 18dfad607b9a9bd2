//! Laying the set cells out in rows, and slicing the table where a page may break.
//!
//! The whole table is first laid out as if on one endless page, so that the cells of a row share a baseline and a cell
//! that spans rows keeps its own spacing. It is then sliced between rows, and between the lines of tall rows. A line
//! belongs to the slice that its foot is in. If it reaches up into the slice before, that *overhang* is noted, and
//! a page that starts there leaves room for it.

use std::ops::Range;

use crate::document::{Stroke, Table};
use crate::layout::canvas::{Band, Slab};
use crate::layout::geometry::Keep;
use crate::page::{Item, Mark, Shape};
use crate::style::{Color, Length};

/// The rules at head and foot, under the header, and between rows.
const HEAVY: Length = Length::points(0.8);
const LIGHT: Length = Length::points(0.45);
const HAIR: Length = Length::points(0.25);
const HAIR_COLOR: Color = Color(200, 200, 200);
/// The space above and below the content of a row, in ems.
const PADDING_EMS: f64 = 0.3;
/// A row of more lines than this may be divided, and each part keeps at least `LEAST_LINES`.
const TALL_ROW_LINES: f64 = 5.5;
const LEAST_LINES: f64 = 1.9;
/// A row of fewer lines than this looks lost alone at the head or foot of a page.
const SHORT_ROW_LINES: f64 = 3.0;
/// A table that is no taller than this many lines is not parted at all.
const SMALL_TABLE_LINES: f64 = 10.0;
/// How much of a row's colour shows behind its text, in hundredths.
const ROW_TINT: u16 = 18;

pub(in crate::layout) struct SetCell {
    pub rows: Range<usize>,
    /// From its left edge to its right.
    pub across: Range<Length>,
    pub bands: Vec<Band>,
}

impl SetCell {
    fn height(&self) -> Length {
        self.bands.iter().map(Band::height).sum()
    }

    fn baseline(&self) -> Option<Length> {
        self.bands.first()?.slab.baseline
    }
}

/// All about a table but its cells.
pub(in crate::layout) struct Look<'t> {
    pub table: &'t Table,
    pub header_rows: usize,
    pub width: Length,
    /// At the sides of a cell.
    pub padding: Length,
    pub em: Length,
    pub leading: Length,
    pub ink: Color,
    /// Behind the header.
    pub ground: Option<Color>,
}

/// A strip of a table that no page break divides.
pub(in crate::layout) struct Slice {
    pub row: usize,
    pub keep: Keep,
    pub slab: Slab,
    top: Length,
}

/// Where rows and cells lie, down the endless page.
struct Heights {
    /// The top of each row, and the foot of the last.
    edges: Vec<Length>,
    /// The top of each cell's content.
    cells: Vec<Length>,
}

impl Heights {
    fn of(cells: &[SetCell], look: &Look<'_>) -> Heights {
        let (count, pad) = (look.table.rows.len(), look.em.scaled(PADDING_EMS));
        let mut baselines = vec![Length::ZERO; count];
        for cell in cells {
            baselines[cell.rows.start] = baselines[cell.rows.start].max(cell.baseline().unwrap_or_default());
        }
        let drop = |cell: &SetCell| pad + cell.baseline().map_or(Length::ZERO, |own| baselines[cell.rows.start] - own);
        let mut heights = vec![look.em + pad * 2; count];
        let mut by_span: Vec<&SetCell> = cells.iter().collect();
        by_span.sort_by_key(|cell| cell.rows.len());
        for cell in by_span {
            let own = &mut heights[cell.rows.clone()];
            let lacking = (drop(cell) + cell.height() + pad - own.iter().copied().sum()).positive();
            let share = Length((lacking.0 as u64).div_ceil(own.len() as u64) as i64);
            own.iter_mut().for_each(|height| *height += share);
        }
        let mut edges = vec![Length::ZERO];
        heights.iter().for_each(|height| edges.push(edges[edges.len() - 1] + *height));
        Heights { cells: cells.iter().map(|cell| edges[cell.rows.start] + drop(cell)).collect(), edges }
    }

    fn of_row(&self, row: usize) -> Length {
        self.edges[row + 1] - self.edges[row]
    }
}

/// The table as slices, from the top down.
pub(in crate::layout) fn slices(cells: Vec<SetCell>, look: &Look<'_>) -> Vec<Slice> {
    let heights = Heights::of(&cells, look);
    // For each row, the cells that go on below it.
    let mut passing: Vec<Vec<Range<Length>>> = vec![Vec::new(); look.table.rows.len()];
    for cell in &cells {
        (cell.rows.start..cell.rows.end - 1).for_each(|row| passing[row].push(cell.across.clone()));
    }
    let mut slices = cut(&cells, &heights, &passing, look);
    for (cell, mut y) in cells.into_iter().zip(heights.cells.iter().copied()) {
        for Band { gap, slab } in cell.bands {
            let top = y + gap;
            y = top + slab.height;
            let place = slices.partition_point(|slice| slice.top < y).saturating_sub(1);
            let (slice, reach) = (&mut slices[place], top - slab.overhang);
            slice.slab.overhang = slice.slab.overhang.max(slice.top - reach);
            slice.slab.add(slab, cell.across.start + look.padding, top - slice.top);
        }
    }
    // What reaches up past a whole slice overhangs that one too.
    for place in (1..slices.len()).rev() {
        let (reach, above) = (slices[place].slab.overhang, &mut slices[place - 1].slab);
        above.overhang = above.overhang.max(reach - above.height);
    }
    for slice in &mut slices {
        draw_rules(slice, &heights, &mut passing[slice.row], look);
    }
    slices
}

/// Slices with their ground, but no content yet.
fn cut(cells: &[SetCell], heights: &Heights, passing: &[Vec<Range<Length>>], look: &Look<'_>) -> Vec<Slice> {
    let mut feet: Vec<Length> = Vec::new();
    for (cell, mut y) in cells.iter().zip(heights.cells.iter().copied()).filter(|(cell, _)| cell.bands.len() > 1) {
        feet.extend(cell.bands.iter().map(|band| {
            y += band.height();
            y
        }));
    }
    feet.sort();
    let (margin, pad) = (look.leading.scaled(LEAST_LINES), look.em.scaled(PADDING_EMS));
    let mut slices = Vec::with_capacity(look.table.rows.len());
    for (row, source) in look.table.rows.iter().enumerate() {
        let (top, foot) = (heights.edges[row], heights.edges[row + 1]);
        let mut cuts = vec![top];
        if foot - top > look.leading.scaled(TALL_ROW_LINES) + pad * 2 && row >= look.header_rows {
            let within = &feet[feet.partition_point(|y| *y < top + pad + margin)..];
            for y in within.iter().take_while(|y| **y <= foot - pad - margin) {
                if *y - cuts[cuts.len() - 1] >= look.leading * 9 / 10 {
                    cuts.push(*y);
                }
            }
        }
        cuts.push(foot);
        let ground = source.color.map(|color| color.tint(ROW_TINT)).or(look.ground.filter(|_| row < look.header_rows));
        for (part, edges) in cuts.windows(2).enumerate() {
            let mut slab = Slab { width: look.width, height: edges[1] - edges[0], ..Slab::default() };
            slab.canvas
                .ground
                .extend(ground.map(|color| Item::fill(Length::ZERO, Length::ZERO, look.width, slab.height, color)));
            let is_spanned = row > 0 && !passing[row - 1].is_empty();
            let keep = if part > 0 { Keep::Firm } else { keep_before(row, heights, look) };
            slices.push(Slice { row, keep: if is_spanned { keep.max(Keep::Firm) } else { keep }, slab, top: edges[0] });
        }
    }
    slices
}

/// How unwelcome a page break is just above `row`.
fn keep_before(row: usize, heights: &Heights, look: &Look<'_>) -> Keep {
    let count = look.table.rows.len();
    let is_short = |row: usize| heights.of_row(row) < look.leading.scaled(SHORT_ROW_LINES);
    let strands_first = row == look.header_rows + 1 && is_short(row - 1);
    let strands_last = row + 1 == count && is_short(row);
    if row <= look.header_rows || heights.edges[count] <= look.leading.scaled(SMALL_TABLE_LINES) {
        Keep::Together
    } else if strands_first || strands_last {
        Keep::Close
    } else {
        Keep::Free
    }
}

/// Heavy rules at the head and foot, a light one under the header, hairlines between rows, and whatever the author
/// drew. No rule crosses the cells that are `passing` on to the next row.
fn draw_rules(slice: &mut Slice, heights: &Heights, passing: &mut [Range<Length>], look: &Look<'_>) {
    let (rows, height) = (&look.table.rows, slice.slab.height);
    let rule = |across: Range<Length>, thickness: Length, stroke: Option<Stroke>, color: Color| {
        let (shape, thickness) = match stroke {
            None | Some(Stroke::Solid) => (Shape::Fill, thickness),
            Some(Stroke::Dashed) => (Shape::Dashed, LIGHT),
            Some(Stroke::Dotted) => (Shape::Dotted, HEAVY),
        };
        Item::new(across.start, height - thickness, across.end - across.start, thickness, Mark::Shape(shape, color))
    };
    let (items, whole) = (&mut slice.slab.canvas.items, Length::ZERO..look.width);
    if slice.top == Length::ZERO {
        items.push(Item { y: Length::ZERO, ..rule(whole.clone(), HEAVY, rows[0].rule_above, look.ink) });
    }
    if slice.top + height < heights.edges[slice.row + 1] {
        return;
    }
    let Some(next) = rows.get(slice.row + 1) else {
        return items.push(rule(whole, HEAVY, look.table.rule_below, look.ink));
    };
    let is_drawn = next.rule_above.is_some() || slice.row + 1 == look.header_rows;
    let (thickness, color) = if is_drawn { (LIGHT, look.ink) } else { (HAIR, HAIR_COLOR) };
    passing.sort_by_key(|across| across.start);
    let mut x = Length::ZERO;
    for across in passing.iter().chain([&(look.width..look.width)]) {
        if across.start > x {
            items.push(rule(x..across.start, thickness, next.rule_above, color));
        }
        x = across.end;
    }
}
