//! Which way a block runs.

use super::Scope;
use crate::document::{Block, BlockKind, Heading, Inline, InlineKind};
use crate::text::Letters;

/// So many blocks of a list, table or quotation are enough to tell its direction.
const SAMPLE_BLOCKS: usize = 24;

impl Scope<'_> {
    /// Whether the text round a block runs from right to left.
    fn is_among_right_to_left(&self) -> bool {
        self.style.right_to_left.or(self.right_to_left).unwrap_or_else(|| self.style.language.is_right_to_left())
    }

    /// Whether a paragraph of `content` runs from right to left here.
    pub(super) fn direction_of_text(&self, content: &[Inline]) -> bool {
        let mut letters = Letters::default();
        count_inlines(content, &mut letters);
        letters.run_right_to_left(self.is_among_right_to_left())
    }

    /// The same for a list, table or quotation that holds `blocks`. One within another follows the outer.
    pub(super) fn direction_of_blocks<'b>(&self, blocks: impl IntoIterator<Item = &'b Block>) -> bool {
        self.right_to_left.unwrap_or_else(|| {
            let mut letters = Letters::default();
            blocks.into_iter().take(SAMPLE_BLOCKS).for_each(|block| count_block(block, &mut letters));
            letters.run_right_to_left(self.is_among_right_to_left())
        })
    }
}

/// Code says nothing of the language round it, and is not counted.
fn count_inlines(content: &[Inline], letters: &mut Letters) {
    for inline in content {
        match &inline.kind {
            InlineKind::Text(text) => letters.count(text),
            InlineKind::Styled(style, _) if style.code || style.key => {}
            InlineKind::Styled(_, inner) | InlineKind::Link(_, inner) => count_inlines(inner, letters),
            _ => {}
        }
    }
}

fn count_block(block: &Block, letters: &mut Letters) {
    let inner = match &block.kind {
        BlockKind::Paragraph(content) | BlockKind::Heading(Heading { content, .. }) => {
            return count_inlines(content, letters);
        }
        BlockKind::Verse(stanza) => return stanza.lines.iter().for_each(|line| count_inlines(&line.content, letters)),
        BlockKind::List(items) => items.first().and_then(|item| item.body.first()),
        BlockKind::Quote { body, .. } | BlockKind::Styled { body, .. } | BlockKind::Aligned { body, .. } => {
            body.first()
        }
        _ => None,
    };
    inner.into_iter().for_each(|block| count_block(block, letters));
}
