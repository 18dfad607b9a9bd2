//! Single glyphs of the maths font, and those that grow.

use std::sync::Arc;

use ttf_parser::gsub::{SingleSubstitution, SubstitutionSubtable};
use ttf_parser::{GlyphId, Tag};

use super::boxes::MathBox;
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
        if let Some(id) = self.face.tables().glyph_index(shown) {
            return Ok(self.glyph(self.face, self.script_form(id).unwrap_or(id), Some(text)));
        }
        let face = self.cx.fonts.any_face_for(text, Variant::default()).filter(|face| !face.has_color);
        let found = face.and_then(|face| Some(self.glyph(face, face.tables().glyph_index(text)?, Some(text))));
        found.ok_or_else(|| format!("no font has the character U+{:04X}", text as u32))
    }

    /// The sturdier drawing of a glyph for scripts.
    fn script_form(&self, id: GlyphId) -> Option<GlyphId> {
        let table = self.face.tables().tables().gsub.filter(|_| self.level >= Level::Script)?;
        let feature = table.features.into_iter().find(|feature| feature.tag == Tag::from_bytes(b"ssty"))?;
        let lookup = table.lookups.get(feature.lookup_indices.get(0)?)?;
        lookup.subtables.into_iter::<SubstitutionSubtable<'_>>().find_map(|subtable| match subtable {
            SubstitutionSubtable::Alternate(forms) => {
                let forms = forms.alternate_sets.get(forms.coverage.get(id)?)?.alternates;
                forms.get(u16::from(self.level == Level::ScriptScript)).or(forms.get(0))
            }
            SubstitutionSubtable::Single(SingleSubstitution::Format2 { coverage, substitutes }) => {
                substitutes.get(coverage.get(id)?)
            }
            _ => None,
        })
    }

    fn glyph(&self, face: &Arc<Face>, id: GlyphId, text: Option<char>) -> MathBox {
        let (tables, size) = (face.tables(), self.size());
        let text = text.map(String::from).unwrap_or_default();
        let advance = tables.glyph_hor_advance(id).unwrap_or(0).into();
        let glyphs = Glyph { id: id.0, bytes: text.len() as u16, advance, x_offset: 0, y_offset: 0 }.into();
        let run = Run { text, glyphs, ..Run::new(face, size, self.color) };
        let (top, bottom, middle) = tables
            .glyph_bounding_box(id)
            .map_or((0, 0, 0), |ink| (ink.y_max, ink.y_min, ink.x_min / 2 + ink.x_max / 2));
        let info = tables.tables().math.and_then(|math| math.glyph_info);
        let italic = info.and_then(|info| info.italic_corrections?.get(id)).map_or(0, |value| value.value);
        let accent_at = info.and_then(|info| info.top_accent_attachments?.get(id)).map_or(middle, |value| value.value);
        MathBox {
            width: run.width(),
            ascent: face.scale(top, size),
            descent: -face.scale(bottom, size),
            italic: face.scale(italic, size),
            accent_at: Some(face.scale(accent_at, size)),
            is_glyph: true,
            items: vec![Item::text(Length::ZERO, Length::ZERO, run)],
        }
    }

    /// The least form of `c` that is `target` tall, or wide; built of pieces if no glyph is large enough.
    pub(super) fn grown(&self, c: char, target: Length, upright: bool) -> Outcome<MathBox> {
        let variants = self.face.tables().tables().math.and_then(|math| math.variants);
        let construction = self.face.tables().glyph_index(c).zip(variants).and_then(|(id, variants)| {
            if upright { variants.vertical_constructions.get(id) } else { variants.horizontal_constructions.get(id) }
        });
        let Some(construction) = construction else { return self.character(c, c) };
        let target = i64::from(self.face.units(target, self.size()));
        let large_enough = construction.variants.into_iter().find(|form| i64::from(form.advance_measurement) >= target);
        let Some(assembly) = construction.assembly.filter(|_| large_enough.is_none()) else {
            let form = large_enough.or(construction.variants.last());
            return form
                .map_or_else(|| self.character(c, c), |form| Ok(self.glyph(self.face, form.variant_glyph, Some(c))));
        };
        let overlap = i64::from(variants.map_or(0, |variants| variants.min_connector_overlap));
        let with = |repeats: usize| {
            assembly
                .parts
                .into_iter()
                .flat_map(move |part| std::iter::repeat_n(part, if part.part_flags.extender() { repeats } else { 1 }))
        };
        let length =
            |repeats: usize| with(repeats).map(|part| i64::from(part.full_advance) - overlap).sum::<i64>() + overlap;
        let repeats = (1..MOST_REPEATS).find(|repeats| length(*repeats) >= target).unwrap_or(MOST_REPEATS);
        let parts: Vec<ttf_parser::math::GlyphPart> = with(repeats).collect();
        let extra = (length(repeats) - target).max(0) / (parts.len() as i64 - 1).max(1);
        let (mut whole, mut along) = (MathBox::default(), 0);
        for (index, part) in parts.iter().enumerate() {
            let piece = self.glyph(self.face, part.glyph_id, (index == 0).then_some(c));
            let offset = self.face.scale(along, self.size());
            if upright {
                let y = -offset - piece.descent;
                whole.place(piece, Length::ZERO, y);
            } else {
                (whole.ascent, whole.descent) =
                    if index == 0 { (piece.ascent, piece.descent) } else { (whole.ascent, whole.descent) };
                whole.place(piece, offset, Length::ZERO);
            }
            let connector =
                parts.get(index + 1).map_or(0, |next| next.start_connector_length.min(part.end_connector_length));
            along += i64::from(part.full_advance) - (overlap + extra).min(i64::from(connector).max(overlap));
        }
        Ok(whole)
    }
}
