//! JavaScript and TypeScript as tokens, grouped by their brackets.

use rustc_hash::FxHashSet;

use crate::source::{FileId, Span, limits};

/// The marks of several characters, each before those that it starts with.
const LONG_MARKS: [&str; 10] = ["===", "!==", "==", "!=", "=>", "...", "||", "&&", "??", "?."];

pub(super) struct Node {
    pub token: Token,
    pub span: Span,
}

pub(super) enum Token {
    /// A name, a keyword or a number.
    Word(String),
    Text(String),
    /// Texts, and the groups of `${…}` between them.
    Template(Vec<Node>),
    /// One of [`LONG_MARKS`], or a single character. A regular expression counts as `/`.
    Mark(String),
    Group(char, Vec<Node>),
}

impl Node {
    /// Whether this is the given word or mark.
    pub fn is(&self, spelling: &str) -> bool {
        matches!(&self.token, Token::Word(own) | Token::Mark(own) if own == spelling)
    }

    pub fn word(&self) -> Option<&str> {
        if let Token::Word(word) = &self.token { Some(word) } else { None }
    }

    pub fn text(&self) -> Option<&str> {
        if let Token::Text(text) = &self.token { Some(text) } else { None }
    }

    /// What is inside, if this is a group that `bracket` opens.
    pub fn group(&self, bracket: char) -> Option<&[Node]> {
        match &self.token {
            Token::Group(own, inside) if *own == bracket => Some(inside),
            _ => None,
        }
    }
}

/// A file of JavaScript.
pub(super) struct Module {
    pub file: FileId,
    pub nodes: Vec<Node>,
    /// The lists that a statement adds to, whose literals therefore are not whole.
    pub grown: FxHashSet<String>,
}

/// Never fails: what is not understood becomes marks, which make the value round them a computed one.
pub(super) fn module(text: &str, file: FileId) -> Module {
    let mut scanner = Scanner { text, at: 0, file, grown: FxHashSet::default() };
    let nodes = scanner.group(0);
    Module { file, nodes, grown: scanner.grown }
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
    file: FileId,
    grown: FxHashSet<String>,
}

impl Scanner<'_> {
    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    fn eat(&mut self, start: &str) -> bool {
        let is_there = self.rest().starts_with(start);
        self.at += if is_there { start.len() } else { 0 };
        is_there
    }

    fn skip_past(&mut self, end: &str) {
        self.at = self.rest().find(end).map_or(self.text.len(), |found| self.at + found + end.len());
    }

    /// The tokens up to the next closing bracket. Past the limit of nesting, the rest of the file is passed over.
    fn group(&mut self, depth: usize) -> Vec<Node> {
        if depth > limits::NESTING {
            self.at = self.text.len();
        }
        let mut nodes: Vec<Node> = Vec::new();
        loop {
            let start = self.at;
            let token = match self.next() {
                None => return nodes,
                Some(')' | ']' | '}') if depth > 0 => return nodes,
                Some(c) if c.is_whitespace() => continue,
                Some('/') if self.rest().starts_with(['/', '*']) => {
                    let end = if self.next() == Some('/') { "\n" } else { "*/" };
                    self.skip_past(end);
                    continue;
                }
                Some('/')
                    if nodes.last().is_none_or(|last| matches!(last.token, Token::Mark(_)) || last.is("return")) =>
                {
                    self.pattern()
                }
                Some(bracket @ ('(' | '[' | '{')) => Token::Group(bracket, self.group(depth + 1)),
                Some(quote @ ('"' | '\'')) => Token::Text(self.text_until(|rest| rest.starts_with([quote, '\n']))),
                Some('`') => self.template(depth),
                Some(c) if is_in_word(c) => self.word(start, &nodes),
                Some(_) => {
                    let long = LONG_MARKS.into_iter().find(|mark| self.text[start..].starts_with(mark));
                    self.at = long.map_or(self.at, |mark| start + mark.len());
                    Token::Mark(self.text[start..self.at].to_owned())
                }
            };
            nodes.push(Node { token, span: Span::new(self.file, start..self.at) });
        }
    }

    fn word(&mut self, start: usize, before: &[Node]) -> Token {
        let is_number = self.text[start..].starts_with(|c: char| c.is_ascii_digit());
        let goes_on = |c: char| is_in_word(c) || (is_number && c == '.');
        self.at += self.rest().find(|c| !goes_on(c)).unwrap_or(self.rest().len());
        let word = &self.text[start..self.at];
        if let ([.., list, dot], "push" | "unshift" | "splice") = (before, word)
            && dot.is(".")
        {
            self.grown.extend(list.word().map(str::to_owned));
        }
        Token::Word(word.to_owned())
    }

    /// Passes over a regular expression, whose quotation marks and brackets need not pair up.
    fn pattern(&mut self) -> Token {
        let mut in_class = false;
        while let Some(c) = self.next().filter(|c| *c != '\n' && (*c != '/' || in_class)) {
            match c {
                '\\' => drop(self.next()),
                '[' | ']' => in_class = c == '[',
                _ => {}
            }
        }
        Token::Mark("/".to_owned())
    }

    fn template(&mut self, depth: usize) -> Token {
        let mut parts = Vec::new();
        loop {
            let start = self.at;
            let text = self.text_until(|rest| rest.starts_with('`') || rest.starts_with("${"));
            let span = Span::new(self.file, start..self.at);
            parts.push(Node { token: Token::Text(text), span });
            if !(self.text[..self.at].ends_with('$') && self.eat("{")) {
                return Token::Template(parts);
            }
            parts.push(Node { token: Token::Group('(', self.group(depth + 1)), span });
        }
    }

    /// The text before the place where `ends` holds, with its escapes undone. One character of the end is taken too.
    fn text_until(&mut self, ends: impl Fn(&str) -> bool) -> String {
        let mut text = String::new();
        while !ends(self.rest())
            && let Some(c) = self.next()
        {
            text.extend(if c == '\\' { self.escape() } else { Some(c) });
        }
        self.next();
        text
    }

    fn escape(&mut self) -> Option<char> {
        const UNIT_DIGITS: usize = 4;
        match self.next()? {
            '\n' => None,
            'n' | 't' | 'r' => Some(' '),
            'u' => {
                let is_braced = self.eat("{");
                let most = if is_braced { usize::MAX } else { UNIT_DIGITS };
                let length = self.rest().bytes().take(most).take_while(u8::is_ascii_hexdigit).count();
                let code = u32::from_str_radix(&self.rest()[..length], 16).ok();
                self.at += length;
                self.at += usize::from(is_braced && self.rest().starts_with('}'));
                char::from_u32(code?)
            }
            other => Some(other),
        }
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}
