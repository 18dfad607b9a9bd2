//! The roles of Sphinx, as d2lbook writes them: `` :numref:`label` `` and `` :cite:`key` ``.

use super::{Found, Place, citations};
use crate::document::{Cite, CiteForm};
use crate::read::markdown::{Dialect, labels};

/// No role has a longer name or argument.
const ROLE_BYTES: usize = 1000;

/// The name, argument and length of the role that starts `text`.
pub(crate) fn role(text: &str) -> Option<(&str, &str, usize)> {
    let near = text[..text.floor_char_boundary(ROLE_BYTES)].strip_prefix(':')?;
    let (name, rest) = near.split_at(near.find(|c: char| !c.is_ascii_lowercase() && c != '_')?);
    let (argument, after) = match rest.strip_prefix(":``") {
        Some(inside) => inside.split_once("``")?,
        None => rest.strip_prefix(":`")?.split_once('`')?,
    };
    Some((name, argument.trim(), 1 + near.len() - after.len()))
}

pub(super) fn inline(place: &Place) -> Option<Found> {
    (place.page.options.dialect == Dialect::D2lBook).then_some(())?;
    let (name, argument, length) = role(place.rest)?;
    let span = place.span(length);
    let form = match name {
        "ref" | "numref" | "eqref" => {
            let is_bare = name == "numref" && labels::ends_with_kind(place.before);
            return Some(Found::Whole(labels::reference(argument, is_bare, span), length));
        }
        // These link a name to the documentation of a program, and print it as code.
        "class" | "func" | "mod" | "meth" => return Some(Found::Whole(Vec::new(), name.len() + 2)),
        "cite" | "citep" => CiteForm::Normal,
        "citet" => CiteForm::Prose,
        _ => return None,
    };
    let cites = argument.split(',').map(|key| Cite { form, ..Cite::new(key.trim(), span) });
    citations::citation(place, cites.collect(), length, false)
}
