//! What grows with its content: delimiters, fractions and roots.

use super::boxes::MathBox;
use super::lines::Part;
use super::setter::Setter;
use crate::document::tex::{Class, Level, Node, Outcome};
use crate::style::Length;

/// The height of a binomial's brackets in a display and elsewhere, in ems.
const BINOMIAL_BRACKETS: (f64, f64) = (2.35, 1.1);

impl Setter<'_, '_> {
    /// The room that a missing delimiter leaves, as at the sides of a fraction.
    fn null_delimiter(&self) -> Length {
        self.size() / 9
    }

    pub(super) fn delimiter(&self, c: Option<char>, height: Length) -> Outcome<MathBox> {
        match c {
            Some(c) => Ok(MathBox { italic: Length::ZERO, ..self.grown(c, height, true)?.centred_on(self.axis()) }),
            None => Ok(MathBox { width: self.null_delimiter(), ..MathBox::default() }),
        }
    }

    /// How tall delimiters must be for `sets`. As in TeX, they may fall a little short.
    fn fence_height<'b>(&self, sets: impl Iterator<Item = &'b MathBox>) -> Length {
        let axis = self.axis();
        let reach = sets.map(|set| (set.ascent - axis).max(set.descent + axis)).max().unwrap_or_default() * 2;
        (reach * 9 / 10).max(reach - self.size() / 2)
    }

    pub(super) fn fenced(&self, left: Option<char>, nodes: &[Node], right: Option<char>) -> Outcome<Vec<Part>> {
        let sections = nodes.split(|node| matches!(node, Node::Fence(_))).map(|section| self.parts(section, None));
        let sections: Vec<Vec<Part>> = sections.collect::<Outcome<_>>()?;
        let height = self.fence_height(sections.iter().flatten().map(|part| &part.set));
        let mut fences = nodes.iter().filter_map(|node| if let Node::Fence(c) = node { Some(*c) } else { None });
        let mut parts = vec![Part::new(self.delimiter(left, height)?, Class::Open)];
        for section in sections {
            parts.extend(section.into_iter().map(|part| Part { depth: part.depth + 1, ..part }));
            if let Some(fence) = fences.next() {
                let (set, gap) = (self.delimiter(fence, height)?, self.null_delimiter());
                let set = MathBox { width: set.width + gap, ..set };
                parts.push(Part { gap, depth: 1, ..Part::new(set, Class::Relation) });
            }
        }
        parts.push(Part::new(self.delimiter(right, height)?, Class::Close));
        Ok(parts)
    }

    pub(super) fn binomial(&self, left: Option<char>, fraction: &Node, right: Option<char>) -> Outcome<MathBox> {
        let (inner, (displayed, other)) = (self.node(fraction)?, BINOMIAL_BRACKETS);
        let least = self.size().scaled(if self.level == Level::Display { displayed } else { other });
        let height = least.max(self.fence_height([&inner].into_iter()) * 4 / 5);
        let mut whole = self.delimiter(left, height)?;
        whole.width -= self.null_delimiter();
        whole.append(inner);
        whole.width -= self.null_delimiter();
        whole.append(self.delimiter(right, height)?);
        Ok(whole)
    }

    pub(super) fn fraction(&self, [over, under]: &[Node; 2], rule: Option<Length>) -> Outcome<MathBox> {
        let level = match self.level {
            Level::Display => Level::Text,
            Level::Text => Level::Script,
            _ => Level::ScriptScript,
        };
        let (over, under) =
            (self.inset().at(level, false).upright(over)?, self.inset().at(level, true).upright(under)?);
        let constants = &self.constants;
        let thickness = rule.unwrap_or(self.rule_thickness()).positive();
        let over_gap =
            self.either(constants.fraction_num_display_style_gap_min(), constants.fraction_numerator_gap_min());
        let under_gap =
            self.either(constants.fraction_denom_display_style_gap_min(), constants.fraction_denominator_gap_min());
        let up =
            self.either(constants.fraction_numerator_display_style_shift_up(), constants.fraction_numerator_shift_up());
        let down = self.either(
            constants.fraction_denominator_display_style_shift_down(),
            constants.fraction_denominator_shift_down(),
        );
        let up = up.max(self.axis() + thickness / 2 + over_gap + over.descent);
        let down = down.max(thickness / 2 - self.axis() + under_gap + under.ascent);
        let (width, side) = (over.width.max(under.width), self.null_delimiter());
        let mut whole = MathBox { width: width + side * 2, ..MathBox::default() };
        for (part, y) in [(over, -up), (under, down)] {
            let x = side + (width - part.width) / 2;
            whole.place(part, x, y);
        }
        if thickness > Length::ZERO {
            whole.place(self.bar(width, thickness), side, -self.axis() - thickness / 2);
        }
        Ok(whole)
    }

    pub(super) fn root(&self, radicand: &Node, index: Option<&Node>) -> Outcome<MathBox> {
        let (constants, radicand) = (&self.constants, self.inset().at(self.level, true).upright(radicand)?);
        let thickness = self.value(constants.radical_rule_thickness());
        let gap = self.either(constants.radical_display_style_vertical_gap(), constants.radical_vertical_gap());
        let sign = self.grown('√', radicand.height() + gap + thickness, true)?;
        let top = radicand.ascent + gap.max((sign.height() - thickness - radicand.height() + gap) / 2) + thickness;
        let mut whole = MathBox::default();
        let mut x = Length::ZERO;
        if let Some(index) = index {
            let index = self.at(Level::ScriptScript, true).upright(index)?;
            let raise = sign.height() * constants.radical_degree_bottom_raise_percent() / 100 - (sign.height() - top)
                + index.descent;
            let before = self.value(constants.radical_kern_before_degree());
            x = (before + index.width + self.value(constants.radical_kern_after_degree())).positive();
            whole.place(index, before, -raise);
        }
        let (inside, y) = (x + sign.width, sign.ascent - top);
        whole.place(sign, x, y);
        whole.place(self.bar(radicand.width, thickness), inside, -top);
        whole.place(radicand, inside, Length::ZERO);
        whole.ascent = whole.ascent.max(top + self.value(constants.radical_extra_ascender()));
        Ok(whole)
    }
}
