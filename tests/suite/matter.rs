//! The pages that a finished book has besides its text, and the design of its chapters.

use crate::structure::book;
use crate::support::*;

fn pages(text: &str, settings: &[(&str, &str)]) -> Vec<Page> {
    let job = settings.iter().fold(job("a.mess", text), |job, (key, value)| job.set(*key, *value));
    let typeset = job.typeset().unwrap();
    assert_eq!(messages(typeset.diagnostics()), "");
    pages_of(&typeset)
}

fn run(page: &Page, words: &str) -> Mark {
    page.marks
        .iter()
        .find(|mark| mark.text.trim() == words)
        .unwrap_or_else(|| panic!("{words:?} is not in {page:?}"))
        .clone()
}

const FRONT: [(&str, &str); 8] = [
    ("title", "The *Marigold*"),
    ("author", "Ada; Jon"),
    ("affiliation", "Quay; Marsh"),
    ("date", "2026-03-14"),
    ("copyright", "2026 Ada"),
    ("dedication", "For -/- those"),
    ("epigraph", "No tide -/- -- Proverb"),
    ("abstract", "It moves\neast."),
];

#[test]
fn front_pages_come_in_their_order_on_rectos_and_without_numbers() {
    let pages = pages("# Ebb\nout", &[&[("theme", "novel"), ("page-numbers", "true")], &FRONT[..]].concat());
    let texts: Vec<String> =
        pages.iter().map(|page| page.text("text").replace('\n', "|").replace('\u{A0}', " ")).collect();
    let title = "The Marigold|Ada|Quay|Jon|Marsh|March 14, 2026";
    let front = ["The Marigold", "", title, "The Marigold|© 2026 Ada", "For|those", "", "No tide|— Proverb", ""];
    assert_eq!(texts[..9], [&front[..], &["Abstract|It moves east."]].concat());
    assert!(pages[..8].iter().all(|page| page.of_kind("margin").is_empty()));
    assert!(run(&pages[2], "Marigold").fields[0].ends_with("Italic"));
    assert_eq!([&pages[10].label, &pages[12].label], ["xi", "1"]);
}

#[test]
fn an_article_has_the_same_texts_above_its_first_paragraph() {
    let pages = pages("Out.", &FRONT);
    assert_eq!((pages.len(), pages[0].label.as_str()), (1, "1"));
    assert!(pages[0].text("text").ends_with("Proverb\nAbstract\nIt moves east.\nOut."));
}

#[test]
fn labels_follow_their_templates_and_titles_stand_level() {
    let text = "# Preface\n! raw pdf part\n# Sea\n# Ebb\n# \n! raw pdf appendix\n# Tables";
    let words = book("a.mess", text, &[("chapter-label", "Canto {n:roman}, {n:words}")]);
    assert_eq!(words, "Preface|Part I|Sea|Canto I, One|Ebb|Canto II, Two|Appendix A|Tables");
    let pages = pages("# Preface\na\n# Ebb\nb", &[("theme", "thesis"), ("toc", "false")]);
    assert_eq!(run(&pages[0], "Preface").y, run(&pages[1], "Ebb").y);
}

#[test]
fn an_unlisted_chapter_is_only_in_the_running_head() {
    let text = format!("# Ebb\na\n! raw pdf unlisted\n# Thanks\n{}", Dice(1).paragraphs(9));
    let pages = pages(&text, &[("theme", "thesis")]);
    assert!(!pages[0].text("text").contains("Thanks"));
    assert_eq!(pages[3].text("margin"), "Thanks");
}

#[test]
fn a_scene_break_of_space_shows_a_sign_only_at_a_turn() {
    let signs = |lines: usize| {
        let pages =
            pages(&format!("{}==\n{}", "Line.\n\n".repeat(lines), "Line.\n\n".repeat(8)), &[("scene-break", "space")]);
        all_text(&pages, "margin").matches('⁂').count()
    };
    assert_eq!([signs(5), signs(29), signs(30)], [0, 1, 1]);
    assert_has(pages("a\n\n* * *\n\nb", &[("scene-break", "~")])[0].text("margin"), "~");
}

#[test]
fn a_named_style_dresses_phrases_and_blocks() {
    let text = "a ''wire''(style cable)\n\n! raw pdf style cable\nstop\n\ngo\n! raw pdf end\nb";
    let page = &pages(text, &[("styles.cable.bold", "true"), ("styles.cable.indent", "40pt"), ("indent", "0pt")])[0];
    assert!(["wire", "stop", "go"].iter().all(|words| run(page, words).fields[0].ends_with("Bold")));
    assert_eq!(["stop", "go", "b"].map(|words| run(page, words).x), [90.0, 90.0, 50.0]);
}

