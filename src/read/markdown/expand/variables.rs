//! Variables that have values: `{{ name }}`, Quarto's `{{< var name >}}` and bookdown's `(ref:name)`.

use crate::read::markdown::page::Page;
use crate::read::markdown::{Dialect, Extension, Passage, jsx};

/// The value of the variable that starts `text`, and the length of its mention.
pub(super) fn value(text: &str, page: &Page) -> Option<(String, usize)> {
    if page.options.dialect == Dialect::Bookdown && text.starts_with("(ref:") {
        let (_, length) = page.effort.between(text, "(", ")")?;
        return Some((page.variable(&text[..length])?.to_owned(), length));
    }
    let (inside, length) = page.effort.between(text, "{{", "}}")?;
    let value = match inside.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
        Some(short_code) => page.variable(&short_code.split_whitespace().collect::<Vec<&str>>().join(".")),
        None => jsx::string(inside).or_else(|| page.variable(inside.trim())).filter(|_| page.has(Extension::Templates)),
    };
    Some((value?.to_owned(), length))
}

/// The name and the text of bookdown's `(ref:name) text`, if `line` is one.
pub(super) fn text_reference(line: &str) -> Option<(&str, &str)> {
    let (name, text) = line.split_once(' ')?;
    (name.starts_with("(ref:") && name.ends_with(')')).then(|| (name, text.trim()))
}

/// These may be used before they are defined.
pub(super) fn define_text_references(passage: &Passage, page: &mut Page) {
    let defined = passage.text.lines().filter_map(text_reference);
    page.variables.extend(defined.map(|(name, text)| (name.to_owned(), text.to_owned())));
}
