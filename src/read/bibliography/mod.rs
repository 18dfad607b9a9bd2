//! Bibliographies in BibTeX and BibLaTeX, and the styles to cite them in.
//!
//! People keep one large file for all that they write, so only the entries that a document uses are read closely,
//! and only those can raise a warning.

mod bibtex;
mod csl;
mod keys;
mod tex;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::{Chapter, Works};
use crate::source::{Concern, FileId, Problem, Refusal, Sources, Span, limits};
use crate::style::Settings;
use bibtex::Database;

/// A larger bibliography offers no suggestions for a mistyped key, to stay quick.
const MOST_SUGGESTIONS: usize = 5000;

/// The works that `chapters` cite, if a bibliography is set and can be read.
pub(crate) fn read(
    chapters: &mut [Chapter],
    settings: &Settings,
    sources: &mut Sources,
) -> Result<Option<Works>, Problem> {
    if settings.bibliography.is_empty() {
        return Ok(None);
    }
    let mut keys = keys::cited(chapters);
    if keys.is_empty() && settings.nocite.is_empty() {
        return Ok(None);
    }
    let mut texts = Vec::new();
    for name in &settings.bibliography {
        texts.extend(open(name, "bibliography", settings, sources)?.map(|file| (file, sources.text(file))));
    }
    let style = csl::style(settings, sources)?;
    // Chicago asks for this, and hayagriva would otherwise print the title of the whole twice.
    let mut database = Database::new(style.info.id.contains("chicago"));
    texts.iter().for_each(|(file, text)| database.add(*file, text, sources));
    if database.keys().is_empty() {
        let message = "the bibliography has no BibTeX entries, so citations are printed as written";
        sources.report(Problem::warning(Concern::Citation, settings.origin("bibliography"), message));
        return Ok(None);
    }
    let listed = settings
        .nocite
        .iter()
        .flat_map(|keys| keys.split([' ', ',', ';']))
        .map(|key| key.trim_matches(['@', '[', ']']));
    let uncited: Vec<String> = match listed.clone().any(|key| key == "*") {
        true => database.keys().iter().map(|key| (*key).to_owned()).collect(),
        false => listed.filter(|key| !key.is_empty()).map(str::to_owned).collect(),
    };
    keys.extend(uncited.iter().map(|key| (key.clone(), settings.origin("nocite"))));
    if let Some((_, span)) = keys.get(limits::CITATIONS) {
        return Err(Problem::error(
            *span,
            format!("here the document passes the limit of {} citations", limits::CITATIONS),
        ));
    }
    let entries = look_up(keys, &database, sources)?;
    Ok(Some(Works { entries, uncited, style }))
}

/// The entry of each key. One that is missing is warned of wherever it is cited.
fn look_up(
    keys: Vec<(String, Span)>,
    database: &Database<'_>,
    sources: &mut Sources,
) -> Result<FxHashMap<String, hayagriva::Entry>, Problem> {
    let (mut entries, mut seen) = (FxHashMap::default(), FxHashSet::default());
    let mut suggestions = MOST_SUGGESTIONS * 100;
    for (key, span) in keys {
        if database.has(&key) && !seen.insert(key.clone()) {
            continue;
        }
        match database.entry(&key, sources)? {
            Some(entry) => drop(entries.insert(key, entry)),
            // It is there but cannot be read, which has been warned of.
            None if database.has(&key) => {}
            None => {
                let known =
                    if database.keys().len() <= MOST_SUGGESTIONS.min(suggestions) { database.keys() } else { &[] };
                suggestions -= known.len();
                let problem =
                    Problem::warning(Concern::Citation, span, format!("the bibliography has no entry `{key}`"));
                sources.report(problem.suggest(&key, known));
            }
        }
    }
    Ok(entries)
}

/// Reads a file that the setting `key` names. One that is missing is a warning, and one outside the root an error.
fn open(name: &str, key: &str, settings: &Settings, sources: &mut Sources) -> Result<Option<FileId>, Problem> {
    let span = settings.origin(key);
    let path = sources.beside(span.file, name);
    match sources.root.admit(&path, span) {
        Ok(_) => sources.include(&path, None, span).map(Some),
        Err(Refusal::Outside(problem)) => Err(problem),
        Err(Refusal::Unreadable(problem)) => {
            sources.report(Problem::warning(Concern::Citation, span, problem.message));
            Ok(None)
        }
    }
}
