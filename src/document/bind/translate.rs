//! Putting into the document's language the English words that readers and themes supply.

use super::Chapter;
use super::prose::language_of;
use crate::document::{Block, BlockKind, Inline, InlineKind, Visitor, walk_blocks};
use crate::source::Sources;
use crate::style::{Language, Settings};

pub(super) fn supplied_words(chapters: &mut [Chapter], settings: &mut Settings, sources: &Sources) {
    if settings.is_preset("chapter-label") && !settings.chapter_label.is_empty() && settings.language.primary() != "en"
    {
        settings.chapter_label = label_template(settings.book_words().chapter);
    }
    let mut titles = Titles { language: settings.language.clone(), sources };
    chapters.iter_mut().for_each(|chapter| walk_blocks(&mut titles, &mut chapter.blocks));
}

/// The label of a division that is called `word`, with `{n}` for its number.
pub(super) fn label_template(word: &str) -> String {
    if word.contains("{n}") { word.to_owned() } else { format!("{word} {{n}}") }
}

/// Translates the titles that call-outs and theorems have from their kind.
struct Titles<'a> {
    language: Language,
    sources: &'a Sources,
}

impl Visitor for Titles<'_> {
    fn block(&mut self, block: &mut Block) {
        match &mut block.kind {
            BlockKind::Styled { style, body } => {
                if let Some(language) = language_of(style) {
                    return walk_blocks(&mut Titles { language, sources: self.sources }, body);
                }
            }
            BlockKind::Aside { title: Some(title), .. } => {
                // A title that stands in the source as it is printed is the author's own.
                if let Some(Inline { kind: InlineKind::Text(word), span }) = title.first_mut()
                    && let Some(own) = self.language.title_for(word)
                    && (span.is_nowhere()
                        || self.sources.text(span.file).get(span.start as usize..span.end as usize)
                            != Some(word.as_str()))
                {
                    *word = own.to_owned();
                }
            }
            _ => {}
        }
        self.within_block(block);
    }

    fn inlines(&mut self, _: &mut Vec<Inline>) {}
}
