//! Taking the rows of a PNG file into a PDF without decoding its pixels.
//!
//! A PDF reads the filtered rows of a PNG, but stores colour and alpha apart. A filter predicts each byte from the same
//! channel of the pixels beside and above it, so the channels of a row can be parted while they are still filtered.

use zlib_rs::{Inflate, InflateFlush, Status};

use super::compress::PlaneCompressor;
use super::planes::{UP, pick};

/// The numbers by which a row names its filter, besides [`UP`].
const NO_FILTER: u8 = 0;
const SUB: u8 = 1;
const AVERAGE: u8 = 3;
const PAETH: u8 = 4;
/// The most that a zlib stream may look back, as a power of two.
const WINDOW_BITS: u8 = 15;
/// About this many bytes of rows are inflated at once.
const BATCH_BYTES: usize = 256 << 10;

/// The type and content of each chunk of a PNG file.
pub(super) fn chunks(bytes: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    let mut rest = bytes.get(8..).unwrap_or_default();
    std::iter::from_fn(move || {
        let length = u32::from_be_bytes(*rest.first_chunk()?) as usize;
        let chunk = (rest.get(4..8)?, rest.get(8..length.checked_add(8)?)?);
        rest = rest.get(length + 12..)?;
        Some(chunk)
    })
}

/// The compressed rows of a PNG file.
pub(super) fn rows(bytes: &[u8]) -> Vec<u8> {
    chunks(bytes).filter(|(kind, _)| kind == b"IDAT").map(|(_, rows)| rows).collect::<Vec<&[u8]>>().concat()
}

/// The layout of a picture whose pixels end in alpha. Sizes are in bytes.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub columns: usize,
    pub rows: usize,
    pub color: usize,
    pub alpha: usize,
}

/// Filtered rows, deflated. An opaque picture has no alpha.
pub(super) struct Planes {
    pub color: Vec<u8>,
    pub alpha: Option<Vec<u8>>,
}

/// Parts the `compressed` rows of a PNG that is not interlaced. `None` if they are damaged or odd in any way.
pub(super) fn part(mut compressed: &[u8], layout: Layout) -> Option<Planes> {
    let row_bytes = 1 + layout.columns * (layout.color + layout.alpha);
    let (mut inflate, mut parter) = (Inflate::new(true, WINDOW_BITS), Parter::new(layout));
    let mut batch = vec![0; row_bytes * BATCH_BYTES.div_ceil(row_bytes)];
    loop {
        let (read, written) = (inflate.total_in(), inflate.total_out());
        let status = inflate.decompress(compressed, &mut batch, InflateFlush::NoFlush).ok()?;
        compressed = &compressed[(inflate.total_in() - read) as usize..];
        let filled = &batch[..(inflate.total_out() - written) as usize];
        if !filled.len().is_multiple_of(row_bytes) {
            return None;
        }
        filled.chunks_exact(row_bytes).try_for_each(|row| parter.add(row[0], &row[1..]))?;
        match status {
            Status::StreamEnd => return parter.finish(),
            _ if filled.is_empty() => return None,
            _ => {}
        }
    }
}

struct Parter {
    layout: Layout,
    rows_done: usize,
    color: PlaneCompressor,
    /// It is begun at the first row that is not opaque.
    alpha: Option<PlaneCompressor>,
    /// The two parts of the row in hand, each after the number of its filter.
    color_row: Vec<u8>,
    alpha_row: Vec<u8>,
}

impl Parter {
    fn new(layout: Layout) -> Parter {
        let [color_row, alpha_row] = [layout.color, layout.alpha].map(|bytes| vec![0; 1 + layout.columns * bytes]);
        Parter { layout, rows_done: 0, color: PlaneCompressor::new(), alpha: None, color_row, alpha_row }
    }

    fn add(&mut self, filter: u8, pixels: &[u8]) -> Option<()> {
        let Layout { rows, color, alpha, .. } = self.layout;
        if filter > PAETH || self.rows_done == rows {
            return None;
        }
        // Much of a screenshot repeats the row above.
        let is_blank = are_all(pixels, 0);
        for (row, bytes) in [(&mut self.color_row, 0..color), (&mut self.alpha_row, color..color + alpha)] {
            row[0] = filter;
            if is_blank { row[1..].fill(0) } else { pick(pixels, color + alpha, bytes, &mut row[1..]) }
        }
        self.color.add(&self.color_row);
        if self.alpha.is_none() && !self.is_row_opaque() {
            let (plane, mut opaque) = (self.alpha.insert(PlaneCompressor::new()), vec![u8::MAX; self.alpha_row.len()]);
            opaque[0] = NO_FILTER;
            (0..self.rows_done).for_each(|_| plane.add(&opaque));
        }
        self.alpha.iter_mut().for_each(|plane| plane.add(&self.alpha_row));
        self.rows_done += 1;
        Some(())
    }

