//! Fitting a chapter's headings to its place in the summary.

use crate::document::{Block, BlockKind, Heading, InlineKind, Visitor, walk_blocks};

/// Takes out the first heading, if it is of level 1 or, with `any_opening`, if nothing is printed before it.
pub(super) fn take_title(blocks: &mut Vec<Block>, mut any_opening: bool) -> Option<Block> {
    take_first_heading(blocks, &mut any_opening).flatten()
}

/// Whether the first heading is that of a chapter or a part.
pub(super) fn has_title(blocks: &[Block]) -> bool {
    let level = |block: &Block| if let BlockKind::Heading(heading) = &block.kind { Some(heading.level) } else { None };
    blocks.iter().find_map(level).is_some_and(|level| level <= 1)
}

/// `Some(None)` if the first heading is no title.
fn take_first_heading(blocks: &mut Vec<Block>, at_start: &mut bool) -> Option<Option<Block>> {
    for at in 0..blocks.len() {
        match &mut blocks[at].kind {
            BlockKind::Heading(heading) => return Some((*at_start || heading.level == 1).then(|| blocks.remove(at))),
            BlockKind::Aligned { body, .. } | BlockKind::Styled { body, .. } => {
                let Some(mut found) = take_first_heading(body, at_start) else { continue };
                if let (Some(title), true) = (&mut found, body.is_empty()) {
                    title.labels.append(&mut blocks.remove(at).labels);
                }
                return Some(found);
            }
            BlockKind::Command(_) | BlockKind::Note { .. } => {}
            _ => *at_start = false,
        }
    }
    None
}

/// Puts the title first, at the level `depth`, and the other headings below it without numbers.
pub(super) fn arrange(mut title: Block, mut blocks: Vec<Block>, depth: usize, numbered: bool) -> Vec<Block> {
    let depth = u8::try_from(depth).unwrap_or(u8::MAX);
    let mut highest = u8::MAX;
    walk_blocks(&mut Headings(|heading: &mut Heading| highest = highest.min(heading.level)), &mut blocks);
    let shift = |heading: &mut Heading| {
        heading.level = depth.saturating_add(heading.level - highest + 1);
        heading.numbered = false;
    };
    walk_blocks(&mut Headings(shift), &mut blocks);
    if let BlockKind::Heading(heading) = &mut title.kind {
        (heading.level, heading.numbered, heading.is_fixed) = (depth, numbered, true);
        // A front page often enlarges its title, which would then tower over its number and the other titles.
        for inline in &mut heading.content {
            if let InlineKind::Styled(style, _) = &mut inline.kind {
                style.size = None;
            }
        }
    }
    let commands =
        blocks.iter().take_while(|block| matches!(block.kind, BlockKind::Command(_)) && block.span < title.span);
    blocks.insert(commands.count(), title);
    blocks
}

/// Lowers all headings, so that the title is at the level `depth`. Their places decide their numbers, not their words.
pub(super) fn nest(blocks: &mut [Block], depth: usize) {
    let levels = u8::try_from(depth.saturating_sub(1)).unwrap_or(u8::MAX);
    let lower =
        |heading: &mut Heading| (heading.level, heading.is_fixed) = (heading.level.saturating_add(levels), true);
    walk_blocks(&mut Headings(lower), blocks);
}

struct Headings<F>(F);

impl<F: FnMut(&mut Heading)> Visitor for Headings<F> {
    fn block(&mut self, block: &mut Block) {
        match &mut block.kind {
            BlockKind::Heading(heading) => (self.0)(heading),
            _ => self.within_block(block),
        }
    }
}
