//! Composing ruby: readings that stand above their bases.

use std::sync::Arc;

use super::{Composer, Phrase};
use crate::document::{Inline, InlineKind, Ruby};
use crate::layout::text::{Reading, Text};
use crate::layout::type_style::TypeStyle;
use crate::style::Align;

impl<'a> Composer<'a, '_> {
    /// Adds the bases in `content` to `text`, each with the reading that follows it.
    pub(super) fn ruby(&mut self, content: &'a [Inline], text: &mut Text<'a>, phrase: &Phrase<'a>) {
        for pair in content.split_inclusive(|inline| reading_in(inline).is_some()) {
            let Some((last, base)) = pair.split_last() else { continue };
            let Some(reading) = reading_in(last) else {
                self.phrases(pair, text, phrase);
                continue;
            };
            let (first, known) = (text.fragments.len(), text.readings.len());
            self.phrases(base, text, phrase);
            // With no base, or one that has ruby of its own, the reading follows as raised text.
            let is_plain = |inline: &Inline| matches!(inline.kind, InlineKind::Text(_));
            if text.fragments.len() == first || text.readings.len() > known || !reading.iter().all(is_plain) {
                self.phrases(std::slice::from_ref(last), text, phrase);
                continue;
            }
            let style = TypeStyle {
                size: phrase.style.size / 2,
                leading: phrase.style.size / 2,
                align: Align::Left,
                is_emphasized: false,
                underline: false,
                ground: None,
                ..phrase.style.clone()
            };
            let mut small = Text::new(style.clone());
            self.phrases(reading, &mut small, &Phrase::new(&style, phrase.parent, phrase.room));
            small.trim_end();
            small.string = small.string.replace('\n', " ");
            text.readings.push(Reading { base: first..text.fragments.len(), text: Arc::new(small) });
        }
    }
}

fn reading_in(inline: &Inline) -> Option<&[Inline]> {
    match &inline.kind {
        InlineKind::Styled(style, inner) if style.ruby == Some(Ruby::Reading) => Some(inner),
        _ => None,
    }
}
