//! Numbers as letters, Roman numerals and English words, and back.

use super::Numerals;

const ROMAN: [(u64, &str); 13] = [
    (1000, "m"),
    (900, "cm"),
    (500, "d"),
    (400, "cd"),
    (100, "c"),
    (90, "xc"),
    (50, "l"),
    (40, "xl"),
    (10, "x"),
    (9, "ix"),
    (5, "v"),
    (4, "iv"),
    (1, "i"),
];
/// Above this a Roman numeral is a row of m's, and figures serve better.
const HIGHEST_ROMAN: u64 = 20_000;
const UNITS: &str = "One Two Three Four Five Six Seven Eight Nine Ten Eleven Twelve Thirteen Fourteen Fifteen Sixteen \
    Seventeen Eighteen Nineteen";
const TENS: &str = "Twenty Thirty Forty Fifty Sixty Seventy Eighty Ninety";
const ORDINALS: &str = "First Second Third Fourth Fifth Sixth Seventh Eighth Ninth Tenth Eleventh Twelfth";

impl Numerals {
    pub fn spell(self, number: u64) -> String {
        let (mut rest, mut text) = (number, String::new());
        match self {
            Numerals::LowerLatin | Numerals::UpperLatin if number > 0 => {
                while rest > 0 {
                    text.insert(0, char::from(b'a' + ((rest - 1) % 26) as u8));
                    rest = (rest - 1) / 26;
                }
            }
            Numerals::LowerRoman | Numerals::UpperRoman if (1..=HIGHEST_ROMAN).contains(&number) => {
                for (worth, letters) in ROMAN {
                    text += &letters.repeat((rest / worth) as usize);
                    rest %= worth;
                }
            }
            _ => text = number.to_string(),
        }
        if matches!(self, Numerals::UpperLatin | Numerals::UpperRoman) { text.to_ascii_uppercase() } else { text }
    }
}

/// "Twenty-One", from 1 to 999; otherwise figures.
pub(super) fn in_words(number: u32) -> String {
    let nth = |words: &'static str, index: u32| words.split(' ').nth(index as usize).unwrap_or_default();
    match number {
        1..=19 => nth(UNITS, number - 1).to_owned(),
        20..=99 if number.is_multiple_of(10) => nth(TENS, number / 10 - 2).to_owned(),
        20..=99 => format!("{}-{}", nth(TENS, number / 10 - 2), in_words(number % 10)),
        100..=999 if number.is_multiple_of(100) => format!("{} Hundred", in_words(number / 100)),
        100..=999 => format!("{} Hundred and {}", in_words(number / 100), in_words(number % 100)),
        _ => number.to_string(),
    }
}

/// The number below a hundred that an English word stands for: "twenty-one", "third".
pub(super) fn of_word(word: &str) -> Option<u32> {
    let place = |words: &str, word: &str| {
        (1..)
            .zip(words.split_ascii_whitespace())
            .find(|(_, known)| known.eq_ignore_ascii_case(word))
            .map(|(place, _)| place)
    };
    let units = |word: &str| place(UNITS, word).or_else(|| place(ORDINALS, word));
    let tens = |word: &str| place(TENS, word).map(|place: u32| (place + 1) * 10);
    match word.split_once('-') {
        Some((first, second)) => Some(tens(first)? + units(second).filter(|units| *units < 10)?),
        None => units(word).or_else(|| tens(word)),
    }
}

pub(super) fn is_ordinal(word: &str) -> bool {
    ORDINALS.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

/// The worth of a well-formed Roman numeral.
pub(super) fn of_roman(numeral: &str) -> Option<u32> {
    let lower = numeral.to_ascii_lowercase();
    let (mut rest, mut number) = (lower.as_str(), 0);
    for (worth, letters) in ROMAN {
        while let Some(after) = rest.strip_prefix(letters) {
            (rest, number) = (after, number + worth);
        }
    }
    (number > 0 && Numerals::LowerRoman.spell(number) == lower).then_some(number as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_back_from_words_and_numerals() {
        for number in 1..100 {
            assert_eq!(of_word(&in_words(number)), Some(number));
            assert_eq!(of_roman(&Numerals::UpperRoman.spell(number.into())), Some(number));
        }
        assert_eq!(in_words(135), "One Hundred and Thirty-Five");
        assert_eq!([of_roman("IIII"), of_roman("civil"), of_word("twenty-ten")], [None; 3]);
    }
}
