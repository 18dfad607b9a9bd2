//! One difference between two sets of pages.

use std::fmt;
use std::ops::RangeInclusive;

use crate::source::Location;

/// The kind of a [`Change`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum ChangeKind {
    /// A font file is not the one that was recorded.
    Font,
    /// The size, bleed or crop marks of the paper.
    Paper,
    /// Words were added, removed or replaced.
    Text,
    /// The same words are in another font, size or colour; or a rule has changed.
    Style,
    /// A picture was added, removed, replaced or resized.
    Picture,
    /// A link was added or removed, or leads elsewhere.
    Link,
    /// Lines or pages break at other words.
    Reflow,
    /// The same lines stand elsewhere on their page.
    Moved,
    /// Two PDFs look different.
    Pixels,
    /// There are more or fewer pages.
    PageCount,
}

impl fmt::Display for ChangeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            ChangeKind::Font => "font",
            ChangeKind::Paper => "paper",
            ChangeKind::Text => "text",
            ChangeKind::Style => "style",
            ChangeKind::Picture => "picture",
            ChangeKind::Link => "link",
            ChangeKind::Reflow => "reflow",
            ChangeKind::Moved => "moved",
            ChangeKind::Pixels => "pixels",
            ChangeKind::PageCount => "page count",
        })
    }
}

/// A difference between two sets of pages.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// What kind it is.
    pub kind: ChangeKind,
    /// The pages that show it, counted from 1; `None` if it concerns the whole document.
    pub pages: Option<RangeInclusive<usize>>,
    /// The change in words.
    pub description: String,
    /// Its place in the manuscript, where that is known.
    pub location: Option<Location>,
}

impl Change {
    pub(super) fn general(kind: ChangeKind, description: String) -> Change {
        Change { kind, pages: None, description, location: None }
    }

    /// The line that says so if the counts differ.
    pub(super) fn of_page_count(before: usize, after: usize) -> Option<Change> {
        (before != after).then(|| Change::general(ChangeKind::PageCount, format!("{before} before, {after} now")))
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.pages {
            Some(pages) if pages.start() == pages.end() => write!(f, "page {}: ", pages.start())?,
            Some(pages) => write!(f, "pages {}-{}: ", pages.start(), pages.end())?,
            None => {}
        }
        write!(f, "{}: {}", self.kind, self.description)?;
        self.location.iter().try_for_each(|location| write!(f, " (at {location})"))
    }
}
