//! From TeX notation to a tree, by way of pulldown-latex's events.

use pulldown_latex::event::{
    ColorTarget, Content, DelimiterSize, DelimiterType, Dimension, DimensionUnit, EnvironmentFlow, Event, Grouping,
    ScriptPosition, ScriptType, StateChange, Visual,
};
use pulldown_latex::{Parser, Storage};

use super::notation::{UNSEEN, defines, plain, words_of};
use super::prose;
use crate::source::limits;

const MOST_EVENTS: usize = 50_000;

/// TeX's classes of atom, which decide the space between neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Ordinary,
    Operator,
    Binary,
    Relation,
    Open,
    Close,
    Punctuation,
    Inner,
}

#[derive(Debug)]
pub(super) enum Node {
    Symbol {
        c: char,
        class: Class,
        stretchy: bool,
    },
    /// Upright letters or digits.
    Word(String, Class),
    Text(String),
    LargeOperator {
        c: char,
        small: bool,
    },
    /// A delimiter of this many ems.
    Big(char, f64, Class),
    /// `\middle`.
    Fence(char),
    Group(Vec<Node>),
    /// The name of an operator that is more than letters.
    Name(Vec<Node>),
    Fenced(Option<char>, Vec<Node>, Option<char>),
    /// Numerator and denominator, and whether a rule lies between.
    Fraction(Box<[Node; 2]>, bool),
    Root(Box<Node>, Option<Box<Node>>),
    Negated(Box<Node>),
    /// Room for what is not drawn: whether it has its width, and whether its height.
    Phantom(Vec<Node>, bool, bool),
    Scripts {
        base: Box<Node>,
        sub: Option<Box<Node>>,
        sup: Option<Box<Node>>,
        position: ScriptPosition,
    },
    /// Width, height and depth in ems.
    Space([f64; 3]),
    Change(StateChange),
    Array(Grouping, Vec<ArrayRow>),
}

#[derive(Debug, Default)]
pub(super) struct ArrayRow {
    pub cells: Vec<Vec<Node>>,
    pub ruled_above: bool,
    /// In ems.
    pub space_above: f64,
}

pub(super) fn parse(tex: &str) -> Result<Vec<Node>, String> {
    if tex.len() > MOST_EVENTS {
        return Err(format!("it is longer than the limit of {MOST_EVENTS} bytes"));
    }
    // The parser would drop its arguments.
    if words_of(tex).any(|word| word == "\\sideset") {
        return Err("there is no command `\\sideset`".to_owned());
    }
    let tex = plain(tex);
    let read = || {
        let storage = Storage::new();
        let events: Result<Vec<Event<'_>>, _> = Parser::new(&tex, &storage).take(MOST_EVENTS + 1).collect();
        let events = events.map_err(|error| {
            error.to_string().lines().next().unwrap_or_default().trim_start_matches("parsing error: ").to_owned()
        });
        let events = events.map_err(|reason| {
            unknown_command(&tex).filter(|_| reason.contains("unknown primitive")).unwrap_or(reason)
        })?;
        if events.len() > MOST_EVENTS {
            return Err("it expands to too much".to_owned());
        }
        Tree { events: events.into_iter().peekable(), depth: 0 }.list()
    };
    std::panic::catch_unwind(read).unwrap_or_else(|_| Err("it cannot be read".to_owned()))
}

/// The parser does not say which command it does not know, so each is tried alone.
fn unknown_command(tex: &str) -> Option<String> {
    let is_unknown = |word: &&str| {
        let first = Parser::new(word, &Storage::new()).next().and_then(Result::err);
        first.is_some_and(|error| error.to_string().contains("unknown primitive")) && !defines(tex, word)
    };
    words_of(tex).take(500).find(is_unknown).map(|word| format!("there is no command `{word}`"))
}

fn ems(dimension: Option<Dimension>) -> f64 {
    let size = |Dimension { value, unit }: Dimension| {
        f64::from(value)
            * match unit {
                DimensionUnit::Em => 1.0,
                DimensionUnit::Mu => 1.0 / 18.0,
                DimensionUnit::Ex => 0.43,
                DimensionUnit::Pt | DimensionUnit::Bp | DimensionUnit::Dd => 0.1,
                DimensionUnit::Pc | DimensionUnit::Cc => 1.2,
                DimensionUnit::In => 7.2,
                DimensionUnit::Cm => 2.83,
                DimensionUnit::Mm => 0.283,
                DimensionUnit::Sp => 0.0,
            }
    };
    dimension.map_or(0.0, size).clamp(-10.0, 50.0)
}

pub(super) fn too_deep() -> String {
    format!("it nests deeper than the limit of {} levels", limits::NESTING)
}

struct Tree<'a> {
    events: std::iter::Peekable<std::vec::IntoIter<Event<'a>>>,
    depth: usize,
}

