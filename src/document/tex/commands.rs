//! What each command reads and builds.

use unicode_normalization::char::compose;

use super::arguments::{color_of_command, spelt};
use super::parse::Parser;
use super::symbols::{self, Kind};
use super::tokens::{CLOSE, OPEN, Token};
use super::tree::{Border, Change, Class, Effect, Font, Level, Limits, Mark, Node};
use super::{Outcome, chemistry, text};
use crate::style::Align;

/// The heights of `\big` and its kin, in ems.
const BIG: [(&str, f64); 4] = [("bigg", 2.35), ("Bigg", 2.95), ("big", 1.15), ("Big", 1.75)];
/// The least length of `\xrightarrow`, in ems.
const SHORTEST_ARROW: f64 = 1.0;
/// What keeps the levels of a continued fraction apart.
const STRUT: Node = Node::Rule { raise: -0.36, width: 0.0, height: 1.2 };
/// Commands that steer TeX's breaking of lines and pages, or its reading, and change nothing here.
const IDLE: [&str; 20] = [
    "relax",
    "global",
    "long",
    "protect",
    "noexpand",
    "allowbreak",
    "nobreak",
    "hfill",
    "hfil",
    "displaybreak",
    "allowdisplaybreaks",
    "limits",
    "nolimits",
    "qedhere",
    "nonscript",
    "DOTSB",
    "DOTSI",
    "DOTSX",
    "/",
    "-",
];

/// The shape of a fraction.
#[derive(Clone, Copy)]
pub(super) struct Infix {
    fences: [Option<char>; 2],
    rule: Option<f64>,
}

impl Infix {
    const PLAIN: Infix = Infix { fences: [None; 2], rule: None };

    pub fn between(self, over: Node, under: Node) -> Node {
        let fraction = Node::Fraction(Box::new([over, under]), self.rule);
        match self.fences {
            [None, None] => fraction,
            [left, right] => Node::Binomial(left, Box::new(fraction), right),
        }
    }
}

/// The argument of `\mathit`. The italic letters of symbols stand too far apart for a word, which takes those of text.
fn italic_word(node: Node) -> Node {
    let letter = |node: &Node| if let Node::Symbol(c @ ('a'..='z' | 'A'..='Z'), _) = node { Some(*c) } else { None };
    match &node {
        Node::Group(_, nodes)
            if let Some(word) = nodes.iter().map(letter).collect::<Option<String>>()
                && word.len() > 1 =>
        {
            Node::Text(word).after(Change::Italic(true))
        }
        _ => node.after(Change::Font(Font::Italic)),
    }
}

impl<'a> Parser<'a> {
    /// Takes `token` if it is `\over` or one of its kin.
    pub fn infix(&mut self, token: Token<'a>) -> Outcome<Option<Infix>> {
        let fences = match token {
            Token::Command("over" | "atop" | "above") => [None; 2],
            Token::Command("choose") => ['(', ')'].map(Some),
            Token::Command("brack") => ['[', ']'].map(Some),
            Token::Command("brace") => ['{', '}'].map(Some),
            _ => return Ok(None),
        };
        self.input.next()?;
        self.input.reading = token;
        let rule = match token {
            Token::Command("over") => None,
            Token::Command("above") => Some(self.length()?),
            _ => Some(0.0),
        };
        Ok(Some(Infix { fences, rule }))
    }

    /// The command `name` among symbols. Each family of commands is a function, to keep the frames of this recursion small.
    pub fn command(&mut self, name: &'a str) -> Outcome<Option<Node>> {
        if self.aside(name)? {
            return Ok(None);
        }
        let families =
            [Self::symbol, Self::lettering, Self::structure, Self::operator, Self::spacing, Self::effect, Self::words];
        for family in families {
            if let Some(node) = family(self, name)? {
                return Ok(Some(node));
            }
        }
        if let Some(color) = color_of_command(name) {
            return Ok(Some(self.argument()?.after(Change::Color(color))));
        }
        Err(match name {
            "hline" | "hdashline" => format!("`\\{name}` does not start a row"),
            "over" | "atop" | "above" | "choose" | "brack" | "brace" | "right" | "end" | "verb" | "url" => {
                format!("`\\{name}` is incomplete or out of place")
            }
            _ => format!("there is no command `\\{name}`"),
        })
    }

