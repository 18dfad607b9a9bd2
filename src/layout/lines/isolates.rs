//! The parts of a paragraph that keep their own direction.

use crate::layout::text::{Content, Fragment, Setting, Text};
use crate::text::Isolate;

/// Code, addresses, formulas, and phrases whose direction is stated, in order.
pub(super) fn isolates(text: &Text<'_>) -> Vec<Isolate> {
    if text.format.setting == Setting::Code {
        return Vec::new();
    }
    let direction = |fragment: &Fragment<'_>| match fragment.content {
        Content::Object(_) => Some(false),
        _ if fragment.style.literal => Some(false),
        _ => fragment.style.right_to_left.filter(|_| fragment.style.right_to_left != text.style.right_to_left),
    };
    let isolate = |group: &[Fragment<'_>]| {
        let (first, last) = (group.first()?, group.last()?);
        let mut bytes = first.bytes.start..last.bytes.end;
        // A bare address has taken in the punctuation of the sentence round it.
        let style = &last.style;
        if style.literal && !style.features.verbatim && style.ground.is_none() {
            let address = text.string[bytes.clone()].trim_start_matches(['(', '<', '[']);
            bytes.start = bytes.end - address.len();
            bytes.end = bytes.start + address.trim_end_matches([')', '>', ']', '.', ',', ':', ';', '!', '?']).len();
        }
        Some(Isolate { right_to_left: direction(first).filter(|_| !bytes.is_empty())?, bytes })
    };
    text.fragments.chunk_by(|a, b| direction(a) == direction(b)).filter_map(isolate).collect()
}
