//! The last resort for a formula that no breaking has made small enough: cutting its finished box into strips.
//!
//! Every glyph goes whole to the strip in which it starts, and a rule is shared out among the strips that it crosses.
//! So nothing is lost, but a bracket or a bar may be left open at a cut, and the author is warned.

use super::boxes::MathBox;
use super::display::SMALLEST;
use crate::layout::context::Context;
use crate::page::{Item, Mark};
use crate::source::{Concern, Problem, Span};
use crate::style::Length;

/// The room above and below a strip, in ems, for the pieces of a bracket that reach over its edge.
const OVERHANG: f64 = 1.0;
/// No strip is smaller than this many ems. Less room than that holds no formula.
const LEAST_STRIP: i64 = 2;

pub(super) struct Cutter<'a, 'c> {
    /// That of the type.
    pub size: Length,
    pub span: Span,
    pub cx: &'c Context<'a>,
}

/// The axis along which a box is too long.
#[derive(Clone, Copy)]
enum Axis {
    Across,
    Down,
}

impl Axis {
    /// Where an item starts, and its length.
    fn extent(self, item: &mut Item) -> (&mut Length, &mut Length) {
        match self {
            Axis::Across => (&mut item.x, &mut item.width),
            Axis::Down => (&mut item.y, &mut item.height),
        }
    }
}

impl Cutter<'_, '_> {
    /// `set` in strips no wider than `measure`, if it may not be shrunk to that.
    pub fn across(&self, set: MathBox, measure: Length) -> Vec<MathBox> {
        if set.has_moved_columns {
            self.warn("an array in this formula is too wide, so its last columns are set below its first");
        }
        if set.width.scaled(SMALLEST) <= measure || measure < self.size * LEAST_STRIP {
            return vec![set];
        }
        let texts = set.items.iter().filter(|item| matches!(item.mark, Mark::Text(_)));
        let mut glyphs: Vec<(Length, Length)> = texts.map(|item| (item.x, item.x + item.width)).collect();
        glyphs.sort_unstable();
        let (mut cuts, mut start) = (vec![Length::ZERO], Length::ZERO);
        while set.width - start > measure {
            // The cut comes before the first glyph that would not fit.
            let (limit, later) = (start + measure, &glyphs[glyphs.partition_point(|(x, _)| *x <= start)..]);
            start = later.iter().find(|(_, end)| *end > limit).map_or(limit, |(x, _)| limit.min(*x));
            cuts.push(start);
        }
        cuts.push(set.width);
        self.warn("this formula is too wide to be broken well, and is cut into several lines");
        let (ascent, descent) = (set.ascent + self.size / 4, set.descent + self.size / 4);
        let strips = shared_out(set.items, &cuts, Axis::Across).into_iter().zip(cuts.windows(2));
        let strip = |(items, ends): (Vec<Item>, &[Length])| {
            let width = items.iter().map(|item| item.x + item.width).fold(ends[1] - ends[0], Length::max);
            MathBox { width, ascent, descent, items, seams: set.seams.clone(), ..MathBox::default() }
        };
        strips.map(strip).filter(|strip| !strip.items.is_empty()).collect()
    }

    /// `set` in strips no taller than `height`, if it may not be shrunk to that.
    pub fn down(&self, mut set: MathBox, height: Length) -> Vec<MathBox> {
        let overhang = self.size.scaled(OVERHANG);
        let room = height - overhang * 2;
        if set.height().scaled(SMALLEST) <= height || room < self.size * LEAST_STRIP {
            return vec![set];
        }
        set.seams.sort_unstable();
        let (mut cuts, mut start) = (vec![-set.ascent], -set.ascent);
        while set.descent - start > room {
            let seam = set.seams[..set.seams.partition_point(|seam| *seam <= start + room)].last();
            start = seam.copied().filter(|seam| *seam > start).unwrap_or(start + room);
            cuts.push(start);
        }
        cuts.push(set.descent);
        self.warn("this formula is taller than the page, and is cut into several parts");
        let strips = shared_out(set.items, &cuts, Axis::Down).into_iter().zip(cuts.windows(2));
        let strip = |(items, ends): (Vec<Item>, &[Length])| {
            // Its baseline is at its foot, where a number belongs.
            let height = ends[1] - ends[0];
            let items = items.into_iter().map(|item| item.moved(Length::ZERO, -height)).collect();
            MathBox { width: set.width, ascent: height + overhang, descent: overhang, items, ..MathBox::default() }
        };
        strips.map(strip).filter(|strip| !strip.items.is_empty()).collect()
    }

    fn warn(&self, message: &str) {
        let problem = Problem::warning(Concern::Formula, self.span, message);
        self.cx.report(problem.hint("break it where its sense allows"));
    }
}

/// The `items` between each two `cuts`, placed from the first of the two.
fn shared_out(items: Vec<Item>, cuts: &[Length], axis: Axis) -> Vec<Vec<Item>> {
    let mut strips = vec![Vec::new(); cuts.len() - 1];
    for mut item in items {
        let is_glyph = matches!(item.mark, Mark::Text(_));
        let (start, length) = axis.extent(&mut item);
        let (start, end) = (*start, *start + *length);
        let first = cuts[1..strips.len()].partition_point(|cut| *cut <= start);
        if is_glyph {
            *axis.extent(&mut item).0 -= cuts[first];
            strips[first].push(item);
            continue;
        }
        for index in (first..strips.len()).take_while(|index| cuts[*index] < end) {
            let (mut part, from, to) = (item.clone(), start.max(cuts[index]), end.min(cuts[index + 1]));
            let (start, length) = axis.extent(&mut part);
            (*start, *length) = (from - cuts[index], (to - from).positive());
            strips[index].push(part);
        }
    }
    strips
}
