//! Finding what pandoc passed over in a word processor's file, of which it says nothing.
//!
//! It drops charts and embedded objects, and in some versions text boxes.
//! Objects are counted by their tags. For text, the first letters of each run in the file's own XML
//! are looked for among the letters that pandoc gave.

use html5gum::{Token, Tokenizer};
use rustc_hash::FxHashMap;

use super::Format;
use super::package::Package;

/// The lengths in letters that a run is cut to. So few let one pass over the text look for all runs.
const PROBES: [usize; 3] = [16, 8, 4];
const OBJECTS: [&str; 5] = ["c:chart", "cx:chart", "dgm:relids", "o:oleobject", "draw:object"];
/// Elements whose text is rightly not printed: generated tables, comments, deletions, and descriptions of pictures.
const UNPRINTED: [&str; 9] = [
    "w:instrtext",
    "w:deltext",
    "m:omath",
    "office:annotation",
    "text:tracked-changes",
    "text:table-of-content",
    "text:note-citation",
    "svg:title",
    "svg:desc",
];
/// The letters of a lost run that a message quotes.
const QUOTED: usize = 40;

/// A message for each kind of thing in `package` that `transcript` lacks.
pub(super) fn find(package: &mut Package, format: Format, transcript: &str) -> Vec<String> {
    let (member, holder) = match format {
        Format::Docx => ("word/document.xml", "w:t"),
        Format::Odt => ("content.xml", "office:text"),
        _ => return Vec::new(),
    };
    let (runs, objects) = survey(&package.member(member).unwrap_or_default(), holder);
    let mut messages = Vec::new();
    if objects > 0 {
        messages.push(format!("pandoc cannot read charts and embedded objects, and leaves out {objects}"));
    }
    let lost = absent(&runs, transcript);
    if let Some(first) = lost.first() {
        let quoted: String = first.trim().chars().take(QUOTED).collect();
        let more = if lost.len() > 1 { format!(" and {} more pieces of text", lost.len() - 1) } else { String::new() };
        messages.push(format!("pandoc leaves out “{quoted}”{more}"));
    }
    messages
}

/// The runs of text within elements named `holder`, and the number of objects.
fn survey(xml: &[u8], holder: &str) -> (Vec<String>, usize) {
    let (mut runs, mut objects) = (Vec::new(), 0);
    let (mut held, mut hidden) = (0usize, 0usize);
    let is_among = |names: &[&str], name: &[u8]| names.iter().any(|known| known.as_bytes() == name);
    // Word's table of contents is a control that is marked from within.
    let mut in_contents = false;
    for token in Tokenizer::new(xml).flatten() {
        match token {
            Token::StartTag(tag) => {
                objects += usize::from(is_among(&OBJECTS, &tag.name));
                in_contents |= &tag.name[..] == b"w:docpartgallery";
                held += usize::from(!tag.self_closing && &tag.name[..] == holder.as_bytes());
                hidden += usize::from(!tag.self_closing && is_among(&UNPRINTED, &tag.name));
            }
            Token::EndTag(tag) => {
                in_contents &= &tag.name[..] != b"w:sdt";
                held = held.saturating_sub(usize::from(&tag.name[..] == holder.as_bytes()));
                hidden = hidden.saturating_sub(usize::from(is_among(&UNPRINTED, &tag.name)));
            }
            Token::String(text) if held > 0 && hidden == 0 && !in_contents => {
                runs.push(String::from_utf8_lossy(&text).into_owned());
            }
            _ => {}
        }
    }
    (runs, objects)
}

fn letters(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase)
}

/// Those of `runs` that `text` does not hold, in order.
fn absent<'a>(runs: &'a [String], text: &str) -> Vec<&'a str> {
    let mut wanted: FxHashMap<Vec<char>, usize> = FxHashMap::default();
    for (at, run) in runs.iter().enumerate() {
        let start: Vec<char> = letters(run).take(PROBES[0]).collect();
        // The word before a caption's number is ours to print.
        let is_label = super::office::is_caption_word(run.split_whitespace().next().unwrap_or_default());
        if let Some(length) = PROBES.into_iter().find(|length| *length <= start.len() && !is_label) {
            wanted.entry(start[..length].to_vec()).or_insert(at);
        }
    }
    let text: Vec<char> = letters(text).collect();
    for window in PROBES.into_iter().flat_map(|length| text.windows(length)) {
        wanted.remove(window);
    }
    let mut lost: Vec<usize> = wanted.into_values().collect();
    lost.sort_unstable();
    lost.into_iter().map(|at| &*runs[at]).collect()
}
