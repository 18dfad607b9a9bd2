//! The spaces that a language wants beside its punctuation, and those at which it lets no line break.

use std::ops::Range;

use super::prose::{BREAK, Edit, OBJECT, Passage, Prose, holds, reflow};
use crate::document::{Inline, InlineKind, Visitor};
use crate::style::{FixedSpace, Locale, Settings};

const BREAKING_SPACES: [char; 4] = [' ', '\t', '\n', '\u{2009}'];
const HIGH_MARKS: [char; 4] = [';', '!', '?', ':'];
const OPENERS: &str = "([{«‹“„‘‚\"—–";
/// What may come straight after a mark that ends a clause. Before anything else it is part of an address, a time or a name.
const CLOSERS: &str = ")]»›”’\"'.,…";
/// The gap that stands for a typed space, and is never added.
const TIE: FixedSpace = FixedSpace { is_supplied: false, ..FixedSpace::WORD };

/// Mends the spaces of whatever it visits.
pub(super) fn spacer(settings: &Settings) -> impl Visitor {
    let reflows = settings.reflow;
    let changes_language = |kind: &InlineKind| matches!(kind, InlineKind::Styled(style, _) if style.language.is_some());
    Prose::new(&settings.language, move |content: &mut Vec<Inline>, locale| {
        if !has_rules(locale) && !holds(content, &changes_language) {
            return;
        }
        if reflows {
            reflow(content);
        }
        let passage = Passage::of(content, locale);
        let mut spacer = Spacer { text: &passage.text, edits: Vec::new() };
        for piece in passage.pieces.iter().filter(|piece| has_rules(piece.locale)) {
            piece.words.char_indices().for_each(|(at, c)| spacer.look_at(piece.start + at, c, piece.locale));
        }
        let edits = spacer.edits;
        passage.apply(edits);
    })
}

fn has_rules(locale: &Locale) -> bool {
    let gap = locale.space_in_guillemets.or(locale.space_before_colon).or(locale.space_before_marks);
    gap.is_some() || locale.ties_dash || !locale.tied_letters.is_empty()
}

struct Spacer<'t> {
    text: &'t str,
    edits: Vec<Edit>,
}

impl Spacer<'_> {
    fn look_at(&mut self, at: usize, c: char, locale: &Locale) {
        let (before, after) = (&self.text[..at], &self.text[at + c.len_utf8()..]);
        match c {
            '«' | '‹' => self.gap_after(at, c, locale.space_in_guillemets),
            '»' | '›' => self.gap_before(at, c, locale.space_in_guillemets),
            ':' if ends_clause(before, c, after) => self.gap_before(at, c, locale.space_before_colon),
            ';' | '!' | '?' if ends_clause(before, c, after) => self.gap_before(at, c, locale.space_before_marks),
            '—' if locale.ties_dash => self.gap_before(at, c, Some(TIE)),
            '–' | '-' if locale.ties_dash && stands_alone(before, after) => self.gap_before(at, c, Some(TIE)),
            _ if locale.tied_letters.contains(c.to_ascii_lowercase())
                && before.chars().next_back().is_none_or(|last| last.is_whitespace() || OPENERS.contains(last)) =>
            {
                self.gap_after(at, c, Some(TIE))
            }
            _ => {}
        }
    }

    fn gap_before(&mut self, at: usize, mark: char, gap: Option<FixedSpace>) {
        let Some(gap) = gap else { return };
        let words = self.text[..at].trim_end_matches(BREAKING_SPACES);
        self.put(gap, words.len()..at, words.chars().next_back(), (at, format!("{}{mark}", gap.space)));
    }

    fn gap_after(&mut self, at: usize, mark: char, gap: Option<FixedSpace>) {
        let Some(gap) = gap else { return };
        let end = at + mark.len_utf8();
        let words = self.text[end..].trim_start_matches(BREAKING_SPACES);
        let typed = end..self.text.len() - words.len();
        self.put(gap, typed, words.chars().next(), (at, format!("{mark}{}", gap.space)));
    }

    /// Puts `gap` for the `typed` spaces between a mark and its `neighbour`, or with none makes the edit `supplied`.
    fn put(&mut self, gap: FixedSpace, typed: Range<usize>, neighbour: Option<char>, supplied: Edit) {
        // There is nothing to hold on to, or the author has chosen a space already.
        let Some(neighbour) = neighbour.filter(|c| *c != BREAK) else { return };
        if typed.is_empty() {
            self.edits.extend((gap.is_supplied && !neighbour.is_whitespace()).then_some(supplied));
            return;
        }
        for (offset, _) in self.text[typed.clone()].char_indices() {
            let is_kept = offset == 0 && !neighbour.is_whitespace();
            self.edits.push((typed.start + offset, String::from_iter(is_kept.then_some(gap.space))));
        }
    }
}

