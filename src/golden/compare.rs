//! Finding what differs between two sets of pages.

use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::ops::Range;

use super::change::{MarkIndex, Spread};
use super::explain::Explainer;
use super::{Change, ChangeKind, Snapshot, document, edits, objects};
use crate::source::Span;
use crate::write::snapshot::{Fact, Format, Hundredths, Kind, Mark, Page};
use crate::{Typeset, page};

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

impl Pages<'_> {
    /// Names pictures as the first format does, by their files. A stored snapshot cannot, and so names none.
    fn name_pictures_by_file(&mut self, is_possible: bool) {
        let mut files =
            self.typeset.iter().flat_map(|typeset| &typeset.book.pages).flat_map(|page| &page.items).filter_map(
                |item| if let page::Mark::Picture(picture) = &item.mark { Some(picture.digest.clone()) } else { None },
            );
        for mark in self.snapshot.pages.iter_mut().flat_map(|page| &mut page.marks) {
            match &mut mark.kind {
                Kind::Picture(name) if !is_possible => "unnamed".clone_into(name),
                Kind::Picture(name) => *name = files.next().unwrap_or_else(|| name.clone()),
                _ => {}
            }
        }
    }
}

/// The names of the facts that both sides record.
#[derive(Default)]
pub(super) struct Recorded(BTreeSet<String>);

impl Recorded {
    fn of(sides: &[Pages<'_>; 2]) -> Recorded {
        let [old, new] = sides.each_ref().map(|side| {
            side.snapshot.fact(Fact::RECORDS).iter().flat_map(|fact| fact.values.clone()).collect::<BTreeSet<String>>()
        });
        Recorded(&old & &new)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// Those of `facts` that count in a comparison.
    pub fn among<'f>(&self, facts: &'f [Fact]) -> impl Iterator<Item = &'f Fact> {
        facts.iter().filter(|fact| self.has(&fact.name) && !fact.only_explains())
    }

    /// What counts of the facts of a page and its marks, but for the targets of links, which may move a little.
    pub fn on_page<'p>(&self, page: &'p Page) -> Vec<&'p Fact> {
        let of_marks = page.marks.iter().flat_map(|mark| self.among(&mark.facts));
        self.among(&page.facts).chain(of_marks).filter(|fact| fact.name != Fact::TARGET).collect()
    }
}

/// A difference, before it is sorted and folded. What comes in pairs is before and after.
pub(super) struct Finding {
    pub kind: ChangeKind,
    pub pages: Spread,
    pub description: String,
    /// The description with nothing left out.
    pub whole: Option<String>,
    /// Findings with the same may share a line.
    pub fold: Option<String>,
    pub spans: [Span; 2],
    /// The marks to point at, each with the bytes of its text that are meant.
    pub marks: [Vec<(MarkIndex, Range<usize>)>; 2],
}

impl Finding {
    pub fn new(kind: ChangeKind, description: String, pages: Spread) -> Finding {
        let marks = Default::default();
        Finding { kind, pages, description, whole: None, fold: None, spans: [Span::NOWHERE; 2], marks }
    }

    /// The page that it is told of.
    pub fn page(&self) -> usize {
        self.pages[1].or(self.pages[0]).unwrap_or(0)
    }
}

/// How two sets of pages differ. It prints as one line a change.
pub struct Comparison<'a> {
    pub(super) changes: Vec<Change>,
    pub(super) evidence: Evidence<'a>,
}

/// The marks that were edited, and the bytes of their text.
pub(super) type Causes = HashMap<MarkIndex, Vec<Range<usize>>>;

