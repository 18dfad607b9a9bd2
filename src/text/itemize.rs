//! Cutting a paragraph into runs of one face, script and direction.

use std::ops::Range;
use std::sync::Arc;

use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};
use unicode_properties::{EmojiStatus, UnicodeEmoji};
use unicode_script::Script;
use unicode_segmentation::UnicodeSegmentation;

use super::fallback::Need;
use super::{Face, Family, Fonts, Variant};
use crate::style::Language;

/// The fonts that a stretch of text asks for.
pub(crate) struct Request<'a, 'f> {
    /// In order of preference; never empty.
    pub families: &'a [&'f Family],
    pub variant: Variant,
    pub language: &'a Language,
}

pub(crate) struct TextRun<'f> {
    pub bytes: Range<usize>,
    pub face: &'f Arc<Face>,
    pub script: Script,
    /// The bidirectional level; odd is right to left.
    pub level: u8,
    /// Whether no font has these characters.
    pub missing: bool,
}

/// What must be known of a whole paragraph before its parts can be cut.
pub(crate) struct Analysis<'t> {
    text: &'t str,
    pub right_to_left: bool,
    /// For each byte; empty if all is left to right.
    levels: Vec<Level>,
    /// For each byte its script, and whether text of that script lies on both sides; empty if all is Latin.
    scripts: Vec<(Script, bool)>,
    has_kana: bool,
}

/// The direction of the first letter that has one.
pub(crate) fn starts_right_to_left(text: &str) -> Option<bool> {
    text.chars().find_map(|c| match bidi_class(c) {
        BidiClass::L => Some(false),
        BidiClass::R | BidiClass::AL => Some(true),
        _ => None,
    })
}

/// The indices of a line's pieces from left to right, given their levels (UAX #9, rule L2).
pub(crate) fn visual_order(levels: impl Iterator<Item = u8>) -> Vec<usize> {
    ParagraphBidiInfo::reorder_visual(&levels.map(Level::from).collect::<Vec<Level>>())
}

fn is_plain_latin(c: char) -> bool {
    matches!(c, '\0'..='\u{24F}' | '\u{2010}'..='\u{2027}')
}

