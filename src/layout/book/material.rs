//! The numbers of a galley, for the page search.

use crate::layout::breaking::{Breaking, Point, Shape};
use crate::layout::context::Context;
use crate::layout::galley::{self, Body, Galley, Unit};
use crate::layout::paginate::{Content, Float, Material, Notes, Piece, Prose, Row};
use crate::layout::text::Setting;
use crate::layout::type_style::TypeStyle;
use crate::style::Length;

/// The most by which a picture is made smaller to spare its page a gap, in hundredths.
const PICTURE_GIVE: i64 = 35;

/// Breaks the paragraph of a unit anew.
pub(super) fn rebreak<'a>(
    galley: &Galley<'a>,
    unit: usize,
    from: Point,
    shape: Shape,
    cx: &Context<'a>,
) -> Vec<Breaking> {
    match &galley.units[unit].body {
        Body::Paragraph(paragraph, _) => paragraph.refilled(cx).as_ref().unwrap_or(paragraph).break_lines(from, shape),
        _ => unreachable!("only a paragraph is broken into lines"),
    }
}

/// `galley`, which was set to `measure`.
pub(super) fn of<'g>(
    galley: &'g Galley<'_>,
    measure: Length,
    notes: &'g Notes,
    rebreak: &'g dyn Fn(usize, Point, Shape) -> Vec<Breaking>,
    cx: &Context<'_>,
) -> Material<'g> {
    Material {
        pieces: galley.units.iter().map(|unit| piece(unit, measure, cx)).collect(),
        floats: galley.floats.iter().map(float).collect(),
        notes,
        em: cx.em,
        leading: cx.leading,
        rebreak,
    }
}

fn float(float: &galley::Float) -> Float<'_> {
    let galley::Float { ref slab, position, gap, series, unit } = *float;
    Float { width: slab.width, height: slab.height, position, gap, series, calls: &slab.notes, piece: unit }
}

fn piece<'g>(unit: &'g Unit<'_>, measure: Length, cx: &Context<'_>) -> Piece<'g> {
    let place = &unit.place;
    let row = || Row { height: unit.height(), width_beside_float: Some(Length::ZERO), ..Row::default() };
    let content = match &unit.body {
        Body::Paragraph(paragraph, ways) => {
            let over_letters = (paragraph.above - TypeStyle::cap_height(paragraph.text.style.size)).positive();
            let lift = (paragraph.above - TypeStyle::above_baseline(cx.em, cx.leading)).min(over_letters);
            Content::Paragraph(Prose {
                ways,
                calls: &paragraph.calls,
                line_height: paragraph.above + paragraph.below,
                above: paragraph.above,
                lift: if place.frames().is_empty() { lift } else { Length::ZERO },
                widest: paragraph.widest,
                is_one_piece: paragraph.text.format.setting != Setting::Prose,
                initial: paragraph.initial(),
            })
        }
        Body::Slab { slab, may_flow, .. } => Content::Row(Row {
            give: unit.elastic.unwrap_or_default() * PICTURE_GIVE / 100,
            width_beside_float: may_flow.then_some(slab.width),
            calls: &slab.notes,
            headroom: unit.header.as_ref().map(|header| header.height + slab.overhang),
            ..row()
        }),
        Body::Rule(..) | Body::Float(..) => Content::Row(row()),
        Body::PageBreak => Content::PageBreak,
        Body::Clear => Content::Clear,
    };
    Piece {
        gap: place.gap,
        keep: place.keep,
        starts_on_grid: place.starts_on_grid,
        measure: measure - place.insets.sum(),
        frame: place.frames().iter().find(|frame| frame.fill.is_some()).map(|frame| frame.id),
        series: place.series,
        content,
    }
}
