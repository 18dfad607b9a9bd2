//! Single glyphs of the maths font, and those that grow.

use std::sync::Arc;

use super::boxes::MathBox;
use super::font::{Growth, Measures, Piece, Sign};
use super::setter::Setter;
use crate::document::tex::{Level, Outcome};
use crate::page::{Item, Run};
use crate::style::Length;
use crate::text::{Face, Glyph, Variant};

/// More pieces than this would not fit a page.
const MOST_REPEATS: usize = 400;

impl Setter<'_, '_> {
    /// The glyph `shown`, which copies as `text`.
    pub(super) fn character(&self, shown: char, text: char) -> Outcome<MathBox> {
        let selected = self.alphabet.selector().and_then(|selector| Sign::selected(shown, selector, self.face));
        if let Some(sign) = selected.or_else(|| Sign::of(shown, self.face)) {
            let small = (self.level >= Level::Script).then(|| sign.script_form(self.level == Level::ScriptScript));
            return Ok(self.glyph(self.face, small.flatten().unwrap_or(sign), Some(text)));
        }
        let face = self.cx.fonts.any_face_for(text, Variant::default()).filter(|face| !face.has_color);
        let found = face.and_then(|face| Some(self.glyph(face, Sign::of(text, face)?, Some(text))));
        found.ok_or_else(|| format!("no font has the character U+{:04X}", text as u32))
    }

    fn glyph(&self, face: &Arc<Face>, sign: Sign<'_>, text: Option<char>) -> MathBox {
        let (Measures { advance, top, bottom, italic, accent_at, script_kerns, .. }, size) =
            (sign.measures(), self.size());
        let text = text.map(String::from).unwrap_or_default();
        let glyphs = Glyph { id: sign.id(), bytes: text.len() as u16, advance, x_offset: 0, y_offset: 0 }.into();
        let run = Run { text, glyphs, ..Run::new(face, size, self.color) };
        MathBox {
            width: run.width(),
            ascent: face.scale(top, size),
            descent: -face.scale(bottom, size),
            italic: face.scale(italic, size),
            accent_at: Some(face.scale(accent_at, size)),
            script_kerns: script_kerns.map(|kern| face.scale(kern, size)),
            is_glyph: true,
            items: vec![Item::text(Length::ZERO, Length::ZERO, run)],
            ..MathBox::default()
        }
    }

    /// The least form of `c` that is `target` tall, or wide; built of pieces if no glyph is large enough.
    pub(super) fn grown(&self, c: char, target: Length, upright: bool) -> Outcome<MathBox> {
        let Some(growth) = Sign::of(c, self.face).and_then(|sign| sign.growth(upright)) else {
            return self.character(c, c);
        };
        let target = i64::from(self.face.units(target, self.size()));
        let large_enough = growth.forms.iter().find(|(_, length)| *length >= target);
        if large_enough.is_none() && !growth.pieces.is_empty() {
            return Ok(self.assembled(c, &growth, target, upright));
        }
        match large_enough.or(growth.forms.last()) {
            Some((form, _)) => Ok(self.glyph(self.face, *form, Some(c))),
            None => self.character(c, c),
        }
    }

    /// `c` built of its pieces, to be `target` units long.
    fn assembled(&self, c: char, growth: &Growth<'_>, target: i64, upright: bool) -> MathBox {
        let overlap = growth.least_overlap;
        let with = |repeats: usize| {
            let pieces = growth.pieces.iter();
            pieces.flat_map(move |piece| std::iter::repeat_n(*piece, if piece.repeats { repeats } else { 1 }))
        };
        let length = |repeats: usize| with(repeats).map(|piece| piece.length - overlap).sum::<i64>() + overlap;
        let repeats = (1..MOST_REPEATS).find(|repeats| length(*repeats) >= target).unwrap_or(MOST_REPEATS);
        let pieces: Vec<Piece<'_>> = with(repeats).collect();
        let extra = (length(repeats) - target).max(0) / (pieces.len() as i64 - 1).max(1);
        let (mut whole, mut along) = (MathBox::default(), 0);
        for (index, piece) in pieces.iter().enumerate() {
            let set = self.glyph(self.face, piece.sign, (index == 0).then_some(c));
            let offset = self.face.scale(along, self.size());
            if upright {
                let y = -offset - set.descent;
                whole.place(set, Length::ZERO, y);
            } else {
                if index == 0 {
                    (whole.ascent, whole.descent) = (set.ascent, set.descent);
                }
                whole.place(set, offset, Length::ZERO);
            }
            let connector = pieces.get(index + 1).map_or(0, |next| next.connectors.0.min(piece.connectors.1));
            along += piece.length - (overlap + extra).min(connector.max(overlap));
        }
        whole
    }
}
