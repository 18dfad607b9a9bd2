//! Finding what a job is to read: its root, its settings file and its chapters.

mod chapters;

use std::path::{Path, PathBuf};

use super::{Input, Job, Origin};
use crate::read::markdown::{self, Dialect, Extension};
use crate::read::{ReadOptions, project};
use crate::source::{FileId, Problem, Root, Sources, Span, encoding_named};
use crate::style::{self, Assignment, Date, Settings};

const CONFIG: &str = "messpress.toml";

/// A job's files and settings, as far as they have been read.
pub(super) struct Intake<'j> {
    job: &'j Job,
    pub sources: Sources,
    inputs: Vec<Input>,
    /// The settings file that the user named.
    config: Option<PathBuf>,
    layers: Layers,
    /// The folder of the first input, and its root.
    home: PathBuf,
    root: PathBuf,
}

/// The settings from weakest to strongest. The job's own come after them.
#[derive(Default)]
struct Layers {
    /// What suits the kind of project, and what its configuration says.
    project: Vec<Assignment>,
    /// Files of metadata among the inputs.
    metadata: Vec<Assignment>,
    /// `messpress.toml`.
    config: Vec<Assignment>,
    manuscripts: Vec<Assignment>,
}

impl Layers {
    fn all(&self) -> impl Iterator<Item = &Assignment> {
        [&self.project, &self.metadata, &self.config, &self.manuscripts].into_iter().flatten()
    }
}

fn assignment(key: &str, value: &str) -> Assignment {
    Assignment { key: key.trim().to_owned(), value: value.to_owned(), span: Span::NOWHERE, lenient: false }
}

fn folder_of(input: &Input) -> PathBuf {
    match input {
        Input::Path(path) if path.is_dir() => path.clone(),
        Input::Path(path) | Input::Bytes(path, _) => path.parent().unwrap_or(Path::new("")).to_owned(),
        Input::MdBook(context) => project::mdbook::context_root(context).unwrap_or_default(),
    }
}

/// The inputs, and the settings file that is named. A configuration among the inputs stands for its folder, except
/// that beside manuscripts `messpress.toml` only gives their settings.
fn sort_inputs(job: &Job) -> (Vec<Input>, Option<PathBuf>) {
    let (mut inputs, mut config) = (Vec::new(), job.config.clone());
    for input in &job.inputs {
        let folder =
            || Input::Path(Some(folder_of(input)).filter(|folder| folder != Path::new("")).unwrap_or(".".into()));
        match input {
            Input::Path(path) if path.ends_with(CONFIG) && path.is_file() && job.inputs.len() > 1 => {
                config.get_or_insert_with(|| path.clone());
            }
            Input::Path(path) if path.is_file() && (path.ends_with(CONFIG) || project::is_configuration(path)) => {
                inputs.push(folder());
            }
            _ => inputs.push(input.clone()),
        }
    }
    (inputs, config)
}

/// The root that `input` has if none is given.
fn root_of(input: &Input) -> PathBuf {
    let folder = folder_of(input);
    let is_folder = matches!(input, Input::Path(path) if *path == folder);
    Root::default_for(&folder, is_folder.then(|| project::reach(&folder)).flatten().as_deref())
}

impl<'j> Intake<'j> {
    pub fn new(job: &'j Job) -> Intake<'j> {
        let (inputs, config) = sort_inputs(job);
        let beside_config = config.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let mut places = if inputs.is_empty() { vec![Input::Path(beside_config.join("."))] } else { inputs.clone() };
        places.dedup_by_key(|input| folder_of(input));
        let home = inputs.first().map_or(beside_config.to_owned(), folder_of);
        let roots: Vec<PathBuf> =
            job.root.clone().map_or_else(|| places.iter().map(root_of).collect(), |root| vec![root]);
        // A file that the user names in a setting may lie anywhere.
        let takes_files = |key: &str| {
            key.ends_with("font")
                || matches!(key, "cover" | "print-profile" | "bibliography" | "citation-style" | "math-macros")
        };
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
        Intake { job, sources, inputs, config, layers: Layers::default(), home, root: roots[0].clone() }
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
        let file = match self.config.clone() {
            Some(path) => Some(self.open_named(&path)?),
            None => self.find_config().map(|path| self.sources.include(&path, None, Span::NOWHERE)).transpose()?,
        };
        self.layers.config = file.map_or(Ok(Vec::new()), |file| style::assignments_in(file, &self.sources))?;
        Ok(())
    }

    /// Opens a file that the user names. It may lie anywhere; but a name within a given root may come from a
    /// wildcard over files that others wrote, so no symbolic link may lead it out.
    fn open_named(&mut self, path: &Path) -> Result<FileId, Problem> {
        self.check_named(path)?;
        self.sources.open(path)
    }

    fn check_named(&self, path: &Path) -> Result<(), Problem> {
        if self.job.root.is_some() && self.sources.root.is_reached_from_within(path) {
            self.sources.root.admit(path, Span::NOWHERE)?;
        }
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
        let mut layers: Vec<Assignment> = self.layers.all().cloned().chain(self.own_settings()).collect();
        layers.sort_by_key(|made| !made.is_implied());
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

    /// Which layer gave `key` the value that it has in `settings`.
    pub fn origin_of(&self, key: &str, settings: &Settings) -> Origin {
        let span = settings.origin(key);
        let is_in = |layer: &[Assignment]| layer.iter().any(|made| made.span == span && made.is_for(key));
        if settings.is_preset(key) {
            Origin::Theme
        } else if is_in(&self.own_settings()) {
            Origin::Job
        } else if span.is_nowhere() {
            Origin::Inferred
        } else if is_in(&self.layers.manuscripts) || is_in(&self.layers.metadata) {
            Origin::Manuscript
        } else if is_in(&self.layers.config) {
            Origin::Config
        } else if is_in(&self.layers.project) {
            Origin::Project
        } else {
            Origin::Theme
        }
    }

    /// The settings that reading depends on. A manuscript cannot make these for itself.
    fn before_reading(&self) -> Result<(ReadOptions, Settings), Problem> {
        let early = style::without_theme(self.layers.config.iter().chain(&self.own_settings()))?;
        let mut markdown = markdown::Options::of(early.markdown);
        if !early.bibliography.is_empty() && early.markdown != Dialect::CommonMark {
            markdown.set(Extension::Citations, true);
        }
        let options = ReadOptions {
            subdocuments: early.markup_subdocuments.clone(),
            tags: early.markup_tags.clone().into_iter().collect(),
            markdown,
        };
        Ok((options, early))
    }
}

fn nothing_to_read() -> Problem {
    Problem::error(Span::NOWHERE, "there is nothing to typeset").hint(
        "name a manuscript or a book folder, list `inputs` in messpress.toml, or start a book with `messpress init`",
    )
}
