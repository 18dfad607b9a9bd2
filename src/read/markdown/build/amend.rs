//! What attributes do to each kind of block.

use super::Builder;
use crate::document::{Block, BlockKind, Command, Figure, Heading, Inline, InlineKind, Label, Namespace, Side};
use crate::read::html::{Look, Piece, apply_look, captioned};
use crate::read::markdown::attributes::{Attributes, Sign};
use crate::read::markdown::{Passage, callouts, labels, listing, tex};
use crate::source::Problem;

impl Builder<'_, '_, '_> {
    /// Applies `attributes` to the block that was added last.
    pub(super) fn amend_last(&mut self, mut attributes: Attributes) -> Result<(), Problem> {
        let span = attributes.span;
        let stated = attributes.any(&["caption", "lst-cap", "fig-cap", "tbl-cap"]).map(|text| Passage::new(text, span));
        let mut caption = attributes.caption.take().or(stated).map(|text| self.phrase(&text)).transpose()?;
        let mut block = match self.tree.take_last() {
            Some(Piece::Block(block)) => block,
            other => {
                other.into_iter().for_each(|piece| self.tree.push(piece));
                Block::placeholder(span)
            }
        };
        block.labels.extend(attributes.get("id").map(labels::label));
        caption.iter_mut().for_each(|caption| block.labels.extend(take_labels(caption)));
        let title = || attributes.get("title").map(|title| vec![Inline::text(title, span)]);
        let mut look = Look { labels: Vec::new(), ..Look::of_classes(&attributes) };
        match &mut block.kind {
            BlockKind::Heading(heading) => {
                shape_heading(heading, &attributes);
                look = Look::default();
            }
            BlockKind::Code(code) => {
                listing::decorate(code, &attributes);
                look = Look::default();
            }
            BlockKind::Figure(figure) => {
                shape_figure(figure, &attributes);
                (caption, look) = (caption.or_else(title), Look::default());
            }
            BlockKind::Table(_) => (caption, look) = (caption.or_else(title), Look::default()),
            BlockKind::Aside { tone, .. } => *tone = attributes.classes().find_map(callouts::tone).unwrap_or(*tone),
            BlockKind::Equation { numbered, .. } => {
                *numbered |= block.labels.iter().any(|label| label.space == Namespace::Equation)
            }
            _ => {}
        }
        if attributes.has_class("appendix") && matches!(block.kind, BlockKind::Heading(Heading { level: 1, .. })) {
            self.tree.push(Piece::Block(Block::new(BlockKind::Command(Command::Appendix), span)));
        }
        let blocks = captioned(vec![block], caption.filter(|caption| !caption.is_empty()), span);
        apply_look(look, blocks, span).into_iter().for_each(|block| self.tree.push(Piece::Block(block)));
        Ok(())
    }
}

/// A label in a caption names what is captioned.
fn take_labels(caption: &mut Vec<Inline>) -> Vec<Label> {
    let anchors = caption.extract_if(.., |inline| matches!(inline.kind, InlineKind::Anchor(..)));
    let label = |inline: Inline| {
        if let InlineKind::Anchor(own, _) = inline.kind { Some(labels::label(&own.name)) } else { None }
    };
    let labels = anchors.filter_map(label).collect();
    crate::read::html::trim(caption);
    labels
}

fn shape_heading(heading: &mut Heading, attributes: &Attributes) {
    heading.numbered &= !attributes.has_class("unnumbered");
    heading.listed &= !attributes.has_class("unlisted");
    if attributes.has_class("part") {
        heading.level = 0;
    }
    if let Some(style) = Look::of(attributes).style {
        heading.content = vec![Inline::styled(*style, std::mem::take(&mut heading.content), attributes.span)];
    }
}

pub(crate) fn shape_figure(figure: &mut Figure, attributes: &Attributes) {
    let size = |name: &str| attributes.css(name).or(attributes.get(name)).and_then(tex::length);
    let picture = &mut figure.picture;
    (picture.width, picture.height) = (size("width").or(picture.width), size("height").or(picture.height));
    picture.description = attributes.any(&["alt", "fig-alt"]).map(str::to_owned).or(picture.description.take());
    // Markua has `float` for this, and its `align` lets no text flow round.
    figure.float = match attributes
        .css("float")
        .or(attributes.get("float"))
        .or(attributes.get("align").filter(|_| attributes.sign == Sign::Equals))
    {
        Some("left") => Some(Side::Left),
        Some("right") => Some(Side::Right),
        _ => figure.float,
    };
    figure.plate |= attributes.has_class("plate") || attributes.switch("fullbleed") == Some(true);
}
