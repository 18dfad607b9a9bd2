//! The ids and routes that Docusaurus gives its pages.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::read::data::Data;
use crate::read::project::files::{self, is_front_page, name_of, stem_of};
use crate::read::project::folder::{self, Item};
use crate::read::project::site::{Site, follow};
use crate::source::{FileId, Problem, Sources, Span};

pub(super) struct Doc {
    pub file: FileId,
    pub matter: Data,
}

#[derive(Default)]
pub(super) struct Docs {
    by_path: FxHashMap<PathBuf, Doc>,
    paths: FxHashMap<String, PathBuf>,
}

impl Docs {
    /// Opens all `pages`, and tells `site` their routes, which lie under `prefix`.
    pub fn read(pages: &[Item], prefix: &str, site: &mut Site, sources: &mut Sources) -> Result<Docs, Problem> {
        let mut docs = Docs::default();
        for path in folder::files_of(pages) {
            let file = sources.include(&path, None, Span::NOWHERE)?;
            let matter = files::matter_of(file, sources);
            let keeps_numbers = matter.get("parse_number_prefixes").flag() == Some(false);
            let plain = |name| if keeps_numbers { name } else { split_number(name).1 };
            let name = site.name_of(&path);
            let folders: String = name
                .rsplit_once('/')
                .iter()
                .flat_map(|(all, _)| all.split('/'))
                .flat_map(|one| [plain(one), "/"])
                .collect();
            let id = format!("{folders}{}", matter.get("id").text().unwrap_or(plain(stem_of(&path))));
            let slug = match matter.get("slug").text() {
                Some(slug) => follow(&folders, slug),
                None if stands_for_folder(&path) => folders,
                None => id.clone(),
            };
            site.own_routes.insert(path.clone(), follow("", &format!("{prefix}/{slug}")));
            docs.paths.insert(id, path.clone());
            docs.by_path.insert(path, Doc { file, matter });
        }
        Ok(docs)
    }

    pub fn at(&self, path: &Path) -> Option<&Doc> {
        self.by_path.get(path)
    }

    pub fn with_id(&self, id: &str) -> Option<&Doc> {
        self.at(self.paths.get(id)?)
    }
}

/// Whether a page is the index of its category: `index`, `README`, or named as its folder is.
pub(super) fn stands_for_folder(page: &Path) -> bool {
    is_front_page(page) || page.parent().is_some_and(|folder| name_of(folder).eq_ignore_ascii_case(stem_of(page)))
}

/// The number that orders a name such as `02-setup`, and the rest. A date or a version is no such number.
pub(super) fn split_number(name: &str) -> (Option<f64>, &str) {
    let after_digits = name.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = after_digits
        .trim_start()
        .strip_prefix(['-', '_', '.'])
        .map(|rest| rest.trim_start_matches(['-', '_', '.', ' ']));
    match (name[..name.len() - after_digits.len()].parse().ok(), rest) {
        (Some(number), Some(rest)) if rest.starts_with(|c: char| !c.is_ascii_digit()) => (Some(number), rest),
        _ => (None, name),
    }
}
