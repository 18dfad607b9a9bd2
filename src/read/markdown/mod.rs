//! Markdown: CommonMark through pulldown-cmark, and the extensions of every dialect.
//!
//! A page goes through four stages. [`expand`] puts includes and variables in place. [`blocks`] and then [`inlines`]
//! find the extensions, note what each means as [`steps`], and hide them from CommonMark. [`build`] makes the tree
//! from CommonMark's events and those steps. A [`Passage`] carries the source spans through every rewriting.

mod attributes;
mod blocks;
mod budget;
mod build;
mod callouts;
mod expand;
mod inlines;
mod jsx;
pub(super) mod labels;
mod links;
mod listing;
pub(super) mod math;
mod metadata;
mod options;
mod page;
mod passage;
mod steps;
#[cfg(test)]
mod tests;
mod tex;

pub(super) use attributes::Attributes;
pub(super) use blocks::{Fence, division};
pub(super) use build::{Builder, shape_figure};
pub(super) use inlines::role;
pub(super) use math::{code_ranges, mathjax_to_dollars};
pub(crate) use options::{Extension, Options, suggested_dialect};
pub(super) use page::Page;
pub(super) use passage::Passage;
pub(super) use steps::{Owner, Step};

use super::html::Tree;
use super::{Manuscript, ReadOptions, sexpr};
use crate::document::Target;
use crate::source::{FileId, Problem, Sources, Span};
use crate::style::Assignment;
pub(crate) use crate::style::Dialect;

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
    read_included(passage, vec![base], options, target, sources)
}

/// Reads the text of the last file of `chain`, to which the others led.
fn read_included(
    passage: &Passage,
    chain: Vec<FileId>,
    options: &Options,
    target: &dyn Fn(&str) -> Target,
    sources: &mut Sources,
) -> Result<Manuscript, Problem> {
    let (settings, rest) = metadata::take(passage, options, sources).unzip();
    let (settings, body) = (settings.unwrap_or_default(), rest.as_ref().unwrap_or(passage));
    let base = *chain.last().expect("a page has a file");
    let own = options.for_page(sources.path(base), &settings);
    let mut page = Page::new(own.as_ref().unwrap_or(options), chain, settings);
    page.budget.allow_for(&body.text);
    let expanded = if page.has(Extension::Common) { expand::expand(body, &mut page, sources)? } else { None };
    let body = expanded.as_ref().unwrap_or(body);
    if page.options.is_pandoc() {
        page.links.borrow_mut().learn(&body.text);
    }
    let mut tree = Tree::new(&body.text, base, target, sources);
    Builder::new(&mut tree, &mut page).blocks(body)?;
    let blocks = tree.finish();
    page.budget.charge(0, passage.span(0..0))?;
    sources.problems.extend(page.budget.warning(passage.span(0..0)));
    Ok(Manuscript { blocks, settings: page.settings })
}
