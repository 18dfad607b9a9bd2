//! Runs the cases in the text files beside this one.
//!
//! A case starts with a line `¶ dialect extensions…: what it shows`, and its Markdown follows. A line `¶¶ name` starts
//! a further file. The last line starts with `→` and gives the tree, then the codes of the warnings after ` ! `.

use std::fs;

use crate::document::Target;
use crate::read::markdown::{Dialect, Options, read_page};
use crate::read::sexpr;
use crate::source::{Root, Sources};

fn outcome(setup: &str, files: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let named = format!("page.md\n{files}");
    for (name, text) in named.split("¶¶ ").map(|file| file.split_once('\n').unwrap()) {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let mut words = setup.split(' ');
    let mut options = Options::of(Dialect::named(words.next().unwrap()).unwrap());
    words.for_each(|name| options.enable_python_extension(name));
    options.site_root = Some(folder.path().to_owned());
    options.variables.insert("book.version".to_owned(), "2.1".to_owned());
    let mut sources = Sources::new(Root::new([folder.path().to_owned()]), None);
    let file = sources.open(&folder.path().join("page.md")).unwrap();
    let target = |address: &str| Target::Address { address: address.to_owned(), base: file };
    let manuscript = match read_page(file, &options, &target, &mut sources) {
        Ok(manuscript) => manuscript,
        Err(problem) => return format!("error: {}", problem.message.replace(&*folder.path().to_string_lossy(), "")),
    };
    let tree = sexpr::print(&manuscript.blocks).replace('"', "'");
    let tree = tree["(document".len()..tree.len() - ")\n".len()].trim().to_owned();
    let settings = manuscript.settings.iter().map(|made| format!(" {}={:?}", made.key, made.value));
    let codes =
        sources.problems.iter().map(|problem| format!(" ! {}", sources.diagnose(problem).code.unwrap_or_default()));
    tree + &settings.chain(codes).collect::<String>()
}

fn run(cases: &str) {
    let mut failures = Vec::new();
    for case in format!("\n{cases}").split("\n¶ ").skip(1) {
        let (title, rest) = case.split_once('\n').unwrap();
        let (files, expected) = rest.rsplit_once("\n→").unwrap();
        let found = outcome(title.split(':').next().unwrap(), &format!("{files}\n"));
        if found != expected.trim() {
            failures.push(format!("¶ {title}\n→ {found}"));
        }
    }
    assert!(failures.is_empty(), "these cases gave other trees:\n{}", failures.join("\n"));
}

#[test]
fn in_every_dialect() {
    run(include_str!("common.txt"));
}

#[test]
fn of_documentation_sites() {
    run(include_str!("sites.txt"));
}

#[test]
fn of_manuscripts() {
    run(include_str!("manuscripts.txt"));
}
