//! Code in a line that knitr or Quarto would replace by its value: `` `r nrow(x)` ``.

use super::{Found, Place};
use crate::read::markdown::steps::Step;
use crate::read::markdown::{Dialect, jsx};
use crate::source::Concern;

/// Whether `text` starts with such code in `dialect`.
pub(crate) fn is_computed(text: &str, dialect: Dialect) -> bool {
    matches!(dialect, Dialect::Quarto | Dialect::Bookdown)
        && ["`r ", "`{r} ", "`{python} ", "`{julia} "].iter().any(|engine| text.starts_with(engine))
}

pub(super) fn code(place: &Place) -> Option<Found> {
    is_computed(place.rest, place.page.options.dialect).then_some(())?;
    let (code, length) = place.page.budget.between(place.rest, "`", "`")?;
    let span = place.span(length);
    let steps = match for_print(code.split_once(' ')?.1) {
        Some(text) if text.contains('\n') => vec![Step::Blocks(place.passage.part(text))],
        Some(text) => vec![Step::Line(place.passage.part(text))],
        None => vec![
            Step::warn(Concern::NotRendered, span, "this code is not run, and is printed in place of its value"),
            Step::styled_text(|style| style.code = true, code, span),
        ],
    };
    Some(Found::Whole(steps, length))
}

/// The text that `code` gives in a PDF, if it is a string, or only chooses between strings by the output's format.
fn for_print(code: &str) -> Option<&str> {
    let Some(conditional) = code.trim().strip_prefix("if") else { return jsx::string(code) };
    let (condition, branches) = conditional.split_once("_output())")?;
    let (then, otherwise) = branches.split_once(" else ").map_or((branches, None), |(then, other)| (then, Some(other)));
    match condition.ends_with("is_latex") != condition.contains('!') {
        true => jsx::string(then),
        false => otherwise.map_or(Some(&code[..0]), jsx::string),
    }
}
