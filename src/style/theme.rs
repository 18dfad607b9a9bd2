//! Themes, settings files, and the order in which they apply.

use toml::de::{DeTable, DeValue};

use super::{Assignment, Settings};
use crate::source::{FileId, Problem, Sources, Span};

/// The first holds the defaults; the others say only where they differ from it.
pub(super) const THEMES: [(&str, &str); 5] = [
    ("article", include_str!("themes/article.toml")),
    ("book", include_str!("themes/book.toml")),
    ("manual", include_str!("themes/manual.toml")),
    ("novel", include_str!("themes/novel.toml")),
    ("thesis", include_str!("themes/thesis.toml")),
];

/// The settings that `layers` make, weakest first, on top of the theme that they choose.
pub(crate) fn resolve(layers: &[Assignment], sources: &mut Sources) -> Result<Settings, Problem> {
    let mut theme = built_in(THEMES[0].1);
    let is_known = |choice: &Assignment| !choice.lenient || is_file(&choice.value) || named(&choice.value).is_some();
    if let Some(choice) = layers.iter().rfind(|assignment| assignment.key == "theme" && is_known(assignment)) {
        theme.extend(load(choice, sources, true)?);
    }
    let mut settings = Settings::default();
    // In front matter, `theme` may name the theme of another tool.
    for assignment in theme.iter().chain(layers).filter(|made| made.key != "theme" || is_known(made)) {
        match settings.apply(assignment) {
            Err(problem) if problem.is_error() => return Err(problem),
            Err(problem) => sources.report(problem),
            Ok(()) => {}
        }
    }
    let (designed, own): (Vec<&Assignment>, Vec<_>) =
        theme.iter().partition(|part| part.span.file == Span::NOWHERE.file);
    if !own.into_iter().chain(layers).any(|assignment| assignment.key == "margin") {
        settings.scale_margins(without_theme(designed.into_iter().filter(|part| part.key == "paper"))?.paper);
    }
    sources.allowed.clone_from(&settings.allow);
    settings.check()?;
    Ok(settings)
}

/// The settings that `assignments` make by themselves.
pub(crate) fn without_theme<'a>(assignments: impl IntoIterator<Item = &'a Assignment>) -> Result<Settings, Problem> {
    let mut settings = Settings::default();
    assignments.into_iter().try_for_each(|assignment| settings.apply(assignment))?;
    Ok(settings)
}

/// Refuses an unknown key, a bad value or an unknown built-in theme.
pub(crate) fn check_each(assignments: &[Assignment]) -> Result<(), Problem> {
    without_theme(assignments)?;
    let is_unknown =
        |choice: &&Assignment| choice.key == "theme" && named(&choice.value).is_none() && !is_file(&choice.value);
    assignments.iter().find(is_unknown).map_or(Ok(()), |choice| Err(no_such_theme(choice)))
}

fn is_file(theme: &str) -> bool {
    theme.trim().to_ascii_lowercase().ends_with(".toml")
}

fn no_such_theme(choice: &Assignment) -> Problem {
    Problem::error(choice.span, format!("there is no theme `{}`", choice.value))
        .hint("the themes are `article`, `book`, `manual`, `novel` and `thesis`, or a `.toml` file of your own")
        .suggest(&choice.value, THEMES.map(|(known, _)| known))
}

fn named(name: &str) -> Option<&'static str> {
    THEMES.iter().find(|(known, _)| name.trim().eq_ignore_ascii_case(known)).map(|(_, text)| *text)
}

fn built_in(text: &str) -> Vec<Assignment> {
    parse(text, Span::NOWHERE.file).expect("the built-in themes are sound")
}

/// A theme file may build on a built-in theme, by naming it.
fn load(choice: &Assignment, sources: &mut Sources, may_be_file: bool) -> Result<Vec<Assignment>, Problem> {
    let name = choice.value.trim();
    if let Some(text) = named(name) {
        return Ok(built_in(text));
    }
    if !may_be_file || !is_file(name) {
        return Err(no_such_theme(choice));
    }
    let path = sources.beside(choice.span.file, name);
    let file =
        if choice.span.is_nowhere() { sources.open(&path)? } else { sources.include(&path, None, choice.span)? };
    let own = assignments_in(file, sources)?;
    let base = own.iter().find(|assignment| assignment.key == "theme").map(|base| load(base, sources, false));
    Ok(base.transpose()?.into_iter().flatten().chain(own).collect())
}

/// The settings in a TOML file.
pub(crate) fn assignments_in(file: FileId, sources: &Sources) -> Result<Vec<Assignment>, Problem> {
    parse(&sources.text(file), file)
}

fn parse(text: &str, file: FileId) -> Result<Vec<Assignment>, Problem> {
    let table = DeTable::parse(text).map_err(|error| {
        let span = Span::new(file, error.span().unwrap_or(0..0));
        Problem::error(span, format!("this is not valid TOML: {}", error.message().trim()))
    })?;
    let mut assignments = Vec::new();
    flatten(table.get_ref(), "", file, &mut assignments);
    assignments.sort_by_key(|assignment| assignment.span);
    Ok(assignments)
}

fn flatten(table: &DeTable<'_>, prefix: &str, file: FileId, assignments: &mut Vec<Assignment>) {
    for (name, value) in table {
        let key = format!("{prefix}{}", name.get_ref());
        match value.get_ref() {
            DeValue::Table(inner) => flatten(inner, &format!("{key}."), file, assignments),
            other => {
                let span = Span::new(file, name.span().start..value.span().end);
                assignments.push(Assignment { key, value: spell(other), span, lenient: false });
            }
        }
    }
}

fn spell(value: &DeValue<'_>) -> String {
    match value {
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(number) => number.to_string(),
        DeValue::Float(number) => number.to_string(),
        DeValue::Boolean(truth) => truth.to_string(),
        DeValue::Datetime(moment) => moment.to_string(),
        DeValue::Array(items) => items.iter().map(|item| spell(item.get_ref()) + "\n").collect(),
        DeValue::Table(_) => "{…}".to_owned(),
    }
}
