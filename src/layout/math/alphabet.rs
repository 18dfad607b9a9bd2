//! Unicode's mathematical alphabets.

use crate::document::tex::Font;

/// Letters that Unicode had before it made the alphabets, which leave holes there.
const EARLIER: [(u32, char); 24] = [
    (0x1D455, 'ℎ'),
    (0x1D49D, 'ℬ'),
    (0x1D4A0, 'ℰ'),
    (0x1D4A1, 'ℱ'),
    (0x1D4A3, 'ℋ'),
    (0x1D4A4, 'ℐ'),
    (0x1D4A7, 'ℒ'),
    (0x1D4A8, 'ℳ'),
    (0x1D4AD, 'ℛ'),
    (0x1D4BA, 'ℯ'),
    (0x1D4BC, 'ℊ'),
    (0x1D4C4, 'ℴ'),
    (0x1D506, 'ℭ'),
    (0x1D50B, 'ℌ'),
    (0x1D50C, 'ℑ'),
    (0x1D515, 'ℜ'),
    (0x1D51D, 'ℨ'),
    (0x1D53A, 'ℂ'),
    (0x1D53F, 'ℍ'),
    (0x1D545, 'ℕ'),
    (0x1D547, 'ℙ'),
    (0x1D548, 'ℚ'),
    (0x1D549, 'ℝ'),
    (0x1D551, 'ℤ'),
];

/// A font, and whether `\boldsymbol` has asked for its bold form.
#[derive(Clone, Copy)]
pub(super) struct Alphabet {
    pub font: Font,
    pub is_bold: bool,
}

impl Alphabet {
    pub const NORMAL: Alphabet = Alphabet { font: Font::Normal, is_bold: false };

    /// Whether several of its letters make a word, and not a product.
    pub fn is_for_words(self) -> bool {
        matches!(self.font, Font::Upright | Font::Italic | Font::Bold | Font::Sans | Font::Monospace)
    }

    /// The variation selector that asks for its drawing of a letter.
    pub fn selector(self) -> Option<char> {
        matches!(self.font, Font::Roundhand | Font::BoldRoundhand).then_some('\u{FE01}')
    }

    /// The character that shows `c`. A Greek letter that the font lacks is as it would be without the font.
    pub fn styled(self, c: char) -> char {
        let is_upright = matches!(c, 'Α'..='Ω' | '∇');
        let normal = match (self.is_bold, is_upright) {
            (false, false) => Font::Italic,
            (false, true) => Font::Upright,
            (true, false) => Font::BoldItalic,
            (true, true) => Font::Bold,
        };
        let font = match (self.font, self.is_bold) {
            (Font::Normal, _) => normal,
            (Font::Upright, true) => Font::Bold,
            (Font::Italic, true) => Font::BoldItalic,
            (Font::Script | Font::Roundhand, true) => Font::BoldScript,
            (Font::Fraktur, true) => Font::BoldFraktur,
            (Font::Sans, true) => Font::BoldSans,
            (font, _) => font,
        };
        letter(c, font).or_else(|| letter(c, normal)).unwrap_or(c)
    }
}

/// The form of `c` in `font`, if it has one.
fn letter(c: char, font: Font) -> Option<char> {
    // Where the Latin, the Greek and the digits of each alphabet start; zero where it has none.
    let (latin, greek, digits): (u32, u32, u32) = match font {
        Font::Upright => return Some(c),
        Font::Normal | Font::Italic => (0x1D434, 0x1D6E2, 0),
        Font::Bold => (0x1D400, 0x1D6A8, 0x1D7CE),
        Font::BoldItalic | Font::BoldNormal => (0x1D468, 0x1D71C, 0x1D7CE),
        Font::Script | Font::Roundhand => (0x1D49C, 0, 0),
        Font::BoldScript | Font::BoldRoundhand => (0x1D4D0, 0, 0),
        Font::Fraktur => (0x1D504, 0, 0),
        Font::DoubleStruck => (0x1D538, 0, 0x1D7D8),
        Font::BoldFraktur => (0x1D56C, 0, 0),
        Font::Sans => (0x1D5A0, 0, 0x1D7E2),
        Font::BoldSans => (0x1D5D4, 0x1D756, 0x1D7EC),
        Font::ItalicSans => (0x1D608, 0, 0x1D7E2),
        Font::BoldItalicSans => (0x1D63C, 0x1D790, 0x1D7EC),
        Font::Monospace => (0x1D670, 0, 0x1D7F6),
    };
    let from = |first: char| c as u32 - first as u32;
    let (start, offset) = match c {
        'A'..='Z' => (latin, from('A')),
        'a'..='z' => (latin, 26 + from('a')),
        'Α'..='Ω' => (greek, from('Α')),
        'α'..='ω' => (greek, 26 + from('α')),
        '∇' => (greek, 25),
        '0'..='9' => (digits, from('0')),
        _ => "∂ϵϑϰϕϱϖ".chars().position(|variant| variant == c).map_or((0, 0), |place| (greek, 51 + place as u32)),
    };
    let earlier = EARLIER.iter().find(|(hole, _)| *hole == start + offset).map(|(_, letter)| *letter);
    earlier.or(char::from_u32(start + offset)).filter(|_| start > 0)
}
