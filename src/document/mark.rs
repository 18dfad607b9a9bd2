//! Marks in the text for the index.

/// Files a place in the text under a heading of the index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct IndexMark {
    /// The entry, then its sub-entries. Empty if the author gave no words.
    pub path: Vec<IndexTerm>,
    pub reach: Reach,
    /// Whether this is where the subject is chiefly treated, so that its page is in bold.
    pub is_main: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct IndexTerm {
    /// What it is sorted by, where that is not its text.
    pub key: Option<String>,
    /// It may hold emphasis, as the texts of settings do.
    pub text: String,
}

/// What a mark adds to its entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    Page,
    /// The first page of a range.
    From,
    To,
    See(String),
    SeeAlso(String),
}

impl IndexMark {
    /// Reads the notation of makeindex: `entry!sub-entry`, `key@text`, and after a bar `(`, `)`, `see{other}`,
    /// `seealso{other}` or `textbf`. The braces may be left out, and `"` makes the next of `!@|"` plain.
    pub fn parse(text: &str) -> IndexMark {
        let (mut path, mut key, mut words) = (Vec::new(), None, String::new());
        let mut chars = text.chars();
        loop {
            match chars.next() {
                Some('"') if chars.as_str().starts_with(['!', '@', '|', '"']) => words.extend(chars.next()),
                Some('@') if key.is_none() => key = Some(squeezed(&std::mem::take(&mut words))),
                end @ (Some('!' | '|') | None) => {
                    let text = squeezed(&without_tex(&std::mem::take(&mut words)));
                    let key = key.take().filter(|key| !key.is_empty());
                    path.extend((!text.is_empty()).then_some(IndexTerm { key, text }));
                    if end != Some('!') {
                        break;
                    }
                }
                Some(c) => words.push(c),
            }
        }
        let tail = chars.as_str().trim();
        let other = |rest: &str| {
            let rest = rest.trim();
            let rest = rest.strip_prefix('{').and_then(|inner| inner.strip_suffix('}')).unwrap_or(rest);
            squeezed(&without_tex(rest).replace('!', ", "))
        };
        let also = ["seealso", "see also", "see-also"].iter().find_map(|word| tail.strip_prefix(word));
        let reach = match (also, tail.strip_prefix("see")) {
            (Some(rest), _) => Reach::SeeAlso(other(rest)),
            (None, Some(rest)) => Reach::See(other(rest)),
            _ if tail.starts_with('(') => Reach::From,
            _ if tail.starts_with(')') => Reach::To,
            _ => Reach::Page,
        };
        let is_main = matches!(tail.trim_start_matches(['(', ')']), "textbf" | "bold" | "main");
        IndexMark { path, reach, is_main }
    }
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<&str>>().join(" ")
}

/// Turns the font commands that entries written for LaTeX hold into marks of emphasis.
fn without_tex(text: &str) -> String {
    const FONTS: [(&str, &str); 4] = [("\\emph{", "*"), ("\\textit{", "*"), ("\\textbf{", "**"), ("\\texttt{", "`")];
    let mut plain = text.to_owned();
    for (command, mark) in FONTS {
        let mut parts = plain.split(command);
        let first = parts.next().unwrap_or_default().to_owned();
        plain = parts.fold(first, |before, part| before + mark + &part.replacen('}', mark, 1));
    }
    ["&", "_", "#", "%", "$"].iter().fold(plain, |plain, sign| plain.replace(&format!("\\{sign}"), sign))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_notation_of_makeindex_is_read() {
        let texts = |text: &str| IndexMark::parse(text).path.into_iter().map(|term| term.text).collect::<Vec<_>>();
        assert_eq!(texts("tides ! neap|("), ["tides", "neap"]);
        assert_eq!(texts("Westward Ho\"!"), ["Westward Ho!"]);
        assert_eq!(texts("Marigold@\\emph{Marigold} \\& crew"), ["*Marigold* & crew"]);
        assert_eq!(IndexMark::parse("ten@10 Quay").path[0].key.as_deref(), Some("ten"));
        assert_eq!(IndexMark::parse("ebb|see{tides!low}").reach, Reach::See("tides, low".into()));
        assert_eq!(IndexMark::parse("ebb|see also flood").reach, Reach::SeeAlso("flood".into()));
        assert!(IndexMark::parse("ebb|(textbf").is_main);
        assert!(texts("!|").is_empty());
    }
}
