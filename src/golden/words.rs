//! The words of a snapshot, wherever its lines and pages break.

use std::borrow::Cow;
use std::ops::Range;

use super::ChangeKind;
use super::change::MarkIndex;
use super::compare::Finding;
use crate::source::Span;
use crate::text::is_ideographic;
use crate::write::snapshot::{Fact, Kind, Mark, Points, Snapshot, Stream, Text, generated};

/// What is drawn on a run is painted within so many marks of it.
const NEIGHBOURS: usize = 16;
/// In a short quotation, the words that are kept at each end.
const QUOTED_AT_EACH_END: usize = 10;
const LONGEST_QUOTED_WORD: usize = 60;

/// A word, an ideograph or a mark of punctuation. So cut, text gives the same words however it is broken.
pub(super) struct Word<'s> {
    pub letters: Cow<'s, str>,
    /// Its mark, and its offset there.
    pub spot: MarkIndex,
    offset: usize,
    pub mark: &'s Mark,
    pub text: &'s Text,
    /// What made it, if the author did not.
    pub generated: Option<&'s str>,
    /// The tags round it.
    pub tags: &'s str,
    pub decoration: Option<&'static str>,
    pub link: Option<&'s Mark>,
    follows_space: bool,
    /// How many spaces stand before it on its line.
    pub spaces: usize,
    pub starts_line: bool,
    pub starts_block: bool,
}

/// How `other` decorates the run `mark`, if it does.
fn decoration(mark: &Mark, other: &Mark) -> Option<&'static str> {
    let ([_, baseline, width, size], [_, top, length, height]) = (mark.frame, other.frame);
    let is_thin = height * 6 < size;
    match &other.kind {
        Kind::Rule(..) if is_thin && (baseline - size / 2..baseline).contains(&top) => Some("with a strike"),
        Kind::Rule(..) if is_thin && (baseline..baseline + size / 4).contains(&top) => Some("with an underline"),
        Kind::Rule(shape, _) if crosses(mark, other) && height < size * 2 && (shape != "fill" || length <= width) => {
            Some("with a background")
        }
        Kind::Spoiler if crosses(mark, other) => Some("under a spoiler"),
        _ => None,
    }
}

/// Whether the baseline of the run `mark` lies within the height of `other`.
fn crosses(mark: &Mark, other: &Mark) -> bool {
    (other.frame[1]..=other.frame[1] + other.frame[3]).contains(&mark.frame[1])
}

/// The words of one stream. If `joins_numbers`, a generated number such as "Figure 2.1:" is one word.
pub(super) fn words_of(snapshot: &Snapshot, stream: Stream, joins_numbers: bool) -> Vec<Word<'_>> {
    let mut words: Vec<Word<'_>> = Vec::new();
    let (mut is_divided, mut follows_space, mut starts_block, mut tags) = (false, false, false, "");
    let (mut spaces, mut starts_line) = (0, false);
    for (page, marks) in snapshot.pages.iter().map(|page| &page.marks).enumerate() {
        let mut before: Option<&Mark> = None;
        for (index, mark) in marks.iter().enumerate() {
            let Some(text) = mark.text().filter(|text| text.stream == stream) else { continue };
            if let Some(tag) = mark.fact(Fact::TAG) {
                (tags, starts_block) = (tag.value(0), starts_block || tag.value(1) != Fact::CONTINUED);
            }
            let [x, baseline, width, size] = mark.frame;
            let is_new_line = before.is_none_or(|before| (baseline - before.frame[1]).abs() > size * 3 / 4);
            starts_line |= is_new_line;
            let stands_apart =
                before.replace(mark).is_some_and(|before| x - before.frame[0] - before.frame[2] > size / 2);
            spaces = if is_new_line { 0 } else { spaces };
            follows_space |= is_new_line || stands_apart;
            let over = || {
                let near = &marks[index.saturating_sub(NEIGHBOURS)..marks.len().min(index + NEIGHBOURS)];
                near.iter().filter(|other| (other.frame[0]..other.frame[0] + other.frame[2]).contains(&(x + width / 2)))
            };
            let decoration = over().find_map(|other| decoration(mark, other));
            let link = over().find(|other| matches!(other.kind, Kind::Link(_)) && crosses(mark, other));
            let generated = mark.fact(Fact::GENERATED).map(|fact| fact.value(0));
            let is_whole = joins_numbers && generated.is_some_and(|kind| kind != generated::CONTENTS);
            let is_letter = |c: char| c.is_alphanumeric() && !is_ideographic(c);
            let mut rest = text.words.as_str();
            while let Some(first) = rest.chars().next() {
                let length = match first {
                    _ if is_whole && !first.is_whitespace() => rest.trim_end().len(),
                    _ if is_letter(first) => rest.find(|c| !is_letter(c)).unwrap_or(rest.len()),
                    _ => first.len_utf8(),
                };
                let (letters, offset) = (&rest[..length], text.words.len() - rest.len());
                rest = &rest[length..];
                match words.last_mut() {
                    _ if first == '\u{AD}' || first.is_whitespace() => {}
                    Some(last) if is_divided && is_letter(first) => last.letters.to_mut().push_str(letters),
                    _ => words.push(Word {
                        letters: letters.into(),
                        spot: MarkIndex { page, index },
                        offset,
                        mark,
                        text,
                        generated,
                        tags,
                        decoration,
                        link,
                        follows_space,
                        spaces,
                        starts_line,
                        starts_block: std::mem::take(&mut starts_block),
                    }),
                }
                spaces = if first.is_whitespace() { spaces + 1 } else { 0 };
                (is_divided, follows_space) = (first == '\u{AD}', first.is_whitespace());
                starts_line &= first.is_whitespace();
            }
        }
    }
    words
}

