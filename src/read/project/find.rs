//! Telling which project a folder belongs to.

use std::path::{Path, PathBuf};

use super::files::{join, name_of, stem_of};
use super::{
    Book, Summary, assemble, bookdown, d2lbook, docusaurus, gitbook, leanpub, mdbook, mkdocs, pandoc, quarto, vitepress,
};
use crate::read::Syntax;
use crate::source::{Concern, Problem, Sources, Span};
use crate::style::Settings;

/// What the reader of one kind of project offers.
pub(super) struct Kind {
    pub name: &'static str,
    /// The files, any of which makes a folder the home of such a project.
    pub markers: &'static [&'static str],
    /// The folder of the pages, for the project at home in the given one; `None` if it is no such project after all.
    pub pages: fn(&Path, &mut Sources) -> Option<PathBuf>,
    /// The settings are those that the user has made.
    pub read: fn(&Path, &Settings, &mut Sources) -> Result<Summary, Problem>,
}

/// The kinds that a file of their own marks beyond doubt.
const CERTAIN: [&Kind; 6] =
    [&mdbook::KIND, &mkdocs::KIND, &docusaurus::KIND, &vitepress::KIND, &quarto::KIND, &bookdown::KIND];
/// The kinds whose marks may also be a part of another project, the remains of an earlier one, or mere chance.
const LIKELY: [&Kind; 4] = [&d2lbook::KIND, &gitbook::KIND, &leanpub::KIND, &pandoc::KIND];
/// Where a repository keeps the program of its site, beside the pages.
const SITE_FOLDERS: [&str; 2] = ["website", "site"];
/// Where a repository keeps its book.
const BOOK_FOLDERS: [&str; 10] =
    ["docs", "doc", "documentation", "website", "site", "docs/en", "manuscript", "book", "guide", "source"];

pub(crate) struct Project {
    kind: &'static Kind,
    home: PathBuf,
}

impl Project {
    pub fn read(&self, user_settings: &Settings, sources: &mut Sources) -> Result<Book, Problem> {
        assemble((self.kind.read)(&self.home, user_settings, sources)?, user_settings, sources)
    }
}

impl Kind {
    fn is_at(&self, home: &Path) -> bool {
        self.markers.iter().any(|marker| home.join(marker).symlink_metadata().is_ok())
    }

    /// Asks for the folder of the pages. The faults of a project that may be another's are not reported.
    fn pages_quietly(&self, home: &Path, sources: &mut Sources) -> Option<PathBuf> {
        let reported = sources.problems.len();
        let pages = (self.is_at(home) && sources.root.has_folder(home)).then(|| (self.pages)(home, sources));
        sources.problems.truncate(reported);
        pages.flatten()
    }
}

/// The project that is at home in `folder`, that keeps its pages there, or that the repository in `folder` holds.
pub(crate) fn find(folder: &Path, sources: &mut Sources) -> Option<Project> {
    let own = [join(folder, "")];
    if let Some(project) = certain(&own).or_else(|| owner(folder, sources)) {
        return Some(project);
    }
    let mut held: Vec<PathBuf> = BOOK_FOLDERS.iter().map(|name| join(folder, name)).collect();
    let is_repository = !has_chapters(folder, sources);
    held.retain(|home| is_repository && sources.root.has_folder(home));
    let project = certain(&held).or_else(|| likely(&own, sources)).or_else(|| likely(&held, sources))?;
    if project.home != own[0] {
        let message = format!("the book is the {} project in `{}`", project.kind.name, project.home.display());
        sources.report(Problem::note(Concern::Project, Span::NOWHERE, message));
    }
    Some(project)
}

fn certain(homes: &[PathBuf]) -> Option<Project> {
    candidates(&CERTAIN, homes).find(|project| project.kind.is_at(&project.home))
}

fn likely(homes: &[PathBuf], sources: &mut Sources) -> Option<Project> {
    candidates(&LIKELY, homes).find(|project| project.kind.pages_quietly(&project.home, sources).is_some())
}

fn candidates(kinds: &[&'static Kind], homes: &[PathBuf]) -> impl Iterator<Item = Project> {
    homes.iter().flat_map(|home| kinds.iter().map(|kind| Project { kind, home: home.clone() }))
}

/// The folders in which a project that keeps its pages in `folder` may be at home, each after the folder that holds both.
fn homes_round(folder: &Path) -> Vec<(PathBuf, PathBuf)> {
    let (parent, grandparent) = (join(folder, ".."), join(folder, "../.."));
    let beside = SITE_FOLDERS.map(|name| (parent.clone(), join(&parent, name)));
    [(parent.clone(), parent)].into_iter().chain(beside).chain([(grandparent.clone(), grandparent)]).collect()
}

/// The project that keeps its pages in `folder`.
fn owner(folder: &Path, sources: &mut Sources) -> Option<Project> {
    let real = |path: &Path| path.join(".").canonicalize().ok();
    let own = real(folder)?;
    let homes: Vec<PathBuf> = homes_round(folder).into_iter().map(|(_, home)| home).collect();
    candidates(&CERTAIN, &homes).chain(candidates(&LIKELY, &homes)).find(|project| {
        project.kind.pages_quietly(&project.home, sources).is_some_and(|pages| real(&pages).as_ref() == Some(&own))
    })
}

/// Whether the folder's own files look like chapters, and not like the notices of a repository.
fn has_chapters(folder: &Path, sources: &Sources) -> bool {
    sources.root.names_in(folder).iter().map(Path::new).any(|name| match Syntax::of_path(name) {
        Some(Syntax::Markdown) => {
            let stem = stem_of(name).to_lowercase();
            stem.trim_start_matches("chapter")
                .trim_start_matches("ch")
                .trim_start_matches([' ', '-', '_'])
                .starts_with(char::is_numeric)
        }
        Some(Syntax::Html) | None => false,
        Some(_) => true,
    })
}

/// The folder that holds both the pages and the configuration of the project that `folder` may be a part of.
/// Only the names of files decide this, so that no manuscript can widen its own root.
pub(crate) fn reach(folder: &Path) -> Option<PathBuf> {
    let is_home = |home: &Path| {
        CERTAIN.iter().any(|kind| kind.is_at(home))
            || gitbook::CONFIGURATIONS.iter().any(|name| home.join(name).exists())
    };
    let parent = join(folder, "..");
    if is_home(folder) {
        let is_site = folder.join(".").canonicalize().is_ok_and(|real| SITE_FOLDERS.contains(&name_of(&real)));
        return (is_site && parent.join("docs").is_dir()).then_some(parent);
    }
    let is_chapters = || pandoc::KIND.is_at(&parent) && pandoc::CHAPTER_FOLDERS.contains(&name_of(folder));
    homes_round(folder)
        .into_iter()
        .find(|(_, home)| is_home(home))
        .map(|(top, _)| top)
        .or_else(|| is_chapters().then_some(parent.clone()))
}

/// Whether `path` is the configuration of the project in its folder.
pub(crate) fn is_configuration(path: &Path) -> bool {
    let mut names = CERTAIN.iter().flat_map(|kind| kind.markers).chain(gitbook::CONFIGURATIONS);
    let is_leanpubs = || std::path::absolute(path).is_ok_and(|path| path.ends_with("manuscript/Book.txt"));
    (Syntax::of_path(path).is_none() && names.any(|name| *name == name_of(path))) || is_leanpubs()
}
