//! Changes that belong to no page: fonts, paper, settings, metadata and outline.

use std::collections::{BTreeMap, BTreeSet};

use similar::{Algorithm, DiffOp};

use super::compare::{Pages, Recorded};
use super::edits::or_none;
use super::{Change, ChangeKind, Snapshot};
use crate::write::snapshot::{Fact, Paper, Points};

pub(super) fn fonts_and_paper(old: &Snapshot, new: &Snapshot) -> Vec<Change> {
    let mut changes = Vec::new();
    for font in &new.fonts {
        let namesakes = || old.fonts.iter().filter(|other| other.name == font.name);
        if let Some(recorded) = namesakes().next().filter(|_| namesakes().all(|other| other.digest != font.digest)) {
            let (name, was, now) = (&font.name, &recorded.digest, &font.digest);
            let description = format!("the file of {name} differs from the one recorded ({was}, now {now})");
            changes.push(Change::general(ChangeKind::Font, description));
        }
    }
    let describe = |paper: Paper| {
        let [width, height, bleed] = [paper.width, paper.height, paper.bleed].map(Points);
        let marks = if paper.crop_marks { " and crop marks" } else { "" };
        format!("{width} by {height}pt with {bleed}pt of bleed{marks}")
    };
    if old.paper != new.paper {
        let description = format!("{} became {}", describe(old.paper), describe(new.paper));
        changes.push(Change::general(ChangeKind::Paper, description));
    }
    changes
}

/// Each key among the facts called `name` whose value differs, with its change.
fn keyed(sides: &[Pages<'_>; 2], name: &str, kind: ChangeKind) -> Vec<(String, Change)> {
    let facts = sides.each_ref().map(|side| {
        let facts = side.snapshot.facts.iter().filter(|fact| fact.name == name);
        facts.map(|fact| (fact.value(0), fact)).collect::<BTreeMap<&str, &Fact>>()
    });
    let keys: BTreeSet<&str> = facts.iter().flat_map(BTreeMap::keys).copied().collect();
    let [old_theme, new_theme] = facts.each_ref().map(|facts| facts.get("theme").map(|fact| fact.value(1)));
    let change = |key: &str| {
        // Where one side did not make a setting, the other knows the theme's value.
        let [was, now] = [0, 1].map(|side| match facts[side].get(key) {
            Some(fact) => fact.value(1),
            None if old_theme != new_theme && key != "theme" => "(the theme's)",
            None => facts[1 - side][key].value(2),
        });
        let location = sides[1].typeset.and_then(|typeset| typeset.locate_setting(key));
        let description = format!("{key} {} became {}", or_none(was), or_none(now)).replace('\n', ", ");
        (was != now).then(|| (key.to_owned(), Change { location, ..Change::general(kind, description) }))
    };
    keys.into_iter().filter_map(change).collect()
}

/// Changes to what the PDF says of itself, and the settings that changed besides.
pub(super) fn metadata_and_settings(sides: &[Pages<'_>; 2], recorded: &Recorded) -> [Vec<Change>; 2] {
    let [metadata, mut settings] = [(Fact::PDF, ChangeKind::Metadata), (Fact::SETTING, ChangeKind::Setting)]
        .map(|(name, kind)| if recorded.has(name) { keyed(sides, name, kind) } else { Vec::new() });
    settings.retain(|(key, _)| metadata.iter().all(|(told, _)| told != key));
    let mut changes = [metadata, settings].map(|all| all.into_iter().map(|(_, change)| change).collect::<Vec<_>>());
    // Two snapshots of a later release may have facts that this one cannot put into words.
    let others = sides.each_ref().map(|side| {
        let facts = recorded.among(&side.snapshot.facts);
        facts.filter(|fact| ![Fact::PDF, Fact::BOOKMARK].contains(&fact.name.as_str())).collect::<Vec<&Fact>>()
    });
    changes[0].extend(differing_fact(&others).map(|how| Change::general(ChangeKind::Metadata, how)));
    changes
}

/// The first difference between two lists of facts, in words.
pub(super) fn differing_fact([old, new]: &[Vec<&Fact>; 2]) -> Option<String> {
    let pair = (0..old.len().max(new.len())).map(|at| [old.get(at), new.get(at)]).find(|[a, b]| a != b)?;
    let [was, now] =
        pair.map(|fact| fact.map_or("(none)".to_owned(), |fact| format!("{} {:?}", fact.name, fact.values)));
    Some(format!("{was} became {now}"))
}

/// One line for all changes to the outline, which mostly follow from those to headings.
pub(super) fn outline(old: &Snapshot, new: &Snapshot) -> Option<Change> {
    let [was, now] = [old, new].map(|snapshot| {
        let entries = snapshot.facts.iter().filter(|fact| fact.name == Fact::BOOKMARK);
        entries.map(|entry| format!("\"{}\" at level {}", entry.value(1), entry.value(0))).collect::<Vec<String>>()
    });
    let mut steps = similar::capture_diff_slices(Algorithm::Patience, &was, &now);
    steps.retain(|step| !matches!(step, DiffOp::Equal { .. }));
    let count: usize = steps.iter().map(|step| step.old_range().len().max(step.new_range().len())).sum();
    let first = steps.first()?;
    let how = match (was[first.old_range()].first(), now[first.new_range()].first()) {
        (Some(was), Some(now)) => format!("{was} became {now}"),
        (Some(was), None) => format!("{was} was removed"),
        (None, now) => format!("{} was added", now?),
    };
    Some(Change::general(ChangeKind::Outline, how + &super::explain::and_more(count - 1)))
}

/// A line that says so if different releases set the two sides.
pub(super) fn upgrade(old: &Snapshot, new: &Snapshot) -> Option<Change> {
    let [was, now] = [old, new].map(|snapshot| snapshot.fact(Fact::MADE_BY).map(|fact| fact.value(0)));
    let (was, now) = (was.unwrap_or("an earlier messpress"), now?);
    let description = format!("the pages before were set by {was}, and these by {now}, which may set them otherwise");
    (was != now).then(|| Change::general(ChangeKind::Version, description))
}
