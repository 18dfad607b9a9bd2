//! The lines of a listing that are there only to make it compile, and that mdBook and Twoslash hide.

use super::Info;
use crate::read::markdown::{Options, Passage};

/// The lines that are shown, if any may be hidden.
pub(super) fn without_hidden(info: &Info, lines: &Passage, options: &Options) -> Option<Passage> {
    if info.attributes.words.iter().any(|word| word == "twoslash") {
        return Some(twoslash(lines));
    }
    let (prefixes, language) = (options.hidden_lines.as_ref()?, info.language.as_deref());
    let own = info.text.split([',', ' ']).find_map(|word| word.strip_prefix("hidelines="));
    match own.or_else(|| prefixes.get(language?).map(String::as_str)).filter(|prefix| !prefix.is_empty()) {
        Some(prefix) => Some(without(lines, |line| line.starts_with(prefix), None)),
        None if language == Some("rust") => Some(without(lines, is_hidden_rust, Some("##"))),
        None => None,
    }
}

fn is_hidden_rust(line: &str) -> bool {
    line.strip_prefix('#').is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '\n']))
}

/// Twoslash cuts what lies before `---cut---`, after `---cut-after---` and between its other cuts, and its own flags.
fn twoslash(lines: &Passage) -> Passage {
    fn comment(line: &str) -> &str {
        line.strip_prefix("//").unwrap_or("").trim()
    }
    let mut leading =
        lines.text.lines().filter(|line| matches!(comment(line.trim()), "---cut---" | "---cut-before---")).count();
    let mut is_cut = false;
    let is_hidden = |line: &str| {
        let comment = comment(line);
        let was_hidden = leading > 0 || is_cut;
        match comment {
            "---cut---" | "---cut-before---" => leading -= 1,
            "---cut-after---" | "---cut-start---" => is_cut = true,
            "---cut-end---" => is_cut = false,
            _ => {}
        }
        let is_flag = comment.starts_with('@') && !comment.starts_with("@ts-");
        was_hidden || is_cut || is_flag || matches!(comment, "^?" | "^|")
    };
    without(lines, is_hidden, None)
}

/// Leaves out the hidden lines, and the first character of those that start with `escape`.
fn without(lines: &Passage, mut is_hidden: impl FnMut(&str) -> bool, escape: Option<&str>) -> Passage {
    let cuts = lines.lines().filter_map(|(start, line)| {
        let text = line.trim_start();
        let (text, end) = (if text.is_empty() { "\n" } else { text }, start + line.len());
        if is_hidden(text) {
            return Some((start..end, ""));
        }
        escape.is_some_and(|escape| text.starts_with(escape)).then(|| (end - text.len()..end - text.len() + 1, ""))
    });
    let shown = lines.rewritten(cuts);
    // The blank lines that set the hidden ones apart would pad the listing.
    shown.part(shown.text.trim_matches('\n'))
}
