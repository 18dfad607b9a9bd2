//! The manuscripts in a folder and its subfolders, in the order of a file manager.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::files::{is_front_page, join, name_of};
use crate::read::Syntax;
use crate::source::{Concern, Problem, Refusal, Sources, Span, limits};

/// Folders that only programs fill.
const GENERATED: [&str; 8] =
    ["node_modules", "bower_components", "__pycache__", "site-packages", "_build", "_site", "_book", "_freeze"];
/// Files by which a folder of any name shows that a program fills it.
const GENERATED_MARKS: [&str; 2] = ["CACHEDIR.TAG", "pyvenv.cfg"];
/// The usual names for what a build makes or needs. They may also be the names of chapters.
const SUSPECT: [&str; 8] = ["target", "build", "dist", "out", "vendor", "venv", "deps", "third_party"];
/// No number in a file's name has more digits.
const DIGITS: usize = 20;

/// A manuscript, or a folder with some in it.
pub(super) enum Item {
    File(PathBuf),
    Folder(PathBuf, Vec<Item>),
}

impl Item {
    pub fn path(&self) -> &Path {
        let (Item::File(path) | Item::Folder(path, _)) = self;
        path
    }
}

/// The manuscripts of a folder that is no project. HTML counts only where there is nothing else, as it is
/// usually made from the rest.
pub(crate) fn manuscripts(folder: &Path, sources: &mut Sources) -> Result<Vec<PathBuf>, Problem> {
    let is_html = |path: &Path| Syntax::of_path(path) == Some(Syntax::Html);
    let mut items = walk(folder, &|path| Syntax::of_path(path).is_some() && !is_html(path), sources)?;
    if items.is_empty() {
        items = walk(folder, &is_html, sources)?;
    }
    let items = without_builds(items, sources);
    if items.is_empty() {
        let message =
            format!("the folder `{}` holds no book.toml, no other project and no manuscripts", folder.display());
        return Err(Problem::error(Span::NOWHERE, message));
    }
    Ok(files_of(&items))
}

/// The Markdown pages under `folder`.
pub(super) fn pages(folder: &Path, sources: &mut Sources) -> Result<Vec<Item>, Problem> {
    walk(folder, &|path| Syntax::of_path(path) == Some(Syntax::Markdown), sources)
}

pub(super) fn files_of(items: &[Item]) -> Vec<PathBuf> {
    let files = |item: &Item| match item {
        Item::File(path) => vec![path.clone()],
        Item::Folder(_, inner) => files_of(inner),
    };
    items.iter().flat_map(files).collect()
}

/// The items of the folder `wanted`, which lies in the folder `top` that has `items`.
pub(super) fn within<'a>(items: &'a [Item], top: &Path, wanted: &Path) -> &'a [Item] {
    let deeper = |item: &'a Item| match item {
        Item::Folder(path, inner) if wanted.starts_with(path) => Some(within(inner, path, wanted)),
        _ => None,
    };
    if wanted == top { items } else { items.iter().find_map(deeper).unwrap_or_default() }
}

/// Counts holding `patterns` patterns against each of `items` towards the limit on text, which so bounds the product.
pub(super) fn charge_search(patterns: usize, items: &[Item], span: Span, sources: &mut Sources) -> Result<(), Problem> {
    let bytes: usize = files_of(items).iter().map(|path| name_of(path).len()).sum();
    sources.charge(bytes.saturating_mul(patterns), span)
}

/// Keeps the files and folders that are wanted, and drops the folders that this empties.
pub(super) fn retain(items: &mut Vec<Item>, is_wanted: &impl Fn(&Path) -> bool) {
    items.retain_mut(|item| match item {
        Item::File(path) => is_wanted(path),
        Item::Folder(path, inner) => {
            retain(inner, is_wanted);
            is_wanted(path) && !inner.is_empty()
        }
    });
}

/// Whether a name starts with `_`, which most tools take for a part of another page.
pub(super) fn is_partial(path: &Path) -> bool {
    name_of(path).starts_with('_')
}

