//! Setting figures with their captions.

use std::sync::Arc;

use super::{Area, stack};
use crate::layout::canvas::{Band, Slab};
use crate::layout::context::Context;
use crate::layout::draft::{FigureDraft, Placement};
use crate::layout::galley::{Body, Unit};
use crate::layout::geometry::{Keep, Region, Side};
use crate::layout::picture::{fitted, wanted_size};
use crate::layout::text::destination_of;
use crate::media::Picture;
use crate::page::{Item, Mark};
use crate::source::Span;
use crate::style::{Align, Length};

fn picture_of<'a>(draft: &FigureDraft<'a>, cx: &Context<'a>) -> &'a Arc<Picture> {
    &cx.pictures[draft.figure.picture.loaded.expect("a figure without a picture becomes a link").0 as usize]
}

pub(super) fn natural_width<'a>(draft: &FigureDraft<'a>, cx: &Context<'a>) -> Length {
    wanted_size(&draft.figure.picture, picture_of(draft, cx), draft.em, cx.text_area).0.min(cx.measure)
}

pub(super) fn set<'a>(
    draft: &FigureDraft<'a>,
    place: Placement<'a>,
    area: Area,
    span: Span,
    cx: &Context<'a>,
) -> Vec<Unit<'a>> {
    let (given, picture) = (&draft.figure.picture, picture_of(draft, cx));
    let floats = draft.figure.float.filter(|_| area.may_float);
    let room = if floats.is_some() { area.measure } else { area.room(&place) };
    let size = wanted_size(given, picture, draft.em, Region { width: area.measure, ..cx.text_area });
    let wanted = size.0.min(room);
    let caption_at = |width: Length| stack(&draft.caption, Area { measure: width, may_float: false, ..area }, cx);
    let height_of = |bands: &[Band]| bands.iter().map(Band::height).sum::<Length>();
    let mut caption_width = if floats.is_some() { wanted.max(cx.em * 8).min(room) } else { wanted.max(room * 3 / 4) };
    let mut caption = caption_at(caption_width);
    if height_of(&caption) > area.height / 3 {
        caption_width = room;
        caption = caption_at(room);
    }
    let gap = draft.caption.first().map_or(Length::ZERO, |first| first.place.gap.natural);
    // Leave room on the page for a heading that holds to it, and for the start of its notes.
    let lines = if place.keep >= Keep::Close { 10 } else { 0 }
        + if caption.iter().any(|band| !band.slab.notes.is_empty()) { 5 } else { 0 };
    let spare = (cx.leading * lines + cx.em / 2).min(area.height / 3);
    // A caption too long to share a page with its picture runs on as text.
    let runs_on = height_of(&caption) > area.height / 2;
    let tallest = area.height - spare - gap - if runs_on { cx.leading * 2 } else { height_of(&caption) };
    let (width, height) = fitted(picture, size, Region { width: room, height: tallest.max(area.height / 8) }, span, cx);
    let mut slab =
        Slab { width: if caption.is_empty() { width } else { width.max(caption_width) }, height, ..Slab::default() };
    let align = match draft.figure.float {
        Some(Side::Left) if floats.is_none() => Align::Left,
        Some(Side::Right) if floats.is_none() => Align::Right,
        Some(_) => Align::Center,
        None => draft.align,
    };
    let x = match align {
        Align::Left => Length::ZERO,
        Align::Right => slab.width - width,
        Align::Center | Align::Justify => (slab.width - width) / 2,
    };
    let mark = |mark: Mark, tag| Item { tag, span, ..Item::new(x, Length::ZERO, width, height, mark) };
    slab.canvas.items.push(mark(Mark::Picture(Arc::clone(picture)), draft.tag));
    slab.canvas
        .items
        .extend(draft.figure.link.as_ref().and_then(destination_of).map(|to| mark(Mark::Link(to), draft.link_tag)));
    slab.baseline = Some(height.min(cx.em * 7 / 10));
    slab.height += gap;
    let rest = if runs_on { caption.split_off(1) } else { Vec::new() };
    slab.stack(caption, (slab.width - caption_width) / 2);
    let body = match floats.filter(|_| !runs_on) {
        Some(side) => Body::Float(slab, side),
        None => Body::Slab { slab, align, may_flow: !runs_on },
    };
    let more = place.continued(Keep::Rather);
    let rest =
        rest.into_iter().map(|band| Unit::new(more.clone(), Body::Slab { slab: band.slab, align, may_flow: false }));
    [Unit { is_numbered: !draft.caption.is_empty(), ..Unit::new(place, body) }].into_iter().chain(rest).collect()
}
