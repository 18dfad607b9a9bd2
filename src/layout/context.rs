//! What every part of layout shares.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::geometry::Region;
use crate::document::{Document, ListedLine};
use crate::media::Picture;
use crate::source::{Concern, Problem, Sources, Span};
use crate::style::{Length, Paper, Settings};
use crate::text::{Family, Fonts};

/// All that pages are made from.
#[derive(Clone, Copy)]
pub(crate) struct Materials<'a> {
    pub document: &'a Document,
    pub settings: &'a Settings,
    pub sources: &'a Sources,
    pub fonts: &'a Fonts,
    pub pictures: &'a [Arc<Picture>],
    pub cover: Option<&'a Arc<Picture>>,
}

pub(super) struct Context<'a> {
    materials: Materials<'a>,
    /// That of an upright page, with its height in whole lines of body text.
    pub text_area: Region,
    pub em: Length,
    pub leading: Length,
    /// For each anchor, its page's number or a guess as long.
    pub folios: Vec<String>,
    /// The lines of the index, by the pages of the last pass.
    pub index: &'a [ListedLine],
    /// How many lines of contents have been composed, for a manuscript may ask for them again and again.
    pub contents_set: std::sync::atomic::AtomicUsize,
    pub budget: Budget,
    problems: Mutex<Vec<Problem>>,
    font_files: Mutex<FxHashMap<std::path::PathBuf, Result<&'a Family, Problem>>>,
    /// By the address of the face, and the glyph.
    color_glyphs: Mutex<FxHashMap<(usize, u16), Option<ColorGlyph>>>,
}

/// About how many letters of prose fit an em, to guess a page number by.
const LETTERS_AN_EM: f64 = 2.2;

/// The text area on a page of this size, with its height in whole lines of body text.
pub(super) fn area_on(paper: Paper, settings: &Settings) -> Region {
    let ((width, height), leading) = (settings.text_area_on(paper), settings.leading());
    // A hundredth of a point keeps rounding in the margins from costing a line.
    Region { width, height: leading * ((height + Length::POINT / 100).0 / leading.0) }
}

type ColorGlyph = (Arc<Picture>, [f64; 4]);

impl<'a> std::ops::Deref for Context<'a> {
    type Target = Materials<'a>;
    fn deref(&self) -> &Materials<'a> {
        &self.materials
    }
}

impl<'a> Context<'a> {
    pub fn new(materials: Materials<'a>) -> Context<'a> {
        let settings = materials.settings;
        let (em, leading) = (settings.em(), settings.leading());
        let text_area = area_on(settings.paper, settings);
        let bytes_a_page = (text_area.width.ratio(em) * LETTERS_AN_EM * text_area.height.ratio(leading)) as usize;
        let guess = |before: &usize| settings.language.in_digits(before / bytes_a_page.max(1) + 1);
        Context {
            materials,
            text_area,
            em,
            leading,
            folios: materials.document.anchors.iter().map(guess).collect(),
            index: &[],
            contents_set: 0.into(),
            budget: Budget::default(),
            problems: Mutex::default(),
            font_files: Mutex::default(),
            color_glyphs: Mutex::default(),
        }
    }

    pub fn report(&self, problem: Problem) {
        self.problems.lock().expect("no holder panics").push(problem);
    }

    pub fn problem_count(&self) -> usize {
        self.problems.lock().expect("no holder panics").len()
    }

    pub fn has_read_fonts(&self) -> bool {
        !self.font_files.lock().expect("no holder panics").is_empty()
    }

    /// What was reported, in an order that does not depend on threads.
    pub fn into_problems(self) -> Vec<Problem> {
        let mut problems = self.problems.into_inner().expect("no holder panics");
        problems.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
        problems.dedup();
        problems
    }

    pub fn color_glyph(
        &self,
        key: (usize, u16),
        draw: impl FnOnce() -> Option<(Picture, [f64; 4])>,
    ) -> Option<ColorGlyph> {
        let mut drawn = self.color_glyphs.lock().expect("no holder panics");
        drawn.entry(key).or_insert_with(|| draw().map(|(picture, frame)| (Arc::new(picture), frame))).clone()
    }

    /// A count of pages that the text cannot go under, to refuse a hopeless document before setting it.
    pub fn least_pages(&self) -> usize {
        let most_on_a_page = self.text_area.width.ratio(self.em) * self.text_area.height.ratio(self.leading) * 8.0;
        (self.document.text_bytes as f64 / most_on_a_page) as usize
    }

    /// One of so many `columns` of a text `area`.
    pub fn column_of(&self, area: Region, columns: usize) -> Region {
        let gaps = self.settings.length(self.settings.column_gap) * (columns as i64 - 1);
        Region { width: (area.width - gaps) / columns as i64, ..area }
    }

    /// The families of `names` that exist. A list is a list of alternatives, so only one with none warns.
    pub fn families(&self, names: &[String], span: Span) -> Vec<&'a Family> {
        let found: Vec<&Family> = names.iter().filter_map(|name| self.family(name, span)).collect();
        if let Some(name) = names.first().filter(|name| found.is_empty() && !Fonts::names_a_file(name)) {
            let problem = Problem::warning(
                Concern::MissingFont,
                span,
                format!("there is no font family `{name}`, so the font is not changed"),
            );
            self.report(problem.hint("`messpress fonts` lists the families; `--font-path` adds a folder"));
        }
        found
    }

    fn family(&self, name: &str, span: Span) -> Option<&'a Family> {
        let fonts = self.materials.fonts;
        if !Fonts::names_a_file(name) {
            return fonts.family(name);
        }
        let path = self.sources.beside(span.file, name);
        let load = || match self.sources.root.read(&path, span) {
            Ok(bytes) => fonts.family_in(bytes).ok_or_else(|| {
                Problem::warning(Concern::DamagedFont, span, format!("the font `{name}` is damaged, and is not used"))
            }),
            Err(crate::source::Refusal::Unreadable(problem)) => {
                Err(Problem::warning(Concern::MissingFont, span, problem.message))
            }
            Err(refusal) => Err(refusal.into()),
        };
        let found = self.font_files.lock().expect("no holder panics").entry(path.clone()).or_insert_with(load).clone();
        found.map_err(|problem| self.report(Problem { span, ..problem })).ok()
    }
}
