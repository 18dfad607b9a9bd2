//! Finds the marks of inline directives in one pass, and pairs the quotation marks of compounds.

use std::ops::Range;

use super::Edition;
use super::directives::{Directive, Directives};
use super::passage::{find_unescaped, footnote_marker};
use super::tree::Surround;
use super::url::{self, OpenMarks};

pub(super) struct Mark {
    pub kind: MarkKind,
    pub range: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MarkKind {
    /// A mark that found no partner.
    Text,
    /// The backslash alone.
    Escape,
    LineEnd,
    EnDash,
    EmDash,
    Newline,
    Url,
    FootnoteReference,
    /// `**`, `//` or `__`, which may open or close.
    Toggle(Surround),
    Open(Surround),
    /// `)` comes as the closer of subtext, and closes supertext as well.
    Close(Surround),
    OpenCompound,
    /// From the quotation mark to the bracket after the options.
    CloseCompound,
}

/// The bytes at which a mark can be recognised. `v(` is found by its bracket and a URL by its
/// colon, so that no letter stops the scan.
const STOPS: [bool; 256] = {
    let mut stops = [false; 256];
    let bytes = b"\\\n*/_<-`()[:'\"";
    let mut index = 0;
    while index < bytes.len() {
        stops[bytes[index] as usize] = true;
        index += 1;
    }
    stops
};

/// The marks in `text` from the offset `from` on, in order.
pub(super) fn marks(text: &str, from: usize, directives: Directives, edition: Edition) -> Vec<Mark> {
    let mut scanner = Scanner {
        text,
        directives,
        edition,
        marks: Vec::new(),
        free: from,
        quotes: [Vec::new(), Vec::new()],
        open_marks: OpenMarks::default(),
        has_bracket: true,
        in_code: false,
    };
    let mut at = from;
    while let Some(skipped) = text.as_bytes()[at..].iter().position(|&byte| STOPS[usize::from(byte)]) {
        at += skipped;
        scanner.stop(at);
        at = scanner.free.max(at + 1);
    }
    scanner.marks
}

struct Scanner<'a> {
    text: &'a str,
    directives: Directives,
    edition: Edition,
    marks: Vec<Mark>,
    /// Where the text that no mark or escape has claimed begins.
    free: usize,
    /// The marks that could still open a compound: the `"` and the `''`.
    quotes: [Vec<usize>; 2],
    open_marks: OpenMarks,
    /// False once a search for `)` has reached the end, so that none is made again.
    has_bracket: bool,
    in_code: bool,
}

