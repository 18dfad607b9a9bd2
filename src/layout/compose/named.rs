//! Composing blocks in a named style, and the breaks between scenes.

use super::{Composer, Scope};
use crate::document::Block;
use crate::layout::geometry::{Glue, Keep};
use crate::layout::text::Text;
use crate::layout::type_style::TypeStyle;
use crate::page::{Role, Tag};
use crate::source::Span;
use crate::style::{Align, Look, SceneBreak};

/// What shows where an empty line between scenes would be lost at the top or foot of a page.
const MARK_AT_TURN: &str = "⁂";

impl<'a> Composer<'a, '_> {
    /// The look under `styles` with this name. Binding leaves no name that has none.
    pub(super) fn style_named(&self, name: &str) -> Look {
        self.cx.settings.styles.get(name).cloned().unwrap_or_default()
    }

    pub(in crate::layout) fn named(&mut self, name: &str, body: &'a [Block], span: Span, scope: &Scope<'a>) {
        let (cx, look) = (self.cx, self.style_named(name));
        let mut inner = self.enter(if name == "epigraph" { Role::Quote } else { Role::Division }, span, body, scope);
        inner.style = scope.style.with_look(&look, cx);
        inner.aligned |= matches!(look.align, Some(Align::Center | Align::Right));
        inner.style.hyphenate &= !matches!(name, "epigraph" | "dedication");
        let indent = scope.style.length(look.indent, cx);
        inner.indent(inner.start(), indent, cx);
        if !matches!(name, "verse" | "epigraph") {
            inner.indent(inner.start().other(), indent, cx);
        }
        if name == "epigraph-source" {
            self.hold(Glue::fixed(scope.style.length(look.space_before, cx)));
        }
        self.displayed(&look, scope, |composer| {
            composer.framed(look.background, look.rule, inner.style.size * 3 / 4, &inner, |composer, inner| {
                composer.blocks(body, inner)
            });
        });
        // An epigraph is often in smaller type, and the text after it returns to the lines of the other pages.
        self.flow.next.starts_on_grid |= name == "epigraph" && !self.flow.is_nested;
    }

    pub(super) fn scene_break(&mut self, span: Span, scope: &Scope<'a>) {
        let look = self.style_named("ornament");
        match &self.cx.settings.scene_break {
            SceneBreak::Ornament(sign) => {
                let text = self.ornament(sign, &look, span, scope);
                self.displayed(&look, scope, |composer| composer.push_text(text, span, scope));
                self.keep(Keep::Together);
            }
            SceneBreak::Space | SceneBreak::Rule => {
                let mut text = self.ornament(MARK_AT_TURN, &look, span, scope);
                text.format.shows_only_at_turn = true;
                self.push_text(text, span, scope);
            }
        }
    }

    /// A line that is only decoration.
    pub(super) fn ornament(&self, sign: &str, look: &Look, span: Span, scope: &Scope<'a>) -> Text<'a> {
        let style = TypeStyle { hyphenate: false, ..scope.style.with_look(look, self.cx) };
        Text::plain(&self.tidy(sign, "", &style, span), &style, span.slice(0..0), Tag::ARTIFACT)
    }
}
