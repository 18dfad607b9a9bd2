//! What a snapshot says besides its marks.
//!
//! A fact is a name and some strings. A snapshot lists the names that its writer records, and two snapshots are
//! compared on the names that both list. So a later release can add facts, and old and new files still compare.

/// A statement about the document, or about the mark before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fact {
    pub name: String,
    pub values: Vec<String>,
}

impl Fact {
    /// The names of the facts that the writer records, whether or not this document has any.
    pub const RECORDS: &str = "records";
    /// The program and its version.
    pub const MADE_BY: &str = "made-by";
    /// A key, its value, and the built-in theme's value.
    pub const SETTING: &str = "setting";
    /// A property of the PDF as a whole, and its value.
    pub const PDF: &str = "pdf";
    /// The level and title of an entry in the outline.
    pub const BOOKMARK: &str = "bookmark";
    /// The tags round the block that a mark starts, or goes on with if [`Fact::CONTINUED`] follows.
    pub const TAG: &str = "tag";
    pub const CONTINUED: &str = "continued";
    /// What a picture or formula is read aloud as.
    pub const DESCRIPTION: &str = "description";
    /// The language of text, where it is not that of the document.
    pub const LANGUAGE: &str = "language";
    /// What made text that the author did not write.
    pub const GENERATED: &str = "generated";
    /// The place on its page that a link leads to.
    pub const TARGET: &str = "target";
    /// The name of a picture, and a small JPEG of it in Base64.
    pub const PREVIEW: &str = "preview";

    pub fn new<V: ToString>(name: &str, values: impl IntoIterator<Item = V>) -> Fact {
        Fact { name: name.to_owned(), values: values.into_iter().map(|value| value.to_string()).collect() }
    }

    /// The value at `index`, or nothing.
    pub fn value(&self, index: usize) -> &str {
        self.values.get(index).map_or("", String::as_str)
    }

    /// Whether it only helps to explain a difference, and is never one itself.
    pub fn only_explains(&self) -> bool {
        [Fact::RECORDS, Fact::MADE_BY, Fact::SETTING, Fact::GENERATED, Fact::PREVIEW].contains(&self.name.as_str())
    }
}

/// The values of [`Fact::GENERATED`].
pub(crate) mod generated {
    pub const PAGE: &str = "page";
    pub const NOTE: &str = "note";
    pub const ITEM: &str = "item";
    pub const HEADING: &str = "heading";
    pub const CAPTION: &str = "caption";
    pub const CONTENTS: &str = "contents";
}
