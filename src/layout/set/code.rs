//! Listings: each line is a paragraph of its own, which wraps with a mark.

use std::sync::Arc;

use unicode_width::UnicodeWidthChar;

use super::highlight::{Highlighter, Token};
use super::{Area, paragraph};
use crate::document::Code;
use crate::layout::context::Context;
use crate::layout::draft::Placement;
use crate::layout::galley::Unit;
use crate::layout::geometry::Keep;
use crate::layout::text::{Format, Setting, Text, visible_control};
use crate::layout::type_style::TypeStyle;
use crate::page::Tag;
use crate::source::{Concern, Problem, Span};

pub(super) fn lines<'a>(
    code: &Code,
    style: &TypeStyle<'a>,
    tag: Tag,
    span: Span,
    cx: &Context<'a>,
) -> Vec<Arc<Text<'a>>> {
    let language = code.language.as_deref().filter(|_| cx.settings.highlight);
    let mut highlighter = language.and_then(|name| {
        let unknown = || {
            Problem::note(
                Concern::UnknownCodeLanguage,
                span.slice(0..1),
                format!("there is no highlighting for the language `{name}`"),
            )
        };
        Highlighter::new(name).map_err(|()| cx.report(unknown().hint("name it `text` to set it plain"))).ok().flatten()
    });
    let column = style.run("0", cx).width();
    let tab = usize::from(cx.settings.tab_width.max(1));
    let mut offset = 0;
    let line = |source: &str| {
        let span = code.text_span.slice(offset..offset + source.len());
        offset += source.len() + 1;
        let mut line = String::with_capacity(source.len());
        let mut columns = 0;
        for (at, c) in source.char_indices() {
            let width = if c == '\t' { tab - columns % tab } else { c.width().unwrap_or(1) };
            match c {
                '\t' => line.extend(std::iter::repeat_n(' ', width)),
                '\u{C}' | '\u{2028}' | '\u{2029}' => line.push(' '),
                _ if c.is_control() => line.push(visible_control(c, span.slice(at..at + 1), cx)),
                _ => line.push(c),
            }
            columns += width;
        }
        let tokens = highlighter
            .as_mut()
            .map_or_else(|| vec![(line.len(), Token::Plain)], |highlighter| highlighter.line(&line));
        let mut text = Text::new(style.clone());
        let indent = line.len() - line.trim_start_matches(' ').len();
        text.format = Format {
            hang: column * (indent as i64 + 2),
            setting: Setting::Code,
            right_to_left: Some(false),
            ..Format::default()
        };
        for (end, token) in tokens {
            let start = text.string.len();
            if end > start {
                let stretch = text.push(&line[start..end], style, span.slice(start..end), tag);
                stretch.style.color = token.color().unwrap_or(style.color);
            }
        }
        Arc::new(text)
    };
    code.text.split('\n').map(line).collect()
}

pub(super) fn set<'a>(lines: Vec<Arc<Text<'a>>>, first: Placement<'a>, area: Area, cx: &Context<'a>) -> Vec<Unit<'a>> {
    let count = lines.len();
    let blank: Vec<bool> = lines.iter().map(|text| text.string.trim().is_empty()).collect();
    let unit = |(index, text): (usize, Arc<Text<'a>>)| {
        let place = match index {
            0 => first.clone(),
            _ if index < 2 || index + 2 > count || (blank[index] && !blank[index - 1]) => first.continued(Keep::Close),
            _ if blank[index - 1] => first.continued(Keep::Free),
            _ => first.continued(Keep::Rather),
        };
        paragraph(place, text, area, cx)
    };
    lines.into_iter().enumerate().map(unit).collect()
}
