//! Layout commands, which every syntax spells alike.

use crate::document::{BlockKind, Command, Direction};
use crate::source::{Concern, Problem, Span};

/// The command or direction that `text` names, or a warning that it names none.
pub(crate) fn layout_command(text: &str, span: Span) -> Result<BlockKind, Problem> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let (name, argument) = words.split_first().map_or(("", String::new()), |(name, rest)| (name, rest.join(" ")));
    if name.eq_ignore_ascii_case("columns") {
        return Command::columns(&argument).map(BlockKind::Command).ok_or_else(|| {
            let message = format!("`columns` takes a number from 1 to {}", Command::MOST_COLUMNS);
            Problem::warning(Concern::BadValue, span, message).hint("write `columns 2`, and `columns 1` to end them")
        });
    }
    if name.eq_ignore_ascii_case("scene-break") && argument.is_empty() {
        return Ok(BlockKind::Rule);
    }
    let command = Command::named(text).map(BlockKind::Command);
    command.or_else(|| Direction::named(name, &argument).map(BlockKind::Direction)).ok_or_else(|| {
        let commands = Command::NAMES.iter().map(|(known, _)| *known);
        let known: Vec<&str> = commands.chain(["columns", "scene-break"]).chain(Direction::NAMES).collect();
        let problem =
            Problem::warning(Concern::UnknownMarkup, span, format!("`{}` is not a layout command", text.trim()));
        match known.iter().find(|known| name.eq_ignore_ascii_case(known)) {
            Some(&"style") => problem.hint("name the style, as in `style letter`"),
            Some(known) => problem.hint(format!("`{known}` stands alone")),
            None => problem.hint(format!("the commands are {}", known.join(", "))).suggest(name, known),
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_and_directions_are_read_in_any_case_and_spacing() {
        let read = |text: &str| layout_command(text, Span::NOWHERE);
        assert_eq!(read(" Columns\u{A0}3 "), Ok(BlockKind::Command(Command::Columns(3))));
        assert_eq!(read("LANDSCAPE"), Ok(BlockKind::Command(Command::Landscape)));
        assert_eq!(read("style Letter"), Ok(BlockKind::Direction(Direction::Style("letter".into()))));
        assert_eq!(read("end verse"), Ok(BlockKind::Direction(Direction::End(Some("verse".into())))));
        for bad in ["columns", "columns 0", "columns 300", "columns two", "style", "recto now", "", "apendix"] {
            assert!(read(bad).unwrap_err().hint.is_some(), "{bad}");
        }
    }
}
