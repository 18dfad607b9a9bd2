//! What a reader is told, and what it gives back.

use crate::document::{Block, BlockKind, Style};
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
}

/// Refuses a component that lies `depth` levels down, if that is past the limit.
pub(crate) fn check_nesting(depth: usize, span: Span) -> Result<(), Problem> {
    if depth > limits::NESTING {
        return Err(Problem::error(span, format!("this nests deeper than the limit of {} levels", limits::NESTING)));
    }
    Ok(())
}
