//! Pandoc's simple and multiline tables, whose columns are marked by a line of dashes with gaps in it.

use std::ops::Range;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::containers::{CODE_INDENT, Kind};
use super::line::Line;
use super::{Found, Scanner};
use crate::read::html::{Element, Role};
use crate::read::markdown::steps::Step;
use crate::source::limits;
use crate::style::Align;

/// The lines of a table.
struct Shape<'a> {
    header: Vec<Line<'a>>,
    /// The line of dashes that marks the columns.
    ruler: Line<'a>,
    body: Vec<Line<'a>>,
    last: Line<'a>,
}

pub(super) fn table<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    if !scanner.at_block_start() {
        return None;
    }
    let Shape { header, ruler, body, last } =
        if is_dashed(line) { ruled(scanner, line) } else { simple(scanner, line) }?;
    let columns = columns(ruler);
    let is_plain = || {
        let is_whole = |line: &Line| columns[1..].iter().all(|column| !runs_into(*line, column.start));
        columns.len() > 1 && columns.iter().all(|column| column.len() > 1) && header.iter().chain(&body).all(is_whole)
    };
    // Elsewhere such dashes are a rule, unless the text plainly keeps to their columns.
    if body.is_empty() || columns.len() > limits::COLUMNS || !(scanner.page.options.is_pandoc() || is_plain()) {
        return None;
    }
    let is_multiline = body.iter().any(Line::is_blank) || (is_dashed(line) && !header.is_empty());
    let rows: Vec<&[Line]> = if is_multiline { body.split(Line::is_blank).collect() } else { body.chunks(1).collect() };
    let model = if header.is_empty() { rows[0] } else { &header };
    let alignments: Vec<Option<Align>> = (0..columns.len()).map(|at| alignment(model, &columns, at)).collect();
    let mut steps = vec![Step::open(Role::Table, scanner.span(line).to(scanner.span(last)))];
    let rows = [(true, &header[..])].into_iter().chain(rows.into_iter().map(|row| (false, row)));
    for (header, lines) in rows.filter(|(_, lines)| !lines.is_empty()) {
        let span = scanner.span(lines[0]);
        scanner.page.budget.affords(columns.len()).then_some(())?;
        steps.push(Step::open(Role::Row, span));
        for (at, align) in alignments.iter().enumerate() {
            let mut cell = Element::new(Role::Cell { header, columns: 1, rows: 1 }, span);
            cell.look.align = *align;
            let text = scanner.source.joined(lines.iter().map(|line| cell_text(*line, &columns, at).trim()));
            steps.extend([Step::Open(cell), Step::Line(text), Step::Close]);
        }
        steps.push(Step::Close);
    }
    Some(Found::Leaf(Kind::Table, steps, last.finished()))
}

/// Whether `line` heads a simple table, and so is no code however far it is indented.
pub(super) fn is_header<'a>(scanner: &Scanner<'a, '_, '_>, line: Line<'a>) -> bool {
    let is_possible = scanner.page.options.is_pandoc() && scanner.at_block_start();
    is_possible && simple(scanner, line).is_some_and(|shape| shape.ruler.indent() < CODE_INDENT)
}

fn is_dashed(line: Line) -> bool {
    line.text().starts_with("--") && line.text().bytes().all(|byte| b"- ".contains(&byte))
}

/// A header of one line, the ruler, and rows up to a blank line or more dashes.
fn simple<'a>(scanner: &Scanner<'a, '_, '_>, header: Line<'a>) -> Option<Shape<'a>> {
    let ruler = scanner.ahead(header).next().filter(|ruler| is_dashed(*ruler) && columns(*ruler).len() > 1)?;
    let is_row = |line: &Line| !line.is_blank() && !is_dashed(*line) && !line.text().starts_with(":::");
    let body: Vec<Line> = scanner.ahead(ruler).take_while(is_row).collect();
    let last = *body.last()?;
    let last = scanner.ahead(last).next().filter(|line| is_dashed(*line)).unwrap_or(last);
    Some(Shape { header: vec![header], ruler, body, last })
}

/// A table with dashes above and below it, and perhaps under a header.
fn ruled<'a>(scanner: &Scanner<'a, '_, '_>, top: Line<'a>) -> Option<Shape<'a>> {
    let up_to_dashes = |start: Line<'a>| {
        scanner.ahead(start).next().filter(|first| !first.is_blank() && !is_dashed(*first))?;
        let end = scanner.ahead(start).find(|line| is_dashed(*line))?;
        Some((scanner.ahead(start).take_while(|line| line.start < end.start).collect::<Vec<Line>>(), end))
    };
    let (first, second) = up_to_dashes(top)?;
    let is_header = !first.iter().any(Line::is_blank) && columns(second).len() > 1;
    match is_header.then(|| up_to_dashes(second)).flatten() {
        Some((body, last)) => Some(Shape { header: first, ruler: second, body, last }),
        None => (columns(top).len() > 1).then_some(Shape { header: Vec::new(), ruler: top, body: first, last: second }),
    }
}

/// Where each run of dashes stands.
fn columns(ruler: Line) -> Vec<Range<usize>> {
    let mut start = ruler.indent();
    let runs = ruler.text().split(' ').map(|dashes| {
        start += dashes.len() + 1;
        start - dashes.len() - 1..start - 1
    });
    runs.filter(|run| !run.is_empty()).collect()
}

/// The offset in the text of `line` of what stands in `column` on a screen.
fn offset_at(line: Line, column: usize) -> usize {
    let mut reached = line.indent();
    let is_there = |c: char| {
        let before = reached;
        reached += c.width().unwrap_or(1);
        before >= column && reached > before
    };
    line.text().find(is_there).unwrap_or(line.text().len())
}

fn runs_into(line: Line, column: usize) -> bool {
    let (before, after) = line.text().split_at(offset_at(line, column));
    before.ends_with(|c| c != ' ') && !after.is_empty()
}

/// A cell runs from the start of its dashes to the start of the next ones.
fn cell_text<'a>(line: Line<'a>, columns: &[Range<usize>], at: usize) -> &'a str {
    let start = if at == 0 { 0 } else { offset_at(line, columns[at].start) };
    &line.text()[start..columns.get(at + 1).map_or(line.text().len(), |next| offset_at(line, next.start))]
}

/// The side on which the shortest text of `lines` is flush with its dashes.
fn alignment(lines: &[Line], columns: &[Range<usize>], at: usize) -> Option<Align> {
    let extent = |line: &Line| {
        let text = cell_text(*line, columns, at).trim_end();
        let start = columns[at].start.max(line.indent());
        (!text.is_empty()).then(|| start + text.len() - text.trim_start().len()..start + text.width())
    };
    let text = lines.iter().filter_map(extent).min_by_key(|text| text.end)?;
    match (text.start <= columns[at].start, text.end >= columns[at].end) {
        (true, true) => None,
        (true, false) => Some(Align::Left),
        (false, true) => Some(Align::Right),
        (false, false) => Some(Align::Center),
    }
}
