//! `check` and `diff` as they are used: upgrades, housekeeping, reviews, summaries and the report.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::support::*;

fn text_of(scratch: &Scratch, name: &str) -> String {
    String::from_utf8(scratch.read(name)).unwrap()
}

/// A document, and the snapshot that the first release wrote of it.
fn released() -> Scratch {
    Scratch::with(&[
        ("page.md", include_str!("released/page.md")),
        ("square.svg", include_str!("released/square.svg")),
        ("g/page.md.snap", include_str!("released/page.md.snap")),
    ])
}

#[test]
fn a_snapshot_of_the_first_format_is_compared_on_what_it_records() {
    let (scratch, check) = (released(), "check page.md --golden g");
    let edit = |name: &str, old: &str, new: &str| scratch.write(name, text_of(&scratch, name).replace(old, new));
    scratch.run(check, 0);
    edit("page.md", "A red square", "A box");
    scratch.run(check, 0);
    edit("square.svg", "#c00", "#00c");
    edit("page.md", "short", "brief");
    let said = scratch.run(check, 3).out;
    ["\"short\" became \"brief\"", "the picture", "an earlier messpress"]
        .iter()
        .for_each(|part| assert_has(&said, part));
    assert_has(scratch.run(&format!("{check} --update"), 0).err, "1 updated");
    assert!(text_of(&scratch, "g/page.md.snap").starts_with("messpress snapshot 2\n"));
    edit("page.md", "A box", "A lid");
    scratch.run(check, 3);
}

#[test]
fn what_is_not_drawn_of_a_picture_is_no_change() {
    let svg = "<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'>\n<rect width='9' height='9'/>\n</svg>";
    let scratch = Scratch::with(&[("a.md", "![A](a.svg) ![B](b.png)"), ("a.svg", svg)]);
    let dot = messpress::Pdf::new(job("a.md", "Dot").typeset().unwrap().pdf().unwrap()).unwrap();
    let png = dot.render(0, 9.0).unwrap().to_png();
    scratch.write("b.png", &png);
    scratch.run("check a.md --golden g --update", 0);
    scratch.write("a.svg", svg.replace('\n', "\r\n  <!-- note -->"));
    let (head, end) = png.split_at(png.len() - b"....IEND....".len());
    scratch.write("b.png", [head, b"\0\0\0\x03tEXta\0b\xdc\x49\xa2\x3b", end].concat());
    assert_has(scratch.run("check a.md --golden g --update", 0).err, "0 updated");
    scratch.write("a.svg", svg.replace("<rect", "<rect fill='red'"));
    scratch.run("check a.md --golden g --report r", 3);
    assert!(!text_of(&scratch, "r/index.html").contains("class=\"absent\""), "the old picture has a preview");
}

#[test]
fn snapshots_of_documents_that_are_gone_are_named_and_pruned() {
    let scratch = Scratch::with(&[("a.md", "A"), ("b.md", "B"), ("c.md", "C"), ("g/other.snap", "not ours")]);
    scratch.run("check a.md b.md c.md --golden g --update", 0);
    scratch.run("check a.md --golden g/print --update", 0);
    std::fs::remove_file(scratch.path("b.md")).unwrap();
    assert_has(scratch.run("check a.md --golden g", 0).err, "b.md.snap");
    scratch.run("check a.md missing.md --golden g --prune", 1);
    assert!(scratch.path("g/b.md.snap").exists());
    scratch.run("check a.md --golden g --prune", 0);
    let kept = ["b.md", "c.md", "other", "print/a.md"].map(|name| scratch.path(&format!("g/{name}.snap")).exists());
    assert_eq!(kept, [false, true, true, true]);
}

#[test]
fn a_review_stores_only_what_is_accepted() {
    let scratch = Scratch::with(&[("a.md", "Old"), ("b.md", "Old"), ("c.md", "Old")]);
    scratch.run("check a.md b.md c.md --golden g --update", 0);
    ["a.md", "b.md", "c.md"].iter().for_each(|name| scratch.write(name, "New"));
    let mut command = scratch.command("check a.md b.md c.md --golden g --review");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"r\nwhat\na\n").unwrap();
    let ran = Ran::from(child.wait_with_output().unwrap());
    assert_eq!(ran.code, 3);
    assert_has(ran.err, "1 accepted, 2 differ");
    assert_eq!(
        ["a", "b", "c"].map(|name| text_of(&scratch, &format!("g/{name}.md.snap")).contains("New")),
        [false, true, false]
    );
}

