//! A navigation that is written in Markdown, as `SUMMARY.md` is.

use std::ops::Range;

use percent_encoding::percent_decode_str;
use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use super::navigation::Node;
use crate::read::check_nesting;
use crate::read::markdown::Passage;
use crate::source::{FileId, Problem, Sources, Span};

pub(super) struct Line {
    pub kind: LineKind,
    pub title: Passage,
    /// How many lists it lies within.
    pub depth: usize,
    pub span: Span,
}

pub(super) enum LineKind {
    Heading(HeadingLevel),
    /// The address is decoded. A link is `extra` if its list item has one already.
    Link {
        address: String,
        is_extra: bool,
    },
    /// Text outside a link.
    Text,
    Rule,
}

pub(super) fn lines(file: FileId, sources: &Sources) -> Result<Vec<Line>, Problem> {
    let text = sources.text(file);
    let mut events = Parser::new_ext(&text, Options::ENABLE_YAML_STYLE_METADATA_BLOCKS).into_offset_iter();
    let mut lines: Vec<Line> = Vec::new();
    let (mut depth, mut has_link, mut text_start) = (0, false, None);
    while let Some((event, range)) = events.next() {
        let span = Span::new(file, range.clone());
        let (kind, words) = match event {
            Event::Start(Tag::Heading { level, .. }) => {
                (LineKind::Heading(level), inside(&mut events, TagEnd::Heading(level)))
            }
            Event::Start(Tag::Link { dest_url, .. }) => {
                let address = percent_decode_str(&dest_url).decode_utf8_lossy().into_owned();
                let is_extra = std::mem::replace(&mut has_link, true) && depth > 0;
                (LineKind::Link { address, is_extra }, inside(&mut events, TagEnd::Link))
            }
            Event::Rule => (LineKind::Rule, range),
            Event::Text(words) | Event::Code(words) if !words.trim().is_empty() => {
                // The pieces of one run of text make one line.
                if text_start.is_none() {
                    lines.push(Line { kind: LineKind::Text, title: Passage::default(), depth, span });
                }
                let from = text_start.replace(range.end).unwrap_or(range.start).min(range.start);
                if let Some(line) = lines.last_mut() {
                    line.title.push(&text[from..range.end], Span::new(file, from..range.end));
                }
                continue;
            }
            Event::Start(tag @ Tag::MetadataBlock(_)) => {
                inside(&mut events, tag.to_end());
                continue;
            }
            Event::Start(Tag::List(_)) => {
                depth += 1;
                check_nesting(depth, span)?;
                continue;
            }
            Event::End(TagEnd::List(_)) => {
                (depth, text_start) = (depth - 1, None);
                continue;
            }
            Event::Start(Tag::Item) => {
                (has_link, text_start) = (false, None);
                continue;
            }
            _ => continue,
        };
        text_start = None;
        lines.push(Line { kind, title: Passage::new(&text[words.clone()], Span::new(file, words)), depth, span });
    }
    Ok(lines)
}

/// The bytes of all the events before `end`.
fn inside<'a>(events: impl Iterator<Item = (Event<'a>, Range<usize>)>, end: TagEnd) -> Range<usize> {
    let ranges = events.take_while(|(event, _)| *event != Event::End(end)).map(|(_, range)| range);
    ranges.reduce(|all, next| all.start.min(next.start)..all.end.max(next.end)).unwrap_or(0..0)
}

/// The tree that the lists make. A heading gathers the lists up to the next heading or rule, except for the title of
/// the listing itself. `node_of` is given each link, and each list item that has none.
pub(super) fn tree(
    lines: Vec<Line>,
    mut node_of: impl FnMut(Line) -> Result<Node, Problem>,
) -> Result<Vec<Node>, Problem> {
    let mut top = Vec::new();
    // The nodes that may yet get children, outermost first, each with its depth.
    let mut open: Vec<(usize, Node)> = Vec::new();
    let mut close_from = |depth: usize, open: &mut Vec<(usize, Node)>| {
        while let Some((_, node)) = open.pop_if(|(own, _)| *own >= depth) {
            open.last_mut().map_or(&mut top, |(_, outer)| &mut outer.children).push(node);
        }
    };
    for (at, line) in lines.into_iter().enumerate() {
        let (depth, node) = match line.kind {
            LineKind::Heading(HeadingLevel::H1) if at == 0 => continue,
            LineKind::Heading(_) => (line.depth, Node::group(Some(line.title), Vec::new())),
            LineKind::Text if line.depth > 0 => (line.depth, node_of(line)?),
            LineKind::Text if line.title.text.contains(char::is_alphanumeric) => continue,
            LineKind::Text | LineKind::Rule => {
                close_from(0, &mut open);
                continue;
            }
            LineKind::Link { .. } => (line.depth.max(1), node_of(line)?),
        };
        close_from(depth, &mut open);
        open.push((depth, node));
    }
    close_from(0, &mut open);
    Ok(top)
}
