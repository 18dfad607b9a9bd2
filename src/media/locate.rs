//! Finding the file that the address of a picture means.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use crate::source::{Concern, FileId, Problem, Sources, Span};

/// What is tried for a name without an extension, as pandoc and TeX allow, or with one that only TeX can read.
const EXTENSIONS: [&str; 4] = ["svg", "png", "jpg", "jpeg"];

#[derive(Default)]
pub(super) struct Locator {
    /// The names in each folder that was searched, under their lower case.
    listings: FxHashMap<PathBuf, FxHashMap<String, OsString>>,
}

impl Locator {
    /// The file that `address` means in the file `base`. If there is none, the one to report as missing.
    pub fn locate(&mut self, address: &str, base: FileId, span: Span, sources: &mut Sources) -> PathBuf {
        let bare = percent_decode_str(address.split(['?', '#']).next().unwrap_or(address)).decode_utf8_lossy();
        let literal = sources.beside(base, address);
        let on_site = sources.root.on_site(sources.path(base), &bare);
        let written = on_site.unwrap_or_else(|| if literal.exists() { literal } else { sources.beside(base, &bare) });
        let is_for_tex = written.extension().is_some_and(|extension| extension == "pdf" || extension == "eps");
        if written.exists() && !is_for_tex {
            return written;
        }
        let name = PathBuf::from(bare.replace('\\', "/").trim_start_matches('/'));
        let others = EXTENSIONS.iter().filter(|_| is_for_tex || name.extension().is_none());
        let names: Vec<PathBuf> =
            others.map(|extension| name.with_extension(extension)).chain([name.clone()]).collect();
        // Other tools name a picture from the book's folder, which is one of those above the chapter.
        let folders = sources.root.folders_above(sources.path(base));
        let places = || folders.iter().flat_map(|folder| names.iter().map(move |name| (folder, name)));
        let exact = places().map(|(folder, name)| folder.join(name)).find(|path| sources.root.has_file(path));
        let found = exact.or_else(|| {
            let found = places().find_map(|(folder, name)| self.in_any_case(folder, name, sources))?;
            let real = found.file_name()?.to_string_lossy();
            let message = format!("the picture `{address}` is taken from `{real}`, whose path differs in letter case");
            sources.report(Problem::note(Concern::MissingPicture, span, message));
            Some(found)
        });
        sources.root.touch(&written);
        found.unwrap_or(written)
    }

    /// The file that `name` means in `folder` on a system that ignores letter case.
    fn in_any_case(&mut self, folder: &Path, name: &Path, sources: &Sources) -> Option<PathBuf> {
        let mut path = folder.to_owned();
        for step in name {
            if !path.join(step).exists() {
                let listing = self.listings.entry(path.canonicalize().ok()?).or_insert_with_key(|folder| {
                    let names = sources.root.names_in(folder).into_iter();
                    names.map(|name| (name.to_string_lossy().to_lowercase(), name)).collect()
                });
                path.push(listing.get(&step.to_string_lossy().to_lowercase())?);
            } else {
                path.push(step);
            }
        }
        sources.root.has_file(&path).then_some(path)
    }
}
