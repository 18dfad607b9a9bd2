//! Graphviz's language DOT, through the crate graphviz-pure.
//!
//! Graphviz trusts its input: it opens the files that a graph names, and a few words can ask for any
//! amount of time and memory. So it never sees the manuscript's text. That is cut into tokens,
//! measured, cleared of all but known attributes, and written out again line for line.

mod attributes;
mod size;
mod tokens;

use graphviz_pure::{DiagnosticLevel, GraphvizError};
use tokens::{Kind, Token};
use unicode_width::UnicodeWidthChar;

use super::sketch::{Arrangement, Failure, Labels, Sketch};

/// What a graph starts with, before its own attributes. Helvetica is a little wider than the face that is printed.
const DEFAULTS: &str = "graph [fontname=Helvetica bgcolor=transparent ranksep=0.35] \
    node [fontname=Helvetica height=0.4] edge [fontname=Helvetica fontsize=12 arrowsize=0.8]";
/// What a graph ends with when it must be made smaller.
const CLOSER: &str = "graph [nodesep=0.1 ranksep=0.15]";
const PADDING: char = '\u{2063}';

/// Draws `source`. `None` if it has no such arrangement.
pub(super) fn sketch(source: &str, arrangement: Arrangement) -> Result<Option<Sketch>, Failure> {
    let mut tokens = tokens::of(source)?;
    size::check(&tokens)?;
    let omission = attributes::vet(&mut tokens)?;
    let mut ending = if arrangement.labels == Labels::Usual { String::new() } else { CLOSER.to_owned() };
    if arrangement.turned {
        let Some(direction) = other_direction(&tokens) else { return Ok(None) };
        ending += &format!(" rankdir={direction}");
    }
    let text = written(&tokens, source, &ending);
    let drawn = graphviz_pure::render_dot(&text, "dot", "svg").map_err(|error| failure(&error, source))?;
    let (svg, diagnostics) = drawn.into_parts();
    match diagnostics.iter().find(|diagnostic| diagnostic.level() == DiagnosticLevel::Error) {
        Some(error) => Err(Failure::new(first_line(error.message()))),
        None => Ok(Some(Sketch { svg: svg.replace(PADDING, ""), omission })),
    }
}

/// `None` where the author has placed things by side or by position.
fn other_direction(tokens: &[Token]) -> Option<&'static str> {
    let is_placed = |token: &Token| {
        token.kind == Kind::Mark(':') || matches!(&*token.text, "record" | "Mrecord" | "pos" | "headport" | "tailport")
    };
    let stated = tokens.windows(3).rfind(|run| run[0].text == "rankdir" && run[1].kind == Kind::Mark('='));
    (!tokens.iter().any(is_placed)).then(|| match stated.map(|run| &*run[2].text) {
        Some("LR") => "TB",
        Some("RL") => "BT",
        Some("BT") => "RL",
        _ => "LR",
    })
}

/// The graph with our defaults and `ending` inside its braces, and each token on the line that it had.
fn written(tokens: &[Token], source: &str, ending: &str) -> String {
    let first = tokens.iter().position(|token| token.kind == Kind::Mark('{'));
    let last = tokens.iter().rposition(|token| token.kind == Kind::Mark('}'));
    let (mut text, mut end) = (String::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        text.extend(source[end..token.range.start].matches('\n').chain([" "]));
        end = token.range.end;
        match token.kind {
            Kind::Mark(_) if Some(index) == first => text.extend(["{", DEFAULTS, ";"]),
            Kind::Mark(_) if Some(index) == last => text.extend([ending, "}"]),
            Kind::Quoted => text.extend(["\"", &padded(&token.text), "\""]),
            _ => text.push_str(&padded(&token.text)),
        }
    }
    text
}

/// Graphviz takes every byte beyond ASCII to be as wide as a space, which leaves an ideograph a sixth short.
/// An unseen character after every fourth makes that up.
fn padded(text: &str) -> String {
    let mut padded = String::with_capacity(text.len());
    let mut run = 0;
    for c in text.chars() {
        run = if c.width() == Some(2) { run + 1 } else { 0 };
        padded.push(c);
        padded.extend((run > 0 && run % 4 == 0).then_some(PADDING));
    }
    padded
}

fn failure(error: &GraphvizError, source: &str) -> Failure {
    let before = |line: u32| source.split_inclusive('\n').take((line as usize).saturating_sub(1)).map(str::len).sum();
    Failure { why: first_line(error.message()), offset: error.line().map(before) }
}

fn first_line(message: &str) -> String {
    message.trim().lines().next().unwrap_or_default().to_owned()
}
