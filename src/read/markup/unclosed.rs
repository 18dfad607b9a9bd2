//! Finds the openers to blame in a document that did not parse.

use rustc_hash::FxHashSet;

use super::cursor::{Cursor, SECTION_END, opening_tag};
use super::tags::Tags;

/// The offsets of sub-documents and sections that have no closer, judged without regard to indentation.
pub(super) fn find(text: &str, tags: &Tags) -> FxHashSet<usize> {
    let mut sections = Vec::new();
    // A sub-document's offset, or `None` for a brace that cannot outlast its paragraph.
    let mut braces: Vec<Option<usize>> = Vec::new();
    let mut cursor = Cursor::new(text);
    while !cursor.is_done() {
        while cursor.blank_lines_before > 0 && braces.last() == Some(&None) {
            braces.pop();
        }
        if cursor.section().is_some() {
            sections.push(cursor.at);
        } else if cursor.rest() == SECTION_END {
            sections.pop();
        }
        while let Some(offset) = cursor.rest().find(['\\', '{', '}']) {
            cursor.at += offset;
            let rest = cursor.rest();
            cursor.at += if let Some(name) = opening_tag(rest) {
                braces.push(tags.is_subdocument(name).then_some(cursor.at));
                name.len() + 2
            } else if rest.starts_with('{') {
                braces.push(None);
                1
            } else if rest.starts_with('}') {
                braces.pop();
                1
            } else {
                rest.chars().take(2).map(char::len_utf8).sum()
            };
        }
        cursor.advance();
    }
    braces.into_iter().flatten().chain(sections).collect()
}
