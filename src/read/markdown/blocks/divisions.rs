//! Blocks between `:::` lines: the call-outs of Docusaurus and VitePress, and the divisions of pandoc and Quarto.

use super::containers::{Closer, Container};
use super::line::Line;
use super::{Found, Scanner};
use crate::document::{Block, BlockKind, Command, Inline, Tone};
use crate::read::html::{Element, Look, Role, captioned};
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
    let id = attributes.get("id").unwrap_or("");
    if labels::is_of_float(id) {
        let label = labels::label(id);
        return vec![blocks(move |body| float(body, label, span), span)];
    }
    let quarto_kind = attributes.classes().find_map(|class| class.strip_prefix("callout-"));
    let kind = attributes.classes().find(|class| callouts::tone(class.trim_start_matches("rmd")).is_some());
    let theorem = labels::theorem_word(id).or_else(|| attributes.classes().find_map(labels::theorem_class));
    let inner = match (quarto_kind, theorem, kind, title) {
        (Some(kind), _, _, None) => {
            let (tone, name) = (callouts::tone(kind).unwrap_or(Tone::Plain), callouts::title_of(kind));
            vec![blocks(
                move |body| headed_box(tone, body, |title| title.unwrap_or(vec![Inline::text(name, span)]), span),
                span,
            )]
        }
        (Some(kind), _, _, title) => callouts::open(kind, title, span),
        (_, Some(word), _, Some(name)) => {
            callouts::titled(Tone::Plain, Passage::new(&format!("{word} ({})", name.text), span), span)
        }
        (_, Some(word), _, None) => {
            let text = move |text: &str| Inline::text(text, span);
            let title = move |name: Option<Vec<Inline>>| match name {
                Some(name) => [vec![text(&format!("{word} ("))], name, vec![text(")")]].concat(),
                None => vec![text(word)],
            };
            vec![blocks(move |body| headed_box(Tone::Plain, body, title, span), span)]
        }
        (_, _, Some("aside" | "sidebar"), None) => vec![Step::open(Role::Aside(Tone::Plain), span)],
        (_, _, Some(kind), title) => callouts::open(kind.trim_start_matches("rmd"), title, span),
        _ if attributes.has_class("panel-tabset") => vec![blocks(tabs, span)],
        _ if attributes.has_class("column-margin") => vec![Step::open(Role::Aside(Tone::Plain), span)],
        _ if attributes.has_class("code-group") || attributes.has_class("tabs") => {
            vec![Step::open(Role::Division, span)]
        }
        (_, _, _, Some(title)) => callouts::titled(Tone::Plain, title, span),
        _ => Vec::new(),
    };
    // Classes that made a box have had their effect.
    let look = if inner.is_empty() { Look::of_classes(attributes) } else { Look::of(attributes) };
    [Step::Open(Element { role: Role::Division, look, span })].into_iter().chain(inner).collect()
}

/// A box whose title is made from the heading that opens it, if one does.
fn headed_box(
    tone: Tone,
    mut body: Vec<Block>,
    title: impl FnOnce(Option<Vec<Inline>>) -> Vec<Inline>,
    span: Span,
) -> Vec<Block> {
    let (heading, labels) = match body.first_mut() {
        Some(Block { kind: BlockKind::Heading(heading), .. }) => {
            (Some(std::mem::take(&mut heading.content)), body.remove(0).labels)
        }
        _ => (None, Vec::new()),
    };
    vec![Block { labels, ..Block::new(BlockKind::Aside { tone, title: Some(title(heading)), body }, span) }]
}

/// Quarto's tabs, each of which starts at a heading of the same level as the first.
fn tabs(body: Vec<Block>) -> Vec<Block> {
    let (mut tabs, mut level): (Vec<Block>, _) = (Vec::new(), None);
    for block in body {
        let (span, is_in_tab) = (block.span, level.is_some());
        match (&block.kind, tabs.last_mut().map(|tab| &mut tab.kind)) {
            (BlockKind::Heading(heading), _) if *level.get_or_insert(heading.level) == heading.level => {
                tabs.extend(headed_box(Tone::Plain, vec![block], Option::unwrap_or_default, span));
            }
            (_, Some(BlockKind::Aside { body, .. })) if is_in_tab => body.push(block),
            _ => tabs.push(block),
        }
    }
    tabs
}

/// Quarto's figure, table or listing, whose caption is its last paragraph.
fn float(mut body: Vec<Block>, label: crate::document::Label, span: Span) -> Vec<Block> {
    let has_content = body.len() > 1;
    let caption = match body.pop_if(|last| has_content && matches!(last.kind, BlockKind::Paragraph(_))) {
        Some(Block { kind: BlockKind::Paragraph(content), .. }) => Some(content),
        _ => None,
    };
    let mut body = captioned(body, caption, span);
    body.first_mut().into_iter().for_each(|first| first.labels.push(label.clone()));
    body
}
