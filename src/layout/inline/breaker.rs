//! Total-fit line breaking (Knuth and Plass, 1981), which also finds the best ways to make a
//! paragraph one line longer or shorter.

use super::Setting;
use super::breakpoints::{Breakpoint, Cut};
use super::paragraph::Paragraph;
use crate::style::Length;

/// The first pass takes no line that must stretch more than this many times what it comfortably can.
const TOLERANCE: f32 = 1.45;
const LOOSE: f32 = 35_000.0;
const SECOND_HYPHEN: f32 = 4000.0;
const LADDER: f32 = 1e9;
/// A last line that is only the tail of a word.
const TAIL: f32 = 45_000.0;
const LAST_HYPHEN: f32 = 3000.0;
const RUNT: f32 = 2500.0;
const UNEVEN: f32 = 1500.0;
const OVERFULL: f32 = 1e12;
/// No variant is worth more than this.
const WINDOW: f64 = 220_000.0;
/// Beside a float, a long paragraph is broken this many breakpoints at a time, so that time stays linear.
const REACH: usize = 1500;

/// The width of each line: a measure, less what floats take of the first lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::layout) struct Shape {
    pub measure: Length,
    /// For the left and the right: how many lines are shortened, and by how much.
    pub cuts: [(u32, Length); 2],
}

impl Shape {
    pub fn plain(measure: Length) -> Shape {
        Shape { measure, cuts: [(0, Length::ZERO); 2] }
    }

    pub fn insets(&self, line: usize) -> [Length; 2] {
        self.cuts.map(|(lines, inset)| if line < lines as usize { inset } else { Length::ZERO })
    }

    pub fn width(&self, line: usize) -> Length {
        self.measure - self.insets(line).into_iter().sum()
    }

    /// The first line from which all have the full measure.
    pub fn settled(&self) -> usize {
        self.cuts[0].0.max(self.cuts[1].0) as usize
    }
}

/// One way to break a paragraph, or the rest of it.
#[derive(Debug)]
pub(in crate::layout) struct Breaking {
    pub shape: Shape,
    pub lines: Vec<Line>,
    /// Demerits.
    pub cost: f64,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::layout) struct Line {
    /// Breakpoints of the paragraph.
    pub from: u32,
    pub to: u32,
    pub above: Length,
    pub below: Length,
    pub hyphenated: bool,
}

#[derive(Clone, Copy)]
struct Node {
    cost: f64,
    breakpoint: u32,
    previous: u32,
    lines: u32,
    /// How many lines in a row end in a hyphen here.
    hyphens: u8,
    /// Tight, decent, loose or very loose.
    fitness: u8,
}

#[derive(Clone, Copy)]
enum Fit {
    /// Whether by more than a hyphen could account for.
    Overfull(bool),
    /// The adjustment ratio, and the demerits of the line alone.
    Fits(f32, f32),
}

