//! Shaping by rustybuzz, behind a cache of words.

use std::cell::Cell;
use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::{Arc, Mutex};

use hashbrown::HashTable;
use hyphenation::Standard;
use rustc_hash::{FxBuildHasher, FxHashMap};
use rustybuzz::{BufferFlags, Direction, Feature, ShapePlan, UnicodeBuffer};
use ttf_parser::Tag;
use unicode_script::Script;

use super::Face;
use super::hyphenate::divisions;
use crate::style::Language;

/// A shaped glyph, in font units. Glyphs are kept in the order of their text, whatever its direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Glyph {
    pub id: u16,
    /// The bytes of text that its cluster stands for; zero on all but the cluster's first glyph.
    pub bytes: u16,
    pub advance: i32,
    pub x_offset: i16,
    pub y_offset: i16,
}

/// Text that no line breaks in but by hyphenation, with its glyphs.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub text: Box<str>,
    pub glyphs: Box<[Glyph]>,
    pub advance: i64,
    /// Offsets at which a hyphen may be added, each with the advance before it.
    pub divisions: Box<[(u32, i32)]>,
}

impl Word {
    /// The offset and the advance before each cluster.
    pub fn clusters(&self) -> impl Iterator<Item = (usize, i64)> {
        let (mut offset, mut advance) = (0, 0);
        self.glyphs.iter().filter_map(move |glyph| {
            let start = (glyph.bytes > 0).then_some((offset, advance));
            offset += usize::from(glyph.bytes);
            advance += i64::from(glyph.advance);
            start
        })
    }

    /// Within a ligature this is a guess; the parts are shaped afresh if the line does break there.
    fn advance_before(&self, at: usize) -> i64 {
        let mut start = (0, 0);
        for end in self.clusters().chain([(self.text.len(), self.advance)]) {
            if end.0 > at {
                return start.1 + (end.1 - start.1) * (at - start.0) as i64 / (end.0 - start.0) as i64;
            }
            start = end;
        }
        self.advance
    }
}

/// OpenType features that a style can ask for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Features {
    pub small_caps: bool,
    pub old_style: bool,
    pub superior: bool,
    /// No ligatures or kerning, so that code stays in its columns.
    pub verbatim: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ShaperKey {
    pub script: Script,
    pub right_to_left: bool,
    pub language: Language,
    pub features: Features,
    pub hyphenate: bool,
}

impl ShaperKey {
    /// For digits and signs that the typesetter adds.
    pub fn plain() -> ShaperKey {
        ShaperKey {
            script: Script::Latin,
            right_to_left: false,
            language: Language::default(),
            features: Features::default(),
            hyphenate: false,
        }
    }
}

/// What a font does where two words meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Junction {
    /// It moves them apart by this many units, usually none.
    Kern(i32),
    /// It changes their glyphs, so they cannot be shaped apart.
    Joined,
}

const SHARDS: usize = 64;
const UNKNOWN: i32 = i32::MIN;
const JOINED: i32 = i32::MAX;

/// One face with one set of features, and all the words that it has shaped.
pub(crate) struct Shaper {
    pub face: Arc<Face>,
    pub space: Word,
    pub hyphen_advance: i64,
    plan: Plan,
    dictionary: Option<Arc<Standard>>,
    words: boxcar::Vec<Word>,
    index: [Mutex<HashTable<(u64, u32)>>; SHARDS],
    /// By the characters on either side, and whether a space lies between.
    ascii_junctions: Box<[AtomicI32]>,
    junctions: Mutex<FxHashMap<(char, char, bool), i32>>,
}

struct Plan {
    plan: ShapePlan,
    direction: Direction,
    script: rustybuzz::Script,
}

thread_local!(static BUFFER: Cell<Option<UnicodeBuffer>> = const { Cell::new(None) });

