//! The prose of a document, a paragraph at a time and with its language, for steps that mend single characters.

use crate::document::{Block, BlockKind, Inline, InlineKind, Style, Visitor};
use crate::source::Span;
use crate::style::{Language, Locale};

/// What stands in a [`Passage`] for code, a formula or a picture.
pub(super) const OBJECT: char = '\u{FFFC}';
/// What stands there for a line break.
pub(super) const BREAK: char = '\u{2028}';

/// The language that `style` changes to.
pub(super) fn language_of(style: &Style) -> Option<Language> {
    style.language.as_deref().and_then(Language::parse)
}

/// Calls `mend` on each paragraph, heading, caption and line of verse, but on no code.
pub(super) struct Prose<F> {
    locale: &'static Locale,
    mend: F,
}

impl<F: FnMut(&mut Vec<Inline>, &'static Locale)> Prose<F> {
    pub fn new(language: &Language, mend: F) -> Prose<F> {
        Prose { locale: language.locale(), mend }
    }
}

impl<F: FnMut(&mut Vec<Inline>, &'static Locale)> Visitor for Prose<F> {
    fn block(&mut self, block: &mut Block) {
        let outer = self.locale;
        match &block.kind {
            BlockKind::Styled { style, .. } if style.code => return,
            BlockKind::Styled { style, .. } => self.locale = language_of(style).map_or(outer, |own| own.locale()),
            _ => {}
        }
        self.within_block(block);
        self.locale = outer;
    }

    fn inlines(&mut self, content: &mut Vec<Inline>) {
        (self.mend)(content, self.locale);
        content.iter_mut().for_each(|inline| self.inline(inline));
    }

    /// Looks for notes, which are paragraphs of their own.
    fn inline(&mut self, inline: &mut Inline) {
        match &mut inline.kind {
            InlineKind::Styled(_, inner) | InlineKind::Link(_, inner) => {
                inner.iter_mut().for_each(|inline| self.inline(inline))
            }
            _ => self.within_inline(inline),
        }
    }
}

/// Whether `test` holds for any of `content`, at any depth.
pub(super) fn holds(content: &[Inline], test: &impl Fn(&InlineKind) -> bool) -> bool {
    content.iter().any(|inline| {
        test(&inline.kind)
            || matches!(&inline.kind, InlineKind::Styled(_, inner) | InlineKind::Link(_, inner) if holds(inner, test))
    })
}

/// The text of a paragraph, joined across styles and links, so that a character's neighbours can be seen.
#[derive(Default)]
pub(super) struct Passage<'a> {
    pub text: String,
    pub pieces: Vec<Piece<'a>>,
}

/// A part of a passage that may change.
pub(super) struct Piece<'a> {
    pub words: &'a mut String,
    /// Its offset in the passage.
    pub start: usize,
    pub span: Span,
    pub locale: &'static Locale,
}

/// What takes the place of the one character at an offset of a passage.
pub(super) type Edit = (usize, String);

impl<'a> Passage<'a> {
    pub fn of(content: &'a mut [Inline], locale: &'static Locale) -> Passage<'a> {
        let mut passage = Passage::default();
        passage.add(content, locale);
        passage
    }

    fn add(&mut self, content: &'a mut [Inline], locale: &'static Locale) {
        for Inline { kind, span } in content {
            match kind {
                InlineKind::Text(words) => {
                    let start = self.text.len();
                    self.text.push_str(words);
                    self.pieces.push(Piece { words, start, span: *span, locale });
                }
                InlineKind::Styled(style, _) if style.code || style.key => self.text.push(OBJECT),
                InlineKind::Styled(style, inner) => {
                    self.add(inner, language_of(style).map_or(locale, |own| own.locale()))
                }
                InlineKind::Link(_, inner) => self.add(inner, locale),
                InlineKind::Break | InlineKind::LineEnd { shown: true } => self.text.push(BREAK),
                InlineKind::Anchor(..)
                | InlineKind::Index(_)
                | InlineKind::LineEnd { shown: false }
                | InlineKind::Call { .. }
                | InlineKind::Note(_)
                | InlineKind::NoteReference(_) => {}
                _ => self.text.push(OBJECT),
            }
        }
    }

    /// Writes `edits` back to the pieces. Of two for one character, the first counts.
    pub fn apply(self, mut edits: Vec<Edit>) {
        edits.sort_by_key(|(at, _)| *at);
        edits.dedup_by_key(|(at, _)| *at);
        let mut edits = edits.into_iter().peekable();
        for Piece { words, start, .. } in self.pieces {
            let (mut changed, mut done) = (String::new(), 0);
            while let Some((at, new)) = edits.next_if(|(at, _)| *at < start + words.len()) {
                let Some(at) = at.checked_sub(start) else { continue };
                changed.extend([&words[done..at], &new]);
                done = words.ceil_char_boundary(at + 1);
            }
            if done > 0 {
                *words = changed + &words[done..];
            }
        }
    }
}

/// Makes text of the line ends that the `reflow` setting turns into spaces, so that they can be edited as spaces are.
pub(super) fn reflow(content: &mut [Inline]) {
    for inline in content {
        match &mut inline.kind {
            InlineKind::LineEnd { .. } => inline.kind = InlineKind::Text("\n".to_owned()),
            InlineKind::Styled(_, inner) | InlineKind::Link(_, inner) => reflow(inner),
            _ => {}
        }
    }
}
