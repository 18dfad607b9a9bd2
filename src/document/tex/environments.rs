//! Rows and cells, and the environments that hold them.

use super::Outcome;
use super::parse::Parser;
use super::tokens::Token;
use super::tree::{Array, Class, Counting, Grid, Level, Node, Row, Stroke};
use crate::style::Align;

/// The range that `\arraystretch` is kept in.
const STRETCH: std::ops::RangeInclusive<f64> = 0.1..=10.0;
const PAIR: [Align; 2] = [Align::Right, Align::Left];

impl Array {
    pub(super) fn new(grid: Grid, level: Level, columns: &[Align]) -> Array {
        let (bars, rows, rules_below) = Default::default();
        Array {
            grid,
            level,
            columns: columns.to_vec(),
            bars,
            rows,
            rules_below,
            stretch: 1.0,
            counting: Counting::Whole,
        }
    }
}

impl Row {
    fn is_empty(&self) -> bool {
        self.cells.iter().all(Vec::is_empty)
    }
}

/// The delimiters that an environment brings.
fn fences(name: &str) -> [Option<char>; 2] {
    match name.replace("small", "").as_str() {
        "pmatrix" => ['(', ')'].map(Some),
        "bmatrix" => ['[', ']'].map(Some),
        "Bmatrix" => ['{', '}'].map(Some),
        "vmatrix" => [Some('|'); 2],
        "Vmatrix" => [Some('‖'); 2],
        "cases" | "dcases" => [Some('{'), None],
        "rcases" | "drcases" => [None, Some('}')],
        _ => [None; 2],
    }
}