impl Plan {
    fn new(face: &Face, key: &ShaperKey) -> Plan {
        let Features { small_caps, old_style, superior, verbatim } = key.features;
        let wanted = [
            (small_caps, b"smcp", 1),
            (old_style, b"onum", 1),
            (old_style, b"pnum", 1),
            (superior, b"sups", 1),
            (verbatim || small_caps, b"liga", 0),
            (verbatim, b"clig", 0),
            (verbatim, b"calt", 0),
            (verbatim, b"kern", 0),
        ];
        let features: Vec<Feature> = wanted
            .iter()
            .filter(|(on, ..)| *on)
            .map(|(_, tag, value)| Feature::new(Tag::from_bytes(tag), *value, ..))
            .collect();
        let direction = if key.right_to_left { Direction::RightToLeft } else { Direction::LeftToRight };
        let script = rustybuzz::Script::from_iso15924_tag(Tag::from_bytes_lossy(key.script.short_name().as_bytes()))
            .unwrap_or(rustybuzz::script::LATIN);
        let language = key.language.tag().parse().ok();
        Plan {
            plan: ShapePlan::new(face.tables(), direction, Some(script), language.as_ref(), &features),
            direction,
            script,
        }
    }

    fn shape(&self, face: &Face, text: &str) -> Vec<Glyph> {
        let mut buffer = BUFFER.take().unwrap_or_default();
        buffer.push_str(text);
        buffer.set_direction(self.direction);
        buffer.set_script(self.script);
        buffer.set_flags(BufferFlags::REMOVE_DEFAULT_IGNORABLES);
        let shaped = rustybuzz::shape_with_plan(face.tables(), &self.plan, buffer);
        let (infos, positions) = (shaped.glyph_infos(), shaped.glyph_positions());
        let at = |index: usize| if self.direction == Direction::RightToLeft { infos.len() - 1 - index } else { index };
        let mut glyphs: Vec<Glyph> = Vec::with_capacity(infos.len());
        // The first glyph of the cluster in hand, and where that cluster's text starts.
        let (mut first, mut start) = (0, 0);
        for index in 0..infos.len() {
            let (info, position) = (infos[at(index)], positions[at(index)]);
            let cluster = info.cluster as usize;
            if index > 0 && cluster > start {
                glyphs[first].bytes = (cluster - start) as u16;
                (first, start) = (index, cluster);
            }
            glyphs.push(Glyph {
                id: info.glyph_id as u16,
                bytes: 0,
                advance: position.x_advance,
                x_offset: position.x_offset as i16,
                y_offset: position.y_offset as i16,
            });
        }
        if let Some(glyph) = glyphs.get_mut(first) {
            glyph.bytes = (text.len() - start) as u16;
        }
        BUFFER.set(Some(shaped.clear()));
        glyphs
    }
}

fn word_of(text: &str, glyphs: Vec<Glyph>, dictionary: Option<&Standard>) -> Word {
    let advance = glyphs.iter().map(|glyph| i64::from(glyph.advance)).sum();
    let mut word = Word { text: text.into(), glyphs: glyphs.into(), advance, divisions: Box::default() };
    word.divisions =
        divisions(text, dictionary).into_iter().map(|at| (at as u32, word.advance_before(at) as i32)).collect();
    word
}

impl Shaper {
    /// The most bytes in one word: a cluster's length must fit its glyph, and shaping must stay linear.
    pub const LONGEST_WORD: usize = 1024;

    pub(super) fn new(face: Arc<Face>, key: &ShaperKey, dictionary: Option<Arc<Standard>>) -> Shaper {
        let plan = Plan::new(&face, key);
        Shaper {
            space: word_of(" ", plan.shape(&face, " "), None),
            hyphen_advance: word_of("-", plan.shape(&face, "-"), None).advance,
            face,
            plan,
            dictionary,
            words: boxcar::Vec::new(),
            index: std::array::from_fn(|_| Mutex::default()),
            ascii_junctions: (0..96 * 96).map(|_| AtomicI32::new(UNKNOWN)).collect(),
            junctions: Mutex::default(),
        }
    }

