//! Components, in the still form that they take on paper.

use std::mem;

use super::book;
use super::build::{Builder, paragraph, words};
use super::list::list;
use super::sigil::Sigil;
use super::tree::{Element, Member, Node};
use crate::document::{
    Block, BlockKind, Command, Inline, InlineKind, Label, ListItem, Marker, Numerals, Style, Tone, plain_text,
};
use crate::source::{Concern, Problem};

const NAMES: [&str; 24] = [
    "spoiler", "summary", "menu", "option", "form", "field", "nav", "entry", "deck", "card", "panel", "tile", "stack",
    "tab", "flow", "step", "folder", "file", "tag", "link", "radio", "group", "filter", "progress",
];
/// The length of a blank, in ems.
const BLANK: f64 = 12.0;
/// Longer than any line, so that a blank fills its own.
const WHOLE_LINE: f64 = 200.0;
/// The lines of a text area: unless it says otherwise, and at most.
const ROWS: usize = 3;
const MOST_ROWS: usize = 30;

pub(super) fn is_known(name: &str) -> bool {
    NAMES.contains(&name) || book::is_known(name)
}

/// Whether it can stand amid a line of text.
pub(super) fn is_inline(name: &str) -> bool {
    matches!(name, "tag" | "link" | "progress" | "field" | "spoiler" | "cite" | "index")
}

/// Whether two components side by side are items of one list.
pub(super) fn share_a_list(first: &str, next: &str) -> bool {
    match first {
        "folder" | "file" => matches!(next, "folder" | "file"),
        "option" | "radio" | "entry" | "step" => first == next,
        _ => false,
    }
}

