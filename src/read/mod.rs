//! Text to component tree, one folder a syntax. No reader knows fonts or pages.

#[cfg_attr(not(feature = "citations"), path = "bibliography/absent.rs")]
pub(crate) mod bibliography;
mod command;
mod data;
pub(crate) mod diagram;
pub(crate) mod front_matter;
mod html;
mod manuscript;
pub(crate) mod markdown;
mod markless;
mod markright;
mod markup;
pub(crate) mod pandoc;
mod plumark;
pub(crate) mod project;
mod sexpr;
mod web_page;

use std::path::Path;

pub(crate) use command::layout_command;
pub(crate) use manuscript::{Manuscript, ReadOptions, SPACES, check_nesting};
use markless::Edition;

use crate::source::{FileId, Problem, Sources, Span};
use crate::style::Assignment;

/// A language that manuscripts are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// Markless: `.mess`, and any file of unknown extension.
    #[default]
    Markless,
    /// The older edition of Markless, 0.9.
    Markless09,
    /// Markup: `.markup`.
    Markup,
    /// Markright: `.mr`, `.markright`.
    Markright,
    /// Plumark: `.plu`, `.pmark`.
    Plumark,
    /// Markdown: `.md`, `.markdown`, `.mdx`, `.qmd`, `.Rmd`.
    Markdown,
    /// HTML: `.html`, `.htm`, `.xhtml`.
    Html,
    /// The tree that `pandoc --to json` writes. No extension stands for it.
    PandocJson,
}

impl Syntax {
    /// Every syntax, with its name on the command line.
    pub const NAMED: &[(&str, Syntax)] = &[
        ("markless", Syntax::Markless),
        ("markless-0.9", Syntax::Markless09),
        ("markup", Syntax::Markup),
        ("markright", Syntax::Markright),
        ("plumark", Syntax::Plumark),
        ("markdown", Syntax::Markdown),
        ("html", Syntax::Html),
        ("pandoc-json", Syntax::PandocJson),
    ];

    /// The syntax that a file's extension stands for, in any letter case.
    pub fn of_path(path: &Path) -> Option<Syntax> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "mess" => Some(Syntax::Markless),
            "markup" => Some(Syntax::Markup),
            "mr" | "markright" => Some(Syntax::Markright),
            "plu" | "pmark" => Some(Syntax::Plumark),
            "md" | "markdown" | "mdown" | "mkd" | "mdx" | "qmd" | "rmd" => Some(Syntax::Markdown),
            "html" | "htm" | "xhtml" => Some(Syntax::Html),
            _ => None,
        }
    }

    pub(crate) fn read(
        self,
        file: FileId,
        sources: &mut Sources,
        options: &ReadOptions,
    ) -> Result<Manuscript, Problem> {
        match self {
            Syntax::Markless => markless::read(file, sources, Edition::Current),
            Syntax::Markless09 => markless::read(file, sources, Edition::Old),
            Syntax::Markup => markup::read(file, sources, options),
            Syntax::Html => web_page::read(file, sources),
            Syntax::PandocJson => pandoc::read_tree(file, sources),
            Syntax::Markright => markright::read(file, sources),
            Syntax::Plumark => plumark::read(file, sources),
            Syntax::Markdown => markdown::read(file, sources, options),
        }
    }

    /// The tree in the syntax's own notation, and the settings that the file makes.
    pub(crate) fn print(
        self,
        file: FileId,
        xml: bool,
        sources: &mut Sources,
        options: &ReadOptions,
    ) -> Result<(String, Vec<Assignment>), Problem> {
        match self {
            Syntax::Markup if xml => markup::print_xml(file, sources, options),
            _ if xml => Err(Problem::error(Span::NOWHERE, "only Markup has a mapping to XML")),
            Syntax::Markless => markless::print(file, sources, Edition::Current),
            Syntax::Markless09 => markless::print(file, sources, Edition::Old),
            Syntax::Markup => markup::print(file, sources, options),
            Syntax::Html => web_page::print(file, sources),
            Syntax::PandocJson => pandoc::read_tree(file, sources).map(Manuscript::print),
            Syntax::Markright => markright::print(file, sources),
            Syntax::Plumark => plumark::print(file, sources),
            Syntax::Markdown => markdown::print(file, sources, options),
        }
    }
}
