//! Writing a command's files without destroying any of the user's.

use std::collections::HashSet;
use std::io::Read;
use std::path::{Path, PathBuf};

use messpress::Syntax;

use super::{Console, Outcome};

/// How much of an existing file is read to tell what it is.
const SAMPLE_BYTES: u64 = 1024;

/// What a command writes.
#[derive(Clone, Copy)]
pub enum Kind {
    Pdf,
    MakeRule,
    Png,
    Report,
    Summary,
}

impl Kind {
    fn noun(self) -> &'static str {
        match self {
            Kind::Pdf => "a PDF",
            Kind::MakeRule => "a rule for make",
            Kind::Png => "a PNG",
            Kind::Report => "a report of messpress",
            Kind::Summary => "a summary of messpress",
        }
    }

    /// Whether the existing file at the resolved path `file` may be an earlier output of this kind.
    pub fn describes(self, file: &Path) -> bool {
        let is_named =
            |names: &[&str]| file.extension().is_some_and(|own| names.iter().any(|n| own.eq_ignore_ascii_case(n)));
        let mut start = Vec::new();
        let is_read =
            std::fs::File::open(file).and_then(|file| file.take(SAMPLE_BYTES).read_to_end(&mut start)).is_ok();
        // Scripts make an empty file to reserve a name.
        if is_read && start.is_empty() {
            return Syntax::of_path(file).is_none() || matches!(self, Kind::Report | Kind::Summary);
        }
        let text = String::from_utf8_lossy(&start);
        match self {
            Kind::Pdf => is_named(&["pdf"]) || start.starts_with(b"%PDF-"),
            Kind::Png => start.starts_with(b"\x89PNG"),
            Kind::Report => text.contains("<title>Changed pages<"),
            Kind::Summary => text.starts_with("## Changed pages\n"),
            Kind::MakeRule => is_named(&["d", "dep", "deps"]) || is_bare_rule(&text),
        }
    }
}

/// Whether `text` starts as our rules do: a PDF's prerequisites, and none of a makefile's recipes.
fn is_bare_rule(text: &str) -> bool {
    let names_a_pdf = text.lines().next().is_some_and(|first| first.to_lowercase().contains(".pdf: "));
    names_a_pdf && !text.contains("\n\t")
}

/// A file to write.
pub struct Output {
    pub path: PathBuf,
    /// The folder that it must stay in, if we chose its name and the user did not.
    home: Option<PathBuf>,
}

impl Output {
    /// The user gave this very path, so it may lead anywhere.
    pub fn named(path: impl Into<PathBuf>) -> Output {
        Output { path: path.into(), home: None }
    }

    /// We chose the name, so a link that a checkout put there must not lead it elsewhere.
    pub fn derived(path: PathBuf) -> Output {
        Output { home: path.parent().map(Path::to_owned), path }
    }

    /// We chose the name, and any folders between it and `folder`.
    pub fn under(folder: &Path, path: PathBuf) -> Output {
        Output { home: Some(folder.to_owned()), path }
    }

    /// Where a link takes it, if that is out of its folder.
    fn escape(&self) -> Option<PathBuf> {
        let home = self.home.as_ref()?.join(".").canonicalize().ok()?;
        let reached = self.path.ancestors().find_map(|above| above.canonicalize().ok())?;
        (!reached.starts_with(home)).then_some(reached)
    }
}

/// What a command has read, and so must not replace.
#[derive(Default)]
pub struct Guard<'a> {
    read: HashSet<PathBuf>,
    /// The pages whose project root a link may lead into.
    project: Option<&'a messpress::Typeset>,
}

impl<'a> Guard<'a> {
    pub fn of_files<'f>(files: impl IntoIterator<Item = &'f PathBuf>) -> Guard<'a> {
        Guard { read: files.into_iter().filter_map(|file| file.canonicalize().ok()).collect(), project: None }
    }

    pub fn of(pages: &'a messpress::Typeset) -> Guard<'a> {
        Guard { project: Some(pages), ..Guard::of_files(pages.files()) }
    }

    /// The same for one output alone. It is quicker, for only a file of that size can be the output.
    pub fn of_one(pages: &'a messpress::Typeset, output: &Output) -> Guard<'a> {
        let size = |file: &Path| file.metadata().ok().map(|known| known.len());
        let own = size(&output.path);
        let alike = pages.files().iter().filter(|file| own.is_some() && size(file) == own);
        Guard { project: Some(pages), ..Guard::of_files(alike) }
    }

    pub fn has_read(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|real| self.read.contains(&real))
    }

    /// Refuses an output that would replace an input or a file of another kind, or that a link leads astray.
    pub fn admit(&self, output: &Output, kind: Kind, console: &Console) -> Outcome {
        let name = output.path.display();
        if let Some(reached) = output.escape().filter(|to| !self.project.is_some_and(|pages| pages.root_holds(to))) {
            let reached = reached.display();
            return Err(console.fail(format!("`{name}` is not written, for a link leads it out to `{reached}`")));
        }
        if self.has_read(&output.path) {
            return Err(console.misuse(format!("`{name}` is an input, and would be overwritten")));
        }
        if output.path.canonicalize().is_ok_and(|real| real.is_file() && !kind.describes(&real)) {
            let noun = kind.noun();
            return Err(
                console.misuse(format!("`{name}` is not {noun}, and would be overwritten; delete it if that is meant"))
            );
        }
        Ok(())
    }

    pub fn save(&self, output: &Output, kind: Kind, bytes: &[u8], console: &Console) -> Outcome {
        self.admit(output, kind, console)?;
        messpress::write_atomically(&output.path, bytes)
            .map_err(|error| console.fail(format!("cannot write `{}`: {error}", output.path.display())))
    }
}
