//! Golden tests name every edit, fold what follows from it, and see what a PDF holds besides ink.

use messpress::Job;
use messpress::golden::{Change, ChangeKind, Comparison, Snapshot};

use crate::support::*;

fn stored(job: &Job) -> Snapshot {
    job.typeset().unwrap().snapshot().to_string().parse().unwrap()
}

fn changes(before: Snapshot, after: &Job) -> Vec<Change> {
    Comparison::new(before, &after.typeset().unwrap(), 0.0).changes().to_vec()
}

fn lines(changes: &[Change]) -> String {
    changes.iter().map(|change| format!("{change}\n")).collect()
}

fn told(before: &str, after: &str) -> String {
    lines(&changes(stored(&job("a.md", before)), &job("a.md", after)))
}

#[test]
fn each_edit_is_named_with_its_words() {
    let link = "See [this](#oars).\n\n# Oars\n\nPull.\n\n# Sails\n\nDuck.";
    let cases = [
        ("|a|b|\n|-|-|\n|12|3|", "|12|3|", "|1|23|", "\"3\" became \"23\" (at"),
        (
            "Keep.\n\nIt is ~~waived~~ now.",
            "~~",
            "",
            "\"waived\" went from LibertinusSerif-Regular 11pt #000000 with a strike",
        ),
        ("![A chart](chart.svg)", "A chart", "", "the description \"A chart\" was removed"),
        (link, "#oars", "#sails", "\"this\" led to \"Oars\", and now leads to \"Sails\""),
        ("# A\n\n##### Deep\n\nText", "#####", "######", "\"Deep\" went from the tag H5 to H6"),
        ("One two.\n\nThree four.", "\n\n", " ", "no longer starts at \"Three four.\""),
        ("```\nif a:\n    b()\n```", "    b", "  b", "the spaces before \"b()\" went from 4 to 2"),
        ("One.\n\nTwo.", "\n\n", "\n\n---\n\n", "Two"),
        ("---\nlanguage: en-GB\n---\nA", "GB", "AU", "metadata: language en-GB became en-AU"),
        ("---\ntitle: A\npdf-standard: a-2b\n---\nB", "a-2b", "a-3b", "pdf-standard PDF/A-2b became PDF/A-3b"),
        ("---\ntoc: false\n---\nText", "toc: false", "font-size: 10.5pt", "setting: font-size 11pt became 10.5pt"),
    ];
    for (text, old, new, words) in cases {
        assert_has(told(text, &text.replace(old, new)), words);
    }
}

#[test]
fn a_passage_in_another_place_is_one_move() {
    let (short, long) = ("Six words that go to sea.", Dice(1).paragraphs(2));
    assert_has(told(&format!("{short}\n\n{long}"), &format!("{long}{short}")), &format!("\"{short}\" was moved"));
}

#[test]
fn a_setting_is_not_said_to_change_with_the_theme() {
    let said = told("---\ntoc: true\n---\n# A", "---\ntoc: true\ntheme: book\n---\n# A");
    assert_eq!(said.matches("setting: ").count(), 1, "{said}");
    assert_has(said, "setting: theme article became book");
}

#[test]
fn a_setting_that_changes_no_page_is_no_change() {
    assert_eq!(told("Text", "---\ntoc-depth: 1\n---\nText"), "");
}

#[test]
fn renumbering_takes_one_line_and_hides_no_edit() {
    let notes: String = (0..30).map(|n| format!("Dish{n} is good.[^n{n}]\n\n[^n{n}]: About dish{n}.\n\n")).collect();
    let before = format!("First.\n\n{notes}It is tasty.");
    let after = format!("First.[^new]\n\n[^new]: Added.\n\n{notes}It is poison.");
    let said = told(&before, &after);
    assert_has(&said, "\"tasty\" became \"poison\"");
    assert_has(&said, "Added.");
    assert!(said.matches("note numbers").count() == 1 && said.lines().count() <= 6, "{said}");

    let head = "---\ntoc: true\nnumbering: true\nchapter-start: page\n---\n";
    let parts: String = ('A'..='H').map(|name| format!("# Part {name}\n\nAbout {name}.\n\n")).collect();
    let said = told(&format!("{head}{parts}"), &format!("{head}# Walrus\n\n{parts}"));
    assert_eq!([" text: ", "heading numbers"].map(|part| said.matches(part).count()), [1, 1], "{said}");
}

#[test]
fn a_long_passage_is_quoted_whole_on_request() {
    let long = format!("{} needle {}", Dice(1).prose(40), Dice(2).prose(40));
    let change = &changes(stored(&job("a.md", "Start.")), &job("a.md", format!("Start.\n\n{long}")))[0];
    assert!(!change.to_string().contains("needle"));
    assert_has(format!("{change:#}"), &long);
}

