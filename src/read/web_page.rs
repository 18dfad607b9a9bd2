//! A file of HTML as a manuscript.

use super::html::{self, Token};
use super::{Manuscript, sexpr};
use crate::source::{FileId, Problem, Sources, Span};
use crate::style::Assignment;

pub(super) fn read(file: FileId, sources: &mut Sources) -> Result<Manuscript, Problem> {
    let text = sources.text(file);
    let whole = Span::new(file, 0..text.len());
    Ok(Manuscript { blocks: html::blocks(&text, whole, sources)?, settings: settings_in_head(&text, whole) })
}

pub(super) fn print(file: FileId, sources: &mut Sources) -> Result<(String, Vec<Assignment>), Problem> {
    read(file, sources).map(|manuscript| (sexpr::print(&manuscript.blocks), manuscript.settings))
}

/// The language and the author. The `<title>` names a tab, and mostly repeats the first heading, so it serves
/// only where the page has no heading of level 1.
fn settings_in_head(text: &str, whole: Span) -> Vec<Assignment> {
    let mut settings: Vec<Assignment> = Vec::new();
    let (mut in_title, mut in_body) = (false, false);
    for (token, range) in html::tokens(text) {
        let found = match &token {
            Token::Start(tag) if tag.name == "h1" => {
                settings.retain(|made| made.key != "title");
                break;
            }
            Token::Start(tag) if tag.name == "html" => {
                tag.get("lang").or(tag.get("xml:lang")).map(|tag| ("language", tag))
            }
            Token::Start(tag) if tag.get("name") == Some("author") => tag.get("content").map(|name| ("author", name)),
            Token::Text(words) if in_title => Some(("title", words.trim())),
            _ => None,
        };
        let span = whole.slice(range);
        settings.extend(found.map(|(key, value)| Assignment {
            key: key.into(),
            value: value.into(),
            span,
            lenient: true,
        }));
        in_body |= matches!(&token, Token::Start(tag) if tag.name == "body" || tag.name == "svg");
        in_title = !in_body && matches!(&token, Token::Start(tag) if tag.name == "title");
    }
    settings
}
