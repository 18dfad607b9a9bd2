//! The Markless interpreter: lines to a syntax tree, and that tree to components or to an s-expression.

mod blocks;
mod compound;
mod containers;
mod directives;
mod embed;
mod inline;
mod instruction;
mod lower;
mod passage;
mod scan;
mod sexp;
#[cfg(test)]
mod tests;
mod tree;
mod url;

use crate::read::Manuscript;
use crate::source::{FileId, Problem, Sources};
use crate::style::Assignment;
use directives::Directives;

/// Which specification a manuscript was written to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edition {
    Current,
    /// Markless 0.9, the older edition in spite of its number.
    Old,
}

/// Interprets `file`, with all that it includes and embeds as source.
pub(crate) fn read(file: FileId, sources: &mut Sources, edition: Edition) -> Result<Manuscript, Problem> {
    let mut state = State::new(sources, edition);
    let nodes = blocks::parse(&mut state, file, 0, Vec::new())?;
    let State { settings, language, .. } = state;
    Ok(Manuscript { blocks: lower::blocks(nodes, language, sources)?, settings })
}

/// The tree of `file` in the notation of the Markless test suite, and the file's settings.
pub(crate) fn print(
    file: FileId,
    sources: &mut Sources,
    edition: Edition,
) -> Result<(String, Vec<Assignment>), Problem> {
    let mut state = State { nests_aligned_numbers: false, ..State::new(sources, edition) };
    let nodes = blocks::parse(&mut state, file, 0, Vec::new())?;
    Ok((sexp::print(&nodes), state.settings))
}

/// What instructions change. An included file shares it with the file that includes it.
struct State<'a> {
    sources: &'a mut Sources,
    edition: Edition,
    directives: Directives,
    shows_line_ends: bool,
    /// Whether a number that lines up with the text of `1. text` starts an inner list. Authors mean
    /// it to, so it does on the page; the printed tree keeps to the specification, where it is text.
    nests_aligned_numbers: bool,
    settings: Vec<Assignment>,
    /// The language of the document as a whole, once it is set.
    language: Option<String>,
    text_has_begun: bool,
    /// The files being read, outermost first.
    chain: Vec<FileId>,
}

impl<'a> State<'a> {
    fn new(sources: &'a mut Sources, edition: Edition) -> State<'a> {
        State {
            sources,
            edition,
            directives: Directives::of(edition),
            shows_line_ends: true,
            nests_aligned_numbers: true,
            settings: Vec::new(),
            language: None,
            text_has_begun: false,
            chain: Vec::new(),
        }
    }
}
