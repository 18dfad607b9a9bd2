//! Compressing to the zlib format, alike on every machine.

use std::cell::RefCell;

use libdeflater::{CompressionLvl, Compressor};

/// The levels at which a second of work still saves much. Pages are 5% smaller at the next, which takes half as long again.
const LEVEL: i32 = 1;
const PLANE_LEVEL: i32 = 2;

/// For pages, fonts and all else but pixels.
pub(crate) fn deflate(bytes: &[u8]) -> Vec<u8> {
    thread_local! {
        static COMPRESSOR: RefCell<Compressor> =
            Compressor::new(CompressionLvl::new(LEVEL).expect("the level is in range")).into();
    }
    COMPRESSOR.with_borrow_mut(|compressor| {
        let mut packed = vec![0; compressor.zlib_compress_bound(bytes.len())];
        let length = compressor.zlib_compress(bytes, &mut packed).expect("the buffer has the bound's size");
        packed.truncate(length);
        packed.shrink_to_fit();
        packed
    })
}

/// For the filtered rows of a picture. Those of a screenshot or a mask are mostly long runs of zeros, which zlib-rs
/// leaps over, while libdeflate takes note of every byte in them.
pub(super) fn deflate_plane(bytes: &[u8]) -> Vec<u8> {
    let mut packed = vec![0; zlib_rs::compress_bound(bytes.len())];
    match zlib_rs::compress_slice(&mut packed, bytes, zlib_rs::DeflateConfig::new(PLANE_LEVEL)) {
        (packed, zlib_rs::ReturnCode::Ok) => packed.to_vec(),
        _ => deflate(bytes),
    }
}
