//! Setting one line: justifying it, ordering its runs, and making the page's marks of them.

use super::breakpoints::{EXPANSION, End, GAP_SHARE, SPACE_SHRINK, SPACE_STRETCH};
use super::chain::Cut;
use super::paragraph::{Kind, Paragraph};
use crate::layout::breaking::{Line, Point, Shape};
use crate::layout::context::Context;
use crate::layout::shrink::Shrink;
use crate::layout::text::{Content, Setting, among};
use crate::page::{Item, PageSlot, Run};
use crate::style::{Align, Length};
use crate::text::{Glyph, Glyphs, Word, visual_order};

/// A line whose spaces would grow past this many times their comfort is left short instead.
const MOST_STRETCH: f64 = 7.0;

/// Glyphs give this many times sooner than spaces do, for a reader sees a space that is a fifth too wide, but no letter
/// that is a fiftieth.
const EAGERNESS: f64 = 4.0;
/// Spaces and gaps may go a little past their shrink, where a word that was shaped afresh came out wider.
const MOST_SHRINK: f64 = 1.3;
/// A line may overrun its measure by this much, which is only rounding.
const OVERRUN: Length = Length::points(0.5);

/// An atom, or the part of one that is on this line.
struct Piece<'a> {
    atom: usize,
    offset: u32,
    word: Option<&'a Word>,
    width: Length,
    /// Whether it is only a part, which was shaped afresh.
    is_part: bool,
}

/// The parts of divided words that a line starts and ends with, each with its atom.
type Parts = [Option<(usize, Word)>; 2];

/// How a line is brought to its width.
#[derive(Default)]
struct Adjustment {
    /// In thousandths.
    expansion: i8,
    /// What each space and each gap between ideographs grows by, as a share of its size.
    spaces: f64,
    gaps: f64,
}

/// Neighbouring pieces of one run.
pub(super) struct Segment {
    pub run: usize,
    /// Offsets in the paragraph's text.
    pub bytes: std::ops::Range<usize>,
    pub x: Length,
    pub width: Length,
    /// Padding before the glyphs.
    pub lead: Length,
    pub glyphs: Option<Run>,
}

impl<'a> Paragraph<'a> {
    /// The offsets in the text that belong to `line`. The last line takes all that is left.
    pub fn bytes_of(&self, line: &Line) -> std::ops::Range<usize> {
        let offset = |breakpoint: Point| {
            let start = self.breakpoint(breakpoint).start;
            self.atoms
                .get(start.atom as usize)
                .map_or(self.text.string.len(), |atom| (atom.start + start.offset) as usize)
        };
        (if line.from == Point::START { 0 } else { offset(line.from) })..if line.is_last {
            usize::MAX
        } else {
            offset(line.to)
        }
    }

