//! A paragraph as one string with styles, before it is shaped.

use std::ops::Range;
use std::sync::Arc;

use super::context::Context;
use super::geometry::Footnote;
use super::type_style::TypeStyle;
use crate::document::{AnchorId, LineMark, Target};
use crate::page::{Destination, Item, Tag};
use crate::source::{Concern, Problem, Span};
use crate::style::Length;

pub(super) struct Text<'a> {
    /// A line feed forces a break.
    pub string: String,
    /// They cover the string, in order.
    pub fragments: Vec<Fragment<'a>>,
    /// The notes that start at each offset.
    pub notes: Vec<(usize, Footnote)>,
    pub anchors: Vec<(usize, AnchorId)>,
    pub style: TypeStyle<'a>,
    pub format: Format,
    pub drop_cap: Option<DropCap<'a>>,
    /// In the order of their bases.
    pub readings: Vec<Reading<'a>>,
    /// Where in the manuscript the text from each offset came from.
    pub origins: Vec<(usize, Span)>,
}

/// A large first letter, which the first lines make room for.
pub(super) struct DropCap<'a> {
    pub letter: Arc<Text<'a>>,
    /// An opening quotation mark, which hangs before it.
    pub quote: Option<Arc<Text<'a>>>,
    /// How far below the first baseline it stands, and how many lines it is beside.
    pub baseline: Length,
    pub lines: u32,
}

/// Ruby: small text that stands above some fragments, which no line break parts.
pub(super) struct Reading<'a> {
    pub base: Range<usize>,
    pub text: Arc<Text<'a>>,
}

/// What belongs to the paragraph as a whole.
#[derive(Clone, Default)]
pub(super) struct Format {
    /// Whether it is left blank unless it is first or last in its region, as the mark of a scene break is.
    pub shows_only_at_turn: bool,
    pub indent: Length,
    /// The indent of every line but the first.
    pub hang: Length,
    pub setting: Setting,
    pub gutter: Gutter,
    /// `None` lets the text decide.
    pub right_to_left: Option<bool>,
    /// The last line leads on to this anchor's page number.
    pub leads_to: Option<(AnchorId, Tag)>,
}

/// What stands before a line of a listing, in its indent.
#[derive(Clone, Copy, Default)]
pub(super) struct Gutter {
    /// Its number, and the digits that the listing's last number has.
    pub number: Option<(u32, u8)>,
    pub mark: Option<LineMark>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Setting {
    #[default]
    Prose,
    /// A heading, which no page break divides.
    Title,
    /// The same, or a caption, with its last line as long as the others.
    Balanced,
    /// One line of code, whose wrapped parts are marked.
    Code,
}

/// Text of one style, or one object.
#[derive(Clone)]
pub(super) struct Fragment<'a> {
    pub bytes: Range<usize>,
    pub style: TypeStyle<'a>,
    pub span: Span,
    pub tag: Tag,
    pub link: Option<(Destination, Tag)>,
    pub content: Content,
    pub room: Room,
    /// No line may start with it.
    pub glued: bool,
}

#[derive(Clone)]
pub(super) enum Content {
    Letters,
    /// Digits that keep the place for an anchor's page number.
    PageOf(AnchorId),
    Object(Object),
}

/// Space that a fragment takes besides its glyphs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Room {
    None,
    Padded(Length),
    /// It is at least this wide, and later lines hang at its end.
    Tab(Length),
}

/// A finished box in a line: a formula, picture or blank. Its items lie about its baseline.
#[derive(Clone, Default)]
pub(super) struct Object {
    pub width: Length,
    pub above: Length,
    pub below: Length,
    pub items: Vec<Item>,
}

impl<'a> Text<'a> {
    pub fn new(style: TypeStyle<'a>) -> Text<'a> {
        Text {
            string: String::new(),
            // Most texts have just one, and there may be very many texts.
            fragments: Vec::with_capacity(1),
            notes: Vec::new(),
            anchors: Vec::new(),
            style,
            format: Format::default(),
            drop_cap: None,
            readings: Vec::new(),
            origins: Vec::new(),
        }
    }

    /// A text of one fragment.
    pub fn plain(string: &str, style: &TypeStyle<'a>, span: Span, tag: Tag) -> Text<'a> {
        let mut text = Text::new(style.clone());
        text.push(string, style, span, tag);
        text
    }

    /// Makes room for so many more `bytes`, in so many `fragments`.
    pub fn reserve(&mut self, bytes: usize, fragments: usize) {
        self.string.reserve_exact(bytes);
        self.fragments.reserve_exact(fragments);
        self.origins.reserve_exact(fragments);
    }

    /// Makes the last fragment longer. How the manuscript was wrapped or escaped must not show on the page.
    pub fn extend(&mut self, string: &str, span: Span) {
        self.origins.push((self.string.len(), span));
        self.string.push_str(string);
        self.fragments.last_mut().into_iter().for_each(|last| last.bytes.end = self.string.len());
    }

    /// Where `bytes` stand in the manuscript.
    pub fn span_of(&self, bytes: Range<usize>) -> Span {
        let point = |at: usize, length: usize| {
            let (start, span) = self.origins[self.origins.partition_point(|(start, _)| *start <= at) - 1];
            span.slice(at - start..at - start + length)
        };
        point(bytes.start, 0).to(point(bytes.end.max(bytes.start + 1) - 1, 1))
    }

    /// Adds `string` as it is. The caller may go on to change the fragment.
    pub fn push(&mut self, string: &str, style: &TypeStyle<'a>, span: Span, tag: Tag) -> &mut Fragment<'a> {
        let start = self.string.len();
        self.origins.push((start, span));
        self.string.push_str(string);
        let (bytes, style) = (start..self.string.len(), style.clone());
        self.fragments.push_mut(Fragment {
            bytes,
            style,
            span,
            tag,
            link: None,
            content: Content::Letters,
            room: Room::None,
            glued: false,
        })
    }
}

impl Text<'_> {
    /// Drops spaces and line breaks at the end.
    pub fn trim_end(&mut self) {
        self.string.truncate(self.string.trim_end_matches([' ', '\n']).len());
        let end = self.string.len();
        self.fragments.retain(|fragment| fragment.bytes.start < end);
        self.fragments.last_mut().into_iter().for_each(|last| last.bytes.end = end);
    }
}

/// A control character has no glyph, so a sign stands for it, with a warning.
pub(super) fn visible_control(c: char, span: Span, cx: &Context<'_>) -> char {
    cx.report(Problem::warning(
        Concern::MissingCharacter,
        span,
        format!("the control character U+{:04X} is shown as `\u{FFFD}`", c as u32),
    ));
    '\u{FFFD}'
}

/// Where a link to `target` leads, if anywhere.
pub(super) fn destination_of(target: &Target) -> Option<Destination> {
    match target {
        Target::Anchor(anchor) => Some(Destination::Anchor(*anchor)),
        Target::Url(url) => Some(Destination::Url(url.as_str().into())),
        _ => None,
    }
}

/// The entries of a list, ordered by offset, that lie in `bytes`.
pub(super) fn among<T>(list: &[(usize, T)], bytes: Range<usize>) -> Range<usize> {
    let index = |offset: usize| list.partition_point(|(at, _)| *at < offset);
    index(bytes.start)..index(bytes.end)
}