fn without_builds(mut items: Vec<Item>, sources: &mut Sources) -> Vec<Item> {
    items.retain_mut(|item| {
        let Item::Folder(path, inner) = item else { return true };
        if SUSPECT.contains(&name_of(path)) {
            let message = format!("the folder `{}` is taken for one of a build, and is left out", path.display());
            let problem = Problem::note(Concern::Project, Span::NOWHERE, message);
            sources.report(problem.hint("to print it, name it as an input"));
            return false;
        }
        *inner = without_builds(std::mem::take(inner), sources);
        !inner.is_empty()
    });
    items
}

fn walk(folder: &Path, is_wanted: &dyn Fn(&Path) -> bool, sources: &mut Sources) -> Result<Vec<Item>, Problem> {
    if let Err(refusal) = admit(folder, sources) {
        return Err(refusal.into());
    }
    Walk { is_wanted, seen: FxHashSet::default(), sources }.items(folder, 0)
}

/// The real path of a folder that may be read. `watch` then looks out for new files in it.
fn admit(folder: &Path, sources: &Sources) -> Result<PathBuf, Refusal> {
    sources.root.admit(if folder.as_os_str().is_empty() { Path::new(".") } else { folder }, Span::NOWHERE)
}

struct Walk<'a> {
    is_wanted: &'a dyn Fn(&Path) -> bool,
    /// The real paths of the folders so far, which symbolic links may lead back to.
    seen: FxHashSet<PathBuf>,
    sources: &'a mut Sources,
}

impl Walk<'_> {
    fn items(&mut self, folder: &Path, depth: usize) -> Result<Vec<Item>, Problem> {
        if depth > limits::NESTING {
            let message = format!("folders nest deeper than the limit of {} levels", limits::NESTING);
            return Err(Problem::error(Span::NOWHERE, message));
        }
        match admit(folder, self.sources) {
            Ok(real) if self.seen.insert(real.clone()) => {}
            Ok(_) => return Ok(Vec::new()),
            Err(Refusal::Outside(problem) | Refusal::Unreadable(problem)) => {
                let message = format!("a folder is left out: {}", problem.message);
                self.sources
                    .report(Problem { hint: problem.hint, ..Problem::note(Concern::Project, problem.span, message) });
                return Ok(Vec::new());
            }
        }
        let names = self.sources.root.names_in(folder);
        let mut paths: Vec<PathBuf> = names
            .iter()
            .filter(|name| !name.as_encoded_bytes().starts_with(b"."))
            .map(|name| join(folder, name))
            .collect();
        paths.sort_by_cached_key(|path| (!(is_front_page(path) && path.is_file()), sort_key(path)));
        let mut items = Vec::new();
        for path in paths {
            if path.is_dir() && !is_generated(&path) {
                let inner = self.items(&path, depth + 1)?;
                items.extend((!inner.is_empty()).then_some(Item::Folder(path, inner)));
            } else if (self.is_wanted)(&path) && path.is_file() {
                items.push(Item::File(path));
            }
        }
        Ok(items)
    }
}

fn is_generated(folder: &Path) -> bool {
    GENERATED.contains(&name_of(folder)) || GENERATED_MARKS.iter().any(|mark| folder.join(mark).exists())
}

/// A name without its extension, letter case and accents, and with its numbers padded, so that 2 comes before 10.
/// A file comes before the folder of the same name.
fn sort_key(path: &Path) -> (String, bool) {
    let name = if path.is_dir() { path.file_name() } else { path.file_stem() }.unwrap_or_default().to_string_lossy();
    let letters: Vec<char> = name.nfd().filter(|c| !is_combining_mark(*c)).flat_map(char::to_lowercase).collect();
    let runs = letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(String::from_iter);
    let padded =
        |run: String| if run.starts_with(|c: char| c.is_ascii_digit()) { format!("{run:0>DIGITS$}") } else { run };
    (runs.map(padded).collect(), path.is_dir())
}
