//! The words that differ between any two PDFs.

use std::collections::HashMap;

use rayon::prelude::*;

use super::compare::{Pages, Recorded};
use super::explain::Explainer;
use super::{Change, ChangeKind, Snapshot, edits};
use crate::source::Span;
use crate::style::Color;
use crate::write::Pdf;
use crate::write::snapshot::{Hundredths, Kind, Mark, Page, Stream, Text};

/// The size given to all text, of which only the words are compared.
const SIZE: Hundredths = 1000;

/// The text of a PDF as a snapshot, a line to a mark.
fn transcript(pdf: &Pdf) -> Pages<'static> {
    let mark = |(line, place): (&str, Hundredths)| {
        // A hyphen after a letter at the end of a line most often divides a word.
        let divided = line.strip_suffix(['-', '\u{2010}']).filter(|start| start.ends_with(char::is_alphabetic));
        let words = divided.map_or_else(|| line.to_owned(), |start| format!("{start}\u{AD}"));
        let text =
            Text { stream: Stream::Body, font: "".into(), color: Color(0, 0, 0), expansion: 0, glyphs: 0, words };
        Mark { frame: [0, place * SIZE, 0, SIZE], kind: Kind::Text(text), facts: Vec::new(), span: Span::NOWHERE }
    };
    let page = |index: usize| {
        let lines = pdf.lines(index);
        let mut lines: Vec<&str> = lines.iter().map(|line| line.trim()).filter(|line| !line.is_empty()).collect();
        // A page number at the foot stays behind when text moves on, and would show as an edit on every page.
        lines.pop_if(|last| last.chars().all(char::is_numeric) && pdf.page_count() > 1);
        let marks = lines.into_iter().zip(0..).map(mark).collect();
        Page { label: String::new(), is_turned: false, facts: Vec::new(), marks }
    };
    Snapshot { pages: (0..pdf.page_count()).into_par_iter().map(page).collect(), ..Snapshot::default() }.into()
}

pub(super) fn changes(before: &Pdf, after: &Pdf) -> Vec<Change> {
    let (sides, recorded) = ([before, after].map(transcript), Recorded::default());
    // A scan has no words, and those of the other side were not all added.
    if sides.iter().any(|side| side.snapshot.pages.iter().all(|page| page.marks.is_empty())) {
        return Vec::new();
    }
    let partners = [HashMap::new(), HashMap::new()];
    let explainer = Explainer { sides: &sides, recorded: &recorded, partners, tolerance: 0, has_general_cause: false };
    let found = edits::find(&sides, &recorded).found.into_iter().filter(|finding| finding.kind == ChangeKind::Text);
    found.map(|finding| explainer.change(finding)).collect()
}
