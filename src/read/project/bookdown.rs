//! bookdown books: `_bookdown.yml`, `_output.yml` and `index.Rmd`.

use std::path::{Path, PathBuf};

use super::files::{self, first_of, is_front_page, join, stem_of};
use super::find::Kind;
use super::site::{Routes, Site};
use super::{Content, Entry, Form, Summary, folder};
use crate::read::data::{Data, Member};
use crate::read::front_matter;
use crate::read::markdown::Dialect;
use crate::source::{Problem, Sources, Span};
use crate::style::Settings;

pub(super) const KIND: Kind =
    Kind { name: "bookdown", markers: &["_bookdown.yml", "index.Rmd"], pages: |home, _| Some(home.to_owned()), read };

fn read(home: &Path, _: &Settings, sources: &mut Sources) -> Result<Summary, Problem> {
    let config = files::optional(home, &KIND.markers[..1], sources)?;
    let mut pages = Vec::new();
    for (path, span) in chapter_files(home, &config, sources)? {
        pages.extend(files::page(&path, span, sources)?);
    }
    let first = *pages.first().ok_or_else(|| Problem::error(config.span, "the book has no `.Rmd` files"))?;
    let mut summary = Summary::new(first, Form::Book, Dialect::Bookdown, Site::new(home, Routes::Files));
    summary.number_sections();
    // The front matter of the first file is the book's, and `_output.yml` is what its `output` would hold.
    let formats = files::optional(home, &["_output.yml"], sources)?;
    let output =
        Data::of_members(vec![Member { key: "output".into(), span: formats.span, data: formats }], Span::NOWHERE);
    let matter = files::matter_of(first, sources);
    summary.settings.extend(front_matter::settings_in(&output, sources));
    summary.settings.extend(front_matter::settings_in(&matter, sources));
    summary.set("base-url", matter.get("url"));
    summary.markdown.site_root = Some(home.to_owned());
    summary.entries = pages.into_iter().map(|page| Entry::chapter(Content::Page(page))).collect();
    Ok(summary)
}

/// The files that `rmd_files` lists, or else all in the order of their names; `index.Rmd` is first either way.
fn chapter_files(home: &Path, config: &Data, sources: &mut Sources) -> Result<Vec<(PathBuf, Span)>, Problem> {
    let listed = config.get("rmd_files");
    let listed = listed.get("latex").or(listed.get("html")).or(listed);
    let mut chapters: Vec<(PathBuf, Span)> =
        listed.items().iter().filter_map(|name| Some((join(home, name.text()?), name.span))).collect();
    let subfolders = config.get("rmd_subdir");
    if chapters.is_empty() || subfolders.text().is_none() && !subfolders.is_nothing() {
        let named: Vec<PathBuf> =
            subfolders.items().iter().filter_map(Data::text).map(|name| join(home, name)).collect();
        let merged = config.get("book_filename").text().unwrap_or("_main");
        let is_chapter = |path: &PathBuf| {
            let is_own = path.parent() == Some(home);
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rmd"))
                && !folder::is_partial(path)
                && stem_of(path) != merged.trim_end_matches(".Rmd")
                && if is_own {
                    listed.is_nothing()
                } else {
                    subfolders.flag() == Some(true) || named.iter().any(|one| path.starts_with(one))
                }
        };
        let all = folder::files_of(&folder::pages(home, sources)?);
        let mut found: Vec<PathBuf> = all.into_iter().filter(is_chapter).collect();
        found.sort_by_key(|path| path.parent() != Some(home));
        chapters.extend(found.into_iter().map(|path| (path, Span::NOWHERE)));
    }
    let index =
        first_of(home, &KIND.markers[1..], sources).filter(|_| !chapters.iter().any(|(path, _)| is_front_page(path)));
    Ok(index.map(|path| (path, Span::NOWHERE)).into_iter().chain(chapters).collect())
}
