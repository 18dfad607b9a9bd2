//! Tests of the mdBook reader.

use std::fs;
use std::path::PathBuf;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::json;

use super::*;
use crate::document::Block;
use crate::read::project::{Book, assemble};
use crate::read::sexpr;
use crate::source::Root;

/// Reads a book of `files`, beside which lies a file that it may not read.
fn book(files: &[(&str, &str)]) -> (Result<Book, Problem>, Sources) {
    let outside = tempfile::tempdir().unwrap();
    let folder = outside.path().join("book");
    for (name, text) in files.iter().chain(&[("../outside.md", "a")]) {
        fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        fs::write(folder.join(name), text).unwrap();
    }
    let mut sources = Sources::new(Root::new([folder.clone()]), None);
    let user_settings = Settings::default();
    (
        read(&folder, &user_settings, &mut sources).and_then(|summary| assemble(summary, &user_settings, &mut sources)),
        sources,
    )
}

fn trees(book: &Book) -> Vec<String> {
    let tree =
        |blocks: &[Block]| sexpr::print(blocks)["(document ".len()..].strip_suffix(")\n").unwrap().replace('"', "'");
    book.chapters.iter().map(|chapter| tree(&chapter.blocks)).collect()
}

fn settings(book: &Book) -> Vec<String> {
    book.settings.iter().map(|setting| format!("{}={}", setting.key, setting.value)).collect()
}

const CODE: &str =
    "one\n// ANCHOR: x\ntwo\n// ANCHOR: y\nthree\n// ANCHOR_END: y\n// ANCHOR_END: x\n# four\n// ANCHOR: x\nfive\n";

fn one_chapter(config: &str, text: &str) -> (Result<Book, Problem>, Sources) {
    book(&[
        ("book.toml", config),
        ("src/SUMMARY.md", "- [T](in/a.md)"),
        ("src/in/a.md", text),
        ("src/in/code.rs", CODE),
        ("src/parts/outer.md", "b {{#include inner.md}}"),
        ("src/parts/inner.md", "\n\n<odd>c</odd>\n"),
    ])
}

fn check(config: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(trees(&one_chapter(config, text).0.unwrap()), [format!("(heading 1 'T') {expected}")], "{text}");
    }
}

#[test]
fn the_summary_orders_and_numbers_the_chapters() {
    let summary = "<!-- c -->\n# Summary\n[Pre](pre.md)\n# Part *One*\n- [A](a.md)\n  - [1. B](b%20b.md)\n  - [Draft]()\n    \
                   - [C](c.md)\n\n---\n[Post](c.md)";
    let (book, sources) = book(&[
        ("src/SUMMARY.md", summary),
        ("src/pre.md", "# P\n## Q"),
        ("src/a.md", "logo\n\n# A\n# Again\n> ## Within"),
        ("src/b b.md", "b\n\n### Section"),
        ("src/c.md", "<div align=center>\n\n## See\n\n</div>\n\n### D"),
    ]);
    let expected = [
        "(heading 1 :unnumbered 'P') (heading 2 :unnumbered 'Q')",
        "(heading 0 :unnumbered 'Part ' (span :italic 'One'))",
        "(heading 1 'A') (p 'logo') (heading 2 :unnumbered 'Again') (quote (heading 3 :unnumbered 'Within'))",
        "(heading 2 '1. B') (p 'b') (heading 3 :unnumbered 'Section')",
        "(heading 2 'Draft')",
        "(heading 3 'See') (heading 4 :unnumbered 'D')",
        "(heading 1 :unnumbered 'See') (heading 2 :unnumbered 'D')",
    ];
    assert_eq!(trees(&book.unwrap()), expected);
    assert_eq!(sources.problems, []);
}

#[test]
fn our_table_follows_the_settings_of_the_book() {
    let config = "[output.messpress]\ncommand = 'x'\ntoc = true\nheading-1.size = '2em'\n\
                  [book]\nsrc = 'text'\ntitle = 'T'\nauthors = ['A', 'B']\ndescription = 'D'";
    let book = book(&[("book.toml", config), ("text/SUMMARY.md", "- [a]()")]).0.unwrap();
    assert_eq!(
        settings(&book),
        ["theme=manual", "title=T", "author=A\nB", "subtitle=D", "smart-quotes=true", "toc=true", "heading-1.size=2em"]
    );
}

