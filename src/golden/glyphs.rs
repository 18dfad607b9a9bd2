//! Runs of text as SVG outlines. A report so holds each glyph once, and no font file.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

use crate::page::Run;
use crate::source::digest;
use crate::text::{Face, Glyphs};
use crate::write::snapshot::{Hundredths, Mark, Points};

/// How far a faked italic leans for each unit of height.
const SLANT: f64 = 0.2;
/// A faked bold has a stroke of an em divided by this.
const STROKES_TO_THE_EM: i64 = 35;
/// The digits that tell a face from the others of a report.
const ID_DIGITS: usize = 6;

/// The `<path>` of each glyph drawn, by its id.
pub(super) type Outlines = BTreeMap<String, String>;

fn outline(face: &Face, glyph: u16, id: &str) -> String {
    let Some(data) = face.outline(glyph) else { return String::new() };
    let slant =
        if face.synthetic.italic { format!(r#" transform="matrix(1 0 {SLANT} 1 0 0)""#) } else { String::new() };
    format!(r#"<path id="{id}" d="{}"{slant}/>"#, data)
}

/// The left and width of some `bytes` of the text of `run`, if that is set as `mark`.
pub(super) fn extent(run: &Run, mark: &Mark, bytes: &Range<usize>) -> Option<[Hundredths; 2]> {
    let ([x, _, width, size], expansion) = (mark.frame, mark.text()?.expansion);
    let scale = size as f64 / run.face.units_per_em as f64 * (1000 + expansion) as f64 / 1000.0;
    let stretch = space_stretch(run, width as f64 / scale);
    let up_to = |end: usize| {
        let mut at = 0;
        let before = run.clusters().into_iter().take_while(|(text, _)| {
            at += text.len();
            at <= end
        });
        let units: f64 =
            before.map(|(text, glyphs)| advance(&glyphs) + if is_space(text, &glyphs) { stretch } else { 0.0 }).sum();
        (units * scale).clamp(0.0, width.max(0) as f64) as Hundredths
    };
    let (start, end) = (up_to(bytes.start), up_to(bytes.end));
    (end > start).then_some([x + if run.right_to_left { width - end } else { start }, end - start])
}

fn advance(glyphs: &Glyphs) -> f64 {
    glyphs.advance() as f64
}

fn is_space(text: &str, glyphs: &Glyphs) -> bool {
    text == " " && advance(glyphs) != 0.0
}

/// What each space of `run` must grow by for it to be `width` units of its font wide.
fn space_stretch(run: &Run, width: f64) -> f64 {
    let spaces = run.clusters().iter().filter(|(text, glyphs)| is_space(text, glyphs)).count();
    (width - advance(&run.glyphs)) / spaces.max(1) as f64
}

/// The glyphs of `run`, at the place and size of `mark`. Its spaces grow or shrink to give the mark's width.
pub(super) fn draw(run: &Run, mark: &Mark, outlines: &mut Outlines) -> Option<String> {
    let (face, text, [x, y, width, size]) = (&run.face, mark.text()?, mark.frame);
    if face.has_color || !face.has_outlines || size <= 0 {
        return None;
    }
    // Points to a unit of the font.
    let tall = size as f64 / 100.0 / face.units_per_em as f64;
    let wide = tall * (1000 + text.expansion) as f64 / 1000.0;
    let mut clusters = run.clusters();
    if run.right_to_left {
        clusters.reverse();
    }
    let stretch = space_stretch(run, width as f64 / 100.0 / wide);
    let ink = format!("var(--ink,{})", text.color);
    let stroke = match face.synthetic.bold {
        true => format!(";stroke:{ink};stroke-width:{}", face.units_per_em / STROKES_TO_THE_EM),
        false => String::new(),
    };
    let (x, y) = (Points(x), Points(y));
    let mut svg = format!(r#"<g transform="matrix({wide:.7} 0 0 -{tall:.7} {x} {y})" style="fill:{ink}{stroke}">"#);
    let family = digest(format!("{}{}{:?}", face.digest(), face.name, face.synthetic).as_bytes());
    let mut pen = 0.0;
    for (text, glyphs) in &clusters {
        for glyph in glyphs.iter() {
            let id = format!("{}{:x}", &family[..ID_DIGITS], glyph.id);
            if !outlines.entry(id.clone()).or_insert_with(|| outline(face, glyph.id, &id)).is_empty() {
                let rise = if glyph.y_offset == 0 { String::new() } else { format!(r#" y="{}""#, glyph.y_offset) };
                let _ = write!(svg, r##"<use href="#{id}" x="{:.0}"{rise}/>"##, pen + f64::from(glyph.x_offset));
            }
            pen += f64::from(glyph.advance);
        }
        pen += if is_space(text, glyphs) { stretch } else { 0.0 };
    }
    Some(svg + "</g>")
}
