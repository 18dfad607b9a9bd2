//! A site's tree of pages, and how it becomes the parts, chapters and sections of a book.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::files::{self, is_front_page, name_of};
use super::folder::{self, Item};
use super::summary::title_of_name;
use super::{Content, Entry, Summary};
use crate::read::markdown::Passage;
use crate::source::{Concern, FileId, Problem, Sources, Span};

/// Groups become parts only if they hold this many pages on average, since a part takes a page of its own.
const PAGES_IN_A_PART: usize = 3;
/// How much of the menu at the top of a site is searched for each sidebar. No menu is longer.
pub(super) const MENU_ITEMS: usize = 64;
/// How many of the pages that are left out a message names.
const NAMED_PAGES: usize = 3;

/// A page, a group of pages, or a page with others under it.
#[derive(Default)]
pub(super) struct Node {
    pub title: Option<Passage>,
    pub page: Option<FileId>,
    pub children: Vec<Node>,
    /// The page stands here only if nothing else places it, as with a wildcard or a cross-link between sidebars.
    pub is_spare: bool,
}

impl Node {
    pub fn page(title: Option<Passage>, page: Option<FileId>) -> Node {
        Node { title, page, ..Node::default() }
    }

    pub fn group(title: Option<Passage>, children: Vec<Node>) -> Node {
        Node { title, children, ..Node::default() }
    }

    /// A group whose first page stands for it, if that is the untitled front page of a folder.
    pub fn led_by_front_page(mut self, sources: &Sources) -> Node {
        let is_front = |first: &Node| {
            first.title.is_none()
                && first.children.is_empty()
                && first.page.is_some_and(|page| is_front_page(sources.path(page)))
        };
        if self.page.is_none() && self.children.first().is_some_and(is_front) {
            let front = self.children.remove(0);
            (self.page, self.is_spare) = (front.page, front.is_spare);
        }
        self
    }

    fn is_group(&self) -> bool {
        !self.children.is_empty()
    }

    fn page_count(&self) -> usize {
        usize::from(self.page.is_some()) + self.children.iter().map(Node::page_count).sum::<usize>()
    }
}

/// The pages as their folders hold them. They are spare, so they can follow a navigation that is not whole.
pub(super) fn of_items(items: &[Item], sources: &mut Sources) -> Result<Vec<Node>, Problem> {
    let node = |item: &Item| {
        Ok(match item {
            Item::File(path) => Node { is_spare: true, ..Node::page(None, files::page(path, Span::NOWHERE, sources)?) },
            Item::Folder(path, inner) => {
                let title = title_of_name(name_of(path), Span::NOWHERE);
                Node::group(Some(title), of_items(inner, sources)?).led_by_front_page(sources)
            }
        })
    };
    items.iter().map(node).collect()
}

pub(super) struct Sidebar {
    pub name: Passage,
    /// Where the menu at the top of the site offers it, if it does.
    pub place: Option<usize>,
    pub nodes: Vec<Node>,
}

/// Several sidebars as one navigation, in the order of the menu if that offers them all. Among others, a sidebar
/// with pages at its top goes under its name.
pub(super) fn of_sidebars(mut sidebars: Vec<Sidebar>) -> Vec<Node> {
    if sidebars.iter().all(|sidebar| sidebar.place.is_some()) {
        sidebars.sort_by_key(|sidebar| sidebar.place);
    }
    let is_alone = sidebars.len() == 1;
    let nodes = |Sidebar { name, nodes, .. }| {
        if is_alone || nodes.iter().all(Node::is_group) { nodes } else { vec![Node::group(Some(name), nodes)] }
    };
    sidebars.into_iter().flat_map(nodes).collect()
}

/// The warning for a navigation that only running it would give in full.
pub(super) fn computed(span: Span) -> Problem {
    let message =
        "this part of the sidebar is computed, so the pages that it may hold follow in the order of their folders";
    Problem::warning(Concern::Project, span, message)
        .hint("no JavaScript is run: write it as a literal to set the order")
}

