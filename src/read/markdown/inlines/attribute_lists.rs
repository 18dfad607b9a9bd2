//! Where a list of attributes may stand in prose, and what it is then about.

use super::{Found, Place, Setting};
use crate::document::{IndexMark, InlineKind};
use crate::read::html::{Element, Look, Role};
use crate::read::markdown::attributes::{Attributes, Sign};
use crate::read::markdown::steps::{Owner, Step};
use crate::read::markdown::{Dialect, Extension, labels};

pub(super) fn list(place: &Place) -> Option<Found> {
    let is_markua = place.page.options.dialect == Dialect::Markua;
    let in_braces = |sign| Attributes::in_braces(place.rest, sign, place.passage);
    let (attributes, length) =
        is_markua.then(|| in_braces(Sign::Colon)).flatten().or_else(|| in_braces(Sign::Equals))?;
    if let Some(term) = attributes.get("i").filter(|_| is_markua) {
        return Found::one(Step::inline(InlineKind::Index(Box::new(IndexMark::parse(term))), attributes.span), length);
    }
    let touches_phrase = place.before.ends_with([')', ']', '`', '*', '_', '>']);
    let is_last = place.rest[length..].trim().is_empty() && !place.is_in_pair;
    let fills_line = place.fills_line(length);
    let follows_text = !place.before.trim().is_empty();
    // `{id}` is a word in braces, unless the dialect has attributes without values.
    let takes_words = place.has(Extension::AttributeLists) && (touches_phrase || place.before.ends_with(' '));
    let is_unmistakable = place.rest.starts_with("{:") || attributes.has("class") || attributes.has("id");
    if attributes.starts_with_word && !takes_words && !place.rest.starts_with("{:") {
        return None;
    }
    let step = match place.setting {
        Setting::Heading if is_last => Step::Attributes(Owner::EnclosingBlock, attributes),
        Setting::Title if is_last && attributes.has("id") => labels::anchor(attributes.get("id")?, attributes.span),
        _ if touches_phrase => Step::Attributes(Owner::Phrase, attributes),
        Setting::Paragraph
            if fills_line
                && (is_unmistakable
                    || (is_last
                        && follows_text
                        && place.has(Extension::AttributeLists)
                        && !attributes.starts_with_word)) =>
        {
            Step::Attributes(Owner::EnclosingBlock, attributes)
        }
        Setting::Row if is_last && is_unmistakable && place.has(Extension::AttributeLists) => {
            Step::text("", attributes.span)
        }
        _ => return None,
    };
    Found::one(step, length)
}

/// The hashes that may close a heading before its attributes: `## Title ## {#id}`.
pub(super) fn after_hashes(place: &Place) -> Option<Found> {
    let after = place.rest.trim_start_matches('#');
    let hashes = place.rest.len() - after.len();
    let closes =
        place.setting == Setting::Heading && place.before.ends_with(' ') && after.trim_start().starts_with('{');
    let is_followed = || Attributes::at_end(after, place.passage).is_some_and(|(text, _)| text.trim().is_empty());
    Some(if closes && is_followed() { Found::Whole(Vec::new(), hashes) } else { Found::Skip(hashes) })
}

/// `[text]{.class}`.
pub(super) fn span(place: &Place) -> Option<Found> {
    // After another bracket this is the label of a link, and in Python-Markdown it always is a link.
    if (place.before.ends_with([']', '!']) && !place.follows_mark) || place.has(Extension::AttributeLists) {
        return None;
    }
    let end = place.closing_bracket(0)?;
    let in_braces = |sign| Attributes::in_braces(&place.rest[end + 1..], sign, place.passage);
    let is_markua = place.page.options.dialect == Dialect::Markua;
    let (attributes, length) =
        in_braces(if is_markua { Sign::Colon } else { Sign::Equals }).filter(|(list, _)| !list.starts_with_word)?;
    let span = place.span(end + 1 + length);
    let role = if attributes.is_for_other_formats() { Role::Hidden } else { Role::Phrase };
    let step = match attributes.has_class("aside") {
        true => Step::note(span),
        false => Step::Open(Element { role, look: Look::of_classes(&attributes), span }),
    };
    Some(Found::Pair { step, opener: 1, closer: end..end + 1 + length })
}
