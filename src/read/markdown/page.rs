//! What all the stages know about the page that is being read.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::links::Links;
use super::{Extension, Options};
use crate::source::FileId;
use crate::style::Assignment;

/// How many times over the searches for closing delimiters may read a page. Prose takes two or three.
const READINGS: usize = 32;
/// What they may read besides, so that no short page comes near the limit.
const SPARE_BYTES: usize = 4 << 20;

pub(crate) struct Page<'a> {
    pub options: &'a Options,
    /// The files that led here, ending with this one.
    pub chain: Vec<FileId>,
    pub settings: Vec<Assignment>,
    /// The page's own variables, which outrank those of the book.
    pub variables: FxHashMap<String, String>,
    /// The keys of the notes that it defines, in lower case.
    pub notes: FxHashSet<String>,
    /// The labels of links that it defines, which are known before their destinations are.
    pub labels: FxHashSet<String>,
    /// Where the labels of links lead. Captions and cells are parsed apart, and need them too.
    pub links: Rc<RefCell<Links>>,
    /// The module that each imported name comes from.
    pub imports: FxHashMap<String, String>,
    /// How many of pandoc's numbered examples there have been, and the numbers of those with labels.
    pub examples: (u64, FxHashMap<String, u64>),
    pub effort: Effort,
}

impl<'a> Page<'a> {
    pub fn new(options: &'a Options, chain: Vec<FileId>, settings: Vec<Assignment>) -> Page<'a> {
        let named = |made: &Assignment| {
            ["", "page.", "page.meta.", "meta.", "frontMatter.", "$frontmatter."]
                .map(|prefix| (format!("{prefix}{}", made.key), made.value.clone()))
        };
        let has_variables = options.has(Extension::Templates) || options.has(Extension::Components);
        let variables = settings.iter().filter(|_| has_variables || options.is_pandoc()).flat_map(named).collect();
        let (notes, labels, links, imports, examples) = Default::default();
        let effort = Effort(Cell::new(SPARE_BYTES));
        Page { options, chain, settings, variables, notes, labels, links, imports, examples, effort }
    }

    pub fn file(&self) -> FileId {
        *self.chain.last().expect("a page has a file")
    }

    pub fn has(&self, extension: Extension) -> bool {
        // An import shows that a page is MDX, whatever its name.
        self.options.has(extension)
            || (matches!(extension, Extension::Components | Extension::Mdx)
                && self.options.dialect == super::Dialect::Auto
                && !self.imports.is_empty())
    }

    pub fn variable(&self, name: &str) -> Option<&str> {
        self.variables.get(name).or_else(|| self.options.variables.get(name)).map(String::as_str)
    }
}

/// The bytes that searches ahead may still read. An opener that is never closed sends a search to the end of the
/// text, so many of them would take quadratic time. When this runs out, every search fails and its opener is text.
pub(crate) struct Effort(Cell<usize>);

impl Effort {
    pub fn allow_for(&self, text: &str) {
        self.0.set(self.0.get().saturating_add(text.len().saturating_mul(READINGS)));
    }

    pub fn is_spent(&self) -> bool {
        self.0.get() == 0
    }

    /// Returns whether there was effort left to spend.
    pub fn spend(&self, bytes: usize) -> bool {
        self.0.replace(self.0.get().saturating_sub(bytes)) > 0
    }

    /// Runs a search that reads `text` up to the offset that it returns, or else to the end.
    pub fn search(&self, text: &str, search: impl FnOnce(&str) -> Option<usize>) -> Option<usize> {
        let found = if self.is_spent() { None } else { search(text) };
        self.spend(found.unwrap_or(text.len()));
        found
    }

    /// What lies between `opener`, which starts `text`, and the next `closer`; and the length of all three.
    pub fn between<'t>(&self, text: &'t str, opener: &str, closer: &str) -> Option<(&'t str, usize)> {
        let rest = text.strip_prefix(opener)?;
        let end = self.search(rest, |rest| rest.find(closer))?;
        Some((&rest[..end], opener.len() + end + closer.len()))
    }

    /// The inside of the bracket, brace or parenthesis that starts `text`. A backslash escapes one.
    pub fn group<'t>(&self, text: &'t str, [opener, closer]: [u8; 2]) -> Option<&'t str> {
        if text.as_bytes().first() != Some(&opener) {
            return None;
        }
        let (mut depth, mut is_escaped) = (0usize, false);
        let closes = |byte: u8| {
            if !std::mem::replace(&mut is_escaped, false) {
                is_escaped = byte == b'\\';
                depth = depth + usize::from(byte == opener) - usize::from(byte == closer);
            }
            depth == 0
        };
        self.search(text, |text| text.bytes().position(closes)).map(|end| &text[1..end])
    }
}
