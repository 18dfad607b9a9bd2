//! The embed directive and its parameters.

use std::ops::Range;

use super::containers::after_mark;
use super::passage::{Passage, ends_in_escape, quantity};
use super::tree::{Embed, Medium, Parameter};
use super::{Edition, State, compound, inline};
use crate::document::{Extent, Side};
use crate::read::SPACES;
use crate::source::{Concern, Problem, encoding_named};

const LENGTH: &str = "a number and one of `px`, `%`, `em`, `pt`, `mm`, `cm` and `in`";

/// Each parameter with the value that it takes.
const PARAMETERS: [(&str, &str); 14] = [
    ("loop", "no value"),
    ("autoplay", "no value"),
    ("float", "`left` or `right`"),
    ("width", LENGTH),
    ("height", LENGTH),
    ("label", "a name"),
    ("caption", "text"),
    ("description", "text"),
    ("link", "an address"),
    ("options", "text"),
    ("language", "the name of a language"),
    ("start", "a number of lines"),
    ("end", "a line number, or `+` and a number of lines"),
    ("encoding", "the name of an encoding"),
];

/// Whether `line` names a type and a target. Others, such as `[ ] milk`, are text.
pub(super) fn is_embed(line: &str) -> bool {
    let words = after_mark(line, '[').and_then(|rest| rest.trim_start_matches(SPACES).split_once(SPACES));
    words.is_some_and(|(kind, target)| {
        let target = target.trim_matches(SPACES);
        kind.chars().all(|c| c.is_alphanumeric() || c == '-') && !matches!(target, "" | "]") && !target.starts_with(',')
    })
}

/// Reads the embed whose type starts `content`.
pub(super) fn parse(state: &mut State, line: &Passage, content: Range<usize>) -> Result<Embed, Problem> {
    let (kind, mut rest) = line.split_word(content);
    let medium = Medium::ALL.into_iter().find(|medium| kind.eq_ignore_ascii_case(medium.name()));
    if medium.is_none() {
        let problem = Problem::warning(
            Concern::UnknownMarkup,
            line.span(line.all()),
            format!("unknown embed type `{kind}`; it becomes a link"),
        );
        let problem = problem.hint("write `\\[` if the line is text");
        state.sources.report(problem.suggest(kind, Medium::ALL.map(Medium::name)));
    }
    if line.text[rest.clone()].strip_suffix(']').is_some_and(|before| !ends_in_escape(before)) {
        rest.end -= 1;
    }
    let mut parts = line.split_commas(rest);
    if state.edition == Edition::Old {
        parts = parts.into_iter().flat_map(|part| split_at_spaces(line, part)).collect();
    }
    let mut parameters = Vec::new();
    for part in parts[1..].iter().filter(|part| !part.is_empty()) {
        parameters.extend(parameter(state, line, part.clone())?.map(|parameter| (parameter, line.span(part.clone()))));
    }
    Ok(Embed { medium, target: line.unescaped(parts[0].clone()), parameters })
}

/// Takes the older edition's parameters off the end of `part`, so that a target may still hold spaces.
fn split_at_spaces(line: &Passage, mut part: Range<usize>) -> Vec<Range<usize>> {
    let mut parts = Vec::new();
    let is_prose = matches!(line.split_word(part.clone()).0, "caption" | "description" | "label");
    while !is_prose && let Some((before, last)) = line.text[part.clone()].rsplit_once(SPACES) {
        let kept = match before.trim_end_matches(SPACES).rsplit_once(SPACES) {
            _ if matches!(last, "loop" | "autoplay") => before,
            Some((kept, "float")) if side(last).is_some() => kept,
            Some((kept, "width" | "height")) if extent(last).is_some() => kept,
            _ => break,
        };
        let cut = part.start + kept.len();
        parts.push(line.trim(cut..part.end));
        part = line.trim(part.start..cut);
    }
    parts.push(part);
    parts.reverse();
    parts
}

/// Reads one parameter. One that is not understood is left out with a warning.
fn parameter(state: &mut State, line: &Passage, part: Range<usize>) -> Result<Option<Parameter>, Problem> {
    let span = line.span(part.clone());
    let (name, argument) = line.split_word(part);
    let Some(&(name, takes)) = PARAMETERS.iter().find(|(known, _)| name.eq_ignore_ascii_case(known)) else {
        let problem = Problem::warning(Concern::UnknownMarkup, span, format!("unknown embed parameter `{name}`"));
        let problem = problem.hint("write `\\,` for a comma in a caption, description or file name");
        state.sources.report(problem.suggest(name, PARAMETERS.map(|(known, _)| known)));
        return Ok(None);
    };
    let value = line.unescaped(argument.clone());
    let parameter = match name {
        "loop" => value.is_empty().then_some(Parameter::Loop),
        "autoplay" => value.is_empty().then_some(Parameter::Autoplay),
        "caption" => Some(Parameter::Caption(inline::parse(state, line, argument)?)),
        "description" => Some(Parameter::Description(value)),
        _ if value.is_empty() => None,
        "float" => side(&value).map(Parameter::Float),
        "width" => extent(&value).map(Parameter::Width),
        "height" => extent(&value).map(Parameter::Height),
        "label" => Some(Parameter::Label(value)),
        "link" => Some(Parameter::Link(compound::target(value, line.file))),
        "options" => Some(Parameter::Options(value)),
        "language" => Some(Parameter::Language(value)),
        "start" => value.parse().ok().map(Parameter::Start),
        "end" if value.starts_with('+') => value.parse().ok().map(Parameter::Count),
        "end" => value.parse().ok().map(Parameter::End),
        _ => match encoding_named(&value) {
            Some(encoding) => Some(Parameter::Encoding(encoding)),
            None => {
                let hint = "use a name such as `utf-8`, `utf-16`, `latin-1` or `shift-jis`";
                return Err(Problem::error(span, format!("unknown encoding `{value}`")).hint(hint));
            }
        },
    };
    if parameter.is_none() {
        state.sources.report(Problem::warning(
            Concern::BadValue,
            span,
            format!("this parameter is ignored: `{name}` takes {takes}"),
        ));
    }
    Ok(parameter)
}

fn side(value: &str) -> Option<Side> {
    let sides = [("left", Side::Left), ("right", Side::Right)];
    sides.into_iter().find(|(name, _)| value.eq_ignore_ascii_case(name)).map(|(_, side)| side)
}

fn extent(value: &str) -> Option<Extent> {
    let (number, unit) = quantity(value)?;
    Some(match unit.as_str() {
        "px" => Extent::Pixels(number),
        "%" => Extent::Percent(number),
        "em" => Extent::Ems(number),
        "pt" => Extent::Points(number),
        "mm" => Extent::Points(number / 25.4 * 72.0),
        "cm" => Extent::Points(number / 2.54 * 72.0),
        "in" => Extent::Points(number * 72.0),
        _ => return None,
    })
}
