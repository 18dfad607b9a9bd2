//! Escape sequences.

use html5gum::{Token, Tokenizer};

pub(super) enum Escape {
    Break,
    Text(String),
    /// It has the form of an escape but names nothing; this says why.
    Bad(&'static str),
}

/// The escape at the start of `text` and its length. A backslash that begins none is text.
pub(super) fn escape_at(text: &str) -> Option<(Escape, usize)> {
    let rest = text.strip_prefix('\\')?;
    if rest.starts_with(|c: char| c.is_ascii_punctuation()) {
        return Some((Escape::Text(rest[..1].to_owned()), 2));
    }
    if rest.starts_with("br") {
        return Some((Escape::Break, 3));
    }
    if let Some(digits) = rest.strip_prefix('x') {
        let byte = [hexadecimal(digits.get(..2)?)? as u8];
        let decoded = encoding_rs::WINDOWS_1252.decode_without_bom_handling(&byte).0.into_owned();
        return Some((checked(Some(decoded), "it is a control character"), 4));
    }
    let (name, inside) = ["w", "n", "em", "N", "u", "u8", "u16"]
        .into_iter()
        .find_map(|name| Some((name, rest.strip_prefix(name)?.strip_prefix('{')?)))?;
    let end = inside.find(['}', '\\', '\n']).filter(|end| inside[*end..].starts_with('}'));
    let Some(end) = end else { return Some((Escape::Bad("its brace is not closed"), name.len() + 2)) };
    let argument = inside[..end].trim();
    let escape = match name {
        "w" | "n" => checked(break_control(name, argument).map(String::from), "the letter must be b, h, s or l"),
        "em" => {
            let emoji = emojis::get_by_shortcode(argument.trim_matches(':'));
            checked(emoji.map(|emoji| emoji.as_str().to_owned()), "no emoji has this shortcode")
        }
        "N" => checked(named(argument), "no printable character has this name"),
        "u" => {
            let scalar = hexadecimal(argument).and_then(char::from_u32);
            checked(scalar.map(String::from), "it is not the hexadecimal number of a printable character")
        }
        "u8" => {
            let bytes = units(argument, 2).map(|units| units.into_iter().map(|unit| unit as u8).collect());
            checked(bytes.and_then(|bytes| String::from_utf8(bytes).ok()), "it is not printable UTF-8 in hexadecimal")
        }
        _ => {
            let decoded = units(argument, 4).and_then(|units| String::from_utf16(&units).ok());
            checked(decoded, "it is not printable UTF-16 in hexadecimal")
        }
    };
    Some((escape, name.len() + end + 3))
}

fn checked(text: Option<String>, otherwise: &'static str) -> Escape {
    let printable = |text: &String| !text.is_empty() && text.chars().all(|c| !c.is_control() || "\t\n".contains(c));
    text.filter(printable).map_or(Escape::Bad(otherwise), Escape::Text)
}

fn break_control(kind: &str, letter: &str) -> Option<char> {
    Some(match (kind, letter) {
        ("w", "b") => '\u{200B}',
        ("w", "h") => '\u{AD}',
        ("w", "s") => ' ',
        ("w", "l") => '\u{200C}',
        ("n", "b") => '\u{2060}',
        ("n", "h") => '\u{2011}',
        ("n", "s") => '\u{A0}',
        ("n", "l") => '\u{200D}',
        _ => return None,
    })
}

/// By the name of its HTML entity, or by its Unicode name.
fn named(name: &str) -> Option<String> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || " _-".contains(c);
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) || name.len() > 88 || !name.chars().all(is_plain) {
        return None;
    }
    let entity = match Tokenizer::new(format!("&{name};").as_str()).next() {
        // HTML also reads `&notes;` as `&not` and the rest, which keeps its semicolon.
        Some(Ok(Token::String(text))) if text.len() == 1 || !text.ends_with(b";") => {
            String::from_utf8(text.to_vec()).ok()
        }
        _ => None,
    };
    entity.or_else(|| unicode_names2::character(&name.replace('_', " ")).map(String::from))
}

fn hexadecimal(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

/// Numbers of `width` digits each, spaced or not.
fn units(digits: &str, width: usize) -> Option<Vec<u16>> {
    let chunks = digits.split_whitespace().flat_map(|group| group.as_bytes().chunks(width));
    chunks.map(|chunk| Some(hexadecimal(str::from_utf8(chunk).ok()?)? as u16)).collect()
}
