//! One HTML page that shows what changed.

use std::collections::HashSet;

use super::change::{MarkIndex, Spread};
use super::compare::{Causes, Evidence, Pages};
use super::draw::{SvgPainter, data_url, escape};
use super::glyphs::Outlines;
use super::{Change, Comparison};
use crate::source::digest;
use crate::write::snapshot::{Hundredths, Kind, Mark, Points};

const NO_PAGE: &str = r#"<p class="none">No such page</p>"#;

/// The changes and the pages that show them, as HTML that needs no other file.
///
/// Pages are matched by their words. Those with a cause are drawn, and those that only moved are counted.
#[derive(Default)]
pub struct Report {
    sections: Vec<Section>,
    outlines: Outlines,
}

/// The HTML of one document.
struct Section {
    list: String,
    pages: String,
}

impl Report {
    /// The report of one comparison, under the heading `name`. It is empty if nothing differs.
    pub fn new(name: &str, comparison: &Comparison<'_>) -> Report {
        let mut report = Report::default();
        if comparison.is_same() {
            return report;
        }
        // What follows from a cause needs no page of its own, but reflow without one does.
        let has_cause = comparison.changes.iter().any(|change| change.kind.is_cause() && !change.shown.is_empty());
        let drawn = comparison.changes.iter().filter(|change| !has_cause || !change.follows);
        let mut spreads: Vec<Spread> = drawn.flat_map(|change| change.shown.iter().copied()).collect();
        if let Evidence::Pixels(pages) = &comparison.evidence {
            spreads = pages.iter().map(|page| page.spread).collect();
        }
        spreads.sort_by_key(|[before, after]| (after.or(*before), *before, *after));
        spreads.dedup();
        let list = |is_cause: bool| {
            let changes = comparison.changes.iter().filter(|change| change.kind.is_cause() == is_cause);
            changes.map(|change| item(name, change, &spreads)).collect::<String>()
        };
        let heading = format!("<h2>{}</h2>", escape(name));
        let list =
            format!(r#"{heading}<ol class="causes">{}</ol><ul class="effects">{}</ul>"#, list(true), list(false));
        let mut pages = heading;
        match &comparison.evidence {
            Evidence::Pixels(drawn) => {
                let image = |png: &Option<Vec<u8>>| {
                    Some(format!(r#"<img alt="The page" src="{}">"#, data_url("image/png", png.as_ref()?)))
                };
                pages.extend(drawn.iter().map(|page| row(name, page.spread, page.pictures.each_ref().map(image))));
            }
            Evidence::Marks { sides, differing, causes } => {
                let mut painter = SvgPainter::new(sides);
                for spread in &spreads {
                    pages += &row(name, *spread, views(&id_of(name, *spread), *spread, sides, causes, &mut painter));
                }
                let shown: HashSet<usize> = spreads.iter().filter_map(|[before, after]| after.or(*before)).collect();
                pages += &folded(&differing.iter().copied().filter(|page| !shown.contains(page)).collect::<Vec<_>>());
                report.outlines = painter.outlines;
            }
        }
        report.sections.push(Section { list, pages });
        report
    }

    /// A report that says only why `name` could not be compared.
    pub fn of_failure(name: &str, reason: &str) -> Report {
        let heading = format!("<h2>{}</h2>", escape(name));
        let (list, pages) =
            (format!("{heading}<p>Not compared.</p>"), format!("{heading}<pre>{}</pre>", escape(reason)));
        Report { sections: vec![Section { list, pages }], outlines: Outlines::new() }
    }

    /// Adds the sections of another report after these.
    pub fn append(&mut self, other: Report) {
        self.sections.extend(other.sections);
        self.outlines.extend(other.outlines);
    }

    /// The whole page.
    pub fn to_html(&self) -> String {
        let summary = match self.sections.len() {
            0 => "All pages match.".to_owned(),
            1 => "1 document differs.".to_owned(),
            count => format!("{count} documents differ."),
        };
        format!(
            include_str!("report.html"),
            style = include_str!("report.css"),
            script = include_str!("report.js"),
            summary = summary,
            outlines = self.outlines.values().map(String::as_str).collect::<String>(),
            lists = self.sections.iter().map(|section| section.list.as_str()).collect::<String>(),
            pages = self.sections.iter().map(|section| section.pages.as_str()).collect::<String>(),
        )
    }
}

fn id_of(name: &str, spread: Spread) -> String {
    let [before, after] = spread.map(|page| page.map_or(0, |page| page + 1));
    format!("d{}-{before}-{after}", digest(name.as_bytes()))
}

/// A change in the list, which leads to its page if that is drawn.
fn item(name: &str, change: &Change, spreads: &[Spread]) -> String {
    let text = escape(&change.to_string());
    let whole =
        change.whole.iter().map(|whole| format!("<details><summary>In full</summary>{}</details>", escape(whole)));
    let whole: String = whole.collect();
    match change.shown.first().filter(|spread| spreads.contains(spread)) {
        Some(spread) => {
            let place = change.place.map(|place| format!(r#" data-place="{}-{}""#, place.page, place.index));
            format!(r##"<li><a href="#{}"{}>{text}</a>{whole}</li>"##, id_of(name, *spread), place.unwrap_or_default())
        }
        None => format!("<li><span>{text}</span>{whole}</li>"),
    }
}

/// Before, after and overlay.
fn row(name: &str, spread: Spread, views: [Option<String>; 3]) -> String {
    let title = match spread.map(|page| page.map(|page| page + 1)) {
        [Some(before), Some(after)] if before != after => format!("Page {after}, which was page {before}"),
        [_, Some(page)] | [Some(page), None] => format!("Page {page}"),
        [None, None] => String::new(),
    };
    let figure = |(view, label): (Option<String>, &str)| {
        let (class, view) = (label.to_lowercase(), view.unwrap_or_else(|| NO_PAGE.to_owned()));
        format!(r#"<figure class="{class}"><figcaption>{label}</figcaption>{view}</figure>"#)
    };
    let figures: String = views.into_iter().zip(["Before", "After", "Overlay"]).map(figure).collect();
    format!("<article id=\"{}\"><h3>{title}</h3><div class=\"views\">{figures}</div></article>\n", id_of(name, spread))
}

/// The pages that differ and are not drawn.
fn folded(pages: &[usize]) -> String {
    let name = |run: &[usize]| match run {
        [first, .., last] => format!("{}–{}", first + 1, last + 1),
        _ => (run[0] + 1).to_string(),
    };
    let runs: Vec<String> = pages.chunk_by(|page, next| page + 1 == *next).map(name).collect();
    match pages.len() {
        0 => String::new(),
        1 => format!(r#"<p class="folded">Page {} only follows from these changes.</p>"#, runs[0]),
        count => format!(r#"<p class="folded">{count} pages only follow from these changes: {}.</p>"#, runs.join(", ")),
    }
}

fn views(
    id: &str,
    spread: Spread,
    sides: &[Pages<'_>; 2],
    causes: &[Causes; 2],
    painter: &mut SvgPainter<'_>,
) -> [Option<String>; 3] {
    let pages = [0, 1].map(|side| sides[side].snapshot.pages.get(spread[side]?));
    let sheet = |paper: [i64; 2], content: &str| {
        format!(r#"<svg class="page" viewBox="0 0 {} {}">{content}</svg>"#, Points(paper[0]), Points(paper[1]))
    };
    let papers = [0, 1].map(|side| sides[side].snapshot.size_of(spread[side].unwrap_or(usize::MAX)));
    let mut view = |side: usize| {
        let key = |mark: &Mark| (mark.frame, mark.text().map(|text| text.glyphs));
        let unmoved: HashSet<_> = pages[1 - side].iter().flat_map(|page| &page.marks).map(key).collect();
        let (page, mut highlights) = (spread[side]?, String::new());
        for (index, mark) in pages[side]?.marks.iter().enumerate() {
            let Some(edited) = causes[side].get(&MarkIndex { page, index }) else {
                if mark.text().is_some() && !unmoved.contains(&key(mark)) {
                    highlights += &format!(r#"<rect class="effect" {}/>"#, halo(mark, mark.frame));
                }
                continue;
            };
            let class = if matches!(mark.kind, Kind::Picture(_)) { "outlined" } else { "cause" };
            for bytes in edited {
                let frame = halo(mark, painter.frame_of(side, mark, bytes));
                highlights += &format!(r#"<rect class="{class}" data-place="{page}-{index}" {frame}/>"#);
            }
        }
        Some(sheet(papers[side], &format!(r#"<g id="{id}-{side}">{}</g>{highlights}"#, painter.page(side, page))))
    };
    let (before, after) = (view(0), view(1));
    let layers = format!(r##"<use href="#{id}-0" class="was"/><use href="#{id}-1" class="now"/>"##);
    [before, after, Some(sheet([0, 1].map(|axis| papers[0][axis].max(papers[1][axis])), &layers))]
}

/// The attributes of a rectangle a little larger than a part of `mark`.
fn halo(mark: &Mark, [x, y, width, height]: [Hundredths; 4]) -> String {
    const MARGIN: i64 = 150;
    let (y, height) =
        if mark.text().is_some() { (y - height * 4 / 5, height * 11 / 10) } else { (y - MARGIN, height + 2 * MARGIN) };
    let [x, y, width, height] = [x - MARGIN, y, width + 2 * MARGIN, height].map(Points);
    format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
}
