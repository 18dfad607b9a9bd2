//! Finding formulas, and what in them asks for a number.

use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser, Tag};

use super::Passage;
use crate::document::{Block, BlockKind, InlineKind, Label, Namespace};
use crate::source::Span;

const NUMBERED: [&str; 6] = ["equation", "align", "alignat", "gather", "multline", "eqnarray"];

/// Whether an environment of TeX is a displayed formula even without dollar signs round it.
pub(super) fn is_environment(name: &str) -> bool {
    NUMBERED.contains(&name)
        || ["flalign", "aligned", "gathered", "cases", "array", "CD"].contains(&name)
        || name.ends_with("matrix")
}

pub(crate) fn inline(tex: &str) -> InlineKind {
    let tex = tex.trim();
    let name = tex.strip_prefix("\\eqref{").or(tex.strip_prefix("\\ref{")).and_then(|rest| rest.strip_suffix('}'));
    match name.filter(|name| !name.contains('}')) {
        Some(name) => InlineKind::Reference(Box::new(Label::plain(name))),
        None => InlineKind::Math(tex.to_owned()),
    }
}

/// A displayed formula, with the `label` that stood after it.
pub(crate) fn equation(tex: &str, label: Option<&str>, span: Span) -> Block {
    // bookdown writes a label as `(\#eq:name)`.
    let mut parts = tex.split("(\\#");
    let first = parts.next().unwrap_or("").to_owned();
    let tex = parts.fold(first, |tex, part| match part.split_once(')').filter(|(name, _)| name.starts_with("eq:")) {
        Some((name, rest)) => tex + "\\label{" + name + "}" + rest,
        None => tex + "(\\#" + part,
    });
    let (unlabelled, mut names) = take_command(&tex, "\\label{");
    names.extend(label.map(str::to_owned));
    let in_environment = NUMBERED.iter().any(|name| tex.contains(&format!("\\begin{{{name}}}")));
    let has_lines = tex.contains("\\\\") || tex.contains("\\cr");
    let is_refused = !has_lines && (tex.contains("\\nonumber") || tex.contains("\\notag"));
    let numbered = !names.is_empty() || (in_environment && !is_refused);
    let idle =
        ["\\begin{equation}", "\\end{equation}", "\\begin{equation*}", "\\end{equation*}", "\\nonumber", "\\notag"];
    // Where there are several lines, it matters on which one a label stands.
    let tex = if has_lines { tex } else { idle.iter().fold(unlabelled, |tex, command| tex.replace(command, "")) };
    let tex = tex.trim().to_owned();
    let labels = names.into_iter().map(|name| Label { space: Namespace::Equation, name }).collect();
    Block { labels, ..Block::new(BlockKind::Equation { tex, numbered, number: None }, span) }
}

/// `tex` without each use of `command`, and their arguments.
fn take_command(tex: &str, command: &str) -> (String, Vec<String>) {
    let (mut kept, mut arguments, mut rest) = (String::new(), Vec::new(), tex);
    while let Some((before, after)) = rest.split_once(command) {
        let mut depth = 1;
        let closes = |c: char| {
            depth += i32::from(c == '{') - i32::from(c == '}');
            depth == 0
        };
        let Some(end) = after.find(closes) else { break };
        kept.push_str(before);
        arguments.push(after[..end].trim().to_owned());
        rest = &after[end + 1..];
    }
    (kept + rest, arguments)
}

/// The bytes of every code span and listing, in order.
pub(crate) fn code_ranges(text: &str) -> Vec<Range<usize>> {
    let events = Parser::new_ext(text, Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES).into_offset_iter();
    let is_code = |event: &Event| matches!(event, Event::Code(_) | Event::Start(Tag::CodeBlock(_) | Tag::HtmlBlock));
    events.filter(|(event, _)| is_code(event)).map(|(_, range)| range).collect()
}

/// Rewrites mdBook's `\\( x \\)` and `\\[ x \\]` with dollar signs.
pub(crate) fn mathjax_to_dollars(passage: &Passage) -> Passage {
    let text = passage.text.as_bytes();
    let mut code = code_ranges(&passage.text).into_iter().peekable();
    let mut edits: Vec<(Range<usize>, &str)> = Vec::new();
    // The closing bracket that is awaited, and the edits to make if it comes.
    let mut awaited = None;
    let mut pending = Vec::new();
    let mut at = 0;
    while at < text.len() {
        if let Some(range) = code.next_if(|range| range.start <= at) {
            (at, awaited) = (at.max(range.end), None);
            continue;
        }
        let mut step = 1;
        match (&text[at..], awaited) {
            ([b'\\', b'\\', close, ..], Some(bracket)) if *close == bracket => {
                edits.append(&mut pending);
                edits.push((at..at + 3, if bracket == b')' { "`$" } else { "$$" }));
                (step, awaited) = (3, None);
            }
            ([b'\\', b'\\', open @ (b'(' | b'['), ..], None) => {
                pending = vec![(at..at + 3, if *open == b'(' { "$`" } else { "$$" })];
                (step, awaited) = (3, Some(if *open == b'(' { b')' } else { b']' }));
            }
            // MathJax sees the formula after Markdown has undone its escapes.
            ([b'\\', escaped, ..], _) if escaped.is_ascii_punctuation() => {
                pending.extend(awaited.map(|_| (at..at + 1, "")));
                step = 2;
            }
            ([b'\n', b'\n', ..], _) => awaited = None,
            _ => {}
        }
        at += step;
    }
    passage.rewritten(edits)
}
