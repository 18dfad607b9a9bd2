//! Setting a list of nodes: the style in force, and the spaces between atoms.

use std::sync::Arc;

use super::alphabet::Alphabet;
use super::boxes::MathBox;
use super::font::{Constants, Units};
use super::lines::{Part, folded, joined, width_of};
use super::words::Lettering;
use crate::document::tex::{Change, Class, Font, Level, Limits, Node, Outcome};
use crate::layout::context::Context;
use crate::layout::type_style::TypeStyle;
use crate::page::Item;
use crate::style::{Color, Length};
use crate::text::{Face, Fonts, Variant};

/// Nothing is broken to be narrower than this many ems.
pub(super) const NARROWEST_EMS: i64 = 8;

#[derive(Clone, Copy)]
pub(super) struct Setter<'a, 'c> {
    pub cx: &'c Context<'a>,
    pub face: &'a Arc<Face>,
    pub constants: Constants<'a>,
    pub level: Level,
    /// Under a bar, where superscripts rise less.
    pub cramped: bool,
    pub color: Color,
    /// That of the text round the formula.
    pub text: &'c TypeStyle<'a>,
    pub lettering: Lettering,
    /// What is wider than this is broken into lines.
    pub measure: Length,
    pub alphabet: Alphabet,
    /// The size of the two largest levels.
    full_size: Length,
}

impl<'a, 'c> Setter<'a, 'c> {
    pub fn new(text: &'c TypeStyle<'a>, level: Level, measure: Length, cx: &'c Context<'a>) -> Setter<'a, 'c> {
        let face = cx.fonts.face(cx.fonts.bundled(Fonts::MATH), Variant::default());
        let constants = Constants::of(face).expect("the bundled maths font has its constants");
        let (lettering, alphabet, color, full_size) = (Lettering::PLAIN, Alphabet::NORMAL, text.color, text.size);
        Setter { cx, face, constants, level, cramped: false, color, text, lettering, measure, alphabet, full_size }
    }

    pub fn size(&self) -> Length {
        let percent = match self.level {
            Level::Display | Level::Text => 100,
            Level::Script => self.constants.script_percent_scale_down(),
            Level::ScriptScript => self.constants.script_script_percent_scale_down(),
        };
        self.full_size * percent / 100
    }

    pub fn value(&self, constant: Units) -> Length {
        self.face.scale(constant.0, self.size())
    }

    /// One of two constants, by whether the formula is displayed.
    pub fn either(&self, displayed: Units, other: Units) -> Length {
        self.value(if self.level == Level::Display { displayed } else { other })
    }

    pub fn axis(&self) -> Length {
        self.value(self.constants.axis_height())
    }

    pub fn rule_thickness(&self) -> Length {
        self.value(self.constants.fraction_rule_thickness())
    }

    pub fn at(&self, level: Level, cramped: bool) -> Setter<'a, 'c> {
        Setter { level, cramped: self.cramped || cramped, ..*self }
    }

    /// The setter for what stands between delimiters or the like, which take some of the measure.
    pub fn inset(&self) -> Setter<'a, 'c> {
        Setter { measure: (self.measure - self.size() * 5 / 2).max(self.size() * NARROWEST_EMS), ..*self }
    }

    pub fn bar(&self, width: Length, thickness: Length) -> MathBox {
        MathBox {
            width,
            descent: thickness,
            items: vec![Item::fill(Length::ZERO, Length::ZERO, width, thickness, self.color)],
            ..MathBox::default()
        }
    }

