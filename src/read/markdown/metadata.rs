//! The metadata that opens a page: front matter, or pandoc's title block.

use super::{Dialect, Options, Passage};
use crate::read::front_matter;
use crate::source::Sources;
use crate::style::Assignment;

/// The settings that open the text, and the text without them.
pub(super) fn take(passage: &Passage, options: &Options, sources: &mut Sources) -> Option<(Vec<Assignment>, Passage)> {
    let start = after_comments(&passage.text);
    let text = &passage.text[start..];
    let found = if start == 0 || starts_with_key(text) { fenced(text, passage, sources) } else { None };
    let (settings, length) = found.or_else(|| title_block(text, passage, options).filter(|_| start == 0))?;
    Some((settings, passage.rewritten([(start..start + length, "")])))
}

/// The offset of the first line that is neither blank nor a comment, such as a licence.
fn after_comments(text: &str) -> usize {
    let mut rest = text;
    while let Some((_, after)) = rest.trim_start().strip_prefix("<!--").and_then(|rest| rest.split_once("-->")) {
        rest = after;
    }
    text[..text.len() - rest.trim_start().len()].rfind('\n').map_or(0, |at| at + 1)
}

/// Whether a fence is followed by a line like `key: value`. Anywhere but at the very top, nothing else is metadata.
pub(super) fn starts_with_key(text: &str) -> bool {
    let key = text.lines().nth(1).and_then(|line| line.split_once(':'));
    key.is_some_and(|(key, value)| {
        key.chars().all(|c| c.is_alphanumeric() || "-_".contains(c)) && (value.is_empty() || value.starts_with(' '))
    })
}

/// The text between the fences that start `text`, and the length of all three.
pub(super) fn between_fences(text: &str) -> Option<(&str, usize)> {
    let mut lines = text.split_inclusive('\n');
    let opener = lines.next()?;
    let closers: &[&str] = match opener.trim_end() {
        "---" => &["---", "..."],
        "+++" => &["+++"],
        _ => return None,
    };
    let mut end = opener.len();
    let closer = lines.find(|line| {
        end += line.len();
        closers.contains(&line.trim_end())
    })?;
    let inside = &text[opener.len()..end - closer.len()];
    // A rule with a blank line under it is a rule, whatever the prose after it looks like.
    (!(opener.starts_with('-') && inside.starts_with('\n'))).then_some((inside, end))
}

/// The settings between the fences that start `text`, and their length with the fences.
pub(super) fn fenced(text: &str, passage: &Passage, sources: &mut Sources) -> Option<(Vec<Assignment>, usize)> {
    let (inside, length) = between_fences(text)?;
    Some((front_matter::settings(inside, passage.span_of(inside), sources)?, length))
}

/// Up to three fields that each start with `%`: the title, the authors and the date.
fn title_block(text: &str, passage: &Passage, options: &Options) -> Option<(Vec<Assignment>, usize)> {
    if !options.is_pandoc() && options.dialect != Dialect::Auto {
        return None;
    }
    let mut lines = text.split_inclusive('\n').peekable();
    let (mut settings, mut end) = (Vec::new(), 0);
    for (key, joint) in [("title", " "), ("author", "\n"), ("date", " ")] {
        let Some(first) = lines.next_if(|line| line.starts_with("% ") || line.trim_end() == "%") else { break };
        let start = end;
        end += first.len();
        while let Some(line) = lines.next_if(|line| line.starts_with(' ') && !line.trim().is_empty()) {
            end += line.len();
        }
        let parts = text[start + 1..end].split(|c| c == '\n' || (c == ';' && key == "author")).map(str::trim);
        let value = parts.filter(|part| !part.is_empty()).collect::<Vec<&str>>().join(joint);
        let span = passage.span_of(text[start..end].trim_end());
        settings.extend((!value.is_empty()).then(|| Assignment { key: key.to_owned(), value, span, lenient: true }));
    }
    let stands_apart = lines.next().is_none_or(|line| line.trim().is_empty());
    (!settings.is_empty() && (stands_apart || options.is_pandoc())).then_some((settings, end))
}
