//! One font at one weight and slant, with its metrics.

use std::sync::{Arc, OnceLock};

use ttf_parser::{GlyphId, Permissions, RasterImageFormat, Tag};

use crate::source::digest;
use crate::style::Length;

pub(super) type FontData = Arc<dyn AsRef<[u8]> + Send + Sync>;

/// Which of a family's four styles is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Variant {
    pub bold: bool,
    pub italic: bool,
}

/// The dashes and quotation marks.
pub(super) const PUNCTUATION: std::ops::RangeInclusive<char> = '\u{2010}'..='\u{2027}';

type Tables<'a> = rustybuzz::Face<'a>;

self_cell::self_cell!(
    struct Parsed {
        owner: FontData,
        #[covariant]
        dependent: Tables,
    }
);

pub(crate) struct Face {
    parsed: Parsed,
    /// The face's place in its collection.
    pub index: u32,
    pub family: String,
    /// The PostScript name, with what was done to the font to get this face.
    pub name: String,
    /// Coordinates on the axes of a variable font.
    pub axes: Vec<([u8; 4], f32)>,
    /// The style that it stands for in its family.
    pub is: Variant,
    /// What the font lacks, and the writer must fake.
    pub synthetic: Variant,
    pub units_per_em: i64,
    pub has_color: bool,
    pub has_outlines: bool,
    /// A glyph without ink or width if the font has one, else its space.
    pub blank: u16,
    /// A bit for each of the characters that are asked after all the time: ASCII, and the dashes and quotation marks.
    ascii: u128,
    punctuation: u32,
    digest: OnceLock<String>,
}

impl std::fmt::Debug for Face {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)
    }
}

/// How much of a font may go into a document.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Embedding {
    Free,
    /// All its glyphs, or none.
    Whole,
    Barred,
}

/// A line drawn along text, in font units: its top above the baseline, and its thickness.
pub(crate) struct Stripe {
    pub top: i32,
    pub thickness: i32,
}

impl Face {
    /// The nearest that the font in `data` comes to `wanted`. `None` if it is damaged.
    pub(super) fn new(data: FontData, info: &fontdb::FaceInfo, wanted: Variant) -> Option<Face> {
        let mut axes = Vec::new();
        let mut has =
            Variant { bold: info.weight.0 >= 600 || is_named_bold(info), italic: info.style != fontdb::Style::Normal };
        let parsed = Parsed::try_new(data, |data| {
            let mut tables = Tables::from_slice((**data).as_ref(), info.index).ok_or(())?;
            for axis in tables.variation_axes() {
                let value = match &axis.tag.to_bytes() {
                    b"wght" => {
                        has.bold = axis.max_value >= 600.0;
                        if wanted.bold { 700.0 } else { 400.0 }
                    }
                    b"ital" | b"slnt" if wanted.italic && !has.italic => {
                        has.italic = true;
                        if axis.tag == Tag::from_bytes(b"ital") { 1.0 } else { -12.0 }
                    }
                    _ => axis.def_value,
                };
                let value = f32::max(value, axis.min_value).min(axis.max_value);
                tables.set_variation(axis.tag, value);
                axes.push((axis.tag.to_bytes(), value));
            }
            Ok::<_, ()>(tables)
        })
        .ok()?;
        let tables = parsed.borrow_dependent();
        let found = tables.tables();
        let has_color = found.cbdt.is_some() || found.sbix.is_some() || found.colr.is_some() || found.svg.is_some();
        let has_outlines = found.glyf.is_some() || found.cff.is_some() || found.cff2.is_some();
        if !(has_color || has_outlines) || found.hmtx.is_none() || found.cmap.is_none() {
            return None;
        }
        let synthetic = Variant { bold: wanted.bold && !has.bold, italic: wanted.italic && !has.italic };
        let mut name: String =
            info.post_script_name.chars().filter(|c| c.is_ascii_alphanumeric() || *c == '-').take(80).collect();
        for (_, weight) in axes.iter().filter(|(tag, _)| tag == b"wght") {
            name += &format!("-{weight}");
        }
        Some(Face {
            index: info.index,
            family: info.families.first().map(|(family, _)| family.clone()).unwrap_or_default(),
            name,
            axes,
            is: wanted,
            synthetic,
            units_per_em: tables.units_per_em().into(),
            has_color,
            has_outlines,
            blank: blank_of(tables),
            ascii: (0..128u8).filter(|byte| has_glyph(tables, char::from(*byte))).map(|byte| 1 << byte).sum(),
            punctuation: PUNCTUATION.enumerate().filter(|(_, c)| has_glyph(tables, *c)).map(|(bit, _)| 1 << bit).sum(),
            digest: OnceLock::new(),
            parsed,
        })
    }

