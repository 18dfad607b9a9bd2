//! The geometry of tables: column widths, and rows that can break across pages.

mod rows;
mod widths;

pub(super) use rows::set;
pub(super) use widths::{extent, fit};
