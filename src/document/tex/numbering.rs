//! Which lines of a displayed formula have numbers. Binding counts them and layout prints them, both from this list.

use super::tree::{Array, Counting, Formula, Mark, Node};

/// What stands at the margin beside a row, or beside the whole formula.
pub(crate) struct Number<'f> {
    pub row: Option<usize>,
    /// Each with whether it takes brackets. Without any, the line takes the next number of the document.
    pub tags: Vec<(&'f Node, bool)>,
    pub labels: Vec<&'f str>,
}

impl<'f> Number<'f> {
    /// That of a line with these `marks`, which `is_counted` unless they say otherwise.
    fn of(row: Option<usize>, marks: &'f [Mark], mut is_counted: bool) -> Option<Number<'f>> {
        let mut number = Number { row, tags: Vec::new(), labels: Vec::new() };
        for mark in marks {
            match mark {
                Mark::Label(name) => number.labels.push(name),
                Mark::Tag(tag, has_brackets) => number.tags.push((tag, *has_brackets)),
                Mark::NoNumber => is_counted = false,
            }
        }
        (is_counted || !number.tags.is_empty() || !number.labels.is_empty()).then_some(number)
    }
}

impl Formula {
    /// The array that is all of the formula, if one is. Its rows are lines of the page.
    pub fn lines(&self) -> Option<&Array> {
        let mut nodes = self.nodes.iter().skip_while(|node| matches!(node, Node::Change(_)));
        match (nodes.next(), nodes.next()) {
            (Some(Node::Array(array)), None) => Some(array),
            _ => None,
        }
    }

    pub fn has_label(&self) -> bool {
        self.marks.iter().any(|mark| matches!(mark, Mark::Label(_)))
    }

    /// From the top down. Unless the formula `is_numbered`, only a tag or label gives a line a number.
    pub fn numbers(&self, is_numbered: bool) -> Vec<Number<'_>> {
        if let Some(array) = self.lines() {
            let is_counted = is_numbered && array.counting == Counting::EachRow;
            let of_row = |index: usize| {
                // Marks outside the environment go to its first and last rows.
                let start = if index == 0 { 0 } else { array.rows[index].marks.start };
                let end = array.rows.get(index + 1).map_or(self.marks.len(), |next| next.marks.start);
                Number::of(Some(index), &self.marks[start..end], is_counted)
            };
            let numbers: Vec<Number<'_>> = (0..array.rows.len()).filter_map(of_row).collect();
            let least = match array.counting {
                Counting::EachRow => 0,
                Counting::MarkedRows => 1,
                Counting::Whole => 2,
            };
            if numbers.len() >= least {
                return numbers;
            }
        }
        Vec::from_iter(Number::of(None, &self.marks, is_numbered))
    }
}
