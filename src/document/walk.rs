//! Visiting every component of a tree, in reading order.

use super::{Block, BlockKind, Inline, InlineKind};

/// Each method sees a component before its children, and may change it.
pub(crate) trait Visitor: Sized {
    fn block(&mut self, block: &mut Block) {
        self.within_block(block);
    }

    fn inline(&mut self, inline: &mut Inline) {
        self.within_inline(inline);
    }

    fn inlines(&mut self, content: &mut Vec<Inline>) {
        content.iter_mut().for_each(|inline| self.inline(inline));
    }

    fn within_block(&mut self, block: &mut Block) {
        match &mut block.kind {
            BlockKind::Paragraph(content) => self.inlines(content),
            BlockKind::Heading(heading) => self.inlines(&mut heading.content),
            BlockKind::Quote { body, source } => {
                walk_blocks(self, body);
                source.iter_mut().for_each(|source| self.inlines(source));
            }
            BlockKind::List(items) => items.iter_mut().for_each(|item| walk_blocks(self, &mut item.body)),
            BlockKind::Definitions(definitions) => {
                for definition in definitions {
                    self.inlines(&mut definition.term);
                    walk_blocks(self, &mut definition.body);
                }
            }
            BlockKind::Code(code) => self.inlines(&mut code.caption.content),
            BlockKind::Figure(figure) => self.inlines(&mut figure.caption.content),
            BlockKind::Table(table) => {
                self.inlines(&mut table.caption.content);
                let cells = table.rows.iter_mut().flat_map(|row| &mut row.cells);
                cells.for_each(|cell| walk_blocks(self, &mut cell.body));
            }
            BlockKind::Aside { title, body, .. } => {
                title.iter_mut().for_each(|title| self.inlines(title));
                walk_blocks(self, body);
            }
            BlockKind::Aligned { body, .. } | BlockKind::Styled { body, .. } | BlockKind::Note { body, .. } => {
                walk_blocks(self, body)
            }
            BlockKind::Verse(stanza) => stanza.lines.iter_mut().for_each(|line| self.inlines(&mut line.content)),
            BlockKind::Entries(_, lines) => lines.iter_mut().for_each(|line| self.inlines(&mut line.content)),
            BlockKind::Equation { .. }
            | BlockKind::Rule
            | BlockKind::SceneBreak
            | BlockKind::Command(_)
            | BlockKind::Direction(_) => {}
        }
    }

    fn within_inline(&mut self, inline: &mut Inline) {
        match &mut inline.kind {
            InlineKind::Styled(_, content) | InlineKind::Link(_, content) => self.inlines(content),
            InlineKind::Note(body) => walk_blocks(self, body),
            _ => {}
        }
    }
}

pub(crate) fn walk_blocks(visitor: &mut impl Visitor, blocks: &mut [Block]) {
    blocks.iter_mut().for_each(|block| visitor.block(block));
}
