//! mdBook books, from their folder or from what mdBook hands to a back end.

mod chapter;
mod config;
mod context;
mod include;
mod links;
mod summary;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use config::Config;
pub(crate) use context::{context_root, read_context};

use super::markdown::{self, Passage};
use crate::document::{Block, BlockKind, Heading, Inline};
use crate::source::{Concern, FileId, Problem, Refusal, Sources, Span};
use crate::style::Assignment;

#[derive(Debug)]
pub(crate) struct Book {
    pub settings: Vec<Assignment>,
    /// In reading order. Part titles and drafts stand under the file of the summary.
    pub chapters: Vec<(FileId, Vec<Block>)>,
}

/// A line of the summary.
struct Entry {
    /// In Markdown.
    title: Passage,
    /// 0 for the title of a part, 1 for a chapter, more for a chapter within a chapter.
    depth: usize,
    numbered: bool,
    /// A chapter's file and its text with the includes in place. Parts and drafts have none.
    content: Option<(FileId, Passage)>,
}

/// Reads the book in `folder`, which holds `book.toml` or just `src/SUMMARY.md`.
pub(crate) fn read(folder: &Path, sources: &mut Sources) -> Result<Book, Problem> {
    let config = Config::read(folder, sources)?;
    let (source_folder, named_at) = config.source_folder(folder);
    let summary = sources.include(&source_folder.join("SUMMARY.md"), None, named_at)?;
    let mut entries = Vec::new();
    for (mut entry, link) in summary::read(summary, sources)? {
        if let Some((name, span)) = link
            && let Some(file) = open_chapter(sources.beside(summary, &name), span, &config, sources)?
        {
            let (text, title) = include::expand(file, sources)?;
            entry.title = title.unwrap_or(entry.title);
            entry.content = Some((file, text));
        }
        entries.push(entry);
    }
    assemble(entries, summary, &config, sources)
}

/// mdBook makes a missing chapter out of its title, unless it is told not to.
fn open_chapter(path: PathBuf, span: Span, config: &Config, sources: &mut Sources) -> Result<Option<FileId>, Problem> {
    match sources.root.admit(&path, span) {
        Err(Refusal::Unreadable(problem)) if config.flag("build.create-missing") != Some(false) => {
            sources.report(
                Problem::warning(Concern::MissingChapter, span, problem.message)
                    .hint("the chapter is printed as its title alone"),
            );
            Ok(None)
        }
        _ => sources.include(&path, None, span).map(Some),
    }
}

fn assemble(mut entries: Vec<Entry>, summary: FileId, config: &Config, sources: &mut Sources) -> Result<Book, Problem> {
    let mut dialect = config.dialect();
    for (_, text) in entries.iter_mut().filter_map(|entry| entry.content.as_mut()) {
        links::anchor_rules(text, &mut dialect.references);
        if config.has_mathjax() {
            *text = markdown::mathjax_to_dollars(text);
        }
    }
    let links = links::Links::new(config, &dialect.references);
    let source_folder = sources.beside(summary, "");
    let mut chapters = Vec::new();
    for entry in entries {
        let file = entry.content.as_ref().map_or(summary, |(file, _)| *file);
        let page = sources.beside(file, "").strip_prefix(&source_folder).unwrap_or(Path::new("")).to_owned();
        let target = |address: &str| links.target(address, &page, file, summary);
        let mut read =
            |text: &Passage| markdown::read_passage(text, file, &dialect, &target, sources).map(|read| read.blocks);
        let mut blocks = entry.content.as_ref().map_or(Ok(Vec::new()), |(_, text)| read(text))?;
        let title = match chapter::take_title(&mut blocks) {
            Some(title) => title,
            None => heading(&entry.title, read)?,
        };
        chapters.push((file, chapter::arrange(title, blocks, entry.depth, entry.numbered)));
    }
    Ok(Book { settings: config.settings(), chapters })
}

/// Reads a title of the summary as the text of a heading, so that `1. Start` is no list.
fn heading(title: &Passage, read: impl FnOnce(&Passage) -> Result<Vec<Block>, Problem>) -> Result<Block, Problem> {
    let span = title.span(0..title.text.len());
    let line_ends = title.text.match_indices('\n').map(|(at, _)| (at..at + 1, " "));
    let line = title.rewritten([(0..0, "# ")].into_iter().chain(line_ends));
    let plain = || Block::new(BlockKind::Heading(Heading::new(1, vec![Inline::text(&title.text, span)])), span);
    Ok(chapter::take_title(&mut read(&line)?).unwrap_or_else(plain))
}
