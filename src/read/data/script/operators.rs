//! The operators by which a configuration joins texts and chooses between values.

use super::scope::Scope;
use super::tokens::Node;
use super::{Reader, computed};
use crate::read::data::{Data, Value};

/// From the loosest to the tightest.
const LEVELS: [&[&str]; 4] = [&["||", "??"], &["&&"], &["===", "!==", "==", "!="], &["+"]];

/// Each of these gives the value that `nodes` start with, and the tokens after it.
impl Reader<'_> {
    pub(super) fn conditional<'n>(&mut self, nodes: &'n [Node], scope: &Scope) -> (Data, &'n [Node]) {
        let (condition, mut rest) = self.binary(0, nodes, scope);
        let Some(question) = rest.first().filter(|next| next.is("?")) else { return (condition, rest) };
        let chosen = self.nested(1, question.span, |reader| {
            let (yes, after) = reader.conditional(&rest[1..], scope);
            let no;
            (no, rest) = reader.conditional(after.get(1..).unwrap_or_default(), scope);
            match truth(&condition).filter(|_| after.first().is_some_and(|next| next.is(":"))) {
                Some(true) => yes,
                Some(false) => no,
                None => computed(question.span),
            }
        });
        (chosen, rest)
    }

    fn binary<'n>(&mut self, level: usize, nodes: &'n [Node], scope: &Scope) -> (Data, &'n [Node]) {
        let Some(operators) = LEVELS.get(level) else { return self.negated(nodes, scope) };
        let (mut left, mut rest) = self.binary(level + 1, nodes, scope);
        while let [next, after @ ..] = rest
            && let Some(operator) = operators.iter().find(|operator| next.is(operator))
        {
            let right;
            (right, rest) = self.binary(level + 1, after, scope);
            left = self.apply(operator, left, right).unwrap_or_else(|| computed(next.span));
        }
        (left, rest)
    }

    fn negated<'n>(&mut self, nodes: &'n [Node], scope: &Scope) -> (Data, &'n [Node]) {
        let marks = nodes.iter().take_while(|node| node.is("!")).count();
        let (data, rest) = self.operand(&nodes[marks..], scope);
        match truth(&data) {
            _ if marks == 0 => (data, rest),
            Some(known) => (Data::of_text(&(known == marks.is_multiple_of(2)).to_string(), nodes[0].span), rest),
            None => (computed(nodes[0].span), rest),
        }
    }

    fn apply(&mut self, operator: &str, left: Data, right: Data) -> Option<Data> {
        let is_equal = match (operator, &left.value, &right.value) {
            ("+", Value::Text(one), Value::Text(other)) => {
                return self.pay(one.len() + other.len()).then(|| Data::of_text(&format!("{one}{other}"), left.span));
            }
            ("+", ..) => return None,
            // Where the first is unknown, the second is the author's own default.
            ("??", Value::Nothing | Value::Computed, _) => return Some(right),
            ("??", ..) => return Some(left),
            ("||", ..) => return Some(if truth(&left) == Some(true) { left } else { right }),
            ("&&", ..) => return Some(if truth(&left)? { right } else { Data { value: Value::Nothing, ..left } }),
            (_, Value::Text(one), Value::Text(other)) => one == other,
            (_, Value::Nothing, Value::Nothing) => true,
            (_, Value::Nothing, Value::Text(_)) | (_, Value::Text(_), Value::Nothing) => false,
            _ => return None,
        };
        Some(Data::of_text(&(is_equal != operator.starts_with('!')).to_string(), left.span))
    }
}

/// Whether JavaScript takes a value for true, if that is known.
fn truth(data: &Data) -> Option<bool> {
    match &data.value {
        Value::Computed => None,
        Value::Nothing => Some(false),
        Value::Text(text) => Some(!matches!(&**text, "" | "0" | "false")),
        Value::List(_) | Value::Map(_) => Some(true),
    }
}
