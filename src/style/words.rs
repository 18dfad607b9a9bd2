//! The few words and marks that the typesetter adds to a manuscript, by language.

use super::{Language, Settings};

/// Names for generated text. A setting outranks the language's own word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Words<'a> {
    pub contents: &'a str,
    pub figure: &'a str,
    pub table: &'a str,
    pub listing: &'a str,
    pub section: &'a str,
}

impl Settings {
    pub fn words(&self) -> Words<'_> {
        let [contents, figure, table, listing, section] = match self.language.primary() {
            "de" => ["Inhalt", "Abbildung", "Tabelle", "Listing", "Abschnitt"],
            "fr" => ["Table des matières", "Figure", "Tableau", "Listing", "Section"],
            "es" => ["Índice", "Figura", "Tabla", "Listado", "Sección"],
            "it" => ["Indice", "Figura", "Tabella", "Listato", "Sezione"],
            "pt" => ["Sumário", "Figura", "Tabela", "Listagem", "Seção"],
            "nl" => ["Inhoud", "Figuur", "Tabel", "Listing", "Paragraaf"],
            "sv" => ["Innehåll", "Figur", "Tabell", "Listning", "Avsnitt"],
            "pl" => ["Spis treści", "Rysunek", "Tabela", "Listing", "Sekcja"],
            "ru" => ["Содержание", "Рисунок", "Таблица", "Листинг", "Раздел"],
            "ar" => ["المحتويات", "شكل", "جدول", "برنامج", "قسم"],
            "he" => ["תוכן העניינים", "איור", "טבלה", "קוד", "סעיף"],
            "ja" => ["目次", "図", "表", "リスト", "節"],
            "zh" => ["目录", "图", "表", "代码", "节"],
            "ko" => ["차례", "그림", "표", "코드", "절"],
            _ => ["Contents", "Figure", "Table", "Listing", "Section"],
        };
        fn either<'a>(set: &'a str, own: &'a str) -> &'a str {
            if set.is_empty() { own } else { set }
        }
        Words {
            contents: either(&self.contents_name, contents),
            figure: either(&self.figure_name, figure),
            table: either(&self.table_name, table),
            listing: either(&self.listing_name, listing),
            section: either(&self.section_name, section),
        }
    }
}

impl Language {
    /// Opening and closing double quotation marks, then single ones.
    pub fn quotation_marks(&self) -> [&'static str; 4] {
        match self.primary() {
            "de" | "fr" | "it" if self.has_subtag("CH") => ["«", "»", "‹", "›"],
            "de" | "cs" | "sk" | "sl" | "bg" | "lt" | "et" | "is" => ["„", "“", "‚", "‘"],
            "fr" => ["«\u{A0}", "\u{A0}»", "“", "”"],
            "pt" if self.has_subtag("BR") => ["“", "”", "‘", "’"],
            "es" | "it" | "pt" | "ca" | "el" => ["«", "»", "“", "”"],
            "ru" | "uk" | "be" => ["«", "»", "„", "“"],
            "nb" | "nn" | "no" => ["«", "»", "‘", "’"],
            "pl" | "ro" | "hu" | "hr" => ["„", "”", "«", "»"],
            "sv" | "fi" => ["”", "”", "’", "’"],
            "da" => ["»", "«", "›", "‹"],
            "ja" => ["「", "」", "『", "』"],
            _ => ["“", "”", "‘", "’"],
        }
    }
}