    pub fn tables(&self) -> &rustybuzz::Face<'_> {
        self.parsed.borrow_dependent()
    }

    pub fn data(&self) -> &[u8] {
        (**self.parsed.borrow_owner()).as_ref()
    }

    /// The font file, for a library that wants to own it.
    pub fn source(&self) -> fontdb::Source {
        fontdb::Source::Binary(Arc::clone(self.parsed.borrow_owner()))
    }

    /// Sixteen hexadecimal digits that stand for the font file's content.
    pub fn digest(&self) -> &str {
        self.digest.get_or_init(|| digest(self.data()))
    }

    pub fn covers(&self, c: char) -> bool {
        match c {
            _ if c.is_ascii() => self.ascii >> c as u32 & 1 == 1,
            _ if PUNCTUATION.contains(&c) => self.punctuation >> (c as u32 - *PUNCTUATION.start() as u32) & 1 == 1,
            _ => needs_no_glyph(c) || has_glyph(self.tables(), c),
        }
    }

    pub(super) fn covers_printable_ascii(&self) -> bool {
        const PRINTABLE: u128 = (1 << 0x7F) - (1 << b' ');
        self.ascii & PRINTABLE == PRINTABLE
    }

    /// Whether the glyph of `c` reaches plainly below the baseline.
    pub fn descends(&self, c: char) -> bool {
        let ink = self.tables().glyph_index(c).and_then(|glyph| self.tables().glyph_bounding_box(glyph));
        ink.is_some_and(|ink| i64::from(ink.y_min) < -self.units_per_em / 20)
    }

    /// The height of a capital letter, in ems.
    pub fn cap_height(&self) -> f64 {
        let ink = self.tables().glyph_index('H').and_then(|glyph| self.tables().glyph_bounding_box(glyph));
        ink.map_or(0.7, |ink| f64::from(ink.y_max) / self.units_per_em as f64).clamp(0.5, 1.0)
    }

    /// Whether its words slope down across the baseline, and so need twice the usual height.
    pub fn is_nastaliq(&self) -> bool {
        ["Nastaliq", "Nastaleeq", "Nastaʿlīq"].iter().any(|name| self.family.contains(name))
    }

    pub fn has_feature(&self, tag: &[u8; 4]) -> bool {
        let mut features = self.tables().tables().gsub.into_iter().flat_map(|table| table.features);
        features.any(|feature| feature.tag == Tag::from_bytes(tag))
    }

    pub fn is_color_glyph(&self, glyph: u16) -> bool {
        let (tables, glyph) = (self.tables(), GlyphId(glyph));
        self.has_color
            && (tables.is_color_glyph(glyph)
                || tables.glyph_raster_image(glyph, u16::MAX).is_some()
                || tables.glyph_svg_image(glyph).is_some())
    }

    /// The PNG file of a glyph that is a bitmap, with its left, top, width and height in ems from the glyph's origin.
    pub fn bitmap(&self, glyph: u16) -> Option<(&[u8], [f64; 4])> {
        let image = self.tables().glyph_raster_image(GlyphId(glyph), u16::MAX)?;
        let em = f64::from(image.pixels_per_em.max(1));
        let (width, height) = (f64::from(image.width) / em, f64::from(image.height) / em);
        let frame = [f64::from(image.x) / em, -f64::from(image.y) / em - height, width, height];
        (image.format == RasterImageFormat::PNG).then_some((image.data, frame))
    }

    /// What the font's own bits allow. One that has no such bits bars nothing.
    pub fn embedding(&self) -> Embedding {
        match self.tables().tables().os2 {
            Some(bits) if bits.permissions() == Some(Permissions::Restricted) => Embedding::Barred,
            Some(bits) if !bits.is_outline_embedding_allowed() => Embedding::Barred,
            Some(bits) if !bits.is_subsetting_allowed() => Embedding::Whole,
            _ => Embedding::Free,
        }
    }

    /// Font units as a length at `size`.
    pub fn scale(&self, units: impl Into<i64>, size: Length) -> Length {
        Length(units.into().saturating_mul(size.0) / self.units_per_em)
    }

    /// A length at `size` as the nearest number of font units.
    pub fn units(&self, length: Length, size: Length) -> i32 {
        (length.ratio(size) * self.units_per_em as f64).round() as i32
    }

    pub fn underline(&self) -> Stripe {
        self.stripe(self.tables().underline_metrics(), -0.1)
    }

    pub fn strikeout(&self) -> Stripe {
        self.stripe(self.tables().strikeout_metrics(), 0.28)
    }

    fn stripe(&self, stated: Option<ttf_parser::LineMetrics>, usual_top: f64) -> Stripe {
        let em = self.units_per_em as f64;
        match stated.filter(|metrics| metrics.thickness > 0) {
            Some(metrics) => Stripe { top: metrics.position.into(), thickness: metrics.thickness.into() },
            None => Stripe { top: (em * usual_top) as i32, thickness: (em * 0.05) as i32 },
        }
    }

    /// The size and the rise of a superscript or subscript, in ems. Fonts state some wild values, hence the bounds.
    pub fn script(&self, raised: bool) -> (f64, f64) {
        let stated = if raised { self.tables().superscript_metrics() } else { self.tables().subscript_metrics() };
        let em = self.units_per_em as f64;
        let (size, offset) =
            stated.map_or((0.0, 0.0), |m| (f64::from(m.y_size) / em, f64::from(m.y_offset).abs() / em));
        (size.clamp(0.65, 0.75), if raised { offset.clamp(0.3, 0.4) } else { -offset.clamp(0.12, 0.2) })
    }
}

