//! Finds the extensions that are blocks, and rewrites them as blocks that CommonMark knows.
//!
//! The scanner goes through the page line by line and keeps the stack of open containers as CommonMark does, so it
//! knows what is code and leaves that alone. Each other line is offered to the extensions. A container of theirs,
//! whether it is fenced or indented, is written out as a quotation, and a leaf as a rule. The steps that belong in
//! their place are noted by offset. CommonMark then nests everything rightly by itself. A page on which no extension
//! answers comes out unchanged.

mod admonitions;
mod common;
mod containers;
mod dashed_tables;
mod definitions;
mod divisions;
mod fancy_lists;
mod gitbook;
mod grid_tables;
mod held;
mod leaves;
mod line;
mod line_blocks;
mod markua;
mod outline;
mod quarto;
mod site_lines;
mod table_captions;
mod tags;

pub(crate) use common::Fence;
pub(super) use common::{is_heading, link_definition};
use containers::{CODE_INDENT, Closer, Container, Kind, enter};
pub(crate) use divisions::meaning as division;
use leaves::Leaf;
use line::Line;
pub(super) use outline::{Outline, Prose, Setting};
use rustc_hash::FxHashSet;

use super::page::Page;
use super::steps::Step;
use super::{Extension, Passage};
use crate::read::check_nesting;
use crate::source::{Concern, Problem, Sources, Span};

