//! Line breaking, fonts and sizes.

use crate::support::*;

#[test]
fn justified_lines_are_full_and_glyphs_give_at_most_two_percent() {
    let text = Dice(1).paragraphs(30);
    let pages = pages_of(&job("a.mess", text).set("hanging-punctuation", "false").typeset().unwrap());
    let lines: Vec<Mark> = pages.iter().flat_map(|page| page.lines("text")).collect();
    for line in lines.iter().filter(|line| !line.text.ends_with("end.")) {
        assert!((line.x + line.width - AREA[2]).abs() < 0.15, "{line:?}");
    }
    let expansions: Vec<i32> = lines.iter().map(|line| line.fields[2].parse().unwrap()).collect();
    assert!(
        expansions.iter().all(|expansion| expansion.abs() <= 20) && expansions.iter().any(|expansion| *expansion != 0)
    );
}

#[test]
fn punctuation_hangs_and_letters_do_not() {
    let lines: Vec<Mark> = markless(&Dice(2).paragraphs(30)).iter().flat_map(|page| page.lines("text")).collect();
    let past = |line: &Mark| line.x + line.width - AREA[2];
    assert!(lines.iter().any(|line| line.text.ends_with(',') && past(line) > 1.0));
    assert!(lines.iter().filter(|line| line.text.ends_with(char::is_alphabetic)).all(|line| past(line) < 0.15));
}

#[test]
fn no_three_lines_in_a_row_end_in_a_hyphen() {
    let text = "international considerations notwithstanding, representatives ".repeat(40);
    let pages = pages_of(&job("a.mess", text).set("margin", "50pt 120pt").typeset().unwrap());
    let hyphens: Vec<bool> =
        pages.iter().flat_map(|page| page.lines("text")).map(|line| line.text.ends_with('\u{AD}')).collect();
    assert!(hyphens.contains(&true) && !hyphens.windows(3).any(|run| run == [true; 3]));
}

#[test]
fn a_word_divided_in_a_ligature_is_shaped_afresh_on_both_sides() {
    let glyphs = |text: &str, margin: &str| {
        let pages = pages_of(&job("a.mess", text).set("margin", margin).set("align", "left").typeset().unwrap());
        pages[0].lines("text").iter().map(|line| line.fields[3].clone()).collect::<Vec<_>>()
    };
    assert_eq!(glyphs("insuf\u{AD}ficiently", "50pt 177pt"), glyphs("insuf-\nficiently", "50pt"));
}

#[test]
fn hyphenation_follows_the_language() {
    let divided = |text: &str, language: &str| {
        let job = job("a.mess", text).set("margin", "50pt 170pt").set("language", language);
        pages_of(&job.typeset().unwrap())[0].text("text")
    };
    let word = "Geschwindigkeitsbegrenzung";
    assert_has(divided(word, "german"), "\u{AD}\n");
    assert_ne!(divided(word, "de"), divided(word, "en"));
    assert_eq!(divided(&format!("''{word}''(language de)"), "en"), divided(word, "de"));
}

#[test]
fn the_four_alignments() {
    let lines = markless("|< left\n>< centre\n|> right\n|| justified")[0].lines("text");
    assert_eq!((lines[0].x, lines[3].x), (AREA[0], AREA[0]));
    assert!(
        (lines[1].x + lines[1].width / 2.0 - 200.0).abs() < 0.1 && (lines[2].x + lines[2].width - AREA[2]).abs() < 0.1
    );
}

#[test]
fn long_words_addresses_and_code_wrap_whole_inside_the_margins() {
    let (word, url, code) = (
        "x1".repeat(300),
        format!("https://example.org/{}", "part/".repeat(60)),
        format!("    call({});", "argument, ".repeat(30)),
    );
    let pages = markless(&format!("{word}\n\n{url}\n\n::\n{code}\n::"));
    assert_within_margins(&pages);
    let squeezed = |text: &str| text.replace([' ', '\n'], "");
    assert_eq!(squeezed(&all_text(&pages, "text")), squeezed(&format!("{word}{url}{code}")));
    let code_lines = pages[0].lines("text").iter().filter(|line| line.text.contains("argument")).count();
    assert_eq!(pages[0].of_kind("margin").len(), code_lines - 1, "each wrapped line has its arrow");
}

#[test]
fn sizes_nest_and_lines_make_room() {
    let runs =
        markless("one\n''ag''b''(size 0.5em)''(size 4em) ''c''(size 20pt) ''d''(Tiny)\nthree")[0].of_kind("text");
    let run = |text: &str| runs.iter().find(|run| run.text == text).unwrap();
    assert_eq!(["ag", "b", "c", "d"].map(|text| run(text).height), [44.0, 22.0, 20.0, 5.5]);
    assert!(run("ag").y - run("one").y > 40.0 && run("three").y - run("ag").y > 20.0);
}

#[test]
fn a_family_is_found_in_any_case_with_its_real_styles() {
    let typeset = job("a.mess", "''**//a//**''(font SOURCE sans 3) ''b''(font No Such Face)").typeset().unwrap();
    let runs = pages_of(&typeset)[0].of_kind("text");
    assert_eq!(
        (runs[0].fields[0].as_str(), runs[2].fields[0].as_str()),
        ("SourceSans3-BoldIt", "LibertinusSerif-Regular")
    );
    assert_has(messages(typeset.diagnostics()), "a.mess:1:35: warning: there is no font family `No Such Face`");
}

#[test]
fn a_missing_style_is_synthesised() {
    let runs = markless("''**//a//**''(font NewComputerModern Math)")[0].of_kind("text");
    assert!(runs[0].fields[0].ends_with("+bold+italic"), "{runs:?}");
}

