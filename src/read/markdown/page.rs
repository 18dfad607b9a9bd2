//! What all the stages know about the page that is being read.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::Budget;
use super::links::Links;
use super::{Extension, Options};
use crate::source::FileId;
use crate::style::Assignment;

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
    pub budget: Budget,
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
        let budget = Budget::default();
        Page { options, chain, settings, variables, notes, labels, links, imports, examples, budget }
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
