//! One HTML page that shows what changed.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::Arc;

use super::compare::{Evidence, Pages, Side};
use super::draw::{Draughtsman, data_url, escape};
use super::{Change, Comparison};
use crate::source::digest;
use crate::text::Face;
use crate::write::snapshot::{Kind, Mark, Points};

const VIEWS: [&str; 3] = ["Before", "After", "Overlay"];

/// Before, after and overlay of every changed page, as HTML that needs no other file and no script.
#[derive(Default)]
pub struct Report {
    sections: Vec<String>,
    /// By digest.
    fonts: BTreeMap<String, Arc<Face>>,
}

impl Report {
    /// The report of one comparison, under the heading `name`. It is empty if nothing differs.
    pub fn new(name: &str, comparison: &Comparison<'_>) -> Report {
        let mut report = Report::default();
        if comparison.is_same() {
            return report;
        }
        let item = |change: &Change| {
            let text = escape(&change.to_string());
            match &change.pages {
                Some(pages) => format!(r##"<li><a href="#{}">{text}</a></li>"##, id_of(name, *pages.start() - 1)),
                None => format!("<li>{text}</li>"),
            }
        };
        let mut html = format!(
            "<section><h2>{}</h2><ul>{}</ul>",
            escape(name),
            comparison.changes.iter().map(item).collect::<String>()
        );
        let mut add_page = |index: usize, views: [Option<String>; 3]| {
            html += &format!(r#"<h3 id="{}">Page {}</h3><div class="views">"#, id_of(name, index), index + 1);
            for (view, label) in views.into_iter().zip(VIEWS) {
                html += &format!(
                    "<figure><figcaption>{label}</figcaption>{}</figure>",
                    view.as_deref().unwrap_or(r#"<p class="none">No such page</p>"#)
                );
            }
            html += "</div>\n";
        };
        match &comparison.evidence {
            Evidence::Pixels(pages) => {
                let image = |png: &Option<Vec<u8>>| {
                    Some(format!(r#"<img alt="The page" src="{}">"#, data_url("image/png", png.as_ref()?)))
                };
                pages.iter().for_each(|page| add_page(page.index, page.pictures.each_ref().map(image)));
            }
            Evidence::Marks { sides, pages, causes } => {
                let mut draughtsman = Draughtsman::new(sides);
                pages.iter().for_each(|index| {
                    add_page(*index, views(&id_of(name, *index), *index, sides, causes, &mut draughtsman))
                });
                report.fonts = draughtsman.used;
            }
        }
        report.sections.push(html + "</section>");
        report
    }

    /// A report that says only why `name` could not be compared.
    pub fn of_failure(name: &str, reason: &str) -> Report {
        Report {
            sections: vec![format!("<section><h2>{}</h2><pre>{}</pre></section>", escape(name), escape(reason))],
            fonts: BTreeMap::new(),
        }
    }

    /// Adds the sections of another report after these.
    pub fn append(&mut self, other: Report) {
        self.sections.extend(other.sections);
        self.fonts.extend(other.fonts);
    }

    /// The whole page.
    pub fn to_html(&self) -> String {
        let font = |(digest, face): (&String, &Arc<Face>)| {
            format!("@font-face{{font-family:f{digest};src:url({})}}\n", data_url("font/otf", face.data()))
        };
        let summary = match self.sections.len() {
            0 => "All pages match.".to_owned(),
            1 => "1 document differs.".to_owned(),
            count => format!("{count} documents differ."),
        };
        format!(
            "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\
             <title>Changed pages</title>\n<style>{}{}</style></head>\n<body><header><h1>Changed pages</h1><p>{summary} \
             <span class=\"cause\">Yellow</span> marks what was changed, and <span class=\"effect\">grey</span> what moved with it. \
             In an overlay, <span class=\"was\">red</span> is before and <span class=\"now\">blue</span> is after.</p></header>\n{}</body></html>\n",
            include_str!("report.css"),
            self.fonts.iter().map(font).collect::<String>(),
            self.sections.join("\n"),
        )
    }
}

fn id_of(name: &str, page: usize) -> String {
    format!("d{}-{}", digest(name.as_bytes()), page + 1)
}

fn views(
    id: &str,
    index: usize,
    sides: &[Pages<'_>; 2],
    causes: &BTreeSet<(Side, usize, usize)>,
    draughtsman: &mut Draughtsman<'_>,
) -> [Option<String>; 3] {
    let pages = sides.each_ref().map(|side| side.snapshot.pages.get(index));
    let sheet = |paper: [i64; 2], content: &str| {
        format!(r#"<svg class="page" viewBox="0 0 {} {}">{content}</svg>"#, Points(paper[0]), Points(paper[1]))
    };
    let papers = sides.each_ref().map(|side| side.snapshot.size_of(index));
    let mut view = |side: usize| {
        let key = |mark: &Mark| (mark.frame, mark.text().map(|text| text.glyphs));
        let unmoved: HashSet<_> = pages[1 - side].iter().flat_map(|page| &page.marks).map(key).collect();
        let mut highlights = String::new();
        for (place, mark) in pages[side]?.marks.iter().enumerate() {
            let is_cause = causes.contains(&([Side::Before, Side::After][side], index, place));
            if is_cause || !unmoved.contains(&key(mark)) {
                let [x, y, width, height] = mark.frame;
                let (y, height) = if mark.text().is_some() {
                    (y - height * 4 / 5, height * 11 / 10)
                } else {
                    (y - 150, height + 300)
                };
                let [x, y, width, height] = [x - 150, y, width + 300, height].map(Points);
                highlights += &format!(
                    r#"<rect class="{}" x="{x}" y="{y}" width="{width}" height="{height}"/>"#,
                    match (is_cause, &mark.kind) {
                        (true, Kind::Picture(_)) => "outlined",
                        (true, _) => "cause",
                        (false, Kind::Picture(_)) => continue,
                        (false, _) => "effect",
                    }
                );
            }
        }
        Some(sheet(papers[side], &format!(r#"<g id="{id}-{side}">{}</g>{highlights}"#, draughtsman.page(side, index))))
    };
    let (before, after) = (view(0), view(1));
    let layers = format!(r##"<use href="#{id}-0" class="was"/><use href="#{id}-1" class="now"/>"##);
    [before, after, Some(sheet([0, 1].map(|axis| papers[0][axis].max(papers[1][axis])), &layers))]
}
