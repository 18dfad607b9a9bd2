//! Pages to PDF, PNG or snapshot.

pub(crate) mod pdf;
mod png;
pub(crate) mod snapshot;

pub use png::{Image, Pdf};
