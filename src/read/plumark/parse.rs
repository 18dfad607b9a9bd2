//! Tokens to elements. Here it is settled what is markup and what is only punctuation.

use std::collections::BTreeMap;
use std::ops::Range;

use super::attributes::{Attribute, Attributes, Pair};
use super::brackets::Tokens;
use super::component;
use super::escape::Escape;
use super::list::ordinal_value;
use super::scan::{Head, TokenKind, scan};
use super::sigil::{Face, Mark, Sigil};
use super::tree::{Element, Node, NodeKind};
use super::variables::Variable;
use crate::document::{InlineKind, Label, Namespace};
use crate::read::check_nesting;
use crate::source::{Concern, FileId, Problem, Sources, Span};
use crate::style::Assignment;

pub(super) struct Parser<'a, 's> {
    pub text: &'a str,
    pub file: FileId,
    pub sources: &'s mut Sources,
    pub settings: Vec<Assignment>,
    pub variables: BTreeMap<String, Variable<'a>>,
    /// The number of elements round the present place.
    pub depth: usize,
}

/// The stretch of tokens that makes one element's content.
#[derive(Clone, Copy)]
struct Scope {
    end: usize,
    /// It stops early, with the line or the cell.
    is_unary: bool,
    in_row: bool,
}

impl<'a, 's> Parser<'a, 's> {
    pub fn new(text: &'a str, file: FileId, sources: &'s mut Sources, settings: Vec<Assignment>) -> Parser<'a, 's> {
        let variables = settings.iter().map(|one| (one.key.clone(), Variable::plain(&one.value, one.span))).collect();
        Parser { text, file, sources, settings, variables, depth: 0 }
    }

