//! pandoc's tree as its JSON has it, in version 1.21 (pandoc 2.10) and later.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;

/// The oldest version of the tree that has today's tables.
const OLDEST: [u32; 2] = [1, 21];

#[derive(Deserialize)]
pub(super) struct Document {
    pub meta: BTreeMap<String, Meta>,
    pub blocks: Vec<Block>,
}

impl Document {
    pub fn parse(json: &[u8]) -> Result<Document, serde_json::Error> {
        serde_json::from_slice(json)
    }

    /// Whether `json` says that it is of a version too old to read.
    pub fn is_outdated(json: &[u8]) -> bool {
        #[derive(Deserialize)]
        struct Versioned {
            #[serde(rename = "pandoc-api-version")]
            version: Vec<u32>,
        }
        serde_json::from_slice::<Versioned>(json).is_ok_and(|it| it.version[..] < OLDEST[..])
    }
}

#[derive(Deserialize)]
#[serde(tag = "t", content = "c")]
pub(super) enum Meta {
    #[serde(rename = "MetaMap")]
    Map(BTreeMap<String, Meta>),
    #[serde(rename = "MetaList")]
    List(Vec<Meta>),
    #[serde(rename = "MetaBool")]
    Bool(bool),
    #[serde(rename = "MetaString")]
    String(String),
    #[serde(rename = "MetaInlines")]
    Inlines(Vec<Inline>),
    #[serde(rename = "MetaBlocks")]
    Blocks(Vec<Block>),
}

#[derive(Default, Deserialize)]
pub(super) struct Attr {
    pub id: String,
    pub classes: Vec<String>,
    pub pairs: Vec<(String, String)>,
}

impl Attr {
    pub fn has(&self, class: &str) -> bool {
        self.classes.iter().any(|own| own == class)
    }
}

#[derive(Deserialize)]
#[serde(tag = "t", content = "c")]
#[expect(clippy::enum_variant_names, reason = "the names are pandoc's")]
pub(super) enum Block {
    /// A paragraph with no space round it, as in a tight list.
    Plain(Vec<Inline>),
    Para(Vec<Inline>),
    LineBlock(Vec<Vec<Inline>>),
    CodeBlock(Box<(Attr, String)>),
    /// The name of a format, and text in it.
    RawBlock(String, String),
    BlockQuote(Vec<Block>),
    /// The first number and the style of the numbers, and the items.
    OrderedList((i64, Numbering, IgnoredAny), Vec<Vec<Block>>),
    BulletList(Vec<Vec<Block>>),
    DefinitionList(Vec<(Vec<Inline>, Vec<Vec<Block>>)>),
    Header(usize, Box<Attr>, Vec<Inline>),
    HorizontalRule,
    Table(Box<Table>),
    Figure(Box<Attr>, Caption, Vec<Block>),
    Div(Box<Attr>, Vec<Block>),
    Null,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(tag = "t")]
pub(super) enum Numbering {
    LowerRoman,
    UpperRoman,
    LowerAlpha,
    UpperAlpha,
    #[serde(other)]
    Decimal,
}

/// A short form for lists of figures, and the caption itself.
#[derive(Default, Deserialize)]
pub(super) struct Caption(pub IgnoredAny, pub Vec<Block>);

#[derive(Deserialize)]
pub(super) struct Table {
    pub attr: Attr,
    pub caption: Caption,
    /// The alignment and the width of each.
    pub columns: Vec<(Alignment, IgnoredAny)>,
    pub head: Rows,
    pub bodies: Vec<Body>,
    pub foot: Rows,
}

#[derive(Deserialize)]
pub(super) struct Rows(pub IgnoredAny, pub Vec<Row>);

#[derive(Deserialize)]
pub(super) struct Body {
    _attr: IgnoredAny,
    /// How many columns at the start of each row are headers.
    pub header_columns: usize,
    pub head: Vec<Row>,
    pub rows: Vec<Row>,
}

#[derive(Deserialize)]
pub(super) struct Row(pub IgnoredAny, pub Vec<Cell>);

#[derive(Deserialize)]
pub(super) struct Cell {
    pub attr: Attr,
    pub alignment: Alignment,
    pub rows: usize,
    pub columns: usize,
    pub body: Vec<Block>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(tag = "t")]
pub(super) enum Alignment {
    #[serde(rename = "AlignLeft")]
    Left,
    #[serde(rename = "AlignRight")]
    Right,
    #[serde(rename = "AlignCenter")]
    Center,
    #[serde(other)]
    Default,
}

