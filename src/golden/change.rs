//! One difference between two sets of pages.

use std::fmt;
use std::ops::RangeInclusive;

use crate::source::Location;

/// A mark, by its page and its place there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct MarkIndex {
    pub page: usize,
    pub index: usize,
}

/// A page before and a page after that are shown together, counted from 0. Either may be missing.
pub(super) type Spread = [Option<usize>; 2];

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
    /// A setting has another value. This is told only to explain other changes.
    Setting,
    /// What the PDF says of itself: title, author, language, standard or print settings.
    Metadata,
    /// Tags, heading levels, the language of words, or the description of a picture or formula.
    Structure,
    /// The entries of the PDF's outline.
    Outline,
    /// Generated numbers or the contents, which follow from other changes.
    Numbering,
    /// Another release of messpress set the pages. This is told only to explain other changes.
    Version,
}

impl ChangeKind {
    /// Whether a change of this kind is an edit, and not what follows from one.
    pub fn is_cause(self) -> bool {
        use ChangeKind::*;
        matches!(self, Font | Paper | Text | Style | Picture | Link | Setting | Metadata | Structure)
    }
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
            ChangeKind::Setting => "setting",
            ChangeKind::Metadata => "metadata",
            ChangeKind::Structure => "structure",
            ChangeKind::Outline => "outline",
            ChangeKind::Numbering => "numbering",
            ChangeKind::Version => "version",
        })
    }
}

/// A difference between two sets of pages. It prints as one line; with `{:#}`, long passages are quoted whole.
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
    /// The description with nothing left out, if that is longer.
    pub(super) whole: Option<String>,
    /// The pages before and after that a report shows for it, counted from 0.
    pub(super) shown: Vec<Spread>,
    /// The first mark that it points at.
    pub(super) place: Option<MarkIndex>,
    /// Whether other changes explain it.
    pub(super) follows: bool,
}

impl Change {
    pub(super) fn general(kind: ChangeKind, description: String) -> Change {
        Change {
            kind,
            pages: None,
            description,
            location: None,
            whole: None,
            shown: Vec::new(),
            place: None,
            follows: false,
        }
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
        let description = self.whole.as_ref().filter(|_| f.alternate()).unwrap_or(&self.description);
        write!(f, "{}: {description}", self.kind)?;
        self.location.iter().try_for_each(|location| write!(f, " (at {location})"))
    }
}