impl Tree<'_> {
    /// The nodes up to the end of the group, cell or formula.
    fn list(&mut self) -> Result<Vec<Node>, String> {
        let mut nodes = Vec::new();
        while self.events.peek().is_some_and(|event| !matches!(event, Event::End | Event::EnvironmentFlow(_))) {
            match (nodes.last_mut(), self.node()?) {
                // The prime of `x_1'` stands over the subscript.
                (Some(Node::Scripts { sup: sup @ None, position: ScriptPosition::Right, .. }), prime)
                    if is_prime(&prime) =>
                {
                    *sup = Some(Box::new(prime))
                }
                (_, node) => nodes.push(node),
            }
        }
        Ok(nodes)
    }

    fn boxed(&mut self) -> Result<Box<Node>, String> {
        self.node().map(Box::new)
    }

    fn node(&mut self) -> Result<Node, String> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return Err(too_deep());
        }
        let node = match self.events.next() {
            Some(Event::Content(content)) => leaf(content)?,
            Some(Event::Begin(grouping)) => self.group(grouping)?,
            Some(Event::Visual(Visual::SquareRoot)) => Node::Root(self.boxed()?, None),
            Some(Event::Visual(Visual::Root)) => Node::Root(self.boxed()?, Some(self.boxed()?)),
            Some(Event::Visual(Visual::Negation)) => Node::Negated(self.boxed()?),
            Some(Event::Visual(Visual::Fraction(rule))) => {
                Node::Fraction(Box::new([self.node()?, self.node()?]), rule.is_none_or(|rule| rule.value > 0.0))
            }
            Some(Event::Script { ty, position }) => Node::Scripts {
                base: self.boxed()?,
                sub: (ty != ScriptType::Superscript).then(|| self.boxed()).transpose()?,
                sup: (ty != ScriptType::Subscript).then(|| self.boxed()).transpose()?,
                position,
            },
            Some(Event::Space { width, height, depth }) => Node::Space([width, height, depth].map(ems)),
            Some(Event::StateChange(StateChange::Color(change))) if change.target != ColorTarget::Text => {
                Node::Group(Vec::new())
            }
            Some(Event::StateChange(change)) => Node::Change(change),
            Some(Event::End | Event::EnvironmentFlow(_)) | None => return Err("an argument is missing".to_owned()),
        };
        self.depth -= 1;
        Ok(node)
    }

    fn group(&mut self, grouping: Grouping) -> Result<Node, String> {
        let mut rows = vec![ArrayRow::default()];
        loop {
            let row = rows.last_mut().expect("there is a first row");
            if self
                .events
                .next_if(|event| matches!(event, Event::EnvironmentFlow(EnvironmentFlow::StartLines { .. })))
                .is_some()
            {
                row.ruled_above = true;
            }
            row.cells.push(self.list()?);
            match self.events.next() {
                Some(Event::EnvironmentFlow(EnvironmentFlow::NewLine { spacing, horizontal_lines })) => {
                    rows.push(ArrayRow {
                        cells: Vec::new(),
                        ruled_above: !horizontal_lines.is_empty(),
                        space_above: ems(spacing),
                    })
                }
                Some(Event::EnvironmentFlow(_)) => {}
                _ => break,
            }
        }
        let flat = |rows: Vec<ArrayRow>| rows.into_iter().flat_map(|row| row.cells).flatten().collect();
        Ok(match grouping {
            Grouping::Normal | Grouping::Equation { .. } => group_of(flat(rows)),
            Grouping::LeftRight(left, right) => Node::Fenced(left, flat(rows), right),
            Grouping::Cases { left: true } => Node::Fenced(Some('{'), vec![Node::Array(grouping, rows)], None),
            Grouping::Cases { left: false } => Node::Fenced(None, vec![Node::Array(grouping, rows)], Some('}')),
            other => Node::Array(other, rows),
        })
    }
}

fn group_of(mut nodes: Vec<Node>) -> Node {
    let Some(Node::Text(text)) = nodes.first() else { return Node::Group(nodes) };
    let Some((wide, tall)) = text.strip_prefix(UNSEEN).map(|kept| (kept.contains('h'), kept.contains('v'))) else {
        return Node::Group(nodes);
    };
    Node::Phantom(nodes.split_off(1), wide, tall)
}

fn is_prime(node: &Node) -> bool {
    matches!(node, Node::Symbol { c: '′' | '″' | '‴', .. })
}

fn leaf(content: Content<'_>) -> Result<Node, String> {
    let symbol = |c: char, class: Class| Node::Symbol { c, class, stretchy: false };
    Ok(match content {
        Content::Text(text) => prose::read(text)?,
        Content::Number(digits) => Node::Word(digits.to_owned(), Class::Ordinary),
        Content::Function(name) if name.contains(['\\', '{', '^', '_']) => {
            Node::Name(prose::inner(&format!("\\mathrm{{{name}}}"))?)
        }
        Content::Function(name) => Node::Word(name.to_owned(), Class::Operator),
        // The font hangs this sign from the baseline.
        Content::Ordinary { content: '√', .. } => Node::Big('√', 1.0, Class::Ordinary),
        Content::Ordinary { content, stretchy } => Node::Symbol { c: content, class: Class::Ordinary, stretchy },
        Content::LargeOp { content, small } => Node::LargeOperator { c: content, small },
        Content::BinaryOp { content: '/', .. } => symbol('/', Class::Ordinary),
        Content::BinaryOp { content, .. } => symbol(content, Class::Binary),
        Content::Punctuation(c) => symbol(c, if c == '.' { Class::Ordinary } else { Class::Punctuation }),
        Content::Relation { content, .. } => {
            let text = String::from_utf8_lossy(content.encode_utf8_to_buf(&mut [0; 8])).into_owned();
            text.parse().map_or(Node::Word(text, Class::Relation), |c| symbol(c, Class::Relation))
        }
        Content::Delimiter { content, size, ty } => {
            let class = match ty {
                DelimiterType::Open => Class::Open,
                DelimiterType::Close => Class::Close,
                DelimiterType::Fence => Class::Ordinary,
            };
            match size {
                Some(DelimiterSize::Big) if ty == DelimiterType::Fence => Node::Fence(content),
                Some(DelimiterSize::Big) => Node::Big(content, 1.15, class),
                Some(DelimiterSize::BIG) => Node::Big(content, 1.75, class),
                Some(DelimiterSize::Bigg) => Node::Big(content, 2.35, class),
                Some(DelimiterSize::BIGG) => Node::Big(content, 2.95, class),
                None => symbol(content, class),
            }
        }
    })
}
