//! Where a bare URL starts and ends.

/// The marks before a URL that still wait for their closers. Every closer but `"` is also made of
/// characters that a URL may hold, and would otherwise vanish into it.
#[derive(Clone, Copy, Default)]
pub(super) struct OpenMarks {
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
    pub strikethroughs: usize,
    pub scripts: usize,
    pub compound: bool,
}

fn in_scheme(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"+-.".contains(&byte)
}

fn in_body(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"$-_.+!*'()&,/:;=?@%#".contains(&byte)
}

/// The length of the scheme that `text` ends with.
pub(super) fn scheme_length(text: &str) -> Option<usize> {
    let run = &text.as_bytes()[text.len() - text.bytes().rev().take_while(|&byte| in_scheme(byte)).count()..];
    run.iter().position(u8::is_ascii_alphabetic).map(|first| run.len() - first)
}

/// Whether `text` is a scheme, `://` and something more.
pub(super) fn has_scheme(text: &str) -> bool {
    text.split_once("://").is_some_and(|(scheme, body)| scheme_length(scheme) == Some(scheme.len()) && !body.is_empty())
}

/// How much of `text`, which follows `://`, belongs to the URL.
pub(super) fn body_length(text: &str, open_marks: OpenMarks) -> usize {
    let bytes = text.as_bytes();
    let (mut length, mut brackets) = (0, 0_usize);
    loop {
        match bytes[length..] {
            [b'\'', b'\'', b'(', ..] if open_marks.compound => break,
            [b'-', b'>', ..] if open_marks.strikethroughs > 0 => break,
            [b')', ..] if open_marks.scripts > 0 && brackets == 0 => break,
            [b')', ..] => brackets = brackets.saturating_sub(1),
            [b'(', ..] => brackets += 1,
            [byte, ..] if in_body(byte) => {}
            _ => break,
        }
        length += 1;
    }
    // Doubled marks are common inside addresses, so they close only after the last letter or digit.
    let tail = bytes[..length].iter().rposition(u8::is_ascii_alphanumeric).map_or(0, |last| last + 1);
    if tail == 0 && open_marks.italic {
        // The slashes of `//Note://,` end the italics.
        return 0;
    }
    let closers = [(open_marks.bold, "**"), (open_marks.italic, "//"), (open_marks.underline, "__")];
    let found = closers.into_iter().filter(|(open, _)| *open).filter_map(|(_, mark)| text[tail..length].rfind(mark));
    found.min().map_or(length, |at| tail + at)
}

/// `url` without the punctuation of the sentence that it ends.
pub(super) fn without_punctuation(mut url: &str) -> &str {
    let mut unopened = url.matches(')').count().saturating_sub(url.matches('(').count());
    loop {
        url = url.trim_end_matches(['.', ',', ';', ':', '!', '?', '\'']);
        match url.strip_suffix(')') {
            Some(shorter) if unopened > 0 => (url, unopened) = (shorter, unopened - 1),
            _ => return url,
        }
    }
}
