//! The small notations that ride on headings and quotations.

use crate::document::Tone;
use crate::read::html::tone_named;

/// The braces that pulldown-cmark takes off the end of a heading, with what is in them.
pub(super) fn heading_braces(source: &str) -> Option<&str> {
    let source = source.trim_end();
    let text = source.rsplit_once('\n').map_or(source, |(above_underline, _)| above_underline.trim_end());
    let open = text.strip_suffix('}')?.rfind(['{', '}', '<', '>', '\\', '\n'])?;
    Some(&text[open..]).filter(|braces| braces.starts_with('{'))
}

/// The attributes in `braces`, unless they hold ordinary words, as in `GET /users/{id}`.
pub(super) fn heading_attributes(braces: &str) -> Option<Vec<&str>> {
    let words: Vec<&str> = braces[1..braces.len() - 1].split_whitespace().collect();
    let is_attribute = |word: &&str| {
        let name = word.strip_prefix(['#', '.']).or(word.split_once('=').map(|(name, _)| name));
        *word == "-" || name.is_some_and(|name| name.contains(char::is_alphanumeric))
    };
    words.first().is_some_and(is_attribute).then_some(words)
}

/// The `[!NOTE]` that makes a call-out of a quotation.
pub(super) struct Alert {
    pub tone: Tone,
    /// The title that the marker stands for, unless the rest of its line gives one.
    pub title: Option<String>,
    /// The bytes of the marker.
    pub length: usize,
}

/// The alert whose marker starts `source`.
pub(super) fn alert(source: &str) -> Option<Alert> {
    let inside = source.strip_prefix("[!")?;
    let name = &inside[..inside.find(|c: char| !c.is_ascii_alphanumeric() && c != '-')?];
    let after = inside[name.len()..].strip_prefix(']').filter(|_| !name.is_empty())?;
    // Obsidian marks a call-out that folds with a sign.
    let after = after.strip_prefix(['+', '-']).unwrap_or(after);
    let rest = after.split('\n').next().unwrap_or("");
    (rest.is_empty() || rest.starts_with([' ', '\t'])).then(|| Alert {
        tone: tone_named(name).unwrap_or(Tone::Plain),
        title: rest.trim().is_empty().then(|| title_of(name)),
        length: source.len() - after.len(),
    })
}

/// `EDITION-2024` as "Edition 2024".
pub(super) fn title_of(name: &str) -> String {
    let lower = name.to_lowercase().replace('-', " ");
    let mut letters = lower.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
