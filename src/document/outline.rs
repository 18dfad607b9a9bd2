//! Headings as the contents, the bookmarks and the running heads repeat them.

use super::readable::readable;
use super::{AnchorId, Block, BlockKind, Inline, InlineKind, Style, plain_text};
use crate::source::Span;

/// What stands for a spoiler where no bar could be lifted.
const MASK: &str = "[…]";

/// A heading without its notes, links and spoilers.
#[derive(Debug)]
pub(crate) struct Entry {
    pub level: u8,
    pub number: Option<String>,
    pub content: Vec<Inline>,
    /// Whether the contents and the bookmarks list it. Running heads follow it either way.
    pub is_listed: bool,
    pub anchor: AnchorId,
    pub span: Span,
}

impl Entry {
    /// Its number and words, as plain text.
    pub fn title(&self) -> String {
        let text = readable_text(&self.content);
        self.number.as_ref().map_or_else(|| text.clone(), |number| format!("{number} {text}").trim_end().to_owned())
    }
}

/// The entries of `blocks`. A heading inside a quotation, list or box divides that alone, not the book.
pub(super) fn list(blocks: &[Block], hides_spoilers: bool, outline: &mut Vec<Entry>) {
    for block in blocks {
        match (&block.kind, block.anchor) {
            (BlockKind::Heading(heading), Some(anchor)) => {
                let (mut number, mut content) = (heading.number.clone(), bare(&heading.content, hides_spoilers));
                // A chapter with no title is known by its label.
                if let Some(label) = heading.label.as_ref().filter(|_| plain_text(&content).is_empty()) {
                    (number, content) = (None, vec![Inline::text(label, block.span)]);
                }
                let is_listed = heading.listed && (!plain_text(&content).is_empty() || number.is_some());
                outline.push(Entry { level: heading.level, number, content, is_listed, anchor, span: block.span });
            }
            (BlockKind::Styled { body, .. } | BlockKind::Aligned { body, .. }, _) => {
                list(body, hides_spoilers, outline)
            }
            _ => {}
        }
    }
}

/// `content` on one line, without what must be set only once.
pub(super) fn bare(content: &[Inline], hides_spoilers: bool) -> Vec<Inline> {
    let mut kept = Vec::new();
    for inline in content {
        match &inline.kind {
            InlineKind::Text(_) | InlineKind::Math(_) => kept.push(inline.clone()),
            InlineKind::Break | InlineKind::LineEnd { .. } => kept.push(Inline::text(" ", inline.span)),
            InlineKind::Link(_, inner) => kept.extend(bare(inner, hides_spoilers)),
            InlineKind::Styled(style, _) if style.spoiler && hides_spoilers => {
                kept.push(Inline::text(MASK, inline.span))
            }
            InlineKind::Styled(style, inner) => {
                let style = Style { size: None, ..(**style).clone() };
                kept.push(Inline::styled(style, bare(inner, hides_spoilers), inline.span));
            }
            _ => {}
        }
    }
    kept
}

/// The words of `content`, with its formulas as symbols rather than TeX.
pub(crate) fn readable_text(content: &[Inline]) -> String {
    fn spelt(inline: &Inline) -> Inline {
        match &inline.kind {
            InlineKind::Math(tex) => Inline::text(readable(tex), inline.span),
            InlineKind::Styled(_, inner) | InlineKind::Link(_, inner) => {
                Inline::styled(Style::default(), inner.iter().map(spelt).collect(), inline.span)
            }
            _ => inline.clone(),
        }
    }
    plain_text(&content.iter().map(spelt).collect::<Vec<Inline>>())
}
