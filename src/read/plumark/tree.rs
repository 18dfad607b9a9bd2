//! Plumark's own tree: elements as written, before lists, tables and paragraphs are gathered.

use std::rc::Rc;

use super::attributes::Attributes;
use super::sigil::Sigil;
use crate::document::InlineKind;
use crate::source::Span;

#[derive(Clone, Debug)]
pub(super) struct Node<'a> {
    pub kind: NodeKind<'a>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(super) enum NodeKind<'a> {
    /// A slice of one line of the source.
    Text(&'a str),
    /// What an escape or a reference stands for.
    Ready(InlineKind),
    LineEnd,
    /// One or more blank lines.
    Gap,
    /// The border between two cells of a row.
    Pipe,
    Rule,
    /// Shared, so that copying a list of nodes never copies what lies below them.
    Element(Rc<Element<'a>>),
}

#[derive(Clone, Debug)]
pub(super) struct Element<'a> {
    pub sigil: Sigil<'a>,
    pub attributes: Attributes,
    pub content: Vec<Node<'a>>,
    /// The content of a snippet, a formula or verbatim HTML.
    pub literal: (String, Span),
    /// Whether it stands apart from the paragraph round it.
    pub is_block: bool,
    pub is_unary: bool,
    pub span: Span,
}

impl<'a> Node<'a> {
    pub fn is_space(&self) -> bool {
        matches!(self.kind, NodeKind::Text(text) if text.trim_ascii_start().is_empty())
    }

    /// White space, line ends included.
    pub fn is_blank(&self) -> bool {
        self.is_space() || matches!(self.kind, NodeKind::LineEnd | NodeKind::Gap)
    }

    pub fn element(&self) -> Option<&Element<'a>> {
        match &self.kind {
            NodeKind::Element(element) => Some(element),
            _ => None,
        }
    }

    pub fn is_block(&self) -> bool {
        matches!(self.kind, NodeKind::Gap | NodeKind::Rule) || self.element().is_some_and(|element| element.is_block)
    }
}

/// An element in a run of its kind.
#[derive(Clone, Copy)]
pub(super) struct Member<'n, 'a> {
    pub element: &'n Element<'a>,
    pub after_gap: bool,
}
