//! What each language does in print, as `languages.toml` records it.
//!
//! The file is cut at its headings once, and a record is read only when its language is first asked for.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::Language;

const DATA: &str = include_str!("languages.toml");
/// The record of a language that has none, and the one that all others start from.
const UNKNOWN: &str = "und";

/// A space that a line never breaks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FixedSpace {
    pub space: char,
    /// Whether it is put in where the author typed no space.
    pub is_supplied: bool,
}

impl FixedSpace {
    pub const WORD: FixedSpace = FixedSpace { space: '\u{A0}', is_supplied: true };
    const THIN: FixedSpace = FixedSpace { space: '\u{202F}', is_supplied: true };

    fn read(text: &str) -> Option<FixedSpace> {
        match text {
            "word" => Some(FixedSpace::WORD),
            "thin" => Some(FixedSpace::THIN),
            "thin if typed" => Some(FixedSpace { is_supplied: false, ..FixedSpace::THIN }),
            _ => None,
        }
    }
}

/// One record. `docs/languages.md` explains its keys.
#[derive(Clone, Debug, Default)]
pub(crate) struct Locale {
    pub(super) words: [&'static str; 5],
    pub(super) book_words: [&'static str; 12],
    pub(super) call_outs: [&'static str; 11],
    pub(super) theorems: [&'static str; 11],
    pub(super) months: [&'static str; 12],
    pub(super) date: &'static str,
    pub(super) regional_date: Option<&'static str>,
    pub(super) digits: Option<[&'static str; 10]>,
    /// Opening and closing double quotation marks, then single ones.
    pub quotes: [&'static str; 4],
    /// The code of its hyphenation patterns, where that is not its own.
    pub patterns: Option<&'static str>,
    /// Its commonest words, with spaces between them.
    pub common: &'static str,
    pub space_in_guillemets: Option<FixedSpace>,
    pub space_before_colon: Option<FixedSpace>,
    /// Before `;`, `!` and `?`.
    pub space_before_marks: Option<FixedSpace>,
    /// The words of one letter that may not end a line.
    pub tied_letters: &'static str,
    /// Whether a dash may not start a line.
    pub ties_dash: bool,
    /// Whether spaces part its words even where they are written in Chinese characters.
    pub spaces_wide_words: bool,
    repeats_hyphen: bool,
}

impl Locale {
    /// `None` if there is no such key, or the value does not suit it.
    fn set(&mut self, key: &str, value: &'static str) -> Option<()> {
        fn list<const N: usize>(items: impl Iterator<Item = &'static str>) -> Option<[&'static str; N]> {
            items.collect::<Vec<&str>>().try_into().ok()
        }
        match key {
            "words" => self.words = list(value.split('|'))?,
            "book-words" => self.book_words = list(value.split('|'))?,
            "call-outs" => self.call_outs = list(value.split('|'))?,
            "theorems" => self.theorems = list(value.split('|'))?,
            "months" => self.months = list(value.split('|'))?,
            "date" => self.date = value,
            "regional-date" => self.regional_date = Some(value),
            "digits" => self.digits = Some(list(value.matches(char::is_numeric))?),
            "quotes" => self.quotes = list(value.split(' '))?,
            "patterns" => self.patterns = Some(value),
            "common" => self.common = value,
            "space-in-guillemets" => self.space_in_guillemets = Some(FixedSpace::read(value)?),
            "space-before-colon" => self.space_before_colon = Some(FixedSpace::read(value)?),
            "space-before-marks" => self.space_before_marks = Some(FixedSpace::read(value)?),
            "tied-letters" => self.tied_letters = value,
            "ties-dash" => self.ties_dash = value.parse().ok()?,
            "spaces-wide-words" => self.spaces_wide_words = value.parse().ok()?,
            "repeats-hyphen" => self.repeats_hyphen = value.parse().ok()?,
            // These say how a record is found, and are not handed down.
            "like" | "detected" => {}
            _ => return None,
        }
        Some(())
    }

    pub(super) fn of_unknown() -> &'static Locale {
        RECORDS[UNKNOWN].locale()
    }
}

struct Record {
    tag: &'static str,
    lines: &'static str,
    read: OnceLock<Box<Locale>>,
}

static RECORDS: LazyLock<FxHashMap<&str, Record>> = LazyLock::new(|| {
    let records = DATA.split("\n[").skip(1).filter_map(|record| record.split_once(']'));
    records.map(|(tag, lines)| (tag, Record { tag, lines, read: OnceLock::new() })).collect()
});

impl Record {
    fn pairs(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.lines.lines().filter_map(|line| line.strip_suffix('"')?.split_once(" = \""))
    }

    fn get(&self, wanted: &str) -> Option<&'static str> {
        self.pairs().find(|(key, _)| *key == wanted).map(|(_, value)| value)
    }

    fn locale(&self) -> &Locale {
        self.read.get_or_init(|| {
            let like = self.get("like").or(self.tag.split_once('-').map(|(primary, _)| primary)).unwrap_or(UNKNOWN);
            let mut locale = if self.tag == UNKNOWN { Locale::default() } else { RECORDS[like].locale().clone() };
            for (key, value) in self.pairs() {
                locale.set(key, value).expect("a test reads every record");
            }
            Box::new(locale)
        })
    }
}

impl Language {
    /// The record of its first script, region or variant that has one, or else of the language as a whole.
    pub fn locale(&self) -> &'static Locale {
        let primary = self.primary();
        let narrow = self.tag().split('-').skip(1).find_map(|subtag| RECORDS.get(&*format!("{primary}-{subtag}")));
        narrow.or_else(|| RECORDS.get(primary)).map_or_else(Locale::of_unknown, Record::locale)
    }

    /// The languages that a detector may mean by this code of ISO 639-3, in the order of their tags.
    pub fn detected_as(code: &str) -> Vec<Language> {
        let records = RECORDS.values().filter(|record| record.get("detected") == Some(code));
        let mut tags: Vec<&str> = records.map(|record| record.tag).collect();
        tags.sort_unstable();
        tags.into_iter().filter_map(Language::parse).collect()
    }

    /// Whether a compound that is divided at its own hyphen has another at the start of the next line.
    pub fn repeats_hyphen(&self) -> bool {
        self.locale().repeats_hyphen
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn locale(tag: &str) -> &'static Locale {
        Language::parse(tag).unwrap().locale()
    }

    #[test]
    fn every_record_is_read_as_toml_reads_it() {
        let table: toml::Table = DATA.parse().unwrap();
        assert_eq!(table.len(), RECORDS.len());
        for (tag, record) in RECORDS.iter() {
            assert_eq!(Language::parse(tag).unwrap().tag(), *tag);
            assert_eq!(table[*tag].as_table().unwrap().len(), record.pairs().count(), "{tag}");
            for (key, value) in record.pairs() {
                assert_eq!(table[*tag][key].as_str(), Some(value));
                assert!(Locale::default().set(key, value).is_some(), "{tag}: {key}");
            }
            let patterns = record.locale().patterns.filter(|code| *code != "none");
            assert!(patterns.is_none_or(|code| hyphenation::Language::try_from_code(code).is_some()), "{tag}");
            assert!(record.get("detected").is_none_or(|code| whatlang::Lang::from_code(code).is_some()), "{tag}");
        }
        assert!(RECORDS.values().filter(|record| record.get("theorems").is_some()).count() >= 35);
    }

    #[test]
    fn a_script_outranks_a_region_and_both_the_language() {
        let contents = ["zh", "zh-TW", "zh-Hant-CN", "zh-Hans-HK", "de-AT", "tlh"].map(|tag| locale(tag).words[0]);
        assert_eq!(contents, ["目录", "目錄", "目錄", "目录", "Inhalt", "Contents"]);
        assert_eq!((locale("de-CH").quotes[0], locale("de-CH").words[0]), ("«", "Inhalt"));
        assert_eq!(["pt-BR", "en"].map(|tag| Language::parse(tag).unwrap().repeats_hyphen()), [true, false]);
    }
}
