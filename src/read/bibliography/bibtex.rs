//! The entries of BibTeX files. Each is parsed by itself, so that a mistake in one spoils no other.

use std::ops::Range;

use biblatex::{Bibliography, Chunk, EntryType, Pair, RawBibliography, RawChunk, RawEntry, Spanned};
use rustc_hash::FxHashMap;

use super::tex;
use crate::document::Works;
use crate::source::{Concern, FileId, Problem, Sources, Span, limits};

/// The abbreviations that every BibTeX style knows.
const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
/// Fields that name other entries. They are followed one step, since entries may name one another in a circle.
const PARENTS: [&str; 2] = ["crossref", "xdata"];
/// How many pieces an abbreviation may be made of. Each one that names others could double them.
const MOST_PIECES: usize = 100;

type Field<'t> = Vec<Spanned<RawChunk<'t>>>;

/// The entries of all the files, as text.
#[derive(Default)]
pub(super) struct Database<'t> {
    /// Whether a paper in proceedings is to be cited as a chapter in a book.
    papers_are_chapters: bool,
    keys: Vec<&'t str>,
    entries: FxHashMap<&'t str, (&'t str, Span)>,
    abbreviations: FxHashMap<String, Field<'t>>,
}

impl<'t> Database<'t> {
    pub fn new(papers_are_chapters: bool) -> Database<'t> {
        Database { papers_are_chapters, ..Database::default() }
    }

    pub fn keys(&self) -> &[&'t str] {
        &self.keys
    }

    pub fn has(&self, key: &str) -> bool {
        self.entries.contains_key(key)
    }

    /// Adds the entries of a file. Of two with one key the first stands.
    pub fn add(&mut self, file: FileId, text: &'t str, sources: &mut Sources) {
        for range in records(text) {
            let (record, span) = (&text[range.clone()], Span::new(file, range));
            let Some((kind, body)) = record[1..].split_once(['{', '(']) else { continue };
            match kind.trim().to_ascii_lowercase().as_str() {
                "comment" | "preamble" => {}
                "string" => {
                    for Pair { key, value } in
                        RawBibliography::parse(record).into_iter().flat_map(|raw| raw.abbreviations)
                    {
                        let mut pieces = self.expanded(value.v, span, sources);
                        if pieces.len() > MOST_PIECES {
                            let message =
                                format!("this abbreviation passes the limit of {MOST_PIECES} pieces, and is cut");
                            sources.report(Problem::warning(Concern::Limit, span, message));
                            pieces.truncate(MOST_PIECES);
                        }
                        self.abbreviations.insert(key.v.to_lowercase(), pieces);
                    }
                }
                _ => {
                    let key = body.split([',', '}']).next().unwrap_or_default().trim();
                    if !key.is_empty() && !self.entries.contains_key(key) {
                        self.entries.insert(key, (record, span));
                        self.keys.push(key);
                    }
                }
            }
        }
    }

    /// The work with this key. Of an entry with a mistake, as much is used as can be, with a warning.
    pub fn entry(&self, key: &str, sources: &mut Sources) -> Result<Option<hayagriva::Entry>, Problem> {
        let Some(&(_, span)) = self.entries.get(key) else { return Ok(None) };
        let Some(own) = self.raw(key, sources)? else { return Ok(None) };
        let named = own.v.fields.iter().filter(|pair| is_parent(pair)).flat_map(|pair| &pair.value.v);
        let parents: Vec<&str> =
            named.flat_map(|piece| text_of(&piece.v).split(',')).map(str::trim).filter(|it| *it != key).collect();
        let mut entries = vec![own];
        for parent in parents.into_iter().take(MOST_PIECES) {
            if let Some(mut parent) =
                self.raw(parent, sources)?.filter(|new| entries.iter().all(|old| old.v.key.v != new.v.key.v))
            {
                parent.v.fields.retain(|pair| !is_parent(pair));
                entries.push(parent);
            }
        }
        // An entry that names itself would be followed for ever.
        entries[0].v.fields.retain(|pair| {
            !is_parent(pair) || pair.value.v.iter().all(|it| text_of(&it.v).split(',').all(|name| name.trim() != key))
        });
        let converted = std::panic::catch_unwind(|| convert(key, entries, self.papers_are_chapters))
            .unwrap_or_else(|_| (None, vec!["it is malformed".to_owned()]));
        for mistake in converted.1 {
            sources.report(Problem::warning(Concern::Citation, span, format!("in the entry `{key}`, {mistake}")));
        }
        Ok(converted.0)
    }

    /// The fields of an entry, with their abbreviations spelt out.
    fn raw(&self, key: &str, sources: &mut Sources) -> Result<Option<Spanned<RawEntry<'t>>>, Problem> {
        let Some(&(record, span)) = self.entries.get(key) else { return Ok(None) };
        if depth_of(record) > limits::NESTING || record.matches('\\').count() > limits::NESTING * 10 {
            return Err(Problem::error(
                span,
                format!("this nests deeper than the limit of {} levels", limits::NESTING),
            ));
        }
        let mut entry = match RawBibliography::parse(record) {
            Ok(raw) => raw.entries.into_iter().next(),
            Err(error) => {
                let message = format!("the entry `{key}` cannot be read: {}", error.kind);
                sources.report(Problem::warning(
                    Concern::Citation,
                    span.slice(if error.span.start < record.trim_end().len() { error.span } else { 0..1 }),
                    message,
                ));
                None
            }
        };
        if let Some(entry) = &mut entry {
            // These are never printed, and an alias could close a circle of cross-references.
            entry.v.fields.retain(|pair| {
                !["ids", "abstract", "file", "keywords"].iter().any(|it| pair.key.v.eq_ignore_ascii_case(it))
            });
            for pair in &mut entry.v.fields {
                pair.value.v = self.expanded(std::mem::take(&mut pair.value.v), span, sources);
                sources.charge(pair.value.v.iter().map(|piece| text_of(&piece.v).len()).sum(), span)?;
            }
        }
        Ok(entry)
    }

    fn expanded(&self, field: Field<'t>, span: Span, sources: &mut Sources) -> Field<'t> {
        let mut pieces = Vec::new();
        for piece in field {
            let RawChunk::Abbreviation(name) = piece.v else {
                pieces.push(piece);
                continue;
            };
            match self.abbreviations.get(&name.to_lowercase()) {
                Some(known) => pieces.extend_from_slice(known),
                None if MONTHS.contains(&name.to_lowercase().as_str()) => pieces.push(piece),
                None => {
                    // People leave the braces off a month's full name, which does no harm.
                    if !MONTHS.iter().any(|month| name.to_lowercase().starts_with(month)) {
                        let message = format!("there is no abbreviation `{name}`, so its name is printed");
                        sources.report(Problem::warning(Concern::Citation, span.slice(piece.span.clone()), message));
                    }
                    pieces.push(Spanned::new(RawChunk::Normal(name), piece.span));
                }
            }
        }
        pieces
    }
}

