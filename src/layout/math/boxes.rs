//! The boxes that formulas are built of.

use crate::page::Item;
use crate::style::Length;

/// Marks about a baseline at zero.
#[derive(Clone, Default)]
pub(super) struct MathBox {
    pub width: Length,
    pub ascent: Length,
    pub descent: Length,
    /// How far its top leans out past `width`.
    pub italic: Length,
    /// Where an accent is centred, if the font says.
    pub accent_at: Option<Length>,
    /// What its shape adds to the distance of a subscript and of a superscript.
    pub script_kerns: [Length; 2],
    /// Whether it is one letter or sign, whose scripts sit at fixed heights.
    pub is_glyph: bool,
    pub items: Vec<Item>,
    /// The heights at which one row or line in it ends and the next starts.
    pub seams: Vec<Length>,
    /// Whether an array in it goes on below itself, which a reader may take for more rows.
    pub has_moved_columns: bool,
}

impl MathBox {
    pub fn height(&self) -> Length {
        self.ascent + self.descent
    }

    /// Adds `other` with its origin at `x` and `y`, and grows to hold it.
    pub fn place(&mut self, other: MathBox, x: Length, y: Length) {
        self.width = self.width.max(x + other.width);
        self.ascent = self.ascent.max(other.ascent - y);
        self.descent = self.descent.max(other.descent + y);
        self.items.extend(other.items.into_iter().map(|item| item.moved(x, y)));
        self.has_moved_columns |= other.has_moved_columns;
        self.seams.extend(other.seams.into_iter().map(|seam| seam + y));
    }

    pub fn append(&mut self, other: MathBox) {
        let (x, width) = (self.width, self.width + other.width);
        self.place(other, x, Length::ZERO);
        self.width = width;
    }

    /// Adds `room` above and below, and more where it would reach less far than `least`.
    pub fn pad(&mut self, room: Length, least: (Length, Length)) {
        (self.ascent, self.descent) = ((self.ascent + room).max(least.0), (self.descent + room).max(least.1));
    }

    /// `lines` one under another, on the baseline of the first.
    pub fn stack(lines: Vec<MathBox>) -> MathBox {
        let (mut whole, mut foot) = (MathBox::default(), None);
        for line in lines {
            let baseline = foot.map_or(Length::ZERO, |foot| foot + line.ascent);
            whole.seams.extend(foot);
            foot = Some(baseline + line.descent);
            whole.place(line, Length::ZERO, baseline);
        }
        whole
    }

    /// Moved up or down until its middle lies `axis` above the baseline.
    pub fn centred_on(self, axis: Length) -> MathBox {
        let down = (self.ascent - self.descent) / 2 - axis;
        let items = self.items.into_iter().map(|item| item.moved(Length::ZERO, down)).collect();
        let seams = self.seams.into_iter().map(|seam| seam + down).collect();
        MathBox { ascent: self.ascent - down, descent: self.descent + down, is_glyph: false, items, seams, ..self }
    }
}
