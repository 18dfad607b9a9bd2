//! Markdown: CommonMark with the extensions of GitHub and mdBook, through pulldown-cmark.

#![allow(dead_code, unused_imports, reason = "the readers of projects are the callers of some of this")]

mod attributes;
mod events;
mod fence;
mod math;
mod options;
mod passage;
#[cfg(test)]
mod tests;

pub(super) use math::{code_ranges, mathjax_to_dollars};
pub(crate) use options::{Extension, Options, suggested_dialect};
pub(super) use passage::Passage;

use super::html::Tree;
use super::{Manuscript, ReadOptions, front_matter, sexpr};
use crate::document::Target;
use crate::source::{FileId, Problem, Sources, Span};
use crate::style::Assignment;
pub(crate) use crate::style::Dialect;

impl Options {
    fn parser_options(&self) -> pulldown_cmark::Options {
        use pulldown_cmark::Options as Parser;
        let mut options = Parser::empty();
        let common = Parser::ENABLE_TABLES
            | Parser::ENABLE_FOOTNOTES
            | Parser::ENABLE_STRIKETHROUGH
            | Parser::ENABLE_TASKLISTS
            | Parser::ENABLE_HEADING_ATTRIBUTES;
        options.set(common, self.has(Extension::Common));
        options.set(Parser::ENABLE_DEFINITION_LIST, self.has(Extension::DefinitionLists));
        options.set(Parser::ENABLE_MATH, self.has(Extension::Dollars));
        options.set(Parser::ENABLE_SMART_PUNCTUATION, self.smart_punctuation);
        options
    }
}

pub(crate) fn read(file: FileId, sources: &mut Sources, options: &ReadOptions) -> Result<Manuscript, Problem> {
    let target = |address: &str| Target::Address { address: address.to_owned(), base: file };
    read_page(file, &options.markdown, &target, sources)
}

pub(crate) fn print(
    file: FileId,
    sources: &mut Sources,
    options: &ReadOptions,
) -> Result<(String, Vec<Assignment>), Problem> {
    read(file, sources, options).map(|manuscript| (sexpr::print(&manuscript.blocks), manuscript.settings))
}

/// Reads a file whose links lead where `target` says.
pub(super) fn read_page(
    file: FileId,
    options: &Options,
    target: &dyn Fn(&str) -> Target,
    sources: &mut Sources,
) -> Result<Manuscript, Problem> {
    let text = sources.text(file);
    read_passage(&Passage::new(&text, Span::new(file, 0..text.len())), file, options, target, sources)
}

/// Reads text whose pictures are named from the file `base`, and whose links lead where `target` says.
pub(super) fn read_passage(
    passage: &Passage,
    base: FileId,
    options: &Options,
    target: &dyn Fn(&str) -> Target,
    sources: &mut Sources,
) -> Result<Manuscript, Problem> {
    let (settings, rest) = match read_front_matter(passage, sources) {
        Some((settings, end)) => (settings, Some(passage.rewritten([(0..end, "")]))),
        None => (Vec::new(), None),
    };
    let own = options.for_page(sources.path(base), &settings);
    let body = rest.as_ref().unwrap_or(passage);
    let mut tree = Tree::new(&body.text, base, target, sources);
    events::read(body, own.as_ref().unwrap_or(options), &mut tree)?;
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