fn text_of<'t>(piece: &RawChunk<'t>) -> &'t str {
    let (RawChunk::Normal(text) | RawChunk::Abbreviation(text)) = piece;
    text
}

fn is_parent(pair: &Pair<'_>) -> bool {
    PARENTS.iter().any(|name| pair.key.v.eq_ignore_ascii_case(name))
}

/// The first of `entries` as hayagriva takes it, and the mistakes in it. A field that cannot be read is left out.
fn convert(
    key: &str,
    entries: Vec<Spanned<RawEntry<'_>>>,
    papers_are_chapters: bool,
) -> (Option<hayagriva::Entry>, Vec<String>) {
    let fields = entries.iter().flat_map(|entry| &entry.v.fields);
    let texts: Vec<String> =
        fields.flat_map(|pair| pair.value.v.iter().map(|piece| tex::respelt(pair.key.v, text_of(&piece.v)))).collect();
    let mut entries = entries;
    let pieces = entries.iter_mut().flat_map(|entry| &mut entry.v.fields).flat_map(|pair| &mut pair.value.v);
    for (piece, text) in pieces.zip(&texts).filter(|(piece, _)| matches!(piece.v, RawChunk::Normal(_))) {
        piece.v = RawChunk::Normal(text);
    }
    let resolve = |entries| {
        Bibliography::from_raw(RawBibliography { preamble: String::new(), entries, abbreviations: Vec::new() })
    };
    let (mut alone, mut mistakes) = (entries[0].clone(), Vec::new());
    alone.v.fields.retain(|pair| !is_parent(pair));
    let resolved = resolve(entries).or_else(|error| {
        let own = resolve(vec![alone])?;
        mistakes.push(format!("the cross-reference is left out: {}", error.kind));
        Ok::<_, biblatex::ParseError>(own)
    });
    let mut entry = match resolved.map(|resolved| resolved.get(key).cloned()) {
        Ok(Some(entry)) => entry,
        Ok(None) => return (None, vec!["the key is malformed".to_owned()]),
        Err(error) => return (None, vec![error.kind.to_string()]),
    };
    tex::strip_commands(&mut entry);
    tex::protect_capitals(&mut entry);
    adapt(&mut entry, papers_are_chapters);
    if let Ok(work) = hayagriva::Entry::try_from(&entry) {
        return (Some(work), mistakes);
    }
    // A month means nothing without its year, so the year is tried first.
    let mut fields: Vec<_> = std::mem::take(&mut entry.fields).into_iter().collect();
    fields.sort_by_key(|(name, _)| name != "year");
    for (name, value) in fields.into_iter().take(MOST_PIECES) {
        entry.fields.insert(name.clone(), value);
        if let Err(error) = hayagriva::Entry::try_from(&entry) {
            entry.fields.remove(&name);
            mistakes.push(format!("the field `{name}` is left out: {}", error.kind));
        }
    }
    (hayagriva::Entry::try_from(&entry).ok(), mistakes)
}

