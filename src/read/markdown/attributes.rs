//! The one parser of attributes: `{#id .class key="value"}` and its kin in every dialect.

use std::ops::Deref;

use super::Passage;
use crate::read::html::Tag;
use crate::source::Span;

/// A longer list is taken for text, so that a stray brace costs little. Captions are the longest values.
const LIST_BYTES: usize = 4096;

/// Attributes, held as those of an HTML tag so that they mean the same.
pub(crate) struct Attributes {
    tag: Tag,
    pub span: Span,
    /// The words that have no sign and no value, in order. Each is an attribute too, with an empty value.
    pub words: Vec<String>,
    /// Whether the first item is such a word, as in `{id}`, which is more likely to be prose.
    pub starts_with_word: bool,
    /// A caption that was written as text of its own.
    pub caption: Option<Passage>,
    pub sign: Sign,
}

impl Deref for Attributes {
    type Target = Tag;

    fn deref(&self) -> &Tag {
        &self.tag
    }
}

/// The sign between a key and its value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sign {
    Equals,
    /// Markua's `key: a value, other: value`.
    Colon,
}

impl Attributes {
    pub fn none(span: Span) -> Attributes {
        let tag = Tag { name: "span".to_owned(), attributes: Vec::new(), self_closing: false, bare: None };
        Attributes { tag, span, words: Vec::new(), starts_with_word: false, caption: None, sign: Sign::Equals }
    }

    /// None but a caption.
    pub fn captioned(caption: Passage) -> Attributes {
        let span = caption.whole();
        Attributes { caption: Some(caption), ..Attributes::none(span) }
    }

    /// The list in the braces that start `text`, which is part of `passage`, and its length.
    pub fn in_braces(text: &str, sign: Sign, passage: &Passage) -> Option<(Attributes, usize)> {
        let near = &text[..text.floor_char_boundary(LIST_BYTES)];
        let inside = near.strip_prefix('{')?;
        let mut attributes = Attributes { sign, ..Attributes::none(Span::NOWHERE) };
        let mut rest = attributes.read(inside.strip_prefix(':').unwrap_or(inside), sign).strip_prefix('}')?;
        // Lists that touch are one.
        while let Some(next) = rest
            .strip_prefix('{')
            .filter(|next| next.trim_start().starts_with(['#', '.']) && !attributes.starts_with_word)
        {
            rest = attributes.read(next, sign).strip_prefix('}')?;
        }
        let length = near.len() - rest.len();
        attributes.span = passage.span_of(&text[..length]);
        (!attributes.attributes.is_empty()).then_some((attributes, length))
    }

