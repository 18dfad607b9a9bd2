//! Column widths, from the typeset content.

use crate::layout::draft::TableDraft;
use crate::style::Length;

/// Smaller than this, a table wraps inside its words rather than shrink further.
const LEAST_SCALE: f64 = 0.55;

/// The columns of a table that fits its room once it is scaled.
pub(in crate::layout) struct Columns {
    /// With their padding.
    pub widths: Vec<Length>,
    pub scale: f64,
    /// Whether words have less room than they need.
    pub squeezed: bool,
}

pub(super) fn padding(table: &TableDraft<'_>) -> Length {
    table.em * 11 / 20
}

/// The least and the ideal width of each column.
fn needs(table: &TableDraft<'_>, extents: &[(Length, Length)]) -> [Vec<Length>; 2] {
    // The hair keeps rounding from wrapping a line that fits exactly.
    let pad = padding(table) * 2 + Length::POINT / 16;
    let mut order: Vec<usize> = (0..extents.len()).collect();
    order.sort_by_key(|index| table.cells[*index].columns.len());
    let mut needs = [vec![pad; table.columns], vec![pad; table.columns]];
    for index in order {
        let columns = &table.cells[index].columns;
        for (widths, wanted) in needs.iter_mut().zip([extents[index].0, extents[index].1]) {
            let lacking = (wanted + pad - widths[columns.clone()].iter().copied().sum()).positive();
            widths[columns.clone()].iter_mut().for_each(|width| *width += lacking / columns.len() as i64);
        }
    }
    let [least, ideal] = needs;
    let ideal = ideal.iter().zip(&least).map(|(ideal, least)| *ideal.max(least)).collect();
    [least, ideal]
}

fn total(widths: &[Length]) -> Length {
    widths.iter().copied().sum()
}

pub(in crate::layout) fn extent(table: &TableDraft<'_>, extents: &[(Length, Length)]) -> (Length, Length) {
    let [least, ideal] = needs(table, extents);
    (total(&least), total(&ideal))
}

/// Widths from `low` towards `high` that add up to `room`. `level` says what a column would take at a
/// given level, which is raised until the room is used.
fn fill(low: &[Length], high: &[Length], room: Length, level: impl Fn(usize, f64) -> Length) -> Vec<Length> {
    let at = |share: f64| -> Vec<Length> {
        (0..low.len()).map(|column| level(column, share).clamp(low[column], high[column])).collect()
    };
    let (mut fits, mut too_much) = (0.0, 1.0);
    for _ in 0..40 {
        let middle = f64::midpoint(fits, too_much);
        *if total(&at(middle)) <= room { &mut fits } else { &mut too_much } = middle;
    }
    at(fits)
}

pub(in crate::layout) fn fit(table: &TableDraft<'_>, extents: &[(Length, Length)], room: Length) -> Columns {
    let [least, ideal] = needs(table, extents);
    if total(&ideal) <= room {
        return Columns { widths: ideal, scale: 1.0, squeezed: false };
    }
    if total(&least) <= room {
        // By the square root, short columns stay unwrapped and long ones share the rest.
        let level = |column: usize, share: f64| room.scaled(share * 8.0 * ideal[column].ratio(room).sqrt());
        return Columns { widths: fill(&least, &ideal, room, level), scale: 1.0, squeezed: false };
    }
    let scale = room.ratio(total(&least));
    if scale >= LEAST_SCALE {
        return Columns { widths: least, scale, squeezed: false };
    }
    let floor: Vec<Length> = least.iter().map(|least| (*least).min(padding(table) * 2 + table.em * 3)).collect();
    let scale = room.ratio(total(&floor)).min(LEAST_SCALE);
    let wide = room.scaled(1.0 / scale);
    Columns { widths: fill(&floor, &least, wide, |_, share| wide.scaled(share)), scale, squeezed: true }
}
