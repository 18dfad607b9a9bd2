//! The library's front door, which runs the stages in their order.

mod diagram_metrics;
mod intake;
mod outcome;
mod patterns;
mod settings;
mod stages;

use std::path::PathBuf;
use std::sync::{Arc, LazyLock, Mutex};

pub use outcome::{Error, Parsed, Typeset};
pub use settings::{Origin, Setting, SettingsInForce};

use crate::layout::SectionCache;
use crate::read::Syntax;
use crate::text::{FontFamily, Fonts};
use crate::write::pdf::Streams;

/// What to typeset, and how.
///
/// A job and its clones share their fonts and shaped words, so running one again, or with
/// [other inputs](Job::inputs), is faster than making a new one.
#[derive(Clone, Default)]
#[must_use]
pub struct Job {
    inputs: Vec<Input>,
    syntax: Option<Syntax>,
    settings: Vec<(String, String)>,
    config: Option<PathBuf>,
    root: Option<PathBuf>,
    encoding: Option<String>,
    font_paths: Vec<PathBuf>,
    no_system_fonts: bool,
    strict: bool,
    allow_remote: bool,
    cache: Option<PathBuf>,
    progress: Option<Arc<dyn Fn(usize, usize) + Send + Sync>>,
    fonts: Arc<Mutex<Option<Arc<Fonts>>>>,
    memory: Option<Arc<Mutex<Remembered>>>,
    streams: Option<Arc<Streams>>,
}

/// The pages of the last run, and the fonts that they are set in.
type Remembered = Option<(Arc<Fonts>, SectionCache)>;

#[derive(Clone)]
enum Input {
    Path(PathBuf),
    /// With the name that diagnostics and relative paths go by.
    Bytes(PathBuf, Vec<u8>),
    /// What mdBook hands to a back end.
    MdBook(String),
}

impl Job {
    /// Typesets a manuscript or a book folder.
    pub fn new(input: impl Into<PathBuf>) -> Job {
        Job::default().inputs([input])
    }

    /// Typesets text in memory, as if it were the file `name`.
    pub fn from_text(name: impl Into<PathBuf>, text: impl Into<Vec<u8>>) -> Job {
        Job::default().add_text(name, text)
    }

    /// Replaces the inputs. They are joined in order. With none, `messpress.toml` must list them.
    pub fn inputs(mut self, inputs: impl IntoIterator<Item = impl Into<PathBuf>>) -> Job {
        self.inputs = inputs.into_iter().map(|path| Input::Path(path.into())).collect();
        self
    }

    /// Adds a manuscript or folder after the other inputs.
    pub fn add_input(mut self, input: impl Into<PathBuf>) -> Job {
        self.inputs.push(Input::Path(input.into()));
        self
    }

    /// Adds text in memory after the other inputs, as if it were the file `name`.
    pub fn add_text(mut self, name: impl Into<PathBuf>, text: impl Into<Vec<u8>>) -> Job {
        self.inputs.push(Input::Bytes(name.into(), text.into()));
        self
    }

    /// Replaces the inputs by the book in `context`, the JSON that mdBook gives a back end.
    pub fn mdbook(mut self, context: impl Into<String>) -> Job {
        self.inputs = vec![Input::MdBook(context.into())];
        self
    }

    /// Reads every input in this syntax, whatever its extension.
    pub fn syntax(mut self, syntax: Syntax) -> Job {
        self.syntax = Some(syntax);
        self
    }

    /// Makes a setting that outranks the theme, `messpress.toml` and the manuscript.
    pub fn set(mut self, key: impl Into<String>, value: impl Into<String>) -> Job {
        self.settings.push((key.into(), value.into()));
        self
    }

    /// Reads settings from this file, in place of the `messpress.toml` nearest the first input.
    pub fn config(mut self, file: impl Into<PathBuf>) -> Job {
        self.config = Some(file.into());
        self
    }

    /// Lets manuscripts read files under this folder alone.
    pub fn root(mut self, folder: impl Into<PathBuf>) -> Job {
        self.root = Some(folder.into());
        self
    }

    /// Reads text without a byte-order mark in this encoding, such as `windows-1252`.
    pub fn encoding(mut self, name: impl Into<String>) -> Job {
        self.encoding = Some(name.into());
        self
    }

