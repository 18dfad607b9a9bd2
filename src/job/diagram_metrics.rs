//! Measuring diagrams with the fonts of the job, which their reader does not know.

use std::collections::BTreeMap;
use std::iter::repeat_n;
use std::sync::Arc;

use unicode_width::UnicodeWidthChar;
use usvg::{Node, Rect};

use crate::read::diagram::{Bounds, LabelFont, Measurer, PageMetrics, Room, SvgMetrics};
use crate::style::Settings;
use crate::text::{Face, Fonts, Variant};

/// The width in ems that is allowed for each column of a character that another font must supply.
/// It does not ask which font, so that a diagram has the same shape on every machine.
const STRANGE_COLUMN: f64 = 0.62;
/// Clear space round a diagram, in pixels.
const BORDER: f32 = 2.0;

/// What diagrams are drawn for.
pub(super) fn page_metrics(settings: &Settings, fonts: &Arc<Fonts>) -> PageMetrics {
    let room = |is_turned: bool| {
        let (width, height) = settings.text_area_on(settings.paper.turned_if(is_turned));
        Room { width: width.to_points(), height: height.to_points() }
    };
    let is_wide = settings.paper.width > settings.paper.height;
    PageMetrics {
        area: room(false),
        upright: room(is_wide),
        landscape: room(!is_wide),
        columns: settings.columns,
        gap: settings.length(settings.column_gap).to_points(),
        em: settings.em().to_points(),
        measurer: Arc::new(FontMeasurer(Arc::clone(fonts))),
    }
}

struct FontMeasurer(Arc<Fonts>);

impl FontMeasurer {
    fn face(&self, LabelFont { monospaced, bold, italic }: LabelFont) -> &Face {
        let name = if monospaced { Fonts::MONO } else { Fonts::SANS };
        let family = self.0.family(name).unwrap_or_else(|| self.0.bundled(name));
        self.0.face(family, Variant { bold, italic })
    }
}

impl Measurer for FontMeasurer {
    fn width(&self, text: &str, label_font: LabelFont) -> f64 {
        let tables = self.face(label_font).tables();
        // Kerning is left out: it takes little, and leaves the label a little more room.
        let advance = |c: char| match (c.width().unwrap_or(0), tables.glyph_index(c)) {
            (0, _) => 0.0,
            (_, Some(glyph)) => {
                f64::from(tables.glyph_hor_advance(glyph).unwrap_or(0)) / f64::from(tables.units_per_em())
            }
            (columns, None) => columns as f64 * STRANGE_COLUMN,
        };
        text.chars().filter(|c| *c != '\u{AD}').map(advance).sum()
    }

    fn measure_svg(&self, svg: &str) -> Option<SvgMetrics> {
        let mut options = usvg::Options::default();
        options.font_resolver.select_font = Box::new(|font, database| {
            let face = self.face(LabelFont {
                monospaced: font.families().contains(&usvg::FontFamily::Monospace),
                bold: font.weight() >= 600,
                italic: font.style() != usvg::FontStyle::Normal,
            });
            let is_it = |data: &[u8], _| data.as_ptr() == face.data().as_ptr();
            let known = database.faces().map(|it| it.id).find(|id| database.with_face_data(*id, is_it) == Some(true));
            known.or_else(|| Arc::make_mut(database).load_font_source(face.source()).get(face.index as usize).copied())
        });
        let tree = usvg::Tree::from_str(svg, &options).ok()?;
        let mut tally = Tally { frame: tree.size().to_rect(0.0, 0.0)?, ink: None, letters: BTreeMap::default() };
        tally.group(tree.root(), self);
        let ink = tally.ink?.outset(BORDER, BORDER)?;
        // A title or a few small figures must not pass for the labels.
        let sizes: Vec<u32> = tally.letters.into_iter().flat_map(|(size, count)| repeat_n(size, count)).collect();
        Some(SvgMetrics {
            ink: Bounds {
                left: ink.x().into(),
                top: ink.y().into(),
                width: ink.width().into(),
                height: ink.height().into(),
            },
            text_size: sizes.get(sizes.len() / 3).map(|size| f64::from(*size.max(&1))),
        })
    }
}

/// What has been found of a picture so far.
struct Tally {
    frame: Rect,
    ink: Option<Rect>,
    /// How many characters there are of each size, in whole pixels.
    letters: BTreeMap<u32, usize>,
}

impl Tally {
    fn group(&mut self, group: &usvg::Group, measurer: &FontMeasurer) {
        for node in group.children() {
            let mark = match node {
                Node::Group(inner) => {
                    self.group(inner, measurer);
                    None
                }
                Node::Path(path) if path.fill().is_none() && path.stroke().is_none() => None,
                Node::Path(_) | Node::Image(_) => node.abs_stroke_bounding_box().intersect(&self.frame),
                Node::Text(text) => self.text(text, measurer),
            };
            if let Some(mark) = mark {
                let ink = self.ink.unwrap_or(mark);
                let (left, top) = (ink.left().min(mark.left()), ink.top().min(mark.top()));
                self.ink = Rect::from_ltrb(left, top, ink.right().max(mark.right()), ink.bottom().max(mark.bottom()));
            }
        }
    }

    /// Counts the characters of `text`, and gives the room that it may take.
    fn text(&mut self, text: &usvg::Text, measurer: &FontMeasurer) -> Option<Rect> {
        let (_, scale) = text.abs_transform().get_scale();
        let regular = measurer.face(LabelFont { monospaced: false, bold: false, italic: false });
        let mut spare: f32 = 0.0;
        for chunk in text.chunks() {
            for span in chunk.spans() {
                let (words, size) = (chunk.text().get(span.start()..span.end())?, span.font_size().get() * scale);
                *self.letters.entry(size.round() as u32).or_default() += words.chars().count();
                // These were measured as the font's empty box, and may be printed twice as wide.
                let strange = words.chars().filter(|c| !regular.covers(*c)).count();
                spare = spare.max(strange as f32 * size * STRANGE_COLUMN as f32 / 2.0);
            }
        }
        text.abs_bounding_box().outset(spare, 0.0)
    }
}
