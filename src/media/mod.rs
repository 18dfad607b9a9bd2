//! Raster and vector pictures: size, orientation, colour.

mod compress;
mod drawing;
mod fingerprint;
mod foresee;
mod gather;
mod jpeg;
mod locate;
mod pinned;
mod planes;
mod png;
mod raster;
#[cfg_attr(not(feature = "remote"), path = "remote/absent.rs")]
mod remote;
mod resolution;
mod stash;
mod tiff;
mod vector;
mod xml;

pub(crate) use compress::deflate;
pub(crate) use drawing::Drawing;
pub(crate) use foresee::foresee;
pub(crate) use gather::{Loader, gather};
pub(crate) use raster::{Coding, ColorSpace, Raster, is_sound_profile};
pub(crate) use remote::Remote;
pub(crate) use stash::Samples;
pub(crate) use vector::color_glyph;

use crate::source::digest;
use crate::style::Length;

/// A picture that is ready for the page.
#[derive(Debug)]
pub(crate) struct Picture {
    /// Its own size, once turned upright.
    pub width: Length,
    pub height: Length,
    /// The side of one of its pixels.
    pub pixel: Length,
    /// Sixteen hexadecimal digits that stand for its content.
    pub digest: String,
    /// The same, but blind to comments, line ends and metadata.
    pub fingerprint: String,
    pub content: Content,
}

impl Picture {
    /// This picture, and all that lie in it.
    pub fn with_inner(&self) -> Vec<&Picture> {
        let inner = if let Content::Vector(drawing) = &self.content { drawing.pictures() } else { Vec::new() };
        [self].into_iter().chain(inner.into_iter().flat_map(Picture::with_inner)).collect()
    }
}

#[derive(Debug)]
pub(crate) enum Content {
    Raster(Raster),
    Vector(Box<Drawing>),
}

/// Why a picture cannot be used.
#[derive(Clone, Debug)]
pub(crate) enum Fault {
    /// It becomes a link, with a warning.
    Unusable(String),
    /// It passes a limit or lies outside the root, and stops the build.
    Refused { reason: String, hint: Option<String> },
}

/// A CSS pixel: 1/96 inch.
pub(crate) const PIXEL: Length = Length::points(0.75);
