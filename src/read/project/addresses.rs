//! Resolving links and pictures as the site does.
//!
//! A link may name a page by its file or by its route, from its own place or from the top. One that reaches a page
//! of the book is rewritten to name that page's file, which is all that binding understands. Any other leads out
//! to the site, if its address is known.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use rustc_hash::{FxHashMap, FxHashSet};

use super::files::{join, name_of};
use super::site::{Site, follow, is_url, key, relative, split_fragment};
use crate::document::{Block, BlockKind, Inline, InlineKind, Picture, Target, Visitor, walk_blocks};
use crate::read::Syntax;
use crate::source::{Concern, FileId, Problem, Sources, Span, limits};

/// Redirects that lead to redirects are followed this far.
const HOPS: usize = 8;
/// A longer redirect or address of a site is not followed, as every link takes a copy of it.
const COPIED_BYTES: usize = 512;
/// What has a meaning in an address, and so must be encoded in the name of a file.
const SPECIAL: &AsciiSet = &CONTROLS.add(b'%').add(b'#').add(b'?').add(b':').add(b' ');
/// What the bundlers of Docusaurus and VitePress take for the top of the project.
const ALIASES: [&str; 4] = ["@site/", "@/", "~/", "pathname:///"];
/// The scheme, the nothing between its slashes, and the host.
const ORIGIN_STEPS: usize = 3;

pub(super) struct Addresses<'a> {
    site: &'a Site,
    /// The site's scheme and host, if they are known.
    origin: Option<String>,
    /// The site's path on its host, with a slash at its end unless it is empty.
    base: String,
    by_name: FxHashMap<String, FileId>,
    by_route: FxHashMap<String, FileId>,
    /// The pages with routes of their own, printed or not.
    routed: FxHashMap<&'a str, &'a Path>,
    /// The rules of the Rust Reference, which links name without a page.
    rules: &'a FxHashSet<String>,
}

impl<'a> Addresses<'a> {
    pub fn new(
        site: &'a Site,
        url: Option<&str>,
        pages: impl Iterator<Item = FileId>,
        rules: &'a FxHashSet<String>,
        sources: &Sources,
    ) -> Addresses<'a> {
        let on_github = site.address_on_github();
        let url = url.or(on_github.as_deref());
        let steps: Vec<&str> = url.filter(|url| url.len() <= COPIED_BYTES).unwrap_or("").split('/').collect();
        let origin = steps.get(..ORIGIN_STEPS).map(|origin| origin.join("/"));
        let base = if origin.is_some() { steps[ORIGIN_STEPS..].join("/") } else { site.base.clone() };
        let (mut by_name, mut by_route) = (FxHashMap::default(), FxHashMap::default());
        for file in pages {
            let name = site.name_of(sources.path(file));
            by_name.entry(key(&name).to_owned()).or_insert(file);
            by_name.insert(name, file);
            by_route.entry(key(&site.route_of(sources.path(file))).to_owned()).or_insert(file);
        }
        let routed = site.own_routes.iter().map(|(page, route)| (key(route), page.as_path())).collect();
        Addresses { site, origin, base: follow("", &format!("{base}/")), by_name, by_route, routed, rules }
    }

    /// Rewrites the addresses in the blocks of `page`.
    pub fn resolve(&self, blocks: &mut [Block], page: FileId, sources: &mut Sources) {
        let (name, route) = (self.site.name_of(sources.path(page)), self.site.route_of(sources.path(page)));
        walk_blocks(&mut Page { addresses: self, name, route, sources }, blocks);
    }

    /// The page of the book at `path`, which is a file's name or a route.
    fn page_at(&self, path: &str) -> Option<FileId> {
        let named = || self.by_name.get(path).or_else(|| self.by_name.get(key(path)));
        let routed = || self.by_route.get(key(path));
        if is_markdown(path) { named().or_else(routed) } else { routed().or_else(named) }.copied()
    }

    /// Where the redirects take a route with its fragment, if anywhere. A page of the book stays where it is.
    fn moved(&self, address: &str) -> Option<String> {
        let step = |address: &str| {
            let (path, fragment) = split_fragment(address.trim_start_matches('/'));
            let new = |old: &str| self.site.redirects.get(old).filter(|new| new.len() <= COPIED_BYTES);
            let of_page = || {
                let new = new(key(path)).filter(|_| self.page_at(path).is_none())?;
                Some(if new.contains('#') { new.clone() } else { format!("{new}{fragment}") })
            };
            new(&format!("{}{fragment}", key(path))).filter(|_| !fragment.is_empty()).cloned().or_else(of_page)
        };
        std::iter::successors(step(address), |address| step(address)).take(HOPS).last()
    }

    fn url_of(&self, route: &str) -> Option<Target> {
        let path = follow(&self.base, route.trim_start_matches('/'));
        self.origin.as_ref().map(|origin| Target::outside(&format!("{origin}/{}", path.trim_start_matches("../"))))
    }
}

