//! The TeX that is left in an entry once its accents and signs have been read.

use biblatex::{Chunk, Chunks, ChunksExt, Entry, Spanned};

/// Commands that print their own name.
const LOGOS: [&str; 5] = ["LaTeX", "TeX", "BibTeX", "XeTeX", "LuaTeX"];
/// Fields whose backslashes and braces are their own.
const VERBATIM: [&str; 4] = ["url", "doi", "eprint", "pdf"];

/// Fields that list people. A tie must part their names as a space does.
const NAMES: [&str; 3] = ["author", "editor", "translator"];

/// The text of a `field` with the TeX that biblatex misreads spelt otherwise: a tie (`~`) as a space, and a dotless
/// letter under an accent (`\'\i`) in braces.
pub(super) fn respelt(field: &str, text: &str) -> String {
    let is_among = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(field));
    if is_among(&VERBATIM) {
        return text.to_owned();
    }
    let (mut respelt, mut rest, mut is_in_address) = (String::new(), text, false);
    while let Some(c) = rest.chars().next() {
        is_in_address = !c.is_whitespace() && (is_in_address || rest.starts_with("://"));
        let taken = match rest.as_bytes() {
            [b'\\', b'\'' | b'`' | b'^' | b'"' | b'~' | b'=', b'\\', b'i' | b'j', after @ ..]
                if !after.first().is_some_and(u8::is_ascii_alphabetic) =>
            {
                respelt.extend([&rest[..2], "{", &rest[2..4], "}"]);
                // As after any command of letters, a space only ends its name.
                4 + usize::from(after.first() == Some(&b' '))
            }
            [b'~', ..] if !respelt.ends_with('\\') && !is_in_address => {
                respelt.push(if is_among(&NAMES) { ' ' } else { '\u{A0}' });
                1
            }
            _ => {
                respelt.push(c);
                c.len_utf8()
            }
        };
        rest = &rest[taken..];
    }
    respelt
}

/// Leaves only the words of `\emph{…}`, `\url{…}` and the like, and makes quotation marks of TeX's.
pub(super) fn strip_commands(entry: &mut Entry) {
    // BibTeX has no field for an address, so people put one here.
    let is_address = |chunks: &Chunks| {
        chunks.format_verbatim().trim_start().starts_with("\\url") || chunks.format_verbatim().starts_with("http")
    };
    if entry.fields.get("howpublished").is_some_and(is_address)
        && let Some(mut address) = entry.fields.remove("howpublished")
    {
        let text = plain(&address.format_verbatim());
        address.truncate(1);
        address[0].v = Chunk::Normal(text);
        entry.fields.entry("url".to_owned()).or_insert(address);
    }
    let fields = entry.fields.iter_mut().filter(|(name, _)| !VERBATIM.contains(&name.as_str()));
    for chunk in fields.flat_map(|(_, chunks)| chunks) {
        if let Chunk::Normal(text) | Chunk::Verbatim(text) = &mut chunk.v {
            *text = plain(text).replace("``", "“").replace("''", "”");
        }
    }
}

/// Shields words such as "RNA" and "arXiv" from a style's changes of case. Few files have the braces that would.
pub(super) fn protect_capitals(entry: &mut Entry) {
    let is_title = |name: &str| name.ends_with("title") || ["journal", "series"].contains(&name);
    for (_, chunks) in entry.fields.iter_mut().filter(|(name, _)| is_title(name)) {
        // A title that is all in capitals tells nothing about its words.
        if !chunks.format_verbatim().contains(char::is_lowercase) {
            continue;
        }
        for chunk in std::mem::take(chunks) {
            let Chunk::Normal(text) = &chunk.v else {
                chunks.push(chunk);
                continue;
            };
            let mut done = 0;
            for word in
                text.split(|c: char| !c.is_alphanumeric()).filter(|word| word.chars().skip(1).any(char::is_uppercase))
            {
                let at = word.as_ptr().addr() - text.as_ptr().addr();
                let pieces = [Chunk::Normal(text[done..at].to_owned()), Chunk::Verbatim(word.to_owned())];
                chunks.extend(pieces.into_iter().filter(|piece| !piece.get().is_empty()).map(Spanned::detached));
                done = at + word.len();
            }
            chunks.extend((done < text.len()).then(|| Spanned::detached(Chunk::Normal(text[done..].to_owned()))));
        }
    }
}

fn plain(text: &str) -> String {
    let mut parts = text.split('\\');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let is_logo = LOGOS.contains(&&part[..part.len() - rest.len()]);
        let words = if is_logo || rest.len() == part.len() { part } else { rest.trim_start() };
        plain.push_str(&words.replace(['{', '}'], ""));
    }
    plain
}
