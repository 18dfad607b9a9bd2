//! Putting in the parts that are made from the rest of the book: lists of figures and tables, endnotes, the
//! references and the index.
//!
//! Each goes where its command stands, under the heading just before that or else under one of its own. Endnotes,
//! references and index that no command asks for follow the text, in that order.

use std::mem::take;

use super::endnotes::Endnotes;
use super::structure::running_text;
use crate::document::outline::bare;
use crate::document::{
    Block, BlockKind, Command, Document, Entry, Heading, Inline, Listed, ListedLine, Visitor, plain_text, walk_blocks,
};
use crate::source::{Concern, Problem, Sources, Span};
use crate::style::{Notes, Settings, Spoilers};

const INDEX_COLUMNS: u8 = 2;

/// `references` are the lines of the bibliography.
pub(super) fn add(document: &mut Document, references: Vec<ListedLine>, settings: &Settings, sources: &mut Sources) {
    let mut blocks = take(&mut document.blocks);
    let mut finder = CommandFinder { commands: Vec::new() };
    walk_blocks(&mut finder, &mut blocks);
    let has = |command: Command| finder.commands.contains(&command);
    let notes = if settings.notes == Notes::Foot && has(Command::Notes) { Notes::BookEnd } else { settings.notes };
    let has_endnotes = matches!(notes, Notes::ChapterEnd | Notes::BookEnd) && !document.notes.is_empty();
    let wanted = [
        (Command::Notes, has_endnotes && notes == Notes::BookEnd),
        (Command::Bibliography, !references.is_empty()),
        (Command::Index, !document.index.is_empty()),
    ];
    for (command, _) in wanted.into_iter().filter(|(command, is_wanted)| *is_wanted && !has(*command)) {
        supply(command, &mut blocks, settings);
    }
    let mut captions = Captions { document, settings, figures: Vec::new(), tables: Vec::new() };
    if has(Command::ListOfFigures) || has(Command::ListOfTables) {
        walk_blocks(&mut captions, &mut blocks);
    }
    let Captions { figures, tables, .. } = captions;
    let endnotes = has_endnotes.then(Endnotes::default);
    let mut generator = PartGenerator {
        document,
        settings,
        sources,
        figures,
        tables,
        references,
        endnotes,
        notes,
        columns: None,
        has_index: false,
    };
    generator.body(&mut blocks, true);
    // Notes that are called after their place was passed must still be printed.
    generator.end_chapter(&mut blocks);
    document.blocks = blocks;
}

/// The table of contents. Depth counts from the highest level that the document uses.
pub(super) fn contents(document: &Document, settings: &Settings) -> Vec<Block> {
    let above = document.top_level() - 1;
    let line = |entry: &Entry| ListedLine {
        number: entry.number.clone(),
        leads_to: Some(entry.anchor),
        ..ListedLine::new(entry.level.saturating_sub(above), entry.content.clone(), entry.span)
    };
    let listed = document
        .outline
        .iter()
        .filter(|entry| entry.is_listed && entry.level.saturating_sub(above) <= settings.toc_depth);
    let lines: Vec<ListedLine> = listed.map(line).collect();
    let is_empty = lines.is_empty();
    let title = Heading { listed: false, ..unnumbered(1, settings.words().contents) };
    let blocks = [BlockKind::Heading(title), BlockKind::Entries(Listed::Contents, lines)];
    blocks.into_iter().filter(|_| !is_empty).map(|kind| Block::new(kind, Span::NOWHERE)).collect()
}

/// Adds a command that the author left out: under an empty heading that is meant for it, before the parts that
/// come after it, or at the end.
fn supply(command: Command, blocks: &mut Vec<Block>, settings: &Settings) {
    let made = Block::new(BlockKind::Command(command), Span::NOWHERE);
    if let Some(heading) = vacant_heading(command, blocks, settings) {
        let (span, own) = (heading.span, std::mem::replace(heading, Block::placeholder(Span::NOWHERE)));
        *heading = Block::new(BlockKind::Styled { style: Box::default(), body: vec![own, made] }, span);
        return;
    }
    let is_later = |block: &Block| match block.kind {
        BlockKind::Command(Command::Bibliography) => command == Command::Notes,
        ref kind => *kind == BlockKind::Command(Command::Index),
    };
    let at = blocks.iter().position(is_later).map_or(blocks.len(), |at| {
        let own_heading = title_before(&blocks[..at]).unwrap_or(at);
        own_heading - idle_tail(&blocks[..own_heading])
    });
    blocks.insert(at, made);
}

