//! What comes before the text: half title, title, copyright and abstract.

use super::{Composer, Phrase, Scope};
use crate::document::Inline;
use crate::layout::draft::DraftKind;
use crate::layout::geometry::{Glue, Keep};
use crate::layout::text::Text;
use crate::layout::type_style::TypeStyle;
use crate::page::Role;
use crate::source::Span;
use crate::style::{Align, Dimension, Length, Look};

/// The sizes of the half title and of an affiliation or date, against those of the title and of a byline.
const HALF_TITLE: f64 = 0.62;
const SMALL_LINE: f64 = 0.85;
/// On a title page, the lines between the title and the authors, and between those and the date.
const BYLINE_DROP: i64 = 3;

impl<'a> Composer<'a, '_> {
    /// Adds one line of a title in `look`, at `scale` times its size.
    fn title_line(&mut self, content: &'a [Inline], look: &Look, scale: f64, scope: &Scope<'a>) {
        let Some(span) = content.first().map(|first| first.span) else { return };
        let mut style = scope.style.display(look, self.cx);
        (style.size, style.leading) = (style.size.scaled(scale), style.leading.scaled(scale));
        let (mut text, parent) = (Text::new(style.clone()), self.structure.add(Role::Paragraph, scope.parent, span));
        self.phrases(content, &mut text, &Phrase::new(&style, parent, scope.region));
        // At the top of a page a gap would be dropped.
        if self.flow.drafts.is_empty() && scope.style.length(look.space_before, self.cx) > Length::ZERO {
            self.push(DraftKind::Strut(Length::POINT / 16, None), Span::NOWHERE, scope);
            self.keep(Keep::Together);
        }
        self.display_line(text, look, span, scope);
    }

    pub(in crate::layout) fn half_title(&mut self, scope: &Scope<'a>) {
        let look = Look { rule: None, background: None, ..self.cx.settings.looks.titling.clone() };
        self.title_line(&self.cx.document.front.title, &look, HALF_TITLE, scope);
    }

    pub(in crate::layout) fn title(&mut self, scope: &Scope<'a>) {
        let (cx, front, looks) = (self.cx, &self.cx.document.front, &self.cx.settings.looks);
        let italic = Look { italic: looks.byline.italic.or(Some(true)), ..looks.byline.clone() };
        let drop = |composer: &mut Self| {
            if cx.settings.title_page {
                composer.flow.next.gap = Glue::fixed(cx.leading * BYLINE_DROP);
            }
        };
        self.title_line(&front.title, &looks.titling, 1.0, scope);
        self.title_line(
            &front.subtitle,
            &Look { space_after: looks.titling.space_after, ..italic.clone() },
            1.0,
            scope,
        );
        drop(self);
        for byline in &front.bylines {
            self.title_line(&byline.names, &looks.byline, 1.0, scope);
            if !byline.affiliation.is_empty() {
                self.hold(Glue::default());
                self.title_line(
                    &byline.affiliation,
                    &Look { space_before: Dimension::default(), ..italic.clone() },
                    SMALL_LINE,
                    scope,
                );
            }
        }
        if !front.date.is_empty() {
            drop(self);
        }
        self.title_line(&front.date, &looks.byline, SMALL_LINE, scope);
        self.flow.next.gap = Glue::springy(self.flow.next.gap.natural.max(cx.leading * 7 / 4));
    }

    pub(in crate::layout) fn copyright(&mut self, scope: &Scope<'a>) {
        let (cx, front) = (self.cx, &self.cx.document.front);
        let style =
            TypeStyle { align: Align::Left, hyphenate: false, ..scope.style.with_look(&cx.settings.looks.note, cx) };
        let mut italic = style.clone();
        italic.variant.italic = true;
        self.line(&front.title, &italic, Role::Paragraph, cx.settings.origin("title"), scope);
        self.hold(Glue::default());
        self.blocks(&front.copyright, &Scope { style, is_running_text: false, ..scope.clone() });
    }

    /// The abstract, under a title as of a chapter if it `has_page`, and else under a small one.
    pub(in crate::layout) fn summary(&mut self, has_page: bool, scope: &Scope<'a>) {
        let (cx, word) = (self.cx, self.cx.settings.book_words().summary);
        let small = Look {
            bold: Some(true),
            align: Some(Align::Center),
            space_after: Dimension::Lines(0.3),
            ..Look::default()
        };
        let (look, role) =
            if has_page { (cx.settings.looks.heading(1), Role::Heading(1)) } else { (&small, Role::Paragraph) };
        let (style, span) = (scope.style.display(look, cx), cx.settings.origin("abstract").slice(0..0));
        let parent = self.structure.add(role, scope.parent, span);
        let text = Text::plain(word, &style, span, self.structure.add(Role::Content, parent, span));
        if has_page {
            self.place_of_label(scope);
        }
        self.display_line(text, look, span, scope);
        self.named("abstract", &cx.document.front.summary, span, scope);
    }
}
