//! Runs of rows to tables.

use super::build::{Builder, label};
use super::element::caption;
use super::sigil::Sigil;
use super::tree::{Element, Member, Node, NodeKind};
use crate::document::{Block, BlockKind, Cell, Row, Stroke, Table};
use crate::source::{Problem, limits};
use crate::style::{Align, Color};

const STRIPE: Color = Color(170, 170, 170);

/// What the `align` attribute says of one cell.
#[derive(Clone, Copy)]
struct Slot {
    align: Option<Align>,
    columns: usize,
}

impl Builder<'_> {
    pub fn table(&mut self, run: &[Member]) -> Result<Block, Problem> {
        let mut table = Table::default();
        let (mut labels, mut class) = (Vec::new(), "");
        // The alignment of the columns, which holds until a row sets another.
        let mut standing: Vec<Slot> = Vec::new();
        for Member { element, .. } in run {
            let attributes = &element.attributes;
            labels.extend(label(element));
            class = attributes.get("class").map_or(class, |class| &class.value);
            table.caption.content.extend(caption(element).content);
            let line = self.value(attributes.get("line"), "`solid`, `dashed`, `dotted` or `none`", stroke);
            let own = self.value(attributes.get("align"), "the letters l, c, r and j, with `-` to span", slots);
            let is_divisor = is_divisor(&element.content);
            if let Some(own) = own.as_ref().filter(|own| own.iter().all(|slot| slot.columns == 1)) {
                if is_divisor && standing.is_empty() {
                    table.rows.iter_mut().for_each(|row| align_columns(&mut row.cells, own));
                }
                standing.clone_from(own);
            }
            if is_divisor {
                table.rule_below = line.unwrap_or(Some(Stroke::Solid));
                continue;
            }
            let mut cells = self.cells(element, own.as_deref().unwrap_or_default())?;
            align_columns(&mut cells, &standing);
            table.rows.push(Row { cells, rule_above: table.rule_below, color: self.color(element, "color") });
            table.rule_below = line.flatten();
        }
        class.split_whitespace().take(limits::COLUMNS).for_each(|class| apply_class(&mut table, class));
        let kind = if table.rows.is_empty() { BlockKind::Rule } else { BlockKind::Table(Box::new(table)) };
        Ok(Block { labels, ..Block::new(kind, run[0].element.span.to(run[run.len() - 1].element.span)) })
    }

    fn cells(&mut self, row: &Element, slots: &[Slot]) -> Result<Vec<Cell>, Problem> {
        let mut written = row.content.split(|node| matches!(node.kind, NodeKind::Pipe));
        // A row may write out every column that its spans cover; then those cells are merged.
        let merges = written.clone().count() == slots.iter().map(|slot| slot.columns).sum::<usize>();
        let (mut cells, mut columns) = (Vec::new(), 0);
        while let Some(nodes) = written.next() {
            let slot = slots.get(cells.len()).copied().unwrap_or(Slot { align: None, columns: 1 });
            columns += slot.columns;
            if columns > limits::COLUMNS {
                let message = format!("this row has more columns than the limit of {}", limits::COLUMNS);
                return Err(Problem::error(row.span, message));
            }
            let mut cell = Cell { align: slot.align, columns: slot.columns, ..self.cell(nodes)? };
            for nodes in written.by_ref().take(if merges { slot.columns - 1 } else { 0 }) {
                cell.body.extend(self.cell(nodes)?.body);
            }
            cells.push(cell);
        }
        Ok(cells)
    }

    fn cell(&mut self, nodes: &[Node]) -> Result<Cell, Problem> {
        let nodes = &nodes[nodes.iter().take_while(|node| node.is_blank()).count()..];
        let mut header = match nodes.first().map(|first| (&first.kind, first.span)) {
            Some((NodeKind::Text(text), span)) if text.trim_start().starts_with('#') => {
                let rest = text.trim_start().trim_start_matches('#');
                vec![Node { kind: NodeKind::Text(rest), span: span.slice(text.len() - rest.len()..text.len()) }]
            }
            Some((NodeKind::Element(element), _)) if matches!(element.sigil, Sigil::Heading(_)) => {
                element.content.clone()
            }
            _ => return Ok(Cell::new(self.blocks(nodes)?)),
        };
        header.extend_from_slice(&nodes[1..]);
        Ok(Cell { header: true, ..Cell::new(self.blocks(&header)?) })
    }
}

fn is_divisor(content: &[Node]) -> bool {
    let is_dashes = |node: &Node| match node.kind {
        NodeKind::Text(text) => text.trim().bytes().all(|byte| byte == b'-'),
        NodeKind::Rule => true,
        _ => false,
    };
    content.split(|node| matches!(node.kind, NodeKind::Pipe)).all(|cell| {
        let mut shown = cell.iter().filter(|node| !node.is_blank()).peekable();
        shown.peek().is_some() && shown.all(is_dashes)
    })
}

fn stroke(name: &str) -> Option<Option<Stroke>> {
    match name {
        "solid" => Some(Some(Stroke::Solid)),
        "dashed" => Some(Some(Stroke::Dashed)),
        "dotted" => Some(Some(Stroke::Dotted)),
        "none" => Some(None),
        _ => None,
    }
}

/// Reads `l-|r`: a letter starts a cell, a dash widens it, and the bars between are optional.
fn slots(pattern: &str) -> Option<Vec<Slot>> {
    let mut slots: Vec<Slot> = Vec::new();
    for part in pattern.split('|').map(str::trim) {
        let letters = match part {
            "left" | "center" | "centre" | "right" | "justify" => &part[..1],
            _ => part,
        };
        if letters.is_empty() || letters.starts_with('-') {
            slots.push(Slot { align: None, columns: usize::from(letters.is_empty()) });
        }
        for letter in letters.chars().filter(|c| !c.is_whitespace()) {
            let align = match letter.to_ascii_lowercase() {
                'l' => Align::Left,
                'c' => Align::Center,
                'r' => Align::Right,
                'j' => Align::Justify,
                '-' => {
                    slots.last_mut()?.columns += 1;
                    continue;
                }
                _ => return None,
            };
            slots.push(Slot { align: Some(align), columns: 1 });
        }
    }
    Some(slots)
}

/// Gives each cell that has no alignment of its own that of the column where it starts.
fn align_columns(cells: &mut [Cell], columns: &[Slot]) {
    let mut column = 0;
    for cell in cells {
        cell.align = cell.align.or(columns.get(column).and_then(|slot| slot.align));
        column += cell.columns;
    }
}

/// Other classes are for a style sheet, and mean nothing in print.
fn apply_class(table: &mut Table, class: &str) {
    match class {
        "striped" | "zebra" => {
            let body = table.rows.iter_mut().skip_while(|row| row.cells.iter().all(|cell| cell.header));
            body.skip(1).step_by(2).for_each(|row| row.color = row.color.or(Some(STRIPE)));
        }
        "ruled" | "bordered" | "grid" => {
            table.rows.iter_mut().for_each(|row| row.rule_above = row.rule_above.or(Some(Stroke::Solid)));
            table.rule_below = table.rule_below.or(Some(Stroke::Solid));
        }
        _ => {}
    }
}