/// The last heading that has nothing under it and names the part that `command` makes.
fn vacant_heading<'b>(command: Command, blocks: &'b mut [Block], settings: &Settings) -> Option<&'b mut Block> {
    let words = settings.book_words();
    let names: &[&str] = match command {
        Command::Notes => &[words.notes, "notes", "endnotes"],
        Command::Bibliography => &[words.references, "references", "bibliography", "works cited", "literature"],
        _ => &[words.index, "index"],
    };
    let mut text = Vec::new();
    running_text(blocks, &mut text);
    text.retain(|block| !block.is_idle());
    let is_heading = |at: usize| text.get(at).is_none_or(|block| matches!(block.kind, BlockKind::Heading(_)));
    let at = (0..text.len()).rfind(|at| match &text[*at].kind {
        BlockKind::Heading(heading) if is_heading(at + 1) => {
            let title = plain_text(&heading.content).to_lowercase();
            names.iter().any(|name| name.to_lowercase() == title)
        }
        _ => false,
    })?;
    Some(text.swap_remove(at))
}

/// How many blocks at the end print nothing.
fn idle_tail(blocks: &[Block]) -> usize {
    blocks.iter().rev().take_while(|block| block.is_idle()).count()
}

/// Where the heading stands that `blocks` end with, unless that is the title of a part.
fn title_before(blocks: &[Block]) -> Option<usize> {
    let at = (blocks.len() - idle_tail(blocks)).checked_sub(1)?;
    matches!(&blocks[at].kind, BlockKind::Heading(heading) if heading.level > 0).then_some(at)
}

struct CommandFinder {
    commands: Vec<Command>,
}

impl Visitor for CommandFinder {
    fn block(&mut self, block: &mut Block) {
        match block.kind {
            BlockKind::Command(command) if !self.commands.contains(&command) => self.commands.push(command),
            _ => self.within_block(block),
        }
    }

    fn inlines(&mut self, _: &mut Vec<Inline>) {}
}

/// Lists the numbered figures and tables, and gives them anchors.
struct Captions<'a> {
    document: &'a mut Document,
    settings: &'a Settings,
    figures: Vec<ListedLine>,
    tables: Vec<ListedLine>,
}

impl Visitor for Captions<'_> {
    fn block(&mut self, block: &mut Block) {
        self.within_block(block);
        let (caption, list) = match &block.kind {
            BlockKind::Figure(figure) => (&figure.caption, &mut self.figures),
            BlockKind::Table(table) => (&table.caption, &mut self.tables),
            _ => return,
        };
        if let Some(number) = caption.number {
            let leads_to = Some(*block.anchor.get_or_insert_with(|| self.document.new_anchor(0)));
            let content = bare(&caption.content, self.settings.spoilers == Spoilers::Hide);
            list.push(ListedLine {
                number: Some(self.settings.language.in_digits(number)),
                leads_to,
                ..ListedLine::new(1, content, block.span)
            });
        }
    }
}

struct PartGenerator<'a> {
    document: &'a mut Document,
    settings: &'a Settings,
    sources: &'a mut Sources,
    figures: Vec<ListedLine>,
    tables: Vec<ListedLine>,
    references: Vec<ListedLine>,
    endnotes: Option<Endnotes>,
    notes: Notes,
    /// What the last `columns` command said.
    columns: Option<u8>,
    has_index: bool,
}

