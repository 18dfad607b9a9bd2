//! Reading TeX notation into a tree, for binding to number and for layout to set.
//!
//! As in TeX itself, the source is cut into `tokens`, `input` expands the macros among them, and `parse` builds the
//! `tree` from what is left. No step looks at the source as a string, so a word in `\text` is never taken for a command.

mod arguments;
mod chemistry;
mod commands;
mod diagram;
mod environments;
mod input;
mod numbering;
mod parse;
mod symbols;
#[cfg(test)]
mod tests;
mod text;
mod tokens;
mod tree;

pub(crate) use parse::parse;
pub(crate) use tokens::with_references;
pub(crate) use tree::*;

/// A result whose error says what is wrong with a formula, in words for its author.
pub(crate) type Outcome<T> = Result<T, String>;
