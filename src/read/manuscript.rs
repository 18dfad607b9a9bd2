//! What a reader is told, and what it gives back.

use crate::document::{Block, BlockKind, Heading, Inline, Style};
use crate::source::{Problem, Span, limits};
use crate::style::Assignment;

/// One file as read, with all that it includes.
#[derive(Debug, Default)]
pub(crate) struct Manuscript {
    pub blocks: Vec<Block>,
    /// The settings that it makes for itself, in order. The caller checks them.
    pub settings: Vec<Assignment>,
}

impl Manuscript {
    /// Its tree as an s-expression, and its settings.
    pub fn print(self) -> (String, Vec<Assignment>) {
        (super::sexpr::print(&self.blocks), self.settings)
    }

    /// Makes `title` the heading of this file, unless it opens with one.
    pub fn open_with(&mut self, title: &Assignment) {
        if !self
            .blocks
            .first()
            .is_some_and(|first| matches!(&first.kind, BlockKind::Heading(heading) if heading.level <= 1))
        {
            let heading = Heading::new(1, vec![Inline::text(&title.value, title.span)]);
            self.blocks.insert(0, Block::new(BlockKind::Heading(heading), title.span));
        }
    }

    /// Makes `language` that of this file alone.
    pub fn set_language(&mut self, language: &Assignment) {
        let style = Box::new(Style::with(|style| style.language = Some(language.value.clone())));
        self.blocks =
            vec![Block::new(BlockKind::Styled { style, body: std::mem::take(&mut self.blocks) }, language.span)];
    }
}

/// The settings that change how text is read.
#[derive(Clone, Debug, Default)]
pub(crate) struct ReadOptions {
    /// Markup tags to read as sub-documents, besides `note` and `comment`.
    pub subdocuments: Vec<String>,
    /// Markup tags with the style that each maps to, such as `("term", "bold italic")`.
    pub tags: Vec<(String, String)>,
    pub markdown: super::markdown::Options,
}

/// Refuses a component that lies `depth` levels down, if that is past the limit.
pub(crate) fn check_nesting(depth: usize, span: Span) -> Result<(), Problem> {
    if depth > limits::NESTING {
        return Err(Problem::error(span, format!("this nests deeper than the limit of {} levels", limits::NESTING)));
    }
    Ok(())
}

/// The spaces that may part a mark from its text. People paste the no-break ones without seeing them.
pub(crate) const SPACES: [char; 5] = [' ', '\t', '\u{A0}', '\u{202F}', '\u{2007}'];
