//! What a choice of column widths costs, in lines of the table's height.

use super::widths::{CellExtent, Extent};
use crate::style::Length;

/// Every line of every cell counts a little, so that text is not wrapped just because its neighbour is taller.
const EACH_LINE: f64 = 0.15;
/// Breaking a name or a date at its punctuation.
const BROKEN_AT_JOINT: f64 = 0.6;
/// Breaking a word, or a token that has no punctuation.
const BROKEN_ANYWHERE: f64 = 2.0;
/// A column of short labels that wrap costs this share of the whole table, however tall that is.
pub(super) const WRAPPED_LABELS: f64 = 0.25;
/// A column holds labels if none of its cells is wider than this, in ems.
pub(super) const LABEL_EMS: i64 = 9;
/// How much of each wrapped line its ragged end wastes on average, in ems.
const WASTE_EMS: f64 = 1.2;

/// About how many lines a cell takes at `width`.
fn lines_of(extent: &Extent, width: Length, em: Length) -> f64 {
    let useful = (width - em.scaled(WASTE_EMS)).max(width * 2 / 3);
    extent.lines.iter().map(|line| if *line <= width { 1.0 } else { line.ratio(useful).ceil() }).sum()
}

/// The cost of `cells`, which are in the order of their rows, if the content of each has the width that `width_of` gives.
pub(super) fn of_cells(cells: &[&CellExtent], em: Length, width_of: impl Fn(&CellExtent) -> Length) -> f64 {
    let of_row = |row: &[&CellExtent]| {
        let (mut tallest, mut faults) = (0.0f64, 0.0);
        for cell in row {
            let (extent, width) = (&cell.extent, width_of(cell));
            let lines = lines_of(extent, width, em);
            tallest = tallest.max(lines / cell.rows.len() as f64);
            faults += EACH_LINE * lines
                + if width < extent.word { BROKEN_AT_JOINT } else { 0.0 }
                + if width < extent.part { BROKEN_ANYWHERE } else { 0.0 };
        }
        tallest + faults
    };
    cells.chunk_by(|a, b| a.rows.start == b.rows.start).map(of_row).sum()
}
