//! Composing: the tree is flattened into drafts, in reading order, and its structure is noted on the way.

mod direction;
mod displays;
mod drop_cap;
mod entries;
mod exhibits;
mod flow;
mod front;
mod headings;
mod lists;
mod named;
mod notes;
mod paragraphs;
mod phrases;
mod plates;
mod ruby;
mod scope;
mod tables;
mod verse;

use self::flow::Flow;
pub(super) use self::paragraphs::is_invisible;
pub(super) use self::phrases::Phrase;
pub(super) use self::plates::{Plate, PlateKind};
pub(super) use self::scope::Scope;
use crate::document::{Block, BlockKind, Command, Listed, NoteId};
use crate::layout::context::Context;
use crate::layout::draft::{Draft, DraftKind, EquationDraft};
use crate::layout::geometry::{FrameId, Keep, Region};
use crate::layout::type_style::TypeStyle;
use crate::page::{Role, Structure, Tag};
use crate::source::{Concern, Problem, Span};
use crate::style::{Color, Length};

/// Composes one section of the book.
pub(in crate::layout) struct Composer<'a, 'c> {
    pub cx: &'c Context<'a>,
    pub structure: Structure,
    pub flow: Flow<'a>,
    pub notes: Vec<Vec<Draft<'a>>>,
    /// Notes that the note in hand calls, to be set after it; `None` outside notes.
    pub(super) inner_notes: Option<Vec<(NoteId, Tag)>>,
    pub plates: Vec<Plate<'a>>,
    last_frame: FrameId,
    /// The text area, and how many columns it has at the place in hand.
    pub area: Region,
    pub columns: usize,
}

impl<'a, 'c> Composer<'a, 'c> {
    pub fn new(area: Region, cx: &'c Context<'a>) -> Composer<'a, 'c> {
        Composer {
            cx,
            structure: Structure::default(),
            flow: Flow::default(),
            notes: Vec::new(),
            inner_notes: None,
            plates: Vec::new(),
            last_frame: FrameId::default(),
            area,
            columns: 1,
        }
    }

    /// The scope of a block that stands in no other.
    pub fn outermost(&self, style: TypeStyle<'a>, parent: Tag) -> Scope<'a> {
        Scope::new(style, parent, self.cx.column_of(self.area, self.columns))
    }

    /// A scope for the children of a new element, in the direction of its `blocks`.
    pub fn enter<'b>(
        &mut self,
        role: Role,
        span: Span,
        blocks: impl IntoIterator<Item = &'b Block>,
        scope: &Scope<'a>,
    ) -> Scope<'a> {
        let right_to_left = Some(scope.direction_of_blocks(blocks));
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
            BlockKind::Figure(figure) => match block.anchor.filter(|_| figure.plate && !self.flow.is_nested) {
                Some(place) => self.plate(figure, place, span, scope),
                None => self.figure(figure, span, scope),
            },
            BlockKind::Table(table) => self.table(table, span, scope),
            BlockKind::Equation { tex, number, .. } => self.displayed(&looks.code, scope, |composer| {
                let tag = composer.structure.add(Role::Formula { source: tex.clone() }, scope.parent, span);
                composer.keep(Keep::Rather);
                let equation = EquationDraft { tex, number: *number, style: scope.style.clone(), tag };
                composer.push(DraftKind::Equation(Box::new(equation)), span, scope);
            }),
            BlockKind::Aside { tone, title, body } => self.aside(*tone, title.as_deref(), body, span, scope),
            BlockKind::Aligned { align, width, body } => self.aligned(*align, *width, body, scope),
            BlockKind::Styled { style, body } => {
                let inner = self.styled(style, span, scope);
                match style.named.as_deref().filter(|_| !body.is_empty()) {
                    Some(name) => self.named(name, body, span, &inner),
                    None => self.blocks(body, &inner),
                }
            }
            BlockKind::Verse(stanza) => self.stanza(stanza, span, scope),
            BlockKind::Entries(listed, lines) => self.entries(*listed, lines, span, scope),
            BlockKind::Rule => self.rule(span, scope),
            BlockKind::SceneBreak => self.scene_break(span, scope),
            BlockKind::Command(Command::Index) => self.entries(Listed::Index, cx.index, span, scope),
            BlockKind::Command(Command::Contents) => self.contents(scope),
            BlockKind::Command(Command::Clear) => self.push_aside(DraftKind::Clear, Keep::Free, span, scope),
            BlockKind::Command(Command::Columns(_) | Command::Landscape | Command::Portrait) => {
                let message = "the page cannot be changed from within a list, quotation, box, note or table";
                cx.report(Problem::warning(Concern::Placement, span, message));
            }
            BlockKind::Command(command) if command.is_part() => {
                cx.report(Problem::warning(
                    Concern::Placement,
                    span,
                    format!("`{command}` cannot stand within a note"),
                ));
            }
            BlockKind::Command(_) => {
                self.push_aside(DraftKind::PageBreak, Keep::Free, span, scope);
                self.flow.after_prose = false;
            }
            BlockKind::Note { .. } | BlockKind::Direction(_) => unreachable!("binding takes these out of the flow"),
        }
    }

    fn rule(&mut self, span: Span, scope: &Scope<'a>) {
        const RULE_COLOR: Color = Color(120, 120, 120);
        // A heading holds to its text across a rule.
        let keep = self.flow.next.keep;
        self.displayed(&self.cx.settings.looks.figure, scope, |composer| {
            composer.push(DraftKind::Rule(Length::POINT / 2, RULE_COLOR), span, scope)
        });
        self.keep(if keep == Keep::Together { keep } else { Keep::Free });
    }

    pub fn styled(&mut self, style: &crate::document::Style, span: Span, scope: &Scope<'a>) -> Scope<'a> {
        let mut inner = Scope { style: scope.style.with(style, span, self.cx), ..scope.clone() };
        if style.right_to_left.is_some() {
            inner.right_to_left = None;
        }
        if inner.style.language != scope.style.language {
            inner.parent = self.structure.add(Role::Language(inner.style.language.clone()), scope.parent, span);
        }
        inner
    }
}
