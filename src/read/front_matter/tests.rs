//! Tests of front matter.

use std::path::Path;

use super::*;
use crate::source::Root;

/// The assignments, and each message as `line severity`.
fn read(text: &str) -> (Option<Vec<String>>, Vec<String>) {
    let mut sources = Sources::new(Root::new([]), None);
    let file = sources.add(Path::new("a.md"), text.into(), None, Span::NOWHERE).unwrap();
    let found = settings(text, Span::new(file, 0..text.len()), &mut sources);
    let line = |span: Span| sources.locate(span).map_or(0, |place| place.line);
    let show = |one: &Assignment| format!("{} {}={}", line(one.span), one.key, one.value);
    let messages = sources.problems.iter().map(|problem| format!("{} {}", line(problem.span), problem.severity));
    (found.map(|found| found.iter().map(show).collect()), messages.collect())
}

#[track_caller]
fn check(text: &str, settings: &str, messages: &[&str]) {
    let (found, said) = read(text);
    assert_eq!(
        (found.unwrap().join("; ").as_str(), said),
        (settings, messages.iter().map(|m| m.to_string()).collect())
    );
}

#[test]
fn both_notations_give_dotted_keys_on_their_lines() {
    check("Title: Été\nlang: fr\nauthors: [A, B]\n", "1 title=Été; 2 language=fr; 3 author=A\nB", &[]);
    check("heading-1:\n  size: 2em\ndraft:\nnumbering: yes", "2 heading-1.size=2em; 4 numbering=true", &[]);
    check("author:\n  - name: A\n    city: X\n  - B", "1 author=A\nB", &[]);
    check("a: &x {b: 1}\nc:\n  <<: *x\n", "1 a.b=1; 1 c.b=1", &[]);
    check("title = \"A: b\"\nfont = ['X', 'Y']\n[code]\nsize = 9", "1 title=A: b; 2 font=X, Y; 4 code.size=9", &[]);
}

#[test]
fn other_text_is_no_mapping() {
    for text in ["", "Words", "# Heading", "- a\n- b", "Note: this: that", "body {\n  color: red;\n}", "http://a.org"] {
        assert_eq!(read(text), (None, Vec::new()), "{text}");
    }
}

#[test]
fn slips_with_one_meaning_are_understood() {
    check("title: Knots: a guide\nfont: [A, B]\n", "1 title=Knots: a guide; 2 font=A, B", &[]);
    check(
        "title: [Draft] Knots\nauthor:Ann\nsubtitle: 'It's so'",
        "1 title=[Draft] Knots; 2 author=Ann; 3 subtitle=It's so",
        &[],
    );
    check("title = Knots: a guide\npaper = \"a5\"", "1 title=Knots: a guide; 2 paper=a5", &[]);
    check("link-color: #204a87\nsubtitle: # none yet", "1 link-color=#204a87", &[]);
}

#[test]
fn what_is_not_used_is_reported_on_its_line() {
    check("paper: a5\ntitle: \"Knots\nauthor: Ann", "1 paper=a5; 2 title=Knots; 3 author=Ann", &["2 warning"]);
    check("paper: a5\ncode:\n  a: b: c\nauthor: Ann", "1 paper=a5; 4 author=Ann", &["3 warning"]);
    check("titel: A\ndate: today\ncover: {image: a.png}", "1 titel=A", &["1 info", "2 info", "3 info"]);
}

#[test]
fn pandocs_keys_become_settings() {
    for (text, expected) in [
        ("papersize: letterpaper\nfontsize: 12", "font-size=12pt paper=letter"),
        ("geometry: margin=2cm, left=3cm, a5paper, landscape", "paper=a5 landscape margin=2cm 2cm 2cm 3cm"),
        ("geometry: [paperwidth=6in, paperheight=9in, top=2cm]", "paper=6inx9in margin=2cm 1in 1in 1in"),
        ("documentclass: book\nclassoption: [oneside]\nlinestretch: 1.5", "theme=book sides=one line-height=1.800em"),
        (
            "format:\n  pdf: {mainfont: X, number-sections: true}\n  html: {toc: true}",
            "numbering-depth=5 font=X numbering=true",
        ),
        ("geometry: {margin: 1in}", "paper=a4 margin=1in 1in 1in 1in"),
        ("output:\n  pdf_document: {toc: yes, toc_depth: 2}", "toc=true toc-depth=2"),
        ("author: [{name: A, affiliation: X}, {name: B, affiliations: [{name: Y}]}]", "affiliation=X\nY\n"),
    ] {
        let mut sources = Sources::new(Root::new([]), None);
        let found = pandoc::settings(&parse(text, Span::NOWHERE, &mut sources).unwrap());
        let found: Vec<String> = found.iter().map(|one| format!("{}={}", one.key, one.value)).collect();
        assert_eq!(found.join(" "), expected);
    }
}

#[test]
fn alias_bombs_and_deep_nesting_are_cut_short() {
    let level = |n: usize| format!("k{n}: &a{n} [{}]\n", vec![format!("*a{}", n - 1); 9].join(", "));
    let bomb = format!("title: &a0 T\n{}", (1..40).map(level).collect::<String>());
    for text in [bomb, format!("title: T\ndeep:\n {}x", "- ".repeat(20_000))] {
        let (found, messages) = read(&text);
        assert!(found.is_some_and(|found| found[0] == "1 title=T" && found.concat().len() < 4 << 20));
        assert_eq!(messages, ["1 warning"]);
    }
}
