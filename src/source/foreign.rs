//! Naming the files that people mistake for manuscripts.

use std::path::Path;

use super::{Problem, Span};

const CONVERT: &str = "convert it to Markdown first, with pandoc for one";
const EXPORT: &str = "save it as .docx or as plain text, and convert that";
const PLACE: &str = "name the manuscript that shows it";
const UNPACK: &str = "unpack it, and name the folder";

/// The first bytes of a kind of file, what to call it, and what to do.
const SIGNATURES: [(&[u8], &str, &str); 11] = [
    (b"%PDF-1.", "a PDF", "name the manuscript that it was made from"),
    (b"%PDF-2.", "a PDF", "name the manuscript that it was made from"),
    (b"{\\rtf1", "a Rich Text file", CONVERT),
    (b"\xD0\xCF\x11\xE0", "a file of an old Word or another Office program", EXPORT),
    (b"\x89PNG", "a PNG picture", PLACE),
    (b"\xFF\xD8\xFF", "a JPEG picture", PLACE),
    (b"GIF87a", "a GIF picture", PLACE),
    (b"GIF89a", "a GIF picture", PLACE),
    (b"\x1F\x8B", "a gzip archive", UNPACK),
    (b"\x7FELF", "a program", "name a manuscript or a book's folder"),
    (b"\0\x05\x16\x07", "the record that macOS keeps of another file", "name the file without `._`"),
];
/// The kinds of file that are zip archives inside, by their extension or by the name of a member.
const ZIPPED: [(&str, &str, &str, &str); 6] = [
    ("docx", "word/", "a Word file", CONVERT),
    ("odt", "opendocument.text", "an OpenDocument file", CONVERT),
    ("epub", "epub+zip", "an EPUB", CONVERT),
    ("pages", "Index/Document.iwa", "a file of Apple Pages", EXPORT),
    ("xlsx", "xl/", "an Excel file", "save the table as Markdown"),
    ("pptx", "ppt/", "a PowerPoint file", "save its outline as plain text"),
];
/// How far into an archive a telling member is looked for.
const ARCHIVE_HEAD: usize = 4096;

/// Refuses `bytes`, the content of `path`, if they are of a known kind that is no text.
pub(super) fn refuse_foreign(path: &Path, bytes: &[u8], span: Span) -> Result<(), Problem> {
    let Some((kind, advice)) = kind_of(path, bytes) else { return Ok(()) };
    Err(Problem::error(span, format!("`{}` is {kind}, not a text file", path.display())).hint(advice))
}

fn kind_of(path: &Path, bytes: &[u8]) -> Option<(&'static str, &'static str)> {
    if !bytes.starts_with(b"PK\x03\x04") {
        return SIGNATURES
            .iter()
            .find(|(start, ..)| bytes.starts_with(start))
            .map(|(_, kind, advice)| (*kind, *advice));
    }
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(ARCHIVE_HEAD)]);
    let by_name = ZIPPED.iter().find(|(extension, ..)| path.extension().is_some_and(|own| own == *extension));
    let known = by_name.or_else(|| ZIPPED.iter().find(|(_, member, ..)| head.contains(member)));
    Some(known.map_or(("a zip archive", UNPACK), |(_, _, kind, advice)| (kind, advice)))
}
