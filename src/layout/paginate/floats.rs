//! The floats at the sides of a page, and the room that they leave.

use super::material::{Float, Material};
use crate::layout::breaking::{Notch, Shape};
use crate::layout::geometry::{Region, Sides};
use crate::style::Length;

/// What text must keep out of on one side, from the present depth down.
#[derive(Clone, Copy, Default, PartialEq)]
struct Exclusion {
    until: Length,
    inset: Length,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Floats {
    sides: Sides<Exclusion>,
    /// The foot of the lowest float on this page.
    pub bottom: Length,
    /// How many of the floats have been placed. They keep their order.
    pub placed: usize,
    /// Whether the next float has been put off to another page.
    pub closed: bool,
}

impl Floats {
    pub fn next_page(&self) -> Floats {
        Floats { placed: self.placed, ..Floats::default() }
    }

    /// The exclusions that reach below `y`.
    fn below(&self, y: Length) -> Sides<Exclusion> {
        self.sides.map(|side| if side.until > y { side } else { Exclusion::default() })
    }

    pub fn has_same_future(&self, other: &Floats, y: Length) -> bool {
        (self.placed, self.closed) == (other.placed, other.closed) && self.below(y) == other.below(y)
    }

    pub fn insets(&self, y: Length) -> Sides<Length> {
        self.below(y).map(|side| side.inset)
    }

    pub fn are_beside(&self, y: Length) -> bool {
        self.sides.left.until > y || self.sides.right.until > y
    }

    /// The first depth from `y` down at which `measure` less the floats is at least `wanted`, or no float is left.
    pub fn clearance(&self, mut y: Length, measure: Length, wanted: Length) -> Length {
        while measure - self.insets(y).sum() < wanted
            && let Some(end) = self.sides.both().into_iter().map(|side| side.until).filter(|until| *until > y).min()
        {
            y = end;
        }
        y
    }

    /// The first depth from `y` down that no float is beside.
    pub fn clear(&self, y: Length) -> Length {
        y.max(self.sides.left.until).max(self.sides.right.until)
    }

    /// The widths of lines that start at `y`. Taller lines only pass a float sooner, so they stay clear too.
    pub fn shape(&self, y: Length, line_height: Length, measure: Length) -> Shape {
        let notch = |side: Exclusion| match side.until > y {
            true => Notch {
                lines: ((side.until - y).0 as u64).div_ceil(line_height.0.max(1) as u64) as u32,
                depth: side.inset,
            },
            false => Notch::default(),
        };
        Shape { measure, notches: self.sides.map(notch) }
    }

    /// The top that `float` can have when the text has come to `y`; `None` if it must wait for others to end.
    pub fn top_for(&self, float: &Float<'_>, y: Length, region: Region, material: &Material<'_>) -> Option<Length> {
        let (em, own, insets) = (material.em, self.sides[float.side], self.insets(y));
        let (inset, opposite) = (float.width + em, insets[float.side.other()]);
        if opposite > Length::ZERO && region.width - opposite - inset.max(insets[float.side]) < region.narrowest(em) {
            return None;
        }
        if own.until > y {
            // Under a float of about its width it can follow at once; the text need not know.
            let is_as_wide = inset <= own.inset + em / 2 && inset >= own.inset * 3 / 4;
            return is_as_wide.then_some(own.until + em / 4);
        }
        let above_letters = material.leading / 2 - em * 2 / 5;
        Some(y + above_letters.positive())
    }

    /// Puts `float` at `top`, with an em free beside it and a little less below.
    pub fn place(&mut self, float: &Float<'_>, top: Length, y: Length, em: Length) {
        let inset = (float.width + em).max(self.insets(y)[float.side]);
        self.sides[float.side] = Exclusion { until: top + float.height + em * 2 / 5, inset };
        self.bottom = self.bottom.max(top + float.height);
        self.placed += 1;
    }
}
