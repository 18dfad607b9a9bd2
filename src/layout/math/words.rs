//! Words within a formula, which are in the fonts of the text round it.

use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use super::boxes::MathBox;
use super::lines::Part;
use super::setter::Setter;
use crate::document::tex::{Class, Node, Outcome, Voice};
use crate::layout::type_style::TypeStyle;
use crate::page::{Item, Run};
use crate::style::Length;
use crate::text::{Face, Features, Fonts, ShaperKey, Variant};

/// Text of up to this many bytes is never broken, and no more than the second are shaped at once.
const SHORT_BYTES: usize = 24;
const RUN_BYTES: usize = 500;

/// How words are set.
#[derive(Clone, Copy)]
pub(super) struct Lettering {
    pub voice: Voice,
    pub variant: Variant,
    pub small_caps: bool,
}

impl Lettering {
    pub const PLAIN: Lettering =
        Lettering { voice: Voice::Prose, variant: Variant { bold: false, italic: false }, small_caps: false };
}

impl<'a> Setter<'a, '_> {
    /// `text` in the parts between which a line may break.
    pub(super) fn phrases(&self, text: &str) -> Outcome<Vec<Part>> {
        let style = self.text_style();
        let part = |text: &str| Ok(Part { is_apart: true, ..Part::new(self.words(text, &style)?, Class::Ordinary) });
        if text.len() <= SHORT_BYTES {
            return Ok(vec![part(text)?]);
        }
        let mut start = 0;
        unicode_linebreak::linebreaks(text)
            .map(|(end, _)| part(&text[std::mem::replace(&mut start, end)..end]))
            .collect()
    }

    fn text_style(&self) -> TypeStyle<'a> {
        let Lettering { voice, variant, small_caps } = self.lettering;
        let features = Features { small_caps, ..Features::default() };
        let style = TypeStyle { size: self.size(), color: self.color, variant, features, ..self.text.clone() };
        match voice {
            Voice::Prose => style,
            Voice::Sans => TypeStyle { families: Arc::new([self.cx.fonts.bundled(Fonts::SANS)]), ..style },
            Voice::Code => {
                let code = self.text.code(self.cx);
                let size = self.size().scaled(code.size.ratio(self.text.size));
                TypeStyle { size, color: self.color, variant, ..code }
            }
        }
    }

    /// The face that the text round the formula would use for `cluster`.
    fn face_for(&self, cluster: &str, style: &TypeStyle<'a>) -> Outcome<&'a Arc<Face>> {
        let fonts: &'a Fonts = self.cx.fonts;
        let mut chosen = style.families.iter().map(|family| fonts.face(family, style.variant));
        let face = chosen.find(|face| cluster.chars().all(|c| face.covers(c)));
        let face = face.or_else(|| fonts.face_beside(style.families[0], cluster, &style.language, style.variant));
        let missing = || format!("no font has the character U+{:04X}", cluster.chars().next().map_or(0, u32::from));
        face.filter(|face| !face.has_color).ok_or_else(missing)
    }

    fn words(&self, text: &str, style: &TypeStyle<'a>) -> Outcome<MathBox> {
        let mut runs: Vec<(&Arc<Face>, String)> = Vec::new();
        for cluster in text.graphemes(true) {
            match (self.face_for(cluster, style)?, runs.last_mut()) {
                (face, Some((last, text))) if Arc::ptr_eq(face, last) && text.len() < RUN_BYTES => *text += cluster,
                (face, _) => runs.push((face, cluster.to_owned())),
            }
        }
        let mut whole = MathBox { ascent: style.size * 2 / 3, descent: style.size / 5, ..MathBox::default() };
        for (face, text) in runs {
            let key = ShaperKey { features: style.features, ..ShaperKey::plain() };
            let glyphs = self.cx.fonts.shaper(face, key).word(&text).glyphs.clone();
            let run = Run { text, glyphs, ..Run::new(face, style.size, style.color) };
            let x = whole.width;
            whole.width += run.width();
            whole.items.extend((!run.glyphs.is_empty()).then(|| Item::text(x, Length::ZERO, run)));
        }
        Ok(whole)
    }

    /// The tags of a line, each with whether it takes brackets.
    pub(super) fn tags(&self, tags: &[(&Node, bool)]) -> Outcome<MathBox> {
        let (style, mut whole) = (self.text_style(), MathBox::default());
        for (index, (tag, has_brackets)) in tags.iter().enumerate() {
            let (open, close) = if *has_brackets { ("(", ")") } else { ("", "") };
            let open = if index == 0 { open.to_owned() } else { format!(", {open}") };
            if let Node::Group(_, nodes) = tag
                && let [Node::Text(text)] = &nodes[..]
            {
                whole.append(self.words(&format!("{open}{text}{close}"), &style)?);
            } else {
                [self.words(&open, &style)?, self.upright(tag)?, self.words(close, &style)?]
                    .into_iter()
                    .for_each(|set| whole.append(set));
            }
        }
        Ok(whole)
    }
}
