//! Dividing the document into sections that each start a page.

use super::PageStyle;
use crate::document::{AnchorId, Block, BlockKind, Command, Document, Front, InlineKind, Style};
use crate::layout::compose::is_invisible;
use crate::source::Span;
use crate::style::{ChapterStart, Settings, Sides};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Start {
    Page,
    Recto,
}

/// The page that a section starts on, as the settings and the commands before it have left it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Format {
    pub is_turned: bool,
    pub columns: u8,
}

pub(super) struct Section<'a> {
    pub start: Start,
    pub roman: bool,
    /// Of its first page.
    pub page_style: PageStyle,
    pub is_chapter: bool,
    pub format: Format,
    pub parts: Vec<Part<'a>>,
}

pub(super) enum Part<'a> {
    /// With the styles of the groups that it was taken out of.
    Block(&'a Block, Vec<(&'a Style, Span)>),
    Anchor(AnchorId),
    Cover,
    HalfTitle,
    Title,
    Copyright,
    /// The dedication, or the epigraph of the book.
    Motto(&'a Block),
    /// The abstract.
    Summary {
        has_page: bool,
    },
    Contents,
}

impl Part<'_> {
    pub fn is_place(&self) -> bool {
        match self {
            Part::Anchor(_) | Part::Block(Block { kind: BlockKind::Command(Command::Columns(_)), .. }, _) => true,
            Part::Block(Block { kind: BlockKind::Paragraph(content), .. }, _) => {
                is_invisible(content) && !content.iter().any(|inline| matches!(inline.kind, InlineKind::Call { .. }))
            }
            _ => false,
        }
    }
}

impl Section<'_> {
    /// A copy of its content, unless some of that is made from the settings.
    pub fn to_blocks(&self) -> Option<Vec<Block>> {
        let group = |style: &Style, body: Vec<Block>, span: Span| {
            Block::new(BlockKind::Styled { style: Box::new(style.clone()), body }, span)
        };
        let block = |part: &Part<'_>| match part {
            Part::Block(block, styles) => {
                Some(styles.iter().fold((*block).clone(), |inner, (style, span)| group(style, vec![inner], *span)))
            }
            Part::Anchor(anchor) => Some(Block { anchor: Some(*anchor), ..Block::placeholder(Span::NOWHERE) }),
            _ => None,
        };
        self.parts.iter().map(block).collect()
    }

    pub fn has_index(&self) -> bool {
        self.parts
            .iter()
            .any(|part| matches!(part, Part::Block(block, _) if block.kind == BlockKind::Command(Command::Index)))
    }

    pub fn is_cover(&self) -> bool {
        matches!(self.parts[..], [Part::Cover])
    }
}

/// Whether `block` may start a section.
fn divides(block: &Block) -> bool {
    match &block.kind {
        BlockKind::Heading(heading) => heading.level <= 1,
        BlockKind::Command(command) => !matches!(command, Command::Clear | Command::PageBreak),
        BlockKind::Styled { body, .. } => body.iter().any(divides),
        _ => false,
    }
}

fn flatten<'a>(blocks: &'a [Block], styles: &[(&'a Style, Span)], parts: &mut Vec<Part<'a>>) {
    for block in blocks {
        match &block.kind {
            // A named style sets its blocks off as one, which it cannot do across sections.
            BlockKind::Styled { style, body }
                if style.named.is_none() || body.is_empty() || body.iter().any(divides) =>
            {
                parts.extend(block.anchor.map(Part::Anchor));
                flatten(body, &[styles, &[(style, block.span)]].concat(), parts);
            }
            _ => parts.push(Part::Block(block, styles.to_vec())),
        }
    }
}

struct Divider<'a> {
    sections: Vec<Section<'a>>,
    roman: bool,
    format: Format,
    /// The next part opens a new section in this way.
    pending: Option<Start>,
}

impl<'a> Divider<'a> {
    fn ask(&mut self, start: Start) {
        self.pending = self.pending.filter(|pending| *pending == Start::Recto).or(Some(start));
    }

