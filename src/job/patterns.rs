//! Warning of the languages whose hyphenation patterns this build leaves out.

use crate::document::{Block, BlockKind, Document, Inline, InlineKind, Style, Visitor, walk_blocks};
use crate::source::{Concern, Problem, Sources, Span, built_without};
use crate::style::{Language, Settings};
use crate::text::lacks_patterns;

/// Warns once of each such language, where it is first named, or else where the text starts.
pub(super) fn check(document: &mut Document, settings: &Settings, sources: &mut Sources) {
    if cfg!(feature = "copyleft-patterns") || !settings.hyphenate {
        return;
    }
    let mut places = [settings.origin("language")].into_iter().chain(document.blocks.iter().map(|block| block.span));
    let mut uses =
        Uses(vec![(settings.language.clone(), places.find(|span| !span.is_nowhere()).unwrap_or(Span::NOWHERE))]);
    walk_blocks(&mut uses, &mut document.blocks);
    document.notes.iter_mut().for_each(|note| walk_blocks(&mut uses, &mut note.body));
    for (language, span) in uses.0.into_iter().filter(|(language, _)| lacks_patterns(language)) {
        let (tag, why) = (language.tag(), built_without("copyleft-patterns"));
        let message = format!("words in the language `{tag}` are not divided, for {why}");
        sources.report(Problem::warning(Concern::MissingPatterns, span, message));
    }
}

/// Each language, with its first place.
struct Uses(Vec<(Language, Span)>);

impl Uses {
    fn add(&mut self, style: &Style, span: Span) {
        let language = style.language.as_deref().and_then(Language::parse);
        let new = language.filter(|language| self.0.iter().all(|(known, _)| known != language));
        self.0.extend(new.map(|language| (language, span)));
    }
}

impl Visitor for Uses {
    fn block(&mut self, block: &mut Block) {
        if let BlockKind::Styled { style, .. } = &block.kind {
            self.add(style, block.span);
        }
        self.within_block(block);
    }

    fn inline(&mut self, inline: &mut Inline) {
        if let InlineKind::Styled(style, _) = &inline.kind {
            self.add(style, inline.span);
        }
        self.within_inline(inline);
    }
}
