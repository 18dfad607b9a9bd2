//! Drawing the pages of a snapshot as SVG.

use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;
use std::sync::Arc;

use base64::Engine;

use super::compare::Pages;
use super::cropper::Cropper;
use super::glyphs::{self, Outlines};
use crate::page::{self, Run};
use crate::style::Length;
use crate::text::{Face, Fonts, ShaperKey, Variant};
use crate::write::snapshot::{Font, Hundredths, Kind, Mark, Points, Text, faces_of};

/// The bytes of the longest run that is shaped again. No line is longer, but a damaged snapshot's may be.
const LONGEST_RUN: usize = 4000;

pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

pub(super) fn data_url(kind: &str, bytes: &[u8]) -> String {
    format!("data:{kind};base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes))
}

/// Holds the fonts, glyphs and pictures that the two sides can lend.
pub(super) struct SvgPainter<'c> {
    sides: &'c [Pages<'c>; 2],
    fonts: Arc<Fonts>,
    pub outlines: Outlines,
    /// The faces in use on either side.
    lent: Vec<(Arc<Face>, Arc<str>)>,
    /// The runs of either side, by font, hash of glyphs and words. A stored line that is unchanged finds its own here.
    runs: HashMap<(&'c str, u32, &'c str), &'c Run>,
    croppers: Vec<Cropper<'c>>,
    pictures: HashMap<String, Option<String>>,
}

/// The runs of a page that was just typeset, in the order of its marks of text.
fn runs_on<'c>(side: &Pages<'c>, index: usize) -> impl Iterator<Item = &'c Run> + use<'c> {
    let items = side.typeset.into_iter().flat_map(move |typeset| &typeset.book.pages[index].items);
    items.filter_map(|item| if let page::Mark::Text(run) = &item.mark { Some(run) } else { None })
}

/// The words of a run, with an added hyphen as a plain one.
fn as_seen(text: &Text) -> String {
    text.words.strip_suffix('\u{AD}').map_or_else(|| text.words.clone(), |part| format!("{part}-"))
}

impl<'c> SvgPainter<'c> {
    pub fn new(sides: &'c [Pages<'c>; 2]) -> SvgPainter<'c> {
        let typesets = || sides.iter().filter_map(|side| side.typeset);
        let fonts = typesets().next().map_or_else(|| Arc::new(Fonts::new(&[], false)), |typeset| typeset.fonts());
        let lent = typesets()
            .flat_map(|typeset| faces_of(&typeset.book))
            .map(|(face, name)| (Arc::clone(face), name))
            .collect();
        let mut runs = HashMap::new();
        for side in sides {
            for (index, page) in side.snapshot.pages.iter().enumerate() {
                let keys =
                    page.marks.iter().filter_map(Mark::text).map(|text| (&*text.font, text.glyphs, &*text.words));
                runs.extend(keys.zip(runs_on(side, index)));
            }
        }
        let croppers =
            sides.iter().rev().filter_map(|side| Some(Cropper::new(side.typeset?, &side.snapshot))).collect();
        SvgPainter { sides, fonts, outlines: Outlines::new(), lent, runs, croppers, pictures: HashMap::new() }
    }

    /// The marks of a page. Their colour gives way to the variable `--ink`, for the overlay.
    pub fn page(&mut self, side: usize, index: usize) -> String {
        let mut svg = String::new();
        let (snapshot, mut runs) = (&self.sides[side].snapshot, runs_on(&self.sides[side], index));
        for mark in &snapshot.pages[index].marks {
            let [x, y, width, height] = mark.frame.map(Points);
            let frame = format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#);
            let _ = match &mark.kind {
                Kind::Text(text) => {
                    let font = snapshot.fonts.iter().find(|font| font.name == *text.font);
                    write!(svg, "{}", self.text(mark, text, font, runs.next()))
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
                    Some(jpeg) => write!(
                        svg,
                        r#"<image {frame} preserveAspectRatio="none" style="opacity:var(--veil,1)" href="data:image/jpeg;base64,{jpeg}"/>"#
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

    /// Stored words in the font's plain glyphs, unless the browser can do better: in other scripts, or with other fonts.
    fn shape(&self, words: &str, text: &Text, font: Option<&Font>) -> Option<Run> {
        let is_plain = |c: char| {
            unicode_bidi::bidi_class(c) != unicode_bidi::BidiClass::R && !('\u{600}'..'\u{1E00}').contains(&c)
        };
        let face = self
            .face(font?)
            .filter(|face| words.len() < LONGEST_RUN && words.chars().all(|c| is_plain(c) && face.covers(c)))?;
        let glyphs = self.fonts.shaper(&face, ShaperKey::plain()).shape(words).glyphs;
        Some(Run { text: words.to_owned(), glyphs, ..Run::new(&face, Length::ZERO, text.color) })
    }

    /// A run as outlines, under unseen text that can be searched and copied; failing that, as text that is seen.
    fn text(&mut self, mark: &Mark, text: &Text, font: Option<&Font>, own: Option<&Run>) -> String {
        let words = as_seen(text);
        let known = own.or_else(|| self.runs.get(&(&*text.font, text.glyphs, &*text.words)).copied());
        let shaped = if known.is_none() { self.shape(&words, text, font) } else { None };
        let drawn = known.or(shaped.as_ref()).and_then(|run| match run.invisible {
            true => Some(String::new()),
            false => glyphs::draw(run, mark, &mut self.outlines),
        });
        let style = if drawn.is_some() {
            r#"fill="none""#.to_owned()
        } else {
            let family: String =
                font.iter().flat_map(|font| font.family.chars()).filter(|c| c.is_alphanumeric() || *c == ' ').collect();
            let weight = if font.is_some_and(|font| font.bold) { "bold" } else { "normal" };
            let slant = if font.is_some_and(|font| font.italic) { "italic" } else { "normal" };
            let color = text.color;
            format!(
                r#"style="fill:var(--ink,{color});font-family:'{family}',serif;font-weight:{weight};font-style:{slant}""#
            )
        };
        let [x, y, width, size] = mark.frame.map(Points);
        format!(
            r#"{}<text x="{x}" y="{y}" font-size="{size}" textLength="{width}" lengthAdjust="spacingAndGlyphs" {style}>{}</text>"#,
            drawn.unwrap_or_default(),
            escape(&words)
        )
    }

    /// The frame of some `bytes` of the text of a mark; failing that, of the whole mark.
    pub fn frame_of(&self, side: usize, mark: &Mark, bytes: &Range<usize>) -> [Hundredths; 4] {
        let extent = mark.text().and_then(|text| {
            let font = self.sides[side].snapshot.fonts.iter().find(|font| font.name == *text.font);
            let known = self.runs.get(&(&*text.font, text.glyphs, &*text.words)).map(|run| (*run).clone());
            glyphs::extent(&known.or_else(|| self.shape(&as_seen(text), text, font))?, mark, bytes)
        });
        extent.map_or(mark.frame, |[x, width]| [x, mark.frame[1], width, mark.frame[3]])
    }

    /// A picture that either side still has, or else its stored preview.
    fn picture(&mut self, name: &str) -> Option<String> {
        let find = || {
            let preview = || self.sides.iter().find_map(|side| side.snapshot.preview(name)).map(str::to_owned);
            self.croppers.iter().find_map(|cropper| cropper.picture(name)).or_else(preview)
        };
        self.pictures.entry(name.to_owned()).or_insert_with(find).clone()
    }
}
