//! Font discovery and fallback, shaping, bidirectional order, break opportunities and hyphenation.

mod breaks;
mod bundled;
mod catalog;
mod direction;
mod face;
mod fallback;
mod fonts;
mod glyphs;
mod hyphenate;
mod itemize;
mod outline;
mod pairs;
mod plan;
mod rules;
mod shape;
mod wide;
mod word;

pub(crate) use breaks::{is_ideographic, opportunities};
pub use catalog::FontFamily;
pub(crate) use direction::{Isolate, Letters, visual_order};
pub(crate) use face::{Embedding, Face, Variant};
pub(crate) use fonts::{Family, Fonts};
pub(crate) use glyphs::{Glyph, Glyphs, Packed};
pub(crate) use hyphenate::lacks_patterns;
pub(crate) use itemize::{Analysis, Request, TextRun};
pub(crate) use plan::{Features, ShaperKey, Synthesis};
pub(crate) use shape::{Junction, Shaper};
pub(crate) use wide::{Blank, WIDE_PITCH, is_han_or_kana, is_square};
pub(crate) use word::Word;
