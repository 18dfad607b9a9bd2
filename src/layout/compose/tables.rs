//! Composing the cells of a table, each at its place on the grid.

use super::{Composer, Scope};
use crate::document::Table;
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
        let is_header = |row: &&crate::document::Row| {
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
                let wanted = column..(column + cell.columns.clamp(1, limits::COLUMNS)).min(limits::COLUMNS);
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
            row_tags.push((row_tag, free_from.iter().filter(|free| **free > index).count()));
        }
        // Assistive software needs every row to be as long as the longest.
        for (tag, filled) in row_tags.into_iter().filter(|(_, filled)| *filled < free_from.len()) {
            self.structure.add(Role::Cell { header: None, columns: free_from.len() - filled, rows: 1 }, tag, span);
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
