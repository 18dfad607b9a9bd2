//! Tables.

use super::ast::{Alignment, Block, Cell, Row, Table};
use super::blocks::Lowering;
use super::inlines::label_in;
use crate::read::html::{Element, Look, Role};
use crate::read::markdown::Step;
use crate::source::{Problem, limits};
use crate::style::Align;

impl<'a> Lowering<'a, '_, '_, '_> {
    pub(super) fn table(&mut self, table: &'a Table) -> Result<(), Problem> {
        let mut attributes = table.attr.at(self.places.here());
        self.within(Role::Table, |this| {
            match &table.caption.1[..] {
                [Block::Plain(line) | Block::Para(line)] => {
                    let label = line.last().and_then(label_in).inspect(|label| attributes.set("id", label));
                    this.line(Role::Caption, &line[..line.len() - usize::from(label.is_some())])?;
                }
                caption => this.within(Role::Caption, |this| this.blocks(caption))?,
            }
            this.rows(&table.head.1, table, usize::MAX)?;
            for body in &table.bodies {
                this.rows(&body.head, table, usize::MAX)?;
                this.rows(&body.rows, table, body.header_columns)?;
            }
            this.rows(&table.foot.1, table, 0)
        })?;
        self.amend(attributes)
    }

    /// A cell takes its alignment from its column, so this follows the cells that span down into later rows.
    fn rows(&mut self, rows: &'a [Row], table: &Table, header_columns: usize) -> Result<(), Problem> {
        let mut taken_until = vec![0; table.columns.len().min(limits::COLUMNS)];
        for (index, Row(_, cells)) in rows.iter().enumerate() {
            self.builder.take([Step::open(Role::Row, self.places.here())])?;
            let mut column = 0;
            for cell in cells {
                column += taken_until.iter().skip(column).take_while(|until| **until > index).count();
                let (across, down) = (cell.columns.clamp(1, limits::COLUMNS), cell.rows.clamp(1, rows.len() - index));
                let role = Role::Cell { header: column < header_columns, columns: across, rows: down };
                let of_column = table.columns.get(column).and_then(|(alignment, _)| align(*alignment));
                self.cell(cell, role, align(cell.alignment).or(of_column))?;
                taken_until.iter_mut().skip(column).take(across).for_each(|until| *until = index + down);
                column += across;
            }
            self.builder.take([Step::Close])?;
        }
        Ok(())
    }

    fn cell(&mut self, cell: &'a Cell, role: Role, align: Option<Align>) -> Result<(), Problem> {
        let span = self.places.here();
        let look = Look { align, ..Look::of(&cell.attr.at(span)) };
        self.enclose(vec![Step::Open(Element { role, look, span })], |this| this.blocks(&cell.body))
    }
}

fn align(alignment: Alignment) -> Option<Align> {
    match alignment {
        Alignment::Left => Some(Align::Left),
        Alignment::Right => Some(Align::Right),
        Alignment::Center => Some(Align::Center),
        Alignment::Default => None,
    }
}
