//! Opening the files of a project.

use std::path::{Component, Path, PathBuf};

use crate::read::data::{self, Data};
use crate::read::front_matter;
use crate::source::{Concern, FileId, Problem, Refusal, Sources, Span};

/// `relative` from `folder`, without the steps that cancel out, so that messages name files as people do.
pub(super) fn join(folder: &Path, relative: impl AsRef<Path>) -> PathBuf {
    let mut path = PathBuf::new();
    for step in folder.join(relative).components() {
        match step {
            Component::CurDir => {}
            Component::ParentDir if path.file_name().is_some() && !path.is_symlink() => drop(path.pop()),
            step => path.push(step),
        }
    }
    path
}

pub(super) fn name_of(path: &Path) -> &str {
    path.file_name().and_then(|name| name.to_str()).unwrap_or("")
}

pub(super) fn stem_of(path: &Path) -> &str {
    path.file_stem().and_then(|stem| stem.to_str()).unwrap_or("")
}

/// Whether the file is the one that stands for its folder.
pub(super) fn is_front_page(path: &Path) -> bool {
    ["index", "readme"].iter().any(|front| stem_of(path).eq_ignore_ascii_case(front))
}

/// The first of `names` that is a file in `folder`.
pub(super) fn first_of(folder: &Path, names: &[impl AsRef<Path>], sources: &Sources) -> Option<PathBuf> {
    names.iter().map(|name| join(folder, name)).find(|path| sources.root.has_file(path))
}

/// Reads a configuration, in the notation that its extension names.
pub(super) fn configuration(path: &Path, span: Span, sources: &mut Sources) -> Result<(FileId, Data), Problem> {
    let file = sources.include(path, None, span)?;
    let text = sources.text(file);
    let whole = Span::new(file, 0..text.len());
    let data = match path.extension().and_then(|extension| extension.to_str()) {
        Some("toml") => data::toml(&text, whole)?,
        Some("json" | "js" | "mjs" | "cjs" | "ts" | "mts") => data::script(file, sources),
        _ => data::yaml(&text, whole, sources)?,
    };
    Ok((file, data))
}

/// The first of the configurations `names` in `folder`, or nothing if there is none.
pub(super) fn optional(folder: &Path, names: &[impl AsRef<Path>], sources: &mut Sources) -> Result<Data, Problem> {
    let Some(path) = first_of(folder, names, sources) else { return Ok(Data::NOTHING.clone()) };
    configuration(&path, Span::NOWHERE, sources).map(|(_, data)| data)
}

/// Opens a page that is named at `span`. One that is missing is a warning; one outside the root is an error.
pub(super) fn page(path: &Path, span: Span, sources: &mut Sources) -> Result<Option<FileId>, Problem> {
    match sources.root.admit(path, span) {
        Err(Refusal::Unreadable(problem)) => {
            sources.report(Problem::warning(Concern::MissingChapter, span, problem.message));
            Ok(None)
        }
        _ => sources.include(path, None, span).map(Some),
    }
}

/// The front matter of a page, or nothing.
pub(super) fn matter_of(file: FileId, sources: &mut Sources) -> Data {
    let text = sources.text(file);
    let is_fence = |line: &str| line.trim_end() == "---";
    let mut lines = text.split_inclusive('\n');
    let inside = lines.next().filter(|first| is_fence(first)).and_then(|first| {
        let length: usize = lines.take_while(|line| !is_fence(line)).map(str::len).sum();
        Some(first.len()..first.len() + length).filter(|inside| inside.end < text.len())
    });
    let parsed = inside.and_then(|inside| front_matter::parse(&text[inside.clone()], Span::new(file, inside), sources));
    parsed.unwrap_or_else(|| Data::NOTHING.clone())
}

/// Whether `name` fits `pattern`, in which `*` stands for any text.
pub(super) fn fits(pattern: &str, name: &str) -> bool {
    let mut pieces = pattern.split('*');
    let Some(rest) = pieces.next().and_then(|first| name.strip_prefix(first)) else { return false };
    let Some(last) = pieces.next_back() else { return rest.is_empty() };
    let after_middle = pieces.try_fold(rest, |rest, piece| rest.split_once(piece).map(|(_, after)| after));
    after_middle.is_some_and(|rest| rest.ends_with(last))
}
