//! The look of type at one place in the tree, with everything inherited and resolved.

use std::sync::Arc;

use super::context::Context;
use crate::document::{Script, Size, Style};
use crate::page::Run;
use crate::source::{Concern, Problem, Span, limits};
use crate::style::{Align, Color, Dimension, Language, Length, Look, Notes, Spoilers};
use crate::text::{Face, Family, Features, Fonts, ShaperKey, Variant};

#[derive(Clone)]
pub(super) struct TypeStyle<'a> {
    /// In order of preference; never empty.
    pub families: Arc<[&'a Family]>,
    pub variant: Variant,
    pub features: Features,
    pub language: Language,
    /// The direction that the manuscript states, which outranks that of the language.
    pub right_to_left: Option<bool>,
    pub size: Length,
    pub leading: Length,
    pub rise: Length,
    /// What the lengths of a look are multiplied by: less than one in a note.
    pub scale: f32,
    pub color: Color,
    pub align: Align,
    pub hyphenate: bool,
    /// Code or an address: it breaks at its punctuation, and takes no hyphen.
    pub literal: bool,
    /// Whether the manuscript has asked for italics here, and not only a look.
    pub is_emphasized: bool,
    pub underline: bool,
    pub strike: bool,
    pub spoiler: bool,
    pub ground: Option<Background>,
}

/// What lies behind text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Background {
    Flat(Color),
    Badge(Color),
    Key,
}

impl Background {
    /// Whether it is a box with room round its letters.
    pub fn is_padded(self) -> bool {
        matches!(self, Background::Badge(_) | Background::Key)
    }
}

/// How much of its colour a highlighter and a badge put behind text, in hundredths.
const HIGHLIGHT_TINT: u16 = 40;
const BADGE_TINT: u16 = 18;
const BADGE_COLOR: Color = Color(70, 90, 120);

