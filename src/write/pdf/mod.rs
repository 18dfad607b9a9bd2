//! The PDF. printpdf builds the document, its pages, fonts and pictures; the content streams are
//! encoded beside it in parallel; and lopdf takes the document over for what printpdf lacks.

mod colors;
mod content;
mod file;
mod fonts;
mod glyphs;
mod metadata;
mod navigation;
mod ops;
mod pictures;
mod sheet;
mod standards;
mod streams;
mod tags;

use lopdf::{Dictionary, Document, Object, ObjectId, Stream, StringFormat, dictionary};
use printpdf::{PdfConformance, PdfDocument, PdfPage, PdfSaveOptions};
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use self::content::{Encoded, Encoder};
use self::fonts::Subsets;
use self::pictures::Pictures;
use self::sheet::Sheet;
pub(crate) use self::standards::{Profile, check};
pub(crate) use self::streams::Streams;
use crate::media::deflate;
use crate::page::{Book, Mark};
use crate::source::{Problem, Span};
use crate::style::Settings;

/// The bytes of the PDF. `profile` is the printer's, if there is one, and `kept` has the streams of an earlier PDF.
pub(crate) fn write(
    book: &Book,
    settings: &Settings,
    profile: Option<&Profile>,
    kept: Option<&Streams>,
) -> Result<Vec<u8>, Problem> {
    let sheet = Sheet::new(settings, profile);
    let (subsets, pictures) = (Subsets::of(book)?, Pictures::of(book));
    let encode = || {
        let encoder = || Encoder::new(&sheet, &subsets, &pictures, settings.tagged.then_some(&book.structure), kept);
        book.pages.par_iter().with_min_len(4).map_init(encoder, Encoder::page).collect::<Vec<Encoded>>()
    };
    let (pages, document) = rayon::join(encode, || skeleton(book, settings, profile, &sheet, &subsets, &pictures));
    kept.into_iter().for_each(Streams::sweep);
    let mut pdf = document.map_err(failed)?;
    pdf.finish(book, settings, profile, &sheet, pages).map_err(failed)?;
    let bytes = file::serialize(&pdf.document, std::mem::take(&mut pdf.spelt)).map_err(failed);
    // Freeing so many small objects takes a while, and nobody need wait for it.
    rayon::spawn(move || drop(pdf));
    bytes
}

fn failed(error: impl std::fmt::Display) -> Problem {
    Problem::error(Span::NOWHERE, format!("the PDF could not be made: {error}"))
}

/// A document that is being finished.
struct Pdf {
    document: Document,
    catalog: Dictionary,
    pages: Vec<ObjectId>,
    /// What every page draws on.
    resources: Dictionary,
    /// Finished objects. There may be hundreds of thousands, and as bytes they take a twentieth of the room.
    spelt: Vec<(u32, Vec<u8>)>,
}

