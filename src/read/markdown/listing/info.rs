//! The words after a code fence.

use crate::document::{Code, Inline, LineMark};
use crate::read::markdown::attributes::Attributes;
use crate::source::Span;

/// What rustdoc, mdBook and the site generators take for instructions, wherever they stand among the words.
const FLAGS: [&str; 16] = [
    "compile_fail",
    "editable",
    "ignore",
    "mdbook-runnable",
    "no_run",
    "noplaypen",
    "noplayground",
    "should_panic",
    "standalone_crate",
    "test_harness",
    "allow_fail",
    "showLineNumbers",
    ".numberLines",
    ".number-lines",
    ".no-copy",
    ".annotate",
];

pub(super) struct Info<'a> {
    pub text: &'a str,
    pub language: Option<String>,
    /// With the title and the marked lines under the keys `title` and `hl_lines`, however they were written.
    pub attributes: Attributes,
    /// Whether it is `{r …}`, `{python}` or the like: code that knitr or Quarto would run.
    pub is_chunk: bool,
}

impl<'a> Info<'a> {
    pub fn new(text: &'a str, span: Span) -> Info<'a> {
        let bracketed = text
            .split_once('[')
            .filter(|(before, _)| !before.contains('='))
            .and_then(|(before, rest)| Some((before, rest.rsplit_once(']')?.0)));
        let words = bracketed.map_or(text, |(before, _)| before);
        let first = first_word(words);
        // Qiita and others put a file name after a colon, and VitePress a switch.
        let (name, suffix) = first.map_or(("", ""), |word| word.split_once(':').unwrap_or((word, "")));
        let mut attributes = Attributes::among(&words.replacen(":line-numbers", " line-numbers", 1), span);
        let file_name = Some(suffix).filter(|suffix| suffix.contains('.'));
        let tab = attributes.words.iter().any(|word| word == "tab").then(|| tab_label(name));
        if let Some(title) = bracketed.map(|(_, title)| title).or(file_name).or(tab) {
            attributes.set("title", title);
        }
        let braced = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
        if let Some(lines) = braced.into_iter().find(|inside| inside.starts_with(|c: char| c.is_ascii_digit())) {
            attributes.set("hl_lines", lines);
        }
        let is_chunk = text
            .strip_prefix('{')
            .is_some_and(|rest| !name.is_empty() && rest.starts_with(name) && !name.starts_with('.'));
        let name = name.trim_start_matches('.');
        let language = (name.contains(char::is_alphabetic) || name == "$").then(|| name.to_owned());
        Info { text, language, attributes, is_chunk }
    }
}

/// The first word that may name a language.
fn first_word(words: &str) -> Option<&str> {
    let is_flag = |word: &str| {
        let is_numbered = |prefix: &str| word.strip_prefix(prefix).is_some_and(|rest| rest.parse::<u32>().is_ok());
        FLAGS.contains(&word) || word.starts_with("ignore-") || is_numbered("edition") || is_numbered("E")
    };
    let mut words = words.split([',', ' ', '\t', '{', '}']).filter(|word| !word.is_empty());
    words
        .find(|word| !is_flag(word) && !word.starts_with('#'))
        .filter(|word| !word.split(':').next().unwrap_or(word).contains('='))
}

/// A listing that is a tab goes by its language.
fn tab_label(language: &str) -> &str {
    match language {
        "js" | "javascript" | "jsx" => "JavaScript",
        "ts" | "typescript" | "tsx" => "TypeScript",
        other => other,
    }
}

/// Gives a listing the language, title, line numbers and marked lines that `attributes` ask for.
pub(crate) fn decorate(code: &mut Code, attributes: &Attributes) {
    const NUMBERING: [&str; 7] =
        ["linenums", "startfrom", "number-from", "showlinenumbers", "linenumbers", "line-numbers", "code-line-numbers"];
    if let Some(title) = attributes.any(&["title", "filename"]) {
        code.title = vec![Inline::text(title, attributes.span)];
    }
    code.language = attributes.any(&["format", "lang"]).map(str::to_owned).or(code.language.take());
    let mut asked =
        NUMBERING.iter().filter(|key| attributes.has(key) && attributes.switch(key) != Some(false)).peekable();
    if asked.peek().is_some() || attributes.has_class("numberLines") || attributes.has_class("number-lines") {
        code.first_line = asked.find_map(|key| attributes.get(key)?.split(' ').next()?.parse().ok()).or(Some(1));
    }
    let count = code.text.lines().count();
    let mut marks: Vec<Option<LineMark>> = vec![None; count];
    for range in attributes.get("hl_lines").unwrap_or("").split([' ', ',']) {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        if let (Ok(first @ 1..), Ok(last)) = (first.parse::<usize>(), last.parse::<usize>()) {
            marks.get_mut(first - 1..last.min(count)).unwrap_or_default().fill(Some(LineMark::Highlighted));
        }
    }
    code.marks.iter().filter(|(line, _)| *line < count).for_each(|(line, mark)| marks[*line] = Some(*mark));
    code.marks = marks.into_iter().enumerate().filter_map(|(line, mark)| Some((line, mark?))).collect();
}