    /// Shapes text that is not worth keeping.
    pub fn shape(&self, text: &str) -> Word {
        word_of(text, self.plan.shape(&self.face, text), None)
    }

    /// The first part of a divided word, with its hyphen, which copies as a soft one.
    pub fn shape_hyphenated(&self, part: &str) -> Word {
        let part = part.trim_end_matches('\u{AD}');
        let mut word = self.shape(&format!("{part}-"));
        word.text = format!("{part}\u{AD}").into();
        if let Some(glyph) = word.glyphs.iter_mut().rfind(|glyph| glyph.bytes > 0) {
            glyph.bytes += 1;
        }
        word
    }

    pub fn word(&self, text: &str) -> &Word {
        let hash = FxBuildHasher.hash_one(text.as_bytes());
        let shard = || self.index[(hash >> 40) as usize % SHARDS].lock().expect("no holder panics");
        let is_it = |(other, place): &(u64, u32)| *other == hash && *self.words[*place as usize].text == *text;
        if let Some((_, place)) = shard().find(hash, is_it) {
            return &self.words[*place as usize];
        }
        // Two threads may shape a word at once; both get the same glyphs.
        let place = self.words.push(word_of(text, self.plan.shape(&self.face, text), self.dictionary.as_deref()));
        shard().insert_unique(hash, (hash, place as u32), |(hash, _)| *hash);
        &self.words[place]
    }

    /// Shapes `text` as a whole and cuts it into `parts`, for where the font joins them.
    /// `None` if a glyph spans two parts.
    pub fn words_in_context(&self, text: &str, parts: impl Iterator<Item = Range<usize>>) -> Option<Vec<Word>> {
        let glyphs = self.plan.shape(&self.face, text);
        let mut rest = &glyphs[..];
        let words = parts.map(|part| {
            let (mut count, mut bytes) = (0, 0);
            while let Some(glyph) = rest.get(count).filter(|glyph| bytes < part.len() || glyph.bytes == 0) {
                bytes += usize::from(glyph.bytes);
                count += 1;
            }
            let (own, later) = rest.split_at(count);
            rest = later;
            (bytes == part.len()).then(|| word_of(&text[part], own.to_vec(), self.dictionary.as_deref()))
        });
        words.collect()
    }

    /// Keeps a word for as long as the cached ones.
    pub fn keep(&self, word: Word) -> &Word {
        &self.words[self.words.push(word)]
    }

    /// How the font treats `left` followed by `right`, with or without a space between.
    pub fn junction(&self, left: char, right: char, spaced: bool) -> Junction {
        let printable = |c: char| (c as usize).checked_sub(32).filter(|code| *code < 96);
        let code = match (printable(left), printable(right), spaced) {
            (Some(row), Some(column), true) => {
                let slot = &self.ascii_junctions[row * 96 + column];
                if slot.load(Ordering::Relaxed) == UNKNOWN {
                    slot.store(self.try_junction(left, right, spaced), Ordering::Relaxed);
                }
                slot.load(Ordering::Relaxed)
            }
            _ => {
                let mut known = self.junctions.lock().expect("no holder panics");
                *known.entry((left, right, spaced)).or_insert_with(|| self.try_junction(left, right, spaced))
            }
        };
        if code == JOINED { Junction::Joined } else { Junction::Kern(code) }
    }

    fn try_junction(&self, left: char, right: char, spaced: bool) -> i32 {
        let middle = if spaced { " " } else { "" };
        let together = self.shape(&format!("{left}{middle}{right}"));
        let (left, right) = (self.word(left.encode_utf8(&mut [0; 4])), self.word(right.encode_utf8(&mut [0; 4])));
        let apart = [Some(left), spaced.then_some(&self.space), Some(right)];
        let apart = || apart.iter().flatten();
        if together.glyphs.iter().map(|glyph| glyph.id).eq(apart().flat_map(|word| &word.glyphs).map(|glyph| glyph.id))
        {
            (together.advance - apart().map(|word| word.advance).sum::<i64>()) as i32
        } else {
            JOINED
        }
    }
}
