//! What the words of a heading say about it: that it has a number already, or is a preface or the like.

use crate::document::numerals::{is_ordinal, of_roman, of_word};
use crate::document::{Block, BlockKind, Heading};

const PARTS: &str = "part book volume teil buch band partie livre tome parte libro livro deel boek del część часть книга том частина část časť";
const CHAPTERS: &str = "chapter chap act scene canto stave letter lesson lecture section kapitel akt szene chapitre acte \
    scène capítulo capitolo hoofdstuk rozdział глава \
    розділ kapitola fejezet bölüm κεφάλαιο chương bab luku kapittel capitolul capítol poglavlje فصل الفصل פרק अध्याय";
const APPENDICES: &str = "appendix annex anhang annexe apéndice apêndice appendice bijlage bilaga dodatek приложение";

/// Titles that take no number wherever they stand. A subtitle may follow them.
const NEVER_NUMBERED: &str = "preface|foreword|prologue|prelude|interlude|epilogue|epilog|afterword|postscript|\
    acknowledgements|acknowledgments|acknowledgement|acknowledgment|dedication|colophon|about the author|about the authors|\
    author's note|vorwort|nachwort|danksagung|préface|avant-propos|épilogue|postface|remerciements|prólogo|epílogo|prefacio|\
    prefácio|agradecimientos|agradecimentos|prefazione|prologo|epilogo|ringraziamenti|voorwoord|nawoord|förord|przedmowa|\
    предисловие|пролог|эпилог|послесловие";
/// Titles that take none before the first chapter or after the last. In between, "References" may well be a subject.
const MATTER: &str = "prolog|abstract|contents|table of contents|copyright|epigraph|declaration|abbreviations|nomenclature|\
    list of figures|list of tables|list of abbreviations|illustrations|dramatis personae|dramatis personæ|characters|\
    notes|endnotes|footnotes|references|bibliography|works cited|further reading|glossary|index|appendix|appendices|credits|\
    inhalt|literatur|literaturverzeichnis|anmerkungen|register|glossar|bibliographie|références|glossaire|bibliografía|\
    bibliografia|referencias|referências|notas|литература|примечания";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rank {
    Part,
    Chapter,
    Appendix,
}

/// A number that a title starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct OwnNumber {
    pub value: u32,
    pub rank: Rank,
    /// False where it may be no number at all, as in "10 Downing Street", unless the titles round it count too.
    pub is_certain: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Matter {
    Anywhere,
    AtTheEnds,
}

fn is_stop(c: char) -> bool {
    ".:)—–,".contains(c)
}

/// The first word of `text`, and what follows. A point between figures belongs to the word.
fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    let ends = |(at, c): &(usize, char)| match c {
        '.' => {
            !text[at + 1..].starts_with(|c: char| c.is_ascii_digit()) || !text.starts_with(|c: char| c.is_ascii_digit())
        }
        '-' => text[at + 1..].starts_with('-'),
        _ => c.is_whitespace() || is_stop(*c),
    };
    text.split_at(text.char_indices().find(ends).map_or(text.len(), |(at, _)| at))
}

/// Whether a word stands alone, or is set off from the `rest` of its title.
fn is_set_off(rest: &str) -> bool {
    rest.trim_start().chars().next().is_none_or(|c| is_stop(c) || c == '-')
}

fn rank_named(word: &str) -> Option<Rank> {
    let word = word.to_lowercase();
    let ranks = [(PARTS, Rank::Part), (CHAPTERS, Rank::Chapter), (APPENDICES, Rank::Appendix)];
    ranks
        .into_iter()
        .find(|(names, _)| names.contains(&word) && names.split(' ').any(|name| name == word))
        .map(|(_, rank)| rank)
}

fn in_figures(word: &str) -> Option<u32> {
    word.split('.')
        .map(|part| part.parse().ok().filter(|_| !part.starts_with('+')))
        .reduce(|all, next| all.and(next))?
}

