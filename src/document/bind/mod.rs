//! Joins the files of a book into one document: first numbers and labels, then links, then notes.

mod address;
mod labels;
mod links;
mod notes;
mod number;

pub(crate) use address::address_scheme;

use super::{AnchorId, Block, Document, walk_blocks};
use crate::source::{FileId, Sources};
use crate::style::Settings;

/// One input file, with what it includes. Labels and note keys are looked up in it before the rest of the book.
pub(crate) struct Chapter {
    pub file: FileId,
    pub blocks: Vec<Block>,
}

/// Problems, errors among them, are reported to `sources`.
pub(crate) fn bind(mut chapters: Vec<Chapter>, settings: &Settings, sources: &mut Sources) -> Document {
    let mut document = Document::default();
    let mut counter = number::Counter::new(settings, &mut document, &chapters);
    for (index, chapter) in chapters.iter_mut().enumerate() {
        counter.chapter(index, chapter, sources);
    }
    let labels = counter.finish();
    for (index, chapter) in chapters.iter_mut().enumerate() {
        let mut linker = links::Linker { labels: &labels, chapter: index, settings, sources, may_note: true };
        walk_blocks(&mut linker, &mut chapter.blocks);
    }
    notes::gather(&mut chapters, &mut document, settings, sources);
    document.blocks = chapters.into_iter().flat_map(|chapter| chapter.blocks).collect();
    number::list_headings(&mut document);
    document
}

impl Document {
    fn new_anchor(&mut self, text_before: usize) -> AnchorId {
        self.anchors.push(text_before);
        AnchorId(self.anchors.len() as u32 - 1)
    }
}
