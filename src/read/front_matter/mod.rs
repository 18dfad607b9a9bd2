//! Front matter and files of metadata, as settings.

mod pandoc;
mod salvage;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::data::{self, Data, Member, Value};
use crate::source::{Concern, FileId, Problem, Sources, Span};
use crate::style::{Assignment, Settings};

/// No setting has a longer name, and a long name over many keys would cost their product.
const KEY_BYTES: usize = 128;
/// Settings whose items may hold commas, and so go one a line.
const LISTS: [&str; 3] = ["author", "affiliation", "bibliography"];
/// Keys that are misspelt often enough to look out for, and that no key of another tool resembles.
const OFTEN_MISSPELT: [&str; 7] = ["title", "subtitle", "author", "language", "copyright", "font-size", "bibliography"];

/// The settings in `text`, which stands at `span`; `None` if it is no mapping and was not meant for one.
pub(crate) fn settings(text: &str, span: Span, sources: &mut Sources) -> Option<Vec<Assignment>> {
    parse(text, span, sources).map(|matter| settings_in(&matter, sources))
}

/// The settings in a file that holds nothing else, with or without the fences of front matter.
pub(crate) fn of_file(file: FileId, sources: &mut Sources) -> Result<Vec<Assignment>, Problem> {
    let text = sources.text(file);
    let start = if text.lines().next().is_some_and(|first| first.trim_end() == "---") { "---".len() } else { 0 };
    let end = ["\n---", "\n..."].iter().filter_map(|fence| text[start..].find(fence)).min();
    let inside = start..end.filter(|_| start > 0).map_or(text.len(), |end| start + end);
    settings(&text[inside.clone()], Span::new(file, inside), sources).ok_or_else(|| {
        let problem =
            Problem::error(Span::new(file, 0..0), "this file is taken for metadata, but holds no keys and values");
        problem.hint("write one a line, such as `title: A title`")
    })
}

/// The mapping in `text`, as far as it can be understood. What cannot is reported.
pub(crate) fn parse(text: &str, span: Span, sources: &mut Sources) -> Option<Data> {
    // TOML goes first, since YAML would take `title = "A: b"` for a mapping too.
    let parsed = data::toml(text, span).or_else(|_| data::yaml(text, span, sources));
    match parsed {
        Ok(matter) if !matter.members().is_empty() && !salvage::is_toml(text, &matter) => Some(matter),
        _ => salvage::entries(text, span, sources),
    }
}

/// The settings that a mapping makes, under our names or pandoc's. Ours come last, and so outrank those.
pub(crate) fn settings_in(matter: &Data, sources: &mut Sources) -> Vec<Assignment> {
    let mut found = pandoc::settings(matter);
    flatten("", matter.members(), &mut found, sources);
    found
}

fn is_setting(key: &str) -> bool {
    static KEYS: LazyLock<FxHashSet<String>> = LazyLock::new(|| Settings::keys().collect());
    KEYS.contains(&key.to_ascii_lowercase().replace('_', "-"))
}

fn lenient(key: &str, value: String, span: Span) -> Assignment {
    Assignment { key: key.to_owned(), value, span, lenient: true }
}

fn flatten(prefix: &str, members: &[Member], found: &mut Vec<Assignment>, sources: &mut Sources) {
    for Member { key, span, data } in members.iter().filter(|member| prefix.len() + member.key.len() <= KEY_BYTES) {
        let key = match format!("{prefix}{key}") {
            key if key == "lang" => "language".to_owned(),
            key if key == "authors" => "author".to_owned(),
            key if OFTEN_MISSPELT.contains(&key.to_lowercase().as_str()) => key.to_lowercase(),
            key => key,
        };
        let separator = if LISTS.contains(&key.as_str()) { "\n" } else { ", " };
        let value = match &data.value {
            Value::Map(_) if key != "author" => None,
            Value::Nothing => hashed_value(*span, sources).filter(|_| key.ends_with("color") || key == "title"),
            _ if matches!(&*key, "toc" | "numbering") && data.flag().is_some() => data.flag().map(|on| on.to_string()),
            _ => words(data, separator),
        };
        let is_empty = data.items().iter().all(Data::is_nothing);
        match value {
            Some(value) if key == "date" && is_computed_date(&value) => {
                let message = format!("the date `{value}` would differ from build to build, and is not used");
                sources.report(Problem::note(Concern::FrontMatter, *span, message));
            }
            Some(value) => {
                note_misspelling(&key, *span, sources);
                found.push(lenient(&key, value, *span));
            }
            None if is_setting(&key) && !is_empty => {
                let problem = Problem::note(Concern::FrontMatter, *span, format!("this value of `{key}` is not used"));
                sources.report(problem.hint("write it as plain text, in quotation marks if need be"));
            }
            None => flatten(&format!("{key}."), data.members(), found, sources),
        }
    }
}

/// A value as `--set` would take it. A person goes by their `name`, and a title of pandoc's by its `text`.
fn words(data: &Data, separator: &str) -> Option<String> {
    match &data.value {
        Value::Nothing | Value::Computed => None,
        Value::Text(text) => Some(text.trim().to_owned()),
        Value::List(items) => {
            let items: Vec<String> = items.iter().filter_map(|item| words(item, separator)).collect();
            (!items.is_empty()).then(|| items.join(separator))
        }
        Value::Map(_) => match (data.get("given").text(), data.get("family").text()) {
            (Some(given), Some(family)) => Some(format!("{given} {family}")),
            _ => words(data.get("name").or(data.get("text")).or(data.get("literal")), separator),
        },
    }
}

/// The value of a line like `link-color: #204a87`, which is a comment to YAML but not to its author.
fn hashed_value(line: Span, sources: &Sources) -> Option<String> {
    let text = sources.text(line.file);
    let value = text.get(line.start as usize..line.end as usize)?.split_once(':')?.1.trim();
    value.strip_prefix('#')?.starts_with(char::is_alphanumeric).then(|| value.to_owned())
}

/// The ways in which TeX, R Markdown and Quarto ask for the day of the build.
fn is_computed_date(value: &str) -> bool {
    matches!(value, "today" | "now" | "last-modified") || value.contains("\\today") || value.contains("`r ")
}

fn note_misspelling(key: &str, span: Span, sources: &mut Sources) {
    let is_near = |known: &&&str| key.len() >= known.len() - 1 && strsim::damerau_levenshtein(key, known) == 1;
    if !is_setting(key)
        && key != "fontsize"
        && let Some(meant) = OFTEN_MISSPELT.iter().find(is_near)
    {
        let problem = Problem::note(Concern::FrontMatter, span, format!("`{key}` is no setting, and is not used"));
        sources.report(problem.hint(format!("did you mean `{meant}`?")));
    }
}
