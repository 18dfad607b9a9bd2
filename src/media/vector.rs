//! SVG pictures, and glyphs in colour.

use std::path::Path;
use std::sync::{Arc, Mutex};

use usvg::{ImageKind, fontdb, roxmltree};

use super::drawing::InnerPictures;
use super::raster::Budget;
use super::{Drawing, Fault, Picture, digest, fingerprint, pinned, xml};
use crate::document::address_scheme;
use crate::source::{Refusal, Root, Span};
use crate::text::{Face, Fonts, Variant};

pub(super) fn is_svg(bytes: &[u8]) -> bool {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]).replace('\0', "");
    head.trim_start_matches(['\u{FEFF}', '\u{FFFD}', ' ', '\t', '\r', '\n']).starts_with('<')
        && (head.contains("<svg") || head.contains(":svg") || head.contains("<?xml"))
}

/// What came to light while an SVG file was read.
#[derive(Default)]
struct Findings {
    warnings: Vec<String>,
    refusal: Option<Fault>,
    lacks_glyph: bool,
    /// Stands for the files and fonts that it drew on.
    digests: String,
    /// Stands for the elements of the file.
    fingerprint: String,
    fonts: Vec<(Arc<Face>, fontdb::ID)>,
    pictures: InnerPictures,
}

/// Reads SVG files for one picture, keeping them to the project root and to our fonts.
pub(super) struct SvgReader<'a> {
    /// Where its references start from; `None` if it may read no files.
    folder: Option<&'a Path>,
    root: &'a Root,
    fonts: &'a Fonts,
    budget: &'a Budget,
    /// Whether variable fonts are [`pinned`]. That slows all text, so it is done only for a file that has one.
    pins_fonts: bool,
    findings: Mutex<Findings>,
}

