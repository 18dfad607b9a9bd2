//! Shaping by rustybuzz.

use super::pairs::Pairs;
use super::{Face, Glyph, Glyphs, wide};
use crate::style::Language;
use rustybuzz::{BufferFlags, Direction, Feature, ShapePlan, UnicodeBuffer};
use std::cell::Cell;
use ttf_parser::Tag;
use unicode_script::Script;

/// OpenType features that a style can ask for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Features {
    pub small_caps: bool,
    pub old_style: bool,
    pub superior: bool,
    /// No ligatures or kerning, so that code stays in its columns.
    pub verbatim: bool,
}

/// What is done to letters that the font does not do itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Synthesis {
    AsDesigned,
    /// Small letters take the glyphs of their capitals, and still copy as small ones.
    Capitals,
    /// Wide characters fill two columns of a listing.
    Columns,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ShaperKey {
    pub script: Script,
    pub right_to_left: bool,
    pub language: Language,
    pub features: Features,
    pub synthesis: Synthesis,
    pub hyphenate: bool,
}

impl ShaperKey {
    /// For digits and signs that the typesetter adds.
    pub fn plain() -> ShaperKey {
        ShaperKey {
            script: Script::Latin,
            right_to_left: false,
            language: Language::default(),
            features: Features::default(),
            synthesis: Synthesis::AsDesigned,
            hyphenate: false,
        }
    }
}

pub(super) struct Plan {
    plan: ShapePlan,
    pub direction: Direction,
    script: rustybuzz::Script,
    synthesis: Synthesis,
    /// Whether its marks may have blank halves to give up.
    pub has_wide_marks: bool,
    pairs: Option<Pairs>,
}

thread_local! {
    static BUFFER: Cell<Option<UnicodeBuffer>> = const { Cell::new(None) };
    static UNPACKED: Cell<Vec<Glyph>> = const { Cell::new(Vec::new()) };
}

impl Plan {
    pub fn new(face: &Face, key: &ShaperKey) -> Plan {
        let Features { small_caps, old_style, superior, verbatim } = key.features;
        let wanted = [
            (small_caps, b"smcp", 1),
            (old_style, b"onum", 1),
            (old_style, b"pnum", 1),
            (superior, b"sups", 1),
            (verbatim || small_caps, b"liga", 0),
            (verbatim, b"clig", 0),
            (verbatim, b"calt", 0),
            (verbatim, b"kern", 0),
        ];
        let features: Vec<Feature> = wanted
            .iter()
            .filter(|(on, ..)| *on)
            .map(|(_, tag, value)| Feature::new(Tag::from_bytes(tag), *value, ..))
            .collect();
        let direction = if key.right_to_left { Direction::RightToLeft } else { Direction::LeftToRight };
        let script = rustybuzz::Script::from_iso15924_tag(Tag::from_bytes_lossy(key.script.short_name().as_bytes()))
            .unwrap_or(rustybuzz::script::LATIN);
        let language = key.language.tag().parse().ok();
        let is_plain = key.script == Script::Latin && !key.right_to_left && key.synthesis == Synthesis::AsDesigned;
        let asked: Vec<Tag> = features.iter().map(|feature| feature.tag).collect();
        Plan {
            pairs: is_plain.then(|| Pairs::new(face, &asked)).flatten(),
            plan: ShapePlan::new(face.tables(), direction, Some(script), language.as_ref(), &features),
            direction,
            script,
            synthesis: key.synthesis,
            has_wide_marks: key.script == Script::Han && !verbatim,
        }
    }

    pub fn shape(&self, face: &Face, text: &str) -> Glyphs {
        let whole = |text: &str| self.shape_whole(face, text);
        self.pairs.as_ref().and_then(|pairs| pairs.join(text, face, whole)).unwrap_or_else(|| whole(text))
    }

