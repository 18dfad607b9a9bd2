//! From a summary to the chapters of a book.

use super::addresses::Addresses;
use super::files::{is_front_page, name_of, stem_of};
use super::summary::title_of_name;
use super::{Content, Entry, Form, Summary, headings};
use crate::document::{Block, BlockKind, Chapter, Heading, Inline, Target, plain_text};
use crate::read::markdown::{self, Dialect, Extension, Options, Passage};
use crate::read::{Manuscript, check_nesting};
use crate::source::{FileId, Problem, Sources, Span};
use crate::style::{Assignment, Settings};

/// A project, read.
pub(crate) struct Book {
    pub settings: Vec<Assignment>,
    pub chapters: Vec<Chapter>,
}

/// Reads the pages of `summary`. The user's `wishes` outrank what it says of the dialect and the site's address.
pub(super) fn assemble(mut summary: Summary, wishes: &Settings, sources: &mut Sources) -> Result<Book, Problem> {
    if summary.entries.is_empty() {
        return Err(Problem::error(Span::new(summary.file, 0..0), "the project lists no chapters, and has no pages"));
    }
    let stated = summary.setting("markdown").and_then(Dialect::named);
    if let Some(dialect) =
        [Some(wishes.markdown), stated].into_iter().flatten().find(|dialect| *dialect != Dialect::Auto)
    {
        summary.markdown.adopt(dialect);
    }
    if summary.setting("bibliography").is_some() || !wishes.bibliography.is_empty() {
        summary.markdown.set(Extension::Citations, true);
    }
    let url = Some(wishes.base_url.as_str()).filter(|url| !url.is_empty()).or(summary.setting("base-url"));
    let pages = summary.entries.iter().filter_map(Entry::file);
    let addresses = Addresses::new(&summary.site, url, pages, &summary.markdown.references, sources);
    let mut chapters = Vec::new();
    for entry in &summary.entries {
        let file = entry.file().unwrap_or(summary.file);
        let mut blocks = Reader { summary: &summary, file, sources }.entry(entry)?;
        addresses.resolve(&mut blocks, file, sources);
        chapters.push(Chapter { file, blocks });
    }
    if summary.form == Form::Site && summary.setting("title").is_none() {
        summary.settings.extend(first_title(&chapters));
    }
    Ok(Book { settings: summary.settings, chapters })
}

/// A site without a name goes by the title of its first page.
fn first_title(chapters: &[Chapter]) -> Option<Assignment> {
    chapters.iter().flat_map(|chapter| &chapter.blocks).find_map(|block| {
        let BlockKind::Heading(heading) = &block.kind else { return None };
        Some(Assignment { key: "title".into(), value: plain_text(&heading.content), span: block.span, lenient: true })
    })
}

/// Reads what stands under one file.
struct Reader<'a> {
    summary: &'a Summary,
    file: FileId,
    sources: &'a mut Sources,
}

impl Reader<'_> {
    fn entry(&mut self, entry: &Entry) -> Result<Vec<Block>, Problem> {
        let (form, start) = (self.summary.form, Span::new(self.file, 0..0));
        check_nesting(entry.depth, start)?;
        let Manuscript { mut blocks, settings, .. } = match &entry.content {
            Content::Command(command) => return Ok(vec![Block::new(BlockKind::Command(*command), start)]),
            Content::Nothing => Manuscript::default(),
            Content::Page(file) => markdown::read_page(*file, &self.summary.markdown, &self.target(), self.sources)?,
            Content::Prepared(_, text) => self.passage(text, &self.summary.markdown)?,
        };
        let stated = settings.iter().rfind(|made| made.key == "title" && !made.value.is_empty());
        let stated = stated.filter(|_| form != Form::Handbook).map(|title| Passage::new(&title.value, title.span));
        if form == Form::Book && entry.depth != Entry::PART {
            // The front matter of a book's first file may hold the title of the whole.
            let own = stated.filter(|title| Some(&*title.text) != self.summary.setting("title"));
            if let Some(title) = own.as_ref().or(entry.title.as_ref()).filter(|_| !headings::has_title(&blocks)) {
                blocks.insert(0, self.heading(title)?);
            }
            return Ok(blocks);
        }
        let title = match headings::take_title(&mut blocks, form == Form::Handbook) {
            Some(title) => title,
            None => {
                let mut given = [stated.as_ref(), entry.title.as_ref()];
                // MkDocs alone ranks the navigation above the front matter.
                if self.summary.markdown.dialect == Dialect::MkDocs {
                    given.reverse();
                }
                let by_name = self.title_by_name();
                self.heading(given.into_iter().flatten().next().unwrap_or(&by_name))?
            }
        };
        Ok(headings::arrange(title, blocks, entry.depth, entry.numbered))
    }

    fn target(&self) -> impl Fn(&str) -> Target + use<> {
        let base = self.file;
        move |address| Target::Address { address: address.to_owned(), base }
    }

    fn passage(&mut self, text: &Passage, options: &Options) -> Result<Manuscript, Problem> {
        markdown::read_passage(text, self.file, options, &self.target(), self.sources)
    }

    fn title_by_name(&self) -> Passage {
        let path = self.sources.path(self.file);
        let name = match path.parent().filter(|_| is_front_page(path)) {
            Some(folder) if folder == self.summary.site.folder => "Home",
            Some(folder) => name_of(folder),
            None => stem_of(path),
        };
        title_of_name(name, Span::new(self.file, 0..0))
    }

    /// Reads a title as the text of a heading, so that `1. Start` is no list.
    fn heading(&mut self, title: &Passage) -> Result<Block, Problem> {
        let span = title.span(0..title.text.len());
        let line_ends = title.text.match_indices('\n').map(|(at, _)| (at..at + 1, " "));
        let line = title.rewritten([(0..0, "# ")].into_iter().chain(line_ends));
        let mut options = Options::default();
        options.set(Extension::Dollars, self.summary.markdown.has(Extension::Dollars));
        options.smart_punctuation = self.summary.markdown.smart_punctuation;
        // A title is seldom meant as Markdown: what would be a fault there, as in `Box<T>`, is none here.
        let reported = self.sources.problems.len();
        let heading = headings::take_title(&mut self.passage(&line, &options)?.blocks, true);
        self.sources.problems.truncate(reported);
        let plain = || Block::new(BlockKind::Heading(Heading::new(1, vec![Inline::text(&title.text, span)])), span);
        Ok(heading.unwrap_or_else(plain))
    }
}
