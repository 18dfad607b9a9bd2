//! Shaping a text into boxes and glue.

use std::ops::Range;
use std::sync::Arc;

use unicode_script::Script;

use super::chain::Breakpoint;
use crate::layout::breaking::Notch;
use crate::layout::context::Context;
use crate::layout::geometry::Footnote;
use crate::layout::text::{Content, DropCap, Room, Stretch, Text};
use crate::source::{Concern, Problem};
use crate::style::{Dimension, Length};
use crate::text::{self, Analysis, Junction, Request, Shaper, ShaperKey, Word};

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
    /// The first is the start and the last the end.
    pub(super) breakpoints: Vec<Breakpoint>,
    /// Whether some run needs more room than `above` and `below`.
    pub(super) uneven: bool,
    pub(super) expands: bool,
    pub(super) hangs_punctuation: bool,
}

/// Atoms of one stretch, face and direction.
pub(super) struct Run<'a> {
    pub stretch: usize,
    pub shaper: &'a Shaper,
    pub size: Length,
    /// The length of a font unit, in 1/65536 of a `Length`, to spare a division for each word.
    unit: i64,
    pub level: u8,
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
    /// The object of its stretch.
    Object,
    Kern(Length),
    Newline,
}

struct Builder<'a, 'c> {
    paragraph: Paragraph<'a>,
    cx: &'c Context<'a>,
    opportunities: std::iter::Peekable<std::vec::IntoIter<usize>>,
}

