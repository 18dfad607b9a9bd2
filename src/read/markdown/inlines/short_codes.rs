//! Emoji and icons by name: `:tada:`, `:material-check:`.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{Found, Place, Setting, icons};
use crate::read::markdown::attributes::{Attributes, Sign};
use crate::read::markdown::steps::Step;

/// No emoji or icon has a longer name.
const NAME_BYTES: usize = 80;

/// The name between the colons that start `text`, unless a word goes on after them.
fn name(text: &str) -> Option<&str> {
    let inside = text.strip_prefix(':')?;
    let is_letter = |byte: &u8| byte.is_ascii_lowercase() || byte.is_ascii_digit() || b"_+-".contains(byte);
    let (name, after) = inside.split_at(inside.bytes().take(NAME_BYTES).take_while(is_letter).count());
    let after = after.strip_prefix(':')?;
    (!after.starts_with(|c: char| c.is_ascii_alphanumeric())).then_some(name)
}

/// By GitHub's name for it, or else by Unicode's, which most of Twemoji's are.
fn emoji(name: &str) -> Option<&'static str> {
    const ALIASES: [(&str, &str); 4] =
        [("slight_smile", "🙂"), ("slight_frown", "🙁"), ("upside_down", "🙃"), ("thinking_face", "🤔")];
    static BY_NAME: LazyLock<FxHashMap<String, &str>> = LazyLock::new(|| {
        let named = emojis::iter().map(|emoji| (emoji.name().to_lowercase().replace([' ', '-'], "_"), emoji.as_str()));
        named.chain(ALIASES.map(|(name, emoji)| (name.to_owned(), emoji))).collect()
    });
    // A single word between colons is too often something else, such as `:file:` or `:class:` in a docstring.
    let by_name = || name.contains('_').then(|| BY_NAME.get(name).copied())?;
    emojis::get_by_shortcode(name).map(emojis::Emoji::as_str).or_else(by_name)
}

/// Whether a colon after `before` is part of a time or a path, as in `10:30:45` and `a::b::c`.
fn is_glued(before: &str) -> bool {
    before.ends_with(|c: char| c.is_ascii_alphanumeric() || c == ':')
}

pub(super) fn short_code(place: &Place) -> Option<Found> {
    let name = name(place.rest).filter(|_| place.follows_mark || !is_glued(place.before))?;
    let attributes = Attributes::in_braces(&place.rest[name.len() + 2..], Sign::Equals, place.passage);
    let length = name.len() + 2 + attributes.as_ref().map_or(0, |(_, length)| *length);
    if let Some(emoji) = emoji(name) {
        return Found::one(Step::text(emoji, place.span(length)), length);
    }
    let icon = icons::without_set(name)?;
    // An icon beside words is an ornament, but one that fills a cell or a link is all that is said there.
    let after = &place.rest[length..];
    let is_edge = |next: Option<char>| next.is_none_or(|c| c == '|');
    let fills_cell = place.setting == Setting::Row
        && is_edge(place.before.trim_end().chars().next_back())
        && is_edge(after.trim_start().chars().next());
    let is_alone = fills_cell || (place.before.ends_with('[') && after.starts_with(']'));
    let title = attributes.as_ref().and_then(|(list, _)| list.get("title"));
    let words = is_alone.then(|| title.map_or_else(|| icon.replace('-', " "), str::to_owned));
    let text = icons::symbol(icon).map(str::to_owned).or(words).unwrap_or_default();
    Found::one(Step::text(text, place.span(length)), length)
}

/// The text of raw HTML with its emoji in place.
pub(crate) fn with_emoji(text: &str) -> String {
    let (mut done, mut rest) = (String::new(), text);
    while let Some(at) = rest.find(':') {
        done.push_str(&rest[..at]);
        let found =
            name(&rest[at..]).filter(|_| !is_glued(&done)).and_then(|name| Some((emoji(name)?, name.len() + 2)));
        let (shown, length) = found.unwrap_or((":", 1));
        done.push_str(shown);
        rest = &rest[at + length..];
    }
    done + rest
}
