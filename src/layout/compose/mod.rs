//! Composing: the tree is flattened into drafts, in reading order, and its structure is noted on the way.

mod captions;
mod displays;
mod front;
mod headings;
mod lists;
mod notes;
mod phrases;
mod tables;
mod verse;

use std::mem;
use std::sync::Arc;

pub(super) use self::front::entries;
pub(super) use self::phrases::Phrase;
use crate::document::{Block, BlockKind, Command, Extent, Heading, Inline, InlineKind, NoteId};
use crate::layout::context::Context;
use crate::layout::draft::{Draft, DraftKind, Frame, Placement};
use crate::layout::geometry::{Glue, Keep, Side, Sides};
use crate::layout::picture::length_of;
use crate::layout::text::Text;
use crate::layout::type_style::TypeStyle;
use crate::media::PIXEL;
use crate::page::{Role, Structure, Tag};
use crate::source::Span;
use crate::style::{Align, Color, Length, Look};
use crate::text::starts_right_to_left;

/// What a block takes from those round it.
#[derive(Clone)]
pub(in crate::layout) struct Scope<'a> {
    pub style: TypeStyle<'a>,
    pub parent: Tag,
    pub insets: Sides<Length>,
    pub frames: Option<Arc<[Frame]>>,
    /// The direction of the list, quotation or table round it.
    pub right_to_left: Option<bool>,
    /// Whether the author set the alignment, so that left and right mean what they say.
    pub aligned: bool,
    pub list_depth: usize,
    /// In running text paragraphs may be indented. In a list, box or cell a small gap parts them.
    pub is_running_text: bool,
}

impl<'a> Scope<'a> {
    pub fn new(style: TypeStyle<'a>, parent: Tag) -> Scope<'a> {
        Scope {
            style,
            parent,
            insets: Sides::NONE,
            frames: None,
            right_to_left: None,
            aligned: false,
            list_depth: 0,
            is_running_text: true,
        }
    }

    /// The side on which lines start.
    pub fn start(&self) -> Side {
        if self.right_to_left == Some(true) { Side::Right } else { Side::Left }
    }

    pub fn room(&self, cx: &Context<'a>) -> Length {
        cx.measure - self.insets.sum()
    }

    /// What is left of the room beside something that is `width` wide.
    pub fn spare(&self, width: Option<Extent>, cx: &Context<'a>) -> Length {
        let room = self.room(cx);
        width.map_or(Length::ZERO, |width| (room - length_of(width, room, self.style.size, PIXEL)).positive())
    }

    /// Indents one side as far as room allows: deep nesting stops moving in before it squeezes the text.
    pub fn indent(&mut self, side: Side, by: Length, cx: &Context<'a>) {
        let spare = (self.room(cx) - cx.narrowest()).positive();
        self.insets[side] += by.min(spare);
    }
}

/// A column that is being filled: the main one, a note, a cell or a caption.
#[derive(Default)]
pub(in crate::layout) struct Flow<'a> {
    pub drafts: Vec<Draft<'a>>,
    /// The gap, labels and anchors that wait for the next draft.
    pub next: Placement<'a>,
    /// Whether that gap is closed to any wider one.
    pub gap_is_set: bool,
    pub after_prose: bool,
    /// What the next paragraph starts with: a note's number.
    pub lead: Option<Text<'a>>,
}

/// Composes one section of the book.
pub(in crate::layout) struct Composer<'a, 'c> {
    pub cx: &'c Context<'a>,
    pub structure: Structure,
    pub flow: Flow<'a>,
    pub notes: Vec<Vec<Draft<'a>>>,
    /// Notes that the note in hand calls, to be set after it; `None` outside notes.
    pub(super) inner_notes: Option<Vec<(NoteId, Tag)>>,
    pub(super) frames: u32,
}

impl<'a, 'c> Composer<'a, 'c> {
    pub fn new(cx: &'c Context<'a>) -> Composer<'a, 'c> {
        Composer {
            cx,
            structure: Structure::default(),
            flow: Flow::default(),
            notes: Vec::new(),
            inner_notes: None,
            frames: 0,
        }
    }

