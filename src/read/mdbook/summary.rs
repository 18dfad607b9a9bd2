//! `SUMMARY.md`: the parts and chapters, in order.

use std::ops::Range;

use percent_encoding::percent_decode_str;
use pulldown_cmark::{Event, HeadingLevel, Parser, Tag, TagEnd};

use super::Entry;
use crate::document::address_scheme;
use crate::read::check_nesting;
use crate::read::markdown::Passage;
use crate::source::{Concern, FileId, Problem, Sources, Span};

/// The name of a chapter's file, and the place that names it.
type Link = (String, Span);

/// The entries, each without its content but with the link to it.
pub(super) fn read(file: FileId, sources: &mut Sources) -> Result<Vec<(Entry, Option<Link>)>, Problem> {
    let text = sources.text(file);
    let title = |range: Range<usize>| Passage::new(&text[range.clone()], Span::new(file, range));
    let mut events = Parser::new(&text).into_offset_iter();
    let mut entries = Vec::new();
    let (mut depth, mut at_start) = (0, true);
    // Whether the open list item has its chapter. mdBook passes over any further link in it.
    let mut item_is_taken = false;
    let mut last_stray = None;
    while let Some((event, range)) = events.next() {
        let span = Span::new(file, range);
        match event {
            Event::Start(Tag::Heading { level, .. }) => {
                let words = inside(&mut events, TagEnd::Heading(level));
                // The first heading is the summary's own title.
                if level == HeadingLevel::H1 && !at_start && depth == 0 {
                    entries.push((Entry { title: title(words), depth: 0, numbered: false, content: None }, None));
                }
                at_start = false;
            }
            Event::Start(Tag::List(_)) => {
                depth += 1;
                check_nesting(depth, span)?;
            }
            Event::End(TagEnd::List(_)) => depth -= 1,
            Event::Start(Tag::Item) => item_is_taken = false,
            Event::Start(Tag::Link { dest_url, .. }) => {
                let words = inside(&mut events, TagEnd::Link);
                at_start = false;
                if depth > 0 && std::mem::replace(&mut item_is_taken, true) {
                    let problem = Problem::warning(
                        Concern::Project,
                        span,
                        "this chapter is left out, as its list item has one already",
                    );
                    sources.report(problem.hint("give it a list item of its own"));
                    continue;
                }
                let mut name = percent_decode_str(dest_url.split('#').next().unwrap_or("")).decode_utf8_lossy();
                if address_scheme(&name).is_some() {
                    sources.report(Problem::warning(
                        Concern::MissingChapter,
                        span,
                        "a chapter at a URL is printed as its title alone",
                    ));
                    name = "".into();
                }
                let entry = Entry { title: title(words), depth: depth.max(1), numbered: depth > 0, content: None };
                entries.push((entry, (!name.is_empty()).then(|| (name.into_owned(), span))));
            }
            Event::Text(words)
                if !words.trim().is_empty() && last_stray.replace(entries.len()) != Some(entries.len()) =>
            {
                let problem = Problem::warning(
                    Concern::Project,
                    span,
                    "this text in the summary is no link to a chapter, and is left out",
                );
                sources.report(problem.hint("write `[Title](file.md)`, with `%20` for a space in the name"));
            }
            _ => {}
        }
    }
    if entries.is_empty() {
        return Err(
            Problem::error(Span::new(file, 0..0), "the summary lists no chapters").hint("add `- [Title](file.md)`")
        );
    }
    Ok(entries)
}

/// The bytes of all the events before `end`.
fn inside<'a>(events: impl Iterator<Item = (Event<'a>, Range<usize>)>, end: TagEnd) -> Range<usize> {
    let ranges = events.take_while(|(event, _)| *event != Event::End(end)).map(|(_, range)| range);
    ranges.reduce(|all, next| all.start.min(next.start)..all.end.max(next.end)).unwrap_or(0..0)
}
