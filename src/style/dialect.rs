//! The dialects of Markdown, as the `markdown` setting names them.

/// The tool that a Markdown manuscript was written for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// That of the project, if there is one. Otherwise GitHub's, with whatever cannot be ordinary prose.
    #[default]
    Auto,
    /// No extensions at all.
    CommonMark,
    MdBook,
    MkDocs,
    Docusaurus,
    VitePress,
    GitBook,
    Pandoc,
    Quarto,
    Bookdown,
    Markua,
    D2lBook,
}

impl Dialect {
    /// The dialect that the setting calls `name`.
    pub fn named(name: &str) -> Option<Dialect> {
        <Dialect as super::value::Value>::read(name.trim())
    }
}
