//! Taking notes out of the flow, and tying each to its calls.

use std::mem;

use rustc_hash::FxHashMap;

use super::Chapter;
use crate::document::{Block, BlockKind, Document, Inline, InlineKind, Note, NoteId, Visitor, walk_blocks};
use crate::source::{Concern, FileId, Problem, Sources, Span, limits};
use crate::style::{ChapterStart, Settings};

/// Where a definition stands: its chapter, its file, and its offset there.
type Position = (usize, FileId, u32);

/// What a copied component costs of the limit on text, besides its words.
const COMPONENT_BYTES: usize = 64;

struct Binder<'a> {
    document: &'a mut Document,
    sources: &'a mut Sources,
    /// The definitions of each key, in order of position.
    definitions: FxHashMap<String, Vec<(Position, NoteId)>>,
    states: Vec<State>,
    chapter: usize,
    depth: usize,
    /// Which stretch of the book is in hand. Each counts its notes from 1.
    stretch: usize,
    counts: FxHashMap<usize, u64>,
    /// The copy of a note that is set again in a later stretch.
    copies: FxHashMap<(NoteId, usize), NoteId>,
    /// Counting starts above this, so that it never meets a number that the author gave.
    highest_key: FxHashMap<usize, u64>,
    restarts: bool,
    pass: Pass,
}

#[derive(Clone, Copy)]
struct State {
    /// The chapter that the note stands in.
    chapter: usize,
    used: Use,
    /// The stretch that counted it, unless it keeps the author's number.
    counted_in: Option<usize>,
    /// Itself, unless it is a copy.
    original: NoteId,
}

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Unused,
    Referred,
    Called,
}

#[derive(Clone, Copy, PartialEq)]
enum Pass {
    /// Moves every note's text into the document's table.
    Define,
    /// Finds the note that each reference means.
    Refer,
    /// Marks first calls and counts, following each note's own calls as they are met.
    Call,
    /// Places notes that only uncalled notes refer to.
    Rescue,
}

/// `add_more` runs when every call knows its note but none is counted yet, so that it can add notes of its own.
pub(super) fn gather<T>(
    chapters: &mut [Chapter],
    document: &mut Document,
    settings: &Settings,
    sources: &mut Sources,
    add_more: impl FnOnce(&mut Document, &mut [Chapter], &mut Sources) -> T,
) -> T {
    let mut binder = Binder {
        document,
        sources,
        definitions: FxHashMap::default(),
        states: Vec::new(),
        chapter: 0,
        depth: 0,
        stretch: 0,
        counts: FxHashMap::default(),
        copies: FxHashMap::default(),
        highest_key: FxHashMap::default(),
        restarts: settings.chapter_start != ChapterStart::None,
        pass: Pass::Define,
    };
    binder.run(Pass::Define, chapters);
    binder.definitions.values_mut().for_each(|found| found.sort_by_key(|(at, _)| *at));
    binder.run(Pass::Refer, chapters);
    (0..binder.states.len()).for_each(|note| binder.visit_note(note));
    let added = add_more(binder.document, chapters, binder.sources);
    binder.run(Pass::Call, chapters);
    binder.run(Pass::Rescue, chapters);
    added
}

impl Binder<'_> {
    fn run(&mut self, pass: Pass, chapters: &mut [Chapter]) {
        (self.pass, self.stretch) = (pass, 0);
        for (index, chapter) in chapters.iter_mut().enumerate() {
            self.chapter = index;
            walk_blocks(self, &mut chapter.blocks);
        }
    }

    fn define(&mut self, number: String, mut body: Vec<Block>, block: Option<&mut Block>, span: Span) -> NoteId {
        if self.pass == Pass::Define {
            walk_blocks(self, &mut body);
        }
        let anchor = block.and_then(|block| block.anchor.take()).unwrap_or_else(|| self.document.new_anchor(0));
        let call = self.document.new_anchor(0);
        self.document.notes.push(Note { number, body, span, anchor, call });
        let original = NoteId(self.states.len() as u32);
        self.states.push(State { chapter: self.chapter, used: Use::Unused, counted_in: None, original });
        original
    }

    /// `note`, or a copy of it if its number means another note in the stretch in hand.
    fn at_hand(&mut self, note: NoteId, span: Span) -> NoteId {
        let State { counted_in, original, .. } = self.states[note.0 as usize];
        if counted_in.is_none_or(|stretch| stretch == self.stretch) {
            return note;
        }
        if let Some(copy) = self.copies.get(&(original, self.stretch)) {
            return *copy;
        }
        let Note { body, span: written, .. } = &self.document.notes[original.0 as usize];
        let (mut body, written, mut copier) = (body.clone(), *written, Copier { bytes: 0 });
        walk_blocks(&mut copier, &mut body);
        if let Err(problem) = self.sources.charge(copier.bytes, span) {
            self.sources.report(problem);
            // The build has failed, and no more need be copied.
            self.states[note.0 as usize].counted_in = None;
            return note;
        }
        let copy = self.define(String::new(), body, None, written);
        self.states[copy.0 as usize].original = original;
        self.copies.insert((original, self.stretch), copy);
        copy
    }

    /// The next definition in the reference's file, else the nearest before, else one in another file.
    fn look_up(&self, key: &str, span: Span) -> Option<NoteId> {
        let found = self.definitions.get(key)?;
        let split = found.partition_point(|(at, _)| *at < (self.chapter, span.file, span.start));
        let near = [found.get(split), split.checked_sub(1).map(|before| &found[before])];
        let near = || near.into_iter().flatten();
        let in_file = near().find(|(at, _)| (at.0, at.1) == (self.chapter, span.file));
        in_file.or_else(|| near().find(|(at, _)| at.0 == self.chapter)).or_else(|| near().next()).map(|(_, note)| *note)
    }

    fn visit_note(&mut self, note: usize) {
        let mut body = mem::take(&mut self.document.notes[note].body);
        let outer = mem::replace(&mut self.chapter, self.states[note].chapter);
        self.depth += 1;
        if self.depth > limits::NESTING / 10 {
            let message = format!("notes within notes nest deeper than the limit of {}", limits::NESTING / 10);
            self.sources.report(Problem::error(self.document.notes[note].span, message));
        } else {
            walk_blocks(self, &mut body);
        }
        self.depth -= 1;
        self.chapter = outer;
        self.document.notes[note].body = body;
    }

    fn call(&mut self, note: NoteId, marked: bool) -> bool {
        let index = note.0 as usize;
        let due = match self.states[index].used {
            Use::Unused => true,
            Use::Referred => marked || self.pass == Pass::Rescue,
            Use::Called => false,
        };
        if due {
            self.states[index].used = Use::Called;
            if self.document.notes[index].number.is_empty() {
                let count = self.counts.entry(self.stretch).or_default();
                *count = self.highest_key.get(&self.chapter).map_or(*count, |key| *key.max(count)).saturating_add(1);
                self.document.notes[index].number = count.to_string();
                self.states[index].counted_in = Some(self.stretch);
            }
            self.visit_note(index);
        }
        due
    }
}

