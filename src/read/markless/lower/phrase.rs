//! Phrases to inline components.

use super::super::tree::{CompoundOption, Phrase, PhraseKind, Surround};
use super::super::url;
use super::{Lowering, index};
use crate::document::{Citation, Inline, InlineKind, Script, Style, Target};
use crate::source::{Concern, Problem, Span};

impl Lowering<'_> {
    pub(super) fn inlines(&mut self, phrases: Vec<Phrase>) -> Vec<Inline> {
        let mut inlines = Vec::with_capacity(phrases.len());
        for Phrase { kind, span } in phrases {
            let kind = match kind {
                // Hyphens that are still text were escaped. Kept apart, `smart-quotes` makes no dash of them.
                PhraseKind::Text(text) if text.contains("--") => {
                    let starts = text
                        .split_inclusive('-')
                        .scan(0, |at, piece| Some((std::mem::replace(at, *at + piece.len()), piece)));
                    inlines.extend(starts.map(|(at, piece)| Inline::text(piece, span.slice(at..at + piece.len()))));
                    continue;
                }
                PhraseKind::Text(text) => InlineKind::Text(text),
                PhraseKind::EnDash => InlineKind::Text("–".to_owned()),
                PhraseKind::EmDash => InlineKind::Text("—".to_owned()),
                PhraseKind::Newline => InlineKind::Break,
                PhraseKind::LineEnd { shown } => InlineKind::LineEnd { shown },
                PhraseKind::FootnoteReference(key) => InlineKind::NoteReference(key),
                PhraseKind::Surrounded(surround, content) => {
                    InlineKind::Styled(Box::new(style_of(surround)), self.inlines(content))
                }
                PhraseKind::Compound(options, content) => {
                    inlines.extend(self.compound(options, content, span));
                    continue;
                }
                PhraseKind::Url(written) => {
                    let (address, punctuation) = written.split_at(url::without_punctuation(&written).len());
                    let cut = (span.end - span.start) as usize - punctuation.len();
                    inlines.push(link_to(address, address, span.slice(0..cut)));
                    if !punctuation.is_empty() {
                        inlines.push(Inline::text(punctuation, span.slice(cut..cut + punctuation.len())));
                    }
                    continue;
                }
            };
            inlines.push(Inline::new(kind, span));
        }
        inlines
    }

    fn compound(&mut self, options: Vec<CompoundOption>, content: Vec<Phrase>, span: Span) -> Vec<Inline> {
        let (mut style, mut link, mut page) = (Style::default(), None, false);
        let mut content = self.inlines(content);
        let (mut marks, mut keys) = (Vec::new(), Vec::new());
        for option in options {
            match option {
                CompoundOption::Bold => style.bold = true,
                CompoundOption::Italic => style.italic = true,
                CompoundOption::Underline => style.underline = true,
                CompoundOption::Strikethrough => style.strike = true,
                CompoundOption::Spoiler => style.spoiler = true,
                CompoundOption::SmallCaps => style.small_caps = true,
                CompoundOption::Font(family) => style.font = Some(family),
                CompoundOption::Color(color) => style.color = Some(color),
                CompoundOption::Highlight(color) => style.highlight = Some(color),
                CompoundOption::Size(size) => style.size = Some(size),
                CompoundOption::Language(language) => style.language = Some(language),
                CompoundOption::Link(target) => link = Some(Box::new(target)),
                CompoundOption::Page => page = true,
                CompoundOption::Style(name) => style.named = Some(name),
                CompoundOption::Index(entry, reach) => marks.push(index::mark(&entry, reach, &content, span)),
                CompoundOption::Cite(more) => keys.push(more),
            }
        }
        let is_url = |target: &Target| matches!(target, Target::Address { address, .. } if url::has_scheme(address));
        let page_of = link.as_ref().filter(|target| page && !is_url(target)).cloned();
        if page && page_of.is_none() {
            let problem =
                Problem::warning(Concern::IgnoredOption, span, "`page` is ignored without a link into the document");
            self.sources.report(problem.hint("write `''page''(#label, page)`"));
        }
        if let Some(target) = link.filter(|_| !content.is_empty()) {
            content = vec![Inline::new(InlineKind::Link(target, content), span)];
            content.extend(page_of.is_some().then(|| Inline::text("\u{A0}", span)));
        }
        content.extend(page_of.map(|target| Inline::new(InlineKind::PageOf(target), span)));
        let space = (!content.is_empty()).then(|| Inline::text(" ", span.slice(0..0)));
        marks.extend(if style == Style::default() { content } else { vec![Inline::styled(style, content, span)] });
        match (!keys.is_empty()).then(|| Citation::of_keys(&keys.join("; "), span)) {
            Some(Ok(citation)) => marks.extend(space.into_iter().chain([citation])),
            Some(Err(problem)) => self.sources.report(problem),
            None => {}
        }
        marks
    }
}

/// A link that reads `text`, to an address written at `span`.
pub(super) fn link_to(address: &str, text: &str, span: Span) -> Inline {
    let target = Target::Address { address: address.to_owned(), base: span.file };
    Inline::new(InlineKind::Link(Box::new(target), vec![Inline::text(text, span)]), span)
}

fn style_of(surround: Surround) -> Style {
    Style::with(|style| match surround {
        Surround::Bold => style.bold = true,
        Surround::Italic => style.italic = true,
        Surround::Underline => style.underline = true,
        Surround::Strikethrough => style.strike = true,
        Surround::Code => style.code = true,
        Surround::Subtext => style.script = Some(Script::Sub),
        Surround::Supertext => style.script = Some(Script::Super),
    })
}
