//! The kinds of TIFF that the image crate refuses or would change.

use std::io::Cursor;

use image::{DynamicImage, GrayAlphaImage, RgbImage};
use tiff::ColorType;
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;

const PALETTE: u16 = 3;
const ASSOCIATED_ALPHA: u16 = 1;

/// The kind and samples of the first picture. The decoder's own limit on memory is within ours.
fn samples(bytes: &[u8]) -> Option<(ColorType, (u32, u32), Vec<u8>)> {
    let mut decoder = Decoder::new(Cursor::new(bytes)).ok()?;
    let (kind, size) = (decoder.colortype().ok()?, decoder.dimensions().ok()?);
    let DecodingResult::U8(samples) = decoder.read_image().ok()? else { return None };
    Some((kind, size, samples))
}

/// Four inks for each pixel, high byte first, and the bits of each; if that is what the file holds.
pub(super) fn inks(bytes: &[u8]) -> Option<(Vec<u8>, u8)> {
    let mut decoder = Decoder::new(Cursor::new(bytes)).ok()?;
    let (ColorType::CMYK(bits), (columns, rows)) = (decoder.colortype().ok()?, decoder.dimensions().ok()?) else {
        return None;
    };
    let inks = match decoder.read_image().ok()? {
        DecodingResult::U8(inks) => inks,
        DecodingResult::U16(inks) => inks.into_iter().flat_map(u16::to_be_bytes).collect(),
        _ => return None,
    };
    let is_whole = inks.len() * 8 == columns as usize * rows as usize * 4 * usize::from(bits);
    (is_whole && matches!(bits, 8 | 16)).then_some((inks, bits))
}

pub(super) fn profile(bytes: &[u8]) -> Option<Vec<u8>> {
    Decoder::new(Cursor::new(bytes)).ok()?.get_tag_u8_vec(Tag::IccProfile).ok()
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Alpha {
    Straight,
    /// The colours have been multiplied by it.
    Premultiplied,
}

pub(super) fn alpha(bytes: &[u8]) -> Alpha {
    let extras = Decoder::new(Cursor::new(bytes)).and_then(|mut decoder| decoder.get_tag_u16_vec(Tag::ExtraSamples));
    if extras.is_ok_and(|extras| extras.first() == Some(&ASSOCIATED_ALPHA)) {
        Alpha::Premultiplied
    } else {
        Alpha::Straight
    }
}

/// Restores the colours of a premultiplied `pixel`. Its samples have `size` bytes, high first, and the last is alpha.
pub(super) fn divide_by_alpha(pixel: &mut [u8], size: usize) {
    let value = |sample: &[u8]| sample.iter().fold(0, |value, byte| value << 8 | u64::from(*byte));
    let (colors, alpha) = pixel.split_at_mut(pixel.len() - size);
    let (alpha, full) = (value(alpha).max(1), (1 << (8 * size)) - 1);
    for sample in colors.chunks_exact_mut(size) {
        let straight = ((value(sample) * full + alpha / 2) / alpha).min(full);
        sample.copy_from_slice(&straight.to_be_bytes()[8 - size..]);
    }
}

/// A picture with a palette, in YCbCr, or in grey with alpha; and its orientation.
pub(super) fn rare(bytes: &[u8]) -> Option<(DynamicImage, u8)> {
    let mut decoder = Decoder::new(Cursor::new(bytes)).ok()?;
    let orientation =
        decoder.get_tag_unsigned(Tag::Orientation).ok().filter(|value| (1..=8).contains(value)).unwrap_or(1);
    let (columns, rows) = decoder.dimensions().ok().filter(|(columns, rows)| {
        (1..=crate::source::limits::PICTURE_PIXELS).contains(&(u64::from(*columns) * u64::from(*rows)))
    })?;
    if decoder.get_tag_unsigned(Tag::PhotometricInterpretation).ok() == Some(PALETTE) {
        let (ColorType::Gray(bits @ (1 | 2 | 4 | 8)), _, indices) = samples(&as_grey(bytes)?)? else { return None };
        let (bits, map) = (usize::from(bits), decoder.get_tag_u16_vec(Tag::ColorMap).ok()?);
        let row_bytes = (columns as usize * bits).div_ceil(8);
        (map.len() == 3 << bits && indices.len() == row_bytes * rows as usize).then_some(())?;
        let color = |x: u32, y: u32| {
            let at = x as usize * bits;
            let index =
                usize::from(indices[y as usize * row_bytes + at / 8]) >> (8 - bits - at % 8) & ((1 << bits) - 1);
            image::Rgb([0, 1, 2].map(|channel| (map[(channel << bits) + index] >> 8) as u8))
        };
        return Some((RgbImage::from_fn(columns, rows, color).into(), orientation));
    }
    let image = match samples(bytes)? {
        (ColorType::Multiband { bit_depth: 8, num_samples: 2 }, _, samples) => {
            GrayAlphaImage::from_raw(columns, rows, samples)?.into()
        }
        (ColorType::YCbCr(8), _, mut samples) => {
            for pixel in samples.chunks_exact_mut(3) {
                let (luma, blue, red) =
                    (f32::from(pixel[0]) + 0.5, f32::from(pixel[1]) - 128.0, f32::from(pixel[2]) - 128.0);
                pixel.copy_from_slice(
                    &[luma + 1.402 * red, luma - 0.344_136 * blue - 0.714_136 * red, luma + 1.772 * blue]
                        .map(|channel| channel as u8),
                );
            }
            RgbImage::from_raw(columns, rows, samples)?.into()
        }
        _ => return None,
    };
    Some((image, orientation))
}

/// The file relabelled as grey, so that the decoder hands over the indices into its palette.
fn as_grey(bytes: &[u8]) -> Option<Vec<u8>> {
    let is_big = bytes.starts_with(b"MM");
    let number = |at: usize, length: usize| {
        let field = bytes.get(at..at + length)?;
        let digit = |index: usize| usize::from(field[if is_big { index } else { length - 1 - index }]);
        Some((0..length).fold(0, |number, index| number << 8 | digit(index)))
    };
    let directory = number(4, 4)?;
    let mut entries = (0..number(directory, 2)?).map(|entry| directory + 2 + entry * 12);
    let entry = entries.find(|at| number(*at, 2) == Some(Tag::PhotometricInterpretation.to_u16().into()))?;
    let mut grey = bytes.to_vec();
    *grey.get_mut(entry + 8 + usize::from(is_big))? = 1;
    Some(grey)
}
