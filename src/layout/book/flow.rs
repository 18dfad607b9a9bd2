//! Taking the drafts of a section through setting, the page search and painting.

use rayon::prelude::*;

use crate::layout::breaking::{Point, Shape};
use crate::layout::canvas::Band;
use crate::layout::context::Context;
use crate::layout::draft::Draft;
use crate::layout::galley::{self, Body, Galley, Unit};
use crate::layout::geometry::{Glue, Region};
use crate::layout::paginate::{Content, Float, Material, Piece, Prose, Row, paginate};
use crate::layout::text::Setting;
use crate::layout::type_style::TypeStyle;
use crate::layout::{paint, set};
use crate::page::Item;
use crate::style::Length;

/// The marks of each page, measured from the top left of `region`. The first page starts with `drop`.
pub(super) fn pages<'a>(
    drafts: &[Draft<'a>],
    notes: &[Vec<Draft<'a>>],
    region: Region,
    drop: Glue,
    cx: &Context<'a>,
) -> Vec<Vec<Item>> {
    let galley = set::galley(drafts, notes, region, cx);
    let rebreak = |piece: usize, from: Point, shape: Shape| match &galley.units[piece].body {
        Body::Paragraph(paragraph, _) => paragraph.break_lines(from, shape),
        _ => unreachable!("only a paragraph is broken into lines"),
    };
    let material = Material {
        pieces: galley.units.iter().map(|unit| piece(unit, region, cx)).collect(),
        floats: galley.floats.iter().map(float).collect(),
        notes: galley.notes.iter().map(|note| note.iter().map(Band::height).collect()).collect(),
        note_spacing: galley.note_spacing,
        em: cx.em,
        leading: cx.leading,
        rebreak: &rebreak,
    };
    let plans = paginate(&material, region, drop);
    let galley: &Galley<'a> = &galley;
    plans.par_iter().with_min_len(2).map(|plan| paint::paint(plan, galley, region, cx).into_items()).collect()
}

fn float(float: &galley::Float) -> Float<'_> {
    let slab = &float.slab;
    Float { width: slab.width, height: slab.height, side: float.side, calls: &slab.notes, piece: float.unit }
}

/// The numbers of a unit.
fn piece<'g>(unit: &'g Unit<'_>, region: Region, cx: &Context<'_>) -> Piece<'g> {
    let row = |width_beside_float: Option<Length>, calls| {
        let header = unit.header.as_ref().map(|header| header.height);
        Content::Row(Row { height: unit.height(), width_beside_float, calls, header, is_numbered: unit.is_numbered })
    };
    let content = match &unit.body {
        Body::Paragraph(paragraph, ways) => {
            let over_letters = (paragraph.above - TypeStyle::cap_height(paragraph.text.style.size)).positive();
            let lift = (paragraph.above - TypeStyle::above_baseline(cx.em, cx.leading)).min(over_letters);
            Content::Paragraph(Prose {
                ways,
                calls: &paragraph.calls,
                line_height: paragraph.above + paragraph.below,
                above: paragraph.above,
                lift: if unit.place.frames().is_empty() { lift } else { Length::ZERO },
                widest: paragraph.widest,
                is_one_piece: paragraph.text.format.setting != Setting::Prose,
            })
        }
        Body::Slab { slab, may_flow, .. } => row(may_flow.then_some(slab.width), &slab.notes),
        Body::Rule(..) | Body::Float(..) => row(Some(Length::ZERO), &[]),
        Body::PageBreak => Content::PageBreak,
        Body::Clear => Content::Clear,
    };
    Piece { gap: unit.place.gap, keep: unit.place.keep, measure: region.width - unit.place.insets.sum(), content }
}