    /// Sets `nodes` side by side, after an atom of the class `before`.
    pub fn parts(&self, nodes: &[Node], mut before: Option<Class>) -> Outcome<Vec<Part>> {
        let (mut setter, mut parts) = (*self, Vec::new());
        let (mut gap, mut open) = (Length::ZERO, 0usize);
        for (index, node) in nodes.iter().enumerate() {
            if let Node::Change(change) = node {
                setter.change(*change);
                continue;
            } else if !node.is_atom() {
                gap += setter.node(node)?.width;
                continue;
            }
            let next = nodes[index + 1..].iter().find(|next| next.is_atom());
            // A sign with nothing to work on at one side is no operation: the minus of −1.
            let is_unary = !matches!(before, Some(Class::Ordinary | Class::Close | Class::Inner))
                || matches!(next.map(Node::class), None | Some(Class::Relation | Class::Close | Class::Punctuation));
            let class = if node.class() == Class::Binary && is_unary { Class::Ordinary } else { node.class() };
            open = open.saturating_sub(usize::from(class == Class::Close));
            let mut own = setter.atom(node, class, next)?;
            own.iter_mut().for_each(|part| part.depth += open);
            if let Some(first) = own.first_mut() {
                first.is_apart = gap >= setter.size();
                first.gap +=
                    std::mem::take(&mut gap) + before.map_or(Length::ZERO, |before| setter.space(before, class));
            }
            parts.append(&mut own);
            open += usize::from(class == Class::Open);
            before = Some(class);
        }
        match parts.last_mut() {
            Some(last) => last.set.width += gap,
            None => parts.push(Part::new(MathBox { width: gap, ..MathBox::default() }, Class::Ordinary)),
        }
        Ok(parts)
    }

    /// One atom, in several parts if a line may have to break within it.
    fn atom(&self, node: &Node, class: Class, next: Option<&Node>) -> Outcome<Vec<Part>> {
        let mut parts = match node {
            Node::Group(Class::Ordinary, nodes) => {
                let mut parts = self.parts(nodes, None)?;
                // To its neighbours a sign in braces is no sign.
                if let [only] = &mut parts[..] {
                    only.class = Class::Ordinary;
                }
                parts
            }
            Node::Fenced(left, nodes, right) => return self.fenced(*left, nodes, *right),
            Node::Scripts { base, sub, sup, limits: Limits::Beside }
                if let Node::Fenced(left, nodes, right) = &**base =>
            {
                return self.scripts_after(self.fenced(*left, nodes, *right)?, sub.as_deref(), sup.as_deref());
            }
            Node::Text(text) => return self.phrases(text),
            _ => {
                let mut set = self.node(node)?;
                // The letters of a word in an alphabet for text stand as close as they do there.
                let is_letter = |node: &Node| matches!(node, Node::Symbol(c, _) if c.is_ascii_alphanumeric());
                if self.alphabet.is_for_words() && is_letter(node) && next.is_some_and(is_letter) {
                    set.italic = Length::ZERO;
                }
                return Ok(vec![Part::new(set, class)]);
            }
        };
        parts.iter_mut().for_each(|part| part.depth += 1);
        Ok(parts)
    }

    /// `parts` as one box, which has several lines if they are wider than the measure.
    fn packed(&self, parts: Vec<Part>) -> MathBox {
        if width_of(&parts) <= self.measure {
            return joined(parts);
        }
        let lines = self.lines(parts, self.measure);
        if lines.len() == 1 { MathBox::stack(lines) } else { MathBox::stack(lines).centred_on(self.axis()) }
    }

    /// `parts` broken to `measure`. If that makes several lines, they have room above and below.
    pub fn lines(&self, parts: Vec<Part>, measure: Length) -> Vec<MathBox> {
        let (size, mut lines) = (self.size(), folded(parts, measure, self.size() * 2));
        if lines.len() > 1 {
            lines.iter_mut().for_each(|line| line.pad(size / 6, (size * 9 / 10, size * 2 / 5)));
        }
        lines
    }

    pub fn list(&self, nodes: &[Node]) -> Outcome<MathBox> {
        match self.after_switches(nodes) {
            // A lone letter keeps its slant and its place for an accent.
            (setter, [only]) => setter.node(only),
            _ => Ok(self.packed(self.parts(nodes, None)?)),
        }
    }

