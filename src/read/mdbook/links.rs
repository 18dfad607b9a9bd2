//! Links that only a book's own conventions explain: redirects, and the names of rules.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Config;
use crate::document::{Target, address_scheme};
use crate::read::markdown::{Passage, code_ranges};
use crate::source::FileId;

/// Redirects that lead to redirects are followed this far.
const HOPS: usize = 8;
/// A longer redirect is not followed, as every link to the old page takes a copy of it.
const REDIRECT_BYTES: usize = 512;

pub(super) struct Links<'a> {
    /// From a page's path in the book, perhaps with a fragment, to an address relative to that page.
    redirects: FxHashMap<String, &'a str>,
    rules: &'a FxHashSet<String>,
}

impl<'a> Links<'a> {
    pub fn new(config: &'a Config, rules: &'a FxHashSet<String>) -> Links<'a> {
        let redirects = config.table("output.html.redirect.").filter(|(_, new, _)| new.len() <= REDIRECT_BYTES);
        Links { redirects: redirects.map(|(old, new, _)| (join("", old), new)).collect(), rules }
    }

    /// Where `address` leads from the chapter `file`, which lies in `folder` of the book.
    pub fn target(&self, address: &str, folder: &Path, file: FileId, summary: FileId) -> Target {
        if self.rules.contains(address) {
            return Target::Label(format!("r-{address}"));
        }
        let is_local = !is_url(address) && !address.starts_with('#') && !address.is_empty();
        let from_top = is_local.then(|| join(&folder.to_string_lossy(), address));
        let moved = from_top.as_deref().and_then(|first| {
            std::iter::successors(self.redirect(first), |address| self.redirect(address)).take(HOPS).last()
        });
        match moved.or(from_top.filter(|_| address.starts_with('/'))) {
            Some(address) => Target::Address { address, base: summary },
            None => Target::Address { address: address.to_owned(), base: file },
        }
    }

    fn redirect(&self, address: &str) -> Option<String> {
        let (path, fragment) = address.split_at(address.find('#').unwrap_or(address.len()));
        let page = path.strip_suffix(".md").map_or(path.to_owned(), |stem| format!("{stem}.html"));
        let (new, fragment) = match self.redirects.get(&format!("{page}{fragment}")) {
            Some(new) => (*new, ""),
            None => self.redirects.get(&page).map(|new| (*new, if new.contains('#') { "" } else { fragment }))?,
        };
        Some(match new {
            _ if is_url(new) => format!("{new}{fragment}"),
            _ if new.starts_with('#') => format!("{page}{new}"),
            _ => join(page.rsplit_once('/').map_or("", |(folder, _)| folder), new) + fragment,
        })
    }
}

fn is_url(address: &str) -> bool {
    address.starts_with("//") || address_scheme(address).is_some()
}

/// The path from the top of the book that `address` means in `folder`.
fn join(folder: &str, address: &str) -> String {
    let (path, fragment) = address.split_at(address.find('#').unwrap_or(address.len()));
    let mut parts: Vec<&str> = Vec::new();
    for part in folder.split(['/', '\\']).filter(|_| !path.starts_with('/')).chain(path.split('/')) {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|last| *last != "..") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/") + fragment
}

/// Makes an anchor of each line like `r[items.fn]`, by which the Rust Reference names a rule.
pub(super) fn anchor_rules(text: &mut Passage, rules: &mut FxHashSet<String>) {
    let rule = |(start, line): (usize, &str)| {
        let name = line.trim_end().strip_prefix("r[")?.strip_suffix(']')?;
        let is_name = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c));
        is_name.then(|| (start..start + line.trim_end().len(), name.to_owned()))
    };
    let mut found: Vec<_> = text.lines().filter_map(rule).collect();
    if found.is_empty() {
        return;
    }
    let code = code_ranges(&text.text);
    found.retain(|(line, _)| {
        code.get(code.partition_point(|code| code.end <= line.start)).is_none_or(|code| code.start > line.start)
    });
    *text = text.rewritten(found.iter().map(|(line, name)| (line.clone(), format!("<a id=\"r-{name}\"></a>\n"))));
    rules.extend(found.into_iter().map(|(_, name)| name));
}
