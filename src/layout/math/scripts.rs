//! What attaches to a base: scripts, limits and accents.

use super::boxes::MathBox;
use super::lines::Part;
use super::setter::Setter;
use crate::document::tex::{Accent, Level, Limits, Node, Outcome};
use crate::style::Length;

impl Setter<'_, '_> {
    pub(super) fn scripts(
        &self,
        base: &Node,
        sub: Option<&Node>,
        sup: Option<&Node>,
        limits: Limits,
    ) -> Outcome<MathBox> {
        if sub.is_none() && sup.is_none() {
            return self.node(base);
        }
        let (sub, sup) = self.small(sub, sup)?;
        if limits == Limits::Beside || (limits == Limits::Displayed && self.level != Level::Display) {
            let mut set = self.inset().node(base)?;
            // The name of a function takes its scripts as a letter does.
            set.is_glyph |=
                matches!(base, Node::Group(..)) && set.ascent < self.size() * 3 / 4 && set.descent < self.size() / 4;
            return Ok(self.beside(set, sub, sup));
        }
        let base = match base {
            Node::Arrow(c, least) => {
                let widest = [&sub, &sup].into_iter().flatten().map(|limit| limit.width).max().unwrap_or_default();
                self.grown(*c, (widest + self.size() * 2 / 3).max(self.size().scaled(*least)), false)?
            }
            other => self.node(other)?,
        };
        Ok(self.limits(base, sub, sup))
    }

    /// Two scripts, in their smaller style.
    fn small(&self, sub: Option<&Node>, sup: Option<&Node>) -> Outcome<(Option<MathBox>, Option<MathBox>)> {
        let level = if self.level <= Level::Text { Level::Script } else { Level::ScriptScript };
        let sub = sub.map(|sub| self.at(level, true).upright(sub)).transpose()?;
        let sup = sup.map(|sup| self.at(level, false).upright(sup)).transpose()?;
        Ok((sub, sup))
    }

    /// `parts` with the scripts of them all on the last, where they belong if the parts are broken into lines.
    pub(super) fn scripts_after(
        &self,
        mut parts: Vec<Part>,
        sub: Option<&Node>,
        sup: Option<&Node>,
    ) -> Outcome<Vec<Part>> {
        let (sub, sup) = self.small(sub, sup)?;
        let reach = |of: fn(&Part) -> Length| parts.iter().map(of).max().unwrap_or_default();
        let (ascent, descent) = (reach(|part| part.set.ascent), reach(|part| part.set.descent));
        if let Some(last) = parts.last_mut() {
            last.set =
                self.beside(MathBox { ascent, descent, is_glyph: false, ..std::mem::take(&mut last.set) }, sub, sup);
        }
        Ok(parts)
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
        let [sub_kern, sup_kern] = if base.is_glyph { base.script_kerns } else { [Length::ZERO; 2] };
        let mut whole = MathBox::default();
        whole.append(base);
        sub.into_iter().for_each(|sub| whole.place(sub, x + sub_kern, down));
        sup.into_iter().for_each(|sup| whole.place(sup, x + italic + sup_kern, -up));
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

    pub(super) fn accent(&self, base: &Node, Accent { mark: c, is_wide, is_above }: Accent) -> Outcome<MathBox> {
        let (constants, mut base) = (&self.constants, self.at(self.level, is_above).node(base)?);
        let (width, gap) = (base.width + base.italic, self.value(constants.overbar_vertical_gap()));
        let mark = match c {
            Accent::LINE => self.bar(width, self.value(constants.overbar_rule_thickness())),
            // A hat or tilde may fall a little short of its base.
            '\u{300}'..='\u{330}' if is_wide => self.grown(c, width - self.size() / 4, false)?,
            _ if is_wide => self.grown(c, width, false)?,
            _ => self.character(c, c)?,
        };
        let y = match c {
            _ if !is_above => base.descent + gap + mark.ascent,
            // Combining marks are drawn to sit on a small letter.
            '\u{300}'..='\u{36F}' | '\u{20D0}'..='\u{20FF}' => {
                -(base.ascent - self.value(constants.accent_base_height())).positive()
            }
            _ => -base.ascent - gap - mark.descent,
        };
        let centre = base.accent_at.filter(|_| is_above && c != Accent::LINE).unwrap_or(width / 2);
        let x = centre - mark.accent_at.unwrap_or(mark.width / 2);
        let own = base.width;
        base.is_glyph &= !is_wide;
        base.place(mark, x, y);
        Ok(MathBox { width: own, ..base })
    }
}
