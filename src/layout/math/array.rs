//! Matrices, cases and aligned lines.

use pulldown_latex::event::{ArrayColumn, ColumnAlignment, Grouping};

use super::boxes::MathBox;
use super::parse::{ArrayRow, Class, Node};
use super::setter::{Level, Setter, class_of};
use crate::page::Item;
use crate::style::Length;

impl Setter<'_, '_> {
    pub(super) fn array(&self, kind: &Grouping, rows: &[ArrayRow]) -> Result<MathBox, String> {
        let is_paired = matches!(
            kind,
            Grouping::Align { .. }
                | Grouping::Aligned
                | Grouping::Alignat { .. }
                | Grouping::Alignedat { .. }
                | Grouping::Split
        );
        let is_lines = is_paired || matches!(kind, Grouping::Gather { .. } | Grouping::Gathered | Grouping::Multline);
        let setter = if is_lines { *self } else { self.at(self.level.max(Level::Text), false) };
        let size = setter.size();
        // A last `\\` opens no row, but may bring a rule.
        let closing = rows.last().filter(|row| rows.len() > 1 && row.cells.iter().all(Vec::is_empty));
        let rows = &rows[..rows.len() - usize::from(closing.is_some())];
        let mut cells: Vec<Vec<MathBox>> = Vec::new();
        let mut widths: Vec<Length> = Vec::new();
        for row in rows {
            widths.resize(widths.len().max(row.cells.len()), Length::ZERO);
            let mut set = Vec::new();
            for (column, nodes) in row.cells.iter().enumerate() {
                // The relation that lines align on is spaced from the cell before it.
                let lead = is_paired
                    && column % 2 == 1
                    && nodes.first().is_some_and(|first: &Node| class_of(first) == Class::Relation);
                let mut cell = MathBox { width: if lead { size * 5 / 18 } else { Length::ZERO }, ..MathBox::default() };
                setter.row(nodes)?.into_iter().for_each(|part| cell.append(part));
                widths[column] = widths[column].max(cell.width);
                set.push(cell);
            }
            cells.push(set);
        }
        let (alignments, bars) = columns(kind, widths.len(), is_paired);
        let is_ruled = !bars.is_empty() || rows.iter().any(|row| row.ruled_above);
        let edge = if is_ruled {
            size / 2
        } else if matches!(kind, Grouping::Matrix { .. } | Grouping::Cases { .. }) {
            size / 8
        } else {
            Length::ZERO
        };
        let mut starts = vec![edge];
        for (column, width) in widths.iter().enumerate() {
            let gap = if is_paired { size * 2 * (column as i64 % 2) } else { size };
            starts.push(starts[column] + *width + if column + 1 == widths.len() { edge } else { gap });
        }
        let (width, thickness) = (starts[widths.len()], self.value(self.constants.fraction_rule_thickness()));
        let (strut, between) = match kind {
            Grouping::SubArray { .. } => (Length::ZERO, size / 6),
            _ => (size * 6 / 5, if is_lines { size * 3 / 10 } else { Length::ZERO }),
        };
        let (mut whole, mut y) = (MathBox { width, ..MathBox::default() }, Length::ZERO);
        for (index, (row, set)) in rows.iter().zip(cells).enumerate() {
            y += size.scaled(row.space_above) + if index > 0 { between } else { Length::ZERO };
            if row.ruled_above {
                whole.place(self.bar(width, thickness), Length::ZERO, y);
            }
            let baseline = y + set.iter().map(|cell| cell.ascent + strut / 12).fold(strut * 7 / 10, Length::max);
            y = baseline + set.iter().map(|cell| cell.descent + strut / 12).fold(strut * 3 / 10, Length::max);
            for (column, cell) in set.into_iter().enumerate() {
                let slack = widths[column] - cell.width;
                let x = match alignments[column] {
                    ColumnAlignment::Left => Length::ZERO,
                    ColumnAlignment::Center => slack / 2,
                    ColumnAlignment::Right => slack,
                };
                whole.place(cell, starts[column] + x, baseline);
            }
        }
        if closing.is_some_and(|row| row.ruled_above) {
            whole.place(self.bar(width, thickness), Length::ZERO, y);
        }
        for column in bars {
            let x = if column >= widths.len() { width - thickness } else { starts[column] - size / 2 };
            whole.items.push(Item::fill(x, Length::ZERO, thickness, y, self.color));
        }
        whole.descent = whole.descent.max(y);
        Ok(whole.centred_on(self.axis()))
    }
}

/// The alignment of each column, and the columns that have a bar before them.
fn columns(kind: &Grouping, count: usize, is_paired: bool) -> (Vec<ColumnAlignment>, Vec<usize>) {
    let (mut alignments, mut bars) = (Vec::new(), Vec::new());
    if let Grouping::Array(stated) = kind {
        for column in stated {
            match column {
                ArrayColumn::Column(alignment) => alignments.push(*alignment),
                ArrayColumn::Separator(_) => bars.push(alignments.len()),
            }
        }
    }
    for column in alignments.len()..count {
        alignments.push(match kind {
            Grouping::Matrix { alignment } | Grouping::SubArray { alignment } => *alignment,
            Grouping::Cases { .. } => ColumnAlignment::Left,
            _ if is_paired => [ColumnAlignment::Right, ColumnAlignment::Left][column % 2],
            _ => ColumnAlignment::Center,
        });
    }
    (alignments, bars)
}
