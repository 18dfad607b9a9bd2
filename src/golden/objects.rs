//! Changes to pictures, to descriptions and to links out of the document.

use similar::{Algorithm, DiffOp};

use super::change::MarkIndex;
use super::compare::{Finding, Recorded};
use super::{ChangeKind, Snapshot};
use crate::source::Span;
use crate::write::snapshot::{Fact, Hundredths, Kind, Mark, Points};

/// A mark, with the name that it is aligned by.
struct Object<'s> {
    spot: MarkIndex,
    mark: &'s Mark,
    name: &'s str,
}

fn list(snapshot: &Snapshot, kind: ChangeKind) -> Vec<Object<'_>> {
    let mut objects: Vec<Object<'_>> = Vec::new();
    for (page, marks) in snapshot.pages.iter().enumerate() {
        for (index, mark) in marks.marks.iter().enumerate() {
            let name = match (&mark.kind, kind) {
                (Kind::Picture(digest), ChangeKind::Picture) => Some(digest.as_str()),
                // A link over two lines is still one link.
                (Kind::Link(url), ChangeKind::Link) => Some(url.as_str())
                    .filter(|url| !url.starts_with('#') && objects.last().is_none_or(|last| last.name != *url)),
                (_, ChangeKind::Structure) => mark.fact(Fact::DESCRIPTION).map(|fact| fact.value(0)),
                _ => None,
            };
            objects.extend(name.map(|name| Object { spot: MarkIndex { page, index }, mark, name }));
        }
    }
    objects
}

pub(super) fn findings(sides: [&Snapshot; 2], recorded: &Recorded, tolerance: Hundredths) -> Vec<Finding> {
    let mut kinds = vec![(ChangeKind::Picture, "picture", ""), (ChangeKind::Link, "link to", "")];
    kinds.extend(recorded.has(Fact::DESCRIPTION).then_some((ChangeKind::Structure, "description", "\"")));
    let size = |object: &Object<'_>| format!("{} by {}pt", Points(object.mark.frame[2]), Points(object.mark.frame[3]));
    let mut found = Vec::new();
    for (kind, noun, quote) in kinds {
        let [was, now] = sides.map(|side| list(side, kind));
        let names = [&was, &now].map(|objects| objects.iter().map(|object| object.name).collect::<Vec<&str>>());
        let name = |object: &Object<'_>| format!("{quote}{}{quote}", object.name);
        for step in similar::capture_diff_slices(Algorithm::Patience, &names[0], &names[1]) {
            for offset in 0..step.old_range().len().max(step.new_range().len()) {
                let pair = [was[step.old_range()].get(offset), now[step.new_range()].get(offset)];
                let description = match pair {
                    [Some(a), Some(b)] if !matches!(step, DiffOp::Equal { .. }) => {
                        format!("the {noun} {} became {}", name(a), name(b))
                    }
                    [Some(a), Some(b)]
                        if kind == ChangeKind::Picture
                            && (2..4).any(|axis| (a.mark.frame[axis] - b.mark.frame[axis]).abs() > tolerance) =>
                    {
                        format!("a picture went from {} to {}", size(a), size(b))
                    }
                    [Some(a), None] => format!("the {noun} {} was removed", name(a)),
                    [None, Some(b)] => format!("the {noun} {} was added", name(b)),
                    _ => continue,
                };
                found.push(Finding {
                    spans: pair.map(|object| object.map_or(Span::NOWHERE, |object| object.mark.span)),
                    marks: pair.map(|object| object.iter().map(|object| (object.spot, 0..0)).collect()),
                    ..Finding::new(kind, description, pair.map(|object| object.map(|object| object.spot.page)))
                });
            }
        }
    }
    found
}
