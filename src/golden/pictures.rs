//! Pictures as a report shows them, and the previews that a snapshot keeps for when they are gone.

use std::collections::BTreeSet;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use image::codecs::jpeg::JpegEncoder;
use image::{RgbImage, imageops};

use super::Snapshot;
use super::cropper::Cropper;
use crate::Typeset;
use crate::write::snapshot::{Fact, Kind};

const DPI: f32 = 110.0;
const QUALITY: u8 = 85;
/// These make a preview of about a kilobyte.
const PREVIEW_SIDE: u32 = 64;
const PREVIEW_QUALITY: u8 = 50;
const PREVIEW_DPI: f32 = 48.0;

impl Cropper<'_> {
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
        let cropper = Cropper::new(typeset, &snapshot);
        let preview = |name: &str| {
            let kept = stored.and_then(|stored| stored.preview(name)).map(str::to_owned);
            Some(Fact::new(Fact::PREVIEW, [name, &kept.or_else(|| cropper.preview(name))?]))
        };
        let previews: Vec<Fact> = names.into_iter().filter_map(preview).collect();
        snapshot.facts.extend(previews);
        snapshot
    }
}