/// Some bold fonts, Noto Nastaliq Urdu among them, state the regular weight.
pub(super) fn is_named_bold(info: &fontdb::FaceInfo) -> bool {
    info.post_script_name.ends_with("-Bold")
}

fn blank_of(tables: &Tables<'_>) -> u16 {
    let mut blanks = ['\u{200B}', '\u{FEFF}'].into_iter().filter_map(|c| tables.glyph_index(c));
    let blank =
        blanks.find(|glyph| tables.glyph_hor_advance(*glyph) == Some(0) && tables.glyph_bounding_box(*glyph).is_none());
    blank.or_else(|| tables.glyph_index(' ')).map_or(0, |glyph| glyph.0)
}

fn has_glyph(tables: &Tables<'_>, c: char) -> bool {
    tables.glyph_index(c).is_some_and(|glyph| glyph.0 != 0)
}

/// Controls that the shaper removes, and spaces that it makes from the ordinary one.
pub(super) fn needs_no_glyph(c: char) -> bool {
    matches!(c,
        '\u{A0}' | '\u{AD}' | '\u{34F}' | '\u{61C}' | '\u{180B}'..='\u{180E}' | '\u{2000}'..='\u{200F}'
        | '\u{202A}'..='\u{202F}' | '\u{205F}'..='\u{206F}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}'
        | '\u{E0000}'..='\u{E0FFF}')
}
