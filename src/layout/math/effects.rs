//! What is done to a finished box: hiding, moving, striking out and framing.

use super::boxes::MathBox;
use super::setter::Setter;
use crate::document::tex::{Border, Effect, Node, Outcome};
use crate::page::{Item, Mark, Shape};
use crate::style::{Color, Length};

/// The room between a frame and its content, in ems.
const FRAME_PADDING: f64 = 0.3;
/// How far a stroke reaches past what it cancels, and an angle stands from its content, in ems.
const CLEARANCE: f64 = 0.12;

impl Setter<'_, '_> {
    pub(super) fn effect(&self, effect: Effect, inner: &Node) -> Outcome<MathBox> {
        let setter = if matches!(effect, Effect::Framed { .. }) { self.inset() } else { *self };
        let set = MathBox { is_glyph: false, accent_at: None, ..setter.upright(inner)? };
        match effect {
            Effect::Negated => self.overlaid(set, self.character('/', '\u{338}')?),
            Effect::Circled => self.overlaid(set, self.character('◯', '\u{20DD}')?),
            _ => Ok(self.altered(effect, set)),
        }
    }

    /// `set` and `sign` on one centre.
    fn overlaid(&self, set: MathBox, sign: MathBox) -> Outcome<MathBox> {
        let mut whole = MathBox { width: set.width.max(sign.width), ..MathBox::default() };
        for part in [set, sign] {
            let x = (whole.width - part.width) / 2;
            whole.place(part, x, Length::ZERO);
        }
        Ok(whole)
    }

    fn altered(&self, effect: Effect, mut set: MathBox) -> MathBox {
        let (thickness, clearance) = (self.rule_thickness(), self.size().scaled(CLEARANCE));
        let (top, height) = (-set.ascent - clearance, set.height() + clearance * 2);
        let stroke = |shape, width| Item::new(Length::ZERO, top, width, height, Mark::Shape(shape, self.color));
        let mut whole = MathBox::default();
        match effect {
            Effect::Hidden => return MathBox { items: Vec::new(), ..set },
            Effect::Centred => return set.centred_on(self.axis()),
            Effect::Framed { border, fill } => return self.framed(set, border, fill),
            Effect::Smashed { top, bottom } => {
                let kept = |length: Length, is_smashed: bool| if is_smashed { Length::ZERO } else { length };
                return MathBox { ascent: kept(set.ascent, top), descent: kept(set.descent, bottom), ..set };
            }
            Effect::Lapped(align) => {
                let x = -align.offset(set.width);
                whole.place(set, x, Length::ZERO);
                whole.width = Length::ZERO;
            }
            Effect::Raised(ems) => whole.place(set, Length::ZERO, -self.size().scaled(ems)),
            Effect::Cancelled { rising, falling } => {
                set.items.extend(rising.then(|| stroke(Shape::Rising, set.width)));
                set.items.extend(falling.then(|| stroke(Shape::Falling, set.width)));
                return set;
            }
            Effect::Struck => {
                set.place(self.bar(set.width, thickness), Length::ZERO, -self.axis());
                return set;
            }
            Effect::Annuity => {
                let width = set.width + clearance;
                whole.place(self.bar(width, thickness), Length::ZERO, top);
                whole.place(self.bar(thickness, height), width, top);
                whole.place(set, Length::ZERO, Length::ZERO);
                whole.width += clearance;
            }
            Effect::Phase => {
                let run = height / 2;
                whole.items.push(stroke(Shape::Rising, run));
                whole.place(self.bar(run + set.width, thickness), Length::ZERO, top + height - thickness);
                whole.place(set, run, Length::ZERO);
            }
            Effect::Negated | Effect::Circled => return set,
        }
        whole
    }

    fn framed(&self, set: MathBox, border: Border, fill: Option<Color>) -> MathBox {
        let (thickness, zero) = (self.rule_thickness(), Length::ZERO);
        let edge = self.size().scaled(FRAME_PADDING) + thickness;
        let mut whole = MathBox {
            width: set.width + edge * 2,
            ascent: set.ascent + edge,
            descent: set.descent + edge,
            ..MathBox::default()
        };
        let (width, height, top) = (whole.width, whole.height(), -whole.ascent);
        whole.items.extend(fill.map(|color| Item::fill(zero, top, width, height, color)));
        let color = match border {
            Border::None => None,
            Border::Plain => Some(self.color),
            Border::Colored(color) => Some(color),
        };
        if let Some(color) = color {
            whole.items.extend([top, top + height - thickness].map(|y| Item::fill(zero, y, width, thickness, color)));
            whole.items.extend([zero, width - thickness].map(|x| Item::fill(x, top, thickness, height, color)));
        }
        whole.place(set, edge, zero);
        whole
    }
}
