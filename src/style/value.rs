//! The kinds of value that settings take.

use smol_str::SmolStr;

use super::{Align, Color, Date, Dialect, Dimension, Length};
use crate::source::Concern;

/// Something that a setting's text can be read as.
pub(super) trait Value: Sized {
    /// What the text should have been, to complete "expected …".
    fn expected() -> String;
    fn read(text: &str) -> Option<Self>;
}

macro_rules! value {
    ($type:ty, $expected:literal, $read:expr) => {
        impl Value for $type {
            fn expected() -> String {
                $expected.to_owned()
            }
            fn read(text: &str) -> Option<Self> {
                let read: fn(&str) -> Option<Self> = $read;
                read(text)
            }
        }
    };
}

macro_rules! choice {
    ($type:ty { $($name:literal => $variant:expr),+ }) => {
        impl Value for $type {
            fn expected() -> String {
                format!("one of {}", [$(concat!("`", $name, "`")),+].join(", "))
            }
            fn read(text: &str) -> Option<Self> {
                match text.to_ascii_lowercase().as_str() {
                    $($name => Some($variant),)+
                    _ => None,
                }
            }
        }
    };
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Sides {
    #[default]
    One,
    Two,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ChapterStart {
    #[default]
    None,
    Page,
    Recto,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Spoilers {
    #[default]
    Hide,
    Show,
}

/// Where a figure, table or listing with a caption goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum FigurePlacement {
    #[default]
    Here,
    /// Here if it fits, and else where it costs least.
    Auto,
    Top,
    Bottom,
}

choice!(FigurePlacement {
    "here" => FigurePlacement::Here,
    "auto" => FigurePlacement::Auto,
    "top" => FigurePlacement::Top,
    "bottom" => FigurePlacement::Bottom
});
choice!(bool { "true" => true, "false" => false });
choice!(Sides { "one" => Sides::One, "two" => Sides::Two });
choice!(Spoilers { "hide" => Spoilers::Hide, "show" => Spoilers::Show });
choice!(ChapterStart { "none" => ChapterStart::None, "page" => ChapterStart::Page, "recto" => ChapterStart::Recto });
choice!(Align { "justify" => Align::Justify, "left" => Align::Left, "right" => Align::Right, "center" => Align::Center });
choice!(Dialect {
    "auto" => Dialect::Auto,
    "commonmark" => Dialect::CommonMark,
    "mdbook" => Dialect::MdBook,
    "mkdocs" => Dialect::MkDocs,
    "docusaurus" => Dialect::Docusaurus,
    "vitepress" => Dialect::VitePress,
    "gitbook" => Dialect::GitBook,
    "pandoc" => Dialect::Pandoc,
    "quarto" => Dialect::Quarto,
    "bookdown" => Dialect::Bookdown,
    "markua" => Dialect::Markua,
    "d2lbook" => Dialect::D2lBook
});
value!(String, "text", |text| Some(text.to_owned()));
value!(u8, "a whole number from 0 to 255", |text| text.parse().ok());
value!(Color, "a colour such as `#204a87` or `navy`", Color::parse);
value!(Dimension, "a length in `pt`, `pc`, `mm`, `cm`, `in`, `em` or `lh`", Dimension::parse);
value!(Vec<String>, "a list", |text| {
    // A TOML array arrives with line feeds between its items, so that these may hold commas.
    let items = text.split(if text.contains('\n') { '\n' } else { ',' });
    Some(items.map(|item| item.trim().trim_matches(['"', '\'']).to_owned()).filter(|item| !item.is_empty()).collect())
});

impl Value for Vec<Concern> {
    fn expected() -> String {
        let codes: Vec<&str> = Concern::ALL.iter().map(|concern| concern.name()).collect();
        format!("a list of these codes: {}", codes.join(", "))
    }
    fn read(text: &str) -> Option<Self> {
        Vec::<String>::read(text)?.iter().map(|code| Concern::named(code)).collect()
    }
}

impl<T: Value> Value for Option<T> {
    fn expected() -> String {
        format!("{}, or `none`", T::expected())
    }
    fn read(text: &str) -> Option<Self> {
        if text.is_empty() || text.eq_ignore_ascii_case("none") { Some(None) } else { T::read(text).map(Some) }
    }
}

/// The trimmed size of a page.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Paper {
    pub width: Length,
    pub height: Length,
}

impl Paper {
    /// The same sheet, on its side if `is_turned`.
    pub fn turned_if(self, is_turned: bool) -> Paper {
        if is_turned { Paper { width: self.height, height: self.width } } else { self }
    }
}

value!(Paper, "a paper such as `a4`, `a5`, `letter`, `6x9in` or `a4 landscape`, from 1 to 200 inches a side", |text| {
    let text = text.to_ascii_lowercase();
    let upright = text.strip_suffix("landscape").map(|rest| rest.trim_end_matches([' ', '-']));
    let size = match upright.unwrap_or(&text) {
        "a3" => "297x420mm",
        "a4" => "210x297mm",
        "a5" => "148x210mm",
        "a6" => "105x148mm",
        "b4" => "250x353mm",
        "b5" => "176x250mm",
        "b6" => "125x176mm",
        "letter" => "8.5x11in",
        "legal" => "8.5x14in",
        other => other,
    };
    let (width, height) = size.split_once(['x', '×'])?;
    let unit = height.trim_start_matches(|c: char| !c.is_ascii_alphabetic());
    let side = |text: &str| match Dimension::parse(text).or_else(|| Dimension::parse(&format!("{text}{unit}")))? {
        Dimension::Absolute(length) if (71.9..=14_400.0).contains(&length.to_points()) => Some(length),
        _ => None,
    };
    let (width, height) = (side(width)?, side(height)?);
    Some(if upright.is_some() { Paper { width: height, height: width } } else { Paper { width, height } })
});

/// Inner is the left margin of a right-hand or one-sided page.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Margins {
    pub top: Dimension,
    pub outer: Dimension,
    pub bottom: Dimension,
    pub inner: Dimension,
}

