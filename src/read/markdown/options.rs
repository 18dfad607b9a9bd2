//! Which extensions each dialect has, and what a project tells the reader about its pages.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::links::Links;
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
    /// `\(x\)` and `\[x\]`.
    Brackets,
    /// Any command of TeX, not only those that cannot be prose.
    RawTex,
    /// `a.`, `(iv)`, `#.` and `(@)` start list items.
    FancyLists,
    /// What stands between the tags of a block is Markdown, with or without blank lines.
    MarkdownInHtml,
    /// `H~2~O`.
    Subscripts,
    /// `2^10^`.
    Superscripts,
    /// `^^inserted^^`.
    Insertions,
    /// `==marked==`.
    Marks,
    /// `++ctrl+c++`.
    Keys,
    /// Python-Markdown's attributes, which need no values: `{ data-preview }`.
    AttributeLists,
    /// `--8<--` and `{!file!}`.
    Snippets,
    /// `{{ variables }}`, `{% include %}` and `{# comments #}`.
    Templates,
    /// Tags whose names have a capital letter or a hyphen.
    Components,
    /// Imports, exports and expressions, and no indented code.
    Mdx,
}

/// How to read the pages of one book.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub dialect: Dialect,
    /// One bit for each [`Extension`].
    extensions: u32,
    /// For each language, the prefix of the lines that listings hide. With `None`, no line is hidden.
    pub hidden_lines: Option<FxHashMap<String, String>>,
    /// Names that a link may use without a definition.
    pub references: FxHashSet<String>,
    /// The labels of links that the other files of the book define.
    pub(super) links: Arc<Links>,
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
            hidden_lines: None,
            references: FxHashSet::default(),
            links: Arc::default(),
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
        const PANDOC: &[Extension] =
            &[Dollars, Citations, RawTex, FancyLists, MarkdownInHtml, Subscripts, Superscripts];
        self.dialect = dialect;
        let own: &[Extension] = match dialect {
            Dialect::CommonMark => return self.extensions = 0,
            Dialect::Auto | Dialect::D2lBook => &[Dollars],
            Dialect::MdBook => &[],
            Dialect::MkDocs => &[AttributeLists, Snippets, Keys, Marks],
            Dialect::Docusaurus => &[Dollars, Components, Mdx],
            Dialect::VitePress => &[Dollars, Components, Templates, AttributeLists],
            Dialect::GitBook => &[Dollars, Templates],
            Dialect::Pandoc | Dialect::Quarto => PANDOC,
            Dialect::Bookdown => &[PANDOC, &[Brackets]].concat(),
            Dialect::Markua => &[FancyLists, Subscripts, Superscripts],
        };
        [Common, DefinitionLists, Alerts].iter().chain(own).for_each(|extension| self.set(*extension, true));
    }

    /// Whether pandoc is what reads this dialect.
    pub fn is_pandoc(&self) -> bool {
        matches!(self.dialect, Dialect::Pandoc | Dialect::Quarto | Dialect::Bookdown)
    }

    /// Whether a bar ends a table's cell even in code or a formula, as on GitHub.
    pub(super) fn bars_always_divide(&self) -> bool {
        !self.is_pandoc() && !matches!(self.dialect, Dialect::MkDocs | Dialect::D2lBook)
    }

    /// Pandoc joins the files of a book before it reads them, so a link may use the labels in `text` from any of them.
    pub fn share_labels_of(&mut self, text: &str) {
        if self.is_pandoc() {
            Arc::make_mut(&mut self.links).learn(text);
        }
    }

    pub fn has(&self, extension: Extension) -> bool {
        self.extensions & (1 << extension as u32) != 0
    }

    pub fn set(&mut self, extension: Extension, on: bool) {
        self.extensions = self.extensions & !(1 << extension as u32) | u32::from(on) << extension as u32;
    }

    /// Turns on what an extension of Python-Markdown or a plug-in of MkDocs brings. Other names change nothing.
    pub fn enable_python_extension(&mut self, name: &str) {
        use Extension::*;
        let brought: &[Extension] = match name.rsplit('.').next().unwrap_or(name) {
            "arithmatex" | "mdx_math" | "markdown_katex" => &[Dollars, Brackets],
            "caret" => &[Superscripts, Insertions],
            "tilde" => &[Subscripts],
            "fancylists" => &[FancyLists],
            "macros" | "markdownextradata" | "include-markdown" => &[Templates],
            _ => &[],
        };
        brought.iter().for_each(|extension| self.set(*extension, true));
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
