//! Composing what can have a caption: listings and figures.

use super::phrases::Phrase;
use super::{Composer, Scope};
use crate::document::{Caption, Code, Figure, Target};
use crate::layout::draft::{DraftKind, FigureDraft, InsetDraft};
use crate::layout::geometry::{Glue, Keep, Side};
use crate::layout::text::Setting;
use crate::layout::type_style::TypeStyle;
use crate::page::Role;
use crate::source::Span;
use crate::style::Align;
use std::mem;

impl<'a> Composer<'a, '_> {
    pub(super) fn code(&mut self, code: &'a Code, span: Span, scope: &Scope<'a>) {
        let Some(side) = code.float else {
            let mut narrow = scope.clone();
            narrow.indent(Side::Right, scope.spare(code.width, self.cx), self.cx);
            return self.listing(code, span, &narrow);
        };
        let content =
            self.nested(|composer| composer.listing(code, span, &Scope::new(scope.style.clone(), scope.parent)));
        self.float(DraftKind::Inset(Box::new(InsetDraft { content, width: code.width, side })), span, scope);
    }

    fn float(&mut self, kind: DraftKind<'a>, span: Span, scope: &Scope<'a>) {
        self.push_aside(kind, Keep::Free, span, scope);
        let anchors = mem::take(&mut self.flow.next.anchors);
        self.flow.drafts.last_mut().expect("the float was pushed").place.anchors = anchors;
    }

    fn listing(&mut self, code: &'a Code, span: Span, scope: &Scope<'a>) {
        let (cx, look) = (self.cx, &self.cx.settings.looks.code);
        let mut inner = Scope { right_to_left: Some(false), ..scope.clone() };
        inner.indent(Side::Left, look.indent.resolve(scope.style.size, cx.leading), cx);
        let style = TypeStyle { align: Align::Left, ..scope.style.code(cx) };
        self.displayed(look, scope, |composer| {
            let parent = composer.structure.add(
                if code.caption.number.is_some() { Role::Division } else { Role::Paragraph },
                scope.parent,
                span,
            );
            let tag = composer.structure.add(Role::Code, parent, span);
            composer.framed(look.background, look.rule, style.size * 4 / 5, &inner, |composer, inner| {
                composer.push(DraftKind::Code { code, style, tag }, span, inner)
            });
            composer.caption(
                &code.caption,
                cx.settings.words().listing,
                false,
                span,
                &Scope { parent, ..scope.clone() },
            );
        });
    }

    /// Adds a numbered caption, held to what it stands `above` or below.
    pub fn caption(&mut self, caption: &'a Caption, word: &str, above: bool, span: Span, scope: &Scope<'a>) {
        let Some(number) = caption.number else { return };
        let (cx, look) = (self.cx, &self.cx.settings.looks.caption);
        let style = TypeStyle { hyphenate: false, ..scope.style.with_look(look, cx) };
        let mut text = self.text(&style, &caption.content, scope);
        if style.align == Align::Center {
            text.format.setting = Setting::Balanced;
        }
        let parent = self.structure.add(Role::Caption, scope.parent, span);
        let mut bold = style.clone();
        bold.variant.bold = true;
        let label = format!("{word}\u{A0}{number}{}", if caption.content.is_empty() { "" } else { ": " });
        text.push(&label, &bold, span, self.structure.add(Role::Content, parent, span));
        self.phrases(&caption.content, &mut text, &Phrase::new(&style, parent, scope.room(cx)));
        let hold = |composer: &mut Self, space: crate::style::Dimension| {
            composer.gap(Glue::fixed(space.resolve(style.size, cx.leading)));
            (composer.flow.next.keep, composer.flow.gap_is_set) = (Keep::Together, true);
        };
        if !above {
            hold(self, look.space_before);
        }
        self.push_text(text, span, scope);
        if above {
            hold(self, look.space_after);
        }
    }

    pub(super) fn figure(&mut self, figure: &'a Figure, span: Span, scope: &Scope<'a>) {
        let cx = self.cx;
        let captioned = figure.caption.number.is_some();
        let parent = if captioned { self.structure.add(Role::Division, scope.parent, span) } else { scope.parent };
        let description = figure.picture.alternative().map(str::to_owned);
        let link_tag = match &figure.link {
            Some(Target::Anchor(_) | Target::Url(_)) => self.structure.add(
                Role::Link { description: description.clone().unwrap_or_else(|| figure.picture.address.clone()) },
                parent,
                span,
            ),
            _ => parent,
        };
        let tag = self.structure.add(Role::Figure { description }, link_tag, span);
        let caption = self.nested(|composer| {
            composer.caption(
                &figure.caption,
                cx.settings.words().figure,
                false,
                span,
                &Scope::new(scope.style.clone(), parent),
            )
        });
        let align =
            if scope.aligned { scope.style.align } else { cx.settings.looks.figure.align.unwrap_or(Align::Center) };
        let kind =
            DraftKind::Figure(Box::new(FigureDraft { figure, caption, em: scope.style.size, align, tag, link_tag }));
        if figure.float.is_some() {
            self.float(kind, span, scope);
        } else {
            self.displayed(&cx.settings.looks.figure, scope, |composer| composer.push(kind, span, scope));
        }
    }
}
