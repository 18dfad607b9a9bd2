//! The geometry of tables: choosing the widths of columns, and cutting rows so that pages can break between them.
//! The cells come measured, and then set, from `set`.

mod cost;
mod rows;
mod widths;

pub(super) use rows::{Look, SetCell, slices};
pub(super) use widths::{CellExtent, Columns, Extent, Grid};
