//! Between a shaped paragraph and the line search: its numbers go in, and lines with their heights come out.

use super::chain::{Breakpoint, Chain, Cut, Edge};
use super::paragraph::Paragraph;
use super::search::{Route, routes};
use crate::layout::breaking::{Breaking, Line, Point, Shape};
use crate::layout::text::among;
use crate::style::Length;

impl Paragraph<'_> {
    fn chain(&self) -> Chain<'_> {
        Chain {
            points: &self.breakpoints,
            edge: if self.is_justified() { Edge::Justified } else { Edge::Ragged },
            setting: self.text.format.setting,
            em: self.text.style.size,
            indent: self.text.format.indent + self.reserve(),
            hang: self.hang + self.reserve(),
        }
    }

    /// The ways to break what follows `from`: the best first, then any that are a line longer or shorter at
    /// little cost. Beside a float they may stop before the end.
    pub fn break_lines(&self, from: Point, shape: Shape) -> Vec<Breaking> {
        let breaking = |route: Route| {
            let starts = [from].into_iter().chain(route.ends.iter().copied());
            let lines = starts.zip(&route.ends).map(|(from, to)| self.line(from, *to)).collect();
            Breaking { shape, lines, cost: route.cost }
        };
        routes(&self.chain(), from, &shape).into_iter().map(breaking).collect()
    }

    fn line(&self, from: Point, to: Point) -> Line {
        let (start, end) = (&self.breakpoints[from.index()], &self.breakpoints[to.index()]);
        let (is_hyphenated, is_last) = (end.is_hyphen(), to.index() + 1 == self.breakpoints.len());
        let mut line = Line { from, to, above: self.above, below: self.below, calls: 0..0, is_hyphenated, is_last };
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

    /// The width of the longest line if none is broken but by force.
    pub fn natural_width(&self) -> Length {
        self.widest_between(|point| point.cut == Cut::Forced) + self.text.format.indent
    }

    /// The least width at which no word is divided.
    pub fn least_width(&self) -> Length {
        self.widest_between(|point| point.end.offset == 0) + self.text.format.indent.max(self.hang)
    }

    /// The width of the longest line if it breaks at every point that `is_taken`.
    fn widest_between(&self, is_taken: impl Fn(&Breakpoint) -> bool) -> Length {
        let taken = || self.breakpoints.iter().filter(|point| is_taken(point));
        taken().zip(taken().skip(1)).map(|(from, to)| from.line_to(to).width).max().unwrap_or_default()
    }

    pub(super) fn indent_at(&self, from: Point) -> Length {
        if from == Point::START { self.text.format.indent } else { self.hang }
    }
}
