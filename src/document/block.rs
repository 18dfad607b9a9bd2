//! Components that stack down the page.

use super::{
    AnchorId, Command, Direction, Inline, InlineKind, Label, NoteId, Picture, Serial, Style, Target, plain_text,
};
use crate::source::Span;
use crate::style::{Align, Color};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Block {
    pub kind: BlockKind,
    pub span: Span,
    /// Names that links and references may use. Binding adds a heading's own text and slug.
    pub labels: Vec<Label>,
    /// Set by binding, on headings and on whatever has a label.
    pub anchor: Option<AnchorId>,
}

impl Block {
    pub fn new(kind: BlockKind, span: Span) -> Block {
        Block { kind, span, labels: Vec::new(), anchor: None }
    }

    /// A block that prints nothing, for labels and anchors to stand on.
    pub fn placeholder(span: Span) -> Block {
        Block::new(BlockKind::Styled { style: Box::default(), body: Vec::new() }, span)
    }

    /// `body` in the style of this name.
    pub fn named(name: &str, body: Vec<Block>, span: Span) -> Block {
        let style = Box::new(Style::with(|style| style.named = Some(name.to_owned())));
        Block::new(BlockKind::Styled { style, body }, span)
    }

    /// Whether it prints nothing where it stands: a place to link to, a command that only turns the page or the like,
    /// or what is left of a note.
    pub fn is_idle(&self) -> bool {
        match &self.kind {
            BlockKind::Styled { body, .. } => body.is_empty(),
            BlockKind::Command(command) => !command.is_part(),
            BlockKind::Paragraph(content) => {
                matches!(content[..], [Inline { kind: InlineKind::Call { first: false, marked: false, .. }, .. }])
            }
            _ => false,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum BlockKind {
    Paragraph(Vec<Inline>),
    Heading(Heading),
    Quote {
        body: Vec<Block>,
        source: Option<Vec<Inline>>,
    },
    List(Vec<ListItem>),
    Definitions(Vec<Definition>),
    Code(Box<Code>),
    Figure(Box<Figure>),
    Table(Box<Table>),
    /// A displayed formula in TeX notation. Binding numbers it if it is `numbered`, and its lines count on from `number`.
    Equation {
        tex: String,
        numbered: bool,
        number: Option<Serial>,
    },
    /// A call-out or titled box.
    Aside {
        tone: Tone,
        title: Option<Vec<Inline>>,
        body: Vec<Block>,
    },
    /// `width` narrows the measure.
    Aligned {
        align: Align,
        width: Option<Extent>,
        body: Vec<Block>,
    },
    /// Blocks that share an inline style. With the default style, a plain group; with an empty
    /// body, a place for a label.
    Styled {
        style: Box<Style>,
        body: Vec<Block>,
    },
    Verse(Stanza),
    Rule,
    /// What binding makes of a rule between scenes, unless the `scene-break` setting keeps it a rule.
    SceneBreak,
    /// Made by binding: the lines of a table of contents, an index or the like.
    Entries(Listed, Vec<ListedLine>),
    /// The text of a note that [`InlineKind::NoteReference`](super::InlineKind) calls by `key`.
    /// Binding takes it out of the flow. With `keeps_key` the note is numbered by its key,
    /// otherwise by counting.
    Note {
        key: String,
        keeps_key: bool,
        body: Vec<Block>,
    },
    Command(Command),
    /// Binding carries it out, and leaves none.
    Direction(Direction),
}

impl BlockKind {
    /// A link in the place of what cannot be shown, centred as that would be, with its caption under it. A numbered
    /// caption keeps its `name`, such as "Figure 3", so that the count has no gap.
    pub fn stand_in(mut link: Inline, mut caption: Caption, name: Option<String>) -> BlockKind {
        let span = link.span;
        let is_repeated = plain_text(&caption.content) == plain_text(std::slice::from_ref(&link));
        let mut lines = Vec::new();
        match &mut link.kind {
            InlineKind::Link(_, words) if is_repeated && !caption.content.is_empty() => {
                *words = std::mem::take(&mut caption.content);
                caption.content.push(link);
            }
            _ => lines.push(vec![link]),
        }
        if let Some(name) = name {
            let label = format!("{name}{}", if caption.content.is_empty() { "" } else { ": " });
            caption.content.insert(
                0,
                Inline::styled(
                    Style::with(|style| style.bold = true),
                    vec![Inline::text(label, span.slice(0..0))],
                    span,
                ),
            );
        }
        lines.extend(Some(caption.content).filter(|content| !content.is_empty()));
        let body = vec![Block::new(BlockKind::Paragraph(lines.join(&Inline::new(InlineKind::Break, span))), span)];
        BlockKind::Aligned { align: Align::Center, width: None, body }
    }

    /// Its blocks, if it only styles or aligns them, so that they are still part of the text round it.
    pub fn group(&mut self) -> Option<&mut Vec<Block>> {
        if let BlockKind::Styled { body, .. } | BlockKind::Aligned { body, .. } = self { Some(body) } else { None }
    }

    /// The runs of blocks directly within it.
    pub fn bodies(&mut self) -> Vec<&mut Vec<Block>> {
        match self {
            BlockKind::Quote { body, .. }
            | BlockKind::Aside { body, .. }
            | BlockKind::Aligned { body, .. }
            | BlockKind::Styled { body, .. }
            | BlockKind::Note { body, .. } => vec![body],
            BlockKind::List(items) => items.iter_mut().map(|item| &mut item.body).collect(),
            BlockKind::Definitions(definitions) => {
                definitions.iter_mut().map(|definition| &mut definition.body).collect()
            }
            BlockKind::Table(table) => {
                table.rows.iter_mut().flat_map(|row| &mut row.cells).map(|cell| &mut cell.body).collect()
            }
            _ => Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Heading {
    /// 1 for a chapter, more for sections; 0 for the title of a part.
    pub level: u8,
    pub content: Vec<Inline>,
    /// Whether it takes a number when the `numbering` setting is on.
    pub numbered: bool,
    /// Whether the contents and the outline list it.
    pub listed: bool,
    /// Set by binding.
    pub number: Option<String>,
    /// Set by binding: a line above the title that stands for the number, such as "Chapter One".
    pub label: Option<String>,
    /// Whether its level and its being numbered are settled by a project's own summary, whatever its words say.
    pub is_fixed: bool,
    /// Set by binding, on the headings of the running text.
    pub division: Option<Box<Division>>,
}

/// What a heading means for the text after it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Division {
    /// The numbered chapter that the text is in, for its figures to be counted by.
    pub chapter: Option<(u32, Numerals)>,
    /// What a cross-reference calls the heading, and by which number: "Chapter" and "3".
    pub name: Option<(String, String)>,
}

impl Heading {
    pub fn new(level: usize, content: Vec<Inline>) -> Heading {
        let level = level.min(u8::MAX.into()) as u8;
        Heading {
            level,
            content,
            numbered: true,
            listed: true,
            number: None,
            label: None,
            is_fixed: false,
            division: None,
        }
    }
}

/// Lines that keep their ends and their indents.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stanza {
    pub lines: Vec<VerseLine>,
    /// Whether it is a speech in a play, whose first line opens with the speaker's name.
    pub speech: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct VerseLine {
    /// In spaces of the manuscript.
    pub indent: u8,
    pub content: Vec<Inline>,
}

/// What a generated list is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Listed {
    /// Headings, figures or tables, each with its page.
    Contents,
    Index,
    References,
}

/// One entry of a generated list. If it turns over, the rest hangs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ListedLine {
    /// 1 for an entry, more for those under it; 0 for the title of a part or a letter of the index.
    pub depth: u8,
    /// What stands in a column of its own before the words.
    pub number: Option<String>,
    pub content: Vec<Inline>,
    /// The place whose page ends the line.
    pub leads_to: Option<AnchorId>,
    pub span: Span,
}

impl ListedLine {
    pub fn new(depth: u8, content: Vec<Inline>, span: Span) -> ListedLine {
        ListedLine { depth, number: None, content, leads_to: None, span }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ListItem {
    pub marker: Marker,
    pub body: Vec<Block>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Marker {
    Bullet,
    Number(u64, Numerals),
    Check(bool),
    Radio(bool),
    /// A branch of a tree of files.
    Branch,
    /// Made by binding: the number of an endnote, which leads back to its call.
    Note(NoteId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Numerals {
    Arabic,
    LowerLatin,
    UpperLatin,
    LowerRoman,
    UpperRoman,
}

/// A term and its description. Either may be empty, where several share the other.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Definition {
    pub term: Vec<Inline>,
    pub body: Vec<Block>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Code {
    /// A name or file extension. Layout warns if it knows no such language.
    pub language: Option<String>,
    /// The lines, without a last line feed.
    pub text: String,
    /// Where `text` stands, as nearly as the reader can tell.
    pub text_span: Span,
    pub caption: Caption,
    pub float: Option<Side>,
    pub width: Option<Extent>,
    /// The name of the file or tab that it belongs to, which stands above it and has no number.
    pub title: Vec<Inline>,
    /// The number of its first line, if its lines are numbered.
    pub first_line: Option<u32>,
    /// The lines that stand out, counted from 0 and in order.
    pub marks: Vec<(usize, LineMark)>,
    /// Whether it stays on one page if it fits on one, as a drawing must.
    pub keep_together: bool,
    /// Set by binding, if it is counted as the figure or table that running it would make.
    pub stands_for: Option<super::Namespace>,
}

/// Why a line of a listing stands out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineMark {
    Highlighted,
    Added,
    Removed,
}

/// The words beside a figure, table or listing.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Caption {
    pub content: Vec<Inline>,
    /// Set by binding, where there is content or a cross-reference needs a number.
    pub number: Option<Serial>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Figure {
    pub picture: Picture,
    pub float: Option<Side>,
    pub caption: Caption,
    pub link: Option<Target>,
    /// Whether it fills a page of its own, out to the bleed.
    pub plate: bool,
}

impl Figure {
    pub fn new(picture: Picture) -> Figure {
        Figure { picture, float: None, caption: Caption::default(), link: None, plate: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

/// A width or height that the author gave.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Extent {
    Pixels(f64),
    Points(f64),
    Ems(f64),
    /// Of the measure, or of the height of the text area.
    Percent(f64),
}

impl Extent {
    /// A length in one of the common units of CSS. A bare number is in pixels.
    pub fn of_css(amount: f64, unit: &str) -> Option<Extent> {
        Some(match unit {
            "" | "px" => Extent::Pixels(amount),
            "pt" => Extent::Points(amount),
            "mm" => Extent::Points(amount * 72.0 / 25.4),
            "cm" => Extent::Points(amount * 72.0 / 2.54),
            "in" => Extent::Points(amount * 72.0),
            "em" | "rem" => Extent::Ems(amount),
            "%" | "vw" => Extent::Percent(amount),
            _ => return None,
        })
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Table {
    /// Leading rows of header cells alone are repeated on each page.
    pub rows: Vec<Row>,
    pub caption: Caption,
    /// A rule that the author drew under the last row.
    pub rule_below: Option<Stroke>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Row {
    /// From the first column on, passing over places that a cell above spans into, as in HTML.
    pub cells: Vec<Cell>,
    /// A rule that the author drew above this row.
    pub rule_above: Option<Stroke>,
    /// Layout tints the row with it.
    pub color: Option<Color>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cell {
    pub body: Vec<Block>,
    pub header: bool,
    pub align: Option<Align>,
    pub columns: usize,
    pub rows: usize,
}

impl Cell {
    pub fn new(body: Vec<Block>) -> Cell {
        Cell { body, header: false, align: None, columns: 1, rows: 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stroke {
    Solid,
    Dashed,
    Dotted,
}

/// The colour of a call-out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tone {
    Plain,
    Note,
    Tip,
    Important,
    Warning,
    Caution,
}
