//! Leanpub's Markua: lines of attributes, asides and blurbs, and the matter of a book.

use super::containers::{Closer, Container, Extent};
use super::line::Line;
use super::{Found, Scanner};
use crate::document::{Command, Tone};
use crate::read::html::{Element, Role};
use crate::read::markdown::attributes::{Attributes, Sign};
use crate::read::markdown::listing::Excerpt;
use crate::read::markdown::steps::{Owner, Step};
use crate::read::markdown::{Dialect, Passage, callouts};
use crate::source::Span;
use crate::style::Align;

/// The keys by which a line in braces is known for Markua's in any dialect. With others it may be JSON or code.
const KEYS: [&str; 13] = [
    "id",
    "class",
    "width",
    "height",
    "align",
    "float",
    "caption",
    "title",
    "alt",
    "format",
    "lang",
    "line-numbers",
    "sample",
];

/// A line that holds nothing but braces: a directive, the opener of a box, or attributes for the next block.
pub(super) fn braces<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let text = line.text().trim_end();
    let whole = |sign| Attributes::in_braces(text, sign, scanner.source).filter(|(_, length)| *length == text.len());
    let (attributes, sign) = [Sign::Equals, Sign::Colon]
        .into_iter()
        .filter_map(|sign| Some((whole(sign)?.0, sign)))
        .find(|(attributes, _)| !attributes.words.iter().any(|word| word.contains(':')))?;
    let (span, dialect) = (attributes.span, scanner.page.options.dialect);
    let command = |command| Found::leaf(vec![Step::command(command, span)], line);
    match attributes.words.first().filter(|_| attributes.starts_with_word).map(String::as_str) {
        Some("pagebreak") => command(Command::PageBreak),
        Some("frontmatter") => command(Command::FrontMatter),
        Some("mainmatter") => command(Command::MainMatter),
        Some("backmatter") => command(Command::BackMatter),
        Some(name @ ("blurb" | "aside" | "blockquote")) => {
            let class = if name == "blockquote" { name } else { attributes.classes().next().unwrap_or(name) };
            Found::container(Container::fenced(Closer::Named(name.to_owned()), line, open(class, span)), line)
        }
        Some("toc") if dialect == Dialect::Markua => command(Command::Contents),
        Some("index") if dialect == Dialect::Markua => command(Command::Index),
        Some(_) => None,
        None => {
            let is_known = attributes.attributes.iter().all(|(key, _)| KEYS.contains(&key.as_str()));
            let touches_next = || scanner.ahead(line).next().is_some_and(|next| !next.is_blank());
            let is_meant = match (dialect, sign) {
                (Dialect::Markua, _) => true,
                (_, Sign::Colon) => dialect == Dialect::Auto && is_known && touches_next(),
                (_, Sign::Equals) => {
                    is_known && !text.starts_with("{:") && scanner.previous_line_is_blank(line) && touches_next()
                }
            };
            Found::leaf(vec![Step::Attributes(Owner::NextBlock, attributes)], line)
                .filter(|_| is_meant && (scanner.at_block_start() || dialect == Dialect::Markua))
        }
    }
}

impl Scanner<'_, '_, '_> {
    fn previous_line_is_blank(&self, line: Line) -> bool {
        self.source.text[..line.start].lines().next_back().is_none_or(|above| above.trim().is_empty())
    }
}

pub(super) fn closer(text: &str) -> Option<Closer> {
    Some(Closer::Named(text.strip_prefix("{/")?.strip_suffix('}')?.to_owned()))
}

/// Lines that start with `W>` and the like, `%%` comments, `-#` parts and `<<[Title](file)` listings.
pub(super) fn lettered<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    if scanner.page.options.dialect != Dialect::Markua {
        return None;
    }
    let (text, span) = (line.text().trim_end(), scanner.span(line));
    if text.starts_with("%%") {
        return Found::leaf(Vec::new(), line);
    }
    if let Some(title) = text.strip_prefix("-# ").or_else(|| text.strip_prefix("# ")?.strip_suffix(" #")) {
        let role = Role::Heading { level: 0, numbered: true };
        return Found::leaf(Step::around(role, scanner.source.part(title)).into(), line);
    }
    if let Some((title, path)) = text.strip_prefix("<<").and_then(|rest| rest.strip_suffix(')')?.rsplit_once('(')) {
        let attributes = Attributes::captioned(Passage::new(title.trim_matches(['[', ']']), span));
        let excerpt = Step::Excerpt(Excerpt::whole(path, span));
        return Found::leaf(vec![excerpt, Step::Attributes(Owner::PreviousBlock, attributes)], line);
    }
    let (letter, class) = match text.split_once('>')?.0 {
        letter @ ("A" | "B" | "G") => (letter, "blurb"),
        letter @ "C" => (letter, "center"),
        letter @ "D" => (letter, "discussion"),
        letter @ "E" => (letter, "error"),
        letter @ "I" => (letter, "information"),
        letter @ "Q" => (letter, "question"),
        letter @ "T" => (letter, "tip"),
        letter @ "W" => (letter, "warning"),
        letter @ "X" => (letter, "exercise"),
        _ => return None,
    };
    let container = Container::new(Extent::Quoted(letter.chars().next()), open(class, span));
    Some(Found::Container(container, line.after(2).skip(1)))
}

/// Leanpub marks a blurb with an icon and no title. Here its colour does that.
fn open(class: &str, span: Span) -> Vec<Step> {
    let mut element = Element::new(Role::Aside(callouts::tone(class).unwrap_or(Tone::Plain)), span);
    match class {
        "center" => (element.role, element.look.align) = (Role::Division, Some(Align::Center)),
        "blockquote" => element.role = Role::Quote,
        _ => {}
    }
    vec![Step::Open(element)]
}
