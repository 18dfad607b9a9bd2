//! Where a word may be divided.

use std::sync::Arc;

use hyphenation::{Hyphenator, Language as Patterns, Load, Standard};

use super::bundled::Compressed;
use super::fonts::Store;
use crate::style::Language;

const SOFT_HYPHEN: char = '\u{AD}';
const MIDDLE_DOT: char = '·';
/// Nothing longer is a word.
const LONGEST: usize = 120;
/// The patterns that `build.rs` chose, by their codes.
static EMBEDDED: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/patterns.rs"));

#[derive(Default)]
pub(super) struct Dictionaries(Store<&'static str, Option<Arc<Standard>>>);

impl Dictionaries {
    pub fn get(&self, language: &Language) -> Option<Arc<Standard>> {
        let patterns = patterns_of(language)?;
        let (code, bytes) = embedded(patterns)?;
        self.0
            .get(code, || Standard::from_reader(patterns, &mut &*Compressed(bytes).inflated()).ok().map(Arc::new))
            .clone()
    }
}

fn patterns_of(language: &Language) -> Option<Patterns> {
    // Some patterns are named by a whole tag, as `la-x-classic` and `de-CH-1901` are.
    let by_whole_tag = || Patterns::try_from_code(language.tag().to_ascii_lowercase());
    let by_record = || Patterns::try_from_code(language.locale().patterns.unwrap_or(language.primary()));
    language.tag().contains('-').then(by_whole_tag).flatten().or_else(by_record)
}

fn embedded(patterns: Patterns) -> Option<(&'static str, &'static [u8])> {
    EMBEDDED.iter().find(|(code, _)| *code == patterns.code()).copied()
}

/// Whether there are patterns for `language` that this build leaves out.
pub(crate) fn lacks_patterns(language: &Language) -> bool {
    patterns_of(language).is_some_and(|patterns| embedded(patterns).is_none())
}

/// The offsets in `text`, a word with its punctuation, at which a hyphen may be added.
/// Soft hyphens, where the author set any, are the only such places.
pub(super) fn divisions(text: &str, dictionary: Option<&Standard>) -> Vec<usize> {
    if !text.is_ascii() && text.contains(SOFT_HYPHEN) {
        let after = text.match_indices(SOFT_HYPHEN).map(|(at, mark)| at + mark.len());
        return after.filter(|at| *at > SOFT_HYPHEN.len_utf8() && *at < text.len()).collect();
    }
    let Some(dictionary) = dictionary.filter(|_| (5..LONGEST).contains(&text.len())) else { return Vec::new() };
    // Most words are nothing but small letters.
    if text.bytes().all(|byte| byte.is_ascii_lowercase()) {
        return dictionary.hyphenate(text).breaks;
    }
    let is_letter = |c: char| c.is_alphabetic() || unicode_normalization::char::is_combining_mark(c);
    let trimmed = text.trim_matches(|c: char| !c.is_alphanumeric());
    // Of "l’ancienne" or "whaleman’s" the longer part is the word.
    let word = trimmed.split(['\'', '’']).max_by_key(|part| part.len()).unwrap_or(trimmed);
    // A word in capitals may keep its small ß.
    let is_small = |c: char| c.is_lowercase() && c != 'ß';
    let is_identifier = word.chars().skip(1).any(char::is_uppercase) && word.chars().any(is_small);
    let is_catalan = !word.is_ascii() && (word.contains("l·l") || word.contains("L·L"));
    let joined = text.contains(['\u{2011}', '\u{2060}']);
    if word.chars().count() < 5
        || is_identifier
        || joined
        || !word.chars().all(|c| is_letter(c) || (is_catalan && c == MIDDLE_DOT))
    {
        return Vec::new();
    }
    let start = word.as_ptr() as usize - text.as_ptr() as usize;
    let is_unusual = is_catalan || (!word.is_ascii() && word.contains('ẞ'));
    let breaks = if is_unusual { respelt_breaks(word, dictionary) } else { dictionary.hyphenate(word).breaks };
    breaks.into_iter().map(|at| start + at).filter(|at| text.is_char_boundary(*at)).collect()
}

/// The breaks of a word that the patterns know in another spelling: with ß for ẞ, or ll for l·l.
fn respelt_breaks(word: &str, dictionary: &Standard) -> Vec<usize> {
    let (mut respelt, mut offsets) = (String::new(), Vec::new());
    for (at, c) in word.char_indices().filter(|(_, c)| *c != MIDDLE_DOT) {
        offsets.push((respelt.len(), at));
        respelt.push(if c == 'ẞ' { 'ß' } else { c });
    }
    let breaks = dictionary.hyphenate(&respelt).breaks;
    let found = offsets.into_iter().filter(|(new, _)| breaks.contains(new)).map(|(_, at)| at);
    // A break at the dot would have to drop it, and one before the pair takes it for the single sound ll.
    found.filter(|at| !word[..*at].ends_with(MIDDLE_DOT) && word[*at..].chars().nth(1) != Some(MIDDLE_DOT)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn divided(word: &str, tag: &str) -> String {
        let dictionary = Dictionaries::default().get(&Language::parse(tag).unwrap());
        let breaks = divisions(word, dictionary.as_deref());
        word.char_indices().flat_map(|(at, c)| breaks.contains(&at).then_some('-').into_iter().chain([c])).collect()
    }

    #[test]
    fn unusual_spellings_divide_as_the_usual_ones_do() {
        assert_eq!(divided("GROẞVERANSTALTUNG", "de").to_lowercase(), divided("großveranstaltung", "de"));
        assert_eq!(divided("GROßVERANSTALTUNG", "de").to_lowercase(), divided("großveranstaltung", "de"));
        let catalan = divided("col·laboracions", "ca");
        assert!(catalan.starts_with("col·la") && catalan.contains("ra-ci"), "{catalan}");
    }

    #[test]
    fn a_tag_finds_its_patterns() {
        let has = |tag: &str| Dictionaries::default().get(&Language::parse(tag).unwrap()).is_some();
        for tag in "ku bs sh no mn sr-Latn el-polyton la-x-classic de-CH-1901 zh-Latn-pinyin en-AU pt-BR".split(' ') {
            assert!(has(tag), "{tag}");
        }
        assert!(!has("th") && !has("zh-TW"));
    }
}
