//! Reading a snapshot back.

use std::fmt;
use std::str::FromStr;

use super::{Fact, Font, Format, Hundredths, Kind, MAGIC, Mark, Page, Paper, Snapshot, Stream, Text, VERSION};
use crate::source::Span;
use crate::style::Color;

/// A snapshot that is damaged, or newer than this program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SnapshotError {
    /// The line at fault, counted from 1.
    pub line: usize,
    /// What is wrong with it.
    pub reason: String,
}

impl fmt::Display for SnapshotError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.reason)
    }
}

impl std::error::Error for SnapshotError {}

pub(super) fn length(points: &str) -> Option<Hundredths> {
    points.parse::<f64>().ok().filter(|points| points.abs() < 1e9).map(|points| (points * 100.0).round() as i64)
}

/// What is left of a line.
struct Fields<'a>(&'a str);

impl<'a> Fields<'a> {
    fn word(&mut self) -> Option<&'a str> {
        let (word, rest) = self.0.split_once(' ').unwrap_or((self.0, ""));
        self.0 = rest;
        Some(word).filter(|word| !word.is_empty())
    }

    /// Letters, digits and signs that are safe wherever a name is shown.
    fn name(&mut self) -> Option<&'a str> {
        self.word().filter(|word| word.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-+.".contains(&byte)))
    }

    fn length(&mut self) -> Option<Hundredths> {
        length(self.word()?)
    }

    fn color(&mut self) -> Option<Color> {
        let digits = self.word()?.strip_prefix('#').filter(|digits| digits.len() == 6)?;
        let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        Some(Color(red, green, blue))
    }

    fn quoted(&mut self) -> Option<String> {
        serde_json::from_str(std::mem::take(&mut self.0)).ok()
    }
}

impl Snapshot {
    /// Whether a file that starts with `bytes` means to be a snapshot.
    pub fn is_snapshot(bytes: &[u8]) -> bool {
        bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes).starts_with(MAGIC.as_bytes())
    }

    /// A fact is about the last mark, or else the last page, or else the document.
    fn read_fact(&mut self, mut fields: Fields<'_>) -> Option<()> {
        let name = fields.name()?.to_owned();
        let values = serde_json::Deserializer::from_str(fields.0).into_iter().collect::<Result<_, _>>().ok()?;
        let facts = match self.pages.last_mut() {
            Some(Page { marks, facts, .. }) => marks.last_mut().map_or(facts, |mark| &mut mark.facts),
            None => &mut self.facts,
        };
        facts.push(Fact { name, values });
        Some(())
    }

    fn read_line(&mut self, mut fields: Fields<'_>) -> Option<()> {
        if let Some(fact) = fields.0.strip_prefix('+').filter(|_| self.format != Format::First) {
            return self.read_fact(Fields(fact));
        }
        let keyword = fields.word()?;
        match keyword {
            "paper" => {
                let (width, height, bleed) = (
                    fields.length().filter(|side| *side > 0)?,
                    fields.length().filter(|side| *side > 0)?,
                    fields.length()?,
                );
                let crop_marks = fields.word().filter(|word| matches!(*word, "plain" | "marked"))? == "marked";
                self.paper = Paper { width, height, bleed, crop_marks };
            }
            "font" => {
                let (name, digest, style) = (fields.name()?.to_owned(), fields.name()?.to_owned(), fields.name()?);
                self.fonts.push(Font {
                    name,
                    digest,
                    family: fields.quoted()?,
                    bold: style.starts_with("bold"),
                    italic: style.ends_with("italic"),
                });
            }
            "page" => {
                let label = fields.name().filter(|_| self.paper.width > 0)?.to_owned();
                let is_turned = fields.0 == "turned" && fields.word().is_some();
                self.pages.push(Page { label, is_turned, facts: Vec::new(), marks: Vec::new() });
            }
            _ => {
                let frame = [fields.length()?, fields.length()?, fields.length()?, fields.length()?];
                let kind = match keyword {
                    "rule" => Kind::Rule(fields.name()?.to_owned(), fields.color()?),
                    "picture" => Kind::Picture(fields.name()?.to_owned()),
                    "link" => Kind::Link(fields.quoted()?),
                    "spoiler" => Kind::Spoiler,
                    _ => Kind::Text(Text {
                        stream: Stream::NAMED.iter().find(|(name, _)| *name == keyword)?.1,
                        font: fields.name()?.into(),
                        color: fields.color()?,
                        expansion: fields.word()?.parse::<i8>().ok()?.into(),
                        glyphs: u32::from_str_radix(fields.word()?, 16).ok()?,
                        words: fields.quoted()?,
                    }),
                };
                self.pages.last_mut()?.marks.push(Mark { frame, kind, facts: Vec::new(), span: Span::NOWHERE });
            }
        }
        fields.0.is_empty().then_some(())
    }
}

impl FromStr for Snapshot {
    type Err = SnapshotError;

    fn from_str(text: &str) -> Result<Snapshot, SnapshotError> {
        let fail = |line: usize, reason: &str| Err(SnapshotError { line, reason: reason.to_owned() });
        // Git may have given the file other line ends, and an editor a byte-order mark.
        let mut lines = text
            .trim_start_matches('\u{FEFF}')
            .lines()
            .map(str::trim_end)
            .zip(1..)
            .filter(|(line, _)| !line.is_empty());
        let format = match lines.next().and_then(|(first, _)| first.strip_prefix(MAGIC)?.trim().parse::<u32>().ok()) {
            Some(1) => Format::First,
            Some(VERSION) => Format::Second,
            Some(version) if version > VERSION => {
                return fail(
                    1,
                    &format!(
                        "the snapshot is of version {version}, newer than the {VERSION} that this messpress reads"
                    ),
                );
            }
            _ => return fail(1, "the file is damaged, or no messpress snapshot"),
        };
        let mut snapshot = Snapshot { format, ..Snapshot::default() };
        let mut last = 1;
        while let Some((line, number)) = lines.next() {
            last = number;
            if line == "end" && !snapshot.pages.is_empty() {
                return lines.next().map_or(Ok(snapshot), |(_, number)| {
                    fail(number, "the snapshot is damaged: it goes on after its end")
                });
            }
            if snapshot.read_line(Fields(line)).is_none() {
                let is_conflict = line.starts_with("<<<<<<<");
                return fail(
                    number,
                    if is_conflict {
                        "the snapshot is damaged: it holds a merge conflict"
                    } else {
                        "the snapshot is damaged: this line cannot be read"
                    },
                );
            }
        }
        fail(last, "the snapshot is damaged: it is cut short")
    }
}
