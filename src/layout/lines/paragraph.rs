//! A text as boxes and glue.

use std::sync::Arc;

use unicode_script::Script;

use super::chain::Breakpoint;
use super::isolates::isolates;
use super::shaping;
use crate::layout::breaking::Notch;
use crate::layout::context::Context;
use crate::layout::geometry::Footnote;
use crate::layout::text::{Content, DropCap, Fragment, Setting, Text};
use crate::style::{Dimension, Length};
use crate::text::{Analysis, Shaper, Word};

/// The least leading of scripts with squares or tall stacks of marks, in hundredths of an em.
const TALL_LEADING: i64 = 160;

/// A shaped paragraph, which can be broken any number of times.
pub(in crate::layout) struct Paragraph<'a> {
    pub text: Arc<Text<'a>>,
    pub right_to_left: bool,
    /// Of a line without taller things in it.
    pub above: Length,
    pub below: Length,
    /// The widest part between two breakpoints.
    pub widest: Length,
    /// The notes that it calls, in order.
    pub calls: Vec<Footnote>,
    pub(super) hang: Length,
    /// What a drop capital takes from the first lines.
    pub(super) notch: Notch,
    pub(super) runs: Vec<Run<'a>>,
    pub(super) atoms: Vec<Atom<'a>>,
    /// The first is the start and the last the end. There are none if it has been [emptied](Paragraph::empty).
    pub(super) breakpoints: Vec<Breakpoint>,
    /// The shortest line that it has breakpoints for.
    narrowest: Length,
    /// Whether some run needs more room than `above` and `below`.
    pub(super) uneven: bool,
    pub(super) expands: bool,
    pub(super) hangs_punctuation: bool,
}

/// Atoms of one fragment, face and direction.
pub(super) struct Run<'a> {
    pub fragment: usize,
    pub shaper: &'a Shaper,
    pub size: Length,
    /// The length of a font unit, in 1/65536 of a `Length`, to spare a division for each word.
    pub unit: i64,
    pub level: u8,
    pub script: Script,
    pub above: Length,
    pub below: Length,
}

impl Run<'_> {
    pub fn length(&self, units: i64) -> Length {
        Length((units * self.unit) >> 16)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Atom<'a> {
    pub kind: Kind<'a>,
    pub run: u32,
    /// Its offset in the text.
    pub start: u32,
    /// Font units that kerning adds after it.
    pub kern: i32,
    /// Whether a line may start with it.
    pub opens: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Kind<'a> {
    Word(&'a Word),
    /// Glue, with the glyph that it copies as.
    Space(&'a Word),
    /// The object of its fragment.
    Object,
    Kern(Length),
    Newline,
}

impl<'a> Paragraph<'a> {
    /// Shapes `text`, with enough breakpoints for lines as short as `narrowest`.
    pub fn new(text: Arc<Text<'a>>, narrowest: Length, cx: &Context<'a>) -> Paragraph<'a> {
        let analysis = Analysis::new(&text.string, text.format.right_to_left, &text.style.language, || isolates(&text));
        let mut style = text.style.clone();
        // A Japanese paragraph full of Latin names keeps the leading of its neighbours, and so does any line of code.
        let is_tall = analysis.is_mostly_tall() || (analysis.has_squares() && style.language.is_written_in_squares());
        if is_tall && text.format.setting != Setting::Code && matches!(cx.settings.line_height, Dimension::Ems(_)) {
            style.leading = style.leading.max(style.size * TALL_LEADING / 100);
        }
        let (above, below) = style.extent();
        let paragraph = Paragraph {
            text: Arc::clone(&text),
            right_to_left: analysis.right_to_left,
            above,
            below,
            widest: Length::ZERO,
            calls: text.notes.iter().map(|(_, note)| *note).collect(),
            hang: text.format.hang,
            notch: text.drop_cap.as_ref().map(|drop_cap| notch_of(drop_cap, text.style.size, cx)).unwrap_or_default(),
            runs: Vec::with_capacity(text.fragments.len()),
            atoms: Vec::with_capacity(text.string.len() * 2 / 5),
            breakpoints: Vec::new(),
            narrowest,
            uneven: false,
            expands: cx.settings.font_expansion,
            hangs_punctuation: cx.settings.hanging_punctuation && !analysis.right_to_left,
        };
        let mut paragraph = shaping::fill(paragraph, &analysis, cx);
        if analysis.has_squares() {
            paragraph.space_squares();
        }
        paragraph.hang = paragraph.hang.min(narrowest / 2);
        paragraph.find_breakpoints(narrowest - paragraph.notch.depth);
        paragraph
    }

    /// Drops the boxes and glue, which are most of its memory. Its public fields still hold, but it must be
    /// [refilled](Paragraph::refilled) before it is broken or set.
    pub fn empty(&mut self) {
        (self.runs, self.atoms, self.breakpoints) = Default::default();
    }

    /// The paragraph as it was, if it has been emptied.
    pub fn refilled(&self, cx: &Context<'a>) -> Option<Paragraph<'a>> {
        self.breakpoints.is_empty().then(|| Paragraph::new(Arc::clone(&self.text), self.narrowest, cx))
    }

    pub(super) fn fragment_of(&self, atom: &Atom<'a>) -> &Fragment<'a> {
        &self.text.fragments[self.runs[atom.run as usize].fragment]
    }

    #[inline]
    pub(super) fn width_of(&self, atom: &Atom<'a>) -> Length {
        match atom.kind {
            Kind::Word(word) | Kind::Space(word) => {
                self.runs[atom.run as usize].length(word.advance + i64::from(atom.kern))
            }
            Kind::Object => match &self.fragment_of(atom).content {
                Content::Object(object) => object.width,
                _ => Length::ZERO,
            },
            Kind::Kern(width) => width,
            Kind::Newline => Length::ZERO,
        }
    }
}

/// The room that a drop capital takes beside text of size `em`, with a small gap.
fn notch_of<'a>(drop_cap: &DropCap<'a>, em: Length, cx: &Context<'a>) -> Notch {
    let letter = Paragraph::new(Arc::clone(&drop_cap.letter), Length::ENDLESS, cx);
    Notch { lines: drop_cap.lines, depth: letter.natural_width() + em / 4 }
}
