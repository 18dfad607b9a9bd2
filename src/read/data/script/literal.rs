//! The values of single tokens: texts, lists and objects.

use std::rc::Rc;

use super::scope::{Scope, parts};
use super::tokens::{Node, Token};
use super::{Reader, computed};
use crate::read::data::{Data, Member, Value};
use crate::source::Span;

/// The keys whose values are only printed.
const TITLES: [&str; 3] = ["title", "text", "label"];

impl Reader<'_> {
    pub(super) fn literal(&mut self, node: &Node, scope: &Scope) -> Data {
        let value = match &node.token {
            Token::Word(word) if matches!(&**word, "null" | "undefined") => Value::Nothing,
            Token::Word(word)
                if matches!(&**word, "true" | "false") || word.starts_with(|c: char| c.is_ascii_digit()) =>
            {
                Value::Text((**word).into())
            }
            Token::Word(name) => return self.named(name, &[], node.span, scope),
            Token::Text(text) if self.pay(text.len()) => Value::Text((**text).into()),
            Token::Template(pieces) => match self.texts(pieces, scope) {
                texts if texts.len() == pieces.len() => Value::Text(texts.concat().into()),
                _ => Value::Computed,
            },
            Token::Group('(', inside) => return self.expression(inside, &[], scope),
            Token::Group('[', inside) => Value::List(self.items(inside, scope).into()),
            Token::Group(_, inside) if self.pay(inside.len()) => {
                Value::Map(parts(inside).flat_map(|part| self.members(part, scope)).collect())
            }
            _ => Value::Computed,
        };
        Data { value, span: node.span }
    }

    /// Those pieces of a template that are known.
    fn texts(&mut self, pieces: &[Node], scope: &Scope) -> Vec<Rc<str>> {
        let values = pieces.iter().map(|piece| self.literal(piece, scope).value);
        values.filter_map(|value| if let Value::Text(text) = value { Some(text) } else { None }).collect()
    }

    pub(super) fn items(&mut self, inside: &[Node], scope: &Scope) -> Vec<Data> {
        if !self.pay(inside.len()) {
            return vec![computed(inside.first().map_or(Span::NOWHERE, |first| first.span))];
        }
        let items_of = |part: &[Node]| match part {
            [dots, spread @ ..] if dots.is("...") => self.expression(spread, &[], scope).items().to_vec(),
            _ => vec![self.expression(part, &[], scope)],
        };
        parts(inside).flat_map(items_of).collect()
    }

    /// What one part of an object's literal adds to it. A member whose key is unknown has an empty one.
    fn members(&mut self, part: &[Node], scope: &Scope) -> Vec<Member> {
        let span = part[0].span;
        let member = |key: &str, data: Data| vec![Member { key: key.into(), span, data }];
        match part {
            [dots, spread @ ..] if dots.is("...") => match self.expression(spread, &[], scope) {
                unknown @ Data { value: Value::Computed, .. } => member("", unknown),
                known => known.members().to_vec(),
            },
            // The known part of a title like `Guide ${version}` is better than none, as that of a path is not.
            [key, _colon, Node { token: Token::Template(pieces), span }]
                if TITLES.iter().any(|title| key.is(title)) =>
            {
                member(key.word().unwrap_or(""), Data::of_text(&self.texts(pieces, scope).concat(), *span))
            }
            [key, colon, value @ ..] if colon.is(":") => {
                let spelt = match key.group('[') {
                    Some(inside) => self.expression(inside, &[], scope),
                    None => Data::of_text(key.word().or(key.text()).unwrap_or(""), span),
                };
                self.pay(spelt.text().map_or(0, str::len));
                member(spelt.text().unwrap_or(""), self.expression(value, &[], scope))
            }
            [name] => member(name.word().unwrap_or(""), self.literal(name, scope)),
            _ => Vec::new(),
        }
    }
}
