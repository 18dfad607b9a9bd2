//! Environments of LaTeX: displayed formulas, aligned text, lists, tables and floats.

use super::Translator;
use crate::document::{Command, Marker, Numerals};
use crate::read::html::{Element, Piece, Role};
use crate::read::markdown::steps::Step;
use crate::read::markdown::{Extension, labels, math};
use crate::source::{Span, limits};
use crate::style::Align;

impl Translator<'_> {
    /// Translates the environment `name`, whose `\begin` has been read, and takes it off `rest`.
    pub(super) fn environment(&mut self, name: &str, rest: &mut &str, span: Span) -> Option<()> {
        let kind = name.trim_end_matches('*');
        // What these hold is Markdown, so their two ends are commands of their own.
        let command = match kind {
            "landscape" => Some(Command::Landscape),
            "multicols" => Some(Command::Columns(self.argument(rest)?.trim().parse().ok().filter(|count| *count > 0)?)),
            "appendices" => Some(Command::Appendix),
            _ => None,
        };
        if let Some(command) = command {
            self.steps.push(Step::command(command, span));
            return Some(());
        }
        let mut body = self.take_body(name, rest)?;
        let span = span.to(self.passage.span_of(body));
        if math::is_environment(kind) {
            let tex = format!("\\begin{{{name}}}{body}\\end{{{name}}}");
            self.steps.push(Step::Piece(Piece::Block(math::equation(&tex, None, span))));
            return Some(());
        }
        self.page.has(Extension::RawTex).then_some(())?;
        let mut element = Element::new(Role::Division, span);
        match kind {
            "comment" => return Some(()),
            "center" => element.look.align = Some(Align::Center),
            "flushleft" => element.look.align = Some(Align::Left),
            "flushright" => element.look.align = Some(Align::Right),
            "quote" | "quotation" | "verse" | "abstract" => element.role = Role::Quote,
            "minipage" | "spacing" => self.arguments(&mut body),
            "titlepage" | "small" | "footnotesize" | "sloppypar" | "samepage" | "singlespace" | "doublespace" => {}
            "figure" | "table" => {
                self.option(&mut body);
                let label = body.split_once("\\label{").and_then(|(_, after)| after.split_once('}'));
                element.look.labels.extend(label.map(|(name, _)| labels::label(name)));
                element.role = Role::Figure;
            }
            "itemize" | "enumerate" => return self.list(kind, body, span),
            "tabular" | "tabularx" | "longtable" | "tabbing" => return self.table(kind, body, span),
            _ => return None,
        }
        let was_in_float = self.is_in_float;
        self.is_in_float |= matches!(element.role, Role::Figure);
        self.within(Step::Open(element), body);
        self.is_in_float = was_in_float;
        Some(())
    }

    pub(super) fn environment_end(&mut self, name: &str, span: Span) -> Option<()> {
        match name.trim_end_matches('*') {
            "landscape" => self.steps.push(Step::command(Command::Portrait, span)),
            "multicols" => self.steps.push(Step::command(Command::Columns(1), span)),
            "appendices" => {}
            _ => return None,
        }
        Some(())
    }

    /// Takes all up to the matching `\end`, and that.
    fn take_body<'t>(&self, name: &str, rest: &mut &'t str) -> Option<&'t str> {
        let (begin, end) = (format!("\\begin{{{name}}}"), format!("\\end{{{name}}}"));
        let mut depth = 1;
        let at = self.page.budget.search(rest, |text| {
            text.match_indices('\\').map(|(at, _)| at).find(|at| {
                depth += isize::from(text[*at..].starts_with(&begin)) - isize::from(text[*at..].starts_with(&end));
                depth == 0
            })
        })?;
        let body = &rest[..at];
        *rest = &rest[at + end.len()..];
        Some(body)
    }

    fn list(&mut self, kind: &str, body: &str, span: Span) -> Option<()> {
        self.page.budget.affords(body.matches("\\item").count()).then_some(())?;
        let first = if kind == "itemize" { Marker::Bullet } else { Marker::Number(1, Numerals::Arabic) };
        self.steps.push(Step::open(Role::List { first, reversed: false }, span));
        for item in split(body, &["\\item ", "\\item\n"]).into_iter().skip(1) {
            self.within(Step::open(Role::Item(None), self.passage.span_of(item)), item);
        }
        self.steps.push(Step::Close);
        Some(())
    }

    fn table(&mut self, kind: &str, mut body: &str, span: Span) -> Option<()> {
        let is_tabbing = kind == "tabbing";
        if !is_tabbing {
            self.arguments(&mut body);
        }
        self.page.budget.affords(body.matches(['&', '\\']).count()).then_some(())?;
        let rows = split(body, &["\\\\"]);
        // A rule under the first row sets it apart as a header.
        let has_header =
            rows.len() > 2 && ["\\hline", "\\midrule"].iter().any(|rule| rows[1].trim_start().starts_with(rule));
        let is_rules = |row: &str| {
            row.split_whitespace()
                .all(|word| word.ends_with("line") && word.starts_with('\\') || word.ends_with("rule"))
        };
        self.steps.push(Step::open(Role::Table, span));
        for (at, mut row) in rows.into_iter().enumerate().filter(|(_, row)| !is_rules(row)) {
            self.option(&mut row);
            self.steps.push(Step::open(Role::Row, self.passage.span_of(row)));
            for cell in split(row, if is_tabbing { &["\\=", "\\>"] } else { &["&"] }) {
                let (columns, content) = self.spanning(cell).unwrap_or((1, cell.trim_end_matches([' ', '~'])));
                let role = Role::Cell { header: has_header && at == 0, columns, rows: 1 };
                self.within(Step::open(role, self.passage.span_of(cell)), content);
            }
            self.steps.push(Step::Close);
        }
        self.steps.push(Step::Close);
        Some(())
    }

    /// The columns and the content of a `\multicolumn`.
    fn spanning<'t>(&self, cell: &'t str) -> Option<(usize, &'t str)> {
        let (_, mut rest) = cell.split_once("\\multicolumn")?;
        let columns: usize = self.argument(&mut rest)?.trim().parse().ok()?;
        self.argument(&mut rest);
        Some((columns.clamp(1, limits::COLUMNS), self.argument(&mut rest)?))
    }
}

/// The parts of `text` between `separators` that lie in no group or inner environment.
fn split<'t>(text: &'t str, separators: &[&str]) -> Vec<&'t str> {
    let (mut parts, mut start, mut at, mut depth) = (Vec::new(), 0, 0, 0isize);
    while let Some(rest @ [first, ..]) = text.as_bytes().get(at..) {
        if let Some(separator) =
            separators.iter().find(|separator| depth == 0 && rest.starts_with(separator.as_bytes()))
        {
            parts.push(&text[start..at]);
            at += separator.len();
            start = at;
            continue;
        }
        depth += isize::from(*first == b'{' || rest.starts_with(b"\\begin{"));
        depth -= isize::from(*first == b'}' || rest.starts_with(b"\\end{"));
        at += if *first == b'\\' { 2 } else { 1 };
    }
    parts.push(&text[start..]);
    parts
}
