//! Gathering the facts of a book: what its PDF holds besides ink.

use super::{Fact, Stream, generated};
use crate::page::{Book, Item, Mark, Role, Scope};
use crate::style::Settings;

const DEFAULT_THEME: &str = "article";
/// Settings that bear on no page, or that list files.
const UNRECORDED: [&str; 2] = ["inputs", "allow"];
/// Settings that may hold paths, of which only the last part is the same on every machine.
const PATHS: [&str; 5] = ["theme", "cover", "print-profile", "bibliography", "citation-style"];

/// The facts about the document as a whole.
pub(super) fn of_document(book: &Book, settings: &Settings) -> Vec<Fact> {
    let mut names = vec![Fact::SETTING, Fact::PDF, Fact::BOOKMARK, Fact::TAG, Fact::GENERATED, Fact::TARGET];
    if settings.tagged {
        names.extend([Fact::DESCRIPTION, Fact::LANGUAGE]);
    }
    let maker = concat!("messpress ", env!("CARGO_PKG_VERSION"));
    let mut facts = vec![Fact::new(Fact::MADE_BY, [maker]), Fact::new(Fact::RECORDS, names)];
    let file_names = |paths: &str| {
        paths.lines().filter_map(|path| path.rsplit(['/', '\\']).next()).collect::<Vec<&str>>().join(", ")
    };
    for (key, value, preset) in settings.own().filter(|(key, ..)| !UNRECORDED.contains(key)) {
        let value = if PATHS.contains(&key) { file_names(value) } else { value.to_owned() };
        let preset = if key == "theme" { DEFAULT_THEME } else { preset };
        facts.push(Fact::new(Fact::SETTING, [key, &value, preset]));
    }
    let standard = settings.pdf_standard;
    let standards = [
        standard.archive.map(|(part, level)| format!("PDF/A-{part}{}", level.to_ascii_lowercase())),
        standard.accessible.then(|| "PDF/UA".to_owned()),
        standard.print.then(|| "PDF/X".to_owned()),
    ];
    // A date from the environment changes with every commit, and is left out.
    let date = settings.own().find(|(key, ..)| *key == "date").and(settings.date);
    let properties = [
        ("title", settings.title.clone()),
        ("subtitle", settings.subtitle.clone()),
        ("author", settings.author.clone()),
        ("copyright", settings.copyright.clone()),
        ("date", date.map(|date| format!("{} {}", date.0.date(), date.0.time())).unwrap_or_default()),
        ("language", settings.language.tag().to_owned()),
        ("tagged", settings.tagged.to_string()),
        ("pdf-standard", standards.into_iter().flatten().collect::<Vec<String>>().join(", ")),
        ("print", settings.is_for_print().to_string()),
        ("print-profile", file_names(&settings.print_profile)),
    ];
    let stated = properties.iter().filter(|(_, value)| !value.is_empty());
    facts.extend(stated.map(|(key, value)| Fact::new(Fact::PDF, [*key, value])));
    facts.extend(book.outline.iter().map(|entry| Fact::new(Fact::BOOKMARK, [&entry.level.to_string(), &entry.title])));
    facts
}

/// What an element of the structure has from those round it. Elements are named by their places.
#[derive(Clone, Copy, Default)]
struct Inherited {
    stream: Option<Stream>,
    /// The innermost block.
    block: Option<usize>,
    /// The innermost figure or formula.
    described: Option<usize>,
    language: Option<usize>,
    generated: Option<&'static str>,
}

/// Tells the facts of each item of a book, when asked in the order of painting.
pub(super) struct Meanings<'b> {
    book: &'b Book,
    is_tagged: bool,
    lineages: Vec<Inherited>,
    is_begun: Vec<bool>,
    is_described: Vec<bool>,
    last_block: Option<usize>,
}

/// The tag of a role that makes a block, as PDF names it.
fn block_name(role: &Role) -> Option<String> {
    let name = match role {
        Role::Heading(level) => return Some(format!("H{level}")),
        Role::Paragraph => "P",
        Role::List(_) => "L",
        Role::ListItem => "LI",
        Role::Quote => "BlockQuote",
        Role::Table => "Table",
        Role::Cell { header: None, .. } => "TD",
        Role::Cell { header: Some(Scope::Column), .. } => "TH",
        Role::Cell { header: Some(Scope::Row), .. } => "TH-row",
        Role::Code => "Code",
        Role::Caption => "Caption",
        Role::Note => "Note",
        Role::ContentsItem => "TOCI",
        _ => return None,
    };
    Some(name.to_owned())
}

