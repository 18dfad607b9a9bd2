//! Mathematics from TeX notation, set by the constants of an OpenType maths font.

mod alphabet;
mod array;
mod boxes;
mod glyphs;
mod notation;
mod parse;
mod prose;
mod scripts;
mod setter;

use boxes::MathBox;
use setter::{Level, Setter};

use crate::document::equation_tag;
use crate::layout::budget::Weight;
use crate::layout::canvas::Slab;
use crate::layout::context::Context;
use crate::layout::geometry::Region;
use crate::layout::text::Object;
use crate::layout::type_style::TypeStyle;
use crate::page::{Item, Tag};
use crate::source::{Concern, Problem, Span};
use crate::style::Length;

/// The parts between which a line may break. A bad formula is reported, and gives `None`.
fn parts<'a>(tex: &str, level: Level, style: &TypeStyle<'a>, span: Span, cx: &Context<'a>) -> Option<Vec<MathBox>> {
    if !cx.budget.spend(Weight::of_formula(tex)) {
        return Some(Vec::new());
    }
    let set = parse::parse(tex).and_then(|nodes| Setter::new(style, level, cx).row(&nodes));
    let report = |reason: String| {
        cx.report(Problem::warning(Concern::Formula, span, format!("this formula is printed as its source: {reason}")))
    };
    set.map_err(report).ok()
}

pub(super) fn inline<'a>(tex: &str, style: &TypeStyle<'a>, span: Span, cx: &Context<'a>) -> Option<Vec<Object>> {
    let object =
        |part: MathBox| Object { width: part.width, above: part.ascent, below: part.descent, items: part.items };
    Some(parts(tex, Level::Text, style, span, cx)?.into_iter().map(object).collect())
}

/// A formula on lines of its own, within `room`. One that is too wide is broken, and then shrunk.
pub(super) fn display<'a>(
    tex: &str,
    number: Option<crate::document::Serial>,
    style: &TypeStyle<'a>,
    tag: Tag,
    room: Region,
    span: Span,
    cx: &Context<'a>,
) -> Option<Slab> {
    let own = equation_tag(tex);
    let label = own.map(str::to_owned).or(number.map(|number| number.to_string()));
    let tex = &own.map_or_else(|| tex.to_owned(), |own| tex.replace(&format!("\\tag{{{own}}}"), ""));
    let label =
        label.map(|label| TypeStyle { features: Default::default(), ..style.clone() }.run(&format!("({label})"), cx));
    let width =
        room.width - label.as_ref().map_or(Length::ZERO, |label| (label.width() + style.size).min(room.width / 3));
    let mut lines = vec![MathBox::default()];
    for part in parts(tex, Level::Display, style, span, cx)? {
        match lines.last_mut() {
            Some(line) if line.width == Length::ZERO || line.width + part.width <= width => line.append(part),
            _ => lines.push(part),
        }
    }
    let widest = lines.iter().map(|line| line.width).max().unwrap_or_default();
    let (mut whole, mut y) = (MathBox { width: widest, ..MathBox::default() }, Length::ZERO);
    let (above, below) = style.extent();
    for (index, line) in lines.into_iter().enumerate() {
        let x = if index == 0 { Length::ZERO } else { widest - line.width };
        let baseline = y + (line.ascent + style.size / 6).max(above);
        y = baseline + (line.descent + style.size / 6).max(below);
        whole.place(line, x, baseline);
    }
    let formula = Object { width: widest, above: Length::ZERO, below: y, items: whole.items }.within(
        Region { width, ..room },
        span,
        cx,
    );
    let x = if label.is_some() { ((room.width - formula.width) / 2).min(width - formula.width) } else { Length::ZERO };
    let baseline = formula.below / 2 + style.size / 4;
    let mut slab = Slab {
        width: if label.is_some() { room.width } else { formula.width },
        height: formula.below,
        baseline: Some(baseline),
        ..Slab::default()
    };
    let label = label.map(|label| Item::text(room.width - label.width(), baseline, label));
    let items = formula.items.into_iter().map(|item| item.moved(x, Length::ZERO)).chain(label);
    slab.canvas.items = items.map(|item| Item { tag, span, ..item }).collect();
    Some(slab)
}
