//! The finish of Chinese, Japanese and Korean: room between characters, dots of emphasis, and ruby.

use std::sync::Arc;

use super::line::Segment;
use super::paragraph::{Atom, Kind, Paragraph};
use crate::layout::context::Context;
use crate::layout::text::{Reading, Setting};
use crate::page::{Item, Mark, Run, Shape};
use crate::style::Length;
use crate::text::{Word, is_han_or_kana};

/// These are in hundredths of an em. First, the gap beside Latin text (JLREQ 3.2.6).
const LATIN_GAP: i64 = 25;
/// How far the square of a character reaches above the baseline, and below it.
const SQUARE_TOP: i64 = 88;
const SQUARE_FOOT: i64 = 12;
/// The width of a dot of emphasis, and its distance from the square.
const DOT: i64 = 15;
const DOT_GAP: i64 = 5;
/// The height of a reading's baseline, and of its top.
const READING_RISE: i64 = 97;
const READING_TOP: i64 = 142;
/// How far a reading may reach over its neighbours on each side, before its base is given more room.
const READING_OVERHANG: i64 = 25;

impl<'a> Paragraph<'a> {
    /// Closes up neighbouring marks, and opens a gap between ideographs and Latin text. Both are kerns, which a line
    /// that breaks there drops.
    pub(super) fn space_squares(&mut self) {
        if self.text.format.setting == Setting::Code {
            return;
        }
        for index in 1..self.atoms.len() {
            let (before, after) = (self.atoms[index - 1], self.atoms[index]);
            let (Kind::Word(left), Kind::Word(right)) = (before.kind, after.kind) else { continue };
            let is_code = |atom: &Atom<'a>| self.fragment_of(atom).style.features.verbatim;
            let is_latin = |c: char, atom: &Atom<'a>| c < '\u{530}' && (c.is_alphanumeric() || is_code(atom));
            let is_square = |c: char, atom: &Atom<'a>| is_han_or_kana(c) && !is_code(atom);
            let is_call = before.run != after.run && self.fragment_of(&after).glued;
            let has_gap = |left: &Word, right: &Word| {
                (is_square(left.ends.1, &before) && is_latin(right.ends.0, &after) && !is_call)
                    || (is_latin(left.ends.1, &before) && is_square(right.ends.0, &after))
            };
            let em = self.runs[before.run as usize].shaper.face.units_per_em;
            if left.blanks.1.closes_up_to(right.blanks.0) {
                self.atoms[index - 1].kern = -em as i32 / 2;
            } else if has_gap(left, right) {
                self.atoms[index - 1].kern = (em * LATIN_GAP / 100) as i32;
            }
        }
    }

    /// Holds together the base of `reading`, whose atoms are the last so far, and gives it room for the reading.
    pub(super) fn carry(&mut self, reading: &Reading<'a>, cx: &Context<'a>) {
        let first = self.atoms.partition_point(|atom| self.runs[atom.run as usize].fragment < reading.base.start);
        let (Some(head), Some(tail)) = (self.atoms.get(first).copied(), self.atoms.last().copied()) else { return };
        let em = self.runs[head.run as usize].size;
        self.atoms[first + 1..].iter_mut().for_each(|atom| atom.opens = false);
        let base: Length = self.atoms[first..].iter().map(|atom| self.width_of(atom)).sum();
        let small = Paragraph::new(Arc::clone(&reading.text), Length::ENDLESS, cx).natural_width();
        let pad = (small - base) / 2 - em * READING_OVERHANG / 100;
        if pad > Length::ZERO {
            let end = self.fragment_of(&tail).bytes.end as u32;
            self.atoms[first].opens = false;
            self.atoms.insert(first, Atom { kind: Kind::Kern(pad), kern: 0, ..head });
            self.atoms.push(Atom { kind: Kind::Kern(pad), kern: 0, opens: false, start: end, ..tail });
        }
        // It may use what the line above leaves free, so that lines with the usual leading stay evenly spaced.
        let above = em * (READING_TOP + SQUARE_FOOT) / 100 - self.below;
        let run = &mut self.runs[head.run as usize];
        self.uneven |= above > run.above;
        run.above = run.above.max(above);
    }

    /// The readings of a line of `width`, each centred over its base.
    pub(super) fn readings(&self, segments: &[Segment], width: Length, cx: &Context<'a>) -> Vec<Item> {
        let fragment = |segment: &Segment| self.runs[segment.run].fragment;
        let (mut items, readings) = (Vec::new(), &self.text.readings);
        let Some(first) = segments.first() else { return items };
        let later = &readings[readings.partition_point(|reading| reading.base.start < fragment(first))..];
        for reading in later {
            let mut base = segments.iter().filter(|segment| reading.base.contains(&fragment(segment))).peekable();
            let Some(head) = base.peek() else { break };
            // A base too long for any line has its reading above its first part.
            if head.bytes.start > self.text.fragments[reading.base.start].bytes.start {
                continue;
            }
            let rise = self.runs[head.run].size * READING_RISE / 100;
            let ends =
                |(left, right): (Length, Length), next: &Segment| (left.min(next.x), right.max(next.x + next.width));
            let (left, right) = base.fold((Length::ENDLESS, Length::ZERO), ends);
            let small = Paragraph::new(Arc::clone(&reading.text), Length::ENDLESS, cx);
            let own = small.natural_width().min(width);
            let x = ((left + right - own) / 2).clamp(Length::ZERO, width - own);
            small.set_unbroken(x, -rise, own, cx, &mut items);
        }
        items
    }
}

/// Where dots of emphasis stand.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dots {
    Above,
    Below,
}

/// A dot for each letter of `run`, which starts at `x` on the baseline `y`.
pub(super) fn emphasis_dots(run: &Run, mut x: Length, y: Length, dots: Dots) -> Vec<Item> {
    let part = |hundredths: i64| run.size * hundredths / 100;
    let top = y + if dots == Dots::Below { part(SQUARE_FOOT + DOT_GAP) } else { -part(SQUARE_TOP + DOT_GAP + DOT) };
    let mut items = Vec::new();
    for (text, glyphs) in run.clusters() {
        let advance = run.length(glyphs.advance());
        if text.starts_with(|c: char| c.is_alphabetic() && c >= '\u{1100}') {
            let left = x + (advance.min(run.size) - part(DOT)) / 2;
            items.push(Item::new(left, top, part(DOT), part(DOT), Mark::Shape(Shape::Pill, run.color)));
        }
        x += advance;
    }
    items
}
