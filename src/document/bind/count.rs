//! Giving numbers and labels to the headings of the running text.

use super::titles::{self, Matter, OwnNumber, Rank, heading_of};
use super::translate::label_template;
use crate::document::numerals::in_words;
use crate::document::{Block, BlockKind, Command, Division, Heading, Inline, InlineKind, Numerals, plain_text};
use crate::style::{ChapterStart, Settings};

/// From this `numbering-depth` on, every level is numbered.
const EVERY_LEVEL: u8 = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Zone {
    Front,
    Main,
    Appendix,
    Back,
}

/// A heading with what is known of it.
struct Head<'a> {
    heading: &'a mut Heading,
    zone: Zone,
    own: Option<OwnNumber>,
    matter: Option<Matter>,
}

/// Numbers the headings among the `blocks` of the running text.
pub(super) fn count(blocks: &mut [&mut Block], chapter_level: u8, settings: &Settings) {
    let has_main = blocks.iter().any(|block| block.kind == BlockKind::Command(Command::MainMatter));
    let mut zone = if has_main { Zone::Front } else { Zone::Main };
    let mut heads = Vec::new();
    for block in blocks {
        zone = match block.kind {
            BlockKind::Command(Command::FrontMatter) => Zone::Front,
            BlockKind::Command(Command::MainMatter) => Zone::Main,
            BlockKind::Command(Command::Appendix) => Zone::Appendix,
            BlockKind::Command(Command::BackMatter) => Zone::Back,
            _ => zone,
        };
        if let Some(heading) = heading_of(block) {
            let title = plain_text(&heading.content);
            let matter = titles::matter(&title).filter(|_| !heading.is_fixed && heading.level <= chapter_level);
            heads.push(Head { own: titles::own_number(&title), matter, heading, zone });
        }
    }
    let deepest = heads.iter().map(|head| head.heading.level).max().unwrap_or(0);
    for level in 0..=deepest {
        let mut peers: Vec<&mut Head<'_>> = heads.iter_mut().filter(|head| head.heading.level == level).collect();
        confirm_own_numbers(&mut peers);
        leave_unnumbered(&mut peers);
    }
    // A single story or essay is no "Chapter 1".
    if let [only] = &mut heads[..]
        && settings.chapter_start != ChapterStart::None
        && (only.zone, only.heading.is_fixed) == (Zone::Main, false)
        && settings.title.is_empty()
        && settings.chapter_label.is_empty()
    {
        only.heading.numbered = false;
    }
    // Nor are poems chapters, whatever the theme does with those.
    if settings.verse && settings.is_preset("numbering") && settings.is_preset("chapter-label") {
        heads.iter_mut().filter(|head| head.zone != Zone::Appendix).for_each(|head| head.heading.numbered = false);
    }
    let mut counts = Counts {
        settings,
        chapter_level,
        parts: 0,
        chapters: 0,
        appendices: 0,
        path: Vec::new(),
        numerals: Numerals::Arabic,
    };
    heads.iter_mut().for_each(|head| head.heading.division = Some(Box::new(counts.next(head))));
}

