//! Plumark: text is scanned to tokens, parsed to elements, and built into the component tree.

mod attributes;
mod backticks;
mod book;
mod brackets;
mod build;
mod component;
mod element;
mod escape;
mod inline;
mod list;
mod parse;
mod scan;
mod sigil;
mod table;
#[cfg(test)]
mod tests;
mod tree;
mod variables;

use std::ops::Range;

use crate::read::{Manuscript, front_matter, sexpr};
use crate::source::{Concern, FileId, Problem, Sources, Span, encoding_named};
use crate::style::Assignment;

pub(crate) fn read(file: FileId, sources: &mut Sources) -> Result<Manuscript, Problem> {
    let file = in_stated_encoding(file, sources);
    let text = sources.text(file);
    let (matter, body) = split_front_matter(&text);
    let settings = matter.map(|range| settings(&text[range.clone()], Span::new(file, range), sources));
    let mut parser = parse::Parser::new(&text, file, sources, settings.unwrap_or_default());
    let nodes = parser.parse(body..text.len(), true)?;
    let settings = parser.settings;
    Ok(Manuscript { blocks: build::Builder::new(sources).blocks(&nodes)?, settings })
}

pub(crate) fn print(file: FileId, sources: &mut Sources) -> Result<(String, Vec<Assignment>), Problem> {
    let manuscript = read(file, sources)?;
    Ok((sexpr::print(&manuscript.blocks), manuscript.settings))
}

/// What lies between the dashed fences, and where the body starts.
fn split_front_matter(text: &str) -> (Option<Range<usize>>, usize) {
    let is_fence = |line: &str| line.starts_with("---") && line.trim_end().bytes().all(|byte| byte == b'-');
    let mut lines = text.split_inclusive('\n');
    let Some(first) = lines.next().filter(|line| is_fence(line)) else { return (None, 0) };
    let mut at = first.len();
    for line in lines {
        if is_fence(line) {
            return (Some(first.len()..at), at + line.len());
        }
        at += line.len();
    }
    (None, 0)
}

fn settings(matter: &str, span: Span, sources: &mut Sources) -> Vec<Assignment> {
    let found = front_matter::settings(matter, span, sources);
    if found.is_none() && matter.lines().any(|line| !line.trim().is_empty() && !line.starts_with('#')) {
        let problem =
            Problem::warning(Concern::FrontMatter, span, "this front matter is neither YAML nor TOML, and is not used");
        sources.report(problem.hint("write one setting a line, such as `title: \"A title\"`"));
    }
    found.unwrap_or_default()
}

/// Reads the file again if its encoding had to be guessed and its first directive names one.
fn in_stated_encoding(file: FileId, sources: &mut Sources) -> FileId {
    // Before a file is read, the guess is all that can have been reported of it.
    let Some(guess) = sources.problems.iter().rposition(|problem| problem.span.file == file) else { return file };
    let text = sources.text(file);
    let pairs = text.find("<?").and_then(|at| attributes::scan(&text, at + 2, "?>").ok());
    let stated = pairs.and_then(|(pairs, _)| pairs.into_iter().rfind(|pair| pair.name == "encoding"));
    let Some(encoding) = stated.and_then(|pair| encoding_named(&text[pair.value])) else { return file };
    let path = sources.path(file).to_owned();
    // A pipe cannot be read twice; then the guess and its warning stand.
    let Ok(again) = sources.include(&path, Some(encoding), Span::NOWHERE) else { return file };
    sources.problems.remove(guess);
    again
}
