//! Setting drafts for a region: paragraphs are shaped and broken, and all else becomes rows of fixed size.

mod code;
mod figure;
mod highlight;
mod inset;
mod table;

use std::sync::Arc;

use rayon::prelude::*;

use super::breaking::{Point, Shape};
use super::canvas::{Band, Slab};
use super::context::Context;
use super::draft::{Draft, DraftKind, Placement};
use super::galley::{Body, Float, Galley, RowPainter, Unit};
use super::geometry::{NoteSpacing, Region, Sides};
use super::lines::Paragraph;
use super::math;
use super::text::Text;
use crate::page::Item;
use crate::style::{Align, Dimension, Length};

/// The column that drafts are set for.
#[derive(Clone, Copy)]
struct Area {
    measure: Length,
    /// The most that one slab may take.
    height: Length,
    /// False in a note, cell or caption.
    may_float: bool,
}

impl Area {
    /// The width left for something placed so. A cell may be too narrow for the indents of its lists.
    pub fn room(&self, place: &Placement<'_>) -> Length {
        (self.measure - place.insets.sum()).max(Length::POINT)
    }
}

/// Shapes `text` and breaks it at full measure.
fn paragraph<'a>(place: Placement<'a>, text: Arc<Text<'a>>, area: Area, cx: &Context<'a>) -> Unit<'a> {
    let measure = area.room(&place);
    let paragraph = Paragraph::new(text, measure, cx);
    let ways = paragraph.break_lines(Point::START, Shape::plain(measure));
    Unit::new(place, Body::Paragraph(Box::new(paragraph), ways))
}

/// Sets the text of a section and its notes.
pub(super) fn galley<'a>(
    drafts: &[Draft<'a>],
    notes: &[Vec<Draft<'a>>],
    region: Region,
    cx: &Context<'a>,
) -> Galley<'a> {
    let area = Area { measure: region.width, height: region.height, may_float: true };
    let in_note = Area { height: region.height / 2, may_float: false, ..area };
    let sets: Vec<Vec<Unit<'a>>> = drafts.par_iter().with_min_len(8).map(|draft| set(draft, area, cx)).collect();
    let notes = notes.par_iter().with_min_len(8).map(|note| stack(note, in_note, cx)).collect();
    let (look, space) = (&cx.settings.looks.note, |space: Dimension| cx.settings.length(space).min(region.height / 8));
    let note_spacing = NoteSpacing { above: space(look.space_before), between: space(look.space_after) };
    let mut galley = Galley { units: Vec::with_capacity(sets.len()), floats: Vec::new(), notes, note_spacing };
    for unit in sets.into_iter().flatten() {
        match unit.body {
            Body::Float(mut slab, side) => {
                let anchors = unit.place.anchors.iter().map(|anchor| Item::anchor(Length::ZERO, Length::ZERO, *anchor));
                slab.canvas.items.extend(anchors);
                galley.floats.push(Float { slab, side, unit: galley.units.len() })
            }
            _ => galley.units.push(unit),
        }
    }
    galley
}

fn set<'a>(draft: &Draft<'a>, area: Area, cx: &Context<'a>) -> Vec<Unit<'a>> {
    let mut place = draft.place.clone();
    let excess = place.insets.sum() - area.measure * 3 / 4;
    if excess > Length::ZERO && !area.may_float {
        let factor = (area.measure * 3 / 4).ratio(place.insets.sum());
        place.insets = place.insets.map(|inset| inset.scaled(factor));
        place
            .labels
            .iter_mut()
            .for_each(|label| label.slot = label.slot.start.scaled(factor)..label.slot.end.scaled(factor));
    }
    place.gap.natural = place.gap.natural.min(area.height / 2);
    let body = match &draft.kind {
        DraftKind::Text(text) => return vec![paragraph(place, Arc::clone(text), area, cx)],
        DraftKind::Code { code, style, tag } => {
            return code::set(code::lines(code, style, *tag, draft.span, cx), place, area, cx);
        }
        DraftKind::Table(table) => return table::set(table, place, area, draft.span, cx),
        DraftKind::Inset(inset) => return inset::set(inset, place, area, draft.span, cx),
        DraftKind::Figure(figure) => return figure::set(figure, place, area, draft.span, cx),
        DraftKind::Equation { tex, number, style, tag } => {
            match math::display(
                tex,
                *number,
                style,
                *tag,
                Region { width: area.room(&place), height: area.height },
                draft.span,
                cx,
            ) {
                Some(slab) => Body::Slab { slab, align: Align::Center, may_flow: true },
                None => {
                    let source = crate::document::Code {
                        text: tex.trim().to_owned(),
                        text_span: draft.span,
                        ..Default::default()
                    };
                    let style = crate::layout::type_style::TypeStyle { align: Align::Left, ..style.code(cx) };
                    return code::set(code::lines(&source, &style, *tag, draft.span, cx), place, area, cx);
                }
            }
        }
        DraftKind::Rule(thickness, color) => Body::Rule(*thickness, *color),
        DraftKind::Strut(height, note) => {
            let slab = Slab {
                height: (*height).min(area.height / 2),
                notes: note.iter().copied().collect(),
                ..Slab::default()
            };
            Body::Slab { slab, align: Align::Left, may_flow: true }
        }
        DraftKind::PageBreak => Body::PageBreak,
        DraftKind::Clear => Body::Clear,
    };
    vec![Unit::new(place, body)]
}

