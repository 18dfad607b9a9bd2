//! Running heads, feet and page numbers.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Dress, left_margin};
use crate::document::Entry;
use crate::layout::context::Context;
use crate::layout::lines::Paragraph;
use crate::layout::text::Text;
use crate::layout::type_style::TypeStyle;
use crate::page::{Book, Folio, Item, Tag};
use crate::source::{Concern, Problem, Span};
use crate::style::{Align, Length, Look, Sides};

/// What a template can name on one page.
#[derive(Default)]
struct Fields {
    folio: Folio,
    chapter: Arc<str>,
    section: Arc<str>,
}

pub(super) fn add(book: &mut Book, dress: &[Dress], cx: &Context<'_>) {
    let settings = cx.settings;
    if !settings.running_heads && !settings.page_numbers {
        return;
    }
    let fields = fields_of(book, cx);
    let body = TypeStyle { hyphenate: false, ..TypeStyle::body(cx) };
    let (head, foot) = (body.with_look(&settings.looks.head, cx), body.with_look(&settings.looks.foot, cx));
    let top = settings.length(settings.margin.top);
    let (bottom, below) = (top + cx.height, settings.paper.height - top - cx.height);
    // In a narrow margin they move closer to the text, and then give up.
    let head_at = (top >= head.size * 2)
        .then(|| (top - settings.length(settings.looks.head.space_after) - head.size / 4).max(top * 3 / 5));
    let foot_at = (below >= foot.size * 3 / 2)
        .then(|| bottom + (settings.length(settings.looks.foot.space_before) + foot.size * 3 / 4).min(below * 2 / 3));
    book.pages.par_iter_mut().zip(dress).zip(fields).enumerate().with_min_len(16).for_each(
        |(index, ((page, dress), fields))| {
            let is_verso = settings.sides == Sides::Two && index % 2 == 1;
            let (head_text, foot_text) = match dress {
                Dress::Bare => return,
                Dress::Opening => ("", &settings.foot_opening),
                Dress::Full if is_verso => (settings.head_verso.as_str(), &settings.foot_verso),
                Dress::Full => (settings.head_recto.as_str(), &settings.foot_recto),
            };
            for (template, style, look, y, rule_at) in [
                (head_text, &head, &settings.looks.head, head_at, 2),
                (foot_text, &foot, &settings.looks.foot, foot_at, -5),
            ] {
                let marks = line(template, &fields, style, look, style.size * rule_at / 4, cx);
                match y {
                    Some(y) => page.items.extend(marks.into_iter().map(|item| item.moved(left_margin(index, cx), y))),
                    None if marks.is_empty() => {}
                    None => cx.report(
                        Problem::warning(
                            Concern::Placement,
                            settings.origin("margin"),
                            "the margin is too narrow for page numbers and running heads",
                        )
                        .hint("widen it, or set `page-numbers` and `running-heads` to `false`"),
                    ),
                }
            }
        },
    );
}

/// A page belongs to the last chapter begun on or before it, and to the first section that begins on
/// it, or else the last before.
fn fields_of(book: &Book, cx: &Context<'_>) -> Vec<Fields> {
    let top = cx.document.top_level();
    let mut entries = cx.document.outline.iter().filter(|_| cx.settings.running_heads).peekable();
    let (mut chapter, mut section): (Arc<str>, Arc<str>) = Default::default();
    let mut pages = Vec::with_capacity(book.pages.len());
    for (index, page) in book.pages.iter().enumerate() {
        let mut first = None;
        while let Some(entry) =
            entries.next_if(|entry: &&Entry| book.place(entry.anchor).is_some_and(|place| place.page <= index))
        {
            let title: Arc<str> =
                crate::document::plain_text(&entry.content).chars().take(300).collect::<String>().into();
            if entry.level <= top {
                (chapter, section, first) = (title, Arc::default(), None);
            } else if entry.level == top.saturating_add(1) {
                first = first.or(Some(Arc::clone(&title)));
                section = title;
            }
        }
        pages.push(Fields {
            folio: page.folio,
            chapter: Arc::clone(&chapter),
            section: first.unwrap_or_else(|| Arc::clone(&section)),
        });
    }
    pages
}

