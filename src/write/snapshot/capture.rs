//! Taking a snapshot of a book.

use std::sync::Arc;

use super::meaning::{self, Meanings};
use super::{Fact, Font, Format, Hundredths, Kind, Mark, Page, Paper, Points, Snapshot, Stream, Text};
use crate::page::{self, Book, Destination, Item, Run, Shape};
use crate::style::{Length, Settings};
use crate::text::Face;

fn hundredths(length: Length) -> Hundredths {
    (length.to_points() * 100.0).round() as i64
}

fn name_of(face: &Face) -> String {
    let faked = [(face.synthetic.bold, "+bold"), (face.synthetic.italic, "+italic")];
    faked
        .iter()
        .filter(|(is_faked, _)| *is_faked)
        .fold(if face.name.is_empty() { "unnamed" } else { &face.name }.to_owned(), |name, (_, how)| name + how)
}

/// The faces in use, each with its name in a snapshot.
pub(crate) fn faces_of(book: &Book) -> Vec<(&Arc<Face>, Arc<str>)> {
    let mut faces: Vec<(&Arc<Face>, Arc<str>)> = Vec::new();
    for item in book.pages.iter().flat_map(|page| &page.items) {
        if let page::Mark::Text(run) = &item.mark
            && !faces.iter().any(|(known, _)| Arc::ptr_eq(known, &run.face))
        {
            faces.push((&run.face, name_of(&run.face).into()));
        }
    }
    faces
}

impl Snapshot {
    pub(crate) fn of(book: &Book, settings: &Settings) -> Snapshot {
        let mut meanings = Meanings::new(book, settings);
        let faces = faces_of(book);
        let mut mark = |item: &Item| {
            let mut facts = meanings.facts(item);
            let mut frame = [item.x, item.y, item.width, item.height].map(hundredths);
            let kind = match &item.mark {
                page::Mark::Text(run) => {
                    frame[3] = hundredths(run.size);
                    let (_, font) = faces.iter().find(|(face, _)| Arc::ptr_eq(face, &run.face))?;
                    Kind::Text(text_of(run, meanings.stream(item), font))
                }
                page::Mark::Shape(shape, color) => Kind::Rule(name_of_shape(*shape).to_owned(), *color),
                page::Mark::Picture(picture) => Kind::Picture(picture.fingerprint.clone()),
                page::Mark::Link(Destination::Url(url)) => Kind::Link(url.to_string()),
                page::Mark::Link(Destination::Anchor(anchor)) => {
                    let place = book.place(*anchor)?;
                    facts.push(Fact::new(Fact::TARGET, [place.x, place.y].map(hundredths).map(Points)));
                    Kind::Link(format!("#{}", place.page + 1))
                }
                page::Mark::Spoiler => Kind::Spoiler,
                page::Mark::Anchor(_) => return None,
            };
            Some(Mark { frame, kind, facts, span: item.span })
        };
        let page = |page: &page::Page| Page {
            label: page.folio.to_string(),
            is_turned: page.is_turned,
            facts: Vec::new(),
            marks: page.items.iter().filter_map(&mut mark).collect(),
        };
        let font = |(face, name): &(&Arc<Face>, Arc<str>)| Font {
            name: name.to_string(),
            digest: face.digest().to_owned(),
            family: face.family.clone(),
            bold: face.is.bold,
            italic: face.is.italic,
        };
        let mut fonts: Vec<Font> = faces.iter().map(font).collect();
        fonts.sort_by(|a, b| (&a.name, &a.digest).cmp(&(&b.name, &b.digest)));
        fonts.dedup_by(|a, b| (&a.name, &a.digest) == (&b.name, &b.digest));
        let [width, height, bleed] =
            [settings.paper.width, settings.paper.height, settings.length(settings.bleed)].map(hundredths);
        Snapshot {
            format: Format::Second,
            facts: meaning::of_document(book, settings),
            paper: Paper { width, height, bleed, crop_marks: settings.crop_marks },
            fonts,
            pages: book.pages.iter().map(page).collect(),
        }
    }
}

fn name_of_shape(shape: Shape) -> &'static str {
    match shape {
        Shape::Fill => "fill",
        Shape::Pill => "pill",
        Shape::Frame => "frame",
        Shape::Dashed => "dashed",
        Shape::Dotted => "dotted",
        Shape::Rising => "rising",
        Shape::Falling => "falling",
    }
}

fn text_of(run: &Run, stream: Stream, font: &Arc<str>) -> Text {
    // The space that ends a line of a tagged PDF cannot be seen.
    let unseen = usize::from(run.text.ends_with(' ') && run.glyphs.last().is_some_and(|last| last.advance == 0));
    // FNV-1a, folded to 24 bits. It is part of the format, so it must never change.
    let step = |hash: u32, value: u16| (hash ^ u32::from(value)).wrapping_mul(16_777_619);
    let parts = run
        .glyphs
        .iter()
        .take(run.glyphs.len() - unseen)
        .flat_map(|glyph| [glyph.id, glyph.x_offset as u16, glyph.y_offset as u16]);
    let hash = parts.fold(step(2_166_136_261, run.right_to_left.into()), step);
    let words = run.text[..run.text.len() - unseen].to_owned();
    Text {
        stream,
        font: Arc::clone(font),
        color: run.color,
        expansion: run.expansion.into(),
        glyphs: (hash >> 24) ^ (hash & 0xFF_FFFF),
        words,
    }
}
