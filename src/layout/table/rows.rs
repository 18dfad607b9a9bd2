//! Setting the rows of a table as slabs. A tall row becomes several, so that it can split.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::widths::{Columns, padding};
use crate::document::Stroke;
use crate::layout::canvas::{Band, Slab};
use crate::layout::context::Context;
use crate::layout::draft::{CellDraft, Placement, TableDraft};
use crate::layout::galley::{Body, Unit};
use crate::layout::geometry::Keep;
use crate::page::{Item, Mark, Shape};
use crate::style::{Align, Color, Length};

const HEAVY: Length = Length::points(0.8);
const LIGHT: Length = Length::points(0.45);
const HAIR: Length = Length::points(0.25);

/// A cell, with the rows of its content that are still to be placed.
struct Open {
    x: Length,
    width: Length,
    rows: Range<usize>,
    bands: VecDeque<Band>,
}

impl Open {
    fn height(&self) -> Length {
        self.bands.iter().map(Band::height).sum()
    }
}

struct Setter<'t, 'a> {
    table: &'t TableDraft<'a>,
    width: Length,
    /// Above and below the content of a row.
    pad: Length,
    /// A row taller than this may split.
    tall: Length,
    ink: Color,
    ground: Option<Color>,
}

/// Sets the rows of `table`, whose cells `set_cell` sets for a measure.
pub(in crate::layout) fn set<'a>(
    table: &TableDraft<'a>,
    columns: &Columns,
    place: Placement<'a>,
    height: Length,
    cx: &Context<'a>,
    set_cell: impl Fn(&CellDraft<'a>, Length) -> Vec<Band> + Sync,
) -> Vec<Unit<'a>> {
    let mut edges = vec![Length::ZERO];
    columns.widths.iter().for_each(|width| edges.push(edges[edges.len() - 1] + *width));
    let width = edges[table.columns];
    let open = |cell: &CellDraft<'a>| {
        let (left, right) = (edges[cell.columns.start], edges[cell.columns.end]);
        let x = if table.right_to_left { width - right } else { left };
        Open {
            x,
            width: right - left,
            rows: cell.rows.clone(),
            bands: set_cell(cell, right - left - padding(table) * 2).into(),
        }
    };
    let mut waiting: VecDeque<Open> = table.cells.par_iter().with_min_len(64).map(open).collect();
    let look = &cx.settings.looks.table;
    let setter = Setter {
        table,
        width,
        pad: table.em * 3 / 10,
        tall: height / 4,
        ink: look.rule.unwrap_or(Color::BLACK),
        ground: look.background,
    };
    let (mut cells, mut units, mut header) = (Vec::new(), Vec::<Unit<'a>>::new(), None);
    let count = table.table.rows.len();
    for row in 0..count {
        let is_spanned = !cells.is_empty();
        while let Some(cell) = waiting.pop_front_if(|cell| cell.rows.start == row) {
            cells.push(cell);
        }
        for (part, slab) in setter.row(row, &mut cells).into_iter().enumerate() {
            let keep = match () {
                _ if row <= table.header_rows && part == 0 => Keep::Together,
                _ if part > 0 || is_spanned => Keep::Rather,
                _ if count > 3 && (row == table.header_rows + 1 || row + 1 == count) => Keep::Close,
                _ => Keep::Free,
            };
            let slab = if columns.scale < 1.0 { slab.scaled(columns.scale) } else { slab };
            let place = if units.is_empty() { place.clone() } else { place.continued(keep) };
            units.push(Unit {
                place,
                body: Body::Slab { slab, align: Align::Center, may_flow: false },
                header: header.clone(),
                is_numbered: false,
            });
        }
        if row + 1 == table.header_rows {
            header = Some(joined(&units)).filter(|header| header.height <= height / 3).map(Arc::new);
        }
    }
    units
}

