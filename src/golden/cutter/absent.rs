//! Without the feature `render` no page is drawn. A snapshot gains no previews, which count in no comparison, and a
//! report shows a picture as its stored preview or as a named frame.

use std::marker::PhantomData;

use image::RgbImage;

use super::Snapshot;
use crate::Typeset;

pub(super) struct Cutter<'c>(PhantomData<&'c Typeset>);

impl<'c> Cutter<'c> {
    pub fn new(_: &'c Typeset, _: &'c Snapshot) -> Cutter<'c> {
        Cutter(PhantomData)
    }

    pub fn cut(&self, _: &str, _: f32) -> Option<RgbImage> {
        None
    }
}
