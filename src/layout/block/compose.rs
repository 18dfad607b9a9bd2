//! Flattening blocks into drafts.

use std::mem;
use std::sync::Arc;

use super::draft::{Draft, DraftKind, FigureDraft, Frame, Glue, Keep, Placement};
use super::phrases::Phrase;
use crate::document::{
    Block, BlockKind, Caption, Code, Command, Extent, Figure, Heading, Inline, InlineKind, NoteId, Target, Tone,
};
use crate::layout::context::Context;
use crate::layout::inline::{Room, Setting, Text};
use crate::layout::type_style::TypeStyle;
use crate::page::{Role, Structure, Tag};
use crate::source::Span;
use crate::style::{Align, Color, Length, Look};
use crate::text::starts_right_to_left;

/// What a block takes from those round it.
#[derive(Clone)]
pub(in crate::layout) struct Scope<'a> {
    pub style: TypeStyle<'a>,
    pub parent: Tag,
    pub insets: [Length; 2],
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
            insets: [Length::ZERO; 2],
            frames: None,
            right_to_left: None,
            aligned: false,
            list_depth: 0,
            is_running_text: true,
        }
    }

    /// The side on which lines start.
    pub fn start(&self) -> usize {
        usize::from(self.right_to_left == Some(true))
    }

    pub fn room(&self, cx: &Context<'a>) -> Length {
        cx.measure - self.insets[0] - self.insets[1]
    }

    /// Indents one side as far as room allows: deep nesting stops moving in before it squeezes the text.
    pub fn indent(&mut self, side: usize, by: Length, cx: &Context<'a>) {
        self.insets[side] += by.min((self.room(cx) - cx.narrowest()).positive());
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
    inner_notes: Option<Vec<(NoteId, Tag)>>,
    frames: u32,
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
                &Scope { insets: [Length::ZERO; 2], frames: None, ..scope.clone() },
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
    fn push_aside(&mut self, kind: DraftKind<'a>, keep: Keep, span: Span, scope: &Scope<'a>) {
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
            BlockKind::Rule => self.displayed(&looks.figure, scope, |composer| {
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
            (text.string, text.stretches) = (lead.string, lead.stretches);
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
        if scope.frames.is_some() && !self.flow.drafts.last().is_some_and(|last| last.place.frames.is_none()) {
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

    fn heading(&mut self, heading: &'a Heading, span: Span, scope: &Scope<'a>) {
        let (cx, look) = (self.cx, self.cx.settings.looks.heading(heading.level));
        let mut style = scope.style.display(look, cx);
        if scope.aligned && scope.style.align != Align::Justify {
            style.align = scope.style.align;
        }
        let mut text = self.text(&style, &heading.content, scope);
        let parent = self.structure.add(Role::Heading(heading.level), scope.parent, span);
        if let Some(number) = &heading.number {
            let tag = self.structure.add(Role::Content, parent, span);
            if style.align == Align::Center && heading.level <= 1 {
                text.push(&format!("{number}\n"), &style, span, tag);
            } else {
                text.push(&format!("{number}\u{A0}"), &style, span, tag).room = Room::Tab(Length::ZERO);
            }
        }
        self.phrases(&heading.content, &mut text, &Phrase::new(&style, parent, scope.room(cx)));
        self.display_line(text, look, span, scope);
    }

    /// Adds a heading or title with the spaces and rule of its look, and holds it to what follows.
    pub fn display_line(&mut self, mut text: Text<'a>, look: &Look, span: Span, scope: &Scope<'a>) {
        let cx = self.cx;
        let length = |dimension: crate::style::Dimension| dimension.resolve(scope.style.size, cx.leading);
        let (before, after, size) = (length(look.space_before), length(look.space_after), text.style.size);
        // A heading that follows another stands closer.
        if self.flow.gap_is_set && self.flow.next.keep == Keep::Together && self.flow.next.gap.natural > Length::ZERO {
            self.flow.next.gap.natural = self.flow.next.gap.natural.max(before / 2);
        }
        self.gap(Glue { stretch: before / 4 + cx.leading / 3, ..Glue::springy(before) });
        let is_balanced = matches!(text.style.align, Align::Center | Align::Right);
        text.format.setting = if is_balanced { Setting::Balanced } else { Setting::Title };
        let mut inner = scope.clone();
        inner.indent(scope.start(), length(look.indent), cx);
        self.framed(look.background, None, size / 3, &inner, |composer, inner| composer.push_text(text, span, inner));
        if let Some(color) = look.rule {
            self.gap(Glue::fixed(size / 4));
            self.keep(Keep::Together);
            self.push(DraftKind::Rule(Length::POINT * 3 / 4, color), span, scope);
        }
        self.gap(Glue { natural: after, stretch: after / 4, shrink: after / 8 });
        self.keep(Keep::Together);
        self.flow.gap_is_set = true;
    }

    /// Composes `fill` inside a box or beside a bar, if there is a colour for either.
    pub fn framed(
        &mut self,
        ground: Option<Color>,
        bar: Option<Color>,
        pad: Length,
        scope: &Scope<'a>,
        fill: impl FnOnce(&mut Self, &Scope<'a>),
    ) {
        if ground.is_none() && bar.is_none() {
            return fill(self, scope);
        }
        self.frames += 1;
        let frame =
            Frame { id: self.frames, insets: scope.insets, fill: ground, bar: bar.map(|color| (scope.start(), color)) };
        let mut inner = scope.clone();
        inner.frames = Some(scope.frames.iter().flat_map(|frames| frames.iter().copied()).chain([frame]).collect());
        inner.indent(scope.start(), pad + if bar.is_some() { pad / 3 } else { Length::ZERO }, self.cx);
        if ground.is_none() {
            return fill(self, &inner);
        }
        inner.indent(1 - scope.start(), pad, self.cx);
        self.push(DraftKind::Strut(pad * 2 / 3, None), Span::NOWHERE, &inner);
        (self.flow.next.keep, self.flow.gap_is_set) = (Keep::Together, true);
        fill(self, &inner);
        (self.flow.next.gap, self.flow.next.keep) = (Glue::default(), Keep::Together);
        self.push(DraftKind::Strut(pad * 2 / 3, None), Span::NOWHERE, &inner);
    }

    fn quote(&mut self, body: &'a [Block], source: Option<&'a [Inline]>, span: Span, scope: &Scope<'a>) {
        let (cx, look) = (self.cx, &self.cx.settings.looks.quote);
        let mut inner = self.enter(Role::Quote, span, body, scope);
        inner.style = scope.style.with_look(look, cx);
        let indent = look.indent.resolve(scope.style.size, cx.leading);
        if look.rule.is_none() && look.background.is_none() {
            inner.indent(inner.start(), indent, cx);
            inner.indent(1 - inner.start(), if scope.insets == [Length::ZERO; 2] { indent } else { Length::ZERO }, cx);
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
                    composer.phrases(source, &mut text, &Phrase::new(&style, parent, inner.room(cx)));
                    if !body.is_empty() {
                        composer.flow.next.gap = Glue::fixed(look.space_before.resolve(style.size, cx.leading));
                        composer.keep(Keep::Together);
                    }
                    composer.push_text(text, span, inner);
                }
            })
        });
    }

    fn aside(&mut self, tone: Tone, title: Option<&'a [Inline]>, body: &'a [Block], span: Span, scope: &Scope<'a>) {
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
        inner.indent(inner.start(), look.indent.resolve(scope.style.size, cx.leading), cx);
        self.displayed(look, scope, |composer| {
            composer.framed(
                look.background.or(Some(color.tint(7))),
                Some(color),
                cx.em * 3 / 4,
                &inner,
                |composer, inner| {
                    if let Some(title) = title {
                        let style =
                            inner.style.display(&Look { bold: true, color: Some(color), ..Look::default() }, cx);
                        composer.line(title, &style, Role::Paragraph, span, inner);
                        composer.gap(Glue::fixed(cx.leading / 6));
                        (composer.flow.next.keep, composer.flow.gap_is_set) = (Keep::Together, true);
                    }
                    composer.blocks(body, inner);
                },
            )
        });
    }

    fn aligned(&mut self, align: Align, width: Option<Extent>, body: &'a [Block], scope: &Scope<'a>) {
        let mut inner = Scope { aligned: true, ..scope.clone() };
        inner.style.align = align;
        let room = scope.room(self.cx);
        let spare = width.map_or(Length::ZERO, |width| {
            (room - super::figure::length_of(width, room, scope.style.size, Length::points(0.75))).positive()
        });
        let left = match align {
            Align::Left => Length::ZERO,
            Align::Right => spare,
            Align::Center | Align::Justify => spare / 2,
        };
        inner.indent(0, left, self.cx);
        inner.indent(1, spare - left, self.cx);
        self.displayed(&self.cx.settings.looks.list, scope, |composer| composer.blocks(body, &inner));
    }

    fn code(&mut self, code: &'a Code, span: Span, scope: &Scope<'a>) {
        let (cx, look) = (self.cx, &self.cx.settings.looks.code);
        let mut inner = Scope { right_to_left: Some(false), ..scope.clone() };
        inner.indent(0, look.indent.resolve(scope.style.size, cx.leading), cx);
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
        let label = format!("{word} {number}{}", if caption.content.is_empty() { "" } else { ": " });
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

    fn figure(&mut self, figure: &'a Figure, span: Span, scope: &Scope<'a>) {
        let cx = self.cx;
        let captioned = figure.caption.number.is_some();
        let parent = if captioned { self.structure.add(Role::Division, scope.parent, span) } else { scope.parent };
        let description = figure.picture.description.clone().filter(|text| !text.trim().is_empty());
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
            self.push_aside(kind, Keep::Free, span, scope);
            let anchors = mem::take(&mut self.flow.next.anchors);
            self.flow.drafts.last_mut().expect("the float was pushed").place.anchors = anchors;
        } else {
            self.displayed(&cx.settings.looks.figure, scope, |composer| composer.push(kind, span, scope));
        }
    }

    /// Composes a note, and gives its place among the section's notes. One that a note calls goes on after that note.
    pub fn note(&mut self, note: NoteId, parent: Tag) -> Option<u32> {
        if let Some(inner) = &mut self.inner_notes {
            inner.push((note, parent));
            return None;
        }
        let cx = self.cx;
        let style = TypeStyle::body(cx).with_look(&cx.settings.looks.note, cx);
        self.inner_notes = Some(vec![(note, parent)]);
        let drafts = self.nested(|composer| {
            let mut done = 0;
            while let Some(&(id, parent)) = composer.inner_notes.as_ref().and_then(|notes| notes.get(done)) {
                done += 1;
                let note = &cx.document.notes[id.0 as usize];
                let scope = Scope::new(style.clone(), composer.structure.add(Role::Note, parent, note.span));
                let mut lead = Text::new(style.clone());
                let label = cx.settings.note_label.replace("{n}", &note.number);
                let mut phrase =
                    Phrase::new(&style, composer.structure.add(Role::Label, scope.parent, note.span), cx.measure);
                composer.link(&mut phrase, &Target::Anchor(note.call), || label.clone(), note.span);
                composer.add(&format!("{label} "), &mut lead, &phrase, note.span);
                composer.flow.next.anchors.push(note.anchor);
                (composer.flow.lead, composer.flow.after_prose) = (Some(lead), false);
                composer.blocks(&note.body, &scope);
                if let Some(lead) = composer.flow.lead.take() {
                    composer.push_text(lead, note.span, &scope);
                }
            }
        });
        self.inner_notes = None;
        self.notes.push(drafts);
        Some(self.notes.len() as u32 - 1)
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

fn direction_of_text(content: &[Inline]) -> Option<bool> {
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
