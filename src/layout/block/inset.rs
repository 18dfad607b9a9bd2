//! Setting a column of its own, such as a listing, as a float.

use super::canvas::{Band, Slab};
use super::draft::{Glue, InsetDraft, Keep, Placement};
use super::figure::length_of;
use super::galley::{Area, Body, Unit, extent, stack};
use crate::document::Side;
use crate::layout::context::Context;
use crate::page::Item;
use crate::source::{Problem, Span};
use crate::style::{Align, Length};

pub(super) fn set<'a>(
    draft: &InsetDraft<'a>,
    mut place: Placement<'a>,
    area: Area,
    span: Span,
    cx: &Context<'a>,
) -> Vec<Unit<'a>> {
    let wanted = draft.width.map_or_else(
        || extent(&draft.content, cx).1 + Length::POINT,
        |width| length_of(width, area.measure, cx.em, Length::points(0.75)),
    );
    let width = wanted.max(cx.em * 8).min(area.room(&place));
    let bands = stack(&draft.content, Area { measure: width, beside_floats: None, ..area }, cx);
    let fits = bands.iter().map(Band::height).sum::<Length>() <= area.height * 3 / 4;
    if area.beside_floats.is_some() {
        if fits {
            let mut slab = Slab { width, ..Slab::default() };
            for band in bands {
                let y = slab.height + band.gap;
                slab.height += band.height();
                slab.add(band.slab, Length::ZERO, y);
            }
            let anchors = place.anchors.drain(..).map(|anchor| Item::anchor(Length::ZERO, Length::ZERO, anchor));
            slab.canvas.items.extend(anchors);
            return vec![Unit::new(place, Body::Float(slab, draft.side))];
        }
        cx.report(Problem::warning(span, "this is too tall to float, and is set in the run of the text"));
    }
    let align = if draft.side == Side::Left { Align::Left } else { Align::Right };
    let more = place.continued(Keep::Rather);
    let places = [Placement { gap: Glue::springy(cx.leading / 2), ..place }].into_iter().chain(std::iter::repeat(more));
    let row = |(band, mut place): (Band, Placement<'a>)| {
        place.gap.natural += band.gap;
        Unit::new(place, Body::Slab { slab: band.slab, align, may_flow: false })
    };
    bands.into_iter().zip(places).map(row).collect()
}
