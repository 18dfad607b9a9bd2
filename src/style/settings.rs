//! Every setting, with its type. The defaults are data: `themes/article.toml`.

use std::collections::BTreeMap;

use super::book::{ChapterLevel, Notes, SceneBreak};
use super::value::{FigurePlacement, Margins, Paper, Value};
use super::{Align, Assignment, ChapterStart, Color, Date, Dimension, Language, Length, Sides, Spoilers, Standard};
use crate::source::{Concern, Problem, Span, limits};

/// The name of a field without the `r#` that one of Rust's own words, such as `abstract`, needs.
const fn key_of(field: &str) -> &str {
    if let [b'r', b'#', ..] = field.as_bytes() { field.split_at(2).1 } else { field }
}

/// Declares a struct of settings whose keys are its field names, with hyphens.
macro_rules! group {
    ($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty,)+ } $($extra:tt)*) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default)]
        pub(crate) struct $name { $(pub $field: $type,)+ $($extra)* }

        impl $name {
            const FIELDS: &[&str] = &[$(key_of(stringify!($field))),+];

            /// `None` if there is no such field; otherwise what a bad value should have been.
            fn set_field(&mut self, field: &str, text: &str) -> Option<Result<(), String>> {
                match field {
                    $(_ if field == key_of(stringify!($field)) => Some(
                        <$type>::read(text).map(|value| self.$field = value).ok_or_else(<$type>::expected),
                    ),)+
                    _ => None,
                }
            }
        }
    };
}

group! {
    /// How one kind of text looks. What is unset is taken from the text round it.
    Look {
        font: Vec<String>,
        size: Option<Dimension>,
        line_height: Option<Dimension>,
        bold: Option<bool>,
        italic: Option<bool>,
        small_caps: Option<bool>,
        color: Option<Color>,
        align: Option<Align>,
        space_before: Dimension,
        space_after: Dimension,
        indent: Dimension,
        background: Option<Color>,
        rule: Option<Color>,
    }
    /// Where it was last changed.
    pub origin: Span,
}

group! {
    /// The settings of one document, with every layer applied.
    Settings {
        theme: String,
        inputs: Vec<String>,
        title: String,
        subtitle: String,
        author: String,
        affiliation: String,
        copyright: String,
        dedication: String,
        epigraph: String,
        r#abstract: String,
        date: Option<Date>,
        language: Language,
        paper: Paper,
        margin: Margins,
        sides: Sides,
        columns: u8,
        column_gap: Dimension,
        figure_placement: FigurePlacement,
        page_color: Option<Color>,
        text_color: Color,
        font: Vec<String>,
        heading_font: Vec<String>,
        code_font: Vec<String>,
        font_size: Dimension,
        line_height: Dimension,
        indent: Dimension,
        paragraph_spacing: Dimension,
        align: Align,
        hyphenate: bool,
        reflow: bool,
        hanging_punctuation: bool,
        font_expansion: bool,
        smart_quotes: bool,
        old_style_figures: bool,
        superiors: bool,
        note_call: String,
        note_label: String,
        notes: Notes,
        verse: bool,
        link_color: Option<Color>,
        link_notes: bool,
        base_url: String,
        spoilers: Spoilers,
        highlight: bool,
        tab_width: u8,
        half_title: bool,
        title_page: bool,
        toc: bool,
        toc_depth: u8,
        numbering: bool,
        numbering_depth: u8,
        chapter_start: ChapterStart,
        chapter_drop: Dimension,
        chapter_level: ChapterLevel,
        chapter_label: String,
        chapter_ornament: String,
        part_label: String,
        appendix_label: String,
        drop_cap: u8,
        lead_in: u8,
        scene_break: SceneBreak,
        bibliography: Vec<String>,
        citation_style: String,
        nocite: Vec<String>,
        running_heads: bool,
        page_numbers: bool,
        head_recto: String,
        head_verso: String,
        foot_recto: String,
        foot_verso: String,
        foot_opening: String,
        contents_name: String,
        figure_name: String,
        table_name: String,
        listing_name: String,
        section_name: String,
        index_name: String,
        notes_name: String,
        bibliography_name: String,
        tagged: bool,
        pdf_standard: Standard,
        print: bool,
        print_profile: String,
        bleed: Dimension,
        crop_marks: bool,
        cover: String,
        pad_pages: u8,
        markdown: super::Dialect,
        math_macros: String,
        markup_subdocuments: Vec<String>,
        allow: Vec<Concern>,
    }
    /// The names in `author`, one by one.
    pub authors: Vec<String>,
    /// The `date` as it was given.
    pub(super) written_date: String,
    pub looks: Looks,
    /// Looks by name: the author's own, and those of generated parts.
    pub styles: BTreeMap<String, Look>,
    pub markup_tags: BTreeMap<String, String>,
    /// Where each setting was last given.
    origins: BTreeMap<String, Span>,
    /// The text that each setting was last given, and the last that a built-in theme gave it.
    written: BTreeMap<String, [String; 2]>,
}

