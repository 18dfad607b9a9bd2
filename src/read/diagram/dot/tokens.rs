//! The tokens of DOT.

use std::ops::Range;

use crate::read::diagram::sketch::Failure;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name, keyword or number.
    Word,
    Quoted,
    /// A label in angle brackets.
    Html,
    /// `->` or `--`.
    Edge,
    Mark(char),
}

pub(super) struct Token {
    pub kind: Kind,
    /// As written, but a quoted string lacks its quotation marks, and those that `+` joins are one.
    pub text: String,
    pub range: Range<usize>,
}

pub(super) fn of(source: &str) -> Result<Vec<Token>, Failure> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut start = 0;
    while start < source.len() {
        let rest = &source[start..];
        let (kind, length) = next(rest).map_err(|why| Failure::at(start, why))?;
        let text = if kind == Some(Kind::Quoted) { &rest[1..length - 1] } else { &rest[..length] };
        let range = start..start + length;
        start = range.end;
        match (kind, &mut tokens[..]) {
            (None, _) => {}
            (
                Some(Kind::Quoted),
                [.., before @ Token { kind: Kind::Quoted, .. }, Token { kind: Kind::Mark('+'), .. }],
            ) => {
                before.text.push_str(text);
                before.range.end = range.end;
                tokens.pop();
            }
            (Some(kind), _) => tokens.push(Token { kind, text: text.to_owned(), range }),
        }
    }
    match tokens.iter().find(|token| token.kind == Kind::Mark('+')) {
        Some(plus) => Err(Failure::at(plus.range.start, "`+` joins only quoted strings")),
        None => Ok(tokens),
    }
}

/// The kind and the length of what `text` starts with. Space and comments have no kind.
fn next(text: &str) -> Result<(Option<Kind>, usize), String> {
    let is_in_word =
        |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '.') || !(c.is_ascii() || c.is_whitespace());
    let first = text.chars().next().expect("the caller has text left");
    Ok(match first {
        _ if first.is_whitespace() => (None, first.len_utf8()),
        _ if first == '#' || text.starts_with("//") => (None, text.find('\n').unwrap_or(text.len())),
        _ if text.starts_with("/*") => (None, text[2..].find("*/").ok_or("this comment is not closed")? + "/**/".len()),
        _ if text.starts_with("->") || text.starts_with("--") => (Some(Kind::Edge), 2),
        '"' => (Some(Kind::Quoted), quoted_length(text).ok_or("this string is not closed")?),
        '<' => (Some(Kind::Html), html_length(text).ok_or("this `<` is not closed")?),
        '{' | '}' | '[' | ']' | '=' | ';' | ',' | ':' | '+' => (Some(Kind::Mark(first)), 1),
        _ if first == '-' || is_in_word(first) => {
            let end = text.char_indices().skip(1).find(|(_, c)| !is_in_word(*c));
            (Some(Kind::Word), end.map_or(text.len(), |(at, _)| at))
        }
        _ => return Err(format!("`{}` must be within quotation marks", first.escape_debug())),
    })
}

fn quoted_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (at, b'"') => return Some(at + 1),
            (_, b'\\') => _ = bytes.next(),
            _ => {}
        }
    }
}

fn html_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closes = |byte: u8| {
        depth += i32::from(byte == b'<') - i32::from(byte == b'>');
        depth == 0
    };
    text.bytes().position(closes).map(|at| at + 1)
}
