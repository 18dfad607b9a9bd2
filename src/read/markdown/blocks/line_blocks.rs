//! Pandoc's line blocks: verse and addresses, with a bar before each line.

use super::common::is_table_rule;
use super::line::Line;
use super::{Found, Scanner};
use crate::document::{Block, BlockKind, Stanza, VerseLine};
use crate::read::html::{Piece, Role};
use crate::read::markdown::steps::Step;

pub(super) fn stanzas<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let barred =
        |line: &Line<'a>| line.text().strip_prefix('|').filter(|rest| rest.is_empty() || rest.starts_with(' '));
    if barred(&line).is_none() || !scanner.at_block_start() {
        return None;
    }
    let goes_on = |next: &Line<'a>| barred(next).is_some() || (!next.is_blank() && next.indent() > line.indent());
    let is_row = |line: &Line| line.text().trim_end().len() > 1 && line.text().trim_end().ends_with('|');
    if is_row(&line) || scanner.ahead(line).next().is_some_and(|next| is_table_rule(next.text())) {
        return None;
    }
    let lines: Vec<Line> = [line].into_iter().chain(scanner.ahead(line).take_while(goes_on)).collect();
    scanner.page.budget.affords(lines.len()).then_some(())?;
    let mut steps = Vec::new();
    for stanza in lines.split(|line| line.text().trim_end() == "|").filter(|stanza| !stanza.is_empty()) {
        let span = scanner.span(stanza[0]).to(scanner.span(stanza[stanza.len() - 1]));
        steps.push(Step::open(Role::Blocks(Box::new(move |lines| vec![gather(lines, span)])), span));
        // A line without a bar is the rest of the one before.
        for parts in stanza.chunk_by(|_, next| barred(next).is_none()) {
            let first = barred(&parts[0]).unwrap_or(parts[0].text());
            let indent = (first.len() - first.trim_start_matches(' ').len()).saturating_sub(1);
            let verse = move |content| {
                let stanza = Stanza {
                    lines: vec![VerseLine { indent: u8::try_from(indent).unwrap_or(u8::MAX), content }],
                    speech: false,
                };
                vec![Piece::Block(Block::new(BlockKind::Verse(stanza), span))]
            };
            let text = scanner.source.joined([first].into_iter().chain(parts[1..].iter().map(Line::text)));
            steps.extend(Step::around(Role::Line(Box::new(verse)), text));
        }
        steps.push(Step::Close);
    }
    Found::leaf(steps, *lines.last()?)
}

/// Makes one stanza of stanzas of a line each.
fn gather(lines: Vec<Block>, span: crate::source::Span) -> Block {
    let of = |block: Block| if let BlockKind::Verse(stanza) = block.kind { stanza.lines } else { Vec::new() };
    Block::new(BlockKind::Verse(Stanza { lines: lines.into_iter().flat_map(of).collect(), speech: false }), span)
}
