//! Composing headings and titles.

use super::phrases::Phrase;
use super::{Composer, Scope, is_invisible};
use crate::document::Heading;
use crate::layout::draft::DraftKind;
use crate::layout::geometry::{Glue, Keep};
use crate::layout::text::{Room, Setting, Text};
use crate::layout::type_style::TypeStyle;
use crate::page::{Role, Tag};
use crate::source::Span;
use crate::style::{Align, ChapterStart, Dimension, Length, Look};

impl<'a> Composer<'a, '_> {
    pub(super) fn heading(&mut self, heading: &'a Heading, span: Span, scope: &Scope<'a>) {
        let (cx, look) = (self.cx, self.cx.settings.looks.heading(heading.level));
        let mut style = scope.style.display(look, cx);
        if scope.aligned && scope.style.align != Align::Justify {
            style.align = scope.style.align;
        }
        let has_title = !is_invisible(&heading.content);
        if !has_title && heading.number.is_none() {
            // It only starts a page, and keeps the space that a title would have.
            self.paragraph(&heading.content, span, scope);
            return self.push(DraftKind::Strut(style.leading, None), span, scope);
        }
        let mut text = self.text(&style, &heading.content, scope);
        let parent = self.structure.add(Role::Heading(heading.level), scope.parent, span);
        let mut look = look.clone();
        if let Some(label) = heading.label.as_ref().filter(|_| has_title) {
            self.label(label, &look, style.align, parent, span, scope);
            look.space_before = Dimension::default();
        } else if heading.level == 1 {
            self.place_of_label(scope);
        }
        if let Some(label) = heading.label.as_ref().filter(|_| !has_title) {
            text.push(label, &style, span, self.structure.add(Role::Content, parent, span));
        } else if let Some(number) = heading.number.as_ref().filter(|_| heading.label.is_none()) {
            let tag = self.structure.add(Role::Content, parent, span);
            if style.align == Align::Center && heading.level <= 1 {
                text.push(&format!("{number}\n"), &style, span, tag);
            } else {
                text.push(&format!("{number}\u{A0}"), &style, span, tag).room = Room::Tab(Length::ZERO);
            }
        }
        self.phrases(&heading.content, &mut text, &Phrase::new(&style, parent, scope.inner_region()));
        let sign = &cx.settings.chapter_ornament;
        if sign.is_empty() || heading.level != 1 || heading.division.is_none() {
            return self.display_line(text, &look, span, scope);
        }
        let own = Look { align: Some(style.align), ..self.style_named("ornament") };
        self.display_line(text, &Look { space_after: own.space_before, ..look.clone() }, span, scope);
        let under = Look { space_after: look.space_after, indent: look.indent, ..Look::default() };
        self.display_line(self.ornament(sign, &own, span, scope), &under, span, scope);
    }

    /// The type of a label, which takes its font and colour from the look of its `heading` unless it has its own.
    fn label_style(&self, heading: &Look, align: Align, scope: &Scope<'a>) -> (TypeStyle<'a>, Look) {
        let shared = Look {
            font: heading.font.clone(),
            color: heading.color,
            align: Some(align),
            origin: heading.origin,
            ..Look::default()
        };
        let own = self.style_named("chapter-label");
        let style = scope.style.display(&shared, self.cx).with_look(&own, self.cx);
        (style, Look { space_before: heading.space_before, indent: heading.indent, ..own })
    }

    /// Adds "Chapter One" above the title of the heading `parent`.
    fn label(&mut self, label: &str, heading: &Look, align: Align, parent: Tag, span: Span, scope: &Scope<'a>) {
        let (style, look) = self.label_style(heading, align, scope);
        let words = self.tidy(label, "", &style, span);
        let text = Text::plain(&words, &style, span.slice(0..0), self.structure.add(Role::Content, parent, span));
        self.display_line(text, &look, span, scope);
    }

    /// Where chapters have labels, leaves the room for one at the top of a page, so that all titles stand level.
    pub(super) fn place_of_label(&mut self, scope: &Scope<'a>) {
        let settings = self.cx.settings;
        if self.flow.drafts.is_empty()
            && !self.flow.is_nested
            && !settings.chapter_label.is_empty()
            && settings.chapter_start != ChapterStart::None
        {
            let (style, look) = self.label_style(settings.looks.heading(1), Align::Left, scope);
            self.push(
                DraftKind::Strut(style.leading + scope.style.length(look.space_after, self.cx), None),
                Span::NOWHERE,
                scope,
            );
            self.hold(Glue::default());
        }
    }

    /// Adds a heading or title with the spaces and rule of its look, and holds it to what follows.
    pub fn display_line(&mut self, mut text: Text<'a>, look: &Look, span: Span, scope: &Scope<'a>) {
        let cx = self.cx;
        let length = |dimension: Dimension| scope.style.length(dimension, cx);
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
