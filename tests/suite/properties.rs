//! What must hold of the pages of any manuscript, tried on seeded random ones.

use crate::support::*;

/// Writes Markless in which every word is different: `b` for body, `n` for note, `c` for caption.
struct Author {
    dice: Dice,
    words: Vec<String>,
    notes: Vec<String>,
    /// The word before each call, and the first of its note.
    calls: Vec<(String, String)>,
    pictures: usize,
}

impl Author {
    fn words(&mut self, kind: char, count: usize) -> Vec<String> {
        let start = self.words.len();
        for number in start..start + count {
            self.words.push(format!("{kind}{number}{}", &"wemoire"[self.dice.below(7)..]));
        }
        self.words[start..].to_vec()
    }

    fn phrase(&mut self, kind: char, lengths: &[usize]) -> String {
        let length = self.dice.pick(lengths);
        let mut text = String::new();
        for word in self.words(kind, length) {
            text += &match self.dice.below(120) {
                0 => format!("**{word}** "),
                1 if kind == 'b' => format!("''{word}''(large) "),
                2 => format!("``{word}`` "),
                3 => {
                    let length = self.dice.pick(&[3, 3, 20, 300]);
                    let note = self.words('n', length);
                    self.calls.push((word.clone(), note[0].clone()));
                    self.notes.push(format!("[{}] {}", self.calls.len(), note.join(" ")));
                    format!("{word}[{}] ", self.calls.len())
                }
                _ => format!("{word} "),
            };
        }
        text
    }

    fn block(&mut self) -> String {
        match self.dice.below(12) {
            0 => format!("## {}", self.phrase('b', &[2, 9])),
            1 => format!("::\n{}\n{}\n::", self.words('b', 12).join(" "), self.words('b', 3).join(" ")),
            2 | 3 => {
                self.pictures += 1;
                let (float, width) =
                    (self.dice.pick(&[", float left", ", float right", ""]), self.dice.pick(&[20, 35, 50, 90]));
                format!("[ image chart.svg, width {width}%{float}, caption {}. ]", self.phrase('c', &[2, 12]))
            }
            _ => format!(
                "{}{}",
                self.dice.pick(&["", "", "", "- ", "1. - ", "| ", "| - ", ">< ", "|> "]),
                self.phrase('b', &[4, 30, 110])
            ),
        }
    }
}

#[test]
fn every_word_is_set_once_inside_the_margins_and_nothing_overlaps() {
    for seed in 0..24 {
        let mut author =
            Author { dice: Dice(seed), words: Vec::new(), notes: Vec::new(), calls: Vec::new(), pictures: 0 };
        let blocks: Vec<String> = (0..40).map(|_| author.block()).collect();
        let pages = markless(&format!("{}\n\n{}", blocks.join("\n\n"), author.notes.join("\n")));
        assert_within_margins(&pages);
        let mut found = std::collections::HashMap::new();
        for (index, page) in pages.iter().enumerate() {
            let text = ["text", "note", "caption"].map(|kind| page.text(kind)).join("\n");
            for word in text.split(|c: char| !c.is_alphanumeric()).filter(|word| word.starts_with(['b', 'n', 'c'])) {
                assert_eq!(found.insert(word.to_owned(), index), None, "seed {seed}: {word} is set twice");
            }
            let ink = |mark: &Mark| match mark.kind.as_str() {
                "picture" => Some([mark.x, mark.y, mark.x + mark.width, mark.y + mark.height]),
                "text" | "note" | "caption" => {
                    Some([mark.x + 0.3, mark.y - mark.height * 0.6, mark.x + mark.width - 0.3, mark.y])
                }
                _ => None,
            };
            let boxes: Vec<[f64; 4]> = page.marks.iter().filter_map(ink).collect();
            for (place, a) in boxes.iter().enumerate() {
                let other = boxes[..place].iter().find(|b| a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]);
                assert_eq!(other, None, "seed {seed}, page {}: {a:?} overlaps", index + 1);
            }
        }
        assert_eq!(author.words.iter().find(|word| !found.contains_key(*word)), None, "seed {seed}: a word is lost");
        assert_eq!(
            author.calls.iter().find(|(call, note)| found[call] != found[note]),
            None,
            "seed {seed}: a note has left its call"
        );
        assert_eq!(
            pages.iter().map(|page| page.of_kind("picture").len()).sum::<usize>(),
            author.pictures,
            "seed {seed}"
        );
    }
}

#[test]
fn any_characters_reach_the_page_exactly_once() {
    let alphabet: Vec<char> = "abcfi  -—/.,(אבג\u{301}\u{A0}\u{200D}Ωж∀漢😀1".chars().collect();
    for seed in 0..60 {
        let mut dice = Dice(seed);
        let text: String = (0..1 + dice.below(400)).map(|_| dice.pick(&alphabet)).collect();
        let escaped = format!("x{}x", text.replace('-', "\\-").replace('/', "\\/"));
        let pages = pages_of(&job("a.mess", escaped).set("margin", "50pt 150pt").typeset().unwrap());
        let runs: String = pages.iter().flat_map(|page| page.of_kind("text")).map(|run| run.text).collect();
        // Accents are composed, spaces go at a break, and a joiner alone has nothing to show.
        let letters = |text: &str| {
            unicode_normalization::UnicodeNormalization::nfd(text)
                .filter(|c| !" \u{A0}\u{AD}\u{200D}".contains(*c))
                .collect::<String>()
        };
        assert_eq!(letters(&runs), letters(&format!("x{text}x")), "seed {seed}");
    }
}
