//! Markdown: CommonMark with the extensions of GitHub and mdBook, through pulldown-cmark.

mod attributes;
mod events;
mod fence;
mod math;
mod passage;
#[cfg(test)]
mod tests;

pub(super) use math::{code_ranges, mathjax_to_dollars};
pub(super) use passage::Passage;
use pulldown_cmark::Options;
use rustc_hash::{FxHashMap, FxHashSet};

use super::html::Tree;
use super::{Manuscript, front_matter, sexpr};
use crate::document::Target;
use crate::source::{FileId, Problem, Sources, Span};
use crate::style::Assignment;

/// The points on which mdBook, by its settings, reads Markdown in its own way.
#[derive(Default)]
pub(super) struct Dialect {
    /// `$` starts a formula.
    pub math: bool,
    pub smart_punctuation: bool,
    /// For each language, the prefix of the lines that listings hide. With `None`, no line is hidden.
    pub hidden_lines: Option<FxHashMap<String, String>>,
    /// Names that a link may use without a definition.
    pub references: FxHashSet<String>,
}

impl Dialect {
    fn options(&self) -> Options {
        let mut options = Options::ENABLE_TABLES
            | Options::ENABLE_FOOTNOTES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_TASKLISTS
            | Options::ENABLE_HEADING_ATTRIBUTES
            | Options::ENABLE_DEFINITION_LIST;
        options.set(Options::ENABLE_MATH, self.math);
        options.set(Options::ENABLE_SMART_PUNCTUATION, self.smart_punctuation);
        options
    }
}

pub(crate) fn read(file: FileId, sources: &mut Sources) -> Result<Manuscript, Problem> {
    let text = sources.text(file);
    let passage = Passage::new(&text, Span::new(file, 0..text.len()));
    let target = |address: &str| Target::Address { address: address.to_owned(), base: file };
    read_passage(&passage, file, &Dialect { math: true, ..Dialect::default() }, &target, sources)
}

pub(crate) fn print(file: FileId, sources: &mut Sources) -> Result<(String, Vec<Assignment>), Problem> {
    read(file, sources).map(|manuscript| (sexpr::print(&manuscript.blocks), manuscript.settings))
}

/// Reads text whose pictures are named from the file `base`, and whose links lead where `target` says.
pub(super) fn read_passage(
    passage: &Passage,
    base: FileId,
    dialect: &Dialect,
    target: &dyn Fn(&str) -> Target,
    sources: &mut Sources,
) -> Result<Manuscript, Problem> {
    let (settings, rest) = match read_front_matter(passage, sources) {
        Some((settings, end)) => (settings, Some(passage.rewritten([(0..end, "")]))),
        None => (Vec::new(), None),
    };
    let body = rest.as_ref().unwrap_or(passage);
    let mut tree = Tree::new(&body.text, base, target, sources);
    events::read(body, dialect, &mut tree)?;
    Ok(Manuscript { blocks: tree.finish(), settings })
}

/// The settings between the fences that open the text, and the offset after them.
fn read_front_matter(passage: &Passage, sources: &mut Sources) -> Option<(Vec<Assignment>, usize)> {
    let mut lines = passage.text.split_inclusive('\n');
    let opener = lines.next()?;
    let closers: &[&str] = match opener.trim_end() {
        "---" => &["---", "..."],
        "+++" => &["+++"],
        _ => return None,
    };
    let mut end = opener.len();
    let closer = lines.find(|line| {
        end += line.len();
        closers.contains(&line.trim_end())
    })?;
    let inside = opener.len()..end - closer.len();
    let text = &passage.text[inside.clone()];
    // A rule with a blank line under it is a rule, whatever the prose after it looks like.
    if opener.starts_with('-') && text.starts_with('\n') {
        return None;
    }
    Some((front_matter::settings(text, passage.span(inside), sources)?, end))
}
