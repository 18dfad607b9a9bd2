//! Pages to PDF, PNG or snapshot.

pub(crate) mod pdf;
mod png;
mod reading;
pub(crate) mod snapshot;

pub use png::{Image, Pdf};
