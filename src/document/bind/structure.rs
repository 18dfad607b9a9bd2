//! Finding which headings are the title, the parts and the chapters of a book, and which of them take numbers.
//!
//! Authors choose their levels freely, so the levels are settled first: in a book a chapter ends up at level 1 and
//! a part at level 0. Then the headings are counted. One that has a number in its title, or belongs to the front or
//! back matter, gets none.

use super::Chapter;
use super::count::count;
use super::title::{TitleHeadings, take_title};
use super::titles::{Rank, heading_of, own_number, top_level};
use crate::document::{Block, BlockKind, Command, Heading, plain_text};
use crate::style::{ChapterLevel, ChapterStart, Settings};

/// The blocks of the running text, with those in groups that only style or align them.
pub(super) fn running_text<'a>(blocks: &'a mut [Block], found: &mut Vec<&'a mut Block>) {
    for block in blocks {
        if block.kind.group().is_some() {
            running_text(block.kind.group().expect("it was seen to be a group"), found);
        } else {
            found.push(block);
        }
    }
}

/// Returns what was taken out for the title page, and the level that chapters now have. That is 1 unless they run
/// on, as in an article.
pub(super) fn find(chapters: &mut [Chapter], settings: &Settings) -> (TitleHeadings, u8) {
    let mut blocks = Vec::new();
    chapters.iter_mut().for_each(|chapter| running_text(&mut chapter.blocks, &mut blocks));
    let is_book = settings.chapter_start != ChapterStart::None || settings.chapter_level != ChapterLevel::Auto;
    let from_headings = if is_book { take_title(&mut blocks, settings) } else { TitleHeadings::default() };
    let mut headings: Vec<&mut Heading> = blocks.iter_mut().filter_map(|block| heading_of(block)).collect();
    match settings.chapter_level {
        ChapterLevel::Level(level) => raise(&mut headings, level),
        ChapterLevel::Auto if is_book && !headings.iter().any(|heading| heading.is_fixed) => find_parts(&mut headings),
        ChapterLevel::Auto => {}
    }
    let chapter_level = if is_book { 1 } else { top_level(&headings).unwrap_or(1) };
    count(&mut blocks, chapter_level, settings);
    for block in blocks {
        if matches!(block.kind, BlockKind::Command(Command::Appendix | Command::BackMatter)) {
            block.kind = Block::placeholder(block.span).kind;
        }
    }
    (from_headings, chapter_level)
}

/// Makes chapters of the headings at `level`, and parts of those above.
fn raise(headings: &mut [&mut Heading], level: u8) {
    headings.iter_mut().for_each(|heading| heading.level = heading.level.saturating_sub(level - 1));
}

/// Brings the top level to 1, and then makes parts of the headings there that call themselves so.
fn find_parts(headings: &mut [&mut Heading]) {
    if let Some(top) = top_level(headings) {
        raise(headings, top);
    }
    let is_named = |heading: &Heading| {
        heading.level == 1 && own_number(&plain_text(&heading.content)).is_some_and(|own| own.rank == Rank::Part)
    };
    // A part has chapters: "Book I" with nothing but its text is a chapter itself.
    let has_chapters = |pair: &[&mut Heading]| is_named(pair[0]) && pair[1].level > 0 && !is_named(pair[1]);
    let leading = headings.windows(2).filter(|pair| has_chapters(pair)).count();
    if leading * 2 > headings.iter().filter(|heading| is_named(heading)).count() {
        headings.iter_mut().filter(|heading| is_named(heading)).for_each(|heading| heading.level = 0);
    }
    // The headings under a part are its chapters, up to one that stands as high as the part did.
    for part in headings.chunk_by_mut(|_, next| next.level > 0).filter(|part| part[0].level == 0) {
        let end = part.iter().position(|heading| heading.level == 1).unwrap_or(part.len());
        if let Some(top) = top_level(&part[..end]) {
            raise(&mut part[..end], top);
        }
    }
}
