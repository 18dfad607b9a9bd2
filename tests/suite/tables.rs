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
    for columns in [8, 40] {
        let (pages, warnings) = markdown(&format!(
            "{}|\n{}|\n{}|",
            "| Head ".repeat(columns),
            "|-".repeat(columns),
            "| 123456789 ".repeat(columns)
        ));
        assert_has(warnings, "a.md:1:1: warning: this table is too wide");
        assert_within_margins(&pages);
        assert!(pages.iter().flat_map(|page| page.of_kind("text")).all(|run| run.height >= 11.0 * 0.92 * 0.75));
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

#[test]
fn a_long_token_breaks_rather_than_squeeze_the_prose_beside_it() {
    let (hash, prose) = ("0123456789abcdef".repeat(4), Dice(3).prose(22));
    for token in [
        &format!("`{hash}`"),
        "`boiler_upper_element_overheat_events_total`",
        "alpha,beta,gamma,delta,epsilon,zeta,eta,theta,iota",
    ] {
        let (pages, warnings) = markdown(&format!("| A | B |\n|-|-|\n| {token} | {prose} |"));
        let runs = pages[0].of_kind("text");
        assert!(warnings.is_empty() && runs.iter().all(|run| run.y < AREA[1] + 95.0), "{token}: {runs:?}");
        let parts: Vec<&str> = runs[2..].iter().filter(|run| run.x == runs[0].x).map(|run| run.text.as_str()).collect();
        assert_eq!(parts.concat(), token.replace('`', ""));
        assert!(
            token.contains(&hash) || parts.iter().rev().skip(1).all(|part| part.ends_with(['_', ','])),
            "{parts:?}"
        );
    }
}

#[test]
fn short_labels_do_not_wrap_beside_long_prose() {
    let (pages, _) = markdown(&format!("| A | B |\n|-|-|\n| Open the gate | {} |", Dice(4).prose(150)));
    assert!(pages[0].of_kind("text").iter().any(|run| run.text == "Open the gate"));
}

#[test]
fn the_cells_of_a_row_share_a_baseline_and_a_spanning_cell_is_evenly_spaced() {
    let rows = "<tr><td>x<br>y".repeat(4);
    let (pages, _) =
        markdown(&format!("<table><tr><td rowspan=5>{}<td><big>Big</big>{rows}</table>", Dice(5).prose(70)));
    let runs = pages[0].of_kind("text");
    let lines: Vec<f64> = runs.iter().filter(|run| run.x < 70.0).map(|run| run.y).collect();
    assert_eq!(lines[0], runs.iter().find(|run| run.text == "Big").unwrap().y);
    assert!(lines.len() > 5 && lines.windows(2).all(|pair| (pair[1] - pair[0] - (lines[1] - lines[0])).abs() < 0.03));
}

#[test]
fn a_small_table_is_not_parted_and_a_long_one_fills_its_pages() {
    for lines in 24..30 {
        let (pages, _) =
            markdown(&format!("{}<table><tr><td>upper<tr><td>middle<tr><td>lower</table>", "x\n\n".repeat(lines)));
        assert_eq!(page_with(&pages, "text", "upper"), page_with(&pages, "text", "lower"));
    }
    let mut dice = Dice(6);
    let rows: String = (0..90).map(|row| format!("| x | {} |\n", dice.prose(1 + row * 7 % 40))).collect();
    let (pages, _) = markdown(&format!("| A | B |\n|-|-|\n{rows}"));
    assert!(pages[..pages.len() - 1].iter().all(|page| page.of_kind("rule").last().unwrap().y > AREA[3] - 60.0));
}