impl Builder<'_> {
    pub fn components(&mut self, name: &str, run: &[Member], blocks: &mut Vec<Block>) -> Result<(), Problem> {
        if !share_a_list(name, name) {
            blocks.extend(anchored(run[0].element, self.component(name, run[0].element)?));
            return Ok(());
        }
        let mut items = Vec::new();
        for (number, Member { element, .. }) in (1..).zip(run) {
            let is_chosen = element.attributes.is_on("checked") || element.attributes.is_on("selected");
            let (marker, body) = match name {
                "option" if kind_of(element) == "checkbox" => (Marker::Check(is_chosen), self.titled(element)?),
                "option" | "radio" => (Marker::Radio(is_chosen), self.titled(element)?),
                "step" => (Marker::Number(number, Numerals::Arabic), self.titled(element)?),
                "entry" => (Marker::Bullet, self.entry(element)?),
                _ => (Marker::Branch, self.branch(element)?),
            };
            let body = anchored(element, body);
            if element.sigil == Sigil::Component("folder") && !self.in_folder {
                // The root of a tree hangs from no branch.
                blocks.extend(list(mem::take(&mut items)).into_iter().chain(body));
            } else {
                items.push(ListItem { marker, body, span: element.span });
            }
        }
        blocks.extend(list(items));
        Ok(())
    }

    fn component(&mut self, name: &str, element: &Element) -> Result<Vec<Block>, Problem> {
        let boxed = |title, body| vec![Block::new(BlockKind::Aside { tone: Tone::Plain, title, body }, element.span)];
        let is_empty = element.content.iter().all(Node::is_blank);
        Ok(match name {
            "nav" if is_empty => {
                let contents = Block::new(BlockKind::Command(Command::Contents), element.span);
                self.titled(element)?.into_iter().chain([contents]).collect()
            }
            "menu" | "nav" | "deck" | "panel" | "stack" | "flow" | "group" => self.titled(element)?,
            "card" | "tile" | "tab" | "form" => boxed(title(element), self.blocks(&element.content)?),
            "spoiler" => {
                let is_summary = |node: &Node| node.element().is_some_and(|it| it.sigil == Sigil::Component("summary"));
                let at = element.content.iter().position(is_summary).filter(|_| title(element).is_none());
                match at.and_then(|at| Some((at, element.content[at].element()?))) {
                    Some((at, summary)) => {
                        let (line, mut body) = self.line(&summary.content)?;
                        body.extend(self.blocks(&element.content[..at])?);
                        body.extend(self.blocks(&element.content[at + 1..])?);
                        boxed(Some(joined(title(summary), line)), body)
                    }
                    None => boxed(title(element), self.blocks(&element.content)?),
                }
            }
            "summary" => {
                let (line, rest) = self.line(&element.content)?;
                bold(joined(title(element), line)).into_iter().chain(rest).collect()
            }
            "filter" => {
                let blank = Inline::new(InlineKind::Blank(BLANK), element.span);
                let prompt = paragraph(joined(title(element), vec![blank]));
                prompt.into_iter().chain(self.blocks(&element.content)?).collect()
            }
            "link" if element.content.iter().any(Node::is_block) => self.linked(element)?,
            "link" => {
                let button = paragraph(self.inline_component(name, element)?);
                button.into_iter().chain(mem::take(&mut self.notes)).collect()
            }
            "tag" | "progress" | "field" => {
                let (line, rest) = self.line(&element.content)?;
                paragraph(self.control(name, element, line)).into_iter().chain(rest).collect()
            }
            _ if book::is_known(name) => self.book_component(name, element)?,
            _ => {
                let message = format!("there is no component `{name}`, so its content is printed in a box");
                self.sources
                    .report(Problem::warning(Concern::UnknownMarkup, element.span, message).suggest(name, NAMES));
                let heading = joined(Some(vec![Inline::text(name, element.span)]), title(element).unwrap_or_default());
                boxed(Some(heading), self.blocks(&element.content)?)
            }
        })
    }

    pub fn inline_component(&mut self, name: &str, element: &Element) -> Result<Vec<Inline>, Problem> {
        if name == "link" {
            return Ok(vec![Inline::styled(
                Style::with(|style| style.badge = true),
                vec![self.link(element)?],
                element.span,
            )]);
        }
        let content = self.inlines(&element.content)?;
        Ok(self.control(name, element, content))
    }

    /// A component that fits on a line, round its `content`.
    fn control(&mut self, name: &str, element: &Element, content: Vec<Inline>) -> Vec<Inline> {
        let (attributes, span) = (&element.attributes, element.span);
        match name {
            "tag" => vec![Inline::styled(
                Style { badge: true, ..self.style(element) },
                joined(title(element), content),
                span,
            )],
            "progress" => {
                let most = self.value(attributes.get("max"), "a number above zero", |text| {
                    number(text).filter(|most| *most > 0.0)
                });
                let share = match attributes.get("value") {
                    None => share(&plain_text(&content), most),
                    value => self.value(value, "a number such as `0.4`, `40%` or `2/5`", |text| share(text, most)),
                };
                let bar = Inline::new(InlineKind::Progress(share.unwrap_or(0.0)), span);
                joined(title(element), joined(Some(vec![bar]), content))
            }
            "field" => {
                let prompt = Some(content).filter(|content| !content.is_empty());
                let prompt = match (prompt, attributes.any(&["title", "label"])) {
                    (Some(prompt), title) => Some(joined(title.map(words), prompt)),
                    (None, _) => title(element).or(attributes.any(&["placeholder"]).map(words)),
                };
                self.field(element, prompt)
            }
            "cite" | "index" => self.marked(name, element, content),
            _ => joined(title(element), content),
        }
    }

    /// What is filled in on paper: a box to tick, a button, or one or more lines to write on.
    fn field(&mut self, element: &Element, prompt: Option<Vec<Inline>>) -> Vec<Inline> {
        let (attributes, span) = (&element.attributes, element.span);
        let value = attributes.any(&["value"]).map(words);
        let is_chosen = attributes.is_on("checked") || attributes.is_on("selected");
        let sign = |on: &str, off: &str| Some(vec![Inline::text(if is_chosen { on } else { off }, span.slice(0..0))]);
        let filled = |value| Inline::styled(Style::with(|style| style.underline = true), value, span);
        match kind_of(element).as_str() {
            "checkbox" => joined(sign("☑", "☐"), prompt.or(value).unwrap_or_default()),
            "radio" => joined(sign("◉", "○"), prompt.or(value).unwrap_or_default()),
            "submit" | "reset" | "button" => {
                vec![Inline::styled(
                    Style::with(|style| style.badge = true),
                    joined(prompt, value.unwrap_or_default()),
                    span,
                )]
            }
            kind if kind == "textarea" || attributes.get("rows").is_some() => {
                let expected = format!("a number from 1 to {MOST_ROWS}");
                let rows = self.value(attributes.get("rows"), &expected, |rows| {
                    rows.parse().ok().filter(|rows| (1..=MOST_ROWS).contains(rows))
                });
                let blanks =
                    std::iter::repeat_n(vec![Inline::new(InlineKind::Blank(WHOLE_LINE), span)], rows.unwrap_or(ROWS));
                let lines: Vec<Vec<Inline>> = prompt.into_iter().chain(value).chain(blanks).collect();
                lines.join(&Inline::new(InlineKind::Break, span))
            }
            _ => joined(prompt, vec![value.map_or(Inline::new(InlineKind::Blank(BLANK), span), filled)]),
        }
    }

    /// The content under its title in bold; a title with no content is plain.
    fn titled(&mut self, element: &Element) -> Result<Vec<Block>, Problem> {
        let body = self.blocks(&element.content)?;
        // The name of a choice tells which group it is in, and is not for the reader.
        let is_choice = matches!(element.sigil, Sigil::Component("option" | "radio"));
        let heading = match body.is_empty() {
            true => title(element).and_then(paragraph),
            false if is_choice => element.attributes.any(&["title", "label"]).map(words).and_then(bold),
            false => title(element).and_then(bold),
        };
        Ok(heading.into_iter().chain(body).collect())
    }

    /// A link, and under it the entries that it holds.
    fn entry(&mut self, element: &Element) -> Result<Vec<Block>, Problem> {
        let content = &element.content;
        let start = content.iter().take_while(|node| node.is_blank()).count();
        let (line, rest) =
            content[start..].split_at(content[start..].iter().take_while(|node| !node.is_block()).count());
        let target = self.target(element);
        let mut text = joined(title(element), self.inlines(line)?);
        let is_linked =
            text.iter().any(|inline| matches!(inline.kind, InlineKind::Link(..) | InlineKind::Reference(_)));
        if let Some(target) = target.filter(|_| !is_linked) {
            if text.is_empty() {
                text.extend(element.attributes.any(&["target", "href"]).into_iter().flat_map(words));
            }
            text = vec![Inline::new(InlineKind::Link(Box::new(target), text), element.span)];
        }
        Ok(paragraph(text).into_iter().chain(mem::take(&mut self.notes)).chain(self.blocks(rest)?).collect())
    }

    /// The name of a file or folder, and what it holds or is said of it.
    fn branch(&mut self, element: &Element) -> Result<Vec<Block>, Problem> {
        let outer = mem::replace(&mut self.in_folder, true);
        let (line, rest) = self.line(&element.content)?;
        self.in_folder = outer;
        let name = joined(title(element), line);
        let name = if element.sigil == Sigil::Component("folder") { bold(name) } else { paragraph(name) };
        Ok(name.into_iter().chain(rest).collect())
    }
}

