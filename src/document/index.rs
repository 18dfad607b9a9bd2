//! The index: marks are filed under their entries, and once their pages are known, the entries become lines.

use std::collections::{BTreeMap, BTreeSet};

use icu_collator::options::{CollatorOptions, Strength};
use icu_collator::preferences::CollationNumericOrdering;
use icu_collator::{Collator, CollatorBorrowed, CollatorPreferences};
use unicode_normalization::UnicodeNormalization;

use super::mark::IndexTerm;
use super::{AnchorId, IndexMark, Inline, InlineKind, ListedLine, Reach, Style, Target, emphasized, plain_text};
use crate::source::Span;
use crate::style::Settings;

/// Entries, sub-entries and those under them. Further levels join the last.
const LEVELS: usize = 3;

/// The entries by the text that they were given with.
#[derive(Debug, Default)]
pub(crate) struct Index(BTreeMap<String, Subject>);

#[derive(Debug, Default)]
struct Subject {
    /// What it is sorted by, if the author has said.
    key: Option<String>,
    span: Span,
    passages: Vec<Passage>,
    /// The passage that has begun and not ended, and where its mark stands.
    open: Option<(usize, Span)>,
    see: BTreeSet<String>,
    see_also: BTreeSet<String>,
    under: Index,
}

/// From one place in the text to the same or a later one.
#[derive(Clone, Copy, Debug)]
struct Passage {
    from: AnchorId,
    to: AnchorId,
    is_main: bool,
}

/// The page that an anchor is on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PageRef {
    /// Its place among all the pages.
    pub ordinal: usize,
    /// Its number as printed.
    pub folio: String,
}

/// Neighbouring pages of one entry.
struct Run {
    first: PageRef,
    last: PageRef,
    passage: Passage,
}

impl Index {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Files `anchor` as `mark` asks. Fails for the end of a range that has not begun.
    pub(super) fn add(&mut self, mut mark: IndexMark, anchor: AnchorId, span: Span) -> Result<(), &'static str> {
        for deeper in mark.path.split_off(LEVELS.min(mark.path.len())) {
            mark.path[LEVELS - 1].text += &format!(", {}", deeper.text);
        }
        let mut terms = mark.path.into_iter();
        let entry = self.subject(terms.next().ok_or("this index entry has no words")?, span);
        let subject = terms.fold(entry, |subject, term| subject.under.subject(term, span));
        let here = Passage { from: anchor, to: anchor, is_main: mark.is_main };
        match (mark.reach, subject.open) {
            (Reach::See(other), _) => drop(subject.see.insert(other)),
            (Reach::SeeAlso(other), _) => drop(subject.see_also.insert(other)),
            (Reach::To, Some((passage, _))) => (subject.passages[passage].to, subject.open) = (anchor, None),
            (Reach::To, None) => {
                subject.passages.push(here);
                return Err("this ends a range of the index that has not begun");
            }
            (Reach::From, None) => {
                subject.open = Some((subject.passages.len(), span));
                subject.passages.push(here);
            }
            (Reach::From | Reach::Page, _) => subject.passages.push(here),
        }
        Ok(())
    }

    fn subject(&mut self, IndexTerm { key, text }: IndexTerm, span: Span) -> &mut Subject {
        let subject = self.0.entry(text).or_insert_with(|| Subject { span, ..Subject::default() });
        subject.key = subject.key.take().or(key);
        subject
    }

    /// The marks that begin a range which never ends.
    pub(super) fn open_ranges(&self) -> Vec<Span> {
        let of = |subject: &Subject| subject.open.map(|(_, span)| span).into_iter().chain(subject.under.open_ranges());
        self.0.values().flat_map(of).collect()
    }

    /// The index as it is printed, in the order of the language and in groups by letter.
    pub fn lines(&self, page_of: &dyn Fn(AnchorId) -> Option<PageRef>, settings: &Settings) -> Vec<ListedLine> {
        let printer = Printer {
            order: collator(settings, Strength::Tertiary),
            letters: collator(settings, Strength::Primary),
            page_of,
            settings,
        };
        let (mut lines, mut seen) = (Vec::new(), Vec::new());
        for (key, content, subject) in printer.sorted(self) {
            if let Some(letter) = printer.new_letter(&key, &mut seen) {
                lines.push(ListedLine::new(0, vec![Inline::text(letter, subject.span.slice(0..0))], subject.span));
            }
            printer.subject(content, subject, 1, &mut lines);
        }
        lines
    }
}