value!(Margins, "one to four lengths: top, right (outer), bottom, left (inner)", |text| {
    let mut parts: Vec<String> = Vec::new();
    for word in text.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty()) {
        match parts.last_mut() {
            // A unit may stand apart from its number.
            Some(number) if word.starts_with(char::is_alphabetic) => number.push_str(word),
            _ => parts.push(word.to_owned()),
        }
    }
    let lengths: Vec<Dimension> = parts.iter().map(|part| Dimension::parse(part)).collect::<Option<_>>()?;
    let [top, outer, bottom, inner] = match lengths[..] {
        [all] => [all; 4],
        [ends, sides] => [ends, sides, ends, sides],
        [top, sides, bottom] => [top, sides, bottom, sides],
        [top, outer, bottom, inner] => [top, outer, bottom, inner],
        _ => return None,
    };
    Some(Margins { top, outer, bottom, inner })
});

/// The standards that the PDF must meet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Standard {
    /// The part and level of PDF/A.
    pub archive: Option<(u8, char)>,
    pub accessible: bool,
    pub print: bool,
}

impl Standard {
    pub fn is_set(self) -> bool {
        self != Standard::default()
    }

    pub fn needs_tags(self) -> bool {
        self.accessible || self.archive.is_some_and(|(_, level)| level == 'A')
    }
}

