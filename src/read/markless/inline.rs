//! Inline directives: pairs the marks of a passage and builds its phrases.

use std::mem;
use std::ops::Range;

use super::passage::{Passage, footnote_marker};
use super::scan::{self, Mark, MarkKind};
use super::tree::{Phrase, PhraseKind, Surround};
use super::{Edition, State, compound};
use crate::read::check_nesting;
use crate::source::Problem;

/// The phrases in `range` of `passage`.
pub(super) fn parse(state: &mut State, passage: &Passage, range: Range<usize>) -> Result<Vec<Phrase>, Problem> {
    let mut marks = scan::marks(&passage.text[..range.end], range.start, state.directives, state.edition);
    pair(&mut marks, state.edition);

    let mut phrases = Vec::with_capacity(1);
    let mut open: Vec<(usize, Vec<Phrase>)> = Vec::new();
    let mut done = range.start;
    for Mark { kind, range: mark } in marks.into_iter().filter(|mark| mark.kind != MarkKind::Text) {
        push_text(&mut phrases, passage, done..mark.start);
        done = mark.end;
        let written = &passage.text[mark.clone()];
        let mut start = mark.start;
        let kind = match kind {
            MarkKind::Escape | MarkKind::Text | MarkKind::Toggle(_) => continue,
            MarkKind::Open(_) | MarkKind::OpenCompound => {
                open.push((start, mem::take(&mut phrases)));
                check_nesting(open.len(), passage.span(mark))?;
                continue;
            }
            MarkKind::Close(_) | MarkKind::CloseCompound => {
                let outer;
                (start, outer) = open.pop().expect("pairing leaves no closer without an opener");
                let content = mem::replace(&mut phrases, outer);
                if let MarkKind::Close(surround) = kind {
                    PhraseKind::Surrounded(surround, content)
                } else {
                    let options = mark.end - written.trim_start_matches(['"', '\'']).len() + 1..mark.end - 1;
                    PhraseKind::Compound(compound::options(state.sources, passage, options)?, content)
                }
            }
            MarkKind::LineEnd => PhraseKind::LineEnd { shown: state.shows_line_ends },
            MarkKind::EnDash => PhraseKind::EnDash,
            MarkKind::EmDash => PhraseKind::EmDash,
            MarkKind::Newline => PhraseKind::Newline,
            MarkKind::Url => PhraseKind::Url(written.to_owned()),
            MarkKind::FootnoteReference => {
                PhraseKind::FootnoteReference(footnote_marker(written).map_or(written, |(key, _)| key).to_owned())
            }
        };
        phrases.push(Phrase { kind, span: passage.span(start..mark.end) });
    }
    push_text(&mut phrases, passage, done..range.end);
    Ok(phrases)
}

fn push_text(phrases: &mut Vec<Phrase>, passage: &Passage, range: Range<usize>) {
    for piece in passage.pieces(range) {
        let kind = PhraseKind::Text(passage.text[piece.clone()].to_owned());
        phrases.push(Phrase { kind, span: passage.span(piece) });
    }
}

/// Leaves only openers and closers that match, and makes text of the rest.
///
/// A closer ends the innermost open directive or none. The end of a compound is the exception:
/// it was paired beforehand, and abandons whatever is still open inside it.
fn pair(marks: &mut [Mark], edition: Edition) {
    // A compound stands on the stack as `None`.
    let mut stack: Vec<(usize, Option<Surround>)> = Vec::new();
    for index in 0..marks.len() {
        let innermost = stack.last().and_then(|&(_, surround)| surround);
        match marks[index].kind {
            MarkKind::Toggle(surround) | MarkKind::Close(surround) if closes(surround, innermost) => {
                if let Some((opener, Some(surround))) = stack.pop() {
                    marks[opener].kind = MarkKind::Open(surround);
                    marks[index].kind = MarkKind::Close(surround);
                }
            }
            MarkKind::Toggle(surround) | MarkKind::Open(surround) => {
                marks[index].kind = MarkKind::Text;
                // The older edition lets no directive nest in itself, which also keeps this search short.
                if edition == Edition::Current || stack.iter().all(|&(_, open)| open != Some(surround)) {
                    stack.push((index, Some(surround)));
                }
            }
            MarkKind::Close(_) => marks[index].kind = MarkKind::Text,
            MarkKind::OpenCompound => stack.push((index, None)),
            MarkKind::CloseCompound => while let Some((_, Some(_))) = stack.pop() {},
            _ => {}
        }
    }
}

fn closes(closer: Surround, innermost: Option<Surround>) -> bool {
    innermost == Some(closer) || (closer == Surround::Subtext && innermost == Some(Surround::Supertext))
}
