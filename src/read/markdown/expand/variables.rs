//! Variables that have values: `{{ name }}`, `%title%`, Quarto's `{{< var name >}}` and bookdown's `(ref:name)`.

use crate::read::markdown::page::Page;
use crate::read::markdown::{Dialect, Extension, Passage, jsx};

/// The value of the variable that starts `text`, and the length of its mention.
pub(super) fn value(text: &str, page: &Page) -> Option<(String, usize)> {
    if page.options.dialect == Dialect::Bookdown && text.starts_with("(ref:") {
        let (_, length) = page.budget.between(text, "(", ")")?;
        return Some((page.variable(&text[..length])?.to_owned(), length));
    }
    // Scripts that drive pandoc often fill in the metadata so. Other words between such signs are left alone.
    if let Some(rest) = text.strip_prefix('%').filter(|_| page.options.dialect == Dialect::Pandoc) {
        let name = &rest[..rest.find(|c: char| !c.is_ascii_alphabetic() && c != '-')?];
        let year = || page.variable("meta.date")?.split(|c: char| !c.is_ascii_digit()).find(|digits| digits.len() == 4);
        let value = page.variable(&format!("meta.{name}")).or_else(|| year().filter(|_| name == "date-year"))?;
        return rest[name.len()..].starts_with('%').then(|| (value.to_owned(), name.len() + 2));
    }
    let (inside, length) = page.budget.between(text, "{{", "}}")?;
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
