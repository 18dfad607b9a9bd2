//! Pandoc's captions of tables: a paragraph that starts with `Table:` or `:`, just after its table or just before it.

use super::common::is_table_rule;
use super::containers::Kind;
use super::line::Line;
use super::{Found, Scanner, dashed_tables, divisions, grid_tables};
use crate::read::markdown::attributes::Attributes;
use crate::read::markdown::steps::{Owner, Step};

pub(super) fn caption<'a>(scanner: &mut Scanner<'a, '_, '_>, line: Line<'a>) -> Option<Found<'a>> {
    let first = ["Table:", "table:", "Listing:", ": "].iter().find_map(|opener| line.text().strip_prefix(opener))?;
    let goes_on = |next: &Line| {
        !next.is_blank() && divisions::closer(next.text().trim_end()).is_none() && !next.text().starts_with(['|', '<'])
    };
    if scanner.in_paragraph() {
        return None;
    }
    let more: Vec<Line> = scanner.ahead(line).take_while(goes_on).collect();
    let last = more.last().copied().unwrap_or(line);
    let owner = match scanner.sibling() {
        // pandoc-crossref captions a listing in the same way.
        Some(Kind::Listing) if scanner.page.options.is_pandoc() && line.text().starts_with([':', 'L']) => {
            Owner::PreviousBlock
        }
        _ if line.text().starts_with('L') => return None,
        Some(Kind::Table) if scanner.captions_lead && table_follows(scanner, last) => Owner::NextBlock,
        Some(Kind::Table) => Owner::PreviousBlock,
        _ if table_follows(scanner, last) => Owner::NextBlock,
        _ => return None,
    };
    scanner.captions_lead = owner == Owner::NextBlock;
    let attributes =
        Attributes::captioned(scanner.source.joined([first].into_iter().chain(more.iter().map(Line::text))));
    Found::leaf(vec![Step::Attributes(owner, attributes)], last)
}

fn table_follows<'a>(scanner: &mut Scanner<'a, '_, '_>, last: Line<'a>) -> bool {
    let Some(first) = scanner.ahead(last).find(|next| !next.is_blank()) else { return false };
    let is_piped = scanner.ahead(first).next().is_some_and(|second| is_table_rule(second.text()));
    is_piped || grid_tables::is_border(first.text()) || dashed_tables::table(scanner, first).is_some()
}
