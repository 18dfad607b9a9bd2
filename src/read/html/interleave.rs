//! HTML in fragments between the components of another syntax, where a tag in one fragment may be closed in a later.

use super::pieces::{Piece, into_blocks, into_inlines};
use super::{Tree, tokens};
use crate::document::{Block, Inline, Target};
use crate::source::{Problem, Sources, Span};

/// Some HTML, its place in the source, and the index of the component that it stands after.
pub(crate) struct Fragment<'a> {
    pub html: &'a str,
    pub span: Span,
    pub after: usize,
}

pub(crate) fn interleave_blocks(
    blocks: Vec<Block>,
    fragments: &[Fragment<'_>],
    sources: &mut Sources,
) -> Result<Vec<Block>, Problem> {
    interleave(blocks.into_iter().map(Piece::Block), fragments, sources).map(into_blocks)
}

pub(crate) fn interleave_inlines(
    content: Vec<Inline>,
    fragments: &[Fragment<'_>],
    sources: &mut Sources,
) -> Result<Vec<Inline>, Problem> {
    interleave(content.into_iter().map(Piece::Inline), fragments, sources).map(into_inlines)
}

fn interleave(
    pieces: impl Iterator<Item = Piece>,
    fragments: &[Fragment<'_>],
    sources: &mut Sources,
) -> Result<Vec<Piece>, Problem> {
    let Some(base) = fragments.first().map(|first| first.span.file) else { return Ok(pieces.collect()) };
    let whole: String = fragments.iter().map(|fragment| fragment.html).collect();
    let target = |address: &str| Target::Address { address: address.to_owned(), base };
    let mut tree = Tree::new(&whole, base, &target, sources);
    let mut fragments = fragments.iter().peekable();
    for (index, piece) in pieces.enumerate() {
        tree.push(piece);
        if let Some(fragment) = fragments.next_if(|fragment| fragment.after == index) {
            tokens(fragment.html)
                .into_iter()
                .try_for_each(|(token, range)| tree.token(token, fragment.span.slice(range)))?;
        }
    }
    Ok(tree.into_pieces())
}
