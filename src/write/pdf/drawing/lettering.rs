//! The text of a drawing, in the fonts of the document.

use usvg::layout::{PositionedGlyph, Span};
use usvg::{Text, Transform};

use super::canvas::{Canvas, Kind};
use super::paint::{Pass, passes};
use super::{Painter, Place};
use crate::media::Drawing;
use crate::page::Run;
use crate::style::{Color, Length};
use crate::text::Glyph;
use crate::write::pdf::glyphs::GlyphWriter;

/// The slant of a made-up italic.
const SLANT: f32 = 0.21;

/// Each glyph has a place of its own, so each is a run. Its size and colour are given apart.
fn run_of(glyph: &PositionedGlyph, drawing: &Drawing) -> Option<Run> {
    let bytes = u16::try_from(glyph.text.len()).unwrap_or(u16::MAX);
    let glyphs = Glyph { id: glyph.id.0, bytes, advance: 0, x_offset: 0, y_offset: 0 }.into();
    Some(Run { text: glyph.text.clone(), glyphs, ..Run::new(drawing.face(glyph.font)?, Length::POINT, Color(0, 0, 0)) })
}

/// All that the fonts must hold for `drawing`.
pub(in crate::write::pdf) fn runs_in(drawing: &Drawing) -> impl Iterator<Item = Run> {
    let spans = drawing.texts().into_iter().filter(|text| !drawing.is_painted(text)).flat_map(Text::layouted);
    spans.flat_map(|span| &span.positioned_glyphs).filter_map(|glyph| run_of(glyph, drawing))
}

impl Painter<'_> {
    pub(super) fn text(&mut self, text: &Text, place: Place<'_>, canvas: &mut Canvas) {
        for span in text.layouted().iter().filter(|span| span.visible) {
            span.overline.iter().chain(&span.underline).for_each(|line| self.path(line, place, canvas));
            for pass in passes(span.fill.as_ref(), span.stroke.as_ref(), span.paint_order) {
                canvas.ops.op("q ");
                self.take_up(pass, text.stroke_bounding_box(), place, canvas);
                canvas.ops.op(if matches!(pass, Pass::Stroke(_)) { "BT 1 Tr " } else { "BT " });
                self.glyphs(span, place.drawing, canvas);
                canvas.ops.op("ET Q\n");
            }
            span.line_through.iter().for_each(|line| self.path(line, place, canvas));
        }
    }

    fn glyphs(&self, span: &Span, drawing: &Drawing, canvas: &mut Canvas) {
        let (mut font, size) = (None, span.font_size.get());
        for glyph in &span.positioned_glyphs {
            let Some(run) = run_of(glyph, drawing) else { continue };
            let subset = self.subsets.find(&run.face);
            if font.replace(glyph.font) != Some(glyph.font)
                && let Ok(object) = self.fonts.get(subset.name.as_bytes())
            {
                canvas.name(Kind::Font, object.clone());
                canvas.numbers(&[size]).op("Tf ");
            }
            let scale = run.face.units_per_em as f32 / size;
            let slant = if run.face.synthetic.italic { SLANT * scale } else { 0.0 };
            let own = Transform::from_row(scale, 0.0, slant, scale, 0.0, 0.0);
            canvas.transform(glyph.outline_transform().pre_concat(own), "Tm");
            GlyphWriter::new(&mut canvas.ops, &run, subset).show();
        }
    }
}
