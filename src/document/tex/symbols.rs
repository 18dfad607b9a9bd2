//! The commands that stand for a character, an accent, a function or a switch.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use unicode_script::{Script, UnicodeScript};

use super::tree::{Accent, Change, Class, Font, Level, Limits, Node, TextFamily};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Atom(Class),
    Large,
    /// An arrow that takes its limits as arguments.
    Arrow,
    Text,
}

fn table() -> impl Iterator<Item = (&'static str, char, Kind)> {
    let lines = include_str!("symbols.txt").lines().filter(|line| !line.starts_with('%'));
    lines.flat_map(|line| {
        let mut words = line.split(' ');
        let kind = match words.next() {
            Some("binary") => Kind::Atom(Class::Binary),
            Some("relation") => Kind::Atom(Class::Relation),
            Some("open") => Kind::Atom(Class::Open),
            Some("close") => Kind::Atom(Class::Close),
            Some("punctuation") => Kind::Atom(Class::Punctuation),
            Some("inner") => Kind::Atom(Class::Inner),
            Some("large") => Kind::Large,
            Some("arrow") => Kind::Arrow,
            Some("text") => Kind::Text,
            _ => Kind::Atom(Class::Ordinary),
        };
        std::iter::from_fn(move || Some((words.next()?, words.next()?.chars().next()?, kind)))
    })
}

pub(super) fn named(name: &str) -> Option<(char, Kind)> {
    static BY_NAME: LazyLock<FxHashMap<&str, (char, Kind)>> =
        LazyLock::new(|| table().map(|(name, c, kind)| (name, (c, kind))).collect());
    BY_NAME.get(name).copied()
}

pub(super) fn node(c: char, kind: Kind) -> Node {
    match kind {
        Kind::Atom(class) => Node::Symbol(c, class),
        Kind::Large if matches!(c, '∫'..='∳' | '⨋'..='⨜') => Node::LargeOperator(c).with_limits(Limits::Beside),
        Kind::Large => Node::LargeOperator(c).with_limits(Limits::Displayed),
        Kind::Arrow => Node::Symbol(c, Class::Relation),
        Kind::Text => Node::Text(c.to_string()),
    }
}

/// What a character means where it is typed in a formula.
pub(super) fn typed(c: char) -> Node {
    // Of several commands for a character, the first in the table decides.
    static KINDS: LazyLock<FxHashMap<char, Kind>> = LazyLock::new(|| {
        let all: Vec<(char, Kind)> = table().map(|(_, c, kind)| (c, kind)).collect();
        all.into_iter().rev().collect()
    });
    let class = match c {
        '-' | '−' => return Node::Symbol('−', Class::Binary),
        '*' => return Node::Symbol('∗', Class::Binary),
        'µ' => return Node::Symbol('μ', Class::Ordinary),
        // The font hangs this sign from the baseline.
        '√' => return Node::Big(Some(c), 1.0, Class::Ordinary),
        '+' | '·' | '⊕' => Class::Binary,
        '=' | '<' | '>' | ':' => Class::Relation,
        '(' | '[' => Class::Open,
        ')' | ']' | '!' | '?' => Class::Close,
        ',' | ';' => Class::Punctuation,
        _ if c.is_ascii() || c.script() == Script::Greek => Class::Ordinary,
        _ => {
            let is_sign = matches!(c, '\u{2100}'..='\u{2BFF}' | '\u{1D400}'..='\u{1D7FF}');
            let other = if is_sign { Kind::Atom(Class::Ordinary) } else { Kind::Text };
            return node(c, KINDS.get(&c).copied().unwrap_or(other));
        }
    };
    Node::Symbol(c, class)
}

/// A function whose name is set upright, such as `\sin`.
pub(super) fn function(name: &str) -> Option<Node> {
    let limits = match name {
        "det" | "gcd" | "inf" | "lim" | "max" | "min" | "plim" | "Pr" | "sup" => Limits::Displayed,
        "arccos" | "arcctg" | "arcsin" | "arctan" | "arctg" | "arg" | "ch" | "cos" | "cosec" | "cosh" | "cot"
        | "cotg" | "coth" | "csc" | "ctg" | "cth" | "deg" | "dim" | "exp" | "hom" | "ker" | "lg" | "ln" | "log"
        | "sec" | "sgn" | "sh" | "sin" | "sinh" | "tan" | "tanh" | "tg" | "th" => Limits::Beside,
        _ => return None,
    };
    let letters = std::iter::once(Node::Change(Change::Font(Font::Upright))).chain(name.chars().map(typed));
    Some(Node::Group(Class::Operator, letters.collect()).with_limits(limits))
}