#[test]
fn facts_count_only_if_both_sides_record_them() {
    let now = job("a.md", "Text");
    let later = |colour: &str| {
        let text = stored(&now).to_string().replace("+records", "+spot \"gold\" \"1\"\n+records \"spot\" \"ink\"");
        text.replace("\nend", &format!("+ink \"{colour}\"\n\nend")).parse::<Snapshot>().unwrap()
    };
    assert_eq!(changes(later("gold"), &now), []);
    assert_has(later("gold").to_string(), "+ink \"gold\"");
    assert_has(Comparison::new(later("gold"), later("tin"), 0.0).to_string(), "ink [\"gold\"] became ink [\"tin\"]");
}

#[test]
fn another_release_is_named_only_beside_a_difference() {
    let text = stored(&job("a.md", "One")).to_string().replace(concat!(" ", env!("CARGO_PKG_VERSION")), " 0.0.1");
    assert_eq!(changes(text.parse().unwrap(), &job("a.md", "One")), []);
    assert_has(lines(&changes(text.parse().unwrap(), &job("a.md", "Two"))), "set by messpress 0.0.1");
}

#[test]
fn a_changed_word_changes_few_lines_of_the_snapshot() {
    let text = format!("# Title\n\nA tasty dish.\n\n{}", Dice(3).paragraphs(10));
    let [old, new] = [&text, &text.replace("tasty", "poison")].map(|text| stored(&job("a.md", &**text)).to_string());
    assert_eq!(old.lines().zip(new.lines()).filter(|(old, new)| old != new).count(), 1);
}

/// A book with a paragraph, heading or row on each line that is not empty.
fn book(dice: &mut Dice) -> Vec<String> {
    let mut lines = vec!["---\ntoc: true\nnumbering: true\n---".to_owned()];
    for chapter in 0..3 {
        lines.push(format!("\n# Chapter {}", dice.prose(2)));
        for note in 0..3 {
            let length = 10 + dice.below(50);
            lines.push(format!("\nStart {} called[^{chapter}x{note}] end.", dice.prose(length)));
            lines.push(format!("\n[^{chapter}x{note}]: Note {} end.", dice.prose(8)));
        }
        lines.push(format!("\n- Item {} end", dice.prose(6)));
        lines.push(format!("\n| Head | More |\n|-|-|\n| Cell {} end | last |", dice.prose(3)));
    }
    lines
}

#[test]
fn each_of_some_random_edits_is_named_at_its_source_line() {
    let books = std::env::var("MESSPRESS_EDITED_BOOKS").map_or(20, |count| count.parse().unwrap());
    let (mut made, mut missed) = (0, Vec::new());
    for seed in 0..books {
        let mut dice = Dice(seed);
        let mut parts = book(&mut dice);
        let mut edits: Vec<(usize, String, ChangeKind)> = Vec::new();
        for number in 0..1 + dice.below(5) {
            let mut free = (1..parts.len()).filter(|at| edits.iter().all(|edit| edit.0 != *at));
            let at = free.nth(dice.below(parts.len() - 1 - edits.len())).unwrap();
            edits.push((at, format!("zq{number}"), ChangeKind::Text));
        }
        // Each edit has a word of its own, to be known by.
        let (mut before, mut added) = (parts.clone(), Vec::new());
        for (at, word, kind) in &mut edits {
            let part = parts[*at].clone();
            let lead = ["Chapter ", "Start ", "Note ", "Item ", "Cell "]
                .iter()
                .find_map(|lead| Some(part.find(lead)? + lead.len()));
            let start = lead.unwrap();
            let spaces: Vec<usize> = (start - 1..part.find(" end").unwrap_or(part.len()))
                .filter(|at| part.as_bytes()[*at] == b' ')
                .collect();
            let cut = dice.pick(&spaces);
            let with = |words: &str| format!("{}{words}{}", &part[..cut], &part[cut..]);
            let (old, new) = match dice.below(5) {
                0 => (String::new(), format!(" {word}")),
                1 => (format!(" {word}"), String::new()),
                2 if part.starts_with("\nStart") => {
                    added.push(format!("\n[^{word}]: A new note."));
                    (" old".to_owned(), format!(" {word}[^{word}]"))
                }
                3 => {
                    *kind = ChangeKind::Style;
                    (format!(" {word}"), format!(" *{word}*"))
                }
                _ => (" old".to_owned(), format!(" {word}")),
            };
            (before[*at], parts[*at]) = (with(&old), with(&new));
        }
        parts.extend(added);
        let found = changes(stored(&job("a.md", before.join("\n"))), &job("a.md", parts.join("\n")));
        for (at, word, kind) in edits {
            let line = parts[..=at].join("\n").lines().count();
            let is_it = |change: &Change| {
                let is_there = change.location.as_ref().is_some_and(|place| place.line == line);
                change.kind == kind && change.description.contains(&word) && is_there
            };
            made += 1;
            if !found.iter().any(is_it) {
                missed.push(format!("seed {seed}: {word} at line {line} is not in:\n{}", lines(&found)));
            }
        }
    }
    println!("{} of {made} edits in {books} books were named at their lines", made - missed.len());
    assert!(missed.is_empty(), "{}", missed.join("\n"));
}
