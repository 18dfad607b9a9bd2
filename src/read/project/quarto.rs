//! Quarto books and web sites: `_quarto.yml`.

use std::path::Path;

use super::files::{self, first_of, fits, is_front_page, join, name_of};
use super::find::Kind;
use super::folder::{self, Item};
use super::navigation::{self, Node, Sidebar};
use super::site::{Routes, Site, is_url};
use super::summary::{title_in, title_of_name};
use super::{Content, Entry, Form, Summary};
use crate::document::Command;
use crate::read::data::Data;
use crate::read::markdown::Dialect;
use crate::read::{Syntax, front_matter};
use crate::source::{Concern, FileId, Problem, Sources, Span};
use crate::style::Settings;

pub(super) const KIND: Kind =
    Kind { name: "Quarto", markers: &["_quarto.yml", "_quarto.yaml"], pages: |home, _| Some(home.to_owned()), read };

fn read(home: &Path, _: &Settings, sources: &mut Sources) -> Result<Summary, Problem> {
    let path = first_of(home, KIND.markers, sources).unwrap_or_else(|| join(home, KIND.markers[0]));
    let (file, own) = files::configuration(&path, Span::NOWHERE, sources)?;
    let mut config = own.clone();
    for name in own.get("metadata-files").items() {
        config = files::configuration(&join(home, name.text().unwrap_or("")), name.span, sources)?.1.over(&config);
    }
    let (book, website) = (config.get("book"), config.get("website"));
    let form = if website.is_nothing() { Form::Book } else { Form::Site };
    let mut summary = Summary::new(file, form, Dialect::Quarto, Site::new(home, Routes::Files));
    summary.number_sections();
    summary.settings.extend(front_matter::settings_in(&config, sources));
    summary.settings.extend(front_matter::settings_in(book, sources));
    summary.set("title", website.get("title"));
    summary.set("subtitle", website.get("description"));
    summary.set("base-url", book.or(website).get("site-url"));
    summary.site.set_repository(book.or(website).get("repo-url").text());
    summary.define("var.", &files::optional(home, &["_variables.yml"], sources)?);
    summary.define("meta.", &config);
    summary.define("meta.", book);
    summary.markdown.site_root = Some(home.to_owned());

    add_chapters(book.get("chapters"), home, &mut summary.entries, sources)?;
    if !book.get("appendices").is_nothing() {
        summary.entries.push(Entry::chapter(Content::Command(Command::Appendix)));
        add_chapters(book.get("appendices"), home, &mut summary.entries, sources)?;
    }
    if summary.entries.is_empty() {
        let mut pages = folder::pages(home, sources)?;
        folder::retain(&mut pages, &|path| !folder::is_partial(path) && !name_of(path).starts_with("README."));
        let nodes = Website { home, pages: &pages, sources }.nodes(website)?;
        summary.follow(nodes, sources);
        summary.note_unlisted(&pages, sources);
    }
    Ok(summary)
}

/// Opens the page that `name` gives. A notebook holds its text in cells of JSON, which are not read.
fn page(name: &Data, home: &Path, sources: &mut Sources) -> Result<Option<FileId>, Problem> {
    let Some(text) = name.text().filter(|text| !is_url(text) && !text.starts_with("---")) else { return Ok(None) };
    let mut path = join(home, text.trim_start_matches('/'));
    if sources.root.has_folder(&path) {
        path.push("index.qmd");
    } else if path.extension().is_some_and(|extension| extension == "html") {
        path.set_extension("qmd");
    }
    if Syntax::of_path(&path) != Some(Syntax::Markdown) {
        let problem =
            Problem::warning(Concern::MissingChapter, name.span, format!("`{text}` is no Markdown, and is left out"));
        sources.report(problem.hint("`quarto convert` makes a `.qmd` file of a notebook"));
        return Ok(None);
    }
    files::page(&path, name.span, sources)
}

