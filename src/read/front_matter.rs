//! Front matter, in YAML or TOML, as settings.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use toml::de::{DeTable, DeValue};
use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::TScalarStyle;

use crate::source::{Concern, Problem, Sources, Span, limits};
use crate::style::Assignment;

/// No setting has a longer name, and a long name over many keys would cost their product.
const KEY_BYTES: usize = 128;
/// What aliases may add to the front matter, in values and bytes.
const ALIAS_BUDGET: usize = 1 << 20;

enum Value {
    Nothing,
    Scalar(String),
    List(Vec<Rc<Value>>),
    Map(Vec<Entry>),
}

struct Entry {
    key: String,
    /// Counted from 0.
    line: usize,
    value: Rc<Value>,
}

/// The settings in `text`, which stands at `span`; `None` unless it is a mapping with some key.
pub(crate) fn settings(text: &str, span: Span, sources: &mut Sources) -> Option<Vec<Assignment>> {
    let starts: Vec<usize> = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
    // TOML goes first, since YAML would take `title = "A: b"` for a mapping too.
    let (root, cut_short) = match DeTable::parse(text) {
        Ok(table) => (Rc::new(toml_table(table.get_ref(), &starts)), false),
        Err(_) => yaml(text)?,
    };
    let Value::Map(entries) = &*root else { return None };
    if cut_short {
        let message = "the front matter nests or repeats itself past the limit, so some of it was passed over";
        sources.report(Problem::warning(Concern::Limit, span, message));
    }
    let line_span = |line: usize| {
        let start = starts.get(line).copied().unwrap_or(text.len());
        span.slice(start..starts.get(line + 1).map_or(text.len(), |next| next - 1))
    };
    let mut found = Vec::new();
    flatten("", entries, &line_span, &mut found);
    (!entries.is_empty()).then_some(found)
}

fn flatten(prefix: &str, entries: &[Entry], line_span: &impl Fn(usize) -> Span, found: &mut Vec<Assignment>) {
    for entry in entries.iter().filter(|entry| prefix.len() + entry.key.len() <= KEY_BYTES) {
        let key = format!("{prefix}{}", entry.key);
        let key = match key.as_str() {
            "lang" => "language".to_owned(),
            "authors" => "author".to_owned(),
            _ => key,
        };
        match &*entry.value {
            Value::Map(inner) if entry.key == "<<" => flatten(prefix, inner, line_span, found),
            Value::Map(inner) if key != "author" => flatten(&format!("{key}."), inner, line_span, found),
            value => {
                let span = line_span(entry.line);
                found.extend(words(value).map(|value| Assignment { key, value, span, lenient: true }));
            }
        }
    }
}

/// A value as `--set` would take it. A person, given as a mapping, goes by their `name`.
fn words(value: &Value) -> Option<String> {
    match value {
        Value::Nothing => None,
        Value::Scalar(text) => Some(text.trim().to_owned()),
        Value::List(items) => {
            let items: Vec<String> = items.iter().filter_map(|item| words(item)).collect();
            (!items.is_empty()).then(|| items.join(", "))
        }
        Value::Map(entries) => words(&entries.iter().find(|entry| entry.key == "name")?.value),
    }
}

/// The `toml` crate bounds the nesting.
fn toml_table(table: &DeTable, starts: &[usize]) -> Value {
    let mut entries: Vec<Entry> = table
        .iter()
        .map(|(key, value)| Entry {
            key: key.get_ref().to_string(),
            line: starts.partition_point(|start| *start <= key.span().start) - 1,
            value: toml_value(value.get_ref(), starts),
        })
        .collect();
    entries.sort_by_key(|entry| entry.line);
    Value::Map(entries)
}

fn toml_value(value: &DeValue, starts: &[usize]) -> Rc<Value> {
    Rc::new(match value {
        DeValue::String(text) => Value::Scalar(text.to_string()),
        DeValue::Integer(number) => Value::Scalar(number.to_string()),
        DeValue::Float(number) => Value::Scalar(number.to_string()),
        DeValue::Boolean(on) => Value::Scalar(on.to_string()),
        DeValue::Datetime(date) => Value::Scalar(date.to_string()),
        DeValue::Array(items) => Value::List(items.iter().map(|item| toml_value(item.get_ref(), starts)).collect()),
        DeValue::Table(table) => toml_table(table, starts),
    })
}

/// A YAML value with the size and the depth that it has once its aliases are expanded.
#[derive(Clone)]
struct Node {
    value: Rc<Value>,
    line: usize,
    size: usize,
    depth: usize,
}