/// The `type` of a field or an option, as in HTML.
fn kind_of(element: &Element) -> String {
    element.attributes.any(&["type"]).map(|kind| kind.value.trim().to_lowercase()).unwrap_or_default()
}

fn title(element: &Element) -> Option<Vec<Inline>> {
    element.attributes.any(&["title", "label", "summary", "name"]).map(words)
}

/// A component's `label` is its title, so links find it by its `id`.
fn anchored(element: &Element, mut blocks: Vec<Block>) -> Vec<Block> {
    if let (Some(id), Some(first)) = (element.attributes.any(&["id"]), blocks.first_mut()) {
        first.labels.push(Label::plain(id.value.trim()));
    }
    blocks
}

fn bold(content: Vec<Inline>) -> Option<Block> {
    let span = content.first()?.span.to(content.last()?.span);
    paragraph(vec![Inline::styled(Style::with(|style| style.bold = true), content, span)])
}

/// Both parts, with a space between.
fn joined(first: Option<Vec<Inline>>, second: Vec<Inline>) -> Vec<Inline> {
    let mut content = first.unwrap_or_default();
    if let (false, Some(next)) = (content.is_empty(), second.first()) {
        content.push(Inline::text(" ", next.span.slice(0..0)));
    }
    content.extend(second);
    content
}

fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

/// With no `most`, a number up to 1 is a share and a greater one a percentage.
fn share(text: &str, most: Option<f64>) -> Option<f64> {
    let share = if let Some(percent) = text.strip_suffix('%') {
        number(percent)? / 100.0
    } else if let Some((part, whole)) = text.split_once('/') {
        number(part)? / number(whole).filter(|whole| *whole > 0.0)?
    } else {
        let value = number(text)?;
        value / most.unwrap_or(if value > 1.0 { 100.0 } else { 1.0 })
    };
    Some(share.clamp(0.0, 1.0))
}
