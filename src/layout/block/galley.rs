//! Setting drafts into the units of a galley: one long column, not yet cut into pages.

use std::sync::Arc;

use rayon::prelude::*;

use super::canvas::{Band, Canvas, Row, Slab};
use super::draft::{Draft, DraftKind, Placement};
use super::{code, figure, inset};
use crate::document::Side;
use crate::layout::context::Context;
use crate::layout::inline::{Breaking, Paragraph, Shape, Text};
use crate::layout::{math, table};
use crate::page::Item;
use crate::style::{Align, Color, Length};

pub(in crate::layout) struct Galley<'a> {
    pub units: Vec<Unit<'a>>,
    pub floats: Vec<Float>,
    /// The rows of each note.
    pub notes: Vec<Vec<Band>>,
}

pub(in crate::layout) struct Unit<'a> {
    pub place: Placement<'a>,
    pub body: Body<'a>,
    /// The header of the table that it is a row of, to repeat if it starts a page.
    pub header: Option<Arc<Slab>>,
    /// A numbered figure, which must not overtake a float.
    pub is_numbered: bool,
}

pub(in crate::layout) enum Body<'a> {
    /// With its ways to break at full measure, the best first.
    Paragraph(Box<Paragraph<'a>>, Vec<Breaking>),
    /// It stands beside a float only if it fits there and `may_flow`.
    Slab {
        slab: Slab,
        align: Align,
        may_flow: bool,
    },
    Rule(Length, Color),
    Float(Slab, Side),
    PageBreak,
    Clear,
}

pub(in crate::layout) struct Float {
    pub slab: Slab,
    /// 0 for the left, 1 for the right.
    pub side: usize,
    /// The unit that follows it in the manuscript.
    pub unit: usize,
}

/// The column that drafts are set for.
#[derive(Clone, Copy)]
pub(in crate::layout) struct Area {
    pub measure: Length,
    /// The most that one slab may take.
    pub height: Length,
    /// False in a note, cell or caption.
    pub may_float: bool,
}

impl<'a> Unit<'a> {
    pub fn new(place: Placement<'a>, body: Body<'a>) -> Unit<'a> {
        Unit { place, body, header: None, is_numbered: false }
    }

    pub fn paragraph(place: Placement<'a>, text: Arc<Text<'a>>, area: Area, cx: &Context<'a>) -> Unit<'a> {
        let measure = area.room(&place);
        let paragraph = Paragraph::new(text, measure, cx);
        let breakings = paragraph.break_lines(0, Shape::plain(measure));
        Unit::new(place, Body::Paragraph(Box::new(paragraph), breakings))
    }

    /// How far from the left it lies in `room`.
    pub fn slab_offset(&self, room: Length) -> Length {
        match &self.body {
            Body::Slab { slab, align: Align::Center | Align::Justify, .. } => (room - slab.width).positive() / 2,
            Body::Slab { slab, align: Align::Right, .. } => (room - slab.width).positive(),
            _ => Length::ZERO,
        }
    }

    /// The height of a unit that is one row.
    pub fn height(&self) -> Length {
        match &self.body {
            Body::Slab { slab, .. } | Body::Float(slab, _) => slab.height,
            Body::Rule(thickness, _) => *thickness,
            _ => Length::ZERO,
        }
    }

    /// Paints a unit that is one row.
    pub fn paint(&self, row: Row, canvas: &mut Canvas, cx: &Context<'a>) {
        let left = self.place.insets[0] + row.floats[0];
        let room = (row.measure - left - self.place.insets[1] - row.floats[1]).positive();
        let baseline = if let Body::Slab { slab, .. } = &self.body { slab.baseline } else { None };
        canvas.opening(&self.place, baseline.unwrap_or(cx.em * 7 / 10), row, cx);
        match &self.body {
            Body::Slab { slab, .. } => canvas.add(slab.canvas.clone(), left + self.slab_offset(room), row.y),
            Body::Rule(thickness, color) => canvas.items.push(Item::fill(left, row.y, room, *thickness, *color)),
            _ => {}
        }
    }
}

impl Area {
    /// The width left for something placed so. A cell may be too narrow for the indents of its lists.
    pub fn room(&self, place: &Placement<'_>) -> Length {
        (self.measure - place.insets[0] - place.insets[1]).max(Length::POINT)
    }
}

