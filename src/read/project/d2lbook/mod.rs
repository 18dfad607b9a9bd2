//! Books for d2lbook: `config.ini`, and pages that list the pages under them in `toc` blocks.

mod cells;

use std::path::{Path, PathBuf};

use cells::{Listed, Notebook};
use rustc_hash::FxHashSet;

use super::files::{self, join};
use super::find::Kind;
use super::site::{Routes, Site};
use super::summary::plain_title;
use super::{Content, Entry, Form, Summary};
use crate::document::Command;
use crate::read::check_nesting;
use crate::read::data::{Data, Member};
use crate::read::markdown::{Dialect, Passage};
use crate::source::{Concern, FileId, Problem, Sources, Span};
use crate::style::Settings;

pub(super) const KIND: Kind = Kind { name: "d2lbook", markers: &["config.ini"], pages, read };
const FRONT_PAGE: &str = "index.md";

/// `home`, if its front page lists others. Many programs have a `config.ini`.
fn pages(home: &Path, sources: &mut Sources) -> Option<PathBuf> {
    let file = sources.include(&join(home, FRONT_PAGE), None, Span::NOWHERE).ok()?;
    sources.text(file).lines().any(|line| line.trim_end() == "```toc").then(|| home.to_owned())
}

fn read(home: &Path, _: &Settings, sources: &mut Sources) -> Result<Summary, Problem> {
    let config = sources.include(&join(home, KIND.markers[0]), None, Span::NOWHERE)?;
    let config = ini(&sources.text(config), config);
    let front = sources.include(&join(home, FRONT_PAGE), None, Span::NOWHERE)?;
    let mut summary = Summary::new(front, Form::Book, Dialect::D2lBook, Site::new(home, Routes::Files));
    summary.number_sections();
    for key in ["title", "author", "copyright"] {
        summary.set(key, config.get(&format!("project.{key}")));
    }
    let stated = config.get("build.tabs");
    let tabs: Vec<&str> = stated.text().map_or(Vec::new(), |tabs| tabs.split(',').map(str::trim).collect());
    if let [first, _, ..] = tabs[..] {
        let message = format!("each page is printed in the first of these tabs that it has, which is mostly `{first}`");
        sources.report(Problem::note(Concern::Project, stated.span, message));
    }
    Walk { summary: &mut summary, tabs: &tabs, seen: FxHashSet::from_iter([join(home, FRONT_PAGE)]), sources }
        .book(front)?;
    Ok(summary)
}

/// The values of an INI file that fit on one line, under keys such as `project.title`.
fn ini(text: &str, file: FileId) -> Data {
    let (whole, mut section) = (Passage::new(text, Span::new(file, 0..text.len())), "");
    let mut members = Vec::new();
    for line in whole.text.lines().filter(|line| !line.starts_with([' ', '\t', '#', ';'])) {
        if let Some(name) = line.strip_prefix('[') {
            section = name.trim_end().trim_end_matches(']');
        } else if let Some((key, value)) = line.split_once('=') {
            let data = Data::of_text(value.trim(), whole.span_of(value.trim()));
            members.push(Member { key: format!("{section}.{}", key.trim()).into(), span: whole.span_of(key), data });
        }
    }
    Data::of_members(members, whole.whole())
}

/// The first underlined line of `file`. The page of references has its title so, within reStructuredText.
fn underlined(file: FileId, sources: &Sources) -> Option<Passage> {
    let text = sources.text(file);
    let (title, _) = text.lines().zip(text.lines().skip(1)).find(|(_, next)| next.trim().starts_with("==="))?;
    Some(plain_title(title.trim(), Span::new(file, 0..0)))
}

/// Follows the `toc` blocks from page to page.
struct Walk<'a> {
    summary: &'a mut Summary,
    tabs: &'a [&'a str],
    seen: FxHashSet<PathBuf>,
    sources: &'a mut Sources,
}

impl Walk<'_> {
    /// The pages before and after those that are numbered are the front and back matter.
    fn book(&mut self, front: FileId) -> Result<(), Problem> {
        let Notebook { text, listed, .. } = Notebook::read(front, self.tabs, self.sources);
        let is_numbered = |page: &Listed| page.is_numbered;
        let (first, last) = (listed.iter().position(is_numbered), listed.iter().rposition(is_numbered));
        // A front page that is a title and its underline says no more than the title page.
        let mut lines = text.text.lines().filter(|line| line.contains(char::is_alphanumeric));
        if lines.nth(1).is_some() {
            self.summary.entries.push(Entry::chapter(Content::Prepared(front, text)));
        }
        for (index, page) in listed.iter().enumerate() {
            let starts = [(first, Command::MainMatter), (last.map(|last| last + 1), Command::BackMatter)];
            let commands = starts.into_iter().filter(|(start, _)| *start == Some(index));
            self.summary.entries.extend(commands.map(|(_, command)| Entry::chapter(Content::Command(command))));
            self.page(page, Entry::CHAPTER)?;
        }
        Ok(())
    }

    fn page(&mut self, page: &Listed, depth: usize) -> Result<(), Problem> {
        check_nesting(depth, page.span)?;
        let path = self.sources.beside(page.span.file, &format!("{}.md", page.name.trim_end_matches(".md")));
        let path = join(&path, "");
        if !self.seen.insert(path.clone()) {
            return Ok(());
        }
        let Some(file) = files::page(&path, page.span, self.sources)? else { return Ok(()) };
        let Notebook { text, listed, bibliography } = Notebook::read(file, self.tabs, self.sources);
        let title = bibliography.as_ref().and_then(|_| underlined(file, self.sources));
        self.summary.entries.push(Entry { depth, title, ..Entry::chapter(Content::Prepared(file, text)) });
        if let Some(bibliography) = bibliography {
            self.summary.set("bibliography", &bibliography);
            self.summary.entries.push(Entry::chapter(Content::Command(Command::Bibliography)));
        }
        listed.iter().try_for_each(|page| self.page(page, depth + 1))
    }
}
