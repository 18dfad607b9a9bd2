//! Closing up the lines of Chinese and Japanese, which have no spaces for a line's end to stand for.
//!
//! Most readers make a plain space of a line's end. A space that the author typed must stay, so the source is asked
//! which of the two it was.

use super::prose::{Edit, Passage, Piece, Prose, holds, reflow};
use crate::document::{Block, Inline, InlineKind, walk_blocks};
use crate::source::Sources;
use crate::style::{Locale, Settings};

/// The first byte of U+3000 in UTF-8. Text with no byte as high has nothing to close up.
const FIRST_WIDE_BYTE: u8 = 0xE3;
/// How many spaces are looked past for the end of a line.
const MOST_TRAILING_SPACES: usize = 80;

pub(super) fn close_up(blocks: &mut [Block], settings: &Settings, sources: &Sources) {
    let may_be_wide = |kind: &InlineKind| match kind {
        InlineKind::Text(words) => words.bytes().fold(0, u8::max) >= FIRST_WIDE_BYTE,
        _ => false,
    };
    let mend = |content: &mut Vec<Inline>, locale: &'static Locale| {
        if !holds(content, &may_be_wide) {
            return;
        }
        if settings.reflow {
            reflow(content);
        }
        let passage = Passage::of(content, locale);
        let (mut edits, mut done) = (Vec::new(), 0);
        for piece in passage.pieces.iter().filter(|piece| !piece.locale.spaces_wide_words) {
            find(piece, &passage.text, sources, &mut done, &mut edits);
        }
        passage.apply(edits);
    };
    walk_blocks(&mut Prose::new(&settings.language, mend), blocks);
}

/// Takes out the white space round each needless line end in `piece`, which is part of `text`. White space
/// before the offset `done` has been dealt with.
fn find(piece: &Piece<'_>, text: &str, sources: &Sources, done: &mut usize, edits: &mut Vec<Edit>) {
    let source = (!piece.span.is_nowhere()).then(|| sources.text(piece.span.file));
    let source = source.as_deref().unwrap_or_default().as_bytes();
    let ends_at = |at: usize| {
        let mut rest = source.get(at..).unwrap_or_default().iter().take(MOST_TRAILING_SPACES);
        rest.find(|byte| !b" \t".contains(byte)).is_some_and(|byte| b"\r\n".contains(byte))
    };
    for (offset, space) in piece.words.match_indices([' ', '\n']) {
        let at = piece.start + offset;
        // Where escapes have put a piece out of step with its source, its end is still known.
        let is_last = offset + 1 == piece.words.len();
        let is_end = space == "\n"
            || ends_at(piece.span.start as usize + offset)
            || (is_last && ends_at((piece.span.end as usize).saturating_sub(1)));
        if !is_end || at < *done {
            continue;
        }
        let (before, after) = (text[..at].trim_ascii_end(), text[at..].trim_ascii_start());
        *done = text.len() - after.len();
        if before.chars().next_back().zip(after.chars().next()).is_some_and(|(last, next)| run_on(last, next)) {
            edits.extend((before.len()..*done).map(|at| (at, String::new())));
        }
    }
}

/// Whether `c` belongs to Chinese or Japanese writing, as a letter or a mark.
pub(super) fn is_unspaced(c: char) -> bool {
    matches!(c,
        '\u{2E80}'..='\u{312F}' | '\u{3190}'..='\u{31FF}' | '\u{3220}'..='\u{325F}' | '\u{3280}'..='\u{9FFF}'
        | '\u{F900}'..='\u{FAFF}' | '\u{FE30}'..='\u{FE4F}' | '\u{FF01}'..='\u{FF9F}' | '\u{20000}'..='\u{3FFFF}'
        | '\u{E0100}'..='\u{E01EF}')
}

/// Whether no space belongs between two characters.
pub(super) fn run_on(last: char, next: char) -> bool {
    let is_hangul = |c: char| matches!(c, '\u{1100}'..='\u{11FF}' | '\u{3130}'..='\u{318F}' | '\u{AC00}'..='\u{D7FF}');
    // A full-width mark brings its own space, whatever stands beside it.
    let holds_to = |wide: char, other: char| {
        is_unspaced(wide) && (is_unspaced(other) || "“”‘’…‥—―·".contains(other) || !wide.is_alphanumeric())
    };
    !is_hangul(last) && !is_hangul(next) && (holds_to(last, next) || holds_to(next, last))
}
