//! Composing what can have a caption and a number: listings and figures, and what tables share with them.

use std::mem;

use super::phrases::Phrase;
use super::{Composer, Scope};
use crate::document::{Caption, Code, Figure, Namespace, Target};
use crate::layout::draft::{DraftKind, ExhibitDraft, FigureDraft, InsetDraft};
use crate::layout::geometry::{Glue, Keep, Series, Side, Sides};
use crate::layout::text::Setting;
use crate::layout::type_style::TypeStyle;
use crate::page::Role;
use crate::source::Span;
use crate::style::{Align, Dimension, FigurePlacement, Look};

impl<'a> Composer<'a, '_> {
    /// Sets `fill` off from the text by the spaces of `look`. If it is numbered in a `series`, it may move; in
    /// columns, it may span them. Within a list, box, note or cell it does neither.
    pub(super) fn exhibit(
        &mut self,
        look: &Look,
        series: Option<Series>,
        span: Span,
        scope: &Scope<'a>,
        fill: impl FnOnce(&mut Self),
    ) {
        let is_free = !self.flow.is_nested && scope.insets == Sides::NONE && scope.frames.is_none();
        let may_move = series.is_some() && self.cx.settings.figure_placement != FigurePlacement::Here;
        let fill = |composer: &mut Self| {
            composer.flow.next.series = series;
            fill(composer);
        };
        if !is_free || !(may_move || self.columns > 1) {
            return self.displayed(look, scope, fill);
        }
        let length = |space: Dimension| scope.style.length(space, self.cx);
        let gap = Glue::springy(
            length(look.space_before).max(length(look.space_after)).max(length(self.cx.settings.paragraph_spacing)),
        );
        let kind = DraftKind::Exhibit(Box::new(ExhibitDraft { content: self.nested(fill), series, may_move, gap }));
        if may_move {
            // The text closes up round it, as if it were not there.
            let (keep, next) = (self.flow.next.keep, self.flow.next.gap);
            let place = self.float(kind, span, scope);
            (place.keep, place.gap) = (keep, if keep == Keep::Together { next } else { gap });
        } else {
            self.displayed(look, scope, |composer| composer.push(kind, span, scope));
        }
    }

    /// Adds what leaves the run of the text, with the anchors that wait for it.
    fn float(
        &mut self,
        kind: DraftKind<'a>,
        span: Span,
        scope: &Scope<'a>,
    ) -> &mut crate::layout::draft::Placement<'a> {
        self.push_aside(kind, Keep::Free, span, scope);
        let place = &mut self.flow.drafts.last_mut().expect("the float was pushed").place;
        place.anchors = mem::take(&mut self.flow.next.anchors);
        place
    }

    pub(super) fn code(&mut self, code: &'a Code, span: Span, scope: &Scope<'a>) {
        let (look, series) = (&self.cx.settings.looks.code, code.caption.number.map(|_| series_of(code)));
        let align = scope.alignment().or(look.align).filter(|align| *align != Align::Justify).unwrap_or(Align::Left);
        if code.float.is_none() && code.width.is_none() && align == Align::Left {
            return self.exhibit(look, series, span, scope, |composer| composer.listing(code, span, scope));
        }
        let content = self.nested(|composer| composer.listing(code, span, &scope.apart(scope.parent)));
        let (width, float, keeps_together) = (code.width, code.float, code.keep_together);
        let kind = DraftKind::Inset(Box::new(InsetDraft {
            content,
            width,
            float,
            align,
            keeps_together,
            is_captioned: series.is_some(),
        }));
        if float.is_some() {
            self.float(kind, span, scope).series = series;
        } else {
            self.exhibit(look, series, span, scope, |composer| composer.push(kind, span, scope));
        }
    }

    fn listing(&mut self, code: &'a Code, span: Span, scope: &Scope<'a>) {
        let (cx, look) = (self.cx, &self.cx.settings.looks.code);
        let mut inner = Scope { right_to_left: Some(false), ..scope.clone() };
        inner.indent(Side::Left, scope.style.length(look.indent, cx), cx);
        let style = TypeStyle { align: Align::Left, ..scope.style.code(cx) };
        let role =
            if code.caption.number.is_some() || !code.title.is_empty() { Role::Division } else { Role::Paragraph };
        let parent = self.structure.add(role, scope.parent, span);
        inner.parent = parent;
        if !code.title.is_empty() {
            self.listing_title(code, &style, span, &inner);
        }
        let tag = self.structure.add(Role::Code, parent, span);
        self.framed(look.background, look.rule, style.size * 4 / 5, &inner, |composer, inner| {
            composer.push(DraftKind::Code { code, style, tag }, span, inner)
        });
        self.caption(&code.caption, series_of(code), span, &Scope { parent, ..scope.clone() });
    }

    /// The name of a listing's file, in a strip of a deeper tint along its top.
    fn listing_title(&mut self, code: &'a Code, style: &TypeStyle<'a>, span: Span, scope: &Scope<'a>) {
        const DEEPER: u16 = 6;
        let look = &self.cx.settings.looks.code;
        let mut style = style.clone();
        style.variant.bold = true;
        let ground = look.background.map(|color| color.shade(DEEPER));
        self.framed_tightly(ground, look.rule, style.size * 4 / 5, scope, |composer, inner| {
            composer.line(&code.title, &style, Role::Paragraph, span, inner)
        });
        self.hold(Glue::fixed(if ground.is_some() { Default::default() } else { style.size / 3 }));
    }

    /// Adds a numbered caption, held to its exhibit. That of a table stands above it, and the others below.
    pub(super) fn caption(&mut self, caption: &'a Caption, series: Series, span: Span, scope: &Scope<'a>) {
        let Some(number) = caption.number else { return };
        let (cx, look, words) = (self.cx, &self.cx.settings.looks.caption, self.cx.settings.words());
        let mut style = TypeStyle { hyphenate: false, ..scope.style.with_look(look, cx) };
        style.align = scope.alignment().filter(|_| series == Series::Table).unwrap_or(style.align);
        let mut text = self.text(&style, &caption.content, scope);
        if style.align == Align::Center {
            text.format.setting = Setting::Balanced;
        }
        let parent = self.structure.add(Role::Caption, scope.parent, span);
        let mut label_style = style.clone();
        label_style.variant.bold = look.bold.unwrap_or(true);
        let word = match series {
            Series::Figure => words.figure,
            Series::Table => words.table,
            Series::Listing => words.listing,
        };
        let label = format!(
            "{}{}",
            cx.settings.language.numbered(word, number),
            if caption.content.is_empty() { "" } else { ": " }
        );
        text.push(&label, &label_style, span, self.structure.add(Role::Content, parent, span));
        self.phrases(&caption.content, &mut text, &Phrase::new(&style, parent, scope.inner_region()));
        let space = |space: Dimension| Glue::fixed(style.length(space, cx));
        if series != Series::Table {
            self.hold(space(look.space_before));
        }
        self.boxed(look, scope, |composer, inner| composer.push_text(text, span, inner));
        if series == Series::Table {
            self.hold(space(look.space_after));
        }
    }

    pub(super) fn figure(&mut self, figure: &'a Figure, span: Span, scope: &Scope<'a>) {
        let (cx, look) = (self.cx, &self.cx.settings.looks.figure);
        let series = figure.caption.number.map(|_| Series::Figure);
        let parent =
            if series.is_some() { self.structure.add(Role::Division, scope.parent, span) } else { scope.parent };
        let description = figure.picture.alternative().map(str::to_owned);
        let link_tag = match &figure.link {
            Some(Target::Anchor(_) | Target::Url(_)) => {
                let description = description.clone().unwrap_or_else(|| figure.picture.address.clone());
                self.structure.add(Role::Link { description }, parent, span)
            }
            _ => parent,
        };
        let tag = self.structure.add(Role::Figure { description }, link_tag, span);
        // The only text of a figure is its caption, which takes from the figure's look what its own leaves open.
        let around = Scope { style: scope.style.with_look(look, cx), ..scope.apart(parent) };
        let caption = self.nested(|composer| composer.caption(&figure.caption, Series::Figure, span, &around));
        let align = scope.alignment().or(look.align).unwrap_or(Align::Center);
        let kind =
            DraftKind::Figure(Box::new(FigureDraft { figure, caption, em: scope.style.size, align, tag, link_tag }));
        if figure.float.is_some() {
            self.float(kind, span, scope).series = series;
        } else {
            self.exhibit(look, series, span, scope, |composer| {
                composer.boxed(look, scope, |composer, inner| composer.push(kind, span, inner))
            });
        }
    }
}

/// What a listing is counted among.
fn series_of(code: &Code) -> Series {
    match code.stands_for {
        Some(Namespace::Figure) => Series::Figure,
        Some(Namespace::Table) => Series::Table,
        _ => Series::Listing,
    }
}
