//! Builds the tree from CommonMark's events and from the steps that the extensions noted.

mod amend;
mod components;
mod events;
mod phrases;
mod raw_html;

pub(crate) use amend::shape_figure;
use rustc_hash::FxHashMap;

use super::attributes::Attributes;
use super::blocks::{self, Outline, Prose, Setting};
use super::page::Page;
use super::steps::{Owner, Step};
use super::{Extension, Passage, expand, listing};
use crate::document::{Block, BlockKind, Inline};
use crate::read::html::{Element, Piece, Role, Tree};
use crate::source::{Concern, Problem};

pub(crate) struct Builder<'b, 't, 'o> {
    pub tree: &'b mut Tree<'t>,
    page: &'b mut Page<'o>,
    opened: Vec<Opened>,
    /// Attributes for the next block that ends with this many things still open.
    waiting: Vec<(usize, Attributes)>,
    /// The labels that a `<Tabs>` gave to the values of its tabs.
    tab_labels: FxHashMap<String, String>,
}

/// Something that was opened and has to be closed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Opened {
    /// An element of CommonMark.
    Element,
    /// A block of CommonMark that only stands in for an extension's, and is no element itself.
    StandIn,
    /// An element that a step opened.
    Step,
}

impl<'b, 't, 'o> Builder<'b, 't, 'o> {
    pub fn new(tree: &'b mut Tree<'t>, page: &'b mut Page<'o>) -> Self {
        Builder { tree, page, opened: Vec::new(), waiting: Vec::new(), tab_labels: FxHashMap::default() }
    }

    /// Reads Markdown that may hold blocks.
    pub fn blocks(&mut self, passage: &Passage) -> Result<(), Problem> {
        let outline = match self.page.has(Extension::Common) {
            true => blocks::scan(passage, self.page, self.tree.sources)?,
            false => Outline { passage: passage.part(&passage.text), ..Outline::default() },
        };
        self.parse(outline, Setting::Paragraph)
    }

    /// Reads Markdown that runs along a line. A sign before it, which is not printed, keeps `1. Start` from being a list.
    fn line(&mut self, passage: &Passage) -> Result<(), Problem> {
        let text = passage.text.trim_end_matches(['\n', ' ', '\\']);
        let line_ends = text.match_indices('\n').map(|(at, _)| match text[..at].ends_with('\\') {
            true => (at - 1..at + 1, "<br>"),
            false => (at..at + 1, " "),
        });
        let passage = passage.part(text).rewritten([(0..0, "%")].into_iter().chain(line_ends));
        let prose = vec![Prose { range: 1..passage.text.len(), setting: Setting::Title }];
        self.parse(Outline { passage, prose, ..Outline::default() }, Setting::Title)
    }

    /// What Markdown that runs along a line gives, without adding it to the tree.
    fn phrase(&mut self, passage: &Passage) -> Result<Vec<Inline>, Problem> {
        self.run(Step::around(Role::Caption, passage.part(&passage.text)))?;
        Ok(if let Some(Piece::Caption(content, _)) = self.tree.take_last() { content } else { Vec::new() })
    }

    /// Reads raw text that pandoc has found to be in `format`.
    pub fn raw(&mut self, format: &str, text: Passage) -> Result<(), Problem> {
        self.page.budget.allow_for(&text.text);
        if format.starts_with("html") { self.html(&text) } else { self.run(listing::raw(format, text, self.page)) }
    }

    /// Takes the steps, and closes what they leave open.
    pub fn run(&mut self, steps: impl IntoIterator<Item = Step>) -> Result<(), Problem> {
        let depth = self.opened.len();
        self.take(steps)?;
        while self.opened.len() > depth {
            self.close();
        }
        Ok(())
    }

    pub fn take(&mut self, steps: impl IntoIterator<Item = Step>) -> Result<(), Problem> {
        steps.into_iter().try_for_each(|step| self.step(step))
    }

    fn step(&mut self, step: Step) -> Result<(), Problem> {
        match step {
            Step::Open(element) => self.open(element, Opened::Step)?,
            // A pair that crosses emphasis ends with whatever holds both.
            Step::Close if self.opened.last() != Some(&Opened::Step) => {}
            Step::Close => self.close(),
            Step::Piece(piece) => self.tree.push(piece),
            Step::Line(passage) => self.line(&passage)?,
            Step::Blocks(passage) => {
                self.tree.sources.charge(passage.text.len(), passage.whole())?;
                self.blocks(&passage)?;
            }
            Step::Tag(tag) => self.tag(tag)?,
            Step::Expression(name, span) => self.expression(&name, span)?,
            Step::Address(address, span) => self.address(&address, span)?,
            Step::Excerpt(excerpt) => {
                if let Some((_, lines)) = expand::load(&excerpt.request, self.page, self.tree.sources)? {
                    self.run(listing::steps(&excerpt.info, lines, self.page, excerpt.request.span))?;
                }
            }
            Step::Attributes(Owner::PreviousBlock, attributes) => self.amend_last(attributes)?,
            Step::Attributes(Owner::NextBlock, attributes) => self.wait(self.opened.len(), attributes),
            Step::Attributes(Owner::EnclosingBlock, attributes) => {
                self.wait(self.opened.len().saturating_sub(1), attributes)
            }
            Step::Term => self.make_term(),
            Step::Report(problem) => self.tree.sources.report(problem),
            // The link, phrase or item that these are about has taken them.
            Step::Attributes(Owner::Phrase, _) | Step::Destination(_) | Step::Marker(_) => {}
        }
        Ok(())
    }

    fn open(&mut self, element: Element, opened: Opened) -> Result<(), Problem> {
        self.opened.push(opened);
        self.tree.open(element)
    }

    fn close(&mut self) {
        if self.opened.pop().is_some_and(|opened| opened != Opened::StandIn) {
            self.tree.close();
        }
    }

    /// Keeps attributes for the next block that ends at `depth`.
    fn wait(&mut self, depth: usize, attributes: Attributes) {
        /// Each list may wrap its block in a group, so there must be an end to them.
        const LISTS_PER_BLOCK: usize = 4;
        if self.waiting.iter().rev().take_while(|(other, _)| *other == depth).count() < LISTS_PER_BLOCK {
            return self.waiting.push((depth, attributes));
        }
        let message = format!("a block takes {LISTS_PER_BLOCK} lists of attributes, and this one is passed over");
        self.tree.sources.report(Problem::warning(Concern::Limit, attributes.span, message));
    }

    /// Gives the block that has just ended the attributes that waited for it.
    fn finish_block(&mut self) -> Result<(), Problem> {
        while let Some((depth, attributes)) = self.waiting.pop_if(|(depth, _)| *depth >= self.opened.len()) {
            if depth == self.opened.len() {
                self.amend_last(attributes)?;
            }
        }
        Ok(())
    }

    fn make_term(&mut self) {
        match self.tree.take_last() {
            Some(Piece::Block(Block { kind: BlockKind::Paragraph(term), span, labels, .. })) => {
                let anchors = labels
                    .into_iter()
                    .map(|label| Inline::new(crate::document::InlineKind::Anchor(Box::new(label), None), span));
                self.tree.push(Piece::Term(anchors.chain(term).collect(), span));
            }
            other => other.into_iter().for_each(|piece| self.tree.push(piece)),
        }
    }
}
