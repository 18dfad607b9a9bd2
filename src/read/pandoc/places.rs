//! Spans for a tree that has none.

use std::sync::Arc;

use crate::source::{FileId, Span};

/// The bytes of a phrase that are looked for in the file.
const PROBE_BYTES: usize = 24;
/// A phrase of this many bytes is unlikely to be found by chance, so it may be looked for far ahead.
const TELLING_BYTES: usize = 10;
const NEAR: usize = 200;
const FAR: usize = 8192;

/// Gives each phrase a place in a text that diagnostics can quote.
pub(super) struct Places {
    file: FileId,
    text: Text,
}

enum Text {
    /// The file is no text for people. Its words are written down as they are met, a paragraph on a line.
    Transcript(String),
    /// The file is the author's text. Each phrase is looked for after the one before it.
    Original { text: Arc<str>, at: usize },
}

impl Places {
    pub fn in_transcript(file: FileId) -> Places {
        Places { file, text: Text::Transcript(String::new()) }
    }

    pub fn in_original(file: FileId, text: Arc<str>) -> Places {
        Places { file, text: Text::Original { text, at: 0 } }
    }

    /// Where the next phrase will be, as nearly as is known.
    pub fn here(&self) -> Span {
        let at = match &self.text {
            Text::Transcript(text) => text.len(),
            Text::Original { text, at } => text.len() - text[*at..].trim_start().len(),
        };
        Span::new(self.file, at..at + 1)
    }

    /// The place of `phrase`, which comes next.
    pub fn of(&mut self, phrase: &str) -> Span {
        match &mut self.text {
            Text::Transcript(text) => {
                text.push_str(phrase);
                Span::new(self.file, text.len() - phrase.len()..text.len())
            }
            Text::Original { text, at } => {
                let words = phrase.trim();
                let first_line = words.lines().next().unwrap_or_default();
                let probe = &first_line[..first_line.floor_char_boundary(PROBE_BYTES)];
                let reach = if probe.len() < TELLING_BYTES { NEAR } else { FAR };
                let Some(found) = text[*at..text.floor_char_boundary(*at + reach)].find(probe) else {
                    return Span::new(self.file, *at..*at + 1);
                };
                let start = *at + found;
                *at = start + if text[start..].starts_with(words) { words.len() } else { probe.len() };
                Span::new(self.file, start..*at)
            }
        }
    }

    pub fn end_paragraph(&mut self) {
        if let Text::Transcript(text) = &mut self.text
            && !text.is_empty()
            && !text.ends_with('\n')
        {
            text.push('\n');
        }
    }

    pub fn into_transcript(self) -> Option<String> {
        if let Text::Transcript(text) = self.text { Some(text) } else { None }
    }
}
