//! Listings of Mermaid and Graphviz, drawn as figures.

use std::process::Command;

use messpress::Job;

use crate::support::*;

fn fenced(language: &str, source: &str) -> Job {
    job("a.md", format!("```{language}\n{source}\n```\n"))
}

/// The pictures on the pages, the code there, and the messages.
fn outcome(job: &Job) -> (Vec<Mark>, String, String) {
    let typeset = job.typeset().unwrap();
    let pages = pages_of(&typeset);
    assert_within_margins(&pages);
    let pictures = pages.iter().flat_map(|page| page.of_kind("picture")).collect();
    (pictures, all_text(&pages, "text"), messages(typeset.diagnostics()))
}

#[track_caller]
fn drawn(language: &str, source: &str) -> (Mark, String) {
    let (mut pictures, code, said) = outcome(&fenced(language, source));
    assert_eq!((pictures.len(), code.trim()), (1, ""), "{source}\n{said}");
    (pictures.remove(0), said)
}

fn chain(arrow: &str, length: usize) -> String {
    (1..=length).map(|step| format!("Station{step}")).collect::<Vec<_>>().join(arrow)
}

#[test]
fn the_common_kinds_are_drawn_without_a_word() {
    for (language, source) in [
        ("mermaid", "flowchart LR\n A[Cold] -->|heat| B{Boiling?}\n subgraph Pot\n B\n end"),
        ("mermaid", "sequenceDiagram\n Ann->>Bo: Ready?\n Note right of Bo: thinks\n Bo-->>Ann: Yes"),
        ("mermaid", "classDiagram\n Boat <|-- Barge\n Boat : +float draught"),
        ("mermaid", "stateDiagram-v2\n [*] --> Ebb\n Ebb --> Flood"),
        ("mermaid", "erDiagram\n PORT ||--o{ BERTH : has"),
        ("mermaid", "gantt\n dateFormat YYYY-MM-DD\n Dredging :2020-01-01, 3d"),
        ("mermaid", "pie\n \"Coal\" : 3\n \"Grain\" : 1"),
        ("mermaid", "mindmap\n  Tides\n    Neap\n    Spring"),
        (
            "Mermaid",
            "%%{init: {'theme': 'dark', 'look': 'neo', 'layout': 'elk', 'fontFamily': 'Nowhere'}}%%\ngraph TD\n A-->B",
        ),
        ("dot", "digraph { a -> {b c} [label=\"x\" + \"y\"]; subgraph cluster_0 { label=Pot; b } } // end"),
        ("dot", "graph { layout=neato; node [fontname=\"Nowhere Sans\" color=\"${red|blue}\"] a -- b -- c -- a }"),
        ("graphviz", "digraph { a [shape=record label=\"<l> x|y\"]; b [label=<<b>z</b>>]; a:l -> b }"),
    ] {
        assert_eq!(drawn(language, source).1, "", "{source}");
    }
}

#[test]
fn any_syntax_has_diagrams_and_a_listing_keeps_its_caption() {
    let scratch = Scratch::with(&[
        ("a.mess", ":: mermaid\ngraph TD\nA-->B\n::\n\n[ source g.dot, language dot, caption Two berths ]"),
        ("g.dot", "digraph { a -> b }"),
    ]);
    let pages = pages_of(&scratch.job("a.mess").strict(true).typeset().unwrap());
    assert_eq!(pages[0].of_kind("picture").len(), 2);
    let caption = pages[0].text("caption");
    assert!(caption.starts_with("Figure") && caption.ends_with("Two berths"), "{caption}");
}

#[test]
fn the_same_source_gives_the_same_bytes() {
    let text = "```mermaid\ngraph TD\nA-->B & C & D-->E\n```\n\n```dot\ngraph { layout=fdp; a -- {b c d} -- e }\n```";
    let pdf = || job("a.md", text).typeset().unwrap().pdf().unwrap();
    assert!(pdf() == pdf());
}

#[test]
fn a_box_is_as_wide_as_its_label_needs() {
    let width = |letter: &str| drawn("mermaid", &format!("graph TD\nA[{}]", letter.repeat(10))).0.width;
    // In Source Sans 3, W is 0.54 em wider than i. Labels are 0.85 of 11 pt.
    assert!((width("W") - width("i") - 10.0 * 0.54 * 0.85 * 11.0).abs() < 3.0);
}

#[test]
fn a_diagram_too_wide_to_read_runs_down_the_page() {
    let sources = [
        ("mermaid", format!("graph LR\n{}", chain("-->", 9))),
        ("dot", format!("digraph {{ rankdir=LR {} }}", chain("->", 9))),
    ];
    for (language, source) in sources {
        let (picture, said) = drawn(language, &source);
        assert!(picture.height > picture.width * 3.0);
        assert!(said.contains("another direction") && !said.contains("warning"), "{said}");
    }
}

