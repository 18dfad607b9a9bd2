//! Finding what a job is to read: its root, its settings file and its chapters.

use std::path::{Path, PathBuf};

use super::{Input, Job};
use crate::document::Chapter;
use crate::read::{ReadOptions, Syntax, mdbook};
use crate::source::{FileId, Problem, Root, Sources, Span, encoding_named};
use crate::style::{self, Assignment, Date, Settings};

const CONFIG: &str = "messpress.toml";

/// A job's files and settings, as far as they have been read.
pub(super) struct Intake<'j> {
    job: &'j Job,
    pub sources: Sources,
    /// The settings from weakest to strongest: what suits the kind of input and `book.toml`, then
    /// `messpress.toml`, then the manuscripts. The job's own come last.
    layers: [Vec<Assignment>; 3],
    /// The folder of the first input, and its root.
    home: PathBuf,
    root: PathBuf,
}

fn assignment(key: &str, value: &str) -> Assignment {
    Assignment { key: key.trim().to_owned(), value: value.to_owned(), span: Span::NOWHERE, lenient: false }
}

fn folder_of(input: &Input) -> PathBuf {
    match input {
        Input::Path(path) if path.is_dir() => path.clone(),
        Input::Path(path) | Input::Bytes(path, _) => path.parent().unwrap_or(Path::new("")).to_owned(),
        Input::MdBook(context) => mdbook::context_root(context).unwrap_or_default(),
    }
}

impl<'j> Intake<'j> {
    pub fn new(job: &'j Job) -> Intake<'j> {
        let mut folders: Vec<PathBuf> = job.inputs.iter().map(folder_of).collect();
        folders.dedup();
        if folders.is_empty() {
            folders.push(job.config.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).to_owned());
        }
        let roots: Vec<PathBuf> = job
            .root
            .clone()
            .map_or_else(|| folders.iter().map(|folder| Root::default_for(folder)).collect(), |root| vec![root]);
        // A file that the user names in a setting may lie anywhere.
        let takes_files = |key: &str| key.ends_with("font") || matches!(key, "cover" | "print-profile");
        let values = job
            .settings
            .iter()
            .filter(|(key, _)| takes_files(key))
            .flat_map(|(_, value)| value.split(',').chain([value.as_str()]));
        let named = values.map(|value| PathBuf::from(value.trim())).filter(|path| path.is_file());
        let sources = Sources::new(
            Root::new(roots.iter().cloned().chain(named)),
            job.encoding.as_deref().and_then(encoding_named),
        );
        Intake { job, sources, layers: Default::default(), home: folders.swap_remove(0), root: roots[0].clone() }
    }

    /// Refuses what is wrong with the job itself, whatever the manuscript says.
    pub fn check_usage(&self) -> Result<(), Problem> {
        if let Some(name) = self.job.encoding.as_deref().filter(|name| encoding_named(name).is_none()) {
            return Err(Problem::error(Span::NOWHERE, format!("there is no encoding `{name}`"))
                .hint("try `utf-8`, `utf-16le`, `windows-1252` or `shift_jis`"));
        }
        if let Some(root) = self.job.root.as_ref().filter(|root| !root.is_dir()) {
            return Err(Problem::error(Span::NOWHERE, format!("the root `{}` is no folder", root.display())));
        }
        style::check_each(&self.own_settings())
    }

    fn own_settings(&self) -> Vec<Assignment> {
        self.job.settings.iter().map(|(key, value)| assignment(key, value)).collect()
    }

    /// Reads the settings file: the one named, or else the nearest above the first input within the root.
    pub fn read_config(&mut self) -> Result<(), Problem> {
        let file = match &self.job.config {
            Some(path) => Some(self.sources.open(path)?),
            None => self.find_config().map(|path| self.sources.include(&path, None, Span::NOWHERE)).transpose()?,
        };
        self.layers[1] = file.map_or(Ok(Vec::new()), |file| style::assignments_in(file, &self.sources))?;
        Ok(())
    }

    fn find_config(&self) -> Option<PathBuf> {
        let root = self.root.canonicalize().ok()?;
        let mut folder = self.home.clone();
        loop {
            let real = folder.join(".").canonicalize().ok().filter(|real| real.starts_with(&root))?;
            self.sources.root.touch(&folder.join(CONFIG));
            if folder.join(CONFIG).exists() {
                return Some(folder.join(CONFIG));
            }
            if real == root {
                return None;
            }
            if folder.file_name().is_none() || folder.is_symlink() || !folder.pop() {
                folder.push("..");
            }
        }
    }

    pub fn settings(&mut self) -> Result<Settings, Problem> {
        let layers: Vec<Assignment> = self.layers.iter().flatten().cloned().chain(self.own_settings()).collect();
        let mut settings = style::resolve(&layers, &mut self.sources)?;
        if let Some(epoch) =
            std::env::var("SOURCE_DATE_EPOCH").ok().filter(|epoch| settings.date.is_none() && !epoch.is_empty())
        {
            let bad = || {
                Problem::error(
                    Span::NOWHERE,
                    format!("SOURCE_DATE_EPOCH is `{epoch}`, which is no count of seconds since 1970"),
                )
            };
            settings.date = Some(Date::from_epoch(&epoch).ok_or_else(bad)?);
        }
        Ok(settings)
    }

    /// The settings that reading depends on. A manuscript cannot make these for itself.
    fn before_reading(&self) -> Result<(ReadOptions, Settings), Problem> {
        let early = style::without_theme(self.layers[1].iter().chain(&self.own_settings()))?;
        let options = ReadOptions {
            subdocuments: early.markup_subdocuments.clone(),
            tags: early.markup_tags.clone().into_iter().collect(),
            markdown: crate::read::markdown::Options::of(early.markdown),
        };
        Ok((options, early))
    }

