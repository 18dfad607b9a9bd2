//! The folder that a manuscript may read from.

use std::ffi::OsString;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{fs, io};

use unicode_normalization::UnicodeNormalization;

use super::{Problem, Span, limits};

/// Guards every read that a manuscript asks for, and remembers what was asked for.
#[derive(Debug)]
pub(crate) struct Root {
    folders: Vec<PathBuf>,
    touched: Mutex<Vec<PathBuf>>,
}

impl Root {
    /// Allows what lies under any of `folders`.
    pub fn new(folders: impl IntoIterator<Item = PathBuf>) -> Root {
        let mut folders: Vec<PathBuf> = folders.into_iter().filter_map(|folder| real(&folder).ok()).collect();
        folders.dedup();
        Root { folders, touched: Mutex::default() }
    }

    /// The default for a manuscript in `folder`: the git work tree or book that holds it, else the working
    /// directory if that holds it, else the folder itself. Outside a work tree it reaches up to `project` at least.
    pub fn default_for(folder: &Path, project: Option<&Path>) -> PathBuf {
        let Ok(folder) = real(folder) else { return folder.to_owned() };
        let holding = |name: &str| folder.ancestors().find(|above| above.join(name).exists()).map(Path::to_owned);
        let working = || real(Path::new(".")).ok().filter(|working| folder.starts_with(working));
        holding(".git").unwrap_or_else(|| {
            let near = holding("book.toml").or_else(|| holding("messpress.toml")).or_else(working);
            let near = near.unwrap_or(folder.clone());
            project.and_then(|project| real(project).ok()).filter(|project| near.starts_with(project)).unwrap_or(near)
        })
    }

    /// What `address` means if it starts at the top of a web site, as `/images/a.png` does: the file of that name
    /// in a folder of the project that holds `manuscript`. Without one it is a missing file, unless it leads into
    /// a top folder of this machine.
    pub fn on_site(&self, manuscript: &Path, address: &str) -> Option<PathBuf> {
        let within = address.strip_prefix('/')?.trim_start_matches('/');
        let folder = real(manuscript.parent()?).ok()?;
        let mut tops = folder.ancestors().filter(|above| self.holds(above));
        let is_of_machine = || Path::new("/").join(within.split('/').next().unwrap_or_default()).exists();
        let found = tops.find(|top| real(&top.join(within)).is_ok_and(|file| self.holds(&file) && file.is_file()));
        found.or_else(|| (!is_of_machine()).then_some(&folder)).map(|top| top.join(within))
    }

    /// The folders under the root that hold `file`, nearest first.
    pub fn folders_above(&self, file: &Path) -> Vec<PathBuf> {
        let folder = file.parent().and_then(|folder| real(folder).ok()).unwrap_or_default();
        folder.ancestors().take_while(|above| self.holds(above)).map(Path::to_owned).collect()
    }

    /// Whether there is a file at `path` that may be read. It tells nothing of what lies outside.
    pub fn has_file(&self, path: &Path) -> bool {
        real(path).is_ok_and(|file| self.holds(&file) && file.is_file())
    }

    /// Whether there is a folder at `path` that may be looked into.
    pub fn has_folder(&self, path: &Path) -> bool {
        real(path).is_ok_and(|folder| self.holds(&folder) && folder.is_dir())
    }

    /// The names in a folder, in the order of their bytes. A folder outside has none.
    pub fn names_in(&self, folder: &Path) -> Vec<OsString> {
        let entries = real(folder).ok().filter(|folder| self.holds(folder)).and_then(|folder| folder.read_dir().ok());
        let mut names: Vec<OsString> = entries.into_iter().flatten().flatten().map(|entry| entry.file_name()).collect();
        names.sort();
        names
    }

