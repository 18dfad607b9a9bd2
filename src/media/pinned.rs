//! Holding a variable font at one of our faces while usvg spaces text in it.
//!
//! A drawing's glyphs are printed in our faces, regular and bold. But usvg spaces them at the weight, width and optical
//! size that the file asks for, and ordinary text at the font's default, which is often its thinnest. It has no option
//! for that, so it is lent a copy of the font in which every axis has one private tag, and is shifted so that its zero
//! is where our face lies. A style sheet then sets that tag to zero for all text, and nothing else can reach an axis.

use std::sync::Arc;

use usvg::fontdb::Source;

use crate::text::Face;

const TAG: &[u8; 4] = b"PINS";
pub(super) const STYLE_SHEET: &str = "text, text * { font-variation-settings: 'PINS' 0 !important }";

/// Where the table `fvar` says that its axes start, and how long each is.
const AXES_OFFSET: usize = 4;
const AXIS_SIZE: usize = 10;
/// An axis starts with its tag, then its least, default and greatest values, in 1/65536.
const AXIS_HEAD: usize = 16;
const FIXED_ONE: f32 = 65536.0;

/// The font of `face`, pinned. `None` if it has no axes.
pub(super) fn source(face: &Face) -> Option<Source> {
    let mut tables = face.tables().raw_face().table_records.into_iter();
    let table = tables.find(|record| record.tag.to_bytes() == *b"fvar")?.offset as usize;
    let field = |at: usize| Some(usize::from(u16::from_be_bytes(*face.data().get(table + at..)?.first_chunk()?)));
    let (first, size) = (table + field(AXES_OFFSET)?, field(AXIS_SIZE)?);
    let mut data = face.data().to_vec();
    for (index, (_, place)) in face.axes.iter().enumerate() {
        let (tag, values) = data.get_mut(first + index * size..)?.get_mut(..AXIS_HEAD)?.split_first_chunk_mut()?;
        *tag = *TAG;
        for value in values.as_chunks_mut().0 {
            *value = i32::from_be_bytes(*value).saturating_sub((place * FIXED_ONE) as i32).to_be_bytes();
        }
    }
    Some(Source::Binary(Arc::new(data)))
}
