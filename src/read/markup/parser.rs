//! The parser's state, and the documents that nest in a document.

use rustc_hash::FxHashSet;

use super::blocks::Scope;
use super::cursor::{Cursor, SECTION_END};
use super::tags::Tags;
use super::tree::{Element, Kind, Node};
use super::unclosed;
use crate::source::{FileId, Problem, Span};

pub(super) struct Parser<'a, 't> {
    pub text: &'a str,
    pub file: FileId,
    pub tags: &'t Tags,
    pub cursor: Cursor<'a>,
    pub depth: usize,
    /// The innermost document: the body, a sub-document or a section.
    pub document: Kind<'a>,
    /// Set from that document's closer until every block within it has ended.
    pub closed: bool,
    /// Where sub-documents and sections open that are known to have no closer.
    pub unclosed: FxHashSet<usize>,
    pub warnings: Vec<Problem>,
}

/// The body of `text`, and the warnings.
pub(super) fn parse<'a>(text: &'a str, file: FileId, tags: &Tags) -> Result<(Element<'a>, Vec<Problem>), Problem> {
    let mut parser = Parser::new(text, file, tags, FxHashSet::default());
    // Only a full reading tells a closer from verbatim text, so the first takes every opener at its word.
    let blocks = parser.blocks(0, Scope::Document).or_else(|_| {
        let mut unclosed = unclosed::find(text, tags);
        unclosed.extend(&parser.unclosed);
        parser = Parser::new(text, file, tags, unclosed);
        parser.blocks(0, Scope::Document)
    })?;
    Ok((Element::new(Kind::Body, blocks, Span::new(file, 0..text.len()))?, parser.warnings))
}

impl<'a, 't> Parser<'a, 't> {
    fn new(text: &'a str, file: FileId, tags: &'t Tags, unclosed: FxHashSet<usize>) -> Self {
        let cursor = Cursor::new(text);
        Parser {
            text,
            file,
            tags,
            cursor,
            depth: 0,
            document: Kind::Body,
            closed: false,
            unclosed,
            warnings: Vec::new(),
        }
    }

    /// The next `length` bytes.
    pub fn ahead(&self, length: usize) -> Span {
        Span::new(self.file, self.cursor.at..self.cursor.at + length)
    }

    /// Reads a sub-document or section, from its opener of `length` bytes to just past its closer.
    pub fn inner_document(&mut self, kind: Kind<'a>, length: usize, margin: usize) -> Result<Node<'a>, Problem> {
        let (start, opener, warnings) = (self.cursor.at, self.ahead(length), self.warnings.len());
        self.cursor.enter(length, margin);
        let outer = std::mem::replace(&mut self.document, kind);
        let children = self.nested(opener, margin, Scope::Document)?;
        self.document = outer;
        if !std::mem::take(&mut self.closed) {
            self.unclosed.insert(start);
            let closer = if matches!(kind, Kind::Section(_)) { SECTION_END } else { "}" };
            let message = format!("`{}` is never closed", &self.text[start..start + length]);
            return Err(Problem::error(opener, message).hint(format!("end it with `{closer}`")));
        }
        self.excuse_formula(kind, warnings);
        Node::new(kind, children, Span::new(self.file, start..self.cursor.at))
    }

    /// Passes the closer of the innermost document, if it stands here.
    pub fn close_document(&mut self) -> bool {
        let length = match self.document {
            Kind::Subdocument(_) if self.cursor.rest().starts_with('}') => 1,
            _ if self.is_at_section_end() => SECTION_END.len(),
            _ => return false,
        };
        self.cursor.at += length;
        self.closed = true;
        true
    }

    pub fn is_at_section_end(&self) -> bool {
        matches!(self.document, Kind::Section(_)) && self.cursor.rest() == SECTION_END
    }

    /// Drops all but the first `kept` warnings if `kind` is a formula, since TeX is not Markup.
    pub fn excuse_formula(&mut self, kind: Kind, kept: usize) {
        if self.warnings.len() > kept && kind.tag().is_some_and(|name| self.tags.is_formula(name)) {
            self.warnings.truncate(kept);
        }
    }
}
