//! What a fence holds: most often a listing, with its title, line numbers and marks.

mod chunks;
mod hidden;
mod info;
mod marks;
mod terminal;

use info::Info;
pub(super) use info::decorate;
pub(super) use terminal::{opens_terminal, played};

use super::expand::Request;
use super::page::Page;
use super::steps::{Owner, Step};
use super::{Extension, Passage, callouts, math, tex};
use crate::document::{BlockKind, Code};
use crate::read::html::Piece;
use crate::source::Span;

/// The languages of drawings in text, which make no sense in two halves.
const DRAWINGS: [&str; 8] = ["aafigure", "ascii", "asciiart", "bob", "ditaa", "goat", "svgbob", "tree"];
/// A listing with a drawn box in it stays whole up to this many lines. Keeping a longer one whole leaves short pages.
const SHORT_LISTING: usize = 12;

/// A listing of a file, or of part of one.
pub(crate) struct Excerpt {
    pub request: Request,
    /// What would follow the fence.
    pub info: String,
}

impl Excerpt {
    pub fn whole(name: &str, span: Span) -> Excerpt {
        Excerpt { request: Request::snippet(name, span), info: language_of(name).to_owned() }
    }

    /// `file ln[1:9] hl[3,5:6] title["a.py"]`, as markdown-include-variants writes it. Several ranges are shown as one.
    pub fn of_variants(written: &str, span: Span) -> Excerpt {
        let name = written.split(' ').next().unwrap_or(written);
        let option = |key: &str| Some(written.split_once(key)?.1.split_once(']')?.0);
        let number = |text: &str| text.trim().parse::<usize>().ok();
        let mut shown = option(" ln[").unwrap_or("").split([':', ',']).filter_map(number);
        let (first, last) = (shown.next(), shown.next_back());
        // The marked lines are counted in the file.
        let in_excerpt =
            |line: &str| number(line).unwrap_or(0).saturating_sub(first.unwrap_or(1).saturating_sub(1)).to_string();
        let marked = option(" hl[")
            .unwrap_or("")
            .split(',')
            .map(|range| Vec::from_iter(range.split(':').map(in_excerpt)).join("-"));
        let title = option(" title[").map(|title| format!("title={title}")).unwrap_or_default();
        let lines = first.map(|first| format!(":{first}:{}", last.unwrap_or(first))).unwrap_or_default();
        let info = format!("{} {{{}}} {title}", language_of(name), Vec::from_iter(marked).join(","));
        Excerpt { request: Request::snippet(&format!("{name}{lines}"), span), info }
    }

    /// `file#region{1,3 language} [title]`.
    pub fn of_vitepress(written: &str, span: Span) -> Excerpt {
        let (name, rest) = written.split_at(written.find(['{', '[']).unwrap_or(written.len()));
        let request = Request::of_vitepress(name.trim(), span);
        let (braced, title) = rest.split_at(rest.find('[').unwrap_or(rest.len()));
        let words = braced.trim().trim_matches(['{', '}']).split_whitespace();
        let (lines, language): (Vec<&str>, Vec<&str>) =
            words.partition(|word| word.starts_with(|c: char| c.is_ascii_digit()));
        let language = language.first().copied().unwrap_or(language_of(&request.name));
        Excerpt { info: format!("{language} {{{}}} {title}", lines.join(",")), request }
    }
}

fn language_of(name: &str) -> &str {
    std::path::Path::new(name).extension().and_then(|extension| extension.to_str()).unwrap_or("")
}

/// The steps for the `lines` of a fence that stands at `span` and has the words `info`.
pub(super) fn steps(info: &str, lines: Passage, page: &Page, span: Span) -> Vec<Step> {
    let mut info = Info::new(info, span);
    if !page.has(Extension::Common) {
        return vec![listing(&info, &lines, Vec::new(), span)];
    }
    match (info.attributes.get("raw"), info.language.as_deref()) {
        (Some(format), _) => return raw(format, lines, page),
        (_, Some("math" | "$")) => return vec![Step::Piece(Piece::Block(math::equation(&lines.text, None, span)))],
        (_, Some("admonish")) => return admonish(&info, lines, span),
        _ => {}
    }
    let mut steps = Vec::new();
    let lines = match info.is_chunk.then(|| chunks::read(&mut info, &lines, page, &mut steps)) {
        Some(Some(shown)) => shown,
        Some(None) => return steps,
        None => lines,
    };
    let shown = hidden::without_hidden(&info, &lines, page.options);
    let (lines, marks) = marks::take(shown.as_ref().unwrap_or(&lines), page.options.dialect);
    steps.extend([listing(&info, &lines, marks, span), Step::Attributes(Owner::PreviousBlock, info.attributes)]);
    steps
}

fn listing(info: &Info, lines: &Passage, marks: marks::Marks, span: Span) -> Step {
    let text = lines.text.strip_suffix('\n').unwrap_or(&lines.text);
    let text_span = Some(lines.span(0..text.len())).filter(|span| !span.is_nowhere()).unwrap_or(span);
    let keep_together = is_drawing(info.language.as_deref(), text);
    let code = Code {
        language: info.language.clone(),
        text: text.to_owned(),
        text_span,
        marks,
        keep_together,
        ..Code::default()
    };
    Step::block(BlockKind::Code(Box::new(code)), span)
}

/// Whether a listing is a drawing: by its language, by box-drawing characters in a short one, or by them in every line
/// between the first and the last. A long session in a terminal is none, though its programs draw boxes.
fn is_drawing(language: Option<&str>, text: &str) -> bool {
    let is_drawn = |line: &&str| line.contains(|c: char| ('\u{2500}'..='\u{257F}').contains(&c));
    let lines: Vec<&str> = text.lines().collect();
    language.is_some_and(|language| DRAWINGS.contains(&language))
        || match lines.len() {
            ..=SHORT_LISTING => lines.iter().any(is_drawn),
            count => lines[1..count - 1].iter().all(is_drawn),
        }
}

/// Text for one output format of pandoc. TeX is meant for print; the others are not.
pub(super) fn raw(format: &str, text: Passage, page: &Page) -> Vec<Step> {
    if matches!(format, "latex" | "tex") { tex::translate_all(&text, page) } else { Vec::new() }
}

/// The fence of mdbook-admonish, which holds Markdown.
fn admonish(info: &Info, lines: Passage, span: Span) -> Vec<Step> {
    let kind = info.text.split_whitespace().nth(1).filter(|word| !word.contains(['=', '"'])).unwrap_or("note");
    let stated = info.attributes.has("title").then(|| info.attributes.get("title").unwrap_or(""));
    let title = stated
        .or(info.text.split('"').nth(1).filter(|_| !info.text.contains('=')))
        .map(|title| Passage::new(title, span));
    let mut steps = callouts::open(kind.split('.').next().unwrap_or(kind), title, span);
    steps.extend([Step::Blocks(lines), Step::Close]);
    steps
}
