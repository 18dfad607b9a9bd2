//! Lists of `name = 'value'`, in attribute blocks and directives.

use std::ops::Range;

use super::sigil::leading_name;
use super::variables::variable_at;
use crate::source::Span;

/// An assignment as written.
pub(super) struct Pair<'a> {
    /// Empty for the key attribute.
    pub name: &'a str,
    /// Without its quotes.
    pub value: Range<usize>,
    /// In backticks, where escapes and variables mean nothing.
    pub literal: bool,
}

/// Where a list stopped making sense, and how far the text was read to find that out.
pub(super) struct Stop {
    pub at: usize,
    pub reached: usize,
}

/// Reads assignments from `at` up to `closer`, and gives the offset after it.
pub(super) fn scan<'a>(text: &'a str, mut at: usize, closer: &str) -> Result<(Vec<Pair<'a>>, usize), Stop> {
    let mut pairs = Vec::new();
    loop {
        let start = skip_space(text, at);
        if text[start..].starts_with(closer) {
            return Ok((pairs, start + closer.len()));
        }
        let stop = |reached: usize| Stop { at: start, reached };
        if text[start..].starts_with("<%") {
            at = start + 2 + text[start + 2..].find("%>").ok_or(stop(text.len()))? + 2;
            continue;
        }
        let name = leading_name(&text[start..]);
        at = skip_space(text, start + name.len());
        if !name.is_empty() {
            if !text[at..].starts_with('=') {
                return Err(stop(at));
            }
            at = skip_space(text, at + 1);
        }
        let (value, end) = value(text, at).map_err(stop)?;
        pairs.push(Pair { name, value, literal: text[at..].starts_with('`') });
        at = end + usize::from(text[end..].starts_with([',', ';']));
    }
}

fn skip_space(text: &str, at: usize) -> usize {
    text.len() - text[at..].trim_start().len()
}

/// The inside of the string at `at` and its end, or else how far it was sought.
fn value(text: &str, at: usize) -> Result<(Range<usize>, usize), usize> {
    let bytes = text.as_bytes();
    match bytes.get(at) {
        Some(quote @ (b'\'' | b'"')) => {
            let mut end = at + 1;
            loop {
                match bytes.get(end) {
                    Some(byte) if byte == quote => return Ok((at + 1..end, end + 1)),
                    None | Some(b'\n') => return Err(end),
                    Some(b'\\') => end += 2,
                    Some(_) => end += 1,
                }
            }
        }
        Some(b'`') => {
            let inside = text.len() - text[at..].trim_start_matches('`').len();
            let end = inside + text[inside..].find(&text[at..inside]).ok_or(text.len())?;
            Ok((inside..end, end + inside - at))
        }
        _ => variable_at(&text[at..]).map(|(_, length)| (at..at + length, at + length)).ok_or(at),
    }
}

/// An attribute with its escapes and variables resolved.
#[derive(Clone, Debug)]
pub(super) struct Attribute {
    pub name: String,
    pub value: String,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Attributes(pub Vec<Attribute>);

impl Attributes {
    /// The last assignment wins.
    pub fn get(&self, name: &str) -> Option<&Attribute> {
        self.0.iter().rfind(|attribute| attribute.name == name)
    }

    /// The first of `names` that has some text.
    pub fn any(&self, names: &[&str]) -> Option<&Attribute> {
        names.iter().find_map(|name| self.get(name).filter(|attribute| !attribute.value.trim().is_empty()))
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.get(name).is_some_and(|attribute| !matches!(attribute.value.as_str(), "false" | "no" | "0"))
    }
}
