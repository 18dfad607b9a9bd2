//! Reading many small files at once, before a reader asks for them one by one.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Root;

/// A larger file, or one past so many, waits until it is asked for, and only then counts against the limits.
const MOST_BYTES: u64 = 64 << 10;
const MOST_FILES: usize = 2048;

/// The bytes of files under the root, by the paths that they will be asked for by.
#[derive(Default)]
pub(crate) struct FilesAhead(FxHashMap<PathBuf, Vec<u8>>);

impl FilesAhead {
    /// Reads those of `paths` that can be read. What is wrong with any other is left for the reader to find.
    pub fn fetch(&mut self, mut paths: Vec<PathBuf>, root: &Root) {
        paths.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        paths.dedup();
        paths.truncate(MOST_FILES.saturating_sub(self.0.len()));
        self.0.par_extend(
            paths.into_par_iter().filter_map(|path| root.peek(&path, MOST_BYTES).map(|bytes| (path, bytes))),
        );
    }

    pub fn get(&self, path: &Path) -> Option<&[u8]> {
        self.0.get(path).map(Vec::as_slice)
    }
}
