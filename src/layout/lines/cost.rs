//! What the faults of a line cost, in demerits. A line that fits well costs about a hundred, and one whose
//! spaces are half as wide again as they should be about a hundred thousand.

use super::chain::{Breakpoint, Chain, Cut, Edge};
use crate::layout::breaking::Point;
use crate::layout::text::Setting;
use crate::style::Length;

/// Dividing a word. It is dear, so that a hyphen has to buy a visibly better line.
pub(super) const HYPHEN: f32 = 33_000.0;
/// A ragged edge gains less by a hyphen, and two letters before one leave the reader little to go on.
pub(super) const POOR_HYPHEN_FACTOR: f32 = 1.5;
/// Breaking after a hyphen or a zero-width space that the author wrote, which adds nothing to the text.
pub(super) const OWN_HYPHEN: f32 = 11_000.0;
/// A line that starts with a dash looks like speech.
pub(super) const BEFORE_DASH: f32 = 30_000.0;
/// Breaking code or an address where Unicode allows it, as after a slash.
pub(super) const IN_LITERAL: f32 = 12_000.0;
/// Breaking it at other punctuation, such as an underscore.
pub(super) const AT_JOINT: f32 = 18_000.0;
/// Breaking a name before a capital within it.
pub(super) const AT_HUMP: f32 = 55_000.0;
/// Breaking where no rule allows it, because nothing else fits.
pub(super) const ANYWHERE: f32 = 60_000.0;
/// The same in a long address or name that would fit a line. Only a very loose line before it is worse.
pub(super) const LAST_RESORT: f32 = 350_000.0;

/// Two hyphens in a row draw the eye to the margin.
const SECOND_HYPHEN: f32 = 4000.0;
/// A hyphen in the line that the page search means to end a page with. It asks only to be rid of one.
pub(super) const HYPHEN_AT_TURN: f32 = 1e7;
/// Three make a ladder, which only an overfull line is worse than.
const LADDER: f32 = 1e9;
pub(super) const OVERFULL: f32 = 1e12;
/// A last line that is only the tail of a word.
const TAIL: f32 = 45_000.0;
/// A hyphen just before the last line, which had room to spare.
const LAST_HYPHEN: f32 = 3000.0;
/// A last line so short that it seems a gap between paragraphs, and how short that is in ems.
const RUNT: f32 = 2500.0;
const RUNT_EMS: f64 = 2.5;
/// A tight line beside a loose one makes both show.
const UNEVEN: f32 = 1500.0;
/// Added to a line whose spaces stretch past their comfort.
const LOOSE: f32 = 80_000.0;

/// Badness is all but flat while a line is decent, yet a page is greyer the more alike its spaces are. So what the
/// spaces have to give also counts, by its square.
const SPACES: f32 = 25_000.0;
/// In a line of prose, the ratios that the glyphs can take up without the spaces, and how much less a space shrinks than it stretches.
const GLYPH_STRETCH: f32 = 0.27;
const GLYPH_SHRINK: f32 = 0.37;
const TIGHT_SPACES: f32 = 0.72;

/// Added to the badness of every line, so that of two equal breakings the shorter wins.
const LINE: f32 = 10.0;
/// The badness of a line that uses all of its give. It grows by the cube, as in TeX.
const BADNESS: f32 = 100.0;
/// Past this ratio badness grows only linearly, so that one line is not made worse still to spare its neighbours.
const VERY_LOOSE: f32 = 3.0;
const VERY_LOOSE_SLOPE: f32 = 200.0;
/// No ratio counts for more, which keeps a line of one word from outweighing a ladder.
const LOOSEST: f32 = 100.0;
/// A line with no glue is taken to stretch by an em divided by this, so that its ratio is finite.
const LEAST_STRETCH_SHARE: f32 = 16.0;

/// Each ragged line, so that a paragraph is not made longer just to even its edge.
const RAGGED_LINE: f32 = 3000.0;
/// A ragged edge is best when even, so each em that a line falls short counts by its square.
const RAGGED_EM: f32 = 500.0;
/// In code, a good place to break matters more than the edge.
const RAGGED_EM_IN_CODE: f32 = 40.0;
/// A ragged line that falls this many ems short is as loose as a justified one that uses all its stretch.
const RAGGED_STRETCH_EMS: f32 = 4.0;
/// Balancing never adds a line.
const BALANCED_LINE: f32 = 1e6;
/// No hyphen is as wide as this many ems.
const HYPHEN_EMS: f32 = 2.0;

/// How a line's content fits its room.
#[derive(Clone, Copy)]
pub(super) enum Fit {
    /// `ratio` is how much of its stretch (or, below zero, its shrink) the line uses.
    Fits {
        ratio: f32,
        demerits: f32,
    },
    /// Too long, but by so little that a later break without a hyphen might fit.
    JustOverfull,
    Overfull,
}

