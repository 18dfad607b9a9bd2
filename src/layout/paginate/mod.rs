//! Page breaking by total cost over a section, with notes, floats and looser or tighter paragraphs in
//! the same search (after Plass, 1981).
//!
//! The search walks the galley once. It carries a beam of states, each a page filled so far and the
//! trail that led to it, so time is linear. Every cost is finite and every page consumes something, so
//! it always ends with an answer.

mod cost;
mod floats;
mod notes;
mod paint;
mod search;
mod state;
mod turn;

use crate::layout::block::{Galley, Glue};
use crate::layout::context::Context;
use crate::page::Item;

/// The marks of each page, measured from the top left of the text area. The first page starts with `drop`.
pub(super) fn paginate<'a>(galley: &Galley<'a>, drop: Glue, cx: &Context<'a>) -> Vec<Vec<Item>> {
    paint::pages(galley, &search::best_plan(galley, drop, cx), cx)
}