/// The rows so far as one slab, to repeat.
fn joined(units: &[Unit<'_>]) -> Slab {
    let mut whole = Slab::default();
    for unit in units {
        if let Body::Slab { slab, .. } = &unit.body {
            whole.add(slab.repeated(), Length::ZERO, whole.height);
            (whole.width, whole.height) = (slab.width, whole.height + slab.height);
        }
    }
    whole
}

impl Setter<'_, '_> {
    /// Sets row `index` from the open `cells`, and closes those that end in it.
    fn row(&self, index: usize, cells: &mut Vec<Open>) -> Vec<Slab> {
        let ends = |cell: &Open| cell.rows.end == index + 1;
        let tallest =
            cells.iter().filter(|cell| ends(cell)).map(Open::height).max().unwrap_or_default().max(self.table.em);
        let splits = tallest > self.tall;
        let mut slabs = Vec::new();
        loop {
            let top = if slabs.is_empty() { self.pad } else { Length::ZERO };
            // A part of a tall row holds two lines of the cell whose lines are tallest.
            let two = |cell: &Open| {
                let two: Length =
                    cell.bands.iter().take(if cell.bands.len() == 3 { 3 } else { 2 }).map(Band::height).sum();
                if two > self.tall { cell.bands[0].height() } else { two }
            };
            let height = if splits {
                cells.iter().filter(|cell| ends(cell)).map(two).max().unwrap_or_default()
            } else {
                tallest
            };
            let mut slab = Slab { width: self.width, height: top + height, ..Slab::default() };
            let mut content = Slab::default();
            for cell in cells.iter_mut() {
                let mut y = top;
                while let Some(band) = cell.bands.pop_front_if(|band| y + band.height() <= slab.height) {
                    let below = y + band.height();
                    content.add(band.slab, cell.x + padding(self.table), y + band.gap);
                    y = below;
                }
            }
            let is_last = cells.iter().all(|cell| !ends(cell) || cell.bands.is_empty());
            slab.height += if is_last { self.pad } else { Length::ZERO };
            let row = &self.table.table.rows[index];
            if let Some(color) =
                row.color.map(|color| color.tint(18)).or(self.ground.filter(|_| index < self.table.header_rows))
            {
                slab.canvas.lay_ground(Item::fill(Length::ZERO, Length::ZERO, self.width, slab.height, color));
            }
            slab.add(content, Length::ZERO, Length::ZERO);
            self.rules(index, (slabs.is_empty(), is_last), cells, &mut slab);
            slabs.push(slab);
            if is_last {
                cells.retain(|cell| !ends(cell));
                return slabs;
            }
        }
    }

    /// Heavy rules at the head and foot, a light one under the header, hairlines between rows, and
    /// whatever the author drew.
    fn rules(&self, index: usize, (is_first, is_last): (bool, bool), cells: &[Open], slab: &mut Slab) {
        let rows = &self.table.table.rows;
        let mut draw =
            |x: Length, width: Length, at_top: bool, thickness: Length, stroke: Option<Stroke>, color: Color| {
                let (shape, thickness) = match stroke {
                    None | Some(Stroke::Solid) => (Shape::Fill, thickness),
                    Some(Stroke::Dashed) => (Shape::Dashed, LIGHT),
                    Some(Stroke::Dotted) => (Shape::Dotted, HEAVY),
                };
                let y = if at_top { Length::ZERO } else { slab.height - thickness };
                slab.canvas.items.push(Item::new(x, y, width, thickness, Mark::Shape(shape, color)));
            };
        if index == 0 && is_first {
            draw(Length::ZERO, self.width, true, HEAVY, rows[0].rule_above, self.ink);
        }
        match rows.get(index + 1) {
            _ if !is_last => {}
            None => draw(Length::ZERO, self.width, false, HEAVY, self.table.table.rule_below, self.ink),
            Some(next) => {
                let is_drawn = next.rule_above.is_some() || index + 1 == self.table.header_rows;
                let (thickness, color) = if is_drawn { (LIGHT, self.ink) } else { (HAIR, Color(200, 200, 200)) };
                let mut spanning: Vec<&Open> = cells.iter().filter(|cell| cell.rows.end > index + 1).collect();
                spanning.sort_by_key(|cell| cell.x);
                let mut x = Length::ZERO;
                for (stop, resume) in
                    spanning.iter().map(|cell| (cell.x, cell.x + cell.width)).chain([(self.width, self.width)])
                {
                    if stop > x {
                        draw(x, stop - x, false, thickness, next.rule_above, color);
                    }
                    x = resume;
                }
            }
        }
    }
}
