//! The delimiters of formulas in each dialect, and the dollar signs that are none.

use std::ops::Range;

use super::{Found, Place, Setting};
use crate::read::html::Piece;
use crate::read::markdown::attributes::{Attributes, Sign};
use crate::read::markdown::steps::Step;
use crate::read::markdown::{Dialect, Extension, Page, Passage, math};

/// The formulas in text that is otherwise no Markdown, each with its bytes.
pub(crate) fn formulas_in(passage: &Passage, page: &Page) -> Vec<(Range<usize>, Vec<Step>)> {
    let (text, mut found, mut done) = (&passage.text, Vec::new(), 0);
    for (at, sign) in text.match_indices(['$', '\\']) {
        if at < done {
            continue;
        }
        let (before, rest) = text.split_at(at);
        let place =
            Place { passage, page, setting: Setting::Paragraph, before, rest, is_in_pair: false, follows_mark: false };
        match if sign == "$" { dollars(&place) } else { bracketed(&place).or(Some(Found::Skip(2))) } {
            Some(Found::Whole(steps, length)) if page.budget.affords(1) => {
                done = at + length;
                found.push((at..done, steps));
            }
            Some(Found::Skip(length)) => done = at + length,
            _ => {}
        }
    }
    found
}

pub(super) fn dollars(place: &Place) -> Option<Found> {
    if !place.has(Extension::Dollars) {
        return None;
    }
    let budget = &place.page.budget;
    if place.rest.starts_with("$$") {
        let Some((tex, length)) = budget
            .between(place.rest, "$$", "$$")
            .filter(|(tex, length)| !is_prose_display(tex, &place.rest[*length..]))
        else {
            return Some(Found::Skip(2));
        };
        // GitBook has only this delimiter, and displays a formula that stands alone.
        let has_company = !place.before.trim().is_empty() || !place.rest[length..].trim().is_empty();
        let is_inline = place.page.options.dialect == Dialect::GitBook && has_company && !tex.contains('\n');
        return if is_inline { inline(place, tex, length) } else { display(place, tex, length) };
    }
    // GitHub's other form is $`x`$.
    if let Some((tex, length)) = budget.between(place.rest, "$`", "`$").filter(|(tex, _)| !tex.contains('`')) {
        return inline(place, tex, length);
    }
    let may_touch = |is_space: bool| !is_space || place.has(Extension::SpacedDollars);
    may_touch(place.rest[1..].starts_with(char::is_whitespace)).then_some(())?;
    let end = 1 + budget.search(&place.rest[1..], closing_dollar)?;
    let tex = &place.rest[1..end];
    let ends_with_space = tex.ends_with(char::is_whitespace) && !tex.ends_with("\\ ");
    let is_formula = may_touch(ends_with_space) && !tex.trim().is_empty() && !is_prose(tex, &place.rest[end + 1..]);
    inline(place, tex, end + 1).filter(|_| is_formula)
}

/// The first dollar sign outside braces, in which `\text{$x$}` has its own.
fn closing_dollar(text: &str) -> Option<usize> {
    let (mut depth, mut is_escaped) = (0isize, false);
    text.bytes().position(|byte| {
        if std::mem::replace(&mut is_escaped, false) {
            return false;
        }
        is_escaped = byte == b'\\';
        depth += isize::from(byte == b'{') - isize::from(byte == b'}');
        byte == b'$' && depth <= 0
    })
}

