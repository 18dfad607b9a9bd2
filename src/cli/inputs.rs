//! From the paths on the command line to jobs and output names.

use std::io::Read;
use std::path::{Path, PathBuf};

use messpress::Job;

use super::{Console, Outcome};

pub fn is_stdio(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn read_stdin(console: &Console) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    // Past this, the library's own limit on text refuses it.
    std::io::stdin()
        .take(256 << 20)
        .read_to_end(&mut bytes)
        .map_err(|error| console.fail(format!("cannot read standard input: {error}")))?;
    Ok(bytes)
}

/// `base` with these inputs.
pub fn job(inputs: &[PathBuf], base: Job, console: &Console) -> Outcome<Job> {
    inputs.iter().try_fold(base, |job, input| {
        Ok(if is_stdio(input) { job.add_text("<stdin>", read_stdin(console)?) } else { job.add_input(input) })
    })
}

/// Where the PDF of `input` goes if nobody says: beside a file or folder, and inside the working directory.
pub fn pdf_beside(input: Option<&PathBuf>) -> PathBuf {
    match input.map_or(Path::new("."), PathBuf::as_path) {
        input if is_stdio(input) => input.to_owned(),
        input if !input.is_dir() => input.with_extension("pdf"),
        folder if folder.file_name().is_some() => folder.components().collect::<PathBuf>().with_added_extension("pdf"),
        folder => {
            let name = folder.canonicalize().ok().and_then(|real| real.file_name().map(PathBuf::from));
            name.unwrap_or_else(|| "book".into()).with_added_extension("pdf")
        }
    }
}

/// The first bytes of a regular file, to tell what it is.
pub fn head(path: &Path) -> Vec<u8> {
    let mut bytes = Vec::new();
    let read = path.is_file().then(|| std::fs::File::open(path).and_then(|file| file.take(64).read_to_end(&mut bytes)));
    if matches!(read, Some(Ok(_))) { bytes } else { Vec::new() }
}

pub fn is_pdf(path: &Path) -> bool {
    head(path).starts_with(b"%PDF-") || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pdf"))
}
