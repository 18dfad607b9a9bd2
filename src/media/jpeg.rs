//! What must be known of a JPEG file to embed it without decoding it.

use super::{ColorSpace, Fault};

const START_OF_SCAN: u8 = 0xDA;

/// The marker and content of each segment of the header. The last is the scan, with all that follows.
pub(super) fn segments(bytes: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    let mut rest = bytes.get(2..);
    std::iter::from_fn(move || {
        let bytes = rest?;
        let at = bytes.windows(2).position(|pair| pair[0] == 0xFF && !matches!(pair[1], 0 | 0xFF))?;
        let (marker, after) = (bytes[at + 1], &bytes[at + 2..]);
        let length =
            if marker == START_OF_SCAN { after.len() } else { u16::from_be_bytes(*after.first_chunk()?).into() };
        rest = after.get(length..);
        Some((marker, after.get(2..length)?))
    })
}

pub(super) fn color_space(bytes: &[u8]) -> Result<ColorSpace, Fault> {
    let unusable = |reason: &str| Err(Fault::Unusable(reason.into()));
    let ends = |scan: &[u8]| scan.windows(2).rev().any(|pair| pair == [0xFF, 0xD9]);
    if !segments(bytes).any(|(marker, scan)| marker == START_OF_SCAN && ends(scan)) {
        return unusable("it is damaged: the JPEG data is cut short");
    }
    let inverted = segments(bytes).any(|(marker, content)| marker == 0xEE && content.starts_with(b"Adobe"));
    match segments(bytes).find(|(marker, _)| matches!(marker, 0xC0..=0xC2)) {
        Some((_, [8, _, _, _, _, 1, ..])) => Ok(ColorSpace::Gray),
        Some((_, [8, _, _, _, _, 3, ..])) => Ok(ColorSpace::Rgb),
        Some((_, [8, _, _, _, _, 4, ..])) => Ok(ColorSpace::Cmyk { inverted }),
        _ => unusable("a PDF holds only baseline and progressive JPEG of 8 bits"),
    }
}
