//! From a summary to the chapters of a book.

use super::addresses::Addresses;
use super::files::{is_front_page, name_of, stem_of};
use super::summary::title_of_name;
use super::{Content, Entry, Form, Summary, headings, theme};
use crate::document::{Block, BlockKind, Chapter, Heading, Inline, Style, Target, plain_text};
use crate::read::markdown::{self, Dialect, Extension, Options, Passage};
use crate::read::{Manuscript, check_nesting};
use crate::source::{FileId, Problem, Sources, Span};
use crate::style::{Assignment, Settings};

/// What the front matter of a page may set for the whole book, where the project does not. The rest is the page's own.
const FOR_THE_WHOLE: [&str; 4] = ["bibliography", "citation-style", "nocite", "math-macros"];

/// A project, read.
pub(crate) struct Book {
    pub settings: Vec<Assignment>,
    pub chapters: Vec<Chapter>,
}

/// Reads the pages of `summary`. The `user_settings` outrank what it says of the dialect and the site's address.
pub(super) fn assemble(mut summary: Summary, user_settings: &Settings, sources: &mut Sources) -> Result<Book, Problem> {
    if summary.entries.is_empty() {
        return Err(Problem::error(Span::new(summary.file, 0..0), "the project lists no chapters, and has no pages"));
    }
    let stated = summary.setting("markdown").and_then(Dialect::named);
    if let Some(dialect) =
        [Some(user_settings.markdown), stated].into_iter().flatten().find(|dialect| *dialect != Dialect::Auto)
    {
        summary.markdown.adopt(dialect);
    }
    if summary.setting("bibliography").is_some() || !user_settings.bibliography.is_empty() {
        summary.markdown.set(Extension::Citations, true);
    }
    for file in summary.entries.iter().filter_map(Entry::file) {
        summary.markdown.share_labels_of(&sources.text(file));
    }
    let url = Some(user_settings.base_url.as_str()).filter(|url| !url.is_empty()).or(summary.setting("base-url"));
    let pages = summary.entries.iter().filter_map(Entry::file);
    let addresses = Addresses::new(&summary.site, url, pages, &summary.markdown.references, sources);
    let (mut chapters, mut from_pages) = (Vec::new(), Vec::new());
    let file_of = |entry: &Entry| entry.file().unwrap_or(summary.file);
    let read = |entry: &Entry, sources: &mut Sources| {
        let mut page = Reader { summary: &summary, file: file_of(entry), sources }.entry(entry)?;
        addresses.resolve(&mut page.blocks, file_of(entry), sources);
        Ok(page)
    };
    for (entry, ahead) in summary.entries.iter().zip(sources.read_ahead(&summary.entries, read)) {
        let file = file_of(entry);
        let page = match ahead {
            Some(ahead) => sources.accept(ahead, Span::new(file, 0..0))?,
            None => read(entry, sources)?,
        };
        let is_for_book =
            |made: &Assignment| FOR_THE_WHOLE.contains(&&*made.key) && summary.setting(&made.key).is_none();
        from_pages.extend(page.settings.into_iter().filter(is_for_book));
        chapters.push(Chapter { file, blocks: page.blocks });
    }
    summary.settings.append(&mut from_pages);
    if summary.form == Form::Site && summary.setting("title").is_none() {
        summary.settings.extend(first_title(&chapters));
    }
    if summary.form == Form::Book
        && let Some(theme) = theme::better_than_book(&summary, &mut chapters)
    {
        summary.settings.push(Assignment::implied("theme", theme));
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

/// GitBook shows a page's description under its title.
fn lead_paragraph(Assignment { value, span, .. }: Assignment) -> Block {
    let words = Inline::styled(Style::with(|style| style.italic = true), vec![Inline::text(value, span)], span);
    Block::new(BlockKind::Paragraph(vec![words]), span)
}

/// Reads what stands under one file.
struct Reader<'a> {
    summary: &'a Summary,
    file: FileId,
    sources: &'a mut Sources,
}

impl Reader<'_> {
    fn entry(&mut self, entry: &Entry) -> Result<Manuscript, Problem> {
        let start = Span::new(self.file, 0..0);
        check_nesting(entry.depth, start)?;
        let mut page = match &entry.content {
            Content::Command(command) => {
                return Ok(Manuscript {
                    blocks: vec![Block::new(BlockKind::Command(*command), start)],
                    settings: Vec::new(),
                });
            }
            Content::Nothing => Manuscript::default(),
            Content::Page(file) => markdown::read_page(*file, &self.summary.markdown, &self.target(), self.sources)?,
            Content::Prepared(_, text) => self.passage(text, &self.summary.markdown)?,
        };
        // mdBook knows no front matter.
        if self.summary.form == Form::Handbook {
            page.settings.clear();
        }
        let stated = |key: &str| page.settings.iter().rfind(|made| made.key == key && !made.value.is_empty()).cloned();
        let (title, language) =
            (stated("title").map(|title| Passage::new(&title.value, title.span)), stated("language"));
        if self.summary.form == Form::Book && entry.depth != Entry::PART {
            // The front matter of a book's first file may hold the title of the whole.
            let own = title.filter(|title| Some(&*title.text) != self.summary.setting("title"));
            if let Some(title) = own.as_ref().or(entry.title.as_ref()).filter(|_| !headings::has_title(&page.blocks)) {
                page.blocks.insert(0, self.heading(title)?);
            }
            if self.summary.markdown.dialect == Dialect::D2lBook {
                headings::nest(&mut page.blocks, entry.depth);
            }
        } else {
            let lead = stated("description").filter(|_| self.summary.markdown.dialect == Dialect::GitBook);
            let heading = self.take_title(&mut page.blocks, title.as_ref(), entry.title.as_ref())?;
            page.blocks.splice(0..0, lead.map(lead_paragraph));
            page.blocks = headings::arrange(heading, page.blocks, entry.depth, entry.numbered);
        }
        if let Some(language) = language.filter(|own| Some(&*own.value) != self.summary.setting("language")) {
            page.set_language(&language);
        }
        Ok(page)
    }

    /// The page's own title, or else the one `stated` in its front matter or `listed` in the navigation.
    fn take_title(
        &mut self,
        blocks: &mut Vec<Block>,
        stated: Option<&Passage>,
        listed: Option<&Passage>,
    ) -> Result<Block, Problem> {
        if let Some(own) = headings::take_title(blocks, self.summary.form == Form::Handbook) {
            return Ok(own);
        }
        // MkDocs alone ranks the navigation above the front matter.
        let given =
            if self.summary.markdown.dialect == Dialect::MkDocs { listed.or(stated) } else { stated.or(listed) };
        self.heading(given.unwrap_or(&self.title_by_name()))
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
        // A title is seldom meant as Markdown: what would be a fault there, as in `Box<T>`, is none here.
        let reported = self.sources.problems.len();
        let heading = headings::take_title(&mut self.passage(&line, &options)?.blocks, true);
        self.sources.problems.truncate(reported);
        let plain = || Block::new(BlockKind::Heading(Heading::new(1, vec![Inline::text(&title.text, span)])), span);
        Ok(heading.unwrap_or_else(plain))
    }
}
