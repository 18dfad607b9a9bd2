//! The settings of `book.toml`.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde_json::Value;
use toml::de::{DeTable, DeValue};

use crate::read::markdown::{Dialect, Extension, Options};
use crate::source::{Problem, Sources, Span};
use crate::style::Assignment;

/// mdBook's names for settings of ours.
const BOOK_KEYS: [(&str, &str); 5] = [
    ("book.title", "title"),
    ("book.author", "author"),
    ("book.authors", "author"),
    ("book.language", "language"),
    ("book.description", "subtitle"),
];
/// What mdBook itself reads from the table of a back end.
const MDBOOK_KEYS: [&str; 3] = ["command", "optional", "renderers"];
/// No table that we read has a longer name, and a long name over many keys would cost their product.
const TABLE_NAME_BYTES: usize = 256;

#[derive(Default)]
pub(super) struct Config {
    /// Under dotted keys. A table is there too, with no value.
    entries: Vec<(String, Option<String>, Span)>,
    /// Whether mdBook 0.4 sent it, which leaves quotation marks straight unless it is asked.
    pub is_old: bool,
}

impl Config {
    pub fn read(folder: &Path, sources: &mut Sources) -> Result<Config, Problem> {
        let path = folder.join("book.toml");
        let mut config = Config::default();
        if path.symlink_metadata().is_err() {
            sources.root.touch(&path);
            return Ok(config);
        }
        let file = sources.include(&path, None, Span::NOWHERE)?;
        let text = sources.text(file);
        let whole = Span::new(file, 0..text.len());
        let table = DeTable::parse(&text).map_err(|error| {
            Problem::error(
                whole.slice(error.span().unwrap_or(0..0)),
                format!("this is not valid TOML: {}", error.message()),
            )
        })?;
        config.add_toml("", table.get_ref(), whole);
        config.entries.sort_by_key(|(_, _, span)| *span);
        Ok(config)
    }

    /// The settings as mdBook sent them, located by the file that they were `written` in.
    pub fn from_json(value: &Value, written: &Config) -> Config {
        let mut config = Config::default();
        config.add_json("", value);
        let spans: FxHashMap<&str, Span> = written.entries.iter().map(|(key, _, span)| (&**key, *span)).collect();
        for (key, _, span) in &mut config.entries {
            *span = spans.get(key.as_str()).copied().unwrap_or(Span::NOWHERE);
        }
        config.entries.sort_by_key(|(_, _, span)| (span.is_nowhere(), *span));
        config
    }

    fn add_toml(&mut self, prefix: &str, table: &DeTable, whole: Span) {
        for (name, value) in table {
            let key = format!("{prefix}{}", name.get_ref());
            let span = whole.slice(name.span().start..value.span().end.max(name.span().end));
            if let Some(inner) = value.get_ref().as_table().filter(|_| key.len() <= TABLE_NAME_BYTES) {
                self.add_toml(&format!("{key}."), inner, whole);
            }
            self.entries.push((key, toml_words(value.get_ref()), span));
        }
    }

    fn add_json(&mut self, prefix: &str, table: &Value) {
        for (name, value) in table.as_object().into_iter().flatten() {
            let key = format!("{prefix}{name}");
            if key.len() <= TABLE_NAME_BYTES {
                self.add_json(&format!("{key}."), value);
            }
            self.entries.push((key, json_words(value), Span::NOWHERE));
        }
    }

    fn get(&self, key: &str) -> Option<(&str, Span)> {
        let (_, value, span) = self.entries.iter().find(|(known, ..)| known == key)?;
        Some((value.as_deref()?, *span))
    }

    pub fn flag(&self, key: &str) -> Option<bool> {
        self.get(key)?.0.parse().ok()
    }

    /// The keys and values under `prefix`, which ends in a dot.
    pub fn table(&self, prefix: &str) -> impl Iterator<Item = (&str, &str, Span)> {
        self.entries
            .iter()
            .filter_map(move |(key, value, span)| Some((key.strip_prefix(prefix)?, value.as_deref()?, *span)))
    }

    /// The folder of the chapters, and the place that names it.
    pub fn source_folder(&self, root: &Path) -> (PathBuf, Span) {
        let (name, span) = self.get("book.src").unwrap_or(("src", Span::NOWHERE));
        (root.join(name).components().collect(), span)
    }

    pub fn has_mathjax(&self) -> bool {
        self.flag("output.html.mathjax-support") == Some(true)
    }

    pub fn dialect(&self) -> Options {
        let typesets_math = |key: &str| {
            key.strip_prefix("preprocessor.")
                .is_some_and(|name| !name.contains('.') && (name.contains("katex") || name.contains("math")))
        };
        let smart = self.flag("output.html.smart-punctuation").or(self.flag("output.html.curly-quotes"));
        let prefixes =
            self.table("output.html.code.hidelines.").map(|(language, prefix, _)| (language.into(), prefix.into()));
        let mut options = Options::of(Dialect::MdBook);
        options.set(Extension::Dollars, self.has_mathjax() || self.entries.iter().any(|(key, ..)| typesets_math(key)));
        options.smart_punctuation = smart.unwrap_or(!self.is_old);
        options.hidden_lines = Some(prefixes.collect());
        options
    }

    pub fn settings(&self) -> Vec<Assignment> {
        let of_book = BOOK_KEYS.iter().filter_map(|(theirs, ours)| {
            self.get(theirs).filter(|(value, _)| !value.is_empty()).map(|(value, span)| (*ours, value, span))
        });
        let own = self.table("output.messpress.").filter(|(key, ..)| !MDBOOK_KEYS.contains(key));
        let assignment = |(key, value, span): (&str, &str, Span)| Assignment {
            key: key.into(),
            value: value.into(),
            span,
            lenient: false,
        };
        of_book.chain(own).map(assignment).collect()
    }
}

fn toml_words(value: &DeValue) -> Option<String> {
    match value {
        DeValue::String(text) => Some(text.trim().to_owned()),
        DeValue::Integer(number) => Some(number.to_string()),
        DeValue::Float(number) => Some(number.to_string()),
        DeValue::Boolean(on) => Some(on.to_string()),
        DeValue::Datetime(date) => Some(date.to_string()),
        DeValue::Array(items) => {
            Some(items.iter().filter_map(|item| toml_words(item.get_ref())).collect::<Vec<_>>().join(", "))
        }
        DeValue::Table(_) => None,
    }
}

fn json_words(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.trim().to_owned()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string()),
        Value::Array(items) => Some(items.iter().filter_map(json_words).collect::<Vec<_>>().join(", ")),
        Value::Null | Value::Object(_) => None,
    }
}
