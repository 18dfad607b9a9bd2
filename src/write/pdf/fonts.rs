//! Subsetting each face to the glyphs in use, and knowing what text each stands for.

use std::borrow::Cow;
use std::sync::Arc;

use printpdf::{Codepoint, FontId, Op, ParsedFont, PdfDocument, PdfFont, PdfFontHandle, Pt, TextItem};
use rayon::prelude::*;
use sha2::{Digest, Sha256};
use subsetter::GlyphRemapper;

use crate::page::{Book, Mark, Run};
use crate::source::{Problem, Span};
use crate::text::Face;

/// The fonts of a PDF, in order of first use.
pub(super) struct Subsets<'b>(Vec<Subset<'b>>);

pub(super) struct Subset<'b> {
    face: &'b Arc<Face>,
    pub name: String,
    /// By the glyph's number in the whole font.
    pub codes: Vec<Code<'b>>,
    font: ParsedFont,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Code<'b> {
    pub code: u16,
    /// In thousandths of an em, as the PDF states it.
    pub width: i32,
    /// What it copies as, where no other text is given.
    pub text: &'b str,
}

/// How a glyph is used. The least decides its text: a plain hyphen outranks a soft one, and a glyph
/// that is a cluster by itself outranks one that is only part.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use<'b> {
    Alone(&'b str),
    Part(&'b str),
    Decoration,
    None,
}

type Uses<'b> = Vec<(&'b Arc<Face>, Vec<Use<'b>>)>;

fn uses_of<'u, 'b>(uses: &'u mut Uses<'b>, face: &'b Arc<Face>) -> &'u mut Vec<Use<'b>> {
    let place = uses.iter().position(|(known, _)| Arc::ptr_eq(known, face)).unwrap_or_else(|| {
        uses.push((face, vec![Use::None; face.tables().number_of_glyphs().into()]));
        uses.len() - 1
    });
    &mut uses[place].1
}

fn note<'b>(mut uses: Uses<'b>, run: &'b Run) -> Uses<'b> {
    let known = uses_of(&mut uses, &run.face);
    for (text, glyphs) in run.clusters() {
        for glyph in glyphs {
            let found = match glyphs.len() {
                _ if text.is_empty() || run.invisible || glyph.id == 0 => Use::Decoration,
                1 => Use::Alone(text),
                _ => Use::Part(text),
            };
            match known.get_mut(usize::from(glyph.id)) {
                Some(Use::Alone(old)) if is_same(old, text) => {}
                Some(old) => *old = found.min(*old),
                None => {}
            }
        }
    }
    uses
}

/// Most clusters are one byte, for which a call to compare memory is slow.
#[inline]
pub(super) fn is_same(a: &str, b: &str) -> bool {
    match (a.as_bytes(), b.as_bytes()) {
        ([a], [b]) => a == b,
        (a, b) => a == b,
    }
}

/// `text` without the controls that only guide line breaking.
pub(super) fn legible(text: &str) -> Cow<'_, str> {
    let is_control = |c: char| matches!(c, '\u{AD}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}' | '\u{FFFE}');
    if text != "\u{AD}" && text.contains(is_control) { text.replace(is_control, "").into() } else { text.into() }
}

impl<'b> Subsets<'b> {
    pub fn of(book: &'b Book) -> Result<Subsets<'b>, Problem> {
        let of_pages = |pages: &'b [crate::page::Page]| {
            let runs = pages
                .iter()
                .flat_map(|page| &page.items)
                .filter_map(|item| if let Mark::Text(run) = &item.mark { Some(run) } else { None });
            runs.fold(Vec::new(), note)
        };
        let merge = |mut uses: Uses<'b>, later: Uses<'b>| {
            for (face, found) in later {
                uses_of(&mut uses, face).iter_mut().zip(found).for_each(|(old, found)| *old = found.min(*old));
            }
            uses
        };
        let uses = book.pages.par_chunks(book.pages.len().div_ceil(8).max(16)).map(of_pages).reduce(Vec::new, merge);
        let subset = |(index, (face, uses)): (usize, &(&'b Arc<Face>, Vec<Use<'b>>))| {
            let subset = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| Subset::new(index, face, uses)));
            subset.ok().flatten().ok_or_else(|| {
                Problem::error(Span::NOWHERE, format!("the font `{}` is damaged, and cannot be embedded", face.family))
            })
        };
        uses.par_iter().enumerate().map(subset).collect::<Result<_, _>>().map(Subsets)
    }

    pub fn find(&self, face: &Arc<Face>) -> &Subset<'b> {
        self.0.iter().find(|subset| Arc::ptr_eq(subset.face, face)).expect("every face in use has a subset")
    }

    /// printpdf writes widths and a map to Unicode for the glyphs that it sees shown, so the first page
    /// shows them all until it is given its real content.
    pub fn register(&self, draft: &mut PdfDocument) {
        for subset in &self.0 {
            let id = FontId(subset.name.clone());
            draft.resources.fonts.map.insert(id.clone(), PdfFont::new(subset.font.clone()));
            let shown = subset.codes.iter().filter(|code| !code.text.is_empty());
            let glyphs =
                shown.map(|code| Codepoint::with_cid(code.code, 0.0, legible(code.text).into_owned())).collect();
            let font = Op::SetFont { font: PdfFontHandle::External(id), size: Pt(1.0) };
            draft.pages[0].ops.extend([
                Op::StartTextSection,
                font,
                Op::ShowText { items: vec![TextItem::GlyphIds(glyphs)] },
                Op::EndTextSection,
            ]);
        }
    }
}

impl<'b> Subset<'b> {
    fn new(index: usize, face: &'b Arc<Face>, uses: &[Use<'b>]) -> Option<Subset<'b>> {
        let used = || {
            uses.iter()
                .enumerate()
                .filter(|(_, found)| **found != Use::None)
                .map(|(glyph, found)| (glyph as u16, *found))
        };
        let mut remapper = GlyphRemapper::new();
        let mut digest = Sha256::new_with_prefix(format!("{index}{}", face.name));
        for (glyph, _) in used() {
            remapper.remap(glyph);
            digest.update(glyph.to_be_bytes());
        }
        let axes: Vec<(subsetter::Tag, f32)> =
            face.axes.iter().map(|(tag, value)| (subsetter::Tag::new(tag), *value)).collect();
        let program = match face.tables().is_variable() {
            true => subsetter::subset_with_variations(face.data(), face.index, &axes, &remapper),
            false => subsetter::subset(face.data(), face.index, &remapper),
        };
        let mut font = ParsedFont::from_bytes(&program.ok()?, 0, &mut Vec::new())?;
        let tag: String = digest.finalize()[..6].iter().map(|byte| char::from(b'A' + byte % 26)).collect();
        font.font_name = Some(format!("{tag}+{}", face.name));
        font.pdf_font_metrics.us_weight_class = face.tables().weight().to_number();
        let mut codes = vec![Code::default(); uses.len()];
        for (glyph, found) in used() {
            let code = remapper.get(glyph)?;
            let width =
                (f32::from(font.get_glyph_width(code).unwrap_or(0)) * 1000.0 / f32::from(font.units_per_em)) as i32;
            let text = match found {
                Use::Alone(text) | Use::Part(text) if text.len() <= 64 && !legible(text).is_empty() => text,
                _ => "\u{FFFD}",
            };
            codes[usize::from(glyph)] = Code { code, width, text };
        }
        Some(Subset { face, name: format!("F{index}"), codes, font })
    }
}
