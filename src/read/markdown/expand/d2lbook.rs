//! d2lbook's labels, which stand on lines after what they name, and the marks by which it makes slides.

use std::ops::Range;

use crate::read::markdown::{Fence, Passage, code_ranges, role};

/// The marks round words that go on a slide too, and round those that go only there.
const SHARED: [(&str, &str); 2] = [("[**", "**]"), ("(**", "**)")];
const ONLY_ON_SLIDES: [(&str, &str); 2] = [("[~~", "~~]"), ("(~~", "~~)")];

type Edit = (Range<usize>, String);

/// The page with its labels and sizes as pandoc's attributes, and without the marks of slides.
pub(super) fn rewrite(page: &Passage) -> Passage {
    let page = page.rewritten(slide_marks(&page.text));
    page.rewritten(attributes(&page))
}

fn slide_marks(text: &str) -> Vec<Edit> {
    let (mut code, mut edits, mut done) = (code_ranges(text).into_iter().peekable(), Vec::new(), 0);
    for (at, _) in text.match_indices(['[', '(']) {
        while code.next_if(|range| range.end <= at).is_some() {}
        let pair = SHARED.iter().chain(&ONLY_ON_SLIDES).find(|(opener, _)| text[at..].starts_with(opener));
        let is_free = at >= done && code.peek().is_none_or(|range| at < range.start);
        let Some(pair @ (opener, closer)) = pair.filter(|_| is_free) else { continue };
        // The first sign of its kind decides, so that `(**bold** words)` is left alone.
        let (start, sign) = (at + opener.len(), &closer[..2]);
        let end = text[start..].find(sign).map(|end| start + end).filter(|end| text[*end..].starts_with(closer));
        let Some(end) = end else { continue };
        let after = end + closer.len();
        // A link whose text is bold looks the same.
        if text[after..].starts_with('(') && opener.starts_with('[') {
            continue;
        }
        done = after;
        match SHARED.contains(pair) {
            true => edits.extend([(at..start, String::new()), (end..after, String::new())]),
            false => edits.push((at..after, String::new())),
        }
    }
    edits
}

/// Moves each `:label:`, `:eqlabel:`, `:width:` and `:height:` to the end of the text before it.
fn attributes(page: &Passage) -> Vec<Edit> {
    let (mut edits, mut fence): (Vec<Edit>, Option<Fence>) = (Vec::new(), None);
    // The last line with text, and which edit ends the caption of the table in hand.
    let (mut before, mut caption) = (&page.text[..0], None);
    for (_, line) in page.lines() {
        let text = line.trim();
        let was_code = fence.is_some();
        fence = match fence {
            Some(open) => Some(open).filter(|open| !open.is_closed_by(text)),
            None => Fence::opening(text).map(|(open, _)| open),
        };
        if text.is_empty() {
            continue;
        }
        // The label of a formula may share its line.
        let (own, last) = text.split_at(text.rfind(":eqlabel:`").unwrap_or(0));
        before = if own.is_empty() { before } else { own.trim_end() };
        let attribute =
            role(last).filter(|(.., length)| *length == last.len() && !was_code).and_then(|role| match role {
                ("label" | "eqlabel", name, _) => Some(format!("id=\"{name}\"")),
                (key @ ("width" | "height"), value, _) => Some(format!("{key}=\"{value}\"")),
                _ => None,
            });
        let (range, end) = (page.range_of(last), page.range_of(before).end);
        let Some(attribute) = attribute else {
            if is_caption(page, text) && !was_code {
                edits.push((range.start..range.start + 1, "Table: ".to_owned()));
                edits.push((range.end..range.end, String::new()));
                caption = Some(edits.len() - 1);
            }
            (before, caption) = (text, caption.filter(|_| text.contains('|') || text.starts_with(':')));
            continue;
        };
        let is_picture = before.ends_with(')') && before.contains("](") && !before.starts_with('#');
        let holder = match caption {
            Some(index) => index,
            None if edits.last().is_some_and(|(edit, _)| edit.start == end) => edits.len() - 1,
            None if is_picture || before.starts_with('#') || before.ends_with("$$") => {
                edits.push((end..end, String::new()));
                edits.len() - 1
            }
            None => {
                edits.push((range, format!("<span {attribute}></span>")));
                continue;
            }
        };
        let (edit, list) = &mut edits[holder];
        *list = match list.trim_end().strip_suffix('}') {
            Some(open) => format!("{open} {attribute}}}"),
            None => format!("{}{{{attribute}}}", if is_picture && caption.is_none() { "" } else { " " }),
        };
        if caption.is_some() {
            edits.push((range, String::new()));
        } else {
            // A picture is a figure only in a paragraph of its own.
            list.extend(is_picture.then_some('\n'));
            edit.end = range.end;
        }
    }
    edits
}

/// Whether `line` is the colon and words that stand before a table.
fn is_caption(page: &Passage, line: &str) -> bool {
    let after = &page.text[page.range_of(line).end..];
    let is_text = |line: &&str| !line.is_empty() && !line.starts_with(":label:`");
    // Only a few lines are looked at, so that a page of labels costs no more than its length.
    const LINES_BETWEEN: usize = 5;
    let next = || after.lines().take(LINES_BETWEEN).map(str::trim).find(is_text);
    line.starts_with(':') && role(line).is_none() && next().is_some_and(|next| next.starts_with('|'))
}
