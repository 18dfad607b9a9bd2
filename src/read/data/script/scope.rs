//! The names that a module or a function declares.

use rustc_hash::FxHashMap;

use super::tokens::{Module, Node};
use crate::read::data::Data;

/// The name under which a module's `export default` or `module.exports` is found.
pub(super) const DEFAULT: &str = "default";
/// No annotation of a type has more tokens. Looking further for what follows one would take quadratic time.
const TYPE_TOKENS: usize = 32;

pub(super) enum Binding<'a> {
    /// The tokens from the start of an expression on.
    Expression(&'a [Node]),
    /// A member of that expression's value.
    Member(&'a [Node], &'a str),
    /// What another file exports under a name, or with `None` all of it.
    Import {
        from: &'a str,
        name: Option<&'a str>,
    },
    Argument(Data),
}

pub(super) struct Scope<'a> {
    pub module: &'a Module,
    pub names: FxHashMap<&'a str, Binding<'a>>,
    pub outer: Option<&'a Scope<'a>>,
}

impl<'a> Scope<'a> {
    /// Finds the declarations among `statements`, wherever they stand. Nothing is evaluated yet.
    pub fn new(statements: &'a [Node], module: &'a Module, outer: Option<&'a Scope<'a>>) -> Scope<'a> {
        let mut scope = Scope { module, names: FxHashMap::default(), outer };
        (0..statements.len()).for_each(|at| scope.declare(&statements[at..]));
        scope
    }

    /// The binding of `name`, and the scope that makes it.
    pub fn find(&self, name: &str) -> Option<(&Binding<'a>, &Scope<'a>)> {
        self.names.get(name).map(|binding| (binding, self)).or_else(|| self.outer?.find(name))
    }

    fn declare(&mut self, statement: &'a [Node]) {
        let [first, second, rest @ ..] = statement else { return };
        match (first.word(), second.word()) {
            (Some("const" | "let" | "var"), name) => {
                let Some(equals) = after_type(rest, |node| node.is("=") || node.is(";")) else { return };
                let value = if equals[0].is("=") { &equals[1..] } else { &[] };
                self.names.extend(name.map(|name| (name, Binding::Expression(value))));
                self.names.extend(renamings(second).map(|(theirs, ours)| (ours, Binding::Member(value, theirs))));
            }
            (Some("function"), Some(name)) => drop(self.names.insert(name, Binding::Expression(statement))),
            (Some("export"), Some(DEFAULT)) => drop(self.names.insert(DEFAULT, Binding::Expression(rest))),
            (Some("module"), None) => {
                if let [exports, equals, value @ ..] = rest
                    && exports.is("exports")
                    && equals.is("=")
                {
                    self.names.insert(DEFAULT, Binding::Expression(value));
                }
            }
            (Some("import"), _) => self.import(&statement[1..]),
            (Some("export"), None) if rest.first().is_some_and(|next| next.is("from")) => self.import(&statement[1..]),
            _ => {}
        }
    }

    /// Takes `a, { b, c as d } from './x'` or `* as a from './x'`.
    fn import(&mut self, clause: &'a [Node]) {
        let Some(tail) = after_type(clause, |node| node.text().is_some()) else { return };
        let (Some(from), [names @ .., _]) = (tail[0].text(), &clause[..clause.len() - tail.len()]) else { return };
        let name = if names.iter().any(|node| node.is("*")) { None } else { Some(DEFAULT) };
        for node in names {
            self.names.extend(node.word().map(|ours| (ours, Binding::Import { from, name })));
            self.names
                .extend(renamings(node).map(|(theirs, ours)| (ours, Binding::Import { from, name: Some(theirs) })));
        }
    }
}

/// The tokens from the first that `is_wanted`, which may stand behind the annotation of a type.
pub(super) fn after_type(nodes: &[Node], is_wanted: impl Fn(&Node) -> bool) -> Option<&[Node]> {
    nodes.iter().take(TYPE_TOKENS).position(is_wanted).map(|at| &nodes[at..])
}

/// The parts of a group between its commas.
pub(super) fn parts(inside: &[Node]) -> impl Iterator<Item = &[Node]> {
    inside.split(|node| node.is(",")).filter(|part| !part.is_empty())
}

/// The names in `{ a, b as c, d: e }`, each as it is there and as it is here.
fn renamings(braces: &Node) -> impl Iterator<Item = (&str, &str)> {
    parts(braces.group('{').unwrap_or_default()).filter_map(|part| part[0].word().zip(part.last()?.word()))
}
