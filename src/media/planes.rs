//! Parting the pixels of a picture into colour and alpha, which a PDF stores apart.
//!
//! A screenshot has millions of pixels, so the usual kind, four bytes a pixel, has loops that the compiler can unroll.

use std::ops::Range;

/// The number by which a PNG row says that it holds its differences from the row above.
pub(super) const UP: u8 = 2;
/// Opacity is checked this many pixels at a time, without an early exit among them.
const BLOCK: usize = 1024;

/// Whether the bytes from `alpha` on are full in every pixel of `stride` bytes.
pub(super) fn is_opaque(samples: &[u8], stride: usize, alpha: usize) -> bool {
    if (stride, alpha) == (4, 3) {
        let least = |block: &[[u8; 4]]| block.iter().fold(u32::MAX, |all, pixel| all & u32::from_le_bytes(*pixel));
        return samples.as_chunks().0.chunks(BLOCK).all(|block| least(block).to_le_bytes()[alpha] == u8::MAX);
    }
    samples.chunks_exact(stride).all(|pixel| pixel[alpha..].iter().all(|byte| *byte == u8::MAX))
}

/// Gives `take` each row of a PNG that has the bytes `part` of every pixel, each less the one above it.
pub(super) fn filter(samples: &[u8], columns: usize, stride: usize, part: Range<usize>, mut take: impl FnMut(&[u8])) {
    let row_bytes = columns * stride;
    let (blank, mut differences) = (vec![0; row_bytes], vec![0; row_bytes]);
    let mut unchanged = vec![0; 1 + columns * part.len()];
    unchanged[0] = UP;
    let (mut above, mut filtered) = (&blank[..], unchanged.clone());
    for row in samples.chunks_exact(row_bytes) {
        // Much of a screenshot repeats the row above.
        if row == above {
            take(&unchanged);
            continue;
        }
        for (difference, (own, upper)) in differences.iter_mut().zip(row.iter().zip(above)) {
            *difference = own.wrapping_sub(*upper);
        }
        pick(&differences, stride, part.clone(), &mut filtered[1..]);
        take(&filtered);
        above = row;
    }
}

/// Copies the bytes `part` of each pixel of `row`.
pub(super) fn pick(row: &[u8], stride: usize, part: Range<usize>, out: &mut [u8]) {
    let quads = row.as_chunks::<4>().0.iter();
    match (stride, part.start, part.len()) {
        (4, 0, 3) => {
            // Each pixel is written whole, and the next one covers its alpha.
            let last = out.len() / 3 - 1;
            quads.take(last).enumerate().for_each(|(at, pixel)| out[at * 3..][..4].copy_from_slice(pixel));
            out[last * 3..].copy_from_slice(&row[last * 4..][..3]);
        }
        (4, 3, 1) => quads.zip(out).for_each(|(pixel, out)| *out = (u32::from_le_bytes(*pixel) >> 24) as u8),
        (_, _, bytes) if bytes == stride => out.copy_from_slice(row),
        (_, _, bytes) => {
            let pixels = row.chunks_exact(stride).zip(out.chunks_exact_mut(bytes));
            pixels.for_each(|(pixel, out)| out.copy_from_slice(&pixel[part.clone()]));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filtered(samples: &[u8], columns: usize, stride: usize, part: Range<usize>) -> Vec<u8> {
        let mut rows = Vec::new();
        filter(samples, columns, stride, part, |row| rows.extend(row));
        rows
    }

    #[test]
    fn each_plane_holds_its_own_bytes_less_those_above() {
        let samples =
            [[1, 2, 3, 255, 4, 5, 6, 255], [1, 2, 3, 255, 4, 5, 6, 255], [0, 4, 6, 250, 4, 5, 9, 255]].concat();
        let colors = [[2, 1, 2, 3, 4, 5, 6], [2, 0, 0, 0, 0, 0, 0], [2, 255, 2, 3, 0, 0, 3]];
        assert_eq!(filtered(&samples, 2, 4, 0..3), colors.concat());
        assert_eq!(filtered(&samples, 2, 4, 3..4), [2, 255, 255, 2, 0, 0, 2, 251, 0]);
        assert_eq!(filtered(&samples, 1, 8, 6..8), [2, 6, 255, 2, 0, 0, 2, 3, 0]);
        assert!(is_opaque(&samples[..16], 4, 3) && !is_opaque(&samples, 4, 3) && !is_opaque(&samples, 8, 6));
    }
}