/// The marks of a template, `left | centre | right`, about a baseline at zero.
fn line<'a>(
    template: &str,
    fields: &Fields,
    style: &TypeStyle<'a>,
    look: &Look,
    rule_at: Length,
    cx: &Context<'a>,
) -> Vec<Item> {
    let settings = cx.settings;
    let mut slots: Vec<(Align, String)> = Vec::new();
    let aligns =
        if template.contains('|') { &[Align::Left, Align::Center, Align::Right][..] } else { &[Align::Center] };
    for (slot, align) in template.splitn(3, '|').zip(aligns) {
        let is_number = slot.contains("{page}");
        if if is_number { !settings.page_numbers } else { !settings.running_heads } {
            continue;
        }
        let title = if settings.title.is_empty() && !template.contains("{chapter}") {
            &fields.chapter
        } else {
            settings.title.as_str()
        };
        let mut words = String::new();
        for (index, part) in slot.split('{').enumerate() {
            let (value, rest): (&str, &str) = match part.split_once('}').filter(|_| index > 0) {
                Some(("page", rest)) => (&fields.folio.to_string(), rest),
                Some(("title", rest)) => (title, rest),
                Some(("author", rest)) => (&settings.author, rest),
                Some(("chapter", rest)) => (&fields.chapter, rest),
                Some(("section", rest)) => (&fields.section, rest),
                _ => (if index > 0 { "{" } else { "" }, part),
            };
            words.extend(value.chars().chain(rest.chars()).take(300).map(|c| if c.is_control() { ' ' } else { c }));
        }
        slots.extend(Some((*align, words.trim().to_owned())).filter(|(_, words)| !words.is_empty()));
    }
    let is_long = |words: &str| words.chars().count() > 8;
    let shares = slots.iter().filter(|(_, words)| is_long(words)).count().max(1) as i64;
    let room =
        (cx.measure - cx.em * if slots.len() as i64 > shares { 6 } else { shares - 1 }).max(cx.measure / 2) / shares;
    let mut items = Vec::new();
    for (align, words) in slots {
        let paragraph = fitted(words, style, room, cx);
        let width = paragraph.natural_width();
        let is_mirrored = settings.language.is_right_to_left();
        let x = match align {
            Align::Center => (cx.measure - width) / 2,
            _ if (align == Align::Right) != is_mirrored => cx.measure - width,
            _ => Length::ZERO,
        };
        paragraph.set_unbroken(x, Length::ZERO, width, cx, &mut items);
    }
    if let Some(color) = look.rule.filter(|_| !items.is_empty()) {
        items.push(Item::fill(Length::ZERO, rule_at, cx.measure, Length::points(0.4), color));
    }
    items
}

/// `words` on one line, cut short with an ellipsis if they are wider than `room`.
fn fitted<'a>(mut words: String, style: &TypeStyle<'a>, room: Length, cx: &Context<'a>) -> Paragraph<'a> {
    let style = TypeStyle { align: Align::Left, ..style.clone() };
    loop {
        let paragraph =
            Paragraph::new(Arc::new(Text::plain(&words, &style, Span::NOWHERE, Tag::ARTIFACT)), Length::ENDLESS, cx);
        if paragraph.natural_width() <= room || words == "…" {
            return paragraph;
        }
        let kept = words.trim_end_matches('…');
        let end = kept
            .floor_char_boundary((kept.len() as f64 * room.ratio(paragraph.natural_width())) as usize)
            .min(kept.floor_char_boundary(kept.len().saturating_sub(1)));
        words = format!("{}…", kept[..kept[..end].rfind(' ').unwrap_or(end)].trim_end_matches([' ', ',', ';', ':']));
    }
}
