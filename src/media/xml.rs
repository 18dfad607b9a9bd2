//! The bytes of an XML file as text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8};

use crate::source::{DecodeWarning, decode, encoding_named};

/// No XML declaration is longer.
const DECLARATION_BYTES: usize = 256;

/// The text, by its byte-order mark or else its declaration, and a warning if it may have been misread.
pub(super) fn text_of(bytes: &[u8]) -> (Cow<'_, str>, Option<String>) {
    // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
    let stated = declared_name(bytes).and_then(encoding_named).map(Encoding::output_encoding);
    if let Ok(text) = str::from_utf8(bytes)
        && stated.is_none_or(|encoding| encoding == UTF_8)
        && !text.contains('\0')
    {
        return (text.trim_start_matches('\u{FEFF}').into(), None);
    }
    // Editors that save in a code page often leave a declaration of UTF-8 standing.
    let decoded = decode(bytes.to_vec(), stated.filter(|encoding| *encoding != UTF_8));
    let warning = match decoded.doubt {
        Some(DecodeWarning::Guessed(encoding, _)) => {
            Some(format!("the text is not UTF-8 and names no encoding that fits, so it is read as {}", encoding.name()))
        }
        Some(DecodeWarning::Malformed(encoding, _)) => {
            Some(format!("some bytes are not {}, and are replaced", encoding.name()))
        }
        // The parser refuses it.
        Some(DecodeWarning::Binary(_)) | None => None,
    };
    (decoded.text.into(), warning)
}

fn declared_name(bytes: &[u8]) -> Option<&str> {
    let head = bytes[..bytes.len().min(DECLARATION_BYTES)].utf8_chunks().next()?.valid();
    let (declaration, _) = head.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}
