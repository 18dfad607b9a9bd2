//! GitBook and HonKit books: `SUMMARY.md`, with `.gitbook.yaml` or `book.json`.

use std::path::{Path, PathBuf};

use super::files::{self, first_of, join};
use super::find::Kind;
use super::listing::{self, Line, LineKind};
use super::navigation::{self, Node};
use super::site::{Routes, Site, is_url, split_fragment};
use super::{Form, Summary, folder};
use crate::read::Syntax;
use crate::read::data::{Data, Member};
use crate::read::markdown::Dialect;
use crate::source::{Concern, Problem, Sources, Span};
use crate::style::Settings;

pub(super) const KIND: Kind = Kind {
    name: "GitBook",
    markers: &[".gitbook.yaml", ".gitbook.yml", "book.json", "book.js", CONTENTS, LANGUAGES],
    pages,
    read,
};
pub(super) const CONFIGURATIONS: &[&str] = KIND.markers.split_at(4).0;
/// The configuration of the hosted GitBook, and that of the old program and of HonKit.
const HOSTED: &[&str] = CONFIGURATIONS.split_at(2).0;
const HONKIT: &[&str] = CONFIGURATIONS.split_at(2).1;
const CONTENTS: &str = "SUMMARY.md";
/// The list of a book's translations, each in a folder.
const LANGUAGES: &str = "LANGS.md";

fn config(home: &Path, sources: &mut Sources) -> Result<Data, Problem> {
    Ok(files::optional(home, HOSTED, sources)?.over(&files::optional(home, HONKIT, sources)?))
}

fn pages_folder(home: &Path, config: &Data) -> PathBuf {
    join(home, config.get("root").text().unwrap_or(""))
}

/// The folder of the pages, unless nothing lists any: a `SUMMARY.md` may be a summary in the usual sense.
fn pages(home: &Path, sources: &mut Sources) -> Option<PathBuf> {
    let config = config(home, sources).unwrap_or_else(|_| Data::NOTHING.clone());
    let top = pages_folder(home, &config);
    if first_of(home, HOSTED, sources).is_some() {
        return Some(top);
    }
    let names = [config.get("structure").get("summary").text().unwrap_or(CONTENTS), LANGUAGES];
    let file = sources.include(&first_of(&top, &names, sources)?, None, Span::NOWHERE).ok()?;
    let is_entry =
        |line: &Line| matches!(&line.kind, LineKind::Link { address, .. } if line.depth > 0 && !is_url(address));
    listing::lines(file, sources).ok()?.iter().any(is_entry).then_some(top)
}

/// The folder of the language that the user asks for, or else of the first.
fn language_folder(top: &Path, user_settings: &Settings, sources: &mut Sources) -> Result<Option<String>, Problem> {
    let Some(path) = first_of(top, &[LANGUAGES], sources) else { return Ok(None) };
    let lines = listing::lines(sources.include(&path, None, Span::NOWHERE)?, sources)?;
    let folder = |line: Line| {
        if let LineKind::Link { address, .. } = line.kind { Some(address.trim_matches('/').to_owned()) } else { None }
    };
    Ok(lines.into_iter().filter_map(folder).min_by_key(|name| !name.eq_ignore_ascii_case(user_settings.language.tag())))
}

fn read(home: &Path, user_settings: &Settings, sources: &mut Sources) -> Result<Summary, Problem> {
    let mut config = config(home, sources)?;
    let mut top = pages_folder(home, &config);
    let language = language_folder(&top, user_settings, sources)?;
    if let Some(language) = &language {
        top = join(&top, language);
        config = files::optional(&top, HONKIT, sources)?.over(&config);
    }
    let named =
        |part: &str, usual: &str| first_of(&top, &[config.get("structure").get(part).text().unwrap_or(usual)], sources);
    let (readme, contents) = (named("readme", "README.md"), named("summary", CONTENTS));
    let pages = folder::pages(&top, sources)?;
    let file = match contents.as_ref().or(readme.as_ref()).or(folder::files_of(&pages).first()) {
        Some(path) => sources.include(path, None, Span::NOWHERE)?,
        None => {
            return Err(Problem::error(
                config.span,
                format!("there is no `SUMMARY.md` in `{}`", top.join(".").display()),
            ));
        }
    };
    // The introduction opens the book, unless the summary has a place for it.
    let introduction = readme.map(|path| sources.include(&path, None, Span::NOWHERE)).transpose()?;
    let mut nodes = vec![Node { is_spare: true, ..Node::page(None, introduction) }];
    nodes.extend(match contents {
        Some(_) => listing::tree(listing::lines(file, sources)?, |line| node_of(line, &top, sources))?,
        None => navigation::of_items(&pages, sources)?,
    });

    let mut site =
        Site::new(&top, if first_of(home, HONKIT, sources).is_some() { Routes::Files } else { Routes::Bare });
    for Member { key, data, .. } in config.get("redirects").members() {
        data.text().inspect(|new| site.redirect(key, new, ""));
    }
    let mut summary = Summary::new(file, Form::Site, Dialect::GitBook, site);
    summary.set("title", config.get("title"));
    summary.set("subtitle", config.get("description"));
    summary.set("author", config.get("author"));
    summary.set(
        "language",
        &language.map_or(config.get("language").clone(), |name| Data::of_text(&name, Span::new(file, 0..0))),
    );
    summary.define("config.", &config);
    summary.define("book.", config.get("variables"));
    summary.define("space.vars.", &files::optional(&top, &[".gitbook/vars.yaml"], sources)?);
    summary.markdown.site_root = Some(top);
    summary.follow(nodes, sources);
    summary.note_unlisted(&pages, sources);
    Ok(summary)
}

fn node_of(line: Line, top: &Path, sources: &mut Sources) -> Result<Node, Problem> {
    let mut node = Node::group(Some(line.title), Vec::new());
    let LineKind::Link { address, .. } = line.kind else { return Ok(node) };
    let (name, fragment) = split_fragment(&address);
    if name.is_empty() || is_url(name) {
        return Ok(node);
    }
    let path = join(top, name.trim_start_matches('/'));
    let path = if sources.root.has_folder(&path) { path.join("README.md") } else { path };
    if Syntax::of_path(&path) == Some(Syntax::Markdown) {
        (node.page, node.is_spare) = (files::page(&path, line.span, sources)?, !fragment.is_empty());
    } else {
        sources.report(Problem::warning(
            Concern::MissingChapter,
            line.span,
            format!("`{name}` is no Markdown, and is left out"),
        ));
    }
    Ok(node)
}
