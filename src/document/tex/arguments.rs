//! Arguments that are no formulas: names, lengths, colours and delimiters.

use super::Outcome;
use super::parse::Parser;
use super::symbols::{self, Kind};
use super::tokens::{OPEN, SPACE, Token};
use crate::style::Color;

/// No length is larger than this many ems, or further below zero.
const LONGEST: f64 = 50.0;

pub(super) fn spelt(tokens: &[Token<'_>]) -> String {
    tokens.iter().map(Token::to_string).collect::<String>().trim().to_owned()
}

/// A length such as `-1.5pt`, in the ems of type of ten points.
fn ems(length: &str) -> Option<f64> {
    let length = length.replace(' ', "").replace(',', ".");
    let (number, unit) = length.split_at_checked(length.len().checked_sub(2)?)?;
    let unit = match unit {
        "em" => 1.0,
        "mu" => 1.0 / 18.0,
        "ex" => 0.43,
        "pt" | "bp" | "dd" | "nd" | "px" => 0.1,
        "pc" | "cc" | "nc" => 1.2,
        "in" => 7.2,
        "cm" => 2.83,
        "mm" => 0.283,
        "sp" => 0.0,
        _ => return None,
    };
    number.parse().ok().filter(|number: &f64| number.is_finite()).map(|number| (number * unit).clamp(-LONGEST, LONGEST))
}

/// The colour that the table has for `name`.
fn listed_color(name: &str) -> Option<Color> {
    let digits = include_str!("colors.txt").split_whitespace().skip_while(|word| *word != name).nth(1)?;
    Color::parse(&format!("#{digits}"))
}

/// The colour that one of KaTeX's commands, such as `\blue`, gives to its argument.
pub(super) fn color_of_command(name: &str) -> Option<Color> {
    listed_color(&format!("\\{name}"))
}

/// A colour of dvips or CSS, or `red!30` as xcolor thins one.
fn named_color(name: &str) -> Option<Color> {
    let (name, percent) = match name.split_once('!') {
        Some((name, percent)) => (name, percent.parse::<u16>().ok()?.min(100)),
        None => (name, 100),
    };
    let color = listed_color(name).or_else(|| Color::parse(name)).or_else(|| Color::parse(&format!("#{name}")))?;
    Some(if percent < 100 { color.tint(percent) } else { color })
}

fn color_in(model: &str, value: &str) -> Option<Color> {
    let full = if model == "RGB" { 1.0 } else { 255.0 };
    let parts = value.split(',').map(|part| part.trim().parse::<f64>().ok().map(|part| (part * full).round() as u8));
    match (model, parts.collect::<Option<Vec<u8>>>().as_deref()) {
        ("rgb" | "RGB", Some(&[red, green, blue])) => Some(Color(red, green, blue)),
        ("gray", Some(&[gray])) => Some(Color(gray, gray, gray)),
        ("" | "HTML" | "named", _) => named_color(value),
        _ => None,
    }
}

impl<'a> Parser<'a> {
    pub fn name(&mut self) -> Outcome<String> {
        let tokens = self.input.argument()?;
        Ok(spelt(&self.input.expanded(&tokens)?))
    }

    pub fn length_of(&mut self, tokens: &[Token<'a>]) -> Outcome<f64> {
        let length = spelt(&self.input.expanded(tokens)?);
        ems(&length).ok_or_else(|| format!("`{}` needs a length, not `{length}`", self.input.reading))
    }

    pub fn optional_length(&mut self) -> Outcome<f64> {
        self.input.optional()?.map_or(Ok(0.0), |tokens| self.length_of(&tokens))
    }

    /// A length in braces, or bare as after `\kern`.
    pub fn length(&mut self) -> Outcome<f64> {
        if self.input.peek_solid()? == Some(OPEN) {
            let tokens = self.input.argument()?;
            return self.length_of(&tokens);
        }
        let mut tokens = Vec::new();
        while let Some(Token::Char('0'..='9' | '.' | ',' | '+' | '-' | ' ')) = self.input.peek()? {
            tokens.extend(self.input.next()?);
        }
        tokens.extend([self.input.next()?, self.input.next()?].into_iter().flatten());
        self.length_of(&tokens)
    }

    pub fn color(&mut self) -> Outcome<Color> {
        let (model, value) = (spelt(&self.input.optional()?.unwrap_or_default()), self.name()?);
        color_in(&model, &value).ok_or_else(|| format!("`{}` knows no colour `{value}`", self.input.reading))
    }

    /// The argument of `\left` or `\big`, which is `None` for a full stop.
    pub fn delimiter(&mut self) -> Outcome<Option<char>> {
        self.input.peek_solid()?;
        let tokens = self.input.argument()?;
        let tokens: Vec<Token<'a>> =
            self.input.expanded(&tokens)?.into_iter().filter(|token| *token != SPACE).collect();
        let c = match tokens[..] {
            [] | [Token::Char('.')] => return Ok(None),
            [Token::Char(c)] => Some(c),
            [Token::Command(name)] => symbols::named(name).filter(|(_, kind)| *kind != Kind::Large).map(|(c, _)| c),
            _ => None,
        };
        match c.filter(|c| !c.is_alphanumeric()) {
            Some('<') => Ok(Some('⟨')),
            Some('>') => Ok(Some('⟩')),
            Some('∣') => Ok(Some('|')),
            Some('∥') => Ok(Some('‖')),
            Some(c) => Ok(Some(c)),
            None => Err(format!("`{}` needs a delimiter, not `{}`", self.input.reading, spelt(&tokens))),
        }
    }

    /// The argument of `\char`: a number in one of TeX's bases, or a character after a backquote.
    pub fn character(&mut self) -> Outcome<char> {
        let code = if self.input.eat(Token::Char('`'))? {
            spelt(&self.input.argument()?).chars().next_back().map(u32::from)
        } else {
            let bases = [('"', 16), ('\'', 8)];
            let base = bases.into_iter().find(|(sign, _)| self.input.eat_adjacent(*sign)).map_or(10, |(_, base)| base);
            let mut digits = String::new();
            while let Some(Token::Char(digit)) = self.input.peek()?
                && digit.is_digit(base)
            {
                digits.push(digit);
                self.input.next()?;
            }
            self.input.eat_adjacent(' ');
            u32::from_str_radix(&digits, base).ok()
        };
        code.and_then(char::from_u32).ok_or_else(|| "`\\char` needs the number of a character".to_owned())
    }
}
