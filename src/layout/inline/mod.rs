//! Paragraphs. A [`Text`] is collected from the tree, shaped once into a [`Paragraph`] of boxes, glue
//! and penalties, broken against any [`Shape`] by total fit, and its lines are then set one by one.

mod breaker;
mod breakpoints;
mod decorate;
mod line;
mod paragraph;
mod text;

pub(super) use breaker::{Breaking, Line, Shape};
pub(super) use paragraph::Paragraph;
pub(super) use text::{Content, Format, Object, Room, Setting, Stretch, Text};
