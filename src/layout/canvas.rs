//! Finished marks, and the rows that are made of them.

use super::geometry::Footnote;
use crate::page::{Item, Mark, Run, Tag};
use crate::style::Length;

/// Fills that are nearer than this touch.
const SEAM: Length = Length(256);
/// A fill is joined only to one of the last few, so that time stays linear.
const NEARBY_FILLS: usize = 24;
/// The marks that a page usually gains after it is set: its running head and its folio.
const FURNITURE_ITEMS: usize = 3;

/// Marks in two layers, so that no background covers the letters of the row above.
#[derive(Clone, Default)]
pub(super) struct Canvas {
    pub ground: Vec<Item>,
    pub items: Vec<Item>,
}

/// A finished piece of a column that no page break divides.
#[derive(Clone, Default)]
pub(super) struct Slab {
    pub width: Length,
    pub height: Length,
    /// Of its first line of text.
    pub baseline: Option<Length>,
    /// How far its marks reach above its top.
    pub overhang: Length,
    pub canvas: Canvas,
    /// The notes that it calls.
    pub notes: Vec<Footnote>,
}

/// A slab of a note, cell or caption. The gap above it is part of it, but is dropped at the top of a page.
pub(super) struct Band {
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

    /// `bands` one under another.
    pub fn of(bands: Vec<Band>, width: Length) -> Slab {
        let mut slab = Slab { width, ..Slab::default() };
        slab.stack(bands, Length::ZERO);
        slab
    }

    /// A copy to show again on a later page: it calls no notes, and is not read out twice.
    pub fn repeated(&self) -> Slab {
        let shown = self.canvas.items.iter().filter(|item| !matches!(item.mark, Mark::Anchor(_) | Mark::Link(_)));
        let items = shown.map(|item| Item { tag: Tag::ARTIFACT, ..item.clone() }).collect();
        Slab { canvas: Canvas { ground: self.canvas.ground.clone(), items }, notes: Vec::new(), ..*self }
    }
}

impl Canvas {
    pub fn add(&mut self, other: Canvas, x: Length, y: Length) {
        other.ground.into_iter().for_each(|item| self.lay_ground(item.moved(x, y)));
        self.items.extend(other.items.into_iter().map(|item| item.moved(x, y)));
    }

    pub fn moved(mut self, x: Length, y: Length) -> Canvas {
        if (x, y) != Default::default() {
            self.ground.iter_mut().chain(&mut self.items).for_each(|item| (item.x, item.y) = (item.x + x, item.y + y));
        }
        self
    }

    /// Adds `other` as it is, over these marks.
    pub fn append(&mut self, mut other: Canvas) {
        if self.items.is_empty() {
            std::mem::swap(&mut self.items, &mut other.items);
        }
        self.ground.append(&mut other.ground);
        self.items.append(&mut other.items);
    }

    /// Fills that touch become one, for viewers show a seam between two.
    pub fn lay_ground(&mut self, fill: Item) {
        let color = |item: &Item| if let Mark::Shape(_, color) = item.mark { Some(color) } else { None };
        let touches = |above: &&mut Item| {
            (above.x, above.width, color(above)) == (fill.x, fill.width, color(&fill))
                && (above.y + above.height - fill.y).abs() < SEAM
        };
        // Joining one that lies under a later fill would hide it.
        let is_clear = |other: &&mut Item| {
            other.y + other.height < fill.y + SEAM || other.x >= fill.x + fill.width || other.x + other.width <= fill.x
        };
        match self.ground.iter_mut().rev().take(NEARBY_FILLS).take_while(is_clear).find(touches) {
            Some(above) => above.height = fill.y + fill.height - above.y,
            None => self.ground.push(fill),
        }
    }

    pub fn into_items(mut self) -> Vec<Item> {
        // The items stay until the PDF is written, so they take no more room than the finished page needs.
        let mut all = Vec::with_capacity(self.ground.len() + self.items.len() + FURNITURE_ITEMS);
        all.append(&mut self.ground);
        all.append(&mut self.items);
        all
    }
}

impl Item {
    /// A run whose baseline starts at `x` and `y`.
    pub(super) fn text(x: Length, y: Length, run: Run) -> Item {
        Item::new(x, y, run.width(), Length::ZERO, Mark::Text(run))
    }
}
