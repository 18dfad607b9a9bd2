//! The one parser of containers: what a line must start with to stay inside each.

use super::line::Line;
use crate::document::Marker;
use crate::read::markdown::steps::Step;

/// A line that is indented this far is code, and no marker counts on it.
pub(super) const CODE_INDENT: usize = 4;

pub(super) struct Container {
    pub extent: Extent,
    pub kind: Kind,
    /// The marker that CommonMark is shown on its first line, if it is a list item. Any other is shown as a quotation.
    pub bullet: Option<String>,
    /// What it adds to the tree in place of the item or quotation, until its first line is written.
    pub steps: Option<Vec<Step>>,
    /// Whether CommonMark must be shown other text than the author wrote.
    pub is_rewritten: bool,
    pub has_started: bool,
}

/// Which lines belong to a container.
pub(super) enum Extent {
    /// Those that start with `>`, perhaps after a letter.
    Quoted(Option<char>),
    /// Those that are blank, or indented by this many columns.
    Indented(usize),
    /// All up to a closer. They may share the indentation of the opener.
    Fenced { closer: Closer, indent: usize },
}

/// The line that ends a fenced container.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Closer {
    Colons(usize),
    Slashes(usize),
    /// `{% endhint %}` or `{/blurb}`, by the name in it.
    Named(String),
}

/// What a block was, as far as the meaning of the next one depends on that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Paragraph,
    Table,
    Listing,
    Definition,
    Item(Marker),
    Other,
}

impl Container {
    /// A container that only an extension knows.
    pub fn new(extent: Extent, steps: Vec<Step>) -> Container {
        let steps = Some(steps);
        Container { extent, kind: Kind::Other, bullet: None, steps, is_rewritten: true, has_started: false }
    }

    pub fn fenced(closer: Closer, opener: Line, steps: Vec<Step>) -> Container {
        Container::new(Extent::Fenced { closer, indent: opener.indent() }, steps)
    }

    /// A container of CommonMark itself.
    pub fn common(extent: Extent) -> Container {
        Container { steps: None, is_rewritten: false, ..Container::new(extent, Vec::new()) }
    }

    /// The rest of `line`, if it goes on inside this container.
    pub fn admit<'a>(&self, line: Line<'a>) -> Option<Line<'a>> {
        match self.extent {
            Extent::Quoted(letter) => {
                let text = letter.map_or(Some(line.text()), |letter| line.text().strip_prefix(letter))?;
                let marker = line.text().len() - text.strip_prefix('>')?.len();
                (line.indent() < CODE_INDENT).then(|| line.after(marker).skip(1))
            }
            Extent::Indented(width) => (line.is_blank() || line.indent() >= width).then(|| line.skip(width)),
            Extent::Fenced { indent, .. } => Some(line.skip(indent)),
        }
    }

    pub fn closer(&self) -> Option<&Closer> {
        if let Extent::Fenced { closer, .. } = &self.extent { Some(closer) } else { None }
    }
}

/// The columns from the end of a list marker to the item's content, and that content.
pub(super) fn after_marker(rest: Line<'_>) -> Option<(usize, Line<'_>)> {
    match rest.indent() {
        _ if rest.is_blank() => Some((1, rest)),
        0 => None,
        gap @ ..=CODE_INDENT => Some((gap, rest.skip(gap))),
        _ => Some((1, rest.skip(1))),
    }
}

/// How many of `containers` a line goes on in, and its rest.
pub(super) fn enter<'a>(containers: &[Container], mut line: Line<'a>) -> (usize, Line<'a>) {
    for (count, container) in containers.iter().enumerate() {
        match container.admit(line) {
            Some(rest) => line = rest,
            None => return (count, line),
        }
    }
    (containers.len(), line)
}
