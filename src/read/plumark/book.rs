//! The components and classes that shape a book: verse, epigraphs, citations, index entries and layout commands.

use super::build::{Builder, words};
use super::tree::{Element, Node};
use crate::document::{Block, BlockKind, Citation, Command, IndexMark, Inline, InlineKind, plain_text};
use crate::read::layout_command;
use crate::source::Problem;

/// Whether `name` is a component of this file.
pub(super) fn is_known(name: &str) -> bool {
    matches!(name, "verse" | "epigraph" | "cite" | "columns") || Command::named(name).is_some()
}

/// The names in an element's `class` attribute.
pub(super) fn classes(element: &Element) -> Vec<String> {
    let class = element.attributes.any(&["class"]);
    class.into_iter().flat_map(|class| class.value.split_whitespace()).map(str::to_lowercase).collect()
}

impl Builder<'_> {
    pub fn book_component(&mut self, name: &str, element: &Element) -> Result<Vec<Block>, Problem> {
        let (span, key) = (element.span, element.attributes.any(&["title", "source"]));
        let is_empty = element.content.iter().all(Node::is_blank);
        Ok(match name {
            "verse" => vec![Block::named(name, self.blocks(&element.content)?, span)],
            "epigraph" => {
                let quote = BlockKind::Quote { body: self.blocks(&element.content)?, source: key.map(words) };
                vec![Block::named(name, vec![Block::new(quote, span)], span)]
            }
            "cite" | "index" if key.is_some() || !is_empty => {
                let (line, rest) = self.line(&element.content)?;
                let line = self.marked(name, element, line);
                [Block::new(BlockKind::Paragraph(line), span)].into_iter().chain(rest).collect()
            }
            _ => {
                let command = layout_command(&format!("{name} {}", key.map_or("", |key| &key.value)), span);
                let command = command.map_err(|problem| self.sources.report(problem)).ok();
                command.map(|kind| Block::new(kind, span)).into_iter().chain(self.blocks(&element.content)?).collect()
            }
        })
    }

    /// `content` with the mark of `{index}('entry')[…]` before it, or the citation of `{cite}('key')[…]` after it.
    pub fn marked(&mut self, name: &str, element: &Element, mut content: Vec<Inline>) -> Vec<Inline> {
        let span = element.span;
        let key = element.attributes.any(&["title"]).map(|key| key.value.clone());
        if name == "index" {
            let mark = IndexMark::parse(&key.unwrap_or_else(|| plain_text(&content)));
            content.insert(0, Inline::new(InlineKind::Index(Box::new(mark)), span));
            return content;
        }
        let keys = key.unwrap_or_else(|| plain_text(&std::mem::take(&mut content)));
        match Citation::of_keys(&keys, span) {
            Ok(citation) if content.is_empty() => content.push(citation),
            Ok(citation) => content.extend([Inline::text(" ", span.slice(0..0)), citation]),
            Err(problem) => self.sources.report(problem),
        }
        content
    }
}
