//! Our own golden pages, and the tools for them.

use messpress::golden::{ChangeKind, Comparison, Report, Snapshot, assert_pages};

use crate::support::*;

#[test]
fn golden_pages() {
    let files = std::fs::read_dir(in_project("tests/pages")).unwrap().map(|entry| entry.unwrap().path());
    let cases: Vec<_> = files.filter(|path| messpress::Syntax::of_path(path).is_some()).collect();
    assert!(!cases.is_empty());
    for case in cases {
        assert_pages(
            messpress::Job::new(case).system_fonts(false).root(in_project("")),
            in_project("tests/pages/golden"),
        );
    }
}

/// A snapshot of version 1, as stored: every later release must open it whole.
#[test]
fn a_snapshot_of_version_one_opens_whole() {
    let stored = include_str!("version-1.snap").replace("\r\n", "\n");
    assert_eq!(stored.parse::<Snapshot>().unwrap().to_string(), stored);
    assert_eq!(stored.replace('\n', "\r\n").parse::<Snapshot>(), stored.parse());
}

fn compare(before: &str, after: &str, tolerance: f64) -> (Vec<ChangeKind>, String) {
    let stored: Snapshot = job("a.mess", before).typeset().unwrap().snapshot().to_string().parse().unwrap();
    let now = job("a.mess", after).typeset().unwrap();
    let comparison = Comparison::new(stored, &now, tolerance);
    (comparison.changes().iter().map(|change| change.kind).collect(), comparison.to_string())
}

#[test]
fn each_kind_of_change_is_named() {
    let text = "One plain line, ''linked''(https://example.org).\n[ image chart.svg ]";
    let cases = [
        ("plain", "changed", ChangeKind::Text, "page 1: text: \"plain\" became \"changed\""),
        ("plain", "**plain**", ChangeKind::Style, "to LibertinusSerif-Bold 11pt"),
        ("plain", "''plain''(red)", ChangeKind::Style, "#ff0000"),
        ("plain", "<-plain->", ChangeKind::Style, "strike"),
        ("chart", "lighthouse", ChangeKind::Picture, "a.mess:2:1"),
        (".svg", ".svg, width 20%", ChangeKind::Picture, "to 60 by 40pt"),
        (".org", ".net", ChangeKind::Link, "became https://example.net"),
        ("line, ", "line,-/-", ChangeKind::Reflow, "lines break differently from \"linked.\""),
    ];
    for (old, new, kind, words) in cases {
        let (kinds, said) = compare(text, &text.replace(old, new), 0.0);
        assert_eq!(kinds, [kind], "{said}");
        assert_has(said, words);
    }
    assert_eq!(compare(text, &format!("; a comment\n{text}"), 0.0).0, []);
    assert_has(compare(text, &format!("{text}\n! raw pdf page-break\nmore"), 0.0).1, "page count: 1 before, 2 now");
}

#[test]
fn tolerance_allows_small_moves_only() {
    let (before, after) = ("One\n\nTwo", "! set paragraph-spacing 0.4pt\nOne\n\nTwo");
    assert_has(compare(before, after, 0.3).1, "page 1: moved: \"Two\" moved 0pt across and 0.4pt down");
    assert_eq!(compare(before, after, 0.5).0, []);
}

#[test]
fn one_cause_is_told_once_however_many_pages_follow() {
    let text = Dice(1).paragraphs(60);
    let (kinds, said) = compare(&text, &format!("{}\n\n{text}", "Added words. ".repeat(40)), 0.0);
    assert!(kinds[0] == ChangeKind::Text && kinds.len() <= 4, "{said}");
    assert_has(said, "a.mess:1:1");
}

#[test]
fn a_changed_font_file_is_said_first() {
    let now = job("a.mess", "new").typeset().unwrap();
    let stored = job("a.mess", "old").typeset().unwrap().snapshot().to_string();
    let digest = stored.lines().find_map(|line| line.strip_prefix("font ")).unwrap().split(' ').nth(1).unwrap();
    let comparison = Comparison::new(stored.replace(digest, "0000").parse::<Snapshot>().unwrap(), &now, 0.0);
    assert_eq!(
        comparison.changes().iter().map(|change| change.kind).collect::<Vec<_>>(),
        [ChangeKind::Font, ChangeKind::Text]
    );
}

#[test]
fn the_report_shows_before_from_the_snapshot_and_keeps_text_as_text() {
    let [before, after] =
        ["Formerly <script>x</script>", "Now"].map(|text| job("a.mess", text).typeset().unwrap().snapshot());
    let html = Report::new("<b>", &Comparison::new(before, after, 0.0)).to_html();
    assert_has(&html, ">Formerly &lt;script&gt;x&lt;/script&gt;</text>");
    assert!(
        html.contains("<path id=") && !html.contains("<script>x") && !html.contains("<b>") && !html.contains("http")
    );
}

#[test]
fn a_damaged_or_newer_snapshot_is_refused() {
    let sound = include_str!("version-1.snap");
    let reason = |text: &str| text.parse::<Snapshot>().unwrap_err().to_string();
    assert_has(reason(&sound.replace("snapshot 1", "snapshot 3")), "version 3, newer");
    assert_has(reason(sound.trim_end().strip_suffix("end").unwrap()), "cut short");
    assert_has(reason(&sound.replace("page i", "<<<<<<< HEAD")), "merge conflict");
    for end in (0..sound.len() - 5).filter(|end| sound.is_char_boundary(*end)) {
        assert!(sound[..end].parse::<Snapshot>().is_err());
    }
}

#[test]
fn wrapping_or_escaping_the_source_changes_nothing() {
    let [plain, wrapped] = ["An office of two words.", "An of&#102;ice\nof two\nwords\\."]
        .map(|text| job("a.md", text).typeset().unwrap().snapshot());
    assert_eq!(plain, wrapped);
}
