//! The compound options that file words in the index.

use crate::document::{IndexMark, Inline, InlineKind, Reach, plain_text};
use crate::source::Span;

/// The mark for `''words''(index entry)`. With no entry, the words are the entry.
pub(super) fn mark(entry: &str, reach: Option<Reach>, words: &[Inline], span: Span) -> Inline {
    // After a comma the entry may go on, as a name does, or say what kind of mark it is.
    let is_kind = |rest: &str| rest.starts_with("see ") || rest == "main";
    let mut cuts = entry.match_indices(',').map(|(at, _)| at).filter(|at| is_kind(entry[at + 1..].trim_start()));
    let entry = cuts.next().map_or_else(|| entry.to_owned(), |at| format!("{}|{}", &entry[..at], &entry[at + 1..]));
    let own = if entry.is_empty() || entry.starts_with('|') { as_entry(words) } else { String::new() };
    let mut mark = IndexMark::parse(&(own + &entry));
    mark.reach = reach.unwrap_or(mark.reach);
    Inline::new(InlineKind::Index(Box::new(mark)), span)
}

/// `words` in the notation of an entry. The name of a ship or a book keeps its italics.
fn as_entry(words: &[Inline]) -> String {
    let quoted = |c: char| "!@|\"".contains(c).then_some('"').into_iter().chain([c]);
    let text: String = plain_text(words).chars().flat_map(quoted).collect();
    match words {
        [Inline { kind: InlineKind::Styled(style, _), .. }] if style.italic => format!("*{text}*"),
        [Inline { kind: InlineKind::Styled(style, _), .. }] if style.code => format!("`{text}`"),
        _ => text,
    }
}
