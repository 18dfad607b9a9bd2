//! Line directives: the lines of one file to nodes.

use std::mem;

use super::containers::{Container, Rest, after_mark};
use super::directives::Directive;
use super::passage::{Passage, ends_in_escape, find_unescaped, footnote_marker};
use super::tree::{Item, Node, NodeKind};
use super::{Edition, State, embed, inline, instruction};
use crate::read::{SPACES, check_nesting};
use crate::source::{Concern, FileId, Problem, Span};

/// Adds the nodes of `file` to `nodes`, which lie `depth` containers down.
pub(super) fn parse(state: &mut State, file: FileId, depth: usize, nodes: Vec<Node>) -> Result<Vec<Node>, Problem> {
    let text = state.sources.text(file);
    state.chain.push(file);
    let mut parser = Parser {
        state,
        file,
        depth,
        text: &text,
        next_line: 0,
        line_end: 0,
        previous_end: 0,
        after_empty_line: false,
        nodes,
        open: Vec::new(),
        paragraph: None,
        fence: None,
    };
    while let Some(line) = parser.next_line() {
        parser.line(line)?;
        parser.previous_end = parser.line_end;
    }
    parser.close_to(0)?;
    parser.state.chain.pop();
    Ok(parser.nodes)
}

struct Parser<'a, 'b> {
    state: &'a mut State<'b>,
    file: FileId,
    depth: usize,
    text: &'a str,
    next_line: usize,
    line_end: usize,
    previous_end: usize,
    after_empty_line: bool,
    /// The finished nodes of the innermost open container.
    nodes: Vec<Node>,
    open: Vec<Open>,
    /// The open paragraph and its indentation.
    paragraph: Option<(Passage<'a>, usize)>,
    fence: Option<Fence>,
}

struct Open {
    container: Container,
    start: usize,
    after_empty_line: bool,
    /// Whether this item belongs to the list before it.
    continues_list: bool,
    siblings: Vec<Node>,
}

/// A code block that has not met its closing line.
struct Fence {
    colons: usize,
    opening: Span,
    options: Vec<String>,
    /// Each line ends in a line feed.
    text: String,
    text_span: Option<Span>,
    /// Empty lines without the list's indentation. They are code only if the block goes on.
    held_lines: usize,
}

impl<'a> Parser<'a, '_> {
    fn next_line(&mut self) -> Option<&'a str> {
        let rest = self.text.get(self.next_line..).filter(|rest| !rest.is_empty())?;
        let line = &rest[..rest.find('\n').unwrap_or(rest.len())];
        self.line_end = self.next_line + line.len();
        self.next_line = self.line_end + 1;
        Some(line)
    }

    /// Where `tail`, the end of the current line, begins in the file.
    fn offset(&self, tail: &str) -> usize {
        self.line_end - tail.len()
    }

    fn enabled(&self, directive: Directive) -> bool {
        self.state.directives.has(directive)
    }

    fn line(&mut self, line: &'a str) -> Result<(), Problem> {
        let (matched, mut rest) = self.continued(line);
        if let Some(fence) = &mut self.fence {
            if matched == self.open.len() {
                self.code_line(rest.text);
                return Ok(());
            }
            // Editors strip the indentation from an empty line.
            if rest.is_blank() && self.open[matched..].iter().all(|open| open.container.is_item()) {
                fence.held_lines += 1;
                return Ok(());
            }
        } else if self.is_comment(rest.text) {
            self.joined(rest.text);
            return Ok(());
        }
        let mut ended = self.open.get(matched).map(|open| open.container);
        if ended.is_some() {
            self.close_to(matched)?;
        }
        loop {
            let (container, start, inner) = if let Some((indent, bar)) = self.header_before_bar(rest.text)? {
                (Container::Quote { indent }, self.offset(bar), Rest::new(&bar[2..]))
            } else if let Some((container, inner)) = self.opening(rest) {
                (container, self.offset(rest.text), inner)
            } else {
                return self.leaf(rest);
            };
            self.close_paragraph()?;
            check_nesting(self.depth + self.open.len() + 1, Span::new(self.file, start..self.offset(inner.text)))?;
            self.open.push(Open {
                container,
                start,
                after_empty_line: mem::take(&mut self.after_empty_line),
                continues_list: ended.take().is_some_and(|ended| ended.lists_with(container)),
                siblings: mem::take(&mut self.nodes),
            });
            rest = inner;
        }
    }

    fn opening(&self, rest: Rest<'a>) -> Option<(Container, Rest<'a>)> {
        let (container, inner) = Container::opening(rest.text, self.state.directives)?;
        let is_aligned_number = rest.took_space && matches!(container, Container::Item { number: Some(_), .. });
        (!is_aligned_number || self.state.nests_aligned_numbers).then_some((container, inner))
    }

    /// How many of the open containers `line` continues, and what is left of it.
    fn continued(&self, line: &'a str) -> (usize, Rest<'a>) {
        let mut rest = Rest::new(line);
        for (matched, open) in self.open.iter().enumerate() {
            match open.container.continuing(rest.text, self.state.directives) {
                Some(inner) => rest = inner,
                None => return (matched, rest),
            }
        }
        (self.open.len(), rest)
    }

    /// `tail` and the lines that escaped line ends join to it.
    fn joined(&mut self, tail: &'a str) -> Passage<'a> {
        let cut = |text: &'a str| &text[..text.len() - usize::from(ends_in_escape(text))];
        let mut passage = Passage::new(self.file, self.offset(tail), cut(tail));
        let mut last = tail;
        while ends_in_escape(last)
            && let Some(line) = self.next_line()
        {
            // A bar that is repeated down the side of a quotation is not part of its text.
            let (matched, rest) = self.continued(line);
            let has_bars = self.open.iter().any(|open| !open.container.is_item());
            last = if has_bars && matched == self.open.len() { rest.text } else { line };
            passage.push(self.offset(last), cut(last));
        }
        passage
    }

    fn is_comment(&self, text: &str) -> bool {
        text.starts_with(';') && text.trim_start_matches(';').starts_with(SPACES) && self.enabled(Directive::Comment)
    }

    /// Reads the header of `~ source | quotation`, and gives its width and the text from the bar on.
    fn header_before_bar(&mut self, text: &'a str) -> Result<Option<(usize, &'a str)>, Problem> {
        let applies = after_mark(text, '~').is_some()
            && self.state.edition == Edition::Current
            && self.enabled(Directive::QuoteHeader)
            && self.enabled(Directive::Quote);
        let start = text.ceil_char_boundary(2);
        let Some(bar) = applies.then(|| find_unescaped(text, start, |rest| rest.starts_with(b"| "))).flatten() else {
            return Ok(None);
        };
        self.close_paragraph()?;
        let header = Passage::new(self.file, self.offset(text), &text[..bar]);
        let content = inline::parse(self.state, &header, start..bar)?;
        self.push(NodeKind::QuoteHeader(content), header.span(header.all()));
        Ok(Some((header.text.chars().count(), &text[bar..])))
    }

    /// Reads what stands after the prefixes of all containers.
    fn leaf(&mut self, rest: Rest<'a>) -> Result<(), Problem> {
        let (indent, text) = rest.indented();
        let line = self.joined(text);
        if line.text.chars().all(char::is_whitespace) && !line.text.contains('\u{A0}') {
            self.close_paragraph()?;
            self.after_empty_line = true;
        } else if let Some((directive, content)) = self.singular(&line.text).filter(|_| text.len() == rest.text.len()) {
            self.close_paragraph()?;
            self.run(directive, &line, content)?;
        } else if let Some((paragraph, _)) = self.paragraph.as_mut().filter(|(_, open)| *open == indent) {
            paragraph.push_line(&line);
        } else {
            self.close_paragraph()?;
            self.paragraph = Some((line, indent));
        }
        Ok(())
    }

    /// The directive other than a paragraph that `line` is, and where its content starts.
    fn singular(&self, line: &str) -> Option<(LeafDirective, usize)> {
        let first = line.chars().next()?;
        let run = line.len() - line.trim_start_matches(first).len();
        let spaced = |length: usize| line[length..].starts_with(SPACES);
        let after_space = |length: usize| line.ceil_char_boundary(length + 1);
        let (directive, singular, content) = match first {
            '#' if spaced(run) => (Directive::Header, LeafDirective::Header(run), after_space(run)),
            '~' if spaced(1) => (Directive::QuoteHeader, LeafDirective::QuoteHeader, after_space(1)),
            '=' if run > 1 && line[run..].trim_matches(SPACES).is_empty() => {
                (Directive::Rule, LeafDirective::Rule, run)
            }
            ':' if run > 1 => (Directive::CodeBlock, LeafDirective::Fence, run),
            '!' if spaced(1) => (Directive::Instruction, LeafDirective::Instruction, after_space(1)),
            ';' if spaced(run) => (Directive::Comment, LeafDirective::Comment, after_space(run)),
            '[' if embed::is_embed(line) => (Directive::Embed, LeafDirective::Embed, after_space(1)),
            '[' => {
                let (key, length) = footnote_marker(line).filter(|&(_, length)| spaced(length))?;
                (Directive::Footnote, LeafDirective::Footnote(key.to_owned()), after_space(length))
            }
            _ => return None,
        };
        self.enabled(directive).then_some((singular, content))
    }

    fn run(&mut self, directive: LeafDirective, line: &Passage, start: usize) -> Result<(), Problem> {
        let (span, content) = (line.span(line.all()), start..line.text.len());
        let kind = match directive {
            LeafDirective::Header(level) => NodeKind::Header(level, inline::parse(self.state, line, content)?),
            LeafDirective::QuoteHeader => NodeKind::QuoteHeader(inline::parse(self.state, line, content)?),
            LeafDirective::Footnote(key) => NodeKind::Footnote(key, inline::parse(self.state, line, content)?),
            LeafDirective::Embed => NodeKind::Embed(embed::parse(self.state, line, content)?),
            LeafDirective::Rule => NodeKind::Rule,
            LeafDirective::Comment => return Ok(()),
            LeafDirective::Instruction => {
                return instruction::run(self.state, line, content, self.depth + self.open.len(), &mut self.nodes);
            }
            LeafDirective::Fence => {
                let mut options: Vec<_> = line.split_commas(content).into_iter().map(|at| line.unescaped(at)).collect();
                options.pop_if(|last| last.is_empty());
                let text = String::new();
                self.fence =
                    Some(Fence { colons: start, opening: span, options, text, text_span: None, held_lines: 0 });
                return Ok(());
            }
        };
        self.push(kind, span);
        Ok(())
    }

    fn code_line(&mut self, line: &str) {
        let span = Span::new(self.file, self.offset(line)..self.line_end);
        let Some(fence) = &mut self.fence else { return };
        fence.text.extend(std::iter::repeat_n('\n', mem::take(&mut fence.held_lines)));
        let guard = line.trim_end_matches(SPACES);
        if guard.len() == fence.colons && guard.bytes().all(|byte| byte == b':') {
            return self.close_fence(self.line_end);
        }
        fence.text.extend([line, "\n"]);
        fence.text_span = Some(fence.text_span.map_or(span, |before| before.to(span)));
    }

    fn close_fence(&mut self, end: usize) {
        let Some(Fence { opening, options, mut text, text_span, .. }) = self.fence.take() else { return };
        text.pop();
        let kind = NodeKind::Code { options, text, text_span: text_span.unwrap_or(opening) };
        self.push(kind, Span::new(self.file, opening.start as usize..end));
    }

    fn close_paragraph(&mut self) -> Result<(), Problem> {
        if let Some((passage, _)) = self.paragraph.take() {
            let content = inline::parse(self.state, &passage, passage.all())?;
            self.push(NodeKind::Paragraph(content), passage.span(passage.all()));
        }
        Ok(())
    }

    /// Ends everything but the outermost `kept` containers, as of the previous line.
    fn close_to(&mut self, kept: usize) -> Result<(), Problem> {
        self.close_paragraph()?;
        if let Some(fence) = &self.fence {
            let hint =
                format!("end it with a line of `{}`, after the same prefix as this one", ":".repeat(fence.colons));
            self.state.sources.report(
                Problem::warning(Concern::Unclosed, fence.opening, "this code block is never closed").hint(hint),
            );
            self.close_fence(self.previous_end);
        }
        for open in self.open.drain(kept..).rev() {
            let body = mem::replace(&mut self.nodes, open.siblings);
            let span = Span::new(self.file, open.start..self.previous_end);
            let kind = match (open.container, self.nodes.last_mut()) {
                (Container::Quote { .. }, _) => NodeKind::Quote(body),
                (Container::Aligned(align), _) => NodeKind::Aligned(align, body),
                (Container::Item { number, .. }, Some(Node { kind: NodeKind::List(items), span: whole, .. }))
                    if open.continues_list =>
                {
                    items.push(Item { number, body, span });
                    *whole = whole.to(span);
                    continue;
                }
                (Container::Item { number, .. }, _) => NodeKind::List(vec![Item { number, body, span }]),
            };
            self.nodes.push(Node { kind, span, after_empty_line: open.after_empty_line });
        }
        Ok(())
    }

    fn push(&mut self, kind: NodeKind, span: Span) {
        self.state.text_has_begun = true;
        self.nodes.push(Node { kind, span, after_empty_line: mem::take(&mut self.after_empty_line) });
    }
}

/// The line directives that one line is enough to recognise, and that hold no others.
enum LeafDirective {
    Header(usize),
    QuoteHeader,
    Rule,
    Fence,
    Instruction,
    Comment,
    Embed,
    Footnote(String),
}
