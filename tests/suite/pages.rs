//! Page breaking, notes and floats.

use crate::support::*;

#[test]
fn pages_are_full_with_no_widow_orphan_or_hyphen_at_a_turn() {
    let pages = markless(&Dice(3).paragraphs(120));
    assert!(pages.len() > 20);
    for turn in pages.windows(2) {
        let (before, after) = (turn[0].lines("text"), turn[1].lines("text"));
        let (last, first) = (before.last().unwrap(), &after[0]);
        assert_eq!((before.len(), first.y), (30, before[0].y), "page {}", turn[0].label);
        assert!(!last.text.ends_with('\u{AD}') && after.len() > 2);
        assert!(!last.text.starts_with("Start") || last.text.ends_with("end."), "an orphan: {last:?}");
        assert!(!first.text.ends_with("end.") || first.text.starts_with("Start"), "a widow: {first:?}");
    }
}

#[test]
fn a_heading_stays_with_its_text_wherever_it_falls() {
    for lines in 24..31 {
        let pages = markless(&format!("{}\n## Heading\nFollows {}", "filler\n\n".repeat(lines), Dice(4).prose(60)));
        assert_eq!(page_with(&pages, "text", "Heading"), page_with(&pages, "text", "Follows"), "after {lines} lines");
    }
}

#[test]
fn a_note_starts_on_the_page_of_its_call_wherever_that_stands() {
    for call in [
        "Call[1]",
        "- Call[1]",
        "| Call[1]",
        "## Call[1]\ntext",
        "[ image chart.svg, caption Call[1\\], float left ]\ntext",
    ] {
        let call = call.replace("[1\\]", "[1] here");
        for lines in [20, 26, 28, 29] {
            let pages =
                markless(&format!("{}{call}\n\n{}[1] Noted", "filler\n\n".repeat(lines), "more\n\n".repeat(40)));
            let kind = if call.contains("caption") { "caption" } else { "text" };
            assert_eq!(
                page_with(&pages, kind, "Call"),
                page_with(&pages, "note", "1: Noted"),
                "{call} after {lines} lines"
            );
        }
    }
}

#[test]
fn a_note_taller_than_a_page_goes_on_and_ends() {
    let note = Dice(5).prose(1500);
    let pages = markless(&format!("Call[1] and[2].\n\n[1] {note}\n[2] Second"));
    assert!(pages.len() > 2);
    assert_within_margins(&pages);
    assert_eq!(page_with(&pages, "note", "2: Second"), 0);
    let set = all_text(&pages, "note").replace("2: Second\n", "").replace("\u{AD}\n", "");
    assert_eq!(set.split_whitespace().skip(1).collect::<Vec<_>>().join(" "), note);
}

#[test]
fn a_call_binds_to_the_next_note_of_its_number_and_an_uncalled_note_is_kept() {
    let typeset = job("a.mess", "One[1]\n[1] first\n! raw pdf page-break\nTwo[1] three[9]\n[1] second\n[4] alone")
        .typeset()
        .unwrap();
    let pages = pages_of(&typeset);
    assert_eq!([pages[0].text("note"), pages[1].text("note")], ["1: first", "1: second\n4: alone"]);
    assert_has(messages(typeset.diagnostics()), "4:13: warning: there is no note `9`");
    assert_eq!(pages[0].of_kind("link").len(), 2, "the call and the note link to each other");
}

#[test]
fn text_flows_round_a_float_and_returns_to_full_measure_in_mid_paragraph() {
    let page = &markless(&format!("[ image chart.svg, float left, width 40% ]\n{}", Dice(6).prose(150)))[0];
    let picture = &page.of_kind("picture")[0];
    let (beside, below): (Vec<Mark>, Vec<Mark>) =
        page.lines("text").into_iter().partition(|line| line.y - 8.0 < picture.y + picture.height);
    assert!(beside.len() > 3 && beside.iter().all(|line| line.x > picture.x + picture.width + 5.0));
    assert!(below[1..].iter().all(|line| line.x == AREA[0]));
}

