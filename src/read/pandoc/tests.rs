//! Trees in a short notation, and what is made of them.

use std::path::Path;

use serde_json::{Value, json};

use super::*;
use crate::read::sexpr;
use crate::source::Root;

fn node(kind: &str, content: Value) -> Value {
    json!({ "t": kind, "c": content })
}

fn line(text: &str) -> Value {
    let words = text.split(' ').flat_map(|word| [json!({ "t": "Space" }), node("Str", word.into())]);
    words.skip(1).collect()
}

fn para(text: &str) -> Value {
    node("Para", line(text))
}

fn attr(id: &str, classes: &[&str]) -> Value {
    json!([id, classes, []])
}

fn image(description: &str, title: &str) -> Value {
    node("Image", json!([["", [], [["width", "50%"]]], line(description), ["a.png", title]]))
}

fn cite(key: &str, mode: &str) -> Value {
    let work = json!({ "citationId": key, "citationPrefix": [], "citationSuffix": [], "citationMode": { "t": mode } });
    node("Cite", json!([[work], line(&format!("@{key}"))]))
}

/// A table with a header, from rows of cells that are text, rows spanned and columns spanned.
fn table(caption: Value, rows: &[&[(&str, usize, usize)]]) -> Value {
    let cell = |(text, down, across): &(&str, usize, usize)| json!([attr("", &[]), { "t": "AlignDefault" }, down, across, [para(text)]]);
    let rows: Vec<Value> =
        rows.iter().map(|row| json!([attr("", &[]), row.iter().map(cell).collect::<Value>()])).collect();
    let columns = ["AlignDefault", "AlignRight"].map(|align| json!([{ "t": align }, { "t": "ColWidthDefault" }]));
    let none = attr("", &[]);
    node("Table", json!([none, [null, caption], columns, [none, rows[..1]], [[none, 0, [], rows[1..]]], [none, []]]))
}

fn read_json(json: &str) -> (Result<Manuscript, String>, Sources) {
    let mut sources = Sources::new(Root::new([]), None);
    let file = sources.add(Path::new("a.json"), json.into(), None, Span::NOWHERE).unwrap();
    (read_tree(file, &mut sources).map_err(|problem| sources.diagnose(&problem).to_string()), sources)
}

fn whole(meta: Value, blocks: Value) -> String {
    json!({ "pandoc-api-version": [1, 23], "meta": meta, "blocks": blocks }).to_string()
}

fn shown(blocks: &[crate::document::Block]) -> String {
    let printed = sexpr::print(blocks);
    printed["(document".len()..printed.len() - ")\n".len()].trim().to_owned()
}

#[track_caller]
fn check(blocks: Value, expected: &str) {
    let (manuscript, sources) = read_json(&whole(json!({}), blocks));
    assert_eq!((shown(&manuscript.unwrap().blocks), sources.problems), (expected.to_owned(), Vec::new()));
}

/// The same for a word processor's file.
#[track_caller]
fn check_office(blocks: Value, expected: &str) {
    let mut document = Document::parse(whole(json!({}), blocks).as_bytes()).unwrap();
    office::tidy(&mut document.blocks);
    let mut sources = Sources::new(Root::new([]), None);
    let file = sources.add(Path::new("a.docx"), Vec::new(), None, Span::NOWHERE).unwrap();
    assert_eq!(
        shown(&lower(&document, file, Places::in_transcript(file), None, &mut sources).unwrap().blocks),
        expected
    );
}

#[test]
fn phrases_and_notes() {
    let quoted = node("Quoted", json!([{ "t": "DoubleQuote" }, [node("Emph", line("so be it"))]]));
    let note = node("Note", json!([para("One"), para("Two")]));
    let html = |tag: &str| node("RawInline", json!(["html", tag]));
    check(
        json!([node("Para", json!([quoted, note, html("<b>"), node("Str", "x".into()), html("</b>")]))]),
        r#"(p "“" (span :italic "so be it") "”" (note-ref "pandoc 0") (span :bold "x")) (note-text "pandoc 0" (p "One") (p "Two"))"#,
    );
}

#[test]
fn headings_lists_and_listings() {
    check(
        json!([
            node("Header", json!([2, attr("pre", &["unnumbered"]), line("Preface")])),
            node("OrderedList", json!([[3, { "t": "LowerRoman" }, { "t": "Period" }], [[para("a")], [para("☒ b")]]])),
            node("CodeBlock", json!([attr("", &["sourceCode", "rust"]), "x\n"])),
        ]),
        r#"(labelled "pre" (heading 2 :unnumbered "Preface")) (list (item 3 :lower-roman (p "a")) (item :checked (p "b"))) (code :language "rust" "x")"#,
    );
}

#[test]
fn old_and_new_figures_are_the_same() {
    let expected = r#"(figure "a.png" :width 50% :description "A map" (caption "A map"))"#;
    check(json!([node("Para", json!([image("A map", "fig:")]))]), expected);
    let body = node("Plain", json!([image("A map", "")]));
    check(json!([node("Figure", json!([attr("", &[]), [null, [para("A map")]], [body]]))]), expected);
}

#[test]
fn a_cell_is_aligned_by_the_column_that_it_falls_in() {
    check(
        json!([table(
            json!([para("Depths {#tbl:d}")]),
            &[&[("h", 1, 2)], &[("a", 9, 1), ("b", 1, 1)], &[("c", 1, 1)]]
        )]),
        r#"(labelled :table "tbl:d" (table (row (header :columns 2 (p "h"))) (row (cell :rows 2 (p "a")) (cell :align right (p "b"))) (row (cell :align right (p "c"))) (caption "Depths")))"#,
    );
}