/// The document with empty pages, and with all its fonts and pictures.
fn skeleton(
    book: &Book,
    settings: &Settings,
    profile: Option<&Profile>,
    sheet: &Sheet,
    subsets: &Subsets<'_>,
    pictures: &Pictures<'_>,
) -> lopdf::Result<Pdf> {
    let mut draft = PdfDocument::new("");
    // For PDF/X, printpdf adds an output intent for coated paper.
    let lacks_intent = settings.pdf_standard.print && profile.is_none();
    draft.metadata.info.conformance =
        if lacks_intent { PdfConformance::X4_2010_PDF_1_4 } else { PdfConformance::default() };
    let blank = PdfPage { media_box: sheet.media(), crop_box: sheet.media(), trim_box: sheet.media(), ops: Vec::new() };
    draft.pages = vec![blank; book.pages.len()];
    subsets.register(&mut draft);
    pictures.register(&mut draft);
    let options = PdfSaveOptions { optimize: false, subset_fonts: false, secure: true, image_optimization: None };
    let mut document = draft.to_lopdf_document(&options, &mut Vec::new());
    drop(draft);
    let pages: Vec<ObjectId> = document.page_iter().collect();
    let shared = document.get_dict_in_dict(document.get_dictionary(pages[0])?, b"Resources")?.clone();
    let mut resources =
        dictionary! { "Font" => shared.get(b"Font")?.clone(), "XObject" => shared.get(b"XObject")?.clone() };
    for unused in [&b"ExtGState"[..], b"Shading"] {
        document.objects.remove(&shared.get(unused)?.as_reference()?);
    }
    subsets.add_aliases(&mut document, resources.get(b"Font")?.as_reference()?)?;
    pictures.import_vectors(&mut document, resources.get(b"XObject")?.as_reference()?)?;
    resources.set("ColorSpace", Dictionary::new());
    let mut catalog = document.catalog()?.clone();
    if !lacks_intent && let Some(Object::Array(intents)) = catalog.remove(b"OutputIntents") {
        intents
            .iter()
            .filter_map(|intent| intent.as_dict().ok()?.get(b"DestinationOutputProfile").ok()?.as_reference().ok())
            .for_each(|id| drop(document.objects.remove(&id)));
    }
    for object in document.objects.values_mut() {
        if let Object::Stream(stream) = object
            && !stream.dict.has(b"Filter")
            && !stream.content.is_empty()
        {
            *stream = deflated(stream.dict.clone(), deflate(&stream.content));
        }
    }
    Ok(Pdf { document, catalog, pages, resources, spelt: Vec::new() })
}

fn deflated(mut dictionary: Dictionary, packed: Vec<u8>) -> Stream {
    dictionary.set("Filter", "FlateDecode");
    Stream::new(dictionary, packed)
}

/// A text string. Readers need not take one of more than 32767 bytes.
fn text(words: &str) -> Object {
    if words.len() < 16_000 && words.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return Object::string_literal(words);
    }
    let units = words[..words.floor_char_boundary(16_000)].encode_utf16().flat_map(u16::to_be_bytes);
    Object::String([0xFE, 0xFF].into_iter().chain(units).collect(), StringFormat::Hexadecimal)
}

impl Pdf {
    fn page(&mut self, index: usize) -> lopdf::Result<&mut Dictionary> {
        self.document.get_dictionary_mut(self.pages[index])
    }

    /// Adds an object that will not be looked at again.
    fn put(&mut self, id: ObjectId, object: Dictionary) {
        self.spelt.push((id.0, file::spell(&object.into())));
    }

    fn finish(
        &mut self,
        book: &Book,
        settings: &Settings,
        profile: Option<&Profile>,
        sheet: &Sheet,
        encoded: Vec<Encoded>,
    ) -> lopdf::Result<()> {
        let resources = self.document.new_object_id();
        let mut fingerprint = Sha256::new();
        let mut marked = Vec::with_capacity(encoded.len());
        for (index, Encoded { stream, tags }) in encoded.into_iter().enumerate() {
            fingerprint.update(&stream);
            let page = self.page(index)?;
            let (own, contents) = (page.get(b"Resources")?.as_reference()?, page.get(b"Contents")?.as_reference()?);
            page.set("Resources", resources);
            sheet.of(&book.pages[index]).set_boxes(page);
            page.remove(b"Annots");
            self.document.objects.remove(&own);
            self.document.set_object(contents, deflated(Dictionary::new(), stream));
            marked.push(tags);
        }
        let has_spoilers =
            book.pages.iter().flat_map(|page| &page.items).any(|item| matches!(item.mark, Mark::Spoiler));
        let spoilers = has_spoilers.then(|| self.add_spoiler_layer());
        let links = self.add_links(book, settings, sheet, spoilers)?;
        self.add_outline(book, sheet);
        self.add_page_labels(book);
        if settings.tagged {
            self.add_structure(book, sheet, &marked, &links)?;
        }
        self.add_colors(settings, profile, sheet)?;
        self.add_metadata(book, settings, fingerprint)?;
        self.document.set_object(resources, std::mem::take(&mut self.resources));
        *self.document.catalog_mut()? = std::mem::take(&mut self.catalog);
        self.document.version = if settings.pdf_standard.print { "1.6" } else { "1.7" }.to_owned();
        Ok(())
    }
}
