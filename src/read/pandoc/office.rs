//! The habits of word processors and e-books, which pandoc passes on as plain paragraphs.

use std::mem::take;

use super::ast::{Attr, Block, Caption, Inline, paragraphs, words};
use crate::read::html::tone_named;

/// The cover, and the anchor of the file that shows it.
const COVER_BLOCKS: usize = 2;
const FIGURE_WORDS: [&str; 9] =
    ["figure", "fig.", "illustration", "abbildung", "abb.", "figura", "figuur", "рисунок", "rysunek"];
const TABLE_WORDS: [&str; 8] = ["table", "tabelle", "tableau", "tabla", "tabella", "tabela", "tabel", "таблица"];

pub(super) fn is_caption_word(word: &str) -> bool {
    FIGURE_WORDS.iter().chain(&TABLE_WORDS).any(|known| word.to_lowercase() == *known)
}

/// Gives pictures and tables the captions that stand beside them, and has the table of contents made afresh.
pub(super) fn tidy(blocks: &mut Vec<Block>) {
    Counters::default().tidy(blocks);
}

/// Whether a text is long enough to want headings, and has none.
pub(super) fn lacks_headings(blocks: &[Block]) -> bool {
    const LONG: usize = 200;
    blocks.len() > LONG && !blocks.iter().any(|block| matches!(block, Block::Header(..) | Block::Div(..)))
}

/// The captions so far that will be numbered.
#[derive(Default)]
struct Counters {
    figures: u32,
    tables: u32,
}

impl Counters {
    fn tidy(&mut self, blocks: &mut Vec<Block>) {
        let mut rest = take(blocks).into_iter().filter(|block| !is_blank(block)).peekable();
        while let Some(mut block) = rest.next() {
            if is_cover_again(&block, blocks) {
                continue;
            } else if is_of_contents(&block) {
                while rest.next_if(is_of_contents).is_some() {}
                blocks.pop_if(|last| is_contents_title(last));
                block =
                    Block::Div(Box::new(Attr { classes: vec!["contents".to_owned()], ..Attr::default() }), Vec::new());
            } else if is_picture(&block)
                && let Some(caption) = rest.next_if(|next| is_caption(next, &FIGURE_WORDS))
            {
                block = Block::Figure(Box::default(), Caption(Default::default(), vec![caption]), vec![block]);
            }
            match &mut block {
                Block::Div(attr, inner) => {
                    // A call-out gets its title from its class.
                    if inner.first().is_some_and(|first| is_title(first, attr)) {
                        inner.remove(0);
                    }
                    self.tidy(inner);
                }
                Block::Figure(_, caption, _) => take_number(&mut caption.1, &FIGURE_WORDS, &mut self.figures),
                Block::Table(table) => {
                    let own = paragraphs(&table.caption.1, "");
                    // Older versions of pandoc give a table's caption a second time, as a paragraph.
                    let fits = |other: &Block| match other {
                        Block::Para(content) if !own.is_empty() => words(content, "") == own,
                        _ => own.is_empty() && is_caption(other, &TABLE_WORDS),
                    };
                    if let Some(caption) = blocks.pop_if(|last| fits(last)).or_else(|| rest.next_if(fits)) {
                        table.caption.1 = vec![caption];
                    }
                    take_number(&mut table.caption.1, &TABLE_WORDS, &mut self.tables);
                }
                _ => {}
            }
            blocks.push(block);
        }
    }
}

fn is_unseen(inline: &Inline) -> bool {
    matches!(inline, Inline::Space | Inline::SoftBreak) || matches!(inline, Inline::Span(_, inner) if inner.is_empty())
}

fn is_blank(block: &Block) -> bool {
    matches!(block, Block::Para(content) | Block::Header(_, _, content) if content.is_empty())
}

fn is_picture(block: &Block) -> bool {
    let Block::Para(content) = block else { return false };
    let mut seen = content.iter().filter(|inline| !is_unseen(inline));
    matches!((seen.next(), seen.next()), (Some(Inline::Image(_)), None))
}

/// Whether a block of an e-book shows nothing but the cover, which pandoc has put first in `before` already.
fn is_cover_again(block: &Block, before: &[Block]) -> bool {
    let [Block::Para(first), ..] = before else { return false };
    let [Inline::Image(cover)] = &first[..] else { return false };
    before.len() <= COVER_BLOCKS && shows_only(block, cover.target.address.rsplit('/').next().unwrap_or_default())
}

