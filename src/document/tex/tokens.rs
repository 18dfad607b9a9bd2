//! Cutting TeX notation into commands and characters.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// A name without its backslash.
    Command(&'a str),
    /// A command in its built-in meaning, whatever has been defined since. `\let` makes these.
    BuiltIn(&'a str),
    /// All white space is `' '`.
    Char(char),
    /// The argument of `\verb` or `\url`.
    Verbatim(&'a str),
}

pub(super) const OPEN: Token<'static> = Token::Char('{');
pub(super) const CLOSE: Token<'static> = Token::Char('}');
pub(super) const SPACE: Token<'static> = Token::Char(' ');

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Token::Command(name) | Token::BuiltIn(name) => write!(f, "\\{name}"),
            Token::Char(c) => write!(f, "{c}"),
            Token::Verbatim(text) => f.write_str(text),
        }
    }
}

/// The tokens of a text, without its comments.
pub(super) struct Tokens<'a> {
    rest: &'a str,
    follows_digit: bool,
}

impl<'a> Tokens<'a> {
    pub fn of(tex: &'a str) -> Tokens<'a> {
        Tokens { rest: tex, follows_digit: false }
    }

    /// What follows a backslash.
    fn command(&mut self) -> Token<'a> {
        let letters = self.rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        let name;
        (name, self.rest) = self.rest.split_at(letters.max(self.rest.chars().next().map_or(0, char::len_utf8)));
        if let Some((text, rest)) = verbatim(name, self.rest) {
            self.rest = rest;
            return Token::Verbatim(text);
        }
        if letters > 0 {
            self.rest = self.rest.trim_start();
        }
        Token::Command(if name.trim().is_empty() { " " } else { name })
    }
}

/// The argument of the command `name` at the start of `rest`, if it is not read as TeX, and what follows it.
fn verbatim<'a>(name: &str, rest: &'a str) -> Option<(&'a str, &'a str)> {
    match name {
        "url" => rest.strip_prefix('{')?.split_once('}'),
        "verb" => {
            let mut chars = rest.strip_prefix('*').unwrap_or(rest).chars();
            let fence = chars.next()?;
            chars.as_str().split_once(fence)
        }
        _ => None,
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        loop {
            let c = self.rest.chars().next()?;
            self.rest = &self.rest[c.len_utf8()..];
            let follows_digit = std::mem::replace(&mut self.follows_digit, c.is_ascii_digit());
            match c {
                '\\' => return Some(self.command()),
                // Whoever writes `50%` on a formula's last line means no comment.
                '%' if follows_digit && !self.rest.contains('\n') => return Some(Token::Command("%")),
                '%' => self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest.trim_start()),
                '\u{200B}' | '\u{2060}'..='\u{2064}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' => {}
                _ if c.is_whitespace() => {
                    self.rest = self.rest.trim_start();
                    return Some(SPACE);
                }
                _ => return Some(Token::Char(c)),
            }
        }
    }
}

/// `tex` with each `\eqref` and `\ref` replaced by the number that `number_of` gives for its label.
pub(crate) fn with_references(tex: &str, mut number_of: impl FnMut(&str) -> String) -> String {
    let (mut tokens, mut copy, mut copied) = (Tokens::of(tex), String::new(), 0);
    loop {
        let start = tex.len() - tokens.rest.len();
        let (open, close) = match tokens.next() {
            None => return copy + &tex[copied..],
            Some(Token::Command("eqref")) => ("(", ")"),
            Some(Token::Command("ref")) => ("", ""),
            Some(_) => continue,
        };
        let Some(argument) = tokens.rest.strip_prefix('{') else { continue };
        let Some((label, rest)) = argument.split_once('}') else { return copy + &tex[copied..] };
        let escaped = |c: char| if "\\{}$%&#~^_".contains(c) { format!("\\char{} ", c as u32) } else { c.to_string() };
        let number: String = number_of(label.trim()).chars().map(escaped).collect();
        copy += &format!("{}\\textup{{{open}{number}{close}}}", &tex[copied..start]);
        (tokens.rest, copied) = (rest, tex.len() - rest.len());
    }
}