/// Reads "Chapter 3", "Part One: Ebb", "Appendix B", "IV", "2. The Flood" and "第3章".
pub(super) fn own_number(title: &str) -> Option<OwnNumber> {
    let certain = |value: u32, rank: Rank| OwnNumber { value, rank, is_certain: true };
    if let Some(rest) = title.strip_prefix(['第', '제']) {
        let (count, unit) = rest.split_at(rest.find(['章', '部', '回', '卷', '장', '부'])?);
        let is_count = count.trim().chars().all(|c| c.is_numeric() || "一二三四五六七八九十百零〇".contains(c));
        let rank = if unit.starts_with(['部', '卷', '부']) { Rank::Part } else { Rank::Chapter };
        return is_count.then(|| certain(count.trim().parse().unwrap_or(0), rank));
    }
    let (first, rest) = first_word(title);
    let (second, after) = first_word(rest.strip_prefix('.').unwrap_or(rest));
    if let Some(rank) = rank_named(first) {
        let (second, after) = if second.eq_ignore_ascii_case("the") { first_word(after) } else { (second, after) };
        let letter = match second.as_bytes() {
            [letter @ b'A'..=b'Z'] if rank == Rank::Appendix => Some(u32::from(letter - b'A') + 1),
            _ => None,
        };
        let is_numeral = !second.chars().any(char::is_lowercase) || is_set_off(after);
        let roman = || of_roman(second).filter(|_| is_numeral);
        return letter
            .or_else(|| in_figures(second))
            .or_else(roman)
            .or_else(|| of_word(second))
            .map(|value| certain(value, rank));
    }
    if let Some((value, rank)) = of_word(first).zip(rank_named(second)).filter(|_| is_set_off(after)) {
        return Some(certain(value, rank));
    }
    /// A greater number is more likely a year or a quantity.
    const HIGHEST_CHAPTER: u32 = 200;
    let is_alone = is_set_off(rest);
    let (value, is_certain) = if let Some(value) = in_figures(first) {
        (value, is_alone && value <= HIGHEST_CHAPTER && !first.contains('.'))
    } else if let Some(value) = of_roman(first).filter(|_| !first.chars().any(char::is_lowercase)) {
        (value, is_alone && (value == 1 || first.len() > 1) && first.chars().all(|c| "IVX".contains(c)))
    } else {
        (of_word(first).filter(|_| is_alone && !is_ordinal(first))?, false)
    };
    Some(OwnNumber { value, rank: Rank::Chapter, is_certain })
}

/// Whether `title` is that of front or back matter.
pub(super) fn matter(title: &str) -> Option<Matter> {
    let title = title.to_lowercase().replace('’', "'");
    let opens_with =
        |name: &str| title.strip_prefix(name).is_some_and(|rest| is_set_off(rest) || rest.starts_with(" to the "));
    if NEVER_NUMBERED.split('|').any(opens_with) {
        return Some(Matter::Anywhere);
    }
    let is_matter = MATTER.split('|').any(|name| title.trim_end_matches(['.', ':']) == name);
    (is_matter || opens_with("appendix") || title.starts_with("also by ")).then_some(Matter::AtTheEnds)
}

pub(super) fn heading_of(block: &mut Block) -> Option<&mut Heading> {
    if let BlockKind::Heading(heading) = &mut block.kind { Some(heading) } else { None }
}

/// The highest level in use, parts aside.
pub(super) fn top_level(headings: &[&mut Heading]) -> Option<u8> {
    headings.iter().map(|heading| heading.level).filter(|level| *level > 0).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_found_in_titles_that_have_them() {
        let certain = |title: &str| own_number(title).filter(|own| own.is_certain).map(|own| (own.value, own.rank));
        for title in ["Chapter 4", "CHAPTER IV. Fog", "IV", "4. Fog", "Chapter Four—Fog", "Act iv", "第4章 霧"] {
            assert_eq!(certain(title), Some((4, Rank::Chapter)), "{title}");
        }
        assert_eq!(certain("Book the First"), Some((1, Rank::Part)));
        assert_eq!(certain("Second Part"), Some((2, Rank::Part)));
        assert_eq!(certain("Appendix C: Tides"), Some((3, Rank::Appendix)));
        for title in
            ["1984", "10 Downing Street", "I Remember", "C", "CLI", "Part of Me", "One Day", "2.0", "Book mix up"]
        {
            assert_eq!(certain(title), None, "{title}");
        }
    }

    #[test]
    fn a_preface_is_known_by_its_whole_name() {
        assert_eq!(matter("Prologue: Fog"), Some(Matter::Anywhere));
        assert_eq!(matter("Preface to the Second Edition"), Some(Matter::Anywhere));
        assert_eq!(matter("References"), Some(Matter::AtTheEnds));
        assert_eq!([matter("Prolog for Beginners"), matter("Index Funds")], [None; 2]);
    }
}
