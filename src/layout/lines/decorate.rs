//! The marks of one segment of a line: its glyphs, and what lies behind, over and round them.

use std::sync::Arc;

use super::east_asian::{Dots, emphasis_dots};
use super::line::Segment;
use super::paragraph::Paragraph;
use crate::document::LineMark;
use crate::layout::breaking::{Line, Point};
use crate::layout::context::Context;
use crate::layout::text::{Content, Fragment, Text};
use crate::layout::type_style::{Background, TypeStyle};
use crate::media::color_glyph;
use crate::page::{Destination, Item, Mark, PageSlot, Run, Shape};
use crate::source::{Concern, Problem};
use crate::style::{Color, Length};
use crate::text::{Fonts, Glyph, is_square};

const QUIET: Color = Color(130, 130, 130);
/// Behind the marked lines of a listing.
const HIGHLIGHTED: Color = Color(255, 243, 191);
const ADDED: Color = Color(218, 244, 222);
const REMOVED: Color = Color(253, 224, 222);

impl<'a> Paragraph<'a> {
    /// Adds the marks of a line's `segments`, about a baseline at zero: grounds, then glyphs, then spoilers' bars.
    pub(super) fn paint(&self, segments: Vec<Segment>, cx: &Context<'a>, items: &mut Vec<Item>) {
        // A key cap or badge is a box of its own, even beside another.
        let ground_of = |index: usize, fragment: &Fragment<'a>| {
            fragment.style.ground.map(|ground| (ground, ground.is_padded().then_some(index)))
        };
        for ((ground, _), band) in self.bands(&segments, ground_of) {
            let pad = if ground.is_padded() { band.height / 10 } else { Length::ZERO };
            let (shape, color) = match ground {
                Background::Flat(color) => (Shape::Fill, color),
                Background::Badge(color) => (Shape::Pill, color),
                Background::Key => (Shape::Frame, QUIET),
            };
            items.push(Item {
                y: band.y - pad,
                height: band.height + pad * 2,
                mark: Mark::Shape(shape, color),
                ..band
            });
        }
        let bars = self.bands(&segments, |_, fragment| fragment.style.spoiler.then_some(()));
        segments.into_iter().for_each(|segment| self.paint_segment(segment, cx, items));
        items.extend(bars.into_iter().map(|((), bar)| bar));
    }

    /// One even band for each run of neighbouring segments that have the same key, whatever their fonts and sizes.
    /// `key_of` is given a fragment and its place in the text.
    fn bands<K: PartialEq>(
        &self,
        segments: &[Segment],
        key_of: impl Fn(usize, &Fragment<'a>) -> Option<K>,
    ) -> Vec<(K, Item)> {
        let mut bands: Vec<(K, Item)> = Vec::new();
        for segment in segments {
            let index = self.runs[segment.run].fragment;
            let Some(key) = key_of(index, &self.text.fragments[index]) else { continue };
            let (top, height) = reach_of(&self.text.fragments[index]);
            let band = Item::new(segment.x, top, segment.width, height, Mark::Spoiler);
            bands.push((key, Item { span: self.text.span_of(segment.bytes.clone()), ..band }));
        }
        bands.sort_by_key(|(_, band)| band.x);
        bands.dedup_by(|(key, next), (known, band)| {
            let joins = key == known && next.x == band.x + band.width;
            if joins {
                let (top, foot) = (band.y.min(next.y), (band.y + band.height).max(next.y + next.height));
                (band.y, band.height, band.width, band.span) =
                    (top, foot - top, band.width + next.width, band.span.to(next.span));
            }
            joins
        });
        bands
    }

    /// The drop capital, if there is one, on the baseline of its last line. An opening quotation mark hangs before it.
    pub(super) fn paint_drop_cap(&self, width: Length, cx: &Context<'a>, items: &mut Vec<Item>) {
        let Some(drop_cap) = &self.text.drop_cap else { return };
        let mut paint = |text: &Arc<Text<'a>>, is_hung: bool, y: Length| {
            let paragraph = Paragraph::new(Arc::clone(text), Length::ENDLESS, cx);
            let own = paragraph.natural_width();
            let start = if is_hung { -own } else { Length::ZERO };
            paragraph.set_unbroken(if self.right_to_left { width - start - own } else { start }, y, own, cx, items);
        };
        drop_cap.quote.iter().for_each(|quote| paint(quote, true, Length::ZERO));
        paint(&drop_cap.letter, false, drop_cap.baseline);
    }

    fn paint_segment(&self, segment: Segment, cx: &Context<'a>, items: &mut Vec<Item>) {
        let run = &self.runs[segment.run];
        let fragment = &self.text.fragments[run.fragment];
        let (style, x, width, y) = (&fragment.style, segment.x, segment.width, -fragment.style.rise);
        let span = self.text.span_of(segment.bytes);
        let own = |item: Item| Item { tag: fragment.tag, span, ..item };
        let pen = x + if run.level % 2 == 1 {
            width - segment.lead - segment.glyphs.as_ref().map_or(Length::ZERO, Run::width)
        } else {
            segment.lead
        };
        if let Some(glyphs) = segment.glyphs.as_ref().filter(|_| style.is_emphasized && is_square(run.script)) {
            let dots = if style.language.has_emphasis_below() { Dots::Below } else { Dots::Above };
            items.extend(emphasis_dots(glyphs, pen, y, dots).into_iter().map(|dot| Item { span, ..dot }));
        }
        match (segment.glyphs, &fragment.content) {
            (_, Content::Object(object)) => {
                items.extend(
                    object.items.iter().map(|item| Item { span: fragment.span, ..own(item.clone().moved(x, y)) }),
                );
            }
            (Some(glyphs), _) if glyphs.face.has_color => {
                items.extend(in_color(glyphs, pen, y, fragment, cx).into_iter().map(own))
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
        if let Some((destination, tag)) = fragment.link.as_ref().filter(|_| width > Length::ZERO) {
            let (top, height) = reach_of(fragment);
            items.push(Item { tag: *tag, span, ..Item::new(x, top, width, height, Mark::Link(destination.clone())) });
        }
    }

    /// The band behind a marked line of code, and the number and sign before its first part.
    pub(super) fn paint_gutter(&self, line: &Line, width: Length, cx: &Context<'a>, items: &mut Vec<Item>) {
        let (gutter, style) = (self.text.format.gutter, &self.text.style);
        let (band, sign) = match gutter.mark {
            None => (None, None),
            Some(LineMark::Highlighted) => (Some(HIGHLIGHTED), None),
            Some(LineMark::Added) => (Some(ADDED), Some("+")),
            Some(LineMark::Removed) => (Some(REMOVED), Some("-")),
        };
        // In a box the band reaches a little into the padding.
        let pad = if cx.settings.looks.code.background.is_some() { style.size * 2 / 5 } else { Length::ZERO };
        items.extend(band.map(|color| Item::fill(-pad, -line.above, width + pad * 2, line.height(), color)));
        if line.from > Point::START {
            return;
        }
        if let Some((number, digits)) = gutter.number {
            let quiet = TypeStyle { color: QUIET, ..style.clone() };
            let (run, end) = (quiet.run(&number.to_string(), cx), quiet.run("0", cx).width() * i64::from(digits));
            items.push(Item::text(end - run.width(), Length::ZERO, run));
        }
        if let Some(sign) = sign {
            let run = style.run(sign, cx);
            items.push(Item::text(self.text.format.indent - run.width() * 2, Length::ZERO, run));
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
            let dot = leader.glyphs.first().map(|dot| Glyph { advance: leader.face.units(pitch, cx.em), ..dot });
            leader.glyphs = dot.into_iter().cycle().take(dots as usize).collect();
            leader.text.clear();
            items.push(mirrored(Item::text(stop - leader.width(), Length::ZERO, leader)));
        }
        let number = Run { page_of: Some(PageSlot::InContents(anchor)), ..style.run("0", cx) };
        let slot = Item { tag, ..Item::text(width - number.width(), Length::ZERO, number) };
        items.push(mirrored(slot));
        let link =
            Item::new(end, -self.above, width - end, self.above + self.below, Mark::Link(Destination::Anchor(anchor)));
        if let Some((_, tag)) = self.text.fragments.last().and_then(|fragment| fragment.link.as_ref()) {
            items.push(mirrored(Item { tag: *tag, ..link }));
        }
    }
}

/// The top and the height of the box that holds a fragment's letters or its object, about a baseline at zero.
fn reach_of(fragment: &Fragment<'_>) -> (Length, Length) {
    let style = &fragment.style;
    match &fragment.content {
        Content::Object(object) => (-style.rise - object.above, object.above + object.below),
        Content::Letters | Content::PageOf(_) => (-style.rise - style.size * 4 / 5, style.size * 21 / 20),
    }
}

/// A PDF font has no colour, so each such glyph becomes a picture, with unseen text over it to copy.
fn in_color<'a>(run: Run, mut x: Length, y: Length, fragment: &Fragment<'a>, cx: &Context<'a>) -> Vec<Item> {
    let mut clusters = run.clusters();
    if run.right_to_left {
        clusters.reverse();
    }
    let mut items = Vec::new();
    for (text, glyphs) in clusters {
        let part = Run {
            text: text.to_owned(),
            glyphs: glyphs.clone(),
            expansion: run.expansion,
            ..Run::new(&run.face, run.size, run.color)
        };
        let width = part.width();
        if run.face.has_outlines && glyphs.first().is_some_and(|first| !run.face.is_color_glyph(first.id)) {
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
                        fragment.span,
                        format!("the font `{}` cannot draw `{text}`", run.face.family),
                    )),
                }
                pen += run.length(glyph.advance.into());
            }
            let stand_in = TypeStyle {
                families: Arc::new([cx.fonts.bundled(Fonts::SERIF)]),
                variant: Default::default(),
                ..fragment.style.clone()
            };
            let mut unseen = stand_in.run(if text.trim().is_empty() { " " } else { "—" }, cx);
            let (bytes, advance) = (text.len() as u16, unseen.face.units(width, unseen.size));
            unseen.glyphs = unseen.glyphs.iter().map(|glyph| Glyph { bytes, advance, ..glyph }).collect();
            items.push(Item::text(x, y, Run { text: text.to_owned(), invisible: true, ..unseen }));
        }
        x += width;
    }
    items
}
