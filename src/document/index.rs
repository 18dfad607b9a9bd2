//! The index: marks are filed under their entries, and once their pages are known, the entries become lines.

use std::collections::{BTreeMap, BTreeSet};

use super::mark::IndexTerm;
use super::{AnchorId, IndexMark, Reach};
use crate::source::Span;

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
}
