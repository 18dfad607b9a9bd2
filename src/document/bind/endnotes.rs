//! Taking notes from the foot of the page, to be listed after their chapter or the book.

use std::mem::take;

use crate::document::outline::bare;
use crate::document::{
    AnchorId, Block, BlockKind, Document, Heading, Inline, InlineKind, ListItem, Marker, Visitor, walk_blocks,
};
use crate::source::Span;
use crate::style::{Settings, Spoilers};

/// The notes that have been called and not yet printed, chapter by chapter.
#[derive(Default)]
pub(super) struct Endnotes {
    chapters: Vec<ChapterNotes>,
}

#[derive(Default)]
struct ChapterNotes {
    title: Vec<Inline>,
    notes: Vec<ListItem>,
}

impl Endnotes {
    pub fn begin_chapter(&mut self, heading: &Heading, span: Span, settings: &Settings) {
        let mut title = bare(&heading.content, settings.spoilers == Spoilers::Hide);
        if let Some(number) = heading.label.as_ref().or(heading.number.as_ref()) {
            title.insert(
                0,
                Inline::text(format!("{number}{}", if title.is_empty() { "" } else { ". " }), span.slice(0..0)),
            );
        }
        self.chapters.push(ChapterNotes { title, notes: Vec::new() });
    }

    /// Takes the notes that `block` is the first to call. Its calls then lead to the list, and bring nothing to the page.
    pub fn take_from(&mut self, block: &mut Block, document: &mut Document) {
        if self.chapters.is_empty() {
            self.chapters.push(ChapterNotes::default());
        }
        let notes = &mut self.chapters.last_mut().expect("one was just added").notes;
        NoteCollector { document, notes }.block(block);
    }

    /// The waiting notes as lists. Those of several chapters stand under the chapters' titles, at `level`.
    pub fn flush(&mut self, level: u8) -> Vec<Block> {
        let has_titles = self.chapters.iter().filter(|chapter| !chapter.notes.is_empty()).count() > 1;
        let mut blocks = Vec::new();
        for ChapterNotes { title, notes } in &mut self.chapters {
            let Some(span) = notes.first().map(|first| first.span) else { continue };
            if has_titles && !title.is_empty() {
                let heading = Heading { numbered: false, listed: false, ..Heading::new(level.into(), title.clone()) };
                blocks.push(Block::new(BlockKind::Heading(heading), title[0].span));
            }
            blocks.push(Block::named("endnotes", vec![Block::new(BlockKind::List(take(notes)), span)], span));
        }
        self.chapters.drain(..self.chapters.len().saturating_sub(1));
        blocks
    }
}

struct NoteCollector<'a> {
    document: &'a mut Document,
    notes: &'a mut Vec<ListItem>,
}

impl Visitor for NoteCollector<'_> {
    fn inlines(&mut self, content: &mut Vec<Inline>) {
        let mut places: Vec<(usize, AnchorId)> = Vec::new();
        for (at, inline) in content.iter_mut().enumerate() {
            let InlineKind::Call { note: id, first: first @ true, .. } = &mut inline.kind else {
                self.within_inline(inline);
                continue;
            };
            *first = false;
            let note = &mut self.document.notes[id.0 as usize];
            places.push((at, note.call));
            let (mut body, span, anchor) = (take(&mut note.body), note.span, note.anchor);
            // A note that this one calls comes after it.
            let own = self.notes.len();
            self.notes.push(ListItem { marker: Marker::Note(*id), body: Vec::new(), span });
            walk_blocks(self, &mut body);
            match body.first_mut() {
                Some(Block { anchor: vacant @ None, .. }) => *vacant = Some(anchor),
                _ => body.insert(0, Block { anchor: Some(anchor), ..Block::placeholder(span) }),
            }
            self.notes[own].body = body;
        }
        if !places.is_empty() {
            let mut places = places.into_iter().peekable();
            for (at, inline) in take(content).into_iter().enumerate() {
                content.extend(
                    places.next_if(|(call, _)| *call == at).map(|(_, anchor)| Inline::anchor(anchor, inline.span)),
                );
                content.push(inline);
            }
        }
    }
}
