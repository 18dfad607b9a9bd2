//! Turns the tree of tagged elements into components.

use std::mem::take;

use rustc_hash::FxHashSet;

use super::formula::tex;
use super::links::Links;
use super::tags::{Meaning, Role, Tags};
use super::tree::{Element, Kind, Node, TAB};
use crate::document::{
    Block, BlockKind, Caption, Citation, Code, Command, Definition, Figure, Heading, IndexMark, Inline, InlineKind,
    Label, ListItem, Marker, Numerals, Picture, Style, Target, plain_text,
};
use crate::read::layout_command;
use crate::source::{Concern, Problem, Span};

pub(super) fn lower(body: &Element, text: &str, tags: &Tags, warnings: &mut Vec<Problem>) -> Vec<Block> {
    let mut links = Links::default();
    links.gather(body, tags, warnings);
    Lowering { text, tags, links, warnings, unknown_tags: FxHashSet::default(), in_code: false }.blocks(body)
}

struct Lowering<'a> {
    text: &'a str,
    tags: &'a Tags,
    links: Links,
    warnings: &'a mut Vec<Problem>,
    unknown_tags: FxHashSet<String>,
    in_code: bool,
}

impl Lowering<'_> {
    fn blocks(&mut self, parent: &Element) -> Vec<Block> {
        let mut blocks = Vec::new();
        self.flow(parent, &mut blocks);
        blocks
    }

    /// Gathers running text into paragraphs. A block in the midst of it parts it in two.
    fn flow(&mut self, parent: &Element, blocks: &mut Vec<Block>) {
        let mut line = Vec::new();
        for node in &parent.children {
            match node.element().filter(|element| self.is_block(element, parent.children.len() == 1)) {
                Some(element) => {
                    end_paragraph(take(&mut line), blocks);
                    self.block(element, blocks);
                }
                None => self.inline(node, &mut line),
            }
        }
        end_paragraph(line, blocks);
    }

    fn is_block(&self, element: &Element, alone: bool) -> bool {
        let (Kind::Tagged(name) | Kind::Subdocument(name)) = element.kind else { return element.kind != Kind::Link };
        match self.tags.meaning(name).map_or(Role::Text, |meaning| meaning.role) {
            Role::Command(Command::Index) => element.children.is_empty(),
            Role::Quote | Role::Aside(_) | Role::Aligned(_) | Role::Rule => true,
            Role::Named(_) | Role::Directing(_) | Role::Command(_) => true,
            Role::Math | Role::Image => alone,
            Role::Text if element.kind == Kind::Subdocument(name) => {
                !matches!(element.children[..], [] | [Node::Element(Element { kind: Kind::Paragraph, .. })])
            }
            _ => false,
        }
    }

    fn block(&mut self, element: &Element, blocks: &mut Vec<Block>) {
        let kind = match element.kind {
            _ if element.kind.tag().is_some() => return self.tagged_block(element, blocks),
            Kind::LinkDefinition => return,
            Kind::Header(level) => BlockKind::Heading(Heading::new(level, self.inlines(element))),
            Kind::Quote => BlockKind::Quote { body: self.blocks(element), source: None },
            Kind::Verbatim => {
                BlockKind::Code(Box::new(Code { text: verbatim(element), text_span: element.span, ..Code::default() }))
            }
            Kind::Numbered => self.list(element, |number| Marker::Number(number, Numerals::Arabic)),
            Kind::Bulleted => self.list(element, |_| Marker::Bullet),
            Kind::Definitions => self.definitions(element),
            _ => return self.flow(element, blocks),
        };
        blocks.push(Block::new(kind, element.span));
    }

    fn list(&mut self, list: &Element, marker: fn(u64) -> Marker) -> BlockKind {
        let item = |(item, number)| ListItem { marker: marker(number), body: self.blocks(item), span: item.span };
        BlockKind::List(list.elements().zip(1..).map(item).collect())
    }

    fn definitions(&mut self, list: &Element) -> BlockKind {
        let mut definitions: Vec<Definition> = Vec::new();
        for part in list.elements() {
            match definitions.last_mut() {
                Some(last) if part.kind == Kind::Description => last.body = self.blocks(part),
                _ => definitions.push(Definition { term: self.inlines(part), body: Vec::new() }),
            }
        }
        BlockKind::Definitions(definitions)
    }

    fn tagged_block(&mut self, element: &Element, blocks: &mut Vec<Block>) {
        let Meaning { role, style } = self.meaning(element);
        let span = element.span;
        let kind = match role {
            Role::Text => return blocks.extend(self.styled_blocks(element, style)),
            Role::Quote => BlockKind::Quote { body: self.styled_blocks(element, style), source: None },
            Role::Aside(tone) => BlockKind::Aside { tone, title: None, body: self.styled_blocks(element, style) },
            Role::Aligned(align) => BlockKind::Aligned { align, width: None, body: self.styled_blocks(element, style) },
            Role::Math => {
                let equation = BlockKind::Equation { tex: tex(element, self.text), numbered: false, number: None };
                return blocks.extend(style_blocks(style, vec![Block::new(equation, span)], span));
            }
            Role::Image => {
                let (picture, content) = self.picture(element);
                let caption = Caption { content: style_inlines(style, content, span), number: None };
                BlockKind::Figure(Box::new(Figure { caption, ..Figure::new(picture) }))
            }
            Role::Named(name) => return blocks.push(Block::named(name, self.styled_blocks(element, style), span)),
            Role::Directing("part") if !element.children.is_empty() => {
                BlockKind::Heading(Heading::new(0, self.inlines(element)))
            }
            Role::Directing(name) => match layout_command(&format!("{name} {}", element.words()), span) {
                Ok(kind) => kind,
                Err(problem) => {
                    self.warnings.push(problem);
                    return blocks.extend(self.styled_blocks(element, style));
                }
            },
            Role::Rule | Role::Command(_) => {
                let kind =
                    if let Role::Command(command) = role { BlockKind::Command(command) } else { BlockKind::Rule };
                blocks.push(Block::new(kind, span));
                return blocks.extend(self.styled_blocks(element, style));
            }
            _ => {
                let content = self.tagged_inlines(element);
                return match blocks.last_mut().map(|block| &mut block.kind) {
                    // A section that is a note has no words of its own to hang from.
                    Some(BlockKind::Paragraph(before)) if role == Role::Note => before.extend(content),
                    _ => end_paragraph(content, blocks),
                };
            }
        };
        blocks.push(Block::new(kind, span));
    }

    fn styled_blocks(&mut self, element: &Element, style: Style) -> Vec<Block> {
        let outer = self.in_code;
        self.in_code |= style.code;
        let body = self.blocks(element);
        self.in_code = outer;
        style_blocks(style, body, element.span)
    }

    fn meaning(&mut self, element: &Element) -> Meaning {
        let name = element.kind.name();
        if let Some(meaning) = self.tags.meaning(&name) {
            return meaning.clone();
        }
        if self.unknown_tags.insert(name.to_lowercase()) {
            let message = format!("the tag `{name}` has no style, so its text is printed plain");
            let hint = format!("give it one, as in `--set markup-tags.{name}=italic`");
            self.warnings.push(Problem::warning(Concern::UnknownMarkup, element.span, message).hint(hint));
        }
        Meaning::default()
    }

    fn inlines(&mut self, parent: &Element) -> Vec<Inline> {
        let mut line = Vec::with_capacity(parent.children.len());
        parent.children.iter().for_each(|node| self.inline(node, &mut line));
        line
    }

    fn inline(&mut self, node: &Node, line: &mut Vec<Inline>) {
        let element = match node {
            Node::Text(text, span) => return self.push_text(text, *span, line),
            Node::Element(element) => element,
        };
        match element.kind {
            Kind::Tagged(_) | Kind::Subdocument(_) => line.extend(self.tagged_inlines(element)),
            Kind::Link => self.link(element, line),
            Kind::Key | Kind::LinkDefinition => {}
            // Where only a line can stand, as in a header or link, blocks become lines.
            kind => {
                let content = match kind {
                    Kind::Verbatim => verbatim_lines(element),
                    Kind::Section(_) => self.tagged_inlines(element),
                    _ => self.inlines(element),
                };
                if !line.is_empty() && !content.is_empty() {
                    line.push(Inline::new(InlineKind::Break, element.span.slice(0..0)));
                }
                line.extend(content);
            }
        }
    }

    /// Joins pieces that stand side by side on one line of the source.
    fn push_text(&self, text: &str, span: Span, line: &mut Vec<Inline>) {
        match line.last_mut() {
            Some(Inline { kind: InlineKind::Text(before), span: place })
                if place.end == span.start && !self.text[..span.start as usize].ends_with('\n') =>
            {
                before.push_str(text);
                *place = place.to(span);
            }
            _ => {
                // Room for the space that a line end becomes.
                let mut owned = String::with_capacity(text.len() + 1);
                owned.push_str(text);
                line.push(Inline::text(owned, span));
            }
        }
    }

    fn tagged_inlines(&mut self, element: &Element) -> Vec<Inline> {
        let Meaning { role, style } = self.meaning(element);
        let span = element.span;
        let outer = self.in_code;
        self.in_code |= style.code;
        let one = |kind| vec![Inline::new(kind, span)];
        let content = match role {
            Role::Hidden => Vec::new(),
            Role::Note => {
                self.in_code = outer;
                return one(InlineKind::Note(self.styled_blocks(element, style)));
            }
            Role::Math => one(InlineKind::Math(tex(element, self.text))),
            Role::Image => one(InlineKind::Picture(Box::new(self.picture(element).0))),
            Role::Url => {
                let content = self.literal_inlines(element);
                let target = Target::Address { address: plain_text(&content), base: span.file };
                one(InlineKind::Link(Box::new(target), content))
            }
            Role::Label => one(InlineKind::Anchor(Box::new(Label::plain(element.words())), None)),
            Role::Reference => one(InlineKind::Reference(Box::new(Label::plain(element.words())))),
            Role::PageOf => one(InlineKind::PageOf(Box::new(Target::Label(element.words())))),
            Role::Break => [one(InlineKind::Break), self.inlines(element)].concat(),
            Role::Text => self.inlines(element),
            Role::Command(Command::Index) => one(InlineKind::Index(Box::new(IndexMark::parse(&element.words())))),
            Role::Citation => Vec::from_iter(
                Citation::of_keys(&element.words(), span).map_err(|problem| self.warnings.push(problem)).ok(),
            ),
            Role::Quote
            | Role::Aside(_)
            | Role::Aligned(_)
            | Role::Rule
            | Role::Named(_)
            | Role::Directing(_)
            | Role::Command(_) => {
                let message = format!("`{}` makes a block, which cannot stand here", element.kind.name());
                let hint = "move it out of the header, term, link or style; until then its text is printed in line";
                self.warnings.push(Problem::warning(Concern::StrayMarkup, span, message).hint(hint));
                self.inlines(element)
            }
        };
        self.in_code = outer;
        style_inlines(style, content, span)
    }

    /// Content in which brackets are expected, as they are in code.
    fn literal_inlines(&mut self, element: &Element) -> Vec<Inline> {
        let outer = std::mem::replace(&mut self.in_code, true);
        let content = self.inlines(element);
        self.in_code = outer;
        content
    }

    fn link(&mut self, link: &Element, line: &mut Vec<Inline>) {
        match self.links.target(link) {
            Ok(target) => line.push(Inline::new(InlineKind::Link(Box::new(target), self.inlines(link)), link.span)),
            Err(warning) => {
                if !self.in_code && !link.children.is_empty() {
                    self.warnings.push(warning);
                }
                self.push_text("[", link.span.slice(0..1), line);
                for node in &link.children {
                    if let Some(key) = node.element().filter(|child| child.kind == Kind::Key) {
                        self.push_text("|", key.span.slice(0..1), line);
                        key.children.iter().for_each(|node| self.inline(node, line));
                    } else {
                        self.inline(node, line);
                    }
                }
                self.push_text("]", Span { start: link.span.end - 1, ..link.span }, line);
            }
        }
    }

    /// Reads `address|caption`. The caption is also the alternative text.
    fn picture(&mut self, element: &Element) -> (Picture, Vec<Inline>) {
        let mut address = self.literal_inlines(element);
        let mut caption = Vec::new();
        let bar = address.iter().enumerate().find_map(|(index, inline)| match &inline.kind {
            InlineKind::Text(text) => text.split_once('|').map(|(before, after)| {
                let rest = inline.span.slice(text.len() - after.trim_ascii_start().len()..text.len());
                (index, Inline::text(before, inline.span), Inline::text(after.trim_ascii_start(), rest))
            }),
            _ => None,
        });
        if let Some((index, before, after)) = bar {
            caption = address.split_off(index);
            caption[0] = after;
            address.push(before);
            caption.retain(|inline| !matches!(&inline.kind, InlineKind::Text(text) if text.is_empty()));
        }
        let description = Some(plain_text(&caption)).filter(|words| !words.is_empty());
        (Picture { description, ..Picture::new(plain_text(&address), element.span.file) }, caption)
    }
}