value!(Standard, "`none`, `a-2b`, `a-2a`, `a-3b`, `ua-1`, `x-4`, or an archival level with `ua-1`", |text| {
    let mut standard = Standard::default();
    for name in text.to_ascii_lowercase().split([',', '+', ' ', '\n']).filter(|name| !name.is_empty()) {
        match name.trim_start_matches("pdf/") {
            "none" => {}
            "ua-1" => standard.accessible = true,
            "x-4" => standard.print = true,
            "a-2b" if standard.archive.is_none() => standard.archive = Some((2, 'B')),
            "a-2a" if standard.archive.is_none() => standard.archive = Some((2, 'A')),
            "a-3b" if standard.archive.is_none() => standard.archive = Some((3, 'B')),
            _ => return None,
        }
    }
    (!standard.print || (standard.archive.is_none() && !standard.accessible)).then_some(standard)
});

/// A BCP 47 tag.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Language(SmolStr);

impl Language {
    const NAMES: &str = "afrikaans af,albanian sq,american english en-US,arabic ar,armenian hy,basque eu,belarusian be,\
        bengali bn,brazilian portuguese pt-BR,british english en-GB,bulgarian bg,burmese my,catalan ca,chinese zh,\
        croatian hr,czech cs,danish da,dutch nl,english en,esperanto eo,estonian et,finnish fi,french fr,galician gl,\
        georgian ka,german de,greek el,gujarati gu,hebrew he,hindi hi,hungarian hu,icelandic is,indonesian id,irish ga,\
        italian it,japanese ja,kannada kn,khmer km,korean ko,lao lo,latin la,latvian lv,lithuanian lt,macedonian mk,\
        malay ms,malayalam ml,marathi mr,mongolian mn,nepali ne,norwegian nb,persian fa,polish pl,portuguese pt,\
        punjabi pa,romanian ro,russian ru,sanskrit sa,serbian sr,simplified chinese zh-Hans,slovak sk,slovenian sl,\
        spanish es,swahili sw,swedish sv,swiss german de-CH,tamil ta,telugu te,thai th,traditional chinese zh-Hant,\
        turkish tr,ukrainian uk,urdu ur,vietnamese vi,welsh cy,yiddish yi";

    /// Reads a tag or an English name.
    pub fn parse(text: &str) -> Option<Language> {
        let text = text.trim().to_ascii_lowercase();
        let mut names = Language::NAMES.split(',').filter_map(|entry| entry.rsplit_once(' '));
        if let Some((_, tag)) = names.find(|(name, _)| *name == text) {
            return Some(Language(tag.into()));
        }
        let mut parts = Vec::new();
        for (index, part) in text.split(['-', '_']).enumerate() {
            let letters = part.bytes().all(|byte| byte.is_ascii_alphabetic());
            parts.push(match (index, part.len()) {
                (0, 2 | 3) if letters => part.to_owned(),
                (1.., 2) if letters => part.to_ascii_uppercase(),
                (1, 4) if letters => part[..1].to_ascii_uppercase() + &part[1..],
                (1.., 1..=8) if part.bytes().all(|byte| byte.is_ascii_alphanumeric()) => part.to_owned(),
                _ => return None,
            });
        }
        Some(Language(parts.join("-").into()))
    }

    pub fn tag(&self) -> &str {
        &self.0
    }

    /// The language without region or script: `de` of `de-CH`.
    pub fn primary(&self) -> &str {
        self.0.split('-').next().unwrap_or_default()
    }

    pub fn has_subtag(&self, subtag: &str) -> bool {
        self.0.split('-').skip(1).any(|part| part == subtag)
    }

    pub fn is_written_in_squares(&self) -> bool {
        matches!(self.primary(), "zh" | "ja" | "ko")
    }

    /// Whether dots of emphasis stand below the characters, and not above.
    pub fn has_emphasis_below(&self) -> bool {
        self.primary() == "zh"
    }

    pub fn is_right_to_left(&self) -> bool {
        matches!(self.primary(), "ar" | "he" | "fa" | "ur" | "yi" | "ps" | "sd" | "ug" | "dv" | "ckb")
    }
}

value!(Language, "a BCP 47 tag such as `en-GB`, or an English name such as `german`", Language::parse);

value!(Date, "a date such as `2026-03-14` or `14 March 2026`", Date::parse);