/// The first document, and whether a limit cut something out of it. Works from events, because
/// the crate's loader recurses and copies aliases without bound.
fn yaml(text: &str) -> Option<(Rc<Value>, bool)> {
    let mut parser = Parser::new_from_str(text);
    let mut open: Vec<(usize, Vec<Node>)> = Vec::new();
    let mut anchors: FxHashMap<usize, Node> = FxHashMap::default();
    let (mut budget, mut cut_short) = (ALIAS_BUDGET, false);
    loop {
        let (event, mark) = parser.next_token().ok()?;
        let line = mark.line().saturating_sub(1);
        let leaf = |value: Value, size: usize| Node { value: Rc::new(value), line, size, depth: 0 };
        let (anchor, mut node) = match event {
            Event::StreamEnd => return None,
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push((anchor, Vec::new()));
                continue;
            }
            Event::Scalar(text, TScalarStyle::Plain, anchor, _) if matches!(&*text, "" | "~" | "null") => {
                (anchor, leaf(Value::Nothing, 1))
            }
            Event::Scalar(text, _, anchor, _) => {
                let size = text.len() + 1;
                (anchor, leaf(Value::Scalar(text), size))
            }
            Event::Alias(anchor) => match anchors.get(&anchor).filter(|node| node.size <= budget) {
                Some(node) => {
                    budget -= node.size;
                    (0, Node { line, ..node.clone() })
                }
                None => {
                    cut_short = true;
                    (0, leaf(Value::Nothing, 1))
                }
            },
            Event::SequenceEnd | Event::MappingEnd => {
                let (anchor, children) = open.pop()?;
                (anchor, collection(&children, event == Event::MappingEnd, line))
            }
            _ => continue,
        };
        if node.depth > 0 && node.depth + open.len() > limits::NESTING {
            cut_short = true;
            node = leaf(Value::Nothing, 1);
        }
        if anchor != 0 {
            anchors.insert(anchor, node.clone());
        }
        match open.last_mut() {
            Some((_, children)) => children.push(node),
            None => return (parser.next_token().ok()?.0 == Event::DocumentEnd).then_some((node.value, cut_short)),
        }
    }
}

fn collection(children: &[Node], is_mapping: bool, line: usize) -> Node {
    let entry = |pair: &[Node]| match &*pair[0].value {
        Value::Scalar(key) => Some(Entry { key: key.clone(), line: pair[0].line, value: Rc::clone(&pair[1].value) }),
        _ => None,
    };
    let value = if is_mapping {
        Value::Map(children.chunks_exact(2).filter_map(entry).collect())
    } else {
        Value::List(children.iter().map(|child| Rc::clone(&child.value)).collect())
    };
    Node {
        value: Rc::new(value),
        line,
        size: 1 + children.iter().map(|child| child.size).sum::<usize>(),
        depth: 1 + children.iter().map(|child| child.depth).max().unwrap_or(0),
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::source::Root;

    /// Each setting as `line key=value`, and the number of warnings.
    fn read(text: &str) -> (Option<String>, usize) {
        let mut sources = Sources::new(Root::new([]), None);
        let file = sources.add(Path::new("a.md"), text.into(), None, Span::NOWHERE).unwrap();
        let found = settings(text, Span::new(file, 0..text.len()), &mut sources);
        let show = |one: &Assignment| format!("{} {}={}", sources.locate(one.span).unwrap().line, one.key, one.value);
        (found.map(|found| found.iter().map(show).collect::<Vec<String>>().join("; ")), sources.problems.len())
    }

    #[test]
    fn both_notations_give_dotted_keys_on_their_lines() {
        for (text, expected) in [
            ("title: Été\nlang: fr\nauthors: [A, B]\n", "1 title=Été; 2 language=fr; 3 author=A, B"),
            ("heading-1:\n  size: 2em\ndraft:\ntoc: true", "2 heading-1.size=2em; 4 toc=true"),
            ("author:\n  - name: A\n    city: X\n  - B", "1 author=A, B"),
            ("a: &x {b: 1}\nc:\n  <<: *x\n", "1 a.b=1; 1 c.b=1"),
            ("title = \"A: b\"\nfont = ['X', 'Y']\n[code]\nsize = 9", "1 title=A: b; 2 font=X, Y; 4 code.size=9"),
        ] {
            assert_eq!(read(text), (Some(expected.to_owned()), 0), "{text}");
        }
    }

    #[test]
    fn other_text_is_no_mapping() {
        for text in ["", "Words", "# Heading", "- a\n- b", "a: [", "body {\n  color: red;\n}"] {
            assert_eq!(read(text).0, None, "{text}");
        }
    }

    #[test]
    fn alias_bombs_and_deep_nesting_are_cut_short() {
        let level = |n: usize| format!("k{n}: &a{n} [{}]\n", vec![format!("*a{}", n - 1); 9].join(", "));
        let bomb = format!("title: &a0 T\n{}", (1..40).map(level).collect::<String>());
        for text in [bomb, format!("title: T\ndeep:\n {}x", "- ".repeat(20_000))] {
            let (found, warnings) = read(&text);
            assert!(found.is_some_and(|found| found.starts_with("1 title=T") && found.len() < 4 << 20));
            assert_eq!(warnings, 1);
        }
    }
}
