//! Painting the pages that the search chose.

use std::ops::Range;

use rayon::prelude::*;

use super::notes::Notes;
use super::state::Step;
use crate::layout::block::{Body, Canvas, Galley, Placement, Row};
use crate::layout::context::Context;
use crate::layout::inline::Breaking;
use crate::page::Item;
use crate::style::Length;

/// A step with its place settled, in a form that threads can share.
enum Deed<'p> {
    Lines { unit: usize, breaking: &'p Breaking, lines: Range<usize>, y: Length },
    Row { unit: usize, y: Length, floats: [Length; 2] },
    Header { unit: usize },
    Float { index: usize, y: Length },
    Notes(&'p [(u32, Range<u32>)]),
}

pub(super) fn pages<'a>(galley: &Galley<'a>, plan: &[Step], cx: &Context<'a>) -> Vec<Vec<Item>> {
    let mut pages: Vec<Vec<Deed<'_>>> = Vec::new();
    for steps in plan.split_inclusive(|step| matches!(step, Step::Turn { .. })) {
        let Some(Step::Turn { ratio, .. }) = steps.last() else {
            // What is left takes no room: anchors at the very end of the section.
            if let Some(page) = pages.last_mut() {
                page.extend(steps.iter().map(|step| deed(step, 0.0, galley)));
            }
            continue;
        };
        pages.push(steps.iter().map(|step| deed(step, *ratio, galley)).collect());
    }
    let notes = Notes::new(&galley.notes, cx);
    pages.par_iter().with_min_len(2).map(|deeds| page(deeds, galley, &notes, cx)).collect()
}

fn deed<'p>(step: &'p Step, ratio: f64, galley: &'p Galley<'_>) -> Deed<'p> {
    match step {
        Step::Lines { unit, variant, lines, at } => {
            let Body::Paragraph(_, ready) = &galley.units[*unit].body else {
                unreachable!("only a paragraph has lines")
            };
            Deed::Lines { unit: *unit, breaking: variant.of(ready), lines: lines.clone(), y: at.at(ratio) }
        }
        Step::Row { unit, at, floats } => Deed::Row { unit: *unit, y: at.at(ratio), floats: *floats },
        Step::Header { unit } => Deed::Header { unit: *unit },
        Step::Float { index, at } => Deed::Float { index: *index, y: at.at(ratio) },
        Step::Turn { notes, .. } => Deed::Notes(notes),
    }
}

struct Painter<'g, 'a> {
    canvas: Canvas,
    measure: Length,
    /// The row above: its placement, what floats took of it, and its foot.
    above: Option<(&'g Placement<'a>, [Length; 2], Length)>,
}

impl<'g, 'a> Painter<'g, 'a> {
    fn row(&mut self, place: &'g Placement<'a>, y: Length, height: Length, floats: [Length; 2]) -> Row {
        let gap = self.above.map_or(Length::ZERO, |(.., foot)| y - foot);
        let row = Row { y, height, gap, floats, measure: self.measure };
        self.canvas.frames(place, self.above.map(|(place, floats, _)| (place, floats)), row);
        self.above = Some((place, floats, y + height));
        row
    }
}

fn page<'a>(deeds: &[Deed<'_>], galley: &Galley<'a>, notes: &Notes, cx: &Context<'a>) -> Vec<Item> {
    let mut painter = Painter { canvas: Canvas::default(), measure: cx.measure, above: None };
    for deed in deeds {
        match *deed {
            Deed::Lines { unit, breaking, ref lines, mut y } => {
                let unit = &galley.units[unit];
                let Body::Paragraph(paragraph, _) = &unit.body else { continue };
                for index in lines.clone() {
                    let line = &breaking.lines[index];
                    let row = painter.row(&unit.place, y, line.above + line.below, breaking.shape.insets(index));
                    if line.from == 0 {
                        painter.canvas.opening(&unit.place, line.above, row, cx);
                    }
                    painter.canvas.line(&unit.place, paragraph, breaking, index, y + line.above, cx);
                    y += row.height;
                }
            }
            Deed::Row { unit, y, floats } => {
                let unit = &galley.units[unit];
                let row = painter.row(&unit.place, y, unit.height(), floats);
                unit.paint(row, &mut painter.canvas, cx);
            }
            Deed::Header { unit } => {
                let unit = &galley.units[unit];
                let Some(header) = &unit.header else { continue };
                painter.row(&unit.place, Length::ZERO, header.height, [Length::ZERO; 2]);
                let [left, right] = unit.place.insets;
                painter.canvas.add(
                    header.canvas.clone(),
                    left + unit.slab_offset(cx.measure - left - right),
                    Length::ZERO,
                );
            }
            Deed::Float { index, y } => {
                let float = &galley.floats[index];
                let x = if float.side == 0 { Length::ZERO } else { cx.measure - float.slab.width };
                painter.canvas.add(float.slab.canvas.clone(), x, y);
            }
            Deed::Notes(rows) if !rows.is_empty() => {
                foot(rows, deeds.len() == 1, galley, notes, cx, &mut painter.canvas)
            }
            Deed::Notes(_) => {}
        }
    }
    painter.canvas.into_items()
}

/// The notes stand on the foot of the text area, under a short rule; a long one if they go on from the page before.
fn foot(
    rows: &[(u32, Range<u32>)],
    is_alone: bool,
    galley: &Galley<'_>,
    notes: &Notes,
    cx: &Context<'_>,
    canvas: &mut Canvas,
) {
    let bands =
        |(note, rows): &(u32, Range<u32>)| &galley.notes[*note as usize][rows.start as usize..rows.end as usize];
    let height: Length = rows.iter().flat_map(bands).map(|band| band.height()).sum();
    let mut y = cx.height - height - notes.between * (rows.len() as i64 - 1);
    // With no text above them they start at the head of the page.
    if is_alone {
        y = y.min(notes.separator / 3);
    }
    if let Some(color) = cx.settings.looks.note.rule {
        let width = if rows[0].1.start > 0 { cx.measure } else { cx.measure / 4 };
        let x = if cx.settings.language.is_right_to_left() { cx.measure - width } else { Length::ZERO };
        canvas.items.push(Item::fill(x, y - notes.separator / 3, width, Length::points(0.4), color));
    }
    for note in rows {
        for band in bands(note) {
            canvas.add(band.slab.canvas.clone(), Length::ZERO, y + band.gap);
            y += band.height();
        }
        y += notes.between;
    }
}