/// What a report is drawn from.
pub(super) enum Evidence<'a> {
    Marks { sides: Box<[Pages<'a>; 2]>, differing: Vec<usize>, causes: [Causes; 2] },
    Pixels(Vec<PixelPage>),
}

/// A page that differs, as PNG files: before, after, and the two overlaid.
pub(super) struct PixelPage {
    pub spread: Spread,
    pub pictures: [Option<Vec<u8>>; 3],
}

impl<'a> Comparison<'a> {
    /// Compares two sets of pages. Moves of at most `tolerance` points are no change.
    pub fn new(before: impl Into<Pages<'a>>, after: impl Into<Pages<'a>>, tolerance: f64) -> Comparison<'a> {
        let mut sides = [before.into(), after.into()];
        if sides[0].snapshot.format != sides[1].snapshot.format {
            let is_possible = sides.iter().all(|side| side.snapshot.format == Format::First || side.typeset.is_some());
            sides.iter_mut().for_each(|side| side.name_pictures_by_file(is_possible));
        }
        let (old, new, tolerance) = (&sides[0].snapshot, &sides[1].snapshot, (tolerance * 100.0).round() as Hundredths);
        let recorded = Recorded::of(&sides);
        let differs = |index: &usize| match (old.pages.get(*index), new.pages.get(*index)) {
            (Some(a), Some(b)) => {
                (&a.label, a.is_turned, a.marks.len()) != (&b.label, b.is_turned, b.marks.len())
                    || first_difference(a, b, tolerance).is_some()
                    || recorded.on_page(a) != recorded.on_page(b)
            }
            _ => true,
        };
        let differing: Vec<usize> = (0..old.pages.len().max(new.pages.len())).filter(differs).collect();
        let mut changes = document::fonts_and_paper(old, new);
        changes.iter_mut().for_each(|change| change.shown.push([Some(0); 2]));
        let [metadata, settings] = document::metadata_and_settings(&sides, &recorded);
        let outline = document::outline(old, new).filter(|_| recorded.has(Fact::BOOKMARK));
        if !(differing.is_empty() && changes.is_empty() && metadata.is_empty() && outline.is_none()) {
            changes.extend(settings);
        }
        let upgrade = document::upgrade(old, new);
        let has_general_cause = !changes.is_empty() || upgrade.is_some();
        changes.extend(metadata);
        let mut causes = [Causes::new(), Causes::new()];
        if !differing.is_empty() {
            let edits::Edits { mut found, shared } = edits::find(&sides, &recorded);
            found.extend(objects::findings([old, new], &recorded, tolerance));
            for finding in found.iter().filter(|finding| finding.kind.is_cause()) {
                for (all, marks) in causes.iter_mut().zip(&finding.marks) {
                    marks.iter().for_each(|(spot, bytes)| all.entry(*spot).or_default().push(bytes.clone()));
                }
            }
            // A page's partner is the one on the other side that it has most words in common with.
            let mut shared: Vec<([usize; 2], usize)> = shared.into_iter().collect();
            shared.sort_by_key(|(_, count)| *count);
            let partners: [HashMap<usize, usize>; 2] =
                [0, 1].map(|side| shared.iter().map(|(pages, _)| (pages[side], pages[1 - side])).collect());
            let explainer = Explainer { sides: &sides, recorded: &recorded, partners, tolerance, has_general_cause };
            changes.extend(explainer.summarise(found, &differing));
        }
        changes.extend(outline);
        changes.extend(Change::of_page_count(old.pages.len(), new.pages.len()));
        changes.extend(upgrade.filter(|_| !changes.is_empty()));
        Comparison { changes, evidence: Evidence::Marks { sides: Box::new(sides), differing, causes } }
    }

    /// Whether nothing differs.
    pub fn is_same(&self) -> bool {
        self.changes.is_empty()
    }

    /// The changes: every cause, then what follows from them, with one entry for each kind of consequence.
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
        (old, new) => {
            let targets = a.target().zip(b.target());
            let leads_near = targets.is_none_or(|(a, b)| (0..2).all(|axis| (a[axis] - b[axis]).abs() <= tolerance));
            old == new && (0..4).all(is_close) && leads_near
        }
    }
}

pub(super) fn first_difference<'p>(a: &'p Page, b: &'p Page, tolerance: Hundredths) -> Option<(&'p Mark, &'p Mark)> {
    a.marks.iter().zip(&b.marks).find(|(a, b)| !is_near(a, b, tolerance))
}
