//! Leanpub manuscripts: `Book.txt`.

use std::path::Path;

use super::files::{self, join};
use super::find::Kind;
use super::site::{Routes, Site};
use super::{Content, Entry, Form, Summary};
use crate::document::Command;
use crate::read::markdown::Dialect;
use crate::source::{Problem, Sources, Span};
use crate::style::Settings;

pub(super) const KIND: Kind =
    Kind { name: "Leanpub", markers: &["Book.txt"], pages: |home, _| Some(home.to_owned()), read };

fn read(home: &Path, _: &Settings, sources: &mut Sources) -> Result<Summary, Problem> {
    let file = sources.include(&join(home, KIND.markers[0]), None, Span::NOWHERE)?;
    let resources = vec![join(home, "resources"), home.to_owned()];
    let site = Site { assets: resources.clone(), ..Site::new(home, Routes::Files) };
    let mut summary = Summary::new(file, Form::Book, Dialect::Markua, site);
    summary.markdown.snippet_folders = resources;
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
