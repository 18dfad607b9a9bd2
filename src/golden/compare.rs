//! Finding what differs between two sets of pages.

use std::collections::BTreeSet;
use std::fmt;

use similar::{Algorithm, DiffOp};

use super::explain::summarise;
use super::pixels::PixelPage;
use super::{Change, ChangeKind, Snapshot, words};
use crate::Typeset;
use crate::source::Span;
use crate::write::snapshot::{Hundredths, Kind, Mark, Page, Paper, Points, Stream};

/// One side of a comparison: a stored [`Snapshot`], or a [`Typeset`], which also knows its manuscript.
pub struct Pages<'a> {
    pub(super) snapshot: Snapshot,
    pub(super) typeset: Option<&'a Typeset>,
}

impl From<Snapshot> for Pages<'_> {
    fn from(snapshot: Snapshot) -> Self {
        Pages { snapshot, typeset: None }
    }
}

impl<'a> From<&'a Typeset> for Pages<'a> {
    fn from(typeset: &'a Typeset) -> Self {
        Pages { snapshot: typeset.snapshot(), typeset: Some(typeset) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Side {
    Before,
    After,
}

pub(super) struct Finding {
    pub kind: ChangeKind,
    /// Counted from 0, in the pages after.
    pub page: usize,
    pub description: String,
    /// Before and after.
    pub spans: [Span; 2],
    /// The marks to point at, by page and place.
    pub marks: Vec<(Side, usize, usize)>,
}

/// How two sets of pages differ. It prints as one line a change.
pub struct Comparison<'a> {
    pub(super) changes: Vec<Change>,
    pub(super) evidence: Evidence<'a>,
}

/// What a report is drawn from.
pub(super) enum Evidence<'a> {
    Marks { sides: [Pages<'a>; 2], pages: Vec<usize>, causes: BTreeSet<(Side, usize, usize)> },
    Pixels(Vec<PixelPage>),
}

impl<'a> Comparison<'a> {
    /// Compares two sets of pages. Moves of at most `tolerance` points are no change.
    pub fn new(before: impl Into<Pages<'a>>, after: impl Into<Pages<'a>>, tolerance: f64) -> Comparison<'a> {
        let sides = [before.into(), after.into()];
        let (old, new, tolerance) = (&sides[0].snapshot, &sides[1].snapshot, (tolerance * 100.0).round() as Hundredths);
        let differs = |index: &usize| match (old.pages.get(*index), new.pages.get(*index)) {
            (Some(a), Some(b)) => {
                a.label != b.label
                    || a.is_turned != b.is_turned
                    || a.marks.len() != b.marks.len()
                    || first_difference(a, b, tolerance).is_some()
            }
            _ => true,
        };
        let mut pages: Vec<usize> = (0..old.pages.len().max(new.pages.len())).filter(differs).collect();
        let mut changes = general_changes(old, new);
        let mut causes = BTreeSet::new();
        if !pages.is_empty() {
            let mut found: Vec<Finding> = [Stream::Body, Stream::Note, Stream::Caption]
                .into_iter()
                .flat_map(|stream| words::findings(old, new, stream))
                .collect();
            found.extend(others(old, new, tolerance));
            found.sort_by_key(|finding| (finding.page, finding.kind));
            causes.extend(found.iter().flat_map(|finding| finding.marks.iter().copied()));
            changes.extend(summarise(found, &pages, &sides, tolerance));
        } else if !changes.is_empty() {
            pages.push(0);
        }
        changes.extend(Change::of_page_count(old.pages.len(), new.pages.len()));
        Comparison { changes, evidence: Evidence::Marks { sides, pages, causes } }
    }

    /// Whether nothing differs.
    pub fn is_same(&self) -> bool {
        self.changes.is_empty()
    }

    /// The changes: fonts first, then page by page. Pages that only follow from a change are one entry.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }
}

impl fmt::Display for Comparison<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.changes.iter().try_for_each(|change| writeln!(f, "{change}"))
    }
}

pub(super) fn is_near(a: &Mark, b: &Mark, tolerance: Hundredths) -> bool {
    let is_close = |axis: usize| (a.frame[axis] - b.frame[axis]).abs() <= tolerance;
    match (&a.kind, &b.kind) {
        (Kind::Text(old), Kind::Text(new)) => {
            let widening = (old.expansion - new.expansion).abs() * a.frame[2].abs();
            (&old.words, &old.font, old.color, old.glyphs, a.frame[3])
                == (&new.words, &new.font, new.color, new.glyphs, b.frame[3])
                && (0..3).all(is_close)
                && widening <= tolerance.saturating_mul(1000)
        }
        (old, new) => old == new && (0..4).all(is_close),
    }
}