impl Parser<'_> {
    /// The content of a group or formula. If it has rows or cells, it is set as `aligned` or `gathered` would be.
    pub fn body(&mut self) -> Outcome<Vec<Node>> {
        let mut array = Array::new(Grid::Gathered, Level::Text, &[Align::Center]);
        self.rows(&mut array)?;
        array.rows.retain(|row| !row.is_empty());
        if array.rows.iter().any(|row| row.cells.len() > 1) {
            (array.grid, array.columns) = (Grid::Aligned, PAIR.to_vec());
        } else if array.rows.len() <= 1 {
            return Ok(with_stop_inside(array.rows.pop().and_then(|mut row| row.cells.pop()).unwrap_or_default()));
        }
        Ok(vec![Node::Array(Box::new(array))])
    }

    fn rows(&mut self, array: &mut Array) -> Outcome<()> {
        loop {
            let (mut row, first_mark) = (Row::default(), self.marks.len());
            while let Some(Token::Command(rule @ ("hline" | "hdashline"))) = self.input.peek_solid()? {
                self.input.next()?;
                row.rules_above.push(if rule == "hline" { Stroke::Solid } else { Stroke::Dashed });
            }
            row.cells.push(self.list()?);
            while self.input.eat(Token::Char('&'))? {
                row.cells.push(self.list()?);
            }
            row.marks = first_mark..self.marks.len();
            if !self.input.eat(Token::Command("\\"))? {
                // A last `\\` opens no row, but may bring a rule.
                if row.cells.len() == 1 && row.is_empty() && !array.rows.is_empty() {
                    array.rules_below = row.rules_above;
                } else {
                    array.rows.push(row);
                }
                return Ok(());
            }
            // After a space, a bracket belongs to the next row.
            if self.input.is_adjacent('[') {
                let tokens = self.input.optional()?.unwrap_or_default();
                match self.length_of(&tokens) {
                    Ok(length) => row.space_below = length,
                    Err(_) => self.input.push(&[&[Token::Char('[')], &tokens[..], &[Token::Char(']')]].concat())?,
                }
            }
            array.rows.push(row);
        }
    }

    /// What follows `\begin`.
    pub fn environment(&mut self) -> Outcome<Node> {
        let name = self.name()?;
        let node = match name.trim_end_matches('*') {
            "equation" | "displaymath" | "math" | "subequations" => Node::group(self.body()?),
            "CD" => self.diagram()?,
            kind => {
                let mut array = self.empty_array(kind, name.ends_with('*'))?;
                self.rows(&mut array)?;
                match (Node::Array(array), fences(kind)) {
                    (node, [None, None]) => node,
                    (node, [left, right]) => Node::Fenced(left, vec![node], right),
                }
            }
        };
        if !self.input.eat(Token::Command("end"))? {
            return Err(format!("`\\begin{{{name}}}` has no `\\end`"));
        }
        match self.name()? {
            end if end == name => Ok(node),
            end => Err(format!("`\\begin{{{name}}}` is ended by `\\end{{{end}}}`")),
        }
    }

    /// The array that an environment starts with, after reading its arguments.
    fn empty_array(&mut self, kind: &str, is_starred: bool) -> Outcome<Box<Array>> {
        let lines = |grid, columns: &[Align]| Array::new(grid, Level::Display, columns);
        let mut array = match kind {
            "matrix" | "pmatrix" | "bmatrix" | "Bmatrix" | "vmatrix" | "Vmatrix" | "array" | "tabular" => {
                Array::new(Grid::Matrix, Level::Text, &[Align::Center])
            }
            "darray" => lines(Grid::Matrix, &[Align::Center]),
            "smallmatrix" | "psmallmatrix" | "bsmallmatrix" => Array::new(Grid::Small, Level::Script, &[Align::Center]),
            "subarray" => Array::new(Grid::Stack, Level::Script, &[Align::Center]),
            "cases" | "rcases" => Array::new(Grid::Matrix, Level::Text, &[Align::Left]),
            "dcases" | "drcases" => lines(Grid::Matrix, &[Align::Left]),
            "align" | "aligned" | "flalign" | "split" => lines(Grid::Aligned, &PAIR),
            "alignat" | "alignedat" => lines(Grid::AlignedAt, &PAIR),
            "eqnarray" => lines(Grid::Equations, &[Align::Right, Align::Center, Align::Left]),
            "gather" | "gathered" => lines(Grid::Gathered, &[Align::Center]),
            "multline" | "multlined" => lines(Grid::Multline, &[Align::Center]),
            _ => return Err(format!("there is no environment `{kind}`")),
        };
        if matches!(kind, "align" | "flalign" | "alignat" | "eqnarray" | "gather") {
            array.counting = if is_starred { Counting::MarkedRows } else { Counting::EachRow };
        }
        if !array.grid.has_lines() {
            let stated = self.input.value_of("arraystretch").and_then(|value| value.trim().parse().ok());
            let usual = if kind.ends_with("cases") { 1.2 } else { 1.0 };
            array.stretch = stated.filter(|stretch| STRETCH.contains(stretch)).unwrap_or(usual);
        }
        if matches!(kind, "array" | "aligned" | "alignedat" | "gathered") {
            self.skip_position()?;
        }
        let columns = match kind {
            "array" | "darray" | "subarray" | "tabular" => self.input.argument()?,
            "alignat" | "alignedat" => self.input.argument().map(|_| Vec::new())?,
            _ if is_starred && kind.ends_with("matrix") => self.input.optional()?.unwrap_or_default(),
            _ => Vec::new(),
        };
        read_columns(&columns, &mut array);
        Ok(Box::new(array))
    }

    /// Drops a `[t]`, `[c]` or `[b]`. Any other bracket starts the first cell.
    fn skip_position(&mut self) -> Outcome<()> {
        if self.input.eat_adjacent('[') {
            let letter = ['t', 'c', 'b'].into_iter().find(|letter| self.input.eat_adjacent(*letter));
            if letter.is_none() || !self.input.eat_adjacent(']') {
                self.input.push(&Vec::from_iter(std::iter::once('[').chain(letter).map(Token::Char)))?;
            }
        }
        Ok(())
    }
}

/// Reads a preamble such as `l|cc`. What stands in braces there only tunes widths and spaces.
fn read_columns(preamble: &[Token<'_>], array: &mut Array) {
    let (mut columns, mut depth) = (Vec::new(), 0);
    for token in preamble {
        match token {
            Token::Char('{') => depth += 1,
            Token::Char('}') => depth -= 1,
            _ if depth > 0 => {}
            Token::Char('l' | 'p') => columns.push(Align::Left),
            Token::Char('c') => columns.push(Align::Center),
            Token::Char('r') => columns.push(Align::Right),
            Token::Char('|') => array.bars.push((columns.len(), Stroke::Solid)),
            Token::Char(':') => array.bars.push((columns.len(), Stroke::Dashed)),
            _ => {}
        }
    }
    if !columns.is_empty() {
        array.columns = columns;
    }
}

/// Moves the full stop or comma after a derivation to the end of its last line.
fn with_stop_inside(mut nodes: Vec<Node>) -> Vec<Node> {
    if let [Node::Array(array), stop @ Node::Symbol('.' | ',', _)] = &mut nodes[..]
        && array.grid.has_lines()
        && let Some(cell) = array.rows.last_mut().and_then(|row| row.cells.last_mut())
    {
        cell.push(std::mem::replace(stop, Node::Group(Class::Ordinary, Vec::new())));
        nodes.pop();
    }
    nodes
}
