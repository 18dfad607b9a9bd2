//! Files, their decoding, the project root, spans and diagnostics.

mod ahead;
mod code;
mod decode;
mod diagnostic;
mod digest;
mod feature;
mod files;
mod foreign;
pub(crate) mod limits;
mod root;
mod save;
mod span;

pub(crate) use ahead::FilesAhead;
pub(crate) use code::Concern;
pub(crate) use decode::{DecodeWarning, decode, encoding_named};
pub(crate) use diagnostic::Problem;
pub use diagnostic::{Diagnostic, Location, Severity};
pub(crate) use digest::{digest, hexadecimal};
pub(crate) use feature::built_without;
pub(crate) use files::{Sources, beside};
pub(crate) use root::{Refusal, Root};
pub(crate) use save::stream_atomically;
pub use save::{between_writes, write_atomically};
pub(crate) use span::{FileId, Span};
