//! Giving citations the form that their style asks for, and listing the works that they cite.
//!
//! What a citation prints depends on all the others: on their order for its number or its "ibid.", and on their
//! authors for its "1901a". So the text is walked twice in reading order, with each note read where it is called:
//! once to gather the citations for hayagriva, and once to put in what it made of them.

#[cfg_attr(not(feature = "citations"), path = "works/absent.rs")]
mod works;

use std::collections::VecDeque;
use std::mem::take;

pub(crate) use works::Works;

use super::{Block, BlockKind, Citation, Document, Inline, InlineKind, ListedLine, Script, Visitor, walk_blocks};
use crate::source::{Concern, Problem, Sources, Span};
use crate::style::Settings;

/// What one citation prints. It is empty if none of its works is known and it may be prose.
#[derive(Default)]
struct Rendered {
    /// The names that are part of the sentence: "Orrin" of "Orrin (1901)".
    author: Option<Inline>,
    form: Vec<Inline>,
}

/// Replaces every citation, and returns the lines of the bibliography. A key that is not among the `works` has been warned of.
pub(super) fn resolve(
    document: &mut Document,
    texts: &mut [&mut Vec<Block>],
    works: Option<&Works>,
    settings: &Settings,
    sources: &mut Sources,
) -> Vec<ListedLine> {
    let mut citations = Vec::new();
    read(document, texts, &mut |content, _| {
        let found = content
            .iter()
            .filter_map(|inline| if let InlineKind::Citation(it) = &inline.kind { Some(it) } else { None });
        citations.extend(found.map(|citation| (**citation).clone()));
    });
    if let Some(first) =
        citations.iter().find(|citation| !citation.tentative).filter(|_| settings.bibliography.is_empty())
    {
        let span = first.cites.first().map_or(Span::NOWHERE, |cite| cite.span);
        let problem =
            Problem::warning(Concern::Citation, span, "citations are printed as written, for no bibliography is set");
        sources.report(problem.hint("name a BibTeX file, as in `--set bibliography=references.bib`"));
    }
    let rendered = works.map(|works| works.render(&citations, settings, document)).transpose();
    let rendered = rendered.unwrap_or_else(|problem| {
        sources.report(problem);
        None
    });
    let (mut forms, references): (VecDeque<Rendered>, _) = rendered.unwrap_or_default();
    let is_noted = works.is_some_and(Works::are_noted);
    if !citations.is_empty() {
        read(document, texts, &mut |content, in_note| put(content, &mut forms, is_noted && !in_note));
    }
    references
}

/// Calls `visit` with each run of inline components that holds a citation, and with whether that lies in a note.
/// A run is cut wherever a note is called, so that the note's citations come in their turn.
fn read(document: &mut Document, texts: &mut [&mut Vec<Block>], visit: &mut dyn FnMut(&mut Vec<Inline>, bool)) {
    let mut reader = Reader { is_read: vec![false; document.notes.len()], document, visit, depth: 0 };
    texts.iter_mut().for_each(|blocks| walk_blocks(&mut reader, blocks));
    (0..reader.is_read.len()).for_each(|note| reader.note(note));
}

struct Reader<'a> {
    document: &'a mut Document,
    visit: &'a mut dyn FnMut(&mut Vec<Inline>, bool),
    is_read: Vec<bool>,
    /// How many notes lie round the text in hand.
    depth: usize,
}

impl Reader<'_> {
    fn note(&mut self, note: usize) {
        /// A note that lies deeper is read after the text instead.
        const DEEPEST: usize = 3;
        if self.depth < DEEPEST && !std::mem::replace(&mut self.is_read[note], true) {
            let mut body = take(&mut self.document.notes[note].body);
            self.depth += 1;
            walk_blocks(self, &mut body);
            self.depth -= 1;
            self.document.notes[note].body = body;
        }
    }
}

impl Visitor for Reader<'_> {
    fn inlines(&mut self, content: &mut Vec<Inline>) {
        if !content.iter().any(|inline| matches!(inline.kind, InlineKind::Citation(_))) {
            return content.iter_mut().for_each(|inline| self.inline(inline));
        }
        let mut run = Vec::new();
        for mut inline in take(content) {
            if matches!(inline.kind, InlineKind::Text(_) | InlineKind::Citation(_)) {
                run.push(inline);
                continue;
            }
            (self.visit)(&mut run, self.depth > 0);
            content.append(&mut run);
            self.inline(&mut inline);
            content.push(inline);
        }
        (self.visit)(&mut run, self.depth > 0);
        content.append(&mut run);
    }

    fn inline(&mut self, inline: &mut Inline) {
        match inline.kind {
            InlineKind::Call { note, marked: true, .. } => self.note(note.0 as usize),
            _ => self.within_inline(inline),
        }
    }
}

/// Replaces the citations of `content` with the next of `forms`, or with what was written when there are none.
fn put(content: &mut Vec<Inline>, forms: &mut VecDeque<Rendered>, as_notes: bool) {
    let mut rest = take(content).into_iter().peekable();
    while let Some(inline) = rest.next() {
        let (InlineKind::Citation(citation), span) = (&inline.kind, inline.span) else {
            content.push(inline);
            continue;
        };
        let Citation { written, .. } = &**citation;
        let Some(Rendered { author, mut form }) =
            forms.pop_front().filter(|rendered| rendered.author.is_some() || !rendered.form.is_empty())
        else {
            content.extend_from_slice(written);
            continue;
        };
        let stops = |text: &str| text.len() - text.trim_start_matches(['.', ',', ';', ':', '!', '?']).len();
        let next = rest
            .peek_mut()
            .and_then(|next| if let InlineKind::Text(text) = &mut next.kind { Some(text) } else { None });
        let is_spaced = !as_notes && !form.is_empty() && !is_raised(&form);
        match author {
            Some(author) => {
                content.extend([author].into_iter().chain(is_spaced.then(|| Inline::text(" ", span.slice(0..0)))))
            }
            None if !is_spaced => trim_end(content, ' '),
            None => {}
        }
        if as_notes {
            capitalize(&mut form);
            // The mark of a note follows the punctuation.
            let stop = next.map(|text| text.drain(..stops(text)).collect::<String>()).filter(|stop| !stop.is_empty());
            content.extend(stop.map(|stop| Inline::text(stop, span.slice(0..0))));
            content.push(Inline::new(InlineKind::Note(vec![Block::new(BlockKind::Paragraph(form), span)]), span));
            continue;
        }
        // A citation that is a sentence by itself loses its full stop where the author's sentence goes on.
        if next.is_some_and(|text| stops(text) > 0 || text.trim_start().starts_with(char::is_lowercase)) {
            trim_end(&mut form, '.');
        }
        content.extend(form);
    }
}

/// Makes "see Orrin" fit to open a note.
fn capitalize(form: &mut [Inline]) {
    if let Some(Inline { kind: InlineKind::Text(text), .. }) = form.first_mut()
        && let Some(first) = text.chars().next()
    {
        text.replace_range(..first.len_utf8(), &first.to_uppercase().to_string());
    }
}

fn trim_end(content: &mut [Inline], mark: char) {
    if let Some(Inline { kind: InlineKind::Text(text), .. }) = content.last_mut() {
        text.truncate(text.trim_end_matches(mark).len());
    }
}

fn is_raised(form: &[Inline]) -> bool {
    match form.first().map(|first| &first.kind) {
        Some(InlineKind::Link(_, inner)) => is_raised(inner),
        Some(InlineKind::Styled(style, _)) => style.script == Some(Script::Super),
        _ => false,
    }
}
