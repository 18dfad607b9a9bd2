//! What the floats at the sides of a region keep the text out of.

use crate::layout::breaking::{Notch, Shape};
use crate::layout::geometry::{FrameId, Side, Sides};
use crate::style::Length;

/// What text must keep out of on one side, from the present depth down.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Exclusion {
    pub until: Length,
    pub inset: Length,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Exclusions {
    sides: Sides<Exclusion>,
    /// A tinted box that began beside floats keeps those insets to its end, so that it stays a rectangle.
    held: Option<(FrameId, Sides<Length>)>,
    /// The foot of the lowest float in this region.
    pub bottom: Length,
}

impl Exclusions {
    /// The exclusions that reach below `y`.
    pub fn below(&self, y: Length) -> Sides<Exclusion> {
        self.sides.map(|side| if side.until > y { side } else { Exclusion::default() })
    }

    pub fn has_same_future(&self, other: &Exclusions, y: Length) -> bool {
        self.below(y) == other.below(y) && self.held == other.held
    }

    fn held_insets(&self) -> Sides<Length> {
        self.held.map_or(Sides::NONE, |(_, insets)| insets)
    }

    pub fn insets(&self, y: Length) -> Sides<Length> {
        self.below(y).map(|side| side.inset).max(self.held_insets())
    }

    pub fn are_beside(&self, y: Length) -> bool {
        self.sides.left.until > y || self.sides.right.until > y
    }

    /// The box whose width is held.
    pub fn frame(&self) -> Option<FrameId> {
        self.held.map(|(frame, _)| frame)
    }

    /// Holds the insets at `y` for `frame`, or with `None` lets go.
    pub fn hold(&mut self, frame: Option<FrameId>, y: Length) {
        self.held = frame.map(|frame| (frame, self.below(y).map(|side| side.inset)));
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
        let (insets, held) = (self.insets(y), self.held_insets());
        let notch = |side: Side| {
            let beside = ((self.sides[side].until - y).positive().0 as u64).div_ceil(line_height.0.max(1) as u64);
            Notch {
                lines: if held[side] > Length::ZERO { Notch::ALL_LINES } else { beside as u32 },
                depth: insets[side],
            }
        };
        Shape { notches: Sides { left: notch(Side::Left), right: notch(Side::Right) }, ..Shape::plain(measure) }
    }

    /// Keeps text out of one side, from `y` on.
    pub fn exclude(&mut self, side: Side, y: Length, exclusion: Exclusion) {
        let old = self.below(y)[side];
        self.sides[side] = Exclusion { until: exclusion.until.max(old.until), inset: exclusion.inset.max(old.inset) };
    }
}
