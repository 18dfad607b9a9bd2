//! Writing a file whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::sync::RwLock;

/// Held for reading by every write under way.
static WRITES: RwLock<()> = RwLock::new(());

/// Writes `bytes` beside `path` and then renames them into its place, so that a reader, a full disk or
/// a crash never meets half a file. Missing folders are made.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let earlier = fs::metadata(path).ok();
    // Renaming would replace a device or a pipe, not write to it.
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        return fs::write(path, bytes);
    }
    let _under_way = WRITES.read();
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let create = |path: &Path| fs::File::options().write(true).create_new(true).open(path);
    let mut file = tempfile::Builder::new().prefix(".messpress-").make_in(folder, create)?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(earlier) = earlier {
        file.as_file().set_permissions(earlier.permissions())?;
    }
    file.persist(path)?;
    Ok(())
}

/// Runs `action` while no file is being written. A signal handler exits inside it, and so leaves no
/// temporary file behind.
pub fn between_writes<T>(action: impl FnOnce() -> T) -> T {
    let _alone = WRITES.write();
    action()
}
