//! Composing lists and definition lists.

use std::sync::Arc;

use super::{Composer, Phrase, Scope};
use crate::document::{Block, BlockKind, Definition, ListItem, Marker, Note, Target};
use crate::layout::draft::{DraftKind, Frame, Label};
use crate::layout::geometry::{Glue, Keep, Side};
use crate::layout::text::{Content, Object, Text};
use crate::layout::type_style::TypeStyle;
use crate::page::{Item, Role, Tag};
use crate::source::Span;
use crate::style::{Align, Color, Length};
use crate::text::Fonts;

/// Whether the last thing in `blocks` wants its own space below it, as a listing does.
fn ends_in_display(blocks: &[Block]) -> bool {
    match blocks.last().map(|block| &block.kind) {
        Some(BlockKind::List(items)) => items.last().is_some_and(|item| ends_in_display(&item.body)),
        last => matches!(last, Some(BlockKind::Code(_) | BlockKind::Table(_) | BlockKind::Aside { .. })),
    }
}

/// The lines that join a tree of files.
const BRANCH: Length = Length::points(0.5);
const BRANCH_COLOR: Color = Color(110, 110, 110);

fn spell(marker: Marker, depth: usize, notes: &[Note]) -> String {
    match marker {
        Marker::Note(note) => return format!("{}.", notes[note.0 as usize].number),
        Marker::Bullet => ["•", "–", "◦"][depth % 3],
        Marker::Number(number, numerals) => return numerals.spell(number) + ".",
        Marker::Check(false) => "☐",
        Marker::Check(true) => "☑",
        Marker::Radio(false) => "○",
        Marker::Radio(true) => "◉",
        // It is drawn, not spelt.
        Marker::Branch => "├",
    }
    .to_owned()
}

/// The corner before a branch: down from the top of its line on the `side` where that starts, and across to its name.
fn elbow(style: &TypeStyle<'_>, side: Side) -> Object {
    let (width, (above, _), middle) = (style.size * 2 / 3, style.extent(), style.size / 4);
    let x = if side == Side::Left { Length::ZERO } else { width - BRANCH };
    let down = Item::fill(x, -above, BRANCH, above - middle, BRANCH_COLOR);
    Object {
        width,
        items: vec![down, Item::fill(Length::ZERO, -middle, width, BRANCH, BRANCH_COLOR)],
        ..Object::default()
    }
}

impl<'a> Composer<'a, '_> {
    pub(super) fn list(&mut self, items: &'a [ListItem], span: Span, scope: &Scope<'a>) {
        let (cx, look) = (self.cx, &self.cx.settings.looks.list);
        let Some(first) = items.first() else { return };
        let mut inner =
            self.enter(Role::List(Some(first.marker)), span, items.iter().flat_map(|item| &item.body), scope);
        inner.list_depth += 1;
        inner.is_running_text = false;
        if scope.list_depth == 0 {
            inner.style = scope.style.with_look(look, cx);
        }
        let (size, side) = (inner.style.size, inner.start());
        let marks: Vec<String> = items
            .iter()
            .map(|item| scope.style.language.in_digits(spell(item.marker, scope.list_depth, &cx.document.notes)))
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
        let between = if first.marker == Marker::Branch { Glue::default() } else { between };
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
                let text = composer.marker(item, mark, parent, &inner);
                let style = text.style.clone();
                composer.flow.next.labels.push(Label { text: Arc::new(text), side, slot: slot.clone() });
                let mut body =
                    Scope { parent: composer.structure.add(Role::ListBody, parent, item.span), ..inner.clone() };
                if item.marker == Marker::Branch && index + 1 < items.len() {
                    composer.add_stem(&mut body);
                }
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

    /// What hangs before `item`, whose element is `parent`.
    fn marker(&mut self, item: &ListItem, mark: &str, parent: Tag, scope: &Scope<'a>) -> Text<'a> {
        let mut style =
            TypeStyle { align: Align::Left, underline: false, strike: false, ground: None, ..scope.style.clone() };
        if matches!(item.marker, Marker::Check(_) | Marker::Radio(_)) {
            style.families = Arc::new([self.cx.fonts.bundled(Fonts::MONO)]);
        }
        let mut text = Text::new(style.clone());
        text.format.right_to_left = Some(scope.start() == Side::Right);
        match item.marker {
            Marker::Branch => {
                text.push("x", &style, item.span, Tag::ARTIFACT).content = Content::Object(elbow(&style, scope.start()))
            }
            Marker::Note(note) => {
                let mut phrase = Phrase::new(&style, self.structure.add(Role::Label, parent, item.span), scope.region);
                self.link(
                    &mut phrase,
                    &Target::Anchor(self.cx.document.notes[note.0 as usize].call),
                    || mark.to_owned(),
                    item.span,
                );
                self.add(mark, &mut text, &phrase, item.span);
            }
            _ => drop(text.push(mark, &style, item.span, self.structure.add(Role::Label, parent, item.span))),
        }
        text
    }

    /// Carries the line of a tree down past all that a branch holds, to the next branch.
    fn add_stem(&mut self, branch: &mut Scope<'a>) {
        let (side, size, mut insets) = (branch.start(), branch.style.size, branch.insets);
        insets[side] = (insets[side] - Label::gap(size) - elbow(&branch.style, side).width).positive();
        self.last_frame.0 += 1;
        let stem =
            Frame { id: self.last_frame, insets, fill: None, bar: Some((side, BRANCH_COLOR)), bar_width: Some(BRANCH) };
        branch.frames = Some(branch.frames.iter().flat_map(|frames| frames.iter().copied()).chain([stem]).collect());
    }

    pub(super) fn definitions(&mut self, definitions: &'a [Definition], span: Span, scope: &Scope<'a>) {
        let (cx, look) = (self.cx, &self.cx.settings.looks.list);
        let mut list = self.enter(Role::List(None), span, definitions.iter().flat_map(|entry| &entry.body), scope);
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
