//! Blocks. Composing flattens the tree into drafts, in order and with their structure; setting then
//! turns drafts into the units of a galley, in parallel.

mod canvas;
mod captions;
mod code;
mod compose;
mod displays;
mod draft;
mod figure;
mod galley;
mod headings;
mod highlight;
mod inset;
mod lists;
mod notes;
mod phrases;

pub(super) use canvas::{Band, Canvas, Row, Slab};
pub(super) use compose::{Composer, Scope, is_invisible};
pub(super) use draft::{CellDraft, DraftKind, Glue, Keep, Placement, TableDraft};
pub(super) use figure::check_resolution;
pub(super) use galley::{Area, Body, Float, Galley, Unit, extent, stack};
pub(super) use phrases::Phrase;
