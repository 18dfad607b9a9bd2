//! The words after a code fence, and the lines that mdBook hides in a listing.

use super::{Options, Passage};
use crate::document::Code;

/// What rustdoc and mdBook take for instructions, wherever they stand among the words.
const FLAGS: [&str; 11] = [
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
];

fn words(info: &str) -> impl Iterator<Item = &str> {
    info.split([',', ' ', '\t', '{', '}']).filter(|word| !word.is_empty())
}

pub(super) fn language(info: &str) -> Option<&str> {
    let is_flag = |word: &str| {
        let is_numbered = |prefix: &str| word.strip_prefix(prefix).is_some_and(|rest| rest.parse::<u32>().is_ok());
        FLAGS.contains(&word) || word.starts_with("ignore-") || is_numbered("edition") || is_numbered("E")
    };
    let word = words(info).find(|word| !is_flag(word) && !word.starts_with('#'))?;
    // Qiita and others put a file name after a colon.
    let name = word.trim_start_matches('.').split(':').next()?;
    (name.contains(char::is_alphabetic) && !name.contains('=')).then_some(name)
}

/// The value of `title="…"` among the words.
pub(super) fn title(info: &str) -> Option<&str> {
    let (_, rest) = info.split_once("title=")?;
    match rest.strip_prefix('"') {
        Some(quoted) => quoted.split('"').next(),
        None => words(rest).next(),
    }
}

pub(super) fn code(info: &str, lines: &Passage, options: &Options) -> Code {
    let language = language(info);
    let shown = options.hidden_lines.as_ref().and_then(|prefixes| {
        let own = words(info).find_map(|word| word.strip_prefix("hidelines="));
        match own.or_else(|| prefixes.get(language?).map(String::as_str)).filter(|prefix| !prefix.is_empty()) {
            Some(prefix) => Some(without(lines, |line| line.starts_with(prefix), None)),
            None if language == Some("rust") => Some(without(lines, is_hidden_rust, Some("##"))),
            None => None,
        }
    });
    let shown = shown.as_ref().unwrap_or(lines);
    let text = shown.text.strip_suffix('\n').unwrap_or(&shown.text);
    Code {
        language: language.map(str::to_owned),
        text: text.to_owned(),
        text_span: shown.span(0..text.len()),
        ..Code::default()
    }
}

fn is_hidden_rust(line: &str) -> bool {
    line.strip_prefix('#').is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '\n']))
}

/// Leaves out the hidden lines, and the first character of those that start with `escape`.
fn without(lines: &Passage, is_hidden: impl Fn(&str) -> bool, escape: Option<&str>) -> Passage {
    let cuts = lines.lines().filter_map(|(start, line)| {
        let text = line.trim_start_matches([' ', '\t']);
        let end = start + line.len();
        if is_hidden(text) {
            return Some((start..end, ""));
        }
        escape.is_some_and(|escape| text.starts_with(escape)).then(|| (end - text.len()..end - text.len() + 1, ""))
    });
    let shown = lines.rewritten(cuts);
    // The blank lines that set the hidden ones apart would pad the listing.
    let start = shown.text.len() - shown.text.trim_start_matches('\n').len();
    let end = shown.text.trim_end_matches('\n').len().max(start);
    shown.rewritten([(0..start, ""), (end..shown.text.len(), "")])
}
