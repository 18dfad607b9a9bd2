//! GitHub's alerts, and the containers of Python-Markdown: `!!!` and `???` call-outs, `===` tabs, and blocks between `///` lines.

use super::containers::{CODE_INDENT, Closer, Container, Extent};
use super::line::Line;
use super::{Found, Scanner};
use crate::document::Label;
use crate::read::markdown::attributes::Attributes;
use crate::read::markdown::steps::{Owner, Step};
use crate::read::markdown::{Dialect, Extension, callouts};

/// A quotation that starts with `[!NOTE]`. The rest of that line is its title.
pub(super) fn alert<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let inside = line.text().strip_prefix('>')?.trim_start().strip_prefix("[!")?;
    let (kind, rest) = inside.split_at(inside.find(|c: char| !c.is_ascii_alphanumeric() && c != '-')?);
    // Obsidian marks a call-out that folds with a sign.
    let title = rest.strip_prefix(']')?.trim_start_matches(['+', '-']);
    if kind.is_empty() || title.starts_with(|c| c != ' ' && c != '\t') || !scanner.page.has(Extension::Alerts) {
        return None;
    }
    let title = Some(scanner.source.part(title.trim())).filter(|title| !title.text.is_empty());
    Found::container(Container::new(Extent::Quoted(None), callouts::open(kind, title, scanner.span(line))), line)
}

/// `!!! kind "Title"` over an indented body.
pub(super) fn admonition<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let rest = ["!!!", "???+", "???"].iter().find_map(|opener| line.text().strip_prefix(opener))?.trim();
    let (kinds, title) = match rest.split_once('"') {
        Some((kinds, title)) => (kinds, Some(title.strip_suffix('"')?)),
        None => (rest, None),
    };
    let is_word = |word: &str| word.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
    let kind = kinds.split_whitespace().next().or(title.map(|_| "details"))?;
    // "!!! Look out" is an exclamation, unless it is plainly more.
    let is_meant =
        scanner.page.options.dialect == Dialect::MkDocs || callouts::tone(kind).is_some() || has_body(scanner, line);
    if !is_meant || !kinds.split_whitespace().all(is_word) {
        return None;
    }
    let title = title.map(|title| scanner.source.part(title));
    indented(callouts::open(kind, title, scanner.span(line)), line)
}

/// `=== "Label"` over an indented body.
pub(super) fn tab<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let label = line.text().strip_prefix("===")?.trim_start_matches(['+', '!']).trim();
    let label = label.strip_prefix('"')?.strip_suffix('"')?;
    let mut steps = callouts::tab(scanner.source.part(label), scanner.span(line));
    // Material links to a tab by its own slug after that of the heading above.
    let name = format!("{}-{}", slug(scanner.heading), slug(label)).trim_start_matches('-').to_owned();
    if let (Some(Step::Open(tab)), true) = (steps.first_mut(), scanner.tabs.insert(name.clone())) {
        tab.look.labels.push(Label::plain(name));
    }
    indented(steps, line)
}

fn slug(text: &str) -> String {
    /// No link is written to a longer one, and every tab takes a copy of its heading's.
    const SLUG_BYTES: usize = 200;
    let words = text[..text.floor_char_boundary(SLUG_BYTES)]
        .split(' ')
        .filter(|word| !word.is_empty() && !word.starts_with([':', '#']));
    let kept = |word: &str| word.chars().filter(|c| c.is_alphanumeric() || "-_".contains(*c)).collect::<String>();
    words.map(kept).collect::<Vec<String>>().join("-").to_lowercase()
}

fn has_body<'a>(scanner: &Scanner<'a, '_, '_>, line: Line<'a>) -> bool {
    scanner.ahead(line).find(|next| !next.is_blank()).is_some_and(|next| next.indent() >= line.indent() + CODE_INDENT)
}

fn indented(steps: Vec<Step>, line: Line<'_>) -> Option<Found<'_>> {
    Found::container(Container::new(Extent::Indented(line.indent() + CODE_INDENT), steps), line)
}

/// `/// kind | Title`, with indented options under it, up to `///`.
pub(super) fn slashes<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let rest = line.text().strip_prefix("///")?.trim_start_matches('/');
    let closer = Closer::Slashes(line.text().len() - rest.len());
    let (kind, title) = rest.split_once('|').map_or((rest, None), |(kind, title)| (kind, Some(title.trim())));
    let kind = kind.trim();
    if scanner.page.options.dialect != Dialect::MkDocs || kind.is_empty() || kind.contains(' ') {
        return None;
    }
    let options =
        scanner.ahead(line).take_while(|next| !next.is_blank() && next.indent() >= line.indent() + CODE_INDENT);
    let stated = options.clone().find_map(|option| option.text().strip_prefix("type:")).map(str::trim);
    let (span, title) = (scanner.span(line), title.map(|title| scanner.source.part(title)));
    let last = options.last().unwrap_or(line);
    let steps = match (kind, title) {
        ("tab", Some(label)) => callouts::tab(label, span),
        ("caption" | "figure-caption" | "table-caption", _) => return caption(scanner, last, &closer),
        ("html" | "define", _) => Vec::new(),
        (_, title) => callouts::open(stated.unwrap_or(kind), title, span),
    };
    Found::container(Container::fenced(closer, line, steps), last)
}

/// The lines after `opener`, as the caption of the block before.
fn caption<'a>(scanner: &Scanner<'a, '_, '_>, opener: Line<'a>, end: &Closer) -> Option<Found<'a>> {
    let last = scanner.ahead(opener).find(|line| closer(line.text().trim_end()).as_ref() == Some(end))?;
    let lines = scanner.ahead(opener).take_while(|line| line.start < last.start);
    let attributes = Attributes::captioned(scanner.source.joined(lines.map(|line| line.text())));
    Found::leaf(vec![Step::Attributes(Owner::PreviousBlock, attributes)], last)
}

pub(super) fn closer(text: &str) -> Option<Closer> {
    (text.starts_with("///") && text.trim_start_matches('/').is_empty()).then_some(Closer::Slashes(text.len()))
}