/// The picture may be framed in an `<svg>`, which comes as raw HTML in pieces.
fn shows_only(block: &Block, picture: &str) -> bool {
    let is_it = |inline: &Inline| match inline {
        Inline::Image(image) => image.target.address.ends_with(picture),
        Inline::RawInline(_, tag) => tag.starts_with("</") || (tag.starts_with("<image") && tag.contains(picture)),
        _ => false,
    };
    match block {
        Block::Para(content) | Block::Plain(content) => content.iter().all(is_it),
        Block::RawBlock(_, tag) => tag.starts_with("<svg") || tag == "</svg>",
        Block::Div(_, inner) => !inner.is_empty() && inner.iter().all(|block| shows_only(block, picture)),
        _ => false,
    }
}

/// Whether a block only names the kind of the call-out that it opens.
fn is_title(block: &Block, attr: &Attr) -> bool {
    let kind = attr.classes.iter().find(|class| tone_named(class).is_some()).filter(|_| !attr.has("section"));
    kind.is_some_and(|kind| paragraphs(std::slice::from_ref(block), "").eq_ignore_ascii_case(kind))
}

/// Whether it is the heading of Word's table of contents or a line of it, whose page number would be wrong here.
fn is_of_contents(block: &Block) -> bool {
    let is_entry = |inline: &Inline| match inline {
        Inline::Link(link) => {
            let is_page =
                |last: &Inline| matches!(last, Inline::Link(page) if page.target.address == link.target.address);
            link.target.address.starts_with("#_Toc") || link.content.last().is_some_and(is_page)
        }
        _ => false,
    };
    match block {
        Block::Header(_, attr, _) => attr.has("TOC-Heading"),
        Block::Para(content) => matches!(&content[..], [only] if is_entry(only)),
        _ => false,
    }
}

fn is_contents_title(block: &Block) -> bool {
    matches!(&*paragraphs(std::slice::from_ref(block), "").to_lowercase(), "contents" | "table of contents")
}

/// The number in a caption that starts like "Figure 3", and the punctuation that is joined to it.
fn number_in<'t>(text: &'t str, kinds: &[&str]) -> Option<(&'t str, &'t str)> {
    let mut words = text.split_whitespace();
    let (kind, word) = (words.next()?, words.next()?);
    let number = word.trim_end_matches([':', '.']);
    let is_numbered = kinds.contains(&&*kind.to_lowercase()) && number.contains(|c: char| c.is_ascii_digit());
    is_numbered.then(|| word.split_at(number.len()))
}

/// "Figure 3: Tides" and "Figure 3 Tides" are captions, and "Figure 3 shows" is prose.
fn is_caption(block: &Block, kinds: &[&str]) -> bool {
    let Block::Para(content) = block else { return false };
    let text = words(content, "");
    let goes_on = text.split_whitespace().nth(2).is_some_and(|word| word.starts_with(char::is_lowercase));
    number_in(&text, kinds).is_some_and(|(_, stop)| !stop.is_empty() || !goes_on)
}

/// Takes "Figure 3:" off a caption that we would give the same number. Any other keeps its own, which the text cites.
fn take_number(caption: &mut [Block], kinds: &[&str], count: &mut u32) {
    let Some(Block::Para(content) | Block::Plain(content)) = caption.first_mut() else { return };
    let text = words(content, "");
    let Some((number, _)) = number_in(&text, kinds) else { return *count += 1 };
    let Some((_, after)) = text.split_once(number).filter(|_| number.parse() == Ok(*count + 1)) else { return };
    let title = after.trim_start_matches(|c: char| c.is_whitespace() || ":.-–—".contains(c));
    if !title.is_empty() {
        *count += 1;
        cut(content, &mut (text.len() - title.len()));
    }
}

/// Takes `bytes` of text off the start of `content`. Anchors there stay, for the links to them.
fn cut(content: &mut [Inline], bytes: &mut usize) {
    for inline in content {
        match inline {
            _ if *bytes == 0 => return,
            Inline::Str(text) => *bytes -= text.drain(..text.floor_char_boundary(*bytes)).as_str().len(),
            Inline::Space | Inline::SoftBreak | Inline::LineBreak => {
                (*inline, *bytes) = (Inline::Str(String::new()), *bytes - 1)
            }
            Inline::Emph(inner) | Inline::Strong(inner) | Inline::SmallCaps(inner) | Inline::Span(_, inner) => {
                cut(inner, bytes)
            }
            _ => *bytes = 0,
        }
    }
}
