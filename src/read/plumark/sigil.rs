//! The marks that introduce elements.

use crate::read::SPACES;
use crate::style::Align;

/// A list item's `level` counts the lists above its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sigil<'a> {
    Link,
    Media,
    Face(Face),
    /// With its language, which may be empty.
    Snippet(&'a str),
    Math,
    Verbatim,
    Heading(usize),
    Quote,
    Aside,
    Note,
    Topic,
    Description,
    Item {
        level: usize,
        mark: Mark<'a>,
    },
    Component(&'a str),
    Row,
    Align(Align),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Face {
    Span,
    Bold,
    Italic,
    Struck,
    Highlighted,
    Subscript,
    Superscript,
    Deleted,
    Inserted,
    Underlined,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mark<'a> {
    Bullet,
    /// The word before the dot.
    Ordinal(&'a str),
    Check(bool),
}

impl<'a> Sigil<'a> {
    /// The sigil of rich text that `word` is, as a whole.
    pub fn named(word: &'a str) -> Option<Sigil<'a>> {
        Some(match word {
            "" => return None,
            "@" => Sigil::Link,
            "!" => Sigil::Media,
            "?" => Sigil::Face(Face::Span),
            "*" | "**" => Sigil::Face(Face::Bold),
            "/" | "//" | "^^" => Sigil::Face(Face::Italic),
            "~" => Sigil::Face(Face::Struck),
            "+" => Sigil::Face(Face::Highlighted),
            "_" => Sigil::Face(Face::Subscript),
            "^" => Sigil::Face(Face::Superscript),
            "~~" => Sigil::Face(Face::Deleted),
            "++" => Sigil::Face(Face::Inserted),
            "__" => Sigil::Face(Face::Underlined),
            "#" | "##" | "###" | "####" | "#####" | "######" => Sigil::Heading(word.len()),
            "\"" => Sigil::Quote,
            "'" => Sigil::Aside,
            "." => Sigil::Note,
            ":" => Sigil::Topic,
            "=" => Sigil::Description,
            "<" => Sigil::Align(Align::Left),
            ">" => Sigil::Align(Align::Right),
            "><" => Sigil::Align(Align::Center),
            "<>" => Sigil::Align(Align::Justify),
            _ => return component(word).or_else(|| item(word)),
        })
    }

    /// The sigil that ends `text` and may stand amid a line, with its length.
    pub fn ending(text: &'a str) -> Option<(Sigil<'a>, usize)> {
        if let Some(inside) = text.strip_suffix('}') {
            let start = inside.trim_end_matches(is_name).strip_suffix('{')?.len();
            return component(&text[start..]).map(|sigil| (sigil, text.len() - start));
        }
        [2, 1].into_iter().find_map(|length| {
            let sigil = Sigil::named(text.get(text.len().checked_sub(length)?..)?)?;
            (!sigil.is_block() || sigil == Sigil::Note).then_some((sigil, length))
        })
    }

    /// The sigil of the plain text that follows `text`, with its length.
    pub fn before_backtick(text: &'a str) -> (Sigil<'a>, usize) {
        if text.ends_with('$') {
            return (Sigil::Math, 1);
        }
        if text.ends_with('&') {
            return (Sigil::Verbatim, 1);
        }
        let stem = text.strip_suffix("++").or(text.strip_suffix('#')).unwrap_or(text);
        let word = &text[stem.trim_end_matches(is_word).len()..];
        let is_language = word.is_ascii() && word.starts_with(|c: char| c.is_ascii_alphabetic());
        if is_language { (Sigil::Snippet(word), word.len()) } else { (Sigil::Snippet(""), 0) }
    }

    /// Whether the element is a block in every frame.
    pub fn is_block(self) -> bool {
        use Sigil::*;
        !matches!(self, Link | Media | Face(_) | Snippet(_) | Math | Verbatim | Component(_))
    }

    /// The attribute that a value with no name is given to.
    pub fn key(self) -> Option<&'static str> {
        Some(match self {
            Sigil::Link | Sigil::Component("link" | "entry") => "target",
            Sigil::Media | Sigil::Quote => "source",
            Sigil::Face(Face::Highlighted) | Sigil::Component("tag") => "color",
            Sigil::Face(Face::Span) | Sigil::Snippet(_) | Sigil::Math | Sigil::Heading(_) => "label",
            Sigil::Note | Sigil::Row => "label",
            Sigil::Aside => "type",
            Sigil::Align(_) => "max-width",
            Sigil::Component("progress") => "value",
            Sigil::Component(_) => "title",
            Sigil::Face(_) | Sigil::Verbatim | Sigil::Topic | Sigil::Description | Sigil::Item { .. } => return None,
        })
    }
}

/// The length of what could be a sigil at the start of `line`.
pub(super) fn leading_length(line: &str) -> usize {
    let rest = line.trim_start_matches('-');
    let dashes = line.len() - rest.len();
    match checkbox(rest) {
        // With nothing after it, `-[x]` is an item that reads "x".
        Some((_, length)) if dashes == 0 || !rest[length..].trim_start().is_empty() => dashes + length,
        _ => line.find(|c| SPACES.contains(&c) || "([`".contains(c)).unwrap_or(line.len()),
    }
}

fn checkbox(text: &str) -> Option<(bool, usize)> {
    let sign = ["[ ]", "[x]", "[X]", "[✓]", "[✔]"].into_iter().find(|sign| text.starts_with(sign))?;
    Some((sign != "[ ]", sign.len()))
}

fn component(word: &str) -> Option<Sigil<'_>> {
    let name = word.strip_prefix('{')?.strip_suffix('}')?;
    (name.starts_with(char::is_alphabetic) && name.chars().all(is_name)).then_some(Sigil::Component(name))
}

fn item(word: &str) -> Option<Sigil<'_>> {
    let rest = word.trim_start_matches('-');
    let level = word.len() - rest.len();
    if rest.is_empty() {
        return Some(Sigil::Item { level: level - 1, mark: Mark::Bullet });
    }
    if let Some((checked, length)) = checkbox(rest) {
        return (length == rest.len()).then_some(Sigil::Item { level, mark: Mark::Check(checked) });
    }
    let ordinal = rest.strip_suffix('.').filter(|ordinal| (1..=9).contains(&ordinal.len()))?;
    let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
    let is_uniform = kinds.iter().any(|kind| ordinal.as_bytes().iter().all(kind));
    is_uniform.then_some(Sigil::Item { level, mark: Mark::Ordinal(ordinal) })
}

pub(super) fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The specification's own `max-width` and `my-table` add the hyphen to its `\w`.
pub(super) fn is_name(c: char) -> bool {
    is_word(c) || c == '-'
}

/// The name at the start of `text`, which may be empty.
pub(super) fn leading_name(text: &str) -> &str {
    &text[..text.find(|c| !is_name(c)).unwrap_or(text.len())]
}