    /// Reads `range` as a whole `document`, or as part of a line.
    pub fn parse(&mut self, range: Range<usize>, document: bool) -> Result<Vec<Node<'a>>, Problem> {
        let text = &self.text[..range.end];
        let tokens = Tokens::new(text, scan(text, range.start, document, self.file, self.sources)?);
        Ok(self.nodes(&tokens, 0, Scope { end: tokens.list.len(), is_unary: false, in_row: false })?.0)
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.file, range)
    }

    /// The nodes from token `at` on, and the index of the first token that they leave.
    fn nodes(&mut self, tokens: &Tokens<'a>, mut at: usize, scope: Scope) -> Result<(Vec<Node<'a>>, usize), Problem> {
        let mut nodes: Vec<Node<'a>> = Vec::new();
        // A pipe between brackets that are only text parts no cells.
        let mut bracketed_until = 0;
        let mut in_ordered_list = false;
        while at < scope.end {
            let token = &tokens.list[at];
            let span = self.span(token.range.clone());
            let parts_cells = scope.in_row && at >= bracketed_until;
            let kind = match &token.kind {
                TokenKind::Newline if scope.is_unary => break,
                TokenKind::Pipe if parts_cells && scope.is_unary => break,
                TokenKind::Pipe if parts_cells => Some(NodeKind::Pipe),
                TokenKind::Newline if at > 0 && tokens.begins_line(at) => Some(NodeKind::Gap),
                TokenKind::Newline => Some(NodeKind::LineEnd),
                TokenKind::Dashes => Some(NodeKind::Rule),
                TokenKind::Escape(escape) => self.escape(escape, span).map(NodeKind::Ready),
                TokenKind::Reference => self.reference(token.range.clone()).map(NodeKind::Ready),
                TokenKind::Directive(pairs) => {
                    self.assign(pairs)?;
                    at += 1;
                    continue;
                }
                TokenKind::Variable(name) if self.expand(name, span, &mut nodes)? => {
                    at += 1;
                    continue;
                }
                TokenKind::Literal(literal) => {
                    let mut element = self.element(&literal.head, &[], span)?;
                    element.literal = (literal.text.clone(), self.span(literal.inside.clone()));
                    element.is_block = literal.is_block || is_displayed(&element, tokens, at..at);
                    Some(NodeKind::Element(element.into()))
                }
                TokenKind::Unary(head) if begins_item(head, &nodes, in_ordered_list) => {
                    let mut element = self.element(head, &[], span)?;
                    (element.content, at) = self.content(tokens, at, Scope { is_unary: true, ..scope })?;
                    element.span = span.to(self.span(tokens.list[at - 1].range.clone()));
                    (element.is_block, element.is_unary) = (true, true);
                    in_ordered_list |= matches!(head.sigil, Sigil::Item { mark: Mark::Ordinal(_), .. });
                    nodes.push(Node { span: element.span, kind: NodeKind::Element(element.into()) });
                    continue;
                }
                TokenKind::Open(head) => match tokens.closers[at] {
                    Some(close) => {
                        let close = close as usize;
                        if let Some(element) = self.bracketed(tokens, head.as_deref(), at..close, &nodes, scope)? {
                            nodes.push(Node { span: element.span, kind: NodeKind::Element(element.into()) });
                            at = close + 1;
                            continue;
                        }
                        bracketed_until = bracketed_until.max(close);
                        None
                    }
                    None => {
                        if head.is_some() && tokens.begins_line(at) && tokens.ends_line(at) {
                            let problem = Problem::warning(Concern::Unclosed, span, "this bracket is never closed");
                            self.sources.report(problem.hint("end the element with `]` on a line of its own"));
                        }
                        None
                    }
                },
                _ => None,
            };
            in_ordered_list &= !matches!(kind, Some(NodeKind::Gap));
            match kind {
                Some(kind) => nodes.push(Node { kind, span }),
                None => self.push_text(&mut nodes, token.range.clone()),
            }
            at += 1;
        }
        Ok((nodes, at))
    }

    fn content(&mut self, tokens: &Tokens<'a>, opener: usize, scope: Scope) -> Result<(Vec<Node<'a>>, usize), Problem> {
        self.depth += 1;
        check_nesting(self.depth, self.span(tokens.list[opener].range.clone()))?;
        let content = self.nodes(tokens, opener + 1, scope);
        self.depth -= 1;
        content
    }

    fn push_text(&self, nodes: &mut Vec<Node<'a>>, mut range: Range<usize>) {
        let adjoins = |last: &mut Node| matches!(last.kind, NodeKind::Text(_)) && last.span.end as usize == range.start;
        if let Some(last) = nodes.pop_if(adjoins) {
            range.start = last.span.start as usize;
        }
        nodes.push(Node { kind: NodeKind::Text(&self.text[range.clone()]), span: self.span(range) });
    }

    /// The element between the tokens at both ends of `pair`, unless they are only brackets.
    fn bracketed(
        &mut self,
        tokens: &Tokens<'a>,
        head: Option<&Head<'a>>,
        pair: Range<usize>,
        before: &[Node<'a>],
        scope: Scope,
    ) -> Result<Option<Box<Element<'a>>>, Problem> {
        let (opener, closer) = (&tokens.list[pair.start], &tokens.list[pair.end]);
        let TokenKind::Close(postfix) = &closer.kind else { return Ok(None) };
        let row = Head { sigil: Sigil::Row, pairs: Vec::new() };
        let head = head.unwrap_or(&row);
        let span = self.span(opener.range.start..closer.range.end);
        let inside = &self.text[opener.range.end..closer.range.start];
        let has_attributes = !head.pairs.is_empty() || !postfix.is_empty();
        let is_fence = tokens.ends_line(pair.start);
        let fills_lines = tokens.begins_line(pair.start) && tokens.ends_line(pair.end);
        let last = before.iter().rfind(|node| !node.is_space());
        let leads = last.is_none_or(|node| node.is_block() || matches!(node.kind, NodeKind::LineEnd | NodeKind::Pipe));
        let trails = match tokens.after(pair.end) {
            None | Some(TokenKind::Newline | TokenKind::Close(_)) => true,
            Some(TokenKind::Pipe) => scope.in_row,
            Some(TokenKind::Open(Some(next))) => next.sigil.is_block() || matches!(next.sigil, Sigil::Component(_)),
            Some(_) => false,
        };
        let preceding = &self.text[..opener.range.start];
        let is_detached = leads || preceding.ends_with(|c: char| c.is_whitespace() || "([“‘".contains(c));
        let is_markup = match head.sigil {
            Sigil::Row => fills_lines && inside.chars().nth(1).is_some(),
            _ if is_fence => true,
            // "wow![1]", "who?[2]" and "the end.[3]" are prose.
            Sigil::Link | Sigil::Media | Sigil::Face(Face::Span) => has_attributes || is_detached,
            Sigil::Note => {
                let follows_stop = preceding.ends_with(['.', ',', ';', ':', '!', '?']) && !preceding.ends_with("..");
                has_attributes || is_detached || (follows_stop && inside.parse::<u32>().is_err())
            }
            Sigil::Component(name) => has_attributes || (leads && trails) || component::is_known(name),
            Sigil::Item { mark: Mark::Ordinal(word), level: 0 } if !is_leader(word) => {
                leads && trails && inside.parse::<u32>().is_err()
            }
            sigil if sigil.is_block() => leads && (trails || has_attributes),
            _ => true,
        };
        if !is_markup {
            return Ok(None);
        }
        let mut element = self.element(head, postfix, span)?;
        if !self.complete(&mut element, inside, &self.text[closer.range.end..]) {
            return Ok(None);
        }
        let inner = Scope { end: pair.end, is_unary: false, in_row: head.sigil == Sigil::Row };
        element.content = self.content(tokens, pair.start, inner)?.0;
        let is_multiline = is_fence || (fills_lines && inside.contains('\n'));
        element.is_block = match head.sigil {
            Sigil::Note => leads && trails && !scope.is_unary,
            Sigil::Component(name) if !component::is_inline(name) => true,
            Sigil::Component(_) if fills_lines => true,
            sigil => {
                let holds_blocks = element.content.iter().any(Node::is_block);
                sigil.is_block() || is_multiline || holds_blocks || is_displayed(&element, tokens, pair)
            }
        };
        Ok(Some(element))
    }

    /// Lets a picture that names no source take its content for one; false if that is no file name.
    fn complete(&mut self, element: &mut Element<'a>, inside: &str, following: &str) -> bool {
        let wants_attributes = matches!(element.sigil, Sigil::Link | Sigil::Media | Sigil::Component(_));
        if wants_attributes && element.attributes.0.is_empty() && following.starts_with('(') {
            let end = element.span.end as usize;
            let problem =
                Problem::warning(Concern::StrayMarkup, self.span(end..end + 1), "this is not an attribute block");
            self.sources.report(problem.hint("values go in quotes: `('value')` or `(name = 'value')`"));
        }
        if element.sigil != Sigil::Media || element.attributes.any(&["source", "src"]).is_some() {
            return true;
        }
        const LONGEST: usize = 1024;
        let extension = Some(inside).filter(|name| name.len() <= LONGEST).and_then(|name| name.rsplit_once('.'));
        let is_file = extension.is_some_and(|(_, end)| !end.is_empty() && end.chars().all(char::is_alphanumeric));
        if is_file {
            let source = Attribute { name: "source".to_owned(), value: inside.trim().to_owned(), span: element.span };
            element.attributes.0.push(source);
        } else {
            let problem = Problem::warning(
                Concern::MissingPicture,
                element.span,
                "this picture has no source, and is printed as text",
            );
            self.sources.report(problem.hint("write `![description]('file.png')`"));
        }
        is_file
    }

    fn element(&mut self, head: &Head<'a>, postfix: &[Pair<'a>], span: Span) -> Result<Box<Element<'a>>, Problem> {
        let mut attributes = Attributes::default();
        for pair in head.pairs.iter().chain(postfix) {
            let span = self.span(pair.value.clone());
            match Some(pair.name).filter(|name| !name.is_empty()).or(head.sigil.key()) {
                Some(name) => {
                    attributes.0.push(Attribute { name: name.replace('_', "-"), value: self.string(pair)?, span })
                }
                None => {
                    let problem = Problem::warning(
                        Concern::IgnoredOption,
                        span,
                        "this element has no key attribute, so the value is not used",
                    );
                    self.sources.report(problem.hint("name the attribute, or write `\\(` to print the parentheses"));
                }
            }
        }
        Ok(Box::new(Element {
            sigil: head.sigil,
            attributes,
            content: Vec::new(),
            literal: (String::new(), span),
            is_block: false,
            is_unary: false,
            span,
        }))
    }

    pub fn escape(&mut self, escape: &Escape, span: Span) -> Option<InlineKind> {
        match escape {
            Escape::Break => Some(InlineKind::Break),
            Escape::Text(text) => Some(InlineKind::Text(text.clone())),
            Escape::Bad(reason) => {
                self.sources.report(Problem::warning(
                    Concern::StrayMarkup,
                    span,
                    format!("this escape is printed as written: {reason}"),
                ));
                None
            }
        }
    }

    fn reference(&mut self, range: Range<usize>) -> Option<InlineKind> {
        let (namespace, name) = self.text[range.start + 1..range.end - 1].split_once(':')?;
        let space = match namespace {
            "fn" => return Some(InlineKind::NoteReference(name.to_owned())),
            "fig" => Namespace::Figure,
            "tbl" => Namespace::Table,
            "sec" => Namespace::Section,
            "ex" => Namespace::Listing,
            "eq" => Namespace::Equation,
            _ => {
                let problem = Problem::warning(
                    Concern::UnknownMarkup,
                    self.span(range),
                    format!("there is no namespace `{namespace}`"),
                );
                self.sources.report(problem.hint("the namespaces are fig, tbl, sec, fn, ex and eq"));
                return None;
            }
        };
        Some(InlineKind::Reference(Box::new(Label { space, name: name.to_owned() })))
    }
}