impl PartGenerator<'_> {
    /// Goes through `blocks` in reading order. They `are_running` text unless they lie in a list, box or the like.
    fn body(&mut self, blocks: &mut Vec<Block>, are_running: bool) {
        for mut block in take(blocks) {
            match &mut block.kind {
                BlockKind::Command(Command::Columns(count)) => self.columns = Some(*count),
                BlockKind::Command(command) => {
                    let command = *command;
                    if command == Command::Index && !are_running {
                        let message = "the index cannot stand within a list, quotation, box or table";
                        self.sources.report(Problem::warning(Concern::Placement, block.span, message));
                        block.kind = Block::placeholder(block.span).kind;
                    } else if self.part(command, block.span, blocks) {
                        block.kind = Block::placeholder(block.span).kind;
                    }
                }
                BlockKind::Heading(heading) if are_running && heading.level <= self.document.chapter_level => {
                    if self.notes == Notes::ChapterEnd {
                        self.end_chapter(blocks);
                    }
                    self.endnotes
                        .iter_mut()
                        .for_each(|endnotes| endnotes.begin_chapter(heading, block.span, self.settings));
                }
                _ => {}
            }
            match block.kind.group() {
                Some(body) => self.body(body, are_running),
                None => {
                    if let Some(endnotes) = self.endnotes.as_mut().filter(|_| are_running) {
                        endnotes.take_from(&mut block, self.document);
                    }
                    block.kind.bodies().into_iter().for_each(|body| self.body(body, false));
                }
            }
            blocks.push(block);
        }
    }

    /// Adds the notes that are waiting after the last of `blocks` that prints anything.
    fn end_chapter(&mut self, blocks: &mut Vec<Block>) {
        let Some(endnotes) = &mut self.endnotes else { return };
        let level = self.document.chapter_level.saturating_add(1);
        let notes = endnotes.flush(level);
        if !notes.is_empty() {
            let title = Heading { listed: false, ..unnumbered(level, self.settings.book_words().notes) };
            let at = blocks.len() - idle_tail(blocks);
            blocks.splice(at..at, [Block::new(BlockKind::Heading(title), Span::NOWHERE)].into_iter().chain(notes));
        }
    }

    /// Adds what `command` stands for, if it is one of those that stand for a part.
    fn part(&mut self, command: Command, span: Span, blocks: &mut Vec<Block>) -> bool {
        let (words, level) = (self.settings.book_words(), self.document.chapter_level);
        let listed = |kind: Listed, lines: &mut Vec<ListedLine>| {
            Vec::from_iter((!lines.is_empty()).then(|| Block::new(BlockKind::Entries(kind, take(lines)), span)))
        };
        let (title, body) = match command {
            Command::ListOfFigures => (words.figures, listed(Listed::Contents, &mut self.figures)),
            Command::ListOfTables => (words.tables, listed(Listed::Contents, &mut self.tables)),
            Command::Bibliography => (words.references, listed(Listed::References, &mut self.references)),
            Command::Notes if self.notes == Notes::ChapterEnd && title_before(blocks).is_none() => {
                self.end_chapter(blocks);
                return true;
            }
            Command::Notes => {
                (words.notes, self.endnotes.iter_mut().flat_map(|notes| notes.flush(level.saturating_add(1))).collect())
            }
            Command::Index => (words.index, self.index(span)),
            Command::Contents => {
                // The contents bring their own heading.
                let title = title_before(blocks).map(|at| &mut blocks[at]);
                let is_same = |heading: &Heading| {
                    plain_text(&heading.content).eq_ignore_ascii_case(self.settings.words().contents)
                };
                if let Some(title) = title.filter(|title| matches!(&title.kind, BlockKind::Heading(it) if is_same(it)))
                {
                    title.kind = Block::placeholder(span).kind;
                }
                return false;
            }
            // Outside the running text these have done nothing.
            Command::Appendix | Command::BackMatter => return true,
            _ => return false,
        };
        if body.is_empty() {
            let message = format!("`{command}` prints nothing, for there is nothing left to list");
            self.sources.report(Problem::note(Concern::IgnoredOption, span, message));
            return true;
        }
        if title_before(blocks).is_none() {
            let anchor = Some(self.document.new_anchor(self.document.text_bytes));
            blocks.push(Block { anchor, ..Block::new(BlockKind::Heading(unnumbered(level, title)), span) });
        }
        // The index is set again when its pages are known. On a page of its own, nothing else need be.
        if let Some(title) = title_before(blocks).filter(|_| command == Command::Index) {
            blocks.insert(title, Block::new(BlockKind::Command(Command::PageBreak), span));
        }
        blocks.extend(body);
        true
    }

    /// The place of the index, in its columns. Its lines are made when the pages are known.
    fn index(&mut self, span: Span) -> Vec<Block> {
        if self.document.index.is_empty() || std::mem::replace(&mut self.has_index, true) {
            return Vec::new();
        }
        let before = self.columns.unwrap_or(self.settings.columns);
        let commands = [Command::Columns(INDEX_COLUMNS.max(before)), Command::Index, Command::Columns(before)];
        commands.map(|command| Block::new(BlockKind::Command(command), span)).into()
    }
}

fn unnumbered(level: u8, title: &str) -> Heading {
    Heading { numbered: false, ..Heading::new(level.into(), vec![Inline::text(title, Span::NOWHERE)]) }
}