    /// Carries out a command that prints nothing where it stands, and returns whether `name` is one.
    pub fn aside(&mut self, name: &str) -> Outcome<bool> {
        let mark = match name {
            "label" => Mark::Label(spelt(&self.input.argument()?)),
            "nonumber" => Mark::NoNumber,
            "tag" => {
                let has_brackets = !self.input.eat(Token::Char('*'))?;
                Mark::Tag(self.text_argument(&[])?, has_brackets)
            }
            "expandafter" => return self.input.expand_after().map(|()| true),
            "message" | "errmessage" | "show" => return self.input.argument().map(|_| true),
            "vspace" => return self.length().map(|_| true),
            _ => return Ok(IDLE.contains(&name) || self.input.define(name)?),
        };
        self.marks.push(mark);
        Ok(true)
    }

    fn symbol(&mut self, name: &'a str) -> Outcome<Option<Node>> {
        Ok(Some(match (name, symbols::named(name)) {
            (_, Some((c, Kind::Arrow))) => {
                let (sub, sup) = (self.optional()?.map(Box::new), Some(Box::new(self.argument()?)));
                let base = Box::new(Node::Arrow(c, SHORTEST_ARROW));
                Node::Group(Class::Relation, vec![Node::Scripts { base, sub, sup, limits: Limits::Always }])
            }
            (_, Some((c, kind))) => symbols::node(c, kind),
            ("surd", _) => symbols::typed('√'),
            ("smallint", _) => Node::Symbol('∫', Class::Operator),
            ("char", _) => Node::Text(self.character()?.to_string()),
            ("dots", _) => {
                // As in amsmath, dots rise to the height of the sign that follows.
                let next = match self.input.peek_solid()? {
                    Some(Token::Char(c)) => Some(symbols::typed(c)),
                    Some(Token::Command(name)) => symbols::named(name).map(|(c, kind)| symbols::node(c, kind)),
                    _ => None,
                };
                let rise =
                    matches!(next.map(|next| next.class()), Some(Class::Binary | Class::Relation | Class::Operator));
                Node::Symbol(if rise { '⋯' } else { '…' }, Class::Inner)
            }
            ("not", _) => match self.argument()? {
                Node::Symbol(c, class) if let Some(negated) = compose(c, '\u{338}') => Node::Symbol(negated, class),
                other => Node::Group(other.inner_class(), vec![other.with(Effect::Negated)]),
            },
            _ => return Ok(symbols::function(name)),
        }))
    }

    /// Alphabets, colours and accents.
    fn lettering(&mut self, name: &'a str) -> Outcome<Option<Node>> {
        if let Some(font) = symbols::alphabet(name) {
            let node = self.argument()?;
            return Ok(Some(if font == Font::Italic { italic_word(node) } else { node.after(Change::Font(font)) }));
        }
        if let Some(accent) = symbols::accent(name) {
            let node = Node::Accented(accent, Box::new(self.argument()?));
            return Ok(Some(if "⏞⏟⎴⎵⏜⏝".contains(accent.mark) {
                node.with_limits(Limits::Always)
            } else {
                node
            }));
        }
        let change = match name {
            "boldsymbol" => Change::Font(Font::BoldNormal),
            "textcolor" => Change::Color(self.color()?),
            "color" => return Ok(Some(Node::Change(Change::Color(self.color()?)))),
            _ => return Ok(symbols::switch(name, false).map(Node::Change)),
        };
        let node = self.argument()?;
        Ok(Some(Node::Group(node.inner_class(), vec![Node::Change(change), node])))
    }

