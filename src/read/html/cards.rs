//! The grids of cards of Material for MkDocs, as boxes one under another.

use crate::document::{Block, BlockKind, ListItem, Tone};

/// Makes a box of each item of the lists among `blocks`.
pub(super) fn cards(blocks: Vec<Block>) -> Vec<Block> {
    let of = |block: Block| match block.kind {
        BlockKind::List(items) => items.into_iter().map(card).collect(),
        _ => vec![block],
    };
    blocks.into_iter().flat_map(of).collect()
}

/// A paragraph with a rule under it is the card's title.
fn card(ListItem { mut body, span, .. }: ListItem) -> Block {
    let title = match &mut body[..] {
        [Block { kind: BlockKind::Paragraph(title), .. }, Block { kind: BlockKind::Rule, .. }, ..] => {
            Some(std::mem::take(title))
        }
        _ => None,
    };
    body.drain(..if title.is_some() { 2 } else { 0 });
    Block::new(BlockKind::Aside { tone: Tone::Plain, title, body }, span)
}
