//! The words that the typesetter adds to the front and the back of a book, by language.

use super::{Date, Settings};

/// Names for generated parts. A setting outranks the language's own word.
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

/// Each language with the fields of [`BookWords`] in their order. The first stands in for any that is missing.
const WORDS: [(&str, &str); 15] = [
    ("en", "Chapter|Part|Appendix|Abstract|List of Figures|List of Tables|Notes|References|Index|see|see also|and"),
    (
        "de",
        "Kapitel|Teil|Anhang|Zusammenfassung|Abbildungsverzeichnis|Tabellenverzeichnis|Anmerkungen|Literatur|Register|siehe|siehe auch|und",
    ),
    (
        "fr",
        "Chapitre|Partie|Annexe|Résumé|Table des figures|Liste des tableaux|Notes|Bibliographie|Index|voir|voir aussi|et",
    ),
    (
        "es",
        "Capítulo|Parte|Apéndice|Resumen|Índice de figuras|Índice de tablas|Notas|Referencias|Índice alfabético|véase|véase también|y",
    ),
    (
        "it",
        "Capitolo|Parte|Appendice|Sommario|Elenco delle figure|Elenco delle tabelle|Note|Bibliografia|Indice analitico|vedi|vedi anche|e",
    ),
    (
        "pt",
        "Capítulo|Parte|Apêndice|Resumo|Lista de figuras|Lista de tabelas|Notas|Referências|Índice remissivo|ver|ver também|e",
    ),
    (
        "nl",
        "Hoofdstuk|Deel|Bijlage|Samenvatting|Lijst van figuren|Lijst van tabellen|Noten|Literatuur|Register|zie|zie ook|en",
    ),
    ("sv", "Kapitel|Del|Bilaga|Sammanfattning|Figurer|Tabeller|Noter|Referenser|Register|se|se även|och"),
    (
        "pl",
        "Rozdział|Część|Dodatek|Streszczenie|Spis rysunków|Spis tabel|Przypisy|Bibliografia|Skorowidz|zob.|zob. też|i",
    ),
    (
        "ru",
        "Глава|Часть|Приложение|Аннотация|Список иллюстраций|Список таблиц|Примечания|Литература|Указатель|см.|см. также|и",
    ),
    ("ar", "الفصل|الجزء|الملحق|ملخص|قائمة الأشكال|قائمة الجداول|الحواشي|المراجع|الفهرس|انظر|انظر أيضًا|و"),
    ("he", "פרק|חלק|נספח|תקציר|רשימת האיורים|רשימת הטבלאות|הערות|מקורות|מפתח|ראו|ראו גם|ו־"),
    ("ja", "章|部|付録|概要|図目次|表目次|注|参考文献|索引|→|⇒|と"),
    ("zh", "章|部分|附录|摘要|插图目录|表格目录|注释|参考文献|索引|见|另见|和"),
    ("ko", "장|부|부록|초록|그림 차례|표 차례|주|참고 문헌|찾아보기|→|⇒|및"),
];

/// Each language with its order of day, month and year, and the months as a date names them.
const DATES: [(&str, &str, &str); 10] = [
    ("en", "{m} {d}, {y}", "January February March April May June July August September October November December"),
    ("de", "{d}. {m} {y}", "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"),
    ("fr", "{d} {m} {y}", "janvier février mars avril mai juin juillet août septembre octobre novembre décembre"),
    (
        "es",
        "{d} de {m} de {y}",
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    ),
    (
        "it",
        "{d} {m} {y}",
        "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    ),
    (
        "pt",
        "{d} de {m} de {y}",
        "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
    ),
    ("nl", "{d} {m} {y}", "januari februari maart april mei juni juli augustus september oktober november december"),
    ("sv", "{d} {m} {y}", "januari februari mars april maj juni juli augusti september oktober november december"),
    (
        "pl",
        "{d} {m} {y}",
        "stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia",
    ),
    ("ru", "{d} {m} {y}", "января февраля марта апреля мая июня июля августа сентября октября ноября декабря"),
];

impl Settings {
    pub fn book_words(&self) -> BookWords<'_> {
        let (_, words) = WORDS.iter().find(|(tag, _)| *tag == self.language.primary()).unwrap_or(&WORDS[0]);
        let mut words = words.split('|');
        let mut next = |set| {
            let own = words.next().unwrap_or_default();
            if str::is_empty(set) { own } else { set }
        };
        BookWords {
            chapter: next(""),
            part: next(""),
            appendix: next(""),
            summary: next(""),
            figures: next(""),
            tables: next(""),
            notes: next(&self.notes_name),
            references: next(&self.bibliography_name),
            index: next(&self.index_name),
            see: next(""),
            see_also: next(""),
            and: next(""),
        }
    }

    /// The `date` for a title page: as it was written, or if that was as `2026-03-14`, as the language writes a day.
    pub fn printed_date(&self) -> String {
        let is_iso = |date: &Date| self.written_date.starts_with(&date.0.date().to_string());
        let Some(Date(moment)) = self.date.filter(is_iso) else {
            return self.date.map(|_| self.written_date.clone()).unwrap_or_default();
        };
        let (year, month, day) = (moment.year(), u8::from(moment.month()), moment.day());
        let Some((tag, order, months)) = DATES.iter().find(|(tag, ..)| *tag == self.language.primary()) else {
            return format!("{year}-{month:02}-{day:02}");
        };
        let is_american = self.language.tag() == "en" || self.language.has_subtag("US");
        let order = if *tag == "en" && !is_american { "{d} {m} {y}" } else { order };
        let month = months.split(' ').nth(usize::from(month) - 1).unwrap_or_default();
        order.replace("{d}", &day.to_string()).replace("{m}", month).replace("{y}", &year.to_string())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_language_has_every_word() {
        assert!(WORDS.iter().all(|(_, words)| words.split('|').count() == 12));
        assert!(DATES.iter().all(|(.., months)| months.split(' ').count() == 12));
    }
}