impl Summary {
    /// Takes the entries from a navigation, with each page once.
    pub fn follow(&mut self, mut nodes: Vec<Node>, sources: &Sources) {
        let mut places = FxHashMap::default();
        choose_places(&nodes, &mut places, sources);
        keep_chosen(&mut nodes, &mut places.into_values().map(|(page, _)| page).collect());
        let in_parts = suits_parts(&nodes);
        let mut is_in_part = false;
        for mut node in nodes {
            if in_parts && (node.is_group() || is_in_part) && node.title.is_some() {
                is_in_part = true;
                self.entries.push(Entry::part(node.title.clone()));
                let children = std::mem::take(&mut node.children);
                let own = Some(node).filter(|node| node.page.is_some());
                own.into_iter().chain(children).for_each(|node| self.enter(node, Entry::CHAPTER));
            } else {
                self.enter(node, Entry::CHAPTER);
            }
        }
    }

    fn enter(&mut self, Node { title, page, children, .. }: Node, depth: usize) {
        let is_entry = title.is_some() || page.is_some();
        if is_entry {
            self.entries.push(Entry {
                title,
                depth,
                numbered: true,
                content: page.map_or(Content::Nothing, Content::Page),
            });
        }
        children.into_iter().for_each(|child| self.enter(child, depth + usize::from(is_entry)));
    }

    /// Says which of `pages` the navigation does not reach.
    pub fn note_unlisted(&self, pages: &[Item], sources: &mut Sources) {
        let listed: FxHashSet<&Path> =
            self.entries.iter().filter_map(Entry::file).chain([self.file]).map(|file| sources.path(file)).collect();
        let unlisted: Vec<PathBuf> =
            folder::files_of(pages).into_iter().filter(|path| !listed.contains(&**path)).collect();
        let names: Vec<String> =
            unlisted.iter().take(NAMED_PAGES).map(|path| format!("`{}`", self.site.name_of(path))).collect();
        let message = match unlisted.len() {
            0 => return,
            1 => format!("{} is not in the navigation, and is left out", names[0]),
            count => {
                format!("{count} pages are not in the navigation, and are left out, among them {}", names.join(", "))
            }
        };
        sources.report(Problem::note(Concern::Project, Span::new(self.file, 0..0), message));
    }
}

/// Finds for each path its first place, or its first spare one if it has no other.
fn choose_places<'s>(nodes: &[Node], places: &mut FxHashMap<&'s Path, (FileId, bool)>, sources: &'s Sources) {
    for node in nodes {
        if let Some(page) = node.page {
            let place = places.entry(sources.path(page)).or_insert((page, node.is_spare));
            if let ((_, true), false) = (*place, node.is_spare) {
                *place = (page, false);
            }
        }
        choose_places(&node.children, places, sources);
    }
}

/// Drops the other places of each page, and the groups that are left empty.
fn keep_chosen(nodes: &mut Vec<Node>, chosen: &mut FxHashSet<FileId>) {
    nodes.retain_mut(|node| {
        node.page = node.page.filter(|page| chosen.remove(page));
        keep_chosen(&mut node.children, chosen);
        node.page.is_some() || node.is_group()
    });
}

/// Whether the groups at the top are large enough for parts. A lone page after one must be a part too, so as not to
/// seem to belong to it, and there must be few of those.
fn suits_parts(nodes: &[Node]) -> bool {
    let groups: Vec<&Node> = nodes.iter().filter(|node| node.is_group()).collect();
    let late_pages = nodes.iter().skip_while(|node| !node.is_group()).count() - groups.len();
    let pages: usize = groups.iter().map(|group| group.page_count()).sum();
    groups.len() > 1 && late_pages * 2 <= groups.len() && pages >= PAGES_IN_A_PART * groups.len()
}
