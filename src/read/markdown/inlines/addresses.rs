//! Web addresses that stand bare in the text, and the destinations of links.

use super::{Found, Place};
use crate::read::markdown::steps::Step;
use crate::read::markdown::{Dialect, Extension};

/// An address runs to a space, less the punctuation of the sentence round it, as on GitHub.
pub(super) fn bare(place: &Place) -> Option<Found> {
    let start = ["https://", "http://", "ftp://", "www."].into_iter().find(|start| place.rest.starts_with(start))?;
    let is_inside_word = place.before.ends_with(|c: char| c.is_ascii_alphanumeric() || "/.@-".contains(c));
    if is_inside_word || !place.rest[start.len()..].starts_with(char::is_alphanumeric) {
        return None;
    }
    let (mut depth, mut previous) = (0isize, ' ');
    let ends = |c: char| {
        depth += isize::from("([".contains(c)) - isize::from(")]".contains(c));
        // `[^1]` and `^[` start notes, and Chinese and Japanese go on with no space.
        let is_note = matches!((std::mem::replace(&mut previous, c), c), ('[', '^') | ('^', '['));
        depth < 0 || is_note || c.is_whitespace() || "<>`\"|{".contains(c) || c >= '\u{2010}'
    };
    let written = &place.rest[..place.rest.find(ends).unwrap_or(place.rest.len())];
    let written = written.split("**").next()?.trim_end_matches(|c| "?!.,:;*_~'\\[(^»".contains(c));
    let address = written.replace('\\', "").replace("&amp;", "&");
    Found::one(Step::Address(address, place.span(written.len())), written.len())
}

/// `](destination "title")`, in which nothing is an extension.
pub(super) fn destination(place: &Place) -> Option<Found> {
    let inside = place.page.budget.group(&place.rest[1..], *b"()")?;
    let (address, length) = (inside.trim(), inside.len() + 3);
    let allows_spaces = place.has(Extension::RawTex) || place.page.options.dialect == Dialect::MkDocs;
    if !allows_spaces
        || !address.contains(' ')
        || !address.contains(['.', '/'])
        || address.contains(['"', '\'', '<', '(', '\n'])
    {
        return Some(Found::Skip(length));
    }
    Some(Found::Destination(address.to_owned(), 2..length - 1))
}