#[test]
fn a_plate_fills_its_page_at_the_next_turn_while_the_text_runs_on() {
    let text = format!("Before.\n! raw pdf plate\n[ image lighthouse.svg ]\n{}", "Line.\n\n".repeat(40));
    let pages = pages(&text, &[("bleed", "9pt"), ("page-numbers", "true")]);
    assert_eq!(pages.iter().map(|page| page.lines("text").len()).collect::<Vec<usize>>(), [30, 0, 11]);
    let [picture] = &pages[1].marks[..] else { panic!("{:?}", pages[1]) };
    assert!(picture.x <= -9.0 && picture.y <= -9.0 && picture.width >= 418.0 && picture.height >= 538.0);
    let alone = self::pages("! raw pdf plate\n[ image chart.svg, caption Soundings ]", &[]);
    assert_eq!((alone.len(), alone[0].of_kind("picture")[0].width), (1, 300.0));
}

#[test]
fn endnotes_follow_their_chapter_or_the_book_and_link_both_ways() {
    let text = "# Ebb\na[1]\n[1] Mud\n# Flood\nb[1]\n[1] Foam";
    assert_eq!(book("a.mess", text, &[("notes", "chapter-end")]), "1|Ebb|a1|Notes|1.Mud|2|Flood|b1|Notes|1.Foam");
    assert_eq!(
        book("a.mess", text, &[("notes", "book-end")]),
        "1|Ebb|a1|2|Flood|b1|Notes|1. Ebb|1.Mud|2. Flood|1.Foam"
    );
    let pages = pages(text, &[("notes", "book-end"), ("chapter-start", "page")]);
    let links = |page: &Page| page.of_kind("link").into_iter().map(|link| link.text).collect::<Vec<String>>();
    assert_eq!([links(&pages[0]), links(&pages[2])], [vec!["#3"], vec!["#1", "#2"]]);
}

#[test]
fn the_comma_between_calls_is_raised() {
    let page = &pages("Quay[1][2]\n[1] a\n[2] b", &[("note-call", "{n}")])[0];
    assert!(run(page, ",").y < run(page, "Quay").y - 2.0);
}

#[test]
fn the_index_has_true_pages_even_where_it_moves_them() {
    let marks: String = (0..150).map(|count| format!("''word{count}''(index) ")).collect();
    let text = format!(
        "! raw pdf index\n! raw pdf page-break\n''ebb''(index-start)\n! raw pdf page-break\n''ebb''(index-end) {marks}"
    );
    let pages = pages(&text, &[]);
    let first = page_with(&pages[3..], "text", "word0") + 3;
    assert_has(
        pages[0].text("text").replace('\u{2060}', ""),
        &format!("E\nebb, {first}–{0}\nW\nword0, {0}\n", first + 1),
    );
    assert!(pages[0].lines("text").iter().any(|line| line.x > 200.0), "it has two columns");
    assert_eq!(pages[0].of_kind("link")[0].text, format!("#{first}"));
}

#[test]
fn markless_marks_entries_in_every_way() {
    let text = "''Orrin''(index Orrin, Ada, bold) ''//Patience//''(index) ''ebb''(index, see tides) ''Ho!''(index) ''x''(index tides!neap, main)";
    assert_has(
        book("a.mess", text, &[]),
        "Index|E|ebb, see tides|H|Ho!, 1|O|Orrin, Ada, 1|P|Patience, 1|T|tides|neap, 1",
    );
    assert_has(book("a.markup", "a\\index{ebb}", &[]), "ebb, 1");
    assert_has(book("a.plu", "a {index}[ebb] b", &[]), "a ebb b|Index|E|ebb, 1");
}

#[test]
fn a_list_of_figures_gives_number_caption_and_page() {
    let pages =
        pages("# Plates\n! raw pdf list-of-figures\n! raw pdf page-break\n[ image chart.svg, caption The reach ]", &[]);
    assert_eq!(pages[0].text("text").split_whitespace().collect::<Vec<&str>>(), ["Plates", "1", "The", "reach", "2"]);
}

#[test]
fn spoilers_stay_out_of_running_heads() {
    let text = "! set running-heads true\n# It was ''Mab''(spoiler)\na\n! raw pdf page-break\nb";
    assert_eq!(pages(text, &[])[1].text("margin"), "It was […]");
}

#[test]
fn the_lines_of_a_tree_of_files_join() {
    let text = "{folder}('top')[\n{folder}('sub')[\n{file} a\n{file} b\n]\n{file} c\n]";
    let page = &pages_of(&job("a.plu", text).typeset().unwrap())[0];
    let stems: Vec<Mark> = page.of_kind("rule").into_iter().filter(|rule| rule.width < 1.0 && rule.x < 65.0).collect();
    let is_drawn = |y: f64| stems.iter().any(|stem| (stem.y - 0.01..stem.y + stem.height + 0.01).contains(&y));
    let (top, foot) = (run(page, "sub").y as i32 - 6, run(page, "c").y as i32 - 4);
    assert!((top..foot).all(|y| is_drawn(y.into())) && !is_drawn(f64::from(foot) + 5.0));
}
