//! Without the feature `citations` there can be no works.

use std::collections::VecDeque;

use super::Rendered;
use crate::document::{Citation, Document, ListedLine};
use crate::source::Problem;
use crate::style::Settings;

pub(crate) enum Works {}

impl Works {
    pub fn are_bracketed_numbers(&self) -> bool {
        match *self {}
    }

    pub(super) fn are_noted(&self) -> bool {
        match *self {}
    }

    pub(super) fn render(
        &self,
        _: &[Citation],
        _: &Settings,
        _: &mut Document,
    ) -> Result<(VecDeque<Rendered>, Vec<ListedLine>), Problem> {
        match *self {}
    }
}
