//! What an extension makes of the text that it recognises: a few steps that add to the tree.

use super::Passage;
use super::attributes::Attributes;
use super::jsx::JsxTag;
use super::listing::Excerpt;
use crate::document::{Block, BlockKind, Command, Inline, InlineKind, Marker, Style};
use crate::read::html::{Element, Piece, Role};
use crate::source::{Concern, Problem, Span};

pub(crate) enum Step {
    /// Opens an element. Without a `Close`, it ends with the block or container that it stands in.
    Open(Element),
    Close,
    Piece(Piece),
    /// Markdown that runs along a line, such as a title.
    Line(Passage),
    /// Markdown that may hold blocks, such as the cell of a grid table.
    Blocks(Passage),
    Tag(JsxTag),
    /// A name in MDX's braces.
    Expression(String, Span),
    /// A web address that stands bare in the text.
    Address(String, Span),
    /// The destination of the link round it, which CommonMark would refuse for its spaces.
    Destination(String),
    /// A listing of a file.
    Excerpt(Excerpt),
    Attributes(Owner, Attributes),
    /// Makes a term of the paragraph before.
    Term,
    /// The marker of the list item that starts here.
    Marker(Marker),
    Report(Problem),
}

/// What a list of attributes is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Owner {
    /// The link, picture, code or emphasis that it touches. With none, the list was ordinary text.
    Phrase,
    EnclosingBlock,
    PreviousBlock,
    NextBlock,
}

impl Step {
    pub fn open(role: Role, span: Span) -> Step {
        Step::Open(Element::new(role, span))
    }

    pub fn styled(change: impl FnOnce(&mut Style), span: Span) -> Step {
        Step::Open(Element::styled(change, span))
    }

    pub fn text(text: impl Into<String>, span: Span) -> Step {
        Step::inline(InlineKind::Text(text.into()), span)
    }

    pub fn styled_text(change: impl FnOnce(&mut Style), text: impl Into<String>, span: Span) -> Step {
        Step::Piece(Piece::Inline(Inline::styled(Style::with(change), vec![Inline::text(text, span)], span)))
    }

    pub fn inline(kind: InlineKind, span: Span) -> Step {
        Step::Piece(Piece::Inline(Inline::new(kind, span)))
    }

    pub fn block(kind: BlockKind, span: Span) -> Step {
        Step::Piece(Piece::Block(Block::new(kind, span)))
    }

    /// Ends the paragraph that loose text has begun.
    pub fn paragraph_end(span: Span) -> Step {
        Step::Piece(Piece::Block(Block::placeholder(span)))
    }

    pub fn command(command: Command, span: Span) -> Step {
        Step::block(BlockKind::Command(command), span)
    }

    pub fn warn(concern: Concern, span: Span, message: impl Into<String>) -> Step {
        Step::Report(Problem::warning(concern, span, message))
    }

    /// Opens a note that is written where it is called.
    pub fn note(span: Span) -> Step {
        let note = move |content| {
            let body = vec![Block::new(BlockKind::Paragraph(content), span)];
            vec![Piece::Inline(Inline::new(InlineKind::Note(body), span))]
        };
        Step::open(Role::Line(Box::new(note)), span)
    }

    /// An element with nothing but `title` in it.
    pub fn around(role: Role, title: Passage) -> [Step; 3] {
        [Step::open(role, title.whole()), Step::Line(title), Step::Close]
    }
}