fn add_chapters(chapters: &Data, home: &Path, entries: &mut Vec<Entry>, sources: &mut Sources) -> Result<(), Problem> {
    for chapter in chapters.items() {
        let part = chapter.get("part");
        if part.is_nothing() {
            let file = page(chapter.get("file").or(chapter.get("href")).or(chapter), home, sources)?;
            entries.extend(
                file.map(|file| Entry { title: title_in(chapter.get("text")), ..Entry::chapter(Content::Page(file)) }),
            );
            continue;
        }
        let is_page = part.text().is_some_and(|name| Syntax::of_path(Path::new(name)).is_some());
        let own = if is_page { part } else { chapter.get("file").or(chapter.get("href")) };
        let content = page(own, home, sources)?.map_or(Content::Nothing, Content::Page);
        entries.push(Entry { content, numbered: true, ..Entry::part(title_in(part).filter(|_| !is_page)) });
        add_chapters(chapter.get("chapters"), home, entries, sources)?;
    }
    Ok(())
}

struct Website<'a> {
    home: &'a Path,
    pages: &'a [Item],
    sources: &'a mut Sources,
}

impl Website<'_> {
    /// The front page, the sidebars, and what else the navigation bar leads to; without those, all the pages.
    fn nodes(&mut self, website: &Data) -> Result<Vec<Node>, Problem> {
        let mut sidebars = Vec::new();
        for sidebar in website.get("sidebar").items() {
            let name = title_in(sidebar.get("title"))
                .unwrap_or_else(|| title_of_name(sidebar.get("id").text().unwrap_or(""), sidebar.span));
            sidebars.push(Sidebar { name, place: None, nodes: self.contents(sidebar.get("contents"))? });
        }
        let mut nodes = navigation::of_sidebars(sidebars);
        for side in ["left", "right"] {
            let offered = self.contents(website.get("navbar").get(side))?;
            nodes.extend(offered.into_iter().map(|node| Node { is_spare: true, ..node }));
        }
        let is_wanted = |item: &&Item| nodes.is_empty() || is_front_page(item.path());
        let first = self.pages.iter().take_while(is_wanted).count();
        Ok(navigation::of_items(&self.pages[..first], self.sources)?.into_iter().chain(nodes).collect())
    }

    fn contents(&mut self, contents: &Data) -> Result<Vec<Node>, Problem> {
        let mut nodes = Vec::new();
        for item in contents.items() {
            match item.get("auto").or(item).text() {
                Some("auto" | "true") => nodes.extend(navigation::of_items(self.pages, self.sources)?),
                Some(pattern) if pattern.contains('*') || self.sources.root.has_folder(&join(self.home, pattern)) => {
                    let (folder, last) = pattern.split_once('*').unwrap_or((pattern, ""));
                    let (folder, name) =
                        folder.rsplit_once('/').filter(|_| pattern.contains('*')).unwrap_or((folder, ""));
                    let pattern = format!("{name}*{}", last.rsplit('*').next().unwrap_or(""));
                    let items = folder::within(self.pages, self.home, &join(self.home, folder.trim_start_matches('/')));
                    folder::charge_search(1, items, item.span, self.sources)?;
                    for item in items {
                        if matches!(item, Item::Folder(..)) || fits(&pattern, name_of(item.path())) {
                            nodes.extend(navigation::of_items(std::slice::from_ref(item), self.sources)?);
                        }
                    }
                }
                _ => {
                    let section = item.get("section");
                    let is_page =
                        |name: &&Data| name.text().is_some_and(|name| Syntax::of_path(Path::new(name)).is_some());
                    let named = [item.get("href"), item.get("file"), section, item].into_iter().find(is_page);
                    let title = title_in(
                        item.get("text").or(Some(section).filter(|name| !is_page(name)).unwrap_or(Data::NOTHING)),
                    );
                    let children = self.contents(item.get("contents").or(item.get("menu")))?;
                    let page = page(named.unwrap_or(Data::NOTHING), self.home, self.sources)?;
                    nodes.push(Node { page, ..Node::group(title, children) });
                }
            }
        }
        Ok(nodes)
    }
}
