//! The stable names of warnings and notes, which the `allow` setting and JSON messages use.

macro_rules! codes {
    ($($variant:ident $name:literal,)+) => {
        /// What a warning or note is about. Its name is its code. A released name never changes; `docs/warnings.md` explains each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Concern { $($variant),+ }

        impl Concern {
            pub const ALL: &[Concern] = &[$(Concern::$variant),+];

            pub fn name(self) -> &'static str {
                match self { $(Concern::$variant => $name),+ }
            }
        }
    };
}

codes! {
    Encoding "encoding",
    AssumedSyntax "assumed-syntax",
    AssumedLanguage "assumed-language",
    FrontMatter "front-matter",
    BadValue "bad-value",
    Project "project",
    MissingChapter "missing-chapter",
    MissingInclude "missing-include",
    Unclosed "unclosed",
    StrayMarkup "stray-markup",
    UnknownMarkup "unknown-markup",
    IgnoredOption "ignored-option",
    NotRendered "not-rendered",
    UndefinedVariable "undefined-variable",
    RawTex "raw-tex",
    Pandoc "pandoc",
    AuthorWarning "author-warning",
    Limit "limit",
    BrokenLink "broken-link",
    UnsafeLink "unsafe-link",
    BrokenReference "broken-reference",
    DuplicateLabel "duplicate-label",
    MissingNote "missing-note",
    Citation "citation",
    MissingPicture "missing-picture",
    RemotePicture "remote-picture",
    PictureContent "picture-content",
    LowResolution "low-resolution",
    Media "media",
    Diagram "diagram",
    Formula "formula",
    UnknownCodeLanguage "unknown-code-language",
    MissingFont "missing-font",
    DamagedFont "damaged-font",
    MissingCharacter "missing-character",
    FontLicence "font-licence",
    NoSmallCaps "no-small-caps",
    MissingPatterns "missing-patterns",
    Shrunk "shrunk",
    Placement "placement",
}

impl Concern {
    pub fn named(name: &str) -> Option<Concern> {
        Concern::ALL.iter().copied().find(|code| code.name().eq_ignore_ascii_case(name.trim()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_explains_exactly_the_codes() {
        let page = include_str!("../../docs/warnings.md");
        let listed: Vec<&str> =
            page.lines().filter_map(|line| Some(line.strip_prefix("| `")?.split_once('`')?.0)).collect();
        assert_eq!(listed, Concern::ALL.iter().map(|code| code.name()).collect::<Vec<&str>>());
    }
}
