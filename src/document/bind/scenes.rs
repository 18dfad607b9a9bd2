//! The design of a chapter's text: its epigraph, its first words, and the breaks between its scenes.

use std::mem::take;

use unicode_segmentation::UnicodeSegmentation;

use super::directions::EPIGRAPH;
use crate::document::split::{leading_text, take_front};
use crate::document::{Block, BlockKind, Inline, InlineKind, Style, plain_text};
use crate::source::Span;
use crate::style::{ChapterStart, SceneBreak, Settings};

/// In bytes: enough for any lead-in.
const LONGEST_OPENING: usize = 400;

/// Marks the epigraphs and the scene breaks among `blocks`.
pub(super) fn mark(blocks: &mut [Block], settings: &Settings) {
    let is_book = settings.chapter_start != ChapterStart::None;
    let is_chapter =
        |block: &Block| is_book && matches!(&block.kind, BlockKind::Heading(heading) if heading.level <= 1);
    let mut follows_title = false;
    for at in 0..blocks.len() {
        let (block, after) = blocks[at..].split_first_mut().expect("the index is in range");
        let span = block.span;
        if settings.scene_break != SceneBreak::Rule && is_scene_break(&block.kind) {
            // The start of a chapter is break enough.
            let is_idle = follows_title || after.first().is_some_and(is_chapter);
            block.kind = if is_idle { Block::placeholder(span).kind } else { BlockKind::SceneBreak };
            continue;
        }
        if follows_title && has_source(&mut block.kind) {
            let quote = Block::new(std::mem::replace(&mut block.kind, BlockKind::Rule), span);
            block.kind = Block::named(EPIGRAPH, vec![quote], span).kind;
        }
        match &mut block.kind {
            BlockKind::Styled { style, body } if style.named.as_deref() == Some(EPIGRAPH) => {
                set_epigraph(body);
                continue;
            }
            BlockKind::Styled { body, .. } => mark(body, settings),
            _ => {}
        }
        follows_title = is_chapter(block);
    }
}

/// Whether it is a rule, or a line of asterisks in a syntax that makes no rule of those.
fn is_scene_break(kind: &BlockKind) -> bool {
    match kind {
        BlockKind::Paragraph(content) => match &content[..] {
            [Inline { kind: InlineKind::Text(text), .. }] if text.len() < 20 => {
                matches!(text.replace(' ', "").as_str(), "***" | "*****" | "⁂" | "#")
            }
            _ => false,
        },
        BlockKind::Aligned { body, .. } => {
            matches!(&body[..], [only] if only.labels.is_empty() && is_scene_break(&only.kind))
        }
        _ => *kind == BlockKind::Rule,
    }
}

/// Whether it is a quotation that says whose it is.
fn has_source(kind: &mut BlockKind) -> bool {
    let BlockKind::Quote { body, source } = kind else { return false };
    if source.is_none() {
        *source = take_source(body);
    }
    source.is_some() && !body.is_empty()
}

/// Takes off a last paragraph or line of verse that starts with a dash.
fn take_source(body: &mut Vec<Block>) -> Option<Vec<Inline>> {
    let is_alone = body.len() == 1;
    let last = body.last_mut().filter(|last| last.labels.is_empty())?;
    let content = match &mut last.kind {
        BlockKind::Paragraph(content) if !is_alone => content,
        BlockKind::Verse(stanza) if !is_alone || stanza.lines.len() > 1 => &mut stanza.lines.last_mut()?.content,
        _ => return None,
    };
    let text = leading_text(content, LONGEST_OPENING);
    let name =
        ["—", "―", "–", "--"].iter().find_map(|dash| text.strip_prefix(dash))?.trim_start_matches('-').trim_start();
    take_front(content, text.len() - name.len());
    let source = take(content);
    match &mut last.kind {
        BlockKind::Verse(stanza) if stanza.lines.len() > 1 => drop(stanza.lines.pop()),
        _ => drop(body.pop()),
    }
    Some(source)
}

/// Turns a quotation into plain blocks, which the epigraph's own style sets off, with the source last.
pub(super) fn set_epigraph(body: &mut Vec<Block>) {
    let mut given = None;
    if let [Block { kind: BlockKind::Quote { body: quoted, source }, labels, span, .. }] = &mut body[..] {
        let place = (!labels.is_empty()).then(|| Block { labels: take(labels), ..Block::placeholder(*span) });
        given = source.take();
        *body = place.into_iter().chain(take(quoted)).collect();
    }
    if let Some(mut source) = given.or_else(|| take_source(body)).filter(|source| !source.is_empty()) {
        let span = source[0].span;
        source.insert(0, Inline::text("—\u{A0}", span.slice(0..0)));
        body.push(Block::named("epigraph-source", vec![Block::new(BlockKind::Paragraph(source), span)], span));
    }
}

/// Marks the initial and the lead-in of each chapter's first paragraph. `is_due` says that one is being looked for.
pub(super) fn open_chapters(blocks: &mut [Block], chapter_level: u8, settings: &Settings, is_due: &mut bool) {
    for block in blocks {
        match &mut block.kind {
            BlockKind::Heading(heading) => *is_due = heading.level == chapter_level && heading.listed,
            BlockKind::Styled { style, body } if style.named.is_none() => {
                open_chapters(body, chapter_level, settings, is_due)
            }
            BlockKind::Paragraph(content) if *is_due && !plain_text(content).is_empty() => {
                open(content, block.span, settings);
                *is_due = false;
            }
            // What is set off may stand between the title and the first words.
            BlockKind::Paragraph(_)
            | BlockKind::Styled { .. }
            | BlockKind::Aligned { .. }
            | BlockKind::Quote { .. }
            | BlockKind::Figure(_)
            | BlockKind::Command(_) => {}
            _ => *is_due = false,
        }
    }
}

fn open(content: &mut Vec<Inline>, span: Span, settings: &Settings) {
    let text = leading_text(content, LONGEST_OPENING);
    let is_mark = |c: char| c.is_whitespace() || "\"'“‘„‚«»‹›’”—–¿¡([".contains(c);
    let words = text.trim_start_matches(is_mark);
    let Some(letter) = words.graphemes(true).next().filter(|letter| letter.starts_with(char::is_alphabetic)) else {
        return;
    };
    let start = text.len() - words.len();
    let initial = if settings.drop_cap > 0 { start + letter.len() } else { 0 };
    // The lead-in stops early at the end of a sentence.
    let mut lead_in = start;
    for word in words.split_inclusive(' ').take(settings.lead_in.into()) {
        lead_in += word.len();
        if word.trim_end().ends_with(['.', '!', '?'])
            && !matches!(word.trim_end(), "Mr." | "Mrs." | "Ms." | "Dr." | "St.")
        {
            break;
        }
    }
    let lead_in = if settings.lead_in > 0 { text[..lead_in].trim_end().len().saturating_sub(initial) } else { 0 };
    let parts =
        [(initial, Style::with(|style| style.initial = true)), (lead_in, Style::with(|style| style.small_caps = true))];
    let parts = parts.into_iter().filter(|(bytes, _)| *bytes > 0);
    let opening: Vec<Inline> =
        parts.map(|(bytes, style)| Inline::styled(style, take_front(content, bytes), span.slice(0..0))).collect();
    content.splice(0..0, opening);
}
