//! Formulas as plain text, for bookmarks and other places that cannot set them.

use super::tex::{Class, Effect, Node, parse};

const LEVEL: &str = "0123456789+−-=()ni";
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ⁿⁱ";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎ₙᵢ";
/// As much of a formula as is fit for a title. It also bounds what a macro may expand to.
const MOST_CHARS: usize = 400;

/// `\alpha^2` as "α²". What does not parse loses its backslashes and braces.
pub(super) fn readable(tex: &str) -> String {
    match parse(tex) {
        Ok(formula) => list(&formula.nodes).chars().take(MOST_CHARS).collect(),
        Err(_) => tex.replace(['\\', '{', '}'], " "),
    }
}

fn list(nodes: &[Node]) -> String {
    nodes.iter().map(spoken).collect()
}

/// One node as plain text.
pub(super) fn spoken(node: &Node) -> String {
    let fenced = |left: &Option<char>, inner: String, right: &Option<char>| -> String {
        left.iter().copied().chain(inner.chars()).chain(*right).collect()
    };
    match node {
        Node::Symbol(c, Class::Relation) | Node::Arrow(c, _) => format!(" {c} "),
        Node::Symbol(c, _) | Node::LargeOperator(c) => c.to_string(),
        Node::Big(c, ..) | Node::Fence(c) => c.iter().collect(),
        Node::Text(text) => text.clone(),
        Node::Group(Class::Operator, nodes) => list(nodes) + " ",
        Node::Group(Class::Binary, nodes) => format!(" {} ", list(nodes).trim()),
        Node::Group(_, nodes) => list(nodes),
        Node::Fenced(left, nodes, right) => fenced(left, list(nodes), right),
        Node::Binomial(left, inner, right) => fenced(left, spoken(inner), right),
        Node::Fraction(parts, rule) => {
            let [over, under] = [&parts[0], &parts[1]].map(|part| bracketed(spoken(part)));
            format!("{over}{}{under}", if *rule == Some(0.0) { " " } else { "/" })
        }
        Node::Root(radicand, index) => {
            let index = index.as_ref().map(|index| script(spoken(index), '^', RAISED)).unwrap_or_default();
            format!("{index}√{}", bracketed(spoken(radicand)))
        }
        Node::Accented(accent, base) if !accent.is_wide => format!("{}{}", spoken(base), accent.mark),
        Node::Boxed(Effect::Negated, inner) => spoken(inner) + "\u{338}",
        Node::Boxed(Effect::Hidden, _) | Node::Rule { .. } | Node::Change(_) => String::new(),
        Node::Accented(_, inner) | Node::Boxed(_, inner) => spoken(inner),
        Node::Scripts { base, sub, sup, .. } => {
            let scripts = [(sub, '_', LOWERED), (sup, '^', RAISED)].into_iter();
            let scripts = scripts.filter_map(|(node, sign, forms)| Some(script(spoken(node.as_ref()?), sign, forms)));
            spoken(base) + &scripts.collect::<String>()
        }
        Node::Space(width) => if *width > 0.0 { " " } else { "" }.to_owned(),
        Node::Choice(choices) => spoken(&choices[1]),
        Node::Array(array) => {
            array.rows.iter().flat_map(|row| &row.cells).map(|cell| list(cell)).collect::<Vec<_>>().join(" ")
        }
    }
}

fn bracketed(text: String) -> String {
    if text.chars().count() > 1 && !text.chars().all(char::is_numeric) { format!("({text})") } else { text }
}

/// `text` in the raised or lowered `forms` if all of it has them, else after `sign`.
fn script(text: String, sign: char, forms: &str) -> String {
    let form = |c: char| LEVEL.chars().zip(forms.chars()).find(|(level, _)| *level == c).map(|(_, form)| form);
    let shifted: Option<String> = text.chars().map(|c| form(c).or("′″‴⁗".contains(c).then_some(c))).collect();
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
