//! A closed element and its content, to components.

use std::mem::take;

use super::look::{Look, caption_style, file_name_style};
use super::pieces::{Piece, into_blocks, into_inlines, trim};
use super::{Element, Role};
use crate::document::{
    Block, BlockKind, Caption, Cell, Code, Command, Heading, Inline, InlineKind, Marker, Row, Style, Table, Target,
};
use crate::source::Span;

/// Adds what `element` makes of its `content` to the content of the element round it.
pub(super) fn shape(element: Element, mut content: Vec<Piece>, out: &mut Vec<Piece>) {
    let Element { role, mut look, span } = element;
    let command = || Piece::Block(Block::new(BlockKind::Command(Command::PageBreak), span));
    let break_after = look.break_after;
    out.extend(look.break_before.then(command));
    let one = |kind: BlockKind| vec![Block::new(kind, span)];
    let blocks = match role {
        Role::Hidden => None,
        Role::Phrase => pass(phrase(&mut look, content, span), out),
        Role::Quotation => {
            content.insert(0, Piece::Inline(Inline::text("“", span)));
            content.push(Piece::Inline(Inline::text("”", span)));
            pass(phrase(&mut look, content, span), out)
        }
        Role::Link(target) => pass(phrase(&mut look, link(target, content, span), span), out),
        Role::Line(shape) => {
            let made = shape(line(content));
            pass(phrase(&mut Look { style: None, ..take(&mut look) }, made, span), out)
        }
        Role::Blocks(shape) => Some(shape(into_blocks(content))),
        Role::Caption => pass([Piece::Caption(line(phrase(&mut look, content, span)), span)], out),
        Role::Term => pass([Piece::Term(line(phrase(&mut look, content, span)), span)], out),
        Role::Item(marker) => {
            pass([Piece::Item(marker, apply_look(take(&mut look), into_blocks(content), span), span)], out)
        }
        Role::Description => {
            pass([Piece::Description(apply_look(take(&mut look), into_blocks(content), span), span)], out)
        }
        Role::Cell { header, columns, rows } => {
            let align = look.align.take();
            let body = apply_look(take(&mut look), into_blocks(content), span);
            pass([Piece::Cell(Cell { body, header, align, columns, rows }, span)], out)
        }
        Role::Row => pass(row(take(&mut look), content, span), out),
        Role::Rows { header } => {
            let mut rows = rows(content);
            for piece in &mut rows {
                if let Piece::Row(row, _) = piece {
                    row.cells.iter_mut().for_each(|cell| cell.header |= header);
                }
            }
            pass(rows, out)
        }
        Role::Division | Role::Definitions => Some(into_blocks(content)),
        Role::Heading { level, numbered } => {
            let mut inner = Look { style: look.style.take(), ..Look::default() };
            out.extend(take_floats(&mut content));
            let content = line(phrase(&mut inner, content, span));
            Some(one(BlockKind::Heading(Heading { numbered, ..Heading::new(level, content) })))
        }
        Role::Quote => Some(one(BlockKind::Quote { body: into_blocks(content), source: None })),
        Role::Aside(tone) => {
            let title = take_caption(&mut content);
            Some(one(BlockKind::Aside { tone, title, body: into_blocks(content) }))
        }
        Role::Preformatted(language) => Some(preformatted(language, into_inlines(content), span)),
        Role::Figure => {
            let caption = take_caption(&mut content);
            Some(captioned(into_blocks(content), caption, span))
        }
        Role::Listing { file_name } => {
            let caption = take_caption(&mut content).map(|caption| remark(caption_style(), caption, span));
            let name = file_name
                .map(|name| remark(file_name_style(), vec![Inline::text(format!("Filename: {name}"), span)], span));
            Some(name.into_iter().chain(into_blocks(content)).chain(caption).collect())
        }
        Role::List { first, reversed } => Some(list(first, reversed, content, span)),
        Role::Table => Some(table(content, span)),
        Role::Note(key) => Some(one(BlockKind::Note { key, keeps_key: false, body: into_blocks(content) })),
    };
    if let Some(blocks) = blocks {
        out.extend(apply_look(look, blocks, span).into_iter().map(Piece::Block));
    }
    out.extend(break_after.then(command));
}

/// Hands on pieces that have their look already, which leaves no blocks to apply it to.
fn pass(pieces: impl IntoIterator<Item = Piece>, out: &mut Vec<Piece>) -> Option<Vec<Block>> {
    out.extend(pieces);
    None
}

fn line(content: Vec<Piece>) -> Vec<Inline> {
    let mut line = into_inlines(content);
    trim(&mut line);
    line
}

