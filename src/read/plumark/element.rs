//! Single elements that are set as blocks.

use std::mem;

use super::book::classes;
use super::build::{Builder, label, labelled, paragraph, words};
use super::inline::{extent, is_url};
use super::sigil::Sigil;
use super::tree::{Element, Member, Node, NodeKind};
use crate::document::{
    Block, BlockKind, Caption, Code, Figure, Heading, Inline, InlineKind, Side, Target, Tone, plain_text,
};
use crate::read::html;
use crate::source::Problem;

impl Builder<'_> {
    /// Adds an element to `blocks`. A `run` of more than one is the lines of a quotation or alignment.
    pub fn element(&mut self, run: &[Member], blocks: &mut Vec<Block>) -> Result<(), Problem> {
        let element = run[0].element;
        let attributes = &element.attributes;
        let span = element.span.to(run[run.len() - 1].element.span);
        let mut after = Vec::new();
        let kind = match element.sigil {
            Sigil::Note => return self.note(element, blocks),
            Sigil::Link => {
                let linked = self.linked(element)?;
                blocks.extend(labelled(element, linked));
                return Ok(());
            }
            Sigil::Verbatim => {
                blocks.extend(labelled(element, html::blocks(&element.literal.0, element.literal.1, self.sources)?));
                return Ok(());
            }
            Sigil::Heading(level) => {
                let content;
                (content, after) = self.line(&element.content)?;
                let is = |class: &str| classes(element).iter().any(|own| own == class);
                let heading = Heading::new(if is("part") { 0 } else { level }, content);
                BlockKind::Heading(Heading { numbered: !is("unnumbered"), listed: !is("unlisted"), ..heading })
            }
            Sigil::Media => {
                let content;
                (content, after) = self.line(&element.content)?;
                self.figure(element, content)
            }
            Sigil::Snippet(language) => BlockKind::Code(Box::new(Code {
                language: Some(language.to_owned()).filter(|language| !language.is_empty()),
                text: element.literal.0.clone(),
                text_span: element.literal.1,
                caption: caption(element),
                ..Code::default()
            })),
            Sigil::Math => {
                let tex = element.literal.0.trim().to_owned();
                BlockKind::Equation { tex, numbered: label(element).is_some(), number: None }
            }
            Sigil::Quote => {
                let source = attributes.any(&["source"]).map(|source| {
                    let target = Target::Address { address: source.value.clone(), base: span.file };
                    let link = || vec![Inline::new(InlineKind::Link(Box::new(target), words(source)), source.span)];
                    if is_url(&source.value) { link() } else { words(source) }
                });
                BlockKind::Quote { body: self.lines(run)?, source }
            }
            Sigil::Align(align) => {
                let width = self.value(attributes.get("max-width"), "a length such as `60%` or `20em`", extent);
                BlockKind::Aligned { align, width, body: self.lines(run)? }
            }
            Sigil::Aside => self.aside(element)?,
            _ => BlockKind::Styled { style: Box::new(self.style(element)), body: self.blocks(&element.content)? },
        };
        blocks.extend(labelled(element, vec![Block::new(kind, span)]));
        blocks.append(&mut after);
        Ok(())
    }

    fn lines(&mut self, run: &[Member]) -> Result<Vec<Block>, Problem> {
        if let [only] = run {
            return self.blocks(&only.element.content);
        }
        let mut nodes = Vec::new();
        for Member { element, .. } in run {
            nodes.push(Node { kind: NodeKind::LineEnd, span: element.span.slice(0..0) });
            nodes.extend_from_slice(&element.content);
        }
        self.blocks(&nodes)
    }

    pub fn figure(&mut self, element: &Element, content: Vec<Inline>) -> BlockKind {
        let attributes = &element.attributes;
        let picture = self.picture(element, &content);
        let float = self.value(attributes.get("float"), "`left` or `right`", |side| match side {
            "left" => Some(Side::Left),
            "right" => Some(Side::Right),
            _ => None,
        });
        let mut caption = caption(element);
        if caption.content.is_empty() && plain_text(&content) != picture.address {
            caption.content = content;
        }
        let plate = classes(element).iter().any(|class| class == "plate");
        BlockKind::Figure(Box::new(Figure { float, caption, plate, ..Figure::new(picture) }))
    }

    fn aside(&mut self, element: &Element) -> Result<BlockKind, Problem> {
        let kind = element.attributes.any(&["type"]);
        let tone = match kind.map(|kind| kind.value.trim().to_lowercase()).as_deref() {
            Some("note" | "info") => Tone::Note,
            Some("tip" | "hint" | "success") => Tone::Tip,
            Some("important") => Tone::Important,
            Some("warning" | "attention") => Tone::Warning,
            Some("caution" | "danger" | "error") => Tone::Caution,
            _ => Tone::Plain,
        };
        let named = kind.map(|kind| {
            let mut letters = kind.value.trim().chars();
            let name: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
            vec![Inline::text(name, kind.span)]
        });
        let title = element.attributes.any(&["title"]).map(words).or(named);
        Ok(BlockKind::Aside { tone, title, body: self.blocks(&element.content)? })
    }

    /// A note with no label is called from the end of the text before it.
    fn note(&mut self, element: &Element, blocks: &mut Vec<Block>) -> Result<(), Problem> {
        let body = self.blocks(&element.content)?;
        if let Some(label) = label(element) {
            blocks.push(Block::new(BlockKind::Note { key: label.name, keeps_key: false, body }, element.span));
            return Ok(());
        }
        let call = Inline::new(InlineKind::Note(body), element.span);
        match last_text(blocks) {
            Some(content) => content.push(call),
            None => blocks.extend(paragraph(vec![call])),
        }
        Ok(())
    }

    /// The blocks of a link: all their text and pictures lead to the target.
    pub fn linked(&mut self, element: &Element) -> Result<Vec<Block>, Problem> {
        if !element.content.iter().any(Node::is_block) {
            let link = self.link(element)?;
            return Ok(paragraph(vec![link]).into_iter().chain(mem::take(&mut self.notes)).collect());
        }
        let mut body = self.blocks(&element.content)?;
        if let Some(target) = self.target(element) {
            self.link_blocks(&mut body, &target)?;
        }
        Ok(body)
    }

    fn link_blocks(&mut self, blocks: &mut [Block], target: &Target) -> Result<(), Problem> {
        for block in blocks {
            if let Target::Address { address, .. } = target {
                self.sources.charge(address.len(), block.span)?;
            }
            match &mut block.kind {
                // The innermost link wins.
                BlockKind::Paragraph(content) | BlockKind::Heading(Heading { content, .. })
                    if !matches!(content[..], [Inline { kind: InlineKind::Link(..), .. }]) =>
                {
                    let link = InlineKind::Link(Box::new(target.clone()), mem::take(content));
                    content.push(Inline::new(link, block.span));
                }
                BlockKind::Figure(figure) => {
                    figure.link.get_or_insert_with(|| target.clone());
                }
                BlockKind::List(items) => {
                    items.iter_mut().try_for_each(|item| self.link_blocks(&mut item.body, target))?
                }
                BlockKind::Quote { body, .. }
                | BlockKind::Aside { body, .. }
                | BlockKind::Aligned { body, .. }
                | BlockKind::Styled { body, .. } => self.link_blocks(body, target)?,
                _ => {}
            }
        }
        Ok(())
    }
}

pub(super) fn caption(element: &Element) -> Caption {
    Caption { content: element.attributes.any(&["caption", "title"]).map(words).unwrap_or_default(), number: None }
}

fn last_text(blocks: &mut [Block]) -> Option<&mut Vec<Inline>> {
    // Notes leave the flow. Only so many are passed over, to keep a long row of them linear.
    let last = blocks.iter_mut().rev().take(64).find(|block| !matches!(block.kind, BlockKind::Note { .. }))?;
    match &mut last.kind {
        BlockKind::Paragraph(content) | BlockKind::Heading(Heading { content, .. }) => Some(content),
        BlockKind::List(items) => last_text(&mut items.last_mut()?.body),
        BlockKind::Definitions(definitions) => last_text(&mut definitions.last_mut()?.body),
        BlockKind::Quote { body, .. }
        | BlockKind::Aside { body, .. }
        | BlockKind::Aligned { body, .. }
        | BlockKind::Styled { body, .. } => last_text(body),
        _ => None,
    }
}
