//! Composing stanzas and speeches.

use super::{Composer, Phrase, Scope};
use crate::document::{Stanza, VerseLine};
use crate::layout::geometry::{Glue, Keep};
use crate::layout::type_style::TypeStyle;
use crate::page::Role;
use crate::source::Span;
use crate::style::{Align, Length};

/// A stanza of up to so many lines is kept on one page where that costs little. A sonnet still is.
const SHORT_STANZA: usize = 14;
/// In ems: what one space of the manuscript indents a line by.
const SPACE: f64 = 0.4;
/// In ems: how far the rest of a line that turns over hangs. It lies beyond any usual indent.
const TURNOVER: f64 = 2.4;
/// In ems: how far a speech stands in from its speaker's name.
const SPEECH: f64 = 1.2;

impl<'a> Composer<'a, '_> {
    pub(super) fn stanza(&mut self, stanza: &'a Stanza, span: Span, scope: &Scope<'a>) {
        let (settings, leading, count) = (self.cx.settings, scope.style.leading, stanza.lines.len());
        let apart = if settings.verse && !stanza.speech { leading } else { leading / 2 };
        let apart = settings.paragraph_spacing.resolve(scope.style.size, leading).max(apart);
        // Stanzas that are a whole line apart stay on the lines of the page.
        let gap = if apart == leading { Glue::fixed(apart) } else { Glue::springy(apart) };
        let inner = Scope { parent: self.structure.add(Role::Paragraph, scope.parent, span), ..scope.clone() };
        self.gap(gap);
        for (index, line) in stanza.lines.iter().enumerate() {
            if index == 1 || (index > 0 && index + 1 == count) {
                self.keep(Keep::Close);
            } else if index > 0 && count <= SHORT_STANZA {
                self.keep(Keep::Firm);
            }
            self.verse_line(line, stanza, index, span, &inner);
        }
        self.gap(gap);
    }

    fn verse_line(&mut self, line: &'a VerseLine, stanza: &Stanza, index: usize, span: Span, scope: &Scope<'a>) {
        // A speech in prose is one long line, or its speaker's name and one.
        let is_prose = stanza.speech && stanza.lines.len() <= 2;
        let is_ragged = self.cx.settings.verse && !is_prose && scope.style.align == Align::Justify;
        let align = if is_ragged { Align::Left } else { scope.style.align };
        let style =
            TypeStyle { align, hyphenate: scope.style.hyphenate && align == Align::Justify, ..scope.style.clone() };
        let mut text = self.text(&style, &line.content, scope);
        let room = scope.room();
        self.phrases(&line.content, &mut text, &Phrase::new(&style, scope.parent, scope.inner_region()));
        if matches!(align, Align::Left | Align::Justify) {
            let ems = |count: f64| style.size.scaled(count);
            let base = if stanza.speech && index > 0 { ems(SPEECH) } else { Length::ZERO };
            text.format.indent = (base + ems(SPACE * f64::from(line.indent))).min(room / 2);
            let hang = if is_prose { ems(SPEECH) } else { text.format.indent + ems(TURNOVER) };
            text.format.hang = hang.min(room * 2 / 3);
        }
        let ends = line.content.first().zip(line.content.last());
        self.push_line(text, ends.map_or(span, |(first, last)| first.span.to(last.span)), scope);
    }
}