/// Keeps a doubtful number only if a heading next to it has the one before or after.
fn confirm_own_numbers(peers: &mut [&mut Head<'_>]) {
    let values: Vec<Option<u32>> = peers.iter().map(|head| head.own.map(|own| own.value)).collect();
    let counts_on =
        |at: usize| matches!(values.get(at..at + 2), Some([Some(a), Some(b)]) if b.checked_sub(*a) == Some(1));
    for (at, head) in peers.iter_mut().enumerate() {
        head.own = head.own.filter(|own| own.is_certain || counts_on(at) || at.checked_sub(1).is_some_and(counts_on));
    }
}

/// Takes the numbers from headings of one level that should have none.
fn leave_unnumbered(peers: &mut [&mut Head<'_>]) {
    let is_text = |head: &&mut Head<'_>| head.matter.is_none() && head.own.is_none_or(|own| own.rank != Rank::Appendix);
    let text = peers.iter().position(is_text).unwrap_or(0)..peers.iter().rposition(is_text).map_or(0, |last| last + 1);
    let main = || peers.iter().filter(|head| is_text(head) && head.zone == Zone::Main);
    // Where the author numbers the chapters, one without a number is meant to have none.
    let author_counts = main().filter(|head| head.own.is_some()).count() * 2 >= main().count().max(1);
    for (at, head) in peers.iter_mut().enumerate() {
        let is_matter = match head.matter {
            Some(Matter::AtTheEnds) => !text.contains(&at),
            other => other.is_some(),
        };
        let is_passed_over = author_counts && head.zone == Zone::Main && !head.heading.is_fixed;
        head.heading.numbered &=
            head.heading.listed && !is_matter && !is_passed_over && !matches!(head.zone, Zone::Front | Zone::Back);
    }
}

struct Counts<'a> {
    settings: &'a Settings,
    chapter_level: u8,
    parts: u32,
    /// Chapters count on from one part to the next.
    chapters: u32,
    appendices: u32,
    /// The count at each level, from the chapter down to the last heading. Empty in an unnumbered chapter.
    path: Vec<u32>,
    /// Those of the chapter.
    numerals: Numerals,
}

impl Counts<'_> {
    fn next(&mut self, head: &mut Head<'_>) -> Division {
        let name = match head.heading.level {
            0 => self.part(head),
            level if level <= self.chapter_level => self.chapter(head),
            level => self.section(head, usize::from(level - self.chapter_level)),
        };
        head.heading.number = head.heading.number.take().map(|number| self.settings.language.in_digits(number));
        let is_book = self.settings.chapter_start != ChapterStart::None;
        let chapter =
            self.path.first().filter(|_| is_book && self.numbers_chapters()).map(|count| (*count, self.numerals));
        Division { chapter, name }
    }

    fn numbers_chapters(&self) -> bool {
        (self.settings.numbering && self.settings.numbering_depth > 0) || !self.settings.chapter_label.is_empty()
    }

    fn part(&mut self, head: &mut Head<'_>) -> Option<(String, String)> {
        self.path.clear();
        let count = step(&mut self.parts, head)?;
        let (settings, word) = (self.settings, self.settings.book_words().part);
        let is_labelled = !settings.part_label.is_empty() || !settings.chapter_label.is_empty();
        let number = Numerals::UpperRoman.spell(count.into());
        if head.own.is_some() || !(settings.numbering || is_labelled) {
            return None;
        }
        head.heading.label = is_labelled.then(|| self.label(&settings.part_label, word, count, &number));
        head.heading.number = Some(number.clone());
        Some((word.to_owned(), number))
    }

    fn chapter(&mut self, head: &mut Head<'_>) -> Option<(String, String)> {
        let (settings, words) = (self.settings, self.settings.book_words());
        let is_book = settings.chapter_start != ChapterStart::None;
        let is_appendix = head.zone == Zone::Appendix || head.own.is_some_and(|own| own.rank == Rank::Appendix);
        self.path.clear();
        let count = step(if is_appendix { &mut self.appendices } else { &mut self.chapters }, head)?;
        self.path.push(count);
        self.numerals = if is_appendix { Numerals::UpperLatin } else { Numerals::Arabic };
        let number = self.numerals.spell(count.into());
        let (word, template) = match is_appendix {
            true => (words.appendix, &settings.appendix_label),
            false if is_book => (words.chapter, &settings.chapter_label),
            false => (settings.words().section, &settings.chapter_label),
        };
        if !is_appendix && !self.numbers_chapters() {
            return None;
        }
        if head.own.is_none() {
            // Among the numbered sections of an article, its letter says enough of an appendix.
            let is_labelled = !template.is_empty() || (is_appendix && (is_book || !settings.numbering));
            head.heading.label = is_labelled.then(|| self.label(template, word, count, &number));
            head.heading.number = Some(number.clone());
        } else if !template.is_empty() {
            // A title that is only its number, as "Two" is, gives way to a label that says the same and more.
            let label = self.label(template, word, count, &number);
            let title = plain_text(&head.heading.content);
            if label.split(' ').any(|part| part.eq_ignore_ascii_case(&title))
                && matches!(head.heading.content[..], [Inline { kind: InlineKind::Text(_), .. }])
            {
                head.heading.content = vec![Inline::text(label, head.heading.content[0].span)];
            }
        }
        Some((word.to_owned(), number))
    }

    /// A heading that lies `depth` levels below a chapter.
    fn section(&mut self, head: &mut Head<'_>, depth: usize) -> Option<(String, String)> {
        if self.path.is_empty() || (!head.heading.numbered && head.own.is_none()) {
            return None;
        }
        self.path.resize(depth + 1, 0);
        step(&mut self.path[depth], head)?;
        let deepest = self.settings.numbering_depth;
        if head.own.is_some() || !self.settings.numbering || (depth >= deepest.into() && deepest < EVERY_LEVEL) {
            return None;
        }
        let chapter = self.numerals.spell(self.path[0].into());
        let number = self.path[1..].iter().fold(chapter, |number, count| format!("{number}.{count}"));
        head.heading.number = Some(number.clone());
        Some((self.settings.words().section.to_owned(), number))
    }

    /// Fills in `template`, or with none puts `word` before the `number`.
    fn label(&self, template: &str, word: &str, count: u32, number: &str) -> String {
        if template.is_empty() {
            return label_template(word).replace("{n}", &self.settings.language.in_digits(number));
        }
        let number = &self.settings.language.in_digits(number);
        let words = if self.settings.language.primary() == "en" { in_words(count) } else { number.to_owned() };
        let roman = Numerals::UpperRoman.spell(count.into());
        template.replace("{n}", number).replace("{n:words}", &words).replace("{n:roman}", &roman)
    }
}

/// Moves `count` on to the heading's own number or to the next, if the heading counts at all.
fn step(count: &mut u32, head: &Head<'_>) -> Option<u32> {
    *count = match head.own.map(|own| own.value) {
        // Its number is in numerals that were not read.
        Some(0) => count.saturating_add(1),
        Some(own) => own,
        None => head.heading.numbered.then(|| count.saturating_add(1))?,
    };
    Some(*count)
}
