//! The options of a compound: what stands in the brackets of `''text''(bold, red)`.

use std::ops::Range;

use super::passage::{Passage, leading_digits, quantity};
use super::tree::CompoundOption;
use super::url;
use crate::document::{Reach, Size, Target};
use crate::read::SPACES;
use crate::source::{Concern, FileId, Problem, Sources, Span};
use crate::style::Color;

const KEYWORDS: [&str; 18] = [
    "bold",
    "italic",
    "underline",
    "strikethrough",
    "spoiler",
    "small-caps",
    "highlight",
    "page",
    "font",
    "color",
    "size",
    "language",
    "link",
    "style",
    "index",
    "index-start",
    "index-end",
    "cite",
];

const SIZES: [(&str, f64); 8] = [
    ("microscopic", 0.25),
    ("tiny", 0.5),
    ("small", 0.8),
    ("normal", 1.0),
    ("big", 1.5),
    ("large", 2.0),
    ("huge", 2.5),
    ("gigantic", 4.0),
];

const MARKER_YELLOW: Color = Color(255, 214, 0);

/// Reads the options in `range`. One that is not understood is left out with a warning.
pub(super) fn options(
    sources: &mut Sources,
    passage: &Passage,
    range: Range<usize>,
) -> Result<Vec<CompoundOption>, Problem> {
    let mut options = Vec::new();
    for part in passage.split_commas(range).into_iter().filter(|part| !part.is_empty()) {
        let text = passage.unescaped(part.clone());
        let read = option(text.clone(), passage.span(part));
        // An entry or a citation goes on over commas, as in "Orrin, Ada" and "orrin1901, p. 4", up to the next option.
        if let Some(CompoundOption::Index(words, _) | CompoundOption::Cite(words)) = options.last_mut()
            && (!words.is_empty() || text.starts_with("see ") || text == "main")
            && (read.is_err() || text.starts_with(char::is_uppercase))
        {
            words.extend([", ", &text]);
            continue;
        }
        match read {
            Ok(option) => options.push(option),
            Err(problem) if problem.is_error() => return Err(problem),
            Err(warning) => sources.report(warning),
        }
    }
    Ok(options)
}

fn option(text: String, span: Span) -> Result<CompoundOption, Problem> {
    if (text.starts_with('#') && text.len() > 1) || url::has_scheme(&text) {
        return Ok(CompoundOption::Link(target(text, span.file)));
    }
    let (name, value) = text.split_once(SPACES).map_or((&*text, ""), |(name, value)| (name, value.trim()));
    let unknown = || {
        let problem = Problem::warning(Concern::UnknownMarkup, span, format!("unknown compound option `{text}`"));
        let names = KEYWORDS.into_iter().chain(SIZES.map(|(name, _)| name)).filter(|known| *known != name);
        problem.hint("write `\\(` if the bracket is text, or `link` before an address").suggest(name, names)
    };
    Ok(match (name.to_ascii_lowercase().as_str(), value) {
        ("bold", "") => CompoundOption::Bold,
        ("italic", "") => CompoundOption::Italic,
        ("underline", "") => CompoundOption::Underline,
        ("strikethrough", "") => CompoundOption::Strikethrough,
        ("spoiler", "") => CompoundOption::Spoiler,
        ("small-caps", "") => CompoundOption::SmallCaps,
        ("page", "") => CompoundOption::Page,
        ("highlight", "") => CompoundOption::Highlight(MARKER_YELLOW),
        ("highlight", _) => CompoundOption::Highlight(color(value, span)?),
        ("font" | "color" | "size" | "language" | "lang" | "link" | "style" | "cite", "") => {
            return Err(Problem::warning(
                Concern::BadValue,
                span,
                format!("this option is ignored: `{name}` needs a value"),
            ));
        }
        ("font", _) => CompoundOption::Font(value.replace(SPACES, " ")),
        ("style", _) => CompoundOption::Style(value.to_owned()),
        ("cite", _) => CompoundOption::Cite(value.to_owned()),
        ("index", _) => CompoundOption::Index(value.to_owned(), None),
        ("index-start", _) => CompoundOption::Index(value.to_owned(), Some(Reach::From)),
        ("index-end", _) => CompoundOption::Index(value.to_owned(), Some(Reach::To)),
        ("color", _) => CompoundOption::Color(color(value, span)?),
        ("size", _) => CompoundOption::Size(size(value).ok_or_else(|| {
            let hint = "write a size above zero such as `12pt` or `1.5em`, or a name such as `small`";
            Problem::warning(Concern::BadValue, span, format!("`{value}` is not a size")).hint(hint)
        })?),
        ("language" | "lang", _) => CompoundOption::Language(value.to_owned()),
        ("link", _) => CompoundOption::Link(target(value.to_owned(), span.file)),
        (name, "") => named_size(name)
            .map(CompoundOption::Size)
            .or_else(|| named_color(name).map(CompoundOption::Color))
            .ok_or_else(unknown)?,
        _ => return Err(unknown()),
    })
}

/// Where `address` leads when the file `base` names it.
pub(super) fn target(address: String, base: FileId) -> Target {
    match address.strip_prefix('#') {
        Some(label) => Target::Label(label.trim().to_owned()),
        None => Target::Address { address, base },
    }
}

fn color(value: &str, span: Span) -> Result<Color, Problem> {
    let color = match value.split_whitespace().collect::<Vec<&str>>()[..] {
        [hex] if hex.starts_with('#') && hex.len() == 7 => Color::parse(hex),
        [name] => named_color(name),
        [red, green, blue] => channel(red).zip(channel(green)).zip(channel(blue)).map(|((r, g), b)| Color(r, g, b)),
        _ => None,
    };
    let hint = "write a CSS colour name, `#` and six hexadecimal digits, or three numbers from 0 to 255";
    color.ok_or_else(|| Problem::error(span, format!("`{value}` is not a colour")).hint(hint))
}

/// A number clamped to the range of a colour channel.
fn channel(number: &str) -> Option<u8> {
    let digits = number.strip_prefix('-').unwrap_or(number);
    let clamped = if digits.len() < number.len() { 0 } else { digits.parse().unwrap_or(u8::MAX) };
    (!digits.is_empty() && leading_digits(digits) == digits).then_some(clamped)
}

fn named_color(name: &str) -> Option<Color> {
    name.bytes().all(|byte| byte.is_ascii_alphabetic()).then(|| Color::parse(name)).flatten()
}

fn size(value: &str) -> Option<Size> {
    match quantity(value) {
        Some((points, unit)) if unit == "pt" => Some(Size::Points(points)),
        Some((ems, unit)) if unit == "em" => Some(Size::Ems(ems)),
        _ => named_size(value),
    }
}

fn named_size(name: &str) -> Option<Size> {
    SIZES.iter().find(|(known, _)| name.eq_ignore_ascii_case(known)).map(|&(_, ems)| Size::Ems(ems))
}
