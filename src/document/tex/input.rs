//! The tokens that are still to be read, and the macros that stand for others.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use super::Outcome;
use super::tokens::{CLOSE, OPEN, SPACE, Token, Tokens};

/// The most tokens that macros may add to one formula, or that may be read again.
const MOST_TOKENS: usize = 200_000;
/// A short formula may add fewer: so many, and so many more for each of its bytes.
const FREE_TOKENS: usize = 2_000;
const TOKENS_A_BYTE: usize = 64;

#[derive(Default)]
struct Macro<'a> {
    /// For each parameter, the tokens that end its argument. With none it takes one token or group.
    parameters: Vec<Vec<Token<'a>>>,
    /// The default of the first argument, if that is optional.
    default: Option<Vec<Token<'a>>>,
    body: Vec<Token<'a>>,
}

static BUILT_IN: LazyLock<FxHashMap<&str, Arc<Macro<'static>>>> = LazyLock::new(|| {
    let define = |line: &'static str| {
        let (head, body) = line.split_once(' ')?;
        let mut head = Tokens::of(head);
        let Token::Command(name) = head.next()? else { return None };
        Some((name, Arc::new(Macro { parameters: parameters(head), default: None, body: Tokens::of(body).collect() })))
    };
    include_str!("macros.txt").lines().filter_map(define).collect()
});

/// Reads the `#1#2` of a definition.
fn parameters<'a>(mut head: impl Iterator<Item = Token<'a>>) -> Vec<Vec<Token<'a>>> {
    let mut parameters: Vec<Vec<Token<'a>>> = Vec::new();
    while let Some(token) = head.next() {
        if token == Token::Char('#') {
            head.next();
            parameters.push(Vec::new());
        } else if let Some(last) = parameters.last_mut() {
            last.push(token);
        }
    }
    parameters
}

pub(super) struct Input<'a> {
    /// The next token is the last.
    pending: Vec<Token<'a>>,
    macros: FxHashMap<&'a str, Arc<Macro<'a>>>,
    /// How many more tokens may be added.
    allowance: usize,
    /// The command that is blamed for a missing argument.
    pub reading: Token<'a>,
}

impl<'a> Input<'a> {
    pub fn new(tex: &'a str) -> Input<'a> {
        let mut pending: Vec<Token<'a>> = Tokens::of(tex).collect();
        pending.reverse();
        let allowance = (FREE_TOKENS + TOKENS_A_BYTE * tex.len()).min(MOST_TOKENS);
        Input { pending, macros: FxHashMap::default(), allowance, reading: SPACE }
    }

    /// The next token that is no macro, which stays to be read.
    pub fn peek(&mut self) -> Outcome<Option<Token<'a>>> {
        loop {
            let Some(&token) = self.pending.last() else { return Ok(None) };
            let meaning = match token {
                Token::Command(name) => self.macros.get(name).cloned().or_else(|| BUILT_IN.get(name).cloned()),
                Token::BuiltIn(name) => BUILT_IN.get(name).cloned(),
                _ => None,
            };
            let Some(meaning) = meaning else { return Ok(Some(token)) };
            self.pending.pop();
            self.expand(token, &meaning)?;
        }
    }

