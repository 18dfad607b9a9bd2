//! What a job makes of the files and folders that it is given.

use crate::support::*;

const FLAG: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9"/></svg>"#;

/// The words of the body, and the messages.
fn build(job: messpress::Job) -> (String, String) {
    let typeset = job.set("page-numbers", "false").typeset().unwrap();
    let marks = pages_of(&typeset).into_iter().flat_map(|page| page.marks).filter(|mark| mark.kind != "link");
    let words: Vec<String> = marks.map(|mark| mark.text.trim().to_owned()).filter(|text| !text.is_empty()).collect();
    (words.join(" "), messages(typeset.diagnostics()))
}

#[test]
fn a_folder_gives_its_subfolders_in_a_file_managers_order() {
    let scratch = Scratch::with(&[
        ("b/README.md", "one"),
        ("b/Chapter 2.md", "three"),
        ("b/chapter 1.md", "two"),
        ("b/chapter 2/a.md", "five"),
        ("b/chapter 2/index.md", "four"),
        ("b/chapter 10.mess", "six\n\n! include parts/seven.mess"),
        ("b/parts/seven.mess", "seven"),
        ("b/Élan.md", "eight"),
        ("b/f.md", "nine"),
        ("b/f.html", "made from it"),
        ("b/._f.md", "\0\u{5}"),
        ("b/.git/a.md", "hidden"),
        ("b/node_modules/a/README.md", "dependency"),
        ("b/target/a.md", "built"),
    ]);
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", scratch.path("b/parts/loop")).unwrap();
    let (words, said) = build(scratch.job("b").strict(true));
    assert_eq!(words, "one two three four five six seven eight nine");
    assert_has(said, "target` is taken for one of a build");
}

#[test]
fn a_configuration_stands_for_its_book() {
    let scratch = Scratch::with(&[
        ("messpress.toml", "inputs = ['b.md', 'more']"),
        ("a.md", "a"),
        ("b.md", "b"),
        ("more/c.md", "c"),
    ]);
    assert_eq!(build(scratch.job("messpress.toml")).0, "b c");
    assert_eq!(build(scratch.job("a.md").add_input(scratch.path("messpress.toml"))).0, "a");
}

#[test]
fn a_file_of_metadata_gives_settings_and_no_text() {
    let scratch =
        Scratch::with(&[("m.yaml", "---\n# Comment\ntitle: Barge\n...\n"), ("a.md", "---\ntitle: One\n---\nText")]);
    assert_eq!(build(scratch.job("a.md").add_input(scratch.path("m.yaml"))).0, "Barge One Text");
    assert_has(scratch.job("m.yaml").typeset().unwrap_err().to_string(), "only settings");
}

#[test]
fn what_pandocs_keys_imply_gives_way_to_what_is_written() {
    let text = "---\ndocumentclass: book\ngeometry: margin=1in\n---\nText";
    let scratch = Scratch::with(&[("a.md", text), ("messpress.toml", "theme = 'article'\npaper = '300x400pt'")]);
    let typeset = scratch.job("a.md").typeset().unwrap();
    assert_eq!((typeset.page_count(), pages_of(&typeset)[0].marks[0].x), (1, 72.0));
    assert_has(typeset.snapshot().to_string(), " 300");
}

#[test]
fn pandocs_markdown_has_curly_quotes_unless_they_are_turned_off() {
    let scratch = Scratch::with(&[("a.md", "---\npapersize: a5\n---\nIt's")]);
    assert_eq!(build(scratch.job("a.md")).0, "It’s");
    assert_eq!(build(scratch.job("a.md").set("smart-quotes", "false")).0, "It's");
}

#[test]
fn the_kind_of_a_file_is_told_or_named() {
    let scratch = Scratch::with(&[
        ("a.txt", "**a**"),
        (
            "a.xhtml",
            "<?xml version=\"1.0\"?><html><head><title>Tab</title></head><body><h1>A</h1><p>b\nc</p></body></html>",
        ),
        ("a.md", "%PDF-1.7\n"),
        ("a.zip", "PK\u{3}\u{4}word/document.xml"),
        ("joined.md", "\u{FEFF}# A\n\n\u{FEFF}# B"),
    ]);
    let (words, said) = build(scratch.job("a.txt").strict(true));
    assert_eq!(words, "a");
    assert_has(said, "read as Markless");
    assert_eq!(build(scratch.job("a.xhtml")), ("A b c".into(), String::new()));
    assert_eq!(build(scratch.job("joined.md")).0, "A B");
    assert_has(scratch.job("a.md").typeset().unwrap_err().to_string(), "is a PDF");
    assert_has(scratch.job("a.zip").typeset().unwrap_err().to_string(), "is a Word file");
}

#[test]
fn a_picture_is_found_as_its_author_found_it() {
    let text = "![](img\\flag.svg) ![](../IMG/Flag.SVG) ![](img/flag.svg) ![](../img/flag) ![](../img/flag.pdf)";
    let scratch = Scratch::with(&[("messpress.toml", ""), ("text/a.md", text), ("img/flag.svg", FLAG)]);
    let typeset = scratch.job("text/a.md").strict(true).typeset().unwrap();
    assert_eq!(pages_of(&typeset)[0].of_kind("picture").len(), 5);
    let rooted = scratch.job("text/a.md").root(scratch.path("text")).typeset();
    assert_has(rooted.unwrap_err().to_string(), "outside the project root");
}

#[test]
fn badges_and_counters_of_visitors_fail_no_strict_build() {
    let text = "a ![b](https://img.shields.io/c) ![](https://static.scarf.sh/a.png)\n\n<img src=http://a.test width=1 height=1>";
    assert_eq!(build(Scratch::with(&[("a.md", text)]).job("a.md").strict(true)).0.replace("  ", " "), "a b");
}

#[test]
fn a_fragment_finds_its_heading_by_any_sites_slug() {
    let links = "[a](/in/b.md#build-target) [b](in/b.md#uber-us) [c](in/b.md#uber-us_1) [d](in/b.md#_2-steps)";
    let scratch = Scratch::with(&[("a.md", links), ("in/b.md", "# build.target\n# Über us\n# Über us\n# 2 steps")]);
    assert_eq!(build(scratch.job("")).1, "");
}

#[cfg(unix)]
#[test]
fn no_link_leads_an_input_out_of_a_given_root() {
    let scratch = Scratch::with(&[("private/a.md", "a"), ("root/a.md", "a")]);
    std::os::unix::fs::symlink("../private/a.md", scratch.path("root/b.md")).unwrap();
    std::os::unix::fs::symlink("../private", scratch.path("root/in")).unwrap();
    for input in ["root/b.md", "root/in/a.md", "root/in", "root/a.md --config root/b.md"] {
        assert_has(scratch.run(&format!("build {input} --root root -o out.pdf"), 1).err, "outside the project root");
    }
    for input in ["private/a.md", "root/../private/a.md"] {
        scratch.run(&format!("build {input} --root root -o out.pdf"), 0);
    }
}
