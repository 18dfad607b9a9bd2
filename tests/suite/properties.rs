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
    /// Whether it also changes the columns, and writes figures that are tall or wide.
    has_regions: bool,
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
                1 if kind == 'b' && !self.has_regions => format!("''{word}''(large) "),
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
        match self.dice.below(if self.has_regions { 16 } else { 12 }) {
            12 => format!("! raw pdf columns {}", 1 + self.dice.below(2)),
            13 | 14 => {
                self.pictures += 1;
                let size = self.dice.pick(&["width 60%", "width 270pt", "height 45%", "height 85%"]);
                format!("[ image lighthouse.svg, {size}, caption {}. ]", self.phrase('c', &[2, 12]))
            }
            15 => format!("! raw pdf {}", self.dice.pick(&["clear", "page-break"])),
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
    check_pages(0..24, false);
}

#[test]
fn the_same_holds_in_columns_and_with_figures_that_move() {
    let seeds = std::env::var("MESSPRESS_SEEDS").map_or(32, |count| count.parse().unwrap());
    check_pages(0..seeds, true);
}

fn check_pages(seeds: std::ops::Range<u64>, has_regions: bool) {
    for seed in seeds {
        let mut author = Author {
            dice: Dice(seed),
            words: Vec::new(),
            notes: Vec::new(),
            calls: Vec::new(),
            pictures: 0,
            has_regions,
        };
        let blocks: Vec<String> = (0..40).map(|_| author.block()).collect();
        let job = job("a.mess", format!("{}\n\n{}", blocks.join("\n\n"), author.notes.join("\n")));
        let job = job.set("figure-placement", ["auto", "here", "top", "bottom"][seed as usize % 4]);
        let pages =
            pages_of(&job.set("columns", if has_regions && seed % 8 < 4 { "2" } else { "1" }).typeset().unwrap());
        let captions = all_text(&pages, "caption");
        let numbers = captions.split("Figure\u{A0}").skip(1).map(|rest| rest.split(':').next().unwrap().parse().ok());
        assert!(numbers.eq((1..=author.pictures).map(Some)), "seed {seed}: the figures are out of order");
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

/// Justified lines in scripts that have no spaces, in measures from tiny to full.
pub fn check_no_text_is_shrunk_in_silence(base: impl Fn(String) -> messpress::Job) {
    let parts =
        ["朝の港には", "小さな船が、", "「霧が出る」", "渡口的船。", "เรือแล่นออกจากท่า", "ตอนเช้า", "PDF", "2", " ", "W"];
    let mut shrunk = 0;
    for seed in 0..40 {
        let mut dice = Dice(seed);
        let text: String = (0..200).map(|_| dice.pick(&parts)).collect();
        let (indent, margin) = (dice.pick(&["", "- ", "| "]), dice.pick(&[50, 63, 101, 140, 177]));
        let size = if seed % 8 == 7 { 33.0 } else { 11.0 };
        let job = base(format!("{indent}''x{text}x''(size {size}pt)")).set("margin", format!("50pt {margin}pt"));
        let typeset = job.typeset().unwrap();
        let runs = pages_of(&typeset).into_iter().flat_map(|page| page.of_kind("text"));
        let is_shrunk = runs.filter(|run| run.text != "•").any(|run| run.height < size);
        let has_warned = typeset.diagnostics().iter().any(|warning| warning.code == Some("shrunk"));
        assert!(!is_shrunk || (has_warned && size > 11.0), "seed {seed}");
        shrunk += usize::from(is_shrunk);
    }
    assert!(shrunk < 5);
}

#[test]
fn no_text_is_shrunk_in_silence() {
    check_no_text_is_shrunk_in_silence(|text| job("a.mess", text));
    for (percent, warning) in [(110, "is too large for the page"), (200, "is too wide to be broken well, and is cut")] {
        let formula = job("a.md", format!(r"$$\rule{{{}pt}}{{1pt}}$$", 3 * percent));
        let formula = formula.set("paper", "400pt x 600pt").set("margin", "50pt").typeset().unwrap();
        assert_has(messages(formula.diagnostics()), &format!("a.md:1:1: warning: this formula {warning}"));
    }
}
