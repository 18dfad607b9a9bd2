//! Telling causes from what follows from them, page by page.

use std::collections::{BTreeSet, HashMap};

use super::change::Spread;
use super::compare::{Finding, Pages, Recorded, first_difference, is_near};
use super::document::differing_fact;
use super::{Change, ChangeKind};
use crate::source::Span;
use crate::write::snapshot::{Hundredths, Kind, Mark, Page, Points, Stream};

/// What is needed to give an account of the findings.
pub(super) struct Explainer<'c> {
    pub sides: &'c [Pages<'c>; 2],
    pub recorded: &'c Recorded,
    /// For the pages of each side, the most alike on the other.
    pub partners: [HashMap<usize, usize>; 2],
    pub tolerance: Hundredths,
    /// Whether a font, a setting or messpress itself has changed, which may reach any page.
    pub has_general_cause: bool,
}

/// The end of a line that stands for `count` others.
pub(super) fn and_more(count: usize) -> String {
    if count == 0 { String::new() } else { format!(", and {count} more") }
}

/// What differs on a page whose words, pictures and links to the outside are as they were.
fn explain(page: usize, &Explainer { sides, recorded, tolerance, .. }: &Explainer<'_>) -> Finding {
    let pages = sides.each_ref().map(|side| Some(page).filter(|page| *page < side.snapshot.pages.len()));
    let finding = |kind: ChangeKind, description: String, spans: [Span; 2]| Finding {
        spans,
        ..Finding::new(kind, description, pages)
    };
    let (Some(old), Some(new)) = (sides[0].snapshot.pages.get(page), sides[1].snapshot.pages.get(page)) else {
        let what = if page < sides[1].snapshot.pages.len() { "new" } else { "gone" };
        return finding(ChangeKind::Reflow, format!("the page is {what}"), [Span::NOWHERE; 2]);
    };
    // A new underline also cuts its line into more runs, so rules are looked at before text.
    let [old_rules, new_rules] = [old, new].map(|page| {
        page.marks.iter().filter(|mark| matches!(mark.kind, Kind::Rule(..) | Kind::Spoiler)).collect::<Vec<&Mark>>()
    });
    let changed = (0..old_rules.len().max(new_rules.len()))
        .map(|index| [old_rules.get(index), new_rules.get(index)])
        .find(|[a, b]| a.map(|a| &a.kind) != b.map(|b| &b.kind));
    if let Some(pair) = changed {
        return finding(
            ChangeKind::Style,
            "a rule, underline, strike or background changed".to_owned(),
            pair.map(|mark| mark.map_or(Span::NOWHERE, |mark| mark.span)),
        );
    }
    // Where all is as it was but for its place, the furthest move says most.
    let distance =
        |(a, b): &(&Mark, &Mark)| (b.text().is_some(), (0..3).map(|axis| (a.frame[axis] - b.frame[axis]).abs()).max());
    let pairs = || old.marks.iter().zip(&new.marks).filter(|(a, b)| !is_near(a, b, tolerance));
    let furthest = pairs()
        .all(|(a, b)| a.kind == b.kind)
        .then(|| pairs().min_by_key(|pair| std::cmp::Reverse(distance(pair))))
        .flatten();
    if old.is_turned != new.is_turned {
        let description = if new.is_turned { "it was turned on its side" } else { "it was turned back" };
        return finding(ChangeKind::Paper, description.to_owned(), [Span::NOWHERE; 2]);
    }
    let shorter = old.marks.len().min(new.marks.len());
    let extra = old.marks.get(shorter).or(new.marks.get(shorter));
    let Some((a, b)) = furthest.or(first_difference(old, new, tolerance)).or(extra.map(|mark| (mark, mark))) else {
        if let Some(how) = differing_fact(&[old, new].map(|page| recorded.on_page(page))) {
            return finding(ChangeKind::Structure, how, [Span::NOWHERE; 2]);
        }
        return finding(
            ChangeKind::Numbering,
            format!("its number {} became {}", old.label, new.label),
            [Span::NOWHERE; 2],
        );
    };
    let is_extra = std::ptr::eq(a, b);
    let spans = if is_extra && old.marks.len() > shorter { [a.span, Span::NOWHERE] } else { [a.span, b.span] };
    let start = |words: &str| words.chars().take(30).collect::<String>();
    let moved = |what: String| {
        let [x, y, width] = [0, 1, 2].map(|axis| Points(b.frame[axis] - a.frame[axis]));
        finding(ChangeKind::Moved, format!("{what} moved {x}pt across and {y}pt down, and grew by {width}pt"), spans)
    };
    match (&a.kind, &b.kind) {
        (Kind::Text(was), Kind::Text(now)) if !is_extra && was.words == now.words => {
            match (&was.font, was.color, was.glyphs, a.frame[3]) == (&now.font, now.color, now.glyphs, b.frame[3]) {
                true => moved(format!("\"{}\"", start(&now.words))),
                false => finding(ChangeKind::Style, format!("\"{}\" is in another style", start(&now.words)), spans),
            }
        }
        (Kind::Link(_), Kind::Link(_)) if !is_extra && a.frame == b.frame => {
            finding(ChangeKind::Link, "a link leads to another place".to_owned(), spans)
        }
        (was, now) if !is_extra && was == now => moved("a rule, picture or link".to_owned()),

        (Kind::Link(_), _) | (_, Kind::Link(_)) => {
            finding(ChangeKind::Link, "a link was added or removed, or leads to another page".to_owned(), spans)
        }
        (Kind::Text(text), _) | (_, Kind::Text(text)) if text.stream == Stream::Margin => finding(
            ChangeKind::Text,
            format!("a running head, page number or leader changed: \"{}\"", start(&text.words)),
            spans,
        ),
        (_, Kind::Text(text)) => finding(
            ChangeKind::Reflow,
            format!("the line \"{}\" is spaced or broken differently", start(&text.words)),
            spans,
        ),
        _ => finding(ChangeKind::Moved, "a rule or picture changed places".to_owned(), spans),
    }
}

