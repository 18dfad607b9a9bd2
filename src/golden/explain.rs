//! Telling causes from what follows from them, page by page.

use super::compare::{Finding, Pages, first_difference, is_near};
use super::{Change, ChangeKind};
use crate::source::Span;
use crate::write::snapshot::{Hundredths, Kind, Mark, Points, Stream};

/// More causes than this are counted, not listed.
const MOST_LISTED: usize = 12;

/// What differs on a page whose words, pictures and links to the outside are as they were.
fn explain(page: usize, sides: &[Pages<'_>; 2], tolerance: Hundredths) -> Finding {
    let finding = |kind: ChangeKind, description: String, spans: [Span; 2]| Finding {
        kind,
        page,
        description,
        spans,
        marks: Vec::new(),
    };
    let (Some(old), Some(new)) = (sides[0].snapshot.pages.get(page), sides[1].snapshot.pages.get(page)) else {
        let what = if page < sides[1].snapshot.pages.len() { "new" } else { "gone" };
        return finding(ChangeKind::PageCount, what.to_owned(), [Span::NOWHERE; 2]);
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
        return finding(ChangeKind::Text, format!("its number {} became {}", old.label, new.label), [Span::NOWHERE; 2]);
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

/// Lists causes, and joins the pages that merely follow from them into runs.
pub(super) fn summarise(
    found: Vec<Finding>,
    pages: &[usize],
    sides: &[Pages<'_>; 2],
    tolerance: Hundredths,
) -> Vec<Change> {
    let change = |finding: Finding| {
        let location = (0..2).rev().find_map(|side| sides[side].typeset?.sources.locate(finding.spans[side]));
        Change {
            kind: finding.kind,
            pages: Some(finding.page + 1..=finding.page + 1),
            description: finding.description,
            location,
        }
    };
    let mut changes: Vec<Change> = Vec::new();
    let mut found = found.into_iter().peekable();
    let (mut listed, mut is_run) = (0, false);
    for (place, &page) in pages.iter().enumerate() {
        let here = std::iter::from_fn(|| found.next_if(|finding| finding.page <= page || place + 1 == pages.len()));
        let (mut causes, mut effects): (Vec<Finding>, Vec<Finding>) =
            here.partition(|finding| finding.kind < ChangeKind::Reflow);
        // One change of style may run through the whole book, and is told once.
        causes.retain(|cause| {
            let how = cause.description.rsplit('"').next().unwrap_or_default();
            let told = changes.iter_mut().find(|told| {
                (told.kind, cause.kind) == (ChangeKind::Style, ChangeKind::Style) && told.description.ends_with(how)
            });
            told.and_then(|told| told.pages.as_mut()).map(|run| *run = *run.start()..=page + 1).is_none()
        });
        if causes.is_empty() && changes.iter().any(|told| told.pages.as_ref().is_some_and(|run| *run.end() == page + 1))
        {
            continue;
        }
        let follows = place > 0 && pages[place - 1] + 1 == page;
        let (count, room) = (causes.len(), MOST_LISTED.saturating_sub(listed));
        let mut causes = causes.into_iter();
        changes.extend(causes.by_ref().take(room).map(change));
        listed += count;
        let rest = match causes.next() {
            Some(first) => {
                Finding { description: format!("further changes, from where {}", first.description), ..first }
            }
            None if count > 0 => {
                is_run = false;
                continue;
            }
            None => effects.drain(..).next().unwrap_or_else(|| explain(page, sides, tolerance)),
        };
        let is_alike = |last: &Change| {
            last.kind == rest.kind
                || (count == 0 && last.kind >= ChangeKind::Reflow && rest.kind != ChangeKind::PageCount)
        };
        match changes.last_mut().filter(|last| is_run && follows && is_alike(last)).and_then(|last| last.pages.as_mut())
        {
            Some(run) => *run = *run.start()..=page + 1,
            None => changes.push(change(rest)),
        }
        is_run = true;
    }
    // A paragraph may break differently before the word that changed in it. The cause still comes first.
    if let Some(first) = changes.iter().position(|change| change.kind < ChangeKind::Reflow) {
        changes[..=first].rotate_right(1);
    }
    changes
}
