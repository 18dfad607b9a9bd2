//! The resolution that a picture states for itself.

use image::ImageFormat;

use super::jpeg;
use super::png;

const INCHES_PER_METRE: f64 = 39.370_078_74;

/// Pixels to the inch, across and down.
pub(super) fn stated(bytes: &[u8], format: ImageFormat, exif: Option<Vec<u8>>) -> Option<(f64, f64)> {
    // Whole pixels to the metre cannot state 96 or 300 to the inch exactly.
    let metric = |count: u32| (f64::from(count) / INCHES_PER_METRE * 10.0).round() / 10.0;
    let own = || match format {
        ImageFormat::Png => match png::chunks(bytes).find(|(kind, _)| kind == b"pHYs")?.1 {
            &[a, b, c, d, e, f, g, h, 1] => {
                Some((metric(u32::from_be_bytes([a, b, c, d])), metric(u32::from_be_bytes([e, f, g, h]))))
            }
            _ => None,
        },
        ImageFormat::Jpeg => {
            let (_, header) =
                jpeg::segments(bytes).find(|(marker, content)| *marker == 0xE0 && content.starts_with(b"JFIF\0"))?;
            let &[unit @ (1 | 2), a, b, c, d] = header.get(7..12)? else { return None };
            let per_inch = |count: [u8; 2]| f64::from(u16::from_be_bytes(count)) * if unit == 2 { 2.54 } else { 1.0 };
            Some((per_inch([a, b]), per_inch([c, d])))
        }
        ImageFormat::Bmp if *bytes.get(14)? >= 40 => {
            let count = |at: usize| Some(metric(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?)));
            Some((count(38)?, count(42)?))
        }
        ImageFormat::Tiff => in_exif(bytes.to_vec()),
        _ => None,
    };
    let plausible = |(x, y): &(f64, f64)| (10.0..=20_000.0).contains(x) && (10.0..=20_000.0).contains(y);
    own().filter(plausible).or_else(|| in_exif(exif?).filter(plausible))
}

fn in_exif(data: Vec<u8>) -> Option<(f64, f64)> {
    let fields = exif::Reader::new().read_raw(data).ok()?;
    let field = |tag: exif::Tag| fields.get_field(tag, exif::In::PRIMARY).map(|field| &field.value);
    let per_inch = match field(exif::Tag::ResolutionUnit).and_then(|unit| unit.get_uint(0)).unwrap_or(2) {
        2 => 1.0,
        3 => 2.54,
        _ => return None,
    };
    let count = |tag: exif::Tag| match field(tag)? {
        exif::Value::Rational(values) => Some(values.first()?.to_f64() * per_inch),
        _ => None,
    };
    Some((count(exif::Tag::XResolution)?, count(exif::Tag::YResolution)?))
}
