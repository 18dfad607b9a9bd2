//! The metadata of pandoc, Quarto and R Markdown that has an equivalent among our settings.

use super::{lenient, words};
use crate::read::data::{Data, Member};
use crate::source::Span;
use crate::style::{Assignment, Color};

/// Their keys whose value serves as it is, and ours.
const RENAMED: [(&str, &str); 12] = [
    ("mainfont", "font"),
    ("sansfont", "heading-font"),
    ("monofont", "code-font"),
    ("csl", "citation-style"),
    ("rights", "copyright"),
    ("institute", "affiliation"),
    ("toc-depth", "toc-depth"),
    ("toc-title", "contents-name"),
    ("number-depth", "numbering-depth"),
    ("figure-title", "figure-name"),
    ("table-title", "table-name"),
    ("listing-title", "listing-name"),
];
/// Their switches, and ours.
const SWITCHES: [(&str, &str); 4] =
    [("toc", "toc"), ("table-of-contents", "toc"), ("numbersections", "numbering"), ("number-sections", "numbering")];
/// The classes of LaTeX that have chapters.
const BOOK_CLASSES: [&str; 7] = ["book", "report", "memoir", "scrbook", "scrreprt", "krantz", "tufte-book"];
/// The formats under whose name Quarto and R Markdown keep the options for print.
const PRINT_FORMATS: [&str; 5] = ["typst", "pdf", "pdf_document", "bookdown::pdf_document2", "bookdown::pdf_book"];
/// TeX's distance between baselines, in ems, which `linestretch` multiplies.
const TEX_LEADING: f64 = 1.2;
/// For a side that `geometry` does not name.
const OTHER_MARGIN: &str = "1in";
const USUAL_PAPER: &str = "a4";
/// How deep pandoc numbers sections when it is asked to.
const NUMBERED_LEVELS: &str = "5";

/// The settings that `matter` makes under pandoc's names.
pub(super) fn settings(matter: &Data) -> Vec<Assignment> {
    let formats = matter.get("format").or(matter.get("output"));
    let for_print = PRINT_FORMATS.iter().flat_map(|format| formats.get(format).members());
    let mut found = Found::default();
    matter.members().iter().chain(for_print).for_each(|member| found.add(member));
    found.add_affiliations(matter.get("author").or(matter.get("authors")));
    found.finish()
}

#[derive(Default)]
struct Found {
    settings: Vec<Assignment>,
    page: Page,
    is_numbered: bool,
}

/// The parts of `paper` and `margin`, which several keys may give between them.
#[derive(Default)]
struct Page {
    paper: Option<String>,
    width: Option<String>,
    height: Option<String>,
    is_landscape: bool,
    top: Option<String>,
    outer: Option<String>,
    bottom: Option<String>,
    inner: Option<String>,
    span: Span,
}

