//! Every setting as text, with its meaning, for an author to look through.

use super::settings::{Field, Looks};
use super::theme::THEMES;
use super::value::{Margins, Value};
use super::{Length, Look, Settings};

const NAMED_STYLE: &str = "A named style, which is your own or one that generated parts use.";
const MARKUP_TAG: &str = "What the Markup tag of that name means.";
const MILLIMETRES_A_POINT: f64 = 25.4 / 72.0;

/// One key.
pub(crate) struct Entry {
    pub key: String,
    pub meaning: String,
    /// As it was last written, or `None` if nothing set it. A list has an item on each line.
    pub written: Option<String>,
}

impl Settings {
    /// The plain settings in the order of the manual, then the tags of Markup, the looks and the named styles.
    pub fn catalog(&self) -> Vec<Entry> {
        let entry =
            |key: String, meaning: String| Entry { written: self.written(&key).map(str::to_owned), key, meaning };
        let plain = Settings::FIELDS.iter().map(|field| entry(field.key(), field.meaning().to_owned()));
        let tags = self.markup_tags.iter().map(|(tag, words)| Entry {
            key: format!("markup-tags.{tag}"),
            meaning: MARKUP_TAG.to_owned(),
            written: Some(words.clone()),
        });
        let looks = Looks::FIELDS.iter().map(|look| (look.key(), look.meaning()));
        let styles = self.styles.keys().map(|name| (format!("styles.{name}"), NAMED_STYLE));
        let of_looks = looks.chain(styles).flat_map(|(look, subject)| {
            let of_field =
                move |field: &Field| entry(format!("{look}.{}", field.key()), format!("{subject} {}", field.meaning()));
            Look::FIELDS.iter().map(of_field)
        });
        plain.chain(tags).chain(of_looks).collect()
    }

    /// The value that holds for `key` though no theme states it.
    pub fn unstated_default(key: &str) -> Option<&'static str> {
        match key {
            "theme" => Some(THEMES[0].0),
            "markdown" => Some("auto"),
            _ => None,
        }
    }

    /// The value of `key` where messpress has put one in place of what was written: margins that were fitted
    /// to the paper, a title or language that was found in the text, a label that was translated.
    pub fn inferred(&self, key: &str) -> Option<String> {
        let written = self.written(key).unwrap_or_default();
        let value = match key {
            "margin" => {
                let margins = self.sides_of(self.margin);
                let is_as_written = Margins::read(written).is_some_and(|written| self.sides_of(written) == margins);
                let in_millimetres = |side: Length| format!("{:.1}mm", side.to_points() * MILLIMETRES_A_POINT);
                return (!is_as_written).then(|| margins.map(in_millimetres).join(" "));
            }
            "title" if written.is_empty() => self.title.clone(),
            "author" if written.is_empty() => self.author.clone(),
            "date" if written.is_empty() => self.date?.0.date().to_string(),
            "language" if self.is_preset(key) => self.language.tag().to_owned(),
            "chapter-label" => self.chapter_label.clone(),
            "note-call" => self.note_call.clone(),
            _ => return None,
        };
        (value.trim() != written).then_some(value)
    }

    fn sides_of(&self, Margins { top, outer, bottom, inner }: Margins) -> [Length; 4] {
        [top, outer, bottom, inner].map(|side| self.length(side))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PAGE: &str = include_str!("../../docs/settings.md");

    /// `[words](address)` becomes `words`.
    fn without_links(text: &str) -> String {
        let Some((before, rest)) = text.split_once("](") else { return text.to_owned() };
        let (start, words) = before.rsplit_once('[').unwrap();
        format!("{start}{words}{}", without_links(rest.split_once(')').unwrap().1))
    }

    #[test]
    fn the_reference_page_lists_exactly_the_settings_with_their_meanings() {
        let row = |line: &str| {
            let (key, rest) = line.strip_prefix("| `")?.split_once('`')?;
            Some((key.to_owned(), without_links(rest.strip_suffix(" |")?.rsplit_once("| ")?.1)))
        };
        let (_, reference) = PAGE.split_once("\n## The document\n").unwrap();
        let listed: Vec<(String, String)> = reference.lines().filter_map(row).collect();
        let fields = [Settings::FIELDS, Looks::FIELDS, Look::FIELDS].into_iter().flatten();
        let open = [("markup-tags.NAME", MARKUP_TAG), ("styles.NAME", NAMED_STYLE)];
        let declared =
            fields.map(|field| (field.key(), field.meaning())).chain(open.map(|(key, text)| (key.into(), text)));
        let declared: Vec<(String, String)> = declared.map(|(key, meaning)| (key, meaning.to_owned())).collect();
        for row in &declared {
            assert!(listed.contains(row), "docs/settings.md lacks {row:?}");
        }
        assert_eq!(listed.len(), declared.len(), "docs/settings.md has a row too many");
    }

    #[test]
    fn the_reference_page_gives_the_true_defaults() {
        let theme: toml::Table = THEMES[0].1.parse().unwrap();
        for (key, value) in theme.iter().filter(|(_, value)| !value.is_table()) {
            let value = value.as_str().map_or(value.to_string(), |text| text.replace('|', "\\|"));
            assert!(PAGE.contains(&format!("| `{key}` | `{value}` |")), "{key} = {value}");
        }
    }
}