    fn shape_whole(&self, face: &Face, text: &str) -> Glyphs {
        let mut buffer = BUFFER.take().unwrap_or_default();
        if self.synthesis == Synthesis::Capitals {
            for (at, c) in text.char_indices() {
                c.to_uppercase().for_each(|capital| buffer.add(capital, at as u32));
            }
        } else {
            buffer.push_str(text);
        }
        buffer.set_direction(self.direction);
        buffer.set_script(self.script);
        buffer.set_flags(BufferFlags::REMOVE_DEFAULT_IGNORABLES);
        let shaped = rustybuzz::shape_with_plan(face.tables(), &self.plan, buffer);
        let (infos, positions) = (shaped.glyph_infos(), shaped.glyph_positions());
        let at = |index: usize| if self.direction == Direction::RightToLeft { infos.len() - 1 - index } else { index };
        let mut glyphs = UNPACKED.take();
        // The first glyph of the cluster in hand, and where that cluster's text starts.
        let (mut first, mut start) = (0, 0);
        for index in 0..infos.len() {
            let (info, position) = (infos[at(index)], positions[at(index)]);
            let cluster = info.cluster as usize;
            if index > 0 && cluster > start {
                glyphs[first].bytes = (cluster - start) as u16;
                (first, start) = (index, cluster);
            }
            glyphs.push(Glyph {
                id: info.glyph_id as u16,
                bytes: 0,
                advance: position.x_advance,
                x_offset: position.x_offset as i16,
                y_offset: position.y_offset as i16,
            });
        }
        if let Some(glyph) = glyphs.get_mut(first) {
            glyph.bytes = (text.len() - start) as u16;
        }
        BUFFER.set(Some(shaped.clear()));
        if self.synthesis == Synthesis::Columns {
            wide::put_in_columns(text, &mut glyphs, face);
        } else if self.has_wide_marks {
            wide::close_up(text, &mut glyphs, face);
        }
        let packed = glyphs.drain(..).collect();
        UNPACKED.set(glyphs);
        packed
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::{Fonts, Variant};

    /// Holds words of every sort against rustybuzz, and returns the share of the plain ones that pairs could make.
    fn share_joined(face: &Face, key: &ShaperKey, step: usize) -> f64 {
        let plan = Plan::new(face, key);
        let signs: Vec<char> = "fijlstTQVAW1/2.,-=>!’“—·éïßıŀ \u{A0}\u{AD}\u{301}".chars().collect();
        let of_signs =
            |number: usize| (0..4).map(|place| signs[number / signs.len().pow(place) % signs.len()]).collect();
        let odd = (0..signs.len().pow(4)).step_by(step).map(of_signs);
        let plain: Vec<String> = include_str!("../../LICENSE").split_whitespace().map(From::from).collect();
        for word in
            odd.chain(plain.iter().cloned()).chain(["office", "affluent", "www", "Que", "col·la"].map(From::from))
        {
            assert_eq!(plan.shape(face, &word), plan.shape_whole(face, &word), "{word:?} in {face:?}, {key:?}");
        }
        let whole = |text: &str| plan.shape_whole(face, text);
        let joined = plain.iter().filter_map(|word| plan.pairs.as_ref()?.join(word, face, whole));
        joined.count() as f64 / plain.len() as f64
    }

    #[test]
    fn a_word_that_is_joined_from_pairs_has_the_glyphs_of_the_whole() {
        let fonts = Fonts::new(&[], false);
        let with = |features: Features| ShaperKey { features, ..ShaperKey::plain() };
        let in_language = |tag: &str| ShaperKey { language: Language::parse(tag).unwrap(), ..ShaperKey::plain() };
        let others = [
            with(Features { small_caps: true, ..Features::default() }),
            with(Features { old_style: true, ..Features::default() }),
            with(Features { verbatim: true, ..Features::default() }),
            in_language("tr"),
            in_language("ca"),
        ];
        for name in [Fonts::SERIF, Fonts::SANS, Fonts::MONO] {
            for italic in [false, true] {
                let face = fonts.face(fonts.bundled(name), Variant { bold: false, italic });
                let share = share_joined(face, &ShaperKey::plain(), 97);
                assert!(share > 0.5, "{face:?}: {share}");
                others.iter().for_each(|key| _ = share_joined(face, key, 997));
            }
        }
    }

    #[test]
    #[ignore = "needs the fonts of the system"]
    fn so_it_has_in_the_fonts_of_the_system() {
        let fonts = Fonts::new(&[], true);
        let faces = fonts
            .list()
            .into_iter()
            .filter_map(|listed| Some(fonts.face(fonts.family(&listed.name)?, Variant::default())));
        let joining = faces.filter(|face| face.covers('f') && share_joined(face, &ShaperKey::plain(), 997) > 0.5);
        assert!(joining.count() > 10);
    }
}