/// What an extension recognised at the start of a line.
enum Found<'a> {
    /// A container, and what is left of the line for its content.
    Container(Container, Line<'a>),
    /// A block that holds no other, and what is left of its last line.
    Leaf(Kind, Vec<Step>, Line<'a>),
}

impl<'a> Found<'a> {
    /// A leaf that ends with the line `last`.
    fn leaf(steps: Vec<Step>, last: Line<'a>) -> Option<Found<'a>> {
        Some(Found::Leaf(Kind::Other, steps, last.finished()))
    }

    /// A container whose opener fills its line.
    fn container(container: Container, opener: Line<'a>) -> Option<Found<'a>> {
        Some(Found::Container(container, opener.finished()))
    }
}

type Recogniser = for<'a> fn(&mut Scanner<'a, '_, '_>, Line<'a>) -> Option<Found<'a>>;

/// The extensions, in the order in which they are asked.
const EXTENSIONS: [Recogniser; 22] = [
    admonitions::alert,
    admonitions::admonition,
    admonitions::tab,
    admonitions::slashes,
    divisions::autodoc,
    divisions::division,
    gitbook::tag,
    markua::braces,
    markua::lettered,
    definitions::note,
    table_captions::caption,
    definitions::description,
    site_lines::metadata,
    grid_tables::table,
    dashed_tables::table,
    line_blocks::stanzas,
    fancy_lists::item,
    tags::module,
    tags::block_tags,
    site_lines::directive,
    site_lines::bookdown_division,
    site_lines::tight_heading,
];

struct Scanner<'a, 'p, 'o> {
    source: &'a Passage,
    page: &'p mut Page<'o>,
    sources: &'p mut Sources,
    outline: Outline,
    containers: Vec<Container>,
    /// How many of them the current line has gone on in. The others end unless it continues a paragraph.
    entered: usize,
    leaf: Leaf,
    /// The block before, in the innermost container.
    previous: Option<Kind>,
    /// Indentation does not make code from a tag that holds Markdown to the next blank line.
    follows_tag: bool,
    /// The fence of an `mdx-code-block`, which hides MDX from formatters and is no listing.
    wrapper: Option<Fence>,
    /// Whether the last caption stood before its table. The next one then does too, if it stands between two.
    captions_lead: bool,
    /// The line of the last heading, and the labels that tabs have been given.
    heading: &'a str,
    tabs: FxHashSet<String>,
}

pub(super) fn scan(source: &Passage, page: &mut Page, sources: &mut Sources) -> Result<Outline, Problem> {
    let mut scanner = Scanner {
        source,
        page,
        sources,
        outline: Outline::default(),
        containers: Vec::new(),
        entered: 0,
        leaf: Leaf::None,
        previous: None,
        follows_tag: false,
        wrapper: None,
        captions_lead: false,
        heading: "",
        tabs: FxHashSet::default(),
    };
    let mut at = 0;
    while let Some(line) = Line::at(&source.text, at) {
        at = scanner.line(line)?;
    }
    scanner.close_from(0)?;
    Ok(scanner.outline)
}

impl<'a> Scanner<'a, '_, '_> {
    /// Deals with a line and any that belong to it, and returns the offset of the next.
    fn line(&mut self, whole: Line<'a>) -> Result<usize, Problem> {
        let mut line;
        (self.entered, line) = enter(&self.containers, whole);
        if self.entered == self.containers.len() && self.continues_verbatim(line)? {
            return Ok(line.next);
        }
        self.follows_tag &= !line.is_blank();
        let mut is_rewritten = false;
        while !line.is_blank() {
            if line.indent() >= CODE_INDENT && !self.ignores_indent(line) && !dashed_tables::is_header(self, line) {
                break;
            }
            if self.closes(line)? {
                return Ok(line.next);
            }
            match self.recognise(line) {
                Some(Found::Container(container, rest)) => {
                    self.open(container, line)?;
                    line = rest;
                }
                Some(Found::Leaf(kind, steps, rest)) => {
                    self.write_mark(kind, steps, line)?;
                    if rest.is_blank() {
                        return Ok(rest.next);
                    }
                    (line, is_rewritten) = (rest.unindented(), true);
                }
                None => break,
            }
        }
        self.leaf_line(line, is_rewritten)
    }

    fn recognise(&mut self, line: Line<'a>) -> Option<Found<'a>> {
        EXTENSIONS.iter().find_map(|extension| extension(self, line)).or_else(|| {
            let interrupts = self.in_paragraph() && self.entered == self.containers.len();
            let (mut container, rest) = common::quotation(line).or_else(|| common::item(line, interrupts))?;
            if line.indent() >= CODE_INDENT {
                container.bullet = container.bullet.map(|bullet| bullet.trim_start().to_owned());
                container.is_rewritten = true;
            }
            Some(Found::Container(container, rest))
        })
    }

    /// Whether `line` is read as if it were not indented, where CommonMark would see code.
    fn ignores_indent(&self, line: Line) -> bool {
        self.follows_tag
            || self.page.has(Extension::Mdx)
            || (self.page.options.dialect == super::Dialect::MkDocs && Fence::opening(line.text()).is_some())
    }

    fn open(&mut self, container: Container, line: Line) -> Result<(), Problem> {
        self.close_from(self.entered)?;
        if container.is_rewritten && container.bullet.is_none() {
            self.part()?;
        }
        self.containers.push(container);
        (self.entered, self.leaf, self.previous) = (self.containers.len(), Leaf::None, None);
        check_nesting(self.entered, self.span(line))
    }

    /// Ends the containers from the one at `depth` inwards.
    fn close_from(&mut self, depth: usize) -> Result<(), Problem> {
        let closed = self.containers.split_off(depth);
        self.entered = self.entered.min(depth);
        let Some(outermost) = closed.first() else { return Ok(()) };
        (self.leaf, self.previous) = (Leaf::None, Some(outermost.kind));
        if closed.iter().any(|container| container.is_rewritten) { self.part() } else { Ok(()) }
    }

    /// Ends a fenced container, if `line` is its closer.
    fn closes(&mut self, line: Line) -> Result<bool, Problem> {
        let text = line.text().trim_end();
        let Some(closer) = divisions::closer(text).or_else(|| self.closer_by_name(text)) else { return Ok(false) };
        let innermost = |fits: &dyn Fn(&Closer) -> bool| {
            self.containers.iter().rposition(|container| container.closer().is_some_and(fits))
        };
        // Pandoc pays no heed to the number of colons.
        let exact = innermost(&|open| *open == closer).filter(|_| !self.page.options.is_pandoc());
        let is_alike =
            |open: &Closer| *open == closer || matches!((open, &closer), (Closer::Colons(_), Closer::Colons(_)));
        match exact.or_else(|| innermost(&is_alike)) {
            Some(depth) => self.close_from(depth)?,
            None if matches!(closer, Closer::Colons(_)) => {
                let stray = Problem::warning(Concern::StrayMarkup, self.span(line), "this `:::` closes nothing");
                self.write_mark(Kind::Other, vec![Step::Report(stray)], line)?;
            }
            None => return Ok(false),
        }
        Ok(true)
    }

    fn closer_by_name(&self, text: &str) -> Option<Closer> {
        gitbook::closer(text).or_else(|| markua::closer(text)).or_else(|| admonitions::closer(text))
    }

    /// Writes a blank line, so that what follows is no continuation of what came before.
    fn part(&mut self) -> Result<(), Problem> {
        if self.previous.is_some() {
            let end = self.outline.passage.span(self.outline.end().saturating_sub(1)..self.outline.end());
            self.write_markers(end)?;
            self.outline.passage.push("\n", end);
        }
        Ok(())
    }

    /// Writes the rule that stands in for a leaf.
    fn write_mark(&mut self, kind: Kind, steps: Vec<Step>, line: Line) -> Result<(), Problem> {
        self.close_from(self.entered)?;
        self.part()?;
        let span = self.span(line);
        self.write_markers(span.slice(0..0))?;
        self.outline.marks.insert(self.outline.end(), steps);
        self.outline.passage.push("___\n", span);
        (self.leaf, self.previous) = (Leaf::None, Some(kind));
        Ok(())
    }

    fn write_markers(&mut self, span: Span) -> Result<(), Problem> {
        let before = self.outline.end();
        self.outline.write_markers(&mut self.containers, span);
        self.page.budget.charge(1, span)?;
        self.sources.charge(self.outline.end() - before, span)
    }

    fn span(&self, line: Line) -> Span {
        self.source.span_of(line.text().trim_end())
    }

    fn in_paragraph(&self) -> bool {
        matches!(self.leaf, Leaf::Paragraph)
    }

    /// Whether a block that may not interrupt a paragraph or table can start here.
    fn at_block_start(&self) -> bool {
        !matches!(self.leaf, Leaf::Paragraph | Leaf::Table)
    }

    /// The block that one starting on the current line would follow.
    fn sibling(&self) -> Option<Kind> {
        self.containers.get(self.entered).map(|ended| ended.kind).or(self.previous)
    }

    /// The lines after `line`, as far as they stay in its containers.
    fn ahead(&self, line: Line<'a>) -> impl Iterator<Item = Line<'a>> + Clone {
        let text: &'a str = &self.source.text;
        let (containers, budget) = (&self.containers[..self.entered], &self.page.budget);
        std::iter::successors(Line::at(text, line.next), |line| Line::at(text, line.next)).map_while(|line| {
            let (entered, rest) = enter(containers, line);
            (budget.spend(line.next - line.start) && entered == containers.len()).then_some(rest)
        })
    }

    /// The last line of the indented block that follows `line`, or else `line`.
    fn end_of_indented(&self, line: Line<'a>) -> Line<'a> {
        let block = self.ahead(line).take_while(|next| next.is_blank() || next.indent() > line.indent());
        block.filter(|next| !next.is_blank()).last().unwrap_or(line)
    }

    /// What is left of the line that holds `offset`, from there on.
    fn line_from(&self, offset: usize) -> Option<Line<'a>> {
        let text: &'a str = &self.source.text;
        let start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
        let mut line = Line::at(text, start)?;
        line.rest = &line.rest[offset - start..];
        Some(line)
    }

    /// The page from the text of `line` on.
    fn onward(&self, line: Line<'a>) -> &'a str {
        let text: &'a str = &self.source.text;
        &text[self.source.range_of(line.text()).start..]
    }
}