macro_rules! looks {
    ($($field:ident),+) => {
        #[derive(Clone, Debug, Default)]
        pub(crate) struct Looks { $(pub $field: Look),+ }

        impl Looks {
            const FIELDS: &[&str] = &[$(stringify!($field)),+];

            fn named(&mut self, field: &str) -> Option<&mut Look> {
                match field {
                    $(stringify!($field) => Some(&mut self.$field),)+
                    _ => None,
                }
            }
        }
    };
}

looks!(
    titling,
    byline,
    part,
    heading_1,
    heading_2,
    heading_3,
    heading_4,
    heading_5,
    heading_6,
    list,
    quote,
    quote_source,
    code,
    figure,
    caption,
    note,
    table,
    aside,
    head,
    foot
);

impl Looks {
    pub fn heading(&self, level: u8) -> &Look {
        let levels = [&self.part, &self.heading_1, &self.heading_2, &self.heading_3, &self.heading_4, &self.heading_5];
        levels.get(usize::from(level)).copied().unwrap_or(&self.heading_6)
    }
}

impl Settings {
    /// Every key but those under `markup-tags` and `styles`.
    pub fn keys() -> impl Iterator<Item = String> {
        let looks =
            Looks::FIELDS.iter().flat_map(|look| Look::FIELDS.iter().map(move |field| format!("{look}.{field}")));
        Settings::FIELDS.iter().map(|field| (*field).to_owned()).chain(looks).map(|key| key.replace('_', "-"))
    }

    /// Applies one assignment. A lenient one with a bad value gives a warning, and with an unknown key nothing.
    pub(super) fn apply(&mut self, assignment: &Assignment) -> Result<(), Problem> {
        let Assignment { key, value, span, lenient } = assignment;
        if let Some(tag) = key.strip_prefix("markup-tags.") {
            self.markup_tags.insert(tag.to_owned(), value.trim().to_owned());
            return Ok(());
        }
        let field = key.to_ascii_lowercase().replace('-', "_");
        let text = value.trim_matches([' ', '\t']);
        let outcome = match field.split_once('.') {
            Some(("styles", rest)) => rest.rsplit_once('.').and_then(|(name, field)| {
                let look = self.styles.entry(name.replace('_', "-")).or_default();
                look.origin = *span;
                look.set_field(field, text)
            }),
            Some((look, field)) => self.looks.named(look).and_then(|look| {
                look.origin = *span;
                look.set_field(field, text)
            }),
            None if field == "author" => {
                self.authors = text
                    .split(['\n', ';'])
                    .map(|name| name.trim().to_owned())
                    .filter(|name| !name.is_empty())
                    .collect();
                self.set_field(&field, &self.authors.join(", "))
            }
            None => self.set_field(&field, text),
        };
        match outcome {
            Some(Ok(())) => {
                if field == "date" {
                    text.trim().clone_into(&mut self.written_date);
                }
                let key = field.replace('_', "-");
                self.origins.insert(key.clone(), *span);
                let is_preset = self.is_preset(&key);
                let [last, preset] = self.written.entry(key).or_default();
                text.trim().clone_into(last);
                if is_preset {
                    preset.clone_from(last);
                }
                Ok(())
            }
            Some(Err(expected)) => {
                let message = format!("`{}` is no value for `{key}`", text.trim().replace('\n', ", "));
                let problem = if *lenient {
                    Problem::warning(Concern::BadValue, *span, message)
                } else {
                    Problem::error(*span, message)
                };
                Err(problem.hint(format!("expected {expected}")))
            }
            None if *lenient => Ok(()),
            None => Err(Problem::error(*span, format!("there is no setting `{key}`"))
                .hint("docs/settings.md lists them all")
                .suggest(key, Settings::keys())),
        }
    }

    /// Where `key` was set, for a diagnostic about its value.
    pub fn origin(&self, key: &str) -> Span {
        self.origins.get(key).copied().unwrap_or(Span::NOWHERE)
    }

    /// Whether `key` is as a built-in theme left it. Those have places, but in no file; a flag has no place at all.
    pub fn is_preset(&self, key: &str) -> bool {
        self.origins.get(key).is_none_or(|span| span.is_nowhere() && *span != Span::NOWHERE)
    }

    /// The settings that no built-in theme made: each key, its text, and the text that the theme had for it.
    pub fn own(&self) -> impl Iterator<Item = (&str, &str, &str)> {
        let all = self.written.iter().map(|(key, [last, preset])| (key.as_str(), last.as_str(), preset.as_str()));
        all.filter(|(key, ..)| !self.is_preset(key))
    }

    /// The size of the body text.
    pub fn em(&self) -> Length {
        self.font_size.resolve(Length::points(11.0), Length::points(14.0))
    }

    /// The distance between baselines of the body text.
    pub fn leading(&self) -> Length {
        self.line_height.resolve(self.em(), self.em().scaled(1.3))
    }

    /// A dimension measured against the body text.
    pub fn length(&self, dimension: Dimension) -> Length {
        dimension.resolve(self.em(), self.leading())
    }

