//! A place in the text, moved a line at a time, and what a line can begin with.

use super::tree::{Kind, TAB};
use crate::read::SPACES;

pub(super) const SECTION_END: &str = "##.";

/// Stands in a line that is not blank, or at the end of the text.
pub(super) struct Cursor<'a> {
    text: &'a str,
    pub at: usize,
    /// The end of the line, before any trailing white space.
    pub end: usize,
    /// The columns of white space before the line.
    pub indent: usize,
    pub blank_lines_before: usize,
    next_line: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Cursor<'a> {
        let mut cursor = Cursor { text, at: 0, end: 0, indent: 0, blank_lines_before: 0, next_line: 0 };
        cursor.advance();
        cursor
    }

    /// Goes to the first character of the next line that has any.
    pub fn advance(&mut self) {
        self.blank_lines_before = 0;
        for line in self.text[self.next_line..].split_inclusive('\n') {
            let start = self.next_line;
            self.next_line += line.len();
            let line = line.trim_ascii_end();
            if !line.is_empty() {
                let space = &line[..line.len() - line.trim_ascii_start().len()];
                self.indent = space.bytes().map(|byte| if byte == b'\t' { TAB.len() } else { 1 }).sum();
                (self.at, self.end) = (start + space.len(), start + line.len());
                return;
            }
            self.blank_lines_before += 1;
        }
        (self.at, self.end, self.indent) = (self.text.len(), self.text.len(), 0);
    }

    pub fn is_done(&self) -> bool {
        self.at == self.text.len()
    }

    /// What is left of the line.
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..self.end]
    }

    /// Passes a marker of `length` bytes and the spaces after it.
    pub fn skip_marker(&mut self, length: usize) {
        self.at = self.end - self.rest()[length..].trim_start_matches(SPACES).trim_ascii_start().len();
    }

    /// Passes an opener, and takes what follows on its line as a line that begins at `margin`.
    pub fn enter(&mut self, length: usize, margin: usize) {
        self.skip_marker(length);
        if self.at == self.end {
            self.advance();
        } else {
            self.indent = margin;
        }
    }

    /// The kind of list whose marker stands here.
    pub fn list(&self) -> Option<Kind<'a>> {
        let (mark, text) =
            self.rest().split_at_checked(1).filter(|(_, text)| text.is_empty() || text.starts_with(SPACES))?;
        match mark {
            "#" => Some(Kind::Numbered),
            "-" => Some(Kind::Bulleted),
            "%" if text.chars().nth(2).is_some() && text.ends_with('%') && !text.ends_with("\\%") => {
                Some(Kind::Definitions)
            }
            _ => None,
        }
    }

    pub fn is_at_term(&self) -> bool {
        self.list() == Some(Kind::Definitions)
    }

    /// The level of the header that begins here.
    pub fn header(&self) -> Option<usize> {
        let title = self.rest().trim_start_matches('*');
        let stars = self.rest().len() - title.len();
        (stars > 0 && title.starts_with(SPACES)).then_some(stars)
    }

    /// The tag of the section that this line opens.
    pub fn section(&self) -> Option<&'a str> {
        let name = self.rest().strip_prefix("##")?.strip_prefix(SPACES)?.trim_start_matches(SPACES);
        name.chars().all(is_tag_character).then_some(name)
    }
}

pub(super) fn is_tag_character(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '-' | '.' | '+')
}

/// The name of the tag, if `text` begins with `\name{`.
pub(super) fn opening_tag(text: &str) -> Option<&str> {
    let after = text.strip_prefix('\\')?;
    let (name, rest) = after.split_at(after.find(|c| !is_tag_character(c))?);
    (!name.is_empty() && rest.starts_with('{')).then_some(name)
}
