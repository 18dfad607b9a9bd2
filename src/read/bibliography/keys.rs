//! The keys that a document cites.

use crate::document::{Chapter, Inline, InlineKind, Visitor, walk_blocks};
use crate::source::Span;

/// Every key that is cited, with its place.
pub(super) fn cited(chapters: &mut [Chapter]) -> Vec<(String, Span)> {
    let mut keys = Keys(Vec::new());
    chapters.iter_mut().for_each(|chapter| walk_blocks(&mut keys, &mut chapter.blocks));
    keys.0
}

struct Keys(Vec<(String, Span)>);

impl Visitor for Keys {
    fn inline(&mut self, inline: &mut Inline) {
        match &inline.kind {
            InlineKind::Citation(citation) => {
                self.0.extend(citation.cites.iter().map(|cite| (cite.key.clone(), cite.span)))
            }
            _ => self.within_inline(inline),
        }
    }
}
