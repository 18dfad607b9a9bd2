//! Comparing the words of two snapshots, wherever their lines and pages break.

use std::borrow::Cow;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffOp};

use super::ChangeKind;
use super::compare::{Finding, Side};
use crate::source::Span;
use crate::text::is_ideographic;
use crate::write::snapshot::{Mark, Points, Snapshot, Stream, Text};

/// A word, an ideograph or a mark of punctuation. So cut, text gives the same words however it is broken.
struct Word<'s> {
    letters: Cow<'s, str>,
    page: usize,
    /// The place of its mark on the page, and its offset there.
    index: usize,
    offset: usize,
    mark: &'s Mark,
    text: &'s Text,
    follows_space: bool,
    starts_line: bool,
}

fn words_of(snapshot: &Snapshot, stream: Stream) -> Vec<Word<'_>> {
    let mut words: Vec<Word<'_>> = Vec::new();
    let (mut is_divided, mut follows_space) = (false, false);
    for (page, marks) in snapshot.pages.iter().enumerate() {
        let mut baseline = None;
        for (index, mark) in marks.marks.iter().enumerate() {
            let Some(text) = mark.text().filter(|text| text.stream == stream) else { continue };
            let mut starts_line = baseline
                .replace(mark.frame[1])
                .is_none_or(|above| (mark.frame[1] - above).abs() > mark.frame[3] * 3 / 4);
            follows_space |= starts_line;
            let is_letter = |c: char| c.is_alphanumeric() && !is_ideographic(c);
            let mut rest = text.words.as_str();
            while let Some(first) = rest.chars().next() {
                let length = if is_letter(first) {
                    rest.find(|c| !is_letter(c)).unwrap_or(rest.len())
                } else {
                    first.len_utf8()
                };
                let (letters, offset) = (&rest[..length], text.words.len() - rest.len());
                rest = &rest[length..];
                match words.last_mut() {
                    _ if first == '\u{AD}' || first.is_whitespace() => {}
                    Some(last) if is_divided && is_letter(first) => last.letters.to_mut().push_str(letters),
                    _ => words.push(Word {
                        letters: letters.into(),
                        page,
                        index,
                        offset,
                        mark,
                        text,
                        follows_space,
                        starts_line,
                    }),
                }
                (is_divided, follows_space, starts_line) = (first == '\u{AD}', first.is_whitespace(), false);
            }
        }
    }
    words
}

impl Word<'_> {
    fn look(&self) -> String {
        format!("{} {}pt {}", self.text.font, Points(self.mark.frame[3]), self.text.color)
    }

    fn looks_like(&self, other: &Word<'_>) -> bool {
        let (own, others) = (self.text, other.text);
        // The same words in other glyphs have other ligatures, figures or capitals.
        let has_same_glyphs = own.words != others.words || own.glyphs == others.glyphs;
        (&own.font, own.color, self.mark.frame[3]) == (&others.font, others.color, other.mark.frame[3])
            && has_same_glyphs
    }

    fn span(&self) -> Span {
        self.mark.span.slice(self.offset..self.offset + self.letters.len())
    }
}

fn quote(words: &[Word<'_>]) -> String {
    let mut quoted = String::new();
    for word in words.iter().take(12) {
        quoted += if word.follows_space && !quoted.is_empty() { " " } else { "" };
        quoted += &word.letters[..word.letters.floor_char_boundary(60)];
    }
    format!("\"{quoted}{}\"", if words.len() > 12 { "…" } else { "" })
}

fn marks(words: &[Word<'_>], side: Side) -> impl Iterator<Item = (Side, usize, usize)> {
    words.iter().map(move |word| (side, word.page, word.index))
}

/// What changed in one stream of text: words, their style, and the first reflow on each page.
pub(super) fn findings(before: &Snapshot, after: &Snapshot, stream: Stream) -> Vec<Finding> {
    let (old, new) = (words_of(before, stream), words_of(after, stream));
    let (old_letters, new_letters): (Vec<&str>, Vec<&str>) =
        (old.iter().map(|word| &*word.letters).collect(), new.iter().map(|word| &*word.letters).collect());
    // Two unrelated books would take hours to align, and a coarse answer serves as well.
    let deadline = Instant::now() + Duration::from_secs(3);
    let mut found: Vec<Finding> = Vec::new();
    let mut reflowed = None;
    for step in similar::capture_diff_slices_deadline(Algorithm::Myers, &old_letters, &new_letters, Some(deadline)) {
        let (was, now) = (&old[step.old_range()], &new[step.new_range()]);
        if !matches!(step, DiffOp::Equal { .. }) {
            let description = match (was.is_empty(), now.is_empty()) {
                (true, _) => format!("{} was added", quote(now)),
                (_, true) => format!("{} was removed", quote(was)),
                _ => format!("{} became {}", quote(was), quote(now)),
            };
            let near = new.get(step.new_range().start).or(new.last());
            let page = now.first().or(near).or(was.first()).map_or(0, |word| word.page);
            let spans = [was.first().map_or(Span::NOWHERE, Word::span), near.map_or(Span::NOWHERE, Word::span)];
            found.push(Finding {
                kind: ChangeKind::Text,
                page,
                description,
                spans,
                marks: marks(was, Side::Before).chain(marks(now, Side::After)).collect(),
            });
            continue;
        }
        let mut start = 0;
        while start < was.len() {
            let (a, b) = (&was[start], &now[start]);
            let restyled =
                (start..was.len()).take_while(|at| !was[*at].looks_like(&now[*at]) && now[*at].page == b.page).count();
            let finding = |kind: ChangeKind, description: String| Finding {
                kind,
                page: b.page,
                description,
                spans: [a.span(), b.span()],
                marks: Vec::new(),
            };
            if restyled > 0 {
                let (was, now) = (&was[start..start + restyled], &now[start..start + restyled]);
                let how = if a.look() == b.look() {
                    "is set in other glyphs".to_owned()
                } else {
                    format!("went from {} to {}", a.look(), b.look())
                };
                let marks = marks(was, Side::Before).chain(marks(now, Side::After)).collect();
                found.push(Finding { marks, ..finding(ChangeKind::Style, format!("{} {how}", quote(now))) });
            } else if (a.starts_line != b.starts_line || a.page != b.page) && reflowed.replace(b.page) != Some(b.page) {
                let what = if a.page == b.page { "lines" } else { "pages" };
                found.push(finding(
                    ChangeKind::Reflow,
                    format!("{what} break differently from {}", quote(&now[start..now.len().min(start + 4)])),
                ));
            }
            start += restyled.max(1);
        }
    }
    found
}
