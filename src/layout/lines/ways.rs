//! Between a shaped paragraph and the line search: its numbers go in, and lines with their heights come out.

use super::chain::{Breakpoint, Chain, Cut, Edge};
use super::cost;
use super::paragraph::Paragraph;
use super::search::{Route, routes};
use crate::layout::breaking::{Breaking, Initial, Line, Notch, Point, Shape};
use crate::layout::geometry::Side;
use crate::layout::text::among;
use crate::style::Length;

/// A shorter ragged paragraph that was run a line longer, to fill a page or a column, would be plainly too narrow.
const LEAST_LINES_TO_LENGTHEN: usize = 5;

impl Paragraph<'_> {
    /// Its numbers, for breaking from `from` on.
    fn chain(&self, from: Point) -> Chain<'_> {
        Chain {
            points: &self.breakpoints,
            edge: if self.is_justified() { Edge::Justified } else { Edge::Ragged },
            setting: self.text.format.setting,
            em: self.text.style.size,
            indent: self.text.format.indent + self.reserve(),
            hang: self.hang + self.reserve(),
            notch: if from == Point::START { self.notch } else { Notch::default() },
        }
    }

    /// The ways to break what follows `from`: the best first, then any that are a line longer or shorter at
    /// little cost. Beside a float they may stop before the end.
    pub fn break_lines(&self, from: Point, shape: Shape) -> Vec<Breaking> {
        let chain = self.chain(from);
        let breaking = |route: Route| {
            let starts = [from].into_iter().chain(route.ends.iter().copied());
            let lines = starts
                .zip(&route.ends)
                .enumerate()
                .map(|(index, (from, to))| self.line(from, *to, chain.notch.at(index)))
                .collect();
            Breaking { shape, lines, cost: route.cost }
        };
        let routes = routes(&chain, from, &shape);
        let best = routes.first().map_or(0, |route| route.ends.len());
        let may_lengthen = chain.edge == Edge::Justified || best >= LEAST_LINES_TO_LENGTHEN;
        routes.into_iter().filter(|route| may_lengthen || route.ends.len() <= best).map(breaking).collect()
    }

    fn line(&self, from: Point, to: Point, inset: Length) -> Line {
        let (start, end) = (self.breakpoint(from), self.breakpoint(to));
        let (is_hyphenated, is_last) = (end.is_hyphen(), to.index() + 1 == self.breakpoints.len());
        let mut line =
            Line { from, to, above: self.above, below: self.below, inset, calls: 0..0, is_hyphenated, is_last };
        if self.uneven {
            let atoms = self.atoms.get(start.start.atom as usize..end.end.atoms_before());
            for run in atoms.unwrap_or_default().iter().map(|atom| &self.runs[atom.run as usize]) {
                (line.above, line.below) = (line.above.max(run.above), line.below.max(run.below));
            }
        }
        if !self.calls.is_empty() {
            let calls = among(&self.text.notes, self.bytes_of(&line));
            line.calls = calls.start as u32..calls.end as u32;
        }
        line
    }

    /// The room that its drop capital takes, if it has one.
    pub fn initial(&self) -> Option<Initial> {
        let side = if self.right_to_left { Side::Right } else { Side::Left };
        (self.notch.lines > 0).then_some(Initial { side, notch: self.notch })
    }

    /// The width of each line if none is broken but by force.
    pub fn natural_widths(&self) -> impl Iterator<Item = Length> {
        self.widths_between(|point| point.cut == Cut::Forced).map(|width| width + self.text.format.indent)
    }

    pub fn natural_width(&self) -> Length {
        self.natural_widths().max().unwrap_or_default()
    }

    /// The least width at which it breaks only between words.
    pub fn widest_word(&self) -> Length {
        self.least_width(|point| point.penalty == 0.0)
    }

    /// The least width at which words break only at their punctuation.
    pub fn widest_part(&self) -> Length {
        self.least_width(|point| point.cut != Cut::AddedHyphen && point.penalty < cost::ANYWHERE)
    }

    fn least_width(&self, is_taken: impl Fn(&Breakpoint) -> bool + Copy) -> Length {
        self.widths_between(is_taken).max().unwrap_or_default() + self.text.format.indent.max(self.hang)
    }

    /// The width of each line if it breaks at every point that `is_taken`.
    fn widths_between(&self, is_taken: impl Fn(&Breakpoint) -> bool + Copy) -> impl Iterator<Item = Length> {
        let taken = self.breakpoints.iter().filter(move |point| is_taken(point));
        taken.clone().zip(taken.skip(1)).map(|(from, to)| from.line_to(to).width)
    }

    /// How far its alignment moves the start of `line` into a measure of `width`.
    pub fn slack_before(&self, line: &Line, width: Length) -> Length {
        let natural = self.breakpoint(line.from).line_to(self.breakpoint(line.to)).width;
        if self.is_justified() { Length::ZERO } else { self.text.style.align.offset(width - natural) }
    }

    pub(super) fn indent_at(&self, from: Point) -> Length {
        if from == Point::START { self.text.format.indent } else { self.hang }
    }
}
