//! An index of runs of backticks, so that an opener finds its closer without a search.

use rustc_hash::FxHashMap;

/// Offsets of runs, in order, by their length.
#[derive(Default)]
pub(super) struct Backticks {
    all: FxHashMap<usize, Vec<usize>>,
    /// Those that begin their line, or end it without a partner on it.
    fences: FxHashMap<usize, Vec<usize>>,
}

impl Backticks {
    pub fn new(text: &str, start: usize) -> Backticks {
        let mut index = Backticks::default();
        if text[start..].contains('`') {
            let mut offset = start;
            for line in text[start..].split_inclusive('\n') {
                index.add_line(line, offset);
                offset += line.len();
            }
        }
        index
    }

    fn add_line(&mut self, line: &str, offset: usize) {
        let indent = line.len() - line.trim_start().len();
        let mut end = 0;
        while let Some(start) = line[end..].find('`').map(|found| end + found) {
            let rest = line[start..].trim_start_matches('`');
            end = line.len() - rest.len();
            let same = self.all.entry(end - start).or_default();
            let has_partner = same.last().is_some_and(|earlier| *earlier >= offset);
            let is_last = rest.trim_start().is_empty() || rest.starts_with(['(', ']']);
            if start == indent || (is_last && !has_partner) {
                self.fences.entry(end - start).or_default().push(offset + start);
            }
            same.push(offset + start);
        }
    }

    pub fn next(&self, length: usize, from: usize) -> Option<usize> {
        first_from(self.all.get(&length)?, from)
    }

    pub fn next_fence(&self, length: usize, from: usize) -> Option<usize> {
        first_from(self.fences.get(&length)?, from)
    }
}

fn first_from(offsets: &[usize], from: usize) -> Option<usize> {
    offsets.get(offsets.partition_point(|offset| *offset < from)).copied()
}

/// The lines between two fences, less the `indent` of the opening one.
pub(super) fn fenced_lines(inside: &str, indent: usize) -> String {
    let is_blank = |line: &str| line.trim().is_empty();
    let inside = inside.rsplit_once('\n').filter(|(_, last)| is_blank(last)).map_or(inside, |(lines, _)| lines);
    let mut lines = inside.split('\n');
    let first = lines.next().filter(|line| !is_blank(line));
    let rest = lines.map(|line| &line[line.bytes().take(indent).take_while(|byte| b" \t".contains(byte)).count()..]);
    first.into_iter().chain(rest).collect::<Vec<&str>>().join("\n")
}
