//! What was done to the words: which were changed, and which are the same but set or tagged otherwise.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::change::MarkIndex;
use super::compare::{Finding, Pages, Recorded};
use super::links::{redirected_links, target_page};
use super::words::{Word, about, quote, quote_whole, words_of};
use super::{ChangeKind, align};
use crate::source::Span;
use crate::write::snapshot::{Fact, Kind, Mark, Snapshot, Stream, generated};

const ADDED: &str = " was added";
const REMOVED: &str = " was removed";
/// How many words name a place.
const LANDMARK: usize = 4;
/// A rule is no thicker than this many hundredths of a point; more is a background.
const THICKEST_RULE: i64 = 300;

/// The outcome of comparing all words.
#[derive(Default)]
pub(super) struct Edits {
    pub found: Vec<Finding>,
    /// How many words each page before has in common with each page after.
    pub shared: BTreeMap<[usize; 2], usize>,
}

/// One stream's words on both sides, while they are compared.
struct Reading<'r, 's> {
    sides: &'r [Pages<'s>; 2],
    recorded: &'r Recorded,
    words: [&'r [Word<'r>]; 2],
    edits: &'r mut Edits,
}

pub(super) fn find(sides: &[Pages<'_>; 2], recorded: &Recorded) -> Edits {
    let knows_numbers = recorded.has(Fact::GENERATED);
    let streams = [Stream::Body, Stream::Note, Stream::Caption]
        .map(|stream| sides.each_ref().map(|side| words_of(&side.snapshot, stream, knows_numbers)));
    let (mut edits, mut kept) = (Edits::default(), Vec::new());
    for words in &streams {
        let keys = words.each_ref().map(|words| words.iter().map(|word| key_of(word, knows_numbers)).collect());
        let hunks = align::hunks(keys, |side, at| words[side][at].starts_block);
        let mut reading = Reading { sides, recorded, words: [&words[0], &words[1]], edits: &mut edits };
        let mut at = [0, 0];
        for hunk in hunks.into_iter().chain([words.each_ref().map(|words| words.len()..words.len())]) {
            let [was, now] = [0, 1].map(|side| &words[side][at[side]..hunk[side].start]);
            reading.compare_equal(was, now);
            kept.extend(was.iter().zip(now));
            at = [hunk[0].end, hunk[1].end];
            reading.tell_hunk(hunk);
        }
    }
    join_moves(&mut edits.found);
    if recorded.has(Fact::TARGET) {
        edits.found.extend(redirected_links(sides, &kept));
    }
    edits
}

/// What a word is aligned by. All numbers of one kind are alike, so that renumbering hides no edit.
fn key_of<'w>(word: &'w Word<'_>, knows_numbers: bool) -> &'w str {
    let is_number = knows_numbers && word.letters.contains(char::is_alphanumeric);
    match word.generated.filter(|_| is_number) {
        Some(generated::CONTENTS) | None => &word.letters,
        Some(generated::PAGE) => " page",
        Some(_) => " number",
    }
}

/// What is folded into one line along with the words that `maker` generated.
fn series(maker: &str) -> &'static str {
    match maker {
        generated::PAGE => "page numbers",
        generated::NOTE => "note numbers",
        generated::ITEM => "list numbers",
        generated::HEADING => "heading numbers",
        generated::CAPTION => "figure and table numbers",
        generated::CONTENTS => "the contents",
        _ => "references",
    }
}

fn replacement([was, now]: [&[Word<'_>]; 2], quote: fn(&[Word<'_>]) -> String) -> String {
    match (was.is_empty(), now.is_empty()) {
        (true, _) => format!("{}{ADDED}", quote(now)),
        (_, true) => format!("{}{REMOVED}", quote(was)),
        _ => format!("{} became {}", quote(was), quote(now)),
    }
}

