//! Finding the paragraphs that are stanzas or speeches.
//!
//! The `verse` setting and style make a stanza of every paragraph. Without them, a paragraph is one if its author
//! ended its lines and they are as short as lines of verse are. Readers drop the spaces that indent a line, so these
//! are looked up in the source.

use std::mem::take;

use rustc_hash::FxHashSet;

use super::directions::VERSE;
use crate::document::split::{into_lines, leading_text, take_front};
use crate::document::{Block, BlockKind, Inline, InlineKind, Stanza, VerseLine, Visitor, plain_text};
use crate::source::{Sources, Span};
use crate::style::Settings;

/// In characters. A paragraph with no longer line is verse.
const LONG_LINE: usize = 130;
/// A line that is longer than this is prose, unless the lines round it show otherwise.
const LONGEST_LINE: usize = 200;
/// A typist turns a line over when its next word would pass about this column.
const TYPED_LINE: usize = 58;
const LONGEST_NAME: usize = 40;
/// So many speeches make a play, if they are also a third of the paragraphs.
const FEWEST_SPEECHES: usize = 3;
const TAB_SPACES: usize = 4;

pub(super) fn find(blocks: &mut Vec<Block>, settings: &Settings, sources: &Sources) {
    Finder { reflows: settings.reflow, sources }.body(blocks, if settings.verse { Mode::Book } else { Mode::Guess });
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// In a list, table, box or aligned block: only what is marked as verse is.
    Prose,
    Guess,
    /// The setting is on, though the book may have a preface in prose.
    Book,
    Marked,
}

struct Finder<'a> {
    reflows: bool,
    sources: &'a Sources,
}