    /// Adds a folder of fonts. They outrank the bundled fonts and the system's.
    pub fn font_path(mut self, folder: impl Into<PathBuf>) -> Job {
        self.font_paths.push(folder.into());
        Job { fonts: Arc::default(), ..self }
    }

    /// Whether the system's fonts may be used. By default they may.
    pub fn system_fonts(self, allowed: bool) -> Job {
        Job { no_system_fonts: !allowed, fonts: Arc::default(), ..self }
    }

    /// Whether a warning fails the job.
    pub fn strict(self, strict: bool) -> Job {
        Job { strict, ..self }
    }

    /// Whether remote pictures are downloaded. By default they become links.
    pub fn allow_remote(self, allow_remote: bool) -> Job {
        Job { allow_remote, ..self }
    }

    /// Keeps downloads in this folder, in place of the user's cache folder.
    pub fn cache(mut self, folder: impl Into<PathBuf>) -> Job {
        self.cache = Some(folder.into());
        self
    }

    /// Whether each chapter's pages are kept, so that the next run sets only the chapters that have changed.
    /// The pages are the same either way; keeping them takes about as much memory again.
    pub fn incremental(self, incremental: bool) -> Job {
        Job { memory: incremental.then(Arc::default), streams: incremental.then(Arc::default), ..self }
    }

    /// Calls `report`, from any thread, with how many chapters are laid out and how many there are.
    pub fn on_progress(mut self, report: impl Fn(usize, usize) + Send + Sync + 'static) -> Job {
        self.progress = Some(Arc::new(report));
        self
    }

    /// Makes the pages. It works on the current rayon thread pool, if it is called within one.
    pub fn typeset(&self) -> Result<Typeset, Error> {
        in_pool(|| stages::typeset(self))
    }

    /// Reads the first input and gives its tree, in the notation of its syntax.
    pub fn parse(&self) -> Result<Parsed, Error> {
        in_pool(|| stages::parse(self, false))
    }

    /// Reads the first input, which must be Markup, and gives its tree as XML.
    pub fn parse_to_xml(&self) -> Result<Parsed, Error> {
        in_pool(|| stages::parse(self, true))
    }

    /// Reads the inputs and gives every setting as it holds for them, without making pages.
    /// With no inputs and no book in the working directory, it gives the defaults under any `messpress.toml` there.
    ///
    /// ```
    /// let job = messpress::Job::from_text("note.mess", "! set paper a5");
    /// let paper = job.settings()?.settings.into_iter().find(|setting| setting.key == "paper").unwrap();
    /// assert_eq!((paper.value.as_deref(), paper.origin), (Some("a5"), messpress::Origin::Manuscript));
    /// # Ok::<(), messpress::Error>(())
    /// ```
    pub fn settings(&self) -> Result<SettingsInForce, Error> {
        in_pool(|| settings::in_force(self))
    }

    /// The font families that this job can use, in order of name.
    pub fn font_families(&self) -> Vec<FontFamily> {
        self.fonts().list()
    }

    pub(crate) fn fonts(&self) -> Arc<Fonts> {
        let mut kept = self.fonts.lock().expect("no holder panics");
        kept.take_if(|fonts| fonts.is_stale());
        Arc::clone(kept.get_or_insert_with(|| Arc::new(Fonts::new(&self.font_paths, !self.no_system_fonts))))
    }

    /// The first input, if it is a file or folder, or has the name of one.
    pub(crate) fn first_path(&self) -> Option<&std::path::Path> {
        match self.inputs.first()? {
            Input::Path(path) | Input::Bytes(path, _) => Some(path),
            Input::MdBook(_) => None,
        }
    }
}

/// Trees as deep as the limits allow need more stack than a thread has by default.
pub(crate) fn in_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: LazyLock<Option<rayon::ThreadPool>> =
        LazyLock::new(|| rayon::ThreadPoolBuilder::new().stack_size(32 << 20).build().ok());
    match rayon::current_thread_index().is_none().then(|| POOL.as_ref()).flatten() {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

impl<P: AsRef<std::path::Path>> From<P> for Job {
    fn from(input: P) -> Job {
        Job::new(input.as_ref())
    }
}
