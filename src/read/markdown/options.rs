//! Which extensions each dialect has, and what a project tells the reader about its pages.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::style::{Assignment, Dialect};

/// Something that CommonMark lacks, and that can be turned on by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extension {
    /// All that cannot be ordinary prose, and so is safe in every dialect: tables, notes, `:::` and the like.
    Common,
    DefinitionLists,
    /// `> [!NOTE]`.
    Alerts,
    /// `$x$` and `$$x$$`.
    Dollars,
    /// `$ x $`, as mdbook-katex reads it.
    SpacedDollars,
    /// `@key` and `[@key, p. 4]`.
    Citations,
}

/// How to read the pages of one book.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub dialect: Dialect,
    /// One bit for each [`Extension`].
    extensions: u32,
    pub smart_punctuation: bool,
    /// For each language, the prefix of the lines that listings hide. With `None`, no line is hidden.
    pub hidden_lines: Option<FxHashMap<String, String>>,
    /// Names that a link may use without a definition.
    pub references: FxHashSet<String>,
    /// What `@site/`, `@/` or a leading `/` means in the path of an include.
    pub site_root: Option<PathBuf>,
    /// Where snippets are looked for, in order.
    pub snippet_folders: Vec<PathBuf>,
    /// Snippets that end every page.
    pub snippet_appends: Vec<String>,
    /// The values of template variables, by their dotted names.
    pub variables: FxHashMap<String, String>,
}

impl Default for Options {
    fn default() -> Options {
        Options::of(Dialect::Auto)
    }
}

impl Options {
    /// What the tool reads when it is not told otherwise.
    pub fn of(dialect: Dialect) -> Options {
        let mut options = Options {
            dialect,
            extensions: 0,
            smart_punctuation: false,
            hidden_lines: None,
            references: FxHashSet::default(),
            site_root: None,
            snippet_folders: Vec::new(),
            snippet_appends: Vec::new(),
            variables: FxHashMap::default(),
        };
        options.adopt(dialect);
        options
    }

    /// Changes to `dialect`, and adds its extensions to those that are on.
    pub fn adopt(&mut self, dialect: Dialect) {
        use Extension::*;
        self.dialect = dialect;
        let own: &[Extension] = match dialect {
            Dialect::CommonMark => return self.extensions = 0,
            Dialect::MdBook => &[],
            Dialect::Pandoc | Dialect::Quarto | Dialect::Bookdown => &[Dollars, Citations],
            _ => &[Dollars],
        };
        [Common, DefinitionLists, Alerts].iter().chain(own).for_each(|extension| self.set(*extension, true));
    }

    pub fn has(&self, extension: Extension) -> bool {
        self.extensions & (1 << extension as u32) != 0
    }

    pub fn set(&mut self, extension: Extension, on: bool) {
        self.extensions = self.extensions & !(1 << extension as u32) | u32::from(on) << extension as u32;
    }

    /// Turns on what an extension of Python-Markdown or a plug-in of MkDocs brings. Other names change nothing.
    pub fn enable_python_extension(&mut self, name: &str) {
        if name.rsplit('.').next() == Some("arithmatex") {
            self.set(Extension::Dollars, true);
        }
    }

    /// These options as the name and the front matter of one page change them.
    pub(super) fn for_page(&self, path: &Path, metadata: &[Assignment]) -> Option<Options> {
        let by_name = || match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "mdx" => Some(Dialect::Docusaurus),
            "qmd" => Some(Dialect::Quarto),
            "rmd" => Some(Dialect::Bookdown),
            _ => None,
        };
        let guessed = || by_name().or_else(|| suggested_dialect(metadata)).filter(|_| self.dialect == Dialect::Auto);
        let dialect = stated_dialect(metadata).or_else(guessed)?;
        let mut options = self.clone();
        options.adopt(dialect);
        Some(options)
    }
}

fn stated_dialect(metadata: &[Assignment]) -> Option<Dialect> {
    let stated = metadata.iter().rfind(|made| made.key == "markdown")?;
    Dialect::named(&stated.value).filter(|dialect| *dialect != Dialect::Auto)
}

/// The dialect that `metadata` names, or that it betrays by keys which only pandoc reads.
pub(crate) fn suggested_dialect(metadata: &[Assignment]) -> Option<Dialect> {
    const PANDOC_KEYS: [&str; 14] = [
        "bibliography",
        "classoption",
        "colorlinks",
        "csl",
        "documentclass",
        "fontfamily",
        "fontsize",
        "geometry",
        "header-includes",
        "linestretch",
        "link-citations",
        "mainfont",
        "numbersections",
        "papersize",
    ];
    let is_pandoc = metadata.iter().any(|made| PANDOC_KEYS.contains(&made.key.as_str()));
    stated_dialect(metadata).or(is_pandoc.then_some(Dialect::Pandoc))
}
