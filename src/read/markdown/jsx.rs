//! Tags as MDX and Vue write them: HTML's, with capital letters in names and expressions for values.

use super::Passage;
use super::budget::Budget;
use crate::read::html::{Tag, Token, tokens};
use crate::source::Span;

pub(crate) struct JsxTag {
    /// A component keeps the letter case of its name. An expression that is no literal keeps its braces.
    pub tag: Tag,
    pub is_end: bool,
    /// Whether it is a block of its own, rather than part of a paragraph.
    pub stands_alone: bool,
    pub span: Span,
}

impl JsxTag {
    /// The tag that starts `text`, which is part of `passage`, and its length.
    pub fn read(text: &str, passage: &Passage, budget: &Budget) -> Option<(JsxTag, usize)> {
        let inside = text.strip_prefix('<')?;
        let is_end = inside.starts_with('/');
        let (name, mut rest) = word(&inside[usize::from(is_end)..], "-._");
        let is_fragment = name.is_empty() && rest.starts_with('>');
        let is_named =
            name.starts_with(|c: char| c.is_ascii_alphabetic()) && rest.starts_with([' ', '\t', '\n', '/', '>']);
        if !is_fragment && !is_named {
            return None;
        }
        let mut attributes = Vec::new();
        while !rest.trim_start().starts_with(['/', '>']) {
            let (attribute, after) = attribute(rest.trim_start(), budget)?;
            budget.spend(rest.len() - after.len()).then_some(())?;
            attributes.extend(attribute);
            rest = after;
        }
        let self_closing = rest.trim_start().starts_with('/');
        let length = text.len() - rest.trim_start().trim_start_matches('/').strip_prefix('>')?.len();
        let is_bare = !self_closing && !is_end && attributes.iter().all(|(_, value)| value.is_empty());
        let name = if is_fragment { "Fragment" } else { name }.to_owned();
        let tag = Tag { name, attributes, self_closing, bare: is_bare.then(|| text[..length].to_owned()) };
        Some((JsxTag { tag, is_end, stands_alone: false, span: passage.span_of(&text[..length]) }, length))
    }

    pub fn is_component(&self) -> bool {
        self.tag.name.contains(|c: char| c.is_ascii_uppercase() || matches!(c, '-' | '.'))
    }
}

fn word<'t>(text: &'t str, also: &str) -> (&'t str, &'t str) {
    text.split_at(text.find(|c: char| !c.is_ascii_alphanumeric() && !also.contains(c)).unwrap_or(text.len()))
}

/// The attribute that starts `text`, unless it is a spread such as `{...props}`, and the rest.
fn attribute<'t>(text: &'t str, budget: &Budget) -> Option<(Option<(String, String)>, &'t str)> {
    if text.starts_with("{...") {
        return Some((None, &text[expression(text, budget)?.len() + 2..]));
    }
    let (name, rest) = Some(word(text, "-_:.@#")).filter(|(name, _)| !name.is_empty())?;
    let key = if name == "className" { "class".to_owned() } else { name.trim_start_matches(':').to_ascii_lowercase() };
    let Some(rest) = rest.trim_start().strip_prefix('=').map(str::trim_start) else {
        return Some((Some((key, String::new())), rest));
    };
    let (value, length) = match rest.chars().next()? {
        '{' => expression(rest, budget).map(|inside| (evaluate(inside), inside.len() + 2))?,
        '"' | '\'' => {
            let (inside, length) = budget.between(rest, &rest[..1], &rest[..1])?;
            // Vue binds an attribute to an expression with a colon.
            (if name.starts_with(':') { evaluate(inside) } else { without_entities(inside) }, length)
        }
        _ => {
            let length = budget.search(rest, |rest| rest.find([' ', '\t', '\n', '>']))?;
            (rest[..length].to_owned(), length)
        }
    };
    Some((Some((key, value)), &rest[length..]))
}

fn without_entities(value: &str) -> String {
    let text = |(token, _)| if let Token::Text(text) = token { text } else { String::new() };
    if value.contains('&') { tokens(&value.replace('<', "&lt;")).into_iter().map(text).collect() } else { value.into() }
}

/// The JavaScript between the brace that starts `text` and its partner.
pub(super) fn expression<'t>(text: &'t str, budget: &Budget) -> Option<&'t str> {
    let (mut depth, mut quote, mut previous) = (0usize, None, 0);
    let closes = |byte: u8| {
        match (quote, byte) {
            _ if previous == b'\\' => {}
            // An apostrophe in the text of a nested element opens no string.
            (None, b'"' | b'\'' | b'`') if !u8::is_ascii_alphanumeric(&previous) => quote = Some(byte),
            (Some(opener), _) if opener == byte => quote = None,
            (None, b'{') => depth += 1,
            (None, b'}') => depth -= 1,
            _ => {}
        }
        previous = if previous == b'\\' { 0 } else { byte };
        depth == 0
    };
    text.starts_with('{').then_some(())?;
    budget.search(text, |text| text.bytes().position(closes)).map(|end| &text[1..end])
}

/// Whether text in braces is plainly JavaScript, and no word that an older site would print as it stands.
pub(super) fn is_code(expression: &str) -> bool {
    ["props.", "frontMatter."].iter().any(|start| expression.starts_with(start))
        || expression.contains("=>")
        || expression.contains("&&")
}

/// The text of an expression that is nothing but a string.
pub(super) fn string(expression: &str) -> Option<&str> {
    let expression = expression.trim();
    let quote = expression.chars().next().filter(|c| "\"'`".contains(*c))?;
    expression[1..].strip_suffix(quote).filter(|inside| !inside.replace(&format!("\\{quote}"), "").contains(quote))
}

/// The value of a literal, of a call that only locates a file, or of an object of such, in the notation of CSS.
fn evaluate(expression: &str) -> String {
    let expression = expression.trim();
    if let Some(object) = expression.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
        let declaration = |field: &str| {
            let (key, value) = field.split_once(':')?;
            let hyphenated =
                |c: char| c.is_ascii_uppercase().then_some('-').into_iter().chain([c.to_ascii_lowercase()]);
            let key: String = string(key).unwrap_or(key.trim()).chars().flat_map(hyphenated).collect();
            Some(format!("{key}: {};", simple_value(value.trim())))
        };
        return object.split(',').filter_map(declaration).collect();
    }
    simple_value(expression)
}

fn simple_value(expression: &str) -> String {
    let located = || {
        let (function, rest) = expression.split_once('(')?;
        string(rest.split(')').next()?).filter(|_| matches!(function, "require" | "useBaseUrl" | "withBase"))
    };
    let number = || Some(expression).filter(|text| text.parse::<f64>().is_ok());
    string(expression).or_else(located).or_else(number).map_or_else(|| format!("{{{expression}}}"), str::to_owned)
}

/// The name and the module of each default import among the statements of `script`.
pub(super) fn imports(script: &str) -> impl Iterator<Item = (String, String)> {
    script.split("import ").skip(1).filter_map(|statement| {
        let (names, module) = statement.split_once(" from ")?;
        let module = module.trim_start().strip_prefix(['"', '\''])?.split(['"', '\'']).next()?;
        Some((names.split(',').next()?.trim().to_owned(), module.to_owned()))
    })
}
