//! Pictures as external objects, each stored once.

use std::collections::BTreeMap;

use printpdf::{DictItem, ExternalStream, ExternalXObject, PdfDocument, XObject, XObjectId};

use super::drawing::runs_in;
use super::skeleton::Withheld;
use crate::media::{Coding, ColorSpace, Content, Drawing, Picture, Raster};
use crate::page::{Book, Mark, Run};

/// Those on the pages and those within them, by the digest of their content.
pub(super) struct Pictures<'b>(BTreeMap<&'b str, &'b Picture>);

impl<'b> Pictures<'b> {
    pub fn of(book: &'b Book) -> Pictures<'b> {
        let mut all = BTreeMap::new();
        for item in book.pages.iter().flat_map(|page| &page.items) {
            if let Mark::Picture(picture) = &item.mark
                && !all.contains_key(&*picture.digest)
            {
                all.extend(picture.with_inner().into_iter().map(|picture| (&*picture.digest, picture)));
            }
        }
        Pictures(all)
    }

    pub fn drawings(&self) -> impl Iterator<Item = (&'b Picture, &'b Drawing)> {
        self.0.values().filter_map(|picture| match &picture.content {
            Content::Vector(drawing) => Some((*picture, &**drawing)),
            Content::Raster(_) => None,
        })
    }

    /// The text in all of them.
    pub fn lettering(&self) -> Vec<Run> {
        self.drawings().flat_map(|(_, drawing)| runs_in(drawing)).collect()
    }

    pub fn register(&self, draft: &mut PdfDocument, withheld: &mut Withheld<'b>) {
        for picture in self.0.values() {
            if let Content::Raster(raster) = &picture.content {
                let object = ExternalXObject { stream: image(raster, withheld), width: None, height: None, dpi: None };
                draft.resources.xobjects.map.insert(XObjectId(name_of(picture)), XObject::External(object));
            }
        }
    }
}

pub(super) fn name_of(picture: &Picture) -> String {
    format!("P{}", picture.digest)
}

/// The matrix that turns `picture` upright within the unit square, by its EXIF orientation.
pub(super) fn upright(picture: &Picture) -> [i64; 6] {
    let Content::Raster(raster) = &picture.content else { return [1, 0, 0, 1, 0, 0] };
    match raster.orientation {
        2 => [-1, 0, 0, 1, 1, 0],
        3 => [-1, 0, 0, -1, 1, 1],
        4 => [1, 0, 0, -1, 0, 1],
        5 => [0, -1, -1, 0, 1, 1],
        6 => [0, -1, 1, 0, 0, 1],
        7 => [0, 1, 1, 0, 0, 0],
        8 => [0, 1, -1, 0, 1, 0],
        _ => [1, 0, 0, 1, 0, 0],
    }
}

fn name(text: &str) -> DictItem {
    DictItem::Name(text.into())
}

fn entries<const N: usize>(pairs: [(&str, DictItem); N]) -> BTreeMap<String, DictItem> {
    pairs.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

fn describe(raster: &Raster, space: DictItem, channels: u8, coding: Coding) -> BTreeMap<String, DictItem> {
    let (columns, bits) = (DictItem::Int(raster.columns.into()), DictItem::Int(raster.bits.into()));
    let mut dict = entries([
        ("Type", name("XObject")),
        ("Subtype", name("Image")),
        ("Width", columns.clone()),
        ("Height", DictItem::Int(raster.rows.into())),
        ("BitsPerComponent", bits.clone()),
        ("ColorSpace", space),
        ("Filter", name(if coding == Coding::Jpeg { "DCTDecode" } else { "FlateDecode" })),
    ]);
    if coding == Coding::Png {
        let map = entries([
            ("Predictor", DictItem::Int(15)),
            ("Colors", DictItem::Int(channels.into())),
            ("BitsPerComponent", bits),
            ("Columns", columns),
        ]);
        dict.insert("DecodeParms".to_owned(), DictItem::Dict { map });
    }
    dict
}

fn image<'b>(raster: &'b Raster, withheld: &mut Withheld<'b>) -> ExternalStream {
    let components = raster.color.components();
    let base = match &raster.profile {
        Some(profile) => {
            let stream = ExternalStream {
                dict: entries([("N", DictItem::Int(components.into()))]),
                content: profile.clone(),
                compress: false,
            };
            DictItem::Array(vec![name("ICCBased"), DictItem::Stream { stream }])
        }
        None => name(["DeviceGray", "", "DeviceRGB", "DeviceCMYK"][usize::from(components) - 1]),
    };
    let (space, channels) = match &raster.color {
        ColorSpace::Palette(colors) => {
            let last = DictItem::Int(colors.len() as i64 / 3 - 1);
            (
                DictItem::Array(vec![
                    name("Indexed"),
                    base,
                    last,
                    DictItem::String { data: colors.clone(), literal: false },
                ]),
                1,
            )
        }
        _ => (base, components),
    };
    let mut stream = withheld.stream(describe(raster, space, channels, raster.coding), &raster.data);
    if raster.color == (ColorSpace::Cmyk { inverted: true }) {
        stream.dict.insert("Decode".to_owned(), DictItem::Array([1, 0, 1, 0, 1, 0, 1, 0].map(DictItem::Int).to_vec()));
    }
    if let Some(alpha) = &raster.alpha {
        let mask = withheld.stream(describe(raster, name("DeviceGray"), 1, Coding::Png), alpha);
        stream.dict.insert("SMask".to_owned(), DictItem::Stream { stream: mask });
    }
    stream
}
