//! Figures that move, columns, turned pages and notes in the margin.

use crate::support::*;

const MIDDLE: f64 = 200.0;

fn with(text: &str, settings: &[(&str, &str)]) -> Vec<Page> {
    let job = settings.iter().fold(job("a.mess", text), |job, (key, value)| job.set(*key, *value));
    let typeset = job.typeset().unwrap();
    assert_eq!(messages(typeset.diagnostics()), "");
    pages_of(&typeset)
}

fn figure(name: &str, height: u32) -> String {
    format!("[ image lighthouse.svg, height {height}%, caption {name} ]\n\n")
}

fn foot_of(page: &Page) -> f64 {
    page.marks.iter().filter(|mark| mark.kind != "link").map(|mark| mark.y).fold(0.0, f64::max)
}

fn mark<'p>(page: &'p Page, words: &str) -> &'p Mark {
    page.marks.iter().find(|mark| mark.text.contains(words)).unwrap_or_else(|| panic!("no {words:?} on {}", page.label))
}

#[test]
fn a_figure_with_no_room_goes_to_the_next_page_while_the_text_fills_in() {
    let text = format!("{}{}{}", "filler\n\n".repeat(20), figure("Tower", 50), Dice(1).paragraphs(8));
    let pages = with(&text, &[]);
    assert_eq!((pages[0].lines("text").len(), pages[1].of_kind("picture")[0].y), (30, AREA[1]));
    let pages = with(&text, &[("figure-placement", "here")]);
    assert_eq!((pages[0].lines("text").len(), pages[1].of_kind("picture")[0].y), (20, AREA[1]));
}

#[test]
fn a_figure_that_fits_stays_in_its_place_unless_it_is_sent_to_an_edge() {
    let text = format!("Before\n\n{}After {}", figure("Tower", 30), Dice(2).paragraphs(8));
    let order = |placement: &str| {
        let page = &with(&text, &[("figure-placement", placement)])[0];
        let y = mark(page, "Tower").y;
        [mark(page, "Before").y < y, mark(page, "After").y < y, y > AREA[3] - 14.0]
    };
    assert_eq!(["auto", "top", "bottom"].map(order), [[true, false, false], [false; 3], [true; 3]]);
}

#[test]
fn tall_figures_in_a_row_keep_their_order_on_pages_of_their_own() {
    let figures = [("One", 90), ("Two", 20), ("Three", 90)].map(|(name, height)| figure(name, height)).concat();
    let pages = with(&format!("{}{figures}{}", "filler\n\n".repeat(9), Dice(3).paragraphs(9)), &[]);
    assert_eq!(pages[0].lines("text").len(), 30);
    assert!(pages[1].of_kind("text").is_empty());
    let captions = all_text(&pages, "caption");
    assert!(captions.find("One") < captions.find("Two") && captions.find("Two") < captions.find("Three"));
}

#[test]
fn a_picture_of_no_stated_size_gives_a_little_rather_than_leave_a_large_gap() {
    let height = |lines: usize| {
        let pages = with(&format!("{}[ image harbour.png, width 120% ]\n\nAfter", "filler\n\n".repeat(lines)), &[]);
        pages[0].of_kind("picture").first().map(|picture| picture.height)
    };
    let whole = height(1).unwrap();
    assert!(
        height(30 - (whole * 0.85 / 14.0) as usize).is_some_and(|height| height < whole * 0.9 && height > whole * 0.65)
    );
    assert_eq!(height(27), None);
}

#[test]
fn columns_fill_in_turn_and_the_last_are_balanced_under_a_title_that_spans_them() {
    let pages = with(&format!("{}Last", Dice(4).paragraphs(11)), &[("columns", "2"), ("title", "Wide")]);
    assert_within_margins(&pages);
    let title = mark(&pages[0], "Wide");
    assert!((title.x + title.width / 2.0 - MIDDLE).abs() < 1.0);
    let last = pages.last().unwrap();
    let (left, right): (Vec<Mark>, Vec<Mark>) = last.lines("text").into_iter().partition(|line| line.x < MIDDLE);
    assert!(pages.len() > 1 && left.len().abs_diff(right.len()) <= 2 && mark(last, "Last").x > MIDDLE);
}

#[test]
fn columns_change_in_mid_page_and_all_its_notes_stand_in_order_at_its_foot() {
    let prose = Dice(5).prose(70);
    let text = format!(
        "Top[1]\n\n! raw pdf columns 2\n\n{prose}[2]\n\n! raw pdf columns 1\n\nBelow[3]\n\n[1] a\n[2] b\n[3] c"
    );
    let [page] = &with(&text, &[])[..] else { panic!("it takes more than a page") };
    assert_eq!(page.text("note"), "1: a\n2: b\n3: c");
    assert!(mark(page, "Below").y < 250.0 && foot_of(page) > AREA[3] - 5.0);
    assert!(page.lines("text").iter().any(|line| line.x > MIDDLE && line.y < mark(page, "Below").y));
}

#[test]
fn a_wide_figure_spans_the_columns_here_or_at_the_top_of_the_next_page() {
    for (paragraphs, page) in [(1, 0), (5, 1)] {
        let before = format!("{}\n\n", Dice(6).prose(70)).repeat(paragraphs);
        let text = format!("{before}[ image chart.svg, width 280pt, caption Wide ]\n\n{}", Dice(7).paragraphs(9));
        let pages = with(&text, &[("columns", "2")]);
        let picture = &pages[page].of_kind("picture")[0];
        assert_eq!((picture.width, picture.y == AREA[1]), (280.0, page == 1));
        assert!(foot_of(&pages[0]) > AREA[3] - 20.0, "the columns go on after it");
    }
}