    /// Shrinks margins that were meant for the paper `designed`, where ours is smaller, and makes room for notes in the margin.
    pub(super) fn scale_margins(&mut self, designed: Paper) {
        let (across, down) = (self.paper.width.ratio(designed.width), self.paper.height.ratio(designed.height));
        let scaled = |margin: Dimension, factor: f64| Dimension::Absolute(self.length(margin).scaled(factor.min(1.0)));
        let Margins { top, outer, bottom, inner } = self.margin;
        self.margin = Margins {
            top: scaled(top, down),
            outer: scaled(outer, across),
            bottom: scaled(bottom, down),
            inner: scaled(inner, across),
        };
        if self.notes == Notes::Margin {
            const OUTER_SHARE: f64 = 0.3;
            const INNER_SHARE: f64 = 0.11;
            let share = |share: f64| self.paper.width.scaled(share);
            self.margin.outer = Dimension::Absolute(self.length(self.margin.outer).max(share(OUTER_SHARE)));
            self.margin.inner = Dimension::Absolute(self.length(self.margin.inner).min(share(INNER_SHARE)));
        }
    }

    /// The width and height of the text area on a page of this size.
    pub fn text_area_on(&self, paper: Paper) -> (Length, Length) {
        let Margins { top, outer, bottom, inner } = self.margin;
        (paper.width - self.length(inner) - self.length(outer), paper.height - self.length(top) - self.length(bottom))
    }

    /// Whether the PDF is meant for a press.
    pub fn is_for_print(&self) -> bool {
        self.print
            || self.pdf_standard.print
            || self.crop_marks
            || !self.print_profile.is_empty()
            || self.length(self.bleed) > Length::ZERO
    }

    /// The texts that are printed again for every note, caption or chapter.
    fn repeated_texts(&self) -> impl Iterator<Item = (&'static str, &String)> {
        [
            ("note-call", &self.note_call),
            ("note-label", &self.note_label),
            ("figure-name", &self.figure_name),
            ("table-name", &self.table_name),
            ("listing-name", &self.listing_name),
            ("section-name", &self.section_name),
            ("contents-name", &self.contents_name),
            ("notes-name", &self.notes_name),
            ("chapter-label", &self.chapter_label),
            ("chapter-ornament", &self.chapter_ornament),
            ("part-label", &self.part_label),
            ("appendix-label", &self.appendix_label),
        ]
        .into_iter()
    }

    /// Refuses values that are sound alone but leave no page to set.
    pub(super) fn check(&self) -> Result<(), Problem> {
        let blame = |keys: &[&str], message: String| {
            let span = keys.iter().map(|key| self.origin(key)).find(|span| !span.is_nowhere());
            Err(Problem::error(span.unwrap_or(Span::NOWHERE), message))
        };
        let (width, height) = self.text_area_on(self.paper);
        if !(1.0..=limits::FONT_POINTS).contains(&self.em().to_points()) {
            blame(
                &["font-size"],
                format!("`font-size` must be at least 1pt, and at most the limit of {}pt", limits::FONT_POINTS),
            )
        } else if self.leading() < self.em() / 2 {
            blame(&["line-height", "font-size"], "`line-height` is less than half of `font-size`".to_owned())
        } else if width < self.em() * 4 || height < self.leading().max(self.em()) * 3 {
            let message = "`paper` and `margin` leave too little room for text of this `font-size` and `line-height`";
            blame(&["margin", "font-size", "line-height", "paper"], message.to_owned())
        } else if self.columns == 0 {
            blame(&["columns"], "`columns` must be at least 1".to_owned())
        } else if let Some(key) =
            self.repeated_texts().find_map(|(key, text)| (text.len() > limits::TEMPLATE_BYTES).then_some(key))
        {
            blame(&[key], format!("`{key}` is longer than the limit of {} bytes", limits::TEMPLATE_BYTES))
        } else if self.length(self.bleed) > Length::points(144.0) {
            blame(&["bleed"], "`bleed` must be at most 2in".to_owned())
        } else if self.pdf_standard.needs_tags() && !self.tagged {
            blame(&["tagged", "pdf-standard"], "this `pdf-standard` needs `tagged = true`".to_owned())
        } else {
            Ok(())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reference_page_lists_exactly_the_settings() {
        let page = include_str!("../../docs/settings.md");
        let rows = page.lines().filter_map(|line| line.strip_prefix("| `")?.split_once('`'));
        let mut listed: Vec<&str> = rows.map(|(key, _)| key).collect();
        let fields = [Settings::FIELDS, Looks::FIELDS, Look::FIELDS, &["markup-tags.NAME", "styles.NAME"]].concat();
        let mut known: Vec<String> = fields.iter().map(|field| field.replace('_', "-")).collect();
        listed.sort();
        known.sort();
        assert_eq!(listed, known);
    }

    #[test]
    fn the_reference_page_gives_the_true_defaults() {
        let page = include_str!("../../docs/settings.md");
        let theme: toml::Table = include_str!("themes/article.toml").parse().unwrap();
        for (key, value) in theme.iter().filter(|(_, value)| !value.is_table()) {
            let value = value.as_str().map_or(value.to_string(), |text| text.replace('|', "\\|"));
            assert!(page.contains(&format!("| `{key}` | `{value}` |")), "{key} = {value}");
        }
    }
}
