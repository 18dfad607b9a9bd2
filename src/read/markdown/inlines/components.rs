//! Components and expressions in the prose of MDX and Vue, and the badges that Material for MkDocs writes as comments.

use super::{Found, Place};
use crate::read::markdown::jsx::{self, JsxTag};
use crate::read::markdown::links::Destination;
use crate::read::markdown::page::Page;
use crate::read::markdown::steps::Step;
use crate::read::markdown::{Dialect, Extension, labels};

pub(super) fn tag(place: &Place) -> Option<Found> {
    place.has(Extension::Components).then_some(())?;
    let (tag, length) = JsxTag::read(place.rest, place.passage, &place.page.budget)?;
    // CommonMark reads any other tag rightly by itself.
    let has_expressions = place.rest[..length].contains("={") || place.rest[..length].contains("className");
    let is_code = ["script", "style", "svg"].contains(&tag.tag.name.as_str());
    (tag.is_component() || (has_expressions && !is_code)).then(|| Found::Whole(vec![Step::Tag(tag)], length))
}

/// MDX's `{/* comment */}`, `{'a string'}` and `{a.name}`.
pub(super) fn expression(place: &Place) -> Option<Found> {
    if let Some((_, length)) = place.page.budget.between(place.rest, "{/*", "*/}") {
        let id = place.rest[3..length - 3].trim().strip_prefix('#').filter(|id| !id.contains(' '));
        return Some(Found::Whole(id.map(|id| labels::anchor(id, place.span(length))).into_iter().collect(), length));
    }
    place.has(Extension::Mdx).then_some(())?;
    let inside = jsx::expression(place.rest, &place.page.budget)?;
    let (name, length) = (inside.trim(), inside.len() + 2);
    let span = place.span(length);
    if let Some(text) = jsx::string(name) {
        return Found::one(Step::text(text.replace("\\`", "`").replace("\\$", "$"), span), length);
    }
    let is_known = place.page.variable(name).is_some() || place.page.imports.contains_key(name);
    (is_known || jsx::is_code(name)).then(|| Found::Whole(vec![Step::Expression(name.to_owned(), span)], length))
}

pub(crate) fn is_badge(text: &str, page: &Page) -> bool {
    page.options.dialect == Dialect::MkDocs && text.starts_with("<!-- md:")
}

/// `<!-- md:version 9.1 -->`. A setting or option stands for its own name, which headings are made of.
pub(super) fn badge(place: &Place) -> Option<Found> {
    is_badge(place.rest, place.page).then_some(())?;
    let (inside, length) = place.page.budget.between(place.rest, "<!-- md:", "-->")?;
    let span = place.span(length);
    let (kind, value) = inside.trim().split_once(' ').unwrap_or((inside.trim(), ""));
    let steps = match kind {
        "setting" | "option" => {
            let id = if kind == "option" { format!("+{value}") } else { value.to_owned() };
            place
                .page
                .links
                .borrow_mut()
                .define(value, Destination { address: format!("#{id}"), ..Destination::default() });
            let name = value.rsplit(['.', ':']).next().unwrap_or(value);
            vec![labels::anchor(&id, span), Step::styled_text(|style| style.code = true, name, span)]
        }
        _ => {
            let words = place.passage.part(if kind == "flag" { value } else { inside.trim() });
            vec![Step::styled(|style| style.badge = true, span), Step::Line(words), Step::Close]
        }
    };
    Some(Found::Whole(steps, length))
}
