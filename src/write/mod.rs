//! Pages to PDF, PNG or snapshot.

pub(crate) mod pdf;
#[cfg(feature = "render")]
mod png;
#[cfg(feature = "render")]
mod reading;
pub(crate) mod snapshot;

#[cfg(feature = "render")]
pub use png::{Image, Pdf};
