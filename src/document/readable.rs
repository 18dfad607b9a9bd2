//! Formulas as plain text, for bookmarks and other places that cannot set them.

use pulldown_latex::event::{Content, Event, ScriptType, Visual};
use pulldown_latex::{Parser, Storage};

/// Enough for any formula that is fit for a title. It also bounds what a macro may expand to.
const MOST_EVENTS: usize = 200;
const LEVEL: &str = "0123456789+−-=()ni";
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ⁿⁱ";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎ₙᵢ";

/// `\alpha^2` as "α²". What does not parse loses its backslashes and braces.
pub(super) fn readable(tex: &str) -> String {
    let storage = Storage::new();
    let events: Result<Vec<Event<'_>>, _> = Parser::new(tex, &storage).take(MOST_EVENTS).collect();
    let Ok(events) = events else { return tex.replace(['\\', '{', '}'], " ") };
    let mut events = events.into_iter();
    std::iter::from_fn(|| element(&mut events)).collect()
}

/// The text of the next element; `None` at the end of its group.
fn element<'a>(events: &mut impl Iterator<Item = Event<'a>>) -> Option<String> {
    let event = events.next()?;
    let mut next = || element(events).unwrap_or_default();
    Some(match event {
        Event::End => return None,
        Event::Begin(_) => std::iter::from_fn(|| element(events)).collect(),
        Event::Content(content) => symbol(content),
        Event::Visual(Visual::Fraction(_)) => format!("{}/{}", bracketed(next()), bracketed(next())),
        Event::Visual(Visual::SquareRoot) => format!("√{}", bracketed(next())),
        Event::Visual(Visual::Root) => {
            let radicand = bracketed(next());
            format!("{}√{radicand}", script(next(), '^', RAISED))
        }
        Event::Visual(Visual::Negation) => next() + "\u{338}",
        Event::Script { ty: ScriptType::Subscript, .. } => next() + &script(next(), '_', LOWERED),
        Event::Script { ty: ScriptType::Superscript, .. } => next() + &script(next(), '^', RAISED),
        Event::Script { .. } => next() + &script(next(), '_', LOWERED) + &script(next(), '^', RAISED),
        Event::Space { .. } | Event::EnvironmentFlow(_) => " ".to_owned(),
        _ => String::new(),
    })
}

fn symbol(content: Content<'_>) -> String {
    match content {
        Content::Text(text) | Content::Number(text) => text.to_owned(),
        Content::Function(name) => format!("{name} "),
        Content::Ordinary { content, .. }
        | Content::LargeOp { content, .. }
        | Content::BinaryOp { content, .. }
        | Content::Delimiter { content, .. }
        | Content::Punctuation(content) => content.to_string(),
        Content::Relation { content, .. } => {
            format!(" {} ", String::from_utf8_lossy(content.encode_utf8_to_buf(&mut [0; 8])))
        }
    }
}

fn bracketed(text: String) -> String {
    if text.chars().count() > 1 && !text.chars().all(char::is_numeric) { format!("({text})") } else { text }
}

/// `text` in the raised or lowered `forms` if all of it has them, else after `sign`.
fn script(text: String, sign: char, forms: &str) -> String {
    let form = |c: char| LEVEL.chars().zip(forms.chars()).find(|(level, _)| *level == c).map(|(_, form)| form);
    let shifted: Option<String> = text.chars().map(|c| form(c).or((c == '′').then_some(c))).collect();
    shifted.unwrap_or_else(|| format!("{sign}{}", bracketed(text)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_read_as_their_symbols() {
        assert_eq!(readable(r"\alpha^2"), "α²");
        assert_eq!(readable(r"\frac{x_1+1}{2} \le \sqrt{y^k}"), "(x₁+1)/2 ≤ √(y^k)");
        assert!(!readable(r"\unknown{x}").contains('\\'));
    }
}