    /// The setter that the switches at the start of `nodes` leave, and the nodes after them.
    pub fn after_switches<'n>(&self, mut nodes: &'n [Node]) -> (Setter<'a, 'c>, &'n [Node]) {
        let mut setter = *self;
        while let [Node::Change(change), rest @ ..] = nodes {
            setter.change(*change);
            nodes = rest;
        }
        (setter, nodes)
    }

    /// A node with its italic correction counted in its width.
    pub fn upright(&self, node: &Node) -> Outcome<MathBox> {
        self.node(node).map(|set| MathBox { width: set.width + set.italic, italic: Length::ZERO, ..set })
    }

    fn change(&mut self, change: Change) {
        match change {
            Change::Font(Font::BoldNormal) => (self.alphabet.is_bold, self.lettering.variant.bold) = (true, true),
            Change::Font(font) => {
                self.alphabet.font = font;
                self.lettering.variant.bold |= matches!(font, Font::Bold | Font::BoldItalic);
            }
            Change::Color(color) => self.color = color,
            Change::Level(level) => self.level = level,
            Change::Size(times) => self.full_size = self.text.size.scaled(times),
            Change::TextFamily(voice) => self.lettering.voice = voice,
            Change::Bold(bold) => self.lettering.variant.bold = bold,
            Change::Italic(italic) => self.lettering.variant.italic = italic,
            Change::Emphasis => self.lettering.variant.italic ^= true,
            Change::SmallCaps => self.lettering.small_caps = true,
        }
    }

    /// The TeXbook's table of spaces, in eighteenths of an em.
    fn space(&self, left: Class, right: Class) -> Length {
        use Class::{Binary, Close, Inner, Open, Operator, Ordinary, Punctuation, Relation};
        let mu = match (left, right) {
            (Ordinary | Operator | Close | Inner, Operator) | (Operator, Ordinary) => 3,
            _ if self.level >= Level::Script => 0,
            (Punctuation, _) | (Inner, Punctuation) => 3,
            (Relation, Relation) | (Open, _) | (_, Close | Punctuation) => 0,
            (Relation, _) | (_, Relation) => 5,
            (Binary, _) | (_, Binary) => 4,
            (Inner, _) | (_, Inner) => 3,
            _ => 0,
        };
        self.size() * mu / 18
    }

    pub fn node(&self, node: &Node) -> Outcome<MathBox> {
        let ems = |ems: &f64| self.size().scaled(*ems);
        match node {
            Node::Symbol(c, _) => self.character(self.alphabet.styled(*c), *c),
            Node::Text(text) => self.phrases(text).map(|parts| self.packed(parts)),
            Node::LargeOperator(c) => self.large_operator(*c),
            Node::Arrow(c, length) => self.grown(*c, ems(length), false),
            Node::Big(c, height, _) => self.delimiter(*c, ems(height)),
            Node::Fence(c) => self.delimiter(*c, self.size()),
            Node::Group(_, nodes) => self.list(nodes),
            Node::Fenced(left, nodes, right) => self.fenced(*left, nodes, *right).map(|parts| self.packed(parts)),
            Node::Fraction(parts, rule) => self.fraction(parts, rule.as_ref().map(ems)),
            Node::Binomial(left, fraction, right) => self.binomial(*left, fraction, *right),
            Node::Root(radicand, index) => self.root(radicand, index.as_deref()),
            Node::Accented(accent, base) => self.accent(base, *accent),
            Node::Boxed(effect, inner) => self.effect(*effect, inner),
            Node::Scripts { base, sub, sup, limits } => self.scripts(base, sub.as_deref(), sup.as_deref(), *limits),
            Node::Space(width) => Ok(MathBox { width: ems(width), ..MathBox::default() }),
            Node::Rule { raise, width, height } => Ok(self.rule(ems(raise), ems(width), ems(height))),
            Node::Change(_) => Ok(MathBox::default()),
            Node::Choice(choices) => self.node(&choices[self.level as usize]),
            Node::Array(array) => self.inset().array(array),
        }
    }

    fn large_operator(&self, c: char) -> Outcome<MathBox> {
        let least = self.either(self.constants.display_operator_min_height(), Units(0));
        let set = self.grown(c, least, true)?.centred_on(self.axis());
        // The font counts an operator's slant in its width, unlike a letter's.
        Ok(MathBox { width: set.width - set.italic, ..set })
    }

    fn rule(&self, raise: Length, width: Length, height: Length) -> MathBox {
        let mut rule = MathBox { width, ascent: raise + height, descent: -raise, ..MathBox::default() };
        if width > Length::ZERO && height > Length::ZERO {
            rule.place(self.bar(width, height), Length::ZERO, -raise - height);
        }
        rule
    }
}
