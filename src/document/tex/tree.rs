//! What a formula is made of. Lengths are in ems.

use std::ops::Range;

use crate::style::{Align, Color};

#[derive(Debug, PartialEq)]
pub(crate) struct Formula {
    pub nodes: Vec<Node>,
    /// In the order of the source.
    pub marks: Vec<Mark>,
}

/// A command that concerns the number of a line.
#[derive(Debug, PartialEq)]
pub(crate) enum Mark {
    Label(String),
    /// What stands in place of the number, and whether it takes brackets.
    Tag(Node, bool),
    NoNumber,
}

/// TeX's classes of atom, which decide the space between neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Ordinary,
    Operator,
    Binary,
    Relation,
    Open,
    Close,
    Punctuation,
    Inner,
}

/// TeX's four styles, from the largest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Display,
    Text,
    Script,
    ScriptScript,
}

/// Unicode's mathematical alphabets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Font {
    /// Letters are italic but for Greek capitals.
    Normal,
    Upright,
    Italic,
    Bold,
    BoldItalic,
    /// Bold, and italic where `Normal` is.
    BoldNormal,
    Script,
    BoldScript,
    /// The rounder script of `\mathscr`, which has the same characters.
    Roundhand,
    BoldRoundhand,
    Fraktur,
    BoldFraktur,
    DoubleStruck,
    Sans,
    BoldSans,
    ItalicSans,
    BoldItalicSans,
    Monospace,
}

/// The family of the words in a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextFamily {
    Prose,
    Sans,
    Code,
}

/// A switch that holds to the end of its group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Change {
    Font(Font),
    Color(Color),
    Level(Level),
    /// As a multiple of the size of the text.
    Size(f64),
    TextFamily(TextFamily),
    Bold(bool),
    Italic(bool),
    Emphasis,
    SmallCaps,
}

/// Where scripts stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limits {
    Beside,
    /// Above and below in a display, and else beside.
    Displayed,
    Always,
}

/// What is done to the box of a node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Effect {
    Hidden,
    /// It takes no width, and is aligned so at its place.
    Lapped(Align),
    Smashed {
        top: bool,
        bottom: bool,
    },
    Raised(f64),
    Centred,
    Negated,
    Cancelled {
        rising: bool,
        falling: bool,
    },
    Struck,
    Framed {
        border: Border,
        fill: Option<Color>,
    },
    /// The angle of an annuity.
    Annuity,
    /// The angle of a phasor.
    Phase,
    Circled,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Border {
    None,
    Plain,
    Colored(Color),
}

/// A mark over or under a base.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Accent {
    pub mark: char,
    /// Whether it grows to the width of the base.
    pub is_wide: bool,
    pub is_above: bool,
}

impl Accent {
    /// The mark that is drawn as a rule.
    pub const LINE: char = '‾';
}

#[derive(Debug, PartialEq)]
pub(crate) enum Node {
    Symbol(char, Class),
    Text(String),
    LargeOperator(char),
    /// An arrow that is at least so long, and grows with its limits.
    Arrow(char, f64),
    /// A delimiter of this height.
    Big(Option<char>, f64, Class),
    /// `\middle`.
    Fence(Option<char>),
    Group(Class, Vec<Node>),
    Fenced(Option<char>, Vec<Node>, Option<char>),
    /// Numerator and denominator, and the thickness of the rule if it is not the font's.
    Fraction(Box<[Node; 2]>, Option<f64>),
    /// A fraction between delimiters whose size depends on the style alone.
    Binomial(Option<char>, Box<Node>, Option<char>),
    Root(Box<Node>, Option<Box<Node>>),
    Accented(Accent, Box<Node>),
    Boxed(Effect, Box<Node>),
    Scripts {
        base: Box<Node>,
        sub: Option<Box<Node>>,
        sup: Option<Box<Node>>,
        limits: Limits,
    },
    Space(f64),
    Rule {
        raise: f64,
        width: f64,
        height: f64,
    },
    Change(Change),
    /// One node for each `Level`.
    Choice(Box<[Node; 4]>),
    Array(Box<Array>),
}

impl Node {
    pub fn group(nodes: Vec<Node>) -> Node {
        Node::Group(Class::Ordinary, nodes)
    }

    pub fn after(self, change: Change) -> Node {
        Node::group(vec![Node::Change(change), self])
    }

    pub fn with(self, effect: Effect) -> Node {
        Node::Boxed(effect, Box::new(self))
    }

    /// This node as a base whose scripts will stand so.
    pub fn with_limits(self, limits: Limits) -> Node {
        Node::Scripts { base: Box::new(self), sub: None, sup: None, limits }
    }

    /// Whether it takes part in the spacing of its list.
    pub fn is_atom(&self) -> bool {
        match self {
            Node::Change(_) | Node::Space(_) => false,
            Node::Choice(choices) => !choices.iter().all(Node::is_blank),
            _ => true,
        }
    }

    fn is_blank(&self) -> bool {
        matches!(self, Node::Group(_, nodes) if nodes.iter().all(|node| matches!(node, Node::Space(_))))
    }

    pub fn class(&self) -> Class {
        match self {
            Node::Symbol(_, class) | Node::Big(_, _, class) | Node::Group(class, _) => *class,
            Node::LargeOperator(_) => Class::Operator,
            Node::Arrow(..) => Class::Relation,
            Node::Fenced(..) => Class::Inner,
            Node::Scripts { base: inner, .. } | Node::Boxed(Effect::Negated, inner) => inner.class(),
            Node::Boxed(Effect::Hidden | Effect::Cancelled { .. }, inner) => inner.inner_class(),
            _ => Class::Ordinary,
        }
    }

    /// Its class, seen through any braces round a single atom.
    pub fn inner_class(&self) -> Class {
        match self {
            Node::Group(Class::Ordinary, nodes) if nodes.len() == 1 => nodes[0].inner_class(),
            other => other.class(),
        }
    }
}

/// The kinds of array, which differ in their spaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grid {
    Matrix,
    Small,
    /// The lines of a limit.
    Stack,
    Diagram,
    /// Pairs of columns that meet, with space between the pairs.
    Aligned,
    /// Such pairs without that space.
    AlignedAt,
    /// `eqnarray`.
    Equations,
    Gathered,
    Multline,
}

impl Grid {
    /// Whether its rows are the lines of a derivation.
    pub fn has_lines(self) -> bool {
        !matches!(self, Grid::Matrix | Grid::Small | Grid::Stack | Grid::Diagram)
    }
}

/// Which rows of an array have numbers, if it is all of a numbered formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Counting {
    Whole,
    EachRow,
    /// Only those with a tag or a label.
    MarkedRows,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stroke {
    Solid,
    Dashed,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Array {
    pub grid: Grid,
    /// The style of its cells.
    pub level: Level,
    /// These repeat if there are more columns. There is at least one.
    pub columns: Vec<Align>,
    /// Each upright rule, with the number of columns before it.
    pub bars: Vec<(usize, Stroke)>,
    pub rows: Vec<Row>,
    pub rules_below: Vec<Stroke>,
    /// `\arraystretch`.
    pub stretch: f64,
    pub counting: Counting,
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Row {
    pub cells: Vec<Vec<Node>>,
    pub rules_above: Vec<Stroke>,
    pub space_below: f64,
    /// Which of the formula's marks stand in it.
    pub marks: Range<usize>,
}
