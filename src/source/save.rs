//! Writing a file whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::sync::RwLock;

const BUFFER_BYTES: usize = 256 << 10;

/// Held for reading by every write under way.
static WRITES: RwLock<()> = RwLock::new(());

/// Writes `bytes` beside `path` and then renames them into its place, so that a reader, a full disk or
/// a crash never meets half a file. Missing folders are made.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    stream_atomically(path, |out| out.write_all(bytes))
}

/// The same for what `write` gives piece by piece.
pub(crate) fn stream_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let fill = |file: &fs::File| {
        let mut out = io::BufWriter::with_capacity(BUFFER_BYTES, file);
        write(&mut out).and_then(|()| out.flush())
    };
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let earlier = fs::metadata(path).ok();
    // Renaming would replace a device or a pipe, not write to it.
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        return fill(&fs::File::create(path)?);
    }
    let _under_way = WRITES.read();
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let create = |path: &Path| fs::File::options().write(true).create_new(true).open(path);
    let file = tempfile::Builder::new().prefix(".messpress-").make_in(folder, create)?;
    fill(file.as_file())?;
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
