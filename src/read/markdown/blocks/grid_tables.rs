//! Pandoc's grid tables, whose cells are drawn with `+`, `-` and `|`, may span others, and may hold blocks.
//!
//! The lines are laid out as on a screen. From a cell's top left corner, its top edge is followed to the first corner
//! with an edge under it, and its left edge to the first corner with an edge beside it. Those two corners may start
//! further cells. The distinct edges of all the cells then give the rows and columns that each one spans.

use std::collections::BTreeSet;

use unicode_width::UnicodeWidthChar;

use super::containers::Kind;
use super::line::Line;
use super::{Found, Scanner};
use crate::document::{BlockKind, Code};
use crate::read::html::{Element, Role};
use crate::read::markdown::steps::Step;
use crate::source::{Concern, Problem, limits};
use crate::style::Align;

struct Grid<'a> {
    lines: Vec<&'a str>,
    /// For each line, the offset of the character in each column of the screen.
    offsets: Vec<Vec<usize>>,
}

/// The lines and columns of the screen in which a cell's edges lie.
struct Frame {
    top: usize,
    left: usize,
    bottom: usize,
    right: usize,
}

pub(super) fn is_border(text: &str) -> bool {
    let text = text.trim_end();
    text.starts_with('+')
        && text.ends_with('+')
        && text.contains(['-', '='])
        && text.bytes().all(|byte| b"+-=:".contains(&byte))
}

pub(super) fn table<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    if !is_border(line.text()) || !scanner.at_block_start() {
        return None;
    }
    let more: Vec<Line> = scanner.ahead(line).take_while(|next| next.text().starts_with(['|', '+'])).collect();
    let last = *more.last().filter(|last| more.len() > 1 && is_border(last.text()))?;
    let span = scanner.span(line).to(scanner.span(last));
    scanner.page.budget.affords(more.iter().map(|line| line.text().matches('|').count()).sum()).then_some(())?;
    let grid = Grid::new([line].iter().chain(&more).map(|line| line.text().trim_end()).collect());
    let Some(frames) = grid.frames() else {
        let problem = Problem::warning(Concern::StrayMarkup, span, "the bars of this grid table do not line up");
        let code = Code { text: grid.lines.join("\n"), text_span: span, keep_together: true, ..Code::default() };
        let report = Step::Report(problem.hint("it is printed as it was typed"));
        return Found::leaf(vec![report, Step::block(BlockKind::Code(Box::new(code)), span)], last);
    };
    let edges = |of: fn(&Frame) -> [usize; 2]| Vec::from_iter(frames.iter().flat_map(of).collect::<BTreeSet<usize>>());
    let (across, down) = (edges(|frame| [frame.top, frame.bottom]), edges(|frame| [frame.left, frame.right]));
    let spanned = |edges: &[usize], from, to| {
        edges.partition_point(|edge| *edge < to) - edges.partition_point(|edge| *edge < from)
    };
    let is_double = |at: &usize| is_border(grid.lines[*at]) && grid.lines[*at].contains('=');
    let header_end = (1..grid.lines.len() - 1).find(is_double).unwrap_or(0);
    let mut steps = vec![Step::open(Role::Table, span)];
    for row in frames.chunk_by(|a, b| a.top == b.top) {
        steps.push(Step::open(Role::Row, scanner.source.span_of(grid.lines[row[0].top])));
        for frame in row {
            let columns = spanned(&down, frame.left, frame.right).min(limits::COLUMNS);
            let role =
                Role::Cell { header: frame.top < header_end, columns, rows: spanned(&across, frame.top, frame.bottom) };
            let content = scanner.source.joined(grid.content(frame));
            let mut cell = Element::new(role, content.whole());
            cell.look.align = grid.alignment(header_end, frame);
            steps.extend([Step::Open(cell), Step::Blocks(content), Step::Close]);
        }
        steps.push(Step::Close);
    }
    Some(Found::Leaf(Kind::Table, steps, last.finished()))
}

impl<'a> Grid<'a> {
    fn new(lines: Vec<&'a str>) -> Grid<'a> {
        let columns = |line: &&str| {
            line.char_indices().flat_map(|(at, c)| std::iter::repeat_n(at, c.width().unwrap_or(1))).collect()
        };
        Grid { offsets: lines.iter().map(columns).collect(), lines }
    }

    fn is(&self, line: usize, column: usize, any_of: &[u8]) -> bool {
        let offset = self.offsets.get(line).and_then(|offsets| offsets.get(column));
        offset.is_some_and(|offset| any_of.contains(&self.lines[line].as_bytes()[*offset]))
    }

    /// Every cell in reading order, unless they fail to fill the table.
    fn frames(&self) -> Option<Vec<Frame>> {
        let width = self.offsets[0].len();
        self.offsets.iter().all(|offsets| offsets.len() == width).then_some(())?;
        let runs_right = |line, column| self.is(line, column, b"+") && self.is(line, column + 1, b"-=:");
        let runs_down = |line, column| self.is(line, column, b"+") && self.is(line + 1, column, b"|+");
        let mut area_left = (self.lines.len() - 1) * (width - 1);
        let (mut corners, mut frames) = (BTreeSet::from([(0, 0)]), Vec::new());
        while let Some((top, left)) = corners.pop_first() {
            if !runs_right(top, left) || !runs_down(top, left) {
                continue;
            }
            let right = (left + 1..width).find(|column| runs_down(top, *column))?;
            let bottom = (top + 1..self.lines.len()).find(|line| runs_right(*line, left))?;
            (top..=bottom).all(|line| self.is(line, left, b"|+") && self.is(line, right, b"|+")).then_some(())?;
            area_left = area_left.checked_sub((bottom - top) * (right - left))?;
            corners.extend([(top, right), (bottom, left)]);
            frames.push(Frame { top, left, bottom, right });
        }
        (area_left == 0).then_some(frames)
    }

    /// The lines inside a cell, without the indentation that they share.
    fn content(&self, frame: &Frame) -> Vec<&'a str> {
        let inside =
            |at: usize| self.lines[at][self.offsets[at][frame.left] + 1..self.offsets[at][frame.right]].trim_end();
        let lines = (frame.top + 1..frame.bottom).map(inside);
        let indents = lines.clone().filter_map(|line| line.find(|c| c != ' '));
        let shared = indents.min().unwrap_or(0);
        lines.map(|line| &line[shared.min(line.len())..]).collect()
    }

    /// What the colons in the border at `line` say of a cell's column.
    fn alignment(&self, line: usize, frame: &Frame) -> Option<Align> {
        match (self.is(line, frame.left + 1, b":"), self.is(line, frame.right - 1, b":")) {
            (true, true) => Some(Align::Center),
            (true, false) => Some(Align::Left),
            (false, true) => Some(Align::Right),
            (false, false) => None,
        }
    }
}
