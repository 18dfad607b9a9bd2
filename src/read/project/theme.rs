//! Choosing the theme for a book whose project names none.

use super::Summary;
use crate::document::{Block, BlockKind, Chapter, Visitor, walk_blocks};

/// Keys that only the metadata of a thesis has.
const OF_A_THESIS: [&str; 4] = ["degree", "supervisor", "supervisors", "advisor"];

/// The theme that suits the book better than `book`, if there is one. A trade book's page is too narrow for code
/// and formulas, so a book with one of those in every other chapter is set as a manual.
pub(super) fn better_than_book(summary: &Summary, chapters: &mut [Chapter]) -> Option<&'static str> {
    if summary.settings.iter().any(|made| made.key == "theme" && !made.is_implied()) {
        return None;
    }
    if OF_A_THESIS.iter().any(|key| summary.setting(key).is_some()) {
        return Some("thesis");
    }
    let mut displays = Displays(0);
    chapters.iter_mut().for_each(|chapter| walk_blocks(&mut displays, &mut chapter.blocks));
    (displays.0 * 2 >= chapters.len()).then_some("manual")
}

/// Counts listings and displayed formulas.
struct Displays(usize);

impl Visitor for Displays {
    fn block(&mut self, block: &mut Block) {
        let is_technical = match &block.kind {
            BlockKind::Code(code) => code.language.is_some(),
            kind => matches!(kind, BlockKind::Equation { .. }),
        };
        self.0 += usize::from(is_technical);
        self.within_block(block);
    }
}
