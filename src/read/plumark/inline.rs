//! Nodes to the components that run along a line.

use std::mem;

use super::book::classes;
use super::build::{Builder, label, labelled};
use super::sigil::{Face, Sigil};
use super::tree::{Element, Node, NodeKind};
use crate::document::{Block, BlockKind, Extent, Inline, InlineKind, Picture, Script, Size, Style, Target, plain_text};
use crate::read::html;
use crate::source::Problem;
use crate::style::Color;

const HIGHLIGHT: Color = Color(255, 220, 0);
const DELETED: Color = Color(165, 29, 45);
const INSERTED: Color = Color(26, 112, 56);

impl Builder<'_> {
    /// The content of a paragraph, without white space at its ends.
    pub fn inlines(&mut self, nodes: &[Node]) -> Result<Vec<Inline>, Problem> {
        let start = nodes.iter().position(|node| !node.is_blank()).unwrap_or(nodes.len());
        let end = nodes.iter().rposition(|node| !node.is_blank()).map_or(start, |last| last + 1);
        self.run(&nodes[start..end], true)
    }

    fn run(&mut self, nodes: &[Node], trim: bool) -> Result<Vec<Inline>, Problem> {
        let mut content: Vec<Inline> = Vec::with_capacity(nodes.len());
        let (weaves, mut fragments) = (self.begin_weaving(nodes, false), Vec::new());
        for (index, node) in nodes.iter().enumerate() {
            let after_break = content.last().map(|last| matches!(last.kind, InlineKind::Break));
            match &node.kind {
                NodeKind::Text(text) => {
                    // A note's mark clings to the word before it.
                    let ends = nodes.get(index + 1).map_or(trim, |next| {
                        matches!(next.kind, NodeKind::LineEnd)
                            || next.element().is_some_and(|it| it.sigil == Sigil::Note)
                    });
                    let rest = if after_break.unwrap_or(trim) { text.trim_ascii_start() } else { text };
                    let start = text.len() - rest.len();
                    let rest = if ends { rest.trim_ascii_end() } else { rest };
                    if !rest.is_empty() {
                        content.push(Inline::text(rest, node.span.slice(start..start + rest.len())));
                    }
                }
                NodeKind::Ready(kind) => content.push(Inline::new(kind.clone(), node.span)),
                NodeKind::LineEnd if after_break != Some(true) => {
                    content.push(Inline::new(InlineKind::LineEnd { shown: true }, node.span));
                }
                NodeKind::Element(element) if weaves && element.sigil == Sigil::Verbatim => {
                    let place = label(element).map(|label| InlineKind::Anchor(Box::new(label), None));
                    fragments.push(html::Fragment {
                        html: &element.literal.0,
                        span: element.literal.1,
                        after: content.len(),
                    });
                    content.push(Inline::new(place.unwrap_or(InlineKind::Text(String::new())), node.span.slice(0..0)));
                }
                NodeKind::Element(element) => self.inline(element, &mut content)?,
                _ => {}
            }
        }
        if !weaves {
            return Ok(content);
        }
        self.weaving -= 1;
        html::interleave_inlines(content, &fragments, self.sources)
    }

    fn inline(&mut self, element: &Element, content: &mut Vec<Inline>) -> Result<(), Problem> {
        let (span, (literal, literal_span)) = (element.span, &element.literal);
        if element.sigil == Sigil::Media && element.attributes.any(&["float"]).is_some() {
            let caption = self.run(&element.content, true)?;
            let figure = Block::new(self.figure(element, caption), span);
            self.notes.extend(labelled(element, vec![figure]));
            return Ok(());
        }
        if let Some(label) = label(element).filter(|_| !matches!(element.sigil, Sigil::Note | Sigil::Component(_))) {
            content.push(Inline::new(InlineKind::Anchor(Box::new(label), None), span));
        }
        match element.sigil {
            Sigil::Link => content.push(self.link(element)?),
            Sigil::Media => {
                let description = self.run(&element.content, true)?;
                content.push(Inline::new(InlineKind::Picture(Box::new(self.picture(element, &description))), span));
            }
            Sigil::Snippet(_) => {
                let code = vec![Inline::text(literal, *literal_span)];
                content.push(Inline::styled(Style::with(|style| style.code = true), code, span));
            }
            Sigil::Math => content.push(Inline::new(InlineKind::Math(literal.trim().to_owned()), span)),
            Sigil::Verbatim => content.extend(html::inlines(literal, *literal_span, self.sources)?),
            Sigil::Note => {
                let earlier = mem::take(&mut self.notes);
                let body = self.blocks(&element.content)?;
                self.notes = earlier;
                let call = match label(element).map(|label| label.name) {
                    Some(key) => {
                        self.notes.push(Block::new(BlockKind::Note { key: key.clone(), keeps_key: false, body }, span));
                        InlineKind::NoteReference(key)
                    }
                    None => InlineKind::Note(body),
                };
                content.push(Inline::new(call, span));
            }
            Sigil::Component(name) => content.extend(self.inline_component(name, element)?),
            _ => {
                let (style, inner) = (self.style(element), self.run(&element.content, false)?);
                if style == Style::default() {
                    content.extend(inner);
                } else {
                    content.push(Inline::styled(style, inner, span));
                }
            }
        }
        Ok(())
    }

    pub fn target(&self, element: &Element) -> Option<Target> {
        let target = element.attributes.any(&["target", "href"])?;
        Some(Target::Address { address: target.value.trim().to_owned(), base: element.span.file })
    }

    /// A link with no target leads to what its text names; one with no text shows its target.
    pub fn link(&mut self, element: &Element) -> Result<Inline, Problem> {
        let mut content =
            if element.is_block { self.inlines(&element.content)? } else { self.run(&element.content, false)? };
        let target = self.target(element).unwrap_or_else(|| match plain_text(&content) {
            address if is_url(&address) || address.starts_with('#') => {
                Target::Address { address, base: element.span.file }
            }
            text => Target::Label(text),
        });
        if let (Target::Address { address, .. }, true) = (&target, content.is_empty()) {
            content.push(Inline::text(address, element.span));
        }
        Ok(Inline::new(InlineKind::Link(Box::new(target), content), element.span))
    }

    pub fn picture(&mut self, element: &Element, content: &[Inline]) -> Picture {
        let attributes = &element.attributes;
        let address = attributes.any(&["source", "src"]).map_or("", |source| source.value.trim());
        let description = attributes.any(&["alt"]).map_or_else(|| plain_text(content), |alt| alt.value.clone());
        let expected = "a length such as `60%`, `4cm` or `300px`";
        Picture {
            width: self.value(attributes.get("width"), expected, extent),
            height: self.value(attributes.get("height"), expected, extent),
            description: Some(description).filter(|description| !description.is_empty()),
            ..Picture::new(address, element.span.file)
        }
    }

    pub fn color(&mut self, element: &Element, name: &str) -> Option<Color> {
        self.value(element.attributes.get(name), "a colour such as `teal` or `#c04000`", Color::parse)
    }

    /// The look that an element's sigil and attributes ask for.
    pub fn style(&mut self, element: &Element) -> Style {
        let attributes = &element.attributes;
        let size = |text: &str| match extent(text)? {
            Extent::Pixels(pixels) => Some(Size::Points(pixels * 0.75)),
            Extent::Points(points) => Some(Size::Points(points)),
            Extent::Ems(ems) => Some(Size::Ems(ems)),
            Extent::Percent(percent) => Some(Size::Ems(percent / 100.0)),
        };
        let mut style = Style {
            color: self.color(element, "color"),
            background: self.color(element, "background"),
            classes: classes(element),
            size: self.value(attributes.get("size"), "a length such as `9pt` or `1.2em`", size),
            font: attributes.any(&["font"]).map(|font| font.value.clone()),
            language: attributes.any(&["language", "lang"]).map(|language| language.value.clone()),
            ..Style::default()
        };
        let Sigil::Face(face) = element.sigil else { return style };
        match face {
            Face::Span => {}
            Face::Bold => style.bold = true,
            Face::Italic => style.italic = true,
            Face::Struck => style.strike = true,
            Face::Underlined => style.underline = true,
            Face::Subscript => style.script = Some(Script::Sub),
            Face::Superscript => style.script = Some(Script::Super),
            Face::Highlighted => {
                style.highlight = style.color.take().or(style.background.is_none().then_some(HIGHLIGHT))
            }
            Face::Deleted => (style.strike, style.color) = (true, style.color.or(Some(DELETED))),
            Face::Inserted => (style.underline, style.color) = (true, style.color.or(Some(INSERTED))),
        }
        style
    }
}

pub(super) fn is_url(text: &str) -> bool {
    (text.contains("://") || text.starts_with("mailto:")) && !text.contains(char::is_whitespace)
}

/// A CSS length; a bare number is in pixels.
pub(super) fn extent(text: &str) -> Option<Extent> {
    let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '%');
    let amount = digits.trim().parse::<f64>().ok().filter(|amount| amount.is_finite() && *amount > 0.0)?;
    match &text[digits.len()..] {
        "ch" | "ex" => Some(Extent::Ems(amount / 2.0)),
        unit => Extent::of_css(amount, unit),
    }
}
