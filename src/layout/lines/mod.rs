//! Paragraphs. A text is shaped once into a [`Paragraph`] of boxes and glue (`paragraph`), the places where it
//! may break are listed (`breakpoints`), the best of those are chosen for a shape (`search`, by `cost`), and the
//! lines that reach a page are justified (`line`) and drawn (`decorate`).

mod breakpoints;
mod chain;
mod cost;
mod decorate;
mod line;
mod paragraph;
mod search;
#[cfg(test)]
mod tests;
mod ways;

pub(super) use paragraph::Paragraph;