impl Paragraph<'_> {
    pub fn is_end(&self, breakpoint: u32) -> bool {
        breakpoint as usize + 1 == self.breakpoints.len()
    }

    /// The ways to break what follows the breakpoint `from`: the best first, then any that are a line
    /// longer or shorter at little cost. Beside a float they may stop before the end.
    pub fn break_lines(&self, from: u32, shape: Shape) -> Vec<Breaking> {
        let last = self.breakpoints.len() - 1;
        let stop = if shape.settled() > 0 || from > 0 { last.min(from as usize + REACH) } else { last };
        let search = |tolerance: Option<f32>| self.search(from as usize, stop, &shape, tolerance);
        let nodes = self.is_justified().then(|| search(Some(TOLERANCE)).filter(|_| stop == last)).flatten();
        let nodes = nodes.or_else(|| search(None)).expect("a search without tolerance reaches every breakpoint");
        let mut ends: Vec<&Node> = nodes.iter().rev().take_while(|node| node.breakpoint as usize == stop).collect();
        ends.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let best = ends[0];
        if stop < last {
            let mut breaking = self.trace(&nodes, best, shape);
            breaking.lines.truncate(breaking.lines.len().saturating_sub(3).max(1));
            return vec![breaking];
        }
        let may_vary = self.text.format.setting == Setting::Prose;
        ends.retain(|end| end.lines == best.lines || (may_vary && end.lines.abs_diff(best.lines) == 1));
        ends.into_iter().map(|end| self.trace(&nodes, end, shape)).collect()
    }

    /// The width of the longest line if none is broken but by force.
    pub fn natural_width(&self) -> Length {
        let forced: Vec<&Breakpoint> = self.breakpoints.iter().filter(|point| point.cut == Cut::Forced).collect();
        let widest = forced.windows(2).map(|pair| pair[1].before.width - pair[0].after.width).max();
        widest.unwrap_or_default() + self.text.format.indent
    }

    /// The least width at which no word is divided.
    pub fn least_width(&self) -> Length {
        let whole: Vec<&Breakpoint> = self.breakpoints.iter().filter(|point| point.end.offset == 0).collect();
        let widest = whole.windows(2).map(|pair| pair[1].before.width - pair[0].after.width).max();
        widest.unwrap_or_default() + self.text.format.indent.max(self.hang)
    }

    pub(super) fn indent_at(&self, breakpoint: usize) -> Length {
        if breakpoint == 0 { self.text.format.indent } else { self.hang }
    }

    fn trace(&self, nodes: &[Node], end: &Node, shape: Shape) -> Breaking {
        let mut lines = Vec::with_capacity(end.lines as usize);
        let mut node = end;
        while node.lines > 0 {
            let previous = &nodes[node.previous as usize];
            let (from, to) =
                (&self.breakpoints[previous.breakpoint as usize], &self.breakpoints[node.breakpoint as usize]);
            let (mut above, mut below) = (self.above, self.below);
            if self.uneven {
                let atoms = self.atoms.get(from.start.atom as usize..(to.end.atom + to.end.offset.min(1)) as usize);
                for run in atoms.unwrap_or_default().iter().map(|atom| &self.runs[atom.run as usize]) {
                    (above, below) = (above.max(run.above), below.max(run.below));
                }
            }
            lines.push(Line {
                from: previous.breakpoint,
                to: node.breakpoint,
                above,
                below,
                hyphenated: to.is_hyphen(),
            });
            node = previous;
        }
        lines.reverse();
        Breaking { shape, lines, cost: end.cost }
    }

    #[inline]
    fn fit(&self, from: &Breakpoint, to: &Breakpoint, width: Length) -> Fit {
        let natural = to.before.width - from.after.width;
        let slack = (width - natural).0 as f32;
        let is_last = to.cut == Cut::Forced && self.text.format.setting != Setting::Balanced;
        let ratio = if slack < 0.0 {
            let shrink = if self.is_justified() { (to.before.shrink - from.after.shrink).0 as f32 } else { 0.0 };
            if -slack > shrink {
                return Fit::Overfull(-slack > shrink + self.text.style.size.0 as f32 * 2.0);
            }
            slack / shrink
        } else if is_last {
            0.0
        } else if self.is_justified() {
            slack / ((to.before.stretch - from.after.stretch).0 as f32).max(self.text.style.size.0 as f32 / 16.0)
        } else {
            // A ragged edge is best when even, so slack counts by its square.
            let ems = slack / self.text.style.size.0 as f32;
            let weight = if self.text.format.setting == Setting::Code { 40.0 } else { 500.0 };
            return Fit::Fits(
                ems / 4.0,
                3000.0 + weight * ems * ems + if self.text.format.setting == Setting::Balanced { 1e6 } else { 0.0 },
            );
        };
        let size = ratio.abs();
        // Past very loose, one line is not made worse still to spare its neighbours.
        let badness = if size < 3.0 { 100.0 * size * size * size } else { 2100.0 + 200.0 * size.min(100.0) };
        Fit::Fits(ratio, (10.0 + badness) * (10.0 + badness) + if ratio > 1.0 { LOOSE } else { 0.0 })
    }

    /// What the last line of a paragraph costs for being short.
    fn ending(&self, from: usize, to: usize) -> f32 {
        let (start, end) = (&self.breakpoints[from], &self.breakpoints[to]);
        if start.cut == Cut::Forced || self.text.format.setting == Setting::Code {
            return 0.0;
        }
        let is_tail =
            start.is_hyphen() && self.breakpoints[from + 1..to].iter().all(|point| point.cut == Cut::AddedHyphen);
        let is_runt = end.before.width - start.after.width < self.text.style.size * 5 / 2;
        (if is_tail {
            TAIL
        } else if start.is_hyphen() {
            LAST_HYPHEN
        } else {
            0.0
        }) + if is_runt { RUNT } else { 0.0 }
    }

    /// Every node kept, in the order of their breakpoints; `None` if `tolerance` leaves no way through.
    fn search(&self, from: usize, stop: usize, shape: &Shape, tolerance: Option<f32>) -> Option<Vec<Node>> {
        let mut nodes = Vec::with_capacity(stop - from + 1);
        nodes.push(Node { cost: 0.0, breakpoint: from as u32, previous: 0, lines: 0, hyphens: 0, fitness: 1 });
        let (settled, reserve) = (shape.settled(), self.reserve());
        let mut first = 0;
        let mut candidates: Vec<Node> = Vec::new();
        for index in from + 1..=stop {
            let to = &self.breakpoints[index];
            candidates.clear();
            let mut known = (u32::MAX, Length::ZERO, Fit::Overfull(true));
            for (place, node) in nodes.iter().enumerate().skip(first) {
                let start = node.breakpoint as usize;
                let width = if settled == 0 { shape.measure } else { shape.width(node.lines as usize) };
                if (known.0, known.1) != (node.breakpoint, width) {
                    known = (
                        node.breakpoint,
                        width,
                        self.fit(&self.breakpoints[start], to, width - reserve - self.indent_at(start)),
                    );
                }
                let (ratio, demerits) = match known.2 {
                    Fit::Fits(ratio, demerits) => (ratio, demerits),
                    Fit::Overfull(_)
                        if tolerance.is_none()
                            && start + 1 == index
                            && candidates.iter().all(|node| node.cost > 1e11) =>
                    {
                        (-1.0, OVERFULL)
                    }
                    Fit::Overfull(by_far) => {
                        // An added hyphen may be all that overfills the line, so the node lives on.
                        first += usize::from(place == first && (by_far || to.cut != Cut::AddedHyphen));
                        continue;
                    }
                };
                let is_too_loose = ratio > tolerance.unwrap_or(2.5);
                if is_too_loose && (tolerance.is_some() || candidates.iter().any(|node| node.hyphens <= 2)) {
                    // Later nodes start later, so their lines are looser still, unless a float shortens them.
                    if node.lines as usize > settled || settled == 0 {
                        if self.text.format.setting != Setting::Balanced {
                            break;
                        }
                    } else {
                        continue;
                    }
                }
                let hyphens = if to.is_hyphen() { node.hyphens.saturating_add(1).min(3) } else { 0 };
                if hyphens > 2 && tolerance.is_some() {
                    continue;
                }
                let fitness = u8::from(ratio > -0.5) + u8::from(ratio > 0.5) + u8::from(ratio > 1.0);
                let mut extra = to.penalty + [0.0, 0.0, SECOND_HYPHEN, LADDER][usize::from(hyphens)];
                if fitness.abs_diff(node.fitness) > 1 {
                    extra += UNEVEN;
                }
                if to.cut == Cut::Forced {
                    extra += self.ending(start, index);
                }
                let cost = node.cost + f64::from(demerits + extra);
                let next = Node {
                    cost,
                    breakpoint: index as u32,
                    previous: place as u32,
                    lines: node.lines + 1,
                    hyphens,
                    fitness,
                };
                match candidates.iter_mut().find(|other| (other.lines, other.hyphens) == (next.lines, hyphens)) {
                    Some(other) if cost < other.cost => *other = next,
                    Some(_) => {}
                    None => candidates.push(next),
                }
            }
            if to.cut == Cut::Forced {
                first = nodes.len();
            }
            if candidates.len() > 1 {
                candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
                let (cost, lines) = (candidates[0].cost, candidates[0].lines);
                candidates.retain(|node| node.cost <= cost + WINDOW && node.lines.abs_diff(lines) <= 1);
            }
            nodes.extend_from_slice(&candidates);
            if first == nodes.len() {
                return None;
            }
        }
        nodes.last().is_some_and(|node| node.breakpoint as usize == stop).then_some(nodes)
    }
}