fn end_paragraph(mut line: Vec<Inline>, blocks: &mut Vec<Block>) {
    let shows = |inline: &Inline| !matches!(&inline.kind, InlineKind::Text(text) if text.trim_ascii().is_empty());
    let (Some(first), Some(last)) = (line.iter().position(shows), line.iter().rposition(shows)) else { return };
    let span = line[first].span.to(line[last].span);
    line.truncate(last + 1);
    line.drain(..first);
    blocks.push(Block::new(BlockKind::Paragraph(line), span));
}

fn style_blocks(style: Style, body: Vec<Block>, span: Span) -> Vec<Block> {
    if style == Style::default() || body.is_empty() {
        return body;
    }
    vec![Block::new(BlockKind::Styled { style: Box::new(style), body }, span)]
}

fn style_inlines(style: Style, content: Vec<Inline>, span: Span) -> Vec<Inline> {
    if style == Style::default() || content.is_empty() { content } else { vec![Inline::styled(style, content, span)] }
}

fn verbatim(element: &Element) -> String {
    match &element.children[..] {
        [Node::Text(text, _)] => text.replace('\t', TAB),
        _ => String::new(),
    }
}

fn verbatim_lines(element: &Element) -> Vec<Inline> {
    let (text, span) = (verbatim(element), element.span);
    let lines = text.lines().flat_map(|line| [Inline::new(InlineKind::Break, span), Inline::text(line, span)]);
    vec![Inline::styled(Style::with(|style| style.code = true), lines.skip(1).collect(), span)]
}
