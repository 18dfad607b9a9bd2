//! Tests of the project readers: a few files, and the outline, addresses and messages of their book.

mod addresses;
mod books;
mod sites;

use std::fs;

use super::*;
use crate::document::{Block, BlockKind, Inline, InlineKind, Target, Visitor, plain_text, walk_blocks};
use crate::source::{Root, Sources, Span};
use crate::style::{Assignment, Settings, without_theme};

#[derive(Default)]
struct Found {
    /// Each heading as its level and text, and each layout command.
    outline: Vec<String>,
    /// Where each link and picture leads.
    addresses: Vec<String>,
    settings: Vec<String>,
    /// Each as its severity, its place and its text.
    messages: Vec<String>,
}

impl Visitor for Found {
    fn block(&mut self, block: &mut Block) {
        match &block.kind {
            BlockKind::Heading(heading) => {
                self.outline.push(format!("{} {}", heading.level, plain_text(&heading.content)))
            }
            BlockKind::Command(command) => self.outline.push(format!("{command:?}")),
            BlockKind::Figure(figure) => self.addresses.push(figure.picture.address.clone()),
            _ => {}
        }
        self.within_block(block);
    }

    fn inline(&mut self, inline: &mut Inline) {
        match &inline.kind {
            InlineKind::Link(target, _) => self.addresses.push(match &**target {
                Target::Address { address, .. } | Target::Url(address) => address.clone(),
                other => format!("{other:?}"),
            }),
            InlineKind::Picture(picture) => self.addresses.push(picture.address.clone()),
            _ => self.within_inline(inline),
        }
    }
}

impl Found {
    #[track_caller]
    fn has_outline(&self, expected: &str) -> &Found {
        assert_eq!(self.outline.join(", "), expected, "{:?}", self.messages);
        self
    }

    #[track_caller]
    fn sets(&self, expected: &[&str]) -> &Found {
        expected
            .iter()
            .for_each(|one| assert!(self.settings.iter().any(|made| made == one), "{one}: {:?}", self.settings));
        self
    }

    /// There is one message for each of `parts`, which holds it.
    #[track_caller]
    fn says(&self, parts: &[&str]) -> &Found {
        let fits = self.messages.iter().zip(parts).all(|(message, part)| message.contains(part));
        assert!(fits && self.messages.len() == parts.len(), "{:#?}", self.messages);
        self
    }
}

fn wishing(key: &str, value: &str) -> Settings {
    without_theme(&[Assignment { key: key.into(), value: value.into(), span: Span::NOWHERE, lenient: false }]).unwrap()
}

fn read(folder: &str, files: &[(&str, &str)]) -> Found {
    read_with(&Settings::default(), folder, files)
}

/// Reads the project that `folder` belongs to, among `files`. An error is the last message.
fn read_with(user_settings: &Settings, folder: &str, files: &[(&str, &str)]) -> Found {
    let scratch = tempfile::tempdir().unwrap();
    let top = scratch.path().join("top");
    for (name, text) in files.iter().chain(&[("../outside.md", "# Outside")]) {
        fs::create_dir_all(top.join(name).parent().unwrap()).unwrap();
        fs::write(top.join(name), text).unwrap();
    }
    let mut sources = Sources::new(Root::new([top.clone()]), None);
    let mut found = Found::default();
    match find(&top.join(folder), &mut sources).map(|project| project.read(user_settings, &mut sources)) {
        Some(Ok(mut book)) => {
            book.chapters.iter_mut().for_each(|chapter| walk_blocks(&mut found, &mut chapter.blocks));
            found.settings = book.settings.iter().map(|made| format!("{}={}", made.key, made.value)).collect();
        }
        Some(Err(problem)) => sources.report(problem),
        None => found.messages.push("no project".to_owned()),
    }
    found.messages.extend(sources.problems.iter().map(|problem| sources.diagnose(problem).to_string()));
    found
}

#[test]
fn a_project_is_found_from_its_home_its_pages_and_its_repository() {
    let files = [
        ("README.md", "# Repository"),
        ("docs/mkdocs.yml", "docs_dir: src"),
        ("docs/src/a.md", "# A"),
        ("docs/other/b.md", ""),
    ];
    read("docs", &files).has_outline("1 A").says(&[]);
    read("docs/src", &files).has_outline("1 A").says(&[]);
    read("", &files).has_outline("1 A").says(&["info: the book is the MkDocs project in"]);
    read("docs/other", &files).says(&["no project"]);
}

#[test]
fn the_remains_of_a_gitbook_give_way_to_the_site_that_followed() {
    let files =
        [(".gitbook.yaml", ""), ("README.md", "# Old"), ("website/docusaurus.config.js", ""), ("docs/a.md", "# New")];
    read("", &files).has_outline("1 New");
}

#[test]
fn a_folder_of_chapters_is_not_taken_for_a_project() {
    read("", &[("01-flood.md", ""), ("docs/mkdocs.yml", ""), ("docs/docs/a.md", "")]).says(&["no project"]);
    read("", &[("a.md", ""), ("SUMMARY.md", "The barge comes in.")]).says(&["no project"]);
    read("", &[("a.md", ""), ("Book.txt", "The barge comes in."), ("book.json", "{}")]).says(&["no project"]);
    read("", &[("a.mess", ""), ("metadata.yaml", "title: T")]).says(&["no project"]);
}

#[test]
fn no_configuration_reaches_outside_the_root() {
    for files in [
        [("mkdocs.yml", "nav: [../../outside.md]"), ("docs/a.md", "")],
        [("mkdocs.yml", "docs_dir: .."), ("docs/a.md", "")],
        [("mkdocs.yml", "INHERIT: ../outside.md"), ("docs/a.md", "")],
        [("docusaurus.config.js", "export default {presets: [['classic', {docs: {path: '..'}}]]}"), ("a.md", "")],
        [(".vitepress/config.js", "export default {themeConfig: {sidebar: [{link: '../outside'}]}}"), ("a.md", "")],
        [("SUMMARY.md", "* [A](../outside.md)"), ("a.md", "")],
        [("_quarto.yml", "book: {chapters: [../outside.md]}"), ("a.md", "")],
        [("_bookdown.yml", "rmd_files: [../outside.md]"), ("index.Rmd", "")],
        [("Book.txt", "../outside.md\na.md"), ("a.md", "")],
    ] {
        read("", &files).has_outline("").says(&["outside the project root"]);
    }
}

#[test]
fn many_patterns_over_many_pages_meet_a_limit() {
    let names: Vec<String> = (0..20).map(|number| format!("docs/{number:0200}.md")).collect();
    let config = format!("exclude_docs: |\n{}", "  x*\n".repeat(10_000));
    let files: Vec<(&str, &str)> =
        names.iter().map(|name| (name.as_str(), "")).chain([("mkdocs.yml", &*config)]).collect();
    read("", &files).says(&["passes the limit"]);
}

#[test]
fn wildcards_stand_for_any_text() {
    for (pattern, name, expected) in
        [("a", "a", true), ("a", "ab", false), ("*.md", "a.md", true), ("a*a", "a", false), ("**/b/*", "a/b/c", true)]
    {
        assert_eq!(files::fits(pattern, name), expected, "{pattern} {name}");
    }
}
