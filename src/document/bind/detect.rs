//! Finding the language of a document that states none.
//!
//! A few thousand bytes of prose are taken from all through the book. If English words are common among them, that is
//! the end of it. Otherwise `whatlang` judges the words of the prevailing script. It names some language for any letters
//! at all, so in the Latin script its answer counts only if that language's commonest words are there too.

use unicode_script::{Script, UnicodeScript};

use super::Chapter;
use crate::document::{Block, BlockKind, Inline, InlineKind, Visitor, walk_blocks};
use crate::source::{Concern, Problem, Sources, Span};
use crate::style::{Language, Settings};

const SAMPLE_BYTES: usize = 4096;
/// The most paragraphs that the sample is taken from.
const SAMPLE_PLACES: usize = 48;
/// Fewer letters than this show nothing plainly.
const FEWEST_LETTERS: usize = 100;
/// How many letters a Chinese character, a kana or a Korean syllable counts for.
const LETTERS_A_SQUARE: usize = 3;
/// Text is English if it has one of the commonest English words in so many bytes. Ordinary prose has one in thirty.
const BYTES_AN_ENGLISH_WORD: usize = 100;
/// How many of a language's commonest words confirm it.
const FEWEST_COMMON_WORDS: usize = 3;

/// Changes the language of `settings`, with a note, if none was stated and the text is plainly not English.
pub(super) fn language(chapters: &mut [Chapter], settings: &mut Settings, sources: &mut Sources) {
    if !settings.is_preset("language") {
        return;
    }
    let (text, span) = sample(chapters);
    let note = match judge(&text, &settings.language) {
        Verdict::Nothing => return,
        Verdict::Foreign => {
            "no `language` is set, and the text is set as English, which it does not seem to be".to_owned()
        }
        Verdict::Found(language, name) => {
            settings.language = language;
            format!("no `language` is set, so the text is taken for {name} (`{}`)", settings.language.tag())
        }
    };
    let hint = "set `language` in the front matter, in messpress.toml or with `--set`";
    sources.report(Problem::note(Concern::AssumedLanguage, span, note).hint(hint));
}

#[derive(Debug, PartialEq)]
enum Verdict {
    /// English, or too little to tell.
    Nothing,
    /// Not English, but not plainly one other language.
    Foreign,
    Found(Language, &'static str),
}

fn judge(text: &str, english: &Language) -> Verdict {
    let lower = text.to_lowercase();
    if common_words(&lower, english).count() * BYTES_AN_ENGLISH_WORD >= lower.len() {
        return Verdict::Nothing;
    }
    let Some(script) = prevailing_script(text) else { return Verdict::Nothing };
    let own: String = lower.chars().map(|c| if script_of(c).is_none_or(|it| it == script) { c } else { ' ' }).collect();
    let doubt = if script == Script::Latin { Verdict::Nothing } else { Verdict::Foreign };
    let Some(guess) = whatlang::detect(&own) else { return doubt };
    let kinds_of_word = |language: &Language| {
        let common = language.locale().common.split(' ');
        match script {
            Script::Han => common.filter(|word| !word.is_empty() && own.contains(word)).count(),
            _ => common.filter(|word| common_words(&own, language).any(|found| found == *word)).count(),
        }
    };
    // Of equals the last is taken, and the plain tag should win.
    let Some(language) = Language::detected_as(guess.lang().code()).into_iter().rev().max_by_key(kinds_of_word) else {
        return doubt;
    };
    let is_confirmed = kinds_of_word(&language) >= FEWEST_COMMON_WORDS;
    match (guess.is_reliable(), is_confirmed) {
        (true, true) => Verdict::Found(language, guess.lang().eng_name()),
        (true, _) | (_, true) if script != Script::Latin => Verdict::Found(language, guess.lang().eng_name()),
        (false, true) => Verdict::Foreign,
        _ => doubt,
    }
}

/// The words of `text` that are among the commonest of `language`.
fn common_words<'t>(text: &'t str, language: &Language) -> impl Iterator<Item = &'t str> + use<'t> {
    let common: Vec<&str> = language.locale().common.split_whitespace().collect();
    let words = text.split_whitespace().map(|word| word.trim_matches(|c: char| c.is_ascii_punctuation()));
    words.filter(move |word| common.contains(word))
}

/// The script of a letter. Japanese mixes three, which count as one.
fn script_of(c: char) -> Option<Script> {
    match c.script() {
        Script::Common | Script::Inherited | Script::Unknown => None,
        Script::Hiragana | Script::Katakana => Some(Script::Han),
        script => Some(script),
    }
}

