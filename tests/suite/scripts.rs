//! Right-to-left and East Asian text, and what single languages ask of a line.

use crate::support::*;

/// The runs of the first page of a Markdown text. Libertinus has Hebrew, so only other scripts need the system's fonts.
fn runs(language: &str, text: &str) -> Vec<Mark> {
    page(language, text).of_kind("text")
}

fn page(language: &str, text: &str) -> Page {
    let needs_fonts = matches!(language, "ja" | "zh" | "ur");
    pages_of(&job("a.md", text).set("language", language).system_fonts(needs_fonts).typeset().unwrap()).remove(0)
}

fn run_with<'m>(runs: &'m [Mark], words: &str) -> &'m Mark {
    runs.iter().find(|run| run.text.contains(words)).unwrap_or_else(|| panic!("no `{words}` in {runs:?}"))
}

fn ends_at_right(run: &Mark) -> bool {
    (run.x + run.width - AREA[2]).abs() < 0.5
}

#[test]
fn the_language_turns_a_block_that_opens_in_latin_but_not_one_that_is_all_latin() {
    let runs = runs("he", "# Git למתחילים\n\nMercurial דומה לו.\n\nQuoted in English.\n\n- First\n- שני");
    assert!(ends_at_right(run_with(&runs, "Git")) && ends_at_right(run_with(&runs, "Mercurial")));
    assert!(run_with(&runs, "Quoted").x < 80.0);
    assert!(run_with(&runs, "First").x > 280.0, "an item stays by its marker");
}

#[test]
fn dir_turns_a_block_in_an_english_book() {
    let runs = runs("en", "<div dir=\"rtl\">\n\nKubernetes טוב\n\n</div>\n\nשלום means peace.");
    assert!(ends_at_right(run_with(&runs, "Kubernetes")));
    assert!(run_with(&runs, "שלום").x < run_with(&runs, "means").x);
}

#[test]
fn code_and_addresses_keep_their_signs_in_right_to_left_text() {
    let runs = runs("he", "הריצו `-f ./a/` או `b()` באתר https://example.org/a/.");
    let mut code: Vec<&Mark> = runs.iter().filter(|run| run.fields[0] == "DejaVuSansMono").collect();
    code.sort_by(|a, b| a.x.total_cmp(&b.x));
    assert_eq!(code.iter().map(|run| run.text.as_str()).collect::<String>(), "b()-f ./a/");
    let address = run_with(&runs, "example");
    assert_eq!(address.text, "https://example.org/a/");
    assert!(runs.last().unwrap().x < address.x, "the full stop ends the sentence");
}

#[test]
fn a_compound_repeats_its_hyphen_where_the_language_does() {
    let second_line = |language: &str| {
        let job = job("a.md", "biało-czerwonymi").set("language", language).set("hyphenate", "false");
        let job = job.set("paper", "170x520pt").set("align", "left");
        run_with(&pages_of(&job.typeset().unwrap())[0].of_kind("text"), "czerwonymi").x
    };
    assert!((second_line("de") - 50.0).abs() < 0.1);
    assert!((52.0..56.0).contains(&second_line("pl")));
}

#[test]
fn small_capitals_that_the_font_lacks_are_made_up_for_the_whole_phrase() {
    let sizes = |words: &str| {
        let runs = markless(&format!("''{words}''(small-caps)")).remove(0).of_kind("text");
        assert_eq!(runs.iter().map(|run| run.text.as_str()).collect::<String>(), words);
        runs.iter().map(|run| run.height).collect::<Vec<f64>>()
    };
    assert_eq!(sizes("Tête"), [11.0]);
    assert!(matches!(sizes("Tiếng")[..], [11.0, small] if small < 9.0));
}

/// The width of a short Japanese text, in ems.
fn ems(text: &str) -> f64 {
    let runs = runs("ja", text);
    runs.iter().map(|run| run.x + run.width - AREA[0]).fold(0.0, f64::max) / 11.0
}

#[test]
#[ignore = "needs Noto fonts"]
fn wide_marks_share_their_blank_halves_and_latin_text_gets_a_gap() {
    for (text, expected) in
        [("山、川", 3.0), ("山。」川", 3.5), ("山、**「川**", 3.5), ("「山", 1.5), ("山『「川", 3.5)]
    {
        assert!((ems(text) - expected).abs() < 0.02, "{text}: {}", ems(text));
    }
    assert!((ems("山Go川") - ems("Go") - 2.5).abs() < 0.02);
    assert!((ems("山、Go") - ems("Go") - 2.0).abs() < 0.02);
}

#[test]
#[ignore = "needs Noto fonts"]
fn emphasis_is_a_dot_for_each_character_above_japanese_and_below_chinese() {
    let dots = |language: &str| {
        let page = page(language, "山*大川、*山");
        let baseline = page.of_kind("text")[0].y;
        page.marks.iter().filter(|mark| mark.kind != "text").map(|dot| dot.y < baseline).collect::<Vec<bool>>()
    };
    assert_eq!((dots("ja"), dots("zh")), (vec![true; 2], vec![false; 2]));
}

#[test]
#[ignore = "needs Noto fonts"]
fn ruby_is_centred_over_a_base_that_makes_room_for_it() {
    let runs = runs("ja", "今<ruby>承<rp>(</rp><rt>うけたまわ</rt>知<rt>ち</rt></ruby>る");
    let middle = |run: &Mark| run.x + run.width / 2.0;
    let (base, reading) = (run_with(&runs, "承"), run_with(&runs, "うけ"));
    assert!((middle(base) - middle(reading)).abs() < 0.1 && reading.y < base.y - 9.7);
    assert!(run_with(&runs, "ち").x >= reading.x + reading.width - 0.1);
}

#[test]
#[ignore = "needs Noto fonts"]
fn quotation_marks_pair_up_and_listings_keep_their_columns() {
    let font = |runs: &[Mark], mark: &str| run_with(runs, mark).fields[0].clone();
    let chinese = runs("zh", "PDF“Go 语言 1”很好");
    assert!(font(&chinese, "“").contains("CJK") && font(&chinese, "”").contains("CJK"));
    let english = runs("zh", "We say “你好” to all.");
    assert!(!font(&english, "“").contains("CJK") && !font(&english, "”").contains("CJK"));
    let listing = runs("ja", "```\n山、川 か;\n123456 78é\n```");
    let (wide, narrow) = (run_with(&listing, ";"), run_with(&listing, "é"));
    assert!((wide.x + wide.width - narrow.x - narrow.width).abs() < 0.1);
}

#[test]
#[ignore = "needs Noto fonts"]
fn urdu_has_its_regular_weight_and_room_between_lines() {
    let runs = runs("ur", "کتاب\\\nقلم");
    assert!(runs.iter().all(|run| run.fields[0] == "NotoNastaliqUrdu-Regular"), "{runs:?}");
    assert!(runs.last().unwrap().y - runs[0].y > 22.0);
}
