//! mhchem's `\ce` and `\pu`, which are spelt out in the commands of ordinary formulas.
//!
//! The argument is read a word at a time. A sign that is a word by itself is an operator; within a word its meaning
//! depends on its neighbours, so that the minus of `OH-` is a charge and that of `C-C` a bond.

use super::tokens::{CLOSE, OPEN, SPACE, Token, Tokens};

/// The longest first, where one starts another.
const ARROWS: [(&str, &str); 7] = [
    ("<-->", r"\xrightleftarrows"),
    ("<=>>", r"\xrightleftharpoons"),
    ("<<=>", r"\xrightleftharpoons"),
    ("<=>", r"\xrightleftharpoons"),
    ("<->", r"\xleftrightarrow"),
    ("->", r"\xrightarrow"),
    ("<-", r"\xleftarrow"),
];
const WORDS: [(&str, &str); 8] = [
    ("+", "{}+{}"),
    ("-", "{}-{}"),
    ("=", "{}={}"),
    (".", r"\,{\cdot}\,"),
    ("v", r"\,{\downarrow}"),
    ("(v)", r"\,{\downarrow}"),
    ("^", r"\,{\uparrow}"),
    ("(^)", r"\,{\uparrow}"),
];
const BONDS: [(&str, &str); 10] = [
    ("-", "{-}"),
    ("1", "{-}"),
    ("=", "{=}"),
    ("2", "{=}"),
    ("#", r"{\equiv}"),
    ("3", r"{\equiv}"),
    ("...", r"{\cdots}"),
    ("....", r"{\cdots\cdot}"),
    ("->", r"{\rightarrow}"),
    ("<-", r"{\leftarrow}"),
];
/// What scripts stand on, so that all are at one height.
const BASE: &str = r"{\vphantom{X}}";
const DOLLAR: Token<'static> = Token::Char('$');

/// The formula that the argument of `\ce` stands for.
pub(super) fn equation<'a>(argument: &[Token<'a>]) -> Vec<Token<'a>> {
    let (mut writer, mut follows_term) = (Writer { rest: argument, out: Vec::new() }, false);
    while let Some(first) = writer.rest.first() {
        if *first == SPACE {
            writer.take(1);
        } else if writer.arrow() || writer.operator() {
            follows_term = false;
        } else {
            writer.put(if std::mem::replace(&mut follows_term, true) { r"\," } else { "" });
            writer.term();
        }
    }
    writer.out
}

/// The formula that the argument of `\pu` stands for: a number, and its units.
pub(super) fn quantity<'a>(argument: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut writer = Writer { rest: argument, out: Vec::new() };
    writer.number();
    let has_number = !writer.out.is_empty();
    writer.take_while(|c| c == ' ');
    writer.put(if has_number && !writer.rest.is_empty() { r"\," } else { "" });
    match writer.rest.windows(2).position(|two| two == [Token::Char('/'); 2]) {
        Some(bar) => {
            let (over, under) = (&writer.rest[..bar], &writer.rest[bar + 2..]);
            writer.put(r"\frac");
            [over, under].into_iter().for_each(|units| writer.units(units));
        }
        None => writer.units(writer.rest),
    }
    writer.out
}

fn spells(tokens: &[Token<'_>], text: &str) -> bool {
    tokens.iter().copied().eq(text.chars().map(Token::Char))
}

struct Writer<'t, 'a> {
    rest: &'t [Token<'a>],
    out: Vec<Token<'a>>,
}

impl<'t, 'a> Writer<'t, 'a> {
    fn put(&mut self, tex: &'static str) {
        self.out.extend(Tokens::of(tex));
    }

