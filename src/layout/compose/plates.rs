//! Composing plates: pictures that have a page to themselves.

use super::{Composer, Scope};
use crate::document::{AnchorId, Figure};
use crate::layout::draft::Draft;
use crate::page::{Role, Tag};
use crate::source::Span;

/// A page to put in after the one that its place in the text falls on.
pub(in crate::layout) struct Plate<'a> {
    pub place: AnchorId,
    pub kind: PlateKind<'a>,
}

pub(in crate::layout) enum PlateKind<'a> {
    /// The picture fills the sheet.
    Bleeding { figure: &'a Figure, tag: Tag, span: Span },
    /// It stands whole within the margins, above its caption.
    Captioned(Vec<Draft<'a>>),
}

impl<'a> Composer<'a, '_> {
    pub(super) fn plate(&mut self, figure: &'a Figure, place: AnchorId, span: Span, scope: &Scope<'a>) {
        let kind = if figure.caption.content.is_empty() {
            let description = figure.picture.alternative().map(str::to_owned);
            PlateKind::Bleeding {
                figure,
                tag: self.structure.add(Role::Figure { description }, scope.parent, span),
                span,
            }
        } else {
            let page = Scope::new(scope.style.clone(), scope.parent, self.area);
            PlateKind::Captioned(self.nested(|composer| composer.figure(figure, span, &page)))
        };
        self.plates.push(Plate { place, kind });
    }
}
