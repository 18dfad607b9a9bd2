//! What faults of a page cost, in the demerits of line breaking. A loose line costs about 50,000.

use super::material::Prose;
use crate::layout::breaking::{Line, Point};
use crate::layout::geometry::Keep;
use crate::style::Length;

pub(super) const WIDOW: f64 = 2e6;
const HYPHEN_AT_TURN: f64 = 6e5;
/// A last page of one or two lines.
pub(super) const STUB_PAGE: f64 = 5e5;
pub(super) const FLOAT_DELAY: f64 = 1.2e5;
pub(super) const NOTES_ALONE: f64 = 3e5;
/// A note that is broken off above another.
pub(super) const NOTES_INTERLEAVED: f64 = 1.2e6;
/// A note that could not even start on the page of its call.
pub(super) const NOTE_ADRIFT: f64 = 1e8;

/// Taken off a short page if what follows plainly had no room on it, so that a gap is left where it has a reason.
pub(super) const EVIDENT_GAP: f64 = 1e5;

const SHORT: f64 = 2.5e5;
const EACH_LINE_SHORT: f64 = 1.5e4;
const HALF_EMPTY: f64 = 2.5e6;
const GLUE: f64 = 6000.0;
/// Glue may stretch this many times its comfort before the page is left short instead.
const MOST_STRETCH: f64 = 2.2;

pub(super) fn of_keep(keep: Keep) -> f64 {
    match keep {
        Keep::Free => 0.0,
        Keep::Rather => 2.5e4,
        Keep::Close => 1e6,
        Keep::Together => 2e7,
    }
}

/// The cost of a page break between two lines of a paragraph.
pub(super) fn of_parting(before: &Line, after: &Line, prose: &Prose<'_>) -> f64 {
    WIDOW * f64::from(u8::from(after.is_last) + u8::from(before.from == Point::START))
        + if before.is_hyphenated { HYPHEN_AT_TURN } else { 0.0 }
        + if prose.is_one_piece { of_keep(Keep::Together) / 2.0 } else { 0.0 }
}

/// The cost of carrying `rest` of the notes over to the next page.
pub(super) fn of_carrying(rest: Length, page: Length) -> f64 {
    8e4 + 2e5 * rest.ratio(page)
}

/// The cost of a page that has `slack` to fill, and the ratio by which its glue then gives.
pub(super) fn of_slack(slack: Length, stretch: Length, shrink: Length, leading: Length, page: Length) -> (f64, f64) {
    let ratio = slack.ratio(if slack < Length::ZERO { shrink } else { stretch });
    if slack.abs() < Length::POINT / 16 {
        (0.0, 0.0)
    } else if ratio <= MOST_STRETCH {
        let ratio = ratio.max(-1.0);
        (GLUE * ratio.abs() * ratio * ratio, ratio)
    } else {
        // Once a page is short, a further line matters little: one gap is better than several.
        let lines = slack.ratio(leading);
        (SHORT * lines.min(1.0) + EACH_LINE_SHORT * lines + if slack > page * 9 / 20 { HALF_EMPTY } else { 0.0 }, 0.0)
    }
}
