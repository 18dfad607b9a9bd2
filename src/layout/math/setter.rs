//! Setting a list of nodes: spacing, fractions, roots and delimiters.

use std::sync::Arc;

use pulldown_latex::event::{Font, StateChange, Style};
use ttf_parser::math::{Constants, MathValue};

use super::alphabet::styled;
use super::boxes::MathBox;
use super::parse::{Class, Node};
use crate::layout::context::Context;
use crate::layout::type_style::TypeStyle;
use crate::page::Item;
use crate::style::{Color, Length};
use crate::text::{Face, Fonts, Variant};

/// TeX's four styles, from the largest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Display,
    Text,
    Script,
    ScriptScript,
}

#[derive(Clone, Copy)]
pub(super) struct Setter<'a, 'c> {
    pub cx: &'c Context<'a>,
    pub face: &'a Arc<Face>,
    pub constants: Constants<'a>,
    pub level: Level,
    /// Under a bar, where superscripts rise less.
    pub cramped: bool,
    pub color: Color,
    text: &'c TypeStyle<'a>,
    font: Option<Font>,
    /// How tall `\middle` is.
    fence: Length,
}

impl<'a, 'c> Setter<'a, 'c> {
    pub fn new(text: &'c TypeStyle<'a>, level: Level, cx: &'c Context<'a>) -> Setter<'a, 'c> {
        let face = cx.fonts.face(cx.fonts.bundled(Fonts::MATH), Variant::default());
        let constants = face
            .tables()
            .tables()
            .math
            .and_then(|math| math.constants)
            .expect("the bundled maths font has its constants");
        Setter { cx, face, constants, level, cramped: false, color: text.color, text, font: None, fence: Length::ZERO }
    }

    pub fn size(&self) -> Length {
        let percent = match self.level {
            Level::Display | Level::Text => 100,
            Level::Script => self.constants.script_percent_scale_down(),
            Level::ScriptScript => self.constants.script_script_percent_scale_down(),
        };
        self.text.size * percent.into() / 100
    }

    pub fn value(&self, constant: MathValue<'_>) -> Length {
        self.face.scale(constant.value, self.size())
    }

    /// One of two constants, by whether the formula is displayed.
    fn either(&self, displayed: MathValue<'_>, other: MathValue<'_>) -> Length {
        self.value(if self.level == Level::Display { displayed } else { other })
    }

    pub fn axis(&self) -> Length {
        self.value(self.constants.axis_height())
    }

    pub fn at(&self, level: Level, cramped: bool) -> Setter<'a, 'c> {
        Setter { level, cramped: self.cramped || cramped, ..*self }
    }

    pub fn bar(&self, width: Length, thickness: Length) -> MathBox {
        MathBox {
            width,
            descent: thickness,
            items: vec![Item::fill(Length::ZERO, Length::ZERO, width, thickness, self.color)],
            ..MathBox::default()
        }
    }

    /// Sets `nodes` side by side, in parts that end after a relation or an operation.
    pub fn row(&self, nodes: &[Node]) -> Result<Vec<MathBox>, String> {
        if let [Node::Group(inner)] = nodes {
            return self.row(inner);
        }
        let mut setter = *self;
        let mut parts = vec![MathBox::default()];
        let (mut before, mut open) = (None, 0);
        for (index, node) in nodes.iter().enumerate() {
            let part = parts.last_mut().expect("there is a first part");
            let class = match node {
                Node::Change(change) => {
                    setter.change(*change);
                    continue;
                }
                Node::Space(_) => {
                    part.append(setter.node(node)?);
                    continue;
                }
                _ => class_of(node),
            };
            let next =
                nodes[index + 1..].iter().find(|next| !matches!(next, Node::Change(_) | Node::Space(_))).map(class_of);
            // A sign with nothing to work on at one side is no operation: the minus of −1.
            let is_unary = !matches!(before, Some(Class::Ordinary | Class::Close | Class::Inner))
                || matches!(next, None | Some(Class::Relation | Class::Close | Class::Punctuation));
            let class = if class == Class::Binary && is_unary { Class::Ordinary } else { class };
            part.width += before.map_or(Length::ZERO, |before| setter.space(before, class));
            let mut set = setter.node(node)?;
            set.width += set.italic;
            if open == 0 && class != Class::Relation && matches!(before, Some(Class::Relation | Class::Binary)) {
                parts.push(set);
            } else {
                part.append(set);
            }
            open = (open + i32::from(class == Class::Open) - i32::from(class == Class::Close)).max(0);
            before = Some(class);
        }
        Ok(parts)
    }

