//! `init`. The files that it writes lie in `starters`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde_json::json;

use super::args::{Init, Starter};
use super::{Console, Outcome};

const CONFIG: &str = "messpress.toml";

/// The name and the text of each file.
type Files = &'static [(&'static str, &'static str)];

macro_rules! files {
    ($($path:literal),+) => {
        &[$(($path, include_str!(concat!("starters/", $path)))),+]
    };
}

/// A starter that comes in both syntaxes has each manuscript twice, and its settings list those in Markless.
fn files_of(starter: Starter) -> Files {
    match starter {
        Starter::Novel => {
            files!("novel/messpress.toml", "novel/01.mess", "novel/02.mess", "novel/01.md", "novel/02.md")
        }
        Starter::Article => files!(
            "article/messpress.toml",
            "article/article.mess",
            "article/article.md",
            "article/measure.svg",
            "article/references.bib"
        ),
        Starter::Thesis => files!(
            "thesis/messpress.toml",
            "thesis/front.md",
            "thesis/introduction.md",
            "thesis/method.md",
            "thesis/back.md",
            "thesis/badness.svg",
            "thesis/references.bib"
        ),
        Starter::Manual => files!("manual/messpress.toml", "manual/start.md", "manual/writing.md"),
    }
}

/// The files to write, by their names within the folder.
fn chosen(args: &Init) -> Vec<(&'static str, String)> {
    let files = files_of(args.kind);
    let is_markdown = args.markdown || !files.iter().any(|(path, _)| path.ends_with(".mess"));
    let wanted = files.iter().filter(|(path, _)| !path.ends_with(if is_markdown { ".mess" } else { ".md" }));
    let adapted = |(path, text): &(&'static str, &str)| {
        let name = path.split_once('/').map_or(*path, |(_, name)| name);
        (name, if is_markdown && name == CONFIG { text.replace(".mess\"", ".md\"") } else { (*text).to_owned() })
    };
    wanted.map(adapted).collect()
}

pub fn init(args: &Init, console: &Console) -> Outcome {
    let folder = args.folder.clone().unwrap_or_default();
    let files = chosen(args);
    let paths: Vec<PathBuf> = files.iter().map(|(name, _)| folder.join(name)).collect();
    if let Some(taken) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        let taken = taken.display();
        return Err(console.fail(format!("`{taken}` exists already, so nothing is written; name another folder")));
    }
    fs::create_dir_all(&folder)
        .map_err(|error| console.fail(format!("cannot make `{}`: {error}", folder.display())))?;
    for (done, (path, (_, text))) in paths.iter().zip(&files).enumerate() {
        if let Err(error) = write_new(path, text) {
            // Half a starter would not build, and would stand in the way of a second try.
            paths[..done].iter().for_each(|written| drop(fs::remove_file(written)));
            return Err(console.fail(format!("cannot write `{}`: {error}", path.display())));
        }
    }
    let written: Vec<String> = paths.iter().map(|path| path.display().to_string()).collect();
    console.summary(&format!("wrote {}", written.join(", ")), json!({ "files": written }));
    let next = args.folder.as_ref().map_or("messpress build".into(), |own| format!("messpress build {}", quoted(own)));
    console.summary(&format!("next, make the PDF: {next}"), json!({ "next": next }));
    Ok(())
}

/// Fails if the file has come into being since it was looked for.
fn write_new(path: &Path, text: &str) -> io::Result<()> {
    File::create_new(path)?.write_all(text.as_bytes()).inspect_err(|_| drop(fs::remove_file(path)))
}

/// The folder as an argument that can be pasted into a shell.
fn quoted(folder: &Path) -> String {
    let name = folder.display().to_string();
    let name = if name.starts_with('-') { format!("./{name}") } else { name };
    let is_plain = |c: char| c.is_alphanumeric() || "-_./:".contains(c) || c == std::path::MAIN_SEPARATOR;
    match name.chars().all(is_plain) {
        true => name,
        false if cfg!(windows) => format!("\"{name}\""),
        false => format!("'{}'", name.replace('\'', r"'\''")),
    }
}
