//! The floats of a page, and the room that they leave.

use crate::layout::block::Float;
use crate::layout::context::Context;
use crate::layout::inline::Shape;
use crate::style::Length;

/// What text must keep out of on one side, from the present level down.
#[derive(Clone, Copy, Default, PartialEq)]
struct Exclusion {
    until: Length,
    inset: Length,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Floats {
    sides: [Exclusion; 2],
    /// The foot of the lowest float on this page.
    pub bottom: Length,
    /// How many of the galley's floats have been placed. They keep their order.
    pub placed: usize,
    /// Whether the next float has been put off to another page.
    pub closed: bool,
}

impl Floats {
    pub fn next_page(&self) -> Floats {
        Floats { placed: self.placed, ..Floats::default() }
    }

    pub fn outlook(&self, y: Length) -> impl PartialEq + use<> {
        (self.sides.map(|side| if side.until > y { side } else { Exclusion::default() }), self.placed, self.closed)
    }

    pub fn insets(&self, y: Length) -> [Length; 2] {
        self.sides.map(|side| if side.until > y { side.inset } else { Length::ZERO })
    }

    pub fn are_beside(&self, y: Length) -> bool {
        self.sides.iter().any(|side| side.until > y)
    }

    /// The first level from `y` down at which `room` less the floats is at least `wanted`, or no float is left.
    pub fn clearance(&self, mut y: Length, room: Length, wanted: Length) -> Length {
        while room - self.insets(y).into_iter().sum() < wanted
            && let Some(end) = self.sides.iter().map(|side| side.until).filter(|until| *until > y).min()
        {
            y = end;
        }
        y
    }

    /// The widths of lines that start at `y`. Taller lines only pass a float sooner, so they stay clear too.
    pub fn shape(&self, y: Length, leading: Length, measure: Length) -> Shape {
        let cut = |side: Exclusion| match side.until > y {
            true => (((side.until - y + leading).0 - 1).div_euclid(leading.0.max(1)) as u32, side.inset),
            false => (0, Length::ZERO),
        };
        Shape { measure, cuts: self.sides.map(cut) }
    }

    /// The top that `float` can have when the text has come to `y`; `None` if it must wait for others to end.
    pub fn top_for(&self, float: &Float, y: Length, cx: &Context<'_>) -> Option<Length> {
        let (own, opposite) = (self.sides[float.side], self.insets(y)[1 - float.side]);
        let inset = inset_of(float, cx);
        // Under a float of about its width it can follow at once; the text need not know.
        let stacks = own.until > y && inset <= own.inset + cx.em / 2 && inset >= own.inset * 3 / 4;
        let has_room =
            opposite == Length::ZERO || cx.measure - opposite - inset.max(self.insets(y)[float.side]) >= cx.narrowest();
        match own.until > y {
            _ if !has_room => None,
            true => stacks.then_some(own.until + cx.em / 4),
            // Level with the tops of the letters beside it.
            false => Some(y + cx.leading / 2 - cx.em * 2 / 5).map(|top| top.max(y)),
        }
    }

    pub fn place(&mut self, float: &Float, top: Length, y: Length, cx: &Context<'_>) {
        let inset = inset_of(float, cx).max(self.insets(y)[float.side]);
        self.sides[float.side] = Exclusion { until: top + float.slab.height + cx.em * 2 / 5, inset };
        self.bottom = self.bottom.max(top + float.slab.height);
        self.placed += 1;
    }
}

fn inset_of(float: &Float, cx: &Context<'_>) -> Length {
    float.slab.width + cx.em
}
