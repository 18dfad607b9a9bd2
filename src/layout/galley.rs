//! A galley: one long column of finished rows and shaped paragraphs, not yet cut into pages.

use std::sync::Arc;

use super::breaking::{Breaking, Point};
use super::canvas::{Band, Canvas, Slab};
use super::context::Context;
use super::draft::Placement;
use super::geometry::{NoteSpacing, Side, Sides};
use super::lines::Paragraph;
use super::type_style::TypeStyle;
use crate::page::Item;
use crate::style::{Align, Color, Length};

/// The thickness of the bar beside a quotation or call-out.
const BAR: Length = Length::points(2.0);

pub(super) struct Galley<'a> {
    pub units: Vec<Unit<'a>>,
    pub floats: Vec<Float>,
    /// The rows of each note.
    pub notes: Vec<Vec<Band>>,
    pub note_spacing: NoteSpacing,
}

pub(super) struct Unit<'a> {
    pub place: Placement<'a>,
    pub body: Body<'a>,
    /// The header of the table that it is a row of, to repeat if it starts a page.
    pub header: Option<Arc<Slab>>,
    /// A numbered figure, which must not overtake a float.
    pub is_numbered: bool,
}

pub(super) enum Body<'a> {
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

pub(super) struct Float {
    pub slab: Slab,
    pub side: Side,
    /// The unit that follows it in the manuscript.
    pub unit: usize,
}

impl<'a> Unit<'a> {
    pub fn new(place: Placement<'a>, body: Body<'a>) -> Unit<'a> {
        Unit { place, body, header: None, is_numbered: false }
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
}

/// Paints the rows of a galley one under another, with the frames round them and the labels beside them.
pub(super) struct RowPainter<'g, 'a> {
    measure: Length,
    cx: &'g Context<'a>,
    above: Option<Above<'g, 'a>>,
}

/// The row that was painted last.
#[derive(Clone, Copy)]
struct Above<'g, 'a> {
    place: &'g Placement<'a>,
    floats: Sides<Length>,
    foot: Length,
}

impl<'g, 'a> RowPainter<'g, 'a> {
    pub fn new(measure: Length, cx: &'g Context<'a>) -> RowPainter<'g, 'a> {
        RowPainter { measure, cx, above: None }
    }

    /// The next row goes on a canvas of its own, with its top at zero and `gap` above it.
    pub fn start_band(&mut self, gap: Length) {
        self.above.iter_mut().for_each(|above| above.foot = -gap);
    }

    /// Paints line `index` of `breaking` with its top at `y`.
    pub fn line(
        &mut self,
        place: &'g Placement<'a>,
        paragraph: &Paragraph<'a>,
        breaking: &Breaking,
        index: usize,
        y: Length,
        canvas: &mut Canvas,
    ) {
        let (line, floats) = (&breaking.lines[index], breaking.shape.insets(index));
        self.frames(place, y, line.height(), floats, canvas);
        if line.from == Point::START {
            self.opening(place, y, line.above, floats, canvas);
        }
        let x = place.insets.left + floats.left;
        paragraph.set_line(line, x, y + line.above, breaking.shape.width(index), self.cx, &mut canvas.items);
    }

    /// Paints a unit that is one row, with its top at `y` and between `floats`.
    pub fn row(&mut self, unit: &'g Unit<'a>, y: Length, floats: Sides<Length>, canvas: &mut Canvas) {
        let left = unit.place.insets.left + floats.left;
        let room = (self.measure - unit.place.insets.sum() - floats.sum()).positive();
        let baseline = if let Body::Slab { slab, .. } = &unit.body { slab.baseline } else { None };
        self.frames(&unit.place, y, unit.height(), floats, canvas);
        self.opening(&unit.place, y, baseline.unwrap_or(TypeStyle::cap_height(self.cx.em)), floats, canvas);
        match &unit.body {
            Body::Slab { slab, .. } => canvas.add(slab.canvas.clone(), left + unit.slab_offset(room), y),
            Body::Rule(thickness, color) => canvas.items.push(Item::fill(left, y, room, *thickness, *color)),
            _ => {}
        }
    }

    /// Paints the frames of a row. Those that the row above shares also cover the gap between.
    pub fn frames(
        &mut self,
        place: &'g Placement<'a>,
        y: Length,
        height: Length,
        floats: Sides<Length>,
        canvas: &mut Canvas,
    ) {
        for frame in place.frames() {
            let above = self.above.filter(|above| above.place.frames().iter().any(|other| other.id == frame.id));
            // Across the gap the frame is as narrow as on either side of it, to keep clear of floats.
            let gap = above.map(|above| (above.foot, y - above.foot, above.floats.max(floats)));
            for (y, height, floats) in
                gap.into_iter().chain([(y, height, floats)]).filter(|(_, height, _)| *height > Length::ZERO)
            {
                let left = frame.insets.left + floats.left;
                let width = (self.measure - frame.insets.sum() - floats.sum()).positive();
                if let Some(color) = frame.fill {
                    canvas.lay_ground(Item::fill(left, y, width, height, color));
                }
                if let Some((side, color)) = frame.bar {
                    let x = if side == Side::Left { left } else { left + width - BAR };
                    canvas.lay_ground(Item::fill(x, y, BAR, height, color));
                }
            }
        }
        self.above = Some(Above { place, floats, foot: y + height });
    }

    /// Paints what belongs to the first row of a unit: its anchors, and its list labels on `baseline`.
    fn opening(&self, place: &Placement<'a>, y: Length, baseline: Length, floats: Sides<Length>, canvas: &mut Canvas) {
        let left = place.insets.left + floats.left;
        canvas.items.extend(place.anchors.iter().map(|anchor| Item::anchor(left, y, *anchor)));
        for label in &place.labels {
            let (paragraph, size) =
                (Paragraph::new(label.text.clone(), Length::ENDLESS, self.cx), label.text.style.size);
            let end = (label.slot.end - size * 9 / 20).positive();
            let width = paragraph.natural_width().min((end - label.slot.start).max(size / 2));
            let start = (end - width).positive() + floats[label.side];
            let x = if label.side == Side::Left { start } else { self.measure - start - width };
            paragraph.set_unbroken(x, y + baseline, width, self.cx, &mut canvas.items);
        }
    }
}
