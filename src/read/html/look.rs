//! What the attributes of any element say of its look.

use super::Tag;
use crate::document::{Extent, Label, Ruby, Script, Side, Size, Style};
use crate::style::{Align, Color};

/// The yellow of marked text.
pub(crate) const MARKER_PEN: Color = Color(255, 221, 0);
/// Captions and file names, a little smaller than the text.
const SMALL: Size = Size::Ems(0.9);
/// No language has a longer tag, and a row hands a copy to each of its cells.
const LANGUAGE_BYTES: usize = 64;

#[derive(Default)]
pub(crate) struct Look {
    pub style: Option<Box<Style>>,
    pub align: Option<Align>,
    pub labels: Vec<Label>,
    pub break_before: bool,
    pub break_after: bool,
}

impl Look {
    /// The look of `tag` with its classes, which may name styles in the settings.
    pub fn of_classes(tag: &Tag) -> Look {
        let mut look = Look::of(tag);
        if tag.classes().next().is_some() {
            look.style.get_or_insert_default().classes = tag.classes().map(str::to_owned).collect();
        }
        look
    }

    pub fn of(tag: &Tag) -> Look {
        let name = tag.get("name").filter(|_| tag.name == "a");
        let breaks = |side: &str| {
            let value = tag.css(&format!("page-break-{side}")).or_else(|| tag.css(&format!("break-{side}")));
            value.is_some_and(|value| matches!(&*value.to_lowercase(), "always" | "page" | "left" | "right"))
        };
        let style = style(tag);
        Look {
            style: (style != Style::default()).then(|| Box::new(style)),
            align: align(tag),
            labels: tag.get("id").into_iter().chain(name.filter(|_| name != tag.get("id"))).map(Label::plain).collect(),
            break_before: breaks("before"),
            break_after: breaks("after"),
        }
    }
}

pub(super) fn caption_style() -> Style {
    Style { italic: true, size: Some(SMALL), ..Style::default() }
}

pub(super) fn file_name_style() -> Style {
    Style { bold: true, size: Some(SMALL), ..Style::default() }
}

fn style(tag: &Tag) -> Style {
    let mut style = match tag.classes().find(|class| matches!(*class, "caption" | "filename" | "file-name")) {
        Some("caption") => caption_style(),
        Some(_) => file_name_style(),
        None => Style::default(),
    };
    match tag.name.as_str() {
        "b" | "strong" => style.bold = true,
        "i" | "em" | "cite" | "dfn" | "var" | "address" => style.italic = true,
        "u" | "ins" => style.underline = true,
        "s" | "del" | "strike" => style.strike = true,
        "code" | "tt" | "samp" => style.code = true,
        "kbd" => style.key = true,
        "button" => style.badge = true,
        "sub" => style.script = Some(Script::Sub),
        "sup" => style.script = Some(Script::Super),
        "ruby" => style.ruby = Some(Ruby::Whole),
        // Outside ruby, a reading is only raised.
        "rt" => (style.ruby, style.script) = (Some(Ruby::Reading), Some(Script::Super)),
        "small" => style.size = Some(Size::Ems(0.85)),
        "big" => style.size = Some(Size::Ems(1.2)),
        // GitBook writes coloured text as a mark.
        "mark" if tag.css("color").is_none() => style.highlight = Some(MARKER_PEN),
        _ => {}
    }
    style.small_caps |= tag.has_class("smallcaps");
    style.underline |= tag.has_class("underline") || tag.has_class("ul");
    style.highlight = style.highlight.or(tag.has_class("mark").then_some(MARKER_PEN));
    // On `pre`, GitHub reads `lang` as the language of the code.
    style.language = tag
        .get("lang")
        .or(tag.get("xml:lang"))
        .filter(|name| tag.name != "pre" && name.len() <= LANGUAGE_BYTES)
        .map(str::to_owned);
    style.right_to_left = match tag.css("direction").or(tag.get("dir")).map(str::to_lowercase).as_deref() {
        Some("rtl") => Some(true),
        Some("ltr") => Some(false),
        _ => None,
    };
    let says = |property: &str, word: &str| tag.css(property).is_some_and(|value| value.to_lowercase().contains(word));
    style.bold |= ["bold", "600", "700", "800", "900"].iter().any(|weight| says("font-weight", weight));
    style.italic |= says("font-style", "italic") || says("font-style", "oblique");
    style.underline |= says("text-decoration", "underline");
    style.strike |= says("text-decoration", "line-through");
    style.small_caps |= says("font-variant", "small-caps");
    let ground = tag.css("background-color").or(tag.css("background")).or(tag.get("bgcolor"));
    style.highlight = ground.and_then(Color::parse).or(style.highlight);
    // Grounds print as pale tints, on which the light text meant for a dark one would vanish.
    let legible = |color: &Color| color.0.min(color.1).min(color.2) < 220;
    style.color = tag.css("color").or(tag.get("color")).and_then(Color::parse).filter(legible);
    style.size = tag.css("font-size").and_then(extent).map(size).or(style.size);
    style
}

fn size(extent: Extent) -> Size {
    match extent {
        // Against a browser's 16 pixels, so that the size keeps its proportion to the text.
        Extent::Pixels(pixels) => Size::Ems(pixels / 16.0),
        Extent::Points(points) => Size::Points(points),
        Extent::Ems(ems) => Size::Ems(ems),
        Extent::Percent(percent) => Size::Ems(percent / 100.0),
    }
}

fn align(tag: &Tag) -> Option<Align> {
    let stated = tag.css("text-align").or(tag.get("align").filter(|_| tag.name != "table"));
    match stated.map(str::to_lowercase).as_deref() {
        Some("left") => Some(Align::Left),
        Some("right") => Some(Align::Right),
        Some("center" | "middle") => Some(Align::Center),
        Some("justify") => Some(Align::Justify),
        _ if tag.name == "center" => Some(Align::Center),
        _ => tag.classes().find_map(|class| match class {
            "center" | "centered" | "text-center" | "text--center" => Some(Align::Center),
            "flushright" | "text-right" | "text-end" => Some(Align::Right),
            "flushleft" => Some(Align::Left),
            _ => None,
        }),
    }
}

pub(super) fn float(tag: &Tag) -> Option<Side> {
    match tag.css("float").or(tag.get("align"))?.to_lowercase().as_str() {
        "left" => Some(Side::Left),
        "right" => Some(Side::Right),
        _ => None,
    }
}

/// The `width` or `height` of a picture.
pub(super) fn dimension(tag: &Tag, name: &str) -> Option<Extent> {
    tag.css(name).and_then(extent).or_else(|| tag.get(name).and_then(extent))
}

/// A length as CSS writes it.
pub(crate) fn extent(text: &str) -> Option<Extent> {
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    let number = number.parse::<f64>().ok().filter(|number| *number > 0.0 && *number < 1e6)?;
    match unit.trim().to_lowercase().as_str() {
        "vh" => Some(Extent::Percent(number)),
        unit => Extent::of_css(number, unit),
    }
}
