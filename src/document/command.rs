//! What a manuscript asks of the typesetter in so many words: `! raw pdf page-break`, `<!-- messpress: verse -->`.

use std::fmt;

/// An instruction to the page builder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    PageBreak,
    /// A page break that goes on to a right-hand page.
    Recto,
    /// The table of contents goes here.
    Contents,
    /// What follows starts below every float.
    Clear,
    /// Pages from here on have roman numbers, and chapters have none.
    FrontMatter,
    /// Pages from here on have arabic numbers, from 1.
    MainMatter,
    /// What follows is set in this many columns, from 1 to [`Command::MOST_COLUMNS`].
    Columns(u8),
    /// Pages from here on are turned on their side.
    Landscape,
    Portrait,
    /// Chapters from here on are lettered. Binding takes this out, as it does the next five.
    Appendix,
    /// Chapters from here on have no numbers.
    BackMatter,
    ListOfFigures,
    ListOfTables,
    Bibliography,
    /// The endnotes so far go here.
    Notes,
    /// The entries of the index go here.
    Index,
}

impl Command {
    pub const MOST_COLUMNS: u8 = 12;

    /// Those that take no argument.
    pub const NAMES: [(&str, Command); 15] = [
        ("page-break", Command::PageBreak),
        ("recto", Command::Recto),
        ("toc", Command::Contents),
        ("clear", Command::Clear),
        ("front-matter", Command::FrontMatter),
        ("main-matter", Command::MainMatter),
        ("landscape", Command::Landscape),
        ("portrait", Command::Portrait),
        ("appendix", Command::Appendix),
        ("back-matter", Command::BackMatter),
        ("list-of-figures", Command::ListOfFigures),
        ("list-of-tables", Command::ListOfTables),
        ("bibliography", Command::Bibliography),
        ("notes", Command::Notes),
        ("index", Command::Index),
    ];

    pub fn named(name: &str) -> Option<Command> {
        Command::NAMES.iter().find(|(known, _)| name.trim().eq_ignore_ascii_case(known)).map(|(_, command)| *command)
    }

    /// Whether it stands for a part that is generated, such as the contents.
    pub fn is_part(self) -> bool {
        use Command::*;
        matches!(self, Contents | ListOfFigures | ListOfTables | Bibliography | Notes | Index)
    }

    /// The command for as many columns as `count` says, if a page can have that many.
    pub fn columns(count: &str) -> Option<Command> {
        count.trim().parse().ok().filter(|count| (1..=Command::MOST_COLUMNS).contains(count)).map(Command::Columns)
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Command::Columns(count) => write!(f, "columns {count}"),
            _ => Command::NAMES.iter().filter(|(_, known)| known == self).try_for_each(|(name, _)| f.write_str(name)),
        }
    }
}

/// Says what the next block is, in a syntax that has no other way to. Binding carries it out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    /// The next heading is the title of a part.
    Part,
    Unnumbered,
    /// The next heading stays out of the contents, and has no number.
    Unlisted,
    /// The next figure has a page to itself.
    Plate,
    /// The next block, or all up to an [`End`](Direction::End), takes this class: see [`Style::named`](super::Style).
    Style(String),
    /// Ends the latest style that is still open, or the latest of this name.
    End(Option<String>),
}

impl Direction {
    pub const NAMES: [&str; 8] = ["part", "unnumbered", "unlisted", "plate", "verse", "epigraph", "style", "end"];

    /// The direction that a name and its argument, which may be empty, stand for.
    pub fn named(name: &str, argument: &str) -> Option<Direction> {
        let argument = argument.to_lowercase();
        Some(match (name.to_ascii_lowercase().as_str(), argument.as_str()) {
            ("part", "") => Direction::Part,
            ("unnumbered", "") => Direction::Unnumbered,
            ("unlisted", "") => Direction::Unlisted,
            ("plate", "") => Direction::Plate,
            (class @ ("verse" | "epigraph"), "") => Direction::Style(class.to_owned()),
            ("style", class) if !class.is_empty() => Direction::Style(argument),
            ("end", "" | "style") => Direction::End(None),
            ("end", class) => Direction::End(Some(class.trim_start_matches("style ").to_owned())),
            _ => return None,
        })
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Direction::Part => f.write_str("part"),
            Direction::Unnumbered => f.write_str("unnumbered"),
            Direction::Unlisted => f.write_str("unlisted"),
            Direction::Plate => f.write_str("plate"),
            Direction::Style(class) => write!(f, "style {class}"),
            Direction::End(None) => f.write_str("end"),
            Direction::End(Some(class)) => write!(f, "end {class}"),
        }
    }
}