#[test]
fn includes() {
    check(
        "",
        &[
            ("{{#include code.rs:1}} {{ #include code.rs::1 }} {{#include code.rs:10:}}", "(p 'one one five')"),
            ("```\n{{#include code.rs:3:4}}\n```", r"(code 'two\n// ANCHOR: y')"),
            ("```\n{{#include code.rs:x}}\n```", r"(code 'two\nthree')"),
            ("```rust\n{{#rustdoc_include code.rs:x}}\n```", r"(code :language 'rust' 'two\nthree\nfive')"),
            ("{{#playground code.rs:y editable}}", "(code :language 'rust' 'three')"),
            ("{{#include ../parts/outer.md}}", "(p 'b') (p 'c')"),
            ("a\n\n{{#include a.md:1}}", "(p 'a') (p 'a')"),
            (r"`\{{#include x}}` `{{#other y}}`", "(p (span :code '{{#include x}}') ' ' (span :code '{{#other y}}'))"),
        ],
    );
    assert_eq!(trees(&one_chapter("", "{{#title New one}}\na").0.unwrap()), ["(heading 1 'New one') (p 'a')"]);
}

#[test]
fn an_include_stays_within_its_list_or_quotation() {
    check(
        "",
        &[
            ("> ```\n> {{#include code.rs:x}}\n> ```", r"(quote (code 'two\nthree'))"),
            ("> {{#playground code.rs:x}}", r"(quote (code :language 'rust' 'two\nthree'))"),
        ],
    );
    let tree = trees(&one_chapter("", "1. a\n   ```\n   {{#include code.rs:x}}\n   ```\n2. *b*").0.unwrap()).concat();
    assert!(tree.contains(r"(code 'two\nthree')") && tree.contains(":italic 'b'"), "{tree}");
}

#[test]
fn extensions_can_be_turned_off() {
    let config = "[output.html]\ndefinition-lists = false\nadmonitions = false";
    check(config, &[("a\n: b", "(p 'a : b')"), ("> [!NOTE]\n> a", "(quote (p '[!NOTE] a'))")]);
}

#[test]
fn a_number_sign_may_be_part_of_a_name() {
    let (book, sources) =
        book(&[("src/SUMMARY.md", "[A](c#.md)\n[B](d.md#x)"), ("src/c#.md", "[c](c%23.md)"), ("src/d.md", "d")]);
    assert!(trees(&book.unwrap())[0].ends_with("(p (link 'c%23.md' 'c'))"));
    assert_eq!(sources.problems, []);
}

#[test]
fn preprocessors_that_are_not_run_get_one_warning() {
    let (_, sources) = one_chapter("[preprocessor.katex]\n[preprocessor.quiz]\n[preprocessor.tabs]", "");
    let shown: Vec<String> = sources.problems.iter().map(|problem| sources.diagnose(problem).to_string()).collect();
    assert!(
        shown.len() == 1 && shown[0].contains("book.toml:2:") && shown[0].contains(": `quiz`, `tabs` ("),
        "{shown:?}"
    );
}

#[test]
fn hidden_lines() {
    check(
        "output.html.code.hidelines.python = '~'",
        &[
            ("```rust\n# a\n#\n\n#[b]\n  # c\n  ## d\n```", r"(code :language 'rust' '#[b]\n  # d')"),
            ("```python\n~a\n# b\n```", "(code :language 'python' '# b')"),
            ("```sh,hidelines=!!\n!!a\nb\n```", "(code :language 'sh' 'b')"),
        ],
    );
}

#[test]
fn formulas_follow_the_settings() {
    check("", &[("$a$ it", "(p '$a$ it')")]);
    check(
        "[output.html]\nmathjax-support = true\nsmart-punctuation = false",
        &[
            (
                r"\\( a_1 * b\_2 * c \\)5 `\\(d\\)` --",
                r"(p (math 'a_1 * b_2 * c') '5 ' (span :code '\\\\(d\\\\)') ' --')",
            ),
            ("\\\\[\na \\\\\\\\ b\n\\\\]", r"(equation 'a \\\\ b')"),
        ],
    );
}

#[test]
fn links_follow_redirects_and_reach_rules() {
    check(
        "[output.html.redirect]\n'/in/old.html' = '../mid.html'\n'./mid.html' = 'in/a.html'\n'/in/a.html#x' = 'https://b.org'",
        &[
            (
                "[a](old.md#y) [b](a.md#x) [c](a.md)",
                "(p (link 'a.md#y' 'a') ' ' (link 'https://b.org' 'b') ' ' (link 'a.md' 'c'))",
            ),
            (
                "r[a.b]\nSee [a.b].\n```\nr[c]\n```",
                "(labelled 'r-a.b' (p 'See ' (link :label 'r-a.b' 'a.b') '.')) (code 'r[c]')",
            ),
        ],
    );
}

