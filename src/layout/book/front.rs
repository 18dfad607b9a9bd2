//! What comes before the text: cover, title, copyright and contents.

use std::sync::Arc;

use super::Sheets;
use crate::document::{Document, Entry, Target};
use crate::layout::block::{Composer, Glue, Keep, Phrase, Scope};
use crate::layout::context::Context;
use crate::layout::inline::{Room, Text};
use crate::layout::type_style::TypeStyle;
use crate::page::{Item, Mark, Role, Structure, Tag};
use crate::source::{Problem, Span};
use crate::style::{Align, Color, Length, Look, Settings};

/// The headings that the contents list. Depth counts from the highest level that the document uses.
pub(super) fn entries<'a>(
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

/// The cover picture fills the page and its bleed, and is cropped where its shape differs.
pub(super) fn cover(cx: &Context<'_>) -> Sheets {
    let (settings, mut structure) = (cx.settings, Structure::default());
    let (paper, bleed, span) = (settings.paper, settings.length(settings.bleed), settings.origin("cover"));
    let page = |picture: &Arc<crate::media::Picture>| {
        let scale =
            (paper.width + bleed * 2).ratio(picture.width).max((paper.height + bleed * 2).ratio(picture.height));
        let (width, height) = (picture.width.scaled(scale), picture.height.scaled(scale));
        crate::layout::block::check_resolution(
            &format!("the cover `{}`", settings.cover),
            picture,
            (width, height),
            span,
            cx,
        );
        let description = Some(if settings.title.is_empty() { "Cover".to_owned() } else { settings.title.clone() });
        let item = Item::new(
            (paper.width - width) / 2,
            (paper.height - height) / 2,
            width,
            height,
            Mark::Picture(Arc::clone(picture)),
        );
        vec![Item { tag: structure.add(Role::Figure { description }, Tag::ROOT, span), span, ..item }]
    };
    Sheets { pages: cx.cover.map(page).into_iter().collect(), structure }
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
                &Phrase::new(style, parent, self.cx.measure),
                span.slice(0..0),
            );
        }
        text
    }

    pub(super) fn title(&mut self, scope: &Scope<'a>) {
        let (cx, settings) = (self.cx, self.cx.settings);
        let subtitle =
            Look { italic: true, space_after: settings.looks.titling.space_after, ..settings.looks.byline.clone() };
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
            self.display_line(text, look, settings.origin(key), scope);
        }
        self.flow.next.gap = Glue::springy(cx.leading * 7 / 4);
    }

    pub(super) fn copyright(&mut self, scope: &Scope<'a>) {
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
                let color = settings.looks.heading(depth).color.unwrap_or(Color::BLACK);
                style = TypeStyle {
                    color,
                    align: Align::Left,
                    ..style.display(&Look { bold: true, ..Look::default() }, cx)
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
            let mut phrase =
                Phrase::new(&style, self.structure.add(Role::ContentsItem, list.parent, entry.span), inner.room(cx));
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