/// Whether the signs round `tex` belong to prices or variables: `$5-$10`, `$HOME/$USER`, `US$5 in all or 6 CA$`.
fn is_prose(tex: &str, after: &str) -> bool {
    let starts_name = after.starts_with(|c: char| c.is_ascii_alphabetic() || "_{(".contains(c));
    let dangles =
        tex.ends_with(['/', ',', ':', ';', '-', '=', '.', '(', '[', '"', '_', '“', '}']) && !tex.contains('\\');
    // As in `$x-$axis` and `$64-$bit`. No variable has such a name.
    let is_prefix = tex.strip_suffix('-').is_some_and(|stem| {
        stem.len() == 1 || stem.bytes().all(|byte| byte.is_ascii_digit()) || stem.contains(['^', '(', '+'])
    });
    let is_variable = tex.starts_with('{') && after.starts_with('{');
    let words = tex.split_whitespace().filter(|word| word.len() > 1 && word.chars().all(char::is_alphabetic));
    let is_sentence =
        tex.trim_start().starts_with(|c: char| c.is_ascii_digit()) && !tex.contains(['\\', '^', '_', '=']);
    tex.contains('`')
        || after.starts_with(|c: char| c.is_ascii_digit())
        || (starts_name && dangles && !is_prefix && (is_variable || !tex.ends_with('}')))
        || (is_sentence && words.count() > 1)
}

/// Whether `$$` rather stands for money or a process: nothing is between the signs, or code is.
fn is_prose_display(tex: &str, after: &str) -> bool {
    let is_rating = tex.starts_with('$') || (after.starts_with('$') && !after.starts_with("$$") && tex.ends_with(' '));
    tex.trim().is_empty() || is_rating || (tex.contains('`') && !tex.contains('\\'))
}

/// `\(x\)` and `\[x\]`. In MkDocs the second is a formula only as a paragraph, and else a pair of escaped brackets.
pub(super) fn bracketed(place: &Place) -> Option<Found> {
    place.has(Extension::Brackets).then_some(())?;
    if let Some((tex, length)) = place.page.budget.between(place.rest, "\\(", "\\)") {
        return inline(place, tex, length);
    }
    let (tex, length) = place.page.budget.between(place.rest, "\\[", "\\]")?;
    display(place, tex, length).filter(|_| place.fills_line(length) || place.page.options.is_pandoc())
}

/// Markua's `` `x`$ `` and the older `{$$}x{/$$}`.
pub(super) fn markua(place: &Place) -> Option<Found> {
    (place.page.options.dialect == Dialect::Markua).then_some(())?;
    match place.page.budget.between(place.rest, "{$$}", "{/$$}") {
        Some((tex, length)) if tex.starts_with('\n') => display(place, tex, length),
        Some((tex, length)) => inline(place, tex, length),
        None => {
            let (tex, length) = place.page.budget.between(place.rest, "`", "`").filter(|(tex, _)| !tex.is_empty())?;
            place.rest[length..].starts_with('$').then(|| inline(place, tex, length + 1))?
        }
    }
}

fn inline(place: &Place, tex: &str, length: usize) -> Option<Found> {
    // The markers of a quotation lie between the lines of a formula in it.
    let mut lines = tex.split('\n');
    let first = lines.next()?.to_owned();
    let tex = lines.fold(first, |tex, line| tex + "\n" + line.trim_start_matches([' ', '>']));
    Found::one(Step::inline(math::inline(&in_cell(place, &tex)), place.span(length)), length)
}

/// A displayed formula, with the label that pandoc-crossref and Quarto put after it.
fn display(place: &Place, tex: &str, length: usize) -> Option<Found> {
    let after = place.rest[length..].trim_start_matches([' ', '\n']);
    let attributes = Attributes::in_braces(after, Sign::Equals, place.passage).filter(|(list, _)| list.has("id"));
    let id = attributes.as_ref().and_then(|(list, _)| list.get("id"));
    let equation = math::equation(&in_cell(place, tex), id, place.span(length));
    let length = attributes.map_or(length, |(_, list)| place.rest.len() - after.len() + list);
    Found::one(Step::Piece(Piece::Block(equation)), length)
}

/// In GitHub's tables a bar is escaped to keep it from ending the cell.
fn in_cell(place: &Place, tex: &str) -> String {
    let is_escaped = place.setting == Setting::Row && place.page.options.bars_always_divide();
    if is_escaped { tex.replace("\\|", "|") } else { tex.to_owned() }
}