    /// Whether the row in hand is what its filter makes of full alpha, where all the rows above are opaque.
    fn is_row_opaque(&self) -> bool {
        let above = if self.rows_done == 0 { 0 } else { u8::MAX };
        let predicted = |left: u8| match self.alpha_row[0] {
            SUB => left,
            UP => above,
            AVERAGE => left.midpoint(above),
            PAETH => left.max(above),
            _ => 0,
        };
        let (first, rest) = self.alpha_row[1..].split_at(self.layout.alpha);
        are_all(first, u8::MAX - predicted(0)) && are_all(rest, u8::MAX - predicted(u8::MAX))
    }

    fn finish(self) -> Option<Planes> {
        let is_whole = self.rows_done == self.layout.rows;
        is_whole.then(|| Planes { color: self.color.finish(), alpha: self.alpha.map(PlaneCompressor::finish) })
    }
}

/// Without an early exit, this vectorises.
fn are_all(bytes: &[u8], value: u8) -> bool {
    bytes.iter().fold(0, |differences, byte| differences | (byte ^ value)) == 0
}

#[cfg(test)]
mod tests {
    use image::codecs::png::{CompressionType, FilterType, PngEncoder};
    use image::{ExtendedColorType, ImageEncoder};

    use super::*;

    const LAYOUT: Layout = Layout { columns: 5, rows: 4, color: 3, alpha: 1 };

    fn encoded(samples: &[u8], kind: ExtendedColorType, filter: FilterType) -> Vec<u8> {
        let mut file = Vec::new();
        PngEncoder::new_with_quality(&mut file, CompressionType::Best, filter)
            .write_image(samples, 5, 4, kind)
            .unwrap();
        file
    }

    /// The samples of `plane`, as a decoder finds them in a PNG file of that `kind`.
    fn decoded(plane: &[u8], kind: ExtendedColorType) -> Vec<u8> {
        let blank = encoded(&vec![0; 20 * usize::from(kind.channel_count())], kind, FilterType::NoFilter);
        let mut file = blank[..33].to_vec();
        for (name, content) in [(b"IDAT", plane), (b"IEND", &[])] {
            let body = [name, content].concat();
            file.extend(
                [&(content.len() as u32).to_be_bytes()[..], &body, &libdeflater::crc32(&body).to_be_bytes()].concat(),
            );
        }
        image::load_from_memory(&file).unwrap().into_bytes()
    }

    #[test]
    fn the_planes_hold_the_pixels_under_every_filter_and_alpha_only_if_it_is_used() {
        use FilterType::*;
        for filter in [NoFilter, Sub, Up, Avg, Paeth, Adaptive] {
            for faint in [None, Some(0), Some(3), Some(10), Some(19)] {
                let pixels =
                    (0..20u8).map(|at| [at * 13, at / 10, 200 - at, if faint == Some(at) { 254 } else { 255 }]);
                let pixels: Vec<[u8; 4]> = pixels.collect();
                let planes =
                    part(&rows(&encoded(pixels.as_flattened(), ExtendedColorType::Rgba8, filter)), LAYOUT).unwrap();
                let colors: Vec<u8> = pixels.iter().flat_map(|pixel| pixel[..3].to_vec()).collect();
                assert_eq!(decoded(&planes.color, ExtendedColorType::Rgb8), colors);
                let alpha = faint.map(|_| pixels.iter().map(|pixel| pixel[3]).collect::<Vec<u8>>());
                assert_eq!(planes.alpha.map(|plane| decoded(&plane, ExtendedColorType::L8)), alpha, "{filter:?}");
            }
        }
    }

    #[test]
    fn rows_that_are_cut_short_or_miscounted_are_left_to_the_decoder() {
        let whole = rows(&encoded(&[7; 80], ExtendedColorType::Rgba8, FilterType::Sub));
        assert!((0..whole.len()).all(|end| part(&whole[..end], LAYOUT).is_none()));
        assert!([3, 5].into_iter().all(|rows| part(&whole, Layout { rows, ..LAYOUT }).is_none()));
        assert!(part(&whole, Layout { columns: 4, ..LAYOUT }).is_none() && part(&whole, LAYOUT).is_some());
    }
}
