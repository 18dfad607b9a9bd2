//! MDX's imports and exports, and tags that hold Markdown with no blank line to say so.

use super::containers::Kind;
use super::line::Line;
use super::{Found, Scanner};
use crate::read::html::is_block_tag;
use crate::read::markdown::jsx::{self, JsxTag};
use crate::read::markdown::steps::Step;
use crate::read::markdown::{Dialect, Extension, inlines};

/// `import` and `export` statements, which run to a blank line outside their brackets.
pub(super) fn module<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let text = line.text().trim_end();
    let is_import = text.starts_with("import ");
    let is_export = ["const ", "default ", "function ", "let ", "class ", "{", "*"]
        .iter()
        .any(|word| text.strip_prefix("export ").is_some_and(|rest| rest.starts_with(word)));
    let is_meant = match scanner.page.has(Extension::Mdx) {
        true => is_export || (is_import && text.contains(['"', '\'', '{'])),
        false => scanner.page.options.dialect == Dialect::Auto && is_import && imports_component(text),
    };
    if !is_meant || !scanner.at_block_start() || line.indent() > 0 {
        return None;
    }
    let depth_change = |line: Line| {
        line.rest.matches(['{', '(', '[']).count() as isize - line.rest.matches(['}', ')', ']']).count() as isize
    };
    let (mut depth, mut last) = (depth_change(line), line);
    for next in scanner.ahead(line) {
        if depth <= 0 && (next.is_blank() || next.text().starts_with("```")) {
            break;
        }
        (depth, last) = (depth + depth_change(next), next);
    }
    // Brackets that never balance must not take the rest of the page with them.
    if depth > 0 {
        last = scanner.ahead(line).take_while(|next| !next.is_blank()).last().unwrap_or(line);
    }
    let script = &scanner.source.text[line.start..last.next];
    scanner.page.imports.extend(jsx::imports(script));
    let constants = script.split("export const ").skip(1).filter_map(|statement| {
        let (name, value) = statement.lines().next()?.split_once('=')?;
        Some((name.trim().to_owned(), jsx::string(value.trim_end().trim_end_matches(';'))?.to_owned()))
    });
    scanner.page.variables.extend(constants);
    Found::leaf(Vec::new(), last)
}

/// Whether an import is plainly a page's own, rather than a line of code that lacks its fence.
fn imports_component(text: &str) -> bool {
    jsx::imports(text).any(|(_, module)| {
        ["@theme/", "@site/", "@docusaurus/"].iter().any(|start| module.starts_with(start))
            || [".md", ".mdx"].iter().any(|end| module.ends_with(end))
    })
}

/// A line that starts with the tag of a block or component. Its tags are taken out, so that the rest is Markdown.
pub(super) fn block_tags<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let (page, source) = (&scanner.page, scanner.source);
    let read = |text: &'a str| {
        JsxTag::read(text, source, &page.budget).map(|(tag, length)| (JsxTag { stands_alone: true, ..tag }, length))
    };
    let is_component = |tag: &JsxTag| page.has(Extension::Components) && tag.is_component();
    let is_block = |tag: &JsxTag| is_component(tag) || is_block_tag(&tag.tag.name.to_ascii_lowercase());
    let text = scanner.onward(line);
    let (first, mut at) = read(text).filter(|(tag, _)| is_block(tag))?;
    let holds_markdown = page.has(Extension::MarkdownInHtml) || page.has(Extension::Mdx) || scanner.follows_tag;
    if !holds_markdown && !is_component(&first) && !first.tag.has("markdown") {
        return None;
    }
    let line_at = |at: usize| text[at..].split('\n').next().unwrap_or("");
    let (starts_with_component, mut steps) = (is_component(&first), vec![Step::Tag(first)]);
    let mut searched = at;
    // Text between two such tags on one line runs along that line.
    while let Some(skipped) =
        text[searched..].find(['<', '`', '\n']).filter(|n| !text[searched + n..].starts_with('\n'))
    {
        searched += skipped;
        match read(&text[searched..]).filter(|(tag, _)| is_block(tag)) {
            Some((tag, length)) => {
                page.budget.affords(1).then_some(())?;
                let between = &text[at..searched];
                steps.extend((!between.trim().is_empty()).then(|| Step::Line(source.part(between))));
                steps.push(Step::Tag(tag));
                (at, searched) = (searched + length, searched + length);
            }
            None => searched += inlines::code_span(line_at(searched), &page.budget).max(1),
        }
    }
    let has_text = !line_at(at).trim().is_empty();
    let is_phrase = scanner.in_paragraph() && steps.iter().any(|step| matches!(step, Step::Line(_)));
    // A component with text beside it, such as a badge, is part of a paragraph.
    if starts_with_component && (has_text || is_phrase) {
        return None;
    }
    let rest = scanner.line_from(source.range_of(text).start + at)?;
    scanner.follows_tag = true;
    Some(Found::Leaf(Kind::Other, steps, rest))
}
