//! Every setting, with its type and its meaning. The defaults are data: `themes/article.toml`.
//!
//! The comment on a setting is what `messpress settings` prints, so it is written for authors.

use std::collections::BTreeMap;

use super::book::{ChapterLevel, Notes, SceneBreak};
use super::value::{FigurePlacement, Margins, Paper, Value};
use super::{Align, Assignment, ChapterStart, Color, Date, Dimension, Language, Length, Sides, Spoilers, Standard};
use crate::source::{Concern, Problem, Span, limits};

/// The name of a field without the `r#` that one of Rust's own words, such as `abstract`, needs.
const fn key_of(field: &str) -> &str {
    if let [b'r', b'#', ..] = field.as_bytes() { field.split_at(2).1 } else { field }
}

/// A setting, a look or a key of a look, as it is declared.
pub(super) struct Field {
    name: &'static str,
    comment: &'static str,
}

impl Field {
    pub fn key(&self) -> String {
        self.name.replace('_', "-")
    }

    pub fn meaning(&self) -> &'static str {
        self.comment.trim()
    }
}

/// Declares a struct of settings whose keys are its field names, with hyphens.
macro_rules! group {
    ($(#[$doc:meta])* $name:ident { $($(#[doc = $meaning:literal])+ $field:ident: $type:ty,)+ } $($extra:tt)*) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default)]
        pub(crate) struct $name { $($(#[doc = $meaning])+ pub $field: $type,)+ $($extra)* }

        impl $name {
            pub(super) const FIELDS: &[Field] =
                &[$(Field { name: key_of(stringify!($field)), comment: concat!($($meaning),+) }),+];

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
        /// The font, named as for the body text.
        font: Vec<String>,
        /// The size of the type. An `em` here is the size of the text round it.
        size: Option<Dimension>,
        /// The distance between baselines. An `em` here is the look's own size.
        line_height: Option<Dimension>,
        /// Whether the type is bold. If it is not set, it follows the text round it. `false` also applies to a
        /// caption's label and a table's header.
        bold: Option<bool>,
        /// Whether the type is italic. If it is not set, it follows the text round it.
        italic: Option<bool>,
        /// Whether the type is in small capitals, which only a font that has them shows. If it lacks some, as for
        /// Vietnamese, the whole phrase takes smaller capitals. If it is not set, it follows the text round it.
        small_caps: Option<bool>,
        /// The colour of the type, or `none` for that of the text round it.
        color: Option<Color>,
        /// `justify`, `left`, `center` or `right`. For `code` and `figure` it places the whole block. For `head` and
        /// `foot` it moves a slot that stands alone, or else the middle one.
        align: Option<Align>,
        /// The space above. Where two spaces meet, the wider is used. If a head or foot has both spaces, they share its
        /// margin in proportion.
        space_before: Dimension,
        /// The space below.
        space_after: Dimension,
        /// The indent from the side that lines start on. A head or foot is indented from both sides.
        indent: Dimension,
        /// The colour behind the block, or `none`. In a table it lies behind the header.
        background: Option<Color>,
        /// The colour of a line, or `none`. The line lies under a title, heading or head, above notes or a foot, and
        /// within a table. Beside anything else it is a bar.
        rule: Option<Color>,
    }
    /// Where it was last changed.
    pub origin: Span,
}

group! {
    /// The settings of one document, with every layer applied.
    Settings {
        /// The design to start from: `article`, `book`, `manual`, `novel`, `thesis`, or a `.toml` file of your own.
        theme: String,
        /// The manuscripts of the book, in order. Only `messpress.toml` can list them.
        inputs: Vec<String>,
        /// The title. It is printed above the text or on the title page, and stored in the PDF.
        title: String,
        /// A line that is printed under the title.
        subtitle: String,
        /// The author, or a list of authors. They are printed under the title, and stored in the PDF.
        author: String,
        /// The place that is printed under the authors. A list gives one to each author, in their order.
        affiliation: String,
        /// The text of the dedication page.
        dedication: String,
        /// A quotation before the text. If its last line starts with a dash, that line is its source.
        epigraph: String,
        /// A summary that is printed before the text.
        r#abstract: String,
        /// The text of the copyright page, which follows the title page.
        copyright: String,
        /// The date under the authors and in the PDF, such as `2026-03-14`. If it is not set, the PDF takes the date in
        /// `SOURCE_DATE_EPOCH`, or has none.
        date: Option<Date>,
        /// The codes of the warnings and notes that you accept. They are not shown, and do not fail `--strict`.
        allow: Vec<Concern>,
        /// A BCP 47 tag such as `en-GB`, or an English name. It picks hyphenation, quotation marks, fallback fonts and
        /// generated words. If you set none, it is detected in a text that is plainly not English.
        language: Language,
        /// The size of the trimmed page: `a3` to `a6`, `b4` to `b6`, `letter`, `legal`, or a size such as `6x9in`. Add
        /// the word `landscape` to turn it.
        paper: Paper,
        /// One to four lengths: top, right, bottom and left. With two sides, right is the outer margin and left the
        /// inner. The margins of a built-in theme shrink in proportion on smaller paper.
        margin: Margins,
        /// `one` makes all pages alike. `two` makes left-hand and right-hand pages that mirror each other.
        sides: Sides,
        /// How many columns the text has.
        columns: u8,
        /// The space between two columns.
        column_gap: Dimension,
        /// Where a figure, table or listing with a caption goes: `here`, `auto`, `top` or `bottom`.
        figure_placement: FigurePlacement,
        /// The colour of every page, out to the bleed, or `none`.
        page_color: Option<Color>,
        /// The colour of the text.
        text_color: Color,
        /// Whether the slots of heads and feet that hold `{page}` are printed.
        page_numbers: bool,
        /// Whether the other slots of heads and feet are printed.
        running_heads: bool,
        /// The head of a right-hand page, and of every one-sided page. Bars part its left, centre and right slots,
        /// which may hold `{page}`, `{title}`, `{author}`, `{chapter}` and `{section}`.
        head_recto: String,
        /// The head of a left-hand page, written like `head-recto`.
        head_verso: String,
        /// The foot of a right-hand page, written like `head-recto`.
        foot_recto: String,
        /// The foot of a left-hand page, written like `head-recto`.
        foot_verso: String,
        /// The foot of a chapter's first page, which has no head.
        foot_opening: String,
        /// The font of the text: a family, `serif`, `sans-serif`, `monospace` or a font file. A list is tried in order
        /// for each character.
        font: Vec<String>,
        /// The font of headings and titles. If it is not set, they take `font`.
        heading_font: Vec<String>,
        /// The font of code.
        code_font: Vec<String>,
        /// The size of the body text.
        font_size: Dimension,
        /// The distance between baselines. If it is given in `em`, it opens to 1.6 em for paragraphs in tall scripts
        /// such as Arabic or Chinese.
        line_height: Dimension,
        /// The indent of the first line of a paragraph that follows another.
        indent: Dimension,
        /// The space between two paragraphs.
        paragraph_spacing: Dimension,
        /// How the lines of a paragraph lie: `justify`, `left`, `center` or `right`.
        align: Align,
        /// Whether words may be divided at the end of a line.
        hyphenate: bool,
        /// Whether the line ends within a Markless or Plumark paragraph become spaces. Turn it on if your editor wraps
        /// lines for you.
        reflow: bool,
        /// Whether stops, hyphens and quotation marks lean into the margin of justified text.
        hanging_punctuation: bool,
        /// Whether glyphs may widen or narrow by up to 2%, to make the spaces more even.
        font_expansion: bool,
        /// Whether `"` and `'` become the quotation marks of the language, and runs of hyphens and dots become dashes
        /// and ellipses. Code is never changed.
        smart_quotes: bool,
        /// Whether digits are old-style figures, where the font has them. Tables, code and formulas keep lining
        /// figures.
        old_style_figures: bool,
        /// Whether a note's call that consists of digits alone is set in the font's superior figures.
        superiors: bool,
        /// What stands in the text to call a note. `{n}` is the note's number.
        note_call: String,
        /// What a note starts with. `{n}` is its number.
        note_label: String,
        /// Where notes are printed: `foot`, `chapter-end`, `book-end` or `margin`.
        notes: Notes,
        /// Whether every paragraph is a stanza, which keeps its line ends and indents.
        verse: bool,
        /// The colour of links, or `none` for that of the text.
        link_color: Option<Color>,
        /// Whether the address of each link is printed as a note.
        link_notes: bool,
        /// The address at which the manuscripts are published. A relative link that leaves the document then leads
        /// there, and does not warn.
        base_url: String,
        /// `hide` covers a spoiler with a bar that a PDF viewer can lift. `show` prints it openly.
        spoilers: Spoilers,
        /// Whether code is coloured by its language.
        highlight: bool,
        /// How many columns lie between two tab stops in code.
        tab_width: u8,
        /// The dialect of Markdown: `auto`, `commonmark`, `mdbook`, `mkdocs`, `docusaurus`, `vitepress`, `gitbook`,
        /// `pandoc`, `quarto`, `bookdown`, `markua` or `d2lbook`.
        markdown: super::Dialect,
        /// TeX definitions for every formula, such as `\newcommand{\R}{\mathbb{R}}`, or the name of a file of them.
        /// What one formula defines also serves those after it.
        math_macros: String,
        /// Further tags of the Markup syntax that may hold paragraphs.
        markup_subdocuments: Vec<String>,
        /// Whether a page with the title alone comes before the title page.
        half_title: bool,
        /// Whether the title has a page of its own.
        title_page: bool,
        /// Whether a table of contents comes before the text.
        toc: bool,
        /// How many levels of heading the table of contents lists.
        toc_depth: u8,
        /// Whether headings are numbered.
        numbering: bool,
        /// How many levels of heading are numbered. 6 means all.
        numbering_depth: u8,
        /// Where a chapter starts: `none` for in the run of the text, `page` for on a new page, or `recto` for on a
        /// right-hand page.
        chapter_start: ChapterStart,
        /// The space above a chapter that starts a page.
        chapter_drop: Dimension,
        /// The level of heading that chapters have, from 1 to 6. `auto` finds it from the headings.
        chapter_level: ChapterLevel,
        /// A line above a chapter's title, such as `Chapter {n}`. The number may be `{n}`, `{n:words}` or `{n:roman}`.
        chapter_label: String,
        /// A sign under a chapter's title, such as `❦`.
        chapter_ornament: String,
        /// The line above a part's title. If it is not set and chapters have a label, it is "Part I".
        part_label: String,
        /// The line above the title of an appendix. If it is not set, it is "Appendix A".
        appendix_label: String,
        /// Over how many lines the first letter of a chapter drops. 0 means no drop capital.
        drop_cap: u8,
        /// How many of a chapter's first words are set in small capitals.
        lead_in: u8,
        /// How a rule in running text is printed: `rule`, `space`, or the text of an ornament.
        scene_break: SceneBreak,
        /// The BibTeX or BibLaTeX files that citations refer to.
        bibliography: Vec<String>,
        /// The name of a citation style, such as `ieee` or `apa`, or a `.csl` file.
        citation_style: String,
        /// The keys of works to list although they are not cited, or `*` for all.
        nocite: Vec<String>,
        /// Your word for "Contents". If it is not set, it follows `language`, as all these names do.
        contents_name: String,
        /// Your word for "Figure".
        figure_name: String,
        /// Your word for "Table".
        table_name: String,
        /// Your word for "Listing".
        listing_name: String,
        /// Your word for "Section" in cross-references.
        section_name: String,
        /// Your word for "Index".
        index_name: String,
        /// Your word for "Notes" over the endnotes.
        notes_name: String,
        /// Your word for "References".
        bibliography_name: String,
        /// Whether the PDF has a structure tree, which screen readers need.
        tagged: bool,
        /// The standard that the PDF must meet: `none`, `a-2b`, `a-2a`, `a-3b`, `ua-1` or `x-4`. An archival level may
        /// be joined with `ua-1`, as in `a-2a, ua-1`.
        pdf_standard: Standard,
        /// Whether the PDF is meant for a press. The standard `x-4`, a bleed, crop marks or a profile imply that it is.
        print: bool,
        /// The file of the printer's ICC profile.
        print_profile: String,
        /// How far the sheet reaches past the edge of the trimmed page.
        bleed: Dimension,
        /// Whether the corners of the trimmed page are marked.
        crop_marks: bool,
        /// A picture for the first page. It fills the page and its bleed, and is cropped to do so.
        cover: String,
        /// Blank pages are added at the end until the number of pages is a multiple of this.
        pad_pages: u8,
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
    ($($(#[doc = $meaning:literal])+ $field:ident,)+) => {
        #[derive(Clone, Debug, Default)]
        pub(crate) struct Looks { $($(#[doc = $meaning])+ pub $field: Look),+ }

        impl Looks {
            pub(super) const FIELDS: &[Field] =
                &[$(Field { name: stringify!($field), comment: concat!($($meaning),+) }),+];

            fn named(&mut self, field: &str) -> Option<&mut Look> {
                match field {
                    $(stringify!($field) => Some(&mut self.$field),)+
                    _ => None,
                }
            }
        }
    };
}

looks! {
    /// The title of the document.
    titling,
    /// The subtitle and the author.
    byline,
    /// The title of a part.
    part,
    /// The titles of chapters and of the contents.
    heading_1,
    /// The headings of sections.
    heading_2,
    /// Headings of the third level.
    heading_3,
    /// Headings of the fourth level.
    heading_4,
    /// Headings of the fifth level.
    heading_5,
    /// Headings of the sixth level and below.
    heading_6,
    /// Lists, and the space round aligned text.
    list,
    /// Quotations.
    quote,
    /// The source under a quotation.
    quote_source,
    /// Code in a line and in a block, and the space round formulas.
    code,
    /// The alignment of figures, and the space round figures and rules.
    figure,
    /// Captions.
    caption,
    /// Footnotes. The space before lies above the first on a page, and the space after lies between them.
    note,
    /// Tables.
    table,
    /// Call-outs.
    aside,
    /// Running heads.
    head,
    /// Running feet.
    foot,
}

impl Looks {
    pub fn heading(&self, level: u8) -> &Look {
        let levels = [&self.part, &self.heading_1, &self.heading_2, &self.heading_3, &self.heading_4, &self.heading_5];
        levels.get(usize::from(level)).copied().unwrap_or(&self.heading_6)
    }
}

impl Settings {
    /// Every key but those under `markup-tags` and `styles`.
    pub fn keys() -> impl Iterator<Item = String> {
        Settings::default().catalog().into_iter().map(|entry| entry.key)
    }

    /// Applies one assignment. A lenient one with a bad value gives a warning, and with an unknown key nothing.
    pub(super) fn apply(&mut self, assignment: &Assignment) -> Result<(), Problem> {
        let Assignment { key, value, span, lenient } = assignment;
        if let Some(tag) = key.strip_prefix("markup-tags.") {
            self.markup_tags.insert(tag.to_owned(), value.trim().to_owned());
            self.origins.insert(key.clone(), *span);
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
                .hint("`messpress settings` lists them all")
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

    /// The text that `key` was last given, by a theme or by anything else.
    pub(super) fn written(&self, key: &str) -> Option<&str> {
        self.written.get(key).map(|[last, _]| last.as_str())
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