#[test]
fn a_float_that_does_not_fit_moves_with_its_caption_while_text_fills_the_page() {
    let pages = markless(&format!(
        "{}[ image lighthouse.svg, float right, caption Tower ]\n{}",
        "filler\n\n".repeat(24),
        Dice(7).paragraphs(4)
    ));
    assert!(pages[0].of_kind("picture").is_empty() && pages[0].lines("text").len() == 30);
    assert_eq!((pages[1].of_kind("picture").len(), pages[1].text("caption").as_str()), (1, "Figure\u{A0}1: Tower"));
}

#[test]
fn the_last_paragraph_fills_the_gap_before_a_float_that_does_not_fit() {
    let pages = markless(&format!(
        "{}[ image lighthouse.svg, float left ]\n{} last",
        "filler\n\n".repeat(20),
        Dice(7).prose(60)
    ));
    assert_eq!((page_with(&pages, "text", "last"), pages[1].of_kind("picture").len()), (0, 1));
}

#[test]
fn two_floats_never_squeeze_text_into_a_sliver() {
    let floats = "[ image chart.svg, float left, width 45% ]\n[ image chart.svg, float right, width 45% ]";
    let page = &markless(&format!("{floats}\n{}", Dice(8).paragraphs(3)))[0];
    assert_eq!(page.of_kind("picture").len(), 2);
    assert!(page.lines("text").iter().all(|line| line.width > 100.0 || line.text.ends_with("end.")));
}

#[test]
fn lists_quotations_and_code_go_on_over_pages() {
    let code: String = (0..90).map(|line| format!("line{line}\n")).collect();
    let pages = markless(&format!("- - {}\n\n| {}\n\n::\n{code}::", Dice(9).prose(500), Dice(10).prose(500)));
    assert_within_margins(&pages);
    assert!(page_with(&pages, "text", "line89") > page_with(&pages, "text", "line0"));
    assert_eq!(pages.last().unwrap().of_kind("rule").len(), 1, "the background is one piece");
}

#[test]
fn an_empty_file_is_one_blank_page() {
    assert!(matches!(&markless("")[..], [page] if page.marks.is_empty()));
}

#[test]
fn a_numbered_figure_does_not_overtake_a_waiting_float() {
    let figures =
        "[ image lighthouse.svg, float right, caption Tall ]\ntext\n[ image chart.svg, width 10%, caption Small ]";
    let pages = markless(&format!("{}{figures}", "filler\n\n".repeat(22)));
    assert_eq!(all_text(&pages, "caption").trim(), "Figure\u{A0}1: Tall\nFigure\u{A0}2: Small");
}

#[test]
fn a_long_note_is_broken_off_for_the_next_rather_than_leave_a_page_empty() {
    let pages = markless(&format!("First.\n\nCall[1] and[2].\n\n[1] {}\n[2] Second", Dice(11).prose(900)));
    assert_eq!(page_with(&pages, "note", "2: Second"), 0);
}

#[test]
fn the_margins_of_a_theme_shrink_with_the_paper_unless_they_are_given() {
    let left = |settings: &str| {
        let job = messpress::Job::from_text("a.mess", format!("{settings}\ntext")).system_fonts(false);
        (pages_of(&job.typeset().unwrap())[0].of_kind("text")[0].x / 72.0 * 25.4).round()
    };
    assert_eq!(["! set paper a3", "! set paper a5", "! set paper a5\n! set margin 35mm"].map(left), [35.0, 25.0, 35.0]);
}

#[test]
fn a_box_that_starts_beside_a_float_stays_a_rectangle_under_its_bar() {
    let text = format!("<img src=chart.svg align=right width=60>\n\n> [!NOTE]\n> {}", Dice(12).prose(80));
    let rules = pages_of(&job("a.md", text).typeset().unwrap())[0].of_kind("rule");
    assert!(rules.len() == 2 && rules[0].width < 250.0 && rules.last().unwrap().width == 2.0, "{rules:?}");
}

#[test]
fn the_gap_that_a_tall_figure_forces_is_left_just_before_it() {
    let pages = markless(&format!("# Title\n{}[ image lighthouse.svg, height 60% ]\nafter", "filler\n\n".repeat(50)));
    assert!(pages[0].lines("text").last().unwrap().y > AREA[3] - 14.0);
    assert_eq!(pages[2].of_kind("picture").len(), 1);
}
