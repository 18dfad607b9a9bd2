//! The commutative diagrams of the `CD` environment.
//!
//! Objects stand in the even columns. In a row of objects the arrows stand between them, and in a row of upright
//! arrows those stand under the objects.

use super::Outcome;
use super::parse::Parser;
use super::tokens::Token;
use super::tree::{Array, Change, Class, Effect, Grid, Level, Limits, Node, Row};
use crate::style::Align;

/// The least length of an arrow across, and the length of an upright one, in ems.
const ACROSS: f64 = 2.5;
const UPRIGHT: f64 = 1.8;

impl Parser<'_> {
    pub fn diagram(&mut self) -> Outcome<Node> {
        let mut array = Array::new(Grid::Diagram, Level::Display, &[Align::Center]);
        let outer = std::mem::replace(&mut self.in_diagram, true);
        loop {
            let mut cells = vec![self.list()?];
            while self.input.eat(Token::Char('@'))? {
                cells.extend([self.arrow()?, self.list()?]);
            }
            if array.rows.len() % 2 == 1 && cells[0].is_empty() {
                cells.remove(0);
            }
            array.rows.push(Row { cells, ..Row::default() });
            if !self.input.eat(Token::Command("\\"))? {
                self.in_diagram = outer;
                return Ok(Node::Array(Box::new(array)));
            }
        }
    }

    /// What follows an `@`.
    fn arrow(&mut self) -> Outcome<Vec<Node>> {
        self.input.peek_solid()?;
        let upright = |c| Node::Big(Some(c), UPRIGHT, Class::Ordinary);
        let sign = match self.input.next()? {
            Some(Token::Char('.')) => return Ok(Vec::new()),
            Some(Token::Char('=')) => return Ok(vec![Node::Arrow('=', ACROSS)]),
            Some(Token::Char('|') | Token::Command("vert")) => return Ok(vec![upright('‖')]),
            Some(Token::Char(sign @ ('<' | '>' | 'A' | 'V'))) => sign,
            _ => return Err("`@` starts no arrow".to_owned()),
        };
        let mut label = || self.input.until(&[Token::Char(sign)]).and_then(|tokens| self.group_of(&tokens));
        let (first, second) = (label()?, label()?);
        let beside = |label: Node, align| label.after(Change::Level(Level::Script)).with(Effect::Lapped(align));
        Ok(match sign {
            'A' | 'V' => {
                vec![
                    beside(first, Align::Right),
                    upright(if sign == 'A' { '↑' } else { '↓' }),
                    beside(second, Align::Left),
                ]
            }
            _ => vec![Node::Scripts {
                base: Box::new(Node::Arrow(if sign == '<' { '←' } else { '→' }, ACROSS)),
                sub: Some(Box::new(second)),
                sup: Some(Box::new(first)),
                limits: Limits::Always,
            }],
        })
    }
}
