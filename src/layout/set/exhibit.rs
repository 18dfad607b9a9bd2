//! Setting a figure, table or listing of the main text, which may move to the top or foot of a page, or span its columns.

use super::{Area, bands_of, figure, set, table};
use crate::layout::canvas::Slab;
use crate::layout::context::Context;
use crate::layout::draft::{DraftKind, ExhibitDraft, Placement};
use crate::layout::galley::Unit;
use crate::style::Length;

/// Whether it is too wide for the column that it stands in, on a page of several.
pub(super) fn is_wide<'a>(exhibit: &ExhibitDraft<'a>, area: Area, cx: &Context<'a>) -> bool {
    area.page.width > area.region.width
        && exhibit.content.iter().any(|draft| match &draft.kind {
            DraftKind::Figure(figure) => figure::is_wide(figure, area, cx),
            DraftKind::Table(table) => table::grid(table, area, cx).comfortable_width() > area.room(&draft.place),
            _ => false,
        })
}

/// Its rows, as they would stand in the run of the text at `place`.
pub(super) fn units<'a>(
    exhibit: &ExhibitDraft<'a>,
    place: &Placement<'a>,
    area: Area,
    cx: &Context<'a>,
) -> Vec<Unit<'a>> {
    let mut units = Vec::new();
    for draft in &exhibit.content {
        let mut own = draft.place.clone();
        if units.is_empty() {
            (own.gap, own.keep, own.starts_on_grid) = (place.gap, place.keep, place.starts_on_grid);
            own.anchors.extend(&place.anchors);
        }
        units.extend(set(draft, own, area, cx));
    }
    units
}

/// Its `units` as one slab, if that can stand on one page with the start of its notes.
pub(super) fn whole<'a>(units: &[Unit<'a>], area: Area, cx: &Context<'a>) -> Option<Slab> {
    let height: Length = units.iter().map(|unit| unit.place.gap.natural + unit.height()).sum();
    let slab = (height <= area.region.height * 2)
        .then(|| Slab::of(bands_of(units, area.region.width, cx), area.region.width))?;
    let for_notes = cx.leading * 2 * slab.notes.len() as i64;
    (slab.height + for_notes <= area.region.height).then_some(slab)
}
