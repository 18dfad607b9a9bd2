//! The syntax tree in the notation of the Markless test suite.

use std::fmt::{Display, Write};

use super::tree::{CompoundOption, Embed, Node, NodeKind, Parameter, Phrase, PhraseKind, Surround};
use crate::document::{Extent, Side, Size, Target};
use crate::style::{Align, Color};

pub(super) fn print(nodes: &[Node]) -> String {
    let mut printer = Printer(String::new());
    printer.list("root", |printer| printer.nodes(nodes));
    printer.0 + "\n"
}

struct Printer(String);

impl Printer {
    fn atom(&mut self, atom: impl Display) {
        if !self.0.is_empty() && !self.0.ends_with('(') {
            self.0.push(' ');
        }
        write!(self.0, "{atom}").expect("a string takes any text");
    }

    fn string(&mut self, text: &str) {
        self.atom(format_args!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")));
    }

    fn list(&mut self, head: impl Display, rest: impl FnOnce(&mut Printer)) {
        self.atom(format_args!("({head}"));
        rest(self);
        self.0.push(')');
    }

    fn bare(&mut self, head: impl Display) {
        self.list(head, |_| {});
    }

    fn named(&mut self, head: &str, text: &str) {
        self.list(head, |printer| printer.string(text));
    }

    fn holding(&mut self, head: impl Display, content: &[Phrase]) {
        self.list(head, |printer| printer.phrases(content));
    }

    fn nodes(&mut self, nodes: &[Node]) {
        for node in nodes {
            self.node(node);
        }
    }

    fn node(&mut self, node: &Node) {
        match &node.kind {
            NodeKind::Paragraph(content) => self.holding("paragraph", content),
            NodeKind::Header(level, content) => self.holding(format_args!("header ({level})"), content),
            NodeKind::QuoteHeader(content) => self.holding("blockquote-header", content),
            NodeKind::Footnote(key, content) => self.holding(format_args!("footnote ({key})"), content),
            NodeKind::Quote(body) => self.list("blockquote", |printer| printer.nodes(body)),
            NodeKind::List(items) => {
                let name = if items[0].number.is_some() { "ordered-list" } else { "unordered-list" };
                self.list(name, |printer| {
                    for item in items {
                        printer.list(format_args!("{name}-item"), |printer| {
                            item.number.iter().for_each(|number| printer.bare(number));
                            printer.nodes(&item.body);
                        });
                    }
                });
            }
            NodeKind::Aligned(align, body) => {
                let name = match align {
                    Align::Left => "left-align",
                    Align::Right => "right-align",
                    Align::Center => "center",
                    Align::Justify => "justify",
                };
                self.list(name, |printer| printer.nodes(body));
            }
            NodeKind::Rule => self.bare("horizontal-rule"),
            NodeKind::Code { options, text, .. } => self.list("code-block", |printer| {
                printer.list("", |printer| options.iter().for_each(|option| printer.string(option)));
                printer.string(text);
            }),
            NodeKind::Embed(Embed { medium: None, target, .. }) => {
                self.list("paragraph", |printer| printer.named("url", target));
            }
            NodeKind::Embed(Embed { medium: Some(medium), target, parameters }) => self.list("embed", |printer| {
                printer.atom(medium.name());
                printer.string(target);
                parameters.iter().for_each(|(parameter, _)| printer.parameter(parameter));
            }),
            NodeKind::Label(name) => self.named("label", name),
            NodeKind::Command(_) | NodeKind::Language(_) => {}
        }
    }

    fn parameter(&mut self, parameter: &Parameter) {
        match parameter {
            Parameter::Loop => self.bare("loop"),
            Parameter::Autoplay => self.bare("autoplay"),
            Parameter::Float(Side::Left) => self.bare("float left"),
            Parameter::Float(Side::Right) => self.bare("float right"),
            Parameter::Width(extent) => self.extent("width", *extent),
            Parameter::Height(extent) => self.extent("height", *extent),
            Parameter::Label(name) => self.named("label", name),
            Parameter::Caption(content) => self.holding("caption", content),
            Parameter::Description(text) => self.named("description", text),
            Parameter::Link(target) => self.link(target),
            Parameter::Options(text) => self.named("options", text),
            Parameter::Language(name) => self.named("language", name),
            Parameter::Start(lines) => self.bare(format_args!("start {lines}")),
            Parameter::End(line) => self.bare(format_args!("end {line}")),
            Parameter::Count(lines) => self.bare(format_args!("end +{lines}")),
            Parameter::Encoding(encoding) => self.named("encoding", &encoding.name().to_ascii_lowercase()),
        }
    }

    fn extent(&mut self, name: &str, extent: Extent) {
        let (number, unit) = match extent {
            Extent::Pixels(number) => (number, "px"),
            Extent::Points(number) => (number, "pt"),
            Extent::Ems(number) => (number, "em"),
            Extent::Percent(number) => (number, "%"),
        };
        self.bare(format_args!("{name} {number} {unit}"));
    }

    fn link(&mut self, target: &Target) {
        if let Target::Label(address) | Target::Address { address, .. } = target {
            self.named("link", address);
        }
    }

    /// Neighbouring pieces of text print as one string.
    fn phrases(&mut self, phrases: &[Phrase]) {
        let mut text = String::new();
        for phrase in phrases {
            match &phrase.kind {
                PhraseKind::Text(piece) => text.push_str(piece),
                PhraseKind::LineEnd { shown: false } => {}
                kind => {
                    self.flush(&mut text);
                    self.directive(kind);
                }
            }
        }
        self.flush(&mut text);
    }

    fn flush(&mut self, text: &mut String) {
        if !text.is_empty() {
            self.string(text);
            text.clear();
        }
    }

    fn directive(&mut self, kind: &PhraseKind) {
        match kind {
            PhraseKind::Text(text) => self.string(text),
            PhraseKind::Surrounded(surround, content) => {
                let name = match surround {
                    Surround::Bold => "bold",
                    Surround::Italic => "italic",
                    Surround::Underline => "underline",
                    Surround::Strikethrough => "strikethrough",
                    Surround::Code => "code",
                    Surround::Subtext => "subtext",
                    Surround::Supertext => "supertext",
                };
                self.holding(name, content);
            }
            PhraseKind::Compound(options, content) => self.list("compound", |printer| {
                printer.list("", |printer| options.iter().for_each(|option| printer.option(option)));
                printer.phrases(content);
            }),
            PhraseKind::Url(address) => self.named("url", address),
            PhraseKind::FootnoteReference(key) => self.bare(format_args!("footnote-reference {key}")),
            PhraseKind::EnDash => self.bare("en-dash"),
            PhraseKind::EmDash => self.bare("em-dash"),
            PhraseKind::Newline | PhraseKind::LineEnd { .. } => self.bare("newline"),
        }
    }

    fn option(&mut self, option: &CompoundOption) {
        match option {
            CompoundOption::Bold => self.bare("bold"),
            CompoundOption::Italic => self.bare("italic"),
            CompoundOption::Underline => self.bare("underline"),
            CompoundOption::Strikethrough => self.bare("strikethrough"),
            CompoundOption::Spoiler => self.bare("spoiler"),
            CompoundOption::SmallCaps => self.bare("small-caps"),
            CompoundOption::Page => self.bare("page"),
            CompoundOption::Font(family) => self.named("font", family),
            CompoundOption::Color(Color(r, g, b)) => self.bare(format_args!("color {r} {g} {b}")),
            CompoundOption::Highlight(Color(r, g, b)) => self.bare(format_args!("highlight {r} {g} {b}")),
            CompoundOption::Size(Size::Points(points)) => self.extent("size", Extent::Points(*points)),
            CompoundOption::Size(Size::Ems(ems)) => self.extent("size", Extent::Ems(*ems)),
            CompoundOption::Language(tag) => self.named("language", tag),
            CompoundOption::Style(name) => self.named("style", name),
            CompoundOption::Index(entry, _) => self.named("index", entry),
            CompoundOption::Cite(keys) => self.named("cite", keys),
            CompoundOption::Link(target) => self.link(target),
        }
    }
}