    /// Ends the flow in hand.
    pub fn finish(&mut self) -> Vec<Draft<'a>> {
        if !self.flow.next.anchors.is_empty() {
            self.flow.next.gap = Glue::default();
            self.flow.next.keep = Keep::Together;
            self.push(
                DraftKind::Strut(Length::ZERO, None),
                Span::NOWHERE,
                &Scope::new(TypeStyle::body(self.cx), Tag::ARTIFACT),
            );
        }
        mem::take(&mut self.flow).drafts
    }

    /// The drafts that `fill` makes, as a column of their own.
    pub fn nested(&mut self, fill: impl FnOnce(&mut Self)) -> Vec<Draft<'a>> {
        let outer = mem::take(&mut self.flow);
        fill(self);
        let drafts = self.finish();
        self.flow = outer;
        drafts
    }

    pub fn push(&mut self, kind: DraftKind<'a>, span: Span, scope: &Scope<'a>) {
        if let Some(lead) = self.flow.lead.take() {
            self.push(
                DraftKind::Text(Arc::new(lead)),
                span,
                &Scope { insets: Sides::NONE, frames: None, ..scope.clone() },
            );
            self.keep(Keep::Together);
        }
        let mut place =
            Placement { insets: scope.insets, frames: scope.frames.clone(), ..mem::take(&mut self.flow.next) };
        if matches!(kind, DraftKind::Strut(..) | DraftKind::PageBreak | DraftKind::Clear) {
            self.flow.next.labels = mem::take(&mut place.labels);
        }
        (self.flow.gap_is_set, self.flow.after_prose) = (false, false);
        self.flow.drafts.push(Draft { place, kind, span });
    }

    /// Adds what stands outside the run of the text, and so leaves the gap before the next block alone.
    pub(super) fn push_aside(&mut self, kind: DraftKind<'a>, keep: Keep, span: Span, scope: &Scope<'a>) {
        let place = Placement { keep, insets: scope.insets, frames: scope.frames.clone(), ..Placement::default() };
        self.flow.drafts.push(Draft { place, kind, span });
    }

    /// Asks for a gap here. Of neighbouring gaps the widest stands.
    pub fn gap(&mut self, glue: Glue) {
        if !self.flow.gap_is_set && glue.natural >= self.flow.next.gap.natural {
            self.flow.next.gap = glue;
        }
    }

    pub fn space(&mut self, dimension: crate::style::Dimension, scope: &Scope<'a>) {
        self.gap(Glue::springy(dimension.resolve(scope.style.size, self.cx.leading)));
    }

    pub fn keep(&mut self, keep: Keep) {
        self.flow.next.keep = self.flow.next.keep.max(keep);
    }

    /// Sets `fill` off from the text round it by the spaces of `look`.
    pub fn displayed(&mut self, look: &Look, scope: &Scope<'a>, fill: impl FnOnce(&mut Self)) {
        self.space(look.space_before, scope);
        self.space(self.cx.settings.paragraph_spacing, scope);
        self.flow.after_prose = false;
        fill(self);
        self.flow.gap_is_set = false;
        self.space(look.space_after, scope);
        self.space(self.cx.settings.paragraph_spacing, scope);
        self.flow.after_prose = false;
    }

    /// A scope for the children of a new element, in the direction that `blocks` begin with.
    pub fn enter(&mut self, role: Role, span: Span, blocks: &[Block], scope: &Scope<'a>) -> Scope<'a> {
        let right_to_left = scope.right_to_left.or_else(|| direction_of(blocks)).or(scope
            .style
            .language
            .is_right_to_left()
            .then_some(true));
        Scope { parent: self.structure.add(role, scope.parent, span), right_to_left, ..scope.clone() }
    }

    pub fn blocks(&mut self, blocks: &'a [Block], scope: &Scope<'a>) {
        blocks.iter().for_each(|block| self.block(block, scope));
    }

    pub fn block(&mut self, block: &'a Block, scope: &Scope<'a>) {
        let (cx, span) = (self.cx, block.span);
        let looks = &cx.settings.looks;
        self.flow.next.anchors.extend(block.anchor);
        match &block.kind {
            BlockKind::Paragraph(content) => self.paragraph(content, span, scope),
            BlockKind::Heading(heading) => self.heading(heading, span, scope),
            BlockKind::Quote { body, source } => self.quote(body, source.as_deref(), span, scope),
            BlockKind::List(items) => self.list(items, span, scope),
            BlockKind::Definitions(definitions) => self.definitions(definitions, span, scope),
            BlockKind::Code(code) => self.code(code, span, scope),
            BlockKind::Figure(figure) => self.figure(figure, span, scope),
            BlockKind::Table(table) => self.table(table, span, scope),
            BlockKind::Equation { tex, number, .. } => self.displayed(&looks.code, scope, |composer| {
                let tag = composer.structure.add(Role::Formula { source: tex.clone() }, scope.parent, span);
                composer.keep(Keep::Rather);
                composer.push(
                    DraftKind::Equation { tex, number: *number, style: scope.style.clone(), tag },
                    span,
                    scope,
                );
            }),
            BlockKind::Aside { tone, title, body } => self.aside(*tone, title.as_deref(), body, span, scope),
            BlockKind::Aligned { align, width, body } => self.aligned(*align, *width, body, scope),
            BlockKind::Styled { style, body } => {
                let inner = self.styled(style, span, scope);
                self.blocks(body, &inner);
            }
            BlockKind::Verse(stanza) => self.stanza(stanza, span, scope),
            BlockKind::Entries(_, lines) => {
                lines.iter().for_each(|line| self.line(&line.content, &scope.style, Role::Paragraph, span, scope))
            }
            BlockKind::Direction(_) => {}
            BlockKind::Rule | BlockKind::SceneBreak => self.displayed(&looks.figure, scope, |composer| {
                composer.push(DraftKind::Rule(Length::POINT / 2, Color(120, 120, 120)), span, scope)
            }),
            BlockKind::Command(Command::Contents) => self.contents(scope),
            BlockKind::Command(Command::Clear) => self.push_aside(DraftKind::Clear, Keep::Free, span, scope),
            BlockKind::Command(_) => {
                self.push_aside(DraftKind::PageBreak, Keep::Free, span, scope);
                self.flow.after_prose = false;
            }
            BlockKind::Note { .. } => unreachable!("binding takes notes out of the flow"),
        }
    }

    pub fn styled(&mut self, style: &crate::document::Style, span: Span, scope: &Scope<'a>) -> Scope<'a> {
        let mut inner = Scope { style: scope.style.with(style, span, self.cx), ..scope.clone() };
        if inner.style.language != scope.style.language {
            inner.parent = self.structure.add(Role::Language(inner.style.language.clone()), scope.parent, span);
        }
        inner
    }

    /// An empty text in `style` that lies as `scope` asks.
    pub fn text(&self, style: &TypeStyle<'a>, content: &[Inline], scope: &Scope<'a>) -> Text<'a> {
        let mut text = Text::new(style.clone());
        if scope.right_to_left.is_some() || scope.aligned {
            text.format.right_to_left = direction_of_text(content).or(scope.right_to_left);
        }
        if scope.aligned && text.format.right_to_left == Some(true) {
            text.style.align = match style.align {
                Align::Left => Align::Right,
                Align::Right => Align::Left,
                other => other,
            };
        }
        text
    }

    /// Adds `content` as a paragraph of the element `parent`, without indent or gap.
    pub fn line(&mut self, content: &'a [Inline], style: &TypeStyle<'a>, role: Role, span: Span, scope: &Scope<'a>) {
        let mut text = self.text(style, content, scope);
        let parent = self.structure.add(role, scope.parent, span);
        self.phrases(content, &mut text, &Phrase::new(style, parent, scope.room(self.cx)));
        self.push_text(text, span, scope);
    }

    pub fn push_text(&mut self, mut text: Text<'a>, span: Span, scope: &Scope<'a>) {
        text.trim_end();
        self.push(DraftKind::Text(Arc::new(text)), span, scope);
    }

    fn paragraph(&mut self, content: &'a [Inline], span: Span, scope: &Scope<'a>) {
        if is_invisible(content) {
            for inline in content {
                match inline.kind {
                    InlineKind::Anchor(_, anchor) => self.flow.next.anchors.extend(anchor),
                    InlineKind::Call { note, first: true, .. } => {
                        let note = self.note(note, scope.parent);
                        self.push_aside(DraftKind::Strut(Length::ZERO, note), Keep::Rather, span, scope);
                    }
                    _ => {}
                }
            }
            return;
        }
        let (cx, style) = (self.cx, &scope.style);
        let mut text = self.text(style, content, scope);
        if let Some(lead) = self.flow.lead.take() {
            text.format.right_to_left = direction_of_text(content);
            (text.string, text.stretches, text.origins) = (lead.string, lead.stretches, lead.origins);
        }
        let parent = self.structure.add(Role::Paragraph, scope.parent, span);
        self.phrases(content, &mut text, &Phrase::new(style, parent, scope.room(cx)));
        let spacing = cx.settings.paragraph_spacing.resolve(style.size, style.leading);
        let indent = cx.settings.indent.resolve(style.size, style.leading).min(cx.narrowest() / 2);
        // An indent would spoil verse, or centred lines; a gap sets these off instead.
        let is_set_off = text.string.trim_end().contains('\n') || matches!(style.align, Align::Center | Align::Right);
        // A short paragraph all in bold is a heading in all but name.
        let is_title = text.string.len() < 80
            && !style.variant.bold
            && text.stretches.iter().all(|stretch| stretch.style.variant.bold);
        let is_set_off = is_set_off || is_title || !scope.is_running_text;
        let gap = Glue::springy(if is_set_off && spacing == Length::ZERO {
            style.leading / if scope.is_running_text { 2 } else { 4 }
        } else {
            spacing
        });
        if self.flow.after_prose && !is_set_off {
            text.format.indent = indent;
        }
        let introduces = is_title || text.string.trim_end().ends_with(':');
        if scope.frames.is_some() && self.flow.drafts.last().is_some_and(|last| last.place.frames.is_some()) {
            self.keep(Keep::Rather);
        }
        self.gap(gap);
        self.push_text(text, span, scope);
        self.gap(gap);
        self.flow.after_prose = !is_set_off;
        if introduces {
            self.keep(Keep::Rather);
        }
    }
}

/// Whether a paragraph holds only places to link to, and notes that stand here uncalled.
pub(in crate::layout) fn is_invisible(content: &[Inline]) -> bool {
    content.iter().all(|inline| match &inline.kind {
        InlineKind::Anchor(..) | InlineKind::Call { marked: false, .. } | InlineKind::LineEnd { .. } => true,
        InlineKind::Text(text) => text.trim_ascii().is_empty(),
        _ => false,
    })
}

pub(super) fn direction_of_text(content: &[Inline]) -> Option<bool> {
    content.iter().find_map(|inline| match &inline.kind {
        InlineKind::Text(text) => starts_right_to_left(text),
        InlineKind::Styled(_, inner) | InlineKind::Link(_, inner) => direction_of_text(inner),
        _ => None,
    })
}

fn direction_of(blocks: &[Block]) -> Option<bool> {
    match &blocks.first()?.kind {
        BlockKind::Paragraph(content) | BlockKind::Heading(Heading { content, .. }) => direction_of_text(content),
        BlockKind::List(items) => direction_of(&items.first()?.body),
        BlockKind::Quote { body, .. } | BlockKind::Styled { body, .. } | BlockKind::Aligned { body, .. } => {
            direction_of(body)
        }
        _ => None,
    }
}