    /// The list in the braces that end `text`, and the text before it.
    pub fn at_end<'t>(text: &'t str, passage: &Passage) -> Option<(&'t str, Attributes)> {
        /// A quoted value may hold braces, so the last one need not be the opener.
        const BRACES_TRIED: usize = 8;
        let text = text.trim_end();
        text.strip_suffix('}')?.rmatch_indices('{').take(BRACES_TRIED).find_map(|(at, _)| {
            let (attributes, length) = Attributes::in_braces(&text[at..], Sign::Equals, passage)?;
            (at + length == text.len()).then(|| (&text[..at], attributes))
        })
    }

    /// The attributes among the words after a fence or in a template tag. What is none is passed over.
    pub fn among(text: &str, span: Span) -> Attributes {
        let mut attributes = Attributes::none(span);
        let mut rest = &text[..text.floor_char_boundary(LIST_BYTES)];
        while !rest.is_empty() {
            let mut stopped = attributes.read(rest, Sign::Equals).chars();
            stopped.next();
            rest = stopped.as_str();
        }
        attributes
    }

    /// Reads items as far as there are any, and returns the rest.
    fn read<'t>(&mut self, mut text: &'t str, sign: Sign) -> &'t str {
        loop {
            text = text.trim_start_matches([' ', '\t', '\n', ',']);
            match self.item(text, sign) {
                Some(rest) => text = rest,
                None => return text,
            }
        }
    }

    fn item<'t>(&mut self, text: &'t str, sign: Sign) -> Option<&'t str> {
        let name = |text: &'t str, also: &str| {
            let end = text.find(|c: char| !c.is_alphanumeric() && !also.contains(c)).unwrap_or(text.len());
            Some(text.split_at(end)).filter(|(name, _)| name.contains(char::is_alphanumeric))
        };
        for (prefix, key, also) in [('#', "id", "-_:./+"), ('.', "class", "-_:+#"), ('=', "raw", "_")] {
            if let Some(rest) = text.strip_prefix(prefix) {
                let (value, rest) = name(rest, also)?;
                self.set(key, value);
                return Some(rest);
            }
        }
        if let Some(rest) = text.strip_prefix('-').filter(|rest| rest.starts_with([' ', '}', '#', '.'])) {
            self.set("class", "unnumbered");
            return Some(rest);
        }
        let (key, rest) = name(text, if sign == Sign::Colon { "-_." } else { "-_.:" })?;
        let Some(rest) = rest.trim_start_matches(' ').strip_prefix(if sign == Sign::Colon { ':' } else { '=' }) else {
            self.starts_with_word |= self.attributes.is_empty();
            self.words.push(key.to_owned());
            self.set(key, "");
            return Some(rest);
        };
        let (value, rest) = value(rest.trim_start_matches(' '), sign)?;
        self.set(key, &value);
        Some(rest)
    }

    /// Classes add up. Of any other key the first value counts.
    pub fn set(&mut self, key: &str, value: &str) {
        match self.tag.attributes.iter_mut().find(|(known, _)| key == "class" && known == key) {
            Some((_, classes)) => classes.extend([" ", value]),
            None => self.tag.attributes.push((key.to_lowercase(), value.to_owned())),
        }
    }

    /// Whether Quarto's conditions keep what they are on out of a PDF.
    pub fn is_for_other_formats(&self) -> bool {
        let is_ours = |key: &str| self.get(key).map(|format| matches!(format, "pdf" | "latex" | "typst"));
        let holds = is_ours("when-format").unwrap_or(true) && !is_ours("unless-format").unwrap_or(false);
        (self.has_class("content-hidden") && holds)
            || (self.has_class("content-visible") && !holds)
            || self.has_class("hidden")
    }

    /// The value of the first of `keys` that has one.
    pub fn any(&self, keys: &[&str]) -> Option<&str> {
        keys.iter().find_map(|key| self.get(key))
    }

    /// Whether `key` is on, as R, YAML and Markua spell that.
    pub fn switch(&self, key: &str) -> Option<bool> {
        match self.get(key)?.to_ascii_lowercase().as_str() {
            "true" | "t" | "on" | "yes" => Some(true),
            "false" | "f" | "off" | "no" => Some(false),
            _ => None,
        }
    }
}

/// The value that starts `text`, without its quotation marks, and the rest.
fn value(text: &str, sign: Sign) -> Option<(String, &str)> {
    let mut chars = text.char_indices();
    match chars.next()?.1 {
        quote @ ('"' | '\'') => {
            let mut value = String::new();
            loop {
                match chars.next()? {
                    (at, '\\') if text[at + 1..].starts_with([quote, '\\']) => value.push(chars.next()?.1),
                    (at, c) if c == quote => return Some((value, &text[at + 1..])),
                    (_, c) => value.push(c),
                }
            }
        }
        _ => {
            // R's `c(1, 2)` and TeX's `\rule{1em}` are one value.
            let mut depth = 0usize;
            let ends = |c: char| {
                let is_end = depth == 0 && (matches!(c, ',' | '}' | '\n') || (c == ' ' && sign == Sign::Equals));
                depth = (depth + usize::from("({".contains(c))).saturating_sub(usize::from(")}".contains(c)));
                is_end
            };
            let (value, rest) = text.split_at(text.find(ends).unwrap_or(text.len()));
            Some((value.trim_end().to_owned(), rest))
        }
    }
}
