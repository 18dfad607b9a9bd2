//! Golden tests of page output: storing [`Snapshot`]s, comparing pages, and the [`Report`].
//!
//! ```no_run
//! #[test]
//! fn the_manual_keeps_its_pages() {
//!     messpress::golden::assert_pages("docs/manual.mess", "tests/golden");
//! }
//! ```

mod align;
mod change;
mod compare;
#[cfg_attr(not(feature = "render"), path = "cropper/absent.rs")]
mod cropper;
mod document;
mod draw;
mod edits;
mod explain;
mod glyphs;
mod links;
mod objects;
#[cfg(feature = "render")]
mod pdf_words;
mod pictures;
#[cfg(feature = "render")]
mod pixels;
mod report;
mod store;
mod summary;
mod words;

use std::path::Path;

pub use change::{Change, ChangeKind};
pub use compare::{Comparison, Pages};
pub use report::Report;
pub use store::{GoldenError, Goldens};
pub use summary::Summary;

use crate::Job;
pub use crate::write::snapshot::{Snapshot, SnapshotError};

/// Typesets a manuscript, or any [`Job`], and compares its pages with those stored in `folder`.
///
/// With the variable `MESSPRESS_UPDATE=1` it stores them instead. The files are those of `messpress check`.
///
/// # Panics
///
/// If the job fails, if no sound snapshot is stored, or if the pages differ. The message says how.
#[track_caller]
pub fn assert_pages(job: impl Into<Job>, folder: impl AsRef<Path>) {
    let job: Job = job.into();
    let input = job.first_path().unwrap_or(Path::new("book"));
    let goldens = Goldens::new(folder.as_ref(), &[input]);
    let pages = job.typeset().unwrap_or_else(|error| panic!("{} cannot be typeset:\n{error}", input.display()));
    if std::env::var_os("MESSPRESS_UPDATE").is_some_and(|value| !value.is_empty() && value != "0") {
        goldens.write(input, &goldens.snapshot_to_store(input, &pages)).unwrap_or_else(|error| panic!("{error}"));
        return;
    }
    let advice = "Run the test with MESSPRESS_UPDATE=1 to store the pages as they are now.";
    let stored = goldens.read(input).unwrap_or_else(|error| panic!("{error}\n{advice}"));
    let comparison = Comparison::new(stored, &pages, 0.0);
    assert!(comparison.is_same(), "the pages of {} have changed:\n{comparison}{advice}", input.display());
}