impl Scanner<'_> {
    fn push(&mut self, kind: MarkKind, range: Range<usize>) {
        self.free = range.end;
        self.marks.push(Mark { kind, range });
    }

    fn stop(&mut self, at: usize) {
        use {Directive as D, MarkKind::*, Surround::*};
        let directives = self.directives;
        let has = |directive| directives.has(directive);
        let current = self.edition == Edition::Current;
        let before = self.text.as_bytes()[self.free..at].last().copied();
        let (kind, range) = match self.text.as_bytes()[at..] {
            [b'\\', _, ..] => {
                self.push(Escape, at..at + 1);
                self.free = self.text.ceil_char_boundary(at + 2);
                return;
            }
            [b'\n', ..] => (LineEnd, at..at + 1),
            [b'`', b'`', ..] if has(D::Code) => (if self.in_code { Close(Code) } else { Open(Code) }, at..at + 2),
            _ if self.in_code => return,
            [b'*', b'*', ..] if has(D::Bold) => (Toggle(Bold), at..at + 2),
            [b'/', b'/', ..] if has(D::Italic) => (Toggle(Italic), at..at + 2),
            [b'_', b'_', ..] if has(D::Underline) => (Toggle(Underline), at..at + 2),
            [b'<', b'-', ..] if has(D::Strikethrough) => (Open(Strikethrough), at..at + 2),
            [b'-', b'>', ..] if self.open_marks.strikethroughs > 0 => (Close(Strikethrough), at..at + 2),
            [b'-', b'/', b'-', ..] if has(D::Newline) => (Newline, at..at + 3),
            [b'-', b'-', b'-', ..] if current && has(D::EmDash) => (EmDash, at..at + 3),
            [b'-', b'-', b'-', ..] if current => return self.push(Text, at..at + 3),
            [b'-', b'-', ..] if current && has(D::EnDash) => (EnDash, at..at + 2),
            [b'-', b'-', ..] if !current && has(D::EmDash) => (EmDash, at..at + 2),
            [b'(', ..] if before == Some(b'v') && has(D::Subtext) => (Open(Subtext), at - 1..at + 1),
            [b'(', ..] if before == Some(b'^') && has(D::Supertext) => (Open(Supertext), at - 1..at + 1),
            [b')', ..] if self.open_marks.scripts > 0 => (Close(Subtext), at..at + 1),
            [b'[', ..] if has(D::FootnoteReference) => match footnote_marker(&self.text[at..]) {
                Some((_, length)) => (FootnoteReference, at..at + length),
                None => return,
            },
            [b':', b'/', b'/', ..] if has(D::Url) => return self.url(at),
            // The first of three is an apostrophe: `''the twins'''(bold)`.
            [b'\'', b'\'', b'\'', b'(', ..] if !self.quotes[1].is_empty() => return,
            [b'\'', b'\'', ..] if current && has(D::Compound) => return self.quote(at..at + 2),
            [b'"', ..] if has(D::Compound) && has(D::DeprecatedCompound) => return self.quote(at..at + 1),
            _ => return,
        };
        match kind {
            Open(Code) | Close(Code) => self.in_code ^= true,
            Toggle(Bold) => self.open_marks.bold ^= true,
            Toggle(Italic) => self.open_marks.italic ^= true,
            Toggle(_) => self.open_marks.underline ^= true,
            Open(Strikethrough) => self.open_marks.strikethroughs += 1,
            Close(Strikethrough) => self.open_marks.strikethroughs -= 1,
            Open(_) => self.open_marks.scripts += 1,
            Close(_) => self.open_marks.scripts -= 1,
            _ => {}
        }
        self.push(kind, range);
    }

    fn url(&mut self, colon: usize) {
        let Some(scheme) = url::scheme_length(&self.text[self.free..colon]) else { return };
        let open_marks = OpenMarks { compound: !self.quotes[1].is_empty(), ..self.open_marks };
        let body = url::body_length(&self.text[colon + 3..], open_marks);
        if body > 0 {
            self.push(MarkKind::Url, colon - scheme..colon + 3 + body);
        }
    }

    /// A quotation mark is text until a later one, with options after it, makes it an opener.
    fn quote(&mut self, mark: Range<usize>) {
        let form = mark.len() - 1;
        if let Some(&opener) = self.quotes[form].last()
            && self.text[mark.end..].starts_with('(')
            && !self.lies_between_quotations(self.marks[opener].range.clone(), mark.start)
            && let Some(bracket) = self.closing_bracket(mark.end + 1)
        {
            self.marks[opener].kind = MarkKind::OpenCompound;
            // In the older edition no compound can lie round this one.
            let first_spent = if self.edition == Edition::Old { 0 } else { opener };
            for quotes in &mut self.quotes {
                quotes.truncate(quotes.partition_point(|&quote| quote < first_spent));
            }
            return self.push(MarkKind::CloseCompound, mark.start..bracket + 1);
        }
        self.quotes[form].push(self.marks.len());
        self.push(MarkKind::Text, mark);
    }

    /// Whether `opener` ends one quotation and the mark at `closer` starts the next: `"no" or "(maybe)"`.
    fn lies_between_quotations(&self, opener: Range<usize>, closer: usize) -> bool {
        self.text[..opener.start].ends_with(|c: char| !c.is_whitespace())
            && self.text[opener.end..].starts_with([' ', '\n', ',', '.', ';', ':', '!', '?', ')'])
            && self.text[..closer].ends_with([' ', '\n'])
    }

    /// The bracket that ends the options at `from`. An address may hold pairs of its own.
    fn closing_bracket(&mut self, from: usize) -> Option<usize> {
        let mut depth = 0_usize;
        let mut closes = |rest: &[u8]| {
            depth += usize::from(rest[0] == b'(');
            rest[0] == b')'
        };
        let first = self.has_bracket.then(|| find_unescaped(self.text, from, &mut closes)).flatten();
        self.has_bracket = first.is_some();
        // Stopping at the next quotation mark keeps the search linear.
        let last = find_unescaped(self.text, first?, |rest| {
            match rest[0] {
                b')' if depth == 0 => return true,
                b')' => depth -= 1,
                b'(' => depth += 1,
                _ => {}
            }
            matches!(rest, [b' ' | b'\n' | b'"', ..] | [b'\'', b'\'', ..])
        });
        last.filter(|&last| self.text[last..].starts_with(')')).or(first)
    }
}