/// Puts what hayagriva would drop or print twice into the form that it prints well.
fn adapt(entry: &mut biblatex::Entry, papers_are_chapters: bool) {
    if entry.entry_type == EntryType::InCollection
        || (papers_are_chapters && entry.entry_type == EntryType::InProceedings)
    {
        entry.entry_type = EntryType::InBook;
    }
    // Styles look for a thesis's university or a report's institution under the publisher.
    if let Some(place) = ["school", "institution"].iter().find_map(|name| entry.fields.get(*name)).cloned() {
        entry.fields.entry("publisher".to_owned()).or_insert(place);
    }
    for last in entry
        .fields
        .iter_mut()
        .filter(|(name, _)| *name == "author" || *name == "editor")
        .filter_map(|(_, names)| names.last_mut())
    {
        if let Chunk::Normal(text) = &mut last.v
            && let Some(named) = text.trim_end().strip_suffix(" and others")
        {
            *text = format!("{named} and {}", Works::OTHERS);
        }
    }
}

fn depth_of(record: &str) -> usize {
    let step = |depth: &mut usize, byte: u8| {
        *depth = (*depth + usize::from(byte == b'{')).saturating_sub(usize::from(byte == b'}'));
        Some(*depth)
    };
    record.bytes().scan(0, step).max().unwrap_or(0)
}

/// The stretches of `text` that each hold one `@kind{…}`. One ends with its closing brace, or if that is missing,
/// where a line starts with the next.
fn records(text: &str) -> Vec<Range<usize>> {
    let opens = |at: usize| {
        let rest = text[at + 1..].trim_start_matches(|c: char| c.is_ascii_alphabetic());
        rest.len() + at + 1 < text.len() && rest.trim_start_matches(' ').starts_with(['{', '('])
    };
    let (mut records, mut open, mut depth) = (Vec::new(), None, 0_usize);
    let (mut is_comment, mut starts_line, mut is_escaped) = (false, true, false);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if is_escaped => {}
            b'%' if open.is_none() => is_comment = true,
            b'@' if !is_comment && (open.is_none() || starts_line) && opens(at) => {
                records.extend(open.replace(at).map(|start| start..at));
                depth = 0;
            }
            b'{' => depth += 1,
            b'}' if depth > 1 => depth -= 1,
            b'}' => records.extend(open.take().map(|start| start..at + 1)),
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
        is_comment &= byte != b'\n';
        starts_line = byte == b'\n' || (starts_line && matches!(byte, b' ' | b'\t'));
    }
    records.extend(open.map(|start| start..text.len()));
    records
}
