//! Composing the cells of a table, each at its place on the grid.

use std::ops::Range;

use super::{Composer, Scope};
use crate::document::{Cell, Row, Table};
use crate::layout::draft::{CellDraft, DraftKind, TableDraft};
use crate::layout::geometry::{Series, Side};
use crate::page::{self, Role};
use crate::source::{Problem, Span, limits};
use crate::style::Align;

impl<'a> Composer<'a, '_> {
    pub(in crate::layout) fn table(&mut self, table: &'a Table, span: Span, scope: &Scope<'a>) {
        let (cx, look) = (self.cx, &self.cx.settings.looks.table);
        let series = table.caption.number.map(|_| Series::Table);
        self.exhibit(look, series, span, scope, |composer| {
            let blocks = table.rows.iter().flat_map(|row| &row.cells).flat_map(|cell| &cell.body);
            let mut inner = composer.enter(Role::Table, span, blocks, scope);
            inner.indent(inner.start(), scope.style.length(look.indent, cx), cx);
            composer.caption(&table.caption, Series::Table, span, &inner);
            let align = scope.alignment().unwrap_or(Align::Center);
            let draft =
                composer.cells(table, align, span, &Scope { style: scope.style.with_look(look, cx), ..inner.clone() });
            if draft.columns > 0 {
                composer.push(DraftKind::Table(Box::new(draft)), span, &inner);
            }
        });
    }

    fn cells(&mut self, table: &'a Table, align: Align, span: Span, scope: &Scope<'a>) -> TableDraft<'a> {
        let is_header = |row: &&Row| {
            row.cells.iter().any(|cell| cell.header) && row.cells.iter().all(|cell| cell.header || cell.body.is_empty())
        };
        let mut header_rows = table.rows.iter().take_while(is_header).count();
        // A row with a cell that reaches down into the body cannot be repeated without it.
        for (index, row) in table.rows[..header_rows].iter().enumerate().rev() {
            if row.cells.iter().any(|cell| index.saturating_add(cell.rows).min(table.rows.len()) > header_rows) {
                header_rows = index;
            }
        }
        let mut cells: Vec<CellDraft<'a>> = Vec::new();
        // For each column, the first row that no cell above reaches into.
        let mut free_from: Vec<usize> = Vec::new();
        let mut row_tags = Vec::new();
        let widest = most_columns(table);
        for (index, row) in table.rows.iter().enumerate() {
            let row_tag = self.structure.add(Role::Row, scope.parent, span);
            let mut column = 0;
            for cell in &row.cells {
                while free_from.get(column).is_some_and(|free| *free > index) {
                    column += 1;
                }
                if column >= limits::COLUMNS {
                    self.cx.report(Problem::error(
                        span,
                        format!("this table has more columns than the limit of {}", limits::COLUMNS),
                    ));
                    break;
                }
                let wanted = column..(column + cell.columns.clamp(1, limits::COLUMNS)).min(widest).max(column + 1);
                let columns = column
                    ..wanted
                        .clone()
                        .find(|at| free_from.get(*at).is_some_and(|free| *free > index))
                        .unwrap_or(wanted.end);

                let rows = index..index.saturating_add(cell.rows.max(1)).min(table.rows.len());
                free_from.resize(free_from.len().max(columns.end), 0);
                free_from[columns.clone()].fill(rows.end);
                column = columns.end;
                let header =
                    cell.header.then_some(if index < header_rows { page::Scope::Column } else { page::Scope::Row });
                let parent =
                    self.structure.add(Role::Cell { header, columns: columns.len(), rows: rows.len() }, row_tag, span);
                let mut inner = Scope {
                    right_to_left: scope.right_to_left,
                    aligned: cell.align.is_some(),
                    is_running_text: false,
                    ..scope.apart(parent)
                };
                inner.style.align = cell.align.unwrap_or(inner.style.align);
                inner.style.variant.bold |= cell.header && self.cx.settings.looks.table.bold != Some(false);
                inner.style.features.old_style = false;
                cells.push(CellDraft {
                    rows,
                    columns,
                    content: self.nested(|composer| composer.blocks(&cell.body, &inner)),
                });
            }
            row_tags.push((row_tag, gaps_in_row(&free_from, index)));
        }
        // Assistive software needs every row to be as long as the longest.
        for (tag, mut gaps) in row_tags {
            let last = gaps.pop().map(|gap| gap.start..free_from.len());
            for gap in gaps.into_iter().chain(last).filter(|gap| !gap.is_empty()) {
                self.structure.add(Role::Cell { header: None, columns: gap.len(), rows: 1 }, tag, span);
            }
        }
        TableDraft {
            table,
            cells,
            columns: free_from.len(),
            header_rows,
            em: scope.style.size,
            leading: scope.style.leading,
            align,
            right_to_left: scope.start() == Side::Right,
        }
    }
}

/// No cell of `table` starts beyond this many columns. `colspan="100"` is a common way to say "all", and makes no more.
fn most_columns(table: &Table) -> usize {
    let width = |cell: &Cell| cell.columns.clamp(1, limits::COLUMNS);
    let last_start = |row: &Row| row.cells.iter().rev().skip(1).map(width).sum::<usize>();
    let from_above: usize = table.rows.iter().flat_map(|row| &row.cells).filter(|cell| cell.rows > 1).map(width).sum();
    let own = table.rows.iter().map(last_start).max().unwrap_or_default();
    (own + from_above + 1).min(limits::COLUMNS)
}

/// The stretches of columns that no cell fills in `row`, given the first free row of each. The last is the one at the
/// row's end, which may be empty.
fn gaps_in_row(free_from: &[usize], row: usize) -> Vec<Range<usize>> {
    let (mut gaps, mut start) = (Vec::new(), 0);
    for (column, _) in free_from.iter().enumerate().filter(|(_, free)| **free > row) {
        gaps.extend((start < column).then_some(start..column));
        start = column + 1;
    }
    gaps.push(start..free_from.len());
    gaps
}
