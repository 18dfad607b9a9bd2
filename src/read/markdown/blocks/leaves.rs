//! The lines that no extension takes: code, raw HTML and prose.

use std::ops::Range;

use super::common::{self, Fence, HtmlEnd};
use super::containers::{CODE_INDENT, Kind, enter};
use super::line::Line;
use super::{Prose, Scanner, Setting, gitbook, held};
use crate::read::markdown::links;
use crate::read::markdown::{Extension, inlines};
use crate::source::Problem;

/// The block of lines that is open in the innermost container.
#[derive(Clone, Copy)]
pub(super) enum Leaf {
    None,
    Paragraph,
    Table,
    /// The definition of a link, whose destination is still to come.
    Label,
    /// `excess` is indentation that CommonMark is not to see.
    Listing {
        fence: Fence,
        excess: usize,
    },
    Html {
        end: HtmlEnd,
        excess: usize,
    },
}

impl<'a> Scanner<'a, '_, '_> {
    /// Writes `line` if it lies in a listing or in raw HTML.
    pub(super) fn continues_verbatim(&mut self, line: Line<'a>) -> Result<bool, Problem> {
        let leaf = self.leaf;
        match leaf {
            Leaf::Listing { fence, excess } => {
                let line = line.skip(excess);
                let is_last = fence.is_closed_by(line.text()) && line.indent() < CODE_INDENT;
                let line = if is_last { line.unindented() } else { line };
                self.write(line.spare, line, excess > 0)?;
                self.leaf = if is_last { Leaf::None } else { self.leaf };
            }
            Leaf::Html { end: HtmlEnd::BlankLine, .. } if line.is_blank() => return Ok(false),
            Leaf::Html { end: HtmlEnd::BlankLine, .. } if self.closes(line)? => {}
            Leaf::Html { end, excess } => self.html_line(line, end, excess)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn html_line(&mut self, line: Line<'a>, end: HtmlEnd, excess: usize) -> Result<(), Problem> {
        let line = line.skip(excess);
        let is_last = matches!(end, HtmlEnd::LineWith(end) if line.rest.to_ascii_lowercase().contains(end));
        self.leaf = if is_last { Leaf::None } else { Leaf::Html { end, excess } };
        self.write(line.spare, line, excess > 0).map(drop)
    }

    /// Writes a line in which nothing more opens, and returns the offset of the next one to scan.
    pub(super) fn leaf_line(&mut self, line: Line<'a>, is_rewritten: bool) -> Result<usize, Problem> {
        let (text, is_deep) = (line.text(), line.indent() >= CODE_INDENT);
        let excess = if is_deep && self.ignores_indent(line) { line.indent() } else { 0 };
        // A row may be indented as far as its author likes, to line up its first cell.
        let is_row = matches!(self.leaf, Leaf::Table) && self.entered == self.containers.len();
        let is_code = is_deep && excess == 0 && !is_row;
        let html = common::html(text, self.in_paragraph()).filter(|_| !inlines::is_badge(text, self.page));
        let starts_block =
            Fence::opening(text).is_some() || html.is_some() || common::is_heading(text) || common::is_rule(text);
        let is_lazy = self.in_paragraph() && !text.is_empty() && (is_code || !starts_block);
        let is_inside = self.entered == self.containers.len();
        if !is_lazy {
            self.close_from(self.entered)?;
        }
        let (shown, is_rewritten) = (line.skip(excess), is_rewritten || excess > 0);
        if text.is_empty() {
            self.leaf = Leaf::None;
            return self.write(0, line, is_rewritten).map(|_| line.next);
        }
        if is_code && !is_lazy {
            let code = line.skip(CODE_INDENT);
            (self.leaf, self.previous) = (Leaf::None, Some(Kind::Other));
            return self.write(CODE_INDENT + code.spare, code, is_rewritten).map(|_| line.next);
        }
        let follows_text = self.in_paragraph() && is_inside && !is_code;
        let (leaf, kind) = match (Fence::opening(text).filter(|_| !is_code), html.filter(|_| !is_code)) {
            (Some((fence, info)), _) if self.is_wrapper(fence, text, info) => {
                return self.write_mark(Kind::Other, Vec::new(), line).map(|()| line.next);
            }
            (Some((fence, _)), _) => (Leaf::Listing { fence, excess }, Kind::Listing),
            (_, Some(end)) => {
                self.previous = Some(Kind::Other);
                return self.html_line(line, end, excess.max(usize::from(is_rewritten))).map(|()| line.next);
            }
            _ if follows_text && common::is_underline(text) => {
                self.outline.prose.last_mut().into_iter().for_each(|prose| prose.setting = Setting::Heading);
                (Leaf::None, Kind::Other)
            }
            _ if follows_text && common::is_table_rule(text) => {
                self.make_header();
                (Leaf::Table, Kind::Table)
            }
            _ if !is_code && common::is_rule(text) => (Leaf::None, Kind::Other),
            _ if matches!(self.leaf, Leaf::Label) => (Leaf::None, Kind::Other),
            _ => match common::link_definition(text).filter(|_| self.at_block_start()) {
                Some((label, rest)) => {
                    self.page.labels.insert(links::key(label));
                    (if rest.trim().is_empty() { Leaf::Label } else { Leaf::None }, Kind::Other)
                }
                None => return self.prose(shown, is_rewritten),
            },
        };
        (self.leaf, self.previous) = (leaf, Some(kind));
        self.write(shown.indent(), shown.unindented(), is_rewritten).map(|_| line.next)
    }

    fn is_wrapper(&mut self, fence: Fence, text: &str, info: &str) -> bool {
        if info == "mdx-code-block" && self.page.has(Extension::Mdx) {
            self.wrapper = Some(fence);
            return true;
        }
        self.wrapper.take_if(|wrapper| wrapper.is_closed_by(text)).is_some()
    }

    /// Makes a row of the last line of the paragraph.
    fn make_header(&mut self) {
        let Some(Prose { range, .. }) = self.outline.prose.pop() else { return };
        let start = self.outline.passage.text[range.clone()].rfind('\n').map_or(range.start, |at| range.start + at);
        self.outline.prose.push(Prose { range: range.start..start, setting: Setting::Paragraph });
        self.outline.prose.push(Prose { range: start..range.end, setting: Setting::Row });
    }

    /// Writes a line of a paragraph, heading or table, with the lines that a formula in it holds on to.
    fn prose(&mut self, mut line: Line<'a>, is_rewritten: bool) -> Result<usize, Problem> {
        let closed = gitbook::closer_at_end(line.rest).and_then(|(before, closer)| {
            Some((before, self.containers.iter().rposition(|open| open.closer() == Some(&closer))?))
        });
        line.rest = closed.map_or(line.rest, |(before, _)| before);
        let (setting, leaf, kind) = match self.leaf {
            _ if common::is_heading(line.text()) && line.indent() < CODE_INDENT => {
                (Setting::Heading, Leaf::None, Kind::Other)
            }
            Leaf::Table => (Setting::Row, Leaf::Table, Kind::Table),
            _ => (Setting::Paragraph, Leaf::Paragraph, Kind::Paragraph),
        };
        self.heading = if setting == Setting::Heading { line.text() } else { self.heading };
        let mut range = self.write(line.indent(), line.unindented(), is_rewritten)?;
        while let Some(end) = held::reach(self, line).filter(|_| setting == Setting::Paragraph) {
            // These lines will be masked with the formula, so they need no markers.
            while let Some(next) = Line::at(&self.source.text, line.next).filter(|next| next.start < end) {
                line = enter(&self.containers, next).1;
                range.end = self.outline.write_rest(0, line, self.source).end;
            }
            line.rest = &line.rest[end.saturating_sub(self.source.range_of(line.rest).start)..];
        }
        let continues = self.in_paragraph() && setting == Setting::Paragraph;
        match self.outline.prose.last_mut().filter(|_| continues) {
            Some(paragraph) => paragraph.range.end = range.end,
            None => self.outline.prose.push(Prose { range, setting }),
        }
        (self.leaf, self.previous) = (leaf, Some(kind));
        closed.map_or(Ok(()), |(_, depth)| self.close_from(depth)).map(|()| line.next)
    }

    /// Writes a line as it was, or else anew with `spaces` before its rest. Returns where that rest now stands.
    fn write(&mut self, spaces: usize, line: Line, is_rewritten: bool) -> Result<Range<usize>, Problem> {
        let rest = self.source.range_of(line.rest);
        if is_rewritten || self.containers.iter().any(|container| container.is_rewritten) {
            self.write_markers(self.source.span(rest.start..rest.start))?;
            return Ok(self.outline.write_rest(spaces, line, self.source));
        }
        self.containers.iter_mut().for_each(|container| container.has_started = true);
        self.outline.passage.copy(self.source, line.start..rest.start);
        Ok(self.outline.write_rest(0, line, self.source))
    }
}
