//! pulldown-cmark's events, to elements of the tree that HTML is built into as well.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use pulldown_cmark::{Alignment, BrokenLink, CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::{Builder, Opened};
use crate::document::{BlockKind, InlineKind, Marker, Numerals};
use crate::read::html::{Element, Role};
use crate::read::markdown::blocks::{Outline, Setting};
use crate::read::markdown::inlines::{self, Mark, Masked};
use crate::read::markdown::links::Destination;
use crate::read::markdown::steps::{Owner, Step};
use crate::read::markdown::{Extension, Passage, listing};
use crate::source::{Concern, Problem, Span};
use crate::style::Align;

/// One text while its events are read.
pub(super) struct Reading<'a> {
    pub passage: &'a Passage,
    /// The text as CommonMark saw it.
    pub masked: &'a str,
    pub marks: BTreeMap<usize, Mark>,
    block_marks: BTreeMap<usize, Vec<Step>>,
    pub events: &'a mut dyn Iterator<Item = (Event<'a>, Range<usize>)>,
    setting: Setting,
    /// Text before this offset belongs to a mark whose steps were taken.
    done: usize,
    columns: Vec<Alignment>,
    column: usize,
    in_head: bool,
}

impl Builder<'_, '_, '_> {
    pub(super) fn parse(&mut self, outline: Outline, setting: Setting) -> Result<(), Problem> {
        let Outline { passage, marks: block_marks, prose } = outline;
        let Masked { text: masked, marks } = inlines::mask(&passage, &prose, self.page);
        self.page.budget.charge(0, passage.span(0..0))?;
        let (links, book) = (Rc::clone(&self.page.links), self.page.options);
        // A label may be masked, or be defined outside this caption or cell, so it is looked up as it was written.
        let undefined = |link: BrokenLink| {
            let label = passage.text.get(link.span)?.trim_end_matches("[]").strip_suffix(']')?.rsplit('[').next()?;
            let defined = links.borrow().get(label).or_else(|| book.links.get(label)).cloned();
            let named = || Some(Destination { address: book.references.get(label)?.clone(), ..Destination::default() });
            defined.or_else(named).map(|Destination { address, title, .. }| (address.into(), title.into()))
        };
        let mut options = Options::empty();
        options.set(
            Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TASKLISTS,
            self.page.has(Extension::Common),
        );
        let parser = Parser::new_with_broken_link_callback(&masked, options, Some(undefined));
        for (label, link) in parser.reference_definitions().iter() {
            let (address, title) = (link.dest.to_string(), link.title.as_deref().unwrap_or("").to_owned());
            links.borrow_mut().define(label, Destination { address, title, attributes: String::new() });
        }
        let mut reading = Reading {
            passage: &passage,
            masked: &masked,
            marks,
            block_marks,
            events: &mut parser.into_offset_iter(),
            setting,
            done: usize::from(setting == Setting::Title),
            columns: Vec::new(),
            column: 0,
            in_head: false,
        };
        while let Some((event, range)) = reading.events.next() {
            self.event(event, range, &mut reading)?;
        }
        Ok(())
    }

    fn event(&mut self, event: Event, range: Range<usize>, reading: &mut Reading) -> Result<(), Problem> {
        let span = reading.passage.span(range.clone());
        match event {
            Event::Start(tag) => self.start(tag, range, span, reading)?,
            Event::End(tag) => self.end(tag, reading)?,
            Event::Text(text) => self.text(&text, range, reading)?,
            Event::Code(text) => self.code_span(&text, range, reading)?,
            Event::Html(text) | Event::InlineHtml(text) => match reading.masked.get(range.clone()) == Some(&text) {
                true => self.html(&reading.passage.part(&reading.passage.text[range]))?,
                false => self.html(&Passage::new(&text, span))?,
            },
            Event::SoftBreak => self.tree.text(" ", span),
            Event::HardBreak => self.tree.inline(InlineKind::Break, span),
            Event::Rule => {
                let steps = reading.block_mark(range).unwrap_or_else(|| vec![Step::block(BlockKind::Rule, span)]);
                let is_block = !matches!(steps[..], [] | [Step::Attributes(..)]);
                self.run(steps)?;
                return if is_block { self.finish_block() } else { Ok(()) };
            }
            Event::TaskListMarker(done) => self.tree.check(done),
            Event::InlineMath(_) | Event::DisplayMath(_) | Event::FootnoteReference(_) => {}
        }
        Ok(())
    }

    /// Adds text, and takes the steps of the marks in it.
    fn text(&mut self, text: &str, range: Range<usize>, reading: &mut Reading) -> Result<(), Problem> {
        let passage = reading.passage;
        if range.start >= reading.done && reading.marks.range(range.clone()).next().is_none() {
            self.tree.text(text, passage.span(range));
            return Ok(());
        }
        let mut at = range.start.max(reading.done);
        while at < range.end {
            let next = reading.marks.range(at..range.end).next().map_or(range.end, |(start, _)| *start);
            self.tree.text(&passage.text[at..next], passage.span(at..next));
            let Some(mark) = (next < range.end).then(|| reading.marks.remove(&next)).flatten() else { break };
            match &mark.steps[..] {
                [Step::Attributes(Owner::Phrase, list)] if !list.has("class") && !list.has("id") => {
                    self.tree.text(&passage.text[next..mark.end], list.span);
                }
                _ => self.take(mark.steps)?,
            }
            (at, reading.done) = (mark.end, mark.end);
        }
        Ok(())
    }

    fn start(&mut self, tag: Tag, range: Range<usize>, span: Span, reading: &mut Reading) -> Result<(), Problem> {
        let role = match tag {
            Tag::Paragraph if reading.setting == Setting::Title => return self.stand_in(Vec::new()),
            Tag::Heading { level, .. } => Role::Heading { level: level as usize, numbered: true },
            Tag::BlockQuote(_) => match reading.block_mark(range) {
                Some(steps) => return self.stand_in(steps),
                None => Role::Quote,
            },
            Tag::CodeBlock(kind) => {
                let info = if let CodeBlockKind::Fenced(info) = &kind { &**info } else { "" };
                let is_terminal =
                    self.page.has(Extension::Common) && listing::opens_terminal(&reading.passage.text[..range.start]);
                let lines = reading.verbatim();
                let lines = if is_terminal { listing::played(&lines) } else { lines };
                self.run(listing::steps(info, lines, self.page, span))?;
                return self.finish_block();
            }
            Tag::HtmlBlock => return self.html(&reading.verbatim()),
            Tag::List(first) => {
                let first = first.map_or(Marker::Bullet, |number| Marker::Number(number, Numerals::Arabic));
                Role::List { first, reversed: false }
            }
            Tag::Item => match reading.block_mark(range).as_deref() {
                Some([Step::Marker(marker)]) => Role::Item(Some(*marker)),
                _ => Role::Item(None),
            },
            Tag::Table(columns) => {
                reading.columns = columns;
                Role::Table
            }
            Tag::TableHead | Tag::TableRow => {
                if reading.has_surplus_cells(range) {
                    let message = "this row has more cells than the table's header, and the last ones are left out";
                    let problem = Problem::warning(Concern::StrayMarkup, span, message);
                    self.tree.sources.report(problem.hint("write `\\|` for a bar within a cell"));
                }
                (reading.column, reading.in_head) = (0, tag == Tag::TableHead);
                Role::Row
            }
            Tag::TableCell => return self.open(reading.cell(span), Opened::Element),
            Tag::Emphasis | Tag::Strong | Tag::Strikethrough | Tag::Link { .. } | Tag::Image { .. } => {
                return self.start_phrase(tag, range, reading);
            }
            _ => Role::Division,
        };
        self.open(Element::new(role, span), Opened::Element)
    }

    fn stand_in(&mut self, steps: Vec<Step>) -> Result<(), Problem> {
        self.opened.push(Opened::StandIn);
        self.take(steps)
    }

    fn end(&mut self, tag: TagEnd, reading: &Reading) -> Result<(), Problem> {
        while self.opened.last() == Some(&Opened::Step) {
            self.close();
        }
        self.close();
        let is_block = matches!(
            tag,
            TagEnd::Paragraph
                | TagEnd::Heading(_)
                | TagEnd::BlockQuote(_)
                | TagEnd::List(_)
                | TagEnd::Item
                | TagEnd::Table
        );
        if is_block && reading.setting != Setting::Title { self.finish_block() } else { Ok(()) }
    }
}

