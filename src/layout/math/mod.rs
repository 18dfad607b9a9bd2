//! Mathematics, set by the constants of an OpenType maths font. `document::tex` reads the notation.

mod alphabet;
mod array;
mod boxes;
mod cut;
mod display;
mod effects;
mod font;
mod fractions;
mod glyphs;
mod lines;
mod scripts;
mod setter;
mod words;

pub(super) use display::{display, natural_width};
use setter::Setter;

use crate::document::tex::{Formula, Level, Outcome, parse};
use crate::layout::budget::Weight;
use crate::layout::context::Context;
use crate::layout::text::Object;
use crate::layout::type_style::TypeStyle;
use crate::source::{Concern, Problem, Span};
use crate::style::Length;

/// Reads `tex` and hands it to `set`. A bad formula is reported, and gives `None`.
fn with_formula<T: Default>(
    tex: &str,
    span: Span,
    cx: &Context<'_>,
    set: impl FnOnce(&Formula) -> Outcome<T>,
) -> Option<T> {
    if !cx.budget.spend(Weight::of_formula(tex)) {
        return Some(T::default());
    }
    let report = |reason: String| {
        cx.report(Problem::warning(Concern::Formula, span, format!("this formula is printed as its source: {reason}")))
    };
    parse(tex).and_then(|formula| set(&formula)).map_err(report).ok()
}

/// A formula in lines of text that are `measure` wide, as the pieces between which a line may break.
pub(super) fn inline<'a>(
    tex: &str,
    style: &TypeStyle<'a>,
    measure: Length,
    span: Span,
    cx: &Context<'a>,
) -> Option<Vec<Object>> {
    with_formula(tex, span, cx, |formula| {
        let setter = Setter::new(style, Level::Text, measure, cx);
        let whole = lines::pieces(setter.parts(&formula.nodes, None)?, measure);
        let cutter = cut::Cutter { size: style.size, span, cx };
        let mut pieces: Vec<_> = whole.into_iter().flat_map(|piece| cutter.across(piece, measure)).collect();
        // There is no margin to put a tag in, so it follows.
        for number in formula.numbers(false).iter().filter(|number| !number.tags.is_empty()) {
            let mut tag = boxes::MathBox { width: style.size, ..Default::default() };
            tag.append(setter.tags(&number.tags)?);
            pieces.push(tag);
        }
        let objects = pieces.into_iter().map(|set| Object {
            width: set.width,
            above: set.ascent,
            below: set.descent,
            items: set.items,
        });
        Ok(objects.collect())
    })
}
