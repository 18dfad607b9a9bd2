//! Finding a file that a page asks for, under the root, and cutting out the part that it wants.

use std::path::PathBuf;

use crate::document::address_scheme;
use crate::read::markdown::Passage;
use crate::read::markdown::page::Page;
use crate::source::{Concern, FileId, Problem, Refusal, Sources, Span};

pub(crate) struct Request {
    pub name: String,
    selection: Selection,
    /// Whether the book's folders of snippets are tried before that of the page.
    is_snippet: bool,
    pub span: Span,
}

pub(crate) enum Selection {
    All,
    /// Counted from 1, and including both. A negative number counts from the end.
    Lines(Option<i64>, Option<i64>),
    /// The lines between the comments that mark a region of this name.
    Region(String),
}

impl Request {
    pub fn beside(name: &str, selection: Selection, span: Span) -> Request {
        Request { name: name.to_owned(), selection, is_snippet: false, span }
    }

    /// `file`, `file:first:last` or `file:section`.
    pub fn snippet(written: &str, span: Span) -> Request {
        let (name, part) = written.split_once(':').filter(|(_, part)| !part.starts_with("//")).unwrap_or((written, ""));
        let (first, last) = part.split_once(':').unwrap_or((part, ""));
        let selection = match (first.parse().ok(), last.parse().ok()) {
            (None, None) if first.is_empty() => Selection::All,
            (None, None) => Selection::Region(part.to_owned()),
            (first, last) => Selection::Lines(first, last),
        };
        Request { is_snippet: true, ..Request::beside(name, selection, span) }
    }

    /// `file`, `file#region` or `file{first,last}`.
    pub fn of_vitepress(written: &str, span: Span) -> Request {
        let (name, lines) = written.trim_end_matches('}').split_once('{').unwrap_or((written, ""));
        match (name.split_once('#'), lines.split_once(',')) {
            (Some((name, region)), _) => Request::beside(name, Selection::Region(region.to_owned()), span),
            (_, Some((first, last))) => {
                Request::beside(name, Selection::Lines(first.parse().ok(), last.parse().ok()), span)
            }
            _ => Request::beside(name, Selection::All, span),
        }
    }

    /// Where the file may be, the likeliest place first.
    fn places(&self, page: &Page, sources: &Sources) -> Vec<PathBuf> {
        let options = page.options;
        let from_top = ["@site/", "@/", "@", "/"].iter().find_map(|top| self.name.strip_prefix(top));
        if let Some(name) = from_top {
            return vec![
                options.site_root.as_ref().map_or_else(|| sources.beside(page.chain[0], name), |top| top.join(name)),
            ];
        }
        let shared = options.snippet_folders.iter().chain(&options.site_root).map(|folder| folder.join(&self.name));
        let own = [page.file(), page.chain[0]].map(|file| sources.beside(file, &self.name));
        if self.is_snippet { shared.chain(own).collect() } else { own.into_iter().chain(shared).collect() }
    }
}

/// The file and its wanted lines. One that is missing gets a warning, and one outside the root an error.
pub(crate) fn load(
    request: &Request,
    page: &Page,
    sources: &mut Sources,
) -> Result<Option<(FileId, Passage)>, Problem> {
    let span = request.span;
    let missing = |message: String, sources: &mut Sources| {
        sources.report(Problem::warning(Concern::MissingInclude, span, message));
        Ok(None)
    };
    if address_scheme(&request.name).is_some() {
        return missing(format!("`{}` is not included, as it is no file of the project", request.name), sources);
    }
    let places = request.places(page, sources);
    let Some(path) = places.iter().find(|path| sources.root.admit(path, span).is_ok_and(|real| real.is_file())) else {
        return match sources.root.admit(&places[0], span) {
            Err(Refusal::Outside(problem)) => Err(problem),
            Err(Refusal::Unreadable(problem)) => missing(problem.message, sources),
            Ok(_) => missing(format!("cannot read `{}`: it is not a regular file", places[0].display()), sources),
        };
    };
    let file = sources.include(path, None, span)?;
    let text = sources.text(file);
    let whole = Passage::new(&text, Span::new(file, 0..text.len()));
    match request.selection.of(&whole) {
        Some(part) => Ok(Some((file, part))),
        None => missing(format!("`{}` has no such lines or region", path.display()), sources),
    }
}

impl Selection {
    fn of(&self, whole: &Passage) -> Option<Passage> {
        let lines: Vec<&str> = whole.text.lines().collect();
        let chosen = match self {
            Selection::All => return Some(whole.part(&whole.text)),
            Selection::Lines(first, last) => {
                let from_start = |line: i64| if line < 0 { line + lines.len() as i64 + 1 } else { line };
                let place = |line: i64| from_start(line).clamp(0, lines.len() as i64 + 1) as usize;
                lines.get(first.map_or(0, place).saturating_sub(1)..last.map_or(lines.len(), place).min(lines.len()))?
            }
            Selection::Region(name) => {
                let marks = |line: &str, word: &str, bracketed: &str| {
                    let named = line.split_once(word).and_then(|(_, rest)| rest.split_whitespace().next());
                    named == Some(name) || line.contains(&format!("[{bracketed}:{name}]"))
                };
                let after = &lines[lines.iter().position(|line| marks(line, "#region", "start"))? + 1..];
                let is_end = |line: &&str| marks(line, "#endregion", "end") || line.trim_end().ends_with("#endregion");
                &after[..after.iter().position(is_end).unwrap_or(after.len())]
            }
        };
        let indents = chosen.iter().filter_map(|line| line.find(|c| c != ' '));
        let shared = if matches!(self, Selection::Region(_)) { indents.min().unwrap_or(0) } else { 0 };
        (!chosen.is_empty()).then(|| whole.joined(chosen.iter().map(|line| &line[shared.min(line.len())..])))
    }
}