/// Gives blocks the style, alignment and labels of the element round them.
pub(crate) fn apply_look(look: Look, mut blocks: Vec<Block>, span: Span) -> Vec<Block> {
    if let Some(style) = look.style.filter(|_| !blocks.is_empty()) {
        blocks = vec![Block::new(BlockKind::Styled { style, body: blocks }, span)];
    }
    if let Some(align) = look.align.filter(|_| !blocks.is_empty()) {
        blocks = vec![Block::new(BlockKind::Aligned { align, width: None, body: blocks }, span)];
    }
    if !look.labels.is_empty() {
        if blocks.first().is_none_or(|first| matches!(first.kind, BlockKind::Note { .. } | BlockKind::Command(_))) {
            blocks.insert(0, Block::placeholder(span));
        }
        blocks[0].labels.splice(0..0, look.labels);
    }
    blocks
}

/// Gives content the style and labels of an element that runs along the line.
fn phrase(look: &mut Look, mut content: Vec<Piece>, span: Span) -> Vec<Piece> {
    let floats = if look.style.is_some() { take_floats(&mut content) } else { Vec::new() };
    if let Some(style) = look.style.take().filter(|_| !content.is_empty()) {
        content = vec![if content.iter().all(Piece::is_inline) {
            Piece::Inline(Inline::new(InlineKind::Styled(style, into_inlines(content)), span))
        } else {
            Piece::Block(Block::new(BlockKind::Styled { style, body: into_blocks(content) }, span))
        }];
    }
    let anchor = |label| Piece::Inline(Inline::new(InlineKind::Anchor(Box::new(label), None), span));
    content.splice(0..0, look.labels.drain(..).map(anchor).chain(floats));
    content
}

/// Takes out the pictures that float, which cannot do so from within a line.
fn take_floats(content: &mut Vec<Piece>) -> Vec<Piece> {
    content.extract_if(.., |piece| matches!(piece, Piece::Picture(figure, _) if figure.float.is_some())).collect()
}

fn link(target: Target, mut content: Vec<Piece>, span: Span) -> Vec<Piece> {
    let mut seen = content.iter_mut().filter(|piece| !piece.is_unseen());
    match (seen.next(), seen.next()) {
        (None, _) => return content,
        (Some(Piece::Picture(figure, _)), None) => {
            figure.link = Some(target);
            return content;
        }
        _ => {}
    }
    if content.iter().all(Piece::is_inline) {
        let mut pieces = take_floats(&mut content);
        for piece in &mut pieces {
            if let Piece::Picture(figure, _) = piece {
                figure.link.get_or_insert_with(|| target.clone());
            }
        }
        pieces.push(Piece::Inline(Inline::new(InlineKind::Link(Box::new(target), into_inlines(content)), span)));
        return pieces;
    }
    let mut blocks = into_blocks(content);
    // Each block takes a copy of the address, so a link left open must not run on for ever.
    link_blocks(&target, &mut blocks, &mut 16);
    blocks.into_iter().map(Piece::Block).collect()
}

fn link_blocks(target: &Target, blocks: &mut [Block], left: &mut usize) {
    for block in blocks {
        match &mut block.kind {
            _ if *left == 0 => return,
            BlockKind::Paragraph(content) | BlockKind::Heading(Heading { content, .. }) => {
                *content = vec![Inline::new(InlineKind::Link(Box::new(target.clone()), take(content)), block.span)];
                *left -= 1;
            }
            BlockKind::Figure(figure) => {
                figure.link = Some(target.clone());
                *left -= 1;
            }
            BlockKind::Aligned { body, .. } | BlockKind::Styled { body, .. } => link_blocks(target, body, left),
            _ => {}
        }
    }
}

/// The text of `content` with its spaces and lines as they are.
pub(crate) fn words(content: &[Inline]) -> String {
    let of = |inline: &Inline| match &inline.kind {
        InlineKind::Text(text) | InlineKind::Math(text) => text.clone(),
        InlineKind::Styled(_, inner) | InlineKind::Link(_, inner) => words(inner),
        InlineKind::Picture(picture) => picture.description.clone().unwrap_or_default(),
        InlineKind::Break => "\n".to_owned(),
        _ => String::new(),
    };
    content.iter().map(of).collect()
}

fn preformatted(language: Option<String>, content: Vec<Inline>, span: Span) -> Vec<Block> {
    let text = words(&content).trim_start_matches('\n').trim_ascii_end().to_owned();
    let text_span = content.first().zip(content.last()).map_or(span, |(first, last)| first.span.to(last.span));
    vec![Block::new(BlockKind::Code(Box::new(Code { language, text, text_span, ..Code::default() })), span)]
}

fn take_caption(content: &mut Vec<Piece>) -> Option<Vec<Inline>> {
    let mut captions = content.extract_if(.., |piece| matches!(piece, Piece::Caption(..)));
    match captions.next() {
        Some(Piece::Caption(caption, _)) if !caption.is_empty() => Some(caption),
        _ => None,
    }
}

fn remark(style: Style, content: Vec<Inline>, span: Span) -> Block {
    Block::new(BlockKind::Paragraph(vec![Inline::styled(style, content, span)]), span)
}

/// Gives a caption to the one figure, table or listing in `blocks`, or else sets it below them.
pub(crate) fn captioned(mut blocks: Vec<Block>, caption: Option<Vec<Inline>>, span: Span) -> Vec<Block> {
    let Some(caption) = caption else { return blocks };
    match caption_of(&mut blocks).filter(|_| !has_own_number(&caption)) {
        Some(place) => place.content = caption,
        None => blocks.push(remark(caption_style(), caption, span)),
    }
    blocks
}

