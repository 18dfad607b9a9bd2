//! Books for pandoc, which has no file for a project: a file of metadata with the chapters beside it or in a folder.

use std::path::{Path, PathBuf};

use super::files::{self, first_of, join, stem_of};
use super::find::Kind;
use super::site::{Routes, Site, relative};
use super::{Content, Entry, Form, Summary, folder};
use crate::read::data::Data;
use crate::read::markdown::Dialect;
use crate::read::{Syntax, front_matter};
use crate::source::{Problem, Sources, Span};
use crate::style::Settings;

pub(super) const KIND: Kind =
    Kind { name: "pandoc", markers: &["metadata.yaml", "metadata.yml", "metadata.json"], pages, read };
pub(super) const CHAPTER_FOLDERS: [&str; 7] = ["chapters", "source", "src", "manuscript", "content", "text", "book"];
/// The files that speak of a repository, and not of the book in it.
const NOTICES: [&str; 5] = ["README", "LICENSE", "CONTRIBUTING", "CHANGELOG", "CODE_OF_CONDUCT"];

/// The folder of the chapters, if the metadata is that of a book and the manuscripts are in Markdown.
fn pages(home: &Path, sources: &mut Sources) -> Option<PathBuf> {
    let metadata = files::optional(home, KIND.markers, sources).ok()?;
    let has_chapters = |folder: &PathBuf| {
        let is_other = |path: &PathBuf| Syntax::of_path(path) != Some(Syntax::Markdown);
        folder::manuscripts(folder, sources)
            .is_ok_and(|all| !all.iter().any(is_other) && !all.iter().all(|path| is_notice(path)))
    };
    let folders = CHAPTER_FOLDERS.iter().chain(&[""]).map(|name| join(home, name));
    folders.filter(|_| !metadata.get("title").is_nothing()).find(has_chapters)
}

fn is_notice(path: &Path) -> bool {
    NOTICES.contains(&stem_of(path))
}

fn read(home: &Path, _: &Settings, sources: &mut Sources) -> Result<Summary, Problem> {
    let path = first_of(home, KIND.markers, sources).unwrap_or_else(|| join(home, KIND.markers[0]));
    let (file, metadata) = files::configuration(&path, Span::NOWHERE, sources)?;
    let folder = pages(home, sources).unwrap_or_else(|| home.to_owned());
    let mut summary = Summary::new(file, Form::Book, Dialect::Pandoc, Site::new(&folder, Routes::Files));
    let all = folder::manuscripts(&folder, sources)?;
    for path in all.iter().filter(|path| !is_notice(path)) {
        summary.entries.push(Entry::chapter(Content::Page(sources.include(path, None, Span::NOWHERE)?)));
    }
    // pandoc is usually told of the references on its command line.
    if metadata.get("bibliography").is_nothing() {
        let names = sources.root.names_in(&folder).into_iter().map(|name| join(&folder, name));
        let bibliographies = names.filter(|path| path.extension().is_some_and(|extension| extension == "bib"));
        let listed: Vec<String> = bibliographies.map(|path| relative(home, &path)).collect();
        summary.set("bibliography", &Data::of_text(&listed.join("\n"), Span::new(file, 0..0)));
    }
    summary.settings.extend(front_matter::settings_in(&metadata, sources));
    summary.define("meta.", &metadata);
    summary.note_unlisted(&folder::pages(&folder, sources)?, sources);
    Ok(summary)
}
