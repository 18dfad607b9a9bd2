//! The notes that wait for room on a page, and how many of their rows it can take.

use std::ops::Range;
use std::rc::Rc;

use super::plan::NotePart;
use crate::layout::geometry::{Footnote, NoteSpacing};
use crate::style::Length;

/// A note starts with this many rows and leaves as many to the next page, so a shorter one is not divided.
const LEAST_ROWS: usize = 2;
/// If those rows are this many times as tall as the first, they hold a picture, and the first alone will do.
const PICTURE_FACTOR: i64 = 4;

/// The heights of a section's notes.
pub(in crate::layout) struct Notes {
    /// For each note, the height down to the top of each row, and to its foot.
    tops: Vec<Vec<Length>>,
    spacing: NoteSpacing,
}

/// Notes that are called or carried over, and not yet set.
#[derive(Clone, Default)]
pub(super) struct PendingNotes {
    queue: Option<Rc<Vec<NotePart>>>,
    /// The height of them all.
    pub whole: Length,
    /// The least that lets each one start: all but the last in full.
    pub least: Length,
    /// The same if each has only its first row.
    pub barest: Length,
}

/// The foot of one page.
pub(super) struct NoteArea {
    pub parts: Vec<NotePart>,
    pub height: Length,
    pub rest: PendingNotes,
    /// How many notes could not start.
    pub adrift: usize,
}

/// What else the page holds. With no text it must take a row of the notes, or the search would never end.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PageContents {
    Text,
    Alone,
}

impl PendingNotes {
    pub fn is_empty(&self) -> bool {
        self.queue.is_none()
    }

    pub fn parts(&self) -> &[NotePart] {
        self.queue.as_deref().map_or(&[], Vec::as_slice)
    }

    pub fn has_same_future(&self, other: &PendingNotes) -> bool {
        let first = |pending: &PendingNotes| pending.parts().first().map(|part| (part.note, part.rows.start));
        self.whole == other.whole && first(self) == first(other)
    }
}

impl Notes {
    /// `notes` gives the height of each row of each note.
    pub fn new(notes: impl Iterator<Item = impl Iterator<Item = Length>>, spacing: NoteSpacing) -> Notes {
        let tops = notes.map(|rows| {
            let mut tops = vec![Length::ZERO];
            rows.for_each(|height| tops.push(tops[tops.len() - 1] + height));
            tops
        });
        Notes { tops: tops.collect(), spacing }
    }

    /// All the rows of a note.
    pub fn whole(&self, note: Footnote) -> NotePart {
        NotePart { note, rows: 0..self.count(note) }
    }

    /// The room that these notes take at the foot of a page.
    pub fn height_of(&self, notes: &[Footnote]) -> Length {
        self.with_calls(&PendingNotes::default(), notes).whole
    }

    pub(super) fn pending_of(&self, parts: &[NotePart]) -> PendingNotes {
        let mut pending = PendingNotes::default();
        parts.iter().for_each(|part| self.enqueue(&mut pending, part.note, part.rows.start));
        pending
    }

    fn count(&self, note: Footnote) -> usize {
        self.tops[note.0].len() - 1
    }

    fn height(&self, note: Footnote, rows: Range<usize>) -> Length {
        self.tops[note.0][rows.end] - self.tops[note.0][rows.start]
    }

    /// `pending` with the notes that a row calls.
    pub(super) fn with_calls(&self, pending: &PendingNotes, calls: &[Footnote]) -> PendingNotes {
        let mut pending = pending.clone();
        // A note of no rows stands in the margin.
        calls.iter().filter(|note| self.count(**note) > 0).for_each(|note| self.enqueue(&mut pending, *note, 0));
        pending
    }

    /// Adds the rows of `note` from `from` on.
    fn enqueue(&self, pending: &mut PendingNotes, note: Footnote, from: usize) {
        let gap = if pending.is_empty() { self.spacing.above } else { self.spacing.between };
        let count = self.count(note);
        let start = if count - from < 2 * LEAST_ROWS { count } else { from + LEAST_ROWS };
        let (usual, one) = (self.height(note, from..start), self.height(note, from..count.min(from + 1)));
        let opening = if usual > one * PICTURE_FACTOR { one } else { usual };
        pending.barest += gap + one;
        pending.least = pending.whole + gap + opening;
        pending.whole += gap + self.height(note, from..count);
        Rc::make_mut(pending.queue.get_or_insert_default()).push(NotePart { note, rows: from..count });
    }

    /// Fills `room` with notes. If it is too small to finish one before the next begins, each still gets its first row.
    pub(super) fn allot(&self, pending: &PendingNotes, room: Length, contents: PageContents) -> NoteArea {
        let mut parts: Vec<NotePart> = Vec::new();
        let mut height = self.spacing.above - self.spacing.between;
        for part in pending.parts() {
            let first = part.rows.start..part.rows.end.min(part.rows.start + 1);
            let taller = height + self.spacing.between + self.height(part.note, first.clone());
            if taller > room && !(contents == PageContents::Alone && parts.is_empty()) {
                break;
            }
            height = taller;
            parts.push(NotePart { note: part.note, rows: first });
        }
        for part in &mut parts {
            while self.lengthen(part, &mut height, room) {}
            let leaves_one_row = part.rows.end + 1 == self.count(part.note);
            if leaves_one_row && part.rows.len() > LEAST_ROWS {
                part.rows.end -= 1;
                height -= self.height(part.note, part.rows.end..part.rows.end + 1);
            }
        }
        let mut rest = PendingNotes::default();
        let unstarted = &pending.parts()[parts.len()..];
        for part in parts.iter().filter(|part| part.rows.end < self.count(part.note)) {
            self.enqueue(&mut rest, part.note, part.rows.end);
        }
        unstarted.iter().for_each(|part| self.enqueue(&mut rest, part.note, part.rows.start));
        let adrift = unstarted.iter().filter(|part| part.rows.start == 0).count();
        NoteArea { height: if parts.is_empty() { Length::ZERO } else { height }, parts, rest, adrift }
    }

    /// Gives `part` one more row, if it has one and the notes' `height` then stays within `room`.
    fn lengthen(&self, part: &mut NotePart, height: &mut Length, room: Length) -> bool {
        let next =
            (part.rows.end < self.count(part.note)).then(|| self.height(part.note, part.rows.end..part.rows.end + 1));
        let Some(next) = next.filter(|next| *height + *next <= room) else { return false };
        *height += next;
        part.rows.end += 1;
        true
    }
}
