//! The content of an element, and how it is gathered into blocks or into a line.

use std::mem::take;

use crate::document::{
    Block, BlockKind, Cell, Definition, Figure, Inline, InlineKind, Label, ListItem, Marker, Row, Style, Table,
};
use crate::source::Span;

/// Content that does not know yet where it will stand.
pub(crate) enum Piece {
    Inline(Inline),
    Block(Block),
    /// A figure if it floats or is alone in its paragraph, else a picture in the line.
    Picture(Box<Figure>, Span),
    Caption(Vec<Inline>, Span),
    Item(Option<Marker>, Vec<Block>, Span),
    Term(Vec<Inline>, Span),
    Description(Vec<Block>, Span),
    Row(Row, Span),
    Cell(Cell, Span),
}

impl Piece {
    /// A picture, unless its address marks it as the twin for dark screens.
    pub fn picture(mut figure: Box<Figure>, span: Span) -> Option<Piece> {
        let address = &mut figure.picture.address;
        match address.rsplit_once('#') {
            Some((_, "only-dark" | "gh-dark-mode-only")) => return None,
            Some((file, "only-light" | "gh-light-mode-only")) => address.truncate(file.len()),
            _ => {}
        }
        Some(Piece::Picture(figure, span))
    }

    pub(super) fn is_inline(&self) -> bool {
        matches!(self, Piece::Inline(_) | Piece::Picture(..))
    }

    pub(super) fn is_blank(&self) -> bool {
        matches!(self, Piece::Inline(inline) if is_blank(inline))
    }

    /// Whether it leaves no mark on the page.
    pub(super) fn is_unseen(&self) -> bool {
        matches!(self, Piece::Inline(inline) if is_blank(inline) || matches!(inline.kind, InlineKind::Anchor(..) | InlineKind::Break))
    }
}

fn is_blank(inline: &Inline) -> bool {
    matches!(&inline.kind, InlineKind::Text(text) if text.trim_ascii_start().is_empty())
}

/// Makes paragraphs of the runs of inline pieces, and lists and tables of the runs of their parts.
pub(super) fn into_blocks(pieces: Vec<Piece>) -> Vec<Block> {
    let mut flow = Flow::default();
    for piece in pieces {
        flow.add(piece);
    }
    flow.end_line();
    flow.place_labels();
    flow.blocks
}

#[derive(Default)]
struct Flow {
    blocks: Vec<Block>,
    line: Vec<Piece>,
    /// Anchors that stood alone, for the next block to take: they must not be left a page behind.
    labels: Vec<Label>,
    labels_span: Span,
    /// Whether the last block was made of loose parts here, and may take more.
    gathering: bool,
}

impl Flow {
    fn add(&mut self, piece: Piece) {
        if piece.is_inline() {
            return self.line.push(piece);
        }
        self.end_line();
        let gathered = self.blocks.last_mut().filter(|_| self.gathering).map(|block| &mut block.kind);
        let (kind, span) = match (piece, gathered) {
            (Piece::Block(block), _) => return self.block(block),
            (Piece::Caption(content, span), _) => return self.block(Block::new(BlockKind::Paragraph(content), span)),
            (Piece::Item(marker, body, span), gathered) => {
                let item = ListItem { marker: marker.unwrap_or(Marker::Bullet), body, span };
                let Some(BlockKind::List(items)) = gathered else {
                    return self.gather(BlockKind::List(vec![item]), span);
                };
                items.push(item);
                return self.stretch(span);
            }
            (Piece::Term(term, span), Some(BlockKind::Definitions(definitions))) => {
                definitions.push(Definition { term, body: Vec::new() });
                return self.stretch(span);
            }
            (Piece::Description(body, span), Some(BlockKind::Definitions(definitions))) => {
                match definitions.last_mut().filter(|last| last.body.is_empty()) {
                    Some(last) => last.body = body,
                    None => definitions.push(Definition { term: Vec::new(), body }),
                }
                return self.stretch(span);
            }
            (Piece::Row(row, span), Some(BlockKind::Table(table))) => {
                table.rows.push(row);
                return self.stretch(span);
            }
            (Piece::Term(term, span), _) => (BlockKind::Definitions(vec![Definition { term, body: Vec::new() }]), span),
            (Piece::Description(body, span), _) => {
                (BlockKind::Definitions(vec![Definition { term: Vec::new(), body }]), span)
            }
            (Piece::Row(row, span), _) => {
                (BlockKind::Table(Box::new(Table { rows: vec![row], ..Table::default() })), span)
            }
            (Piece::Cell(cell, _), _) => return cell.body.into_iter().for_each(|block| self.block(block)),
            (Piece::Inline(_) | Piece::Picture(..), _) => return,
        };
        self.gather(kind, span);
    }

    fn gather(&mut self, kind: BlockKind, span: Span) {
        self.block(Block::new(kind, span));
        self.gathering = true;
    }

    fn stretch(&mut self, span: Span) {
        if let Some(last) = self.blocks.last_mut() {
            last.span = last.span.to(span);
            last.labels.append(&mut self.labels);
        }
    }

    fn block(&mut self, mut block: Block) {
        self.gathering = false;
        match &block.kind {
            BlockKind::Styled { body, .. } if body.is_empty() => {
                self.labels_span = block.span;
                return self.labels.append(&mut block.labels);
            }
            BlockKind::Note { .. } | BlockKind::Command(_) | BlockKind::Direction(_) => {}
            _ => block.labels.append(&mut self.labels),
        }
        self.blocks.push(block);
    }

    fn place_labels(&mut self) {
        if !self.labels.is_empty() {
            self.blocks.push(Block { labels: take(&mut self.labels), ..Block::placeholder(self.labels_span) });
        }
    }

