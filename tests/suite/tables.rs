//! Tables.

use crate::support::*;

fn markdown(text: &str) -> (Vec<Page>, String) {
    let typeset = job("a.md", text).typeset().unwrap();
    (pages_of(&typeset), messages(typeset.diagnostics()))
}

#[test]
fn a_long_table_repeats_its_header_and_sets_its_notes_once() {
    let rows: String =
        (0..100).map(|row| format!("| row{row}. | {} |\n", if row == 60 { "x[^b]" } else { "x" })).collect();
    let (pages, _) = markdown(&format!("| Head[^a] | B |\n|-|-|\n{rows}\n[^a]: on the head\n\n[^b]: on a row"));
    assert!(pages.len() > 3 && pages[1..].iter().all(|page| page.text("margin").starts_with("Head")));
    assert!((0..100).all(|row| all_text(&pages, "text").matches(&format!("row{row}.")).count() == 1));
    assert_eq!(all_text(&pages, "note").matches("on the head").count(), 1);
    assert_eq!(page_with(&pages, "note", "on a row"), page_with(&pages, "text", "row60."));
    assert_within_margins(&pages);
}

#[test]
fn a_row_taller_than_a_page_splits() {
    let words = Dice(1).prose(900);
    let (pages, _) = markdown(&format!("| A | B |\n|-|-|\n| {words} | {} |", "Z"));
    assert!(pages.len() > 2);
    assert_within_margins(&pages);
    let set = all_text(&pages, "text").replace("Z\n", "").replace("\u{AD}\n", "");
    assert_eq!(set.split_whitespace().skip(2).collect::<Vec<_>>().join(" "), words);
}

#[test]
fn short_columns_stay_whole_while_long_ones_wrap() {
    let (pages, warnings) = markdown(&format!("| A | B |\n|-|--:|\n| {} | two words |\n| x | 1 |", Dice(2).prose(50)));
    let lines = pages[0].of_kind("text");
    let end = |text: &str| lines.iter().find(|line| line.text == text).map(|line| line.x + line.width).unwrap();
    assert!((end("two words") - end("1")).abs() < 0.05 && warnings.is_empty());
}

#[test]
fn a_wide_table_shrinks_with_a_warning_and_stays_inside_the_margins() {
    for columns in [7, 40] {
        let (pages, warnings) = markdown(&format!(
            "{}|\n{}|\n{}|",
            "| Head ".repeat(columns),
            "|-".repeat(columns),
            "| 123456789 ".repeat(columns)
        ));
        assert_has(warnings, "a.md:1:1: warning: this table is too wide");
        assert_within_margins(&pages);
        assert_eq!(all_text(&pages, "text").matches(char::is_numeric).count(), 9 * columns);
    }
}

#[test]
fn cells_span_rows_and_columns() {
    let (pages, _) = markdown("<table><tr><td rowspan=2>tall<td colspan=2>wide<tr><td>left<td>right</table>");
    let runs = pages[0].of_kind("text");
    let [tall, wide, left, right] =
        ["tall", "wide", "left", "right"].map(|text| runs.iter().find(|run| run.text == text).unwrap());
    assert!(tall.y == wide.y && wide.x == left.x && left.y == right.y && tall.x < left.x && left.x < right.x);
}

#[test]
fn a_header_cell_may_reach_into_the_body() {
    let typeset = job("a.md", "<table><tr><th rowspan=2>A<th>B<tr><td>c</table>").typeset().unwrap();
    let runs = pages_of(&typeset)[0].of_kind("text");
    let x = |text: &str| runs.iter().find(|run| run.text == text).unwrap().x;
    assert_eq!(x("c"), x("B"));
}
