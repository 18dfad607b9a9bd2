//! A setting as it was written, before it is checked.

use crate::source::Span;

/// `key = value` from a theme, `messpress.toml`, a manuscript or a flag.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Assignment {
    /// Dotted where it names part of a group: `heading-1.size`.
    pub key: String,
    /// As `--set` would take it; a list is joined by commas.
    pub value: String,
    pub span: Span,
    /// Front matter also serves other tools, so a key of theirs is passed over.
    pub lenient: bool,
}

impl Assignment {
    /// What follows from the kind of a book or from another tool's key, though nobody wrote it.
    pub fn implied(key: &str, value: &str) -> Assignment {
        Assignment { key: key.to_owned(), value: value.to_owned(), span: Span::NOWHERE, lenient: true }
    }

    /// Whether this sets `key`. Letter case does not matter, and `_` may stand for `-`.
    pub fn is_for(&self, key: &str) -> bool {
        self.key.replace('_', "-").eq_ignore_ascii_case(&key.replace('_', "-"))
    }

    /// Such a setting gives way to any that was written, wherever that stands.
    pub fn is_implied(&self) -> bool {
        self.lenient && self.span.is_nowhere()
    }
}

/// How the lines of a paragraph lie in their measure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Align {
    #[default]
    Left,
    Right,
    Center,
    Justify,
}
