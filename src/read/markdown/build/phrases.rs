//! Emphasis, code, links and pictures, with the attributes that may follow them.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Tag, TagEnd};

use super::amend::shape_figure;
use super::events::Reading;
use super::{Builder, Opened};
use crate::document::{Figure, Inline, InlineKind, Picture, Style};
use crate::read::html::{Element, Look, Piece, Role, words};
use crate::read::markdown::attributes::Attributes;
use crate::read::markdown::listing::{self, Excerpt};
use crate::read::markdown::steps::{Owner, Step};
use crate::read::markdown::{Dialect, Passage, labels};
use crate::source::{Problem, Span};

/// In Markua, a resource with any other extension is a listing.
const MEDIA: [&str; 14] =
    ["png", "jpg", "jpeg", "gif", "svg", "svgz", "webp", "bmp", "tif", "tiff", "pdf", "mp3", "mp4", "webm"];

impl Builder<'_, '_, '_> {
    pub(super) fn start_phrase(&mut self, tag: Tag, range: Range<usize>, reading: &mut Reading) -> Result<(), Problem> {
        let span = reading.passage.span(range.clone());
        let attributes = reading.attributes_after(range.end);
        let look = attributes.as_deref().map(Look::of_classes).unwrap_or_default();
        let mut element = Element { role: Role::Phrase, look, span };
        match tag {
            Tag::Emphasis => element.look.style.get_or_insert_default().italic = true,
            Tag::Strong => element.look.style.get_or_insert_default().bold = true,
            Tag::Link { link_type: LinkType::Email, dest_url, .. } => {
                element.role = Role::Link((self.tree.target)(&format!("mailto:{dest_url}")));
            }
            Tag::Link { link_type, dest_url, .. } => {
                if matches!(
                    link_type,
                    LinkType::ReferenceUnknown | LinkType::CollapsedUnknown | LinkType::ShortcutUnknown
                ) {
                    self.tree.sources.charge(dest_url.len(), span)?;
                }
                // A style would take a linked picture into the line.
                element.look.style.take_if(|_| reading.masked[range.clone()].starts_with("[!["));
                element.role = Role::Link((self.tree.target)(reading.destination(range).unwrap_or(&dest_url)));
            }
            Tag::Image { dest_url, title, id, .. } => {
                let defined = self.page.links.borrow().get(&id).map(|link| Attributes::among(&link.attributes, span));
                let attributes = attributes.or(defined.filter(|list| !list.attributes.is_empty()));
                let address = reading.destination(range).unwrap_or(&dest_url).to_owned();
                return self.picture(&address, &title, attributes, span, reading);
            }
            _ => element.look.style.get_or_insert_default().strike = true,
        }
        self.open(element, Opened::Element)
    }

    fn picture(
        &mut self,
        address: &str,
        title: &str,
        attributes: Option<Attributes>,
        span: Span,
        reading: &mut Reading,
    ) -> Result<(), Problem> {
        let options = self.page.options;
        let extension = address.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase());
        if options.dialect == Dialect::Markua
            && !address.contains("//")
            && extension.is_some_and(|own| !MEDIA.contains(&own.as_str()))
        {
            let mut caption = Passage::default();
            for (event, range) in (&mut *reading.events).take_while(|(event, _)| *event != Event::End(TagEnd::Image)) {
                if matches!(event, Event::Text(_) | Event::Code(_)) {
                    caption.copy(reading.passage, range);
                }
            }
            let captioned = Attributes::captioned(caption);
            return self.run([
                Step::Excerpt(Excerpt::whole(address, span)),
                Step::Attributes(Owner::PreviousBlock, captioned),
            ]);
        }
        // Pandoc makes a caption of the description. In plain Markdown, attributes in its manner ask for the same.
        let is_captioned = options.is_pandoc()
            || matches!(options.dialect, Dialect::Markua | Dialect::D2lBook)
            || (options.dialect == Dialect::Auto && attributes.is_some());
        let mut figure = Box::new(Figure::new(Picture::new(address, self.tree.base)));
        figure.caption.content.extend((!title.is_empty()).then(|| Inline::text(title, span)));
        let shape = move |content: Vec<Inline>| {
            figure.picture.description = Some(words(&content)).filter(|words| !words.trim().is_empty());
            if is_captioned && !content.is_empty() {
                figure.caption.content = content;
            }
            let label = attributes.as_ref().and_then(|attributes| attributes.get("id")).map(labels::label);
            let anchor = label.map(|label| Piece::Inline(Inline::new(InlineKind::Anchor(Box::new(label), None), span)));
            attributes.iter().for_each(|attributes| shape_figure(&mut figure, attributes));
            let is_dark = attributes.is_some_and(|attributes| attributes.is_for_dark_screens());
            anchor.into_iter().chain(Piece::picture(figure, span).filter(|_| !is_dark)).collect()
        };
        self.open(Element::new(Role::Line(Box::new(shape)), span), Opened::Element)
    }

    pub(super) fn code_span(&mut self, text: &str, range: Range<usize>, reading: &mut Reading) -> Result<(), Problem> {
        let (passage, dialect) = (reading.passage, self.page.options.dialect);
        let span = passage.span(range.clone());
        // The search for extensions may have paired the backticks in another way.
        let is_masked = reading.marks.range(range.clone()).next().is_some();
        let text = if is_masked { passage.text[range.clone()].trim_matches('`').trim() } else { text };
        let margin = range.len().saturating_sub(text.len()) / 2;
        let inside = passage.span(range.start + margin..range.end - margin);
        if let Some(format) = reading.attributes_after(range.end).as_ref().and_then(|attributes| attributes.get("raw"))
        {
            return self.run(listing::raw(format, Passage::new(text, inside), self.page));
        }
        // Python-Markdown names the language of a phrase as in `#!python len(x)`.
        let named =
            text.strip_prefix("#!").and_then(|rest| rest.split_once(' ')).filter(|_| dialect == Dialect::MkDocs);
        let text =
            named.filter(|(language, _)| language.chars().all(char::is_alphanumeric)).map_or(text, |(_, code)| code);
        let code = Inline::styled(Style::with(|style| style.code = true), vec![Inline::text(text, inside)], span);
        self.tree.push(Piece::Inline(code));
        Ok(())
    }

    /// Makes a link of a bare address, unless it is the text of one already.
    pub(super) fn address(&mut self, address: &str, span: Span) -> Result<(), Problem> {
        let text = Step::text(address, span);
        match self.tree.within(|role| matches!(role, Role::Link(_))) {
            true => self.run([text]),
            false => self.run([Step::open(Role::Link((self.tree.target)(address)), span), text]),
        }
    }
}

impl Reading<'_> {
    /// Takes the attributes that touch the end of a phrase.
    fn attributes_after(&mut self, end: usize) -> Option<Attributes> {
        // The range of a link stops short of the `[]` that repeats its label.
        let end = end + if self.masked[end..].starts_with("[]") { 2 } else { 0 };
        match self.marks.get_mut(&end)?.steps.pop_if(|step| matches!(step, Step::Attributes(Owner::Phrase, _)))? {
            Step::Attributes(_, attributes) => Some(attributes),
            _ => None,
        }
    }

    /// The destination of the link at `range`, if it was masked.
    fn destination(&self, range: Range<usize>) -> Option<&str> {
        match self.marks.range(range.clone()).next_back()? {
            (_, mark) if mark.end + 1 != range.end => None,
            (_, mark) => mark
                .steps
                .iter()
                .find_map(|step| if let Step::Destination(address) = step { Some(&**address) } else { None }),
        }
    }
}
