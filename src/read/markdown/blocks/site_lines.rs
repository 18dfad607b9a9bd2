//! Lines that instruct a tool: later metadata, requests for contents, abbreviations and listings of files.

use super::line::Line;
use super::{Found, Scanner, link_definition};
use crate::document::Command;
use crate::read::html::{Element, Role};
use crate::read::markdown::attributes::Attributes;
use crate::read::markdown::listing::Excerpt;
use crate::read::markdown::steps::Step;
use crate::read::markdown::{Dialect, labels, metadata};

/// Pandoc takes a block of metadata anywhere.
pub(super) fn metadata<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let is_possible = scanner.page.options.is_pandoc() && scanner.at_block_start() && scanner.containers.is_empty();
    if !is_possible || line.rest.trim_end() != "---" || !metadata::starts_with_key(scanner.onward(line)) {
        return None;
    }
    let (settings, length) = metadata::fenced(scanner.onward(line), scanner.source, scanner.sources)?;
    scanner.page.settings.extend(settings);
    Found::leaf(Vec::new(), scanner.line_from(line.start + length - 1)?)
}

pub(super) fn directive<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let (text, dialect) = (line.text().trim_end(), scanner.page.options.dialect);
    if !text.starts_with(['[', '*', '<', '{']) {
        return None;
    }
    let span = scanner.span(line);
    if ["[toc]", "[[toc]]", "[[_toc_]]"].iter().any(|request| text.eq_ignore_ascii_case(request)) {
        // On a site it lists the headings of one page, which the book's contents hold already.
        let contents = (dialect == Dialect::Auto).then(|| Step::command(Command::Contents, span));
        return Found::leaf(contents.into_iter().collect(), line);
    }
    // CommonMark would print a definition that has attributes. The page has noted it already.
    if scanner.page.options.is_pandoc() && text.ends_with('}') && link_definition(text).is_some() {
        return Found::leaf(Vec::new(), line);
    }
    // An abbreviation's meaning shows only under a pointer.
    if text.strip_prefix("*[").and_then(|rest| rest.split_once("]:")).is_some_and(|(name, _)| !name.contains(']')) {
        return Found::leaf(Vec::new(), line);
    }
    if let Some(request) =
        text.strip_prefix("{* ").and_then(|rest| rest.strip_suffix("*}")).filter(|_| dialect == Dialect::MkDocs)
    {
        return Found::leaf(vec![Step::Excerpt(Excerpt::of_variants(request, span))], line);
    }
    let request = text.strip_prefix("<<<")?.trim_start();
    let is_meant = dialect == Dialect::VitePress || ["@/", "./", "../"].iter().any(|start| request.starts_with(start));
    Found::leaf(vec![Step::Excerpt(Excerpt::of_vitepress(request, span))], line).filter(|_| is_meant)
}

/// bookdown's headings `# (PART) Title {-}` and `# (APPENDIX) Appendix {-}`.
pub(super) fn bookdown_division<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let (kind, title) = line.text().strip_prefix("# (")?.split_once(')')?;
    let span = scanner.span(line);
    let numbered = match kind {
        "APPENDIX" => return Found::leaf(vec![Step::command(Command::Appendix, span)], line),
        "PART" => true,
        "PART\\*" | "PART*" => false,
        _ => return None,
    };
    let (title, attributes) =
        Attributes::at_end(title, scanner.source).map_or((title, None), |(title, list)| (title, Some(list)));
    let mut heading = Element::new(Role::Heading { level: 0, numbered }, span);
    heading.look.labels.extend(attributes.and_then(|list| list.get("id").map(labels::label)));
    Found::leaf(vec![Step::Open(heading), Step::Line(scanner.source.part(title))], line)
}

/// Python-Markdown needs no space after the hashes of a heading.
pub(super) fn tight_heading<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let title = line.text().trim_start_matches('#');
    let level = line.text().len() - title.len();
    let is_heading = (1..=6).contains(&level) && title.starts_with(char::is_alphabetic) && scanner.at_block_start();
    (is_heading && scanner.page.options.dialect == Dialect::MkDocs).then_some(())?;
    let title = scanner.source.part(title.trim_end().trim_end_matches('#'));
    Found::leaf(Step::around(Role::Heading { level, numbered: true }, title).into(), line)
}