pub(super) fn accent(name: &str) -> Option<Accent> {
    let narrow = match name {
        "grave" | "`" => Some('\u{300}'),
        "acute" | "'" => Some('\u{301}'),
        "hat" | "^" => Some('\u{302}'),
        "tilde" | "~" => Some('\u{303}'),
        "bar" | "=" => Some('\u{304}'),
        "breve" | "u" => Some('\u{306}'),
        "dot" | "." => Some('\u{307}'),
        "ddot" | "\"" => Some('\u{308}'),
        "mathring" | "r" => Some('\u{30A}'),
        "check" | "v" => Some('\u{30C}'),
        "vec" => Some('\u{20D7}'),
        "dddot" => Some('\u{20DB}'),
        "ddddot" => Some('\u{20DC}'),
        _ => None,
    };
    let wide = || match name {
        "widehat" => Some('\u{302}'),
        "widetilde" => Some('\u{303}'),
        "widecheck" => Some('\u{30C}'),
        "utilde" => Some('\u{330}'),
        "overleftarrow" => Some('\u{20D6}'),
        "overrightarrow" => Some('\u{20D7}'),
        "overleftrightarrow" => Some('\u{20E1}'),
        "overleftharpoon" => Some('\u{20D0}'),
        "overrightharpoon" => Some('\u{20D1}'),
        "underleftarrow" => Some('\u{20EE}'),
        "underrightarrow" => Some('\u{20EF}'),
        "underleftrightarrow" => Some('\u{34D}'),
        "Overrightarrow" => Some('⇒'),
        "overline" | "underline" => Some(Accent::LINE),
        "overbrace" => Some('⏞'),
        "underbrace" => Some('⏟'),
        "overbracket" | "overlinesegment" => Some('⎴'),
        "underbracket" | "underlinesegment" => Some('⎵'),
        "overgroup" | "overparen" | "wideparen" => Some('⏜'),
        "undergroup" | "underparen" => Some('⏝'),
        _ => None,
    };
    let is_above = !name.starts_with("under") && name != "utilde";
    Some(Accent { mark: narrow.or_else(wide)?, is_wide: narrow.is_none(), is_above })
}

/// The alphabet of `\mathbf` or `\symbf` and their kin.
pub(super) fn alphabet(name: &str) -> Option<Font> {
    Some(match name.strip_prefix("math").or(name.strip_prefix("sym"))? {
        "normal" => Font::Normal,
        "rm" | "up" => Font::Upright,
        "it" => Font::Italic,
        "bf" | "bfup" => Font::Bold,
        "bfit" => Font::BoldItalic,
        "cal" => Font::Script,
        "scr" => Font::Roundhand,
        "bfcal" => Font::BoldScript,
        "bfscr" => Font::BoldRoundhand,
        "frak" => Font::Fraktur,
        "bffrak" => Font::BoldFraktur,
        "bb" | "bbit" => Font::DoubleStruck,
        "sf" | "sfup" => Font::Sans,
        "bfsf" | "bfsfup" => Font::BoldSans,
        "sfit" => Font::ItalicSans,
        "bfsfit" => Font::BoldItalicSans,
        "tt" => Font::Monospace,
        _ => return None,
    })
}

/// What `\textbf` and its kin do to their argument.
pub(super) fn text_changes(name: &str) -> Option<&'static [Change]> {
    Some(match name {
        "text" => &[],
        "textnormal" => &[Change::TextFamily(TextFamily::Prose), Change::Bold(false), Change::Italic(false)],
        "textrm" => &[Change::TextFamily(TextFamily::Prose)],
        "textsf" => &[Change::TextFamily(TextFamily::Sans)],
        "texttt" => &[Change::TextFamily(TextFamily::Code)],
        "textbf" => &[Change::Bold(true)],
        "textmd" => &[Change::Bold(false)],
        "textit" | "textsl" => &[Change::Italic(true)],
        "textup" => &[Change::Italic(false)],
        "textsc" => &[Change::SmallCaps],
        "emph" => &[Change::Emphasis],
        _ => return None,
    })
}

/// A switch without an argument. Some mean one thing `in_text` and another among symbols.
pub(super) fn switch(name: &str, in_text: bool) -> Option<Change> {
    Some(match name {
        "rm" | "rmfamily" if in_text => Change::TextFamily(TextFamily::Prose),
        "sf" | "sffamily" if in_text => Change::TextFamily(TextFamily::Sans),
        "tt" | "ttfamily" if in_text => Change::TextFamily(TextFamily::Code),
        "bf" | "bfseries" if in_text => Change::Bold(true),
        "it" | "itshape" | "em" if in_text => Change::Italic(true),
        "rm" => Change::Font(Font::Upright),
        "sf" => Change::Font(Font::Sans),
        "tt" => Change::Font(Font::Monospace),
        "bf" => Change::Font(Font::Bold),
        "it" | "mit" => Change::Font(Font::Italic),
        "cal" => Change::Font(Font::Script),
        "scr" => Change::Font(Font::Roundhand),
        "boldmath" => Change::Font(Font::BoldNormal),
        "displaystyle" => Change::Level(Level::Display),
        "textstyle" => Change::Level(Level::Text),
        "scriptstyle" => Change::Level(Level::Script),
        "scriptscriptstyle" => Change::Level(Level::ScriptScript),
        "tiny" => Change::Size(0.5),
        "sixptsize" | "Tiny" => Change::Size(0.6),
        "scriptsize" => Change::Size(0.7),
        "footnotesize" => Change::Size(0.8),
        "small" => Change::Size(0.9),
        "normalsize" => Change::Size(1.0),
        "large" => Change::Size(1.2),
        "Large" => Change::Size(1.44),
        "LARGE" => Change::Size(1.728),
        "huge" => Change::Size(2.074),
        "Huge" => Change::Size(2.488),
        _ => return None,
    })
}
