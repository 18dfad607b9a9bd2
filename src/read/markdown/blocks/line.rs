//! A line of the source, as far as the containers round it have not used it up.

const TAB_STOP: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// Without its line feed.
    pub rest: &'a str,
    /// The columns that are left of a tab that was partly used.
    pub spare: usize,
    column: usize,
    /// The offsets at which this line and the next one start.
    pub start: usize,
    pub next: usize,
}

impl<'a> Line<'a> {
    pub fn at(text: &'a str, start: usize) -> Option<Line<'a>> {
        let whole = text[start..].split_inclusive('\n').next()?;
        Some(Line { rest: whole.trim_end_matches('\n'), spare: 0, column: 0, start, next: start + whole.len() })
    }

    /// What follows the indentation.
    pub fn text(&self) -> &'a str {
        self.rest.trim_start_matches([' ', '\t'])
    }

    pub fn is_blank(&self) -> bool {
        self.text().is_empty()
    }

    /// The columns of the indentation.
    pub fn indent(&self) -> usize {
        self.unindented().column - self.column
    }

    pub fn unindented(self) -> Line<'a> {
        self.skip(usize::MAX)
    }

    /// Without up to `columns` of its indentation.
    pub fn skip(mut self, mut columns: usize) -> Line<'a> {
        while columns > 0 {
            if self.spare == 0 {
                self.spare = match self.rest.as_bytes().first() {
                    Some(b' ') => 1,
                    Some(b'\t') => TAB_STOP - self.column % TAB_STOP,
                    _ => break,
                };
                self.rest = &self.rest[1..];
            }
            (self.spare, self.column, columns) = (self.spare - 1, self.column + 1, columns - 1);
        }
        self
    }

    /// Without its indentation and the first `bytes` of its text.
    pub fn after(self, bytes: usize) -> Line<'a> {
        let line = self.unindented();
        Line { rest: &line.rest[bytes..], column: line.column + bytes, ..line }
    }

    /// Nothing but its end.
    pub fn finished(self) -> Line<'a> {
        self.after(self.text().len())
    }
}
