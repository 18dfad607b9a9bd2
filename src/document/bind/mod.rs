//! Joins the files of a book into one document.
//!
//! Each step is a file, and [`bind`] lists them in order: what the blocks are, then their numbers, links and notes,
//! then the parts that are made from all these, and last the finish of the text.

mod address;
mod count;
mod detect;
mod directions;
mod endnotes;
mod front;
mod generated;
mod labels;
mod line_ends;
mod links;
mod macros;
mod notes;
mod number;
mod prose;
mod punctuation;
mod scenes;
mod spacing;
mod structure;
mod title;
mod titles;
mod translate;
mod verse;

pub(crate) use address::address_scheme;

use super::cite::{self, Works};
use super::{Block, Document, outline, walk_blocks};
use crate::source::{Concern, FileId, Problem, Sources};
use crate::style::{Settings, Spoilers};

/// One input file, with what it includes. Labels and note keys are looked up in it before the rest of the book.
pub(crate) struct Chapter {
    pub file: FileId,
    pub blocks: Vec<Block>,
}

/// Problems, errors among them, are reported to `sources`. A title or language that is found in the text goes into `settings`.
pub(crate) fn bind(
    mut chapters: Vec<Chapter>,
    works: Option<&Works>,
    settings: &mut Settings,
    sources: &mut Sources,
) -> Document {
    detect::language(&mut chapters, settings, sources);
    translate::supplied_words(&mut chapters, settings, sources);
    macros::expand(&mut chapters, settings, sources);
    chapters.iter_mut().for_each(|chapter| directions::carry_out(&mut chapter.blocks, settings, sources));
    let (from_headings, chapter_level) = structure::find(&mut chapters, settings);
    let mut document = Document { front: front::gather(from_headings, settings), chapter_level, ..Document::default() };
    // A note's "[1]" would be taken for a citation.
    if works.is_some_and(Works::are_bracketed_numbers) && settings.is_preset("note-call") {
        settings.note_call = "{n}".to_owned();
    }
    let settings = &*settings;
    for chapter in &mut chapters {
        verse::find(&mut chapter.blocks, settings, sources);
        line_ends::close_up(&mut chapter.blocks, settings, sources);
        scenes::mark(&mut chapter.blocks, settings);
    }
    link(&mut chapters, &mut document, settings, sources);
    let references = notes::gather(&mut chapters, &mut document, settings, sources, |document, chapters, sources| {
        let mut texts: Vec<&mut Vec<Block>> = chapters.iter_mut().map(|chapter| &mut chapter.blocks).collect();
        cite::resolve(document, &mut texts, works, settings, sources)
    });
    document.blocks = chapters.into_iter().flat_map(|chapter| chapter.blocks).collect();
    if settings.smart_quotes {
        punctuation::apply(&mut document, &settings.language);
    }
    let mut spacer = spacing::spacer(settings);
    walk_blocks(&mut spacer, &mut document.blocks);
    for note in &mut document.notes {
        walk_blocks(&mut spacer, &mut note.body);
        note.number = settings.language.in_digits(&note.number);
    }
    generated::add(&mut document, references, settings, sources);
    outline::list(&document.blocks, settings.spoilers == Spoilers::Hide, &mut document.outline);
    document.contents = generated::contents(&document, settings);
    if settings.drop_cap > 0 || settings.lead_in > 0 {
        scenes::open_chapters(&mut document.blocks, chapter_level, settings, &mut document.outline.is_empty());
    }
    document
}

/// Numbers what is counted, and then finds where each link leads.
fn link(chapters: &mut [Chapter], document: &mut Document, settings: &Settings, sources: &mut Sources) {
    let mut counter = number::Counter::new(settings, document, chapters);
    for (index, chapter) in chapters.iter_mut().enumerate() {
        counter.chapter(index, chapter, sources);
    }
    let labels = counter.finish();
    for (index, chapter) in chapters.iter_mut().enumerate() {
        let mut linker = links::Linker { labels: &labels, chapter: index, settings, sources, may_note: true };
        walk_blocks(&mut linker, &mut chapter.blocks);
    }
    for span in document.index.open_ranges() {
        let problem = Problem::warning(Concern::Unclosed, span, "this range of the index never ends");
        sources.report(problem.hint("mark its end with the same entry"));
    }
}