impl Word<'_> {
    /// Its style in words.
    pub fn look(&self) -> String {
        let decoration = self.decoration.map(|decoration| format!(" {decoration}")).unwrap_or_default();
        format!("{} {}pt {}{decoration}", self.text.font, Points(self.mark.frame[3]), self.text.color)
    }

    pub fn looks_like(&self, other: &Word<'_>) -> bool {
        let (own, others) = (self.text, other.text);
        // The same words in other glyphs have other ligatures, figures or capitals.
        let has_same_glyphs = own.words != others.words || own.glyphs == others.glyphs;
        (&own.font, own.color, self.mark.frame[3], self.decoration)
            == (&others.font, others.color, other.mark.frame[3], other.decoration)
            && has_same_glyphs
    }

    pub fn span(&self) -> Span {
        self.mark.span.slice(self.bytes())
    }

    /// Where it stands in the text of its mark. A divided word ends beyond that.
    pub fn bytes(&self) -> Range<usize> {
        self.offset..self.offset + self.letters.len()
    }

    pub fn language(&self) -> &str {
        self.mark.fact(Fact::LANGUAGE).map_or("", |fact| fact.value(0))
    }
}

/// The words in quotation marks, with each cell or paragraph in marks of its own.
pub(super) fn quote_whole(words: &[Word<'_>]) -> String {
    format!("\"{}\"", join(words, usize::MAX))
}

/// The same, without the middle of a long passage.
pub(super) fn quote(words: &[Word<'_>]) -> String {
    if words.len() <= 3 * QUOTED_AT_EACH_END {
        return format!("\"{}\"", join(words, LONGEST_QUOTED_WORD));
    }
    let ends = [&words[..QUOTED_AT_EACH_END], &words[words.len() - QUOTED_AT_EACH_END..]];
    format!("\"{}\"", ends.map(|end| join(end, LONGEST_QUOTED_WORD)).join(" … "))
}

fn join(words: &[Word<'_>], longest: usize) -> String {
    let mut joined = String::new();
    for word in words {
        joined += match word {
            _ if joined.is_empty() => "",
            Word { starts_block: true, .. } => "\", \"",
            Word { follows_space: true, .. } => " ",
            _ => "",
        };
        joined += &word.letters[..word.letters.floor_char_boundary(longest)];
    }
    joined
}

/// A finding that points at `words`, before and after.
pub(super) fn about(kind: ChangeKind, description: String, words: [&[Word<'_>]; 2]) -> Finding {
    let marks = words.map(|words| {
        let runs = words.chunk_by(|word, next| word.spot == next.spot);
        runs.map(|run| (run[0].spot, run[0].bytes().start..run[run.len() - 1].bytes().end)).collect()
    });
    Finding {
        spans: words.map(|words| words.first().map_or(Span::NOWHERE, Word::span)),
        marks,
        ..Finding::new(kind, description, words.map(|words| words.first().map(|word| word.spot.page)))
    }
}