    pub fn list(&self, nodes: &[Node]) -> Result<MathBox, String> {
        let mut changes =
            nodes.iter().map_while(|node| if let Node::Change(change) = node { Some(*change) } else { None });
        if let [only] = &nodes[changes.clone().count()..] {
            // A lone letter keeps its slant and its place for an accent.
            let mut setter = *self;
            changes.by_ref().for_each(|change| setter.change(change));
            return setter.node(only);
        }
        let mut whole = MathBox::default();
        self.row(nodes)?.into_iter().for_each(|part| whole.append(part));
        Ok(whole)
    }

    /// A node with its italic correction counted in its width.
    pub fn upright(&self, node: &Node) -> Result<MathBox, String> {
        self.node(node).map(|set| MathBox { width: set.width + set.italic, italic: Length::ZERO, ..set })
    }

    fn change(&mut self, change: StateChange) {
        match change {
            StateChange::Font(font) => self.font = font,
            StateChange::Color(change) => self.color = Color(change.color.0, change.color.1, change.color.2),
            StateChange::Style(Style::Display) => self.level = Level::Display,
            StateChange::Style(Style::Text) => self.level = Level::Text,
            StateChange::Style(Style::Script) => self.level = Level::Script,
            StateChange::Style(Style::ScriptScript) => self.level = Level::ScriptScript,
        }
    }

    /// The TeXbook's table of spaces, in eighteenths of an em.
    fn space(&self, left: Class, right: Class) -> Length {
        use Class::{Binary, Close, Inner, Open, Operator, Ordinary, Punctuation, Relation};
        let mu = match (left, right) {
            (Ordinary | Operator | Close | Inner, Operator) | (Operator, Ordinary) => 3,
            _ if self.level >= Level::Script => 0,
            (Relation, Relation) | (Open, _) | (_, Close) => 0,
            (Punctuation, _) | (Inner, Punctuation) => 3,
            (_, Punctuation) => 0,
            (Relation, _) | (_, Relation) => 5,
            (Binary, _) | (_, Binary) => 4,
            (Inner, _) | (_, Inner) => 3,
            _ => 0,
        };
        self.size() * mu / 18
    }

