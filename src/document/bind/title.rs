//! Finding the title of a book among its headings.

use std::mem::take;

use super::titles::{heading_of, own_number, top_level};
use crate::document::split::{leading_text, take_front};
use crate::document::{Block, BlockKind, Heading, Inline, InlineKind, Label, plain_text};
use crate::style::{ChapterLevel, Settings};

/// What the first headings say of the book.
#[derive(Default)]
pub(super) struct TitleHeadings {
    pub title: Option<Vec<Inline>>,
    pub subtitle: Option<Vec<Inline>>,
    pub author: Option<Vec<Inline>>,
    pub date: Option<Vec<Inline>>,
}

/// Takes the headings out of the running text `blocks` that make a title page rather than a chapter.
pub(super) fn take_title(blocks: &mut [&mut Block], settings: &Settings) -> TitleHeadings {
    let mut from_headings = TitleHeadings::default();
    let Some(first) = blocks.iter().position(|block| matches!(block.kind, BlockKind::Heading(_))) else {
        return from_headings;
    };
    let (block, rest) = blocks[first..].split_first_mut().expect("a heading was found there");
    let is_alone = is_alone(block, rest, settings);
    from_headings.title =
        take_field(block, &["title:"]).or_else(|| if is_alone { take_lone(block, rest, settings) } else { None });
    for block in rest.iter_mut().take_while(|_| from_headings.title.is_some()) {
        let fields = [
            (&mut from_headings.subtitle, &["subtitle:"][..]),
            (&mut from_headings.author, &["author:", "authors:"]),
            (&mut from_headings.date, &["date:", "year:"]),
        ];
        let found = fields
            .into_iter()
            .filter(|(field, _)| field.is_none())
            .find_map(|(field, names)| Some((field, take_field(block, names)?)));
        let Some((field, content)) = found else { break };
        *field = Some(content);
    }
    from_headings
}

/// Takes out a heading such as "Author: Ada Orrin", and gives what follows the name of the field.
fn take_field(block: &mut Block, names: &[&str]) -> Option<Vec<Inline>> {
    let heading = heading_of(block).filter(|heading| !heading.is_fixed && is_plain(&heading.content))?;
    let text = leading_text(&heading.content, u8::MAX.into());
    let name =
        names.iter().find(|name| text.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name)))?;
    take_front(&mut heading.content, text.len() - text[name.len()..].trim_start().len());
    Some(remove(block))
}

/// Leaves a place to link to where the heading stood, and gives its words.
fn remove(block: &mut Block) -> Vec<Inline> {
    let content = heading_of(block).map(|heading| take(&mut heading.content)).unwrap_or_default();
    block.kind = Block::placeholder(block.span).kind;
    content
}

fn is_counted(heading: &Heading) -> bool {
    own_number(&plain_text(&heading.content)).is_some_and(|own| own.is_certain)
}

/// Whether the heading `first` stands above all the `rest`, and does not call itself a chapter.
fn is_alone(first: &mut Block, rest: &mut [&mut Block], settings: &Settings) -> bool {
    let others: Vec<&mut Heading> = rest.iter_mut().filter_map(|block| heading_of(block)).collect();
    let Some(first) = heading_of(first) else { return false };
    let is_above = match settings.chapter_level {
        ChapterLevel::Level(level) => first.level < level,
        ChapterLevel::Auto => !others.is_empty(),
    };
    is_above
        && first.level > 0
        && top_level(&others).is_none_or(|level| level > first.level)
        && !(first.is_fixed || first.content.is_empty() || is_counted(first))
}

/// Takes out a heading that stands alone at the top, unless the book has another title.
fn take_lone(block: &mut Block, rest: &mut [&mut Block], settings: &Settings) -> Option<Vec<Inline>> {
    let heading = heading_of(block)?;
    let text = plain_text(&heading.content);
    let letters =
        |text: &str| text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect::<String>();
    let is_title = settings.title.is_empty() || letters(&settings.title).contains(&letters(&text));
    if !is_title || !is_plain(&heading.content) {
        // It stays in the text, but over chapters it is still no chapter itself.
        if is_title || rest.iter_mut().filter_map(|block| heading_of(block)).any(|heading| is_counted(heading)) {
            (heading.level, heading.numbered) = (0, false);
        }
        return None;
    }
    let slug: String =
        text.to_lowercase().replace(' ', "-").chars().filter(|c| c.is_alphanumeric() || "-_".contains(*c)).collect();
    for name in [slug, text.to_lowercase()] {
        if block.labels.iter().all(|label| label.name.to_lowercase() != name) {
            block.labels.push(Label::plain(name));
        }
    }
    Some(remove(block))
}

/// Whether `content` has nothing that must be bound, such as a note or a link.
fn is_plain(content: &[Inline]) -> bool {
    content.iter().all(|inline| match &inline.kind {
        InlineKind::Styled(style, inner) => !style.spoiler && is_plain(inner),
        kind => {
            matches!(kind, InlineKind::Text(_) | InlineKind::Math(_) | InlineKind::Break | InlineKind::LineEnd { .. })
        }
    })
}