impl Finder<'_> {
    fn body(&self, blocks: &mut Vec<Block>, mode: Mode) {
        for block in blocks.iter_mut() {
            let inner = match &mut block.kind {
                BlockKind::Styled { style, body } if style.named.as_deref() == Some(VERSE) => {
                    // The bars of a quotation only held the stanzas together.
                    if let [Block { kind: BlockKind::Quote { body: quoted, source: None }, labels, .. }] = &mut body[..]
                    {
                        block.labels.append(labels);
                        *body = take(quoted);
                    }
                    Mode::Marked
                }
                BlockKind::Styled { .. } | BlockKind::Quote { .. } => mode,
                BlockKind::Aligned { .. } if mode != Mode::Guess => mode,
                _ => Mode::Prose,
            };
            block.kind.bodies().into_iter().for_each(|body| self.body(body, inner));
        }
        if mode != Mode::Prose {
            self.stanzas(blocks, mode);
        }
        for poem in blocks.chunk_by_mut(|a, b| matches!((&a.kind, &b.kind), (BlockKind::Verse(_), BlockKind::Verse(_))))
        {
            remove_margin(poem);
        }
    }

    fn stanzas(&self, blocks: &mut Vec<Block>, mode: Mode) {
        let is_play = is_play(blocks);
        let keeps_ends = mode != Mode::Guess || !self.reflows;
        let mut rest = take(blocks).into_iter().peekable();
        while let Some(first) = rest.next() {
            let mut run = vec![first];
            while let Some(next) = rest.next_if(|next| keeps_ends && self.goes_on(&run[run.len() - 1], next)) {
                run.push(next);
            }
            let speech = is_play && speaker(&run[0]).is_some();
            let may_be_verse = match &run[..] {
                [Block { kind: BlockKind::Paragraph(content), .. }] => {
                    speech || mode != Mode::Guess || has_ends(content)
                }
                more => more.len() > 1,
            };
            let lines = if may_be_verse { self.lines(&run, mode, speech) } else { Vec::new() };
            if lines.is_empty() || !(speech || is_verse(&lines, mode)) {
                blocks.append(&mut run);
                continue;
            }
            let span = run[0].span.to(run[run.len() - 1].span);
            let labels = run.into_iter().flat_map(|block| block.labels).collect();
            blocks.push(Block { labels, ..Block::new(BlockKind::Verse(Stanza { lines, speech }), span) });
        }
    }

    /// Whether only a change of indentation parts two paragraphs, as it does in Markless.
    fn goes_on(&self, last: &Block, next: &Block) -> bool {
        let is_near = last.span.file == next.span.file && !last.span.is_nowhere();
        if !is_near || !matches!((&last.kind, &next.kind), (BlockKind::Paragraph(_), BlockKind::Paragraph(_))) {
            return false;
        }
        let text = self.sources.text(last.span.file);
        text.get(last.span.end as usize..next.span.start as usize).is_some_and(|gap| {
            gap.chars().all(|c| " \t\n|".contains(c))
                && gap.matches('\n').count() == 1
                && self.indent_at(last.span) != self.indent_at(next.span)
        })
    }

    /// The width of the spaces before `span` in its file.
    fn indent_at(&self, span: Span) -> usize {
        if span.is_nowhere() {
            return 0;
        }
        let text = self.sources.text(span.file);
        let before = text.get(..span.start as usize).unwrap_or_default();
        let spaces = before.strip_suffix('\\').unwrap_or(before).chars().rev().take(u8::MAX.into());
        let width: usize = spaces
            .clone()
            .map_while(|c| [(' ', 1), ('\t', TAB_SPACES)].iter().find(|it| it.0 == c).map(|it| it.1))
            .sum();
        // Spaces after a mark within a line, such as `-/-`, indent nothing.
        let opens_line = spaces.skip_while(|c| " \t|>".contains(*c)).take(1).all(|c| c == '\n');
        if opens_line { width } else { 0 }
    }

    fn lines(&self, run: &[Block], mode: Mode, is_speech: bool) -> Vec<VerseLine> {
        let ends_line = |kind: &InlineKind| match kind {
            InlineKind::LineEnd { shown } => mode != Mode::Guess || (*shown && !self.reflows),
            _ => *kind == InlineKind::Break,
        };
        let mut lines = Vec::new();
        for block in run {
            let BlockKind::Paragraph(content) = &block.kind else { continue };
            let mut content = content.clone();
            if mode != Mode::Guess {
                SoftEnds(self.sources).inlines(&mut content);
            } else if is_speech && let Some(after_name) = content.get(1).filter(|next| self.starts_with_end(next)) {
                content.insert(1, Inline::new(InlineKind::Break, after_name.span.slice(0..0)));
            }
            lines.extend(into_lines(content, &ends_line).into_iter().map(|line| self.line(line)));
        }
        while lines.pop_if(|last: &mut VerseLine| last.content.is_empty()).is_some() {}
        lines.dedup_by(rejoin);
        lines
    }

    /// Whether `inline` is text that starts with the end of a line of the source.
    fn starts_with_end(&self, inline: &Inline) -> bool {
        let Span { file, start, .. } = inline.span;
        let is_end = || self.sources.text(file).get(start as usize..).is_some_and(|rest| rest.starts_with('\n'));
        matches!(inline.kind, InlineKind::Text(_)) && !inline.span.is_nowhere() && is_end()
    }

    /// A line, indented by the spaces before it and by any fixed spaces that it starts with.
    fn line(&self, mut content: Vec<Inline>) -> VerseLine {
        let width = |c: char| match c {
            '\u{A0}' => Some(1),
            '\u{2002}' => Some(2),
            '\u{2003}' | '\u{3000}' => Some(TAB_SPACES),
            ' ' | '\n' => Some(0),
            _ => None,
        };
        let own = content.first().map_or(0, |first| self.indent_at(first.span));
        let text = leading_text(&content, u8::MAX.into());
        let spaces = &text[..text.len() - text.trim_start_matches(|c| width(c).is_some()).len()];
        let mut kept = take_front(&mut content, spaces.len());
        kept.retain(|inline| !matches!(inline.kind, InlineKind::Text(_)));
        kept.append(&mut content);
        let indent = own + spaces.chars().filter_map(width).sum::<usize>();
        VerseLine { indent: indent.min(u8::MAX.into()) as u8, content: kept }
    }
}

/// Joins `next` to a line that the typist had to turn over, so that it is turned at the width of the page instead.
fn rejoin(next: &mut VerseLine, line: &mut VerseLine) -> bool {
    if next.indent <= line.indent || line.content.len() > LONGEST_LINE {
        return false;
    }
    let (text, rest) = (plain_text(&line.content), plain_text(&next.content));
    let word = rest.split(' ').next().unwrap_or_default();
    let is_turned = text.chars().count() + 1 + word.chars().count() > TYPED_LINE
        && rest.starts_with(char::is_lowercase)
        && !text.starts_with(char::is_lowercase);
    if is_turned {
        line.content.push(Inline::text(" ", next.content[0].span.slice(0..0)));
        line.content.append(&mut next.content);
    }
    is_turned
}

/// Turns the spaces that a reader made of line ends into breaks.
struct SoftEnds<'a>(&'a Sources);

