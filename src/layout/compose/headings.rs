//! Composing headings and titles.

use super::phrases::Phrase;
use super::{Composer, Scope};
use crate::document::Heading;
use crate::layout::draft::DraftKind;
use crate::layout::geometry::{Glue, Keep};
use crate::layout::text::{Room, Setting, Text};
use crate::page::Role;
use crate::source::Span;
use crate::style::{Align, Length, Look};

impl<'a> Composer<'a, '_> {
    pub(super) fn heading(&mut self, heading: &'a Heading, span: Span, scope: &Scope<'a>) {
        let (cx, look) = (self.cx, self.cx.settings.looks.heading(heading.level));
        let mut style = scope.style.display(look, cx);
        if scope.aligned && scope.style.align != Align::Justify {
            style.align = scope.style.align;
        }
        let mut text = self.text(&style, &heading.content, scope);
        let parent = self.structure.add(Role::Heading(heading.level), scope.parent, span);
        if let Some(number) = &heading.number {
            let tag = self.structure.add(Role::Content, parent, span);
            if style.align == Align::Center && heading.level <= 1 {
                text.push(&format!("{number}\n"), &style, span, tag);
            } else {
                text.push(&format!("{number}\u{A0}"), &style, span, tag).room = Room::Tab(Length::ZERO);
            }
        }
        self.phrases(&heading.content, &mut text, &Phrase::new(&style, parent, scope.inner_region()));
        self.display_line(text, look, span, scope);
    }

    /// Adds a heading or title with the spaces and rule of its look, and holds it to what follows.
    pub fn display_line(&mut self, mut text: Text<'a>, look: &Look, span: Span, scope: &Scope<'a>) {
        let cx = self.cx;
        let length = |dimension: crate::style::Dimension| scope.style.length(dimension, cx);
        let (before, after, size) = (length(look.space_before), length(look.space_after), text.style.size);
        // A heading that follows another stands closer.
        if self.flow.gap_is_set && self.flow.next.keep == Keep::Together && self.flow.next.gap.natural > Length::ZERO {
            self.flow.next.gap.natural = self.flow.next.gap.natural.max(before / 2);
        }
        self.gap(Glue { stretch: before / 4 + cx.leading / 3, ..Glue::springy(before) });
        let is_balanced = matches!(text.style.align, Align::Center | Align::Right);
        text.format.setting = if is_balanced { Setting::Balanced } else { Setting::Title };
        let mut inner = scope.clone();
        inner.indent(scope.start(), length(look.indent), cx);
        self.framed(look.background, None, size / 3, &inner, |composer, inner| composer.push_text(text, span, inner));
        if let Some(color) = look.rule {
            self.gap(Glue::fixed(size / 4));
            self.keep(Keep::Together);
            self.push(DraftKind::Rule(Length::POINT * 3 / 4, color), span, scope);
        }
        self.gap(Glue { natural: after, stretch: after / 4, shrink: after / 8 });
        self.keep(Keep::Together);
        self.flow.gap_is_set = true;
    }
}
