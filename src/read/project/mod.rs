//! Projects: folders in which another tool keeps a book or a documentation site.
//!
//! Each kind has a small reader, which turns the tool's configuration into a [`Summary`]: the pages in order, the
//! settings, the dialect of Markdown, and how addresses resolve. [`assemble`] then reads the pages, in the same
//! way for all of them.

mod addresses;
mod assemble;
mod bookdown;
mod d2lbook;
mod docusaurus;
mod files;
mod find;
pub(crate) mod folder;
mod gitbook;
mod headings;
mod leanpub;
mod listing;
pub(crate) mod mdbook;
mod mkdocs;
mod navigation;
mod pandoc;
mod quarto;
mod site;
mod summary;
#[cfg(test)]
mod tests;
mod theme;
mod vitepress;

pub(crate) use assemble::Book;
use assemble::assemble;
pub(crate) use find::{find, is_configuration, reach};
pub(crate) use summary::implied_by;
use summary::{Content, Entry, Form, Summary};