    /// Whether `path` is reached through a folder under the root, wherever a symbolic link then leads.
    pub fn is_reached_from_within(&self, path: &Path) -> bool {
        let Ok(path) = std::path::absolute(path) else { return false };
        for above in path.ancestors().skip(1) {
            if real(above).is_ok_and(|above| self.holds(&above)) {
                return true;
            }
            // A path that climbs out says so itself.
            if above.ends_with("..") {
                break;
            }
        }
        false
    }

    fn holds(&self, resolved: &Path) -> bool {
        self.folders.iter().any(|folder| resolved.starts_with(folder))
    }

    /// The real path of a file that the manuscript names at `span`, if it may be read.
    pub fn admit(&self, path: &Path, span: Span) -> Result<PathBuf, Refusal> {
        let resolved = real(path).or_else(|error| other_spelling(path).ok_or(error));

        // A missing file is judged by its nearest folder, so that a refusal tells nothing of what exists.
        let allowed = match &resolved {
            Ok(resolved) => self.holds(resolved),
            Err(_) => {
                path.ancestors().skip(1).find_map(|above| real(above).ok()).is_some_and(|above| self.holds(&above))
            }
        };
        if !allowed {
            let problem = Problem::error(span, format!("`{}` lies outside the project root", path.display()));
            return Err(Refusal::Outside(problem.hint("pass `--root DIR` with a folder that holds it")));
        }
        self.touch(path);
        resolved.map_err(|error| Refusal::Unreadable(unreadable(path, span, &error)))
    }

    /// Reads a picture, font or profile that the manuscript names.
    pub fn read(&self, path: &Path, span: Span) -> Result<Vec<u8>, Refusal> {
        let resolved = self.admit(path, span)?;
        read_file(&resolved, limits::ASSET_BYTES).map_err(|error| Refusal::Unreadable(unreadable(path, span, &error)))
    }

    /// The bytes of a file of at most `most` that may be read. It does not count as asked for.
    pub(super) fn peek(&self, path: &Path, most: u64) -> Option<Vec<u8>> {
        read_file(&real(path).ok().filter(|file| self.holds(file))?, most).ok()
    }

    /// Notes a file whose change, or coming into being, would change the pages.
    pub fn touch(&self, path: &Path) {
        self.touched.lock().expect("no holder panics").push(path.to_owned());
    }

    /// Every file that was read or looked for, in order of name.
    pub fn touched(&self) -> Vec<PathBuf> {
        let mut paths = self.touched.lock().expect("no holder panics").clone();
        paths.sort();
        paths.dedup();
        paths
    }
}

/// Why a file was not read.
#[derive(Debug)]
pub(crate) enum Refusal {
    Outside(Problem),
    Unreadable(Problem),
}

impl From<Refusal> for Problem {
    fn from(refusal: Refusal) -> Problem {
        let (Refusal::Outside(problem) | Refusal::Unreadable(problem)) = refusal;
        problem
    }
}

fn real(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(if path.as_os_str().is_empty() { Path::new(".") } else { path })
}

/// Manuscripts are read with composed accents, while macOS saves names decomposed.
fn other_spelling(path: &Path) -> Option<PathBuf> {
    real(Path::new(&path.to_str()?.nfd().collect::<String>())).ok()
}

/// Reads a regular file of at most `most` bytes. A pipe or device could block for ever.
pub(super) fn read_file(path: &Path, most: u64) -> io::Result<Vec<u8>> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    read_at_most(fs::File::open(path)?, metadata.len(), most)
}

pub(super) fn read_at_most(reader: impl Read, expected: u64, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if expected <= most {
        bytes.reserve(expected as usize + 1);
        reader.take(most + 1).read_to_end(&mut bytes)?;
    }
    if expected.max(bytes.len() as u64) > most {
        return Err(io::Error::other(format!("it is larger than the limit of {} MiB", most >> 20)));
    }
    Ok(bytes)
}

pub(super) fn unreadable(path: &Path, span: Span, error: &io::Error) -> Problem {
    let reason = match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        _ => error.to_string(),
    };
    Problem::error(span, format!("cannot read `{}`: {reason}", path.display()))
}
