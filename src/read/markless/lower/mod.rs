//! The syntax tree to the components that every syntax shares.

mod embed;
mod index;
mod phrase;

use std::rc::Rc;

use super::tree::{Node, NodeKind};
use crate::document::{Block, BlockKind, Code, Heading, Label, ListItem, Marker, Numerals, Style};
use crate::source::{Problem, Sources};

/// The blocks of a document whose own language is `language`.
pub(super) fn blocks(nodes: Vec<Node>, language: Option<String>, sources: &mut Sources) -> Result<Vec<Block>, Problem> {
    Lowering { sources, language: language.unwrap_or_default().into() }.blocks(nodes)
}

struct Lowering<'a> {
    sources: &'a mut Sources,
    /// The language in force. A switch outlasts the list or quotation that it stands in.
    language: Rc<str>,
}

impl Lowering<'_> {
    fn blocks(&mut self, nodes: Vec<Node>) -> Result<Vec<Block>, Problem> {
        let inherited = Rc::clone(&self.language);
        let mut blocks: Vec<Block> = Vec::with_capacity(nodes.len());
        // Each language with the index of the first block in it.
        let mut switches: Vec<(usize, Rc<str>)> = Vec::new();
        let mut header_awaits_body = false;
        let mut nodes = nodes.into_iter().peekable();
        while let Some(Node { kind, span, after_empty_line }) = nodes.next() {
            if !self.language.eq_ignore_ascii_case(switches.last().map_or(&inherited, |(_, language)| language)) {
                switches.push((blocks.len(), Rc::clone(&self.language)));
            }
            let kind = match kind {
                NodeKind::Paragraph(content) => BlockKind::Paragraph(self.inlines(content)),
                NodeKind::Header(level, content) => BlockKind::Heading(Heading::new(level, self.inlines(content))),
                NodeKind::QuoteHeader(content) => {
                    let source = Some(self.inlines(content));
                    let next = nodes.peek().filter(|next| matches!(next.kind, NodeKind::Quote(_)));
                    // Between two quotations a header is the second's, unless it touches only the first.
                    if next.is_none_or(|next| next.after_empty_line && !after_empty_line)
                        && let Some(Block { kind: BlockKind::Quote { source: vacant @ None, .. }, span: whole, .. }) =
                            blocks.last_mut()
                    {
                        (*vacant, *whole) = (source, whole.to(span));
                        continue;
                    }
                    header_awaits_body = next.is_some();
                    BlockKind::Quote { body: Vec::new(), source }
                }
                NodeKind::Quote(nodes) => {
                    let quoted = self.blocks(nodes)?;
                    if std::mem::take(&mut header_awaits_body)
                        && let Some(Block { kind: BlockKind::Quote { body, .. }, span: whole, .. }) = blocks.last_mut()
                    {
                        (*body, *whole) = (quoted, whole.to(span));
                        continue;
                    }
                    BlockKind::Quote { body: quoted, source: None }
                }
                NodeKind::List(items) => {
                    let (outer, mut lowered) = (Rc::clone(&self.language), Vec::with_capacity(items.len()));
                    for item in items {
                        let marker =
                            item.number.map_or(Marker::Bullet, |number| Marker::Number(number, Numerals::Arabic));
                        let language = Rc::clone(&self.language);
                        let body = in_language(self.blocks(item.body)?, &language, &outer);
                        lowered.push(ListItem { marker, body, span: item.span });
                    }
                    BlockKind::List(lowered)
                }
                NodeKind::Aligned(align, body) => BlockKind::Aligned { align, width: None, body: self.blocks(body)? },
                NodeKind::Rule => BlockKind::Rule,
                NodeKind::Code { options, text, text_span } => {
                    let language = options.into_iter().next().filter(|language| !language.is_empty());
                    BlockKind::Code(Box::new(Code { language, text, text_span, ..Code::default() }))
                }
                NodeKind::Footnote(key, content) => {
                    let body = vec![Block::new(BlockKind::Paragraph(self.inlines(content)), span)];
                    BlockKind::Note { key, keeps_key: true, body }
                }
                NodeKind::Command(kind) => kind,
                NodeKind::Embed(embed) => {
                    blocks.push(self.embed(embed, span)?);
                    continue;
                }
                NodeKind::Label(name) => {
                    if let Some(block) = blocks.last_mut() {
                        block.labels.push(Label::plain(name));
                    }
                    continue;
                }
                NodeKind::Language(language) => {
                    self.language = language.into();
                    continue;
                }
            };
            blocks.push(Block::new(kind, span));
        }
        Ok(group_by_language(blocks, &switches, &inherited))
    }
}

fn group_by_language(mut blocks: Vec<Block>, switches: &[(usize, Rc<str>)], inherited: &str) -> Vec<Block> {
    let runs =
        switches.iter().rev().map(|(first, language)| in_language(blocks.split_off(*first), language, inherited));
    let runs: Vec<Vec<Block>> = runs.collect();
    blocks.extend(runs.into_iter().rev().flatten());
    blocks
}

/// `body` marked as being in `language`, unless that is the language round it.
fn in_language(body: Vec<Block>, language: &str, inherited: &str) -> Vec<Block> {
    match body.first().zip(body.last()).map(|(first, last)| first.span.to(last.span)) {
        Some(span) if !language.eq_ignore_ascii_case(inherited) => {
            let style = Box::new(Style::with(|style| style.language = Some(language.to_owned())));
            vec![Block::new(BlockKind::Styled { style, body }, span)]
        }
        _ => body,
    }
}