fn collator(settings: &Settings, strength: Strength) -> CollatorBorrowed<'static> {
    let locale = settings.language.tag().parse().unwrap_or(icu_locale_core::Locale::UNKNOWN);
    let (mut preferences, mut options) = (CollatorPreferences::from(&locale), CollatorOptions::default());
    (preferences.numeric_ordering, options.strength) = (Some(CollationNumericOrdering::True), Some(strength));
    Collator::try_new(preferences, options).expect("the root collation is built in, and stands in for any other")
}

struct Printer<'a> {
    order: CollatorBorrowed<'static>,
    /// Tells only whether two letters are the same one of the alphabet.
    letters: CollatorBorrowed<'static>,
    page_of: &'a dyn Fn(AnchorId) -> Option<PageRef>,
    settings: &'a Settings,
}

impl Printer<'_> {
    /// Each subject with what it is sorted by and what it prints.
    fn sorted<'i>(&self, index: &'i Index) -> Vec<(String, Vec<Inline>, &'i Subject)> {
        let keyed = index.0.iter().map(|(text, subject)| {
            let content = emphasized(text, subject.span);
            let key = subject.key.clone().unwrap_or_else(|| plain_text(&content));
            let letters = key.trim_start_matches(|c: char| !c.is_alphanumeric());
            (if letters.is_empty() { key.clone() } else { letters.to_owned() }, content, subject)
        });
        let mut subjects: Vec<_> = keyed.collect();
        subjects.sort_by(|a, b| self.order.compare(&a.0, &b.0));
        subjects
    }

    /// The letter to print before `key`, unless it is the last of those `seen`. "É" is an "E" in French, but "Ö"
    /// is a letter of its own in Swedish. A script without capitals gets no letters.
    fn new_letter(&self, key: &str, seen: &mut Vec<String>) -> Option<String> {
        let first = key.chars().next().filter(|c| c.is_lowercase() || c.is_uppercase())?;
        let is_same = |a: &str, b: &str| self.letters.compare(a, b).is_eq();
        let (own, base) = (first.to_uppercase().to_string(), String::from_iter(first.to_uppercase().nfd().next()));
        let mut letter = if is_same(&own, &base) { base } else { own };
        // A letter that comes up again is the start of a pair that sorts apart, as Czech "Ch" does.
        if seen.iter().rev().skip(1).any(|earlier| is_same(earlier, &letter)) {
            letter.extend(key.chars().nth(1).into_iter().flat_map(char::to_lowercase));
        }
        if seen.last().is_some_and(|last| is_same(last, &letter)) {
            return None;
        }
        seen.push(letter.clone());
        Some(letter)
    }

    fn subject(&self, mut content: Vec<Inline>, subject: &Subject, depth: u8, lines: &mut Vec<ListedLine>) {
        let (span, words) = (subject.span.slice(0..0), self.settings.book_words());
        for Run { first, last, passage } in self.runs(&subject.passages) {
            let pages = if first == last { first.folio } else { format!("{}–\u{2060}{}", first.folio, last.folio) };
            let pages = Inline::styled(
                Style::with(|style| style.bold = passage.is_main),
                vec![Inline::text(pages, span)],
                span,
            );
            content.push(Inline::text(", ", span));
            content.push(Inline::new(InlineKind::Link(Box::new(Target::Anchor(passage.from)), vec![pages]), span));
        }
        for (word, others, parting) in [(words.see, &subject.see, ", "), (words.see_also, &subject.see_also, "; ")] {
            for (index, other) in others.iter().enumerate() {
                content.push(Inline::text(if index == 0 { parting } else { "; " }, span));
                let word = vec![Inline::text(format!("{word} "), span)];
                content
                    .extend((index == 0).then(|| Inline::styled(Style::with(|style| style.italic = true), word, span)));
                content.extend(emphasized(other, span));
            }
        }
        lines.push(ListedLine::new(depth, content, subject.span));
        for (_, content, under) in self.sorted(&subject.under) {
            self.subject(content, under, depth + 1, lines);
        }
    }

    /// The pages of `passages` in order, with those that touch merged.
    fn runs(&self, passages: &[Passage]) -> Vec<Run> {
        let run = |passage: &Passage| {
            let (from, to) = ((self.page_of)(passage.from)?, (self.page_of)(passage.to)?);
            let (first, last) = if from.ordinal <= to.ordinal { (from, to) } else { (to, from) };
            Some(Run { first, last, passage: *passage })
        };
        let mut runs: Vec<Run> = passages.iter().filter_map(run).collect();
        runs.sort_by_key(|run| run.first.ordinal);
        let is_roman = |page: &PageRef| page.folio.starts_with(char::is_alphabetic);
        runs.dedup_by(|next, run| {
            let follows = next.first.ordinal == run.last.ordinal + 1 && is_roman(&next.first) == is_roman(&run.last);
            let joins =
                next.first.ordinal <= run.last.ordinal || (follows && next.passage.is_main == run.passage.is_main);
            if joins && next.last.ordinal > run.last.ordinal {
                run.last = next.last.clone();
            }
            run.passage.is_main |= joins && next.passage.is_main;
            joins
        });
        runs
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::style::Language;

    /// The index of marks that each stand on a page.
    fn printed(marks: &[(&str, u32)], language: &str) -> String {
        let mut index = Index::default();
        for (mark, page) in marks {
            index.add(IndexMark::parse(mark), AnchorId(*page), Span::NOWHERE).unwrap();
        }
        let mut settings = Settings::default();
        settings.language = Language::parse(language).unwrap();
        let page_of = |anchor: AnchorId| Some(PageRef { ordinal: anchor.0 as usize, folio: anchor.0.to_string() });
        let line = |line: &ListedLine| format!("{}{}", ">".repeat(line.depth.into()), plain_text(&line.content));
        index.lines(&page_of, &settings).iter().map(line).collect::<Vec<String>>().join("|").replace('\u{2060}', "")
    }

    #[test]
    fn pages_are_merged_and_sub_entries_follow_their_entry() {
        let marks = [("tides|(", 2), ("tides", 3), ("tides|)", 5), ("tides", 6), ("tides", 9), ("tides", 9)];
        let more = [("tides!neap", 4), ("tides|seealso{moon}", 1), ("ebb|see{tides}", 1)];
        assert_eq!(
            printed(&[&marks[..], &more].concat(), "en"),
            "E|>ebb, see tides|T|>tides, 2–6, 9; see also moon|>>neap, 4"
        );
    }

    #[test]
    fn order_and_letters_are_those_of_the_language() {
        let marks = [("zon", 1), ("öl", 1), ("Ost", 1), ("pier 10", 1), ("pier 9", 1)];
        assert_eq!(printed(&marks, "de"), "O|>öl, 1|>Ost, 1|P|>pier 9, 1|>pier 10, 1|Z|>zon, 1");
        assert_eq!(printed(&marks[..3], "sv"), "O|>Ost, 1|Z|>zon, 1|Ö|>öl, 1");
        assert_eq!(printed(&[("chata", 1), ("cesta", 1), ("hora", 1)], "cs"), "C|>cesta, 1|H|>hora, 1|Ch|>chata, 1");
    }
}
