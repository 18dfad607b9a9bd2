//! TeX's text mode: the argument of `\text` and its kin.

use unicode_normalization::UnicodeNormalization;

use super::Outcome;
use super::parse::Parser;
use super::symbols::{self, Kind};
use super::tokens::{CLOSE, OPEN, Token};
use super::tree::{Accent, Change, Font, Node, TextFamily};

/// The width of `\ ` and `~` among symbols, in ems.
pub(super) const WORD_SPACE: f64 = 1.0 / 3.0;

pub(super) fn verbatim(text: &str) -> Node {
    Node::Text(text.replace(['\n', '\t'], " ")).after(Change::TextFamily(TextFamily::Code))
}

/// The combining mark of an accent such as `\'`.
fn mark_of(name: &str) -> Option<char> {
    match name {
        "H" => Some('\u{30B}'),
        "c" => Some('\u{327}'),
        "k" => Some('\u{328}'),
        _ => symbols::accent(name).filter(|_| name.len() == 1).map(|accent| accent.mark),
    }
}

impl<'a> Parser<'a> {
    /// An argument that is read as words, and set after `changes`.
    pub fn text_argument(&mut self, changes: &[Change]) -> Outcome<Node> {
        let is_code = changes.contains(&Change::TextFamily(TextFamily::Code));
        if !self.input.eat(OPEN)? {
            let tokens = self.input.argument()?;
            self.input.push(&[&tokens[..], &[CLOSE]].concat())?;
        }
        let mut nodes: Vec<Node> = changes.iter().copied().map(Node::Change).collect();
        self.nested(|parser| {
            loop {
                let node = match parser.input.peek()? {
                    None => return Err(format!("the argument of `{}` never ends", parser.input.reading)),
                    Some(CLOSE) => return parser.input.next(),
                    Some(OPEN) => Some(parser.text_argument(&[])?),
                    Some(token) => {
                        parser.input.next()?;
                        parser.text_atom(token, is_code)?
                    }
                };
                match (node, nodes.last_mut()) {
                    (Some(Node::Text(more)), Some(Node::Text(text))) => *text += &more,
                    (node, _) => nodes.extend(node),
                }
            }
        })?;
        Ok(Node::group(nodes))
    }

    fn text_atom(&mut self, token: Token<'a>, is_code: bool) -> Outcome<Option<Node>> {
        let c = match token {
            Token::Char('$') | Token::Command("(") => {
                let closer = if token == Token::Char('$') { token } else { Token::Command(")") };
                return Ok(Some(Node::group(self.closed_by(token, closer)?).after(Change::Font(Font::Normal))));
            }
            Token::Verbatim(text) => return Ok(Some(verbatim(text))),
            Token::Command(" " | "\\") | Token::Char('~') => ' ',
            Token::Command(name) | Token::BuiltIn(name) => {
                return self.nested(|parser| {
                    parser.input.reading = token;
                    parser.text_command(name)
                });
            }
            Token::Char(c) if is_code => c,
            Token::Char('-') if self.input.eat_adjacent('-') => ['–', '—'][usize::from(self.input.eat_adjacent('-'))],
            Token::Char('`') => ['‘', '“'][usize::from(self.input.eat_adjacent('`'))],
            Token::Char('\'') => ['’', '”'][usize::from(self.input.eat_adjacent('\''))],
            Token::Char(c) => c,
        };
        Ok(Some(Node::Text(c.to_string())))
    }

    /// A command among words. One that belongs among symbols is taken too, as if it stood between dollar signs.
    pub fn text_command(&mut self, name: &'a str) -> Outcome<Option<Node>> {
        if let Some(mark) = mark_of(name) {
            let letters = self.name()?.replace("\\i", "i").replace("\\j", "j");
            let letters = if letters.is_empty() { "\u{A0}".to_owned() } else { letters };
            return Ok(Some(Node::Text(letters.chars().chain([mark]).nfc().collect())));
        }
        if let Some(effects) = self.effect_of(name)? {
            return Ok(Some(effects.into_iter().fold(self.text_argument(&[])?, Node::with)));
        }
        Ok(Some(match (name, symbols::named(name)) {
            ("dots" | "ldots", _) => Node::Text("…".to_owned()),
            (_, Some((c, kind))) if kind == Kind::Text || c.is_ascii() || "§¶†‡©®£¥".contains(c) => {
                Node::Text(c.to_string())
            }
            ("TextOrMath", _) => {
                let words = self.text_argument(&[])?;
                self.input.argument()?;
                words
            }
            ("textcolor", _) => {
                let color = self.color()?;
                self.text_argument(&[Change::Color(color)])?
            }
            ("underline", _) => {
                let accent = Accent { mark: Accent::LINE, is_wide: true, is_above: false };
                Node::Accented(accent, Box::new(self.text_argument(&[])?))
            }
            _ if let Some(change) = symbols::switch(name, true) => Node::Change(change),
            _ => return self.command(name),
        }))
    }
}
