//! The notes that a page owes, and how many of their rows it can take.

use std::ops::Range;
use std::rc::Rc;

use crate::layout::block::Band;
use crate::layout::context::Context;
use crate::style::Length;

/// The heights of a section's notes.
pub(super) struct Notes {
    /// For each note, the height down to the top of each row, and to its foot.
    tops: Vec<Vec<Length>>,
    /// Between the text and the first note, rule and all.
    pub separator: Length,
    pub between: Length,
}

/// Notes that are called or carried over, each with its first row still unset.
#[derive(Clone, Default)]
pub(super) struct Owed {
    queue: Option<Rc<Vec<(u32, u32)>>>,
    /// The height of them all.
    pub whole: Length,
    /// The least that lets each one start: all but the last in full.
    pub least: Length,
    /// The same if each has only its first rows.
    pub barest: Length,
}

/// The foot of one page.
pub(super) struct Allotment {
    pub rows: Vec<(u32, Range<u32>)>,
    pub height: Length,
    pub rest: Owed,
    /// How many notes could not start.
    pub adrift: usize,
}

impl Owed {
    pub fn is_empty(&self) -> bool {
        self.queue.is_none()
    }

    fn queue(&self) -> &[(u32, u32)] {
        self.queue.as_deref().map_or(&[], Vec::as_slice)
    }

    pub fn outlook(&self) -> impl PartialEq + use<> {
        (self.whole, self.queue().first().copied())
    }
}

impl Notes {
    pub fn new(notes: &[Vec<Band>], cx: &Context<'_>) -> Notes {
        let tops = |rows: &Vec<Band>| {
            let feet = rows.iter().scan(Length::ZERO, |y, row| {
                *y += row.height();
                Some(*y)
            });
            [Length::ZERO].into_iter().chain(feet).collect()
        };
        let look = &cx.settings.looks.note;
        let length = |dimension: crate::style::Dimension| cx.settings.length(dimension).min(cx.height / 8);
        Notes {
            tops: notes.iter().map(tops).collect(),
            separator: length(look.space_before),
            between: length(look.space_after),
        }
    }

    fn count(&self, note: u32) -> u32 {
        self.tops[note as usize].len() as u32 - 1
    }

    fn height(&self, note: u32, rows: Range<u32>) -> Length {
        self.tops[note as usize][rows.end as usize] - self.tops[note as usize][rows.start as usize]
    }

    pub fn owe(&self, owed: &mut Owed, note: u32, from: u32) {
        let before = if owed.is_empty() { self.separator } else { owed.whole + self.between };
        let count = self.count(note);
        // A note starts with two lines, and leaves no single line to the next page.
        let start = if count - from <= 3 { count } else { from + 2 };
        let two = self.height(note, from..start);
        let one = self.height(note, from..count.min(from + 1));
        let opening = if two > one * 4 { one } else { two };
        owed.barest += opening + if owed.is_empty() { self.separator } else { self.between };
        owed.least = before + opening;
        owed.whole = before + self.height(note, from..count);
        Rc::make_mut(owed.queue.get_or_insert_default()).push((note, from));
    }

    /// Fills `room` with notes. If it is too small to finish one before the next begins, each still
    /// gets its first row. With `must_advance`, one row is taken even if it does not fit.
    pub fn allot(&self, owed: &Owed, room: Length, must_advance: bool) -> Allotment {
        let mut rows: Vec<(u32, Range<u32>)> = Vec::new();
        let mut height = self.separator - self.between;
        for &(note, from) in owed.queue() {
            let first = from..self.count(note).min(from + 1);
            let taller = height + self.between + self.height(note, first.clone());
            if taller > room && !(must_advance && rows.is_empty()) {
                break;
            }
            height = taller;
            rows.push((note, first));
        }
        // Each gets a second row before any gets more.
        for (note, rows) in rows.iter_mut().filter(|(note, rows)| rows.end < self.count(*note)) {
            let second = self.height(*note, rows.end..rows.end + 1);
            if height + second <= room && owed.barest <= room && owed.least == owed.barest {
                (height, rows.end) = (height + second, rows.end + 1);
            }
        }
        for (note, rows) in &mut rows {
            let count = self.count(*note);
            while rows.end < count && height + self.height(*note, rows.end..rows.end + 1) <= room {
                height += self.height(*note, rows.end..rows.end + 1);
                rows.end += 1;
            }
            if rows.end + 1 == count && rows.len() > 2 {
                rows.end -= 1;
                height -= self.height(*note, rows.end..rows.end + 1);
            }
        }
        let mut rest = Owed::default();
        let unfinished =
            rows.iter().map(|(note, rows)| (*note, rows.end)).filter(|(note, end)| *end < self.count(*note));
        let unstarted = &owed.queue()[rows.len()..];
        unfinished.chain(unstarted.iter().copied()).for_each(|(note, from)| self.owe(&mut rest, note, from));
        let adrift = unstarted.iter().filter(|(_, from)| *from == 0).count();
        Allotment { height: if rows.is_empty() { Length::ZERO } else { height }, rows, rest, adrift }
    }
}