impl<'b> Meanings<'b> {
    pub fn new(book: &'b Book, settings: &Settings) -> Meanings<'b> {
        let elements = &book.structure.elements;
        let mut children = vec![0usize; elements.len()];
        elements.iter().filter_map(|element| element.parent.index()).for_each(|parent| children[parent] += 1);
        let mut lineages: Vec<Inherited> = Vec::with_capacity(elements.len());
        for (index, element) in elements.iter().enumerate() {
            let parent = element.parent.index();
            let mut own = parent.map(|parent| lineages[parent]).unwrap_or_default();
            // The number of a heading or caption comes first in it, and has no source of its own.
            let numbered = parent
                .filter(|parent| parent + 1 == index && children[*parent] > 1 && elements[*parent].span == element.span)
                .map(|parent| &elements[parent].role);
            own.generated = own.generated.or(match (&element.role, numbered) {
                (Role::Contents, _) => Some(generated::CONTENTS),
                (Role::Reference, _) => Some(generated::NOTE),
                (Role::Label, _) => match parent.map(|parent| &elements[parent]) {
                    Some(item) if item.role == Role::ListItem => {
                        let list = item.parent.index().map(|list| &elements[list].role);
                        matches!(list, Some(Role::List(Some(_)))).then_some(generated::ITEM)
                    }
                    _ => (own.stream == Some(Stream::Note)).then_some(generated::NOTE),
                },
                (Role::Content, Some(Role::Heading(_))) => Some(generated::HEADING),
                (Role::Content, Some(Role::Caption)) => Some(generated::CAPTION),
                _ => None,
            });
            // A listing's text has its tag, while code among words has a child for it.
            let is_in_line = element.role == Role::Code && children[index] > 0;
            match &element.role {
                Role::Note => {
                    own = Inherited { stream: Some(Stream::Note), language: own.language, ..Inherited::default() }
                }
                Role::Caption if own.stream.is_none() => own.stream = Some(Stream::Caption),
                Role::Figure { .. } | Role::Formula { .. } => own.described = Some(index),
                Role::Language(_) => own.language = Some(index),
                _ => {}
            }
            if !is_in_line && block_name(&element.role).is_some() {
                own.block = Some(index);
            }
            lineages.push(own);
        }
        let unseen = vec![false; elements.len()];
        let is_tagged = settings.tagged;
        Meanings { book, is_tagged, lineages, is_begun: unseen.clone(), is_described: unseen, last_block: None }
    }

    pub fn stream(&self, item: &Item) -> Stream {
        item.tag.index().map_or(Stream::Margin, |index| self.lineages[index].stream.unwrap_or(Stream::Body))
    }

    /// The tags of `block` and of the blocks round it, outermost first. A note stands alone, wherever it is called.
    fn path(&self, block: usize) -> String {
        let elements = &self.book.structure.elements;
        let outer = |inner: &usize| {
            let element = Some(&elements[*inner]).filter(|element| element.role != Role::Note)?;
            self.lineages[element.parent.index()?].block
        };
        let mut names: Vec<String> =
            std::iter::successors(Some(block), outer).filter_map(|block| block_name(&elements[block].role)).collect();
        names.reverse();
        names.join("/")
    }

    pub fn facts(&mut self, item: &Item) -> Vec<Fact> {
        let (Some(index), Mark::Text(_) | Mark::Picture(_)) = (item.tag.index(), &item.mark) else { return Vec::new() };
        let (lineage, elements, mut facts) = (self.lineages[index], &self.book.structure.elements, Vec::new());
        if let Mark::Text(run) = &item.mark {
            if std::mem::replace(&mut self.last_block, lineage.block) != lineage.block {
                let is_begun = lineage.block.is_none_or(|block| std::mem::replace(&mut self.is_begun[block], true));
                let path = lineage.block.map(|block| self.path(block)).unwrap_or_default();
                facts
                    .push(Fact::new(Fact::TAG, [path.as_str()].into_iter().chain(is_begun.then_some(Fact::CONTINUED))));
            }
            let made = run.page_of.map(|_| generated::PAGE).or(lineage.generated);
            facts.extend(made.map(|made| Fact::new(Fact::GENERATED, [made])));
        }
        if !self.is_tagged {
            return facts;
        }
        if let Some(Role::Language(language)) = lineage.language.map(|index| &elements[index].role) {
            facts.push(Fact::new(Fact::LANGUAGE, [language.tag()]));
        }
        let described = lineage.described.filter(|index| !std::mem::replace(&mut self.is_described[*index], true));
        if let Some(Role::Figure { description: Some(words) } | Role::Formula { source: words }) =
            described.map(|index| &elements[index].role)
        {
            facts.push(Fact::new(Fact::DESCRIPTION, [words]));
        }
        facts
    }
}
