//! The logical structure of a document: what each mark on a page is part of.

use crate::document::Marker;
use crate::source::Span;
use crate::style::Language;

/// An element of the structure, or none for what is only decoration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Tag(u32);

impl Tag {
    pub const ARTIFACT: Tag = Tag(u32::MAX);
    /// The parent of the outermost elements.
    pub const ROOT: Tag = Tag(u32::MAX - 1);

    pub fn index(self) -> Option<usize> {
        (self.0 < Tag::ROOT.0).then_some(self.0 as usize)
    }

    /// This tag after its structure has been appended to one of `count` elements.
    pub fn after(self, count: usize) -> Tag {
        self.index().map_or(self, |index| Tag((index + count) as u32))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Role {
    /// A stretch of its parent's own content. It keeps text in order among the parent's other children.
    Content,
    Paragraph,
    Heading(u8),
    List(Option<Marker>),
    ListItem,
    Label,
    ListBody,
    Quote,
    Code,
    Division,
    Table,
    Row,
    Cell {
        header: Option<Scope>,
        columns: usize,
        rows: usize,
    },
    Figure {
        description: Option<String>,
    },
    Formula {
        source: String,
    },
    Caption,
    Note,
    Reference,
    Link {
        description: String,
    },
    Contents,
    ContentsItem,
    Language(Language),
}

/// What a header cell heads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Column,
    Row,
}

#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub role: Role,
    pub parent: Tag,
    pub span: Span,
}

/// Elements in reading order, each after its parent.
#[derive(Clone, Debug, Default)]
pub(crate) struct Structure {
    pub elements: Vec<Element>,
}

impl Structure {
    /// All that lies within an artifact is one too.
    pub fn add(&mut self, role: Role, parent: Tag, span: Span) -> Tag {
        if parent == Tag::ARTIFACT {
            return parent;
        }
        self.elements.push(Element { role, parent, span });
        Tag(self.elements.len() as u32 - 1)
    }

    /// Returns how many elements came before those of `later`.
    pub fn append(&mut self, later: Structure) -> usize {
        let count = self.elements.len();
        self.elements.extend(
            later.elements.into_iter().map(|element| Element { parent: element.parent.after(count), ..element }),
        );
        count
    }
}
