//! Shaping by rustybuzz, behind a cache of words.

use std::cell::Cell;
use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::atomic::{AtomicI32, AtomicU32, Ordering};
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
    /// Its first and last characters, kept here to spare a look at the text.
    pub ends: (char, char),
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

/// A word of up to 15 bytes with its length, so that comparing it reads no other memory; of a longer one, a hash.
type Key = [u64; 2];

fn key_of(text: &[u8]) -> Key {
    let eight = |at: usize| u64::from_le_bytes(*text[at..].first_chunk().expect("the length was checked"));
    let four = |at: usize| u64::from(u32::from_le_bytes(*text[at..].first_chunk().expect("the length was checked")));
    let length = text.len() as u64;
    match text.len() {
        0..4 => [text.iter().fold(0, |all, byte| all << 8 | u64::from(*byte)), length << 56],
        4..8 => [four(0) | four(text.len() - 4) << 32, length << 56],
        8..16 => [eight(0), eight(text.len() - 8) >> 8 | length << 56],
        _ => [FxBuildHasher.hash_one(text), u64::MAX],
    }
}

const RECENT_WORDS: usize = 1 << 13;
static SERIAL: AtomicU32 = AtomicU32::new(1);

thread_local! {
    /// Short words that this thread has looked up, with their shaper and place. A hit takes no lock.
    static RECENT: Box<[Cell<(Key, u32, u32)>]> = vec![Cell::default(); RECENT_WORDS].into();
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
    index: [Mutex<HashTable<(Key, u32)>>; SHARDS],
    /// Tells this shaper's entries in `RECENT` from those of any other.
    serial: u32,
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
    let ends = (text.chars().next().unwrap_or_default(), text.chars().next_back().unwrap_or_default());
    let mut word = Word { text: text.into(), glyphs: glyphs.into(), advance, ends, divisions: Box::default() };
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
            serial: SERIAL.fetch_add(1, Ordering::Relaxed),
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

    #[inline]
    pub fn word(&self, text: &str) -> &Word {
        let key = key_of(text.as_bytes());
        let hash = FxBuildHasher.hash_one((key[0], key[1]));
        let place = RECENT.with(|recent| {
            let slot = &recent[(hash as usize ^ self.serial as usize) % RECENT_WORDS];
            match slot.get() {
                (known, serial, place) if known == key && serial == self.serial && text.len() < 16 => place,
                _ => {
                    let place = self.place_of(text, key, hash);
                    slot.set((key, self.serial, place));
                    place
                }
            }
        });
        &self.words[place as usize]
    }

    fn place_of(&self, text: &str, key: Key, hash: u64) -> u32 {
        let shard = || self.index[(hash >> 40) as usize % SHARDS].lock().expect("no holder panics");
        let is_it = |(known, place): &(Key, u32)| {
            *known == key && (text.len() < 16 || *self.words[*place as usize].text == *text)
        };
        if let Some((_, place)) = shard().find(hash, is_it) {
            return *place;
        }
        // Two threads may shape a word at once; both get the same glyphs.
        let word = self
            .with_stop(text)
            .unwrap_or_else(|| word_of(text, self.plan.shape(&self.face, text), self.dictionary.as_deref()));
        let place = self.words.push(word) as u32;
        shard().insert_unique(hash, (key, place), |(key, _)| FxBuildHasher.hash_one((key[0], key[1])));
        place
    }

    /// Half the different words of a book are another with a stop after it. Where the font only kerns
    /// the two, they are joined rather than shaped and hyphenated again.
    fn with_stop(&self, text: &str) -> Option<Word> {
        let bare =
            text.strip_suffix([',', '.', ';', ':', '!', '?', '”', ')']).filter(|bare| (3..40).contains(&bare.len()))?;
        let (word, stop) = (self.word(bare), self.word(&text[bare.len()..]));
        let alone = self.word(word.ends.1.encode_utf8(&mut [0; 4]));
        let ends_plainly = self.plan.direction == Direction::LeftToRight
            && word.glyphs.last().is_some_and(|last| *alone.glyphs == [*last]);
        let (true, Junction::Kern(kern)) = (ends_plainly, self.junction(word.ends.1, stop.ends.0, false)) else {
            return None;
        };
        let mut glyphs = [&*word.glyphs, &*stop.glyphs].concat();
        glyphs[word.glyphs.len() - 1].advance += kern;
        let advance = word.advance + stop.advance + i64::from(kern);
        Some(Word {
            text: text.into(),
            glyphs: glyphs.into(),
            advance,
            ends: (word.ends.0, stop.ends.1),
            divisions: word.divisions.clone(),
        })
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
    #[inline]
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
                let table = || self.junctions.lock().expect("no holder panics");
                let known = table().get(&(left, right, spaced)).copied();
                known.unwrap_or_else(|| {
                    let code = self.try_junction(left, right, spaced);
                    *table().entry((left, right, spaced)).or_insert(code)
                })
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
