//! Setting the cells of a table, in the widths that `table` chooses.

use rayon::prelude::*;

use super::{Area, stack};
use crate::layout::context::Context;
use crate::layout::draft::{Placement, TableDraft};
use crate::layout::galley::Unit;
use crate::layout::table;
use crate::source::{Concern, Problem, Span};
use crate::style::Length;

fn extents<'a>(table: &TableDraft<'a>, cx: &Context<'a>) -> Vec<(Length, Length)> {
    table.cells.par_iter().with_min_len(64).map(|cell| super::extent(&cell.content, cx)).collect()
}

pub(super) fn extent<'a>(table: &TableDraft<'a>, cx: &Context<'a>) -> (Length, Length) {
    table::extent(table, &extents(table, cx))
}

pub(super) fn set<'a>(
    table: &TableDraft<'a>,
    place: Placement<'a>,
    area: Area,
    span: Span,
    cx: &Context<'a>,
) -> Vec<Unit<'a>> {
    let columns = table::fit(table, &extents(table, cx), area.room(&place));
    if columns.scale < 1.0 {
        let how = if columns.squeezed { ", with breaks inside its words" } else { "" };
        let message = format!(
            "this table is too wide for the page, and is set at {:.0}% of its size{how}",
            columns.scale * 100.0
        );
        cx.report(Problem::warning(Concern::Shrunk, span.slice(0..1), message));
    }
    let inner = |measure: Length| Area { measure, height: area.height * 3 / 5, may_float: false };
    table::set(table, &columns, place, area.height, cx, |cell, measure| stack(&cell.content, inner(measure), cx))
}
