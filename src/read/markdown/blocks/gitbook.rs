//! GitBook's blocks: `{% hint %}`, `{% tabs %}`, `{% code %}`, `{% embed %}` and their kin.

use super::containers::{Closer, Container};
use super::line::Line;
use super::{Found, Scanner};
use crate::document::{Target, Tone};
use crate::read::html::Role;
use crate::read::markdown::attributes::Attributes;
use crate::read::markdown::steps::{Owner, Step};
use crate::read::markdown::{Passage, callouts, inlines::template_tag};
use crate::source::{Concern, Span};

pub(super) fn tag<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let (name, arguments, length) = template_tag(line.text(), &scanner.page.budget)?;
    let span = scanner.source.span_of(&line.text()[..length]);
    let attributes = Attributes::among(arguments, span);
    let title = attributes.get("title").map(|title| Passage::new(title, span));
    let rest = line.after(length).unindented();
    let leaf = |steps: Vec<Step>| Some(Found::Leaf(super::Kind::Other, steps, rest));
    let steps = match name {
        "hint" => {
            let tone = attributes.get("style").and_then(callouts::tone).unwrap_or(Tone::Note);
            vec![Step::open(Role::Aside(tone), span)]
        }
        "tab" => callouts::tab(title?, span),
        "code" => vec![Step::Attributes(Owner::NextBlock, attributes)],
        "tabs" | "stepper" | "step" | "columns" | "column" | "content-ref" | "updates" | "update" => Vec::new(),
        // The end tags of these are written only round a caption.
        "embed" => return leaf(paragraph(Step::Address(attributes.get("url")?.to_owned(), span), span)),
        "file" => return leaf(file(attributes.get("src")?, span)),
        "page-ref" => {
            let (address, base) = (attributes.get("page")?.to_owned(), scanner.page.file());
            let text = Step::text(&address, span);
            return leaf(vec![Step::open(Role::Link(Target::Address { address, base }), span), text]);
        }
        "endembed" | "endfile" => return leaf(Vec::new()),
        "swagger" | "openapi" | "openapi-operation" | "openapi-schemas" => {
            vec![Step::warn(
                Concern::NotRendered,
                span,
                "the reference that GitBook makes from an OpenAPI file is left out",
            )]
        }
        _ => return None,
    };
    Some(Found::Container(Container::fenced(Closer::Named(name.to_owned()), line, steps), rest))
}

fn paragraph(content: Step, span: Span) -> Vec<Step> {
    vec![Step::open(Role::Division, span), content]
}

/// A file to download, of which paper can only give the name.
fn file(address: &str, span: Span) -> Vec<Step> {
    paragraph(Step::styled_text(|style| style.code = true, address.rsplit('/').next().unwrap_or(address), span), span)
}

pub(super) fn closer(text: &str) -> Option<Closer> {
    let name = text.strip_prefix("{%")?.strip_suffix("%}")?.trim_matches([' ', '-']).strip_prefix("end")?;
    Some(Closer::Named(name.to_owned()))
}

/// The text of a line that ends with a closer, and that closer.
pub(super) fn closer_at_end(text: &str) -> Option<(&str, Closer)> {
    let (before, last) = text.split_at(text.trim_end().strip_suffix("%}")?.rfind("{%")?);
    Some((before, closer(last.trim_end())?))
}
