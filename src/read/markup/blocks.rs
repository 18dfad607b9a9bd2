//! Parses blocks: paragraphs, headers, and the sections that indentation marks.

use std::iter::repeat_n;

use super::cursor::SECTION_END;
use super::links;
use super::parser::Parser;
use super::tree::{Kind, Node};
use crate::read::check_nesting;
use crate::source::{Concern, Problem, Span};

/// The indentation of a quotation or list, and of an item's text from its marker.
const STEP: usize = 2;
const VERBATIM_STEP: usize = 3;

/// What holds the text being read, which decides what ends it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// Only its closer ends a document, however little a line is indented.
    Document,
    Quote,
    Item,
    Term,
    Description,
}

impl<'a> Parser<'a, '_> {
    pub fn blocks(&mut self, margin: usize, scope: Scope) -> Result<Vec<Node<'a>>, Problem> {
        let mut blocks = Vec::new();
        while !self.ends(margin, scope) {
            let extra = self.cursor.indent.saturating_sub(margin);
            if extra >= VERBATIM_STEP {
                blocks.push(self.verbatim(margin + VERBATIM_STEP)?);
            } else if self.close_document() {
                break;
            } else if extra == STEP {
                blocks.push(self.indented(margin + STEP)?);
            } else if self.cursor.is_at_term() {
                blocks.push(self.definitions(self.cursor.indent, false)?);
            } else if self.depth == 0 && self.cursor.rest().starts_with("-*-") {
                self.cursor.advance();
            } else if let Some(section) = self.section(margin)? {
                blocks.push(section);
            } else {
                self.paragraph(margin, scope, &mut blocks)?;
            }
        }
        Ok(blocks)
    }

    /// Reads the blocks one level down from `opener`.
    pub fn nested(&mut self, opener: Span, margin: usize, scope: Scope) -> Result<Vec<Node<'a>>, Problem> {
        self.depth += 1;
        check_nesting(self.depth, opener)?;
        let blocks = self.blocks(margin, scope)?;
        self.depth -= 1;
        Ok(blocks)
    }

    fn ends(&self, margin: usize, scope: Scope) -> bool {
        if self.closed || self.cursor.is_done() {
            return true;
        }
        match (scope, self.cursor.indent.checked_sub(margin)) {
            (Scope::Document, _) => false,
            (_, None) => true,
            // A list, or verbatim text, of the enclosing section.
            (Scope::Quote | Scope::Description, Some(0)) => self.cursor.list().is_some(),
            (Scope::Quote | Scope::Description, Some(1)) => true,
            _ => false,
        }
    }

    /// Whether the line that the cursor has just reached carries on the paragraph before it.
    pub fn continues(&self, margin: usize, scope: Scope) -> bool {
        if self.cursor.is_done() || self.cursor.blank_lines_before > 0 || self.is_at_section_end() {
            return false;
        }
        match self.cursor.indent.checked_sub(margin) {
            _ if scope == Scope::Term => false,
            None => scope == Scope::Document,
            Some(0) => !(scope == Scope::Description && self.cursor.is_at_term()),
            Some(STEP) => self.cursor.list().is_none(),
            Some(_) => true,
        }
    }

    fn paragraph(&mut self, margin: usize, scope: Scope, blocks: &mut Vec<Node<'a>>) -> Result<(), Problem> {
        let start = self.ahead(0);
        if let Some(level) = self.cursor.header() {
            self.cursor.skip_marker(level);
            blocks.push(enclose(Kind::Header(level), start, self.inlines(margin, scope)?)?);
            return Ok(());
        }
        let warnings = self.warnings.len();
        let content = self.inlines(margin, scope)?;
        match links::find_addresses(&content, self.text) {
            Some(addresses) => {
                // Braces and backslashes are no fault in an address.
                self.warnings.truncate(warnings);
                blocks.extend(links::definitions(content, addresses, self.text)?);
            }
            None => blocks.push(enclose(Kind::Paragraph, start, content)?),
        }
        Ok(())
    }

    fn verbatim(&mut self, margin: usize) -> Result<Node<'a>, Problem> {
        let mut span = self.ahead(0);
        let mut text = String::new();
        while !self.cursor.is_done() && self.cursor.indent >= margin {
            if !text.is_empty() {
                text.extend(repeat_n('\n', self.cursor.blank_lines_before + 1));
            }
            text.extend(repeat_n(' ', self.cursor.indent - margin));
            text.push_str(self.cursor.rest());
            span = span.to(self.ahead(self.cursor.rest().len()));
            self.cursor.advance();
        }
        Node::new(Kind::Verbatim, vec![Node::Text(text.into(), span)], span)
    }

    fn indented(&mut self, margin: usize) -> Result<Node<'a>, Problem> {
        let start = self.ahead(1);
        match self.cursor.list() {
            Some(Kind::Definitions) => self.definitions(margin, true),
            Some(kind) => self.list(kind, margin),
            None => enclose(Kind::Quote, start, self.nested(start, margin, Scope::Quote)?),
        }
    }

    fn is_at_item(&self, kind: Kind, column: usize) -> bool {
        !self.closed && self.cursor.indent == column && self.cursor.list() == Some(kind)
    }

    fn list(&mut self, kind: Kind<'a>, column: usize) -> Result<Node<'a>, Problem> {
        let start = self.ahead(1);
        let mut items = Vec::new();
        while self.is_at_item(kind, column) {
            let marker = self.ahead(1);
            self.cursor.enter(1, column + STEP);
            items.push(enclose(Kind::Item, marker, self.nested(marker, column + STEP, Scope::Item)?)?);
        }
        enclose(kind, start, items)
    }

    fn definitions(&mut self, column: usize, indented: bool) -> Result<Node<'a>, Problem> {
        let start = self.ahead(1);
        let mut children = Vec::new();
        while self.is_at_item(Kind::Definitions, column) {
            let marker = self.ahead(1);
            children.push(self.term(column)?);
            let follows = !self.closed && self.cursor.blank_lines_before == 0;
            let mut body = Vec::new();
            if follows && self.cursor.indent == column + STEP && self.cursor.list().is_none() {
                // Lined up under the term, as the text of other lists is.
                body = self.nested(marker, column + STEP, Scope::Item)?;
            } else if indented {
                body = self.nested(marker, column, Scope::Description)?;
            } else if !self.ends(column, Scope::Description) && self.cursor.indent == column && !self.close_document() {
                // With no indentation to end it, a description is one paragraph.
                self.paragraph(column, Scope::Description, &mut body)?;
            }
            if let Some(first) = body.first() {
                children.push(enclose(Kind::Description, first.span(), body)?);
            }
        }
        enclose(Kind::Definitions, start, children)
    }

    fn term(&mut self, margin: usize) -> Result<Node<'a>, Problem> {
        let (span, line_end) = (self.ahead(self.cursor.rest().len()), self.cursor.end);
        let unmarked = self.text[self.cursor.at..line_end - 1].trim_ascii_end();
        self.cursor.end = self.cursor.at + unmarked.len();
        self.cursor.skip_marker(1);
        let content = self.inlines(margin, Scope::Term)?;
        // A brace ended the sub-document in mid-line, so the last `%` is text of the paragraph outside.
        if self.closed {
            self.cursor.end = self.cursor.end.max(line_end);
        }
        Node::new(Kind::Term, content, span)
    }

    fn section(&mut self, margin: usize) -> Result<Option<Node<'a>>, Problem> {
        let line = self.cursor.rest();
        let warning = match self.cursor.section() {
            Some(name) if !self.unclosed.contains(&self.cursor.at) => {
                let section = self.inner_document(Kind::Section(name), line.len(), margin)?;
                self.cursor.advance();
                return Ok(Some(section));
            }
            Some(_) => Problem::warning(
                Concern::Unclosed,
                self.ahead(line.len()),
                "this section is never closed, so its line is printed",
            )
            .hint("end it with a line `##.`; a header begins with `*`"),
            None if line == SECTION_END => Problem::warning(
                Concern::StrayMarkup,
                self.ahead(line.len()),
                "`##.` closes no section, so it is printed",
            )
            .hint("open one with a line such as `## aside`"),
            None => return Ok(None),
        };
        self.warnings.push(warning);
        Ok(None)
    }
}

/// An element that reaches from `start` to the end of its children.
pub(super) fn enclose<'a>(kind: Kind<'a>, start: Span, children: Vec<Node<'a>>) -> Result<Node<'a>, Problem> {
    let span = children.last().map_or(start, |last| start.to(last.span()));
    Node::new(kind, children, span)
}
