//! Dividing a page into marked content, each part of which belongs to one element of the structure tree.
//!
//! The content stream and the tree are written at the same time, and must count the parts alike. So both ask here.

use crate::page::{Item, Mark, Page, Role, Structure, Tag};
use crate::style::Length;

/// Each item of `page` that is drawn, with the owner of the part that it opens, if it opens one.
pub(super) fn marked<'p>(
    page: &'p Page,
    structure: Option<&'p Structure>,
) -> impl Iterator<Item = (&'p Item, Option<Tag>)> {
    let (mut open, mut baseline) = (None, Length::ZERO);
    let drawn = page.items.iter().filter(|item| !matches!(item.mark, Mark::Link(_) | Mark::Anchor(_)));
    drawn.map(move |item| {
        let Some(structure) = structure else { return (item, None) };
        let owner = if matches!(item.mark, Mark::Spoiler) { Tag::ARTIFACT } else { item.tag };
        let is_new_line = matches!(item.mark, Mark::Text(_)) && std::mem::replace(&mut baseline, item.y) != item.y;
        // Each line of code is a part of its own, for no space stands between them.
        let is_code = || owner.index().is_some_and(|index| structure.elements[index].role == Role::Code);
        let opens = open.replace(owner) != Some(owner) || (is_new_line && is_code());
        (item, opens.then_some(owner))
    })
}

/// The owner of each marked-content id on `page`.
pub(super) fn owners(page: &Page, structure: &Structure) -> Vec<Tag> {
    marked(page, Some(structure)).filter_map(|(_, owner)| owner).filter(|owner| owner.index().is_some()).collect()
}
