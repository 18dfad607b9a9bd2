//! Leanpub manuscripts: `Book.txt`.

use std::path::{Path, PathBuf};

use super::files::{self, first_of, join};
use super::find::Kind;
use super::site::{Routes, Site};
use super::{Content, Entry, Form, Summary};
use crate::document::Command;
use crate::read::data::Data;
use crate::read::markdown::Dialect;
use crate::source::{Problem, Sources, Span};
use crate::style::Settings;

pub(super) const KIND: Kind = Kind { name: "Leanpub", markers: &["Book.txt"], pages, read };

/// `home`, if its `Book.txt` lists a file, and so is not the text of a book.
fn pages(home: &Path, sources: &mut Sources) -> Option<PathBuf> {
    /// No list starts with more comments and missing files.
    const LINES: usize = 100;
    let file = sources.include(&join(home, KIND.markers[0]), None, Span::NOWHERE).ok()?;
    let is_chapter = |line: &str| sources.root.has_file(&join(home, line.trim()));
    sources.text(file).lines().take(LINES).any(is_chapter).then(|| home.to_owned())
}

fn read(home: &Path, _: &Settings, sources: &mut Sources) -> Result<Summary, Problem> {
    let file = sources.include(&join(home, KIND.markers[0]), None, Span::NOWHERE)?;
    let resources = vec![join(home, "resources"), home.to_owned()];
    let site = Site { assets: resources.clone(), ..Site::new(home, Routes::Files) };
    let mut summary = Summary::new(file, Form::Book, Dialect::Markua, site);
    summary.markdown.snippet_folders = resources;
    take_title(home, &mut summary, sources)?;
    let mut at = 0;
    for line in sources.text(file).split_inclusive('\n') {
        let span = Span::new(file, at..at + line.trim_end().len());
        at += line.len();
        let content = match line.trim() {
            name if name.is_empty() || name.starts_with('#') => None,
            "frontmatter:" => Some(Content::Command(Command::FrontMatter)),
            "mainmatter:" => Some(Content::Command(Command::MainMatter)),
            "backmatter:" => Some(Content::Command(Command::BackMatter)),
            name => files::page(&join(home, name), span, sources)?.map(Content::Page),
        };
        summary.entries.extend(content.map(Entry::chapter));
    }
    Ok(summary)
}

/// Leanpub keeps a book's title on its own site, but the README of the book's repository usually opens with it.
fn take_title(home: &Path, summary: &mut Summary, sources: &mut Sources) -> Result<(), Problem> {
    let Some(path) = first_of(home, &["../README.md"], sources).filter(|_| home.ends_with("manuscript")) else {
        return Ok(());
    };
    let file = sources.include(&path, None, Span::NOWHERE)?;
    if let Some(line) = sources.text(file).lines().next()
        && let Some(title) = line.strip_prefix("# ").filter(|title| !title.contains(['[', '<']))
    {
        summary.set("title", &Data::of_text(title, Span::new(file, 0..line.len())));
    }
    Ok(())
}
