//! Compressing to the zlib format, alike on every machine.

use std::cell::RefCell;

use libdeflater::{CompressionLvl, Compressor};
use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Status};

/// Low levels, for a higher one saves a book of text only 4% of its size.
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
pub(super) struct PlaneCompressor {
    deflate: Deflate,
    buffer: Vec<u8>,
    packed: Vec<u8>,
}

impl PlaneCompressor {
    const BUFFER_BYTES: usize = 32 << 10;

    pub fn new() -> PlaneCompressor {
        let deflate = Deflate::new_with_config(DeflateConfig::new(PLANE_LEVEL));
        PlaneCompressor { deflate, buffer: vec![0; PlaneCompressor::BUFFER_BYTES], packed: Vec::new() }
    }

    pub fn add(&mut self, mut row: &[u8]) {
        while !row.is_empty() {
            self.step(&mut row, DeflateFlush::NoFlush);
        }
    }

    pub fn finish(mut self) -> Vec<u8> {
        while self.step(&mut &[][..], DeflateFlush::Finish) != Status::StreamEnd {}
        self.packed.shrink_to_fit();
        self.packed
    }

    /// Compresses until `input` is spent or the buffer is full.
    fn step(&mut self, input: &mut &[u8], flush: DeflateFlush) -> Status {
        let (read, written) = (self.deflate.total_in(), self.deflate.total_out());
        let status = self.deflate.compress(input, &mut self.buffer, flush).expect("the stream is sound and open");
        *input = &input[(self.deflate.total_in() - read) as usize..];
        self.packed.extend_from_slice(&self.buffer[..(self.deflate.total_out() - written) as usize]);
        status
    }
}
