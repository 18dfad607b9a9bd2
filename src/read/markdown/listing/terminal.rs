//! The animated terminals of FastAPI's and Typer's documentation, whose lines are HTML for Termynal to show.

use std::ops::Range;

use crate::read::html::{Token, tokens};
use crate::read::markdown::Passage;

/// The tags that colour a terminal's output. Anything else in angle brackets, such as `<file>`, is the output itself.
const STYLE_TAGS: [&str; 8] = ["b", "em", "font", "i", "s", "span", "strong", "u"];
const PROGRESS: &str = "---> 100%";
const FULL_BAR: &str = "████████████████████ 100%";
/// No reference to a character, such as `&apos;`, is longer.
const LONGEST_REFERENCE: usize = 32;

/// Whether a fence that follows `before` stands in `<div class="termy">`.
pub(crate) fn opens_terminal(before: &str) -> bool {
    let last_line = before.trim_end().rsplit('\n').next().unwrap_or_default();
    let is_terminal = |(token, _): &(Token, _)| matches!(token, Token::Start(tag) if tag.has_class("termy"));
    last_line.contains("termy") && tokens(last_line).last().is_some_and(is_terminal)
}

/// What the terminal shows once it has played `lines`.
pub(crate) fn played(lines: &Passage) -> Passage {
    let starts = lines.text.match_indices(['<', '&']);
    let mut markup: Vec<_> = starts.filter_map(|(at, _)| markup_at(&lines.text, at)).collect();
    // A reference may stand within a tag.
    markup.dedup_by(|(later, _), (earlier, _)| later.start < earlier.end);
    let text = lines.rewritten(markup);
    text.rewritten(text.lines().flat_map(|(start, line)| directions(start, line)))
}

/// The tag or the reference that starts at `at`, and what stands for it.
fn markup_at(text: &str, at: usize) -> Option<(Range<usize>, String)> {
    let rest = &text[at + 1..];
    let is_tag = text[at..].starts_with('<');
    let end = match is_tag {
        true => rest.find(['>', '<', '\n']).filter(|end| rest[*end..].starts_with('>'))?,
        false => rest.bytes().take(LONGEST_REFERENCE).position(|byte| byte == b';')?,
    };
    let range = at..at + end + "<>".len();
    match &tokens(&text[range.clone()])[..] {
        [(Token::Start(tag), _)] if STYLE_TAGS.contains(&tag.name.as_str()) => Some((range, String::new())),
        [(Token::End(name), _)] if STYLE_TAGS.contains(&name.as_str()) => Some((range, String::new())),
        [(Token::Text(character), _)] if !is_tag && character.chars().count() == 1 => Some((range, character.clone())),
        _ => None,
    }
}

/// The edits for a line that is a bar of progress, or a question and its answer: `# Name:$ Ada`.
fn directions(start: usize, line: &str) -> Vec<(Range<usize>, &'static str)> {
    match line.find("$ ") {
        Some(answer) if line.starts_with("# ") => {
            let space = if line[..answer].ends_with(' ') { "" } else { " " };
            vec![(start..start + "# ".len(), ""), (start + answer..start + answer + "$ ".len(), space)]
        }
        _ if line.trim_end() == PROGRESS => vec![(start..start + PROGRESS.len(), FULL_BAR)],
        _ => Vec::new(),
    }
}
