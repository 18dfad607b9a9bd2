//! Pictures as a report shows them, and the previews that a snapshot keeps for when they are gone.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use image::codecs::jpeg::JpegEncoder;
use image::{RgbImage, imageops};

use super::Snapshot;
use crate::write::snapshot::{Fact, Kind};
use crate::{Pdf, Typeset};

const DPI: f32 = 110.0;
const QUALITY: u8 = 85;
/// These make a preview of about a kilobyte.
const PREVIEW_SIDE: u32 = 64;
const PREVIEW_QUALITY: u8 = 50;
const PREVIEW_DPI: f32 = 48.0;

/// Cuts pictures from the drawn pages of a document.
pub(super) struct Cutter<'c> {
    typeset: &'c Typeset,
    snapshot: &'c Snapshot,
    pdf: OnceCell<Option<Pdf>>,
}

impl<'c> Cutter<'c> {
    pub fn new(typeset: &'c Typeset, snapshot: &'c Snapshot) -> Cutter<'c> {
        Cutter { typeset, snapshot, pdf: OnceCell::new() }
    }

    fn cut(&self, name: &str, dpi: f32) -> Option<RgbImage> {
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

    /// The picture called `name`, as JPEG in Base64.
    pub fn picture(&self, name: &str) -> Option<String> {
        encode(&self.cut(name, DPI)?, QUALITY)
    }

    fn preview(&self, name: &str) -> Option<String> {
        let picture = self.cut(name, PREVIEW_DPI)?;
        let longest = picture.width().max(picture.height()).max(PREVIEW_SIDE);
        let [width, height] = [picture.width(), picture.height()].map(|side| (side * PREVIEW_SIDE / longest).max(1));
        encode(&imageops::thumbnail(&picture, width, height), PREVIEW_QUALITY)
    }
}

fn encode(picture: &RgbImage, quality: u8) -> Option<String> {
    let mut jpeg = Vec::new();
    JpegEncoder::new_with_quality(&mut jpeg, quality).encode_image(picture).ok()?;
    Some(STANDARD.encode(jpeg))
}

impl Snapshot {
    /// The preview of the picture called `name`, as JPEG in Base64.
    pub(super) fn preview(&self, name: &str) -> Option<&str> {
        let fact = self.facts.iter().find(|fact| fact.name == Fact::PREVIEW && fact.value(0) == name)?;
        Some(fact.value(1)).filter(|jpeg| STANDARD.decode(jpeg).is_ok())
    }

    /// The snapshot of `typeset` with previews. Those of `stored` are kept, as another machine may draw them otherwise.
    pub(super) fn with_previews(typeset: &Typeset, stored: Option<&Snapshot>) -> Snapshot {
        let mut snapshot = typeset.snapshot();
        let marks = snapshot.pages.iter().flat_map(|page| &page.marks);
        let names: BTreeSet<&str> =
            marks.filter_map(|mark| if let Kind::Picture(name) = &mark.kind { Some(&**name) } else { None }).collect();
        let cutter = Cutter::new(typeset, &snapshot);
        let preview = |name: &str| {
            let kept = stored.and_then(|stored| stored.preview(name)).map(str::to_owned);
            Some(Fact::new(Fact::PREVIEW, [name, &kept.or_else(|| cutter.preview(name))?]))
        };
        let previews: Vec<Fact> = names.into_iter().filter_map(preview).collect();
        snapshot.facts.extend(previews);
        snapshot
    }
}
