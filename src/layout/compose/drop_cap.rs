//! Composing the drop capital that opens a chapter.

use std::sync::Arc;

use super::{Composer, Phrase};
use crate::document::{Inline, InlineKind, plain_text};
use crate::layout::text::{DropCap, Text};
use crate::layout::type_style::TypeStyle;
use crate::page::Role;
use crate::style::Align;

/// A drop capital takes at most this share of its column's width and height.
const MOST_SHARE: f64 = 0.34;

impl<'a> Composer<'a, '_> {
    /// Adds the `content` of a paragraph to `text`. A letter that binding has marked becomes its drop capital.
    pub(super) fn phrases_with_drop_cap(&mut self, content: &'a [Inline], text: &mut Text<'a>, phrase: &Phrase<'a>) {
        let is_initial = |inline: &Inline| matches!(&inline.kind, InlineKind::Styled(style, _) if style.initial);
        let place = (self.cx.settings.drop_cap > 0).then(|| content.iter().position(is_initial)).flatten();
        // With nothing after it, the letter is all the paragraph, and stays as it is.
        let Some(place) = place.filter(|place| place + 1 < content.len()) else {
            return self.phrases(content, text, phrase);
        };
        self.phrases(&content[..place], text, phrase);
        text.drop_cap = self.drop_cap(&content[place], phrase);
        self.phrases(&content[place + usize::from(text.drop_cap.is_some())..], text, phrase);
    }

    /// Its top is level with the capitals of the first line, and it stands on the baseline of its last.
    fn drop_cap(&mut self, initial: &Inline, phrase: &Phrase<'a>) -> Option<DropCap<'a>> {
        let (cx, body, span) = (self.cx, &phrase.style, initial.span);
        let words = plain_text(std::slice::from_ref(initial));
        let (quote, letter) = words.split_at(words.find(char::is_alphanumeric)?);
        let most = (phrase.room.width.min(phrase.room.height).ratio(body.leading) * MOST_SHARE) as u32;
        let lines = u32::from(cx.settings.drop_cap).min(most.max(1));
        let look = cx.settings.styles.get("drop-cap");
        let mut style =
            TypeStyle { align: Align::Left, ..look.map_or_else(|| body.clone(), |look| body.with_look(look, cx)) };
        // On one line it is a raised capital, twice the usual height.
        let capital = body.size.scaled(body.face(cx).cap_height());
        let height = if lines == 1 { capital * 2 } else { body.leading * i64::from(lines - 1) + capital };
        style.size = height.scaled(1.0 / style.face(cx).cap_height());
        // A tail, as of a Q, must not touch the line below.
        let tail = u32::from(letter.chars().any(|c| style.face(cx).descends(c)));
        let mut text = |words: &str, style: &TypeStyle<'a>| {
            Arc::new(Text::plain(words, style, span, self.structure.add(Role::Content, phrase.parent, span)))
        };
        let quote = (!quote.is_empty()).then(|| text(quote, &TypeStyle { size: body.size * 5 / 4, ..style.clone() }));
        Some(DropCap {
            quote,
            letter: text(letter, &style),
            baseline: body.leading * i64::from(lines - 1),
            lines: lines + tail,
        })
    }
}
