//! Painting the notes at the foot of a region.

use super::Column;
use crate::layout::canvas::{Band, Canvas};
use crate::layout::context::Context;
use crate::layout::geometry::NoteSpacing;
use crate::layout::paginate::{NotePart, Plan};
use crate::page::Item;
use crate::style::Length;

const RULE: Length = Length::points(0.4);

/// The notes stand on the floor of the region, under a short rule; a long one if they go on from the region before.
pub(in crate::layout) fn foot(
    plan: &Plan<'_>,
    notes: &[Vec<Band>],
    spacing: NoteSpacing,
    column: Column,
    cx: &Context<'_>,
) -> Canvas {
    let (mut canvas, look) = (Canvas::default(), &cx.settings.looks.note);
    let Some(first) = plan.notes.first() else { return canvas };
    let bands = |part: &NotePart| &notes[part.note.0][part.rows.clone()];
    let height = plan.notes.iter().flat_map(bands).map(Band::height).sum::<Length>()
        + spacing.between * (plan.notes.len() as i64 - 1);
    let under_rule = spacing.above / 3;
    // With no text above them they start at the head of the page.
    let is_alone = plan.placed.is_empty() && plan.column == 0;
    let mut y = if is_alone { (plan.floor - height).min(plan.bottom + under_rule) } else { plan.floor - height };
    canvas.ground.extend(
        look.background.map(|color| Item::fill(column.left, y - under_rule, column.width, height + under_rule, color)),
    );
    if let Some(color) = look.rule {
        let width = if first.rows.start > 0 { column.width } else { column.width / 4 };
        let x = if cx.settings.language.is_right_to_left() { column.width - width } else { Length::ZERO };
        canvas.items.push(Item::fill(column.left + x, y - under_rule, width, RULE, color));
    }
    for part in &plan.notes {
        for band in bands(part) {
            canvas.add(band.slab.canvas.clone(), column.left, y + band.gap);
            y += band.height();
        }
        y += spacing.between;
    }
    canvas
}
