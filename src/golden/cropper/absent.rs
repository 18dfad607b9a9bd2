//! Without the feature `render` no page is drawn. A snapshot gains no previews, which count in no comparison, and a
//! report shows a picture as its stored preview or as a named frame.

use std::marker::PhantomData;

use image::RgbImage;

use super::Snapshot;
use crate::Typeset;

pub(super) struct Cropper<'c>(PhantomData<&'c Typeset>);

impl<'c> Cropper<'c> {
    pub fn new(_: &'c Typeset, _: &'c Snapshot) -> Cropper<'c> {
        Cropper(PhantomData)
    }

    pub fn cut(&self, _: &str, _: f32) -> Option<RgbImage> {
        None
    }
}
