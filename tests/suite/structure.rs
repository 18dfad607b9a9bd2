//! What binding finds in a manuscript: its title, parts and chapters, its verse, and where its notes go.

use crate::support::*;

/// The words on the pages of a book, with `|` between lines, and its messages.
pub fn printed(name: &str, text: &str, settings: &[(&str, &str)]) -> (String, String) {
    let job = job(name, text).set("theme", "book").set("toc", "false").set("running-heads", "false");
    let typeset = settings.iter().fold(job, |job, (key, value)| job.set(*key, *value)).typeset().unwrap();
    let pages = pages_of(&typeset);
    let lines = pages.iter().flat_map(|page| ["text", "caption", "note"].map(|kind| page.text(kind)));
    let lines: Vec<String> = lines.filter(|line| !line.is_empty()).collect();
    let words = lines.join("\n").replace('\n', "|").replace('\u{2060}', "");
    (words.split_whitespace().collect::<Vec<&str>>().join(" "), messages(typeset.diagnostics()))
}

/// The same of a book that raises no message.
#[track_caller]
pub fn book(name: &str, text: &str, settings: &[(&str, &str)]) -> String {
    let (words, messages) = printed(name, text, settings);
    assert_eq!(messages, "");
    words
}

#[test]
fn a_lone_top_heading_is_the_title_and_chapters_may_start_lower() {
    assert_eq!(book("a.md", "# Barge\n### Ebb\nout\n### Flood\nin", &[]), "Barge|1|Ebb|out|2|Flood|in");
    assert_eq!(book("a.md", "# Title: Barge\n## Author: Ada\n---\n### IV\nout", &[]), "Barge|Ada|IV|out");
    assert_eq!(book("a.md", "# Ebb\n## Mud\nout", &[("title", "Barge")]), "Barge|1|Ebb|Mud|out");
    assert_eq!(book("a.md", "## Ebb\n### Mud", &[("theme", "article"), ("numbering", "true")]), "1 Ebb|1.1 Mud");
}

#[test]
fn parts_are_found_by_their_names_or_their_level() {
    let text = "# Preface\na\n# Part One\n## Ebb\nb\n# Part Two\n## Flood\nc";
    assert_eq!(book("a.md", text, &[]), "Preface|a|Part One|1|Ebb|b|Part Two|2|Flood|c");
    let text = "# Sea\n## Ebb\nb\n# Land\n## Mud\nc";
    assert_eq!(book("a.md", text, &[("chapter-level", "2")]), "I|Sea|1|Ebb|b|II|Land|2|Mud|c");
    assert_eq!(book("a.markup", "\\part{Sea}\n\n* Ebb\n\n* Mud", &[]), "I|Sea|1|Ebb|2|Mud");
    assert_eq!(book("a.plu", "#(class='part') Sea\n#(class='unnumbered') Ebb\n# Mud", &[]), "I|Sea|Ebb|1|Mud");
}

#[test]
fn only_chapters_without_a_number_of_their_own_get_one() {
    assert_eq!(book("a.md", "# Fog\n# Chapter 1\n# Chapter 2", &[]), "Fog|Chapter 1|Chapter 2");
    assert_eq!(
        book("a.md", "# Prologue\n# References\n# 10 Knots\n# Index", &[]),
        "Prologue|References|1|10 Knots|Index"
    );
    assert_eq!(book("a.md", "# Ebb\n# References\n# Flood", &[]), "1|Ebb|2|References|3|Flood");
    let text = "! raw pdf front-matter\n# Why\n! raw pdf main-matter\n# Ebb\n! raw pdf back-matter\n# Thanks";
    assert_eq!(book("a.mess", text, &[]), "Why|1|Ebb|Thanks");
}

#[test]
fn figures_are_counted_by_chapter_and_without_gaps() {
    let figure = |file: &str| format!("[ image {file}, width 20pt, caption Quay, description A quay ]\n");
    let (found, missing) = (figure("chart.svg"), figure("absent.png"));
    let text = format!("# Ebb\n{missing}{found}# Flood\n{found}! raw pdf appendix\n# Tables\n{found}");
    let (words, messages) = printed("a.mess", &text, &[]);
    let numbers: Vec<&str> = words.split("Figure ").skip(1).map(|rest| &rest[..3]).collect();
    assert_eq!(numbers, ["1.1", "1.2", "2.1", "A.1"]);
    assert_has(messages, "absent.png");
    assert_eq!(printed("a.plu", "!('film.mp4') The launch", &[]).0, "Figure 1: The launch");
}

#[test]
fn a_direction_with_nothing_to_act_on_warns() {
    for (text, message) in [
        ("! raw pdf part\ntext", "1:3: warning: `part` has no effect: no heading follows it"),
        ("text\n! raw pdf end verse", "2:3: warning: `end verse` has no effect"),
        ("! raw pdf style telegrum\ntext", "there is no style `telegrum` (did you mean `telegram`?)"),
    ] {
        let (words, messages) = printed("a.mess", text, &[("styles.telegram.bold", "true")]);
        assert_eq!(words, "text");
        assert_has(messages, message);
    }
    assert!(job("a.mess", "! raw pdf verse\n".repeat(10_000) + "text").typeset().is_err());
}

/// How far from the margin each line starts.
fn indents(name: &str, text: &str, is_verse: bool) -> Vec<i64> {
    let pages = pages_of(&job(name, text).set("verse", is_verse.to_string()).typeset().unwrap());
    pages[0].lines("text").iter().map(|line| (line.x - AREA[0]).round() as i64).collect()
}

