//! Citation styles: those that hayagriva brings, and `.csl` files.

use hayagriva::archive::ArchivedStyle;
use hayagriva::citationberg::{IndependentStyle, Style};
use rustc_hash::FxHashMap;

use crate::source::{Concern, Problem, Sources, Span, limits};
use crate::style::Settings;

const KEY: &str = "citation-style";
const DEFAULT: ArchivedStyle = ArchivedStyle::ChicagoAuthorDate;
/// Short names that hayagriva does not know.
const SHORT_NAMES: [(&str, &str); 5] = [
    ("chicago", "chicago-author-date"),
    ("harvard", "harvard-cite-them-right"),
    ("acm", "association-for-computing-machinery"),
    ("mhra", "modern-humanities-research-association"),
    ("chicago-note-bibliography", "chicago-shortened-notes"),
];
/// How many calls of macros one macro may come to. The largest styles in use stay far below.
const MOST_CALLS: usize = 1_000_000;

/// The style that the settings choose. In place of one that cannot be had, the default serves, with a warning.
pub(super) fn style(settings: &Settings, sources: &mut Sources) -> Result<IndependentStyle, Problem> {
    let (name, span) = (settings.citation_style.trim(), settings.origin(KEY));
    let is_file = name.to_ascii_lowercase().ends_with(".csl") && !name.contains("://");
    let found = match is_file {
        false => built_in(name, span),
        true => match super::open(name, KEY, settings, sources)? {
            Some(file) => from_xml(&sources.text(file), Span::new(file, 0..0)),
            None => built_in(name, span).or_else(|_| independent(DEFAULT.get(), span)),
        },
    };
    found.or_else(|problem| {
        sources.report(problem);
        independent(DEFAULT.get(), span)
    })
}

fn unusable(span: Span, reason: impl std::fmt::Display) -> Problem {
    Problem::warning(Concern::Citation, span, format!("{reason}; Chicago's author-date style is used"))
}

/// The style with this name, which may be the end of an address or a path.
fn built_in(name: &str, span: Span) -> Result<IndependentStyle, Problem> {
    let lower = name.to_lowercase();
    let own = lower.rsplit('/').next().unwrap_or_default().trim_end_matches(".csl");
    let own = SHORT_NAMES.iter().find(|(short, _)| *short == own).map_or(own, |(_, long)| long);
    let style = ArchivedStyle::by_name(own).ok_or_else(|| {
        unusable(span, format!("there is no citation style `{name}`"))
            .hint("name one such as `apa`, `ieee`, `mla` or `chicago-notes`, or a `.csl` file")
            .suggest(own, ArchivedStyle::all().iter().flat_map(|style| style.names()))
    })?;
    independent(style.get(), span)
}

/// A journal's style often only names the one that it follows.
fn independent(style: Style, span: Span) -> Result<IndependentStyle, Problem> {
    match style {
        Style::Independent(style) => Ok(style),
        Style::Dependent(style) => built_in(&style.parent_link.href, span),
    }
}

fn from_xml(xml: &str, span: Span) -> Result<IndependentStyle, Problem> {
    if depth_of(xml) > limits::NESTING {
        return Err(unusable(span, format!("this style nests deeper than the limit of {} levels", limits::NESTING)));
    }
    let style =
        Style::from_xml(xml).map_err(|error| unusable(span, format!("this is no citation style: {}", error.source)))?;
    if !macros_end(xml) {
        return Err(unusable(span, "the macros of this style call one another without end"));
    }
    independent(style, span)
}

fn depth_of(xml: &str) -> usize {
    let step = |depth: &mut usize, tag: &str| {
        let is_empty = tag.starts_with(['?', '!']) || tag.split('>').next().is_some_and(|inside| inside.ends_with('/'));
        *depth = if tag.starts_with('/') { depth.saturating_sub(1) } else { *depth + usize::from(!is_empty) };
        Some(*depth)
    };
    xml.split('<').skip(1).scan(0, step).max().unwrap_or(0)
}

/// Whether every macro comes to an end, within bounds. hayagriva follows them without looking.
fn macros_end(xml: &str) -> bool {
    let bodies = xml.split("<macro").skip(1).map(|rest| rest.split("</macro").next().unwrap_or(rest));
    let mut calls: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
    for body in bodies {
        calls.entry(values(body, "name").next().unwrap_or_default()).or_default().extend(values(body, "macro"));
    }
    // Each round counts the calls one level further down. Without a circle the counts come to rest.
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    for _ in 0..limits::NESTING / 2 {
        let count = |called: &Vec<&str>| called.iter().map(|name| counts.get(name).unwrap_or(&0) + 1).sum::<usize>();
        let deeper: FxHashMap<&str, usize> = calls.iter().map(|(name, called)| (*name, count(called))).collect();
        if deeper == counts || deeper.values().any(|count| *count > MOST_CALLS) {
            return deeper == counts;
        }
        counts = deeper;
    }
    false
}

/// The values of the attribute `name` in `xml`.
fn values<'x>(xml: &'x str, name: &'x str) -> impl Iterator<Item = &'x str> {
    xml.match_indices(name).filter_map(|(at, name)| {
        xml[at + name.len()..]
            .trim_start()
            .strip_prefix('=')?
            .trim_start()
            .strip_prefix(['"', '\''])?
            .split(['"', '\''])
            .next()
    })
}