fn caption_of(blocks: &mut [Block]) -> Option<&mut Caption> {
    let [only] = blocks else { return None };
    match &mut only.kind {
        BlockKind::Figure(figure) => Some(&mut figure.caption),
        BlockKind::Table(table) => Some(&mut table.caption),
        BlockKind::Code(code) => Some(&mut code.caption),
        BlockKind::Aligned { body, .. } | BlockKind::Styled { body, .. } => caption_of(body),
        _ => None,
    }
}

/// Whether a caption starts like "Figure 4-1:". The text cites that number, so it gets no other.
fn has_own_number(caption: &[Inline]) -> bool {
    let text = words(caption);
    let mut words = text.split_whitespace();
    let (Some(kind), Some(number)) = (words.next(), words.next()) else { return false };
    let is_kind = ["fig.", "figure", "listing", "table"].iter().any(|known| kind.eq_ignore_ascii_case(known));
    number.contains(|c: char| c.is_ascii_digit()) && (is_kind || number.ends_with(':'))
}

fn list(first: Marker, reversed: bool, content: Vec<Piece>, span: Span) -> Vec<Block> {
    let count = content.iter().filter(|piece| matches!(piece, Piece::Item(..))).count() as u64;
    let mut next = match first {
        Marker::Number(0, numerals) if reversed => Marker::Number(count, numerals),
        first => first,
    };
    let mut pieces = Vec::new();
    for mut piece in content.into_iter().filter(|piece| !piece.is_blank()) {
        match (&mut piece, pieces.last_mut()) {
            (Piece::Item(marker, ..), _) => {
                if let (Some(Marker::Number(value, _)), Marker::Number(number, _)) = (*marker, &mut next) {
                    (*number, *marker) = (value, None);
                }
                marker.get_or_insert(next);
                if let Marker::Number(number, _) = &mut next {
                    *number = number.saturating_add_signed(if reversed { -1 } else { 1 });
                }
                pieces.push(piece);
            }
            // People nest a list straight in a list, and browsers indent it.
            (Piece::Block(_), Some(Piece::Item(_, body, _))) => body.extend(into_blocks(vec![piece])),
            _ => pieces.push(piece),
        }
    }
    let mut blocks = into_blocks(pieces);
    if let [only] = &mut blocks[..] {
        only.span = span;
    }
    blocks
}

/// A row of the cells in `content`, after whatever else stood there.
fn row(look: Look, content: Vec<Piece>, span: Span) -> Vec<Piece> {
    let Look { mut style, align, mut labels, .. } = look;
    let color = style.as_mut().and_then(|style| style.highlight.take());
    let style = style.filter(|style| **style != Style::default());
    let mut cells = Vec::new();
    let mut pieces = Vec::new();
    for piece in content {
        match piece {
            Piece::Cell(cell, span) => {
                let look = Look { style: style.clone(), labels: take(&mut labels), ..Look::default() };
                cells.push(Cell { body: apply_look(look, cell.body, span), align: cell.align.or(align), ..cell });
            }
            other => pieces.push(other),
        }
    }
    pieces.extend((!cells.is_empty()).then_some(Piece::Row(Row { cells, color, rule_above: None }, span)));
    pieces
}

/// Supplies the rows that the author left out round cells.
fn rows(content: Vec<Piece>) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut is_supplied = false;
    for piece in content {
        match (piece, pieces.last_mut()) {
            (Piece::Cell(cell, _), Some(Piece::Row(row, _))) if is_supplied => row.cells.push(cell),
            (Piece::Cell(cell, span), _) => {
                pieces.push(Piece::Row(Row { cells: vec![cell], ..Row::default() }, span));
                is_supplied = true;
            }
            (piece, _) if is_supplied && piece.is_blank() => {}
            (piece, _) => {
                pieces.push(piece);
                is_supplied = false;
            }
        }
    }
    pieces
}

fn table(mut content: Vec<Piece>, span: Span) -> Vec<Block> {
    let caption = take_caption(&mut content);
    let mut table = Table::default();
    let mut strays = Vec::new();
    for piece in rows(content) {
        match piece {
            // Markdown demands a header, so authors who want none leave it empty.
            Piece::Row(row, _) if row.cells.iter().all(|cell| cell.header && cell.body.is_empty()) => {}
            Piece::Row(row, _) => table.rows.push(row),
            other => strays.push(other),
        }
    }
    let count = table.rows.len();
    for (at, row) in table.rows.iter_mut().enumerate() {
        row.cells.iter_mut().for_each(|cell| cell.rows = cell.rows.min(count - at));
    }
    let table = (count > 0).then(|| Block::new(BlockKind::Table(Box::new(table)), span));
    strays.extend(captioned(table.into_iter().collect(), caption, span).into_iter().map(Piece::Block));
    into_blocks(strays)
}
