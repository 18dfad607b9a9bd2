//! Drawing the pages of a snapshot as SVG, from the snapshot alone.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;
use std::sync::Arc;

use base64::Engine;

use super::compare::Pages;
use crate::text::{Face, Fonts, ShaperKey, Variant};
use crate::write::snapshot::{Font, Kind, Mark, Points, Text, faces_of};
use crate::write::{Image, Pdf};

/// A larger font is left to the browser to find by name.
const LARGEST_FONT: usize = 4 << 20;
const PICTURE_DPI: f32 = 110.0;

pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

pub(super) fn data_url(kind: &str, bytes: &[u8]) -> String {
    format!("data:{kind};base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes))
}

/// Holds the fonts and pictures that the two sides can lend.
pub(super) struct Draughtsman<'c> {
    sides: &'c [Pages<'c>; 2],
    fonts: Arc<Fonts>,
    /// The faces drawn with, by digest, for the report to embed.
    pub used: BTreeMap<String, Arc<Face>>,
    /// The faces in use on either side.
    lent: Vec<(Arc<Face>, Arc<str>)>,
    pdfs: [Option<Option<Pdf>>; 2],
    pictures: HashMap<String, Option<String>>,
}

impl<'c> Draughtsman<'c> {
    pub fn new(sides: &'c [Pages<'c>; 2]) -> Draughtsman<'c> {
        let typesets = || sides.iter().filter_map(|side| side.typeset);
        let fonts =
            typesets().next().map_or_else(|| Arc::new(Fonts::new(&[], false)), |typeset| Arc::clone(&typeset.fonts));
        let lent = typesets()
            .flat_map(|typeset| faces_of(&typeset.book))
            .map(|(face, name)| (Arc::clone(face), name))
            .collect();
        Draughtsman { sides, fonts, used: BTreeMap::new(), lent, pdfs: [None, None], pictures: HashMap::new() }
    }

    /// The marks of a page. Their colour gives way to the variable `--ink`, for the overlay.
    pub fn page(&mut self, side: usize, index: usize) -> String {
        let mut svg = String::new();
        let snapshot = &self.sides[side].snapshot;
        for mark in &snapshot.pages[index].marks {
            let [x, y, width, height] = mark.frame.map(Points);
            let frame = format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#);
            let _ = match &mark.kind {
                Kind::Text(text) => {
                    write!(svg, "{}", self.text(mark, text, snapshot.fonts.iter().find(|font| font.name == *text.font)))
                }
                Kind::Rule(shape, color) if shape == "frame" => {
                    write!(svg, r#"<rect {frame} rx="2" style="fill:none;stroke-width:.5;stroke:var(--ink,{color})"/>"#)
                }
                Kind::Rule(_, color) if mark.frame[3] > 300 => {
                    write!(svg, r#"<rect {frame} style="fill:var(--ink,{color});opacity:var(--wash,1)"/>"#)
                }
                Kind::Rule(_, color) => write!(svg, r#"<rect {frame} style="fill:var(--ink,{color})"/>"#),
                Kind::Spoiler => write!(svg, r#"<rect {frame} style="fill:var(--ink,#1e1e1e)"/>"#),
                Kind::Link(_) => Ok(()),
                Kind::Picture(digest) => match self.picture(digest) {
                    Some(url) => write!(
                        svg,
                        r#"<image {frame} preserveAspectRatio="none" style="opacity:var(--veil,1)" href="{url}"/>"#
                    ),
                    None => write!(
                        svg,
                        r#"<svg {frame}><rect width="100%" height="100%" class="absent"/><text x="4" y="12" font-size="7">picture {digest}</text></svg>"#
                    ),
                },
            };
        }
        svg
    }

    fn face(&self, font: &Font) -> Option<Arc<Face>> {
        let lent = self
            .lent
            .iter()
            .find(|(face, name)| **name == font.name && face.digest() == font.digest)
            .map(|(face, _)| face);
        let variant = Variant { bold: font.bold, italic: font.italic };
        lent.or_else(|| Some(self.fonts.face(self.fonts.family(&font.family)?, variant))).cloned()
    }

    fn text(&mut self, mark: &Mark, text: &Text, font: Option<&Font>) -> String {
        let [x, y, width, size] = mark.frame;
        let words = text.words.strip_suffix('\u{AD}').map_or_else(|| text.words.clone(), |part| format!("{part}-"));
        let mut style = format!("fill:var(--ink,{})", text.color);
        match font
            .and_then(|font| self.face(font))
            .filter(|face| face.data().len() <= LARGEST_FONT && words.len() < 4000)
        {
            Some(face) => {
                let spaces = words.matches(' ').count() as i64;
                let natural = self.fonts.shaper(&face, ShaperKey::plain()).shape(&words).advance.saturating_mul(size)
                    / face.units_per_em;
                let spacing = (width * 1000 / (1000 + text.expansion) - natural).checked_div(spaces).unwrap_or(0);
                style += &format!(";font-family:f{};word-spacing:{}px", face.digest(), Points(spacing));
                self.used.entry(face.digest().to_owned()).or_insert(face);
            }
            None => {
                let family: String = font
                    .iter()
                    .flat_map(|font| font.family.chars())
                    .filter(|c| c.is_alphanumeric() || *c == ' ')
                    .collect();
                let (bold, italic) = font.map_or((false, false), |font| (font.bold, font.italic));
                style += &format!(
                    ";font-family:'{family}',serif;font-weight:{};font-style:{}",
                    if bold { 700 } else { 400 },
                    if italic { "italic" } else { "normal" }
                );
            }
        }
        let [x, y, width, size] = [x, y, width, size].map(Points);
        format!(
            r#"<text x="{x}" y="{y}" font-size="{size}" textLength="{width}" lengthAdjust="spacingAndGlyphs" style="{style}">{}</text>"#,
            escape(&words)
        )
    }

    /// A picture that either side still has, cut from its drawn page.
    fn picture(&mut self, digest: &str) -> Option<String> {
        if let Some(known) = self.pictures.get(digest) {
            return known.clone();
        }
        let found = (0..2).rev().find_map(|side| {
            let (snapshot, typeset) = (&self.sides[side].snapshot, self.sides[side].typeset?);
            let is_it = |mark: &&Mark| matches!(&mark.kind, Kind::Picture(other) if other == digest);
            let (index, mark) = snapshot
                .pages
                .iter()
                .enumerate()
                .find_map(|(index, page)| Some((index, page.marks.iter().find(is_it)?)))?;
            let page = self.pdfs[side]
                .get_or_insert_with(|| Pdf::new(typeset.pdf().ok()?).ok())
                .as_ref()?
                .render(index, PICTURE_DPI)
                .ok()?;
            let pixels = |length: i64| length as f32 / 7200.0 * PICTURE_DPI;
            let border = (page.width as f32 - pixels(snapshot.size_of(index)[0])) / 2.0;
            let [x, y, width, height] = mark.frame.map(pixels);
            Some(data_url(
                "image/png",
                &page.cut((x + border) as u32, (y + border) as u32, width as u32, height as u32)?.to_png(),
            ))
        });
        self.pictures.entry(digest.to_owned()).or_insert(found).clone()
    }
}

impl Image {
    fn cut(&self, x: u32, y: u32, width: u32, height: u32) -> Option<Image> {
        let (width, height) = (width.min(self.width.checked_sub(x)?), height.min(self.height.checked_sub(y)?));
        let rows = self.samples.chunks_exact(self.width as usize * 3).skip(y as usize).take(height as usize);
        let samples = rows.flat_map(|row| &row[x as usize * 3..][..width as usize * 3]).copied().collect();
        (width > 0 && height > 0).then_some(Image { width, height, samples })
    }
}
