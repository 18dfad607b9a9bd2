//! From a document to pages.
//!
//! Each section that starts a page goes through four steps, in parallel with the others: `block`
//! composes drafts and the structure, then sets them into a galley with the help of `inline`, `table`
//! and `math`; `paginate` chooses the page breaks and paints the pages. `book` puts the sections together.

mod block;
mod book;
mod context;
mod inline;
mod math;
mod paginate;
mod table;
mod type_style;

pub(crate) use book::{Memory, lay_out};
pub(crate) use context::Materials;
