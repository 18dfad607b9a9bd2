//! Markright: headings, paragraphs, fences and `[s:inline]` elements.

mod blocks;
mod html;
mod inlines;
#[cfg(test)]
mod tests;

use crate::read::Manuscript;
use crate::source::{FileId, Problem, Sources};
use crate::style::Assignment;

pub(crate) fn read(file: FileId, sources: &mut Sources) -> Result<Manuscript, Problem> {
    Ok(Manuscript { blocks: blocks::parse(file, sources)?, settings: Vec::new() })
}

/// The HTML of the specification. Markright has no way to make settings.
pub(crate) fn print(file: FileId, sources: &mut Sources) -> Result<(String, Vec<Assignment>), Problem> {
    Ok((html::html(&blocks::parse(file, sources)?), Vec::new()))
}
