//! Colours.

use std::fmt;

/// An sRGB colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Color(pub u8, pub u8, pub u8);

impl Color {
    pub const BLACK: Color = Color(0, 0, 0);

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
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0, self.1, self.2)
    }
}
