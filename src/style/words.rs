//! The words, dates and digits that the typesetter adds to a manuscript, in the manuscript's language.

use super::{Date, Language, Locale, Settings};

/// Names for generated text. A setting outranks the language's own word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Words<'a> {
    pub contents: &'a str,
    pub figure: &'a str,
    pub table: &'a str,
    pub listing: &'a str,
    pub section: &'a str,
}

/// The same for the divisions of a book, and for its front and back.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BookWords<'a> {
    pub chapter: &'a str,
    pub part: &'a str,
    pub appendix: &'a str,
    pub summary: &'a str,
    pub figures: &'a str,
    pub tables: &'a str,
    pub notes: &'a str,
    pub references: &'a str,
    pub index: &'a str,
    pub see: &'a str,
    pub see_also: &'a str,
    pub and: &'a str,
}

/// Kinds of call-out that take the title of another kind, outside English.
const SYNONYMS: [(&str, &str); 11] = [
    ("Notice", "Note"),
    ("Hint", "Tip"),
    ("Attention", "Caution"),
    ("Information", "Info"),
    ("Faq", "Question"),
    ("Help", "Question"),
    ("Bug", "Error"),
    ("Fail", "Error"),
    ("Failure", "Error"),
    ("Check", "Success"),
    ("Done", "Success"),
];

fn either<'a>(set: &'a str, own: &'a str) -> &'a str {
    if set.is_empty() { own } else { set }
}

impl Settings {
    pub fn words(&self) -> Words<'_> {
        let [contents, figure, table, listing, section] = self.language.locale().words;
        Words {
            contents: either(&self.contents_name, contents),
            figure: either(&self.figure_name, figure),
            table: either(&self.table_name, table),
            listing: either(&self.listing_name, listing),
            section: either(&self.section_name, section),
        }
    }

    pub fn book_words(&self) -> BookWords<'_> {
        let [chapter, part, appendix, summary, figures, tables, notes, references, index, see, see_also, and] =
            self.language.locale().book_words;
        let (notes, index) = (either(&self.notes_name, notes), either(&self.index_name, index));
        let references = either(&self.bibliography_name, references);
        BookWords { chapter, part, appendix, summary, figures, tables, notes, references, index, see, see_also, and }
    }

    /// The `date` for a title page: as it was written, or if that was as `2026-03-14`, as the language writes a day.
    pub fn printed_date(&self) -> String {
        let is_iso = |date: &Date| self.written_date.starts_with(&date.0.date().to_string());
        match self.date.filter(is_iso) {
            Some(date) => self.language.day(date),
            None => self.date.map(|_| self.written_date.clone()).unwrap_or_default(),
        }
    }
}

impl Language {
    fn day(&self, Date(moment): Date) -> String {
        let (locale, month, day) = (self.locale(), u8::from(moment.month()), moment.day());
        let order = locale.regional_date.filter(|_| self.tag() != self.primary()).unwrap_or(locale.date);
        let fields = [
            ("{y}", moment.year().to_string()),
            ("{m}", locale.months[usize::from(month) - 1].to_owned()),
            ("{mn}", month.to_string()),
            ("{mm}", format!("{month:02}")),
            ("{d}", day.to_string()),
            ("{dd}", format!("{day:02}")),
        ];
        self.in_digits(fields.iter().fold(order.to_owned(), |text, (field, value)| text.replace(field, value)))
    }

    /// A generated number, in the digits that the language's books use.
    pub fn in_digits(&self, number: impl ToString) -> String {
        let number = number.to_string();
        // Unicode's extension `-u-nu-latn` asks for the digits 0 to 9.
        let Some(digits) = self.locale().digits.filter(|_| !self.has_subtag("latn")) else { return number };
        let own = |c: char| c.to_digit(10).map_or_else(|| c.to_string(), |digit| digits[digit as usize].to_owned());
        number.chars().map(own).collect()
    }

    /// A thing's name, as in "Figure 3". A `word` that does not simply come first has `{n}` where the number goes.
    pub fn numbered(&self, word: &str, number: impl ToString) -> String {
        let number = self.in_digits(number);
        match word.contains("{n}") {
            true => word.replace(' ', "\u{A0}").replace("{n}", &number),
            false => format!("{word}\u{A0}{number}"),
        }
    }

    /// Its word for the `english` title of a call-out or a theorem, if it has one.
    pub fn title_for(&self, english: &str) -> Option<&'static str> {
        let (own, base) = (self.locale(), Locale::of_unknown());
        if own.call_outs == base.call_outs {
            return None;
        }
        if matches!(english, "Abstract" | "Summary" | "Tldr") {
            let [_, _, _, summary, ..] = own.book_words;
            return Some(summary);
        }
        let english = SYNONYMS.iter().find(|(synonym, _)| *synonym == english).map_or(english, |(_, kind)| kind);
        let titles = |locale: &Locale| locale.call_outs.into_iter().chain(locale.theorems);
        titles(base).zip(titles(own)).find(|(known, _)| *known == english).map(|(_, title)| title)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn language(tag: &str) -> Language {
        Language::parse(tag).unwrap()
    }

    #[test]
    fn a_day_is_written_as_the_language_writes_it() {
        let date = Date::parse("2026-03-04").unwrap();
        for (tag, day) in [
            ("en", "March 4, 2026"),
            ("en-US", "March 4, 2026"),
            ("en-CA", "4 March 2026"),
            ("hu", "2026. március 4."),
            ("ja", "2026年3月4日"),
            ("fa", "۴ مارس ۲۰۲۶"),
            ("tlh", "2026-03-04"),
        ] {
            assert_eq!(language(tag).day(date), day);
        }
    }

    #[test]
    fn a_number_stands_where_its_word_wants_it() {
        assert_eq!(language("hu").numbered("{n}. ábra", 3), "3.\u{A0}ábra");
        assert_eq!(language("fa").numbered("شکل", "2.10"), "شکل\u{A0}۲.۱۰");
        assert_eq!(language("fa-u-nu-latn").in_digits(12), "12");
    }
}
