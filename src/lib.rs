//! A PDF typesetter for Markless, Markdown, Markup, Markright and Plumark.
//!
//! A [`Job`] says what to typeset and how; its result is a [`Typeset`], or an [`Error`] with its
//! [`Diagnostic`]s. The library never prints or exits.
//!
//! ```
//! use messpress::Job;
//!
//! let pages = Job::from_text("hello.mess", "# Hello\nA //small// start.").set("paper", "a5").typeset()?;
//! assert_eq!(pages.page_count(), 1);
//! assert!(pages.pdf()?.starts_with(b"%PDF"));
//! # Ok::<(), messpress::Error>(())
//! ```
//!
//! [`golden::assert_pages`] compares pages with stored ones in one line of a test.

mod document;
pub mod golden;
mod job;
mod layout;
mod media;
mod page;
mod read;
mod source;
mod style;
mod text;
mod write;

pub use job::{Error, Job, Parsed, Typeset};
pub use read::Syntax;
pub use source::{Diagnostic, Location, Severity, between_writes, write_atomically};
pub use text::FontFamily;
pub use write::{Image, Pdf};