    /// Adds what comes before the contents. Returns whether any of it has a page of its own, so that it all ends there.
    fn front(&mut self, front: &'a Front, settings: &Settings, right_hand: Start) -> bool {
        let has_title = !front.title.is_empty();
        let has_pages = settings.title_page || settings.chapter_start != ChapterStart::None;
        let has_title_page = settings.title_page && has_title;
        let mottoes = || [&front.dedication, &front.epigraph].into_iter().flatten().map(Part::Motto);
        let summary = (!front.summary.is_empty()).then_some(Part::Summary { has_page: has_title_page });
        let half_title = (settings.half_title && has_title_page).then_some(Part::HalfTitle);
        let title = has_title_page.then_some(Part::Title);
        let copyright = (has_title_page && !front.copyright.is_empty()).then_some(Part::Copyright);
        for page in [half_title, title, copyright].into_iter().flatten().chain(mottoes().filter(|_| has_pages)) {
            // The copyright is on the back of the title.
            if matches!(page, Part::Copyright) {
                self.pending = Some(Start::Page);
            }
            self.add(page, PageStyle::Bare, false);
            self.ask(right_hand);
        }
        let has_own_pages = !self.sections.is_empty();
        if has_title_page {
            summary.into_iter().for_each(|summary| self.add(summary, PageStyle::Opening, true));
            self.ask(right_hand);
        } else {
            let above_text =
                has_title.then_some(Part::Title).into_iter().chain(mottoes().filter(|_| !has_pages)).chain(summary);
            above_text.for_each(|part| self.add(part, PageStyle::Opening, false));
        }
        has_own_pages
    }

    /// Takes back the figures that are all of their file before the heading at `span`.
    fn take_logos(&mut self, span: Span) -> Vec<Part<'a>> {
        let Some(last) = self.sections.last_mut().filter(|_| self.pending.is_none()) else { return Vec::new() };
        let is_in_file = |part: &Part<'a>| matches!(part, Part::Block(block, _) if block.span.file == span.file);
        let first = last.parts.iter().rposition(|part| !is_in_file(part)).map_or(0, |at| at + 1);
        let is_figure = |part: &Part<'a>| matches!(part, Part::Block(Block { kind: BlockKind::Figure(_), .. }, _));
        if !(1..=2).contains(&(last.parts.len() - first)) || !last.parts[first..].iter().all(is_figure) {
            return Vec::new();
        }
        let logos = last.parts.split_off(first);
        self.pending = self.sections.pop_if(|last| last.parts.is_empty()).map(|emptied| emptied.start);
        logos
    }

    fn add(&mut self, part: Part<'a>, page_style: PageStyle, is_chapter: bool) {
        match (self.pending, self.sections.last_mut()) {
            (pending, Some(last)) if pending.is_none() || part.is_place() => last.parts.push(part),
            (start, last) => {
                // A place to link to, just before a chapter, belongs to that chapter.
                let mut parts = last.map_or(Vec::new(), |last| {
                    last.parts.split_off(last.parts.iter().rposition(|part| !part.is_place()).map_or(0, |at| at + 1))
                });
                self.pending = self.pending.filter(|_| part.is_place());
                parts.push(part);
                self.sections.push(Section {
                    start: start.unwrap_or(Start::Page),
                    roman: self.roman,
                    page_style,
                    is_chapter,
                    format: self.format,
                    parts,
                });
            }
        }
    }
}