impl Found {
    fn add(&mut self, Member { key, span, data }: &Member) {
        let key = key.replace('_', "-");
        let ours = |names: &[(&str, &'static str)]| names.iter().find(|(theirs, _)| *theirs == key).map(|pair| pair.1);
        let text = data.text().unwrap_or("");
        let (key, value) = match &*key {
            "geometry" | "classoption" => return self.add_options(data, *span),
            "papersize" if !text.is_empty() => return self.page.set("paper", text, *span),
            "margin-top" | "margin-right" | "margin-bottom" | "margin-left" if !text.is_empty() => {
                return self.page.set(&key["margin-".len()..], text, *span);
            }
            "header-includes" => ("math-macros", words(data, "\n").filter(|preamble| preamble.contains('{'))),
            "fontsize" if text.parse::<f64>().is_ok() => ("font-size", Some(format!("{text}pt"))),
            "fontsize" => ("font-size", words(data, "")),
            "linestretch" => ("line-height", text.parse().ok().map(|by: f64| format!("{:.3}em", by * TEX_LEADING))),
            "documentclass" if BOOK_CLASSES.contains(&text) => {
                return self.settings.push(Assignment::implied("theme", "book"));
            }
            "urlcolor" | "linkcolor" if Color::parse(text).is_some() => ("link-color", Some(text.to_owned())),
            _ => match (ours(&RENAMED), ours(&SWITCHES)) {
                (Some(key), _) => (key, words(data, "\n")),
                (_, Some(key)) => (key, data.flag().map(|on| on.to_string())),
                _ => return,
            },
        };
        if key == "numbering" && value.as_deref() == Some("true") && !self.is_numbered {
            self.is_numbered = true;
            self.settings.insert(0, Assignment::implied("numbering-depth", NUMBERED_LEVELS));
        }
        self.settings.extend(value.map(|value| lenient(key, value, *span)));
    }

    /// Options of LaTeX, as a list, as `a=b, c` or as a mapping.
    fn add_options(&mut self, options: &Data, span: Span) {
        for member in options.members() {
            member.data.text().inspect(|value| self.page.set(&member.key, value, span));
        }
        for option in options.items().iter().filter_map(Data::text).flat_map(|text| text.split(',')).map(str::trim) {
            match (option, option.split_once('=')) {
                (_, Some((name, value))) => self.page.set(name.trim(), value.trim(), span),
                ("landscape", _) => self.page.set(option, "", span),
                ("twoside", _) => self.settings.push(lenient("sides", "two".to_owned(), span)),
                ("oneside", _) => self.settings.push(lenient("sides", "one".to_owned(), span)),
                ("twocolumn", _) => self.settings.push(lenient("columns", "2".to_owned(), span)),
                ("openany", _) => self.settings.push(lenient("chapter-start", "page".to_owned(), span)),
                _ if option.ends_with("paper") => self.page.set("paper", option, span),
                _ if option.ends_with("pt") => self.settings.push(lenient("font-size", option.to_owned(), span)),
                _ => {}
            }
        }
    }

    fn add_affiliations(&mut self, authors: &Data) {
        let of = |author: &Data| words(author.get("affiliation").or(author.get("affiliations")), "; ");
        let places: Option<Vec<String>> = authors.items().iter().map(of).collect();
        if let Some(places) = places.filter(|places| !places.is_empty()) {
            self.settings.push(lenient("affiliation", places.join("\n") + "\n", authors.span));
        }
    }

    fn finish(mut self) -> Vec<Assignment> {
        let Page { paper, width, height, is_landscape, top, outer, bottom, inner, span } = self.page;
        let sides = [top, outer, bottom, inner];
        let has_margins = sides.iter().any(Option::is_some);
        let paper = width.zip(height).map(|(width, height)| format!("{width}x{height}")).or(paper);
        match (paper, is_landscape) {
            (paper, true) => {
                let turned = format!("{} landscape", paper.as_deref().unwrap_or(USUAL_PAPER));
                self.settings.push(lenient("paper", turned, span));
            }
            (Some(paper), _) => self.settings.push(lenient("paper", paper, span)),
            // Margins were chosen for TeX's large page, and would leave little of a trade book's.
            (None, _) => self.settings.extend(has_margins.then(|| Assignment::implied("paper", USUAL_PAPER))),
        }
        if has_margins {
            let margin = sides.map(|side| side.unwrap_or_else(|| OTHER_MARGIN.to_owned())).join(" ");
            self.settings.push(lenient("margin", margin, span));
        }
        self.settings
    }
}

impl Page {
    /// Takes an option of LaTeX's `geometry` package.
    fn set(&mut self, name: &str, value: &str, span: Span) {
        let mut value = value.trim_matches(['{', '}']).to_owned();
        let parts = match name {
            "paper" => {
                value = value.to_lowercase().trim_end_matches("paper").trim_start_matches("us-").to_owned();
                vec![&mut self.paper]
            }
            "landscape" => {
                self.is_landscape = value != "false";
                Vec::new()
            }
            "paperwidth" => vec![&mut self.width],
            "paperheight" => vec![&mut self.height],
            "margin" => vec![&mut self.top, &mut self.outer, &mut self.bottom, &mut self.inner],
            "hmargin" => vec![&mut self.outer, &mut self.inner],
            "vmargin" => vec![&mut self.top, &mut self.bottom],
            "top" | "tmargin" => vec![&mut self.top],
            "bottom" | "bmargin" => vec![&mut self.bottom],
            "left" | "inner" | "lmargin" => vec![&mut self.inner],
            "right" | "outer" | "rmargin" => vec![&mut self.outer],
            _ => return,
        };
        parts.into_iter().for_each(|part| *part = Some(value.clone()));
        self.span = span;
    }
}
