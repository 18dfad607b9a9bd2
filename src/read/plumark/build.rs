//! Nodes to blocks: paragraphs, and the runs of elements that make one list, table or quotation.

use super::attributes::Attribute;
use super::component;
use super::sigil::Sigil;
use super::tree::{Element, Member, Node, NodeKind};
use crate::document::{Block, BlockKind, Inline, InlineKind, Label, Namespace};
use crate::read::html;
use crate::source::{Concern, Problem, Sources};

pub(super) struct Builder<'s> {
    pub sources: &'s mut Sources,
    /// What was written amid a paragraph: labelled notes, which go after it, and floats, which go before.
    pub notes: Vec<Block>,
    /// The lists round the present place.
    pub list_depth: usize,
    pub in_folder: bool,
    /// How many of the runs round the present place have their verbatim elements read as one text.
    pub weaving: usize,
}

impl<'s> Builder<'s> {
    pub fn new(sources: &'s mut Sources) -> Builder<'s> {
        Builder { sources, notes: Vec::new(), list_depth: 0, in_folder: false, weaving: 0 }
    }

    /// Whether the verbatim blocks, or else the verbatim phrases, of `nodes` are read as one text, so that a tag in
    /// one can be closed in another. If so, the caller counts `weaving` down again.
    pub fn begin_weaving(&mut self, nodes: &[Node], of_blocks: bool) -> bool {
        /// The HTML of each such run may nest as deep as a whole document.
        const DEEPEST: usize = 3;
        let mut verbatim =
            nodes.iter().filter_map(Node::element).filter(|it| it.sigil == Sigil::Verbatim && it.is_block == of_blocks);
        let weaves = self.weaving < DEEPEST && verbatim.nth(1).is_some();
        self.weaving += usize::from(weaves);
        weaves
    }

    pub fn blocks(&mut self, mut nodes: &[Node]) -> Result<Vec<Block>, Problem> {
        let mut blocks = Vec::new();
        let (weaves, mut fragments) = (self.begin_weaving(nodes, true), Vec::new());
        while let Some(node) = nodes.first() {
            let taken = match &node.kind {
                _ if node.is_blank() => 1,
                NodeKind::Rule => {
                    blocks.push(Block::new(BlockKind::Rule, node.span));
                    1
                }
                NodeKind::Element(element) if weaves && element.is_block && element.sigil == Sigil::Verbatim => {
                    fragments.push(html::Fragment {
                        html: &element.literal.0,
                        span: element.literal.1,
                        after: blocks.len(),
                    });
                    blocks.extend(labelled(element, vec![Block::placeholder(element.span)]));
                    1
                }
                NodeKind::Element(first) if first.is_block => {
                    let (run, taken) = run_of(first, nodes);
                    match first.sigil {
                        Sigil::Item { .. } => blocks.extend(self.lists(&run)?),
                        Sigil::Topic | Sigil::Description => blocks.push(self.glossary(&run)?),
                        Sigil::Row => blocks.push(self.table(&run)?),
                        Sigil::Component(name) => self.components(name, &run, &mut blocks)?,
                        _ => self.element(&run, &mut blocks)?,
                    }
                    taken
                }
                _ => {
                    let length = nodes.iter().position(Node::is_block).unwrap_or(nodes.len());
                    let content = self.inlines(&nodes[..length])?;
                    blocks.extend(self.notes.extract_if(.., |block| is_float(block)));
                    blocks.extend(paragraph(content));
                    blocks.append(&mut self.notes);
                    length
                }
            };
            nodes = &nodes[taken..];
        }
        if !weaves {
            return Ok(blocks);
        }
        self.weaving -= 1;
        html::interleave_blocks(blocks, &fragments, self.sources)
    }

    /// Content where only a line of text fits: its paragraphs joined, and the blocks left over.
    pub fn line(&mut self, nodes: &[Node]) -> Result<(Vec<Inline>, Vec<Block>), Problem> {
        let (mut line, mut rest) = (Vec::new(), Vec::new());
        for block in self.blocks(nodes)? {
            match block.kind {
                BlockKind::Paragraph(content) if rest.last().is_none_or(is_float) && block.labels.is_empty() => {
                    if !line.is_empty() {
                        line.push(Inline::new(InlineKind::Break, block.span.slice(0..0)));
                    }
                    line.extend(content);
                }
                _ => rest.push(block),
            }
        }
        Ok((line, rest))
    }

    /// The value of an attribute as `read` takes it; one that it refuses gets a warning.
    pub fn value<T>(
        &mut self,
        attribute: Option<&Attribute>,
        expected: &str,
        read: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        let attribute = attribute?;
        let value = read(attribute.value.trim());
        if value.is_none() {
            let message = format!("the `{}` attribute takes {expected}, so this value is not used", attribute.name);
            self.sources.report(Problem::warning(Concern::BadValue, attribute.span, message));
        }
        value
    }
}

/// The elements at the start of `nodes` that belong with `first`, and the nodes that they take.
fn run_of<'n, 'a>(first: &'n Element<'a>, nodes: &'n [Node<'a>]) -> (Vec<Member<'n, 'a>>, usize) {
    let mut run = vec![Member { element: first, after_gap: false }];
    let (mut taken, mut after_gap) = (1, false);
    for (index, node) in nodes.iter().enumerate().skip(1) {
        match node.element() {
            Some(element) if element.is_block && continues(first, element, after_gap) => {
                run.push(Member { element, after_gap });
                (taken, after_gap) = (index + 1, false);
            }
            None if node.is_blank() => after_gap |= matches!(node.kind, NodeKind::Gap),
            _ => break,
        }
    }
    (run, taken)
}

