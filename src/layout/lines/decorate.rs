//! The marks of one segment of a line: its glyphs, and what lies behind, over and round them.

use std::sync::Arc;

use super::line::Segment;
use super::paragraph::Paragraph;
use crate::layout::context::Context;
use crate::layout::text::{Content, Stretch};
use crate::layout::type_style::{Ground, TypeStyle};
use crate::media::color_glyph;
use crate::page::{Destination, Item, Mark, PageSlot, Run, Shape};
use crate::source::{Concern, Problem};
use crate::style::{Color, Length};
use crate::text::{Fonts, Glyph};

const QUIET: Color = Color(130, 130, 130);

impl<'a> Paragraph<'a> {
    /// Adds the marks of `segment`, about a baseline at zero.
    pub(super) fn paint(&self, segment: Segment, cx: &Context<'a>, items: &mut Vec<Item>) {
        let run = &self.runs[segment.run];
        let stretch = &self.text.stretches[run.stretch];
        let (style, x, width, y) = (&stretch.style, segment.x, segment.width, -stretch.style.rise);
        let span = self.text.span_of(segment.bytes);
        let (mut top, mut height) = (y - style.size * 4 / 5, style.size * 21 / 20);
        let behind = |shape: Shape, color: Color, pad: Length| Item {
            span,
            ..Item::new(x, top - pad, width, height + pad * 2, Mark::Shape(shape, color))
        };
        match style.ground {
            Some(Ground::Highlight(color)) => items.push(behind(Shape::Fill, color.tint(40), Length::ZERO)),
            Some(Ground::Badge(color)) => items.push(behind(Shape::Pill, color.tint(18), style.size / 10)),
            Some(Ground::Key) => items.push(behind(Shape::Frame, QUIET, style.size / 10)),
            None => {}
        }
        let own = |item: Item| Item { tag: stretch.tag, span, ..item };
        let pen = x + if run.level % 2 == 1 {
            width - segment.lead - segment.glyphs.as_ref().map_or(Length::ZERO, Run::width)
        } else {
            segment.lead
        };
        match (segment.glyphs, &stretch.content) {
            (_, Content::Object(object)) => {
                (top, height) = (y - object.above, object.above + object.below);
                items.extend(
                    object.items.iter().map(|item| Item { span: stretch.span, ..own(item.clone().moved(x, y)) }),
                );
            }
            (Some(glyphs), _) if glyphs.face.has_color => {
                items.extend(in_color(glyphs, pen, y, stretch, cx).into_iter().map(own))
            }
            (Some(glyphs), _) => items.push(own(Item::text(pen, y, glyphs))),
            (None, _) => {}
        }
        if style.underline || style.strike {
            let face = style.face(cx);
            for (_, stripe) in [(style.underline, face.underline()), (style.strike, face.strikeout())]
                .into_iter()
                .filter(|(on, _)| *on)
            {
                let (top, thickness) = (face.scale(stripe.top, style.size), face.scale(stripe.thickness, style.size));
                items.push(Item { span, ..Item::fill(x, y - top, width, thickness, style.color) });
            }
        }
        if style.spoiler {
            items.push(Item { span, ..Item::new(x, top, width, height, Mark::Spoiler) });
        }
        if let Some((destination, tag)) = stretch.link.as_ref().filter(|_| width > Length::ZERO) {
            items.push(Item { tag: *tag, span, ..Item::new(x, top, width, height, Mark::Link(destination.clone())) });
        }
    }

    /// The hooked arrow before a wrapped line of code. It has no text, so that code copies clean.
    pub(super) fn mark_continuation(&self, start: Length, cx: &Context<'a>, items: &mut Vec<Item>) {
        let style = TypeStyle {
            families: Arc::new([cx.fonts.bundled(Fonts::MONO)]),
            color: QUIET,
            variant: Default::default(),
            ..self.text.style.clone()
        };
        let mut arrow = style.run("↪", cx);
        arrow.text.clear();
        items.push(Item::text((start - arrow.width() * 3 / 2).positive(), Length::ZERO, arrow));
    }