pub(super) fn divide<'a>(document: &'a Document, settings: &Settings, has_cover: bool) -> Vec<Section<'a>> {
    let mut parts = Vec::new();
    flatten(&document.blocks, &[], &mut parts);
    let has = |wanted: Command| {
        parts.iter().any(|part| matches!(part, Part::Block(block, _) if block.kind == BlockKind::Command(wanted)))
    };
    let right_hand = if settings.sides == Sides::Two || settings.chapter_start == ChapterStart::Recto {
        Start::Recto
    } else {
        Start::Page
    };
    let chapter = match settings.chapter_start {
        ChapterStart::None => None,
        ChapterStart::Page => Some(Start::Page),
        ChapterStart::Recto => Some(Start::Recto),
    };
    let has_title_page = settings.title_page && !settings.title.is_empty();
    let has_contents = settings.toc && !has(Command::Contents) && !document.contents.is_empty();
    let mut divider = Divider {
        sections: Vec::new(),
        roman: true,
        format: Format { is_turned: false, columns: settings.columns },
        pending: None,
    };
    if has_cover {
        divider.add(Part::Cover, PageStyle::Bare, false);
        divider.ask(right_hand);
    }
    let has_front = divider.front(&document.front, settings, right_hand) || (has_contents && chapter.is_some());
    if has_contents {
        divider.add(Part::Contents, PageStyle::Opening, chapter.is_some() || has_title_page);
    }
    divider.roman = has(Command::MainMatter);
    match divider.sections.last_mut() {
        // A title that has no page of its own stands over the text, and is on its first page.
        Some(last) if !has_front || !(has_contents || has_title_page || last.page_style == PageStyle::Bare) => {
            last.roman = divider.roman
        }
        Some(_) => divider.ask(right_hand),
        None => {}
    }
    for part in parts {
        let Part::Block(block, _) = &part else {
            divider.add(part, PageStyle::Opening, false);
            continue;
        };
        let opens = |level: u8| chapter.filter(|_| level <= 1);
        match (&block.kind, block.anchor) {
            (
                BlockKind::Command(
                    command @ (Command::PageBreak | Command::Recto | Command::FrontMatter | Command::MainMatter),
                ),
                anchor,
            ) => {
                let roman = (divider.roman || *command == Command::FrontMatter) && *command != Command::MainMatter;
                divider.ask(if *command == Command::Recto {
                    Start::Recto
                } else if roman != divider.roman {
                    right_hand
                } else {
                    Start::Page
                });
                divider.roman = roman;
                anchor.into_iter().for_each(|anchor| divider.add(Part::Anchor(anchor), PageStyle::Full, false));
            }
            (BlockKind::Command(command @ (Command::Landscape | Command::Portrait)), anchor) => {
                let is_turned = (*command == Command::Landscape) != (settings.paper.width > settings.paper.height);
                if std::mem::replace(&mut divider.format.is_turned, is_turned) != is_turned {
                    divider.ask(Start::Page);
                }
                anchor.into_iter().for_each(|anchor| divider.add(Part::Anchor(anchor), PageStyle::Full, false));
            }
            (BlockKind::Command(Command::Columns(columns)), _) => {
                divider.format.columns = *columns;
                divider.add(part, PageStyle::Full, false);
            }
            (BlockKind::Heading(heading), _) if let Some(start) = opens(heading.level) => {
                // A title that has no page of its own stands over the first chapter.
                let follows_title = divider.sections.last().is_some_and(|last| {
                    !has_title_page && matches!(last.parts.iter().rfind(|part| !part.is_place()), Some(Part::Title))
                });
                let is_part = heading.level == 0;
                // A picture that opens a file, such as a logo, stays with the heading after it.
                let logos = divider.take_logos(block.span);
                if !follows_title {
                    divider.ask(start);
                }
                logos.into_iter().for_each(|logo| divider.add(logo, PageStyle::Opening, true));
                divider.add(part, if is_part { PageStyle::Bare } else { PageStyle::Opening }, true);
            }
            (BlockKind::Command(Command::Contents), _) if let Some(start) = chapter => {
                divider.ask(start);
                divider.add(part, PageStyle::Opening, true);
                divider.ask(Start::Page);
            }
            _ => {
                let is_first = divider.sections.last().is_none_or(|last| last.roman != divider.roman);
                divider.add(part, if is_first { PageStyle::Opening } else { PageStyle::Full }, false);
            }
        }
    }
    // A part's title page is bare only if nothing else is on it.
    for section in
        divider.sections.iter_mut().filter(|section| section.is_chapter && section.page_style == PageStyle::Bare)
    {
        if section.parts.iter().filter(|part| !part.is_place()).count() > 1 {
            section.page_style = PageStyle::Opening;
        }
    }
    divider.sections
}
