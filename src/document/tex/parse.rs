//! Lists, groups and scripts: the grammar that all commands share.

use super::input::Input;
use super::tokens::{CLOSE, OPEN, Token};
use super::tree::{Class, Formula, Limits, Mark, Node};
use super::{Outcome, symbols};
use crate::source::limits;

const MOST_BYTES: usize = 50_000;
/// Scripts that are typed as characters of their own, and the characters that they stand for.
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₙᵢ";
const PRIMES: [char; 4] = ['′', '″', '‴', '⁗'];
const LEVEL: &str = "0123456789+-=()ni";

pub(crate) fn parse(tex: &str) -> Outcome<Formula> {
    if tex.len() > MOST_BYTES {
        return Err(format!("it is longer than the limit of {MOST_BYTES} bytes"));
    }
    let mut parser = Parser { input: Input::new(tex), marks: Vec::new(), depth: 0, in_diagram: false };
    let mut nodes = parser.body()?;
    if let Some(token) = parser.input.next()? {
        return Err(format!("`{token}` closes nothing"));
    }
    // Braces round the whole would keep its lines from being numbered.
    while let [Node::Group(Class::Ordinary, inner)] = &mut nodes[..] {
        nodes = std::mem::take(inner);
    }
    Ok(Formula { nodes, marks: parser.marks })
}

pub(super) struct Parser<'a> {
    pub input: Input<'a>,
    pub marks: Vec<Mark>,
    depth: usize,
    /// Whether `@` starts an arrow.
    pub in_diagram: bool,
}

fn level_form(c: char, forms: &str) -> Option<char> {
    forms.chars().zip(LEVEL.chars()).find(|(form, _)| *form == c).map(|(_, level)| level)
}

impl<'a> Parser<'a> {
    fn ends_list(&self, token: Token<'_>) -> bool {
        matches!(token, Token::Char('}' | '&' | '$') | Token::Command("\\" | "end" | "right" | "endgroup" | ")"))
            || (self.in_diagram && token == Token::Char('@'))
    }

