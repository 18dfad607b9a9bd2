//! The values of the settings that shape a book.

use super::value::Value;

/// Where notes are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Notes {
    #[default]
    Foot,
    ChapterEnd,
    BookEnd,
    Margin,
}

impl Value for Notes {
    fn expected() -> String {
        "one of `foot`, `chapter-end`, `book-end`, `margin`".to_owned()
    }

    fn read(text: &str) -> Option<Notes> {
        match text.to_ascii_lowercase().as_str() {
            "foot" => Some(Notes::Foot),
            "chapter-end" => Some(Notes::ChapterEnd),
            "book-end" => Some(Notes::BookEnd),
            "margin" => Some(Notes::Margin),
            _ => None,
        }
    }
}

/// Which headings are chapters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ChapterLevel {
    #[default]
    Auto,
    Level(u8),
}

impl Value for ChapterLevel {
    fn expected() -> String {
        "`auto`, or a level of heading from 1 to 6".to_owned()
    }

    fn read(text: &str) -> Option<ChapterLevel> {
        let level = text.parse().ok().filter(|level| (1..=6).contains(level)).map(ChapterLevel::Level);
        level.or(text.eq_ignore_ascii_case("auto").then_some(ChapterLevel::Auto))
    }
}

/// What a rule between two scenes is printed as.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum SceneBreak {
    #[default]
    Rule,
    Space,
    Ornament(String),
}

impl Value for SceneBreak {
    fn expected() -> String {
        "`rule`, `space`, or an ornament of at most 40 characters".to_owned()
    }

    fn read(text: &str) -> Option<SceneBreak> {
        const LONGEST_ORNAMENT: usize = 40;
        match text.to_ascii_lowercase().as_str() {
            "rule" => Some(SceneBreak::Rule),
            "space" | "" => Some(SceneBreak::Space),
            _ => (text.chars().count() <= LONGEST_ORNAMENT).then(|| SceneBreak::Ornament(text.to_owned())),
        }
    }
}