    /// Fractions, roots, delimiters and environments.
    fn structure(&mut self, name: &'a str) -> Outcome<Option<Node>> {
        Ok(Some(match name {
            "frac" => Infix::PLAIN.between(self.argument()?, self.argument()?),
            "cfrac" | "genfrac" => self.general_fraction(name)?,
            "sqrt" => {
                let index = self.optional()?.map(Box::new);
                Node::Root(Box::new(self.argument()?), index)
            }
            "left" => {
                let (left, right) = (self.delimiter()?, Token::Command("right"));
                let nodes = self.closed_by(Token::Command("left"), right)?;
                self.input.reading = right;
                Node::Fenced(left, nodes, self.delimiter()?)
            }
            "middle" => Node::Fence(self.delimiter()?),
            "begin" => self.environment()?,
            "begingroup" => Node::group(self.closed_by(Token::Command(name), Token::Command("endgroup"))?),
            "ensuremath" => self.argument()?,
            "set" | "Set" | "Braket" => self.divided(name)?,
            _ => {
                let size = BIG.iter().find_map(|(prefix, height)| Some((name.strip_prefix(prefix)?, *height)));
                let (class, height) = match size {
                    Some(("", height)) => (Class::Ordinary, height),
                    Some(("l", height)) => (Class::Open, height),
                    Some(("r", height)) => (Class::Close, height),
                    Some(("m", height)) => (Class::Relation, height),
                    _ => return Ok(None),
                };
                Node::Big(self.delimiter()?, height, class)
            }
        }))
    }

    fn general_fraction(&mut self, name: &str) -> Outcome<Node> {
        let (shape, level) = if name == "cfrac" {
            self.input.optional()?;
            (Infix::PLAIN, Some(Level::Display))
        } else {
            let (fences, rule) = ([self.delimiter()?, self.delimiter()?], self.input.argument()?);
            let rule = (!spelt(&rule).is_empty()).then(|| self.length_of(&rule)).transpose()?;
            let levels = [Level::Display, Level::Text, Level::Script, Level::ScriptScript];
            (Infix { fences, rule }, self.name()?.parse().ok().and_then(|index: usize| levels.get(index).copied()))
        };
        let (mut over, under) = (self.argument()?, self.argument()?);
        if name == "cfrac" {
            over = Node::group(vec![STRUT, over]);
        }
        let fraction = shape.between(over, under);
        Ok(level.into_iter().fold(fraction, |fraction, level| fraction.after(Change::Level(level))))
    }

