//! The divisions of Quarto and bookdown whose meaning depends on the blocks in them.

use crate::document::{Block, BlockKind, Inline, Label, Tone};
use crate::read::html::captioned;
use crate::source::Span;

/// Takes the text of the heading that opens `body`, if one does. Its labels go to `labels`.
fn take_heading(body: &mut Vec<Block>, labels: &mut Vec<Label>) -> Option<Vec<Inline>> {
    let BlockKind::Heading(heading) = &mut body.first_mut()?.kind else { return None };
    let content = std::mem::take(&mut heading.content);
    labels.append(&mut body.remove(0).labels);
    Some(content)
}

/// A box whose title is the heading that opens it, or else `name`.
pub(super) fn callout(tone: Tone, name: &str, mut body: Vec<Block>, span: Span) -> Vec<Block> {
    let mut labels = Vec::new();
    let title = take_heading(&mut body, &mut labels).unwrap_or_else(|| vec![Inline::text(name, span)]);
    vec![Block { labels, ..Block::new(BlockKind::Aside { tone, title: Some(title), body }, span) }]
}

/// A box headed by `word`, and then by the theorem's `name` or the heading that opens it. A label gets it a number.
pub(super) fn theorem(
    word: &str,
    name: Option<String>,
    label: Option<Label>,
    mut body: Vec<Block>,
    span: Span,
) -> Vec<Block> {
    let text = |text: &str| vec![Inline::text(text, span)];
    let mut labels = Vec::from_iter(label);
    let name = name.map(|name| text(&name)).or_else(|| take_heading(&mut body, &mut labels));
    let title = name.map_or_else(|| text(word), |name| [text(word), text(" ("), name, text(")")].concat());
    vec![Block { labels, ..Block::new(BlockKind::Aside { tone: Tone::Plain, title: Some(title), body }, span) }]
}

/// Tabs, each of which starts at a heading of the same level as the first.
pub(super) fn tabs(body: Vec<Block>) -> Vec<Block> {
    let (mut tabs, mut level): (Vec<Block>, _) = (Vec::new(), None);
    for block in body {
        let (span, is_in_tab) = (block.span, level.is_some());
        match (&block.kind, tabs.last_mut().map(|tab| &mut tab.kind)) {
            (BlockKind::Heading(heading), _) if *level.get_or_insert(heading.level) == heading.level => {
                tabs.extend(callout(Tone::Plain, "", vec![block], span));
            }
            (_, Some(BlockKind::Aside { body, .. })) if is_in_tab => body.push(block),
            _ => tabs.push(block),
        }
    }
    tabs
}

/// A figure, table or listing whose caption is its last paragraph.
///
/// Of several, the last takes the caption, with theirs after it as "(a) …; (b) …", and all their labels.
pub(super) fn float(mut body: Vec<Block>, label: Label, span: Span) -> Vec<Block> {
    let has_content = body.len() > 1;
    let mut caption = match body.pop_if(|last| has_content && matches!(last.kind, BlockKind::Paragraph(_))) {
        Some(Block { kind: BlockKind::Paragraph(content), .. }) => content,
        _ => Vec::new(),
    };
    let (mut labels, has_parts) = (vec![label], body.len() > 1);
    for (letter, part) in ('a'..='z').zip(&mut body) {
        let own = match &mut part.kind {
            BlockKind::Figure(figure) => &mut figure.caption.content,
            BlockKind::Table(table) => &mut table.caption.content,
            _ => continue,
        };
        labels.append(&mut part.labels);
        if has_parts && !own.is_empty() {
            caption.push(Inline::text(format!("{} ({letter}) ", if letter == 'a' { "" } else { ";" }), span));
            caption.append(own);
        }
    }
    let mut last = body.pop().unwrap_or_else(|| Block::placeholder(span));
    last.labels.append(&mut labels);
    body.extend(captioned(vec![last], Some(caption).filter(|caption| !caption.is_empty()), span));
    body
}
