//! Emphasis and line breaks in texts that no reader has seen: those of settings and of index entries.
//!
//! Such a text may come from any syntax or from a settings file, so the marks of both Markless and Markdown count.

use super::{Inline, InlineKind, Style, Target};
use crate::source::Span;

type Change = fn(&mut Style);

/// Longer marks come first.
const MARKS: [(&str, Change); 7] = [
    ("***", |style| (style.bold, style.italic) = (true, true)),
    ("**", |style| style.bold = true),
    ("//", |style| style.italic = true),
    ("``", |style| style.code = true),
    ("*", |style| style.italic = true),
    ("_", |style| style.italic = true),
    ("`", |style| style.code = true),
];
const BREAKS: [&str; 7] = ["\\\n", "\\\\", "\n", "-/-", "<br>", "<br/>", "<br />"];
/// How deep emphasis may lie within emphasis.
const DEEPEST: usize = 3;

/// The components of `text`, all at the start of `span`. A mark with no partner is text.
pub(crate) fn emphasized(text: &str, span: Span) -> Vec<Inline> {
    parse(text.trim(), span.slice(0..0), 0)
}

fn parse(text: &str, span: Span, depth: usize) -> Vec<Inline> {
    let (mut content, mut plain) = (Vec::new(), String::new());
    // A mark that found no partner will find none further on, which keeps this linear.
    let mut is_spent = [depth >= DEEPEST; MARKS.len()];
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        let before = &text[..text.len() - rest.len()];
        let mut made = BREAKS.iter().find_map(|mark| rest.strip_prefix(mark)).map(|after| {
            plain.truncate(plain.trim_end().len());
            (InlineKind::Break, after.trim_start())
        });
        let opened = MARKS.iter().position(|(mark, _)| rest.starts_with(mark)).filter(|index| !is_spent[*index]);
        if let Some(index) = opened.filter(|index| opens(before, MARKS[*index].0, rest)) {
            made = surrounded(rest, MARKS[index], span, depth);
            is_spent[index] = made.is_none();
        }
        if c == '[' && depth < DEEPEST {
            made = link(rest, span, depth);
        }
        match (made, rest.strip_prefix('\\').filter(|after| after.starts_with(['*', '_', '`', '/']))) {
            (Some((kind, after)), _) => {
                content.extend((!plain.is_empty()).then(|| Inline::text(std::mem::take(&mut plain), span)));
                content.push(Inline::new(kind, span));
                rest = after;
            }
            (None, Some(escaped)) => {
                plain.push_str(&escaped[..1]);
                rest = &escaped[1..];
            }
            (None, None) => {
                plain.push(c);
                rest = &rest[c.len_utf8()..];
            }
        }
    }
    content.extend((!plain.is_empty()).then(|| Inline::text(plain, span)));
    content
}

/// The Markdown link to the web that `rest` starts with, and the text after it. Both searches stop at the next bracket.
fn link(rest: &str, span: Span, depth: usize) -> Option<(InlineKind, &str)> {
    let (words, after) = rest[1..].split_at(rest[1..].find(['[', ']'])?);
    let after =
        after.strip_prefix("](").filter(|after| after.starts_with("https://") || after.starts_with("http://"))?;
    let (address, after) = after.split_at(after.find(|c: char| matches!(c, ')' | '[' | ' ') || c.is_control())?);
    Some((
        InlineKind::Link(Box::new(Target::Url(address.to_owned())), parse(words, span, depth + 1)),
        after.strip_prefix(')')?,
    ))
}

/// Whether `mark`, at the start of `rest`, stands before a word and not within one or within an address.
fn opens(before: &str, mark: &str, rest: &str) -> bool {
    let is_own = |c: char| mark.contains(c);
    !before.ends_with(|c: char| c.is_ascii_alphanumeric() || c == ':' || is_own(c))
        && rest[mark.len()..].starts_with(|c: char| !c.is_whitespace() && !is_own(c))
}

/// What lies between the mark that `rest` starts with and its partner, and the text after that.
fn surrounded<'t>(
    rest: &'t str,
    (mark, change): (&str, Change),
    span: Span,
    depth: usize,
) -> Option<(InlineKind, &'t str)> {
    let inside = &rest[mark.len()..];
    let is_own = |c: char| mark.contains(c);
    let (end, _) = inside.match_indices(mark).find(|(at, _)| {
        !inside[..*at].ends_with(|c: char| c.is_whitespace() || c == '\\' || is_own(c))
            && !inside[at + mark.len()..].starts_with(|c: char| is_own(c) || (mark == "_" && c.is_alphanumeric()))
    })?;
    let style = Style::with(change);
    let inner =
        if style.code { vec![Inline::text(&inside[..end], span)] } else { parse(&inside[..end], span, depth + 1) };
    Some((InlineKind::Styled(Box::new(style), inner), &inside[end + mark.len()..]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::plain_text;

    #[test]
    fn marks_with_partners_become_styles_and_others_stay() {
        let plain = |text: &str| plain_text(&emphasized(text, Span::NOWHERE));
        assert_eq!(plain("The *Loss* of **the _Marigold_**, //a// `b*c*`"), "The Loss of the Marigold, a b*c*");
        assert_eq!(plain("A [*code* base](https://a.example/b_c_d), [1](2)"), "A code base, [1](2)");
        assert_eq!(plain("One -/- two<br>three"), "One two three");
        for text in ["A* and C*", "2 * 3 * 4", "snake_case_name", "__init__", "https://a.example//b//", "*open"] {
            assert_eq!(plain(text), text);
        }
        assert_eq!(plain("\\*star\\*"), "*star*");
    }
}
