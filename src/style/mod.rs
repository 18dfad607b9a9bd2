//! Typed settings and themes.

mod assignment;
mod book;
mod catalog;
mod color;
mod date;
mod dialect;
mod length;
mod locale;
mod settings;
mod theme;
mod value;
mod words;

pub(crate) use assignment::{Align, Assignment};
pub(crate) use book::{ChapterLevel, Notes, SceneBreak};
pub(crate) use catalog::Entry;
pub(crate) use color::Color;
pub(crate) use date::Date;
pub(crate) use dialect::Dialect;
pub(crate) use length::{Dimension, Length};
pub(crate) use locale::{FixedSpace, Locale};
pub(crate) use settings::{Look, Settings};
pub(crate) use theme::{assignments_in, check_each, resolve, without_theme};
pub(crate) use value::{ChapterStart, FigurePlacement, Language, Paper, Sides, Spoilers, Standard};