impl<'a> SvgReader<'a> {
    pub fn new(folder: Option<&'a Path>, root: &'a Root, fonts: &'a Fonts, budget: &'a Budget) -> SvgReader<'a> {
        SvgReader { folder, root, fonts, budget, pins_fonts: false, findings: Mutex::default() }
    }

    /// The picture, and what of it could not be drawn.
    pub fn read(self, bytes: &[u8]) -> Result<(Picture, Vec<String>), Fault> {
        self.read_at(bytes, true)
    }

    fn read_at(self, bytes: &[u8], outermost: bool) -> Result<(Picture, Vec<String>), Fault> {
        let tree = self.parse(bytes, outermost);
        if !self.pins_fonts && self.note(|findings| findings.fonts.iter().any(|(face, _)| !face.axes.is_empty())) {
            return SvgReader { pins_fonts: true, findings: Mutex::default(), ..self }.read_at(bytes, outermost);
        }
        let mut findings = self.findings.into_inner().expect("no holder panics");
        findings.refusal.map_or(Ok(()), Err)?;
        findings.warnings.sort();
        findings.warnings.dedup();
        let name = digest((digest(bytes) + &findings.digests).as_bytes());
        let fingerprint = digest((findings.fingerprint + &findings.digests).as_bytes());
        let mut drawing = Drawing::new(tree?, findings.fonts, findings.pictures);
        drawing.lacks_glyph = findings.lacks_glyph;
        Ok((Picture { fingerprint, ..drawing.into_picture(name) }, findings.warnings))
    }

    fn note<T>(&self, change: impl FnOnce(&mut Findings) -> T) -> T {
        change(&mut self.findings.lock().expect("no holder panics"))
    }

    fn warn(&self, warning: String) {
        self.note(|findings| findings.warnings.push(warning));
    }

    fn parse(&self, bytes: &[u8], outermost: bool) -> Result<usvg::Tree, Fault> {
        let damaged = |error: &dyn std::fmt::Display| Fault::Unusable(format!("it is not sound SVG: {error}"));
        let (text, doubt) = xml::text_of(bytes);
        self.note(|findings| findings.warnings.extend(doubt));
        if nests_too_deep(&text) {
            return Err(Fault::Refused {
                reason: format!("it nests deeper than the limit of {DEEPEST} levels"),
                hint: None,
            });
        }
        let options = roxmltree::ParsingOptions { allow_dtd: true, nodes_limit: 2_000_000, entity_resolver: None };
        let xml = roxmltree::Document::parse_with_options(&text, options).map_err(|error| damaged(&error))?;
        self.note(|findings| findings.fingerprint = fingerprint::of_svg(&xml));
        for node in xml.descendants() {
            if node.attribute("spreadMethod").is_some_and(|method| method != "pad") {
                self.warn("a gradient that repeats is drawn only once".to_owned());
            }
            match node.tag_name().name() {
                "foreignObject" if node.parent().is_some_and(|parent| parent.has_tag_name("switch")) => {}
                name @ ("filter" | "foreignObject" | "script" | "animate" | "animateTransform" | "animateMotion"
                | "flowRoot") => self.warn(format!("its `<{name}>` cannot be drawn, and is left out")),
                _ => {}
            }
        }
        let mut settings = text.split("font-variation-settings").skip(1);
        if self.pins_fonts && settings.any(|rest| !rest.trim_start_matches([':', ' ']).starts_with("normal")) {
            self.warn("its `font-variation-settings` are not followed: text is regular or bold".to_owned());
        }
        let options = usvg::Options {
            font_family: "serif".to_owned(),
            style_sheet: self.pins_fonts.then(|| pinned::STYLE_SHEET.to_owned()),
            image_href_resolver: usvg::ImageHrefResolver {
                resolve_data: Box::new(move |_, data, _| self.inner_picture(&data, outermost)),
                resolve_string: Box::new(move |name, _| self.inner_picture(&self.referred(name)?, outermost)),
            },
            font_resolver: usvg::FontResolver {
                select_font: Box::new(|font, database| self.lend(self.face_for(font), database)),
                select_fallback: Box::new(|c, tried, database| {
                    let face = self.fonts.any_face_for(c, Variant::default());
                    if face.is_none() {
                        self.note(|findings| findings.lacks_glyph = true);
                        self.warn(format!(
                            "no font has its character U+{:04X}, and those after it may be missing too",
                            c as u32
                        ));
                    }
                    self.lend(face?, database).filter(|id| !tried.contains(id))
                }),
            },
            ..usvg::Options::default()
        };
        usvg::Tree::from_xmltree(&xml, &options).map_err(|error| damaged(&error))
    }

    fn referred(&self, name: &str) -> Option<Vec<u8>> {
        let name =
            percent_encoding::percent_decode_str(name.strip_prefix("file://").unwrap_or(name)).decode_utf8_lossy();
        let folder = self.folder.filter(|_| address_scheme(&name).is_none());
        match folder.map(|folder| self.root.read(&folder.join(&*name), Span::NOWHERE)) {
            Some(Ok(bytes)) => return Some(bytes),
            Some(Err(Refusal::Outside(problem))) => self.note(|findings| {
                findings.refusal = Some(Fault::Refused { reason: problem.message, hint: problem.hint })
            }),
            _ => self.warn(format!("the picture `{name}` in it cannot be read, and is left out")),
        }
        None
    }

    fn inner_picture(&self, data: &[u8], outermost: bool) -> Option<ImageKind> {
        let picture = if is_svg(data) && outermost {
            let reader = SvgReader::new(self.folder, self.root, self.fonts, self.budget);
            reader.read_at(data, false).map(|(picture, warnings)| {
                self.note(|findings| findings.warnings.extend(warnings));
                picture
            })
        } else {
            Picture::raster(data, self.budget)
        };
        let kind = picture.map(|picture| {
            self.note(|findings| {
                findings.digests += &picture.digest;
                findings.pictures.stand_in_for(picture)
            })
        });
        kind.map_err(|fault| match fault {
            Fault::Unusable(reason) => self.warn(format!("a picture in it is left out: {reason}")),
            refusal => self.note(|findings| findings.refusal = Some(refusal)),
        })
        .ok()
    }

    fn face_for(&self, font: &usvg::Font) -> &'a Arc<Face> {
        let named = |family: &usvg::FontFamily| self.fonts.family(family.to_string().trim_matches('"'));
        let family = font.families().iter().find_map(named).unwrap_or_else(|| {
            let first = font.families().first().map(ToString::to_string).unwrap_or_default();
            let is_like = |words: &[&str]| words.iter().any(|word| first.contains(word));
            let stand_in = self.fonts.bundled(match () {
                _ if is_like(&["Mono", "Courier", "Consolas"]) => Fonts::MONO,
                _ if is_like(&["Times", "Georgia", "Serif"]) => Fonts::SERIF,
                _ => Fonts::SANS,
            });
            self.warn(format!("there is no font {first} for its text, so {} stands in", stand_in.name()));
            stand_in
        });
        self.fonts.face(family, Variant { bold: font.weight() >= 600, italic: font.style() != usvg::FontStyle::Normal })
    }

    fn lend(&self, face: &Arc<Face>, database: &mut Arc<fontdb::Database>) -> Option<fontdb::ID> {
        self.note(|findings| {
            let is_lent = |(lent, id): &&(Arc<Face>, fontdb::ID)| {
                // A pinned font is a copy, so it is known by its length.
                Arc::ptr_eq(lent, face)
                    && database.with_face_data(*id, |data, _| data.len() == face.data().len()) == Some(true)
            };
            if let Some((_, id)) = findings.fonts.iter().find(is_lent) {
                return Some(*id);
            }
            let source = self.pins_fonts.then(|| pinned::source(face)).flatten().unwrap_or_else(|| face.source());
            let id = *Arc::make_mut(database).load_font_source(source).get(face.index as usize)?;
            findings.digests += face.digest();
            findings.digests += &face.name;
            findings.fonts.push((Arc::clone(face), id));
            Some(id)
        })
    }
}

const DEEPEST: usize = 500;

/// The XML parser recurses, so depth is judged before it runs.
fn nests_too_deep(text: &str) -> bool {
    let mut depth = 0usize;
    text.split('<').skip(1).any(|tag| {
        let inside = tag.split('>').next().unwrap_or(tag);
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['!', '?']) && !inside.ends_with('/') {
            depth += 1;
        }
        depth > DEEPEST
    })
}

/// The picture of a glyph in colour that stands for `text`, with its left, top, width and height in
/// ems from the glyph's origin.
pub(crate) fn color_glyph(face: &Face, glyph: u16, text: &str) -> Option<(Picture, [f64; 4])> {
    if let Some((png, frame)) = face.bitmap(glyph) {
        return Some((Picture::raster(png, &Budget::default()).ok()?, frame));
    }
    // usvg paints the layered and the SVG kinds of glyph.
    let mut options = usvg::Options::default();
    let id = *options.fontdb_mut().load_font_source(face.source()).get(face.index as usize)?;
    options.font_resolver.select_font = Box::new(move |_, _| Some(id));
    let escaped: String = text.chars().map(|c| format!("&#{};", c as u32)).collect();
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="200" height="200"><text x="20" y="140" font-size="100">{escaped}</text></svg>"#
    );
    let drawing = Drawing::new(usvg::Tree::from_str(&svg, &options).ok()?, Vec::new(), InnerPictures::default());
    let picture = drawing.into_picture(digest((svg + face.digest()).as_bytes()));
    Some((picture, [-0.2, -1.4, 2.0, 2.0]))
}