impl<'a> Galley<'a> {
    pub fn set(drafts: &[Draft<'a>], notes: &[Vec<Draft<'a>>], cx: &Context<'a>) -> Galley<'a> {
        let area = Area { measure: cx.measure, height: cx.height, may_float: true };
        let in_note = Area { height: cx.height / 2, may_float: false, ..area };
        let sets: Vec<Vec<Unit<'a>>> = drafts.par_iter().with_min_len(8).map(|draft| set(draft, area, cx)).collect();
        let notes = notes.par_iter().with_min_len(8).map(|note| stack(note, in_note, cx)).collect();
        let mut galley = Galley { units: Vec::with_capacity(sets.len()), floats: Vec::new(), notes };
        for unit in sets.into_iter().flatten() {
            match unit.body {
                Body::Float(mut slab, side) => {
                    let anchors =
                        unit.place.anchors.iter().map(|anchor| Item::anchor(Length::ZERO, Length::ZERO, *anchor));
                    slab.canvas.items.extend(anchors);
                    galley.floats.push(Float { slab, side: usize::from(side == Side::Right), unit: galley.units.len() })
                }
                _ => galley.units.push(unit),
            }
        }
        galley
    }
}

fn set<'a>(draft: &Draft<'a>, area: Area, cx: &Context<'a>) -> Vec<Unit<'a>> {
    let mut place = draft.place.clone();
    let excess = place.insets[0] + place.insets[1] - area.measure * 3 / 4;
    if excess > Length::ZERO && !area.may_float {
        let factor = (area.measure * 3 / 4).ratio(place.insets[0] + place.insets[1]);
        place.insets = place.insets.map(|inset| inset.scaled(factor));
        place
            .labels
            .iter_mut()
            .for_each(|label| label.slot = (label.slot.0.scaled(factor), label.slot.1.scaled(factor)));
    }
    place.gap.natural = place.gap.natural.min(area.height / 2);
    let body = match &draft.kind {
        DraftKind::Text(text) => return vec![Unit::paragraph(place, Arc::clone(text), area, cx)],
        DraftKind::Code { code, style, tag } => {
            return code::set(code::lines(code, style, *tag, draft.span, cx), place, area, cx);
        }
        DraftKind::Table(table) => return table::set(table, place, area, draft.span, cx),
        DraftKind::Inset(inset) => return inset::set(inset, place, area, draft.span, cx),
        DraftKind::Figure(figure) => return figure::set(figure, place, area, draft.span, cx),
        DraftKind::Equation { tex, number, style, tag } => {
            match math::display(tex, *number, style, *tag, (area.room(&place), area.height), draft.span, cx) {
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
pub(in crate::layout) fn stack<'a>(drafts: &[Draft<'a>], area: Area, cx: &Context<'a>) -> Vec<Band> {
    let units: Vec<Unit<'a>> = drafts.iter().flat_map(|draft| set(draft, area, cx)).collect();
    let mut bands: Vec<Band> = Vec::new();
    let mut before = None;
    for unit in &units {
        let mut gap = if bands.is_empty() { Length::ZERO } else { unit.place.gap.natural };
        let mut add = |height: Length, paint: &dyn Fn(Row, &mut Slab)| {
            let row = Row { y: Length::ZERO, height, gap, floats: [Length::ZERO; 2], measure: area.measure };
            let mut slab = Slab { width: area.measure, height, ..Slab::default() };
            slab.canvas.frames(&unit.place, before, row);
            paint(row, &mut slab);
            bands.push(Band { gap: std::mem::take(&mut gap), slab });
            before = Some((&unit.place, row.floats));
        };
        match &unit.body {
            Body::Paragraph(paragraph, breakings) => {
                for (index, line) in breakings[0].lines.iter().enumerate() {
                    add(line.above + line.below, &|row, slab| {
                        if index == 0 {
                            slab.canvas.opening(&unit.place, line.above, row, cx);
                        }
                        slab.canvas.line(&unit.place, paragraph, &breakings[0], index, line.above, cx);
                        (slab.baseline, slab.notes) = (Some(line.above), paragraph.notes_of(line).collect());
                    });
                }
            }
            Body::PageBreak | Body::Clear => {}
            body => add(unit.height(), &|row, slab| {
                unit.paint(row, &mut slab.canvas, cx);
                if let Body::Slab { slab: own, .. } = body {
                    slab.notes.clone_from(&own.notes);
                }
            }),
        }
    }
    bands
}

/// The least width at which `drafts` can be set without dividing a word, and the width that they would like.
pub(in crate::layout) fn extent<'a>(drafts: &[Draft<'a>], cx: &Context<'a>) -> (Length, Length) {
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
                let slab = math::display(tex, None, style, *tag, (cx.measure, cx.height), draft.span, cx);
                let width = slab.map_or(cx.em * 8, |slab| slab.width) + cx.em * number.map_or(0, |_| 6);
                (width, width)
            }
            _ => Default::default(),
        };
        let insets = draft.place.insets[0] + draft.place.insets[1];
        (least + insets, most.max(least) + insets)
    };
    drafts.iter().map(of_draft).fold(Default::default(), wider)
}