#[test]
fn warnings_point_at_the_true_file_and_line() {
    for (text, place, message) in [
        ("{{#include ../parts/outer.md}}", "inner.md:3:1", "not known"),
        ("{{#include code.rs:x}}\n\na <odd>", "a.md:3:3", "not known"),
        ("\n{{#include code.rs:z}}", "a.md:2:1", "no anchor `z`"),
        ("{{#include code.rs:90:99}}", "a.md:1:1", "no lines"),
        ("{{#include gone.rs}}", "a.md:1:1", "no such file"),
    ] {
        let (_, sources) = one_chapter("", text);
        let shown = sources.diagnose(&sources.problems[0]).to_string();
        assert!(shown.contains(place) && shown.contains(message), "{shown}");
    }
}

#[test]
fn bad_books_are_refused() {
    for (result, message) in [
        (one_chapter("", "{{#include a.md}}").0, "cycle"),
        (one_chapter("", "{{#include ../../../outside.md}}").0, "outside the project root"),
        (one_chapter("book.src = '..'", "").0, "outside the project root"),
        (one_chapter("[book", "").0, "not valid TOML"),
        (book(&[("src/SUMMARY.md", "[a](../../outside.md)")]).0, "outside the project root"),
        (book(&[("src/SUMMARY.md", "# Summary")]).0, "no chapters"),
        (book(&[("src/SUMMARY.md", "[a](b.md)"), ("book.toml", "build.create-missing = false")]).0, "no such file"),
    ] {
        let problem = result.err().unwrap();
        assert!(problem.message.contains(message), "{}", problem.message);
    }
}

#[test]
fn both_editions_of_the_render_context_are_read() {
    for (version, list, curls) in [("0.4.52", "sections", false), ("0.5.4", "items", true)] {
        let draft = json!({"Chapter": {"name": "Box<T>", "content": "", "number": [1, 1], "path": null}});
        let chapter = json!({"Chapter": {
            "name": "A", "content": "## B\nit", "number": [1], "sub_items": [draft],
            "path": "index.md", "source_path": "README.md",
        }});
        let context = json!({
            "version": version, "root": "root", "destination": "out",
            "book": {list: [{"PartTitle": "P"}, chapter, "Separator"]},
            "config": {"book": {"title": "T", "authors": []}, "output": {"messpress": {"optional": true, "toc": false}}},
        })
        .to_string();
        assert_eq!(context_root(&context).unwrap(), PathBuf::from("root"));
        let mut sources = Sources::new(Root::new([]), None);
        let book = read_context(&context, &Settings::default(), &mut sources).unwrap();
        assert_eq!(trees(&book), ["(heading 0 :unnumbered 'P')", "(heading 1 'B') (p 'it')", "(heading 2 'Box<T>')"]);
        assert_eq!(sources.path(book.chapters[1].file), Path::new("root/src/README.md"));
        let quotes = if curls { " smart-quotes=true" } else { "" };
        assert_eq!(settings(&book).join(" "), format!("theme=manual title=T{quotes} toc=false"));
    }
    assert!(context_root("{}").unwrap_err().message.contains("`root`"));
}

const TOKENS: [&str; 24] = [
    "\n",
    "  ",
    "é",
    "# ",
    "- ",
    "[",
    "]",
    "](a.md)",
    "]()",
    "---",
    "{{",
    "}}",
    "{{#include ",
    "{{#playground ",
    "{{#title ",
    "a.md",
    ":",
    "2",
    "\\",
    "ANCHOR: é",
    "r[a]",
    "```rust",
    "\\\\(",
    "\\\\)",
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_book_is_read_or_refused_at_a_place(tokens in prop::collection::vec(prop::sample::select(&TOKENS[..]), 0..30)) {
        let text = tokens.concat();
        let summary = format!("[a](a.md)\n\n{text}");
        let config = "output.html.mathjax-support = true";
        match book(&[("book.toml", config), ("src/SUMMARY.md", &summary), ("src/a.md", &text)]).0 {
            Ok(book) => prop_assert!(trees(&book).iter().all(|tree| tree.contains("(heading"))),
            Err(problem) => prop_assert!(!problem.span.is_nowhere()),
        }
    }
}
