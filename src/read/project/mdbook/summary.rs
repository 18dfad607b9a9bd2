//! `SUMMARY.md`, as mdBook reads it.

use pulldown_cmark::HeadingLevel;

use crate::document::address_scheme;
use crate::read::project::listing::{self, Line, LineKind};
use crate::read::project::site::split_fragment;
use crate::read::project::{Content, Entry};
use crate::source::{Concern, FileId, Problem, Sources, Span};

/// The name of a chapter's file, and the place that names it.
type Link = (String, Span);

/// The entries, each without its content but with the link to it.
pub(super) fn read(file: FileId, sources: &mut Sources) -> Result<Vec<(Entry, Option<Link>)>, Problem> {
    let mut entries = Vec::new();
    for (at, Line { kind, title, depth, span }) in listing::lines(file, sources)?.into_iter().enumerate() {
        match kind {
            // The first heading is the summary's own title.
            LineKind::Heading(HeadingLevel::H1) if at > 0 && depth == 0 => {
                entries.push((Entry::part(Some(title)), None))
            }
            LineKind::Heading(_) | LineKind::Rule => {}
            LineKind::Link { is_extra: true, .. } => {
                let message = "this chapter is left out, as its list item has one already";
                sources
                    .report(Problem::warning(Concern::Project, span, message).hint("give it a list item of its own"));
            }
            LineKind::Link { address, .. } => {
                let depth_in_book = depth.max(Entry::CHAPTER);
                let entry =
                    Entry { title: Some(title), depth: depth_in_book, numbered: depth > 0, content: Content::Nothing };
                entries.push((entry, file_name(&address, file, span, sources).map(|name| (name, span))));
            }
            LineKind::Text => {
                let message = "this text in the summary is no link to a chapter, and is left out";
                let hint = "write `[Title](file.md)`, with `%20` for a space in the name";
                sources.report(Problem::warning(Concern::Project, span, message).hint(hint));
            }
        }
    }
    if entries.is_empty() {
        let problem = Problem::error(Span::new(file, 0..0), "the summary lists no chapters");
        return Err(problem.hint("add `- [Title](file.md)`"));
    }
    Ok(entries)
}

/// To mdBook a `#` is part of the name. Where there is no such file, it was meant to start a fragment.
fn file_name(address: &str, summary: FileId, span: Span, sources: &mut Sources) -> Option<String> {
    if address_scheme(address).is_some() {
        sources.report(Problem::warning(
            Concern::MissingChapter,
            span,
            "a chapter at a URL is printed as its title alone",
        ));
        return None;
    }
    let is_whole = address.ends_with(".md") || sources.root.has_file(&sources.beside(summary, address));
    Some(if is_whole { address } else { split_fragment(address).0 }).filter(|name| !name.is_empty()).map(str::to_owned)
}
