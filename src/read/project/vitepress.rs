//! VitePress sites: `.vitepress/config.js` and the sidebar in it.

use std::path::{Path, PathBuf};

use super::files::{self, first_of, fits, join};
use super::find::Kind;
use super::navigation::{self, MENU_ITEMS, Node, Sidebar};
use super::site::{Routes, Site, follow, is_url, key, split_fragment};
use super::summary::{title_in, title_of_name};
use super::{Form, Summary, folder};
use crate::read::data::{Data, Member, Value};
use crate::read::markdown::{Dialect, Passage};
use crate::source::{Concern, FileId, Problem, Sources, Span};
use crate::style::Settings;

pub(super) const KIND: Kind = Kind {
    name: "VitePress",
    markers: &[
        ".vitepress/config.ts",
        ".vitepress/config.mts",
        ".vitepress/config.js",
        ".vitepress/config.mjs",
        ".vitepress/config/index.ts",
        ".vitepress/config/index.mts",
        ".vitepress/config/index.js",
        ".vitepress/config/index.mjs",
    ],
    pages: |home, sources| Some(pages_folder(home, &config(home, sources).ok()?.1)),
    read,
};
/// The configuration that a folder of pages may add to the site's.
const ADDITIONS: [&str; 4] = ["config.ts", "config.mts", "config.js", "config.mjs"];
/// The key of the locale whose pages lie at the top.
const ROOT_LOCALE: &str = "root";

fn config(home: &Path, sources: &mut Sources) -> Result<(FileId, Data), Problem> {
    let path = first_of(home, KIND.markers, sources).unwrap_or_else(|| join(home, KIND.markers[0]));
    files::configuration(&path, Span::NOWHERE, sources)
}

fn pages_folder(home: &Path, config: &Data) -> PathBuf {
    join(home, config.get("srcDir").text().unwrap_or(""))
}

/// The locale that the user asks for, or else the one at the top, or else the first.
fn locale_of<'a>(config: &'a Data, user_settings: &Settings) -> Option<&'a Member> {
    let all = config.get("locales").members();
    let is_asked = |locale: &&Member| {
        [Some(&*locale.key), locale.data.get("lang").text()].contains(&Some(user_settings.language.tag()))
            && !locale.data.get("link").text().is_some_and(is_url)
    };
    all.iter().find(is_asked).or(all.iter().find(|locale| &*locale.key == ROOT_LOCALE)).or(all.first())
}

/// The folder that `rewrites` moves to the top of the site, as `'en/:rest*': ':rest*'` does.
fn lifted_folder(config: &Data) -> Option<&str> {
    config.get("rewrites").members().iter().find_map(|rule| rule.key.strip_suffix(rule.data.text()?)?.strip_suffix('/'))
}

fn read(home: &Path, user_settings: &Settings, sources: &mut Sources) -> Result<Summary, Problem> {
    let (file, whole) = config(home, sources)?;
    let top = pages_folder(home, &whole);
    let locale = locale_of(&whole, user_settings);
    let language_folder = locale.map(|locale| &*locale.key).filter(|key| *key != ROOT_LOCALE);
    let mut config = locale.map_or(whole.clone(), |locale| locale.data.over(&whole));
    let addition = files::optional(&join(&top, language_folder.unwrap_or("")), &ADDITIONS, sources)?;
    if !addition.get("themeConfig").is_nothing() {
        config = addition.over(&config);
    }
    let routes = if config.get("cleanUrls").flag() == Some(true) { Routes::Bare } else { Routes::Files };
    let mut site =
        Site::new(&join(&top, lifted_folder(&config).filter(|_| language_folder.is_none()).unwrap_or("")), routes);
    site.assets = vec![join(&top, "public"), top.clone()];
    config.get("base").text().unwrap_or("/").clone_into(&mut site.base);

    let own_folder = join(&site.folder, language_folder.unwrap_or(""));
    let mut pages = folder::pages(&own_folder, sources)?;
    let others = whole.get("locales").members().iter().map(|locale| &*locale.key).chain(["public"]);
    let excluded: Vec<&str> = config.get("srcExclude").items().iter().filter_map(Data::text).chain(others).collect();
    folder::charge_search(excluded.len(), &pages, config.span, sources)?;
    folder::retain(&mut pages, &|path| {
        let name = site.name_of(path);
        !excluded.iter().any(|pattern| fits(pattern, &name) || fits(pattern, &format!("/{name}")))
    });

    let theme = config.get("themeConfig");
    let mut reader = Reader { site: &site, computed: None, sources };
    let mut nodes = Vec::from_iter(reader.document(first_of(&own_folder, &["index.md"], reader.sources), None)?);
    let listed = reader.sidebars(theme.get("sidebar"), theme.get("nav"))?;
    let (is_whole, computed) = (!listed.is_empty() && reader.computed.is_none(), reader.computed);
    nodes.extend(listed);
    if is_whole {
        nodes.extend(reader.menu(theme.get("nav"))?);
    } else {
        let mut rest = navigation::of_items(&pages, sources)?;
        rest.retain(|node| node.page.is_none_or(|page| is_document(page, sources)) || !node.children.is_empty());
        nodes.extend(rest);
        let unlisted = || {
            Problem::note(
                Concern::Project,
                Span::new(file, 0..0),
                "there is no sidebar, so the pages follow their folders",
            )
        };
        sources.report(
            computed
                .or(Some(config.span).filter(|_| config.members().is_empty()))
                .map_or_else(unlisted, navigation::computed),
        );
    }

    let mut summary = Summary::new(file, Form::Site, Dialect::VitePress, site);
    summary.set("title", config.get("title"));
    summary.set("subtitle", config.get("description"));
    summary.set("language", config.get("lang"));
    summary.set("base-url", config.get("sitemap").get("hostname"));
    summary.markdown.site_root = Some(top);
    summary.follow(nodes, sources);
    summary.note_unlisted(&pages, sources);
    Ok(summary)
}

