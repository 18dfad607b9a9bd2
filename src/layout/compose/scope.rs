//! What a block inherits: its type, its indents and the frames round it.

use std::sync::Arc;

use crate::document::Extent;
use crate::layout::context::Context;
use crate::layout::draft::Frame;
use crate::layout::geometry::{Region, Side, Sides};
use crate::layout::picture::length_of;
use crate::layout::type_style::TypeStyle;
use crate::media::PIXEL;
use crate::page::Tag;
use crate::style::{Align, Length};

/// What a block takes from those round it.
#[derive(Clone)]
pub(in crate::layout) struct Scope<'a> {
    pub style: TypeStyle<'a>,
    pub parent: Tag,
    /// The column that it stands in, and its indents from the edges of that.
    pub region: Region,
    pub insets: Sides<Length>,
    pub frames: Option<Arc<[Frame]>>,
    /// The direction of the list, quotation or table round it.
    pub right_to_left: Option<bool>,
    /// Whether the author set the alignment, so that left and right mean what they say.
    pub aligned: bool,
    pub list_depth: usize,
    /// In running text paragraphs may be indented. In a list, box or cell a small gap parts them.
    pub is_running_text: bool,
}

impl<'a> Scope<'a> {
    pub fn new(style: TypeStyle<'a>, parent: Tag, region: Region) -> Scope<'a> {
        Scope {
            style,
            parent,
            region,
            insets: Sides::NONE,
            frames: None,
            right_to_left: None,
            aligned: false,
            list_depth: 0,
            is_running_text: true,
        }
    }

    /// The side on which lines start.
    pub fn start(&self) -> Side {
        if self.right_to_left == Some(true) { Side::Right } else { Side::Left }
    }

    /// A scope in the same type for a column of its own, such as a cell or caption.
    pub fn apart(&self, parent: Tag) -> Scope<'a> {
        Scope::new(self.style.clone(), parent, self.region)
    }

    /// The alignment that the author gave, which holds for pictures, tables and listings as for text.
    pub fn alignment(&self) -> Option<Align> {
        Some(self.style.align).filter(|_| self.aligned)
    }

    pub fn room(&self) -> Length {
        self.region.width - self.insets.sum()
    }

    /// The region less the indents.
    pub fn inner_region(&self) -> Region {
        Region { width: self.room(), ..self.region }
    }

    /// What is left of the room beside something that is `width` wide.
    pub fn spare(&self, width: Option<Extent>) -> Length {
        let room = self.room();
        width.map_or(Length::ZERO, |width| (room - length_of(width, room, self.style.size, PIXEL)).positive())
    }

    /// Indents one side as far as room allows: deep nesting stops moving in before it squeezes the text.
    pub fn indent(&mut self, side: Side, by: Length, cx: &Context<'a>) {
        let spare = (self.room() - self.region.narrowest(cx.em)).positive();
        self.insets[side] += by.min(spare);
    }
}
