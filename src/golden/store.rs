//! The folder of stored snapshots.

use std::collections::{BTreeSet, HashMap};
use std::path::{Component, Path, PathBuf};
use std::{fmt, fs, io};

use super::{Snapshot, SnapshotError};
use crate::Typeset;
use crate::source::write_atomically;

/// A folder of snapshots, one for each input.
///
/// The snapshot of `docs/guide.md` is `guide.md.snap`. Inputs of equal name are told apart by as many
/// of their folders as that takes.
#[derive(Clone, Debug)]
pub struct Goldens {
    folder: PathBuf,
    inputs: Vec<PathBuf>,
    /// How many of the inputs end in each run of path components.
    endings: HashMap<PathBuf, usize>,
}

/// Why a snapshot could not be read or written.
#[derive(Debug)]
#[non_exhaustive]
pub enum GoldenError {
    /// There is none at this path.
    Missing(PathBuf),
    /// It is damaged, or of a newer version.
    Unreadable(PathBuf, SnapshotError),
    /// The file system refused.
    Io(PathBuf, io::Error),
}

impl fmt::Display for GoldenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            GoldenError::Missing(path) => write!(f, "there is no golden snapshot `{}`", path.display()),
            GoldenError::Unreadable(path, error) => write!(f, "{}:{}: {}", path.display(), error.line, error.reason),
            GoldenError::Io(path, error) => write!(f, "cannot use `{}`: {error}", path.display()),
        }
    }
}

impl std::error::Error for GoldenError {}

/// The name of `input`, then the same with one of its folders, and so on.
fn endings(input: &Path) -> Vec<PathBuf> {
    let whole = input
        .canonicalize()
        .ok()
        .filter(|_| input.file_name().is_none())
        .or_else(|| std::path::absolute(input).ok())
        .unwrap_or_default();
    let parts: Vec<Component<'_>> = whole.components().filter(|part| matches!(part, Component::Normal(_))).collect();
    (0..parts.len()).rev().map(|start| parts[start..].iter().collect()).collect()
}

impl Goldens {
    /// The snapshots in `folder` of these `inputs`.
    pub fn new(folder: impl Into<PathBuf>, inputs: &[impl AsRef<Path>]) -> Goldens {
        let mut all: Vec<Vec<PathBuf>> = inputs.iter().map(|input| endings(input.as_ref())).collect();
        all.sort();
        all.dedup();
        let mut counts = HashMap::new();
        all.into_iter().flatten().for_each(|ending| *counts.entry(ending).or_default() += 1);
        let inputs = inputs.iter().map(|input| input.as_ref().to_owned()).collect();
        Goldens { folder: folder.into(), inputs, endings: counts }
    }

    /// Where the snapshot of `input` is, or would go.
    pub fn path(&self, input: &Path) -> PathBuf {
        let own = endings(input).into_iter().filter(|ending| self.endings.get(ending).is_none_or(|count| *count == 1));
        let paths: Vec<PathBuf> = own.map(|ending| self.folder.join(ending).with_added_extension("snap")).collect();
        // A snapshot stored among others of its name is found when it is checked alone.
        paths
            .iter()
            .rfind(|path| path.is_file())
            .or(paths.first())
            .cloned()
            .unwrap_or_else(|| self.folder.join("pages.snap"))
    }

    /// Reads the snapshot of `input`.
    pub fn read(&self, input: &Path) -> Result<Snapshot, GoldenError> {
        Snapshot::read(&self.path(input))
    }

    /// The snapshot of `pages` to [`write`](Goldens::write) for `input`. It has a small preview of each picture.
    pub fn snapshot_to_store(&self, input: &Path, pages: &Typeset) -> Snapshot {
        Snapshot::with_previews(pages, self.read(input).ok().as_ref())
    }

    /// The stored snapshots whose documents are gone, in order of name.
    ///
    /// A document that is no input is still there if it lies beside an input, or beside a folder above one.
    pub fn orphans(&self) -> Vec<PathBuf> {
        let owned: BTreeSet<PathBuf> = self.inputs.iter().map(|input| self.path(input)).collect();
        let inputs: Vec<PathBuf> = self.inputs.iter().filter_map(|input| std::path::absolute(input).ok()).collect();
        let homes: BTreeSet<&Path> = inputs.iter().flat_map(|input| input.ancestors().skip(1)).collect();
        let is_there = |name: &Path| homes.iter().any(|home| home.join(name).exists());
        let (mut orphans, mut folders) = (Vec::new(), vec![PathBuf::new()]);
        while let Some(folder) = folders.pop() {
            for entry in self.folder.join(&folder).read_dir().into_iter().flatten().flatten() {
                let (name, path) = (folder.join(entry.file_name()), entry.path());
                // Links are not followed, nor are folders that may hold another set of snapshots.
                match entry.file_type() {
                    Ok(kind) if kind.is_dir() && self.is_named_after_sources(&name, &homes) => folders.push(name),
                    Ok(kind) if kind.is_file() && name.extension().is_some_and(|extension| extension == "snap") => {
                        let is_gone = !owned.contains(&path) && !is_there(&name.with_extension(""));
                        if is_gone && fs::read(&path).is_ok_and(|bytes| Snapshot::is_snapshot(&bytes)) {
                            orphans.push(path);
                        }
                    }
                    _ => {}
                }
            }
        }
        orphans.sort();
        orphans
    }

    /// Whether the subfolder `name` of the snapshots has a namesake among the manuscripts.
    fn is_named_after_sources(&self, name: &Path, homes: &BTreeSet<&Path>) -> bool {
        let own = self.folder.join(name).canonicalize().ok();
        homes.iter().filter_map(|home| home.join(name).canonicalize().ok()).any(|other| Some(&other) != own.as_ref())
    }

    /// Stores the snapshot of `input`, whole or not at all. Returns whether that changed the file.
    pub fn write(&self, input: &Path, snapshot: &Snapshot) -> Result<bool, GoldenError> {
        let (path, text) = (self.path(input), snapshot.to_string());
        if fs::read(&path).is_ok_and(|stored| stored == text.as_bytes()) {
            return Ok(false);
        }
        let written = self.check_place(&path).and_then(|()| write_atomically(&path, text.as_bytes()));
        written.map(|()| true).map_err(|error| GoldenError::Io(path, error))
    }

    /// A checkout may hold a link where a snapshot belongs. It must not lead the snapshot over another file.
    fn check_place(&self, path: &Path) -> io::Result<()> {
        let Ok(folder) = self.folder.join(".").canonicalize() else { return Ok(()) };
        let is_astray = |reached: PathBuf| {
            let is_snapshot = reached.extension().is_some_and(|extension| extension == "snap");
            !reached.starts_with(&folder) || (reached.is_file() && !is_snapshot)
        };
        if path.ancestors().find_map(|above| above.canonicalize().ok()).is_some_and(is_astray) {
            return Err(io::Error::other("a link leads it away from the snapshots"));
        }
        Ok(())
    }
}

impl Snapshot {
    /// Reads a snapshot file.
    pub fn read(path: &Path) -> Result<Snapshot, GoldenError> {
        let bytes = fs::read(path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => GoldenError::Missing(path.to_owned()),
            _ => GoldenError::Io(path.to_owned(), error),
        })?;
        let text = str::from_utf8(&bytes).map_err(|error| {
            let line = bytes[..error.valid_up_to()].split(|byte| *byte == b'\n').count();
            SnapshotError { line, reason: "the snapshot is damaged: it is not UTF-8".to_owned() }
        });
        text.and_then(str::parse).map_err(|error| GoldenError::Unreadable(path.to_owned(), error))
    }
}
