//! The books that are timed. They are made by a seeded generator, so they are the same everywhere.

use std::fs;
use std::path::Path;

use image::codecs::jpeg::JpegEncoder;
use image::{Rgb, RgbImage};

use crate::Outcome;

const CODE_CHAPTERS: usize = 20;
const LISTINGS_IN_A_CHAPTER: usize = 50;
const PLATES: usize = 1000;
/// The size of a plate, in pixels.
const PLATE: (u32, u32) = (900, 1100);

/// A xorshift generator, so that the novel is the same everywhere.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 16) as usize % bound
    }

    /// As in real prose, a word's frequency falls with its rank, and common words are short.
    fn word(&mut self) -> String {
        const SYLLABLES: [&str; 24] = [
            "a", "the", "of", "in", "to", "er", "an", "re", "is", "on", "ti", "ly", "con", "ma", "de", "st", "or",
            "fi", "wa", "sh", "ing", "ble", "ous", "ment",
        ];
        let mut rank = 20_000f64.powf(self.below(1 << 20) as f64 / f64::from(1 << 20)) as usize;
        let mut word = String::new();
        while rank > 0 {
            word += SYLLABLES[rank % SYLLABLES.len()];
            rank /= SYLLABLES.len();
        }
        word
    }

    fn paragraph(&mut self) -> String {
        let mut text = String::from("So");
        for _ in 0..8 + self.below(170) {
            text = text + [",", ";", ". Then"].get(self.below(24)).unwrap_or(&"") + " " + &self.word();
        }
        text + "."
    }
}

pub fn novel() -> String {
    let mut dice = Dice(1851);
    let mut text = String::new();
    while text.len() < 1_200_000 {
        text += &format!("# On {}\n", dice.word());
        (0..4 + dice.below(30)).for_each(|_| text += &(dice.paragraph() + "\n"));
    }
    text
}

/// `text` with its ASCII signs escaped, as both Markless and Typst allow, and `heading` before each chapter.
pub fn marked_up(text: &str, heading: &str) -> Vec<String> {
    let is_sign =
        |(at, c): (usize, char)| "\\*_#$@<>[]`~/=+|^(".contains(c) || (at == 0 && !c.is_alphabetic()) || c == '-';
    let escape = |line: &str| {
        line.char_indices()
            .flat_map(|(at, c)| is_sign((at, c)).then_some('\\').into_iter().chain([c]))
            .collect::<String>()
    };
    text.lines()
        .map(|line| {
            line.strip_prefix("# ").map_or_else(|| escape(line), |title| format!("{heading} {}", escape(title)))
        })
        .collect()
}

/// The same paragraphs with 2,000 notes and 300 floats spread among them.
pub fn annotated(paragraphs: &[String]) -> String {
    let prose = paragraphs.iter().filter(|line| !line.starts_with("# ")).count();
    let (mut text, mut index) = (String::new(), 0);
    for line in paragraphs {
        if line.starts_with("# ") {
            text += &format!("{line}\n\n");
            continue;
        }
        let due = |total: usize| index * total / prose..(index + 1) * total / prose;
        due(300).for_each(|count| {
            text += &format!("[ image picture.png, width 35%, float {} ]\n", ["left", "right"][count % 2])
        });
        text += &format!("{line}{}\n\n", due(2000).map(|note| format!("[{note}]")).collect::<String>());
        due(2000).for_each(|note| text += &format!("[{note}] A note of about a line and a half, as an editor might add it to explain the sentence that calls it.\n\n"));
        index += 1;
    }
    text
}

/// A listing in one of four languages, with names of its own.
fn listing(dice: &mut Dice) -> String {
    let (language, parts) = (dice.below(4), 1 + dice.below(3));
    let mut part = || {
        let (name, field, text, number) = (dice.word(), dice.word(), dice.word(), dice.below(1000));
        match language {
            0 | 1 => format!(
                "fn {name}_of(items: &[Item]) -> Option<u32> {{\n    // Only {text} counts here.\n    \
                 let {field}s = items.iter().filter(|item| item.{field} > {number});\n    \
                 println!(\"{text}: {{}}\", items.len());\n    {field}s.map(Item::{name}).max()\n}}\n"
            ),
            2 => format!(
                "def {name}_of(items: list[Item]) -> int:\n    # Only {text} counts here.\n    \
                 print(f\"{text}: {{len(items)}}\")\n    return max(i.{field} for i in items if i.{field} > {number})\n"
            ),
            _ => format!("[{name}]\n{field} = {number}\ntitle = \"{text}\"\n"),
        }
    };
    let code: Vec<String> = (0..parts).map(|_| part()).collect();
    format!("```{}\n{}```", ["rust", "rust", "python", "toml"][language], code.join("\n"))
}

/// Markdown in which prose and highlighted listings take turns.
pub fn of_code() -> String {
    let (mut dice, mut text) = (Dice(1972), String::new());
    for _ in 0..CODE_CHAPTERS {
        text += &format!("# On {}\n\n", dice.word());
        for _ in 0..LISTINGS_IN_A_CHAPTER {
            text += &format!("{} See `{}_of`.\n\n{}\n\n", dice.paragraph(), dice.word(), listing(&mut dice));
        }
    }
    text
}

/// Markless with a photograph on each page. The pictures are written into `folder`.
pub fn illustrated(folder: &Path) -> Outcome<String> {
    let (mut dice, mut text, mut jpeg) = (Dice(1839), String::new(), Vec::new());
    let grainy = |x: u32, y: u32| Rgb([x / 4, y / 5, 120].map(|shade| (shade as usize + dice.below(24)) as u8));
    JpegEncoder::new(&mut jpeg).encode_image(&RgbImage::from_fn(PLATE.0, PLATE.1, grainy))?;
    let (start, rest) = jpeg.split_at(2);
    for plate in 0..PLATES {
        // A comment makes each file unlike the others, so that the PDF holds them all.
        let comment = [&b"\xFF\xFE\x00\x06"[..], format!("{plate:04}").as_bytes()].concat();
        fs::write(folder.join(format!("plate-{plate}.jpg")), [start, &comment, rest].concat())?;
        text += &format!("# Plate {plate}\n\n[ image plate-{plate}.jpg, width 70% ]\n\nHere is {}.\n\n", dice.word());
    }
    Ok(text)
}
