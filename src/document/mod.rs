//! The component tree that every syntax produces, and the binding of its labels, notes and counters.

mod block;
mod inline;

pub(crate) use block::*;
pub(crate) use inline::*;

/// A place that links lead to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct AnchorId(pub u32);

/// A note of the bound document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NoteId(pub u32);

/// A picture that has been loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PictureId(pub u32);
