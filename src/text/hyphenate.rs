//! Where a word may be divided.

use std::sync::Arc;

use hyphenation::{Hyphenator, Load, Standard};

use super::fonts::Store;
use crate::style::Language;

const SOFT_HYPHEN: char = '\u{AD}';
/// Nothing longer is a word.
const LONGEST: usize = 120;

#[derive(Default)]
pub(super) struct Dictionaries(Store<&'static str, Option<Arc<Standard>>>);

impl Dictionaries {
    pub fn get(&self, language: &Language) -> Option<Arc<Standard>> {
        let british = ["GB", "IE", "AU", "NZ", "IN", "ZA"].iter().any(|region| language.has_subtag(region));
        let code = match language.primary() {
            "en" if british => "en-gb",
            "en" => "en-us",
            "de" if language.has_subtag("1901") => "de-1901",
            "de" => "de-1996",
            "el" => "el-monoton",
            "no" => "nb",
            "mn" => "mn-cyrl",
            "sr" if language.has_subtag("Latn") => "sh-latn",
            "sr" => "sr-cyrl",
            // These have patterns, but break without a hyphen, by other rules.
            "th" | "zh" => return None,
            other => other,
        };
        let patterns = hyphenation::Language::try_from_code(code)?;
        self.0.get(patterns.code(), || Standard::from_embedded(patterns).ok().map(Arc::new)).clone()
    }
}

/// The offsets in `text`, a word with its punctuation, at which a hyphen may be added.
/// Soft hyphens, where the author set any, are the only such places.
pub(super) fn divisions(text: &str, dictionary: Option<&Standard>) -> Vec<usize> {
    if !text.is_ascii() && text.contains(SOFT_HYPHEN) {
        let after = text.match_indices(SOFT_HYPHEN).map(|(at, mark)| at + mark.len());
        return after.filter(|at| *at > SOFT_HYPHEN.len_utf8() && *at < text.len()).collect();
    }
    let Some(dictionary) = dictionary.filter(|_| (5..LONGEST).contains(&text.len())) else { return Vec::new() };
    let is_letter = |c: char| c.is_alphabetic() || unicode_normalization::char::is_combining_mark(c);
    let trimmed = text.trim_matches(|c: char| !c.is_alphanumeric());
    // Of "l’ancienne" or "whaleman’s" the longer part is the word.
    let word = trimmed.split(['\'', '’']).max_by_key(|part| part.len()).unwrap_or(trimmed);
    let is_identifier = word.chars().skip(1).any(char::is_uppercase) && word.chars().any(char::is_lowercase);
    let joined = text.contains(['\u{2011}', '\u{2060}']);
    if word.chars().count() < 5 || is_identifier || joined || !word.chars().all(is_letter) {
        return Vec::new();
    }
    let start = word.as_ptr() as usize - text.as_ptr() as usize;
    dictionary.hyphenate(word).breaks.into_iter().map(|at| start + at).filter(|at| text.is_char_boundary(*at)).collect()
}
