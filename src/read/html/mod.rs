//! The HTML that people put in manuscripts, and the tree builder that it shares with Markdown.

mod cards;
mod interleave;
mod look;
mod pieces;
mod role;
mod shape;
mod tags;
#[cfg(test)]
mod tests;
mod tokens;
mod tree;

pub(super) use interleave::{Fragment, interleave_blocks, interleave_inlines};
pub(super) use look::{Look, MARKER_PEN, extent};
pub(super) use pieces::{Piece, trim};
pub(super) use role::{Element, Role, is_block_tag, tone_named};
pub(super) use shape::{apply_look, captioned, words};
pub(super) use tokens::{Tag, Token, tokens};
pub(super) use tree::Tree;

use crate::document::{Block, Inline, Target};
use crate::source::{Problem, Sources, Span};

/// Reads `html`, which stands at `span`, where blocks may stand.
pub(crate) fn blocks(html: &str, span: Span, sources: &mut Sources) -> Result<Vec<Block>, Problem> {
    read(html, span, sources).map(pieces::into_blocks)
}

/// Reads `html`, which stands at `span`, within a line. Blocks in it become lines.
pub(crate) fn inlines(html: &str, span: Span, sources: &mut Sources) -> Result<Vec<Inline>, Problem> {
    read(html, span, sources).map(pieces::into_inlines)
}

fn read(html: &str, span: Span, sources: &mut Sources) -> Result<Vec<Piece>, Problem> {
    let target = |address: &str| Target::Address { address: address.to_owned(), base: span.file };
    let mut tree = Tree::new(html, span.file, &target, sources);
    for (token, range) in tokens(html) {
        tree.token(token, span.slice(range))?;
    }
    Ok(tree.into_pieces())
}