/// Whether a page is one of text. A landing page is drawn by the theme, from its front matter or its components.
fn is_document(page: FileId, sources: &mut Sources) -> bool {
    files::matter_of(page, sources).get("layout").text().is_none_or(|layout| layout == "doc")
}

struct Reader<'a> {
    site: &'a Site,
    /// The first part of the sidebar that only running the file would give.
    computed: Option<Span>,
    sources: &'a mut Sources,
}

impl Reader<'_> {
    /// One sidebar, or one for each part of the site, which `menu` may name.
    fn sidebars(&mut self, sidebar: &Data, menu: &Data) -> Result<Vec<Node>, Problem> {
        if sidebar.members().is_empty() {
            return self.items(sidebar, "", "");
        }
        let mut all = Vec::new();
        for Member { key: prefix, span, data } in sidebar.members() {
            let prefix = prefix.trim_matches('/');
            let leads_there = |item: &&Data| {
                item.get("link").text().is_some_and(|link| link.trim_start_matches('/').starts_with(prefix))
            };
            let place = menu.items().iter().take(MENU_ITEMS).position(|item| leads_there(&item));
            let name = place.and_then(|place| title_in(menu.items()[place].get("text")));
            let name = name.unwrap_or_else(|| title_of_name(prefix.rsplit('/').next().unwrap_or(prefix), *span));
            let nodes = self.items(data.get("items").or(data), data.get("base").text().unwrap_or(""), prefix)?;
            all.push(Sidebar { name, place, nodes });
        }
        Ok(navigation::of_sidebars(all))
    }

    /// The items of the sidebar for the pages under `prefix`. Their links follow `base`.
    fn items(&mut self, items: &Data, base: &str, prefix: &str) -> Result<Vec<Node>, Problem> {
        let mut nodes = Vec::new();
        for item in items.items() {
            let unknown = [item, item.get("link")].into_iter().find(|data| matches!(data.value, Value::Computed));
            self.computed = self.computed.or(unknown.map(|data| data.span));
            let base = item.get("base").text().unwrap_or(base);
            let mut node = Node::group(title_in(item.get("text")), self.items(item.get("items"), base, prefix)?);
            if let Some(link) = item.get("link").text().filter(|link| !is_url(link)) {
                self.sources.charge(base.len(), item.span)?;
                let route = follow("", split_fragment(&format!("{base}{link}")).0);
                let path =
                    self.page_at(&route).unwrap_or_else(|| join(&self.site.folder, format!("{}.md", key(&route))));
                node.page = files::page(&path, item.get("link").span, self.sources)?;
                node.is_spare = !route.starts_with(prefix) || link.contains('#');
            }
            nodes.push(node);
        }
        Ok(nodes)
    }

    /// The pages of text that the menu at the top leads to. Most are in a sidebar already.
    fn menu(&mut self, items: &Data) -> Result<Vec<Node>, Problem> {
        let mut nodes = Vec::new();
        for item in items.items() {
            let title = title_in(item.get("text"));
            let path =
                item.get("link").text().filter(|link| !is_url(link)).and_then(|link| self.page_at(&follow("", link)));
            let page = self.document(path, title.clone())?;
            nodes.push(if let Some(page) = page { page } else { Node::group(title, self.menu(item.get("items"))?) });
        }
        Ok(nodes)
    }

    fn document(&mut self, path: Option<PathBuf>, title: Option<Passage>) -> Result<Option<Node>, Problem> {
        let page = path.map(|path| self.sources.include(&path, None, Span::NOWHERE)).transpose()?;
        Ok(page
            .filter(|page| is_document(*page, self.sources))
            .map(|page| Node { is_spare: true, ..Node::page(title, Some(page)) }))
    }

    fn page_at(&self, route: &str) -> Option<PathBuf> {
        let stem = key(split_fragment(route).0);
        let mut names =
            [format!("{stem}.md"), follow("", &format!("{stem}/index.md")), follow("", &format!("{stem}/README.md"))];
        if route != stem && !route.starts_with(&format!("{stem}.")) {
            names.rotate_left(1);
        }
        first_of(&self.site.folder, &names, self.sources)
    }
}
