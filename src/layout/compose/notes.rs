//! Composing footnotes.

use super::Composer;
use super::phrases::Phrase;
use crate::document::{NoteId, Target};
use crate::layout::geometry::Footnote;
use crate::layout::text::Text;
use crate::layout::type_style::TypeStyle;
use crate::page::{Role, Tag};

impl<'a> Composer<'a, '_> {
    /// Composes a note, and gives its place among the section's notes. One that a note calls goes on after that note.
    pub fn note(&mut self, note: NoteId, parent: Tag) -> Option<Footnote> {
        if let Some(inner) = &mut self.inner_notes {
            inner.push((note, parent));
            return None;
        }
        let cx = self.cx;
        let style = TypeStyle::note(cx);
        self.inner_notes = Some(vec![(note, parent)]);
        let drafts = self.nested(|composer| {
            let mut done = 0;
            while let Some(&(id, parent)) = composer.inner_notes.as_ref().and_then(|notes| notes.get(done)) {
                done += 1;
                let note = &cx.document.notes[id.0 as usize];
                let parent = composer.structure.add(Role::Note, parent, note.span);
                let mut scope = composer.outermost(style.clone(), parent);
                scope.indent(scope.start(), style.length(cx.settings.looks.note.indent, cx), cx);
                let mut lead = Text::new(style.clone());
                let label = cx.settings.note_label.replace("{n}", &note.number);
                let mut phrase =
                    Phrase::new(&style, composer.structure.add(Role::Label, scope.parent, note.span), scope.region);
                composer.link(&mut phrase, &Target::Anchor(note.call), || label.clone(), note.span);
                composer.add(&format!("{label} "), &mut lead, &phrase, note.span);
                composer.flow.next.anchors.push(note.anchor);
                (composer.flow.lead, composer.flow.after_prose) = (Some(lead), false);
                composer.blocks(&note.body, &scope);
                if let Some(lead) = composer.flow.lead.take() {
                    composer.push_text(lead, note.span, &scope);
                }
            }
        });
        self.inner_notes = None;
        self.notes.push(drafts);
        Some(Footnote(self.notes.len() - 1))
    }
}