    /// Writes `tex` and its argument.
    fn put_with(&mut self, tex: &'static str, argument: &[Token<'a>]) {
        self.put(tex);
        self.out.extend([&[OPEN], argument, &[CLOSE]].concat());
    }

    fn char_at(&self, index: usize) -> Option<char> {
        if let Some(Token::Char(c)) = self.rest.get(index) { Some(*c) } else { None }
    }

    fn sees(&self, text: &str) -> bool {
        self.rest.get(..text.len()).is_some_and(|start| spells(start, text))
    }

    fn take(&mut self, count: usize) -> &'t [Token<'a>] {
        let taken;
        (taken, self.rest) = self.rest.split_at(count.min(self.rest.len()));
        taken
    }

    fn take_while(&mut self, fits: impl Fn(char) -> bool) -> &'t [Token<'a>] {
        self.take((0..).take_while(|index| self.char_at(*index).is_some_and(&fits)).count())
    }

    /// What stands between `opener`, if that comes next, and its `closer`.
    fn enclosed(&mut self, opener: Token<'_>, closer: Token<'_>) -> Option<&'t [Token<'a>]> {
        (self.rest.first() == Some(&opener)).then(|| self.take(1))?;
        let mut depth = 0;
        let closes = |token: &Token<'_>| {
            depth += if *token == closer { -1 } else { i32::from(*token == opener) };
            depth < 0
        };
        let inside = self.take(self.rest.iter().position(closes).unwrap_or(self.rest.len()));
        self.take(1);
        Some(inside)
    }

    /// Whether the word in hand ends before the token at `index`.
    fn ends_at(&self, index: usize) -> bool {
        self.rest.get(index).is_none_or(|next| matches!(next, &SPACE | Token::Char('&') | Token::Command("\\")))
    }

    fn sees_arrow(&self) -> Option<(&'static str, &'static str)> {
        ARROWS.into_iter().find(|(sign, _)| self.sees(sign))
    }

    /// An arrow, with what stands above and below it.
    fn arrow(&mut self) -> bool {
        let Some((sign, command)) = self.sees_arrow() else { return false };
        self.take(sign.len());
        let [above, below] = [(); 2].map(|()| self.enclosed(Token::Char('['), Token::Char(']')).unwrap_or_default());
        self.put(command);
        self.put_with(r"[\ce", below);
        self.put_with(r"]{\mkern10mu\ce", above);
        self.put(r"\mkern10mu}");
        true
    }

    fn operator(&mut self) -> bool {
        if self.ends_at(0) {
            let divider = self.take(1);
            self.out.extend(divider);
            return true;
        }
        let found = WORDS.into_iter().find(|(word, _)| self.sees(word) && self.ends_at(word.len()));
        let Some((word, tex)) = found else { return false };
        self.take(word.len());
        self.put(tex);
        true
    }

    /// A compound with the amount before it.
    fn term(&mut self) {
        self.amount();
        // Whether a digit here counts the atoms before it.
        let mut follows_atom = false;
        while !self.ends_at(0) && self.sees_arrow().is_none() {
            follows_atom = self.element(follows_atom);
        }
    }

    /// Such as `2`, `0.5`, `1/2` or `n`.
    fn amount(&mut self) {
        let is_variable = self.char_at(0).is_some_and(|c| c.is_ascii_lowercase()) && self.ends_at(1);
        let digits = if is_variable { self.take(1) } else { self.take_while(|c| c.is_ascii_digit() || c == '.') };
        if digits.is_empty() {
            return;
        }
        if self.sees("/") && self.char_at(1).is_some_and(|c| c.is_ascii_digit()) {
            self.take(1);
            let under = self.take_while(|c| c.is_ascii_digit());
            self.put_with(r"\tfrac", digits);
            self.put_with("", under);
        } else {
            self.out.extend(digits);
        }
        self.put(if self.ends_at(0) { "" } else { r"\," });
    }

    /// Writes the next element, script, bond or bracket of a compound, and returns whether a count may follow it.
    fn element(&mut self, follows_atom: bool) -> bool {
        let is_sign = |c: char| c == '+' || c == '-';
        let is_charge = self.ends_at(1) || matches!(self.char_at(1), Some(')' | ']' | ',' | '+')) || self.is_state(1);
        match self.rest[0] {
            Token::Char(c) if c.is_alphabetic() => {
                let letters = self.take_while(char::is_alphabetic);
                self.put_with(r"\mathrm", letters);
            }
            Token::Char('0'..='9') if follows_atom => {
                let count = self.take_while(|c| c.is_ascii_digit());
                self.put(BASE);
                self.put_with("_", count);
            }
            Token::Char('^') if !follows_atom => self.isotope(),
            Token::Char(sign @ ('^' | '_')) => {
                self.take(1);
                let script = self.script(sign);
                self.put(BASE);
                self.put_with(if sign == '^' { "^" } else { "_" }, &script);
            }
            Token::Char(c) if is_sign(c) && follows_atom && is_charge => {
                let charge = self.take_while(is_sign);
                self.put(BASE);
                self.put_with("^", charge);
            }
            Token::Char('.' | '*' | '·') => {
                self.take(1);
                self.put(r"\,{\cdot}\,");
                self.amount();
                return false;
            }
            DOLLAR => {
                let formula = self.enclosed(DOLLAR, DOLLAR).unwrap_or_default();
                self.put_with("", formula);
            }
            OPEN => {
                let words = self.enclosed(OPEN, CLOSE).unwrap_or_default();
                self.put_with(r"\text", words);
            }
            Token::Command("bond") => {
                self.take(1);
                let kind = self.enclosed(OPEN, CLOSE).unwrap_or_default();
                self.bond(kind);
                return false;
            }
            Token::Char('-' | '=' | '#') => {
                let kind = self.take(1);
                self.bond(kind);
                return false;
            }
            token => {
                self.take(1);
                self.out.push(token);
                // The arguments of a command are no chemistry.
                while !matches!(token, Token::Char(_))
                    && let Some(argument) = self.enclosed(OPEN, CLOSE)
                {
                    self.put_with("", argument);
                }
                return matches!(token, Token::Char(')' | ']') | Token::Command(_));
            }
        }
        true
    }

    /// Whether a state of matter, such as `(aq)`, starts at `index`.
    fn is_state(&self, index: usize) -> bool {
        self.char_at(index) == Some('(') && self.char_at(index + 1).is_some_and(|c| c.is_ascii_lowercase())
    }

    fn bond(&mut self, kind: &[Token<'a>]) {
        match BONDS.into_iter().find(|(known, _)| spells(kind, known)) {
            Some((_, tex)) => self.put(tex),
            // The parser will say that it knows no such command.
            None => self.put_with(r"\bond", kind),
        }
    }

    /// What follows the `sign` of a script.
    fn script(&mut self, sign: char) -> Vec<Token<'a>> {
        if let Some(formula) = self.enclosed(DOLLAR, DOLLAR) {
            return formula.to_vec();
        }
        let script = self.enclosed(OPEN, CLOSE).unwrap_or_else(|| {
            let is_minus = usize::from(self.sees("-"));
            let digits = (is_minus..).take_while(|at| self.char_at(*at).is_some_and(|c| c.is_ascii_digit())).count();
            let length = (is_minus + digits).max(1);
            let has_charge = sign == '^' && matches!(self.char_at(length), Some('+' | '-'));
            self.take(length + usize::from(has_charge))
        });
        // A lone small letter is a variable, as in `NO_x`.
        let is_variable = matches!(script, [Token::Char('a'..='z')] | [Token::Char('a'..='z'), Token::Char('+' | '-')]);
        let is_radical = |token: &&Token<'_>| sign == '^' && **token == Token::Char('.');
        let signs = script.iter().filter(|token| **token != DOLLAR);
        let signs = signs.map(|token| if is_radical(&token) { Token::Command("bullet") } else { *token });
        (!is_variable).then_some(Token::Command("rm")).into_iter().chain(signs).collect()
    }

    /// The mass and the number before an element, which are aligned at the right.
    fn isotope(&mut self) {
        self.take(1);
        let mass = self.script('_');
        let number = if self.sees("_") { self.take(1).first().map(|_| self.script('_')) } else { None };
        let number = number.unwrap_or_default();
        self.put_with(r"\hphantom{{}^", &mass);
        self.put_with("_", &number);
        self.put("}");
        self.put(BASE);
        self.put_with(r"^{\mathllap", &mass);
        self.put_with(r"}_{\mathllap", &number);
        self.put("}");
    }

    /// Such as `-1,5` or `6.02e23`.
    fn number(&mut self) {
        for token in self.take_while(|c| c.is_ascii_digit() || "+-.,".contains(c)) {
            if *token == Token::Char(',') { self.put("{,}") } else { self.out.push(*token) }
        }
        let has_power = self.char_at(1).is_some_and(|c| c.is_ascii_digit() || "+-".contains(c));
        if let Some(letter @ ('e' | 'E')) = self.char_at(0).filter(|_| has_power && !self.out.is_empty()) {
            self.take(1);
            let power = self.take_while(|c| c.is_ascii_digit() || "+-".contains(c));
            self.put_with(if letter == 'e' { r"\cdot10^" } else { r"\times10^" }, power);
        }
    }

    /// Writes `units`, such as `kJ mol-1`, as one group.
    fn units(&mut self, units: &'t [Token<'a>]) {
        self.rest = units;
        self.put(r"{\rm");
        while let Some(token) = self.rest.first() {
            if matches!(token, Token::Char('^' | '-' | '0'..='9')) {
                self.take(usize::from(self.sees("^")));
                let power = self.script('_');
                self.put_with("^", &power);
                continue;
            }
            self.take(1);
            match token {
                &SPACE => self.put(r"\,"),
                Token::Char('.' | '*') => self.put(r"{\cdot}"),
                other => self.out.push(*other),
            }
        }
        self.put("}");
    }
}
