//! Front matter that does not parse as a whole, read one entry at a time.

use std::ops::Range;

use super::is_setting;
use crate::read::data::{self, Data, Member};
use crate::source::{Concern, Problem, Sources, Span};

/// A line like `key: value` or `key = value`.
struct Opening<'a> {
    key: &'a str,
    is_toml: bool,
    value: &'a str,
}

fn opening(line: &str) -> Option<Opening<'_>> {
    let (key, rest) = line.split_at(line.find(|c: char| !c.is_alphanumeric() && !"-_.".contains(c))?);
    let rest = rest.trim_start();
    let value = rest.strip_prefix([':', '=']).filter(|value| !value.starts_with("//"))?.trim();
    key.starts_with(char::is_alphabetic).then_some(Opening { key, is_toml: rest.starts_with('='), value })
}

fn first_opening(text: &str) -> Option<Opening<'_>> {
    opening(text.lines().find(|line| !line.trim().is_empty() && !line.starts_with('#'))?.trim_start())
}

/// Whether `text` is faulty TOML that YAML took for `matter`, as it does `title = Knots: a guide`.
pub(super) fn is_toml(text: &str, matter: &Data) -> bool {
    first_opening(text).is_some_and(|first| first.is_toml) && matter.members().iter().any(|one| one.key.contains('='))
}

/// The entries of `text`, unless it looks more like prose between two rules than like front matter.
pub(super) fn entries(text: &str, span: Span, sources: &mut Sources) -> Option<Data> {
    first_opening(text).filter(|first| first.key.starts_with(char::is_lowercase) || is_setting(first.key))?;
    let mut members = Vec::new();
    for range in divide(text) {
        members.extend(entry(&text[range.clone()], span.slice(range), sources));
    }
    Some(Data::of_members(members, span))
}

/// Each line that starts with a key, with the lines that follow it. A table of TOML runs to the next table.
fn divide(text: &str) -> Vec<Range<usize>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    let (mut at, mut in_table) = (0, false);
    for line in text.split_inclusive('\n') {
        let is_header = line.starts_with('[') && line.trim_end().ends_with(']');
        in_table |= is_header;
        match ranges.last_mut() {
            Some(last) if !is_header && (in_table || opening(line).is_none()) => last.end += line.len(),
            _ => ranges.push(at..at + line.len()),
        }
        at += line.len();
    }
    ranges
}

/// An entry that does not parse has the rest of its first line for its value.
fn entry(text: &str, span: Span, sources: &mut Sources) -> Vec<Member> {
    let line = text.lines().next().unwrap_or("");
    let first = opening(line);
    let is_toml = first.as_ref().map_or(line.starts_with('['), |first| first.is_toml);
    let fault = match if is_toml { data::toml(text, span) } else { data::yaml(text, span, sources) } {
        Ok(data) if data.is_nothing() || !data.members().is_empty() => return data.members().to_vec(),
        Ok(_) => Problem::error(span, "there is no key here"),
        Err(fault) => fault,
    };
    let first = first.filter(|first| !first.value.is_empty() && !first.value.starts_with(['|', '>']));
    let is_alone = text.lines().skip(1).all(|line| line.trim().is_empty() || line.starts_with('#'));
    if !is_alone || first.as_ref().is_none_or(|first| is_left_open(first.value)) {
        let place = if is_alone || fault.span.start >= span.end { span.slice(0..line.len()) } else { fault.span };
        let message = format!("part of the front matter is not understood: {}", fault.message);
        let problem = Problem::warning(Concern::FrontMatter, place, message);
        sources.report(problem.hint("write one key and its value a line, and close quotation marks and brackets"));
    }
    let span = span.slice(0..line.len());
    let member = |first: Opening| {
        let value = if is_left_open(first.value) { &first.value[1..] } else { unquoted(first.value) };
        Member { key: first.key.into(), span, data: Data::of_text(value, span) }
    };
    Vec::from_iter(first.map(member))
}

fn is_left_open(value: &str) -> bool {
    let pairs = [('"', '"'), ('\'', '\''), ('[', ']'), ('{', '}')];
    pairs.iter().any(|(open, close)| value.strip_prefix(*open).is_some_and(|rest| !rest.contains(*close)))
}

/// Takes off the outer quotation marks of a value like `'It's late'` or `"\today"`.
fn unquoted(value: &str) -> &str {
    ['"', '\''].iter().find_map(|mark| value.strip_prefix(*mark)?.strip_suffix(*mark)).unwrap_or(value)
}
