//! Comments in a listing that speak to the highlighter: marks on lines, and the numbers of annotations.

use std::ops::Range;

use crate::document::LineMark;
use crate::read::markdown::{Dialect, Passage};

/// The marked lines, counted from 0.
pub(super) type Marks = Vec<(usize, LineMark)>;

/// How comments start and end in the common languages.
const COMMENTS: [(&str, &str); 8] =
    [("{/*", "*/}"), ("/*", "*/"), ("<!--", "-->"), ("//", ""), ("#", ""), ("--", ""), (";", ""), ("%", "")];

/// The lines without such comments, and what these said.
pub(super) fn take(lines: &Passage, dialect: Dialect) -> (Passage, Marks) {
    let (mut edits, mut marks): (Vec<(Range<usize>, String)>, Marks) = Default::default();
    // The mark of the coming lines, and how many of them take it.
    let (mut coming, mut shown) = (None, 0);
    for (start, line) in lines.lines() {
        let mut cut = |part: &str, text: String| edits.push((lines.range_of(part), text));
        match dialect {
            Dialect::Docusaurus | Dialect::VitePress => {
                if let Some(instruction) = magic_comment(line) {
                    coming = instruction;
                    edits.push((start..start + line.len(), String::new()));
                    continue;
                }
                if let Some((comment, mark, count)) = code_mark(line) {
                    coming = mark.map(|mark| (mark, count)).or(coming);
                    if comment.len() == line.trim_end().len() {
                        cut(line, String::new());
                        continue;
                    }
                    cut(comment, String::new());
                }
            }
            Dialect::MkDocs => annotations(line).for_each(|sign| cut(sign, String::new())),
            Dialect::Quarto => {
                numbered_annotation(line).into_iter().for_each(|(sign, number)| cut(sign, format!("({number})")))
            }
            _ => {}
        }
        if let Some((mark, count)) = coming.take().filter(|(_, count)| *count > 0) {
            marks.push((shown, mark));
            coming = Some((mark, count - 1));
        }
        shown += 1;
    }
    (lines.rewritten(edits), marks)
}

/// What a line that holds only Docusaurus's `// highlight-next-line` or its kin asks for.
fn magic_comment(line: &str) -> Option<Option<(LineMark, usize)>> {
    let words = COMMENTS.iter().find_map(|(opener, closer)| line.trim().strip_prefix(opener)?.strip_suffix(closer))?;
    match words.trim() {
        "highlight-next-line" => Some(Some((LineMark::Highlighted, 1))),
        "highlight-start" => Some(Some((LineMark::Highlighted, usize::MAX))),
        "highlight-end" => Some(None),
        _ => None,
    }
}

/// The bytes of VitePress's `// [!code ++]`, its mark, and how many lines take that.
fn code_mark(line: &str) -> Option<(&str, Option<LineMark>, usize)> {
    let line = line.trim_end();
    let (before, rest) = line.split_once("[!code ")?;
    let (request, _) = rest.split_once(']')?;
    let (name, count) = request.split_once(':').unwrap_or((request, "1"));
    let mark = match name.trim() {
        "++" => Some(LineMark::Added),
        "--" => Some(LineMark::Removed),
        "word" => None,
        _ => Some(LineMark::Highlighted),
    };
    // A comment that says more than this stays.
    let comment = match COMMENTS.iter().find_map(|(opener, _)| before.trim_end().strip_suffix(opener)) {
        Some(code) => &line[code.trim_end().len()..],
        None => &line[before.trim_end().len()..line.len() - rest.len() + rest.rfind(']')? + 1],
    };
    Some((comment, mark, count.parse().unwrap_or(1)))
}

/// The exclamation marks of Material's `# (1)!`. The number stays, and matches that of the list below.
fn annotations(line: &str) -> impl Iterator<Item = &str> {
    line.match_indices(")!").filter_map(|(at, _)| {
        let before = line[..at].trim_end_matches(|c: char| c.is_ascii_digit());
        (before.len() < at && before.ends_with('(')).then(|| &line[at + 1..at + 2])
    })
}

/// The bytes and the number of Quarto's `# <1>`.
fn numbered_annotation(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_end();
    let (before, number) = line.strip_suffix('>')?.rsplit_once('<')?;
    let is_comment = COMMENTS.iter().any(|(opener, _)| before.trim_end().ends_with(opener));
    (is_comment && number.parse::<u32>().is_ok()).then(|| (&line[before.len()..], number))
}