#[test]
fn a_stretch_of_pages_turns_and_every_page_has_its_colour_to_the_bleed() {
    let text = format!("One\n! raw pdf landscape\n{}\n! raw pdf portrait\nThree", Dice(8).prose(40));
    let typeset = job("a.mess", text).set("page-color", "ivory").set("bleed", "9pt").typeset().unwrap();
    let grounds: Vec<_> = pages_of(&typeset).iter().map(|page| (page.marks[0].x, page.marks[0].width)).collect();
    assert_eq!(grounds, [(-9.0, 418.0), (-9.0, 538.0), (-9.0, 418.0)]);
    assert!(pages_of(&typeset)[1].lines("text")[0].width > 410.0);
    let snapshot = typeset.snapshot();
    assert_eq!(snapshot.to_string().parse(), Ok(snapshot));
    let pdf = messpress::Pdf::new(typeset.pdf().unwrap()).unwrap();
    assert_eq!(
        [0, 1].map(|page| u32::from_be_bytes(pdf.render(page, 72.0).unwrap().to_png()[16..20].try_into().unwrap())),
        [418, 538]
    );
}

#[test]
fn notes_stand_in_the_outer_margin_and_those_with_no_room_at_the_foot() {
    let long = Dice(9).prose(45);
    let text = format!(
        "First[1]\n! raw pdf page-break\nMany[2][3][4][5]\n\n[1] Short\n[2] {long}\n[3] {long}\n[4] {long}\n[5] Last {long}"
    );
    let pages = with(&text, &[("notes", "margin"), ("sides", "two"), ("margin", "50pt 130pt 50pt 40pt")]);
    let short = mark(&pages[0], "Short");
    assert!(short.x > 270.0 && short.y == mark(&pages[0], "First").y);
    let notes = pages[1].lines("note");
    assert!(notes[notes.len() - 1].x < 40.0 && mark(&pages[1], "Last").x > 130.0, "{notes:?}");
    assert!(pages.len() == 2 && foot_of(&pages[1]) < AREA[3]);
}

#[test]
fn the_text_of_every_chapter_starts_at_one_height() {
    let chapter = |seed: u64| format!("# Title\n\nOpening {}", Dice(seed).paragraphs(6));
    let pages = with(&(0..12).map(chapter).collect::<String>(), &[("chapter-start", "page")]);
    let heights: Vec<f64> = pages
        .iter()
        .flat_map(|page| &page.marks)
        .filter(|mark| mark.text.starts_with("Opening"))
        .map(|mark| mark.y)
        .collect();
    assert_eq!(heights, [heights[0]; 12]);
}

#[test]
fn a_line_with_many_notes_does_not_leave_its_page_a_third_empty() {
    let notes: String = (1..=5).map(|n| format!("[{n}] {}\n", Dice(n).prose(36))).collect();
    let pages = with(&format!("{}Call[1][2][3][4][5] {}{notes}", "filler\n\n".repeat(19), Dice(1).paragraphs(5)), &[]);
    assert!(foot_of(&pages[0]) > AREA[3] - 5.0);
    assert!((1..=5).all(|n| page_with(&pages, "note", &format!("{n}: ")) == 0));
}

#[test]
fn alignment_holds_for_markers_captions_and_listings() {
    let page = &with("|>1. Rope\n\n|>[ image chart.svg, width 40%, caption Seal ]\n\n|>::\n|>tar\n|>::", &[])[0];
    assert!(mark(page, "Rope").x - mark(page, "1.").x < 20.0);
    assert!(mark(page, "Seal").x > page.of_kind("picture")[0].x && mark(page, "tar").x > 290.0);
}

#[test]
fn a_heading_holds_to_its_text_across_a_rule() {
    for lines in 22..30 {
        let pages = with(&format!("{}## Tolls\n==\nFollows {}", "filler\n\n".repeat(lines), Dice(4).prose(60)), &[]);
        assert_eq!(page_with(&pages, "text", "Tolls"), page_with(&pages, "text", "Follows"), "after {lines} lines");
    }
}

#[test]
fn a_drop_capital_stands_on_its_last_line_and_the_next_paragraph_also_makes_room() {
    let text = format!("# One\n\nWinter came.\n\n{}", Dice(10).prose(60));
    let page = &with(&text, &[("chapter-start", "page"), ("drop-cap", "3")])[0];
    let letter = page.marks.iter().find(|mark| mark.text == "W").unwrap();
    let lines: Vec<&Mark> = page.marks.iter().filter(|mark| mark.height == 11.0).collect();
    assert!(lines[..3].iter().all(|line| line.x > letter.x + letter.width) && lines[3].x == AREA[0]);
    assert_eq!(letter.y, lines[2].y);
}

#[test]
fn short_ragged_paragraphs_are_not_stretched_to_balance_columns() {
    let text = "The ferry leaves at half past six\n\n".repeat(5);
    let job = job("a.mess", text).set("columns", "2").set("align", "left").set("paper", "500x520pt");
    assert_eq!(pages_of(&job.typeset().unwrap())[0].of_kind("text").len(), 5);
}