impl Visitor for SoftEnds<'_> {
    fn inlines(&mut self, content: &mut Vec<Inline>) {
        for mut inline in take(content) {
            let span = inline.span;
            match &mut inline.kind {
                InlineKind::Text(words) if !span.is_nowhere() => {
                    let text = self.0.text(span.file);
                    let source = text.get(span.start as usize..span.end as usize).unwrap_or_default();
                    let is_end = |at: usize| source.as_bytes().get(at) == Some(&b'\n') && source.len() == words.len();
                    let ends = words.match_indices([' ', '\n']).filter(|(at, space)| {
                        *space == "\n" || is_end(*at) || (words.len() == 1 && source.contains('\n'))
                    });
                    let mut from = 0;
                    for (at, _) in ends {
                        content.extend((at > from).then(|| Inline::text(&words[from..at], span.slice(from..at))));
                        content.push(Inline::new(InlineKind::Break, span.slice(at..at + 1)));
                        from = at + 1;
                    }
                    let rest = span.slice(from..source.len().max(from));
                    content.extend((from < words.len()).then(|| Inline::text(&words[from..], rest)));
                    continue;
                }
                InlineKind::Styled(_, inner) | InlineKind::Link(_, inner) => self.inlines(inner),
                _ => {}
            }
            content.push(inline);
        }
        // `<br>` at the end of a line is one break.
        content.dedup_by(|next, last| next.kind == InlineKind::Break && last.kind == InlineKind::Break);
    }
}

fn has_ends(content: &[Inline]) -> bool {
    content.iter().any(|inline| match &inline.kind {
        InlineKind::Styled(_, inner) | InlineKind::Link(_, inner) => has_ends(inner),
        kind => matches!(kind, InlineKind::Break | InlineKind::LineEnd { shown: true }),
    })
}

fn is_verse(lines: &[VerseLine], mode: Mode) -> bool {
    let texts: Vec<String> = lines.iter().map(|line| plain_text(&line.content)).collect();
    let longest = texts.iter().map(|text| text.chars().count()).max().unwrap_or(0);
    let most = |holds: fn(&str) -> bool| texts.iter().filter(|text| holds(text)).count() * 2 > texts.len();
    match mode {
        _ if longest == 0 => false,
        Mode::Marked => true,
        Mode::Book => lines.len() > 1 || longest <= LONGEST_LINE,
        _ if lines.len() < 2 || texts.iter().any(String::is_empty) => false,
        // Long lines of free verse go on with the sentence of the line before.
        _ => {
            longest <= LONG_LINE
                || (longest <= LONGEST_LINE && most(|text| text.chars().count() <= LONG_LINE / 2))
                || most(|text| text.ends_with([',', ';']))
        }
    }
}

/// The name that a paragraph opens with, in bold or in capitals, if it may be a speaker's.
fn speaker(block: &Block) -> Option<String> {
    let BlockKind::Paragraph(content) = &block.kind else { return None };
    let name = match &content.first()?.kind {
        InlineKind::Styled(style, name) if (style.bold || style.small_caps) && content.len() > 1 => plain_text(name),
        InlineKind::Text(text) => {
            let start = &text[..text.floor_char_boundary(LONGEST_NAME)];
            let is_line =
                content.get(1).is_some_and(|next| matches!(next.kind, InlineKind::Break | InlineKind::LineEnd { .. }));
            let name = start.split_once(['.', ':']).map(|(name, _)| name).or(is_line.then_some(start));
            name.filter(|name| is_in_capitals(name))?.to_owned()
        }
        _ => return None,
    };
    (name.len() <= LONGEST_NAME && name.starts_with(char::is_alphabetic)).then_some(name)
}

fn is_in_capitals(name: &str) -> bool {
    name.chars().filter(|c| c.is_uppercase()).count() > 1 && !name.chars().any(char::is_lowercase)
}

/// Whether the paragraphs that open with a name are speeches, and not the terms of a glossary or the like.
fn is_play(blocks: &[Block]) -> bool {
    let paragraphs = blocks.iter().filter(|block| matches!(block.kind, BlockKind::Paragraph(_)));
    let speeches: Vec<(&Block, String)> =
        paragraphs.clone().filter_map(|block| Some((block, speaker(block)?))).collect();
    let cast: FxHashSet<&str> = speeches.iter().map(|(_, name)| name.as_str()).collect();
    let has_verse = speeches.iter().any(|(block, _)| matches!(&block.kind, BlockKind::Paragraph(it) if has_ends(it)));
    let take_turns = cast.len() > 1 && cast.len() * 2 <= speeches.len();
    let are_names = cast.iter().all(|name| is_in_capitals(name));
    speeches.len() >= FEWEST_SPEECHES
        && speeches.len() * 3 >= paragraphs.count()
        && (take_turns || (has_verse && (are_names || cast.len() < speeches.len())))
}

/// Takes off the indent that all the lines of a poem share.
fn remove_margin(poem: &mut [Block]) {
    let stanzas = poem
        .iter_mut()
        .filter_map(|block| if let BlockKind::Verse(stanza) = &mut block.kind { Some(stanza) } else { None });
    let mut lines: Vec<&mut VerseLine> =
        stanzas.flat_map(|stanza| &mut stanza.lines).filter(|line| !line.content.is_empty()).collect();
    let margin = lines.iter().map(|line| line.indent).min().unwrap_or(0);
    lines.iter_mut().for_each(|line| line.indent -= margin);
}