#[test]
fn a_character_that_no_font_has_is_named_where_it_stands() {
    let typeset = job("a.mess", "first\nan \u{13000} here").typeset().unwrap();
    assert_has(
        messages(typeset.diagnostics()),
        "a.mess:2:4: warning: no font has the character `\u{13000}` (U+13000 EGYPTIAN HIEROGLYPH A001)",
    );
    assert_has(all_text(&pages_of(&typeset), "text"), "an \u{13000} here");
}

#[test]
fn quotes_curl_by_language_and_never_in_code() {
    let curled = |language: &str| {
        let job =
            job("a.mess", "\"It's 'here'\" in '90, ``\"x\"``").set("smart-quotes", "true").set("language", language);
        pages_of(&job.typeset().unwrap())[0].text("text")
    };
    assert_eq!(curled("en"), "“It’s ‘here’” in ’90, \"x\"");
    assert_eq!(curled("de"), "„It’s ‚here‘“ in ’90, \"x\"");
}

#[test]
fn reflow_makes_spaces_of_line_ends() {
    assert_eq!(markless("one\ntwo")[0].text("text"), "one\ntwo");
    assert_eq!(markless("! set reflow true\none\ntwo-/-three")[0].text("text"), "one two\nthree");
}

#[test]
fn right_to_left_text_and_its_lists_are_mirrored() {
    let runs = markless("- אבג abc דהו")[0].of_kind("text");
    let x = |text: &str| runs.iter().find(|run| run.text.contains(text)).unwrap().x;
    assert!(x("•") > 335.0 && x("•") > x("אבג") && x("אבג") > x("abc") && x("abc") > x("דהו"), "{runs:?}");
}

#[test]
fn an_unknown_code_language_warns_and_a_known_one_is_coloured() {
    let typeset = job("a.mess", ":: json\n{\"a\": 1}\n::\n\n:: nonesuch\nx\n::").typeset().unwrap();
    assert_has(
        messages(typeset.diagnostics()),
        "a.mess:5:1: info: there is no highlighting for the language `nonesuch`",
    );
    assert!(pages_of(&typeset)[0].of_kind("text").iter().any(|run| run.fields[1] != "#000000"));
}

#[test]
fn a_bad_formula_warns_and_prints_its_source() {
    let typeset = job("a.md", "Text $\\frak{x} + \\nonesuch$.\n\n$$\\frac{1$$").typeset().unwrap();
    assert_has(messages(typeset.diagnostics()), "a.md:1:6: warning: this formula is printed as its source");
    assert_has(all_text(&pages_of(&typeset), "text"), "\\frac{1");
}

#[test]
fn a_tag_takes_the_place_of_a_formulas_number_and_none_is_lost() {
    let text = r"$$a \tag{2.x} \label{t}$$ $$b \label{n}$$ $$c &= d \tag{A} \\ e &= f \tag{B}$$ See $\eqref{t}$.";
    let shown = job("a.md", text).typeset().unwrap().snapshot().to_string();
    assert_eq!(
        ["(2.x)", "(1)", "(2)", "(A)", "(B)"].map(|part| shown
            .lines()
            .filter(|line| !line.starts_with('+') && line.contains(&format!("{part}\"")))
            .count()),
        [2, 1, 0, 1, 1],
        "{shown}"
    );
}

#[test]
fn a_mark_that_no_font_has_spares_its_letter() {
    let typeset = job("a.mess", "\u{2603}\u{BD7}").typeset().unwrap();
    assert_has(messages(typeset.diagnostics()), "U+0BD7");
    assert!(pages_of(&typeset)[0].of_kind("text")[0].fields[0].starts_with("DejaVu"));
}

#[test]
fn an_address_gains_no_hyphen_and_spoils_no_line_before_it() {
    let address = "https://example.org/riverkeeping/1aB3dE5fG7hI9jK1lM3nO5pQ7rS9tU1vW3xY5zA7bC9d/seasonal";
    for words in 4..16 {
        let text = format!("{} {address} {}", Dice(1).prose(words), Dice(2).prose(20));
        let lines = pages_of(&job("a.md", text).set("markdown", "commonmark").typeset().unwrap())[0].lines("text");
        assert_has(lines.iter().map(|line| line.text.as_str()).collect::<String>(), address);
        assert!(lines[..lines.len() - 1].iter().all(|line| line.x + line.width > AREA[2] - 1.0), "{lines:?}");
    }
}

#[test]
fn a_raised_initial_does_not_push_the_next_line_down() {
    let lines: Vec<f64> = markless("''T''(size 3em)he\nnext")[0].of_kind("text").iter().map(|run| run.y).collect();
    assert!((lines[2] - lines[1] - 14.0).abs() < 0.02);
}

#[test]
fn a_line_may_break_between_a_dash_and_the_speech_that_it_opens() {
    let job = job("a.mess", "she answered—“Nobody”").set("margin", "50pt 160pt").set("hyphenate", "false");
    assert_eq!(pages_of(&job.typeset().unwrap())[0].text("text"), "she answered—\n“Nobody”");
}

#[test]
fn a_section_too_long_to_keep_shaped_loses_no_word_and_stays_justified() {
    let mut dice = Dice(3);
    let mut text = String::new();
    while text.len() < 220_000 {
        text += &format!("{}\n\n", dice.paragraphs(20));
    }
    let pages = pages_of(&job("a.mess", &*text).set("hanging-punctuation", "false").typeset().unwrap());
    let letters = |text: &str| text.replace(|c: char| !c.is_ascii_alphabetic(), "");
    assert!(letters(&all_text(&pages, "text")) == letters(&text));
    for line in pages.iter().flat_map(|page| page.lines("text")).filter(|line| !line.text.ends_with("end.")) {
        assert!((line.x + line.width - AREA[2]).abs() < 0.15, "{line:?}");
    }
}
