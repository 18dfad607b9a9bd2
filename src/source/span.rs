//! Places in the manuscript.

use std::ops::Range;

/// A file held by [`Sources`](super::Sources).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FileId(pub(super) u32);

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// For what no file holds: a flag's value, or text that the typesetter made.
    pub const NOWHERE: Span = Span { file: FileId(0), start: 0, end: 0 };

    pub fn new(file: FileId, bytes: Range<usize>) -> Span {
        Span { file, start: bytes.start as u32, end: bytes.end.max(bytes.start) as u32 }
    }

    pub fn is_nowhere(self) -> bool {
        self.file == FileId(0)
    }

    /// From the start of this span to the end of a later one in the same file.
    pub fn to(self, later: Span) -> Span {
        if later.file == self.file { Span { end: later.end.max(self.end), ..self } } else { self }
    }

    /// The part that `bytes` names, counted from this span's start and kept within it.
    pub fn slice(self, bytes: Range<usize>) -> Span {
        let at = |offset: usize| (self.start as usize + offset).min(self.end as usize);
        Span::new(self.file, at(bytes.start)..at(bytes.end))
    }
}
