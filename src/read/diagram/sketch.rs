//! What the two notations have in common: what each is asked for, and what it gives back.

/// A language that diagrams are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    Mermaid,
    Dot,
}

impl Notation {
    /// The notation that the language of a listing names, if any.
    pub fn named(language: &str) -> Option<Notation> {
        match language.to_ascii_lowercase().as_str() {
            "mermaid" => Some(Notation::Mermaid),
            "dot" | "graphviz" => Some(Notation::Dot),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Notation::Mermaid => "Mermaid",
            Notation::Dot => "Graphviz",
        }
    }
}

/// One of the ways to lay out the same diagram. The default is as the author wrote it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Arrangement {
    pub labels: Labels,
    /// It runs down the page where the author had it run across, or the other way round.
    pub turned: bool,
}

/// How soon a label goes on to another line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Labels {
    #[default]
    Usual,
    /// For a diagram that is too wide.
    Narrow,
    /// For a diagram that is too tall.
    Wide,
}

/// A diagram as its crate drew it.
pub(super) struct Sketch {
    pub svg: String,
    pub omission: Option<Omission>,
}

/// The most that the source asks for and the drawing lacks.
#[derive(Clone, Copy)]
pub(super) enum Omission {
    /// Icons beside the words of a label.
    Icons,
    Pictures,
}

/// Why a diagram cannot be drawn.
#[derive(Debug)]
pub(super) struct Failure {
    pub why: String,
    /// The byte of the source that is to blame, if one is.
    pub offset: Option<usize>,
}

impl Failure {
    pub fn new(why: impl Into<String>) -> Failure {
        Failure { why: why.into(), offset: None }
    }

    pub fn at(offset: usize, why: impl Into<String>) -> Failure {
        Failure { why: why.into(), offset: Some(offset) }
    }
}

/// Whether a list of font families asks for type of fixed width. All other type is set sans-serif.
pub(super) fn is_monospaced(families: &str) -> bool {
    let families = families.to_ascii_lowercase();
    ["mono", "courier", "consol", "menlo"].iter().any(|name| families.contains(name))
}
