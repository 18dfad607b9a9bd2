//! Bytes as people saved them, to clean text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use unicode_normalization::char::compose;

const BYTE_ORDER_MARK: char = '\u{FEFF}';
const FIRST_BYTE_OF_MARK: u8 = 0xEF;

/// Text with line feeds for line ends and with its accents composed.
pub(crate) struct Decoded {
    pub text: String,
    pub doubt: Option<DecodeWarning>,
}

/// Why the text may not be what was written.
pub(crate) enum DecodeWarning {
    /// Not UTF-8 from this offset on, so the encoding was detected.
    Guessed(&'static Encoding, usize),
    /// The encoding does not allow the bytes at this offset.
    Malformed(&'static Encoding, usize),
    /// A zero byte at this offset: no text file at all.
    Binary(usize),
}

/// Looks an encoding up by one of its usual names.
pub(crate) fn encoding_named(name: &str) -> Option<&'static Encoding> {
    let lookup = |name: &str| Encoding::for_label_no_replacement(name.as_bytes());
    lookup(name).or_else(|| lookup(&name.replace(['-', '_', ' '], ""))).or_else(|| lookup(&name.replace('_', "-")))
}

/// A byte-order mark outranks `stated`, which outranks detection.
pub(crate) fn decode(bytes: Vec<u8>, stated: Option<&'static Encoding>) -> Decoded {
    let (marked, skip) = Encoding::for_bom(&bytes).map_or((None, 0), |(found, skip)| (Some(found), skip));
    let known = marked.or(stated).or_else(|| unmarked_utf16(&bytes));
    let bytes = if skip == 0 && known.is_none_or(|encoding| encoding == UTF_8) {
        match String::from_utf8(bytes) {
            Ok(text) => {
                let text = tidy(text);
                return Decoded { doubt: text.find('\0').map(DecodeWarning::Binary), text };
            }
            Err(error) => error.into_bytes(),
        }
    } else {
        bytes
    };
    let encoding = known.unwrap_or_else(|| detect(&bytes));
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[skip..]);
    let text = tidy(text.into_owned());
    let doubt = if let Some(at) = text.find('\0') {
        Some(DecodeWarning::Binary(at))
    } else if malformed {
        Some(DecodeWarning::Malformed(encoding, text.find('\u{FFFD}').unwrap_or(0)))
    } else {
        known.is_none().then(|| DecodeWarning::Guessed(encoding, text.find(|c: char| !c.is_ascii()).unwrap_or(0)))
    };
    Decoded { text, doubt }
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    // UTF-8 with a stray byte or two is damaged UTF-8: a code page would garble all the rest.
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += usize::from(!chunk.invalid().is_empty());
    }
    if sound > stray * 2 {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(1 << 20)], bytes.len() <= 1 << 20);
    detector.guess(None, Utf8Detection::Deny)
}

/// UTF-16 without a mark shows itself by the zero halves of its spaces and line ends.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(2048);
    let little = pairs().filter(|pair| pair[0] != 0 && pair[1] == 0).count();
    let big = pairs().filter(|pair| pair[0] == 0 && pair[1] != 0).count();
    let plausible = bytes.len().is_multiple_of(2) && pairs().all(|pair| pair != [0, 0]);
    let enough = (pairs().count() / 16).max(1);
    match plausible {
        true if little >= enough && little > big * 4 => Some(UTF_16LE),
        true if big >= enough && big > little * 4 => Some(UTF_16BE),
        _ => None,
    }
}

/// Joining files leaves their byte-order marks at the starts of lines, where they would hide any markup.
/// Within a line the character is a joiner, and stays.
fn without_inner_marks(text: &str) -> String {
    text.split_inclusive('\n').map(|line| line.trim_start_matches(BYTE_ORDER_MARK)).collect()
}

/// Counts, for that vectorises where a search with an early exit does not.
fn has_byte(text: &str, is_wanted: impl Fn(u8) -> bool) -> bool {
    /// So many cannot overflow a byte.
    const AT_ONCE: usize = 128;
    let count = |chunk: &[u8]| chunk.iter().map(|byte| u8::from(is_wanted(*byte))).sum::<u8>();
    text.as_bytes().chunks(AT_ONCE).any(|chunk| count(chunk) > 0)
}

fn tidy(mut text: String) -> String {
    if has_byte(&text, |byte| byte == b'\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if has_byte(&text, |byte| byte == FIRST_BYTE_OF_MARK) && text.contains(BYTE_ORDER_MARK) {
        text = without_inner_marks(&text);
    }
    // Full normalisation would also rewrite Indic letters and CJK variants that authors chose.
    let joins = |c: char| matches!(c, '\u{300}'..='\u{36F}' | '\u{1160}'..='\u{11FF}' | '\u{3099}' | '\u{309A}');
    if !has_byte(&text, |byte| (byte == 0xCC) | (byte == 0xCD) | (byte == 0xE1) | (byte == 0xE3)) {
        return text;
    }
    let mut composed = String::with_capacity(text.len());
    for c in text.chars() {
        let base = composed.chars().next_back().filter(|base| joins(c) && base.is_alphabetic());
        match base.and_then(|base| compose(base, c)) {
            Some(both) => {
                composed.pop();
                composed.push(both);
            }
            None => composed.push(c),
        }
    }
    composed
}