/// Sets drafts as rows of their own, for a note, cell or caption.
fn stack<'a>(drafts: &[Draft<'a>], area: Area, cx: &Context<'a>) -> Vec<Band> {
    let units: Vec<Unit<'a>> = drafts.iter().flat_map(|draft| set(draft, area, cx)).collect();
    bands_of(&units, area.measure, cx)
}

/// Paints `units` row by row.
fn bands_of<'a>(units: &[Unit<'a>], measure: Length, cx: &Context<'a>) -> Vec<Band> {
    let mut bands: Vec<Band> = Vec::with_capacity(units.len());
    let mut painter = RowPainter::new(measure, cx);
    for unit in units {
        let mut gap = if bands.is_empty() { Length::ZERO } else { unit.place.gap.natural };
        match &unit.body {
            Body::Paragraph(paragraph, ways) => {
                for (index, line) in ways[0].lines.iter().enumerate() {
                    let (baseline, notes) = (Some(line.above), line.calls_among(&paragraph.calls).to_vec());
                    let mut slab = Slab { width: measure, height: line.height(), baseline, notes, ..Slab::default() };
                    painter.start_band(gap);
                    painter.line(&unit.place, paragraph, &ways[0], index, Length::ZERO, &mut slab.canvas);
                    bands.push(Band { gap: std::mem::take(&mut gap), slab });
                }
            }
            Body::PageBreak | Body::Clear => {}
            body => {
                let notes = if let Body::Slab { slab, .. } = body { slab.notes.clone() } else { Vec::new() };
                let mut slab = Slab { width: measure, height: unit.height(), notes, ..Slab::default() };
                painter.start_band(gap);
                painter.row(unit, Length::ZERO, Sides::NONE, &mut slab.canvas);
                bands.push(Band { gap, slab });
            }
        }
    }
    bands
}

/// The least width at which `drafts` can be set without dividing a word, and the width that they would like.
fn extent<'a>(drafts: &[Draft<'a>], cx: &Context<'a>) -> (Length, Length) {
    let of_text = |text: Arc<Text<'a>>| {
        let paragraph = Paragraph::new(text, Length::ENDLESS, cx);
        (paragraph.least_width(), paragraph.natural_width())
    };
    let wider = |a: (Length, Length), b: (Length, Length)| (a.0.max(b.0), a.1.max(b.1));
    let of_draft = |draft: &Draft<'a>| {
        let (least, most) = match &draft.kind {
            DraftKind::Text(text) => of_text(Arc::clone(text)),
            DraftKind::Code { code, style, tag } => {
                code::lines(code, style, *tag, draft.span, cx).into_iter().map(of_text).fold(Default::default(), wider)
            }
            DraftKind::Inset(inset) => extent(&inset.content, cx),
            DraftKind::Table(table) => table::extent(table, cx),
            DraftKind::Figure(figure) => {
                let width = figure::natural_width(figure, cx);
                (width.min(cx.em * 5), width)
            }
            DraftKind::Equation { tex, number, style, tag } => {
                let slab = math::display(tex, None, style, *tag, cx.text_area, draft.span, cx);
                let width = slab.map_or(cx.em * 8, |slab| slab.width) + cx.em * number.map_or(0, |_| 6);
                (width, width)
            }
            _ => Default::default(),
        };
        let insets = draft.place.insets.sum();
        (least + insets, most.max(least) + insets)
    };
    drafts.iter().map(of_draft).fold(Default::default(), wider)
}
