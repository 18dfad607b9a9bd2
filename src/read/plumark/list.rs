//! Runs of items to nested lists, and runs of topics and descriptions to glossaries.

use super::build::{Builder, label, labelled};
use super::sigil::{Mark, Sigil};
use super::tree::Member;
use crate::document::{Block, BlockKind, Definition, Inline, InlineKind, ListItem, Marker, Numerals};
use crate::read::check_nesting;
use crate::source::Problem;

impl Builder<'_> {
    /// One list for each stretch of items of one kind; deeper items go into the item before them.
    pub fn lists(&mut self, mut run: &[Member]) -> Result<Vec<Block>, Problem> {
        let mut lists: Vec<Vec<ListItem>> = Vec::new();
        let mut previous: Option<(Mark, Marker)> = None;
        self.list_depth += 1;
        while let Some((&Member { element, after_gap }, rest)) = run.split_first() {
            check_nesting(self.list_depth, element.span)?;
            let (level, mark) = item(&run[0]);
            let children;
            (children, run) = rest.split_at(rest.iter().take_while(|member| item(member).0 > level).count());
            let continued = previous.and_then(|(written, marker)| next_marker(written, marker, mark, after_gap));
            let marker = continued.unwrap_or_else(|| first_marker(mark, run.first().map(|next| item(next).1)));
            previous = Some((mark, marker));
            let mut body = labelled(element, self.blocks(&element.content)?);
            if !children.is_empty() {
                body.extend(self.lists(children)?);
            }
            let span = children.last().map_or(element.span, |last| element.span.to(last.element.span));
            match lists.last_mut().filter(|_| continued.is_some()) {
                Some(list) => list.push(ListItem { marker, body, span }),
                None => lists.push(vec![ListItem { marker, body, span }]),
            }
        }
        self.list_depth -= 1;
        Ok(lists.into_iter().filter_map(list).collect())
    }

    pub fn glossary(&mut self, run: &[Member]) -> Result<Block, Problem> {
        let mut definitions: Vec<Definition> = Vec::new();
        for Member { element, .. } in run {
            if element.sigil == Sigil::Topic {
                let (mut term, body) = self.line(&element.content)?;
                let anchor = label(element).map(|label| InlineKind::Anchor(Box::new(label), None));
                term.extend(anchor.map(|anchor| Inline::new(anchor, element.span)));
                definitions.push(Definition { term, body });
            } else {
                let body = labelled(element, self.blocks(&element.content)?);
                match definitions.last_mut() {
                    Some(last) => last.body.extend(body),
                    None => definitions.push(Definition { term: Vec::new(), body }),
                }
            }
        }
        Ok(Block::new(BlockKind::Definitions(definitions), run[0].element.span.to(run[run.len() - 1].element.span)))
    }
}

pub(super) fn list(items: Vec<ListItem>) -> Option<Block> {
    let span = items.first()?.span.to(items.last()?.span);
    Some(Block::new(BlockKind::List(items), span))
}

fn item<'a>(member: &Member<'_, 'a>) -> (usize, Mark<'a>) {
    match member.element.sigil {
        Sigil::Item { level, mark } => (level, mark),
        _ => (0, Mark::Bullet),
    }
}

/// The leader sets the numerals and the first number.
fn first_marker(mark: Mark, next: Option<Mark>) -> Marker {
    let word = match mark {
        Mark::Bullet => return Marker::Bullet,
        Mark::Check(checked) => return Marker::Check(checked),
        Mark::Ordinal(word) => word,
    };
    let (latin, roman) = ordinal_value(word);
    // A lone `v` or `x` is a letter, unless `vi` or `xi` comes next.
    let is_roman = |value: &u64| {
        let goes_on = matches!(next, Some(Mark::Ordinal(next)) if ordinal_value(next).1 == Some(value + 1));
        word.len() > 1 || *value == 1 || goes_on
    };
    let is_upper = word.starts_with(|c: char| c.is_ascii_uppercase());
    match (roman.filter(is_roman), latin) {
        (Some(value), _) => Marker::Number(value, if is_upper { Numerals::UpperRoman } else { Numerals::LowerRoman }),
        (_, Some(value)) => Marker::Number(value, if is_upper { Numerals::UpperLatin } else { Numerals::LowerLatin }),
        _ => Marker::Number(word.parse().unwrap_or(1), Numerals::Arabic),
    }
}

/// The marker of an item that goes on from one `written` so and shown with `marker`, if it does.
fn next_marker(written: Mark, marker: Marker, mark: Mark, after_gap: bool) -> Option<Marker> {
    match (marker, mark) {
        (Marker::Bullet, Mark::Bullet) => Some(Marker::Bullet),
        (Marker::Check(_), Mark::Check(checked)) => Some(Marker::Check(checked)),
        (Marker::Number(number, numerals), Mark::Ordinal(word)) => {
            let value = match numerals {
                Numerals::Arabic => word.parse().ok(),
                Numerals::LowerLatin | Numerals::UpperLatin => ordinal_value(word).0,
                Numerals::LowerRoman | Numerals::UpperRoman => ordinal_value(word).1,
            };
            // After a blank line, a number out of turn leads a list of its own.
            (!after_gap || mark == written || value == Some(number + 1)).then_some(Marker::Number(number + 1, numerals))
        }
        _ => None,
    }
}

/// What a word of at most nine characters counts as in Latin letters, and in Roman numerals.
pub(super) fn ordinal_value(word: &str) -> (Option<u64>, Option<u64>) {
    let word = word.to_ascii_lowercase();
    let letter = |value: u64, byte: u8| byte.is_ascii_lowercase().then(|| value * 26 + u64::from(byte - b'a') + 1);
    (word.bytes().try_fold(0, letter), roman(&word))
}

fn roman(mut word: &str) -> Option<u64> {
    const PLACES: [(u64, [&str; 9]); 3] = [
        (100, ["c", "cc", "ccc", "cd", "d", "dc", "dcc", "dccc", "cm"]),
        (10, ["x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx", "xc"]),
        (1, ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"]),
    ];
    let mut value = 1000 * (word.len() - word.trim_start_matches('m').len()) as u64;
    word = word.trim_start_matches('m');
    for (unit, digits) in PLACES {
        if let Some(digit) = digits.iter().rposition(|digit| word.starts_with(digit)) {
            value += unit * (digit as u64 + 1);
            word = &word[digits[digit].len()..];
        }
    }
    word.is_empty().then_some(value)
}
