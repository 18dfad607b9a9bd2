//! Parses the content of a paragraph: text, escapes, tags and links.

use std::borrow::Cow;

use super::blocks::{Scope, enclose};
use super::cursor::opening_tag;
use super::parser::Parser;
use super::tree::{Kind, Node};
use crate::source::{Concern, Problem, Span};

/// A paragraph so far. An opener stands in `nodes` as text until its closer comes, so one that has
/// none needs no second reading.
#[derive(Default)]
struct Run<'a> {
    nodes: Vec<Node<'a>>,
    braces: Vec<Brace<'a>>,
    brackets: Vec<Bracket>,
}

struct Brace<'a> {
    index: usize,
    tag: Option<&'a str>,
    warnings_before: usize,
}

struct Bracket {
    index: usize,
    bar: Option<usize>,
}

impl<'a> Run<'a> {
    /// The open link, unless a brace has opened within it.
    fn link(&mut self) -> Option<&mut Bracket> {
        let brace = self.braces.last();
        self.brackets.last_mut().filter(|bracket| brace.is_none_or(|brace| brace.index < bracket.index))
    }

    /// Takes off the opener at `index` and all after it.
    fn take_from(&mut self, index: usize) -> (Span, Vec<Node<'a>>) {
        let children = self.nodes.split_off(index + 1);
        (self.nodes.remove(index).span(), children)
    }

    fn close_link(&mut self, closer: Span) -> Result<(), Problem> {
        let Some(bracket) = self.brackets.pop() else { return Ok(()) };
        if let Some(bar) = bracket.bar {
            let (opener, children) = self.take_from(bar);
            self.nodes.push(enclose(Kind::Key, opener, children)?);
        }
        let (opener, children) = self.take_from(bracket.index);
        self.nodes.push(Node::new(Kind::Link, children, opener.to(closer))?);
        Ok(())
    }

    fn trim_end(&mut self) {
        while let Some(Node::Text(Cow::Borrowed(text), span)) = self.nodes.last_mut() {
            *text = text.trim_ascii_end();
            *span = span.slice(0..text.len());
            if !text.is_empty() {
                return;
            }
            self.nodes.pop();
        }
    }
}

impl<'a> Parser<'a, '_> {
    /// Reads to the end of the paragraph, or through the brace that closes its sub-document.
    pub fn inlines(&mut self, margin: usize, scope: Scope) -> Result<Vec<Node<'a>>, Problem> {
        let mut run = Run::default();
        while !self.closed {
            match self.cursor.rest().as_bytes() {
                [] => {
                    let line_end = self.ahead(1);
                    self.cursor.advance();
                    if !self.continues(margin, scope) {
                        break;
                    }
                    run.nodes.push(Node::Text(" ".into(), line_end));
                }
                [b'\\', ..] => self.backslash(&mut run, margin)?,
                [b'{', ..] => self.open_brace(&mut run, None),
                [b'}', ..] => self.close_brace(&mut run)?,
                [b'[', ..] => {
                    run.brackets.push(Bracket { index: run.nodes.len(), bar: None });
                    self.keep(&mut run, 1);
                }
                [b'|', ..] => {
                    let index = run.nodes.len();
                    if let Some(link) = run.link() {
                        link.bar.get_or_insert(index);
                    }
                    self.keep(&mut run, 1);
                }
                [b']', ..] if run.link().is_some() => {
                    run.close_link(self.ahead(1))?;
                    self.cursor.at += 1;
                }
                [_, rest @ ..] => {
                    let plain = rest.iter().position(|byte| matches!(byte, b'\\' | b'{' | b'}' | b'[' | b']' | b'|'));
                    self.keep(&mut run, 1 + plain.unwrap_or(rest.len()));
                }
            }
        }
        for brace in &run.braces {
            self.warn_unclosed(brace.tag, run.nodes[brace.index].span());
        }
        run.trim_end();
        Ok(run.nodes)
    }

    /// Takes the next `length` bytes as text.
    fn keep(&mut self, run: &mut Run<'a>, length: usize) {
        run.nodes.push(Node::Text(self.cursor.rest()[..length].into(), self.ahead(length)));
        self.cursor.at += length;
    }

    fn backslash(&mut self, run: &mut Run<'a>, margin: usize) -> Result<(), Problem> {
        let rest = self.cursor.rest();
        match (opening_tag(rest), rest[1..].chars().next()) {
            (Some(name), _) if !self.tags.is_subdocument(name) => self.open_brace(run, Some(name)),
            (Some(name), _) if self.unclosed.contains(&self.cursor.at) => {
                self.warn_unclosed(Some(name), self.ahead(name.len() + 2));
                self.keep(run, name.len() + 2);
            }
            (Some(name), _) => run.nodes.push(self.inner_document(Kind::Subdocument(name), name.len() + 2, margin)?),
            (None, Some(escaped)) if !escaped.is_alphanumeric() => {
                self.cursor.at += 1;
                self.keep(run, escaped.len_utf8());
            }
            (None, _) => {
                let warning = Problem::warning(
                    Concern::StrayMarkup,
                    self.ahead(1),
                    "this backslash begins no tag or escape, so it is printed",
                );
                self.warnings.push(warning.hint(r"write `\name{text}` for a tag, or `\\` for a backslash"));
                self.keep(run, 1);
            }
        }
        Ok(())
    }

    fn open_brace(&mut self, run: &mut Run<'a>, tag: Option<&'a str>) {
        run.braces.push(Brace { index: run.nodes.len(), tag, warnings_before: self.warnings.len() });
        self.keep(run, tag.map_or(1, |name| name.len() + 2));
    }

    fn close_brace(&mut self, run: &mut Run<'a>) -> Result<(), Problem> {
        let Some(brace) = run.braces.pop() else {
            if !self.close_document() {
                let warning =
                    Problem::warning(Concern::StrayMarkup, self.ahead(1), "`}` closes nothing, so it is printed");
                self.warnings.push(warning.hint(r"write `\}` for a brace"));
                self.keep(run, 1);
            }
            return Ok(());
        };
        run.brackets.truncate(run.brackets.partition_point(|bracket| bracket.index < brace.index));
        let Some(name) = brace.tag else {
            self.keep(run, 1);
            return Ok(());
        };
        let (opener, children) = run.take_from(brace.index);
        run.nodes.push(Node::new(Kind::Tagged(name), children, opener.to(self.ahead(1)))?);
        self.excuse_formula(Kind::Tagged(name), brace.warnings_before);
        self.cursor.at += 1;
        Ok(())
    }

    fn warn_unclosed(&mut self, tag: Option<&str>, span: Span) {
        let opener = &self.text[span.start as usize..span.end as usize];
        let hint = match tag {
            None => r"write `\{` for a brace",
            Some(name) if self.tags.is_subdocument(name) => "end it with `}`",
            Some(_) => "end it with `}` in the same paragraph, or name the tag in `markup-subdocuments`",
        };
        self.warnings.push(
            Problem::warning(Concern::Unclosed, span, format!("`{opener}` is never closed, so it is printed"))
                .hint(hint),
        );
    }
}

/// `text` with its escapes resolved. A backslash that escapes nothing stays.
pub(super) fn unescape(text: &str) -> String {
    let mut chars = text.chars().peekable();
    let mut plain = String::with_capacity(text.len());
    while let Some(c) = chars.next() {
        plain.push(chars.next_if(|next| c == '\\' && !next.is_alphanumeric()).unwrap_or(c));
    }
    plain
}
