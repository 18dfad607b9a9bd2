//! Paragraphs. A text is shaped once into a [`Paragraph`] of boxes and glue (`shaping`), the places where it
//! may break are listed (`breakpoints`), the best of those are chosen for a shape (`search`, by `cost`), and the
//! lines that reach a page are justified (`line`) and drawn (`decorate`).

mod breakpoints;
mod chain;
mod cost;
mod decorate;
mod east_asian;
mod isolates;
mod line;
mod paragraph;
mod search;
mod shaping;
#[cfg(test)]
mod tests;
mod ways;

pub(super) use paragraph::Paragraph;
