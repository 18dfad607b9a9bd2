//! Setting a listing in a measure of its own: as a float, or narrower than the text.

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

/// The least width in which code, and a caption, can still be read, in ems.
const NARROWEST_EMS: i64 = 4;
const NARROWEST_CAPTIONED_EMS: i64 = 8;

pub(super) fn set<'a>(
    draft: &InsetDraft<'a>,
    mut place: Placement<'a>,
    area: Area,
    span: Span,
    cx: &Context<'a>,
) -> Vec<Unit<'a>> {
    let wanted = draft.width.map_or_else(
        || extent(&draft.content, area, cx).ideal() + Length::POINT,
        |width| length_of(width, area.region.width, cx.em, PIXEL),
    );
    let narrowest = cx.em * if draft.is_captioned { NARROWEST_CAPTIONED_EMS } else { NARROWEST_EMS };
    let width = wanted.max(narrowest).min(area.room(&place));
    let bands = stack(&draft.content, area.inner(width, area.region.height), cx);
    let height: Length = bands.iter().map(Band::height).sum();
    if let Some(side) = draft.float.filter(|_| area.is_main) {
        if height <= area.region.height * 3 / 4 {
            return vec![Unit::new(place, Body::Float(Slab::of(bands, width), side))];
        }
        cx.report(Problem::warning(
            Concern::Placement,
            span,
            "this is too tall to float, and is set in the run of the text",
        ));
    }
    let align = draft.float.map_or(draft.align, |side| if side == Side::Left { Align::Left } else { Align::Right });
    if draft.float.is_some() {
        place.gap = Glue::springy(cx.leading / 2);
    }
    let more = place.continued(if draft.keeps_together && height <= area.region.height {
        Keep::Together
    } else {
        Keep::Rather
    });
    let row = |(band, mut place): (Band, Placement<'a>)| {
        place.gap.natural += band.gap;
        Unit::new(place, Body::Slab { slab: band.slab, align, may_flow: false })
    };
    bands.into_iter().zip([place].into_iter().chain(std::iter::repeat(more))).map(row).collect()
}
