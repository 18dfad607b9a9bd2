//! The text that CommonMark is shown, with the places where extensions and prose stand in it.

use std::collections::BTreeMap;
use std::ops::Range;

use super::containers::Container;
use super::line::Line;
use crate::read::markdown::Passage;
use crate::read::markdown::steps::Step;
use crate::source::Span;

#[derive(Default)]
pub(crate) struct Outline {
    pub passage: Passage,
    /// By the offset of the quotation, list item or rule that stands in for them.
    pub marks: BTreeMap<usize, Vec<Step>>,
    /// The stretches in which extensions within a line may be looked for, in order.
    pub prose: Vec<Prose>,
}

pub(crate) struct Prose {
    pub range: Range<usize>,
    pub setting: Setting,
}

/// What a stretch of prose is the text of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Setting {
    Paragraph,
    Heading,
    /// A row of a pipe table.
    Row,
    /// A title or caption that is parsed apart from its page.
    Title,
}

impl Outline {
    pub(super) fn end(&self) -> usize {
        self.passage.text.len()
    }

    /// Writes the markers that put a line inside `containers`.
    pub(super) fn write_markers(&mut self, containers: &mut [Container], span: Span) {
        let mut markers = String::new();
        for container in containers {
            let marker = container.bullet.as_deref().unwrap_or("> ");
            if let Some(steps) = container.steps.take() {
                self.marks.insert(self.end() + markers.len(), steps);
            }
            if std::mem::replace(&mut container.has_started, true) && container.bullet.is_some() {
                markers.extend(std::iter::repeat_n(' ', marker.len()));
            } else {
                markers.push_str(marker);
            }
        }
        self.passage.push(&markers, span);
    }

    /// Writes `spaces` and the rest of `line`, and returns where that rest now stands.
    pub(super) fn write_rest(&mut self, spaces: usize, line: Line, source: &Passage) -> Range<usize> {
        let range = source.range_of(line.rest);
        self.passage.push(&" ".repeat(spaces), source.span(range.start..range.start));
        let start = self.end();
        self.passage.copy(source, range.clone());
        self.passage.push("\n", source.span(range.end..(range.end + 1).min(line.next)));
        start..start + range.len()
    }
}