    pub fn next(&mut self) -> Outcome<Option<Token<'a>>> {
        self.peek()?;
        Ok(self.pending.pop())
    }

    /// Like `peek`, after dropping any spaces.
    pub fn peek_solid(&mut self) -> Outcome<Option<Token<'a>>> {
        while self.peek()? == Some(SPACE) {
            self.pending.pop();
        }
        self.peek()
    }

    /// Takes `token` if it comes next but for spaces.
    pub fn eat(&mut self, token: Token<'_>) -> Outcome<bool> {
        Ok(self.peek_solid()? == Some(token) && self.pending.pop().is_some())
    }

    /// Takes `c` if it is the very next token.
    pub fn eat_adjacent(&mut self, c: char) -> bool {
        self.pending.pop_if(|next| *next == Token::Char(c)).is_some()
    }

    pub fn is_adjacent(&self, c: char) -> bool {
        self.pending.last() == Some(&Token::Char(c))
    }

    /// Makes `tokens` the next to be read.
    pub fn push(&mut self, tokens: &[Token<'a>]) -> Outcome<()> {
        self.spend(tokens.len())?;
        self.pending.extend(tokens.iter().rev());
        Ok(())
    }

    fn spend(&mut self, tokens: usize) -> Outcome<()> {
        let left = self.allowance.checked_sub(tokens + 1);
        self.allowance = left.ok_or_else(|| format!("`{}` expands past the limit", self.reading))?;
        Ok(())
    }

    pub fn missing(&self) -> String {
        format!("`{}` lacks an argument", self.reading)
    }

    fn skip_spaces(&mut self) {
        while self.eat_adjacent(' ') {}
    }

    /// One token, or the content of a group, unexpanded.
    pub fn argument(&mut self) -> Outcome<Vec<Token<'a>>> {
        self.skip_spaces();
        match self.pending.pop() {
            Some(OPEN) => self.until(&[CLOSE]),
            Some(CLOSE) | None => Err(self.missing()),
            Some(token) => Ok(vec![token]),
        }
    }

    /// An argument in square brackets, unexpanded.
    pub fn optional(&mut self) -> Outcome<Option<Vec<Token<'a>>>> {
        self.skip_spaces();
        self.eat_adjacent('[').then(|| self.until(&[Token::Char(']')])).transpose()
    }

    /// The tokens before the first `end` that is outside all braces. That is taken too.
    pub fn until(&mut self, end: &[Token<'a>]) -> Outcome<Vec<Token<'a>>> {
        let (mut tokens, mut depth) = (Vec::new(), 0usize);
        while let Some(token) = self.pending.pop() {
            tokens.push(token);
            if depth == 0 && tokens.ends_with(end) {
                tokens.truncate(tokens.len() - end.len());
                return Ok(tokens);
            }
            depth = (depth + usize::from(token == OPEN)).saturating_sub(usize::from(token == CLOSE));
        }
        Err(format!("the argument of `{}` never ends", self.reading))
    }

    fn expand(&mut self, name: Token<'a>, meaning: &Macro<'a>) -> Outcome<()> {
        let outer = std::mem::replace(&mut self.reading, name);
        let mut arguments = Vec::new();
        for (index, end) in meaning.parameters.iter().enumerate() {
            arguments.push(match &meaning.default {
                Some(default) if index == 0 => self.optional()?.unwrap_or_else(|| default.clone()),
                _ if end.is_empty() => self.argument()?,
                _ => self.until(end)?,
            });
        }
        let (mut expansion, mut body) = (Vec::new(), meaning.body.iter().copied().peekable());
        while let Some(token) = body.next() {
            let argument = match (token, body.peek()) {
                (Token::Char('#'), Some(Token::Char(digit @ '1'..='9'))) => {
                    arguments.get(*digit as usize - '1' as usize)
                }
                _ => None,
            };
            if let Some(argument) = argument {
                body.next();
                self.spend(argument.len())?;
                expansion.extend(argument);
            } else {
                body.next_if(|next| token == Token::Char('#') && *next == token);
                expansion.push(token);
            }
        }
        self.push(&expansion)?;
        self.reading = outer;
        Ok(())
    }

    /// The meaning that the formula has given to a command without arguments, as a string.
    pub fn value_of(&self, name: &str) -> Option<String> {
        self.macros.get(name).map(|meaning| meaning.body.iter().map(Token::to_string).collect())
    }

    fn name(&mut self) -> Outcome<&'a str> {
        match self.argument()?.into_iter().find(|token| *token != SPACE) {
            Some(Token::Command(name)) => Ok(name),
            _ => Err(format!("`{}` needs the name of a command", self.reading)),
        }
    }

    /// The present meaning of `token`, to keep under another name.
    fn alias(&self, token: Token<'a>) -> Arc<Macro<'a>> {
        let of = |token| Arc::new(Macro { body: vec![token], ..Macro::default() });
        match token {
            Token::Command(name) => self.macros.get(name).cloned().unwrap_or_else(|| of(Token::BuiltIn(name))),
            other => of(other),
        }
    }

    /// Carries out `command` if it is one that defines a macro, and returns whether it was.
    pub fn define(&mut self, command: &str) -> Outcome<bool> {
        let (name, meaning) = match command {
            "def" | "gdef" | "edef" | "xdef" => {
                let (name, head) = (self.name()?, self.until(&[OPEN])?);
                let mut body = self.until(&[CLOSE])?;
                if matches!(command, "edef" | "xdef") {
                    body = self.expanded(&body)?;
                }
                (name, Arc::new(Macro { parameters: parameters(head.into_iter()), default: None, body }))
            }
            "newcommand" | "renewcommand" | "providecommand" => {
                self.eat_adjacent('*');
                let (name, count) = (self.name()?, self.optional()?.unwrap_or_default());
                let digit = |token: &Token<'_>| if let Token::Char(c) = token { c.to_digit(10) } else { None };
                let parameters = vec![Vec::new(); count.iter().find_map(digit).unwrap_or(0) as usize];
                let meaning = Arc::new(Macro { parameters, default: self.optional()?, body: self.argument()? });
                (name, self.macros.get(name).filter(|_| command == "providecommand").cloned().unwrap_or(meaning))
            }
            "DeclareMathOperator" => {
                let mut body = vec![Token::Command("operatorname")];
                body.extend(self.eat_adjacent('*').then_some(Token::Char('*')));
                let name = self.name()?;
                body.extend([vec![OPEN], self.argument()?, vec![CLOSE]].concat());
                (name, Arc::new(Macro { body, ..Macro::default() }))
            }
            "let" | "futurelet" => {
                let name = self.name()?;
                self.eat_adjacent('=');
                self.skip_spaces();
                let token =
                    if command == "let" { self.pending.pop() } else { self.pending.iter().nth_back(1).copied() };
                (name, self.alias(token.ok_or_else(|| self.missing())?))
            }
            _ => return Ok(false),
        };
        self.macros.insert(name, meaning);
        Ok(true)
    }

    /// `tokens` with their macros expanded.
    pub fn expanded(&mut self, tokens: &[Token<'a>]) -> Outcome<Vec<Token<'a>>> {
        let later = std::mem::take(&mut self.pending);
        self.push(tokens)?;
        let mut expanded = Vec::new();
        while let Some(token) = self.next()? {
            expanded.extend(if token == Token::Command("noexpand") { self.pending.pop() } else { Some(token) });
        }
        self.pending = later;
        Ok(expanded)
    }

    /// `\expandafter`: expands what follows the next token.
    pub fn expand_after(&mut self) -> Outcome<()> {
        let first = self.pending.pop();
        self.peek()?;
        self.pending.extend(first);
        Ok(())
    }
}
