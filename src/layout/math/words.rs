//! Words within a formula, which are in the fonts of the text round it.

use std::ops::Range;
use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

use super::boxes::MathBox;
use super::font::Sign;
use super::lines::Part;
use super::setter::Setter;
use crate::document::tex::{Class, Node, Outcome, TextFamily};
use crate::layout::type_style::TypeStyle;
use crate::page::{Item, Run};
use crate::style::Length;
use crate::text::{Analysis, Features, Fonts, Isolate, Letters, Request, ShaperKey, TextRun, Variant, visual_order};

/// Text of up to this many bytes is never broken, and no more than the second are shaped at once.
const SHORT_BYTES: usize = 24;
const RUN_BYTES: usize = 500;

/// How words are set.
#[derive(Clone, Copy)]
pub(super) struct Lettering {
    pub voice: TextFamily,
    pub variant: Variant,
    pub small_caps: bool,
}

impl Lettering {
    pub const PLAIN: Lettering =
        Lettering { voice: TextFamily::Prose, variant: Variant { bold: false, italic: false }, small_caps: false };
}

impl<'a> Setter<'a, '_> {
    /// `text` in the parts between which a line may break.
    pub(super) fn phrases(&self, text: &str) -> Outcome<Vec<Part>> {
        let style = self.text_style();
        let part = |set| Part { is_apart: true, ..Part::new(set, Class::Ordinary) };
        if text.len() <= SHORT_BYTES {
            return Ok(vec![part(self.words(text, &style)?)]);
        }
        // Parts are laid from left to right, so words that run the other way must stay together in their lines.
        let mut letters = Letters::default();
        letters.count(text);
        let fills_lines = letters.run_right_to_left(true);
        let (mut parts, mut line): (Vec<Part>, Range<usize>) = (Vec::new(), 0..0);
        for (end, _) in unicode_linebreak::linebreaks(text) {
            let is_open = fills_lines && !line.is_empty() && end - line.start <= RUN_BYTES;
            let longer = is_open.then(|| self.words(&text[line.start..end], &style)).transpose()?;
            if let Some((longer, last)) = longer.filter(|longer| longer.width <= self.measure).zip(parts.last_mut()) {
                (*last, line.end) = (part(longer), end);
                continue;
            }
            line = line.end..end;
            let word = &text[line.clone()];
            match (word.len() <= RUN_BYTES).then(|| self.words(word, &style)).transpose()? {
                Some(set) if set.width <= self.measure => parts.push(part(set)),
                _ => {
                    // A word that is longer than the line breaks between any two letters.
                    for letter in word.graphemes(true) {
                        parts.push(Part::new(self.words(letter, &style)?, Class::Ordinary));
                    }
                    line.start = end;
                }
            }
        }
        Ok(parts)
    }

    fn text_style(&self) -> TypeStyle<'a> {
        let Lettering { voice, variant, small_caps } = self.lettering;
        let features = Features { small_caps, ..Features::default() };
        let style = TypeStyle { size: self.size(), color: self.color, variant, features, ..self.text.clone() };
        match voice {
            TextFamily::Prose => style,
            TextFamily::Sans => TypeStyle { families: Arc::new([self.cx.fonts.bundled(Fonts::SANS)]), ..style },
            TextFamily::Code => {
                let code = self.text.code(self.cx);
                let size = self.size().scaled(code.size.ratio(self.text.size));
                TypeStyle { size, color: self.color, variant, ..code }
            }
        }
    }

    /// `text` on one line, in the faces and the order that it would have among the words round the formula.
    fn words(&self, text: &str, style: &TypeStyle<'a>) -> Outcome<MathBox> {
        // The spaces at its ends part it from the symbols, and stay on their sides whichever way it runs.
        let isolate = || {
            let (mut letters, start) = (Letters::default(), text.len() - text.trim_start().len());
            letters.count(text);
            vec![Isolate { bytes: start..text.trim_end().len(), right_to_left: letters.run_right_to_left(false) }]
        };
        let (language, is_code) = (&style.language, self.lettering.voice == TextFamily::Code);
        let request = Request { families: &style.families, variant: style.variant, language, is_code };
        let runs = Analysis::new(text, Some(false), language, isolate).runs(0..text.len(), &request, self.cx.fonts);
        let mut whole = MathBox { ascent: style.size * 2 / 3, descent: style.size / 5, ..MathBox::default() };
        for index in visual_order(runs.iter().map(|run| run.level)) {
            let TextRun { bytes, face, script, level, missing } = runs[index].clone();
            let (text, right_to_left) = (&text[bytes], level % 2 == 1);
            if missing || face.has_color {
                return Err(format!("no font has the character U+{:04X}", text.chars().next().map_or(0, u32::from)));
            }
            let key = ShaperKey { script, right_to_left, features: style.features, ..ShaperKey::plain() };
            let last = text.chars().next_back().filter(|_| style.variant.italic).and_then(|c| Sign::of(c, face));
            whole.italic = face.scale(last.map_or(0, |sign| sign.measures().overhang), style.size);
            let mut pieces = Vec::from_iter(text.char_indices().map(|(at, _)| at).step_by(RUN_BYTES));
            pieces.push(text.len());
            for piece in pieces.windows(2).map(|ends| &text[ends[0]..ends[1]]) {
                let glyphs = self.cx.fonts.shaper(face, key.clone()).word(piece).glyphs.clone();
                let run =
                    Run { text: piece.to_owned(), glyphs, right_to_left, ..Run::new(face, style.size, style.color) };
                let x = whole.width;
                whole.width += run.width();
                whole.items.extend((!run.glyphs.is_empty()).then(|| Item::text(x, Length::ZERO, run)));
            }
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
