//! What the reader of every kind of project gives.

use super::site::Site;
use crate::document::Command;
use crate::read::data::{Data, Value};
use crate::read::markdown::{Dialect, Options, Passage};
use crate::source::{FileId, Span};
use crate::style::Assignment;

/// No variable of a template has a longer name, and a long name over many keys would cost their product.
const NAME_BYTES: usize = 128;

pub(super) struct Summary {
    /// The file that lists the chapters. Entries without a page stand under it.
    pub file: FileId,
    pub form: Form,
    /// In reading order.
    pub entries: Vec<Entry>,
    pub settings: Vec<Assignment>,
    pub markdown: Options,
    pub site: Site,
}

/// How the headings of pages become those of the book.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// Any heading that opens a page is its title, and goes to the page's depth in the summary.
    Handbook,
    /// As in a handbook, but only a heading of level 1 is a title, and the front matter may give one.
    Site,
    /// The headings stand as they were written. Only d2lbook has pages within chapters, whose headings are lowered.
    Book,
}

pub(super) struct Entry {
    /// In Markdown. It serves where the page has no title of its own.
    pub title: Option<Passage>,
    /// [`Entry::PART`], [`Entry::CHAPTER`], or more for a page within a chapter.
    pub depth: usize,
    pub numbered: bool,
    pub content: Content,
}

pub(super) enum Content {
    /// A title alone: a part, a group of pages, or a draft.
    Nothing,
    Page(FileId),
    /// A page whose text the project has prepared.
    Prepared(FileId, Passage),
    Command(Command),
}

impl Entry {
    pub const PART: usize = 0;
    pub const CHAPTER: usize = 1;

    pub fn part(title: Option<Passage>) -> Entry {
        Entry { title, depth: Entry::PART, numbered: false, content: Content::Nothing }
    }

    pub fn chapter(content: Content) -> Entry {
        Entry { title: None, depth: Entry::CHAPTER, numbered: true, content }
    }

    pub fn file(&self) -> Option<FileId> {
        if let Content::Page(file) | Content::Prepared(file, _) = self.content { Some(file) } else { None }
    }
}

impl Summary {
    /// A summary with no entries yet, and with the theme that suits its form.
    pub fn new(file: FileId, form: Form, dialect: Dialect, site: Site) -> Summary {
        let mut settings = vec![Assignment::implied("theme", if form == Form::Book { "book" } else { "manual" })];
        settings.extend(implied_by(dialect));
        Summary { file, form, entries: Vec::new(), settings, markdown: Options::of(dialect), site }
    }

    /// Makes the setting `key`, if the configuration has text for it.
    pub fn set(&mut self, key: &str, data: &Data) {
        let words: Vec<&str> = data.items().iter().filter_map(Data::text).collect();
        if !words.is_empty() {
            self.settings.push(Assignment { key: key.into(), value: words.join("\n"), span: data.span, lenient: true });
        }
    }

    /// Numbers sections and lists them in the contents, as cross-references to them expect.
    pub fn number_sections(&mut self) {
        for (key, value) in [("toc", "true"), ("toc-depth", "2"), ("numbering", "true"), ("numbering-depth", "3")] {
            self.settings.push(Assignment::implied(key, value));
        }
    }

    /// The last value of a setting.
    pub fn setting(&self, key: &str) -> Option<&str> {
        self.settings.iter().rfind(|made| made.key == key).map(|made| made.value.as_str())
    }

    /// Gives templates the texts in `data`, under dotted names that start with `prefix`.
    pub fn define(&mut self, prefix: &str, data: &Data) {
        for member in data.members().iter().filter(|member| prefix.len() + member.key.len() <= NAME_BYTES) {
            let name = format!("{prefix}{}", member.key);
            match &member.data.value {
                Value::Text(text) => drop(self.markdown.variables.insert(name, text.to_string())),
                _ => self.define(&format!("{name}."), &member.data),
            }
        }
    }
}

/// What the tool of a dialect does without being asked: pandoc, Leanpub and Sphinx curl quotation marks and make dashes.
pub(crate) fn implied_by(dialect: Dialect) -> Option<Assignment> {
    use Dialect::{Bookdown, D2lBook, Markua, Pandoc, Quarto};
    let is_smart = matches!(dialect, Pandoc | Quarto | Bookdown | Markua | D2lBook);
    is_smart.then(|| Assignment::implied("smart-quotes", "true"))
}

/// A title that a configuration gives in Markdown.
pub(super) fn title_in(data: &Data) -> Option<Passage> {
    data.text().map(|text| Passage::new(text, data.span))
}

/// A title that must not be read as markup.
pub(super) fn plain_title(text: &str, span: Span) -> Passage {
    let mut escaped = String::new();
    for c in text.chars() {
        escaped.extend("\\`*_[]<>{}&$~#^@".contains(c).then_some('\\').into_iter().chain([c]));
    }
    Passage::new(&escaped, span)
}

/// The title that a site makes of a name such as `getting-started`.
pub(super) fn title_of_name(name: &str, span: Span) -> Passage {
    let words = name.replace(['-', '_'], " ");
    let mut letters = words.trim().chars();
    plain_title(&letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>(), span)
}
