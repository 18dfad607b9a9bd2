//! Setting a column of its own, such as a listing, as a float.

use super::{Area, extent, stack};
use crate::layout::canvas::{Band, Slab};
use crate::layout::context::Context;
use crate::layout::draft::{InsetDraft, Placement};
use crate::layout::galley::{Body, Unit};
use crate::layout::geometry::{Glue, Keep, Side};
use crate::layout::picture::length_of;
use crate::media::PIXEL;
use crate::source::{Concern, Problem, Span};
use crate::style::{Align, Length};

pub(super) fn set<'a>(
    draft: &InsetDraft<'a>,
    place: Placement<'a>,
    area: Area,
    span: Span,
    cx: &Context<'a>,
) -> Vec<Unit<'a>> {
    let wanted = draft.width.map_or_else(
        || extent(&draft.content, cx).1 + Length::POINT,
        |width| length_of(width, area.measure, cx.em, PIXEL),
    );
    let width = wanted.max(cx.em * 8).min(area.room(&place));
    let bands = stack(&draft.content, Area { measure: width, may_float: false, ..area }, cx);
    let fits = bands.iter().map(Band::height).sum::<Length>() <= area.height * 3 / 4;
    if area.may_float {
        if fits {
            let mut slab = Slab { width, ..Slab::default() };
            slab.stack(bands, Length::ZERO);
            return vec![Unit::new(place, Body::Float(slab, draft.side))];
        }
        cx.report(Problem::warning(
            Concern::Placement,
            span,
            "this is too tall to float, and is set in the run of the text",
        ));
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
