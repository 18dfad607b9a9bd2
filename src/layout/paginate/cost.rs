//! What the faults of a page cost, in the demerits of line breaking, so that a paragraph may be set a little worse
//! to make a page better. A loose line costs about 100,000.

use super::material::Prose;
use crate::layout::breaking::{Line, Point};
use crate::layout::geometry::Keep;
use crate::style::Length;

/// A paragraph's first or last line alone on a page. Any but a large gap is better.
pub(super) const WIDOW: f64 = 2e6;
/// A reader should not have to turn the page in the middle of a word.
const HYPHEN_AT_TURN: f64 = 9e5;
/// A last page of one or two lines.
pub(super) const STUB_PAGE: f64 = 5e5;

/// Each region that a float is put off by. It is less than a short page, so that text fills in.
pub(super) const FLOAT_DELAY: f64 = 1.2e5;
/// Each line beside a float that is left empty while the text goes on elsewhere.
pub(super) const BARE_LINE_BESIDE_FLOAT: f64 = 3e4;
/// A figure that has been put off is looked for at the top of the page first.
pub(super) const FIGURE_AT_FOOT: f64 = 3e4;
/// Moving a figure away from the heading or the colon that announces it.
pub(super) const FIGURE_UNHELD: f64 = 2e5;
/// A page of figures alone interrupts the text, and the more so the emptier it is.
const FIGURE_PAGE: f64 = 5e4;
const EMPTY_FIGURE_PAGE: f64 = 1.5e6;
/// Making a picture smaller than its fellows, and what making it vanish would cost besides. Only a large gap is worse.
const SHRUNK_PICTURE: f64 = 2e5;
const VANISHED_PICTURE: f64 = 1.6e6;

/// A page with notes and no text.
pub(super) const NOTES_ALONE: f64 = 3e5;
/// Carrying any part of a note over, and what a whole page of it costs besides.
const NOTE_CARRIED: f64 = 8e4;
const PAGE_OF_NOTES_CARRIED: f64 = 2e5;
/// Setting a line whose notes can start only if they are cut shorter than is neat.
pub(super) const NOTES_CROWDED: f64 = 3e5;
/// Each note that is broken off above another, for the reader must follow both over the page.
pub(super) const NOTES_INTERLEAVED: f64 = 2e5;
/// A note that could not even start on the page of its call.
pub(super) const NOTE_ADRIFT: f64 = 1e8;

/// Glue that gives all that it comfortably can. It grows by the cube.
const GLUE: f64 = 6000.0;
/// Glue may stretch this many times its comfort before the page is left short instead.
const MOST_STRETCH: f64 = 2.2;
/// A short page stands out beside its neighbour. This is the cost of each of the first few lines that it lacks.
const SHORT: f64 = 5.6e5;
const NOTICED_LINES: f64 = 2.0;
/// It is forgiven more readily if the next page opens with something that plainly had no room.
const EVIDENTLY_SHORT: f64 = 1.2e5;
/// Something that needs more than this many lines to start is such a thing.
const EVIDENT_LINES: f64 = 3.5;
const EACH_LINE_SHORT: f64 = 1.5e4;
/// Each line of a gap that what follows would have fitted into, but for the first. It is so dear that a gap which a
/// figure forces is left before that figure, and not moved to an earlier page.
const NEEDLESS_LINE: f64 = 2e5;
/// An empty page. A gap costs its share of the page squared, so that two small ones are better than a large one.
const EMPTY_PAGE: f64 = 4e6;
/// Gaps of more than these shares look like the end of a chapter, and like a mistake.
const LARGE_GAPS: [(f64, f64); 2] = [(0.22, 4e5), (0.45, 2.5e6)];

/// While columns are balanced: each line by which one falls short of the limit.
pub(super) const UNEVEN_COLUMN_LINE: f64 = 1e3;
/// While columns are balanced: going on to another page. No fault that costs more is taken for the sake of balance.
pub(super) const UNBALANCED: f64 = 1.5e5;

/// The cost of a break before something that holds to what comes before.
pub(super) fn of_keep(keep: Keep) -> f64 {
    match keep {
        Keep::Free => 0.0,
        Keep::Rather => 2.5e4,
        Keep::Firm => 2e5,
        Keep::Close => 1e6,
        Keep::Together => 2e7,
    }
}

/// The cost of a break between two lines of a paragraph.
pub(super) fn of_parting(before: &Line, after: &Line, prose: &Prose<'_>) -> f64 {
    let is_beside_initial = after.inset > Length::ZERO;
    WIDOW * f64::from(u8::from(after.is_last) + u8::from(before.from == Point::START))
        + if before.is_hyphenated { HYPHEN_AT_TURN } else { 0.0 }
        + if prose.is_one_piece || is_beside_initial { of_keep(Keep::Together) / 2.0 } else { 0.0 }
}

/// The cost of carrying notes that would fill this `share` of a region over to the next.
pub(super) fn of_carrying(share: f64) -> f64 {
    NOTE_CARRIED + PAGE_OF_NOTES_CARRIED * share
}

/// The cost of a region of figures alone, of which this `share` is empty.
pub(super) fn of_figure_page(share: f64) -> f64 {
    FIGURE_PAGE + EMPTY_FIGURE_PAGE * share * share
}

/// The cost of making a picture smaller by this `share`.
pub(super) fn of_shrinking(share: f64) -> f64 {
    SHRUNK_PICTURE + VANISHED_PICTURE * share
}

/// The cost of filling `slack` with glue, and the ratio by which that gives; `None` if it cannot stretch so far.
pub(super) fn of_glue(slack: Length, stretch: Length, shrink: Length) -> Option<(f64, f64)> {
    let ratio = slack.ratio(if slack < Length::ZERO { shrink } else { stretch }).max(-1.0);
    if slack.abs() < Length::POINT / 16 {
        Some((0.0, 0.0))
    } else {
        (ratio <= MOST_STRETCH).then_some((GLUE * ratio.abs().powi(3), ratio))
    }
}

/// The space that is left empty at the foot of a region.
pub(super) struct Gap {
    pub lines: f64,
    /// The lines that what follows needs to start.
    pub needed: f64,
    /// Whether that is a row of a table, a picture or the like, which the reader sees cannot be cut.
    pub is_before_row: bool,
    /// Its share of the region.
    pub share: f64,
}

pub(super) fn of_gap(Gap { lines, needed, is_before_row, share }: Gap) -> f64 {
    let is_evident = (is_before_row || needed > EVIDENT_LINES) && needed > lines;
    let short = if is_evident { EVIDENTLY_SHORT } else { SHORT * lines.clamp(1.0, NOTICED_LINES) };
    // Part of a line hardly shows.
    let short = short * lines.min(1.0).powi(2);
    let large: f64 = LARGE_GAPS.iter().filter(|(bound, _)| share > *bound).map(|(_, cost)| cost).sum();
    short
        + EACH_LINE_SHORT * lines
        + NEEDLESS_LINE * (lines - needed - 1.0).max(0.0)
        + EMPTY_PAGE * share * share
        + large
}