/// Whether an element in the inline frame, from token to token of `pair`, is set as a block all
/// the same: one that needs a number or a caption, or a picture that is a paragraph by itself.
fn is_displayed(element: &Element, tokens: &Tokens, pair: Range<usize>) -> bool {
    let is_newline = |index: usize| tokens.list.get(index).is_none_or(|token| matches!(token.kind, TokenKind::Newline));
    let fills_line = || tokens.begins_line(pair.start) && tokens.ends_line(pair.end);
    let is_numbered = element.attributes.any(&["label", "caption", "float"]).is_some();
    match element.sigil {
        Sigil::Snippet(_) | Sigil::Math => is_numbered && fills_line(),
        Sigil::Media => {
            fills_line()
                && (is_numbered || (pair.start.checked_sub(2).is_none_or(is_newline) && is_newline(pair.end + 2)))
        }
        Sigil::Verbatim => fills_line() && element.literal.0.starts_with('<') && is_newline(pair.end + 2),
        _ => false,
    }
}

/// Whether a list may start with this word: a number, a letter, `aa`, or a small Roman numeral.
fn is_leader(word: &str) -> bool {
    let is_roman = word.bytes().all(|byte| b"ivxlIVXL".contains(&byte)) && ordinal_value(word).1.is_some();
    word.len() == 1 || word.eq_ignore_ascii_case("aa") || is_roman || word.parse::<u32>().is_ok()
}

