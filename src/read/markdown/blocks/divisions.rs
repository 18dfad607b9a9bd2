//! Blocks between `:::` lines: the call-outs of Docusaurus and VitePress, and the divisions of pandoc and Quarto.

use super::containers::{Closer, Container};
use super::line::Line;
use super::{Found, Scanner, quarto};
use crate::document::{Block, BlockKind, Command, Tone};
use crate::read::html::{Element, Look, Role};
use crate::read::markdown::attributes::{Attributes, Sign};
use crate::read::markdown::steps::Step;
use crate::read::markdown::{Dialect, Passage, callouts, labels};
use crate::source::{Concern, Span};

pub(super) fn closer(text: &str) -> Option<Closer> {
    (text.starts_with(":::") && text.trim_start_matches(':').is_empty()).then_some(Closer::Colons(text.len()))
}

/// `::: package.module` with indented options, which mkdocstrings fills by running Python.
pub(super) fn autodoc<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let name = line.text().strip_prefix("::: ")?.trim();
    let is_path =
        name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || "._/:-".contains(c));
    let is_meant = match scanner.page.options.dialect {
        Dialect::MkDocs => callouts::tone(name).is_none(),
        Dialect::Auto => name.contains('.'),
        _ => false,
    };
    if !is_path || !is_meant {
        return None;
    }
    let span = scanner.source.span_of(name);
    let message = "reference text that a program makes from source code is left out; only its name is printed";
    let steps =
        vec![Step::styled_text(|style| style.code = true, name, span), Step::warn(Concern::NotRendered, span, message)];
    Found::leaf([Step::open(Role::Division, span)].into_iter().chain(steps).collect(), scanner.end_of_indented(line))
}

/// `:::kind[Title]{attributes}`, `::: kind Title` or `::: {attributes}`.
pub(super) fn division<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let rest = line.text().strip_prefix(":::")?.trim_start_matches(':');
    let closer = Closer::Colons(line.text().len() - rest.len());
    let (source, span) = (scanner.source, scanner.span(line));
    let rest = rest.trim().trim_end_matches(':').trim_end();
    let (kind, rest) =
        rest.split_at(rest.find(|c: char| !c.is_alphanumeric() && !"-_".contains(c)).unwrap_or(rest.len()));
    let (title, mut attributes) = match Attributes::in_braces(rest.trim_start(), Sign::Equals, source) {
        Some((attributes, length)) => (&rest.trim_start()[length..], attributes),
        None if kind.is_empty() && rest != "{}" => return None,
        None => Attributes::at_end(rest, source)
            .filter(|(before, found)| !found.starts_with_word || before.ends_with(' ') && found.words == ["open"])
            .unwrap_or((rest.trim_end_matches("{}"), Attributes::none(span))),
    };
    for class in attributes.words.clone().iter().map(String::as_str).filter(|_| kind.is_empty()).chain([kind]) {
        attributes.set("class", class);
    }
    let title = title.trim();
    let title = title.strip_prefix('[').and_then(|title| title.strip_suffix(']')).unwrap_or(title);
    let title = Some(source.part(title)).filter(|title| !title.text.is_empty());
    let title = title.or_else(|| attributes.any(&["title", "name"]).map(|title| Passage::new(title, span)));
    let mut steps = meaning(&attributes, title, span);
    // The list of references goes after whatever else its division holds, which is at most a heading.
    if attributes.get("id") == Some("refs") {
        steps = vec![blocks(
            move |body| [body, vec![Block::new(BlockKind::Command(Command::Bibliography), span)]].concat(),
            span,
        )];
    }
    Found::container(Container::fenced(closer, line, steps), line)
}

fn blocks(shape: impl FnOnce(Vec<Block>) -> Vec<Block> + 'static, span: Span) -> Step {
    Step::open(Role::Blocks(Box::new(shape)), span)
}

/// The steps that open a division with these attributes.
pub(crate) fn meaning(attributes: &Attributes, title: Option<Passage>, span: Span) -> Vec<Step> {
    if attributes.is_for_other_formats() {
        return vec![Step::open(Role::Hidden, span)];
    }
    let id = attributes.get("id");
    if let Some(label) = id.filter(|id| labels::is_of_float(id)).map(labels::label) {
        return vec![blocks(move |body| quarto::float(body, label, span), span)];
    }
    if let Some((word, label)) = labels::theorem(id, attributes.classes()) {
        let name = title.map(|title| title.text);
        return vec![blocks(move |body| quarto::theorem(word, name, label, body, span), span)];
    }
    let quarto_kind = attributes.classes().find_map(|class| class.strip_prefix("callout-"));
    // bookdown's own call-outs are `rmdnote` and the like.
    let kind =
        attributes.classes().map(|class| class.trim_start_matches("rmd")).find(|kind| callouts::tone(kind).is_some());
    let inner = match (quarto_kind.or(kind), title) {
        (Some(kind), None) if quarto_kind.is_some() => {
            let (tone, name) = (callouts::tone(kind).unwrap_or(Tone::Plain), callouts::title_of(kind));
            vec![blocks(move |body| quarto::callout(tone, &name, body, span), span)]
        }
        (Some("aside" | "sidebar"), None) => vec![Step::open(Role::Aside(Tone::Plain), span)],
        (Some(kind), title) => callouts::open(kind, title, span),
        _ if attributes.has_class("panel-tabset") => vec![blocks(quarto::tabs, span)],
        _ if attributes.has_class("column-margin") => vec![Step::open(Role::Aside(Tone::Plain), span)],
        _ if attributes.has_class("code-group") || attributes.has_class("tabs") => {
            vec![Step::open(Role::Division, span)]
        }
        (_, Some(title)) => callouts::titled(Tone::Plain, title, span),
        _ => Vec::new(),
    };
    // Classes that made a box have had their effect.
    let look = if inner.is_empty() { Look::of_classes(attributes) } else { Look::of(attributes) };
    [Step::Open(Element { role: Role::Division, look, span })].into_iter().chain(inner).collect()
}
