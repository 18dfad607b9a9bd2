//! Link definitions: recognising them, and finding where a link leads.

use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::inlines::unescape;
use super::tags::{Role, Tags};
use super::tree::{Element, Kind, Node};
use crate::document::Target;
use crate::source::{Concern, Problem, Span};

/// The `<address>` of a definition, and which node of the paragraph is its link.
pub(super) struct Address {
    link: usize,
    bytes: Range<usize>,
}

/// The addresses in a paragraph that holds nothing but `[text] <address>`, once or more.
pub(super) fn find_addresses(paragraph: &[Node], text: &str) -> Option<Vec<Address>> {
    let (mut at, end) = (paragraph.first()?.element()?.span.start as usize, paragraph.last()?.span().end as usize);
    let mut addresses = Vec::new();
    for (index, node) in paragraph.iter().enumerate() {
        // Brackets within an address have been read as links too.
        let Some(link) = node.element().filter(|link| link.kind == Kind::Link && link.span.start as usize >= at) else {
            continue;
        };
        if !text[at..link.span.start as usize].trim_ascii().is_empty() {
            return None;
        }
        let rest = text[link.span.end as usize..end].trim_ascii_start().strip_prefix('<')?;
        let start = end - rest.len() - 1;
        at = start + rest.find('>')? + 2;
        addresses.push(Address { link: index, bytes: start..at });
    }
    (at == end).then_some(addresses)
}

pub(super) fn definitions<'a>(
    paragraph: Vec<Node<'a>>,
    addresses: Vec<Address>,
    text: &str,
) -> Result<Vec<Node<'a>>, Problem> {
    let mut addresses = addresses.into_iter().peekable();
    let mut definitions = Vec::new();
    for (index, link) in paragraph.into_iter().enumerate() {
        let Some(Address { bytes, .. }) = addresses.next_if(|address| address.link == index) else { continue };
        let address: String = text[bytes.start + 1..bytes.end - 1].lines().map(str::trim_ascii).collect();
        let span = Span::new(link.span().file, bytes);
        let url = Node::new(Kind::Url, vec![Node::Text(unescape(&address).into(), span)], span)?;
        let whole = link.span().to(span);
        definitions.push(Node::new(Kind::LinkDefinition, vec![link, url], whole)?);
    }
    Ok(definitions)
}

/// All that the links of one file can name.
#[derive(Default)]
pub(super) struct Links {
    addresses: FxHashMap<String, String>,
    lower_case_addresses: FxHashMap<String, String>,
    /// Headers and labels, in lower case.
    places: FxHashSet<String>,
}

impl Links {
    pub fn gather(&mut self, parent: &Element, tags: &Tags, warnings: &mut Vec<Problem>) {
        for element in parent.elements() {
            let role = element.kind.tag().and_then(|name| tags.meaning(name)).map(|meaning| meaning.role);
            match (element.kind, role) {
                (_, Some(Role::Hidden)) => continue,
                (Kind::LinkDefinition, _) => self.define(element, warnings),
                (Kind::Header(_), _) | (_, Some(Role::Label)) => {
                    self.places.insert(element.words().to_lowercase());
                }
                _ => {}
            }
            self.gather(element, tags, warnings);
        }
    }

    fn define(&mut self, definition: &Element, warnings: &mut Vec<Problem>) {
        let [Node::Element(link), Node::Element(url)] = &definition.children[..] else { return };
        let address = url.words();
        match self.addresses.entry(key(link)) {
            Entry::Vacant(entry) => {
                self.lower_case_addresses.entry(entry.key().to_lowercase()).or_insert_with(|| address.clone());
                entry.insert(address);
            }
            Entry::Occupied(entry) if *entry.get() != address => {
                let message = format!("the link `{}` already leads to `{}`", entry.key(), shorten(entry.get()));
                warnings.push(
                    Problem::warning(Concern::DuplicateLabel, link.span, message)
                        .hint("tell them apart with a key: `[text|key]`"),
                );
            }
            Entry::Occupied(_) => {}
        }
    }

    /// Where `link` leads, or the warning that it leads nowhere.
    pub fn target(&self, link: &Element) -> Result<Target, Problem> {
        let key = key(link);
        let lower_case = key.to_lowercase();
        let base = link.span.file;
        if let Some(address) = self.addresses.get(&key).or_else(|| self.lower_case_addresses.get(&lower_case)) {
            Ok(Target::Address { address: address.clone(), base })
        } else if self.places.contains(&lower_case) {
            Ok(Target::Label(key))
        } else if !key.contains(' ') && (key.contains("://") || key.starts_with("mailto:") || key.starts_with('#')) {
            Ok(Target::Address { address: key, base })
        } else {
            let key = shorten(&key);
            Err(Problem::warning(
                Concern::BrokenLink,
                link.span,
                format!("the link `{key}` has no definition, so it is printed as written"),
            )
            .hint(format!(r"add a paragraph `[{key}] <address>`, or write `\[` for a bracket")))
        }
    }
}

fn key(link: &Element) -> String {
    link.elements().find(|child| child.kind == Kind::Key).unwrap_or(link).words()
}

fn shorten(text: &str) -> String {
    text.char_indices().nth(60).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}
