//! The text of any PDF, line by line.

use hayro::hayro_interpret::font::{Glyph, GlyphRun};
use hayro::hayro_interpret::hayro_cmap::BfString;
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, SoftMask, TransformExt, interpret_page,
};
use hayro::kurbo::{BezPath, Point, Rect};
use unicode_normalization::UnicodeNormalization;

use super::Pdf;

/// The size of an em in the space of glyphs.
const EM: f64 = 1000.0;
/// A gap of more than this part of an em is a space between words.
const NARROWEST_SPACE: f64 = 0.15;
/// A step up or down of more than this part of an em starts a line.
const LINE_STEP: f64 = 0.6;

/// Gathers lines in the order of painting. A PDF need not have spaces, so they are told from the gaps.
#[derive(Default)]
struct Reader {
    lines: Vec<String>,
    /// Where the last glyph started and ended.
    last: Option<(Point, Point)>,
}

impl Device<'_> for Reader {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, '_>, props: DrawProps<'_>, _: &DrawMode) {
        for glyph in run.glyphs() {
            let advance = match &**glyph {
                Glyph::Outline(outline) => outline.advance_width(),
                Glyph::Type3(drawn) => drawn.advance_width(),
            };
            let place = props.transform * glyph.transform();
            let [start, end, em_on] =
                [0.0, advance.map_or(EM / 2.0, f64::from), EM].map(|x| place * Point::new(x, 0.0));
            let em = em_on - start;
            let (gap, rise) = match self.last.replace((start, end)) {
                // Text that is filled and then stroked comes twice.
                Some(last) if last == (start, end) => continue,
                Some((_, pen)) => ((start - pen).dot(em) / em.hypot2(), (start - pen).cross(em) / em.hypot2()),
                None => (0.0, f64::INFINITY),
            };
            if rise.abs() > LINE_STEP {
                self.lines.push(String::new());
            }
            let Some(line) = self.lines.last_mut() else { continue };
            if gap > NARROWEST_SPACE {
                line.push(' ');
            }
            match glyph.as_unicode() {
                Some(BfString::Char(ligature @ '\u{FB00}'..='\u{FB06}')) => line.extend(ligature.nfkc()),
                Some(BfString::Char(c)) => line.push(c),
                Some(BfString::String(letters)) => line.push_str(&letters),
                None => {}
            }
        }
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'_>, _: &DrawMode) {}
    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'_>>, _: BlendMode) {}
    fn draw_image(&mut self, _: Image<'_, '_>, _: ImageDrawProps<'_>) {}
    fn pop_clip(&mut self) {}
    fn pop_transparency_group(&mut self) {}
}

impl Pdf {
    /// The lines of text on the page at `index`; none if they cannot be read.
    pub(crate) fn lines(&self, index: usize) -> Vec<String> {
        let Some(page) = self.0.pages().get(index) else { return Vec::new() };
        let read = std::panic::AssertUnwindSafe(|| {
            let ((width, height), cache) = (page.render_dimensions(), InterpreterCache::new());
            let (upright, sheet) =
                (page.initial_transform(true).to_kurbo(), Rect::new(0.0, 0.0, width.into(), height.into()));
            let mut context = Context::new(upright, sheet, &cache, page.xref(), InterpreterSettings::default());
            let mut reader = Reader::default();
            interpret_page(page, &mut context, &mut reader);
            reader.lines
        });
        std::panic::catch_unwind(read).unwrap_or_default()
    }

    /// Why the file is not whole, if it is not. A damaged file may still open, with pages blank or missing.
    pub fn damage(&self) -> Option<String> {
        let bytes: &[u8] = self.0.data().as_ref();
        let last = |sign: &[u8]| bytes.windows(sign.len()).rposition(|part| part == sign);
        if last(b"%%EOF").is_none_or(|end| last(b" obj").is_some_and(|object| object > end)) {
            return Some("it is cut short".to_owned());
        }
        let mut pages = self.0.pages().iter();
        let lost =
            pages.position(|page| page.raw().contains_key(b"Contents".as_slice()) && page.page_stream().is_none());
        let none = (self.page_count() == 0).then(|| "it has no pages".to_owned());
        lost.map(|index| format!("the content of page {} cannot be read", index + 1)).or(none)
    }
}