fn renumbered(maker: &str, words: [&[Word<'_>]; 2]) -> Finding {
    let description = format!("{}: {}", series(maker), replacement(words, quote));
    Finding { fold: Some(series(maker).to_owned()), ..about(ChangeKind::Numbering, description, words) }
}

impl Reading<'_, '_> {
    fn tell_hunk(&mut self, hunk: align::Hunk) {
        let words = [0, 1].map(|side| &self.words[side][hunk[side].clone()]);
        let blocks = words.map(|words| words.chunk_by(|_, next| !next.starts_block).collect::<Vec<_>>());
        let parts: Vec<[&[Word<'_>]; 2]> = match blocks[0].len() == blocks[1].len() {
            true => blocks[0].iter().zip(&blocks[1]).map(|(was, now)| [*was, *now]).collect(),
            false => vec![words],
        };
        for part in parts {
            let mut finding = match self.maker_of(part) {
                Some(maker) => renumbered(maker, part),
                None => Finding {
                    whole: Some(replacement(part, quote_whole)),
                    ..about(ChangeKind::Text, replacement(part, quote), part)
                },
            };
            for side in (0..2).filter(|side| part[*side].is_empty()) {
                // What is missing from the end of a block belongs with the word before it.
                let (all, at) = (self.words[side], hunk[side].start);
                let ends_block = all.get(at).is_none_or(|next| next.starts_block) && !part[1 - side][0].starts_block;
                let near = all.get(if ends_block { at.saturating_sub(1) } else { at }).or(all.last());
                finding.pages[side] = near.map(|word| word.spot.page);
                finding.spans[side] = near.filter(|_| side == 1).map_or(Span::NOWHERE, Word::span);
            }
            self.edits.found.push(finding);
        }
    }

    /// What generated these words, if they changed only because something else did.
    fn maker_of<'w>(&self, [was, now]: [&[Word<'w>]; 2]) -> Option<&'w str> {
        let spelt = || was.iter().chain(now).filter(|word| word.letters.contains(char::is_alphanumeric));
        let is_listed = |word: &Word<'_>| matches!(word.generated, Some(generated::CONTENTS | generated::PAGE));
        if spelt().all(is_listed) {
            return was.iter().chain(now).filter(|word| is_listed(word)).find_map(|word| word.generated);
        }
        let is_figures = |word: &Word<'_>| word.letters.chars().all(char::is_numeric);
        if was.is_empty() || now.is_empty() || !spelt().all(is_figures) {
            return None;
        }
        let is_reference = |word: &Word<'_>| {
            let (Some(typeset), span) = (self.sides[1].typeset, word.mark.span) else { return false };
            let is_typed = || {
                let source = typeset.sources.text(span.file);
                source.get(span.start as usize..span.end as usize).is_none_or(|typed| typed.contains(&*word.letters))
            };
            word.link.is_some_and(|link| target_page(link).is_some()) && !span.is_nowhere() && !is_typed()
        };
        now.iter().all(|word| word.generated.is_some() || is_reference(word)).then(|| now[0].generated.unwrap_or(""))
    }

    /// Looks at words that both sides have, in order.
    fn compare_equal(&mut self, was: &[Word<'_>], now: &[Word<'_>]) {
        let mut reflowed = None;
        for (at, (a, b)) in was.iter().zip(now).enumerate() {
            *self.edits.shared.entry([a.spot.page, b.spot.page]).or_default() += 1;
            let here = || [was, now].map(|words| &words[at..words.len().min(at + LANDMARK)]);
            let mut tell = |kind: ChangeKind, what: &str| {
                self.edits.found.push(about(kind, format!("{what} {}", quote(here()[1])), here()));
            };
            if at > 0 && a.starts_block != b.starts_block && self.recorded.has(Fact::TAG) && a.tags == b.tags {
                let what = if b.starts_block { "now starts at" } else { "no longer starts at" };
                tell(ChangeKind::Structure, &format!("a paragraph or cell {what}"));
            } else if (a.starts_line != b.starts_line || a.spot.page != b.spot.page)
                && reflowed.replace(b.spot.page) != Some(b.spot.page)
            {
                let what = if a.spot.page == b.spot.page { "lines" } else { "pages" };
                tell(ChangeKind::Reflow, &format!("{what} break differently from"));
            }
            if at > 0
                && b.starts_block
                && [&was[at - 1], a, &now[at - 1], b].iter().all(|word| word.decoration.is_none())
                && let Some(old) = rules_between(&self.sides[0].snapshot, was[at - 1].spot, a.spot)
                && let Some(new) = rules_between(&self.sides[1].snapshot, now[at - 1].spot, b.spot)
                && old != new
            {
                tell(
                    ChangeKind::Style,
                    if old < new { "a rule was added before" } else { "a rule was removed before" },
                );
            }
            if at > 0 && is_spaced_otherwise(a, b) {
                let description =
                    format!("the spaces before {} went from {} to {}", quote(here()[1]), a.spaces, b.spaces);
                let fold = Some("spaces".to_owned());
                self.edits.found.push(Finding { fold, ..about(ChangeKind::Text, description, here()) });
            }
            if a.letters != b.letters {
                self.edits.found.push(renumbered(b.generated.unwrap_or(""), [&was[at..=at], &now[at..=at]]));
            }
        }
        self.tell_runs(ChangeKind::Style, [was, now], |a, b| {
            (!a.looks_like(b)).then(|| match [a.look(), b.look()] {
                [old, new] if old == new => "is set in other glyphs".to_owned(),
                [old, new] => format!("went from {old} to {new}"),
            })
        });
        if self.recorded.has(Fact::TAG) {
            self.tell_runs(ChangeKind::Structure, [was, now], |a, b| {
                (a.tags != b.tags).then(|| format!("went from the tag {} to {}", or_none(a.tags), or_none(b.tags)))
            });
        }
        if self.recorded.has(Fact::LANGUAGE) {
            self.tell_runs(ChangeKind::Structure, [was, now], |a, b| {
                let (old, new) = (a.language(), b.language());
                (old != new).then(|| format!("went from the language {} to {}", or_none(old), or_none(new)))
            });
        }
    }

    /// Tells of each run of words of which `difference` says the same.
    fn tell_runs(
        &mut self,
        kind: ChangeKind,
        [was, now]: [&[Word<'_>]; 2],
        difference: impl Fn(&Word<'_>, &Word<'_>) -> Option<String>,
    ) {
        let differences: Vec<Option<String>> = was.iter().zip(now).map(|(a, b)| difference(a, b)).collect();
        let mut start = 0;
        for run in differences.chunk_by(|one, next| one == next) {
            let words = [was, now].map(|words| &words[start..start + run.len()]);
            start += run.len();
            let Some(how) = &run[0] else { continue };
            let (a, b) = (&words[0][0], &words[1][0]);
            // A setting of size reaches many styles, and is still one change.
            let is_resized = kind == ChangeKind::Style
                && (&a.text.font, a.text.color, a.decoration) == (&b.text.font, b.text.color, b.decoration);
            // The contents take their look from the headings that they list.
            let (kind, fold) = match b.generated {
                Some(generated::CONTENTS) => (ChangeKind::Numbering, series(generated::CONTENTS)),
                _ => (kind, if is_resized { "size" } else { how.as_str() }),
            };
            let fold = Some(fold.to_owned());
            self.edits.found.push(Finding { fold, ..about(kind, format!("{} {how}", quote(words[1])), words) });
        }
    }
}

/// Whether the author put other spaces before a word. Only in a listing do those at the start of a line count.
fn is_spaced_otherwise(a: &Word<'_>, b: &Word<'_>) -> bool {
    let is_comparable = match (a.starts_line, b.starts_line) {
        (false, false) => true,
        (true, true) => a.tags.ends_with("Code") && b.tags.ends_with("Code"),
        _ => false,
    };
    a.spaces != b.spaces && is_comparable && b.generated.is_none() && !b.starts_block
}

/// Tells of a passage that was removed here and added there as one move. A floating table does so of itself.
fn join_moves(found: &mut Vec<Finding>) {
    let passage = |finding: &Finding, how: &str| {
        finding.whole.as_ref()?.strip_suffix(how).filter(|words| words.split(' ').count() > LANDMARK).map(str::to_owned)
    };
    let places = found.iter().enumerate();
    let mut removed: HashMap<String, usize> =
        places.filter_map(|(place, finding)| Some((passage(finding, REMOVED)?, place))).collect();
    let mut joined = HashSet::new();
    for place in 0..found.len() {
        let Some(from) = passage(&found[place], ADDED).and_then(|words| removed.remove(&words)) else { continue };
        let (page, marks) = (found[from].pages[0], std::mem::take(&mut found[from].marks[0]));
        let moved = &mut found[place];
        (moved.pages[0], moved.marks[0]) = (page, marks);
        for text in moved.whole.iter_mut().chain([&mut moved.description]) {
            text.replace_range(text.len() - ADDED.len().., " was moved");
        }
        joined.insert(from);
    }
    let mut places = 0..;
    found.retain(|_| places.next().is_some_and(|place| !joined.contains(&place)));
}

pub(super) fn or_none(value: &str) -> &str {
    if value.is_empty() { "(none)" } else { value }
}

/// How many rules are painted between two marks, if those share a page.
fn rules_between(snapshot: &Snapshot, first: MarkIndex, second: MarkIndex) -> Option<usize> {
    let marks =
        snapshot.pages[first.page].marks.get(first.index..second.index).filter(|_| first.page == second.page)?;
    let is_rule = |mark: &&Mark| matches!(mark.kind, Kind::Rule(..)) && mark.frame[3] <= THICKEST_RULE;
    Some(marks.iter().filter(is_rule).count())
}
