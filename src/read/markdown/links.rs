//! The labels of links that pandoc knows beyond CommonMark's: headings, and those defined in other files of the book.

use rustc_hash::FxHashMap;

use super::Passage;
use super::attributes::Attributes;
use super::blocks::{Fence, is_heading, link_definition};
use crate::source::Span;

/// Where each label leads.
#[derive(Clone, Debug, Default)]
pub(crate) struct Links(FxHashMap<String, Destination>);

#[derive(Clone, Debug, Default)]
pub(super) struct Destination {
    pub address: String,
    pub title: String,
    /// The braces that followed the definition, if any did.
    pub attributes: String,
}

/// A label in the form in which labels are compared.
pub(super) fn key(label: &str) -> String {
    label.split_whitespace().collect::<Vec<&str>>().join(" ").to_lowercase()
}

impl Links {
    pub(super) fn get(&self, label: &str) -> Option<&Destination> {
        self.0.get(&key(label))
    }

    pub(super) fn define(&mut self, label: &str, destination: Destination) {
        self.0.insert(key(label), destination);
    }

    /// Notes the headings and definitions of a file. A definition outranks a heading, and an earlier heading a later.
    pub fn learn(&mut self, text: &str) {
        let (mut fence, mut above): (Option<Fence>, &str) = (None, "");
        for line in text.lines() {
            let is_underline =
                line.len() > 2 && ['=', '-'].iter().any(|sign| line.trim_end().chars().all(|c| c == *sign));
            match (fence, link_definition(line.trim_start())) {
                (Some(open), _) => fence = Some(open).filter(|open| !open.is_closed_by(line.trim_start())),
                (_, Some((label, rest))) if !label.starts_with('^') && !rest.trim().is_empty() => {
                    self.define(label, Destination::read(rest))
                }
                _ if is_heading(line) => self.add_heading(line),
                _ if is_underline => self.add_heading(above),
                _ => fence = Fence::opening(line.trim_start()).map(|(fence, _)| fence),
            }
            above = line;
        }
    }

    fn add_heading(&mut self, line: &str) {
        let (title, attributes) = without_attributes(line);
        let title = title.trim_matches(['#', ' ']);
        let id = attributes.as_ref().and_then(|attributes| attributes.get("id"));
        let address = format!("#{}", id.map_or_else(|| title.replace(['*', '`'], ""), str::to_owned));
        if !title.is_empty() {
            self.0.entry(key(title)).or_insert(Destination { address, ..Destination::default() });
        }
    }
}

impl Destination {
    /// Reads what follows the colon of a definition.
    fn read(written: &str) -> Destination {
        let (rest, _) = without_attributes(written);
        let attributes = written[rest.len()..].trim().to_owned();
        let (address, title) = rest.trim().split_once(' ').unwrap_or((rest.trim(), ""));
        let title = title.trim().trim_matches(['"', '\'', '(', ')']).to_owned();
        Destination { address: address.trim_matches(['<', '>']).to_owned(), title, attributes }
    }
}

fn without_attributes(text: &str) -> (&str, Option<Attributes>) {
    let found = Attributes::at_end(text, &Passage::new("", Span::NOWHERE)).filter(|(_, list)| !list.starts_with_word);
    found.map_or((text, None), |(before, attributes)| (before, Some(attributes)))
}
