//! What a site's templates would fill in: `{% tags %}`, `{{ variables }}` and `{{< short codes >}}`.
//!
//! Includes and the variables that have values are in place by now, so most of what is left cannot be rendered.

use super::{Found, Place};
use crate::document::Command;
use crate::read::markdown::budget::Budget;
use crate::read::markdown::steps::Step;
use crate::read::markdown::{Dialect, Extension};
use crate::source::{Concern, Problem, Span};

/// The name and the arguments in the `{% name arguments %}` that starts `text`, and its length.
pub(crate) fn template_tag<'t>(text: &'t str, budget: &Budget) -> Option<(&'t str, &'t str, usize)> {
    let (inside, length) = budget.between(text, "{%", "%}")?;
    let (name, arguments) = first_word(inside.trim_matches('-'));
    name.starts_with(char::is_alphabetic).then_some((name, arguments, length))
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
}

pub(super) fn tag(place: &Place) -> Option<Found> {
    let budget = &place.page.budget;
    if let Some((name, _, length)) = template_tag(place.rest, budget) {
        return Some(match name {
            "raw" => raw(place, length),
            "endraw" | "endembed" | "endfile" => Found::Whole(Vec::new(), length),
            _ => Found::Whole(vec![not_run("a template's tag", place.span(length))], length),
        });
    }
    if let Some((_, length)) = budget.between(place.rest, "{# ", "#}").filter(|_| place.has(Extension::Templates)) {
        return Some(Found::Whole(Vec::new(), length));
    }
    let (inside, length) = budget.between(place.rest, "{{", "}}")?;
    let span = place.span(length);
    let step = match (inside.trim_start().as_bytes(), place.page.options.dialect) {
        ([b'<', .., b'>'], _) => short_code(inside.trim().trim_matches(['<', '>']), span),
        // mdBook's own directives are left in the text where it would leave them.
        ([b'#', ..], Dialect::MdBook)
            if ["include", "play", "title"].iter().any(|own| first_word(inside).0.contains(own)) =>
        {
            return None;
        }
        ([b'%', ..], _) | ([b'#', ..], Dialect::MdBook) => not_run("a preprocessor's directive", span),
        _ if place.has(Extension::Templates) => undefined(span),
        _ => return None,
    };
    Found::one(step, length)
}

/// What stands between `{% raw %}` and its end in the same paragraph is printed as it is.
fn raw(place: &Place, opener: usize) -> Found {
    let inside = &place.rest[opener..];
    let end = place.page.budget.search(inside, |inside| inside.find("endraw")).and_then(|at| inside[..at].rfind("{%"));
    match end.filter(|end| !inside[..*end].contains('`')) {
        Some(end) => {
            Found::Whole(vec![Step::text(&inside[..end], place.passage.span_of(&inside[..end]))], opener + end)
        }
        None => Found::Whole(Vec::new(), opener),
    }
}

/// The year that a script round pandoc would take from the clock, where the metadata has no date.
pub(super) fn year(place: &Place) -> Option<Found> {
    const NAME: &str = "%date-year%";
    (place.rest.starts_with(NAME) && place.page.options.dialect == Dialect::Pandoc)
        .then(|| Found::Whole(vec![undefined(place.span(NAME.len()))], NAME.len()))
}

fn short_code(inside: &str, span: Span) -> Step {
    let (name, arguments) = first_word(inside);
    match name {
        "pagebreak" => Step::command(Command::PageBreak, span),
        "video" => Step::Address(first_word(arguments).0.trim_matches('"').to_owned(), span),
        "kbd" if !arguments.contains('=') => Step::styled_text(|style| style.key = true, arguments, span),
        "var" | "meta" | "env" => undefined(span),
        _ => not_run("a short code", span),
    }
}

fn not_run(what: &str, span: Span) -> Step {
    Step::warn(Concern::NotRendered, span, format!("{what} is left out, as messpress runs no code"))
}

pub(crate) fn undefined(span: Span) -> Step {
    let problem = Problem::warning(
        Concern::UndefinedVariable,
        span,
        "a variable or expression has no value here, and is left out",
    );
    Step::Report(
        problem.hint("only plain names from the project's configuration and the page's front matter are filled in"),
    )
}
