//! What attaches to a base: scripts, limits and accents.

use pulldown_latex::event::ScriptPosition;

use super::boxes::MathBox;
use super::parse::{Class, Node};
use super::setter::{Level, Setter};
use crate::style::Length;

/// The combining mark that the font draws for an accent as the parser spells it.
fn mark_of(c: char) -> Option<char> {
    let (spelt, marks) = (
        "^~˘ˇ˙¨`´˚→←↔↼⇀",
        "\u{302}\u{303}\u{306}\u{30C}\u{307}\u{308}\u{300}\u{301}\u{30A}\u{20D7}\u{20D6}\u{20E1}\u{20D0}\u{20D1}",
    );
    spelt.chars().zip(marks.chars()).find(|(known, _)| *known == c).map(|(_, mark)| mark)
}

impl Setter<'_, '_> {
    pub(super) fn scripts(
        &self,
        base: &Node,
        sub: Option<&Node>,
        sup: Option<&Node>,
        position: ScriptPosition,
    ) -> Result<MathBox, String> {
        if let (ScriptPosition::AboveBelow, (Some(mark), None) | (None, Some(mark))) = (position, (sub, sup))
            && let Node::Symbol { c, class: Class::Ordinary, stretchy } = mark
            && (*stretchy || *c == '‾' || mark_of(*c).is_some())
        {
            return self.accent(base, *c, *stretchy, sup.is_some());
        }
        let level = if self.level <= Level::Text { Level::Script } else { Level::ScriptScript };
        let sub = sub.map(|sub| self.at(level, true).upright(sub)).transpose()?;
        let sup = sup.map(|sup| self.at(level, false).upright(sup)).transpose()?;
        if position == ScriptPosition::Right || (position == ScriptPosition::Movable && self.level != Level::Display) {
            return Ok(self.beside(self.node(base)?, sub, sup));
        }
        let base = match base {
            Node::Symbol { c: c @ ('←'..='⇿' | '⟵'..='⟿'), .. } => {
                let widest = [&sub, &sup].into_iter().flatten().map(|limit| limit.width).max().unwrap_or_default();
                self.grown(*c, widest + self.size() / 2, false)?
            }
            other => self.node(other)?,
        };
        Ok(self.limits(base, sub, sup))
    }

    fn beside(&self, base: MathBox, sub: Option<MathBox>, sup: Option<MathBox>) -> MathBox {
        let constants = &self.constants;
        let mut up = self.value(if self.cramped {
            constants.superscript_shift_up_cramped()
        } else {
            constants.superscript_shift_up()
        });
        let mut down = self.value(constants.subscript_shift_down());
        if !base.is_glyph {
            up = up.max(base.ascent - self.value(constants.superscript_baseline_drop_max()));
            down = down.max(base.descent + self.value(constants.subscript_baseline_drop_min()));
        }
        if let Some(sup) = &sup {
            up = up.max(sup.descent + self.value(constants.superscript_bottom_min()));
        }
        if let Some(sub) = &sub {
            down = down.max(sub.ascent - self.value(constants.subscript_top_max()));
        }
        if let (Some(sub), Some(sup)) = (&sub, &sup) {
            let lacking =
                (self.value(constants.sub_superscript_gap_min()) - (up - sup.descent + down - sub.ascent)).positive();
            let lift = (self.value(constants.superscript_bottom_max_with_subscript()) - (up - sup.descent))
                .positive()
                .min(lacking);
            (up, down) = (up + lift, down + lacking - lift);
        }
        let (x, italic) = (base.width, base.italic);
        let mut whole = MathBox::default();
        whole.append(base);
        sub.into_iter().for_each(|sub| whole.place(sub, x, down));
        sup.into_iter().for_each(|sup| whole.place(sup, x + italic, -up));
        whole.width = whole.width.max(x + italic) + self.value(constants.space_after_script());
        whole
    }

    fn limits(&self, base: MathBox, sub: Option<MathBox>, sup: Option<MathBox>) -> MathBox {
        let (constants, own) = (&self.constants, base.width + base.italic);
        let width = [&sub, &sup].into_iter().flatten().map(|limit| limit.width + base.italic).fold(own, Length::max);
        let (ascent, descent, lean) = (base.ascent, base.descent, base.italic / 2);
        let mut whole = MathBox { width, ..MathBox::default() };
        whole.place(base, (width - own) / 2, Length::ZERO);
        if let Some(sub) = sub {
            let drop = (self.value(constants.lower_limit_gap_min()) + sub.ascent)
                .max(self.value(constants.lower_limit_baseline_drop_min()));
            let x = (width - sub.width) / 2 - lean;
            whole.place(sub, x, descent + drop);
        }
        if let Some(sup) = sup {
            let rise = (self.value(constants.upper_limit_gap_min()) + sup.descent)
                .max(self.value(constants.upper_limit_baseline_rise_min()));
            let x = (width - sup.width) / 2 + lean;
            whole.place(sup, x, -ascent - rise);
        }
        whole
    }

    fn accent(&self, base: &Node, c: char, stretchy: bool, above: bool) -> Result<MathBox, String> {
        let (constants, mut base) = (&self.constants, self.at(self.level, above).node(base)?);
        let (width, gap) = (base.width + base.italic, self.value(constants.overbar_vertical_gap()));
        let combining = mark_of(c).filter(|_| above);
        let mark = match combining {
            _ if matches!(c, '‾' | '_') => self
                .bar(if base.is_glyph { width * 4 / 5 } else { width }, self.value(constants.overbar_rule_thickness())),
            Some(mark) if stretchy => self.grown(mark, width - self.size() / 4, false)?,
            Some(mark) => self.character(mark, mark)?,
            None => self.grown(c, width, false)?,
        };
        let y = match combining {
            // Combining marks are drawn to sit on a small letter.
            Some(_) => -(base.ascent - self.value(constants.accent_base_height())).positive(),
            None if above => -base.ascent - gap - mark.descent,
            None => base.descent + gap + mark.ascent,
        };
        let x = base.accent_at.filter(|_| above).unwrap_or(width / 2) - mark.accent_at.unwrap_or(mark.width / 2);
        let own = base.width;
        base.is_glyph &= !stretchy;
        base.place(mark, x, y);
        Ok(MathBox { width: own, ..base })
    }
}
