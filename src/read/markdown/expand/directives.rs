//! The lines by which each tool brings in another file.

use super::{Request, Selection};
use crate::read::markdown::inlines::template_tag;
use crate::read::markdown::page::Page;
use crate::read::markdown::{Dialect, Extension, jsx};
use crate::source::Span;

pub(super) enum Directive {
    Include(Request),
    /// The scissors that start or end a list of snippets, one a line.
    ListOfSnippets,
    /// A directive with a semicolon before it, which is printed without that.
    Escaped,
    Define(String, String),
    /// A line that is for the tool alone.
    Nothing,
}

/// The directive that fills the line `text`. Only snippets are taken in code, as listings are what they are for.
pub(super) fn recognise(text: &str, span: Span, page: &Page, is_code: bool, is_in_list: bool) -> Option<Directive> {
    if page.options.dialect == Dialect::Bookdown && !is_code && super::variables::text_reference(text).is_some() {
        return Some(Directive::Nothing);
    }
    let snippet = page.has(Extension::Snippets).then(|| snippet(text, span, is_in_list)).flatten();
    let is_quarto = page.options.dialect == Dialect::Quarto;
    snippet.or_else(|| (!is_code || is_quarto).then(|| include(text, span, page))?)
}

/// `--8<--`, with any number of dashes.
fn after_scissors(text: &str) -> Option<&str> {
    Some(text.strip_prefix('-')?.trim_start_matches('-').strip_prefix("8<-")?.trim_start_matches('-').trim())
}

fn snippet(text: &str, span: Span, is_in_list: bool) -> Option<Directive> {
    let name = match after_scissors(text) {
        Some("") => return Some(Directive::ListOfSnippets),
        Some(rest) if jsx::string(rest).is_some() => jsx::string(rest)?,
        _ if is_in_list => text,
        _ if text.strip_prefix(';').and_then(after_scissors).is_some() => return Some(Directive::Escaped),
        _ if text.contains("8<-- [start:") || text.contains("8<-- [end:") => return Some(Directive::Nothing),
        // markdown-include's form.
        _ => text.strip_prefix("{!")?.strip_suffix("!}")?.trim_start_matches('>').trim(),
    };
    let is_skipped = name.is_empty() || name.starts_with(';');
    Some(if is_skipped { Directive::Nothing } else { Directive::Include(Request::snippet(name, span)) })
}

fn include(text: &str, span: Span, page: &Page) -> Option<Directive> {
    let whole = |name: &str| Some(Directive::Include(Request::beside(name, Selection::All, span)));
    if let Some(inside) = text.strip_prefix("<!--").and_then(|rest| rest.strip_suffix("-->")) {
        return Some(Directive::Include(Request::of_vitepress(inside.trim().strip_prefix("@include:")?.trim(), span)));
    }
    if let Some(inside) = text.strip_prefix("{{<").and_then(|rest| rest.strip_suffix(">}}")) {
        return whole(inside.trim().strip_prefix("include ")?.trim().trim_matches(['"', '\'']));
    }
    page.has(Extension::Templates).then_some(())?;
    match template_tag(text, &page.budget).filter(|(.., length)| *length == text.len())? {
        ("include" | "include-markdown", name, _) => whole(jsx::string(name)?),
        ("set", statement, _) => {
            let (name, value) = statement.split_once('=')?;
            let value = jsx::string(value).or(Some(value.trim()).filter(|value| value.parse::<f64>().is_ok()))?;
            Some(Directive::Define(name.trim().to_owned(), value.to_owned()))
        }
        _ => None,
    }
}
