//! Tables: placing cells on a grid, finding column widths, and setting rows that can break across pages.

mod grid;
mod rows;
mod widths;

pub(super) use rows::set;
pub(super) use widths::extent;
