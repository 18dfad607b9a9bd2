//! A galley: one long column of finished rows and shaped paragraphs, not yet cut into pages.

use std::sync::Arc;

use super::breaking::{Breaking, Line, Point};
use super::canvas::{Canvas, Slab};
use super::context::Context;
use super::draft::{Label, Placement};
use super::geometry::{Glue, Position, Series, Side, Sides};
use super::lines::Paragraph;
use super::type_style::TypeStyle;
use crate::page::Item;
use crate::style::{Align, Color, Length};

/// The thickness of the bar beside a quotation or call-out.
const BAR: Length = Length::points(2.0);

#[derive(Default)]
pub(super) struct Galley<'a> {
    pub units: Vec<Unit<'a>>,
    pub floats: Vec<Float>,
    pub wides: Vec<Wide<'a>>,
}

/// A figure or table that spans the columns of its page.
pub(super) struct Wide<'a> {
    /// How many units and floats come before it.
    pub unit: usize,
    pub floats: usize,
    /// If it may move, it is also the next float.
    pub may_move: bool,
    pub gap: Glue,
    /// Its rows, should it stand in the text.
    pub galley: Galley<'a>,
}

pub(super) struct Unit<'a> {
    pub place: Placement<'a>,
    pub body: Body<'a>,
    /// The header of the table that it is a row of, to repeat if it starts a page.
    pub header: Option<Arc<Slab>>,
    /// The height of the picture at its top, if that may be made a little smaller.
    pub elastic: Option<Length>,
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
    pub position: Position,
    /// The space between it and text above or below.
    pub gap: Glue,
    pub series: Option<Series>,
    /// The unit that follows it in the manuscript.
    pub unit: usize,
}

impl<'a> Unit<'a> {
    pub fn new(place: Placement<'a>, body: Body<'a>) -> Unit<'a> {
        Unit { place, body, header: None, elastic: None }
    }

    /// How far from the left it lies in `room`.
    pub fn slab_offset(&self, room: Length) -> Length {
        match &self.body {
            Body::Slab { slab, align, .. } => align.offset(room - slab.width),
            _ => Length::ZERO,
        }
    }

    /// Its height, at full measure.
    pub fn height(&self) -> Length {
        match &self.body {
            Body::Slab { slab, .. } | Body::Float(slab, _) => slab.height,
            Body::Rule(thickness, _) => *thickness,
            Body::Paragraph(_, ways) => ways[0].lines.iter().map(Line::height).sum(),
            Body::PageBreak | Body::Clear => Length::ZERO,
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
            // A label stays beside its text, wherever the alignment takes that.
            let slack = if place.labels.is_empty() {
                Length::ZERO
            } else {
                paragraph.slack_before(line, breaking.shape.width(index))
            };
            self.opening(place, y, line.above, floats, slack, canvas);
        }
        let x = place.insets.left + floats.left;
        paragraph.set_line(line, x, y + line.above, breaking.shape.width(index), self.cx, &mut canvas.items);
    }

    /// Paints a unit that is one row, with its top at `y` and between `floats`, and its picture less tall by `shrink`.
    pub fn row(&mut self, unit: &'g Unit<'a>, y: Length, floats: Sides<Length>, shrink: Length, canvas: &mut Canvas) {
        let left = unit.place.insets.left + floats.left;
        let room = (self.measure - unit.place.insets.sum() - floats.sum()).positive();
        let baseline = if let Body::Slab { slab, .. } = &unit.body { slab.baseline } else { None };
        self.frames(&unit.place, y, unit.height() - shrink, floats, canvas);
        self.opening(
            &unit.place,
            y,
            baseline.unwrap_or(TypeStyle::cap_height(self.cx.em)),
            floats,
            Length::ZERO,
            canvas,
        );
        match &unit.body {
            Body::Slab { slab, align, .. } => {
                let mut own = slab.canvas.clone();
                if let Some(height) = unit.elastic.filter(|_| shrink > Length::ZERO) {
                    shrink_picture(&mut own, height, shrink, *align);
                }
                canvas.add(own, left + unit.slab_offset(room), y);
            }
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
                    let bar = frame.bar_width.unwrap_or(BAR);
                    let x = if side == Side::Left { left } else { left + width - bar };
                    canvas.lay_ground(Item::fill(x, y, bar, height, color));
                }
            }
        }
        self.above = Some(Above { place, floats, foot: y + height });
    }

    /// Paints what belongs to the first row of a unit: its anchors, and its list labels on `baseline`.
    fn opening(
        &self,
        place: &Placement<'a>,
        y: Length,
        baseline: Length,
        floats: Sides<Length>,
        slack: Length,
        canvas: &mut Canvas,
    ) {
        let left = place.insets.left + floats.left;
        canvas.items.extend(place.anchors.iter().map(|anchor| Item::anchor(left, y, *anchor)));
        for label in &place.labels {
            let (paragraph, size) =
                (Paragraph::new(label.text.clone(), Length::ENDLESS, self.cx), label.text.style.size);
            let end = (label.slot.end - Label::gap(size)).positive();
            // In a crowded slot it comes closer to its text, and only then is it shrunk.
            let width = paragraph.natural_width().min((label.slot.end - label.slot.start - size / 8).max(size * 2 / 3));
            let start = (end - width).positive() + floats[label.side] + slack;
            let x = if label.side == Side::Left { start } else { self.measure - start - width };
            paragraph.set_unbroken(x, y + baseline, width, self.cx, &mut canvas.items);
        }
    }
}

/// Makes the picture at the top of `canvas`, which is `height` tall, less tall by `shrink`, and moves its caption up.
fn shrink_picture(canvas: &mut Canvas, height: Length, shrink: Length, align: Align) {
    for item in canvas.ground.iter_mut().chain(&mut canvas.items) {
        if item.y == Length::ZERO {
            let narrower = item.width.scaled(shrink.ratio(height));
            (item.x, item.width, item.height) =
                (item.x + align.offset(narrower), item.width - narrower, item.height - shrink);
        } else {
            item.y -= shrink;
        }
    }
}
