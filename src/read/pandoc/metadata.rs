//! pandoc's metadata, written out as the front matter that it would be in Markdown.

use std::collections::BTreeMap;

use serde_json::Value;

use super::ast::{Meta, paragraphs, words};

/// Settings read `*this*` as emphasis.
const EMPHASIS: &str = "*";

/// YAML with a key on each line.
pub(super) fn front_matter(meta: &BTreeMap<String, Meta>) -> String {
    meta.iter().map(|(key, meta)| format!("{}: {}\n", Value::from(&**key), value(meta))).collect()
}

fn value(meta: &Meta) -> Value {
    match meta {
        Meta::Map(members) => members.iter().map(|(key, member)| (key.clone(), value(member))).collect(),
        Meta::List(items) => items.iter().map(value).collect(),
        Meta::Bool(on) => Value::from(*on),
        Meta::String(text) => Value::from(&**text),
        Meta::Inlines(content) => Value::from(words(content, EMPHASIS)),
        Meta::Blocks(blocks) => Value::from(paragraphs(blocks, EMPHASIS)),
    }
}