impl Explainer<'_> {
    /// The page `page` of one side, beside its partner.
    fn spread(&self, side: usize, page: usize) -> Spread {
        let mut spread = [self.partners[side].get(&page).copied(); 2];
        spread[side] = Some(page);
        spread
    }

    pub fn change(&self, finding: Finding) -> Change {
        let location = (0..2).rev().find_map(|side| self.sides[side].typeset?.sources.locate(finding.spans[side]));
        let first =
            [0, 1].map(|side| finding.pages[side].or_else(|| self.spread(1 - side, finding.pages[1 - side]?)[side]));
        let mut shown = vec![first];
        // Text that was added or removed may fill further pages.
        for side in (0..2).filter(|_| finding.kind == ChangeKind::Text) {
            let further =
                finding.marks[side].iter().map(|(spot, _)| spot).filter(|spot| Some(spot.page) != first[side]);
            shown.extend(further.map(|spot| self.spread(side, spot.page)));
        }
        shown.dedup();
        let page = first[1].unwrap_or(finding.page());
        let last = finding.marks[1].last().map_or(page, |(spot, _)| spot.page.max(page));
        let whole = finding.whole.filter(|whole| *whole != finding.description);
        let (pages, follows) = (Some(page + 1..=last + 1), finding.kind == ChangeKind::Numbering);
        let place = finding.marks[1].first().or(finding.marks[0].first()).map(|(spot, _)| *spot);
        Change { kind: finding.kind, pages, description: finding.description, location, whole, shown, place, follows }
    }

    /// One change for each finding, or for each set of those that fold.
    fn fold(&self, found: Vec<Finding>) -> Vec<Change> {
        let mut lines: Vec<(Change, usize)> = Vec::new();
        let mut folds: HashMap<String, usize> = HashMap::new();
        for mut finding in found {
            let key = finding.fold.take().filter(|_| self.has_general_cause || !finding.kind.is_cause());
            match lines.len() {
                next if key.as_ref().is_none_or(|key| *folds.entry(key.clone()).or_insert(next) == next) => {
                    lines.push((self.change(finding), 0));
                }
                _ => {
                    let (change, others) = &mut lines[folds[&key.unwrap_or_default()]];
                    change.pages = change.pages.take().map(|run| *run.start()..=(finding.page() + 1).max(*run.end()));
                    *others += 1;
                }
            }
        }
        let counted = |(change, others): (Change, usize)| Change {
            description: change.description + &and_more(others),
            ..change
        };
        lines.into_iter().map(counted).collect()
    }

    /// Whether the page differs only in its links within the document, as it does when their targets move.
    fn has_same_ink(&self, index: usize) -> bool {
        fn ink(page: &Page) -> Vec<&Mark> {
            page.marks.iter().filter(|mark| !matches!(mark.kind, Kind::Link(_))).collect()
        }
        let [Some(old), Some(new)] = self.sides.each_ref().map(|side| side.snapshot.pages.get(index).map(ink)) else {
            return false;
        };
        old.len() == new.len() && old.iter().zip(new).all(|(a, b)| is_near(a, b, self.tolerance))
    }

    /// Lists every cause, then the consequences.
    ///
    /// A run of `differing` pages with a finding in it is explained by that, and all such runs share one line.
    /// A run without one shows an edit that changed no word, such as a new page break, and has a line of its own.
    pub fn summarise(&self, mut found: Vec<Finding>, differing: &[usize]) -> Vec<Change> {
        found.sort_by_key(|finding| (finding.page(), finding.kind));
        let (reflows, mut found): (Vec<Finding>, Vec<Finding>) =
            found.into_iter().partition(|finding| finding.kind == ChangeKind::Reflow);
        let mut reflows: HashMap<usize, Finding> = reflows.into_iter().rev().map(|one| (one.page(), one)).collect();
        let told: BTreeSet<usize> = found
            .iter()
            .flat_map(|finding| finding.marks[1].iter().map(|(spot, _)| spot.page).chain([finding.page()]))
            .collect();
        let inked: Vec<usize> = differing.iter().copied().filter(|page| !self.has_same_ink(*page)).collect();
        let pages = if inked.is_empty() && told.is_empty() { differing } else { &inked };
        let mut line_of = |pages: &[usize]| {
            let (&first, &last) = (pages.first()?, pages.last()?);
            let mut change = self.change(reflows.remove(&first).unwrap_or_else(|| explain(first, self)));
            change.pages = Some(first + 1..=last + 1);
            Some(change)
        };
        let (mut following, mut unexplained) = (Vec::new(), Vec::new());
        for run in pages.chunk_by(|page, next| page + 1 == *next) {
            if self.has_general_cause || run.iter().any(|page| told.contains(page)) {
                following.extend(run.iter().filter(|page| !told.contains(page)));
            } else {
                unexplained.extend(line_of(run));
            }
        }
        let mut consequence = line_of(&following).map(|change| Change { follows: true, ..change });
        if let Some(change) = consequence.as_mut().filter(|change| !told.is_empty() && change.kind.is_cause()) {
            (change.kind, change.description) = (ChangeKind::Reflow, "what follows has moved".to_owned());
        }
        found.sort_by_key(|finding| !finding.kind.is_cause());
        let mut changes = self.fold(found);
        changes.extend(unexplained.into_iter().chain(consequence));
        changes.sort_by_key(|change| !change.kind.is_cause());
        changes
    }
}
