//! YAML as data. It works from events, because the crate's loader recurses and copies aliases without bound.

use rustc_hash::FxHashMap;
use yaml_rust2::parser::{Event, Parser, Tag};
use yaml_rust2::scanner::{Marker, ScanError, TScalarStyle};

use super::{Data, Member, Value};
use crate::source::{Concern, Problem, Sources, Span, limits};

/// What aliases may add to a document, in values and bytes.
const ALIAS_BUDGET: usize = 1 << 20;
/// The parser's number for a value that has no anchor.
const NO_ANCHOR: usize = 0;

/// A value with the size and the depth that it has once its aliases are expanded.
#[derive(Clone)]
struct Node {
    data: Data,
    size: usize,
    depth: usize,
}

/// A list or mapping whose end is still to come.
struct Open {
    anchor: usize,
    tag: Option<Tag>,
    span: Span,
    children: Vec<Node>,
}

/// Reads the first document of `text`, which stands at `span`.
pub(crate) fn yaml(text: &str, span: Span, sources: &mut Sources) -> Result<Data, Problem> {
    let starts: Vec<usize> = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
    let rest_of_line = |mark: &Marker| {
        let end = starts.get(mark.line()).map_or(text.len(), |next| next - 1);
        let start = starts.get(mark.line().saturating_sub(1)).map_or(end, |start| end.min(start + mark.col()));
        span.slice(start..end)
    };
    let invalid = |error: ScanError| {
        Problem::error(rest_of_line(error.marker()), format!("this is not valid YAML: {}", error.info()))
    };
    let mut parser = Parser::new_from_str(text);
    let mut open: Vec<Open> = Vec::new();
    let mut anchors: FxHashMap<usize, Node> = FxHashMap::default();
    let (mut budget, mut is_cut_short) = (ALIAS_BUDGET, false);
    let root = loop {
        let (event, mark) = parser.next_token().map_err(invalid)?;
        let span = rest_of_line(&mark);
        let leaf = |value: Value, size: usize| Node { data: Data { value, span }, size, depth: 0 };
        let (anchor, mut node) = match event {
            Event::StreamEnd => return Ok(Data::NOTHING.clone()),
            Event::SequenceStart(anchor, tag) | Event::MappingStart(anchor, tag) => {
                open.push(Open { anchor, tag, span, children: Vec::new() });
                continue;
            }
            Event::Scalar(text, style, anchor, tag) => (anchor, leaf(scalar(&text, style, tag), text.len() + 1)),
            Event::Alias(anchor) => {
                let node = anchors.get(&anchor).filter(|node| node.size <= budget).cloned();
                budget -= node.as_ref().map_or(0, |node| node.size);
                is_cut_short |= node.is_none();
                (NO_ANCHOR, node.unwrap_or_else(|| leaf(Value::Nothing, 1)))
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(ended) = open.pop() else { continue };
                (ended.anchor, collection(ended, event == Event::MappingEnd))
            }
            _ => continue,
        };
        if node.depth > 0 && node.depth + open.len() > limits::NESTING {
            is_cut_short = true;
            node = leaf(Value::Nothing, 1);
        }
        if anchor != NO_ANCHOR {
            anchors.insert(anchor, node.clone());
        }
        match open.last_mut() {
            Some(outer) => outer.children.push(node),
            None => break node.data,
        }
    };
    let (event, mark) = parser.next_token().map_err(invalid)?;
    if event != Event::DocumentEnd {
        return Err(Problem::error(rest_of_line(&mark), "this is not valid YAML: text follows its end"));
    }
    if is_cut_short {
        let message = "this YAML nests or repeats itself past the limit, so some of it was passed over";
        sources.report(Problem::warning(Concern::Limit, span, message));
    }
    Ok(root)
}

fn scalar(text: &str, style: TScalarStyle, tag: Option<Tag>) -> Value {
    match tag.as_ref().map(|tag| tag.suffix.as_str()) {
        // MkDocs' variable of the environment. A build must not depend on those, so it counts as unset.
        Some("ENV") => Value::Nothing,
        // An expression in R.
        Some("expr" | "r") => Value::Computed,
        _ if style == TScalarStyle::Plain && matches!(text, "" | "~" | "null") => Value::Nothing,
        _ => Value::Text(text.into()),
    }
}

fn collection(Open { tag, span, children, .. }: Open, is_mapping: bool) -> Node {
    let size = 1 + children.iter().map(|child| child.size).sum::<usize>();
    let depth = 1 + children.iter().map(|child| child.depth).max().unwrap_or(0);
    let value = match &children[..] {
        _ if is_mapping => Value::Map(members(&children).into()),
        // Variables of the environment, and last what holds without them.
        [variables @ .., default] if tag.is_some_and(|tag| tag.suffix == "ENV") => {
            if variables.is_empty() {
                Value::Nothing
            } else {
                default.data.value.clone()
            }
        }
        _ => Value::List(children.into_iter().map(|child| child.data).collect()),
    };
    Node { data: Data { value, span }, size, depth }
}

/// What `<<` merges in comes first, so that the mapping's own keys outrank it.
fn members(keys_and_values: &[Node]) -> Vec<Member> {
    let (mut merged, mut own) = (Vec::new(), Vec::new());
    for pair in keys_and_values.chunks_exact(2) {
        let data = &pair[1].data;
        match &pair[0].data.value {
            Value::Text(key) if &**key == "<<" => merged.extend(data.items().iter().flat_map(Data::members).cloned()),
            Value::Text(key) => own.push(Member { key: key.clone(), span: pair[0].data.span, data: data.clone() }),
            _ => {}
        }
    }
    merged.append(&mut own);
    merged
}
