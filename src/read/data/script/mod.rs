//! The literals in a file of JavaScript, TypeScript or JSON, read without running it.
//!
//! A site's configuration is a program, but nearly all of it is literals, joined by names, imports, spreads, choices and
//! functions that return a literal. Those are followed from the default export, each only when it is met. Anything
//! else is [`Value::Computed`], and the caller decides whether it can do without. Every step is paid for from one
//! budget, so a cycle or a doubling chain ends in computed values too.

mod literal;
mod operators;
mod scope;
#[cfg(test)]
mod tests;
mod tokens;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use scope::{Binding, DEFAULT, Scope, after_type, parts};
use tokens::{Module, Node, Token};

use super::{Data, Member, Value};
use crate::source::{FileId, Sources, Span, limits};

/// In tokens and bytes. The largest real configurations take a few hundred thousand.
const BUDGET: usize = 4 << 20;
/// What the name of an imported file may leave out.
const ENDINGS: [&str; 9] = ["", ".ts", ".mts", ".js", ".mjs", ".cjs", ".json", "/index.ts", "/index.js"];
/// How the names of functions start that hand back the configuration which they are given.
const WRAPPERS: [&str; 6] = ["define", "with", "extend", "merge", "assign", "freeze"];

/// The value that `file` exports by default, or that it is, if it is JSON.
pub(crate) fn script(file: FileId, sources: &mut Sources) -> Data {
    let module = tokens::module(&sources.text(file), file);
    let mut reader = Reader { sources, modules: FxHashMap::default(), budget: BUDGET, depth: 0 };
    let data = reader.export(&module, DEFAULT, &[]);
    if data.span.is_nowhere() { Data { span: Span::new(file, 0..0), ..data } } else { data }
}

struct Reader<'s> {
    sources: &'s mut Sources,
    modules: FxHashMap<PathBuf, Option<Rc<Module>>>,
    budget: usize,
    depth: usize,
}

fn computed(span: Span) -> Data {
    Data { value: Value::Computed, span }
}