impl Visitor for Binder<'_> {
    fn block(&mut self, block: &mut Block) {
        match &mut block.kind {
            // What stays in the flow brings the note to that page if nothing else calls it.
            BlockKind::Note { key, keeps_key, body } => {
                let (key, body, span) = (mem::take(key), mem::take(body), block.span);
                let number = if *keeps_key { key.clone() } else { String::new() };
                let highest = self.highest_key.entry(self.chapter).or_default();
                *highest = number.parse().unwrap_or(0).max(*highest);
                let note = self.define(number, body, Some(block), span);
                self.definitions.entry(key).or_default().push(((self.chapter, span.file, span.start), note));
                let call = InlineKind::Call { note, first: false, marked: false };
                block.kind = BlockKind::Paragraph(vec![Inline::new(call, span)]);
                return;
            }
            BlockKind::Heading(heading) if heading.level <= 1 && self.restarts && self.depth == 0 => self.stretch += 1,
            // The number of a note that nothing calls leads back to where it was written.
            BlockKind::Paragraph(content) => {
                if let [Inline { kind: InlineKind::Call { note, first, marked: false }, span }] = &mut content[..]
                    && matches!(self.pass, Pass::Call | Pass::Rescue)
                    && self.call(*note, false)
                {
                    *first = true;
                    let place = Inline::anchor(self.document.notes[note.0 as usize].call, *span);
                    content.push(place);
                    return;
                }
            }
            _ => {}
        }
        self.within_block(block);
    }

    fn inline(&mut self, inline: &mut Inline) {
        match (&mut inline.kind, self.pass) {
            (InlineKind::Note(body), _) => {
                let note = self.define(String::new(), mem::take(body), None, inline.span);
                inline.kind = InlineKind::Call { note, first: false, marked: true };
                self.inline(inline);
            }
            (InlineKind::NoteReference(key), Pass::Refer) => match self.look_up(key, inline.span) {
                Some(note) => {
                    self.states[note.0 as usize].used = Use::Referred;
                    // A number that the author gave in another file is taken here too.
                    let highest = self.highest_key.entry(self.chapter).or_default();
                    *highest = self.document.notes[note.0 as usize].number.parse().unwrap_or(0).max(*highest);
                    inline.kind = InlineKind::Call { note, first: false, marked: true };
                }
                None => {
                    self.sources.report(Problem::warning(
                        Concern::MissingNote,
                        inline.span,
                        format!("there is no note `{key}`"),
                    ));
                    inline.kind = InlineKind::Text(format!("[{key}]"));
                }
            },
            (InlineKind::Call { note, first, marked }, Pass::Call | Pass::Rescue) => {
                if *marked {
                    *note = self.at_hand(*note, inline.span);
                }
                *first |= self.call(*note, *marked)
            }
            _ => self.within_inline(inline),
        }
    }
}

/// Makes a note's text fit to be set a second time, and measures it.
struct Copier {
    bytes: usize,
}

impl Visitor for Copier {
    fn block(&mut self, block: &mut Block) {
        block.anchor = None;
        self.bytes += COMPONENT_BYTES + if let BlockKind::Code(code) = &block.kind { code.text.len() } else { 0 };
        self.within_block(block);
    }

    fn inline(&mut self, inline: &mut Inline) {
        self.bytes += COMPONENT_BYTES;
        match &mut inline.kind {
            InlineKind::Text(text) | InlineKind::Math(text) => self.bytes += text.len(),
            InlineKind::Anchor(_, anchor) => *anchor = None,
            InlineKind::Call { first, .. } => *first = false,
            _ => self.within_inline(inline),
        }
    }
}
