//! Divides the text into headings, paragraphs and fenced blocks.

use std::cell::LazyCell;
use std::ops::Range;

use super::inlines;
use crate::document::{Block, BlockKind, Code, Heading};
use crate::source::{Concern, FileId, Problem, Sources, Span};

const DEEPEST_HEADING: usize = 6;
const SHORTEST_FENCE: usize = 3;

#[derive(Clone, Copy)]
struct Line<'a> {
    /// Without the white space round it.
    content: &'a str,
    /// The offset of `content`.
    start: usize,
    indent: usize,
    next: usize,
}

impl Line<'_> {
    fn bytes(self) -> Range<usize> {
        self.start..self.start + self.content.len()
    }

    fn leading(self, mark: char) -> usize {
        self.content.len() - self.content.trim_start_matches(mark).len()
    }

    fn closes(self, fence: usize) -> bool {
        self.content.len() >= fence && self.leading('`') == self.content.len()
    }
}

pub(super) fn parse(file: FileId, sources: &mut Sources) -> Result<Vec<Block>, Problem> {
    let text = &*sources.text(file);
    let closers = LazyCell::new(|| last_closers(text));
    let mut blocks = Vec::new();
    let mut paragraph: Option<Range<usize>> = None;
    let mut lines = lines(text);
    while let Some(line) = lines.next() {
        let span = Span::new(file, line.bytes());
        let (hashes, fence) = (line.leading('#'), line.leading('`'));
        let block = if (1..=DEEPEST_HEADING).contains(&hashes) {
            let title = line.content[hashes..].trim_start_matches(crate::read::SPACES);
            let content = inlines::parse(text, file, line.bytes().end - title.len()..line.bytes().end)?;
            Some(Block::new(BlockKind::Heading(Heading::new(hashes, content)), span))
        } else if fence < SHORTEST_FENCE {
            None
        } else if line.content[fence..].contains('`') {
            fenced_line(line, fence, span)
        } else if longest_after(&closers, line) >= fence {
            lines.find(|closer| closer.closes(fence)).map(|closer| fenced(text, file, line, closer))
        } else {
            let warning = Problem::warning(Concern::Unclosed, span, "this fence is never closed, so it is printed");
            sources.report(warning.hint(format!("end the block with a line of {fence} backticks")));
            None
        };
        if block.is_none() && !line.content.is_empty() {
            paragraph.get_or_insert(line.bytes()).end = line.bytes().end;
        } else {
            end_paragraph(text, file, paragraph.take(), &mut blocks)?;
            blocks.extend(block);
        }
    }
    end_paragraph(text, file, paragraph, &mut blocks)?;
    Ok(blocks)
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    text.split_inclusive('\n').scan(0, |next, line| {
        let indent = line.len() - line.trim_ascii_start().len();
        let start = *next + indent;
        *next += line.len();
        Some(Line { content: line.trim_ascii(), start, indent, next: *next })
    })
}

/// The closing fences that no later one is as long as. They tell whether a fence will close,
/// without a search to the end of the text for each.
fn last_closers(text: &str) -> Vec<Line<'_>> {
    let mut closers: Vec<Line> = Vec::new();
    for line in lines(text).filter(|line| line.closes(SHORTEST_FENCE)) {
        closers.truncate(closers.partition_point(|earlier| earlier.content.len() > line.content.len()));
        closers.push(line);
    }
    closers
}

fn longest_after(closers: &[Line], line: Line) -> usize {
    let first = closers.partition_point(|closer| closer.start <= line.start);
    closers.get(first).map_or(0, |closer| closer.content.len())
}

fn end_paragraph(
    text: &str,
    file: FileId,
    bytes: Option<Range<usize>>,
    blocks: &mut Vec<Block>,
) -> Result<(), Problem> {
    if let Some(bytes) = bytes {
        let span = Span::new(file, bytes.clone());
        blocks.push(Block::new(BlockKind::Paragraph(inlines::parse(text, file, bytes)?), span));
    }
    Ok(())
}

fn fenced(text: &str, file: FileId, opener: Line, closer: Line) -> Block {
    let body = &text[opener.next..closer.start - closer.indent];
    let dedented = body.lines().map(|line| &line[opener.indent.min(line.len() - line.trim_ascii_start().len())..]);
    let language = opener.content.trim_start_matches('`').trim_ascii();
    let code = Code {
        language: (!language.is_empty()).then(|| language.to_owned()),
        text: dedented.collect::<Vec<&str>>().join("\n"),
        text_span: Span::new(file, opener.next..opener.next + body.len().saturating_sub(1)),
        ..Code::default()
    };
    Block::new(BlockKind::Code(Box::new(code)), Span::new(file, opener.start..closer.bytes().end))
}

/// A block whose two fences share its only line.
fn fenced_line(line: Line, fence: usize, span: Span) -> Option<Block> {
    let (mark, rest) = line.content.split_at(fence);
    let body = rest.strip_suffix(mark).filter(|body| !body.contains(mark))?;
    let code = Code { text: body.to_owned(), text_span: span.slice(fence..fence + body.len()), ..Code::default() };
    Some(Block::new(BlockKind::Code(Box::new(code)), span))
}
