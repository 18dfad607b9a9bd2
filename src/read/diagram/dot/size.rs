//! Counting the nodes and edges of a graph before it is built. `{a b c} -> {d e f}` makes nine edges.

use std::mem::take;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tokens::{Kind, Token};
use crate::read::diagram::sketch::Failure;
use crate::source::limits;

/// More than can be read on one page.
const NODES: usize = 300;
const EDGES: usize = 500;

/// Refuses a graph that is too large to lay out.
pub(super) fn check(tokens: &[Token]) -> Result<(), Failure> {
    let mut counter = Counter { rest: tokens, subgraphs: FxHashMap::default(), edges: 0 };
    while !counter.rest.is_empty() {
        counter.body(0)?;
    }
    Ok(())
}

type Names<'a> = FxHashSet<&'a str>;

struct Counter<'a> {
    rest: &'a [Token],
    /// The nodes of each subgraph that has a name, since it can be opened again.
    subgraphs: FxHashMap<&'a str, Names<'a>>,
    edges: usize,
}

impl<'a> Counter<'a> {
    fn next_if(&mut self, test: impl Fn(Kind) -> bool) -> Option<&'a Token> {
        let (first, rest) = self.rest.split_first().filter(|(first, _)| test(first.kind))?;
        self.rest = rest;
        Some(first)
    }

    /// Counts the statements up to a closing brace, and gives the nodes that they name.
    fn body(&mut self, depth: usize) -> Result<Names<'a>, Failure> {
        let mut nodes = Names::default();
        // The nodes on the left of the last arrow, and in the operand that is being read.
        let (mut tails, mut operand) = (0, 0);
        let (mut before, mut subgraph) = (Kind::Mark(';'), None);
        while let Some(token) = self.next_if(|_| true).filter(|token| token.kind != Kind::Mark('}')) {
            let refuse = |why: String| Err(Failure::at(token.range.start, why));
            let named = match token.kind {
                Kind::Mark('{') if depth > limits::NESTING => {
                    return refuse(format!("it nests deeper than the limit of {} levels", limits::NESTING));
                }
                Kind::Mark('{') => self.subgraph(subgraph.take(), depth + 1)?,
                Kind::Word if token.text.eq_ignore_ascii_case("subgraph") => {
                    subgraph = self.next_if(is_name).map(|name| &*name.text);
                    continue;
                }
                Kind::Word | Kind::Quoted | Kind::Html => Names::from_iter([&*token.text]),
                Kind::Mark(mark @ ('[' | '=' | ':')) => {
                    self.pass_over(mark);
                    continue;
                }
                Kind::Mark(_) | Kind::Edge => {
                    before = token.kind;
                    continue;
                }
            };
            match std::mem::replace(&mut before, Kind::Word) {
                Kind::Mark(',') => {}
                Kind::Edge => tails = take(&mut operand),
                _ => (tails, operand) = (0, 0),
            }
            operand += named.len();
            self.edges += tails * named.len();
            nodes.extend(named);
            if nodes.len() > NODES || self.edges > EDGES {
                return refuse(format!("it has more than the limit of {NODES} nodes or {EDGES} edges"));
            }
        }
        Ok(nodes)
    }

    fn subgraph(&mut self, name: Option<&'a str>, depth: usize) -> Result<Names<'a>, Failure> {
        let nodes = self.body(depth)?;
        let Some(name) = name else { return Ok(nodes) };
        let known = self.subgraphs.entry(name).or_default();
        known.extend(nodes);
        Ok(known.clone())
    }

    /// Skips the list of attributes, the value or the port that `mark` opens.
    fn pass_over(&mut self, mark: char) {
        if mark == '[' {
            while self.next_if(|_| true).is_some_and(|token| token.kind != Kind::Mark(']')) {}
        } else {
            self.next_if(is_name);
        }
    }
}

fn is_name(kind: Kind) -> bool {
    matches!(kind, Kind::Word | Kind::Quoted | Kind::Html)
}
