//! The texts of notes, and the descriptions in a definition list.

use super::containers::{CODE_INDENT, Container, Extent, Kind, after_marker};
use super::line::Line;
use super::{Found, Scanner};
use crate::read::html::Role;
use crate::read::markdown::steps::Step;
use crate::read::markdown::{Extension, inlines};

/// `[^key]: text`, which goes on in indented lines.
pub(super) fn note<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let (key, length) = inlines::note_key(line.text())?;
    line.text()[length..].starts_with(':').then_some(())?;
    let rest = line.after(length + 1).unindented();
    // Text that starts on the next line belongs to the note, however far it is indented.
    let below = scanner.ahead(line).next().filter(|next| rest.is_blank() && !next.is_blank());
    let below = below.filter(|next| inlines::note_key(next.text()).is_none());
    let width = below.map(|next| next.indent()).filter(|indent| *indent > line.indent()).unwrap_or(CODE_INDENT);
    let steps = vec![Step::open(Role::Note(key.clone()), scanner.span(line))];
    scanner.page.notes.insert(key);
    Some(Found::Container(Container::new(Extent::Indented(width), steps), below.map_or(rest, Line::unindented)))
}

/// A line that starts with a colon and a space, after a term or another description.
pub(super) fn description<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let signs: &[char] = if scanner.page.options.is_pandoc() { &[':', '~'] } else { &[':'] };
    if !line.text().starts_with(signs) || !scanner.page.has(Extension::DefinitionLists) {
        return None;
    }
    let (gap, rest) = after_marker(line.after(1)).filter(|(_, rest)| !rest.is_blank())?;
    let term = match scanner.sibling()? {
        Kind::Paragraph => Some(Step::Term),
        Kind::Definition => None,
        _ => return None,
    };
    let steps = term.into_iter().chain([Step::open(Role::Description, scanner.span(line))]).collect();
    let container = Container::new(Extent::Indented(line.indent() + 1 + gap), steps);
    Some(Found::Container(Container { kind: Kind::Definition, ..container }, rest))
}