impl Reader<'_> {
    fn pay(&mut self, cost: usize) -> bool {
        self.budget = self.budget.saturating_sub(cost.max(1));
        self.budget > 0
    }

    /// Pays for a value that is used once more, since whoever walks the result will meet it once more.
    fn pay_for(&mut self, data: &Data, depth: usize) -> bool {
        let items = if let Value::List(items) = &data.value { &items[..] } else { &[] };
        let mut inner = items.iter().chain(data.members().iter().map(|member| &member.data));
        self.pay(data.text().map_or(1, str::len))
            && depth < limits::NESTING
            && inner.all(|inner| self.pay_for(inner, depth + 1))
    }

    /// Takes a step that may lead back to itself.
    fn nested(&mut self, cost: usize, span: Span, step: impl FnOnce(&mut Self) -> Data) -> Data {
        if !self.pay(cost) || self.depth >= limits::NESTING {
            return computed(span);
        }
        self.depth += 1;
        let data = step(self);
        self.depth -= 1;
        data
    }

    fn export(&mut self, module: &Module, name: &str, arguments: &[Data]) -> Data {
        self.nested(module.nodes.len(), Span::NOWHERE, |reader| {
            let scope = Scope::new(&module.nodes, module, None);
            match (scope.find(name), name) {
                (Some(_), _) => reader.named(name, arguments, Span::NOWHERE, &scope),
                (None, DEFAULT) if module.nodes.len() == 1 => reader.expression(&module.nodes, &[], &scope),
                (None, DEFAULT) => computed(Span::NOWHERE),
                (None, _) => member_of(&reader.export(module, DEFAULT, &[]), name),
            }
        })
    }

    /// What a neighbouring file exports. A package, or a file outside the root, is not looked into.
    fn import(&mut self, from: &str, name: &str, arguments: &[Data], span: Span, scope: &Scope) -> Data {
        let path = self.sources.beside(scope.module.file, from);
        let sources = &mut *self.sources;
        let load = |path: &PathBuf| {
            // TypeScript names a file by what it will be compiled to.
            let stems = [path.clone(), path.with_extension("")];
            let names = stems.iter().flat_map(|stem| ENDINGS.map(|ending| format!("{}{ending}", stem.display())));
            let found =
                names.into_iter().find(|name| from.starts_with('.') && sources.root.has_file(Path::new(name)))?;
            let file = sources.include(Path::new(&found), None, span).ok()?;
            Some(Rc::new(tokens::module(&sources.text(file), file)))
        };
        let module = self.modules.entry(path).or_insert_with_key(load).clone();
        let data = module.map(|module| self.export(&module, name, arguments));
        data.filter(|data| !data.span.is_nowhere()).unwrap_or(computed(span))
    }

    /// The value of a name, or what it returns for `arguments` if it is a function.
    fn named(&mut self, name: &str, arguments: &[Data], span: Span, scope: &Scope) -> Data {
        let Some((binding, home)) = scope.find(name) else {
            // A build must not depend on the environment, so every variable in it counts as unset.
            let environment = Member { key: "env".into(), span, data: Data::of_members(Vec::new(), span) };
            return if name == "process" { Data::of_members(vec![environment], span) } else { computed(span) };
        };
        let data = match binding {
            Binding::Expression(nodes) => self.expression(nodes, arguments, home),
            Binding::Member(nodes, key) => member_of(&self.expression(nodes, &[], home), key),
            Binding::Import { from, name } => self.import(from, name.unwrap_or(DEFAULT), arguments, span, home),
            Binding::Argument(data) if self.pay_for(data, 0) => data.clone(),
            Binding::Argument(_) => computed(span),
        };
        match &data.value {
            Value::List(items) if home.module.grown.contains(name) => {
                Data { value: Value::List(items.iter().cloned().chain([computed(data.span)]).collect()), ..data }
            }
            _ => data,
        }
    }

    /// The value of the expression that `nodes` start with. A function stands for what it returns for `arguments`.
    fn expression(&mut self, nodes: &[Node], arguments: &[Data], scope: &Scope) -> Data {
        let span = nodes.first().map_or(Span::NOWHERE, |first| first.span);
        self.nested(1, span, |reader| {
            if let Some((parameters, body)) = function(nodes) {
                return reader.call(parameters, body, arguments, scope);
            }
            match reader.conditional(nodes, scope) {
                (_, [unknown @ Node { token: Token::Mark(mark), .. }, ..]) if !matches!(&**mark, ";" | ",") => {
                    computed(unknown.span)
                }
                (data, _) => data,
            }
        })
    }

    fn call(&mut self, parameters: &[Node], body: &[Node], arguments: &[Data], outer: &Scope) -> Data {
        let span = body.first().map_or(Span::NOWHERE, |first| first.span);
        let block = body.first().and_then(|first| first.group('{'));
        let statements = block.unwrap_or_default();
        if !self.pay(statements.len() + parameters.len()) {
            return computed(span);
        }
        let mut scope = Scope::new(statements, outer.module, Some(outer));
        for (at, parameter) in parts(parameters).enumerate() {
            let default = parameter.iter().position(|node| node.is("=")).map(|equals| &parameter[equals + 1..]);
            let given = arguments.get(at).cloned().map(Binding::Argument);
            let binding = given.or(default.map(Binding::Expression)).unwrap_or(Binding::Argument(computed(span)));
            scope.names.extend(parameter[0].word().map(|name| (name, binding)));
        }
        let mut returns = (0..statements.len()).filter(|at| statements[*at].is("return"));
        match (block, returns.next(), returns.next()) {
            (None, ..) => self.expression(body, &[], &scope),
            (_, Some(only), None) => self.expression(&statements[only + 1..], &[], &scope),
            _ => computed(span),
        }
    }

    /// A literal or a name with the members and calls that follow it, and the tokens after those.
    fn operand<'n>(&mut self, nodes: &'n [Node], scope: &Scope) -> (Data, &'n [Node]) {
        let nodes = if nodes.first().is_some_and(|first| first.is("await")) { &nodes[1..] } else { nodes };
        let Some((first, mut rest)) = nodes.split_first() else { return (computed(Span::NOWHERE), nodes) };
        let span = first.span;
        let mut data = match (first.word(), first.word().and_then(|name| scope.find(name)), rest) {
            (_, Some((Binding::Import { from, name: None }, home)), [dot, name, after @ ..]) if dot.is(".") => {
                rest = after;
                let arguments = self.arguments(&mut rest, scope).unwrap_or_default();
                self.import(from, name.word().unwrap_or(DEFAULT), &arguments, span, home)
            }
            (Some(name), ..) => match self.arguments(&mut rest, scope) {
                Some(arguments) if name == "require" => {
                    self.import(arguments.first().and_then(Data::text).unwrap_or(""), DEFAULT, &[], span, scope)
                }
                Some(arguments) => match self.named(name, &arguments, span, scope) {
                    Data { value: Value::Computed, .. } => foreign_call(name, &arguments, span),
                    returned => returned,
                },
                None => self.literal(first, scope),
            },
            _ => self.literal(first, scope),
        };
        while let [next, after @ ..] = rest
            && self.pay(data.members().len())
        {
            rest = after;
            data = match after {
                [name, after @ ..] if next.is(".") || next.is("?.") => {
                    let name = name.word().unwrap_or("");
                    rest = after;
                    match self.arguments(&mut rest, scope) {
                        Some(arguments) => foreign_call(name, &arguments, span),
                        None => member_of(&data, name),
                    }
                }
                _ if next.group('[').is_some() => computed(span),
                _ if next.group('(').is_some_and(<[Node]>::is_empty) => data,
                _ => return (data, &nodes[nodes.len() - after.len() - 1..]),
            };
        }
        (data, &[])
    }

    /// Takes the arguments of a call off the front of `nodes`.
    fn arguments(&mut self, nodes: &mut &[Node], scope: &Scope) -> Option<Vec<Data>> {
        let inside = nodes.first()?.group('(')?;
        *nodes = &nodes[1..];
        Some(self.items(inside, scope))
    }
}

