//! Setting text smaller than was asked.
//!
//! Marks can be scaled only through a [`Shrink`], and making one raises a warning. So no text is shrunk in silence.

use super::canvas::{Canvas, Slab};
use super::context::Context;
use super::text::Object;
use crate::page::{Item, Mark};
use crate::source::{Concern, Problem, Span};

/// A factor below one that the author has been warned of.
#[derive(Clone, Copy)]
pub(super) struct Shrink(f64);

impl Shrink {
    /// `why` completes "…, and is set at 80% of its size".
    pub fn new(factor: f64, why: &str, span: Span, cx: &Context<'_>) -> Shrink {
        let message = format!("{why}, and is set at {:.0}% of its size", (factor * 100.0).round().min(99.0));
        cx.report(Problem::warning(Concern::Shrunk, span.slice(0..1), message));
        Shrink(factor)
    }

    /// Scales about the origin.
    pub fn item(self, item: &mut Item) {
        for length in [&mut item.x, &mut item.y, &mut item.width, &mut item.height] {
            *length = length.scaled(self.0);
        }
        if let Mark::Text(run) = &mut item.mark {
            run.size = run.size.scaled(self.0);
        }
    }

    pub fn slab(self, slab: &mut Slab) {
        let Canvas { ground, items } = &mut slab.canvas;
        ground.iter_mut().chain(items).for_each(|item| self.item(item));
        for length in [&mut slab.width, &mut slab.height, &mut slab.overhang].into_iter().chain(&mut slab.baseline) {
            *length = length.scaled(self.0);
        }
    }

    pub fn object(self, object: &mut Object) {
        object.items.iter_mut().for_each(|item| self.item(item));
        for length in [&mut object.width, &mut object.above, &mut object.below] {
            *length = length.scaled(self.0);
        }
    }
}

impl Object {
    /// A formula, shrunk if it is larger than `room`.
    pub fn within(mut self, room: super::geometry::Region, span: Span, cx: &Context<'_>) -> Object {
        let factor = room.width.ratio(self.width).min(room.height.ratio(self.above + self.below));
        if factor < 1.0 {
            Shrink::new(factor, "this formula is too large for the page", span, cx).object(&mut self);
        }
        self
    }
}
