//! Pictures as external objects, each stored once.

use std::collections::BTreeMap;

use lopdf::{Dictionary, Document, Object, ObjectId, Stream, dictionary};
use printpdf::{DictItem, ExternalStream, ExternalXObject, PdfDocument, XObject, XObjectId};

use crate::media::{Coding, ColorSpace, Content, Picture, Raster};
use crate::page::{Book, Mark};

/// By the digest of their content.
pub(super) struct Pictures<'b>(BTreeMap<&'b str, &'b Picture>);

impl<'b> Pictures<'b> {
    pub fn of(book: &'b Book) -> Pictures<'b> {
        let marks = book.pages.iter().flat_map(|page| &page.items).map(|item| &item.mark);
        Pictures(
            marks
                .filter_map(
                    |mark| if let Mark::Picture(picture) = mark { Some((&*picture.digest, &**picture)) } else { None },
                )
                .collect(),
        )
    }

    pub fn name(&self, picture: &Picture) -> String {
        format!("P{}", picture.digest)
    }

    pub fn register(&self, draft: &mut PdfDocument) {
        for picture in self.0.values() {
            if let Content::Raster(raster) = &picture.content {
                let object = ExternalXObject { stream: image(raster), width: None, height: None, dpi: None };
                draft.resources.xobjects.map.insert(XObjectId(self.name(picture)), XObject::External(object));
            }
        }
    }

    /// Makes each vector picture's page a form that fills the unit square, as an image does.
    pub fn import_vectors(&self, document: &mut Document, names: ObjectId) -> lopdf::Result<()> {
        for picture in self.0.values() {
            let Content::Vector { pdf: bytes, .. } = &picture.content else { continue };
            let source = Document::load_mem(bytes)?;
            let page = source.get_dictionary(source.page_iter().next().ok_or(lopdf::Error::PageNumberNotFound(1))?)?;
            let mut importer = Importer { source: &source, target: document, moved: BTreeMap::new() };
            let bounds = page.get(b"MediaBox")?.as_array()?;
            let (width, height) = (bounds[2].as_float()?, bounds[3].as_float()?);
            let content = source.dereference(page.get(b"Contents")?)?.1.as_stream()?;
            let mut form = dictionary! {
                "Type" => "XObject",
                "Subtype" => "Form",
                "BBox" => bounds.clone(),
                "Matrix" => [1.0 / width, 0.0, 0.0, 1.0 / height, 0.0, 0.0].map(Object::Real).to_vec(),
                "Resources" => importer.object(page.get(b"Resources")?),
            };
            content.dict.get(b"Filter").into_iter().for_each(|filter| form.set("Filter", filter.clone()));
            let form = document.add_object(Stream::new(form, content.content.clone()));
            document.get_dictionary_mut(names)?.set(self.name(picture), form);
        }
        Ok(())
    }
}

/// Copies objects in the order of their keys, since their numbers in the source differ from run to run.
struct Importer<'d> {
    source: &'d Document,
    target: &'d mut Document,
    moved: BTreeMap<ObjectId, ObjectId>,
}

impl Importer<'_> {
    fn object(&mut self, object: &Object) -> Object {
        match object {
            Object::Reference(id) if let Some(known) = self.moved.get(id) => Object::Reference(*known),
            Object::Reference(id) => {
                let new = self.target.new_object_id();
                self.moved.insert(*id, new);
                let copy = self.source.get_object(*id).map_or(Object::Null, |object| self.object(object));
                self.target.set_object(new, copy);
                Object::Reference(new)
            }
            Object::Array(items) => Object::Array(items.iter().map(|item| self.object(item)).collect()),
            Object::Dictionary(entries) => self.dictionary(entries).into(),
            Object::Stream(stream) => Stream::new(self.dictionary(&stream.dict), stream.content.clone()).into(),
            other => other.clone(),
        }
    }

    fn dictionary(&mut self, entries: &Dictionary) -> Dictionary {
        let sorted: BTreeMap<&Vec<u8>, &Object> = entries.iter().collect();
        sorted.into_iter().map(|(key, value)| (key.clone(), self.object(value))).collect()
    }
}

fn name(text: &str) -> DictItem {
    DictItem::Name(text.into())
}

fn entries<const N: usize>(pairs: [(&str, DictItem); N]) -> BTreeMap<String, DictItem> {
    pairs.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

fn samples(raster: &Raster, data: &[u8], space: DictItem, channels: u8, coding: Coding) -> ExternalStream {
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
    ExternalStream { dict, content: data.to_vec(), compress: false }
}

fn image(raster: &Raster) -> ExternalStream {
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
    let mut stream = samples(raster, &raster.data, space, channels, raster.coding);
    if raster.color == (ColorSpace::Cmyk { inverted: true }) {
        stream.dict.insert("Decode".to_owned(), DictItem::Array([1, 0, 1, 0, 1, 0, 1, 0].map(DictItem::Int).to_vec()));
    }
    if let Some(alpha) = &raster.alpha {
        stream.dict.insert(
            "SMask".to_owned(),
            DictItem::Stream { stream: samples(raster, alpha, name("DeviceGray"), 1, Coding::Png) },
        );
    }
    stream
}
