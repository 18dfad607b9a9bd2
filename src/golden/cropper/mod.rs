//! Taking a picture from the page that it is drawn on.

use std::cell::OnceCell;

use image::{RgbImage, imageops};

use super::Snapshot;
use crate::write::snapshot::Kind;
use crate::{Pdf, Typeset};

/// Cuts pictures from the drawn pages of a document.
pub(super) struct Cropper<'c> {
    typeset: &'c Typeset,
    snapshot: &'c Snapshot,
    pdf: OnceCell<Option<Pdf>>,
}

impl<'c> Cropper<'c> {
    pub fn new(typeset: &'c Typeset, snapshot: &'c Snapshot) -> Cropper<'c> {
        Cropper { typeset, snapshot, pdf: OnceCell::new() }
    }

    pub fn cut(&self, name: &str, dpi: f32) -> Option<RgbImage> {
        let pages = self.snapshot.pages.iter().enumerate();
        let mut marks = pages.flat_map(|(index, page)| page.marks.iter().map(move |mark| (index, mark)));
        let (index, mark) = marks.find(|(_, mark)| matches!(&mark.kind, Kind::Picture(other) if other == name))?;
        let pdf = self.pdf.get_or_init(|| Pdf::new(self.typeset.pdf().ok()?).ok()).as_ref()?;
        let page = pdf.render(index, dpi).ok()?;
        let pixels = |length: i64| length as f32 / 7200.0 * dpi;
        let border = (page.width as f32 - pixels(self.snapshot.size_of(index)[0])) / 2.0;
        let [x, y, width, height] = mark.frame.map(pixels);
        let page = RgbImage::from_raw(page.width, page.height, page.samples)?;
        let part = imageops::crop_imm(&page, (x + border) as u32, (y + border) as u32, width as u32, height as u32);
        Some(part.to_image()).filter(|part| !part.is_empty())
    }
}
