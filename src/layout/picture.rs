//! The size that a picture is set at.

use super::context::Context;
use super::geometry::Region;
use crate::document::{self, Extent};
use crate::media::{Content, Picture};
use crate::source::{Concern, Problem, Span};
use crate::style::Length;

/// A press shows the pixels of a picture coarser than this.
const LEAST_DPI: f64 = 150.0;

/// An extent as a length, where percentages are of `whole`.
pub(super) fn length_of(extent: Extent, whole: Length, em: Length, pixel: Length) -> Length {
    match extent {
        Extent::Pixels(count) => pixel.scaled(count),
        Extent::Points(points) => Length::points(points),
        Extent::Ems(count) => em.scaled(count),
        Extent::Percent(percent) => whole.scaled(percent / 100.0),
    }
    .max(Length::POINT / 4)
}

/// The size that the author asked for, or else the picture's own. Percentages are of `whole`.
pub(super) fn wanted_size(given: &document::Picture, picture: &Picture, em: Length, whole: Region) -> (Length, Length) {
    let width = given.width.map(|width| length_of(width, whole.width, em, picture.pixel));
    let height = given.height.map(|height| length_of(height, whole.height, em, picture.pixel));
    match (width, height) {
        (Some(width), Some(height)) => (width, height),
        (Some(width), None) => (width, width.scaled(picture.height.ratio(picture.width))),
        (None, Some(height)) => (height.scaled(picture.width.ratio(picture.height)), height),
        (None, None) => (picture.width, picture.height),
    }
}

/// A picture is never smaller than this, for a PDF cannot draw one of no size.
const SPECK: Length = Length(64);

/// `wanted`, shrunk in proportion to fit `room`.
pub(super) fn fitted(
    picture: &Picture,
    wanted: (Length, Length),
    room: Region,
    span: Span,
    cx: &Context<'_>,
) -> (Length, Length) {
    let (width, height) = wanted;
    let factor = room.width.ratio(width).min(room.height.ratio(height)).min(1.0);
    let fit = |length: Length, most: Length| length.scaled(factor).clamp(SPECK, most.max(SPECK));
    let size = (fit(width, room.width), fit(height, room.height));
    check_resolution("this picture", picture, size, span, cx);
    size
}

/// Warns of a picture that is too coarse for the press at this size.
pub(super) fn check_resolution(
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