/// The script of more than half the letters, if there are enough of them.
fn prevailing_script(text: &str) -> Option<Script> {
    let mut counts: Vec<(Script, usize)> = Vec::new();
    for script in text.chars().filter_map(script_of) {
        let weight = if matches!(script, Script::Han | Script::Hangul) { LETTERS_A_SQUARE } else { 1 };
        match counts.iter_mut().find(|(known, _)| *known == script) {
            Some((_, count)) => *count += weight,
            None => counts.push((script, weight)),
        }
    }
    let all: usize = counts.iter().map(|(_, count)| count).sum();
    counts.into_iter().find(|(_, count)| *count >= FEWEST_LETTERS && count * 2 > all).map(|(script, _)| script)
}

/// Prose from evenly spaced paragraphs, and the place of the first.
fn sample(chapters: &mut [Chapter]) -> (String, Span) {
    let mut count = 0_usize;
    each_paragraph(chapters, |_, _| count += 1);
    let (stride, share) = (count.div_ceil(SAMPLE_PLACES), SAMPLE_BYTES / count.clamp(1, SAMPLE_PLACES));
    let (mut text, mut first, mut index) = (String::new(), None, 0_usize);
    each_paragraph(chapters, |content, span| {
        if index.is_multiple_of(stride) {
            first.get_or_insert(span.slice(0..0));
            let limit = text.len() + share;
            gather(content, &mut text, limit);
            text.push(' ');
        }
        index += 1;
    });
    (text, first.unwrap_or(Span::NOWHERE))
}

fn gather(content: &[Inline], text: &mut String, limit: usize) {
    for inline in content {
        if text.len() >= limit {
            return;
        }
        match &inline.kind {
            InlineKind::Text(words) if !words.contains("://") || words.contains(' ') => {
                text.push_str(&words[..words.floor_char_boundary(limit - text.len())])
            }
            InlineKind::Styled(style, _) if style.code || style.key || style.language.is_some() => {}
            InlineKind::Styled(_, inner) | InlineKind::Link(_, inner) => gather(inner, text, limit),
            _ => text.push(' '),
        }
    }
}

/// Visits the paragraphs that state no language of their own.
fn each_paragraph(chapters: &mut [Chapter], visit: impl FnMut(&[Inline], Span)) {
    struct Paragraphs<F>(F);

    impl<F: FnMut(&[Inline], Span)> Visitor for Paragraphs<F> {
        fn block(&mut self, block: &mut Block) {
            match &block.kind {
                BlockKind::Paragraph(content) => (self.0)(content, block.span),
                BlockKind::Styled { style, .. } if style.code || style.language.is_some() => {}
                // Cells hold names and figures more often than prose.
                BlockKind::Table(_) => {}
                _ => self.within_block(block),
            }
        }

        fn inlines(&mut self, _: &mut Vec<Inline>) {}
    }

    let mut paragraphs = Paragraphs(visit);
    chapters.iter_mut().for_each(|chapter| walk_blocks(&mut paragraphs, &mut chapter.blocks));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(text: &str) -> Option<String> {
        match judge(&text.repeat(3), &Language::parse("en").unwrap()) {
            Verdict::Found(language, _) => Some(language.tag().to_owned()),
            _ => None,
        }
    }

    #[test]
    fn plain_cases_are_named() {
        for (tag, text) in [
            ("de", "Die Fähre kommt heute nicht, weil der Nebel über dem Fluss liegt und sich das Wetter ändert. "),
            ("fr", "Le bac ne passe pas ce matin, parce que la brume est dans la vallée et que les eaux montent. "),
            ("ru", "Паром сегодня не придёт, потому что на реке лежит туман и вода быстро поднимается. "),
            ("ja", "今日は霧が深いので、ferry は港から出ません。"),
            ("zh", "这个时候雾很大，我们的渡船没有从港口开出来。"),
            ("zh-Hant", "這個時候霧很大，我們的渡船沒有從港口開出來。"),
        ] {
            assert_eq!(found(text).as_deref(), Some(tag));
        }
    }

    #[test]
    fn english_filler_and_scraps_are_left_alone() {
        for text in [
            "The captain said «паром сегодня не придёт» and went back to the wheel of the boat. ",
            "Lorem ipsum dolor sit amet, consectetur adipiscing elit, sed do eiusmod tempor incididunt. ",
            "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda ",
            "Паром. ",
            "",
        ] {
            assert_eq!(found(text), None, "{text}");
        }
    }
}
