//! Finished rows, and painting the rows of a galley.

use super::draft::Placement;
use crate::layout::context::Context;
use crate::layout::inline::{Breaking, Paragraph};
use crate::page::{Item, Mark, Tag};
use crate::style::{Color, Length};

/// Marks in two layers, so that no background covers the letters of the row above.
#[derive(Clone, Default)]
pub(in crate::layout) struct Canvas {
    pub ground: Vec<Item>,
    pub items: Vec<Item>,
}

/// A finished piece of a column that no page break divides.
#[derive(Clone, Default)]
pub(in crate::layout) struct Slab {
    pub width: Length,
    pub height: Length,
    /// Of its first line of text.
    pub baseline: Option<Length>,
    pub canvas: Canvas,
    /// The notes that it calls.
    pub notes: Vec<u32>,
}

/// A slab of a note, cell or caption. The gap above it is part of it, but is dropped at the top of a page.
pub(in crate::layout) struct Band {
    pub gap: Length,
    pub slab: Slab,
}

impl Band {
    pub fn height(&self) -> Length {
        self.gap + self.slab.height
    }
}

impl Slab {
    /// Adds `other` at `x` and `y`, without changing the size.
    pub fn add(&mut self, other: Slab, x: Length, y: Length) {
        self.baseline = self.baseline.or(other.baseline.map(|baseline| baseline + y));
        self.notes.extend(other.notes);
        self.canvas.add(other.canvas, x, y);
    }

    /// Adds `bands` one under another at its foot, and grows to hold them.
    pub fn stack(&mut self, bands: Vec<Band>, x: Length) {
        for band in bands {
            let y = self.height + band.gap;
            self.height += band.height();
            self.add(band.slab, x, y);
        }
    }

    pub fn scaled(self, factor: f64) -> Slab {
        let scale = |items: Vec<Item>| items.into_iter().map(|item| item.scaled(factor)).collect();
        Slab {
            width: self.width.scaled(factor),
            height: self.height.scaled(factor),
            baseline: self.baseline.map(|baseline| baseline.scaled(factor)),
            canvas: Canvas { ground: scale(self.canvas.ground), items: scale(self.canvas.items) },
            notes: self.notes,
        }
    }

    /// A copy to show again on a later page: it calls no notes, and is not read out twice.
    pub fn repeated(&self) -> Slab {
        let shown = self.canvas.items.iter().filter(|item| !matches!(item.mark, Mark::Anchor(_) | Mark::Link(_)));
        let items = shown.map(|item| Item { tag: Tag::ARTIFACT, ..item.clone() }).collect();
        Slab { canvas: Canvas { ground: self.canvas.ground.clone(), items }, notes: Vec::new(), ..*self }
    }
}

/// Where a row lies: its top and height, the gap above it, and what floats take of its sides.
#[derive(Clone, Copy)]
pub(in crate::layout) struct Row {
    pub y: Length,
    pub height: Length,
    pub gap: Length,
    pub floats: [Length; 2],
    pub measure: Length,
}

impl Canvas {
    pub fn add(&mut self, other: Canvas, x: Length, y: Length) {
        other.ground.into_iter().for_each(|item| self.lay_ground(item.moved(x, y)));
        self.items.extend(other.items.into_iter().map(|item| item.moved(x, y)));
    }

    /// Fills that touch become one, for viewers show a seam between two.
    pub fn lay_ground(&mut self, fill: Item) {
        let color = |item: &Item| if let Mark::Shape(_, color) = item.mark { Some(color) } else { None };
        let touches = |above: &&mut Item| {
            (above.x, above.width, color(above)) == (fill.x, fill.width, color(&fill))
                && (above.y + above.height - fill.y).abs() < Length(256)
        };
        // Joining one that lies under a later fill would hide it.
        let is_clear = |other: &&mut Item| {
            other.y + other.height < fill.y + Length(256)
                || other.x >= fill.x + fill.width
                || other.x + other.width <= fill.x
        };
        match self.ground.iter_mut().rev().take(24).take_while(is_clear).find(touches) {
            Some(above) => above.height = fill.y + fill.height - above.y,
            None => self.ground.push(fill),
        }
    }

    pub fn into_items(mut self) -> Vec<Item> {
        self.ground.append(&mut self.items);
        self.ground
    }

    /// Paints the frames of a row. Those that the row `before` shares also cover the gap between.
    pub fn frames(&mut self, place: &Placement<'_>, before: Option<(&Placement<'_>, [Length; 2])>, row: Row) {
        for frame in place.frames() {
            let goes_on = before.filter(|(before, _)| before.frames().iter().any(|other| other.id == frame.id));
            // Across the gap the frame is as narrow as on either side of it, to keep clear of floats.
            let across = goes_on
                .map(|(_, floats)| (row.y - row.gap, row.gap, [0, 1].map(|side| floats[side].max(row.floats[side]))));
            for (y, height, floats) in
                across.into_iter().chain([(row.y, row.height, row.floats)]).filter(|part| part.1 > Length::ZERO)
            {
                let left = frame.insets[0] + floats[0];
                let width = (row.measure - frame.insets[1] - floats[1] - left).positive();
                let mut lay =
                    |x: Length, width: Length, color: Color| self.lay_ground(Item::fill(x, y, width, height, color));
                frame.fill.into_iter().for_each(|color| lay(left, width, color));
                if let Some((side, color)) = frame.bar {
                    let thickness = Length::POINT * 2;
                    lay(if side == 0 { left } else { left + width - thickness }, thickness, color);
                }
            }
        }
    }

    /// Paints what belongs to the first row of a unit: its anchors, and its list labels on `baseline`.
    pub fn opening<'a>(&mut self, place: &Placement<'a>, baseline: Length, row: Row, cx: &Context<'a>) {
        self.items
            .extend(place.anchors.iter().map(|anchor| Item::anchor(place.insets[0] + row.floats[0], row.y, *anchor)));
        for label in &place.labels {
            let paragraph = Paragraph::new(label.text.clone(), Length::ENDLESS, cx);
            let end = (label.slot.1 - label.text.style.size * 9 / 20).positive();
            let width = paragraph.natural_width().min((end - label.slot.0).max(label.text.style.size / 2));
            let start = (end - width).positive() + row.floats[label.side];
            let x = if label.side == 0 { start } else { row.measure - start - width };
            paragraph.set_unbroken(x, row.y + baseline, width, cx, &mut self.items);
        }
    }

    /// Paints line `index` of `breaking` with its baseline at `y`.
    pub fn line<'a>(
        &mut self,
        place: &Placement<'a>,
        paragraph: &Paragraph<'a>,
        breaking: &Breaking,
        index: usize,
        y: Length,
        cx: &Context<'a>,
    ) {
        let x = place.insets[0] + breaking.shape.insets(index)[0];
        paragraph.set_line(&breaking.lines[index], x, y, breaking.shape.width(index), cx, &mut self.items);
    }
}
