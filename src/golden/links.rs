//! Links within the document that lead to other words than before.

use std::collections::HashMap;

use super::ChangeKind;
use super::change::MarkIndex;
use super::compare::{Finding, Pages};
use super::words::{Word, about};
use crate::write::snapshot::{Fact, Kind, Mark, Snapshot, Stream};

/// The page that a link within the document leads to, counted from 0.
pub(super) fn target_page(link: &Mark) -> Option<usize> {
    let Kind::Link(target) = &link.kind else { return None };
    target.strip_prefix('#')?.parse::<usize>().ok()?.checked_sub(1)
}

/// The first run at or under the place that a link leads to, in its column.
fn landing<'s>(snapshot: &'s Snapshot, link: &Mark) -> Option<(MarkIndex, &'s str)> {
    let (page, [x, y]) = (target_page(link)?, link.target()?);
    let marks = snapshot.pages.get(page)?.marks.iter().enumerate();
    let mut under = marks.filter(|(_, mark)| mark.frame[1] >= y && mark.frame[0] + mark.frame[2] >= x);
    under.find_map(|(index, mark)| {
        let text = mark.text().filter(|text| text.stream != Stream::Margin && mark.fact(Fact::GENERATED).is_none())?;
        Some((MarkIndex { page, index }, text.words.as_str()))
    })
}

/// Links within the document whose words are the same, but that lead to other words. That a target moved is no edit.
pub(super) fn redirected_links(sides: &[Pages<'_>; 2], kept: &[(&Word<'_>, &Word<'_>)]) -> Vec<Finding> {
    let mut went: HashMap<MarkIndex, Vec<MarkIndex>> = HashMap::new();
    kept.iter().for_each(|(a, b)| went.entry(a.spot).or_default().push(b.spot));
    let linked = |word: &Word<'_>| word.link.map(std::ptr::from_ref);
    let links = kept.chunk_by(|one, next| (linked(one.0), linked(one.1)) == (linked(next.0), linked(next.1)));
    let tell = |run: &[(&Word<'_>, &Word<'_>)]| {
        let (a, b) = Some(run[0]).filter(|(_, b)| b.generated.is_none())?;
        let how = match [a, b].map(|word| word.link.filter(|link| target_page(link).is_some())) {
            [None, None] => return None,
            [None, Some(_)] => "is now a link within the document".to_owned(),
            [Some(_), None] => "is no longer a link within the document".to_owned(),
            [Some(old), Some(new)] => {
                let (old, new) = (landing(&sides[0].snapshot, old)?, landing(&sides[1].snapshot, new)?);
                if went.get(&old.0)?.contains(&new.0) {
                    return None;
                }
                format!("led to \"{}\", and now leads to \"{}\" on page {}", old.1, new.1, new.0.page + 1)
            }
        };
        let words: Vec<&str> = run.iter().map(|(_, word)| &*word.letters).collect();
        Some(about(ChangeKind::Link, format!("\"{}\" {how}", words.join(" ")), [a, b].map(std::slice::from_ref)))
    };
    links.filter_map(tell).collect()
}