impl<'t> Analysis<'t> {
    /// `direction` is the paragraph's, where the text itself is not to decide.
    pub fn new(text: &'t str, direction: Option<bool>, language: &Language) -> Analysis<'t> {
        let mut analysis =
            Analysis { text, right_to_left: false, levels: Vec::new(), scripts: Vec::new(), has_kana: false };
        let plain = text.is_ascii() || text.chars().all(is_plain_latin);
        analysis.right_to_left =
            direction.or_else(|| starts_right_to_left(text)).unwrap_or(language.is_right_to_left());
        let turns = |c: char| {
            use BidiClass::{AL, AN, R, RLE, RLI, RLO};
            c >= '\u{590}' && matches!(bidi_class(c), R | AL | AN | RLE | RLI | RLO)
        };
        if analysis.right_to_left || (!plain && text.chars().any(turns)) {
            let base = if analysis.right_to_left { Level::rtl() } else { Level::ltr() };
            analysis.levels = ParagraphBidiInfo::new(text, Some(base)).levels;
        }
        if !plain {
            analysis.find_scripts();
        }
        analysis
    }

    /// Spaces, digits and punctuation take the script of the letters before them.
    fn find_scripts(&mut self) {
        let own = |c: char| match Script::from(c) {
            _ if matches!(c, '\u{3000}'..='\u{303F}' | '\u{30FB}' | '\u{30FC}' | '\u{FF00}'..='\u{FF65}') => {
                Some(Script::Han)
            }
            Script::Hiragana | Script::Katakana => Some(Script::Han),
            Script::Common | Script::Inherited | Script::Unknown => None,
            script => Some(script),
        };
        self.has_kana = self.text.chars().any(|c| matches!(Script::from(c), Script::Hiragana | Script::Katakana));
        let first = self.text.chars().find_map(own).unwrap_or(Script::Common);
        let mut last = first;
        for (at, c) in self.text.char_indices() {
            if let Some(script) = own(c) {
                self.scripts.resize(at, (last, last == script));
                self.scripts.resize(at + c.len_utf8(), (script, true));
                last = script;
            }
        }
        self.scripts.resize(self.text.len(), (last, last == first));
    }

    /// Whether most of the text is in scripts that stand taller than Latin.
    pub fn is_mostly_tall(&self) -> bool {
        let is_low = |script: Script| {
            matches!(script, Script::Latin | Script::Greek | Script::Cyrillic | Script::Common | Script::Hebrew)
        };
        self.scripts.iter().filter(|(script, _)| !is_low(*script)).count() * 2 > self.text.len()
    }

    pub fn level(&self, at: usize) -> u8 {
        self.levels.get(at).map_or(0, Level::number)
    }

    /// The runs of the part `bytes`.
    pub fn runs<'f>(&self, bytes: Range<usize>, request: &Request<'_, 'f>, fonts: &'f Fonts) -> Vec<TextRun<'f>> {
        let text = &self.text[bytes.clone()];
        let primary = fonts.face(request.families[0], request.variant);
        if self.scripts.is_empty() && self.levels.is_empty() && text.chars().all(|c| primary.covers(c) || c == '\n') {
            return vec![TextRun { bytes, face: primary, script: Script::Latin, level: 0, missing: false }];
        }
        let mut runs: Vec<TextRun<'f>> = Vec::new();
        // Where no one font has all of a cluster, its characters are looked for one by one, up to `apart`.
        let (mut at, mut apart) = (bytes.start, 0);
        while let Some(first) = self.text[at..bytes.end].chars().next() {
            let rest = &self.text[at..bytes.end];
            let cluster =
                if at < apart { &rest[..first.len_utf8()] } else { rest.graphemes(true).next().unwrap_or(rest) };
            let (script, within) = self.scripts.get(at).copied().unwrap_or((Script::Latin, true));
            let before = runs.last().filter(|run| run.script == script && !run.missing).map(|run| run.face);
            let found = self.face_for(cluster, (script, within), before, request, fonts);
            if found.is_none()
                && cluster.len() > first.len_utf8()
                && self.face_for(&rest[..first.len_utf8()], (script, within), before, request, fonts).is_some()
            {
                apart = at + cluster.len();
                continue;
            }
            let run = TextRun {
                bytes: at..at + cluster.len(),
                face: found.unwrap_or(primary),
                script,
                level: self.level(at),
                missing: found.is_none(),
            };
            at = run.bytes.end;
            match runs.last_mut() {
                Some(last)
                    if Arc::ptr_eq(last.face, run.face)
                        && (last.script, last.level, last.missing) == (run.script, run.level, run.missing) =>
                {
                    last.bytes.end = run.bytes.end
                }
                _ => runs.push(run),
            }
        }
        runs
    }

    fn face_for<'f>(
        &self,
        cluster: &str,
        (script, within): (Script, bool),
        before: Option<&'f Arc<Face>>,
        request: &Request<'_, 'f>,
        fonts: &'f Fonts,
    ) -> Option<&'f Arc<Face>> {
        let fits = |face: &&'f Arc<Face>| cluster.chars().all(|c| face.covers(c));
        if cluster == "\n" {
            return before.or_else(|| Some(fonts.face(request.families[0], request.variant)));
        }
        let emoji = is_emoji(cluster);
        let fall_back = |cluster: &str| {
            let script = if script == Script::Han && self.has_kana && request.language.primary() != "zh" {
                Script::Hiragana
            } else {
                script
            };
            let need =
                Need { script, language: request.language.clone(), serif: request.families[0].has_serifs(), emoji };
            fonts.fall_back(cluster, &need, request.variant)
        };
        let chosen = || {
            let faces = request.families.iter().map(|family| fonts.face(family, request.variant));
            faces
                .filter(|face| emoji || !face.has_color || !cluster.is_ascii() || request.families.len() == 1)
                .find(fits)
        };
        if emoji {
            let text_form = chosen();
            let coloured =
                text_form.filter(|face| face.has_color).or_else(|| fall_back(cluster).filter(|face| face.has_color));
            return coloured.or(text_form).or_else(|| fall_back(cluster));
        }
        // Within a run of another script, its own font also sets the spaces and stops.
        let going_on = before.filter(|face| !face.has_color).filter(fits);
        let is_western = matches!(script, Script::Latin | Script::Greek | Script::Cyrillic | Script::Common);
        let is_letter = cluster.starts_with(|c: char| Script::from(c) != Script::Common);
        let is_wide_mark = script == Script::Han && within && cluster.starts_with(['“', '”', '‘', '’', '…', '—']);
        let keeps_face = !is_western && within && (is_letter || !cluster.starts_with(|c: char| c.is_ascii_digit()));
        going_on
            .filter(|_| keeps_face)
            .or_else(|| is_wide_mark.then(|| fall_back(cluster)).flatten())
            .or_else(chosen)
            .or(going_on.filter(|_| is_letter))
            .or_else(|| fall_back(cluster))
    }
}

/// Whether a cluster asks to be drawn as a picture (UTS #51).
fn is_emoji(cluster: &str) -> bool {
    let by_default = |c: char| {
        use EmojiStatus::{
            EmojiPresentation, EmojiPresentationAndEmojiComponent, EmojiPresentationAndModifierAndEmojiComponent,
            EmojiPresentationAndModifierBase,
        };
        c >= '\u{231A}'
            && matches!(
                c.emoji_status(),
                EmojiPresentation
                    | EmojiPresentationAndEmojiComponent
                    | EmojiPresentationAndModifierAndEmojiComponent
                    | EmojiPresentationAndModifierBase
            )
    };
    !cluster.is_ascii()
        && !cluster.contains('\u{FE0E}')
        && cluster.chars().any(|c| matches!(c, '\u{FE0F}' | '\u{20E3}') || by_default(c))
}