impl Reading<'_> {
    /// The steps that the block at `range` stands in for, if it does.
    fn block_mark(&mut self, range: Range<usize>) -> Option<Vec<Step>> {
        let text = &self.masked[range.clone()];
        self.block_marks.remove(&(range.end - text.trim_start().len()))
    }

    /// Whether the row at `range` has text after the last column.
    fn has_surplus_cells(&self, range: Range<usize>) -> bool {
        let row = self.masked[range].trim().replace("\\|", "x");
        let mut surplus = row.strip_prefix('|').unwrap_or(&row).split('|').skip(self.columns.len());
        surplus.any(|cell| !cell.trim().is_empty() && !cell.trim().starts_with("<!--"))
    }

    fn cell(&mut self, span: Span) -> Element {
        let mut element = Element::new(Role::Cell { header: self.in_head, columns: 1, rows: 1 }, span);
        element.look.align = match self.columns.get(self.column) {
            Some(Alignment::Left) => Some(Align::Left),
            Some(Alignment::Center) => Some(Align::Center),
            Some(Alignment::Right) => Some(Align::Right),
            Some(Alignment::None) | None => None,
        };
        self.column += 1;
        element
    }

    /// The lines of the code or HTML block that has just started, to its end.
    fn verbatim(&mut self) -> Passage {
        let mut lines = Passage::default();
        while let Some((Event::Text(text) | Event::Html(text), range)) = self.events.next() {
            match self.passage.text.get(range.clone()).filter(|_| self.masked.get(range.clone()) == Some(&text)) {
                Some(_) => lines.copy(self.passage, range),
                None => lines.push(&text, self.passage.span(range)),
            }
        }
        lines
    }
}
