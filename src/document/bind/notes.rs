//! Taking notes out of the flow, and tying each to its calls.

use std::mem;

use rustc_hash::FxHashMap;

use super::Chapter;
use crate::document::{Block, BlockKind, Document, Inline, InlineKind, Note, NoteId, Visitor, walk_blocks};
use crate::source::{Concern, FileId, Problem, Sources, Span, limits};
use crate::style::{ChapterStart, Settings};

/// Where a definition stands: its chapter, its file, and its offset there.
type Position = (usize, FileId, u32);

struct Binder<'a> {
    document: &'a mut Document,
    sources: &'a mut Sources,
    /// The definitions of each key, in order of position.
    definitions: FxHashMap<String, Vec<(Position, NoteId)>>,
    /// For each note, the chapter that it stands in, and how far it has come.
    states: Vec<(usize, Use)>,
    chapter: usize,
    depth: usize,
    count: u64,
    /// Counting starts above this, so that it never meets a number that the author gave.
    highest_key: FxHashMap<usize, u64>,
    restarts: bool,
    pass: Pass,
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

pub(super) fn gather(chapters: &mut [Chapter], document: &mut Document, settings: &Settings, sources: &mut Sources) {
    let mut binder = Binder {
        document,
        sources,
        definitions: FxHashMap::default(),
        states: Vec::new(),
        chapter: 0,
        depth: 0,
        count: 0,
        highest_key: FxHashMap::default(),
        restarts: settings.chapter_start != ChapterStart::None,
        pass: Pass::Define,
    };
    for pass in [Pass::Define, Pass::Refer, Pass::Call, Pass::Rescue] {
        binder.pass = pass;
        for (index, chapter) in chapters.iter_mut().enumerate() {
            binder.chapter = index;
            walk_blocks(&mut binder, &mut chapter.blocks);
        }
        match pass {
            Pass::Define => binder.definitions.values_mut().for_each(|found| found.sort_by_key(|(at, _)| *at)),
            Pass::Refer => (0..binder.states.len()).for_each(|note| binder.visit_note(note)),
            Pass::Call | Pass::Rescue => {}
        }
    }
}

impl Binder<'_> {
    fn define(&mut self, number: String, mut body: Vec<Block>, block: Option<&mut Block>, span: Span) -> NoteId {
        walk_blocks(self, &mut body);
        let anchor = block.and_then(|block| block.anchor.take()).unwrap_or_else(|| self.document.new_anchor(0));
        let call = self.document.new_anchor(0);
        self.document.notes.push(Note { number, body, span, anchor, call });
        self.states.push((self.chapter, Use::Unused));
        NoteId(self.states.len() as u32 - 1)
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
        let outer = mem::replace(&mut self.chapter, self.states[note].0);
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
        let due = match self.states[index].1 {
            Use::Unused => true,
            Use::Referred => marked || self.pass == Pass::Rescue,
            Use::Called => false,
        };
        if due {
            self.states[index].1 = Use::Called;
            if self.document.notes[index].number.is_empty() {
                self.count =
                    self.count.max(self.highest_key.get(&self.chapter).copied().unwrap_or(0)).saturating_add(1);
                self.document.notes[index].number = self.count.to_string();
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
            BlockKind::Heading(heading) if heading.level <= 1 && self.restarts && self.pass == Pass::Call => {
                self.count = 0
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
            }
            (InlineKind::NoteReference(key), Pass::Refer) => match self.look_up(key, inline.span) {
                Some(note) => {
                    self.states[note.0 as usize].1 = Use::Referred;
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
                *first |= self.call(*note, *marked)
            }
            _ => self.within_inline(inline),
        }
    }
}
