//! Sizing pictures, and setting figures with their captions.

use std::sync::Arc;

use super::canvas::{Band, Slab};
use super::draft::{FigureDraft, Keep, Placement};
use super::galley::{Area, Body, Unit, stack};
use super::phrases::destination_of;
use crate::document::{self, Extent, Side};
use crate::layout::context::Context;
use crate::media::{Content, Picture};
use crate::page::{Item, Mark};
use crate::source::{Concern, Problem, Span};
use crate::style::{Align, Length};

/// A press shows the pixels of a picture coarser than this.
const LEAST_DPI: f64 = 150.0;

pub(super) fn length_of(extent: Extent, whole: Length, em: Length, pixel: Length) -> Length {
    match extent {
        Extent::Pixels(count) => pixel.scaled(count),
        Extent::Points(points) => Length::points(points),
        Extent::Ems(count) => em.scaled(count),
        Extent::Percent(percent) => whole.scaled(percent / 100.0),
    }
    .max(Length::POINT / 4)
}

fn wanted_size(
    given: &document::Picture,
    picture: &Picture,
    em: Length,
    measure: Length,
    cx: &Context<'_>,
) -> (Length, Length) {
    let width = given.width.map(|width| length_of(width, measure, em, picture.pixel));
    let height = given.height.map(|height| length_of(height, cx.height, em, picture.pixel));
    match (width, height) {
        (Some(width), Some(height)) => (width, height),
        (Some(width), None) => (width, width.scaled(picture.height.ratio(picture.width))),
        (None, Some(height)) => (height.scaled(picture.width.ratio(picture.height)), height),
        (None, None) => (picture.width, picture.height),
    }
}

/// The size that the author asked for, or the picture's own, shrunk in proportion to fit. The room
/// is the measure that percentages refer to, and the greatest width and height.
pub(super) fn picture_size(
    given: &document::Picture,
    picture: &Picture,
    em: Length,
    room: (Length, Length, Length),
    span: Span,
    cx: &Context<'_>,
) -> (Length, Length) {
    let (width, height) = wanted_size(given, picture, em, room.0, cx);
    let factor = room.1.ratio(width).min(room.2.ratio(height)).min(1.0);
    let (width, height) = (
        width.scaled(factor).clamp(Length(64), room.1.max(Length(64))),
        height.scaled(factor).clamp(Length(64), room.2.max(Length(64))),
    );
    check_resolution("this picture", picture, (width, height), span, cx);
    (width, height)
}

/// Warns of a picture that is too coarse for the press at this size.
pub(in crate::layout) fn check_resolution(
    name: &str,
    picture: &Picture,
    (width, height): (Length, Length),
    span: Span,
    cx: &Context<'_>,
) {
    if let Content::Raster(raster) = &picture.content {
        let dpi = (f64::from(raster.columns) * f64::from(raster.rows) / (width.to_points() * height.to_points()))
            .sqrt()
            * 72.0;
        if cx.settings.is_for_print() && dpi.round() < LEAST_DPI {
            let message = format!("{name} will print at {dpi:.0} dpi, under the {LEAST_DPI} dpi that a press needs");
            cx.report(
                Problem::warning(Concern::LowResolution, span, message).hint("use a larger picture, or set it smaller"),
            );
        }
    }
}

fn picture_of<'a>(draft: &FigureDraft<'a>, cx: &Context<'a>) -> &'a Arc<Picture> {
    &cx.pictures[draft.figure.picture.loaded.expect("a figure without a picture becomes a link").0 as usize]
}

pub(super) fn natural_width<'a>(draft: &FigureDraft<'a>, cx: &Context<'a>) -> Length {
    wanted_size(&draft.figure.picture, picture_of(draft, cx), draft.em, cx.measure, cx).0.min(cx.measure)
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
    let wanted = wanted_size(given, picture, draft.em, area.measure, cx).0.min(room);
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
    let (width, height) =
        picture_size(given, picture, draft.em, (area.measure, room, tallest.max(area.height / 8)), span, cx);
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