    /// Adds the marks of `line`, which starts at `x`, is `width` wide and has its baseline at `y`.
    pub fn set_line(&self, line: &Line, x: Length, y: Length, width: Length, cx: &Context<'a>, items: &mut Vec<Item>) {
        let first = items.len();
        for (_, anchor) in &self.text.anchors[among(&self.text.anchors, self.bytes_of(line))] {
            items.push(Item::anchor(Length::ZERO, -line.above, *anchor));
        }
        let parts = self.parts(line);
        let pieces = self.pieces(line, &parts);
        let overhang = |piece: Option<&Piece<'_>>, end: End| {
            piece.and_then(|piece| Some(self.overhang(&self.atoms[piece.atom], piece.word?, end))).unwrap_or_default()
        };
        let hang = if line.inset > Length::ZERO { Length::ZERO } else { overhang(pieces.first(), End::Leading) };
        let mut indent = self.indent_at(line.from) + line.inset - hang;
        let opening = self.breakpoint(line.from).cut;
        let hyphen = pieces.first().and_then(|piece| self.repeated_hyphen(&self.atoms[piece.atom], opening));
        indent += hyphen.as_ref().map_or(Length::ZERO, Run::width);
        if self.text.format.setting == Setting::Code {
            self.paint_gutter(line, width, cx, items);
        }
        if line.from == Point::START {
            self.paint_drop_cap(width, cx, items);
        }
        let room = width - self.reserve() - indent + overhang(pieces.last(), End::Trailing);
        let cut = self.breakpoint(line.to).cut;
        let mut segments = self.segments(&pieces, &self.adjust(&pieces, room, cut));
        if cx.settings.tagged && matches!(cut, Cut::Space | Cut::Forced) && !line.is_last {
            end_with_space(&mut segments);
        }
        let used: Length = segments.iter().map(|segment| segment.width).sum();
        let slack = (room - used).positive();
        // Left and right mean start and end here, so that right-to-left text is mirrored.
        let start = indent
            + match self.text.style.align {
                Align::Center => slack / 2,
                Align::Right => slack,
                Align::Left | Align::Justify => Length::ZERO,
            };
        let mut pen = if self.right_to_left { (width - start - used).positive() } else { start };
        if self.text.format.setting == Setting::Code && line.from > Point::START {
            self.mark_continuation(start, cx, items);
        }
        // They are placed from left to right, but painted in the order in which they are read.
        let is_mixed = segments.iter().any(|segment| self.runs[segment.run].level > 0);
        let order = is_mixed.then(|| visual_order(segments.iter().map(|segment| self.runs[segment.run].level)));
        for index in 0..segments.len() {
            let segment = &mut segments[order.as_ref().map_or(index, |order| order[index])];
            segment.x = pen;
            pen += segment.width;
        }
        items.extend(hyphen.map(|hyphen| Item::text(start - hyphen.width(), Length::ZERO, hyphen)));
        let readings = self.readings(&segments, width, cx);
        self.paint(segments, cx, items);
        items.extend(readings);
        if line.is_last {
            self.lead_to_page(start + used, width, cx, items);
        }
        // What cannot break at all is shrunk rather than let out of its measure.
        let shrink = (used > room + OVERRUN).then(|| {
            let (bytes, factor) = (self.bytes_of(line), width.ratio(used + indent.positive()));
            Shrink::new(
                factor,
                "this cannot be broken to fit its line",
                self.text.span_of(bytes.start..bytes.start),
                cx,
            )
        });
        for item in &mut items[first..] {
            shrink.inspect(|shrink| shrink.item(item));
            (item.x, item.y) = (item.x + x, item.y + y);
        }
    }

    /// Adds the marks of its first line, broken only by force.
    pub fn set_unbroken(&self, x: Length, y: Length, width: Length, cx: &Context<'a>, items: &mut Vec<Item>) {
        let ways = self.break_lines(Point::START, Shape::plain(Length::ENDLESS));
        self.set_line(&ways[0].lines[0], x, y, width, cx, items);
    }

    fn parts(&self, line: &Line) -> Parts {
        let (start, to) = (self.breakpoint(line.from).start, self.breakpoint(line.to));
        let part = |index: u32| {
            let atom = self.atoms.get(index as usize)?;
            let (Kind::Word(word) | Kind::Space(word)) = atom.kind else { return None };
            let (is_cut, shaper) = (index == to.end.atom, self.runs[atom.run as usize].shaper);
            let offset = if index == start.atom { start.offset as usize } else { 0 };
            let text = &word.text[offset..if is_cut { to.end.offset as usize } else { word.text.len() }];
            let is_hyphenated = is_cut && to.cut == Cut::AddedHyphen;
            Some((index as usize, if is_hyphenated { shaper.shape_hyphenated(text) } else { shaper.shape(text) }))
        };
        let starts_within = start.offset > 0 && start.atom < to.end.atom;
        [starts_within.then(|| part(start.atom)).flatten(), (to.end.offset > 0).then(|| part(to.end.atom)).flatten()]
    }

    fn pieces<'p>(&'p self, line: &Line, parts: &'p Parts) -> Vec<Piece<'p>> {
        let start = self.breakpoint(line.from).start;
        let atoms = start.atom as usize..self.breakpoint(line.to).end.atoms_before();
        let piece = |index: usize| {
            let atom = &self.atoms[index];
            let offset = if index == start.atom as usize { start.offset } else { 0 };
            let (Kind::Word(word) | Kind::Space(word)) = atom.kind else {
                return Piece { atom: index, offset, word: None, width: self.width_of(atom), is_part: false };
            };
            let (word, is_part) = match parts {
                [Some((own, part)), _] | [_, Some((own, part))] if *own == index => (part, true),
                _ => (word, false),
            };
            let kern = if index + 1 < atoms.end { atom.kern } else { 0 };
            let width = self.runs[atom.run as usize].length(word.advance + i64::from(kern));
            Piece { atom: index, offset, word: Some(word), width, is_part }
        };
        atoms.clone().map(piece).collect()
    }

    fn adjust(&self, pieces: &[Piece<'_>], room: Length, cut: Cut) -> Adjustment {
        let slack = room - pieces.iter().map(|piece| piece.width).sum();
        if slack >= Length::ZERO && (cut == Cut::Forced || !self.is_justified()) {
            return Adjustment::default();
        }
        let (mut ink, mut spaces, mut gaps) = (0.0, 0.0, 0.0);
        for (index, piece) in pieces.iter().enumerate() {
            let atom = &self.atoms[piece.atom];
            match atom.kind {
                Kind::Space(_) => spaces += piece.width.0 as f64,
                Kind::Word(_) => ink += piece.width.0 as f64,
                _ => {}
            }
            if index > 0 && slack > Length::ZERO && self.has_gap(piece.atom) {
                gaps += self.runs[atom.run as usize].size.0 as f64;
            }
        }
        let slack = slack.0 as f64;
        let space_give = (if slack > 0.0 { SPACE_STRETCH } else { SPACE_SHRINK }) as f64 / 100.0;
        let most = if self.expands && self.is_justified() { EXPANSION as f64 } else { 0.0 };
        let glue = spaces * space_give + gaps / GAP_SHARE as f64;
        let ratio = slack / (glue + ink * most / 1000.0).max(1.0);
        if ratio > MOST_STRETCH {
            return Adjustment::default();
        }
        // A line that is too long must not stay so, and one with no glue has only its glyphs to give.
        let eager = (ratio * EAGERNESS).clamp(-1.0, 1.0) * most;
        let needed = slack * 1000.0 / ink.max(1.0);
        let expansion = if slack < 0.0 { eager.max(needed).floor() } else { eager.min(needed).floor() };
        let rest = if glue > 0.0 { (slack - ink * expansion / 1000.0) / glue } else { 0.0 };
        let rest = rest.clamp(-MOST_SHRINK, MOST_STRETCH * 3.0);
        Adjustment {
            expansion: expansion as i8,
            spaces: rest * space_give,
            gaps: if slack > 0.0 { rest / GAP_SHARE as f64 } else { 0.0 },
        }
    }

    fn segments(&self, pieces: &[Piece<'_>], adjustment: &Adjustment) -> Vec<Segment> {
        let widening = 1.0 + f64::from(adjustment.expansion) / 1000.0;
        let last = pieces.last().map_or(0, |piece| piece.atom);
        let segment = |group: &[Piece<'_>]| {
            let head = &self.atoms[group[0].atom];
            let run = &self.runs[head.run as usize];
            let fragment = &self.text.fragments[run.fragment];
            let mut set = Run::new(&run.shaper.face, run.size, fragment.style.color);
            (set.expansion, set.right_to_left) = (adjustment.expansion, run.level % 2 == 1);
            let start = (head.start + group[0].offset) as usize;
            // With room for a space at the end.
            let words = group.iter().filter_map(|piece| piece.word);
            let (glyphs, bytes) = words.fold((1, 1), |sum, word| (sum.0 + word.glyphs.len(), sum.1 + word.text.len()));
            (set.glyphs, set.text) = (Glyphs::with_capacity(glyphs), String::with_capacity(bytes));
            // Whole words that follow one another are copied from the paragraph at once.
            let mut uncopied = start..start;
            let (mut lead, mut fixed) = (Length::ZERO, Length::ZERO);
            for piece in group {
                let atom = &self.atoms[piece.atom];
                let Some(word) = piece.word.filter(|word| !word.glyphs.is_empty()) else {
                    fixed += piece.width;
                    lead += if set.glyphs.is_empty() && matches!(atom.kind, Kind::Kern(_)) {
                        piece.width
                    } else {
                        Length::ZERO
                    };
                    continue;
                };
                set.glyphs.append(&word.glyphs);
                if piece.is_part || uncopied.end != atom.start as usize {
                    set.text.push_str(&self.text.string[uncopied]);
                    uncopied = atom.start as usize..atom.start as usize;
                }
                match piece.is_part {
                    true => set.text.push_str(&word.text),
                    false => uncopied.end += word.text.len(),
                }
                let mut kern = if piece.atom < last { atom.kern } else { 0 };
                if matches!(atom.kind, Kind::Space(_)) {
                    let own = word.glyphs.last().map_or(0, |glyph| glyph.advance);
                    kern = (f64::from(own + kern) * (1.0 + adjustment.spaces) / widening + 0.5) as i32 - own;
                } else if adjustment.gaps > 0.0 && piece.atom < last && self.has_gap(piece.atom + 1) {
                    kern += (run.shaper.face.units_per_em as f64 * adjustment.gaps / widening).round() as i32;
                }
                if kern != 0 {
                    set.glyphs.kern(kern);
                }
            }
            set.text.push_str(&self.text.string[uncopied]);
            if let Content::PageOf(anchor) = fragment.content {
                set.page_of = Some(PageSlot::InLine(anchor));
            }
            let (bytes, width) = (start..start + set.text.len(), fixed + set.width());
            Segment {
                run: head.run as usize,
                bytes,
                x: Length::ZERO,
                width,
                lead,
                glyphs: (!set.glyphs.is_empty()).then_some(set),
            }
        };
        pieces.chunk_by(|a, b| self.atoms[a.atom].run == self.atoms[b.atom].run).map(segment).collect()
    }
}

/// A tagged PDF must spell out the space between the last word of a line and the first of the next.
fn end_with_space(segments: &mut [Segment]) {
    if let Some(run) = segments.last_mut().and_then(|segment| segment.glyphs.as_mut())
        && run.face.blank != 0
        && run.page_of.is_none()
    {
        run.glyphs.push(Glyph { id: run.face.blank, bytes: 1, advance: 0, x_offset: 0, y_offset: 0 });
        run.text.push(' ');
    }
}
