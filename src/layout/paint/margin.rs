//! Painting notes in the margin, each level with its call if the others leave room.

use crate::layout::canvas::{Band, Canvas};
use crate::layout::galley::{Body, Galley};
use crate::layout::geometry::Footnote;
use crate::layout::paginate::{Placed, Plan};
use crate::style::Length;

/// A note, and the baseline of its call.
#[derive(Clone, Copy)]
pub(in crate::layout) struct Call {
    pub note: Footnote,
    pub baseline: Length,
}

/// The calls in one region.
pub(in crate::layout) fn calls(plan: &Plan<'_>, galley: &Galley<'_>) -> Vec<Call> {
    let mut calls = Vec::new();
    let mut add =
        |notes: &[Footnote], baseline: Length| calls.extend(notes.iter().map(|&note| Call { note, baseline }));
    for (y, placed) in &plan.placed {
        match placed {
            Placed::Lines { piece, way, lines } => {
                let (Body::Paragraph(paragraph, _), mut y) = (&galley.units[*piece].body, *y) else { continue };
                for line in &way.lines[lines.clone()] {
                    add(line.calls_among(&paragraph.calls), y + line.above);
                    y += line.height();
                }
            }
            Placed::Row { piece, .. } => {
                if let Body::Slab { slab, .. } = &galley.units[*piece].body {
                    add(&slab.notes, *y + slab.baseline.unwrap_or_default());
                }
            }
            Placed::Float { index } => {
                let slab = &galley.floats[*index].slab;
                add(&slab.notes, *y + slab.baseline.unwrap_or_default());
            }
            Placed::Header { .. } => {}
        }
    }
    calls
}

/// The notes of one page's `calls`, measured from the left of the margin. A note that would run into the one above
/// moves down, and then all move up as far as they must to end within `height`.
pub(in crate::layout) fn margin(calls: &[Call], notes: &[Vec<Band>], gap: Length, height: Length) -> Canvas {
    let height_of = |call: &Call| notes[call.note.0].iter().map(Band::height).sum::<Length>();
    let (mut tops, mut free) = (Vec::with_capacity(calls.len()), Length::ZERO);
    for call in calls {
        let first_baseline = notes[call.note.0].first().and_then(|band| band.slab.baseline).unwrap_or_default();
        tops.push((call.baseline - first_baseline).max(free));
        free = tops[tops.len() - 1] + height_of(call) + gap;
    }
    let mut floor = height;
    for (call, top) in calls.iter().zip(&mut tops).rev() {
        *top = (*top).min(floor - height_of(call));
        floor = *top - gap;
    }
    let mut canvas = Canvas::default();
    for (call, mut y) in calls.iter().zip(tops) {
        for band in &notes[call.note.0] {
            canvas.add(band.slab.canvas.clone(), Length::ZERO, y + band.gap);
            y += band.height();
        }
    }
    canvas
}
