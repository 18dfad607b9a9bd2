//! The place within a work that a citation names: "p. 4", "chap. 2".

use hayagriva::citationberg::taxonomy::Locator;

use crate::document::numerals::of_roman;

/// Each kind of place with the words for it, which may end in a point.
const TERMS: [(Locator, &str); 16] = [
    (Locator::Page, "p pp page pages s"),
    (Locator::Chapter, "ch chap chaps chapter chapters kap"),
    (Locator::Section, "sec secs section sections § §§"),
    (Locator::Paragraph, "para paras paragraph paragraphs ¶ ¶¶"),
    (Locator::Volume, "vol vols volume volumes"),
    (Locator::Part, "pt pts part parts"),
    (Locator::Book, "bk bks book books"),
    (Locator::Figure, "fig figs figure figures"),
    (Locator::Table, "tbl tab table tables"),
    (Locator::Equation, "eq eqs equation equations"),
    (Locator::Line, "l ll line lines"),
    (Locator::Verse, "v vv verse verses"),
    (Locator::Note, "n nn note notes"),
    (Locator::Issue, "no nos number numbers"),
    (Locator::Column, "col cols column columns"),
    (Locator::Folio, "fol fols folio folios"),
];

/// The place that `suffix` opens with, and the words after it. A bare number is a page.
pub(super) fn split(suffix: &str) -> (Option<(Locator, String)>, &str) {
    let text = suffix.trim_start_matches([',', ' ', '\u{A0}', '\n']);
    if let Some((inside, after)) = text.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
        let (kind, place) = term(inside).unwrap_or((Locator::Page, inside));
        return (Some((kind, place.to_owned())), after);
    }
    let named = term(text);
    let (kind, rest) = named.unwrap_or((Locator::Page, text));
    let is_number = |word: &str| {
        let is_place =
            |part: &str| part.contains(|c: char| c.is_ascii_digit()) || (named.is_some() && of_roman(part).is_some());
        word.trim_end_matches([',', '.'])
            .split(['-', '–'])
            .filter(|part| !part.is_empty())
            .map(is_place)
            .reduce(|a, b| a && b)
            == Some(true)
    };
    let length: usize = rest.split_inclusive(' ').take_while(|word| is_number(word.trim_end())).map(str::len).sum();
    let place = rest[..length].trim_end_matches([' ', ',', '.']);
    if place.is_empty() {
        return (None, suffix);
    }
    (Some((kind, place.replace("--", "–").replace('-', "–"))), &rest[place.len()..])
}

fn term(text: &str) -> Option<(Locator, &str)> {
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphabetic() && !"§¶".contains(c))?);
    let (kind, _) = TERMS.iter().find(|(_, words)| words.split(' ').any(|known| known.eq_ignore_ascii_case(word)))?;
    Some((*kind, rest.trim_start_matches(['.', ' ', '~', '\u{A0}', '\n'])))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_locator_ends_where_the_words_begin() {
        assert_eq!(split(", pp. 33-35, 38 and passim"), (Some((Locator::Page, "33–35, 38".into())), " and passim"));
        assert_eq!(split(" chap. iv"), (Some((Locator::Chapter, "iv".into())), ""));
        assert_eq!(split(", 12"), (Some((Locator::Page, "12".into())), ""));
        assert_eq!(split(", {sec. A}, too"), (Some((Locator::Section, "A".into())), ", too"));
        assert_eq!(split(", I think"), (None, ", I think"));
        assert_eq!(split(", part of it"), (None, ", part of it"));
    }
}