    /// Runs `read` one level further in, so that no formula can exhaust the stack.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth >= limits::NESTING {
            return Err(format!("it nests deeper than the limit of {} levels", limits::NESTING));
        }
        self.depth += 1;
        let (reading, result) = (self.input.reading, read(self));
        self.input.reading = reading;
        self.depth -= 1;
        result
    }

    /// The nodes up to the end of the group, cell or formula.
    pub fn list(&mut self) -> Outcome<Vec<Node>> {
        let (mut nodes, mut fraction) = (Vec::new(), None);
        while let Some(token) = self.input.peek_solid()?.filter(|token| !self.ends_list(*token)) {
            if let Some(infix) = self.infix(token)? {
                if fraction.replace((infix, std::mem::take(&mut nodes))).is_some() {
                    return Err(format!("`{token}` is the second fraction in its group"));
                }
                continue;
            }
            match (self.scripted(token)?, nodes.last_mut()) {
                // Words that are typed without `\text` are shaped as words too.
                (Some(Node::Text(more)), Some(Node::Text(text))) => *text += &more,
                (node, _) => nodes.extend(node),
            }
        }
        Ok(match fraction {
            Some((infix, over)) => vec![infix.between(Node::group(over), Node::group(nodes))],
            None => nodes,
        })
    }

    /// The atom that starts with `token`, and its scripts.
    fn scripted(&mut self, token: Token<'a>) -> Outcome<Option<Node>> {
        let is_script = |c: char| "^_'".contains(c) || RAISED.contains(c) || LOWERED.contains(c);
        let (base, mut sub, mut sup, mut limits) = match token {
            Token::Char(c) if is_script(c) => (Node::group(Vec::new()), None, None, Limits::Beside),
            _ => match self.atom()? {
                Some(Node::Scripts { base, sub: None, sup: None, limits }) => (*base, None, None, limits),
                Some(node) if node.is_atom() => (node, None, None, Limits::Beside),
                other => return Ok(other),
            },
        };
        let mut primes = 0;
        while let Some(token) = self.input.peek_solid()? {
            let slot = match token {
                Token::Char(c) if c == '^' || RAISED.contains(c) => &mut sup,
                Token::Char(c) if c == '_' || LOWERED.contains(c) => &mut sub,
                _ => {
                    match token {
                        Token::Char('\'' | '’') => primes += 1,
                        Token::Command("limits") => limits = Limits::Always,
                        Token::Command("nolimits") => limits = Limits::Beside,
                        Token::Command("displaylimits") => limits = Limits::Displayed,
                        _ => break,
                    }
                    self.input.next()?;
                    continue;
                }
            };
            if slot.replace(self.script(token)?).is_some() {
                return Err(format!("a second `{token}` follows one base"));
            }
        }
        if primes > 0 {
            // The font has two, three and four as one sign, which stand closer.
            let (sign, count) = PRIMES.get(primes - 1).map_or((PRIMES[0], primes), |sign| (*sign, 1));
            let signs = std::iter::repeat_with(|| Node::Symbol(sign, Class::Ordinary)).take(count);
            sup = Some(Node::group(signs.chain(sup).collect()));
        }
        Ok(Some(match (sub, sup) {
            (None, None) => base,
            (sub, sup) => {
                Node::Scripts { base: Box::new(base), sub: sub.map(Box::new), sup: sup.map(Box::new), limits }
            }
        }))
    }

    /// The script that `sign` starts.
    fn script(&mut self, sign: Token<'a>) -> Outcome<Node> {
        let Token::Char(first @ '\u{80}'..) = sign else {
            self.input.next()?;
            self.input.reading = sign;
            return self.argument();
        };
        let (forms, mut nodes) = (if RAISED.contains(first) { RAISED } else { LOWERED }, Vec::new());
        while let Some(Token::Char(c)) = self.input.peek()?
            && let Some(level) = level_form(c, forms)
        {
            self.input.next()?;
            nodes.push(symbols::typed(level));
        }
        Ok(Node::group(nodes))
    }

    /// The next token and its arguments. A definition or a label gives no node.
    pub fn atom(&mut self) -> Outcome<Option<Node>> {
        let Some(token) = self.input.next()? else { return Ok(None) };
        Ok(Some(match token {
            OPEN => Node::group(self.nested(|parser| parser.closed_by(OPEN, CLOSE))?),
            Token::Char('~') => Node::Space(super::text::WORD_SPACE),
            Token::Char('\'') => Node::Symbol('′', Class::Ordinary),
            Token::Char(c) => symbols::typed(c),
            Token::Verbatim(text) => super::text::verbatim(text),
            Token::Command(name) | Token::BuiltIn(name) => {
                return self.nested(|parser| {
                    parser.input.reading = token;
                    parser.command(name)
                });
            }
        }))
    }

    /// What lies between `opener`, which has been read, and `closer`.
    pub fn closed_by(&mut self, opener: Token<'_>, closer: Token<'_>) -> Outcome<Vec<Node>> {
        let in_diagram = std::mem::take(&mut self.in_diagram);
        let nodes = self.body()?;
        self.in_diagram = in_diagram;
        if self.input.eat(closer)? { Ok(nodes) } else { Err(format!("`{opener}` has no `{closer}`")) }
    }

    pub fn argument(&mut self) -> Outcome<Node> {
        loop {
            match self.input.peek_solid()? {
                Some(token) if !self.ends_list(token) && !matches!(token, Token::Char('^' | '_')) => {}
                _ => return Err(self.input.missing()),
            }
            if let Some(node) = self.atom()? {
                return Ok(node);
            }
        }
    }

    pub fn optional(&mut self) -> Outcome<Option<Node>> {
        self.input.optional()?.map(|tokens| self.group_of(&tokens)).transpose()
    }

    /// Reads `tokens` as if they stood in braces.
    pub fn group_of(&mut self, tokens: &[Token<'a>]) -> Outcome<Node> {
        self.input.push(&[&[OPEN], tokens, &[CLOSE]].concat())?;
        self.argument()
    }
}