fn is_markdown(path: &str) -> bool {
    Syntax::of_path(Path::new(path)) == Some(Syntax::Markdown)
}

/// The path of an address, decoded and without its query, and the fragment.
fn parts_of(address: &str) -> (String, &str) {
    let (path, fragment) = split_fragment(address);
    (percent_decode_str(path.split('?').next().unwrap_or(path)).decode_utf8_lossy().into_owned(), fragment)
}

struct Page<'a> {
    addresses: &'a Addresses<'a>,
    name: String,
    route: String,
    sources: &'a mut Sources,
}

impl Page<'_> {
    /// What `path` may mean from the top of the site, the likeliest first.
    fn readings(&self, path: &str, base: FileId) -> Vec<String> {
        let aliased = ALIASES.iter().find_map(|alias| path.strip_prefix(alias));
        if let Some(within) = aliased.or(path.strip_prefix('/')) {
            let below_base = within.strip_prefix(&self.addresses.base).filter(|_| !self.addresses.base.is_empty());
            return below_base.into_iter().chain([within]).map(|path| follow("", path)).collect();
        }
        let written_in = self.addresses.site.name_of(self.sources.path(base));
        let mut places = [&*self.route, &written_in, &self.name];
        if is_markdown(path) {
            places.rotate_left(1);
        }
        places.into_iter().map(|place| follow(place, path)).collect()
    }

    fn link(&mut self, target: &mut Target, span: Span) {
        let Target::Address { address, base } = target else { return };
        let (all, address) = (self.addresses, address.trim());
        if all.rules.contains(address) {
            *target = Target::Label(format!("r-{address}"));
            return;
        }
        let address = address.strip_prefix("pathname://").unwrap_or(address);
        let (path, fragment) = parts_of(address);
        if is_url(address) || path.is_empty() || address.len() > limits::ADDRESS_BYTES {
            return;
        }
        let readings = self.readings(&path, *base);
        let in_book = |reading: &str| {
            let moved = all.moved(&format!("{reading}{fragment}"));
            match moved.as_deref().map_or((reading, fragment), split_fragment) {
                (url, fragment) if moved.is_some() && is_url(url) => Some(Target::outside(&format!("{url}{fragment}"))),
                (path, fragment) => all.page_at(path.trim_start_matches('/')).map(|file| {
                    let name = utf8_percent_encode(name_of(self.sources.path(file)), SPECIAL);
                    Target::Address { address: format!("{name}{fragment}"), base: file }
                }),
            }
        };
        // Docusaurus also names a file from the folder of the pages, or from that of the project.
        let from_top =
            || is_markdown(&path).then(|| self.file_at(&readings[0]).is_none().then(|| follow("", &path))).flatten();
        let found = readings.iter().find_map(|reading| in_book(reading)).or_else(|| {
            let file = self.file_at(&from_top()?).or_else(|| self.file_at(&readings[0]))?;
            in_book(&all.site.name_of(&file))
        });
        if let Some(found) = found.or_else(|| self.outside(&path, &readings, fragment, span)) {
            *target = found;
        }
    }

    /// Where a link leads that reaches no page of the book. With `None`, binding judges it.
    fn outside(&mut self, path: &str, readings: &[String], fragment: &str, span: Span) -> Option<Target> {
        let all = self.addresses;
        let page_behind = |reading: &String| {
            let own_route = || all.routed.get(key(reading)).map(|page| page.to_path_buf());
            let names = [".md", "/index.md", "/README.md"].map(|ending| format!("{}{ending}", key(reading)));
            names.iter().find_map(|name| self.file_at(name.trim_start_matches('/'))).or_else(own_route)
        };
        let file = readings.iter().find_map(|reading| self.file_at(reading).or_else(|| page_behind(reading)));
        let page = file.as_ref().filter(|file| Syntax::of_path(file) == Some(Syntax::Markdown));
        let route = match page {
            Some(page) => all.site.route_of(page),
            None if is_markdown(path) && !readings[0].starts_with("..") && all.origin.is_some() => {
                let message = format!("broken link: there is no page `{path}`");
                self.sources.report(Problem::warning(Concern::BrokenLink, span, message));
                return Some(Target::Broken);
            }
            None => readings[0].clone(),
        };
        all.url_of(&format!("{}{fragment}", utf8_percent_encode(&route, SPECIAL))).or_else(|| {
            let message = "this link leads to a file that is not printed, and is set as text";
            let problem = Problem::note(Concern::BrokenLink, span, message);
            file.map(|_| {
                self.sources.report(problem.hint("set `base-url` to where the site is published"));
                Target::Broken
            })
        })
    }

    /// The file that is served at `route`.
    fn file_at(&self, route: &str) -> Option<PathBuf> {
        let site = self.addresses.site;
        let mut places = [&site.folder].into_iter().chain(&site.assets).map(|folder| join(folder, route));
        places.find(|path| self.sources.root.has_file(path))
    }

    /// The file of the project that a URL of its site or its repository serves.
    fn own_copy(&self, url: &str) -> Option<PathBuf> {
        let all = self.addresses;
        if let Some(route) = all.origin.as_ref().and_then(|origin| url.strip_prefix(&format!("{origin}/{}", all.base)))
        {
            return self.file_at(route);
        }
        let repository = all.site.repository.as_ref()?;
        let raw = url.strip_prefix(&format!("https://raw.githubusercontent.com/{repository}/"));
        let shown = || {
            ["raw", "blob"]
                .iter()
                .find_map(|view| url.strip_prefix(&format!("https://github.com/{repository}/{view}/")))
        };
        let (_branch, name) = raw.or_else(shown)?.trim_start_matches("refs/heads/").split_once('/')?;
        let tops = self.sources.root.folders_above(&all.site.folder.join("page"));
        tops.iter().rev().map(|top| top.join(name)).find(|path| self.sources.root.has_file(path))
    }

    fn picture(&mut self, picture: &mut Picture) {
        let address = picture.address.trim();
        if address.len() > limits::ADDRESS_BYTES {
            return;
        }
        let (path, _) = parts_of(address);
        let found = if is_url(address) && !address.starts_with("pathname:") {
            self.own_copy(&path)
        } else if !path.starts_with('/') && self.sources.root.has_file(&self.sources.beside(picture.base, &path)) {
            None
        } else {
            self.readings(&path, picture.base)
                .iter()
                .chain([&follow("", &path)])
                .find_map(|reading| self.file_at(reading))
        };
        if let Some(file) = found {
            let way = relative(&self.sources.beside(picture.base, ""), &file);
            picture.address = utf8_percent_encode(&way, SPECIAL).to_string();
        }
    }
}

impl Visitor for Page<'_> {
    fn block(&mut self, block: &mut Block) {
        if let BlockKind::Figure(figure) = &mut block.kind {
            self.picture(&mut figure.picture);
            figure.link.iter_mut().for_each(|target| self.link(target, block.span));
        }
        self.within_block(block);
    }

    fn inline(&mut self, inline: &mut Inline) {
        match &mut inline.kind {
            InlineKind::Link(target, _) | InlineKind::PageOf(target) => self.link(target, inline.span),
            InlineKind::Picture(picture) => self.picture(picture),
            _ => {}
        }
        self.within_inline(inline);
    }
}