impl<'a> TypeStyle<'a> {
    pub fn body(cx: &Context<'a>) -> TypeStyle<'a> {
        let settings = cx.settings;
        let mut style = TypeStyle {
            families: Arc::new([cx.fonts.bundled(Fonts::SERIF)]),
            variant: Variant::default(),
            features: Features { old_style: settings.old_style_figures, ..Features::default() },
            language: settings.language.clone(),
            right_to_left: None,
            size: cx.em,
            leading: cx.leading,
            rise: Length::ZERO,
            scale: 1.0,
            color: settings.text_color,
            align: settings.align,
            hyphenate: settings.hyphenate,
            literal: false,
            is_emphasized: false,
            underline: false,
            strike: false,
            spoiler: false,
            ground: None,
        };
        style.set_font(&settings.font, settings.origin("font"), cx);
        style
    }

    /// The type of notes. Headings, lists and the rest take its scale there.
    pub fn note(cx: &Context<'a>) -> TypeStyle<'a> {
        let mut style = TypeStyle::body(cx);
        // A margin is too narrow to justify.
        if cx.settings.notes == Notes::Margin && style.align == Align::Justify {
            style.align = Align::Left;
        }
        let style = style.with_look(&cx.settings.looks.note, cx);
        TypeStyle { scale: style.size.ratio(cx.em) as f32, ..style }
    }

    /// A length of a look, as it applies to text in this style.
    pub fn length(&self, dimension: Dimension, cx: &Context<'a>) -> Length {
        match dimension {
            Dimension::Ems(_) => dimension.resolve(self.size, cx.leading),
            Dimension::Absolute(_) | Dimension::Lines(_) => {
                dimension.resolve(self.size, cx.leading).scaled(self.scale.into())
            }
        }
    }

    pub fn face(&self, cx: &Context<'a>) -> &'a Arc<Face> {
        cx.fonts.face(self.families[0], self.variant)
    }

    pub fn set_font(&mut self, names: &[String], span: Span, cx: &Context<'a>) {
        let families = cx.families(names, span);
        if !families.is_empty() {
            self.families = families.into();
        }
    }

    /// A few characters that the font is known to have, as one run.
    pub fn run(&self, text: &str, cx: &Context<'a>) -> Run {
        let key = ShaperKey { features: self.features, ..ShaperKey::plain() };
        let word = cx.fonts.shaper(self.face(cx), key).word(text);
        Run { text: text.to_owned(), glyphs: word.glyphs.clone(), ..Run::new(self.face(cx), self.size, self.color) }
    }

    /// The parts of a line's height that lie above and below its baseline.
    pub fn extent(&self) -> (Length, Length) {
        let above = TypeStyle::above_baseline(self.size, self.leading);
        (above, self.leading - above)
    }

    /// How much of a line lies above its baseline, if the small letters are to stand near its middle.
    pub fn above_baseline(size: Length, leading: Length) -> Length {
        leading / 2 + size * 27 / 100
    }

    /// The height of a capital, near enough for any font.
    pub fn cap_height(size: Length) -> Length {
        size * 7 / 10
    }

    fn resize(&mut self, size: Length, span: Span, cx: &Context<'a>) {
        let largest = (cx.text_area.width * 3 / 4).min(cx.text_area.height / 2).max(cx.em);
        if size.to_points() > limits::FONT_POINTS {
            cx.report(Problem::error(span, format!("this font size passes the limit of {}pt", limits::FONT_POINTS)));
        } else if size > largest {
            cx.report(Problem::warning(
                Concern::Shrunk,
                span,
                format!("this font size does not fit the page, and is cut to {:.0}pt", largest.to_points()),
            ));
        }
        let size = size.clamp(Length::POINT / 4, largest);
        self.leading = self.leading.scaled(size.ratio(self.size)).min(cx.text_area.height * 3 / 4);
        self.size = size;
    }

    /// This style with a look of the theme.
    pub fn with_look(&self, look: &Look, cx: &Context<'a>) -> TypeStyle<'a> {
        let mut style = self.clone();
        style.set_font(&look.font, look.origin, cx);
        if let Some(size) = look.size {
            // Quotations within quotations must stay legible.
            let floor = size.resolve(cx.em * 3 / 4, cx.leading).min(self.size);
            style.resize(self.length(size, cx).max(floor), look.origin, cx);
        }
        if let Some(leading) = look.line_height {
            style.leading = style.length(leading, cx).max(style.size).min(cx.text_area.height * 3 / 4);
        }
        style.variant.bold = look.bold.unwrap_or(style.variant.bold);
        style.variant.italic = look.italic.unwrap_or(style.variant.italic);
        style.is_emphasized &= look.italic.is_none();
        style.features.small_caps = look.small_caps.unwrap_or(style.features.small_caps);
        style.color = look.color.unwrap_or(style.color);
        style.align = look.align.unwrap_or(style.align);
        style
    }

    /// This style as a heading or title, which is neither hyphenated nor, unless asked, justified.
    pub fn display(&self, look: &Look, cx: &Context<'a>) -> TypeStyle<'a> {
        let mut style = TypeStyle { hyphenate: false, ..self.clone() };
        style.set_font(&cx.settings.heading_font, cx.settings.origin("heading-font"), cx);
        if style.align == Align::Justify {
            style.align = Align::Left;
        }
        style.with_look(look, cx)
    }

    pub fn code(&self, cx: &Context<'a>) -> TypeStyle<'a> {
        let features = Features { verbatim: true, ..Features::default() };
        let mut style = TypeStyle {
            families: Arc::new([cx.fonts.bundled(Fonts::MONO)]),
            features,
            hyphenate: false,
            literal: true,
            ..self.clone()
        };
        style.set_font(&cx.settings.code_font, cx.settings.origin("code-font"), cx);
        style.with_look(&cx.settings.looks.code, cx)
    }

    pub fn script(&self, script: Script, cx: &Context<'a>) -> TypeStyle<'a> {
        let (size, rise) = self.face(cx).script(script == Script::Super);
        let features = Features { old_style: false, ..self.features };
        let mut style =
            TypeStyle { rise: self.rise + self.size.scaled(rise), features, hyphenate: false, ..self.clone() };
        style.resize(self.size.scaled(size), Span::NOWHERE, cx);
        style
    }

    /// This style with the look that a phrase names, if it names one.
    pub fn with_named(&self, change: &Style, cx: &Context<'a>) -> TypeStyle<'a> {
        let Some(look) = change.named.as_ref().and_then(|name| cx.settings.styles.get(name)) else {
            return self.clone();
        };
        TypeStyle { ground: look.background.map(Background::Flat).or(self.ground), ..self.with_look(look, cx) }
    }

    /// This style with what the manuscript asks for at `span`.
    pub fn with(&self, change: &Style, span: Span, cx: &Context<'a>) -> TypeStyle<'a> {
        let mut style = if change.code && !self.features.verbatim { self.code(cx) } else { self.clone() };
        if change.key || change.badge {
            style.families = Arc::new([cx.fonts.bundled(Fonts::SANS)]);
            style.resize(style.size.scaled(0.85), span, cx);
            (style.hyphenate, style.literal, style.features) = (false, true, Features::default());
        }
        style.set_font(change.font.as_slice(), span, cx);
        match change.size {
            Some(Size::Points(points)) => style.resize(Length::points(points), span, cx),
            Some(Size::Ems(times)) => style.resize(style.size.scaled(times), span, cx),
            None => {}
        }
        if let Some(name) = &change.language {
            match Language::parse(name) {
                Some(language) => style.language = language,
                None => cx.report(Problem::warning(
                    Concern::BadValue,
                    span,
                    format!("`{name}` is no language tag or English name of a language"),
                )),
            }
        }
        style.right_to_left = change.right_to_left.or(style.right_to_left);
        style.variant.bold |= change.bold;
        // In a title or epigraph that is italic by its look, emphasis is upright.
        style.variant.italic ^= change.italic && !style.is_emphasized;
        style.is_emphasized |= change.italic;
        style.features.small_caps |= change.small_caps;
        if change.small_caps && !style.face(cx).has_feature(b"smcp") {
            cx.report(Problem::warning(
                Concern::NoSmallCaps,
                span,
                format!("the font `{}` has no small capitals", style.face(cx).family),
            ));
        }
        style.underline |= change.underline;
        style.strike |= change.strike;
        style.spoiler |= change.spoiler && cx.settings.spoilers == Spoilers::Hide;
        style.color = change.color.unwrap_or(style.color);
        style.ground = match change.highlight.or(change.background) {
            _ if change.key => Some(Background::Key),
            color if change.badge => {
                Some(Background::Badge(color.or(change.color).unwrap_or(BADGE_COLOR).tint(BADGE_TINT)))
            }
            _ => change
                .background
                .or(change.highlight.map(|color| color.tint(HIGHLIGHT_TINT)))
                .map(Background::Flat)
                .or(style.ground),
        };
        // Only where the author chose both colours exactly are they left as they are.
        let is_chosen = change.color.is_some() && !change.badge && change.highlight.is_none();
        if let Some(Background::Flat(ground) | Background::Badge(ground)) = style.ground.filter(|_| !is_chosen) {
            style.color = style.color.legible_on(ground);
        }
        change.script.map_or_else(|| style.clone(), |script| style.script(script, cx))
    }
}
