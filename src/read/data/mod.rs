//! Configuration as one kind of tree, whether it was written in YAML, TOML, JSON or JavaScript.

mod script;
mod toml;
mod yaml;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub(crate) use self::script::script;
pub(crate) use self::toml::toml;
pub(crate) use self::yaml::yaml;
use crate::source::Span;

/// A value and its place. A clone shares what it holds.
#[derive(Clone, Debug)]
pub(crate) struct Data {
    pub value: Value,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Nothing,
    /// Only running a program would tell what this is.
    Computed,
    /// Numbers and truth values are text too.
    Text(Rc<str>),
    List(Rc<[Data]>),
    Map(Rc<[Member]>),
}

#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub key: Rc<str>,
    /// Where the key stands.
    pub span: Span,
    pub data: Data,
}

impl Data {
    pub const NOTHING: &Data = &Data { value: Value::Nothing, span: Span::NOWHERE };

    pub fn of_text(text: &str, span: Span) -> Data {
        Data { value: Value::Text(text.into()), span }
    }

    pub fn of_members(members: Vec<Member>, span: Span) -> Data {
        Data { value: Value::Map(members.into()), span }
    }

    /// The last value under `key`, or nothing, so that look-ups can be chained.
    pub fn get(&self, key: &str) -> &Data {
        self.members().iter().rfind(|member| &*member.key == key).map_or(Data::NOTHING, |member| &member.data)
    }

    /// This value, or `other` in place of nothing.
    pub fn or<'a>(&'a self, other: &'a Data) -> &'a Data {
        if self.is_nothing() { other } else { self }
    }

    /// This value in the place of `base`. Of two mappings, the keys that this one lacks are kept, at every depth.
    pub fn over(&self, base: &Data) -> Data {
        if self.members().is_empty() || base.members().is_empty() {
            let gives_way = self.is_nothing() || (matches!(self.value, Value::Computed) && !base.members().is_empty());
            return if gives_way { base.clone() } else { self.clone() };
        }
        let mut inherited: FxHashMap<&str, &Data> = base.members().iter().map(|one| (&*one.key, &one.data)).collect();
        let merged = |one: &Member| Member {
            data: one.data.over(inherited.remove(&*one.key).unwrap_or(Data::NOTHING)),
            ..one.clone()
        };
        let own: Vec<Member> = self.members().iter().map(merged).collect();
        let kept = base.members().iter().filter(|one| inherited.contains_key(&*one.key)).cloned();
        Data::of_members(kept.chain(own).collect(), self.span)
    }

    pub fn is_nothing(&self) -> bool {
        matches!(self.value, Value::Nothing)
    }

    /// The text without the space round it, unless none is left.
    pub fn text(&self) -> Option<&str> {
        let Value::Text(text) = &self.value else { return None };
        Some(text.trim()).filter(|text| !text.is_empty())
    }

    /// A truth value, in the spellings of YAML 1.1 too.
    pub fn flag(&self) -> Option<bool> {
        match self.text()?.to_ascii_lowercase().as_str() {
            "true" | "yes" | "on" => Some(true),
            "false" | "no" | "off" => Some(false),
            _ => None,
        }
    }

    /// The items of a list. Any other value stands for a list of itself alone, and nothing for an empty one.
    pub fn items(&self) -> &[Data] {
        match &self.value {
            Value::List(items) => items,
            Value::Nothing => &[],
            _ => std::slice::from_ref(self),
        }
    }

    pub fn members(&self) -> &[Member] {
        if let Value::Map(members) = &self.value { members } else { &[] }
    }
}