    /// The braket package's sets and products, whose bars divide them.
    fn divided(&mut self, name: &str) -> Outcome<Node> {
        let (left, bar, right, mut bars) = match name {
            "set" => (r"\{\,", r"\mid", r"\,\}", 1),
            "Set" => (r"\left\{\:", r"\;\middle|\;", r"\:\right\}", 1),
            _ => (r"\left\langle", r"\,\middle|\,", r"\right\rangle", usize::MAX),
        };
        let of = super::tokens::Tokens::of;
        let (mut tokens, mut depth): (Vec<Token<'a>>, i32) = (of(left).collect(), 0);
        for token in self.input.argument()? {
            depth += i32::from(token == OPEN) - i32::from(token == CLOSE);
            if token == Token::Char('|') && depth == 0 && bars > 0 {
                tokens.extend(of(bar));
                bars -= 1;
            } else {
                tokens.push(token);
            }
        }
        tokens.extend(of(right));
        self.group_of(&tokens)
    }

    /// Commands that give their argument a class or limits.
    fn operator(&mut self, name: &'a str) -> Outcome<Option<Node>> {
        let class = match name {
            "mathord" => Class::Ordinary,
            "mathbin" => Class::Binary,
            "mathrel" => Class::Relation,
            "mathopen" => Class::Open,
            "mathclose" => Class::Close,
            "mathpunct" => Class::Punctuation,
            "mathinner" => Class::Inner,
            "mathop" => {
                return Ok(Some(Node::Group(Class::Operator, vec![self.argument()?]).with_limits(Limits::Displayed)));
            }
            "operatorname" => {
                let limits = if self.input.eat(Token::Char('*'))? { Limits::Displayed } else { Limits::Beside };
                let mut word = self.argument()?;
                if let Node::Group(_, letters) = &mut word {
                    let signs = letters.iter_mut().filter(|letter| matches!(letter, Node::Symbol('−', _)));
                    signs.for_each(|sign| *sign = Node::Symbol('-', Class::Ordinary));
                }
                let nodes = vec![Node::Change(Change::Font(Font::Upright)), word];
                return Ok(Some(Node::Group(Class::Operator, nodes).with_limits(limits)));
            }
            "overset" | "underset" => {
                let (limit, base) = (Some(Box::new(self.argument()?)), Box::new(self.argument()?));
                let (sub, sup) = if name == "overset" { (None, limit) } else { (limit, None) };
                let class = base.inner_class();
                return Ok(Some(Node::Group(class, vec![Node::Scripts { base, sub, sup, limits: Limits::Always }])));
            }
            _ => return Ok(None),
        };
        Ok(Some(Node::Group(class, vec![self.argument()?])))
    }

    fn spacing(&mut self, name: &'a str) -> Outcome<Option<Node>> {
        Ok(Some(match name {
            " " => Node::Space(text::WORD_SPACE),
            "kern" | "mkern" | "hskip" | "mskip" | "hspace" | "mspace" => {
                self.input.eat_adjacent('*');
                Node::Space(self.length()?)
            }
            "rule" => Node::Rule { raise: self.optional_length()?, width: self.length()?, height: self.length()? },
            "mathchoice" => {
                Node::Choice(Box::new([self.argument()?, self.argument()?, self.argument()?, self.argument()?]))
            }
            _ => return Ok(None),
        }))
    }

    /// What `name` does to the box of its argument.
    pub fn effect_of(&mut self, name: &str) -> Outcome<Option<Vec<Effect>>> {
        Ok(Some(vec![match name {
            "phantom" => Effect::Hidden,
            "hphantom" => return Ok(Some(vec![Effect::Hidden, Effect::Smashed { top: true, bottom: true }])),
            "vphantom" => return Ok(Some(vec![Effect::Hidden, Effect::Lapped(Align::Left)])),
            "smash" => {
                let sides = self.input.optional()?.map_or("tb".to_owned(), |sides| spelt(&sides));
                Effect::Smashed { top: sides.contains('t'), bottom: sides.contains('b') }
            }
            "mathllap" => Effect::Lapped(Align::Right),
            "mathclap" => Effect::Lapped(Align::Center),
            "mathrlap" => Effect::Lapped(Align::Left),
            "raisebox" | "raise" => Effect::Raised(self.length()?),
            "lower" => Effect::Raised(-self.length()?),
            "vcenter" => Effect::Centred,
            "cancel" | "bcancel" | "xcancel" => {
                Effect::Cancelled { rising: name != "bcancel", falling: name != "cancel" }
            }
            "sout" => Effect::Struck,
            "boxed" | "fbox" => Effect::Framed { border: Border::Plain, fill: None },
            "colorbox" => Effect::Framed { border: Border::None, fill: Some(self.color()?) },
            "fcolorbox" => Effect::Framed { border: Border::Colored(self.color()?), fill: Some(self.color()?) },
            "angl" => Effect::Annuity,
            "phase" => Effect::Phase,
            "textcircled" => Effect::Circled,
            _ => return Ok(None),
        }]))
    }

    fn effect(&mut self, name: &'a str) -> Outcome<Option<Node>> {
        let Some(effects) = self.effect_of(name)? else { return Ok(None) };
        let node = match name {
            "raisebox" | "fbox" | "colorbox" | "fcolorbox" | "textcircled" => self.text_argument(&[])?,
            "boxed" => self.argument()?.after(Change::Level(Level::Display)),
            _ => self.argument()?,
        };
        Ok(Some(effects.into_iter().fold(node, Node::with)))
    }

    fn words(&mut self, name: &'a str) -> Outcome<Option<Node>> {
        match name {
            "ce" | "pu" => {
                let argument = self.input.argument()?;
                let spell = if name == "ce" { chemistry::equation } else { chemistry::quantity };
                self.group_of(&spell(&argument)).map(Some)
            }
            "TextOrMath" => {
                self.input.argument()?;
                self.argument().map(Some)
            }
            "H" | "c" | "k" => self.text_command(name),
            "intertext" | "shortintertext" => self.text_argument(&[]).map(Some),
            _ => symbols::text_changes(name).map(|changes| self.text_argument(changes)).transpose(),
        }
    }
}
