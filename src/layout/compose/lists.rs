//! Composing lists and definition lists.

use std::sync::Arc;

use super::{Composer, Scope};
use crate::document::{Block, BlockKind, Definition, ListItem, Marker};
use crate::layout::draft::{DraftKind, Label};
use crate::layout::geometry::{Glue, Keep, Side};
use crate::layout::text::Text;
use crate::layout::type_style::TypeStyle;
use crate::page::Role;
use crate::source::Span;
use crate::style::{Align, Length};
use crate::text::Fonts;

/// Whether the last thing in `blocks` wants its own space below it, as a listing does.
fn ends_in_display(blocks: &[Block]) -> bool {
    match blocks.last().map(|block| &block.kind) {
        Some(BlockKind::List(items)) => items.last().is_some_and(|item| ends_in_display(&item.body)),
        last => matches!(last, Some(BlockKind::Code(_) | BlockKind::Table(_) | BlockKind::Aside { .. })),
    }
}

fn spell(marker: Marker, depth: usize, is_last: bool) -> String {
    match marker {
        Marker::Bullet | Marker::Note(_) => ["•", "–", "◦"][depth % 3],
        Marker::Number(number, numerals) => return numerals.spell(number) + ".",
        Marker::Check(false) => "☐",
        Marker::Check(true) => "☑",
        Marker::Radio(false) => "○",
        Marker::Radio(true) => "◉",
        Marker::Branch if is_last => "└",
        Marker::Branch => "├",
    }
    .to_owned()
}

impl<'a> Composer<'a, '_> {
    pub(super) fn list(&mut self, items: &'a [ListItem], span: Span, scope: &Scope<'a>) {
        let (cx, look) = (self.cx, &self.cx.settings.looks.list);
        let Some(first) = items.first() else { return };
        let mut inner = self.enter(Role::List(Some(first.marker)), span, &first.body, scope);
        inner.list_depth += 1;
        inner.is_running_text = false;
        if scope.list_depth == 0 {
            inner.style = scope.style.with_look(look, cx);
        }
        let (size, side) = (inner.style.size, inner.start());
        let marks: Vec<String> = items
            .iter()
            .enumerate()
            .map(|(index, item)| spell(item.marker, scope.list_depth, index + 1 == items.len()))
            .collect();
        let widest = |mark: &String| if mark.is_ascii() { inner.style.run(mark, cx).width() } else { size };
        // Of numbers in a row the last are the widest, but for roman ones, whose widest comes within any ten.
        let longest = marks.iter().rev().take(10).chain(marks.first()).map(widest).max().unwrap_or_default();
        if scope.list_depth == 0 {
            inner = self.frame(look.background, look.rule, size / 2, &inner);
        }
        let outside = inner.insets[side];
        inner.indent(side, inner.style.length(look.indent, cx).max(longest + Label::gap(size)), cx);
        let slot = (inner.insets[side] - size * 3 / 2).positive().min(outside)..inner.insets[side];
        let is_airy = items
            .iter()
            .any(|item| item.body.iter().filter(|block| !matches!(block.kind, BlockKind::List(_))).count() > 1);
        let between = Glue::springy(
            cx.settings.length(cx.settings.paragraph_spacing).max(cx.leading / 3) / if is_airy { 1 } else { 3 },
        );
        let fill = |composer: &mut Self| {
            for (index, (item, mark)) in items.iter().zip(&marks).enumerate() {
                if index > 0 && ends_in_display(&items[index - 1].body) {
                    composer.gap(between);
                } else if index > 0 || (scope.list_depth > 0 && !composer.flow.gap_is_set) {
                    composer.flow.next.gap = between;
                }
                composer.flow.gap_is_set |= index > 0 || scope.list_depth > 0;
                if (index == 0 && scope.list_depth > 0) || index == 1 || (index > 0 && index + 1 == items.len()) {
                    composer.keep(Keep::Rather);
                }
                let parent = composer.structure.add(Role::ListItem, inner.parent, item.span);
                let mut style = TypeStyle {
                    align: Align::Left,
                    underline: false,
                    strike: false,
                    ground: None,
                    ..inner.style.clone()
                };
                if !matches!(item.marker, Marker::Bullet | Marker::Number(..)) {
                    style.families = Arc::new([cx.fonts.bundled(Fonts::MONO)]);
                }
                let mut text =
                    Text::plain(mark, &style, item.span, composer.structure.add(Role::Label, parent, item.span));
                text.format.right_to_left = Some(side == Side::Right);
                composer.flow.next.labels.push(Label { text: Arc::new(text), side, slot: slot.clone() });
                let body = Scope { parent: composer.structure.add(Role::ListBody, parent, item.span), ..inner.clone() };
                composer.flow.after_prose = false;
                composer.blocks(&item.body, &body);
                if !composer.flow.next.labels.is_empty() {
                    composer.push(DraftKind::Text(Arc::new(Text::new(style))), item.span, &body);
                }
                composer.flow.gap_is_set = false;
            }
        };
        if scope.list_depth == 0 {
            let pad = look.background.map(|_| size / 3);
            self.displayed(look, scope, |composer| composer.padded(pad, &inner, |composer, _| fill(composer)));
        } else {
            fill(self);
            self.flow.after_prose = false;
        }
    }

    pub(super) fn definitions(&mut self, definitions: &'a [Definition], span: Span, scope: &Scope<'a>) {
        let (cx, look) = (self.cx, &self.cx.settings.looks.list);
        let mut list = self.enter(Role::List(None), span, definitions.first().map_or(&[], |first| &first.body), scope);
        if scope.list_depth == 0 {
            list.style = scope.style.with_look(look, cx);
        }
        let mut term_style =
            TypeStyle { align: scope.alignment().unwrap_or(Align::Left), hyphenate: false, ..list.style.clone() };
        term_style.variant.bold = true;
        self.displayed(look, scope, |composer| {
            for Definition { term, body } in definitions {
                let item = Scope { parent: composer.structure.add(Role::ListItem, list.parent, span), ..list.clone() };
                if !term.is_empty() {
                    composer.line(term, &term_style, Role::Label, span, &item);
                    (composer.flow.next.keep, composer.flow.gap_is_set) = (Keep::Together, true);
                }
                let mut inner = Scope {
                    parent: composer.structure.add(Role::ListBody, item.parent, span),
                    is_running_text: false,
                    ..item
                };
                inner.indent(inner.start(), scope.style.length(look.indent, cx).max(Length::POINT), cx);
                composer.flow.after_prose = false;
                composer.blocks(body, &inner);
                composer.gap(Glue::springy(cx.leading / 3));
            }
        });
    }
}