pub(super) fn first_difference<'p>(a: &'p Page, b: &'p Page, tolerance: Hundredths) -> Option<(&'p Mark, &'p Mark)> {
    a.marks.iter().zip(&b.marks).find(|(a, b)| !is_near(a, b, tolerance))
}

fn general_changes(old: &Snapshot, new: &Snapshot) -> Vec<Change> {
    let mut changes = Vec::new();
    for font in new
        .fonts
        .iter()
        .filter(|font| !old.fonts.iter().any(|other| (&other.name, &other.digest) == (&font.name, &font.digest)))
    {
        if let Some(recorded) = old.fonts.iter().find(|other| other.name == font.name) {
            let description = format!(
                "the file of {} differs from the one recorded ({}, now {})",
                font.name, recorded.digest, font.digest
            );
            changes.push(Change::general(ChangeKind::Font, description));
        }
    }
    let describe = |paper: Paper| {
        let [width, height, bleed] = [paper.width, paper.height, paper.bleed].map(Points);
        format!(
            "{width} by {height}pt with {bleed}pt of bleed{}",
            if paper.crop_marks { " and crop marks" } else { "" }
        )
    };
    if old.paper != new.paper {
        changes.push(Change::general(
            ChangeKind::Paper,
            format!("{} became {}", describe(old.paper), describe(new.paper)),
        ));
    }
    changes
}

/// Changes to pictures and to links out of the document, in the order of the document.
fn others(old: &Snapshot, new: &Snapshot, tolerance: Hundredths) -> Vec<Finding> {
    type Entry<'s> = (usize, usize, &'s Mark, &'s str);
    fn list(snapshot: &Snapshot, kind: ChangeKind) -> Vec<Entry<'_>> {
        let mut entries: Vec<Entry<'_>> = Vec::new();
        for (page, marks) in snapshot.pages.iter().enumerate() {
            for (index, mark) in marks.marks.iter().enumerate() {
                match (&mark.kind, kind) {
                    (Kind::Picture(digest), ChangeKind::Picture) => entries.push((page, index, mark, digest)),
                    // A link over two lines is still one link.
                    (Kind::Link(url), ChangeKind::Link)
                        if !url.starts_with('#') && entries.last().is_none_or(|last| last.3 != url) =>
                    {
                        entries.push((page, index, mark, url))
                    }
                    _ => {}
                }
            }
        }
        entries
    }
    let mut found = Vec::new();
    for (kind, noun) in [(ChangeKind::Picture, "picture"), (ChangeKind::Link, "link to")] {
        let (was, now) = (list(old, kind), list(new, kind));
        let names = [&was, &now].map(|entries| entries.iter().map(|entry| entry.3).collect::<Vec<&str>>());
        for step in similar::capture_diff_slices(Algorithm::Patience, &names[0], &names[1]) {
            for offset in 0..step.old_range().len().max(step.new_range().len()) {
                let pair = [was[step.old_range()].get(offset), now[step.new_range()].get(offset)];
                let size =
                    |entry: &Entry<'_>| format!("{} by {}pt", Points(entry.2.frame[2]), Points(entry.2.frame[3]));
                let description = match pair {
                    [Some(a), Some(b)] if !matches!(step, DiffOp::Equal { .. }) => {
                        format!("the {noun} {} became {}", a.3, b.3)
                    }
                    [Some(a), Some(b)]
                        if kind == ChangeKind::Picture
                            && (2..4).any(|axis| (a.2.frame[axis] - b.2.frame[axis]).abs() > tolerance) =>
                    {
                        format!("a picture went from {} to {}", size(a), size(b))
                    }
                    [Some(a), None] => format!("the {noun} {} was removed", a.3),
                    [None, Some(b)] => format!("the {noun} {} was added", b.3),
                    _ => continue,
                };
                let marks = pair
                    .iter()
                    .zip([Side::Before, Side::After])
                    .filter_map(|(entry, side)| entry.map(|entry| (side, entry.0, entry.1)))
                    .collect();
                let spans = pair.map(|entry| entry.map_or(Span::NOWHERE, |entry| entry.2.span));
                found.push(Finding {
                    kind,
                    page: pair[1].or(pair[0]).map_or(0, |entry| entry.0),
                    description,
                    spans,
                    marks,
                });
            }
        }
    }
    found
}
