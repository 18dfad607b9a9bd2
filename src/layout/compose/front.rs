//! What comes before the text: title, copyright and contents.

use super::{Composer, Phrase, Scope};
use crate::document::{Document, Entry, Target};
use crate::layout::draft::DraftKind;
use crate::layout::geometry::{Glue, Keep};
use crate::layout::text::{Room, Text};
use crate::layout::type_style::TypeStyle;
use crate::page::Role;
use crate::source::{Problem, Span};
use crate::style::{Align, Length, Look, Settings};

/// The headings that the contents list. Depth counts from the highest level that the document uses.
pub(in crate::layout) fn entries<'a>(
    document: &'a Document,
    settings: &Settings,
) -> impl Iterator<Item = (&'a Entry, u8)> + use<'a> {
    let top = document.top_level();
    let deepest = settings.toc_depth;
    document
        .outline
        .iter()
        .map(move |entry| (entry, entry.level.saturating_sub(top - 1)))
        .filter(move |(_, depth)| *depth <= deepest)
}

impl<'a> Composer<'a, '_> {
    /// The text of a setting as a paragraph.
    fn setting(&mut self, key: &str, words: &str, style: &TypeStyle<'a>, role: Role, scope: &Scope<'a>) -> Text<'a> {
        let span = self.cx.settings.origin(key);
        let parent = self.structure.add(role, scope.parent, span);
        let mut text = Text::new(style.clone());
        for (index, line) in words.trim().lines().enumerate() {
            let line = self.tidy(line, "", style, span);
            self.add(
                &format!("{}{line}", if index > 0 { "\n" } else { "" }),
                &mut text,
                &Phrase::new(style, parent, scope.region),
                span.slice(0..0),
            );
        }
        text
    }

    pub(in crate::layout) fn title(&mut self, scope: &Scope<'a>) {
        let (cx, settings) = (self.cx, self.cx.settings);
        let subtitle = Look {
            italic: settings.looks.byline.italic.or(Some(true)),
            space_after: settings.looks.titling.space_after,
            ..settings.looks.byline.clone()
        };
        let lines = [
            ("title", &settings.title, &settings.looks.titling),
            ("subtitle", &settings.subtitle, &subtitle),
            ("author", &settings.author, &settings.looks.byline),
        ];
        for (key, words, look) in lines.into_iter().filter(|(_, words, _)| !words.trim().is_empty()) {
            let text = self.setting(key, words, &scope.style.display(look, cx), Role::Paragraph, scope);
            if key == "author" && settings.title_page {
                self.flow.next.gap = Glue::fixed(cx.leading * 3);
            }
            // At the top of a page a gap would be dropped.
            if self.flow.drafts.is_empty() && scope.style.length(look.space_before, cx) > Length::ZERO {
                self.push(DraftKind::Strut(Length::POINT / 16, None), Span::NOWHERE, scope);
                self.keep(Keep::Together);
            }
            self.display_line(text, look, settings.origin(key), scope);
        }
        self.flow.next.gap = Glue::springy(cx.leading * 7 / 4);
    }

    pub(in crate::layout) fn copyright(&mut self, scope: &Scope<'a>) {
        let (cx, settings) = (self.cx, self.cx.settings);
        let style =
            TypeStyle { align: Align::Left, hyphenate: false, ..scope.style.with_look(&settings.looks.note, cx) };
        let is_marked = settings.copyright.contains('©')
            || ["copyright", "(c)"].iter().any(|mark| settings.copyright.to_lowercase().contains(mark));
        let starts_with_year = settings.copyright.starts_with(|c: char| c.is_ascii_digit());
        let notice = format!("{}{}", if !is_marked && starts_with_year { "© " } else { "" }, settings.copyright);
        let mut italic = style.clone();
        italic.variant.italic = true;
        for (key, words, style) in [("title", &settings.title, &italic), ("copyright", &notice, &style)] {
            let text = self.setting(key, words, style, Role::Paragraph, scope);
            self.push_text(text, settings.origin(key), scope);
        }
    }

    pub(in crate::layout) fn contents(&mut self, scope: &Scope<'a>) {
        let (cx, settings) = (self.cx, self.cx.settings);
        let entries: Vec<(&Entry, u8)> = entries(cx.document, settings).collect();
        if cx.contents_set.fetch_add(entries.len(), std::sync::atomic::Ordering::Relaxed)
            > 4 * entries.len().max(25_000)
        {
            return cx.report(Problem::error(
                Span::NOWHERE,
                "the tables of contents together pass the limit of 100,000 lines",
            ));
        }
        let look = settings.looks.heading(1);
        let title = self.setting(
            "contents-name",
            settings.words().contents,
            &scope.style.display(look, cx),
            Role::Heading(1),
            scope,
        );
        self.display_line(title, look, Span::NOWHERE, scope);
        let mut list = self.enter(Role::Contents, Span::NOWHERE, &[], scope);
        list.right_to_left = Some(settings.language.is_right_to_left());
        // At each depth, the room for the widest number.
        let mut tabs = [Length::ZERO; 256];
        for (entry, depth) in &entries {
            let width = entry
                .number
                .as_ref()
                .map_or(Length::ZERO, |number| scope.style.run(number, cx).width().scaled(1.1) + cx.em * 3 / 4);
            tabs[usize::from(*depth)] = tabs[usize::from(*depth)].max(width);
        }
        let is_nested = entries.iter().any(|(_, depth)| *depth > 1);
        let mut before = u8::MAX;
        for (entry, depth) in entries {
            let mut style = TypeStyle { align: Align::Left, hyphenate: false, ..scope.style.clone() };
            if depth == 0 || (depth == 1 && is_nested) {
                let color = settings.looks.heading(depth).color.unwrap_or(scope.style.color);
                style = TypeStyle {
                    color,
                    align: Align::Left,
                    ..style.display(&Look { bold: Some(true), ..Look::default() }, cx)
                };
                style.size = if depth == 0 { style.size * 9 / 8 } else { style.size };
                self.gap(Glue::springy(if depth == 0 { cx.leading } else { cx.leading / 2 }));
            } else if !is_nested {
                self.gap(Glue::springy(cx.leading / 5));
            }
            if depth > before {
                self.keep(Keep::Together);
            }
            before = depth;
            let mut inner = list.clone();
            inner.indent(list.start(), (1..depth).map(|above| tabs[usize::from(above)].max(cx.em * 5 / 4)).sum(), cx);
            let mut phrase = Phrase::new(
                &style,
                self.structure.add(Role::ContentsItem, list.parent, entry.span),
                inner.inner_region(),
            );
            phrase.parent = self.structure.add(Role::Reference, phrase.parent, entry.span);
            self.link(&mut phrase, &Target::Anchor(entry.anchor), || entry.title(), entry.span);
            let mut text = Text::new(style.clone());
            (text.format.right_to_left, text.format.hang) = (list.right_to_left, cx.em);
            if let Some(number) = &entry.number {
                self.add(&format!("{number} "), &mut text, &phrase, entry.span).room =
                    Room::Tab(tabs[usize::from(depth)]);
            }
            self.phrases(&entry.content, &mut text, &phrase);
            text.format.leads_to = Some((entry.anchor, self.structure.add(Role::Content, phrase.parent, entry.span)));
            self.push_text(text, entry.span, &inner);
        }
        self.gap(Glue::springy(cx.leading * 3 / 2));
    }
}