impl<'a> Paragraph<'a> {
    /// Shapes `text`, with enough breakpoints for lines as short as `narrowest`.
    pub fn new(text: Arc<Text<'a>>, narrowest: Length, cx: &Context<'a>) -> Paragraph<'a> {
        let analysis = Analysis::new(&text.string, text.format.right_to_left, &text.style.language);
        let mut style = text.style.clone();
        // Scripts with tall stacks of marks need more leading, unless the author has fixed it.
        if analysis.is_mostly_tall() && matches!(cx.settings.line_height, Dimension::Ems(_)) {
            style.leading = style.leading.max(style.size * 8 / 5);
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
            runs: Vec::with_capacity(text.stretches.len()),
            atoms: Vec::with_capacity(text.string.len() * 2 / 5),
            breakpoints: Vec::new(),
            uneven: false,
            expands: cx.settings.font_expansion,
            hangs_punctuation: cx.settings.hanging_punctuation && !analysis.right_to_left,
        };
        let mut builder =
            Builder { paragraph, cx, opportunities: text::opportunities(&text.string).into_iter().peekable() };
        for index in 0..text.stretches.len() {
            builder.stretch(&text, index, &analysis);
        }
        let mut paragraph = builder.paragraph;
        paragraph.hang = paragraph.hang.min(narrowest / 2);
        paragraph.find_breakpoints(narrowest - paragraph.notch.depth);
        paragraph
    }

    pub(super) fn stretch_of(&self, atom: &Atom<'a>) -> &Stretch<'a> {
        &self.text.stretches[self.runs[atom.run as usize].stretch]
    }

    #[inline]
    pub(super) fn width_of(&self, atom: &Atom<'a>) -> Length {
        match atom.kind {
            Kind::Word(word) | Kind::Space(word) => {
                self.runs[atom.run as usize].length(word.advance + i64::from(atom.kern))
            }
            Kind::Object => match &self.stretch_of(atom).content {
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

/// Whether `text` is one large letter, or so, with nothing below its baseline: a raised initial.
fn is_raised_initial(text: &str, face: &text::Face) -> bool {
    const MOST_LETTERS: usize = 2;
    text.chars().nth(MOST_LETTERS).is_none() && !text.chars().any(|c| face.descends(c))
}

fn follows_soft_hyphen(string: &str, at: usize) -> bool {
    matches!(string.as_bytes()[..at], [.., 0xC2, 0xAD])
}

impl<'a> Builder<'a, '_> {
    fn stretch(&mut self, text: &Text<'a>, index: usize, analysis: &Analysis<'_>) {
        let (stretch, first) = (&text.stretches[index], self.paragraph.atoms.len());
        let style = &stretch.style;
        let request = Request { families: &style.families, variant: style.variant, language: &style.language };
        if let Content::Object(object) = &stretch.content {
            let run = self.open_run(index, style.face(self.cx), Script::Latin, analysis.level(stretch.bytes.start));
            // A formula may lean into the leading a little before the line must open up.
            let give = style.size / 8;
            self.make_room(object.above + style.rise - give, object.below - style.rise - give);
            let opens = self.opens_at(stretch.bytes.start);
            self.paragraph.atoms.push(Atom {
                kind: Kind::Object,
                run,
                start: stretch.bytes.start as u32,
                kern: 0,
                opens,
            });
        } else {
            for piece in analysis.runs(stretch.bytes.clone(), &request, self.cx.fonts) {
                if piece.missing {
                    self.report_missing(text, stretch, piece.bytes.clone());
                }
                let run = self.open_run(index, piece.face, piece.script, piece.level);
                let (above, below) = match style.size > text.style.size {
                    true if is_raised_initial(&text.string[stretch.bytes.clone()], piece.face) => {
                        (style.extent().0, Length::ZERO)
                    }
                    true => style.extent(),
                    false => (style.size * 2 / 3, style.size / 6),
                };
                self.make_room(above + style.rise, below - style.rise);
                let start = self.paragraph.atoms.len();
                let joined = self.words(&text.string, piece.bytes.clone(), run, piece.script != Script::Han);
                if joined && piece.bytes.len() < usize::from(u16::MAX) {
                    self.reshape(&text.string, piece.bytes, start);
                }
            }
        }
        if first < self.paragraph.atoms.len() {
            self.paragraph.atoms[first].opens &= !stretch.glued;
            self.give_room(stretch, first);
        }
    }

    fn open_run(&mut self, stretch: usize, face: &Arc<text::Face>, script: Script, level: u8) -> u32 {
        let style = &self.paragraph.text.stretches[stretch].style;
        let key = ShaperKey {
            script,
            right_to_left: level % 2 == 1,
            language: style.language.clone(),
            features: style.features,
            hyphenate: style.hyphenate,
        };
        let (shaper, size) = (self.cx.fonts.shaper(face, key), style.size);
        let (above, below) = (self.paragraph.above, self.paragraph.below);
        self.paragraph.runs.push(Run {
            stretch,
            shaper,
            size,
            unit: (size.0 << 16) / face.units_per_em,
            level,
            above,
            below,
        });
        self.paragraph.runs.len() as u32 - 1
    }

    /// Lets the last run reach this far from the baseline.
    fn make_room(&mut self, above: Length, below: Length) {
        let run = self.paragraph.runs.last_mut().expect("a run is open");
        self.paragraph.uneven |= above > run.above || below > run.below;
        (run.above, run.below) = (run.above.max(above), run.below.max(below));
    }

    fn opens_at(&mut self, at: usize) -> bool {
        while self.opportunities.next_if(|next| *next < at).is_some() {}
        self.opportunities.next_if_eq(&at).is_some()
    }

    /// Cuts `bytes` into words and spaces. Returns whether the font joins any of them.
    fn words(&mut self, string: &str, bytes: Range<usize>, run: u32, kerns: bool) -> bool {
        let Run { shaper, level, .. } = self.paragraph.runs[run as usize];
        let raw = string.as_bytes();
        let is_no_break_space = |at: usize| raw[at] == 0xC2 && raw[at + 1] == 0xA0;
        // The last letter of the word before, and how many spaces have come since.
        let mut before: Option<(char, usize)> = None;
        let (mut at, mut joined) = (bytes.start, false);
        while at < bytes.end {
            let opens = self.opens_at(at) && !follows_soft_hyphen(string, at);
            let (kind, end) = match raw[at] {
                b' ' => (Kind::Space(&shaper.space), at + 1),
                b'\n' => (Kind::Newline, at + 1),
                _ if is_no_break_space(at) => (Kind::Space(shaper.word("\u{A0}")), at + 2),
                _ => {
                    let end = self.end_of_word(string, at, bytes.end);
                    let end = (at..end)
                        .find(|at| raw[*at] <= b' ' && matches!(raw[*at], b' ' | b'\n') || is_no_break_space(*at))
                        .unwrap_or(end);
                    (Kind::Word(shaper.word(&string[at..end])), end)
                }
            };
            match kind {
                Kind::Word(word) => {
                    if let (Some((left, spaces @ (0 | 1))), true) = (before, kerns) {
                        match shaper.junction(left, word.ends.0, spaces == 1) {
                            Junction::Kern(kern) if spaces == 1 || level % 2 == 0 => {
                                self.paragraph.atoms.last_mut().expect("a word came before").kern = kern
                            }
                            Junction::Kern(_) => {}
                            Junction::Joined => joined = true,
                        }
                    }
                    before = Some((word.ends.1, 0));
                }
                Kind::Space(_) => before = before.map(|(last, spaces)| (last, spaces + 1)),
                _ => before = None,
            }
            self.paragraph.atoms.push(Atom { kind, run, start: at as u32, kern: 0, opens });
            at = end;
        }
        joined
    }

    /// The next opportunity. One after a soft hyphen is none: the word keeps that as a division.
    fn end_of_word(&mut self, string: &str, start: usize, limit: usize) -> usize {
        let limit = limit.min(string.floor_char_boundary(start + Shaper::LONGEST_WORD));
        while self.opportunities.next_if(|next| *next < limit && follows_soft_hyphen(string, *next)).is_some() {}
        self.opportunities.peek().map_or(limit, |next| limit.min(*next))
    }

    /// Shapes the run that starts at atom `first` as a whole, because its words change one another.
    fn reshape(&mut self, string: &str, bytes: Range<usize>, first: usize) {
        let atoms = &mut self.paragraph.atoms[first..];
        let shaper = self.paragraph.runs[atoms[0].run as usize].shaper;
        let ends = atoms.iter().skip(1).map(|atom| atom.start as usize).chain([bytes.end]);
        let parts = atoms.iter().zip(ends).map(|(atom, end)| atom.start as usize - bytes.start..end - bytes.start);
        let Some(words) = shaper.words_in_context(&string[bytes.clone()].replace('\n', " "), parts) else { return };
        for (atom, word) in atoms.iter_mut().zip(words) {
            if let Kind::Word(own) | Kind::Space(own) = &mut atom.kind {
                atom.kern = 0;
                if own.glyphs != word.glyphs {
                    *own = shaper.keep(word);
                }
            }
        }
    }

    fn give_room(&mut self, stretch: &Stretch<'a>, first: usize) {
        let paragraph = &mut self.paragraph;
        let (head, tail) = (paragraph.atoms[first], paragraph.atoms[paragraph.atoms.len() - 1]);
        let after = match stretch.room {
            Room::None => return,
            Room::Padded(pad) => {
                paragraph.atoms[first].opens = false;
                paragraph.atoms.insert(first, Atom { kind: Kind::Kern(pad), kern: 0, ..head });
                pad
            }
            Room::Tab(least) => {
                let width: Length = paragraph.atoms[first..].iter().map(|atom| paragraph.width_of(atom)).sum();
                let gap = (least - width).max(stretch.style.size * 2 / 5);
                paragraph.hang = width + gap;
                gap
            }
        };
        paragraph.atoms.push(Atom {
            kind: Kind::Kern(after),
            start: stretch.bytes.end as u32,
            kern: 0,
            opens: false,
            ..tail
        });
    }

    fn report_missing(&self, text: &Text<'a>, stretch: &Stretch<'a>, bytes: Range<usize>) {
        let face = stretch.style.face(self.cx);
        let mut named = Vec::new();
        let lacking = text.string[bytes.clone()].char_indices().filter(|(_, c)| *c != '\n' && !face.covers(*c));
        for (offset, c) in lacking {
            if named.len() < 20 && !named.contains(&c) {
                named.push(c);
                let at = bytes.start + offset;
                let name = unicode_names2::name(c).map(|name| format!(" {name}")).unwrap_or_default();
                let message = format!("no font has the character `{}` (U+{:04X}{name})", c.escape_debug(), c as u32);
                let problem = Problem::warning(Concern::MissingCharacter, text.span_of(at..at + c.len_utf8()), message);
                self.cx.report(problem.hint("install a font that has it, or add its folder with `--font-path`"));
            }
        }
    }
}
