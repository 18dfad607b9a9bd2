//! Font discovery and fallback, shaping, bidirectional order, break opportunities and hyphenation.

mod breaks;
mod catalog;
mod face;
mod fallback;
mod fonts;
mod hyphenate;
mod itemize;
mod plan;
mod shape;
mod word;

pub(crate) use breaks::{is_ideographic, opportunities};
pub use catalog::FontFamily;
pub(crate) use face::{Face, Variant};
pub(crate) use fonts::{Family, Fonts};
pub(crate) use itemize::{Analysis, Request, starts_right_to_left, visual_order};
pub(crate) use plan::{Features, ShaperKey};
pub(crate) use shape::{Junction, Shaper};
pub(crate) use word::{Glyph, Word};