/// The parameters of the function that `nodes` start with, and the tokens from its body on.
fn function(nodes: &[Node]) -> Option<(&[Node], &[Node])> {
    let nodes = if nodes.first()?.is("async") { &nodes[1..] } else { nodes };
    match nodes {
        [keyword, rest @ ..] if keyword.is("function") => {
            let head = after_type(rest, |node| node.group('(').is_some())?;
            Some((head[0].group('(')?, after_type(&head[1..], |node| node.group('{').is_some())?))
        }
        [only, arrow, body @ ..] if arrow.is("=>") => Some((only.group('(').unwrap_or(&nodes[..1]), body)),
        [head, colon, rest @ ..] if colon.is(":") => {
            Some((head.group('(')?, &after_type(rest, |node| node.is("=>"))?[1..]))
        }
        _ => None,
    }
}

fn member_of(data: &Data, name: &str) -> Data {
    match (&data.value, data.get(name)) {
        (_, found) if !found.is_nothing() => found.clone(),
        _ if name == DEFAULT => data.clone(),
        (Value::Map(_), nothing) => nothing.clone(),
        _ => computed(data.span),
    }
}

/// What a function of a package returns, where its name tells: a path from `resolve`, or the configuration itself.
fn foreign_call(name: &str, arguments: &[Data], span: Span) -> Data {
    let steps: Vec<&str> = arguments.iter().filter_map(Data::text).collect();
    let members: Vec<Member> = arguments.iter().flat_map(Data::members).cloned().collect();
    match name {
        "resolve" | "join" if arguments.last().and_then(Data::text).is_some() => Data::of_text(&steps.join("/"), span),
        _ if !members.is_empty() && WRAPPERS.iter().any(|start| name.starts_with(start)) => {
            Data::of_members(members, span)
        }
        _ => computed(span),
    }
}
