//! Counting headings, figures, tables, listings and equations, and noting their labels.

use super::Chapter;
use super::labels::{Labels, Place};
use crate::document::{
    AnchorId, Block, BlockKind, Caption, Document, Entry, Heading, Inline, InlineKind, Namespace, Numerals, Visitor,
    equation_tag, plain_text, walk_blocks,
};
use crate::source::{Concern, Problem, Sources, Span, limits};
use crate::style::Settings;

pub(super) struct Counter<'a> {
    settings: &'a Settings,
    document: &'a mut Document,
    labels: Labels,
    problems: Vec<Problem>,
    chapter: usize,
    text_before: usize,
    blocks: usize,
    phrases: usize,
    /// The count at each level of heading; the first counts parts.
    headings: Vec<u32>,
    /// Figures, tables, listings, equations.
    counts: [u32; 4],
    joins_files: bool,
}

impl<'a> Counter<'a> {
    pub fn new(settings: &'a Settings, document: &'a mut Document, chapters: &[Chapter]) -> Counter<'a> {
        Counter {
            settings,
            document,
            labels: Labels::default(),
            problems: Vec::new(),
            chapter: 0,
            text_before: 0,
            blocks: 0,
            phrases: 0,
            headings: vec![0],
            counts: [0; 4],
            joins_files: chapters.len() > 1,
        }
    }

    pub fn chapter(&mut self, index: usize, chapter: &mut Chapter, sources: &mut Sources) {
        self.chapter = index;
        if chapter
            .blocks
            .first()
            .is_none_or(|first| matches!(first.kind, BlockKind::Note { .. } | BlockKind::Command(_)))
            && self.joins_files
        {
            chapter.blocks.insert(0, Block::placeholder(Span::new(chapter.file, 0..0)));
        }
        let start = self.anchor();
        if let Some(first) = chapter.blocks.first_mut() {
            first.anchor = Some(start);
        }
        self.labels.add_chapter(sources.path(chapter.file), start);
        walk_blocks(self, &mut chapter.blocks);
        sources.problems.append(&mut self.problems);
    }

    pub fn finish(self) -> Labels {
        self.document.text_bytes = self.text_before;
        self.labels
    }

    fn anchor(&mut self) -> AnchorId {
        self.document.new_anchor(self.text_before)
    }

    fn number_heading(&mut self, heading: &mut Heading) -> Option<String> {
        if !heading.numbered {
            return None;
        }
        let level = usize::from(heading.level);
        // Chapters count on from one part to the next.
        if level > 0 {
            self.headings.resize(level + 1, 0);
        }
        self.headings[level] += 1;
        let number = match level {
            0 => Numerals::UpperRoman.spell(self.headings[0].into()),
            _ => self.headings[1..].iter().map(u32::to_string).collect::<Vec<String>>().join("."),
        };
        let deepest = self.settings.numbering_depth;
        heading.number = (self.settings.numbering && (heading.level <= deepest || deepest >= 6)).then_some(number);
        heading.number.clone()
    }

    fn count(&mut self, kind: usize, caption: &mut Caption, referable: bool, word: &str) -> Option<String> {
        (referable || !caption.content.is_empty()).then(|| {
            self.counts[kind] += 1;
            caption.number = Some(crate::document::Serial { chapter: None, count: self.counts[kind] });
            format!("{word}\u{A0}{}", self.counts[kind])
        })
    }

    fn label(&mut self, space: Namespace, name: &str, place: &Place, span: Span) {
        if !self.labels.add(self.chapter, space, name, place) {
            let problem = Problem::warning(
                Concern::DuplicateLabel,
                span,
                format!("the label `{name}` is already in use in this file"),
            );
            self.problems.push(problem.hint("links lead to its first use"));
        }
    }
}

