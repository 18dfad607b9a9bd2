//! The navigation of MkDocs: `nav`, and the files in which the plug-ins literate-nav and awesome-nav keep parts of it.

use std::path::{Path, PathBuf};

use super::plugins::{Translations, entries, options_of};
use crate::read::data::{Data, Value};
use crate::read::markdown::Passage;
use crate::read::project::files::{self, first_of, fits, is_front_page, join, name_of};
use crate::read::project::folder::{self, Item};
use crate::read::project::listing::{self, LineKind};
use crate::read::project::navigation::Node;
use crate::read::project::site::{Site, is_url, key, relative, split_fragment};
use crate::read::project::summary::{title_in, title_of_name};
use crate::source::{Problem, Sources, Span};

/// The files of awesome-nav, and of awesome-pages before it.
const FOLDER_FILES: [&str; 3] = [".nav.yml", ".pages", ".pages.yml"];
/// What stands for all other pages in those files.
const REST: &str = "...";

pub(super) fn read(
    config: &Data,
    site: &Site,
    pages: &[Item],
    translations: &Translations,
    sources: &mut Sources,
) -> Result<Vec<Node>, Problem> {
    let plugins = config.get("plugins");
    let is_literate = entries(plugins).iter().any(|(name, ..)| *name == "literate-nav");
    let listing =
        is_literate.then(|| options_of(plugins, "literate-nav").get("nav_file").text().unwrap_or("SUMMARY.md"));
    let mut reader = Reader { listing, translations, sources };
    let top = Folder { path: &site.folder, items: pages };
    match config.get("nav").or(config.get("pages")) {
        nav if nav.is_nothing() || reader.listing_in(top).is_some() => reader.folder(top).map(|whole| whole.children),
        nav => reader.items(nav, top),
    }
}

/// A folder that a navigation names its pages from, with the pages in it.
#[derive(Clone, Copy)]
struct Folder<'a> {
    path: &'a Path,
    items: &'a [Item],
}

impl Folder<'_> {
    /// The folder at `path`, if that lies below this one and has pages.
    fn below<'b>(&'b self, path: &'b Path) -> Option<Folder<'b>> {
        let items = folder::within(self.items, self.path, path);
        (path != self.path && !items.is_empty()).then_some(Folder { path, items })
    }
}

struct Reader<'a> {
    /// The name of literate-nav's files.
    listing: Option<&'a str>,
    translations: &'a Translations<'a>,
    sources: &'a mut Sources,
}

impl Reader<'_> {
    fn listing_in(&self, folder: Folder) -> Option<PathBuf> {
        first_of(folder.path, &[self.listing?], self.sources)
    }

    /// A folder as a group, in the order that a file in it gives, or else with its pages before its folders.
    fn folder(&mut self, folder: Folder) -> Result<Node, Problem> {
        let own = files::optional(folder.path, &FOLDER_FILES, self.sources)?;
        let title = title_in(own.get("title")).unwrap_or_else(|| title_of_name(name_of(folder.path), Span::NOWHERE));
        let children = match (self.listing_in(folder), own.get("nav").or(own.get("arrange"))) {
            _ if own.get("hide").flag() == Some(true) => Vec::new(),
            (Some(path), _) => {
                let lines = listing::lines(self.sources.include(&path, None, Span::NOWHERE)?, self.sources)?;
                listing::tree(lines, |line| match line.kind {
                    LineKind::Link { address, .. } => self.entry(Some(line.title), &address, line.span, folder),
                    _ if line.title.text.contains('*') => self.entry(None, line.title.text.trim(), line.span, folder),
                    _ => Ok(Node::group(Some(line.title), Vec::new())),
                })?
            }
            (None, nav) if nav.is_nothing() => self.matching("*", folder)?,
            (None, nav) => self.items(nav, folder)?,
        };
        Ok(Node::group(Some(title), children))
    }

    /// The pages and folders that a wildcard stands for.
    fn matching(&mut self, pattern: &str, folder: Folder) -> Result<Vec<Node>, Problem> {
        let (within, pattern) =
            pattern.trim_end_matches('/').rsplit_once('/').unwrap_or(("", pattern.trim_end_matches('/')));
        let items = folder::within(folder.items, folder.path, &join(folder.path, within.trim_end_matches("**")));
        folder::charge_search(1, items, Span::NOWHERE, self.sources)?;
        let mut items: Vec<&Item> = items.iter().filter(|item| fits(pattern, name_of(item.path()))).collect();
        items.sort_by_key(|item| match item {
            Item::File(path) => (false, !is_front_page(&self.translations.untranslated(path)), path),
            Item::Folder(path, _) => (true, true, path),
        });
        let node = |item: &Item| match item {
            Item::File(path) => {
                Ok(Node { is_spare: true, ..Node::page(None, files::page(path, Span::NOWHERE, self.sources)?) })
            }
            Item::Folder(path, items) => Ok(self.folder(Folder { path, items })?.led_by_front_page(self.sources)),
        };
        items.into_iter().map(node).collect()
    }

    /// A list in YAML, of names, of `Title: name` and of `Title:` with a further list.
    fn items(&mut self, list: &Data, folder: Folder) -> Result<Vec<Node>, Problem> {
        let mut nodes = Vec::new();
        for item in list.items() {
            nodes.extend(item.text().map(|name| self.entry(None, name, item.span, folder)).transpose()?);
            for member in item.members() {
                let title = Some(Passage::new(&member.key, member.span));
                nodes.push(match &member.data.value {
                    Value::Text(name) => self.entry(title, name.trim(), member.data.span, folder)?,
                    _ => Node::group(title, self.items(&member.data, folder)?).led_by_front_page(self.sources),
                });
            }
        }
        Ok(nodes)
    }

    fn entry(&mut self, title: Option<Passage>, name: &str, span: Span, folder: Folder) -> Result<Node, Problem> {
        let name = split_fragment(name).0;
        let path = join(folder.path, name.trim_start_matches('/'));
        if let Some(filter) = name.strip_prefix(REST) {
            let pattern =
                filter.rsplit('|').map(str::trim).find(|part| part.contains('*') && !part.starts_with("regex="));
            return Ok(Node::group(title, self.matching(pattern.unwrap_or("*").trim_start_matches("glob="), folder)?));
        }
        if name.contains('*') {
            return Ok(Node::group(title, self.matching(name, folder)?));
        }
        if let Some(below) = folder.below(&path) {
            let group = self.folder(below)?.led_by_front_page(self.sources);
            return Ok(Node { title: title.or(group.title), ..group });
        }
        // A page may also be named by its route. Any other address is a link to elsewhere.
        let by_route = || first_of(folder.path, &[format!("{}.md", key(&relative(folder.path, &path)))], self.sources);
        let is_file = name.ends_with(".md") || name.ends_with(".markdown");
        let page = if is_file { Some(self.translations.translated(&path, self.sources)) } else { by_route() };
        match page.filter(|_| !is_url(name)) {
            Some(page) => Ok(Node::page(title, files::page(&page, span, self.sources)?)),
            None if is_url(name) || name.starts_with(['/', '.']) || name.is_empty() => Ok(Node::default()),
            None => Ok(Node::page(title, files::page(&path.join("index.md"), span, self.sources)?)),
        }
    }
}
