//! Carries the macros of TeX from the settings and from each formula to the formulas after it.
//!
//! They are expanded here, in reading order, so that layout can set each formula by itself and in any order.

mod table;

use table::Macros;

use super::Chapter;
use crate::document::{Block, BlockKind, Inline, InlineKind, Visitor, walk_blocks};
use crate::source::{Concern, Problem, Sources, Span};
use crate::style::Settings;

pub(super) fn expand(chapters: &mut [Chapter], settings: &Settings, sources: &mut Sources) {
    let mut expander = Expander { macros: Macros::default(), sources, is_stopped: false };
    if let Err(problem) = expander.read_setting(settings) {
        return expander.sources.report(problem);
    }
    chapters.iter_mut().for_each(|chapter| walk_blocks(&mut expander, &mut chapter.blocks));
}

struct Expander<'a> {
    macros: Macros,
    sources: &'a mut Sources,
    /// The expansions have passed the limit on text.
    is_stopped: bool,
}

impl Expander<'_> {
    /// Every definition has braces, so a value without any is the name of a file.
    fn read_setting(&mut self, settings: &Settings) -> Result<(), Problem> {
        let (value, span) = (settings.math_macros.trim(), settings.origin("math-macros"));
        if value.contains('{') || value.is_empty() {
            self.macros.read_definitions(value);
        } else {
            let path = self.sources.beside(span.file, value);
            let file = self.sources.include(&path, None, span)?;
            self.macros.read_definitions(&self.sources.text(file));
        }
        Ok(())
    }

    /// Returns whether the formula held definitions and nothing else.
    fn formula(&mut self, tex: &mut String, span: Span) -> bool {
        if self.is_stopped || !tex.contains('\\') {
            return false;
        }
        let (expanded, added) = self.macros.expand(tex);
        match expanded {
            Some(expanded) => *tex = expanded,
            None => {
                let problem =
                    Problem::warning(Concern::Formula, span, "the macros in this formula expand past the limit");
                self.sources.report(problem.hint("one of them may be defined by itself"));
            }
        }
        if let Err(problem) = self.sources.charge(added, span) {
            self.is_stopped = true;
            self.sources.report(problem);
        }
        tex.trim().is_empty()
    }
}

impl Visitor for Expander<'_> {
    fn block(&mut self, block: &mut Block) {
        let is_emptied = match &mut block.kind {
            BlockKind::Equation { tex, .. } => self.formula(tex, block.span),
            BlockKind::Paragraph(content)
                if content.iter().any(|inline| matches!(inline.kind, InlineKind::Math(_))) =>
            {
                self.inlines(content);
                content.iter().all(|inline| matches!(&inline.kind, InlineKind::Text(text) if text.trim().is_empty()))
            }
            _ => return self.within_block(block),
        };
        if is_emptied {
            block.kind = Block::placeholder(block.span).kind;
        }
    }

    fn inline(&mut self, inline: &mut Inline) {
        let InlineKind::Math(tex) = &mut inline.kind else { return self.within_inline(inline) };
        if self.formula(tex, inline.span) {
            inline.kind = InlineKind::Text(String::new());
        }
    }
}
