//! Lengths in fixed point, so that every machine and thread count breaks alike.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// A distance in 1/65536 of a PostScript point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Length(pub i64);

impl Length {
    pub const ZERO: Length = Length(0);
    pub const POINT: Length = Length(1 << 16);
    /// Longer than any line or page, yet safe to add and scale.
    pub const ENDLESS: Length = Length(1 << 44);

    pub const fn points(points: f64) -> Length {
        let bounded = points.clamp(-1e8, 1e8) * 65536.0;
        Length((if bounded < 0.0 { bounded - 0.5 } else { bounded + 0.5 }) as i64)
    }

    pub fn to_points(self) -> f64 {
        self.0 as f64 / 65536.0
    }

    pub fn scaled(self, factor: f64) -> Length {
        Length::points(self.to_points() * factor)
    }

    /// How many times `other` goes into this length.
    pub fn ratio(self, other: Length) -> f64 {
        self.0 as f64 / other.0.max(1) as f64
    }

    pub fn abs(self) -> Length {
        Length(self.0.abs())
    }

    /// This length, or none if it is negative.
    pub fn positive(self) -> Length {
        Length(self.0.max(0))
    }
}

impl Add for Length {
    type Output = Length;
    fn add(self, other: Length) -> Length {
        Length(self.0 + other.0)
    }
}

impl Sub for Length {
    type Output = Length;
    fn sub(self, other: Length) -> Length {
        Length(self.0 - other.0)
    }
}

impl Neg for Length {
    type Output = Length;
    fn neg(self) -> Length {
        Length(-self.0)
    }
}

impl Mul<i64> for Length {
    type Output = Length;
    fn mul(self, times: i64) -> Length {
        Length(self.0 * times)
    }
}

impl Div<i64> for Length {
    type Output = Length;
    fn div(self, parts: i64) -> Length {
        Length(self.0 / parts)
    }
}

impl AddAssign for Length {
    fn add_assign(&mut self, other: Length) {
        self.0 += other.0;
    }
}

impl SubAssign for Length {
    fn sub_assign(&mut self, other: Length) {
        self.0 -= other.0;
    }
}

impl Sum for Length {
    fn sum<I: Iterator<Item = Length>>(lengths: I) -> Length {
        lengths.fold(Length::ZERO, Add::add)
    }
}

/// A length as a setting gives it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Dimension {
    Absolute(Length),
    /// Times a font size.
    Ems(f64),
    /// Times the line height of the body text.
    Lines(f64),
}

impl Default for Dimension {
    fn default() -> Dimension {
        Dimension::Absolute(Length::ZERO)
    }
}

impl Dimension {
    pub fn parse(text: &str) -> Option<Dimension> {
        let text = text.trim().to_ascii_lowercase();
        let (number, unit) = text.split_at(text.find(|c: char| c.is_ascii_alphabetic()).unwrap_or(text.len()));
        let number = number.trim().parse::<f64>().ok().filter(|number| (0.0..=20_000.0).contains(number))?;
        let points = match unit {
            "em" => return Some(Dimension::Ems(number)),
            "lh" => return Some(Dimension::Lines(number)),
            "pt" => 1.0,
            "pc" => 12.0,
            "mm" => 72.0 / 25.4,
            "cm" => 72.0 / 2.54,
            "in" => 72.0,
            "" if number == 0.0 => 0.0,
            _ => return None,
        };
        Some(Dimension::Absolute(Length::points(number * points)))
    }

    pub fn resolve(self, em: Length, line: Length) -> Length {
        match self {
            Dimension::Absolute(length) => length,
            Dimension::Ems(times) => em.scaled(times),
            Dimension::Lines(times) => line.scaled(times),
        }
    }
}
