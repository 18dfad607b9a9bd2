//! The line search beside brute force, on small seeded paragraphs of plain numbers.

use super::chain::{Breakpoint, Chain, Cursor, Cut, Edge, Totals};
use super::cost::{self, Fit, Fitness, Hyphens};
use super::search::routes;
use crate::layout::breaking::{Notch, Point, Shape};
use crate::layout::dice::Dice;
use crate::layout::geometry::Sides;
use crate::layout::text::Setting;
use crate::style::Length;

const EM: Length = Length::points(10.0);
const MEASURE: Length = Length::points(190.0);

/// Words of two to nine letters. The long ones may be divided in the middle.
fn paragraph(dice: &mut Dice, words: usize) -> Vec<Breakpoint> {
    let point = |before, after, penalty, cut| Breakpoint {
        end: Cursor::default(),
        start: Cursor::default(),
        before,
        after,
        penalty,
        cut,
    };
    let mut totals = Totals::default();
    let mut points = vec![point(totals, totals, 0.0, Cut::Forced)];
    for word in 0..words {
        let letters = 2 + dice.below(8) as i64;
        let half = EM * letters / 5 + Length(dice.below(1 << 17) as i64);
        totals.width += half;
        if letters > 5 {
            points.push(point(
                Totals { width: totals.width + EM / 3, ..totals },
                totals,
                cost::HYPHEN,
                Cut::AddedHyphen,
            ));
        }
        totals.width += half;
        let before = totals;
        totals =
            Totals { width: totals.width + EM / 4, stretch: totals.stretch + EM / 4, shrink: totals.shrink + EM / 8 };
        points.push(point(before, totals, 0.0, if word + 1 == words { Cut::Forced } else { Cut::Space }));
    }
    points
}

fn chain(points: &[Breakpoint], edge: Edge) -> Chain<'_> {
    Chain { points, edge, setting: Setting::Prose, em: EM, indent: EM, hang: Length::ZERO, notch: Notch::default() }
}

/// The cost of a line from `from` to `to` after `before`, and what it leaves for the next; `None` if it is overfull.
fn step(
    chain: &Chain<'_>,
    width: Length,
    from: Point,
    to: Point,
    before: (Hyphens, Fitness),
) -> Option<(f64, (Hyphens, Fitness))> {
    let (start, end) = (&chain.points[from.index()], &chain.points[to.index()]);
    let Fit::Fits { ratio, demerits } = cost::fit(chain, start, end, chain.room(from, width)) else { return None };
    let (hyphens, fitness) = (before.0.then(end), Fitness::of(ratio));
    Some(((demerits + cost::of_break(chain, from, to, hyphens, [before.1, fitness])).into(), (hyphens, fitness)))
}

/// Tries every end for the line that starts at `from`, and every way to go on from each that could cost less than `bound`.
fn brute_force(
    chain: &Chain<'_>,
    shape: &Shape,
    from: Point,
    line: usize,
    before: (Hyphens, Fitness),
    mut bound: f64,
) -> f64 {
    if from == chain.end() {
        return 0.0;
    }
    for to in (from.0 + 1..=chain.end().0).rev().map(Point) {
        if let Some((cost, after)) = step(chain, shape.width(line), from, to, before).filter(|(cost, _)| *cost < bound)
        {
            bound = bound.min(cost + brute_force(chain, shape, to, line + 1, after, bound - cost));
        }
    }
    bound
}

#[test]
fn the_search_comes_near_brute_force() {
    let start = (Hyphens::None, Fitness::DECENT);
    let (mut equal, mut worst, count) = (0, 0.0f64, 300);
    for seed in 0..count {
        let mut dice = Dice(seed);
        let words = 15 + dice.below(25);
        let points = paragraph(&mut dice, words);
        let chain = chain(&points, if seed % 4 == 0 { Edge::Ragged } else { Edge::Justified });
        let left = Notch { lines: if seed % 3 == 0 { 2 } else { 0 }, depth: EM * 4 };
        let shape = Shape { notches: Sides { left, right: Notch::default() }, ..Shape::plain(MEASURE) };
        let found = routes(&chain, Point::START, &shape);
        for route in &found {
            let starts = [Point::START].into_iter().chain(route.ends.iter().copied());
            let lines = starts.zip(&route.ends).enumerate();
            let (cost, _) = lines.fold((0.0, start), |(sum, before), (line, (from, to))| {
                let (cost, after) = step(&chain, shape.width(line), from, *to, before).expect("no line is overfull");
                (sum + cost, after)
            });
            assert!((cost - route.cost).abs() < 1.0 && route.ends.last() == Some(&chain.end()), "seed {seed}");
        }
        let least = brute_force(&chain, &shape, Point::START, 0, start, found[0].cost + 1.0);
        equal += u64::from(found[0].cost - least < 1.0);
        worst = worst.max(found[0].cost / least - 1.0);
    }
    println!("{equal} of {count} are the best possible; the worst costs {:.1}% more", worst * 100.0);
    assert!(equal * 100 >= count * 97 && worst < 0.25, "{equal}, {worst}");
}

#[test]
fn what_is_wider_than_the_measure_gets_a_line_of_its_own() {
    let points = paragraph(&mut Dice(1), 5);
    let found = routes(&chain(&points, Edge::Justified), Point::START, &Shape::plain(Length::POINT));
    assert_eq!(found[0].ends.len(), points.len() - 1);
}
