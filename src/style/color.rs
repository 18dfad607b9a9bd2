//! Colours.

use std::fmt;

/// An sRGB colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Color(pub u8, pub u8, pub u8);

impl Color {
    pub const BLACK: Color = Color(0, 0, 0);
    pub const WHITE: Color = Color(255, 255, 255);

    /// Reads a CSS colour: a name in any letter case, `#rgb`, `#rrggbb` or `rgb(…)`.
    pub fn parse(text: &str) -> Option<Color> {
        let color: svgtypes::Color = text.trim().parse().ok()?;
        (color.alpha > 0).then_some(Color(color.red, color.green, color.blue))
    }

    /// This colour thinned with white, to stand behind text.
    pub fn tint(self, percent: u16) -> Color {
        let thin = |channel: u8| (255 - (255 - u16::from(channel)) * percent / 100) as u8;
        Color(thin(self.0), thin(self.1), thin(self.2))
    }

    /// This colour darkened with so much black.
    pub fn shade(self, percent: u16) -> Color {
        let darken = |channel: u8| (u16::from(channel) * (100 - percent) / 100) as u8;
        Color(darken(self.0), darken(self.1), darken(self.2))
    }

    /// How light it looks, from 0 to 1. The square stands in for sRGB's curve, and is the same on every machine.
    fn luminance(self) -> f64 {
        let linear = |channel: u8| (f64::from(channel) / 255.0).powi(2);
        0.2126 * linear(self.0) + 0.7152 * linear(self.1) + 0.0722 * linear(self.2)
    }

    /// The ratio of contrast, as WCAG defines it: from 1 for none to 21 for black on white.
    pub fn contrast(self, other: Color) -> f64 {
        let (a, b) = (self.luminance() + 0.05, other.luminance() + 0.05);
        a.max(b) / a.min(b)
    }

    /// This colour, darkened or lightened just enough to be read on `ground`.
    pub fn legible_on(self, ground: Color) -> Color {
        const LEAST_CONTRAST: f64 = 4.0;
        let is_legible = |color: &Color| color.contrast(ground) >= LEAST_CONTRAST;
        match ground.contrast(Color::BLACK) >= ground.contrast(Color::WHITE) {
            true => (0..100).step_by(5).map(|percent| self.shade(percent)).find(is_legible).unwrap_or(Color::BLACK),
            false => Some(self).filter(is_legible).unwrap_or(Color::WHITE),
        }
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0, self.1, self.2)
    }
}