    pub fn node(&self, node: &Node) -> Result<MathBox, String> {
        match node {
            Node::Symbol { c, .. } => {
                let c = match c {
                    '-' => '−',
                    '*' => '∗',
                    other => *other,
                };
                self.character(styled(c, self.font), c)
            }
            Node::Word(word, _) => {
                let mut whole = MathBox::default();
                for c in word.chars().filter(|c| *c != '\u{FE00}') {
                    whole.append(self.character(styled(c, self.font.or(Some(Font::UpRight))), c)?);
                }
                Ok(MathBox { is_glyph: true, ..whole })
            }
            Node::Text(text) => self.words(text),
            Node::LargeOperator { c, small } => {
                let displayed = self.level == Level::Display && !small;
                let target = if displayed {
                    self.face.scale(self.constants.display_operator_min_height(), self.size())
                } else {
                    Length::ZERO
                };
                let set = self.grown(*c, target, true)?.centred_on(self.axis());
                // The font counts an operator's slant in its width, unlike a letter's.
                Ok(MathBox { width: set.width - set.italic, ..set })
            }
            Node::Big(c, ems, _) => self.delimiter(Some(*c), self.size().scaled(*ems)),
            Node::Fence(c) => self.delimiter(Some(*c), self.fence.max(self.size() * 9 / 8)),
            Node::Group(nodes) | Node::Name(nodes) => self.list(nodes),
            Node::Fenced(left, nodes, right) => self.fenced(*left, nodes, *right),
            Node::Fraction(parts, ruled) => self.fraction(parts, *ruled),
            Node::Root(radicand, index) => self.root(radicand, index.as_deref()),
            Node::Negated(inner) => {
                let (mut set, slash) = (self.upright(inner)?, self.character('/', '\u{338}')?);
                let x = (set.width - slash.width) / 2;
                set.place(slash, x, Length::ZERO);
                Ok(set)
            }
            Node::Phantom(nodes, wide, tall) => {
                let set = self.list(nodes)?;
                let [width, ascent, descent] = [(set.width, wide), (set.ascent, tall), (set.descent, tall)]
                    .map(|(length, kept)| if *kept { length } else { Length::ZERO });
                Ok(MathBox { width, ascent, descent, ..MathBox::default() })
            }
            Node::Scripts { base, sub, sup, position } => self.scripts(base, sub.as_deref(), sup.as_deref(), *position),
            Node::Space(ems) => {
                let [width, ascent, descent] = ems.map(|ems| self.size().scaled(ems));
                Ok(MathBox { width, ascent, descent, ..MathBox::default() })
            }
            Node::Change(_) => Ok(MathBox::default()),
            Node::Array(kind, rows) => self.array(kind, rows),
        }
    }

    /// Words within a formula are in the font of the text round it.
    fn words(&self, text: &str) -> Result<MathBox, String> {
        let bold = matches!(self.font, Some(Font::Bold | Font::BoldItalic));
        let variant = Variant { bold, italic: matches!(self.font, Some(Font::Italic | Font::BoldItalic)) };
        let style = TypeStyle {
            size: self.size(),
            color: self.color,
            variant,
            features: Default::default(),
            ..self.text.clone()
        };
        let text = text.replace(['\n', '\t', '~'], " ");
        let mut whole = MathBox::default();
        if text.len() < 1000 && text.chars().all(|c| style.face(self.cx).covers(c)) {
            let run = style.run(&text, self.cx);
            whole = MathBox { width: run.width(), ascent: style.size * 2 / 3, descent: style.size / 5, ..whole };
            whole.items.extend((!run.glyphs.is_empty()).then(|| Item::text(Length::ZERO, Length::ZERO, run)));
        } else {
            text.chars().try_for_each(|c| self.character(c, c).map(|set| whole.append(set)))?;
        }
        Ok(whole)
    }

    fn delimiter(&self, c: Option<char>, height: Length) -> Result<MathBox, String> {
        match c {
            Some(c) => Ok(MathBox { italic: Length::ZERO, ..self.grown(c, height, true)?.centred_on(self.axis()) }),
            None => Ok(MathBox { width: self.size() / 9, ..MathBox::default() }),
        }
    }

    fn fenced(&self, left: Option<char>, nodes: &[Node], right: Option<char>) -> Result<MathBox, String> {
        let (mut whole, mut sections) = (MathBox::default(), Vec::new());
        for section in nodes.split(|node| matches!(node, Node::Fence(_))) {
            sections.push(self.list(section)?);
        }
        let reach = sections
            .iter()
            .map(|set| (set.ascent - self.axis()).max(set.descent + self.axis()))
            .max()
            .unwrap_or_default()
            * 2;
        let height = (reach * 9 / 10).max(reach - self.size() / 2);
        let mut fences = nodes.iter().filter(|node| matches!(node, Node::Fence(_)));
        whole.append(self.delimiter(left, height)?);
        for section in sections {
            whole.append(MathBox { width: section.width + section.italic, ..section });
            if let Some(fence) = fences.next() {
                whole.width += self.size() / 9;
                whole.append(Setter { fence: height, ..*self }.node(fence)?);
                whole.width += self.size() / 9;
            }
        }
        whole.append(self.delimiter(right, height)?);
        Ok(whole)
    }

