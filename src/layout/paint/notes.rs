//! Painting the notes at the foot of a region.

use crate::layout::canvas::Canvas;
use crate::layout::context::Context;
use crate::layout::galley::Galley;
use crate::layout::geometry::Region;
use crate::layout::paginate::{NotePart, Plan};
use crate::page::Item;
use crate::style::Length;

const RULE: Length = Length::points(0.4);

/// The notes stand on the foot of the region, under a short rule; a long one if they go on from the page before.
pub(super) fn paint(plan: &Plan<'_>, galley: &Galley<'_>, region: Region, cx: &Context<'_>, canvas: &mut Canvas) {
    let Some(first) = plan.notes.first() else { return };
    let spacing = galley.note_spacing;
    let bands = |part: &NotePart| &galley.notes[part.note.0][part.rows.clone()];
    let height: Length = plan.notes.iter().flat_map(bands).map(|band| band.height()).sum();
    let mut y = region.height - height - spacing.between * (plan.notes.len() as i64 - 1);
    let under_rule = spacing.above / 3;
    // With no text above them they start at the head of the page.
    if plan.placed.is_empty() {
        y = y.min(under_rule);
    }
    if let Some(color) = cx.settings.looks.note.rule {
        let width = if first.rows.start > 0 { region.width } else { region.width / 4 };
        let x = if cx.settings.language.is_right_to_left() { region.width - width } else { Length::ZERO };
        canvas.items.push(Item::fill(x, y - under_rule, width, RULE, color));
    }
    for part in &plan.notes {
        for band in bands(part) {
            canvas.add(band.slab.canvas.clone(), Length::ZERO, y + band.gap);
            y += band.height();
        }
        y += spacing.between;
    }
}
