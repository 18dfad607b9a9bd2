//! The diagram in `docs/architecture.md` is the law for imports.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::support::in_project;

const PAGE: &str = include_str!("../../docs/architecture.md");

/// Each folder, and the folders that it names.
type Imports = BTreeMap<String, BTreeSet<String>>;

/// The code of every Rust file under `folder`, without its comments.
fn code_under(folder: &Path) -> String {
    let of_entry = |entry: std::io::Result<fs::DirEntry>| match entry.unwrap().path() {
        path if path.is_dir() => code_under(&path),
        path if path.extension().is_some_and(|own| own == "rs") => {
            let text = fs::read_to_string(path).unwrap();
            text.lines().filter(|line| !line.trim_start().starts_with("//")).flat_map(|line| [line, "\n"]).collect()
        }
        _ => String::new(),
    };
    folder.read_dir().unwrap().map(of_entry).collect()
}

fn first_word(text: &str) -> &str {
    text.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default()
}

/// The first segment of each path that starts at the crate's root, also within `crate::{a, b::{c, d}}`.
fn roots_in(code: &str) -> Vec<&str> {
    let mut roots = Vec::new();
    for path in code.split("crate::").skip(1) {
        if !path.starts_with('{') {
            roots.push(first_word(path));
            continue;
        }
        let mut depth = 0;
        for (at, c) in path.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match (depth, c) {
                (0, _) => break,
                (1, '{' | ',') => roots.push(first_word(&path[at + 1..])),
                _ => {}
            }
        }
    }
    roots.into_iter().filter(|root| !root.is_empty()).collect()
}

fn imports() -> Imports {
    let library = fs::read_to_string(in_project("src/lib.rs")).unwrap();
    let exports: Vec<&str> = library.split("\npub use ").skip(1).map(|rest| rest.split(';').next().unwrap()).collect();
    // A public item that is named from the root counts for the folder that it comes from.
    let folder_of = |root: &str| {
        let has = |export: &&&str| export.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == root);
        exports.iter().find(has).map_or(root, |export| first_word(export)).to_owned()
    };
    let folders = in_project("src").read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir());
    let of_folder = |path: std::path::PathBuf| {
        let name = path.file_name().unwrap().to_string_lossy().into_owned();
        let used = roots_in(&code_under(&path)).into_iter().map(folder_of).filter(|other| *other != name).collect();
        (name, used)
    };
    // The binary is a crate of its own, so the compiler keeps it to the public items.
    folders.filter(|path| !path.ends_with("cli")).map(of_folder).collect()
}

/// All that `folder` reaches by following arrows.
fn reached(folder: &str, arrows: &Imports) -> BTreeSet<String> {
    let (mut seen, mut open) = (BTreeSet::new(), vec![folder]);
    while let Some(from) = open.pop() {
        open.extend(arrows.get(from).into_iter().flatten().filter(|to| seen.insert((*to).clone())).map(String::as_str));
    }
    seen
}

/// `style` is one of Mermaid's own words, so that node is written `name[style]`.
fn label_of(node: &str) -> &str {
    node.split_once('[').map_or(node, |(_, label)| label).trim().trim_end_matches(']')
}

/// The arrows of the first Mermaid diagram.
fn drawn() -> Imports {
    let diagram = PAGE.split_once("```mermaid").unwrap().1.split_once("```").unwrap().0;
    let mut arrows = Imports::new();
    for line in diagram.lines() {
        for pair in line.split("-->").map(label_of).collect::<Vec<_>>().windows(2) {
            arrows.entry(pair[0].to_owned()).or_default().insert(pair[1].to_owned());
        }
    }
    arrows
}

#[test]
fn every_import_follows_the_arrows_and_every_arrow_is_an_import() {
    let (arrows, imports) = (drawn(), imports());
    assert!(imports["layout"].contains("page") && imports["golden"].contains("job"), "imports are not being found");
    for (folder, used) in &imports {
        let allowed = reached(folder, &arrows);
        assert!(!allowed.contains(folder), "the diagram leads from {folder} back to itself");
        assert!(used.is_subset(&allowed), "{folder} may not import {:?}", used - &allowed);
        let direct = arrows.get(folder).cloned().unwrap_or_default();
        assert!(direct.is_subset(used), "{folder} does not import {:?}", &direct - used);
        assert!(PAGE.contains(&format!("\n| `{folder}` |")), "the table of folders lacks {folder}");
    }
}

#[test]
fn paths_are_found_within_braces() {
    assert_eq!(roots_in("use crate::{a::{b, c}, d,}; crate::e::f(g, h)"), ["a", "d", "e"]);
}

#[test]
fn the_files_that_the_page_names_exist() {
    let named = PAGE.split('`').filter(|word| word.starts_with("src/") || word.starts_with("tests/"));
    let missing: Vec<&str> = named.filter(|path| !in_project(path).exists()).collect();
    assert!(missing.is_empty(), "{missing:?}");
}
