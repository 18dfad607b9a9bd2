//! Setting figures with their captions.

use std::sync::Arc;

use super::{Area, extent, stack};
use crate::layout::canvas::{Band, Slab};
use crate::layout::context::Context;
use crate::layout::draft::{FigureDraft, Placement};
use crate::layout::galley::{Body, Unit};
use crate::layout::geometry::{Keep, Region, Side};
use crate::layout::picture::{fitted, wanted_size};
use crate::layout::text::destination_of;
use crate::media::{Content, Picture};
use crate::page::{Item, Mark};
use crate::source::Span;
use crate::style::{Align, Length};

/// A caption gets at least this many ems, however small its picture.
const NARROWEST_CAPTION_EMS: i64 = 8;
/// The lines that a tall picture leaves on its page for a heading that holds to it, and for the start of its notes.
const HEADING_LINES: i64 = 10;
const NOTE_LINES: i64 = 5;
/// A picture of no stated size spans the columns only if it is this many times as wide as tall: wider than a photograph.
const PANORAMA: f64 = 1.6;
/// A picture that is wider than a column by less than this factor is shrunk into it.
const NEARLY_FITS: f64 = 1.25;

fn picture_of<'a>(draft: &FigureDraft<'a>, cx: &Context<'a>) -> &'a Arc<Picture> {
    &cx.pictures[draft.figure.picture.loaded.expect("a figure without a picture becomes a link").0 as usize]
}

fn wanted<'a>(draft: &FigureDraft<'a>, area: Area, cx: &Context<'a>) -> (Length, Length) {
    wanted_size(
        &draft.figure.picture,
        picture_of(draft, cx),
        draft.em,
        Region { height: area.page.height, ..area.region },
    )
}

pub(super) fn natural_width<'a>(draft: &FigureDraft<'a>, area: Area, cx: &Context<'a>) -> Length {
    wanted(draft, area, cx).0.min(area.region.width)
}

/// Whether it should span the columns of its page.
pub(super) fn is_wide<'a>(draft: &FigureDraft<'a>, area: Area, cx: &Context<'a>) -> bool {
    let ((width, height), given) = (wanted(draft, area, cx), &draft.figure.picture);
    let is_sized = given.width.is_some() || given.height.is_some();
    width.ratio(area.region.width) > NEARLY_FITS && (is_sized || width.ratio(height) >= PANORAMA)
}

fn height_of(bands: &[Band]) -> Length {
    bands.iter().map(Band::height).sum()
}

/// The caption of a picture that is `picture` wide, and its own width.
fn caption<'a>(
    draft: &FigureDraft<'a>,
    picture: Length,
    room: Length,
    area: Area,
    cx: &Context<'a>,
) -> (Vec<Band>, Length) {
    let least = picture.max(cx.em * NARROWEST_CAPTION_EMS).min(room);
    let width = match draft.align {
        _ if draft.figure.float.is_some() && area.is_main => least,
        // At one side of the page, the caption stays with its picture.
        Align::Left | Align::Right => {
            (extent(&draft.caption, area, cx).ideal() + Length::POINT).min(least.max(room / 2)).max(picture)
        }
        Align::Center | Align::Justify => picture.max(room * 3 / 4),
    };
    let at = |width: Length| (stack(&draft.caption, area.inner(width, area.region.height), cx), width);
    Some(at(width)).filter(|(bands, _)| height_of(bands) <= area.region.height / 3).unwrap_or_else(|| at(room))
}

pub(super) fn set<'a>(
    draft: &FigureDraft<'a>,
    place: Placement<'a>,
    area: Area,
    span: Span,
    cx: &Context<'a>,
) -> Vec<Unit<'a>> {
    let (given, picture, region) = (&draft.figure.picture, picture_of(draft, cx), area.region);
    let floats = draft.figure.float.filter(|_| area.is_main);
    let room = if floats.is_some() { region.width } else { area.room(&place) };
    let size = wanted(draft, area, cx);
    let (mut caption, caption_width) = caption(draft, size.0.min(room), room, area, cx);
    let gap = draft.caption.first().map_or(Length::ZERO, |first| first.place.gap.natural);
    let lines = if place.keep >= Keep::Close { HEADING_LINES } else { 0 }
        + if caption.iter().any(|band| !band.slab.notes.is_empty()) { NOTE_LINES } else { 0 };
    let spare = (cx.leading * lines + cx.em / 2).min(region.height / 3);
    // A caption too long to share a page with its picture runs on as text.
    let runs_on = height_of(&caption) > region.height / 2;
    let tallest = region.height - spare - gap - if runs_on { cx.leading * 2 } else { height_of(&caption) };
    let (width, height) =
        fitted(picture, size, Region { width: room, height: tallest.max(region.height / 8) }, span, cx);
    let align = match draft.figure.float {
        Some(_) if floats.is_some() => Align::Center,
        Some(Side::Left) => Align::Left,
        Some(Side::Right) => Align::Right,
        None => draft.align,
    };
    let whole = if caption.is_empty() { width } else { width.max(caption_width) };
    let mut slab =
        Slab { width: whole, height: height + gap, baseline: Some(height.min(cx.em * 7 / 10)), ..Slab::default() };
    let mark = |mark: Mark, tag| Item {
        tag,
        span,
        ..Item::new(align.offset(whole - width), Length::ZERO, width, height, mark)
    };
    slab.canvas.items.push(mark(Mark::Picture(Arc::clone(picture)), draft.tag));
    slab.canvas
        .items
        .extend(draft.figure.link.as_ref().and_then(destination_of).map(|to| mark(Mark::Link(to), draft.link_tag)));
    let rest = if runs_on { caption.split_off(1) } else { Vec::new() };
    slab.stack(caption, (whole - caption_width) / 2);
    let body = match floats.filter(|_| !runs_on) {
        Some(side) => Body::Float(slab, side),
        None => Body::Slab { slab, align, may_flow: !runs_on },
    };
    // The size of a drawing is that of its lettering, and a size that the author gave is meant, if the page has room for it.
    let is_ours_to_size = (given.width.is_none() && given.height.is_none()) || size.0 > room;
    let elastic = (is_ours_to_size && matches!(picture.content, Content::Raster(_))).then_some(height);
    let more = place.continued(Keep::Rather);
    let rest =
        rest.into_iter().map(|band| Unit::new(more.clone(), Body::Slab { slab: band.slab, align, may_flow: false }));
    [Unit { elastic, ..Unit::new(place, body) }].into_iter().chain(rest).collect()
}
