//! Painting the pages that the search chose. Only now are lines justified and turned into glyphs.

mod notes;

use super::canvas::Canvas;
use super::context::Context;
use super::galley::{Body, Galley, RowPainter};
use super::geometry::{Region, Side, Sides};
use super::paginate::{Placed, Plan};
use crate::style::Length;

/// The marks of one `region` of `galley`, measured from its top left.
pub(super) fn paint<'a>(plan: &Plan<'_>, galley: &Galley<'a>, region: Region, cx: &Context<'a>) -> Canvas {
    let mut canvas = Canvas::default();
    let mut painter = RowPainter::new(region.width, cx);
    for (y, placed) in &plan.placed {
        match placed {
            Placed::Lines { piece, way, lines } => {
                let (unit, mut y) = (&galley.units[*piece], *y);
                let Body::Paragraph(paragraph, _) = &unit.body else { continue };
                for index in lines.clone() {
                    painter.line(&unit.place, paragraph, way, index, y, &mut canvas);
                    y += way.lines[index].height();
                }
            }
            Placed::Row { piece, floats } => painter.row(&galley.units[*piece], *y, *floats, &mut canvas),
            Placed::Header { piece } => {
                let unit = &galley.units[*piece];
                let Some(header) = &unit.header else { continue };
                painter.frames(&unit.place, *y, header.height, Sides::NONE, &mut canvas);
                let x = unit.place.insets.left + unit.slab_offset(region.width - unit.place.insets.sum());
                canvas.add(header.canvas.clone(), x, *y);
            }
            Placed::Float { index } => {
                let float = &galley.floats[*index];
                let x = if float.side == Side::Left { Length::ZERO } else { region.width - float.slab.width };
                canvas.add(float.slab.canvas.clone(), x, *y);
            }
        }
    }
    notes::paint(plan, galley, region, cx, &mut canvas);
    canvas
}
