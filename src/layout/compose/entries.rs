//! Composing generated lists: contents, references and index.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering;

use super::{Composer, Phrase, Scope};
use crate::document::{BlockKind, Listed, ListedLine, Target, readable_text};
use crate::layout::geometry::{Glue, Keep};
use crate::layout::text::{Room, Text};
use crate::layout::type_style::TypeStyle;
use crate::page::Role;
use crate::source::{Problem, Span};
use crate::style::{Align, Length, Look};

/// How many lines all the tables of contents together may have, unless one alone has a good part of that.
const MOST_CONTENTS_LINES: usize = 100_000;

impl<'a> Composer<'a, '_> {
    pub(in crate::layout) fn contents(&mut self, scope: &Scope<'a>) {
        let (cx, contents) = (self.cx, &self.cx.document.contents);
        let count = contents
            .iter()
            .map(|block| if let BlockKind::Entries(_, lines) = &block.kind { lines.len() } else { 0 })
            .sum();
        if cx.contents_set.fetch_add(count, Ordering::Relaxed) > MOST_CONTENTS_LINES.max(count * 4) {
            let message = "the tables of contents together pass the limit of 100,000 lines";
            return cx.report(Problem::error(Span::NOWHERE, message));
        }
        self.blocks(contents, scope);
    }

    pub(super) fn entries(&mut self, listed: Listed, lines: &'a [ListedLine], span: Span, scope: &Scope<'a>) {
        let (role, look) = match listed {
            Listed::Contents => (Role::Contents, Look::default()),
            Listed::Index => (Role::Division, self.style_named("index")),
            Listed::References => (Role::Division, self.style_named("references")),
        };
        let mut list = self.enter(role, span, &[], scope);
        list.right_to_left = Some(self.cx.settings.language.is_right_to_left());
        list.style =
            TypeStyle { align: Align::Left, hyphenate: false, ..scope.style.clone() }.with_look(&look, self.cx);
        let tabs = self.tabs(lines, &list.style);
        self.displayed(&look, scope, |composer| {
            composer.boxed(&look, &list, |composer, list| match listed {
                Listed::Contents => composer.lines_of_contents(lines, &tabs, list),
                Listed::Index => composer.lines_of_index(lines, list),
                Listed::References => lines.iter().for_each(|line| composer.reference(line, tabs[&line.depth], list)),
            });
        });
        self.gap(Glue::springy(self.cx.leading * 3 / 2));
    }

    /// At each depth, the room for the widest number.
    fn tabs(&self, lines: &[ListedLine], style: &TypeStyle<'a>) -> BTreeMap<u8, Length> {
        /// Bold figures are about this much wider.
        const BOLD: f64 = 1.1;
        let mut tabs: BTreeMap<u8, Length> = BTreeMap::new();
        for line in lines {
            let width =
                line.number.as_ref().map(|number| style.run(number, self.cx).width().scaled(BOLD) + style.size * 3 / 4);
            let tab = tabs.entry(line.depth).or_default();
            *tab = width.unwrap_or_default().max(*tab);
        }
        tabs
    }

    /// The number of `line` in a column `tab` wide, and its words.
    fn entry(&mut self, line: &'a ListedLine, tab: Length, phrase: &Phrase<'a>, scope: &Scope<'a>) -> Text<'a> {
        let mut text = Text::new(phrase.style.clone());
        text.format.right_to_left = scope.right_to_left;
        if let Some(number) = &line.number {
            self.add(&format!("{number} "), &mut text, phrase, line.span).room = Room::Tab(tab);
        }
        self.phrases(&line.content, &mut text, phrase);
        text
    }

    fn lines_of_contents(&mut self, lines: &'a [ListedLine], tabs: &BTreeMap<u8, Length>, list: &Scope<'a>) {
        let cx = self.cx;
        let is_nested = lines.iter().any(|line| line.depth > 1);
        for (index, line) in lines.iter().enumerate() {
            let (mut style, depth) = (list.style.clone(), line.depth);
            if depth == 0 || (depth == 1 && is_nested) {
                style.color = cx.settings.looks.heading(depth).color.unwrap_or(style.color);
                style = style.display(&Look { bold: Some(true), ..Look::default() }, cx);
                style.size = if depth == 0 { style.size * 9 / 8 } else { style.size };
                self.gap(Glue::springy(if depth == 0 { cx.leading } else { cx.leading / 2 }));
            } else if !is_nested {
                self.gap(Glue::springy(cx.leading / 5));
            }
            if index > 0 && depth > lines[index - 1].depth {
                self.keep(Keep::Together);
            }
            let mut inner = list.clone();
            let tab = |depth: u8| tabs.get(&depth).copied().unwrap_or_default();
            inner.indent(list.start(), (1..depth).map(|above| tab(above).max(cx.em * 5 / 4)).sum(), cx);
            let item = self.structure.add(Role::ContentsItem, list.parent, line.span);
            let mut phrase =
                Phrase::new(&style, self.structure.add(Role::Reference, item, line.span), inner.inner_region());
            let title =
                || line.number.iter().cloned().chain([readable_text(&line.content)]).collect::<Vec<String>>().join(" ");
            self.link(&mut phrase, &line.leads_to.map_or(Target::Broken, Target::Anchor), title, line.span);
            let mut text = self.entry(line, tab(depth), &phrase, list);
            text.format.hang = cx.em;
            text.format.leads_to =
                line.leads_to.map(|anchor| (anchor, self.structure.add(Role::Content, phrase.parent, line.span)));
            self.push_line(text, line.span, &inner);
        }
    }

    fn lines_of_index(&mut self, lines: &'a [ListedLine], list: &Scope<'a>) {
        let step = list.style.size;
        for (index, line) in lines.iter().enumerate() {
            let mut style = list.style.clone();
            if line.depth == 0 {
                style = style.display(&Look { bold: Some(true), ..Look::default() }, self.cx);
                self.gap(Glue::fixed(style.leading));
            } else if index > 0 && line.depth > lines[index - 1].depth {
                self.keep(Keep::Together);
            }
            let phrase =
                Phrase::new(&style, self.structure.add(Role::Paragraph, list.parent, line.span), list.inner_region());
            let mut text = self.entry(line, Length::ZERO, &phrase, list);
            // What turns over lies deeper than a sub-entry, so as not to be taken for one.
            text.format.indent = (step * i64::from(line.depth.saturating_sub(1))).min(list.room() / 3);
            text.format.hang = (text.format.indent + step * 2).min(list.room() / 2);
            self.push_line(text, line.span, list);
        }
    }

    fn reference(&mut self, line: &'a ListedLine, tab: Length, list: &Scope<'a>) {
        let phrase =
            Phrase::new(&list.style, self.structure.add(Role::Paragraph, list.parent, line.span), list.inner_region());
        let mut text = self.entry(line, tab, &phrase, list);
        text.format.hang = (list.style.size * 3 / 2).min(list.room() / 3);
        self.gap(Glue::springy(list.style.leading / 3));
        self.push_line(text, line.span, list);
    }
}
