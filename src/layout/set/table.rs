//! Measuring and setting the cells of a table, in the widths and rows that `table` chooses.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::{Area, extent, stack};
use crate::layout::canvas::Slab;
use crate::layout::context::Context;
use crate::layout::draft::{CellDraft, Placement, TableDraft};
use crate::layout::galley::{Body, Unit};
use crate::layout::geometry::{Glue, Keep};
use crate::layout::shrink::Shrink;
use crate::layout::table::{CellExtent, Columns, Grid, Look, SetCell, slices};
use crate::source::{Concern, Problem, Span};
use crate::style::{Color, Length};

/// Cells are worked on in parallel, in batches of at least this many.
const BATCH: usize = 64;

pub(super) fn grid<'a>(table: &TableDraft<'a>, area: Area, cx: &Context<'a>) -> Grid {
    let measure = |cell: &CellDraft<'a>| CellExtent {
        rows: cell.rows.clone(),
        columns: cell.columns.clone(),
        extent: extent(&cell.content, area, cx),
    };
    Grid {
        cells: table.cells.par_iter().with_min_len(BATCH).map(measure).collect(),
        columns: table.columns,
        em: table.em,
    }
}

/// Some columns of a table that are set as a table of their own.
struct Panel<'t, 'a> {
    grid: Grid,
    /// In the order of the grid's.
    cells: Vec<&'t CellDraft<'a>>,
    /// Whether its first column repeats that of the table.
    repeats_stub: bool,
}

impl<'t, 'a> Panel<'t, 'a> {
    fn of(table: &'t TableDraft<'a>, whole: &Grid, columns: Range<usize>, stub: Option<Length>) -> Panel<'t, 'a> {
        let repeats_stub = stub.is_some() && columns.start > 0;
        let place = |column: usize| column.min(columns.end) - columns.start + usize::from(repeats_stub);
        let mut panel = Panel {
            grid: Grid { cells: Vec::new(), columns: place(columns.end), em: whole.em },
            cells: Vec::new(),
            repeats_stub,
        };
        for (draft, cell) in table.cells.iter().zip(&whole.cells) {
            let own = match cell.columns.start {
                0 if repeats_stub => 0..1,
                start if columns.contains(&start) => place(start)..place(cell.columns.end),
                _ => continue,
            };
            panel.grid.cells.push(CellExtent { rows: cell.rows.clone(), columns: own, extent: cell.extent.clone() });
            panel.cells.push(draft);
        }
        panel
    }

    fn set_cells(&self, table: &TableDraft<'a>, columns: &Columns, area: Area, cx: &Context<'a>) -> Vec<SetCell> {
        let mut edges = vec![Length::ZERO];
        columns.widths.iter().for_each(|width| edges.push(edges[edges.len() - 1] + *width));
        let width = edges[edges.len() - 1];
        let set = |(draft, cell): (&&CellDraft<'a>, &CellExtent)| {
            let (left, right) = (edges[cell.columns.start], edges[cell.columns.end]);
            // A picture in a cell leaves room on its page for the header and a few lines.
            let mut bands =
                stack(&draft.content, area.inner(right - left - columns.padding * 2, area.region.height * 3 / 5), cx);
            if self.repeats_stub && cell.columns.start == 0 {
                bands.iter_mut().for_each(|band| band.slab = band.slab.repeated());
            }
            SetCell {
                rows: cell.rows.clone(),
                across: if table.right_to_left { width - right..width - left } else { left..right },
                bands,
            }
        };
        self.cells.par_iter().zip(&self.grid.cells).with_min_len(BATCH).map(set).collect()
    }
}

pub(super) fn set<'a>(
    table: &TableDraft<'a>,
    place: Placement<'a>,
    area: Area,
    span: Span,
    cx: &Context<'a>,
) -> Vec<Unit<'a>> {
    let (grid, room) = (grid(table, area, cx), area.room(&place));
    let stub = grid.stub(room);
    let panels = grid.panels(room, stub.unwrap_or_default());
    if panels.len() == 1 {
        return set_panel(
            table,
            &Panel { grid, cells: table.cells.iter().collect(), repeats_stub: false },
            place,
            area,
            span,
            cx,
        );
    }
    let message =
        format!("this table is too wide for the page, and is set in {} parts, one under another", panels.len());
    cx.report(
        Problem::warning(Concern::Placement, span.slice(0..1), message)
            .hint("put it between the commands `landscape` and `portrait`"),
    );
    let later = Placement { gap: Glue::springy(cx.leading), ..place.continued(Keep::Free) };
    let places = [place].into_iter().chain(std::iter::repeat(later));
    let set = |(columns, place): (Range<usize>, Placement<'a>)| {
        set_panel(table, &Panel::of(table, &grid, columns, stub), place, area, span, cx)
    };
    panels.into_iter().zip(places).flat_map(set).collect()
}

fn set_panel<'a>(
    table: &TableDraft<'a>,
    panel: &Panel<'_, 'a>,
    place: Placement<'a>,
    area: Area,
    span: Span,
    cx: &Context<'a>,
) -> Vec<Unit<'a>> {
    let columns = panel.grid.fit(area.room(&place));
    let shrink =
        (columns.scale < 1.0).then(|| Shrink::new(columns.scale, "this table is too wide for the page", span, cx));
    let look = Look {
        table: table.table,
        header_rows: table.header_rows,
        width: columns.widths.iter().copied().sum(),
        padding: columns.padding,
        em: table.em,
        leading: table.leading,
        ink: cx.settings.looks.table.rule.unwrap_or(Color::BLACK),
        ground: cx.settings.looks.table.background,
    };
    let (mut units, mut header): (Vec<Unit<'a>>, Slab) = Default::default();
    let mut repeated = None;
    for mut slice in slices(panel.set_cells(table, &columns, area, cx), &look) {
        shrink.inspect(|shrink| shrink.slab(&mut slice.slab));
        let is_header = slice.row < table.header_rows;
        if is_header {
            header.add(slice.slab.repeated(), Length::ZERO, header.height);
            (header.width, header.height) = (slice.slab.width, header.height + slice.slab.height);
        }
        // A header that took more than a third of each page would crowd out the rows.
        let mut whole = || {
            Arc::new(
                Some(std::mem::take(&mut header))
                    .filter(|header| header.height <= area.region.height / 3)
                    .unwrap_or_default(),
            )
        };
        let header = (!is_header && !units.is_empty()).then(|| Arc::clone(repeated.get_or_insert_with(&mut whole)));
        let place = if units.is_empty() { place.clone() } else { place.continued(slice.keep) };
        units.push(Unit {
            header,
            ..Unit::new(place, Body::Slab { slab: slice.slab, align: table.align, may_flow: false })
        });
    }
    units
}
