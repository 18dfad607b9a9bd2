//! CommonMark's own blocks, recognised just well enough to know where code is and which containers are open.

use super::containers::{Container, Extent, Kind, after_marker};
use super::line::Line;
use crate::document::Marker;
use crate::read::html::{is_block_tag, tokens};

/// The most digits that the number of a list item has.
const ITEM_DIGITS: usize = 9;

pub(super) fn quotation(line: Line<'_>) -> Option<(Container, Line<'_>)> {
    line.text().starts_with('>').then(|| (Container::common(Extent::Quoted(None)), line.after(1).skip(1)))
}

/// The list item that `line` starts. Only some may `interrupt` a paragraph.
pub(super) fn item(line: Line<'_>, interrupts: bool) -> Option<(Container, Line<'_>)> {
    let text = line.text();
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let signs: &[char] = if digits == 0 { &['-', '+', '*'] } else { &['.', ')'] };
    if digits > ITEM_DIGITS || !text[digits..].starts_with(signs) || is_rule(text) {
        return None;
    }
    let (gap, rest) = after_marker(line.after(digits + 1))?;
    if interrupts && (rest.is_blank() || (digits > 0 && text[..digits].parse() != Ok(1))) {
        return None;
    }
    let bullet = format!("{}{}{}", " ".repeat(line.indent()), &text[..=digits], " ".repeat(gap));
    let extent = Extent::Indented(bullet.len());
    Some((Container { kind: Kind::Item(Marker::Bullet), bullet: Some(bullet), ..Container::common(extent) }, rest))
}

pub(super) fn is_rule(text: &str) -> bool {
    let mut signs = text.bytes().filter(|byte| !b" \t".contains(byte));
    let Some(first) = signs.next().filter(|first| b"-*_".contains(first)) else { return false };
    signs.clone().all(|sign| sign == first) && signs.count() >= 2
}

pub(crate) fn is_heading(text: &str) -> bool {
    let rest = text.trim_start_matches('#');
    (1..=6).contains(&(text.len() - rest.len())) && (rest.is_empty() || rest.starts_with([' ', '\t']))
}

pub(super) fn is_underline(text: &str) -> bool {
    ['=', '-'].iter().any(|sign| text.starts_with(*sign) && text.trim_start_matches(*sign).trim().is_empty())
}

/// Whether `text` is the line under the header of a pipe table.
pub(super) fn is_table_rule(text: &str) -> bool {
    text.bytes().all(|byte| b"|-: \t".contains(&byte)) && text.contains('|') && text.contains('-')
}

/// The label and what follows its colon, if `text` defines the destination of a link.
pub(crate) fn link_definition(text: &str) -> Option<(&str, &str)> {
    let (label, rest) = text.strip_prefix('[')?.split_once("]:")?;
    let mut words = rest.split_whitespace();
    let is_whole = words.next().is_some_and(|first| first.starts_with('<'))
        || words.next().is_none_or(|second| second.starts_with(['"', '\'', '(', '{']));
    (is_whole && !label.contains(['[', ']'])).then_some((label, rest))
}

/// The row of backticks or tildes that opens a listing.
#[derive(Clone, Copy)]
pub(crate) struct Fence {
    sign: char,
    length: usize,
}

impl Fence {
    /// The fence that starts `text`, and the words after it.
    pub fn opening(text: &str) -> Option<(Fence, &str)> {
        let sign = text.chars().next().filter(|sign| "`~".contains(*sign))?;
        let info = text.trim_start_matches(sign);
        let length = text.len() - info.len();
        (length >= 3 && !(sign == '`' && info.contains('`'))).then_some((Fence { sign, length }, info.trim()))
    }

    pub fn is_closed_by(self, text: &str) -> bool {
        let rest = text.trim_start_matches(self.sign);
        text.len() - rest.len() >= self.length && rest.trim().is_empty()
    }
}

/// What ends a block of raw HTML.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum HtmlEnd {
    BlankLine,
    LineWith(&'static str),
}

/// How the block of HTML that `text` starts will end.
pub(super) fn html(text: &str, interrupts: bool) -> Option<HtmlEnd> {
    let inside = text.strip_prefix('<')?;
    let named = inside.strip_prefix('/').unwrap_or(inside);
    let (name, after) =
        named.split_at(named.find(|c: char| !c.is_ascii_alphanumeric() && c != '-').unwrap_or(named.len()));
    let is_name = !name.is_empty() && (after.is_empty() || after.starts_with([' ', '\t', '>', '/']));
    let name = name.to_ascii_lowercase();
    let raw = ["</pre>", "</script>", "</style>", "</textarea>"].into_iter().find(|end| end[2..end.len() - 1] == name);
    let special = [("!--", "-->"), ("?", "?>"), ("![CDATA[", "]]>"), ("!", ">")];
    let special = special.into_iter().find_map(|(start, end)| inside.starts_with(start).then_some(end));
    if let Some(end) = special.or(raw.filter(|_| is_name && !inside.starts_with('/'))) {
        return Some(HtmlEnd::LineWith(end));
    }
    let is_lone_tag = || text.trim_end().ends_with('>') && !text.contains("={") && tokens(text.trim_end()).len() == 1;
    (is_name && (is_block_tag(&name) || (!interrupts && is_lone_tag()))).then_some(HtmlEnd::BlankLine)
}