#[test]
fn formulas_references_and_raw_text() {
    let formula = node("Math", json!([{ "t": "DisplayMath" }, "a=b"]));
    check(
        json!([
            node(
                "Para",
                json!([formula, { "t": "Space" }, node("Str", "{#eq:a}".into()), cite("eq:a", "AuthorInText")])
            ),
            node("RawBlock", json!(["tex", "\\newpage"])),
            node("RawBlock", json!(["openxml", "<w:p/>"])),
        ]),
        r#"(labelled :equation "eq:a" (equation :numbered "a=b")) (p (ref "eq:a")) (command page-break)"#,
    );
}

#[test]
fn a_division_with_a_title_is_a_call_out() {
    let title = node("Div", json!([attr("", &["title"]), [para("Mind")]]));
    check(
        json!([node("Div", json!([attr("", &["warning"]), [title, para("Deep")]]))]),
        r#"(aside warning (title "Mind") (p "Deep"))"#,
    );
}

#[test]
fn metadata_becomes_settings() {
    let text = |words: &str| node("MetaInlines", line(words));
    let meta = json!({
        "title": node("MetaInlines", json!([node("Emph", line("Tides: \"all\""))])),
        "author": node("MetaList", json!([text("Ann Orrin"), text("Bo")])),
        "lang": node("MetaString", "de".into()),
        "numbersections": node("MetaBool", true.into()),
    });
    let settings = read_json(&whole(meta, json!([]))).0.unwrap().settings;
    let mut made: Vec<String> = settings.iter().map(|made| format!("{}={}", made.key, made.value)).collect();
    made.sort();
    for expected in ["author=Ann Orrin\nBo", "language=de", "numbering=true", "title=*Tides: \"all\"*"] {
        assert!(made.iter().any(|made| made == expected), "{expected} is not in {made:?}");
    }
}

#[test]
fn a_warning_quotes_its_paragraph() {
    let blocks = json!([para("One"), para("Two"), node("RawBlock", json!(["tex", "\\unheard{x}"]))]);
    let (_, sources) = read_json(&whole(json!({}), blocks));
    let place = sources.locate(sources.problems[0].span).unwrap();
    assert_eq!((place.line, &*place.excerpt), (3, "\\unheard{x}"));
}

#[test]
fn what_is_no_tree_is_refused_at_its_place() {
    let deep = r#"{"t":"BlockQuote","c":["#.repeat(50_000);
    for (json, expected) in [
        (
            "{\"meta\":{},\n\"blocks\":[{\"t\":\"Poem\"}]}",
            "a.json:2:21: error: this is not pandoc's tree: unknown variant `Poem` (",
        ),
        ("{\"title\": 1}", "missing field"),
        (r#"{"blocks":[{"t":"Table","c":[[]]}],"pandoc-api-version":[1,17]}"#, "older than 2.10"),
        (&format!(r#"{{"meta":{{}},"blocks":[{deep}"#), "nests deeper"),
    ] {
        let error = read_json(json).0.unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_paragraph_beside_a_picture_may_be_its_caption() {
    let picture = node("Para", json!([image("Map", "")]));
    let figure = r#"(figure "a.png" :width 50% :description "Map""#;
    check_office(json!([picture, para("Figure 1: The bay")]), &format!(r#"{figure} (caption "The bay"))"#));
    check_office(json!([picture, para("Figure 1 shows it.")]), &format!(r#"{figure}) (p "Figure 1 shows it.")"#));
    // The text cites the author's number, which is not the one that we would give.
    check_office(
        json!([picture, para("Figure 4-2. Bay")]),
        &format!(r#"{figure}) (p (span :italic :size 0.9em "Figure 4-2. Bay"))"#),
    );
}

#[test]
fn a_table_has_its_caption_once() {
    let expected = r#"(table (row (header (p "h"))) (caption "Depths"))"#;
    let table = |caption| table(caption, &[&[("h", 1, 1)]]);
    check_office(json!([para("Table 1 – Depths"), table(json!([]))]), expected);
    check_office(json!([table(json!([])), para("Table 1. Depths")]), expected);
    check_office(json!([para("Depths"), table(json!([para("Depths")]))]), expected);
}

#[test]
fn a_word_processors_contents_are_made_afresh() {
    let entry = node("Para", json!([node("Link", json!([attr("", &[]), line("Tides 7"), ["#_Toc1", ""]]))]));
    check_office(json!([para("Contents"), entry, entry, para("Text")]), r#"(command toc) (p "Text")"#);
}

#[test]
fn an_e_book_has_its_cover_and_the_title_of_a_call_out_once() {
    let cover = node("Para", json!([image("Map", "")]));
    let again =
        node("Div", json!([attr("", &[]), [node("RawBlock", json!(["html", "<svg><image href='../a.png'/></svg>"]))]]));
    let tip = node(
        "Div",
        json!([attr("", &["tip"]), [node("Header", json!([3, attr("", &[]), line("Tip")])), para("Wait")]]),
    );
    check_office(
        json!([cover, again, tip]),
        r#"(figure "a.png" :width 50% :description "Map") (aside tip (title "Tip") (p "Wait"))"#,
    );
}

#[test]
fn sphinx_shows_the_words_of_a_role_and_not_its_target() {
    let role = |name: &str, text: &str| node("Code", json!([["", ["interpreted-text"], [["role", name]]], text]));
    let module = node("Div", json!([attr("", &["module"]), [para("port.tides")]]));
    check(
        json!([module, node("Para", json!([role("ref", "the tides <tides>"), role("class", "~port.Berth")]))]),
        r#"(p (span "the tides") (span :code "Berth"))"#,
    );
}
