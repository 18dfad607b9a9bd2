//! Peter Seibel's Markup: text to a tree of tagged elements, and that tree to components.

mod blocks;
mod cursor;
mod formula;
mod inlines;
mod links;
mod lower;
mod notation;
mod parser;
mod tags;
#[cfg(test)]
mod tests;
mod tree;
mod unclosed;

use crate::read::{Manuscript, ReadOptions};
use crate::source::{Concern, FileId, Problem, Sources};
use crate::style::Assignment;
use tags::Tags;
use tree::Element;

/// A file in another syntax would otherwise bury the terminal in warnings.
const MOST_WARNINGS: usize = 100;

pub(crate) fn read(file: FileId, sources: &mut Sources, options: &ReadOptions) -> Result<Manuscript, Problem> {
    let (text, tags) = (sources.text(file), Tags::new(options)?);
    let (body, mut warnings) = parser::parse(&text, file, &tags)?;
    let blocks = lower::lower(&body, &text, &tags, &mut warnings);
    report(warnings, sources);
    Ok(Manuscript { blocks, settings: Vec::new() })
}

/// The tree as JSON. Markup has no way to make settings.
pub(crate) fn print(
    file: FileId,
    sources: &mut Sources,
    options: &ReadOptions,
) -> Result<(String, Vec<Assignment>), Problem> {
    print_with(file, sources, options, |body| Ok(notation::json(body)))
}

/// The tree as the XML of the specification.
pub(crate) fn print_xml(
    file: FileId,
    sources: &mut Sources,
    options: &ReadOptions,
) -> Result<(String, Vec<Assignment>), Problem> {
    print_with(file, sources, options, notation::xml)
}

fn print_with(
    file: FileId,
    sources: &mut Sources,
    options: &ReadOptions,
    notation: fn(&Element) -> Result<String, Problem>,
) -> Result<(String, Vec<Assignment>), Problem> {
    let (text, tags) = (sources.text(file), Tags::new(options)?);
    let (body, warnings) = parser::parse(&text, file, &tags)?;
    report(warnings, sources);
    Ok((notation(&body)? + "\n", Vec::new()))
}

fn report(mut warnings: Vec<Problem>, sources: &mut Sources) {
    warnings.sort_by_key(|warning| warning.span);
    if let Some(next) = warnings.get(MOST_WARNINGS) {
        let message = format!("the warnings from here on, {} in all, are not shown", warnings.len() - MOST_WARNINGS);
        let summary = Problem::warning(Concern::Limit, next.span, message);
        warnings.truncate(MOST_WARNINGS);
        warnings.push(summary);
    }
    warnings.into_iter().for_each(|warning| sources.report(warning));
}
