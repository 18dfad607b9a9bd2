//! The outline of a glyph, as the data of an SVG path.

use std::fmt::Write;

use ttf_parser::{GlyphId, OutlineBuilder};

use super::Face;

impl Face {
    /// In whole font units, with y growing upward. `None` for a blank glyph.
    pub fn outline(&self, glyph: u16) -> Option<String> {
        let mut data = PathData::default();
        self.tables().outline_glyph(GlyphId(glyph), &mut data).map(|_| data.0)
    }
}

#[derive(Default)]
struct PathData(String);

impl PathData {
    fn step(&mut self, verb: char, numbers: &[f32]) {
        let numbers: Vec<String> = numbers.iter().map(|number| number.round().to_string()).collect();
        let _ = write!(self.0, "{verb}{}", numbers.join(" "));
    }
}

impl OutlineBuilder for PathData {
    fn move_to(&mut self, x: f32, y: f32) {
        self.step('M', &[x, y]);
    }
    fn line_to(&mut self, x: f32, y: f32) {
        self.step('L', &[x, y]);
    }
    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.step('Q', &[x1, y1, x, y]);
    }
    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.step('C', &[x1, y1, x2, y2, x, y]);
    }
    fn close(&mut self) {
        self.step('Z', &[]);
    }
}
