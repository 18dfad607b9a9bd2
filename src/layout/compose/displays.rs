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
    /// Composes `fill` with the indent, ground and bar of `look`.
    pub fn boxed(&mut self, look: &Look, scope: &Scope<'a>, fill: impl FnOnce(&mut Self, &Scope<'a>)) {
        let mut inner = scope.clone();
        let side = if look.align == Some(Align::Right) { scope.start().other() } else { scope.start() };
        inner.indent(side, scope.style.length(look.indent, self.cx), self.cx);
        self.framed(look.background, look.rule, scope.style.size / 2, &inner, fill);
    }

    /// Composes `fill` inside a box or beside a bar, if there is a colour for either, `pad` from its edges.
    pub fn framed(
        &mut self,
        ground: Option<Color>,
        bar: Option<Color>,
        pad: Length,
        scope: &Scope<'a>,
        fill: impl FnOnce(&mut Self, &Scope<'a>),
    ) {
        let inner = self.frame(ground, bar, pad, scope);
        self.padded(ground.map(|_| pad * 2 / 3), &inner, fill);
    }

    /// The same with little room above and below, for a strip of one line.
    pub fn framed_tightly(
        &mut self,
        ground: Option<Color>,
        bar: Option<Color>,
        pad: Length,
        scope: &Scope<'a>,
        fill: impl FnOnce(&mut Self, &Scope<'a>),
    ) {
        let inner = self.frame(ground, bar, pad, scope);
        self.padded(ground.map(|_| pad / 3), &inner, fill);
    }

    /// The scope inside a new frame.
    pub(super) fn frame(
        &mut self,
        ground: Option<Color>,
        bar: Option<Color>,
        pad: Length,
        scope: &Scope<'a>,
    ) -> Scope<'a> {
        let mut inner = scope.clone();
        if ground.is_none() && bar.is_none() {
            return inner;
        }
        self.last_frame.0 += 1;
        let frame = Frame {
            id: self.last_frame,
            insets: scope.insets,
            fill: ground,
            bar: bar.map(|color| (scope.start(), color)),
            bar_width: None,
        };
        inner.frames = Some(scope.frames.iter().flat_map(|frames| frames.iter().copied()).chain([frame]).collect());
        inner.indent(scope.start(), pad + if bar.is_some() { pad / 3 } else { Length::ZERO }, self.cx);
        inner.indent(scope.start().other(), if ground.is_some() { pad } else { Length::ZERO }, self.cx);
        inner
    }

    /// Composes `fill` between two struts of height `pad`, if there is one.
    pub(super) fn padded(&mut self, pad: Option<Length>, scope: &Scope<'a>, fill: impl FnOnce(&mut Self, &Scope<'a>)) {
        let Some(pad) = pad else { return fill(self, scope) };
        self.push(DraftKind::Strut(pad, None), Span::NOWHERE, scope);
        self.hold(Glue::default());
        fill(self, scope);
        self.hold(Glue::default());
        self.push(DraftKind::Strut(pad, None), Span::NOWHERE, scope);
    }

    pub(super) fn quote(&mut self, body: &'a [Block], source: Option<&'a [Inline]>, span: Span, scope: &Scope<'a>) {
        let (cx, look) = (self.cx, &self.cx.settings.looks.quote);
        let mut inner = self.enter(Role::Quote, span, body, scope);
        inner.style = scope.style.with_look(look, cx);
        let indent = scope.style.length(look.indent, cx);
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
                    composer.phrases(source, &mut text, &Phrase::new(&style, parent, inner.inner_region()));
                    if !body.is_empty() {
                        composer.flow.next.gap = Glue::fixed(style.length(look.space_before, cx));
                        composer.keep(Keep::Together);
                    }
                    composer.boxed(look, inner, |composer, inner| composer.push_text(text, span, inner));
                }
            });
            if source.is_some() {
                composer.space(cx.settings.looks.quote_source.space_after, &inner);
            }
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
        inner.indent(inner.start(), scope.style.length(look.indent, cx), cx);
        self.displayed(look, scope, |composer| {
            composer.framed(
                look.background.or(Some(color.tint(7))),
                Some(color),
                cx.em * 3 / 4,
                &inner,
                |composer, inner| {
                    if let Some(title) = title {
                        let style =
                            inner.style.display(&Look { bold: Some(true), color: Some(color), ..Look::default() }, cx);
                        composer.line(title, &style, Role::Paragraph, span, inner);
                        composer.hold(Glue::fixed(cx.leading / 6));
                    }
                    composer.blocks(body, inner);
                },
            )
        });
    }

    pub(super) fn aligned(&mut self, align: Align, width: Option<Extent>, body: &'a [Block], scope: &Scope<'a>) {
        let mut inner = Scope { aligned: true, ..scope.clone() };
        inner.style.align = align;
        let spare = scope.spare(width);
        let left = align.offset(spare);
        inner.indent(Side::Left, left, self.cx);
        inner.indent(Side::Right, spare - left, self.cx);
        self.displayed(&self.cx.settings.looks.list, scope, |composer| composer.blocks(body, &inner));
    }
}