    fn fraction(&self, [over, under]: &[Node; 2], ruled: bool) -> Result<MathBox, String> {
        let level = match self.level {
            Level::Display => Level::Text,
            Level::Text => Level::Script,
            _ => Level::ScriptScript,
        };
        let (over, under) = (self.at(level, false).upright(over)?, self.at(level, true).upright(under)?);
        let constants = &self.constants;
        let thickness = self.value(constants.fraction_rule_thickness());
        let over_gap =
            self.either(constants.fraction_num_display_style_gap_min(), constants.fraction_numerator_gap_min());
        let under_gap =
            self.either(constants.fraction_denom_display_style_gap_min(), constants.fraction_denominator_gap_min());
        let up =
            self.either(constants.fraction_numerator_display_style_shift_up(), constants.fraction_numerator_shift_up());
        let down = self.either(
            constants.fraction_denominator_display_style_shift_down(),
            constants.fraction_denominator_shift_down(),
        );
        let up = up.max(self.axis() + thickness / 2 + over_gap + over.descent);
        let down = down.max(thickness / 2 - self.axis() + under_gap + under.ascent);
        let (width, side) = (over.width.max(under.width), self.size() / 9);
        let mut whole = MathBox { width: width + side * 2, ..MathBox::default() };
        for (part, y) in [(over, -up), (under, down)] {
            let x = side + (width - part.width) / 2;
            whole.place(part, x, y);
        }
        if ruled {
            whole.place(self.bar(width, thickness), side, -self.axis() - thickness / 2);
        }
        Ok(whole)
    }

    fn root(&self, radicand: &Node, index: Option<&Node>) -> Result<MathBox, String> {
        let (constants, radicand) = (&self.constants, self.at(self.level, true).upright(radicand)?);
        let thickness = self.value(constants.radical_rule_thickness());
        let gap = self.either(constants.radical_display_style_vertical_gap(), constants.radical_vertical_gap());
        let sign = self.grown('√', radicand.height() + gap + thickness, true)?;
        let top = radicand.ascent + gap.max((sign.height() - thickness - radicand.height() + gap) / 2) + thickness;
        let mut whole = MathBox::default();
        let mut x = Length::ZERO;
        if let Some(index) = index {
            let index = self.at(Level::ScriptScript, true).upright(index)?;
            let raise = sign.height() * constants.radical_degree_bottom_raise_percent().into() / 100
                - (sign.height() - top)
                + index.descent;
            let before = self.value(constants.radical_kern_before_degree());
            x = (before + index.width + self.value(constants.radical_kern_after_degree())).positive();
            whole.place(index, before, -raise);
        }
        let (inside, y) = (x + sign.width, sign.ascent - top);
        whole.place(sign, x, y);
        whole.place(self.bar(radicand.width, thickness), inside, -top);
        whole.place(radicand, inside, Length::ZERO);
        whole.ascent = whole.ascent.max(top + self.value(constants.radical_extra_ascender()));
        Ok(whole)
    }
}

pub(super) fn class_of(node: &Node) -> Class {
    match node {
        Node::Symbol { class, .. } | Node::Word(_, class) | Node::Big(_, _, class) => *class,
        Node::LargeOperator { .. } | Node::Name(_) => Class::Operator,
        Node::Fenced(..) => Class::Inner,
        Node::Scripts { base: inner, .. } | Node::Negated(inner) => match &**inner {
            // The base of `\overset{!}{=}` comes in braces.
            Node::Group(nodes) if nodes.len() == 1 && class_of(&nodes[0]) == Class::Relation => Class::Relation,
            other => class_of(other),
        },
        _ => Class::Ordinary,
    }
}