/// Tells an ordered item from a line of prose that begins with the last word of a sentence.
fn begins_item(head: &Head, before: &[Node], in_list: bool) -> bool {
    let Sigil::Item { mark: Mark::Ordinal(word), level } = head.sigil else { return true };
    if level > 0 || !head.pairs.is_empty() {
        return true;
    }
    let previous = before.iter().rfind(|node| !node.is_space() && !matches!(node.kind, NodeKind::LineEnd));
    if !is_leader(word) {
        let (latin, roman) = ordinal_value(word);
        let earlier = before.iter().rfind(|node| !node.is_blank()).and_then(Node::element).map(|element| element.sigil);
        let Some(Sigil::Item { mark: Mark::Ordinal(earlier), level }) = earlier else { return false };
        let (earlier_latin, earlier_roman) = ordinal_value(earlier);
        let follows = |value: Option<u64>, earlier: Option<u64>| value.is_some() && value == earlier.map(|n| n + 1);
        return follows(latin, earlier_latin) || follows(roman, earlier_roman) || (level > 0 && word.len() == 2);
    }
    let interrupts = previous.is_some_and(|node| match node.kind {
        NodeKind::Text(text) => !text.trim_end().ends_with([':', '.']),
        _ => !node.is_block(),
    });
    !interrupts || in_list || ["1", "a", "A", "i", "I"].contains(&word)
}