impl Visitor for Counter<'_> {
    fn block(&mut self, block: &mut Block) {
        let lines = if let BlockKind::Code(code) = &block.kind { code.text.matches('\n').count() } else { 0 };
        tally(
            &mut self.blocks,
            1 + lines,
            (limits::BLOCKS, "blocks and lines of code"),
            block.span,
            &mut self.problems,
        );
        let words = self.settings.words();
        let referable = block.labels.iter().any(|label| label.space != Namespace::Plain);
        let mut implied = None;
        let name = match &mut block.kind {
            BlockKind::Heading(heading) => {
                let text = plain_text(&heading.content);
                let number = self.number_heading(heading);
                implied = Some(text.clone());
                Some(number.map_or(text, |number| format!("{}\u{A0}{number}", words.section)))
            }
            BlockKind::Figure(figure) => self.count(0, &mut figure.caption, referable, words.figure),
            BlockKind::Table(table) => self.count(1, &mut table.caption, referable, words.table),
            BlockKind::Code(code) => self.count(2, &mut code.caption, referable, words.listing),
            BlockKind::Equation { tex, .. } if tex.contains("\\tag") => equation_tag(tex).map(|tag| format!("({tag})")),
            BlockKind::Equation { numbered, number, .. } => (*numbered || referable).then(|| {
                self.counts[3] += 1;
                *number = Some(crate::document::Serial { chapter: None, count: self.counts[3] });
                format!("({})", self.counts[3])
            }),
            BlockKind::Note { key, .. } => {
                implied = Some(key.clone());
                None
            }
            _ => None,
        };
        if implied.is_some() || !block.labels.is_empty() {
            let anchor = block.anchor.unwrap_or_else(|| self.anchor());
            block.anchor = Some(anchor);
            let name = name.or_else(|| block.labels.first().map(|label| label.name.clone())).unwrap_or_default();
            let place = Place { anchor, name };
            block.labels.iter().for_each(|label| self.label(label.space, &label.name, &place, block.span));
            match (&block.kind, implied) {
                (BlockKind::Heading(_), Some(text)) => self.labels.add_heading(self.chapter, &text, &place),
                (_, Some(key)) => self.labels.imply(self.chapter, &key, &place),
                _ => {}
            }
        }
        if let BlockKind::Code(code) = &block.kind {
            self.text_before += code.text.len() * 2;
        }
        self.within_block(block);
    }

    fn inline(&mut self, inline: &mut Inline) {
        tally(&mut self.phrases, 1, (limits::PHRASES, "phrases"), inline.span, &mut self.problems);
        match &mut inline.kind {
            InlineKind::Text(text) => self.text_before += text.len(),
            InlineKind::Index(_) => inline.kind = InlineKind::Text(String::new()),
            InlineKind::Citation(citation) => {
                inline.kind = InlineKind::Styled(Box::default(), citation.written.clone())
            }
            InlineKind::Anchor(label, anchor) => {
                let place = Place { anchor: self.anchor(), name: label.name.clone() };
                *anchor = Some(place.anchor);
                self.label(label.space, &label.name, &place, inline.span);
            }
            _ => self.within_inline(inline),
        }
    }
}

/// Adds `more` to a count, with an error where that takes it past its limit.
fn tally(count: &mut usize, more: usize, (limit, things): (usize, &str), span: Span, problems: &mut Vec<Problem>) {
    if *count <= limit && *count + more > limit {
        problems.push(Problem::error(span, format!("here the document passes the limit of {limit} {things}")));
    }
    *count += more;
}

/// Fills the outline. A heading inside a quotation, list or box divides that alone, not the book.
pub(super) fn list_headings(document: &mut Document) {
    fn list(blocks: &[Block], outline: &mut Vec<Entry>) {
        for block in blocks {
            match (&block.kind, block.anchor) {
                (BlockKind::Heading(heading), Some(anchor)) => {
                    let (level, number, content) = (heading.level, heading.number.clone(), bare(&heading.content));
                    if !plain_text(&content).is_empty() || number.is_some() {
                        outline.push(Entry { level, number, content, anchor, span: block.span });
                    }
                }
                (BlockKind::Styled { body, .. } | BlockKind::Aligned { body, .. }, _) => list(body, outline),
                _ => {}
            }
        }
    }
    list(&document.blocks, &mut document.outline);
}

/// `content` without what must be set only once.
fn bare(content: &[Inline]) -> Vec<Inline> {
    let mut kept = Vec::new();
    for inline in content {
        match &inline.kind {
            InlineKind::Text(_) | InlineKind::Math(_) => kept.push(inline.clone()),
            InlineKind::Break | InlineKind::LineEnd { .. } => kept.push(Inline::text(" ", inline.span)),
            InlineKind::Link(_, inner) => kept.extend(bare(inner)),
            InlineKind::Styled(style, inner) => {
                let style = crate::document::Style { size: None, ..(**style).clone() };
                kept.push(Inline::styled(style, bare(inner), inline.span));
            }
            _ => {}
        }
    }
    kept
}