/// Whether a short dash or a hyphen is typed for the long dash, and is no sign or part of a word.
fn stands_alone(before: &str, after: &str) -> bool {
    before.ends_with(BREAKING_SPACES) && after.trim_start_matches('-').starts_with(char::is_whitespace)
}

/// Whether a high `mark` is the first of those that end a clause, unlike those of `9:30`, `a?b=c`, `(?)` and `:-)`.
fn ends_clause(before: &str, mark: char, after: &str) -> bool {
    if before.ends_with(HIGH_MARKS) || before.ends_with(['(', '[', '«']) {
        return false;
    }
    let is_stop = matches!(mark, '!' | '?');
    let after = if is_stop { after.trim_start_matches(['!', '?']) } else { after };
    after.chars().next().is_none_or(|next| {
        next.is_whitespace() || next == OBJECT || (CLOSERS.contains(next) && (is_stop || next != ')'))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::plain_text;
    use crate::source::Span;
    use crate::style::Language;

    /// Shows a no-break space as `~`, and a thin one as `^`.
    fn spaced(text: &str, language: &str) -> String {
        let mut settings = Settings::default();
        settings.language = Language::parse(language).unwrap();
        let mut content: Vec<Inline> = text.split('|').map(|piece| Inline::text(piece, Span::NOWHERE)).collect();
        spacer(&settings).inlines(&mut content);
        plain_text(&content).replace('\u{A0}', "~").replace('\u{202F}', "^")
    }

    #[test]
    fn french_marks_get_their_spaces_whether_or_not_they_were_typed() {
        for typed in ["Il dit: «Quoi?! Non; va!»", "Il dit : « Quoi  ?! Non |; va|\n! »"] {
            assert_eq!(spaced(typed, "fr"), "Il dit~: «~Quoi^?! Non^; va^!~»");
            assert_eq!(spaced(typed, "fr-CH"), "Il dit^: «^Quoi^?! Non^; va^!^»");
        }
        assert_eq!(spaced("Il dit: «Quoi? Non !»", "fr-CA"), "Il dit~: «~Quoi? Non^!~»");
        assert_eq!(spaced("«\u{202F}Oui\u{A0}!", "fr"), "«^Oui~!");
        let untouched = "? À 9:30, https://a.example/b?c=d;e (?) std::fs :-) !important";
        assert_eq!(spaced(untouched, "fr"), untouched);
    }

    #[test]
    fn short_words_and_dashes_are_tied() {
        assert_eq!(spaced("W dzień i |w (o tak) nocy, e tam", "pl"), "W~dzień i~w~(o~tak) nocy, e tam");
        assert_eq!(spaced("k řece a s ním", "cs"), "k~řece a~s~ním");
        assert_eq!(spaced("— Паром — мост, 1—2, а -5 - нет", "ru"), "— Паром~— мост, 1—2, а -5~- нет");
        assert_eq!(spaced("a boat — why? «so»", "en"), "a boat — why? «so»");
    }
}
