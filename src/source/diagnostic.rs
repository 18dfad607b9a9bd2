//! Errors and warnings, as values.

use std::fmt;
use std::path::PathBuf;

use super::{Concern, Span};

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// A note on a choice that was made, or a message that the manuscript asked to show.
    Info,
    /// The pages were made, but may not be what the author meant.
    Warning,
    /// No pages were made.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Severity::Info => "info",
            Severity::Warning => "warning",
            Severity::Error => "error",
        })
    }
}

/// A diagnostic as the stages raise it: its place is still a span.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Problem {
    pub severity: Severity,
    /// Every warning and note has one.
    pub concern: Option<Concern>,
    pub span: Span,
    pub message: String,
    pub hint: Option<String>,
}

impl Problem {
    pub fn error(span: Span, message: impl Into<String>) -> Problem {
        Problem { severity: Severity::Error, concern: None, span, message: message.into(), hint: None }
    }

    /// The result may be wrong. It fails a strict build.
    pub fn warning(concern: Concern, span: Span, message: impl Into<String>) -> Problem {
        Problem { severity: Severity::Warning, concern: Some(concern), ..Problem::error(span, message) }
    }

    /// A choice was made on the author's behalf. It fails nothing.
    pub fn note(concern: Concern, span: Span, message: impl Into<String>) -> Problem {
        Problem { severity: Severity::Info, ..Problem::warning(concern, span, message) }
    }

    /// A message of the manuscript's own.
    pub fn info(span: Span, message: impl Into<String>) -> Problem {
        Problem { severity: Severity::Info, ..Problem::error(span, message) }
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Problem {
        self.hint = Some(hint.into());
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Hints at the candidate nearest to a misspelt `name`, if one is near.
    pub fn suggest<S: AsRef<str>>(self, name: &str, candidates: impl IntoIterator<Item = S>) -> Problem {
        let name: String = name.chars().take(80).flat_map(char::to_lowercase).collect();
        let nearest = candidates
            .into_iter()
            .map(|known| (strsim::damerau_levenshtein(&name, &known.as_ref().to_lowercase()), known))
            .min_by_key(|(distance, _)| *distance);
        match nearest {
            Some((distance, known)) if distance <= (name.len() / 3).max(2) => {
                self.hint(format!("did you mean `{}`?", known.as_ref()))
            }
            _ => self,
        }
    }
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file, as it was named.
    pub path: PathBuf,
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
    /// The text of the line. Of a very long line, only the part round the place.
    pub excerpt: String,
    /// The bytes of `excerpt` that the diagnostic is about.
    pub marked: std::ops::Range<usize>,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path.display(), self.line, self.column)
    }
}

/// An error, warning or message about a document.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// The stable name of a warning or note, which the `allow` setting takes.
    pub code: Option<&'static str>,
    /// What happened, in one line.
    pub message: String,
    /// What to do about it.
    pub hint: Option<String>,
    /// Where it happened, if a file is to blame.
    pub location: Option<Location>,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = &self.location {
            write!(f, "{location}: ")?;
        }
        write!(f, "{}: {}", self.severity, self.message)?;
        self.hint.iter().try_for_each(|hint| write!(f, " ({hint})"))
    }
}
