//! The render context that mdBook 0.4 and 0.5 give a back end on standard input.

use std::path::{Path, PathBuf};

use encoding_rs::UTF_8;
use serde_json::Value;

use super::{Config, summarise};
use crate::read::markdown::Passage;
use crate::read::project::summary::plain_title;
use crate::read::project::{Book, Content, Entry, assemble};
use crate::source::{Problem, Sources, Span};
use crate::style::Settings;

/// The folder of the book.
pub(crate) fn context_root(json: &str) -> Result<PathBuf, Problem> {
    path(&parse(json)?, "root")
}

/// Reads the book whose chapters mdBook has already run its preprocessors on.
pub(crate) fn read_context(json: &str, user_settings: &Settings, sources: &mut Sources) -> Result<Book, Problem> {
    let context = parse(json)?;
    let root = path(&context, "root")?;
    // The file only serves to locate settings: mdBook has read it, and applied its overrides.
    let written = Config::read(&root, sources).ok();
    let mut config = Config::from_json(&context["config"], written.as_ref());
    config.is_old = context["version"].as_str().is_some_and(|version| version.starts_with("0.4."));
    let (folder, _) = config.source_folder(&root);
    let summary = sources.add(&folder.join("SUMMARY.md"), Vec::new(), None, Span::NOWHERE)?;
    let book = &context["book"];
    let items =
        book["items"].as_array().or(book["sections"].as_array()).ok_or_else(|| malformed("it has no chapters"))?;
    let mut gatherer = Gatherer { folder: &folder, span: Span::new(summary, 0..0), entries: Vec::new(), sources };
    gatherer.gather(items, 1)?;
    assemble(summarise(gatherer.entries, summary, &config, sources), user_settings, sources)
}

struct Gatherer<'a> {
    folder: &'a Path,
    /// Stands for the summary, whose text the context does not hold.
    span: Span,
    entries: Vec<Entry>,
    sources: &'a mut Sources,
}

impl Gatherer<'_> {
    /// serde_json bounds the depth.
    fn gather(&mut self, items: &[Value], depth: usize) -> Result<(), Problem> {
        for item in items {
            if let Some(title) = item["PartTitle"].as_str() {
                self.entries.push(Entry::part(Some(plain_title(title, self.span))));
            }
            let chapter = &item["Chapter"];
            let Some(name) = chapter["name"].as_str() else { continue };
            // `path` has `index.md` where the file is `README.md`.
            let content = match chapter["source_path"].as_str().or(chapter["path"].as_str()) {
                Some(path) => {
                    let text = chapter["content"].as_str().unwrap_or("");
                    let path: PathBuf = self.folder.join(path).components().collect();
                    let file = self.sources.add(&path, text.into(), Some(UTF_8), Span::NOWHERE)?;
                    let text = self.sources.text(file);
                    Content::Prepared(file, Passage::new(&text, Span::new(file, 0..text.len())))
                }
                None => Content::Nothing,
            };
            self.entries.push(Entry {
                // mdBook has taken the markup out of it.
                title: Some(plain_title(name, self.span)),
                depth,
                numbered: chapter["number"].is_array(),
                content,
            });
            self.gather(chapter["sub_items"].as_array().map_or(&[], Vec::as_slice), depth + 1)?;
        }
        Ok(())
    }
}

fn parse(json: &str) -> Result<Value, Problem> {
    serde_json::from_str(json).map_err(|error| malformed(&error.to_string()))
}

fn path(context: &Value, key: &str) -> Result<PathBuf, Problem> {
    context[key].as_str().map(PathBuf::from).ok_or_else(|| malformed(&format!("it has no `{key}`")))
}

fn malformed(reason: &str) -> Problem {
    Problem::error(Span::NOWHERE, format!("the input is not a render context of mdBook: {reason}"))
        .hint("add `[output.messpress]` to `book.toml` and run `mdbook build`")
}
