//! Instructions: the lines that start with `!`.

use std::mem;
use std::ops::Range;

use super::passage::Passage;
use super::tree::{Node, NodeKind};
use super::{State, blocks, directives};
use crate::read::layout_command;
use crate::source::{Concern, Problem, Span};
use crate::style::Assignment;

/// Each instruction with the form that it takes.
const FORMS: [(&str, &str); 9] = [
    ("set", "KEY VALUE"),
    ("info", "MESSAGE"),
    ("warn", "MESSAGE"),
    ("error", "MESSAGE"),
    ("include", "FILE"),
    ("enable", "DIRECTIVE"),
    ("disable", "DIRECTIVE"),
    ("label", "NAME"),
    ("raw", "BACKEND CONTENT"),
];

/// Carries out the instruction in `content`, which follows `nodes`, `depth` containers down.
pub(super) fn run(
    state: &mut State,
    line: &Passage,
    content: Range<usize>,
    depth: usize,
    nodes: &mut Vec<Node>,
) -> Result<(), Problem> {
    let span = line.span(line.trim(content.clone()));
    let (name, argument) = line.split_word(content);
    let Some(&(name, form)) = FORMS.iter().find(|(known, _)| name.eq_ignore_ascii_case(known)) else {
        let problem = Problem::error(span, format!("unknown instruction `{name}`"));
        return Err(problem.hint("write `\\!` if the line is text").suggest(name, FORMS.map(|(known, _)| known)));
    };
    let (first, rest) = line.split_word(argument.clone());
    if (first.is_empty() && form != "MESSAGE") || (name == "set" && rest.is_empty()) {
        return Err(Problem::error(span, format!("`{name}` is incomplete")).hint(format!("write `! {name} {form}`")));
    }
    let words = line.unescaped(argument.clone());
    let message = || if words.is_empty() { format!("`! {name}` without a message") } else { words.clone() };
    let mut made = None;
    match name {
        "set" => made = set(state, first.to_ascii_lowercase(), line.unescaped(rest), line.span(argument))?,
        "info" => state.sources.report(Problem::info(span, message())),
        "warn" => state.sources.report(Problem::warning(Concern::AuthorWarning, span, message())),
        "error" => return Err(Problem::error(span, message())),
        "include" => {
            let (path, span) = (state.sources.beside(line.file, &words), line.span(argument));
            state.sources.check_include(&state.chain, &path, span)?;
            let file = state.sources.include(&path, None, span)?;
            *nodes = blocks::parse(state, file, depth, mem::take(nodes))?;
        }
        "label" if nodes.iter().rev().all(|node| matches!(node.kind, NodeKind::Language(_))) => {
            let hint = "a label names the block before it, inside the same list item or quotation";
            return Err(Problem::error(span, "nothing stands before this label").hint(hint));
        }
        "label" => made = Some(NodeKind::Label(words)),
        "raw" if first.eq_ignore_ascii_case("pdf") => made = command(state, &line.unescaped(rest), span),
        "raw" => {}
        _ => switch(state, line, argument, name == "enable")?,
    }
    nodes.extend(made.map(|kind| Node { kind, span, after_empty_line: false }));
    Ok(())
}

fn set(state: &mut State, key: String, value: String, span: Span) -> Result<Option<NodeKind>, Problem> {
    match key.as_str() {
        "line-break-mode" => {
            state.shows_line_ends = value.eq_ignore_ascii_case("show");
            if !state.shows_line_ends && !value.eq_ignore_ascii_case("hide") {
                return Err(Problem::error(span, format!("`line-break-mode` is `show` or `hide`, not `{value}`")));
            }
            return Ok(None);
        }
        "language" if state.text_has_begun && state.language.is_some() => return Ok(Some(NodeKind::Language(value))),
        "language" => state.language = Some(value.clone()),
        _ => {}
    }
    state.settings.push(Assignment { key, value, span, lenient: false });
    Ok(None)
}

fn command(state: &mut State, name: &str, span: Span) -> Option<NodeKind> {
    layout_command(name, span).map_err(|problem| state.sources.report(problem)).ok().map(NodeKind::Command)
}

fn switch(state: &mut State, line: &Passage, mut names: Range<usize>, on: bool) -> Result<(), Problem> {
    while !names.is_empty() {
        let (name, rest) = line.split_word(names.clone());
        let span = line.span(names.start..names.start + name.len());
        match directives::NAMES.iter().find(|(known, _)| name.eq_ignore_ascii_case(known)) {
            Some((_, directives)) => state.directives.switch(directives, on),
            None if !name.eq_ignore_ascii_case("paragraph") => {
                let problem = Problem::warning(Concern::UnknownMarkup, span, format!("unknown directive `{name}`"));
                state.sources.report(problem.suggest(name, directives::NAMES.map(|(known, _)| known)));
            }
            None if on => {}
            None => return Err(Problem::error(span, "paragraphs cannot be disabled")),
        }
        names = rest;
    }
    Ok(())
}
