//! Making the pages of one section.

use super::flow::{self, Run};
use super::sections::{Part, Section};
use super::{PageStyle, Sheets, plates};
use crate::document::{Block, BlockKind, Command};
use crate::layout::budget::Weight;
use crate::layout::compose::Composer;
use crate::layout::context::{Context, area_on};
use crate::layout::geometry::{Glue, Region};
use crate::layout::type_style::TypeStyle;
use crate::page::Tag;
use crate::source::{Concern, Problem, Span};
use crate::style::Length;

/// No column is narrower than this many ems.
const NARROWEST_COLUMN_EMS: i64 = 6;

pub(super) fn set<'a>(section: &Section<'a>, cx: &Context<'a>) -> Sheets {
    if section.is_cover() {
        return plates::cover(cx);
    }
    let paper = cx.settings.paper.turned_if(section.format.is_turned);
    let area = area_on(paper, cx.settings);
    if area.width < cx.em * 4 || area.height < cx.leading * 3 {
        cx.report(Problem::error(
            cx.settings.origin("margin"),
            "`margin` leaves too little room for text on a turned page",
        ));
        return Sheets::default();
    }
    let mut composer = Composer::new(area, cx);
    let runs = compose(section, &mut composer);
    let mut weight = Weight::default();
    runs.iter().map(|run| &run.drafts).chain(&composer.notes).for_each(|drafts| weight.add(drafts));
    if !cx.budget.spend(weight) {
        return Sheets::default();
    }
    let mut pages = flow::pages(&runs, &composer.notes, area, drop_of(section, area, cx), cx);
    if let ([Part::Copyright], [page]) = (&section.parts[..], &mut pages[..]) {
        let sink = area.height - cx.em / 3 - page.items.iter().map(|item| item.y).max().unwrap_or_default();
        page.items.iter_mut().for_each(|item| item.y += sink.positive());
    }
    Sheets {
        pages: plates::interleave(pages, composer.plates, &composer.notes, paper, cx),
        structure: composer.structure,
    }
}

/// How far down its first page the section starts.
fn drop_of(section: &Section<'_>, area: Region, cx: &Context<'_>) -> Length {
    let settings = cx.settings;
    match section.page_style {
        PageStyle::Bare if section.is_chapter => {
            (area.height / 8 + settings.length(settings.looks.part.space_before)).min(area.height / 2)
        }
        PageStyle::Bare if !matches!(section.parts[..], [Part::Copyright]) => area.height / 5,
        _ if section.is_chapter => settings.length(settings.chapter_drop).min(area.height / 3),
        _ => Length::ZERO,
    }
}

/// The drafts of the section, in runs that each have one number of columns.
fn compose<'a>(section: &Section<'a>, composer: &mut Composer<'a, '_>) -> Vec<Run<'a>> {
    let (cx, mut runs) = (composer.cx, Vec::new());
    let mut columns = columns_that_fit(section.format.columns, composer.area, cx.settings.origin("columns"), cx);
    let title = section.parts.iter().position(|part| is_title(part, section, cx));
    let body = TypeStyle::body(cx);
    for (index, part) in section.parts.iter().enumerate() {
        if let Part::Block(Block { kind: BlockKind::Command(Command::Columns(count)), span, anchor, .. }, _) = part {
            columns = columns_that_fit(*count, composer.area, *span, cx);
            composer.flow.next.anchors.extend(anchor);
            continue;
        }
        let spans = title == Some(index) || !matches!(part, Part::Block(..) | Part::Anchor(_));
        let wanted = if spans { 1 } else { columns };
        if wanted != composer.columns && !part.is_place() {
            runs.push(Run { columns: composer.columns, drafts: std::mem::take(&mut composer.flow.drafts) });
            (composer.columns, composer.flow.after_prose) = (wanted, false);
        }
        compose_part(part, &body, composer);
        if title == Some(index) && section.is_chapter {
            // The text of every chapter starts at one height, and on the lines that the other pages have.
            composer.flow.next.gap = Glue::fixed(composer.flow.next.gap.natural);
            composer.flow.next.starts_on_grid = true;
        }
    }
    runs.push(Run { columns: composer.columns, drafts: composer.finish() });
    runs.retain(|run| !run.drafts.is_empty());
    runs
}

fn compose_part<'a>(part: &Part<'a>, body: &TypeStyle<'a>, composer: &mut Composer<'a, '_>) {
    let scope = composer.outermost(body.clone(), Tag::ROOT);
    match part {
        Part::Block(block, styles) => {
            let scope = styles.iter().fold(scope, |scope, (style, span)| composer.styled(style, *span, &scope));
            composer.block(block, &scope);
        }
        Part::Anchor(anchor) => composer.flow.next.anchors.push(*anchor),
        Part::HalfTitle => composer.half_title(&scope),
        Part::Motto(block) => composer.block(block, &scope),
        Part::Summary { has_page } => composer.summary(*has_page, &scope),
        Part::Title => composer.title(&scope),
        Part::Copyright => composer.copyright(&scope),
        Part::Contents => composer.contents(&scope),
        Part::Cover => {}
    }
}

/// Whether `part` is the heading of a chapter that opens the section, or the document's only heading of the top level.
fn is_title(part: &Part<'_>, section: &Section<'_>, cx: &Context<'_>) -> bool {
    let Part::Block(Block { kind: BlockKind::Heading(heading), .. }, _) = part else { return false };
    heading.level <= 1
        && (section.is_chapter || cx.document.outline.iter().filter(|entry| entry.level <= 1).nth(1).is_none())
}

/// As many of the `wanted` columns as the text `area` has room for.
fn columns_that_fit(wanted: u8, area: Region, span: Span, cx: &Context<'_>) -> usize {
    let wanted = usize::from(wanted).max(1);
    let columns =
        (2..=wanted).rfind(|columns| cx.column_of(area, *columns).width >= cx.em * NARROWEST_COLUMN_EMS).unwrap_or(1);
    if columns < wanted {
        cx.report(Problem::warning(
            Concern::Placement,
            span,
            format!("the page is too narrow for {wanted} columns, and has {columns}"),
        ));
    }
    columns
}