    fn end_line(&mut self) {
        let line = take(&mut self.line);
        let mut seen = line.iter().filter(|piece| !piece.is_unseen());
        let is_text = !matches!((seen.next(), seen.next()), (None | Some(Piece::Picture(..)), None));
        let mut content = Vec::new();
        let mut figures = Vec::new();
        for piece in line {
            match piece {
                Piece::Picture(figure, span) if !is_text || figure.float.is_some() => {
                    figures.push(Block::new(BlockKind::Figure(figure), span));
                }
                Piece::Inline(Inline { kind: InlineKind::Anchor(label, _), span }) if !is_text => {
                    self.labels.push(*label);
                    self.labels_span = span;
                }
                piece if is_text => add_inline(piece, &mut content),
                _ => {}
            }
        }
        figures.into_iter().for_each(|figure| self.block(figure));
        trim(&mut content);
        if let (Some(first), Some(last)) = (content.first(), content.last()) {
            let span = first.span.to(last.span);
            self.block(Block::new(BlockKind::Paragraph(content), span));
        }
    }
}

/// Takes the spaces and line breaks off both ends of a line.
pub(crate) fn trim(line: &mut Vec<Inline>) {
    let is_idle = |inline: &Inline| is_blank(inline) || inline.kind == InlineKind::Break;
    while line.pop_if(|last| is_idle(last)).is_some() {}
    line.drain(..line.iter().take_while(|inline| is_idle(inline)).count());
    if let Some(Inline { kind: InlineKind::Text(text), span }) = line.first_mut() {
        let spaces = text.len() - text.trim_ascii_start().len();
        text.drain(..spaces);
        span.start = span.end.min(span.start + spaces as u32);
    }
    if let Some(Inline { kind: InlineKind::Text(text), span }) = line.last_mut() {
        let spaces = text.len() - text.trim_ascii_end().len();
        text.truncate(text.len() - spaces);
        span.end = span.start.max(span.end.saturating_sub(spaces as u32));
    }
}

/// Runs the pieces along one line, with a break between blocks.
pub(super) fn into_inlines(pieces: Vec<Piece>) -> Vec<Inline> {
    let mut line = Vec::with_capacity(pieces.len());
    if pieces.iter().all(Piece::is_inline) {
        pieces.into_iter().for_each(|piece| add_inline(piece, &mut line));
    } else {
        flatten(into_blocks(pieces), &mut line);
        trim(&mut line);
    }
    line
}

fn add_inline(piece: Piece, line: &mut Vec<Inline>) {
    match piece {
        Piece::Inline(inline) => line.push(inline),
        Piece::Picture(figure, span) => line.push(small_picture(*figure, span)),
        block => flatten(into_blocks(vec![block]), line),
    }
}

fn small_picture(figure: Figure, span: Span) -> Inline {
    let picture = Inline::new(InlineKind::Picture(Box::new(figure.picture)), span);
    match figure.link {
        Some(target) => Inline::new(InlineKind::Link(Box::new(target), vec![picture]), span),
        None => picture,
    }
}

fn flatten(blocks: Vec<Block>, line: &mut Vec<Inline>) {
    for Block { kind, span, labels, .. } in blocks {
        line.extend(labels.into_iter().map(|label| Inline::new(InlineKind::Anchor(Box::new(label), None), span)));
        let add = |content: Vec<Inline>, line: &mut Vec<Inline>| {
            if !content.is_empty() {
                line.extend(content);
                line.push(Inline::new(InlineKind::Break, span));
            }
        };
        match kind {
            BlockKind::Paragraph(content) => add(content, line),
            BlockKind::Heading(heading) => {
                add(vec![Inline::styled(Style::with(|style| style.bold = true), heading.content, span)], line);
            }
            BlockKind::Code(code) => {
                for text in code.text.lines() {
                    let text = vec![Inline::text(text, code.text_span)];
                    add(vec![Inline::styled(Style::with(|style| style.code = true), text, span)], line);
                }
                add(code.caption.content, line);
            }
            BlockKind::Figure(mut figure) => {
                let caption = take(&mut figure.caption.content);
                add(vec![small_picture(*figure, span)], line);
                add(caption, line);
            }
            BlockKind::Equation { tex, .. } => add(vec![Inline::new(InlineKind::Math(tex), span)], line),
            BlockKind::Styled { style, body } if !body.is_empty() => {
                let mut content = Vec::new();
                flatten(body, &mut content);
                trim(&mut content);
                add(vec![Inline::styled(*style, content, span)], line);
            }
            BlockKind::Quote { body, source: words } | BlockKind::Aside { title: words, body, .. } => {
                add(words.unwrap_or_default(), line);
                flatten(body, line);
            }
            BlockKind::Aligned { body, .. } | BlockKind::Note { body, .. } => flatten(body, line),
            BlockKind::List(items) => items.into_iter().for_each(|item| flatten(item.body, line)),
            BlockKind::Definitions(definitions) => {
                for definition in definitions {
                    add(definition.term, line);
                    flatten(definition.body, line);
                }
            }
            BlockKind::Table(table) => {
                add(table.caption.content, line);
                table.rows.into_iter().flat_map(|row| row.cells).for_each(|cell| flatten(cell.body, line));
            }
            BlockKind::Verse(stanza) => stanza.lines.into_iter().for_each(|verse| add(verse.content, line)),
            BlockKind::Styled { .. }
            | BlockKind::Rule
            | BlockKind::SceneBreak
            | BlockKind::Entries(..)
            | BlockKind::Command(_)
            | BlockKind::Direction(_) => {}
        }
    }
}
