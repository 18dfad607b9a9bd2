//! Breaking a formula that is wider than its line.
//!
//! A list is set as one part for each atom, and each place between two parts has a cost: nothing at a relation, a little
//! at a sum or comma, and more in a product or within brackets. A line ends at the place where that cost and the
//! room left over are least together. A display breaks before a sign, and a formula in text after it.

use super::boxes::MathBox;
use crate::document::tex::Class;
use crate::style::Length;

const AT_RELATION: f64 = 0.0;
const AT_OPERATION: f64 = 1.0;
const BETWEEN_FACTORS: f64 = 4.0;
const ANYWHERE: f64 = 8.0;
/// Before a sign that would be alone on its line, since what follows it takes a whole one.
const STRANDED: f64 = 8.0;
/// For each bracket or group round the place, up to `DEEPEST` of them.
const NESTED: f64 = 1.5;
const DEEPEST: usize = 2;
/// For a line that is left empty. It falls with the square of the room.
const EMPTY_LINE: f64 = 4.0;

/// An atom with the space before it.
pub(super) struct Part {
    pub set: MathBox,
    pub gap: Length,
    pub class: Class,
    /// How many brackets and groups hold it.
    pub depth: usize,
    /// Whether a space of the author's comes before it: a `\quad`, or that between words.
    pub is_apart: bool,
}

impl Part {
    pub fn new(set: MathBox, class: Class) -> Part {
        let set = MathBox { width: set.width + set.italic, italic: Length::ZERO, ..set };
        Part { set, gap: Length::ZERO, class, depth: 0, is_apart: false }
    }
}

/// On which side of a sign a line ends.
#[derive(Clone, Copy, PartialEq)]
enum Breaks {
    Before,
    After,
}

pub(super) fn width_of(parts: &[Part]) -> Length {
    parts.iter().map(|part| part.gap + part.set.width).sum()
}

pub(super) fn joined(parts: impl IntoIterator<Item = Part>) -> MathBox {
    let mut whole = MathBox::default();
    for part in parts {
        whole.width += part.gap;
        whole.append(part.set);
    }
    whole
}

/// The cost of a break between two parts, if there may be one.
fn cost(left: &Part, right: &Part, breaks: Breaks) -> Option<f64> {
    let sign = if breaks == Breaks::Before { right.class } else { left.class };
    let own = match (left.class, right.class) {
        (Class::Open, _) | (_, Class::Close | Class::Punctuation) | (Class::Relation, Class::Relation) => return None,
        _ if sign == Class::Relation || right.is_apart => AT_RELATION,
        _ if sign == Class::Binary || left.class == Class::Punctuation => AT_OPERATION,
        (Class::Close | Class::Inner | Class::Relation | Class::Binary, _) | (_, Class::Operator) => BETWEEN_FACTORS,
        _ => ANYWHERE,
    };
    Some(own + NESTED * left.depth.min(right.depth).min(DEEPEST) as f64)
}

/// How many of `parts` go on a line of `measure`.
fn line_length(parts: &[Part], measure: Length, breaks: Breaks) -> usize {
    let (mut width, mut best) = (Length::ZERO, None::<(f64, usize)>);
    for (index, part) in parts.iter().enumerate() {
        if let Some(cost) = index.checked_sub(1).and_then(|left| cost(&parts[left], part, breaks)) {
            let is_stranded = matches!(part.class, Class::Relation | Class::Binary)
                && width_of(&parts[index..parts.len().min(index + 3)]) > measure * 7 / 8;
            let cost = cost + if is_stranded { STRANDED } else { 0.0 };
            let cost = cost + EMPTY_LINE * (1.0 - width.ratio(measure)).powi(2);
            best = best.filter(|(least, _)| *least < cost).or(Some((cost, index)));
        }
        width += part.gap + part.set.width;
        if let Some((_, length)) = best.filter(|_| width > measure) {
            return length;
        }
    }
    parts.len()
}

/// `parts` as lines of at most `measure`, where they allow it. All but the first start with `indent`.
pub(super) fn folded(parts: Vec<Part>, measure: Length, indent: Length) -> Vec<MathBox> {
    let (mut lines, mut rest) = (Vec::new(), parts.into_iter());
    loop {
        let length = line_length(rest.as_slice(), measure, Breaks::Before);
        // What cannot be broken takes the room of the indent.
        let excess = (width_of(&rest.as_slice()[..length]) - measure).positive();
        if let Some(first) = rest.as_mut_slice().first_mut() {
            first.gap -= excess.min(first.gap.positive());
        }
        lines.push(joined(rest.by_ref().take(length)));
        let Some(next) = rest.as_mut_slice().first_mut() else { return lines };
        next.gap = indent;
    }
}

/// `parts` in pieces that end after a relation or operation outside all brackets, or else before they pass `measure`.
pub(super) fn pieces(parts: Vec<Part>, measure: Length) -> Vec<MathBox> {
    let ends_piece = |left: &Part, right: &Part| {
        left.depth == 0 && matches!(left.class, Class::Relation | Class::Binary) && right.class != Class::Relation
    };
    let runs: Vec<usize> = parts.chunk_by(|left, right| !ends_piece(left, right)).map(<[Part]>::len).collect();
    let (mut pieces, mut rest) = (Vec::new(), parts.into_iter());
    for mut left in runs {
        while left > 0 {
            let length = line_length(&rest.as_slice()[..left], measure, Breaks::After);
            let mut piece = joined(rest.by_ref().take(length));
            // The space stays at the end of a line, where it is not seen.
            if let Some(next) = rest.as_mut_slice().first_mut() {
                piece.width = (piece.width + std::mem::take(&mut next.gap)).min(measure.max(piece.width));
            }
            pieces.push(piece);
            left -= length;
        }
    }
    pieces
}
