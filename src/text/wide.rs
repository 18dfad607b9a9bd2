//! The square characters of Chinese, Japanese and Korean, and the blank halves of their punctuation.

use ttf_parser::GlyphId;
use unicode_script::Script;
use unicode_width::UnicodeWidthChar;

use super::{Face, Glyph};

/// How far a wide character advances in a listing, in hundredths of its size. It is scaled so that this is two
/// columns; with any more air between characters, readers would copy spaces.
pub(crate) const WIDE_PITCH: i64 = 108;
/// The share of an em, in hundredths, that must be free of ink to count as a blank half.
const BLANK_SHARE: i64 = 45;

/// Which half of its square a mark leaves blank: the first of `「`, the second of `」` and `。`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Blank {
    /// It is no wide mark.
    #[default]
    Neither,
    Before,
    After,
    /// A quarter on each side, as `・` and the stops of Traditional Chinese have.
    Around,
}

impl Blank {
    /// It is read from the glyph, since fonts place the same stop differently for each region.
    pub(super) fn of(c: char, glyph: &Glyph, face: &Face) -> Blank {
        if c < '‘' || !"‘’“”、。〈〉《》「」『』【】〔〕〖〗〘〙〝〟・！（），．：；？［］｛｝｟｠".contains(c)
        {
            return Blank::Neither;
        }
        let (id, em) = (GlyphId(glyph.id), face.units_per_em);
        let (Some(advance), Some(ink)) = (face.tables().glyph_hor_advance(id), face.tables().glyph_bounding_box(id))
        else {
            return Blank::Neither;
        };
        let is_half = |free: i64| free * 100 >= em * BLANK_SHARE;
        match i64::from(advance) {
            advance if advance < em => Blank::Neither,
            _ if is_half(ink.x_min.into()) => Blank::Before,
            advance if is_half(advance - i64::from(ink.x_max)) => Blank::After,
            _ => Blank::Around,
        }
    }

    /// Whether this mark and the `next` close up by half an em (JLREQ 3.1.4).
    pub fn closes_up_to(self, next: Blank) -> bool {
        matches!(
            (self, next),
            (Blank::After, Blank::Before | Blank::After | Blank::Around)
                | (Blank::Before | Blank::Around, Blank::Before)
        )
    }
}

/// Whether `script` is set in squares. Kana count as Han when a paragraph is cut into runs.
pub(crate) fn is_square(script: Script) -> bool {
    matches!(script, Script::Han | Script::Hangul | Script::Bopomofo)
}

/// Whether `c` is a Han character or a kana, as opposed to their punctuation.
pub(crate) fn is_han_or_kana(c: char) -> bool {
    c >= '\u{2E80}'
        && (c == 'ー'
            || matches!(Script::from(c), Script::Han | Script::Hiragana | Script::Katakana | Script::Bopomofo))
}

/// Each glyph that starts a cluster, with the cluster's first character.
fn heads<'g>(text: &'g str, glyphs: &'g mut [Glyph]) -> impl Iterator<Item = (char, &'g mut Glyph)> {
    let mut offset = 0;
    glyphs.iter_mut().filter(|glyph| glyph.bytes > 0).filter_map(move |glyph| {
        let c = text.get(offset..)?.chars().next()?;
        offset += usize::from(glyph.bytes);
        Some((c, glyph))
    })
}

/// Closes up the neighbouring marks within one word.
pub(super) fn close_up(text: &str, glyphs: &mut [Glyph], face: &Face) {
    let mut before: Option<(Blank, &mut Glyph)> = None;
    for (c, glyph) in heads(text, glyphs) {
        let blank = Blank::of(c, glyph, face);
        if let Some((_, earlier)) = before.filter(|(earlier, _)| earlier.closes_up_to(blank)) {
            earlier.advance -= face.units_per_em as i32 / 2;
        }
        before = Some((blank, glyph));
    }
}

/// Centres each character in its one or two columns.
pub(super) fn put_in_columns(text: &str, glyphs: &mut [Glyph], face: &Face) {
    for (c, glyph) in heads(text, glyphs) {
        let columns = c.width().unwrap_or(1) as i64;
        let advance = (face.units_per_em * WIDE_PITCH * columns / 200) as i32;
        glyph.x_offset = glyph.x_offset.saturating_add(((advance - glyph.advance) / 2) as i16);
        glyph.advance = advance;
    }
}
