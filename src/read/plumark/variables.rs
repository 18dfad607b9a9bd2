//! Variables: their assignment in directives, and their expansion in text and in strings.

use super::attributes::Pair;
use super::escape::escape_at;
use super::parse::Parser;
use super::sigil::is_name;
use super::tree::{Node, NodeKind};
use crate::document::InlineKind;
use crate::read::check_nesting;
use crate::source::{Concern, Problem, Span, encoding_named};
use crate::style::Assignment;

/// The variables that also describe the document.
const METADATA: [&str; 5] = ["title", "subtitle", "author", "copyright", "language"];
/// What a copied node is charged, since it takes more memory than its text.
const NODE_BYTES: usize = 64;
/// Looking for a near name costs time, so only so many names and warnings get it.
const SUGGESTIONS: usize = 100;

pub(super) struct Variable<'a> {
    /// Its value in a string.
    text: String,
    /// Its value in running text.
    nodes: Vec<Node<'a>>,
}

impl<'a> Variable<'a> {
    pub fn plain(text: &str, span: Span) -> Variable<'a> {
        let node = Node { kind: NodeKind::Ready(InlineKind::Text(text.to_owned())), span };
        Variable { text: text.to_owned(), nodes: vec![node] }
    }
}

/// The name in the `<$name>` that `text` starts with, and the length of the whole.
pub(super) fn variable_at(text: &str) -> Option<(&str, usize)> {
    let rest = text.strip_prefix("<$")?;
    let end = rest.find(|c| !is_name(c) && c != '.')?;
    (end > 0 && rest[end..].starts_with('>')).then_some((&rest[..end], end + 3))
}

impl<'a> Parser<'a, '_> {
    pub fn assign(&mut self, pairs: &[Pair<'a>]) -> Result<(), Problem> {
        for pair in pairs {
            let span = self.span(pair.value.clone());
            if pair.name.is_empty() {
                return Err(Problem::error(span, "this value is assigned to no name").hint("write `name = 'value'`"));
            }
            let reported = self.sources.problems.len();
            let mut variable = Variable::plain(&self.string(pair)?, span);
            if !pair.literal {
                // Reading the value as markup meets the same faults again.
                self.sources.problems.truncate(reported);
                variable.nodes = self.parse(pair.value.clone(), false)?;
            }
            if pair.name == "encoding" && encoding_named(&variable.text).is_none() {
                self.sources.report(Problem::warning(
                    Concern::Encoding,
                    span,
                    format!("there is no encoding `{}`", variable.text),
                ));
            }
            let key = if pair.name == "lang" { "language" } else { pair.name };
            if METADATA.contains(&key) {
                self.settings.push(Assignment {
                    key: key.to_owned(),
                    value: variable.text.clone(),
                    span,
                    lenient: true,
                });
            }
            self.variables.insert(pair.name.to_owned(), variable);
        }
        Ok(())
    }

    /// Adds the value of a variable to `nodes`, or warns and gives false.
    pub fn expand(&mut self, name: &str, span: Span, nodes: &mut Vec<Node<'a>>) -> Result<bool, Problem> {
        let Some(variable) = self.variables.get(name) else {
            self.unknown(name, span);
            return Ok(false);
        };
        let (bytes, depth) = measure(&variable.nodes);
        self.sources.charge(bytes, span)?;
        check_nesting(self.depth + depth, span)?;
        nodes.extend_from_slice(&variable.nodes);
        Ok(true)
    }

    /// The value of a string, with its escapes and variables resolved.
    pub fn string(&mut self, pair: &Pair<'a>) -> Result<String, Problem> {
        let mut rest = &self.text[pair.value.clone()];
        let mut value = String::new();
        while let Some(found) = rest.find(['\\', '<']).filter(|_| !pair.literal) {
            value.push_str(&rest[..found]);
            rest = &rest[found..];
            let start = pair.value.end - rest.len();
            let (text, length) = if let Some((escape, length)) = escape_at(rest) {
                let text = self.escape(&escape, self.span(start..start + length)).map(|kind| match kind {
                    InlineKind::Text(text) => text,
                    _ => "\n".to_owned(),
                });
                (text, length)
            } else if let Some((name, length)) = variable_at(rest) {
                let (text, span) =
                    (self.variables.get(name).map(|it| it.text.clone()), self.span(start..start + length));
                match &text {
                    Some(text) => self.sources.charge(text.len(), span)?,
                    None => self.unknown(name, span),
                }
                (text, length)
            } else {
                (None, 1)
            };
            value.push_str(text.as_deref().unwrap_or(&rest[..length]));
            rest = &rest[length..];
        }
        Ok(value + rest)
    }

    fn unknown(&mut self, name: &str, span: Span) {
        let problem =
            Problem::warning(Concern::UndefinedVariable, span, format!("the variable `{name}` has no value here"))
                .hint(format!("assign it first: `<? {name} = '…' ?>`"));
        let count = if self.sources.problems.len() < SUGGESTIONS { SUGGESTIONS } else { 0 };
        let names = self.variables.keys().take(count).filter(|known| known.len() <= SUGGESTIONS);
        self.sources.report(problem.suggest(name, names));
    }
}

/// The bytes that a copy of `nodes` is charged, and their depth.
fn measure(nodes: &[Node]) -> (usize, usize) {
    nodes.iter().fold((0, 0), |(bytes, depth), node| {
        let (own, below) = match &node.kind {
            NodeKind::Ready(InlineKind::Text(text)) => (text.len(), 0),
            NodeKind::Element(element) => {
                let (content, below) = measure(&element.content);
                let attributes = element.attributes.0.iter().map(|attribute| attribute.value.len() + NODE_BYTES);
                (content + attributes.sum::<usize>() + (node.span.end - node.span.start) as usize, below + 1)
            }
            _ => ((node.span.end - node.span.start) as usize, 0),
        };
        (bytes + own + NODE_BYTES, depth.max(below))
    })
}
