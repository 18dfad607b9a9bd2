//! The stack of open elements. An HTML element may hold Markdown, and the other way round.

use rustc_hash::FxHashSet;

use super::pieces::{Piece, into_blocks};
use super::shape::shape;
use super::{Element, Role};
use crate::document::{Block, Inline, InlineKind, Marker, Target};
use crate::read::check_nesting;
use crate::source::{Concern, FileId, Problem, Sources, Span};

pub(crate) struct Tree<'a> {
    pub sources: &'a mut Sources,
    /// The file that the addresses of pictures are relative to.
    pub base: FileId,
    /// Where a link to an address leads.
    pub target: &'a dyn Fn(&str) -> Target,
    /// The whole text, to see whether a tag is ever closed.
    pub(super) text: &'a str,
    pub(super) end_tags: Option<FxHashSet<String>>,
    pub(super) warned: FxHashSet<String>,
    /// The tags that were passed over at the limit of nesting.
    pub(super) too_deep: FxHashSet<String>,
    pub(super) open: Vec<Open>,
    /// The content so far of all the open elements, outermost first.
    pieces: Vec<Piece>,
}

pub(super) struct Open {
    pub element: Element,
    /// The name of its tag. Markdown has none, and closes its elements itself.
    pub tag: Option<String>,
    /// Its end tag has come, but within a Markdown element that is still open.
    pub ended: bool,
    /// Where its content starts among the pieces.
    first: usize,
    /// The levels of Markdown down to it.
    depth: usize,
}

impl<'a> Tree<'a> {
    pub fn new(text: &'a str, base: FileId, target: &'a dyn Fn(&str) -> Target, sources: &'a mut Sources) -> Tree<'a> {
        let (warned, too_deep) = Default::default();
        Tree { sources, base, target, text, end_tags: None, warned, too_deep, open: Vec::new(), pieces: Vec::new() }
    }

    /// Opens an element of Markdown.
    pub fn open(&mut self, element: Element) -> Result<(), Problem> {
        if !element.role.is_inline() {
            self.end_implied("p");
        }
        let span = element.span;
        check_nesting(self.enter(element, None), span)
    }

    /// Closes the innermost element of Markdown, and any HTML left open in it.
    pub fn close(&mut self) {
        if let Some(at) = self.open.iter().rposition(|open| open.tag.is_none()) {
            self.close_from(at);
        }
    }

    /// Takes back what was last added to the innermost element.
    pub fn take_last(&mut self) -> Option<Piece> {
        let first = self.open.last().map_or(0, |open| open.first);
        if self.pieces.len() > first { self.pieces.pop() } else { None }
    }

    /// Makes a task of the innermost list item.
    pub fn check(&mut self, done: bool) {
        if let Some(item) = self.open.iter_mut().rfind(|open| matches!(open.element.role, Role::Item(_))) {
            item.element.role = Role::Item(Some(Marker::Check(done)));
        }
    }

    pub fn push(&mut self, piece: Piece) {
        self.pieces.push(piece);
    }

    pub fn inline(&mut self, kind: InlineKind, span: Span) {
        self.push(Piece::Inline(Inline::new(kind, span)));
    }

    /// Adds text, joined to the text before it where offsets into both stay true.
    pub fn text(&mut self, text: &str, span: Span) {
        let is_exact = |text: &str, span: Span| text.len() == (span.end - span.start) as usize;
        let first = self.open.last().map_or(0, |open| open.first);
        if let Some(Piece::Inline(Inline { kind: InlineKind::Text(before), span: at })) =
            self.pieces[first..].last_mut()
            && (at.file, at.end) == (span.file, span.start)
            && is_exact(before, *at)
            && is_exact(text, span)
        {
            before.push_str(text);
            at.end = span.end;
        } else if !text.is_empty() {
            self.push(Piece::Inline(Inline::text(text, span)));
        }
    }

    pub fn finish(self) -> Vec<Block> {
        into_blocks(self.into_pieces())
    }

    pub(super) fn into_pieces(mut self) -> Vec<Piece> {
        self.close_from(0);
        self.pieces
    }

    /// Returns the levels of Markdown that are now open.
    pub(super) fn enter(&mut self, element: Element, tag: Option<String>) -> usize {
        let counts = tag.is_none() && !element.role.is_frame();
        let depth = self.open.last().map_or(0, |open| open.depth) + usize::from(counts);
        self.open.push(Open { element, tag, ended: false, first: self.pieces.len(), depth });
        depth
    }

    /// Closes the element at `at` in the stack with all within it, and those that waited for it.
    pub(super) fn close_from(&mut self, at: usize) {
        let mut keep = at;
        loop {
            while self.open.len() > keep
                && let Some(Open { mut element, tag, ended, first, .. }) = self.open.pop()
            {
                let content = self.pieces.split_off(first);
                if let (Some(tag), false, Role::Hidden) = (tag, ended, &element.role) {
                    // A stray tag must not make the text after it vanish.
                    self.warn_once(
                        Concern::Unclosed,
                        format!("the HTML tag `<{tag}>` is not closed"),
                        element.span,
                        None,
                    );
                    element.role = Role::Phrase;
                }
                shape(element, content, &mut self.pieces);
            }
            let mut html = self.open.iter().enumerate().rev().take_while(|(_, open)| open.tag.is_some());
            match html.find(|(_, open)| open.ended) {
                Some((waiting, _)) => keep = waiting,
                None => return,
            }
        }
    }

    /// Closes the element whose end tag HTML lets an author leave out before the tag `next`.
    pub(super) fn end_implied(&mut self, next: &str) {
        let (ends, within): (&[&str], &[&str]) = match next {
            "li" => (&["li"], &["ul", "ol", "menu", "table"]),
            "dt" | "dd" => (&["dt", "dd"], &["dl", "table"]),
            "td" | "th" => (&["td", "th", "caption"], &["table"]),
            "tr" => (&["tr", "td", "th", "caption"], &["table"]),
            "thead" | "tbody" | "tfoot" => (&["thead", "tbody", "tfoot", "tr", "td", "th", "caption"], &["table"]),
            "body" => (&["head"], &[]),
            "a" => (&["a"], &["table"]),
            "p" => (&["p"], &[]),
            _ => return,
        };
        let names = self.open.iter().enumerate().rev().map_while(|(at, open)| Some((at, open.tag.as_deref()?)));
        let reached = names.take_while(|(_, name)| !within.contains(name));
        if let Some((at, _)) = reached.filter(|(_, name)| ends.contains(name)).last() {
            self.open[at].ended = true;
            self.close_from(at);
        }
    }

    pub(super) fn warn_once(&mut self, code: Concern, message: String, span: Span, hint: Option<&str>) {
        if self.warned.insert(message.clone()) {
            self.sources.report(Problem { hint: hint.map(str::to_owned), ..Problem::warning(code, span, message) });
        }
    }
}
