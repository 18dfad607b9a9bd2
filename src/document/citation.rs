//! Citations as they are written, before a style gives them their form.

use super::{Inline, InlineKind};
use crate::source::{Concern, Problem, Span};

/// One or more works that are cited together.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Citation {
    pub cites: Vec<Cite>,
    /// What is printed where the document has no bibliography.
    pub written: Vec<Inline>,
    /// Whether it may as well be prose, like a bare `@name`. With no bibliography it then raises no warning.
    pub tentative: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cite {
    pub key: String,
    /// Words before it: "see also".
    pub prefix: String,
    /// What follows the key, which may open with a locator: ", p. 4, and passim".
    pub suffix: String,
    pub form: CiteForm,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CiteForm {
    /// "(Orrin 1901)"
    Normal,
    /// "Orrin (1901)"
    Prose,
    /// "(1901)"
    WithoutAuthor,
}

impl Citation {
    /// The citation of `keys`, in a syntax where nothing else can be meant: `orrin, p. 4; see @vell`.
    pub fn of_keys(keys: &str, span: Span) -> Result<Inline, Problem> {
        let cites = Cite::loose_group(keys, span).ok_or_else(|| {
            let problem = Problem::warning(Concern::Citation, span, format!("`{keys}` names no work"));
            problem.hint("write a key of the bibliography, and then any page: `orrin1901, p. 4`")
        })?;
        let written = vec![Inline::text(format!("[{keys}]"), span.slice(0..0))];
        Ok(Inline::new(InlineKind::Citation(Box::new(Citation { cites, written, tentative: false })), span))
    }
}

impl Cite {
    pub fn new(key: impl Into<String>, span: Span) -> Cite {
        Cite { key: key.into(), prefix: String::new(), suffix: String::new(), form: CiteForm::Normal, span }
    }

    /// Reads `see @orrin, p. 4; -@vell`, as pandoc writes it between brackets. Every part must have a key.
    pub fn group(text: &str, span: Span) -> Option<Vec<Cite>> {
        text.split(';').map(|part| Cite::marked(part, span)).collect()
    }

    /// Reads the same where nothing else can be meant, so that a key that comes first needs no `@`.
    fn loose_group(text: &str, span: Span) -> Option<Vec<Cite>> {
        let bare = |part: &str| {
            let (sign, rest) = part.strip_prefix('-').map_or(("", part), |rest| ("-", rest));
            Cite::marked(&format!("{sign}@{rest}"), span)
        };
        let parts = text.split(';').map(str::trim).filter(|part| !part.is_empty());
        let cites: Vec<Cite> =
            parts.map(|part| Cite::marked(part, span).or_else(|| bare(part))).collect::<Option<_>>()?;
        (!cites.is_empty()).then_some(cites)
    }

    fn marked(part: &str, span: Span) -> Option<Cite> {
        // An `@` within a word belongs to an address.
        let (at, _) = part.match_indices('@').find(|(at, _)| !part[..*at].ends_with(char::is_alphanumeric))?;
        let (key, length) = Cite::leading_key(&part[at + 1..])?;
        let (prefix, form) = match part[..at].strip_suffix('-') {
            Some(prefix) => (prefix, CiteForm::WithoutAuthor),
            None => (&part[..at], CiteForm::Normal),
        };
        let suffix = part[at + 1 + length..].trim_end().to_owned();
        Some(Cite { prefix: prefix.trim().to_owned(), suffix, form, ..Cite::new(key, span) })
    }

    /// The key that `text` starts with, and the bytes that it takes. Punctuation counts only within it, or in braces.
    pub fn leading_key(text: &str) -> Option<(&str, usize)> {
        if let Some(inside) = text.strip_prefix('{') {
            let key = &inside[..inside.find(|c: char| c == '}' || c.is_whitespace())?];
            return (!key.is_empty() && inside[key.len()..].starts_with('}')).then_some((key, key.len() + 2));
        }
        let is_letter = |c: char| c.is_alphanumeric() || c == '_';
        let goes_on = |at: usize, c: char| {
            is_letter(c) || (at > 0 && ":.#$%&-+?<>~/".contains(c) && text[at + 1..].starts_with(is_letter))
        };
        let end = text.char_indices().find(|(at, c)| !goes_on(*at, *c)).map_or(text.len(), |(at, _)| at);
        (end > 0).then_some((&text[..end], end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_group_is_parted_into_prefixes_keys_and_suffixes() {
        let cites = Cite::group("see @orrin:1901, p. 4.; -@{a,b}", Span::NOWHERE).unwrap();
        assert_eq!([&cites[0].prefix, &cites[0].key, &cites[0].suffix], ["see", "orrin:1901", ", p. 4."]);
        assert_eq!((cites[1].key.as_str(), cites[1].form), ("a,b", CiteForm::WithoutAuthor));
        assert_eq!(Cite::group("write to ada@example.org", Span::NOWHERE), None);
        assert_eq!(Cite::group("@a; no key", Span::NOWHERE), None);
        let loose = Cite::loose_group("orrin p. 4; -vell; see @third", Span::NOWHERE).unwrap();
        assert_eq!(loose.iter().map(|cite| &cite.key[..]).collect::<Vec<_>>(), ["orrin", "vell", "third"]);
    }
}
