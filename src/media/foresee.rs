//! Listing the files of a book's pictures before it is bound, so that idle threads can load them meanwhile.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::document::{self, Block, BlockKind, Chapter, Inline, InlineKind, Visitor, walk_blocks};
use crate::source::Sources;

/// The files under the root that pictures name by their very paths.
///
/// Drawings come first, because their text may have to wait for a search of the system's fonts. Then come the largest,
/// so that the threads end together.
pub(crate) fn foresee(chapters: &mut [Chapter], sources: &Sources) -> Vec<PathBuf> {
    let mut lister = Lister { sources, files: BTreeSet::new() };
    chapters.iter_mut().for_each(|chapter| walk_blocks(&mut lister, &mut chapter.blocks));
    let mut files: Vec<PathBuf> = lister.files.into_iter().filter(|file| sources.root.has_file(file)).collect();
    files.sort_by_cached_key(|file| {
        let is_drawing = file.extension().is_some_and(|extension| extension == "svg");
        Reverse((is_drawing, file.metadata().map_or(0, |known| known.len())))
    });
    files
}

struct Lister<'a> {
    sources: &'a Sources,
    files: BTreeSet<PathBuf>,
}

impl Lister<'_> {
    fn note(&mut self, picture: &document::Picture) {
        // An address from the top of a site, or with a scheme, takes more to understand.
        if !picture.address.starts_with('/') && !picture.address.contains(':') {
            self.files.insert(self.sources.beside(picture.base, picture.address.trim()));
        }
    }
}

impl Visitor for Lister<'_> {
    fn block(&mut self, block: &mut Block) {
        self.within_block(block);
        if let BlockKind::Figure(figure) = &block.kind {
            self.note(&figure.picture);
        }
    }

    fn inline(&mut self, inline: &mut Inline) {
        match &inline.kind {
            InlineKind::Picture(picture) => self.note(picture),
            _ => self.within_inline(inline),
        }
    }
}
