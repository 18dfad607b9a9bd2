//! The TeX of a formula. It shares its backslash and braces with Markup, so it is taken from the source.

use super::cursor::SECTION_END;
use super::inlines::unescape;
use super::tree::{Element, Kind};

pub(super) fn tex(element: &Element, text: &str) -> String {
    let source = &text[element.span.start as usize..element.span.end as usize];
    let (opener_end, closer) = if matches!(element.kind, Kind::Section(_)) { ('\n', SECTION_END) } else { ('{', "}") };
    let tex = source.split_once(opener_end).and_then(|(_, rest)| rest.strip_suffix(closer));
    let tex = tex.unwrap_or_default().trim_ascii();
    if is_escaped_tex(tex) { unescape(tex) } else { tex.to_owned() }
}

/// Whether `tex` was written as strict Markup asks: `\\frac\{1\}\{2\}`, not `\frac{1}{2}`.
fn is_escaped_tex(tex: &str) -> bool {
    let mut rest = tex.as_bytes();
    let mut escaped = false;
    loop {
        rest = match rest {
            [] => return escaped,
            [b'{', ..] | [b'\\', b'a'..=b'z' | b'A'..=b'Z', ..] => return false,
            [b'\\', b'\\', b'a'..=b'z' | b'A'..=b'Z', after @ ..] | [b'^' | b'_', b'\\', b'{', after @ ..] => {
                escaped = true;
                after
            }
            [b'\\', _, after @ ..] | [_, after @ ..] => after,
        };
    }
}
