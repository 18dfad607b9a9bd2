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
//!
//! # Features
//!
//! All but `permissive` are on by default. A document that needs one that is off gets a warning that names it.
//!
//! | Feature | What it adds | Without it |
//! | --- | --- | --- |
//! | `cli` | The `messpress` command; it turns on `render` | There is only the library |
//! | `render` | `Pdf`, `Image` and `Comparison::of_pdfs` | Snapshots and [`golden::assert_pages`] work, but make no previews of pictures |
//! | `remote` | Downloading pictures, with [`Job::allow_remote`] | A remote picture becomes a link |
//! | `diagrams` | Mermaid and Graphviz | A diagram stays a listing |
//! | `citations` | Bibliographies and citation styles | A citation is printed as it was written |
//! | `copyleft-patterns` | Hyphenation for Czech, Dutch, Greek, Russian and others | Their words are not divided |
//! | `adobe-profile` | Adobe's colour profile for PDF/X | A coarser one in the public domain |
//! | `permissive` | `cli` and `remote`, which bring no copyleft crates, patterns or styles | |

// What serves only a feature that is off lies unused. The default build is the one that finds dead code.
#![cfg_attr(
    not(all(feature = "render", feature = "remote", feature = "diagrams", feature = "citations")),
    allow(dead_code, unused_imports)
)]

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

pub use job::{Error, Job, Origin, Parsed, Setting, SettingsInForce, Typeset};
pub use read::Syntax;
pub use source::{Diagnostic, Location, Severity, between_writes, write_atomically};
pub use text::FontFamily;
#[cfg(feature = "render")]
pub use write::{Image, Pdf};