fn is_float(block: &Block) -> bool {
    matches!(&block.kind, BlockKind::Figure(figure) if figure.float.is_some())
}

fn continues(first: &Element, next: &Element, after_gap: bool) -> bool {
    match (first.sigil, next.sigil) {
        (Sigil::Item { .. }, Sigil::Item { .. }) => true,
        (Sigil::Topic | Sigil::Description, Sigil::Topic | Sigil::Description) => true,
        (Sigil::Row, Sigil::Row) => !after_gap,
        (Sigil::Component(first), Sigil::Component(next)) => component::share_a_list(first, next),
        (Sigil::Quote | Sigil::Align(_), sigil) => {
            sigil == first.sigil && first.is_unary && next.is_unary && next.attributes.0.is_empty() && !after_gap
        }
        _ => false,
    }
}

pub(super) fn paragraph(content: Vec<Inline>) -> Option<Block> {
    let span = content.first()?.span.to(content.last()?.span);
    Some(Block::new(BlockKind::Paragraph(content), span))
}

pub(super) fn words(attribute: &Attribute) -> Vec<Inline> {
    vec![Inline::text(attribute.value.trim(), attribute.span)]
}

/// The name that links and references know an element by.
pub(super) fn label(element: &Element) -> Option<Label> {
    let space = match element.sigil {
        Sigil::Media => Namespace::Figure,
        Sigil::Row => Namespace::Table,
        Sigil::Heading(_) => Namespace::Section,
        Sigil::Snippet(_) => Namespace::Listing,
        Sigil::Math => Namespace::Equation,
        _ => Namespace::Plain,
    };
    element.attributes.any(&["label", "id"]).map(|attribute| Label { space, name: attribute.value.trim().to_owned() })
}

/// Gives the element's label, if it has one, to the first of the blocks made of it.
pub(super) fn labelled(element: &Element, mut blocks: Vec<Block>) -> Vec<Block> {
    if let Some(label) = label(element) {
        if blocks.is_empty() {
            blocks.push(Block::placeholder(element.span));
        }
        blocks[0].labels.push(label);
    }
    blocks
}
