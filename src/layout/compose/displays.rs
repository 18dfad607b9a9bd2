//! Composing what is set off from the text: quotations, call-outs and aligned blocks.

use super::phrases::Phrase;
use super::{Composer, Scope};
use crate::document::{Block, Extent, Inline, Tone};
use crate::layout::draft::{DraftKind, Frame};
use crate::layout::geometry::{Glue, Keep, Side, Sides};
use crate::layout::type_style::TypeStyle;
use crate::page::Role;
use crate::source::Span;
use crate::style::{Align, Color, Length, Look};

impl<'a> Composer<'a, '_> {
    /// Composes `fill` inside a box or beside a bar, if there is a colour for either.
    pub fn framed(
        &mut self,
        ground: Option<Color>,
        bar: Option<Color>,
        pad: Length,
        scope: &Scope<'a>,
        fill: impl FnOnce(&mut Self, &Scope<'a>),
    ) {
        if ground.is_none() && bar.is_none() {
            return fill(self, scope);
        }
        self.frames += 1;
        let frame =
            Frame { id: self.frames, insets: scope.insets, fill: ground, bar: bar.map(|color| (scope.start(), color)) };
        let mut inner = scope.clone();
        inner.frames = Some(scope.frames.iter().flat_map(|frames| frames.iter().copied()).chain([frame]).collect());
        inner.indent(scope.start(), pad + if bar.is_some() { pad / 3 } else { Length::ZERO }, self.cx);
        if ground.is_none() {
            return fill(self, &inner);
        }
        inner.indent(scope.start().other(), pad, self.cx);
        self.push(DraftKind::Strut(pad * 2 / 3, None), Span::NOWHERE, &inner);
        (self.flow.next.keep, self.flow.gap_is_set) = (Keep::Together, true);
        fill(self, &inner);
        (self.flow.next.gap, self.flow.next.keep) = (Glue::default(), Keep::Together);
        self.push(DraftKind::Strut(pad * 2 / 3, None), Span::NOWHERE, &inner);
    }

    pub(super) fn quote(&mut self, body: &'a [Block], source: Option<&'a [Inline]>, span: Span, scope: &Scope<'a>) {
        let (cx, look) = (self.cx, &self.cx.settings.looks.quote);
        let mut inner = self.enter(Role::Quote, span, body, scope);
        inner.style = scope.style.with_look(look, cx);
        let indent = look.indent.resolve(scope.style.size, cx.leading);
        if look.rule.is_none() && look.background.is_none() {
            inner.indent(inner.start(), indent, cx);
            inner.indent(inner.start().other(), if scope.insets == Sides::NONE { indent } else { Length::ZERO }, cx);
        }
        self.displayed(look, scope, |composer| {
            composer.framed(look.background, look.rule, indent * 3 / 4, &inner, |composer, inner| {
                composer.blocks(body, inner);
                if let Some(source) = source {
                    let look = &cx.settings.looks.quote_source;
                    let style = TypeStyle { hyphenate: false, ..inner.style.with_look(look, cx) };
                    let mut text = composer.text(&style, source, inner);
                    let parent = composer.structure.add(Role::Paragraph, inner.parent, span);
                    text.push("—\u{A0}", &style, span, composer.structure.add(Role::Content, parent, span));
                    composer.phrases(source, &mut text, &Phrase::new(&style, parent, inner.room(cx)));
                    if !body.is_empty() {
                        composer.flow.next.gap = Glue::fixed(look.space_before.resolve(style.size, cx.leading));
                        composer.keep(Keep::Together);
                    }
                    composer.push_text(text, span, inner);
                }
            })
        });
    }

    pub(super) fn aside(
        &mut self,
        tone: Tone,
        title: Option<&'a [Inline]>,
        body: &'a [Block],
        span: Span,
        scope: &Scope<'a>,
    ) {
        let (cx, look) = (self.cx, &self.cx.settings.looks.aside);
        let color = look.rule.unwrap_or(match tone {
            Tone::Plain => Color(95, 100, 108),
            Tone::Note => Color(30, 90, 165),
            Tone::Tip => Color(25, 115, 60),
            Tone::Important => Color(110, 60, 170),
            Tone::Warning => Color(160, 100, 0),
            Tone::Caution => Color(180, 35, 40),
        });
        let mut inner = Scope { is_running_text: false, ..self.enter(Role::Division, span, body, scope) };
        inner.style = scope.style.with_look(look, cx);
        inner.indent(inner.start(), look.indent.resolve(scope.style.size, cx.leading), cx);
        self.displayed(look, scope, |composer| {
            composer.framed(
                look.background.or(Some(color.tint(7))),
                Some(color),
                cx.em * 3 / 4,
                &inner,
                |composer, inner| {
                    if let Some(title) = title {
                        let style =
                            inner.style.display(&Look { bold: true, color: Some(color), ..Look::default() }, cx);
                        composer.line(title, &style, Role::Paragraph, span, inner);
                        composer.gap(Glue::fixed(cx.leading / 6));
                        (composer.flow.next.keep, composer.flow.gap_is_set) = (Keep::Together, true);
                    }
                    composer.blocks(body, inner);
                },
            )
        });
    }

    pub(super) fn aligned(&mut self, align: Align, width: Option<Extent>, body: &'a [Block], scope: &Scope<'a>) {
        let mut inner = Scope { aligned: true, ..scope.clone() };
        inner.style.align = align;
        let spare = scope.spare(width, self.cx);
        let left = match align {
            Align::Left => Length::ZERO,
            Align::Right => spare,
            Align::Center | Align::Justify => spare / 2,
        };
        inner.indent(Side::Left, left, self.cx);
        inner.indent(Side::Right, spare - left, self.cx);
        self.displayed(&self.cx.settings.looks.list, scope, |composer| composer.blocks(body, &inner));
    }
}
