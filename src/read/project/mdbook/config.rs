//! The settings of `book.toml`.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::read::data::{Data, Member, Value};
use crate::read::markdown::Extension;
use crate::read::project::Summary;
use crate::read::project::files::{self, join};
use crate::read::project::site::is_url;
use crate::source::{Concern, Problem, Sources, Span};
use crate::style::Assignment;

/// mdBook's names for settings of ours.
const BOOK_KEYS: [(&str, &str); 5] = [
    ("title", "title"),
    ("author", "author"),
    ("authors", "author"),
    ("language", "language"),
    ("description", "subtitle"),
];
/// What mdBook itself reads from the table of a back end.
const MDBOOK_KEYS: [&str; 3] = ["command", "optional", "renderers"];
/// No table that we read has a longer name, and a long name over many keys would cost their product.
const TABLE_NAME_BYTES: usize = 256;
/// Preprocessors whose work is done here, or that change nothing in the book's own language.
const NEEDLESS: [&str; 14] = [
    "admonish",
    "alerts",
    "emojicodes",
    "gettext",
    "graphviz",
    "index",
    "last-changed",
    "links",
    "mermaid",
    "open-on-gh",
    "pagetoc",
    "svgbob",
    "trpl-listing",
    "trpl-note",
];

pub(super) struct Config {
    data: Data,
    /// Whether mdBook 0.4 sent it, which leaves quotation marks straight unless it is asked.
    pub is_old: bool,
}

impl Config {
    pub fn read(home: &Path, sources: &mut Sources) -> Result<Config, Problem> {
        let path = join(home, "book.toml");
        sources.root.touch(&path);
        let is_there = path.symlink_metadata().is_ok();
        let data =
            if is_there { files::configuration(&path, Span::NOWHERE, sources)?.1 } else { Data::NOTHING.clone() };
        Ok(Config { data, is_old: false })
    }

    /// The settings as mdBook sent them, located by the file that they were `written` in.
    pub fn from_json(value: &serde_json::Value, written: Option<&Config>) -> Config {
        Config { data: located(value, written.map_or(Data::NOTHING, |written| &written.data)), is_old: false }
    }

    fn html(&self, key: &str) -> &Data {
        self.data.get("output").get("html").get(key)
    }

    fn preprocessors(&self) -> &[Member] {
        self.data.get("preprocessor").members()
    }

    /// The folder of the chapters, and the place that names it.
    pub fn source_folder(&self, home: &Path) -> (PathBuf, Span) {
        let name = self.data.get("book").get("src");
        (join(home, name.text().unwrap_or("src")), name.span)
    }

    pub fn creates_missing(&self) -> bool {
        self.data.get("build").get("create-missing").flag() != Some(false)
    }

    pub fn has_mathjax(&self) -> bool {
        self.html("mathjax-support").flag() == Some(true)
    }

    /// The one warning for all the preprocessors whose work is not done.
    pub fn unrun_preprocessors(&self) -> Option<Problem> {
        let is_unrun = |one: &&Member| !NEEDLESS.contains(&&*one.key) && !typesets_math(one);
        let unrun: Vec<&Member> = self.preprocessors().iter().filter(is_unrun).collect();
        let names: Vec<String> = unrun.iter().map(|one| format!("`{}`", one.key)).collect();
        let message = format!("preprocessors are not run, so what these would make is missing: {}", names.join(", "));
        let hint = "run `mdbook build` with messpress as a back end, or put `project` in the `allow` setting";
        Some(Problem::warning(Concern::Project, unrun.first()?.span, message).hint(hint))
    }

    pub fn apply(&self, summary: &mut Summary) {
        BOOK_KEYS.iter().for_each(|(theirs, ours)| summary.set(ours, self.data.get("book").get(theirs)));
        self.apply_to_site(summary);
        summary.set("math-macros", self.data.get("preprocessor").get("katex").get("macros"));
        let curls = self.html("smart-punctuation").or(self.html("curly-quotes"));
        if curls.flag().unwrap_or(!self.is_old) {
            summary.set("smart-quotes", &Data::of_text("true", curls.span));
        }
        add_own("", self.data.get("output").get("messpress"), &mut summary.settings);
        let markdown = &mut summary.markdown;
        let has_katex = self.preprocessors().iter().any(typesets_math);
        markdown.set(Extension::Dollars, has_katex || self.has_mathjax());
        markdown.set(Extension::SpacedDollars, has_katex);
        markdown.set(Extension::DefinitionLists, self.html("definition-lists").flag() != Some(false));
        markdown.set(Extension::Alerts, self.html("admonitions").flag() != Some(false));
        let prefix = |one: &Member| Some((one.key.to_string(), one.data.text()?.to_owned()));
        markdown.hidden_lines = Some(self.html("code").get("hidelines").members().iter().filter_map(prefix).collect());
    }

    fn apply_to_site(&self, summary: &mut Summary) {
        let path = self.html("site-url");
        match (path.text().unwrap_or("/"), self.html("cname").text()) {
            (url, _) if is_url(url) => summary.set("base-url", path),
            (below, Some(host)) => {
                summary.set("base-url", &Data::of_text(&format!("https://{host}{below}"), path.span))
            }
            (below, None) => below.clone_into(&mut summary.site.base),
        }
        summary.site.set_repository(self.html("git-repository-url").text());
        for Member { key, data, .. } in self.html("redirect").members() {
            data.text().inspect(|new| summary.site.redirect(key, new, key));
        }
    }
}

fn typesets_math(preprocessor: &Member) -> bool {
    preprocessor.key.contains("katex") || preprocessor.key.contains("math")
}

/// Adds the settings in our own table. Unlike the rest of the file it is meant for us, so a fault in it is an error.
fn add_own(prefix: &str, table: &Data, settings: &mut Vec<Assignment>) {
    for Member { key, span, data } in table.members() {
        let key = format!("{prefix}{key}");
        let value = match &data.value {
            Value::Map(_) if key.len() <= TABLE_NAME_BYTES => {
                add_own(&format!("{key}."), data, settings);
                continue;
            }
            Value::Text(text) => text.trim().to_owned(),
            Value::List(items) => items.iter().filter_map(Data::text).flat_map(|text| [text, "\n"]).collect(),
            _ => continue,
        };
        if !MDBOOK_KEYS.contains(&key.as_str()) {
            settings.push(Assignment { key, value, span: *span, lenient: false });
        }
    }
}

/// serde_json bounds the depth.
fn located(json: &serde_json::Value, written: &Data) -> Data {
    use serde_json::Value as Json;
    let value = match json {
        Json::Null => Value::Nothing,
        Json::String(text) => Value::Text(text.as_str().into()),
        Json::Number(_) | Json::Bool(_) => Value::Text(json.to_string().into()),
        Json::Array(items) => Value::List(items.iter().map(|item| located(item, Data::NOTHING)).collect()),
        Json::Object(table) => {
            let known: FxHashMap<&str, &Member> = written.members().iter().map(|one| (&*one.key, one)).collect();
            let member = |(key, json): (&String, &Json)| {
                let (span, written) =
                    known.get(key.as_str()).map_or((Span::NOWHERE, Data::NOTHING), |one| (one.span, &one.data));
                Member { key: key.as_str().into(), span, data: located(json, written) }
            };
            let mut members: Vec<Member> = table.iter().map(member).collect();
            members.sort_by_key(|member| (member.span.is_nowhere(), member.span));
            Value::Map(members.into())
        }
    };
    Data { value, span: written.span }
}