/// TeX's classes of line, from tight to very loose.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Fitness(u8);

impl Fitness {
    pub const DECENT: Fitness = Fitness(1);
    /// The ratios at which one class ends and the next begins.
    const BOUNDS: [f32; 3] = [-0.5, 0.5, 1.0];

    #[inline]
    pub fn of(ratio: f32) -> Fitness {
        Fitness(Fitness::BOUNDS.iter().map(|bound| u8::from(ratio > *bound)).sum())
    }
}

/// How many lines in a row end in a hyphen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hyphens {
    None,
    One,
    Two,
    Ladder,
}

impl Hyphens {
    /// The count after one more line, which ends at `point`.
    #[inline]
    pub fn then(self, point: &Breakpoint) -> Hyphens {
        match self {
            _ if !point.is_hyphen() => Hyphens::None,
            Hyphens::None => Hyphens::One,
            Hyphens::One => Hyphens::Two,
            Hyphens::Two | Hyphens::Ladder => Hyphens::Ladder,
        }
    }
}

/// Judges the line between two breakpoints by itself.
#[inline]
pub(super) fn fit(chain: &Chain<'_>, from: &Breakpoint, to: &Breakpoint, room: Length) -> Fit {
    let (line, em) = (from.line_to(to), chain.em.0 as f32);
    let slack = (room - line.width).0 as f32;
    let ratio = if slack < 0.0 {
        let shrink = if chain.edge == Edge::Justified { line.shrink.0 as f32 } else { 0.0 };
        if -slack > shrink {
            return if -slack > shrink + em * HYPHEN_EMS { Fit::Overfull } else { Fit::JustOverfull };
        }
        slack / shrink
    } else if to.cut == Cut::Forced && chain.setting != Setting::Balanced {
        0.0
    } else if chain.edge == Edge::Justified {
        slack / (line.stretch.0 as f32).max(em / LEAST_STRETCH_SHARE)
    } else {
        return ragged(slack / em, chain.setting);
    };
    let size = ratio.abs();
    let badness = if size < VERY_LOOSE {
        BADNESS * size * size * size
    } else {
        BADNESS * VERY_LOOSE.powi(3) + VERY_LOOSE_SLOPE * (size.min(LOOSEST) - VERY_LOOSE)
    };
    let in_spaces =
        if ratio > 0.0 { ratio - GLYPH_STRETCH } else { (size - GLYPH_SHRINK) * TIGHT_SPACES }.clamp(0.0, 1.0);
    let spaces = SPACES * in_spaces * in_spaces;
    Fit::Fits { ratio, demerits: (LINE + badness) * (LINE + badness) + spaces + if ratio > 1.0 { LOOSE } else { 0.0 } }
}

/// A line that is left `ems` short.
fn ragged(ems: f32, setting: Setting) -> Fit {
    let weight = if setting == Setting::Code { RAGGED_EM_IN_CODE } else { RAGGED_EM };
    let line = if setting == Setting::Balanced { BALANCED_LINE } else { 0.0 };
    Fit::Fits { ratio: ems / RAGGED_STRETCH_EMS, demerits: RAGGED_LINE + weight * ems * ems + line }
}

/// What a line costs for where it breaks and for how it follows the line before.
#[inline(always)]
pub(super) fn of_break(chain: &Chain<'_>, from: Point, to: Point, hyphens: Hyphens, fitness: [Fitness; 2]) -> f32 {
    let point = &chain.points[to.index()];
    let mut cost = point.penalty
        + match hyphens {
            Hyphens::None | Hyphens::One => 0.0,
            Hyphens::Two => SECOND_HYPHEN,
            Hyphens::Ladder => LADDER,
        };
    if fitness[0].0.abs_diff(fitness[1].0) > 1 {
        cost += UNEVEN;
    }
    if point.cut == Cut::Forced {
        cost += of_last_line(chain, from, to);
    }
    cost
}

/// What the last line of a paragraph costs for being short.
#[inline(never)]
fn of_last_line(chain: &Chain<'_>, from: Point, to: Point) -> f32 {
    let (start, end) = (&chain.points[from.index()], &chain.points[to.index()]);
    if start.cut == Cut::Forced || chain.setting == Setting::Code {
        return 0.0;
    }
    let is_one_word = || chain.points[from.index() + 1..to.index()].iter().all(|point| point.cut == Cut::AddedHyphen);
    let hyphen = match start.is_hyphen() {
        true if is_one_word() => TAIL,
        true => LAST_HYPHEN,
        false => 0.0,
    };
    hyphen + if start.line_to(end).width < chain.em.scaled(RUNT_EMS) { RUNT } else { 0.0 }
}
