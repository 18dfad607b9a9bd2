//! The changes as Markdown, for a pull request.

use std::fmt;

use super::Change;

/// GitHub refuses a comment of more than 65,536 characters.
const MOST_BYTES: usize = 60_000;
const LONGEST_LINE: usize = 600;

/// What differs in some documents. It prints as Markdown that fits a job summary or a comment.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    documents: usize,
    lines: Vec<String>,
}

/// `text` as a code span, where no markup, mention, emoji or address takes effect.
fn literal(text: &str) -> String {
    let end = text.floor_char_boundary(LONGEST_LINE);
    let shown = text[..end].replace(char::is_control, " ") + if end < text.len() { "…" } else { "" };
    let fence = "`".repeat(shown.split(|c| c != '`').map(str::len).max().unwrap_or(0) + 1);
    format!("{fence} {shown} {fence}")
}

impl Summary {
    /// Adds the changes of the document `name`, if it has any.
    pub fn add(&mut self, name: &str, changes: &[Change]) {
        let line = |change: &Change| {
            let pages = change.pages.as_ref().map(|pages| match (pages.start(), pages.end()) {
                (first, last) if first == last => format!(", page {first}"),
                (first, last) => format!(", pages {first}–{last}"),
            });
            let place = change.location.as_ref().map(|place| format!(" at {}", literal(&place.to_string())));
            let (pages, place) = (pages.unwrap_or_default(), place.unwrap_or_default());
            let stress = if change.kind.is_cause() { "**" } else { "" };
            format!("- {stress}{}{stress}{pages}: {}{place}", change.kind, literal(&change.description))
        };
        if !changes.is_empty() {
            self.add_lines(name, changes.iter().map(line));
        }
    }

    /// Adds why the document `name` could not be compared.
    pub fn add_failure(&mut self, name: &str, reason: &str) {
        self.add_lines(name, [format!("- **not compared**: {}", literal(reason))]);
    }

    fn add_lines(&mut self, name: &str, lines: impl IntoIterator<Item = String>) {
        self.documents += 1;
        self.lines.push(format!("\n### {}\n", literal(name)));
        self.lines.extend(lines);
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("## Changed pages\n\n")?;
        match self.documents {
            0 => writeln!(f, "All pages match."),
            1 => writeln!(f, "1 document differs."),
            count => writeln!(f, "{count} documents differ."),
        }?;
        let mut bytes = 0;
        for (index, line) in self.lines.iter().enumerate() {
            bytes += line.len() + 1;
            if bytes > MOST_BYTES {
                return writeln!(
                    f,
                    "\nThere is no room for {} more lines. The report has all.",
                    self.lines.len() - index
                );
            }
            writeln!(f, "{line}")?;
        }
        Ok(())
    }
}
