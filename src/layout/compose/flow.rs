//! The drafts of a column as they are added, with the gaps and holds between them.

use std::mem;
use std::sync::Arc;

use super::{Composer, Scope};
use crate::layout::draft::{Draft, DraftKind, Placement};
use crate::layout::geometry::{Glue, Keep, Sides};
use crate::layout::text::Text;
use crate::source::Span;
use crate::style::{Dimension, Length, Look};

/// A column that is being filled: the main one, a note, a cell or a caption.
#[derive(Default)]
pub(in crate::layout) struct Flow<'a> {
    pub drafts: Vec<Draft<'a>>,
    /// The gap, labels and anchors that wait for the next draft.
    pub next: Placement<'a>,
    /// Whether that gap is closed to any wider one.
    pub gap_is_set: bool,
    pub after_prose: bool,
    /// False for the main text.
    pub is_nested: bool,
    /// What the next paragraph starts with: a note's number.
    pub lead: Option<Text<'a>>,
}

impl<'a> Composer<'a, '_> {
    /// Ends the flow in hand.
    pub fn finish(&mut self) -> Vec<Draft<'a>> {
        if !self.flow.next.anchors.is_empty() {
            let place = Placement {
                keep: Keep::Together,
                anchors: mem::take(&mut self.flow.next.anchors),
                ..Placement::default()
            };
            self.flow.drafts.push(Draft { place, kind: DraftKind::Strut(Length::ZERO, None), span: Span::NOWHERE });
        }
        mem::take(&mut self.flow).drafts
    }

    /// The drafts that `fill` makes, as a column of their own.
    pub fn nested(&mut self, fill: impl FnOnce(&mut Self)) -> Vec<Draft<'a>> {
        let outer = mem::replace(&mut self.flow, Flow { is_nested: true, ..Flow::default() });
        fill(self);
        let mut drafts = self.finish();
        drafts.shrink_to_fit();
        self.flow = outer;
        drafts
    }

    pub fn push(&mut self, kind: DraftKind<'a>, span: Span, scope: &Scope<'a>) {
        if let Some(lead) = self.flow.lead.take() {
            self.push(
                DraftKind::Text(Arc::new(lead)),
                span,
                &Scope { insets: Sides::NONE, frames: None, ..scope.clone() },
            );
            self.keep(Keep::Together);
        }
        let mut place =
            Placement { insets: scope.insets, frames: scope.frames.clone(), ..mem::take(&mut self.flow.next) };
        if matches!(kind, DraftKind::Strut(..) | DraftKind::PageBreak | DraftKind::Clear) {
            self.flow.next.labels = mem::take(&mut place.labels);
        }
        (self.flow.gap_is_set, self.flow.after_prose) = (false, false);
        self.flow.drafts.push(Draft { place, kind, span });
    }

    /// Adds what stands outside the run of the text, and so leaves the gap before the next block alone.
    pub(super) fn push_aside(&mut self, kind: DraftKind<'a>, keep: Keep, span: Span, scope: &Scope<'a>) {
        let place = Placement { keep, insets: scope.insets, frames: scope.frames.clone(), ..Placement::default() };
        self.flow.drafts.push(Draft { place, kind, span });
    }

    /// Asks for a gap here. Of neighbouring gaps the widest stands.
    pub fn gap(&mut self, glue: Glue) {
        if !self.flow.gap_is_set && glue.natural >= self.flow.next.gap.natural {
            self.flow.next.gap = glue;
        }
    }

    pub fn space(&mut self, dimension: Dimension, scope: &Scope<'a>) {
        self.gap(Glue::springy(scope.style.length(dimension, self.cx)));
    }

    pub fn keep(&mut self, keep: Keep) {
        self.flow.next.keep = self.flow.next.keep.max(keep);
    }

    /// Holds what comes next to what came last, with exactly `gap` between.
    pub fn hold(&mut self, gap: Glue) {
        (self.flow.next.gap, self.flow.next.keep, self.flow.gap_is_set) = (gap, Keep::Together, true);
    }

    /// Sets `fill` off from the text round it by the spaces of `look`.
    pub fn displayed(&mut self, look: &Look, scope: &Scope<'a>, fill: impl FnOnce(&mut Self)) {
        self.space(look.space_before, scope);
        self.space(self.cx.settings.paragraph_spacing, scope);
        self.flow.after_prose = false;
        fill(self);
        self.flow.gap_is_set = false;
        self.space(look.space_after, scope);
        self.space(self.cx.settings.paragraph_spacing, scope);
        self.flow.after_prose = false;
    }
}