#[test]
fn the_summary_keeps_text_from_being_markup() {
    let scratch = Scratch::with(&[("a.md", "Old"), ("b.md", r"\<b>@all \`\` \[x](y)")]);
    let summary = scratch.run("diff a.md b.md --summary -", 3).out;
    assert!(summary.starts_with("## Changed pages\n"), "{summary}");
    assert_has(&summary, "- **text**, page 1: ``` \"Old\" became \"<b>@all `` [x](y)\" ``` at ` b.md:1:");
    scratch.run("diff a.md b.md --summary s.md", 3);
    scratch.run("diff a.md a.md --summary s.md", 0);
    assert_has(text_of(&scratch, "s.md"), "All pages match.");
    assert_ne!(scratch.command("diff a.md b.md --summary a.md").output().unwrap().status.code(), Some(3));
    assert_eq!(text_of(&scratch, "a.md"), "Old");
}

#[test]
fn diff_of_pdfs_names_words_and_damage() {
    let scratch = Scratch::with(&[("a.md", "A fine office dish."), ("b.md", "A fine poison dish.")]);
    scratch.run("build --each a.md b.md", 0);
    assert_has(scratch.run("diff a.pdf b.pdf", 3).out, "page 1: text: \"office\" became \"poison\"");
    let whole = scratch.read("a.pdf");
    for length in [900, whole.len() / 2, whole.len() - 20] {
        scratch.write("cut.pdf", &whole[..length]);
        assert_has(scratch.run("diff cut.pdf cut.pdf", 1).err, "damaged");
    }
}

/// A report on two edits that are far apart, the first of which moves all later pages.
fn long_report() -> (Scratch, String) {
    let text = format!("First.\n\n{}It is tasty.", Dice(1).paragraphs(25));
    let scratch = Scratch::with(&[("messpress.toml", "paper = 'a6'"), ("a.md", &text)]);
    scratch.run("check a.md --golden g --update", 0);
    scratch.write(
        "a.md",
        text.replace("First.", "First.\n\nAdded.\n\n<!-- messpress: page-break -->").replace("tasty", "poison"),
    );
    scratch.run("check a.md --golden g --report r", 3);
    let html = text_of(&scratch, "r/index.html");
    (scratch, html)
}

#[test]
fn the_report_draws_pages_with_causes_and_folds_the_rest() {
    let (_scratch, html) = long_report();
    assert_eq!(html.matches("<article").count(), 2);
    assert_has(&html, "pages only follow from these changes");
}

/// Presses keys in the report, and leaves what it saw in the title.
const DRIVER: &str = r#"<script>
const press = (key) => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
const look = (selector) => getComputedStyle(document.querySelector(selector));
const width = () => document.querySelector("article").offsetWidth;
const seen = [document.querySelector("main .after use").getBoundingClientRect().width > 0];
press("j"); press("j");
seen.push(document.querySelector("[aria-current]").textContent.includes("poison"));
seen.push(document.querySelector("main").scrollTop > 0);
press("k"); seen.push(document.querySelector("[aria-current]").textContent.includes("Added"));
press("2"); seen.push(look(".after").clipPath.includes("50%"));
press("3"); seen.push(look(".after").animationName === "blink");
press("4"); seen.push(look(".overlay").display !== "none");
const usual = width(); press("+"); seen.push(width() > usual * 1.4);
document.title = seen.join();
</script></body>"#;

#[test]
#[ignore = "needs chromium"]
fn the_report_works_in_a_browser() {
    let (scratch, html) = long_report();
    scratch.write("driven.html", html.replace("</body>", DRIVER));
    let mut chromium = Command::new("chromium");
    // CI may run as root, which the sandbox refuses. No name resolves, so the page has only itself.
    chromium.args(["--headless", "--no-sandbox", "--disable-gpu", "--window-size=1400,800", "--dump-dom"]);
    chromium.args(["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]);
    chromium.arg(format!("--user-data-dir={}", scratch.path("profile").display())).arg(scratch.path("driven.html"));
    let ran = Ran::from(chromium.output().unwrap());
    let title = ran.out.lines().find(|line| line.contains("<title>")).unwrap_or(&ran.err);
    assert_has(title, &format!("<title>{}</title>", ["true"; 8].join(",")));
}
