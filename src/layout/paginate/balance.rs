//! Making the columns of a last page equal.
//!
//! The last page is searched again with a limit on how far down its text may go. The limit starts at the height that
//! the text would have if it could be cut anywhere, and grows until all of it fits the page without a new fault.

use super::cost;
use super::material::{Material, Passage, Regions};
use super::plan::{Outcome, Start};
use super::search::paginate;
use crate::style::Length;

/// The limit grows by this share of a line at a time.
const STEPS_A_LINE: i64 = 2;
/// On a page of very many lines it grows faster, so that there are never more searches than this.
const MOST_STEPS: i64 = 120;

/// Like `paginate`, but the columns of the last page come out as nearly equal as they can.
pub(in crate::layout) fn balanced<'g>(
    material: &Material<'g>,
    start: &Start<'g>,
    passage: Passage,
    regions: Regions,
) -> Outcome<'g> {
    let mut outcome = paginate(material, start, passage, regions);
    if regions.columns == 1 || outcome.plans.is_empty() {
        return outcome;
    }
    let kept = outcome.before_last_page();
    let first_height = if kept == 0 { regions.first_height } else { regions.column.height };
    let within = |limit: Length| {
        paginate(material, &outcome.last_start, passage, Regions { first_height, text_limit: Some(limit), ..regions })
    };
    let total: Length = outcome.plans[kept..].iter().map(|plan| plan.bottom).sum();
    let step = (material.leading / STEPS_A_LINE).max(first_height / MOST_STEPS);
    let lowest = (total / regions.columns as i64).0 / step.0 - STEPS_A_LINE;
    let bearable = within(first_height).cost + cost::UNBALANCED;
    let limits = (lowest.max(1)..).map(|steps| step * steps).take_while(|limit| *limit < outcome.bottom());
    if let Some(even) = limits.map(within).find(|even| even.is_one_page() && even.cost < bearable) {
        outcome.plans.truncate(kept);
        outcome.plans.extend(even.plans);
    }
    outcome
}