    fn syntax_of(&self, file: FileId) -> Syntax {
        self.job.syntax.or_else(|| Syntax::of_path(self.sources.path(file))).unwrap_or_default()
    }

    fn open(&mut self, input: &Input) -> Result<FileId, Problem> {
        match input {
            Input::Path(path) => self.sources.open(path),
            Input::Bytes(name, bytes) => self.sources.add(name, bytes.clone(), None, Span::NOWHERE),
            Input::MdBook(_) => Err(Problem::error(Span::NOWHERE, "only a single manuscript has a tree to print")),
        }
    }

    pub fn print(&mut self, xml: bool) -> Result<String, Problem> {
        let file = self.open(self.job.inputs.first().ok_or_else(nothing_to_read)?)?;
        let (options, _) = self.before_reading()?;
        let tree;
        (tree, self.layers[2]) = self.syntax_of(file).print(file, xml, &mut self.sources, &options)?;
        self.settings().map(|_| tree)
    }

    pub fn chapters(&mut self) -> Result<Vec<Chapter>, Problem> {
        let (options, early) = self.before_reading()?;
        let mut chapters = Vec::new();
        let listed = [Input::Path(self.home.join("."))];
        let inputs = match &self.job.inputs[..] {
            [] if early.inputs.is_empty() && !is_mdbook(&self.home) => return Err(nothing_to_read()),
            [] => &listed,
            inputs => inputs,
        };
        for input in inputs {
            let book = match input {
                Input::MdBook(context) => mdbook::read_context(context, &mut self.sources)?,
                Input::Path(folder) if folder.is_dir() => {
                    let listing = self.sources.beside(early.origin("inputs").file, ".").join(".").canonicalize().ok();
                    let is_listed = !early.inputs.is_empty()
                        && (self.job.config.is_some() || listing == folder.canonicalize().ok());
                    if is_listed || !is_mdbook(folder) {
                        let span = early.origin("inputs");
                        let paths = if is_listed {
                            early.inputs.iter().map(|name| self.sources.beside(span.file, name)).collect()
                        } else {
                            manuscripts_in(folder)?
                        };
                        for path in paths {
                            let file = self.sources.include(&path, None, span)?;
                            self.read(file, &options, &mut chapters)?;
                        }
                        continue;
                    }
                    mdbook::read(folder, &mut self.sources)?
                }
                _ => {
                    let file = self.open(input)?;
                    self.read(file, &options, &mut chapters)?;
                    continue;
                }
            };
            self.layers[0].extend([assignment("theme", "manual")].into_iter().chain(book.settings));
            chapters.extend(book.chapters.into_iter().map(|(file, blocks)| Chapter { file, blocks }));
        }
        Ok(chapters)
    }

    fn read(&mut self, file: FileId, options: &ReadOptions, chapters: &mut Vec<Chapter>) -> Result<(), Problem> {
        let mut manuscript = self.syntax_of(file).read(file, &mut self.sources, options)?;
        // In a book of many files, a file's title and language are its own. Only the first file may stand for the book.
        let is_titled = self.layers[1].iter().any(|made| made.key == "title");
        if !chapters.is_empty()
            || (is_titled
                && !matches!(&self.job.inputs[..], [Input::Path(path) | Input::Bytes(path, _)] if !path.is_dir()))
        {
            let is_metadata =
                |made: &Assignment| matches!(made.key.as_str(), "title" | "subtitle" | "author" | "language");
            let own: Vec<Assignment> = manuscript.settings.extract_if(.., |made| is_metadata(made)).collect();
            if let Some(title) = own.iter().rfind(|made| made.key == "title" && made.lenient) {
                manuscript.open_with(title);
            }
            if let Some(language) = own.iter().rfind(|made| made.key == "language") {
                manuscript.set_language(language);
            }
            let is_first = |made: &Assignment| {
                !made.lenient
                    && made.key != "language"
                    && !self.layers.iter().flatten().any(|other| other.key == made.key)
            };
            manuscript.settings.extend(own.into_iter().filter(is_first));
        }
        self.layers[2].append(&mut manuscript.settings);
        chapters.push(Chapter { file, blocks: manuscript.blocks });
        Ok(())
    }
}

fn is_mdbook(folder: &Path) -> bool {
    folder.join("book.toml").exists() || folder.join("src/SUMMARY.md").exists()
}

fn nothing_to_read() -> Problem {
    Problem::error(Span::NOWHERE, "there is nothing to typeset")
        .hint("name a manuscript or a book folder, or list `inputs` in messpress.toml")
}

/// The manuscripts directly in a folder, in order of name, with an index or README first.
fn manuscripts_in(folder: &Path) -> Result<Vec<PathBuf>, Problem> {
    let entries = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let mut paths: Vec<PathBuf> = entries.filter(|path| Syntax::of_path(path).is_some() && path.is_file()).collect();
    let is_front = |path: &Path| {
        path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case("index") || stem.eq_ignore_ascii_case("readme"))
    };
    // Padding the digits puts chapter 2 before chapter 10.
    let padded = |path: &Path| {
        let name: Vec<char> = path.to_string_lossy().chars().collect();
        let runs = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(String::from_iter);
        runs.map(|run| if run.starts_with(|c: char| c.is_ascii_digit()) { format!("{run:0>20}") } else { run })
            .collect::<String>()
    };
    paths.sort_by_cached_key(|path| (!is_front(path), padded(path), path.clone()));
    if paths.is_empty() {
        return Err(Problem::error(
            Span::NOWHERE,
            format!("the folder `{}` holds no book.toml and no manuscripts", folder.display()),
        ));
    }
    Ok(paths)
}
