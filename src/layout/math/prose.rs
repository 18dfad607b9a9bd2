//! The argument of `\text` and its kin, which pulldown-latex hands over unread.

use pulldown_latex::event::{Font, StateChange};

use super::notation::{UNSEEN, token_length};
use super::parse::{Node, parse, too_deep};
use crate::source::limits;

/// `tex` read in TeX's text mode.
pub(super) fn read(mut tex: &str) -> Result<Node, String> {
    // The parser writes for HTML.
    if tex == "&nbsp;" {
        return Ok(Node::Text(" ".to_owned()));
    }
    if tex.starts_with(UNSEEN) || !tex.contains(['\\', '{', '$']) {
        return Ok(Node::Text(tex.to_owned()));
    }
    let (mut nodes, mut outer, mut font) = (Vec::new(), Vec::new(), None);
    while !tex.is_empty() {
        let token;
        (token, tex) = tex.split_at(token_length(tex));
        match token {
            "{" if outer.len() >= limits::NESTING => return Err(too_deep()),
            "{" => {
                let change = font.take().map(|font| Node::Change(StateChange::Font(Some(font))));
                outer.push(std::mem::replace(&mut nodes, Vec::from_iter(change)));
            }
            "}" => {
                let group = std::mem::replace(&mut nodes, outer.pop().ok_or("a brace is unmatched")?);
                nodes.push(Node::Group(group));
            }
            "$" => {
                let formula;
                (formula, tex) = tex.split_once('$').ok_or("a `$` is unmatched")?;
                nodes.push(Node::Group(inner(formula)?));
            }
            r"\textbf" => font = Some(Font::Bold),
            r"\textit" | r"\emph" => font = Some(Font::Italic),
            r"\text" | r"\textrm" | r"\textsf" | r"\texttt" => font = Some(Font::UpRight),
            r"\," | r"\:" | r"\;" | r"\!" | r"\quad" | r"\qquad" => nodes.extend(inner(token)?),
            _ => match (nodes.last_mut(), letters(token)?) {
                (Some(Node::Text(text)), letters) => *text += letters,
                (_, letters) => nodes.push(Node::Text(letters.to_owned())),
            },
        }
    }
    if outer.is_empty() { Ok(Node::Group(nodes)) } else { Err("a brace is unmatched".to_owned()) }
}

/// A formula within text or a name. Without macros of its own it cannot grow past the limits of the whole.
pub(super) fn inner(tex: &str) -> Result<Vec<Node>, String> {
    if [r"\def", r"\let", "command", r"\mathop", r"\operatorname"].iter().any(|word| tex.contains(word)) {
        return Err("a macro or an operator is defined within text or a name".to_owned());
    }
    parse(tex)
}

fn letters(token: &str) -> Result<&str, String> {
    match token.strip_prefix('\\') {
        None => Ok(token),
        Some("ldots" | "dots") => Ok("…"),
        Some("textbackslash") => Ok("\\"),
        Some(name @ ("%" | "$" | "#" | "_" | "&" | "{" | "}" | " " | "TeX" | "LaTeX")) => Ok(name),
        Some(_) => Err(format!("there is no command `{token}` in text")),
    }
}
