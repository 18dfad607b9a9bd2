//! The abstract syntax tree that the specification defines.

use std::borrow::Cow;

use crate::read::check_nesting;
use crate::source::{Problem, Span};

/// What the specification makes of a tab, wherever it stands.
pub(super) const TAB: &str = "        ";

pub(super) enum Node<'a> {
    /// A piece of a string. Pieces stay apart so that each keeps its place in the source.
    Text(Cow<'a, str>, Span),
    Element(Element<'a>),
}

pub(super) struct Element<'a> {
    pub kind: Kind<'a>,
    pub children: Vec<Node<'a>>,
    pub span: Span,
    /// The levels of nesting from here down, as an author would count them.
    height: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind<'a> {
    Body,
    Paragraph,
    Header(usize),
    Quote,
    Verbatim,
    Numbered,
    Bulleted,
    Item,
    Definitions,
    Term,
    Description,
    Link,
    Key,
    LinkDefinition,
    Url,
    /// `\name{text}`
    Tagged(&'a str),
    /// `\name{blocks}`
    Subdocument(&'a str),
    /// `## name`, blocks, `##.`
    Section(&'a str),
}

impl<'a> Kind<'a> {
    pub fn name(self) -> Cow<'a, str> {
        Cow::Borrowed(match self {
            Kind::Body => "body",
            Kind::Paragraph => "p",
            Kind::Header(level) => return Cow::Owned(format!("h{level}")),
            Kind::Quote => "blockquote",
            Kind::Verbatim => "pre",
            Kind::Numbered => "ol",
            Kind::Bulleted => "ul",
            Kind::Item => "li",
            Kind::Definitions => "dl",
            Kind::Term => "dt",
            Kind::Description => "dd",
            Kind::Link => "link",
            Kind::Key => "key",
            Kind::LinkDefinition => "link_def",
            Kind::Url => "url",
            Kind::Tagged(name) | Kind::Subdocument(name) | Kind::Section(name) => name,
        })
    }

    /// The name, if the author chose it.
    pub fn tag(self) -> Option<&'a str> {
        match self {
            Kind::Tagged(name) | Kind::Subdocument(name) | Kind::Section(name) => Some(name),
            _ => None,
        }
    }

    fn is_level(self) -> bool {
        self.tag().is_some() || matches!(self, Kind::Quote | Kind::Item | Kind::Description | Kind::Link)
    }
}

impl<'a> Element<'a> {
    /// Refuses a tree too deep to walk, or to drop, by recursion.
    pub fn new(kind: Kind<'a>, children: Vec<Node<'a>>, span: Span) -> Result<Element<'a>, Problem> {
        let below = children.iter().filter_map(Node::element).map(|child| child.height).max();
        let height = below.unwrap_or(0) + usize::from(kind.is_level());
        check_nesting(height, span)?;
        Ok(Element { kind, children, span, height })
    }

    pub fn elements(&self) -> impl Iterator<Item = &Element<'a>> {
        self.children.iter().filter_map(Node::element)
    }

    /// The text on one line, without keys and sub-documents.
    pub fn words(&self) -> String {
        let mut text = String::new();
        self.gather(&mut text);
        text.split_ascii_whitespace().collect::<Vec<&str>>().join(" ")
    }

    fn gather(&self, text: &mut String) {
        for child in &self.children {
            match child {
                Node::Text(piece, _) => text.push_str(piece),
                Node::Element(Element { kind: Kind::Key | Kind::Subdocument(_), .. }) => {}
                Node::Element(element) => element.gather(text),
            }
        }
    }
}

impl<'a> Node<'a> {
    pub fn new(kind: Kind<'a>, children: Vec<Node<'a>>, span: Span) -> Result<Node<'a>, Problem> {
        Element::new(kind, children, span).map(Node::Element)
    }

    pub fn element(&self) -> Option<&Element<'a>> {
        match self {
            Node::Text(..) => None,
            Node::Element(element) => Some(element),
        }
    }

    pub fn span(&self) -> Span {
        match self {
            Node::Text(_, span) | Node::Element(Element { span, .. }) => *span,
        }
    }
}