#[test]
fn verse_keeps_its_indents_and_hangs_what_turns_over() {
    assert_eq!(indents("a.mess", "Row,\n  and row,\nBail,\n    and bail.", false), [0, 9, 0, 18]);
    assert_eq!(indents("a.md", "Row, *and\n  row,* said\nthe rain\n\nBail.", true), [0, 9, 0, 0]);
    assert_eq!(indents("a.markup", "Row,\nand row.", true), [0, 0]);
    assert_eq!(
        indents("a.md", &format!("Low water,\\\nAnd {},\\\nHigh water.", "the wet brown sails ".repeat(4)), false),
        [0, 0, 26, 0]
    );
    let prose = format!("**Mind**\\\n{}", "the wet brown sails ".repeat(12));
    assert!(indents("a.md", &prose, false).iter().all(|indent| *indent == 0));
}

#[test]
fn poems_are_not_numbered_unless_that_is_asked_for() {
    let poems = "# Ebb\nOut\n# Flood\nIn";
    assert_eq!(book("a.md", poems, &[("verse", "true")]), "Ebb|Out|Flood|In");
    assert_eq!(book("a.md", poems, &[("verse", "true"), ("numbering", "true")]), "1|Ebb|Out|2|Flood|In");
}

#[test]
fn speeches_line_up_whatever_their_length() {
    let play = "**PILOT** Fast,\\\nAnd late.\n\n**BOY** How late?\n\n**MATE** An hour.\n\n**BOY**\nSo.";
    assert_eq!(indents("a.md", play, false), [0, 13, 0, 0, 0, 13]);
}

#[test]
fn smart_punctuation_leaves_code_and_escapes_alone() {
    assert_eq!(book("a.md", "\"*Wait*---\" `a--b` 'em...", &[]), "“Wait—” a--b ’em…");
    assert_eq!(book("a.mess", "a\\-\\-b", &[]), "a--b");
    assert_eq!(book("a.md", "'Gainst it.\n\n\"No.\"", &[]), "’Gainst it.|“No.”");
    assert_eq!(book("a.md", "'It began.\n\n'It ended.'", &[]), "‘It began.|‘It ended.’");
    assert!(!book("a.md", &"so--and ".repeat(10), &[]).contains('–'));
}

#[test]
fn a_note_that_a_later_chapter_calls_is_set_again_under_a_number_of_its_own() {
    let text = "# Ebb\na[^x]\n\n# Flood\nb[^y] c[^x] d[^x]\n\n[^x]: Ledger[^x]\n\n[^y]: Ferry";
    assert_eq!(book("a.md", text, &[]), "1|Ebb|a1|1: Ledger1|2|Flood|b1 c2 d2|1: Ferry|2: Ledger2");
}

#[test]
fn a_call_with_no_note_warns_in_every_seed_language() {
    for (name, text) in [("a.mess", "Quay[1]"), ("a.plu", "Quay<fn:x>")] {
        assert_has(printed(name, text, &[]).1, "warning: there is no note");
    }
}

#[test]
fn no_break_spaces_part_marks_from_their_text() {
    for (name, text) in [
        (
            "a.mess",
            "! set author Ada\n# Ebb\n- one[1]\n1. two\n| three\n~ four\n; five\n[1] six\n[ image chart.svg, width 9pt ]",
        ),
        ("a.markup", "* Ebb\n\n  - one"),
        ("a.plu", "# Ebb\n- one\n\" two"),
        ("a.mr", "# Ebb"),
    ] {
        let pasted: Vec<String> = text
            .lines()
            .map(|line| {
                let indent = line.len() - line.trim_start().len();
                line[..indent].to_owned() + &line[indent..].replace(' ', "\u{A0}")
            })
            .collect();
        assert_eq!(book(name, &pasted.join("\n"), &[]), book(name, text, &[]), "{name}");
    }
}

#[test]
fn verbatim_tags_of_plumark_act_on_the_text_between_them() {
    let text = "See &`<a href=\"https://example.org/\">`the *[tide]&`</a>` and &`<b>`go&`</b>` home.\n\n& <center>\nMid\n& </center>";
    let pages = pages_of(&job("a.plu", text).typeset().unwrap());
    assert_eq!(pages[0].text("text"), "See the tide and go home.\nMid");
    assert_eq!(pages[0].of_kind("link")[0].text, "https://example.org/");
    let run = |words: &str| pages[0].of_kind("text").into_iter().find(|run| run.text == words).unwrap();
    assert!(run("go").fields[0].ends_with("Bold") && run("Mid").x > 180.0);
}

#[test]
fn fields_of_plumark_look_like_their_kind() {
    let text = "{field}(type='checkbox' checked='true') Oars\n{field}(type='textarea' rows='4') Remarks";
    let pages = pages_of(&job("a.plu", text).typeset().unwrap());
    assert_has(pages[0].text("text"), "☑ Oars");
    assert_eq!(pages[0].of_kind("rule").iter().filter(|rule| rule.width > 290.0).count(), 4);
}

#[test]
fn a_picture_floats_from_within_bold_text_or_a_heading() {
    let picture = "<img src=\"chart.svg\" width=\"60\" align=\"right\" alt=\"x\">";
    let plumark = "*[!('chart.svg' width='60' float='right')[] Notice] here".to_owned();
    for (name, text) in
        [("a.md", format!("**{picture}Notice** here")), ("a.md", format!("# {picture}Notice")), ("a.plu", plumark)]
    {
        let picture = &pages_of(&job(name, &*text).typeset().unwrap())[0].of_kind("picture")[0];
        assert_eq!((picture.x + picture.width).round(), AREA[2], "{text}");
    }
}
