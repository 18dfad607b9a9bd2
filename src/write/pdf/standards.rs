//! What a document must have before its PDF may claim a standard.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::media::{ColorSpace, Content, Raster, is_sound_profile};
use crate::page::{Book, Mark, Role, Run};
use crate::source::{Concern, Problem, Span};
use crate::style::Settings;
use crate::text::Embedding;

/// The ICC profile of the press or screen that the PDF is for.
#[derive(Debug)]
pub(crate) struct Profile {
    pub(super) data: Vec<u8>,
    pub(super) components: u8,
    pub(super) name: String,
    is_printer: bool,
}

impl Profile {
    pub fn new(data: Vec<u8>, path: &Path, span: Span) -> Result<Profile, Problem> {
        let refuse = |reason: &str| {
            Err(Problem::error(span, format!("cannot use `{}` as `print-profile`: {reason}", path.display())))
        };
        if !is_sound_profile(&data) {
            return refuse("it is damaged, or no ICC profile");
        }
        let components = match (&data[12..16], &data[16..20], data[8]) {
            (b"prtr" | b"mntr", b"GRAY", 2..=4) => 1,
            (b"prtr" | b"mntr", b"RGB ", 2..=4) => 3,
            (b"prtr", b"CMYK", 2..=4) => 4,
            _ => return refuse("it must describe a printer or a monitor, in ICC version 2 to 4"),
        };
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Profile { is_printer: &data[12..16] == b"prtr", data, components, name })
    }
}

/// Whether the PDF is meant for a press with four inks, by its profile or for want of another intent.
pub(super) fn has_inks(settings: &Settings, profile: Option<&Profile>) -> bool {
    profile.map_or(settings.pdf_standard.archive.is_none(), |profile| profile.components == 4)
}

/// An error for each place that falls short of the standards asked for. With none, only a font's licence warns.
pub(crate) fn check(book: &Book, settings: &Settings, profile: Option<&Profile>) -> Vec<Problem> {
    let standard = settings.pdf_standard;
    let (mut problems, barred) = (Vec::new(), barred_fonts(book));
    if !standard.is_set() {
        let warning = |(family, span): (String, Span)| {
            let message = format!("the licence of the font `{family}` forbids embedding it, as this PDF does");
            Problem::warning(Concern::FontLicence, span, message)
                .hint("choose another, unless its maker has given you leave")
        };
        return barred.into_iter().map(warning).collect();
    }
    let name = match standard.archive {
        _ if standard.accessible => "PDF/UA-1".to_owned(),
        Some((part, level)) => format!("PDF/A-{part}{}", level.to_ascii_lowercase()),
        None => "PDF/X-4".to_owned(),
    };
    let mut refuse = |span: Span, need: &str, hint: &str| {
        problems.push(Problem::error(span, format!("{name} needs {need}")).hint(hint))
    };
    for (family, span) in barred {
        refuse(span, &format!("leave to embed the font `{family}`"), "its licence forbids that; choose another");
    }
    let asked_at = settings.origin("pdf-standard");
    if (standard.accessible || standard.print) && settings.title.trim().is_empty() {
        refuse(asked_at, "a title", "set `title`");
    }
    if standard.print && settings.date.is_none() {
        refuse(asked_at, "a date", "set `date`, or the variable SOURCE_DATE_EPOCH");
    }
    if standard.print && profile.is_some_and(|profile| !profile.is_printer) {
        refuse(settings.origin("print-profile"), "the profile of a printer", "this one describes a monitor");
    }
    for element in book.structure.elements.iter().filter(|_| standard.needs_tags()) {
        if element.role == (Role::Figure { description: None }) {
            refuse(
                element.span,
                "a description of every figure",
                "give this picture a `description`, or alternative text",
            );
        }
    }
    let has_inks = has_inks(settings, profile);
    for item in book.pages.iter().flat_map(|page| &page.items) {
        match &item.mark {
            Mark::Text(run) if run.glyphs.iter().any(|glyph| glyph.id == 0) => {
                let mut at = 0;
                for (text, glyphs) in run.clusters() {
                    if glyphs.iter().any(|glyph| glyph.id == 0) {
                        let code = text.chars().next().map_or(0, u32::from);
                        refuse(
                            item.span.slice(at..at + text.len()),
                            &format!("a glyph for U+{code:04X}"),
                            "add a font that has it with `--font-path`",
                        );
                    }
                    at += text.len();
                }
            }
            Mark::Picture(picture) => {
                for inner in picture.with_inner() {
                    match &inner.content {
                        Content::Vector(drawing) if drawing.lacks_glyph => refuse(
                            item.span,
                            "a glyph for every character in this picture",
                            "add a font that has them with `--font-path`",
                        ),
                        Content::Raster(Raster { color: ColorSpace::Cmyk { .. }, profile: None, .. }) if !has_inks => {
                            refuse(
                                item.span,
                                "a profile for this CMYK picture",
                                "embed one in it, or set a CMYK `print-profile`",
                            )
                        }
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }
    problems
}

/// Each family that may not be embedded, with the place where it is first used.
fn barred_fonts(book: &Book) -> Vec<(String, Span)> {
    let (mut seen, mut barred) = (FxHashSet::default(), Vec::<(String, Span)>::new());
    for item in book.pages.iter().flat_map(|page| &page.items) {
        if let Mark::Text(Run { face, .. }) = &item.mark
            && seen.insert(Arc::as_ptr(face))
            && face.embedding() == Embedding::Barred
            && barred.iter().all(|(family, _)| *family != face.family)
        {
            barred.push((face.family.clone(), item.span));
        }
    }
    barred
}