#[test]
fn labels_that_stay_too_small_are_reported() {
    assert_has(drawn("dot", &format!("digraph {{ {} }}", chain("->", 60))).1, "a.md:1:1: warning: to fit the page");
}

#[test]
fn what_cannot_be_drawn_is_printed_with_its_place_and_the_reason() {
    let crowd = format!("{{{}}}", chain(" ", 30));
    for (language, source, place, reason) in [
        ("mermaid", "graph TD\nA-->B\nC-->[", "a.md:4:", "Mermaid diagram cannot be drawn"),
        ("mermaid", &format!("graph TD\n{}", chain("-->", 600)), "a.md:2:1", "larger than the limit"),
        ("mermaid", "sketch\nA-->B", "a.md:2:1", "No Mermaid diagram type"),
        ("dot", "digraph {\n/* two\nlines */ a -> b\n-> ;\n}", "a.md:5:1", "syntax error"),
        ("dot", "digraph { a [label=\"b] }", "a.md:2:20", "not closed"),
        ("dot", "digraph { }", "a.md:2:1", "it is empty"),
        (
            "dot",
            "digraph { a [label=<<table><tr><td><IMG src=\"a.png\"/></td></tr></table>>] }",
            "a.md:2:20",
            "picture",
        ),
        ("dot", "digraph { a [label=<<table><tr><td colspan='60000'/></tr></table>>] }", "a.md:2:20", "limit"),
        ("dot", &format!("digraph {{ {crowd} -> {crowd} }}"), "a.md:2:", "500 edges"),
        (
            "dot",
            &format!("digraph {{ subgraph s {crowd} subgraph s {{}} -> subgraph s {{}} }}"),
            "a.md:2:",
            "500 edges",
        ),
        ("dot", &format!("digraph {}", "{".repeat(5000)), "a.md:2:", "nests deeper"),
    ] {
        let (pictures, code, said) = outcome(&fenced(language, source));
        assert!(pictures.is_empty() && code.starts_with(&source[..5]), "{source}");
        assert!(said.lines().count() == 1 && said.contains(place) && said.contains(reason), "{source}\n{said}");
    }
}

#[test]
fn a_graph_reads_no_file_and_cannot_ask_for_endless_work() {
    let size = |attributes: &str| {
        let (picture, said) = drawn("dot", &format!("digraph {{ node [{attributes}] edge [{attributes}] a -> b }}"));
        ((picture.width, picture.height), said)
    };
    let (plain, _) = size("");
    assert_eq!(size("minlen=2000000000 \"peri\"+\"pheries\"=\"1e9\" fontsize=nan"), (plain, String::new()));
    let (with_picture, said) = size(&format!("image={:?}", in_project("samples/pictures/lighthouse.svg")));
    assert_eq!(with_picture, plain);
    assert_has(said, "pictures in a diagram are left out");
}

#[test]
fn damaged_sources_never_fail_the_build() {
    let sources = [
        ("mermaid", "graph LR\nA[\"é<br>b\"]-->|x|B((c))\nsubgraph s\nB\nend\nstyle A fill:#f9f"),
        ("dot", "digraph g{a[label=\"é|{b}\",shape=record];a:b->{c,d}[label=<<i>x</i>>]/*c*/}"),
    ];
    let mut dice = Dice(7);
    for (language, source) in sources {
        let mut text = String::new();
        for _ in 0..20 {
            let mut letters: Vec<char> = source.chars().collect();
            let (to, from) = (dice.below(letters.len()), dice.below(letters.len()));
            letters[to] = letters[from];
            text += &format!("```{language}\n{}\n```\n\n", String::from_iter(letters));
        }
        let (pictures, _, said) = outcome(&job("a.md", text));
        assert_eq!(pictures.len() + said.matches("its source is printed").count(), 20, "{said}");
    }
}

#[test]
#[ignore = "needs poppler-utils"]
fn labels_are_text_that_another_reader_finds() {
    let scratch =
        Scratch::with(&[("a.md", "```mermaid\ngraph LR\nCold-->Boiling\n```\n\n```dot\ngraph{Ebb--Flood}\n```")]);
    scratch.run("build a.md -o a.pdf --strict", 0);
    let ran = Ran::from(Command::new("pdftotext").arg(scratch.path("a.pdf")).arg("-").output().unwrap());
    assert_eq!(ran.out.split_whitespace().take(4).collect::<Vec<_>>(), ["Cold", "Boiling", "Ebb", "Flood"]);
}