    /// Dots from `end` to a page number at the end of the line, as in a table of contents.
    pub(super) fn lead_to_page(&self, end: Length, width: Length, cx: &Context<'a>, items: &mut Vec<Item>) {
        let Some((anchor, tag)) = self.text.format.leads_to else { return };
        let style = &self.text.style;
        let mirrored =
            |item: Item| if self.right_to_left { Item { x: width - item.x - item.width, ..item } } else { item };
        // Dots stand on a grid counted from the page numbers, so that they line up down the page.
        let (pitch, stop) = (cx.em / 2, width - cx.em * 2);
        let dots = (stop - end - pitch).0 / pitch.0;
        if dots > 1 {
            let mut leader =
                TypeStyle { variant: Default::default(), size: cx.em, color: QUIET, ..style.clone() }.run(".", cx);
            let dot = leader.glyphs.first().map(|dot| Glyph { advance: leader.face.units(pitch, cx.em), ..*dot });
            leader.glyphs = dot.into_iter().cycle().take(dots as usize).collect();
            leader.text.clear();
            items.push(mirrored(Item::text(stop - leader.width(), Length::ZERO, leader)));
        }
        let number = Run { page_of: Some(PageSlot::InContents(anchor)), ..style.run("0", cx) };
        let slot = Item { tag, ..Item::text(width - number.width(), Length::ZERO, number) };
        items.push(mirrored(slot));
        let link =
            Item::new(end, -self.above, width - end, self.above + self.below, Mark::Link(Destination::Anchor(anchor)));
        if let Some((_, tag)) = self.text.stretches.last().and_then(|stretch| stretch.link.as_ref()) {
            items.push(mirrored(Item { tag: *tag, ..link }));
        }
    }
}

/// A PDF font has no colour, so each such glyph becomes a picture, with unseen text over it to copy.
fn in_color<'a>(run: Run, mut x: Length, y: Length, stretch: &Stretch<'a>, cx: &Context<'a>) -> Vec<Item> {
    let mut clusters: Vec<(&str, &[Glyph])> = run.clusters().collect();
    if run.right_to_left {
        clusters.reverse();
    }
    let mut items = Vec::new();
    for (text, glyphs) in clusters {
        let part = Run {
            text: text.to_owned(),
            glyphs: glyphs.to_vec(),
            expansion: run.expansion,
            ..Run::new(&run.face, run.size, run.color)
        };
        let width = part.width();
        if run.face.has_outlines && !run.face.is_color_glyph(glyphs[0].id) {
            items.push(Item::text(x, y, part));
        } else {
            let mut pen = x;
            for glyph in glyphs.iter().filter(|glyph| run.face.is_color_glyph(glyph.id)) {
                match cx
                    .color_glyph((Arc::as_ptr(&run.face) as usize, glyph.id), || color_glyph(&run.face, glyph.id, text))
                {
                    Some((picture, frame)) => {
                        let [left, top, width, height] = frame.map(|ems| run.size.scaled(ems));
                        items.push(Item::new(pen + left, y + top, width, height, Mark::Picture(picture)));
                    }
                    None => cx.report(Problem::warning(
                        Concern::DamagedFont,
                        stretch.span,
                        format!("the font `{}` cannot draw `{text}`", run.face.family),
                    )),
                }
                pen += run.length(glyph.advance.into());
            }
            let stand_in = TypeStyle {
                families: Arc::new([cx.fonts.bundled(Fonts::SERIF)]),
                variant: Default::default(),
                ..stretch.style.clone()
            };
            let mut unseen = stand_in.run(if text.trim().is_empty() { " " } else { "—" }, cx);
            unseen.glyphs[0] =
                Glyph { bytes: text.len() as u16, advance: unseen.face.units(width, unseen.size), ..unseen.glyphs[0] };
            items.push(Item::text(x, y, Run { text: text.to_owned(), invisible: true, ..unseen }));
        }
        x += width;
    }
    items
}