#[derive(Deserialize)]
#[serde(tag = "t", content = "c")]
#[expect(clippy::enum_variant_names, reason = "the names are pandoc's")]
pub(super) enum Inline {
    Str(String),
    Space,
    SoftBreak,
    LineBreak,
    Emph(Vec<Inline>),
    Underline(Vec<Inline>),
    Strong(Vec<Inline>),
    Strikeout(Vec<Inline>),
    Superscript(Vec<Inline>),
    Subscript(Vec<Inline>),
    SmallCaps(Vec<Inline>),
    Quoted(Quotes, Vec<Inline>),
    /// The works, and the text as it was written.
    Cite(Vec<Citation>, Vec<Inline>),
    Code(Box<Attr>, String),
    Math(Formula, String),
    RawInline(String, String),
    Link(Box<Link>),
    Image(Box<Link>),
    Note(Vec<Block>),
    Span(Box<Attr>, Vec<Inline>),
}

#[derive(Deserialize)]
pub(super) struct Link {
    pub attr: Attr,
    pub content: Vec<Inline>,
    pub target: Target,
}

#[derive(Deserialize)]
pub(super) struct Target {
    pub address: String,
    pub title: String,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(tag = "t")]
pub(super) enum Quotes {
    SingleQuote,
    DoubleQuote,
}

impl Quotes {
    pub fn marks(self) -> (&'static str, &'static str) {
        match self {
            Quotes::SingleQuote => ("‘", "’"),
            Quotes::DoubleQuote => ("“", "”"),
        }
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(tag = "t")]
pub(super) enum Formula {
    DisplayMath,
    InlineMath,
}

#[derive(Deserialize)]
pub(super) struct Citation {
    #[serde(rename = "citationId")]
    pub key: String,
    #[serde(rename = "citationPrefix")]
    pub prefix: Vec<Inline>,
    #[serde(rename = "citationSuffix")]
    pub suffix: Vec<Inline>,
    #[serde(rename = "citationMode")]
    pub mode: CitationMode,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(tag = "t")]
pub(super) enum CitationMode {
    AuthorInText,
    SuppressAuthor,
    NormalCitation,
}

/// The words of `content`, with each emphasis between two of `emphasis`, as our settings write it.
pub(super) fn words(content: &[Inline], emphasis: &str) -> String {
    let of = |inline: &Inline| match inline {
        Inline::Str(text) | Inline::Code(_, text) | Inline::Math(_, text) => text.clone(),
        Inline::Space | Inline::SoftBreak | Inline::LineBreak => " ".to_owned(),
        Inline::Emph(inner) => [emphasis, &words(inner, emphasis), emphasis].concat(),
        Inline::Quoted(quotes, inner) => [quotes.marks().0, &words(inner, emphasis), quotes.marks().1].concat(),
        Inline::Underline(inner)
        | Inline::Strong(inner)
        | Inline::Strikeout(inner)
        | Inline::Superscript(inner)
        | Inline::Subscript(inner)
        | Inline::SmallCaps(inner)
        | Inline::Cite(_, inner)
        | Inline::Span(_, inner) => words(inner, emphasis),
        Inline::Link(link) | Inline::Image(link) => words(&link.content, emphasis),
        Inline::RawInline(..) | Inline::Note(_) => String::new(),
    };
    content.iter().map(of).collect()
}

/// The words of the paragraphs in `blocks`, with a blank line between them.
pub(super) fn paragraphs(blocks: &[Block], emphasis: &str) -> String {
    let each =
        |blocks: &[Vec<Block>]| blocks.iter().map(|item| paragraphs(item, emphasis)).collect::<Vec<_>>().join("\n");
    let of = |block: &Block| match block {
        Block::Plain(content) | Block::Para(content) | Block::Header(_, _, content) => words(content, emphasis),
        Block::LineBlock(lines) => lines.iter().map(|line| words(line, emphasis)).collect::<Vec<_>>().join("\n"),
        Block::BlockQuote(inner) | Block::Div(_, inner) => paragraphs(inner, emphasis),
        Block::BulletList(items) | Block::OrderedList(_, items) => each(items),
        Block::CodeBlock(code) => code.1.clone(),
        _ => String::new(),
    };
    blocks.iter().map(of).filter(|text| !text.is_empty()).collect::<Vec<String>>().join("\n\n")
}
