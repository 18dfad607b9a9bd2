//! What starts with `@`: citations, and the cross-references of pandoc-crossref, Quarto and bookdown.

use super::{Found, Place, Setting};
use crate::document::{Citation, Cite, CiteForm, Inline, InlineKind};
use crate::read::markdown::links;
use crate::read::markdown::steps::Step;
use crate::read::markdown::{Dialect, Extension, labels};

/// Whether `key` names a figure, table, section or the like rather than a work.
fn is_reference(place: &Place, key: &str) -> bool {
    // Outside pandoc `@fig-tree` may be somebody's name, unless the page has that label.
    let is_labelled = || {
        let label = format!("#{key}");
        place.page.budget.search(&place.passage.text, |page| page.find(&label)).is_some()
    };
    labels::is_reference(key) && (key.contains(':') || place.page.options.is_pandoc() || is_labelled())
}

/// `@key`, perhaps with a locator in brackets after it.
pub(super) fn bare(place: &Place) -> Option<Found> {
    let is_inside_word = place.before.ends_with(|c: char| c.is_ascii_alphanumeric() || "./_".contains(c));
    let (key, length) = Cite::leading_key(&place.rest[1..]).filter(|_| !is_inside_word || place.follows_mark)?;
    let (mut length, span) = (length + 1, place.span(length + 1));
    if let Some(number) = place.page.examples.1.get(key) {
        return Found::one(Step::text(number.to_string(), span), length);
    }
    if is_reference(place, key) {
        return Some(Found::Whole(labels::reference(key, labels::ends_with_kind(place.before), span), length));
    }
    let is_link_text = place.before.ends_with('[') && place.rest[length..].starts_with(']');
    (place.has(Extension::Citations) && !is_link_text).then_some(())?;
    let locator = place.rest[length..].strip_prefix(' ').and_then(|after| {
        let inside = place.page.budget.group(after, *b"[]")?;
        let is_link = after[inside.len() + 2..].starts_with(['(', '[', '{']);
        (!is_link && !inside.contains('@') && !inside.starts_with('^')).then_some(inside)
    });
    length += locator.map_or(0, |locator| locator.len() + 3);
    let suffix = locator.map(|locator| format!(", {locator}")).unwrap_or_default();
    let cite = Cite { form: CiteForm::Prose, suffix, ..Cite::new(key, span) };
    citation(place, vec![cite], length, true)
}

/// `[see @key, p. 4; @other]`.
pub(super) fn bracketed(place: &Place) -> Option<Found> {
    let end = place.closing_bracket(0)?;
    let inside = &place.rest[1..end];
    let is_link = || {
        let after = &place.rest[end + 1..];
        let is_labelled = after.starts_with('[') && !after.starts_with("[@") && !after.starts_with("[^");
        let is_label = place.before.ends_with([']', '!']) && !place.follows_mark;
        after.starts_with('(') || is_labelled || is_label || place.page.labels.contains(&links::key(inside))
    };
    if !inside.contains('@') || inside.contains('[') || is_link() {
        return None;
    }
    place.page.budget.affords(inside.matches(';').count()).then_some(())?;
    if let Some(steps) = references(place, inside) {
        return Some(Found::Whole(steps, end + 1));
    }
    // Where nothing says that works are cited, `[@name]` may be a person and `[a @b]` anything.
    let is_sure = place.has(Extension::Citations);
    (is_sure || (place.page.options.dialect == Dialect::Auto && inside.starts_with(['@', '-']))).then_some(())?;
    let flat = inside.replace('\n', " ");
    citation(place, Cite::group(&flat, place.passage.span_of(inside))?, end + 1, false)
}

/// `@fig:a; @fig:b`, `-@fig:a` for the number alone, or `Map @fig:a` with a word of the author's own.
fn references(place: &Place, inside: &str) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    for item in inside.split(';') {
        let span = place.passage.span_of(item.trim());
        let (prefix, rest) = item.trim().split_once('@')?;
        let (key, length) = Cite::leading_key(rest).filter(|(key, _)| is_reference(place, key))?;
        let is_named = !prefix.is_empty() && (prefix.ends_with('-') || !prefix.trim().eq_ignore_ascii_case("see"));
        let is_bare = is_named || (steps.is_empty() && labels::ends_with_kind(place.before));
        let separator = if steps.is_empty() { "" } else { ", " };
        steps.push(Step::text(format!("{separator}{}", prefix.trim_end_matches('-')), span));
        steps.extend(labels::reference(key, is_bare, span));
        steps.push(Step::text(&rest[length..], span));
    }
    Some(steps)
}

pub(super) fn citation(place: &Place, cites: Vec<Cite>, length: usize, tentative: bool) -> Option<Found> {
    let span = place.span(length);
    let written = vec![Inline::text(place.rest[..length].replace('\n', " "), span)];
    Found::one(Step::inline(InlineKind::Citation(Box::new(Citation { cites, written, tentative })), span), length)
}

/// bookdown's `\@ref(fig:a)`, which gives the number alone.
pub(super) fn bookdown(place: &Place) -> Option<Found> {
    let (name, length) = place.page.budget.between(place.rest, "\\@ref(", ")")?;
    Found::one(labels::number(name, place.span(length)), length)
}

/// The `(\#tab:a)` by which bookdown labels a caption.
pub(super) fn bookdown_label(place: &Place) -> Option<Found> {
    (place.setting == Setting::Title).then_some(())?;
    let (name, length) = place.page.budget.between(place.rest, "(\\#", ")")?;
    Found::one(labels::anchor(name, place.span(length)), length)
}
