//! No command destroys a file of the user's.

use crate::support::*;

#[test]
fn no_output_replaces_an_input_or_a_file_of_another_kind() {
    let files = [
        ("a.md", "Alpha"),
        ("b.md", "Beta"),
        ("Makefile", "a.pdf: a.md\n\tmesspress build a.md\n"),
        ("site/index.html", "<title>Home</title>"),
        ("pages/page-001.png", "not a picture"),
    ];
    let scratch = Scratch::with(&files);
    for args in [
        "build -o a.md b.md",
        "build a.md -o a.md",
        "build a.md --depfile a.md",
        "build a.md --depfile b.md",
        "build a.md --depfile Makefile",
        "build a.md -o same.pdf --depfile same.pdf",
        "build --each a.md b.md --depfile b.md",
        "diff a.md b.md --report site",
        "render a.md -o pages",
    ] {
        scratch.run(args, 2);
        assert!(files.iter().all(|(name, text)| scratch.read(name) == text.as_bytes()), "{args}");
        assert!(!scratch.path("a.pdf").exists(), "{args}");
    }
    assert!(scratch.job("a.md").typeset().unwrap().write_pdf(scratch.path("a.md")).is_err());
}

#[test]
fn earlier_outputs_are_replaced_whatever_they_are_called() {
    let scratch = Scratch::with(&[("a.md", "Alpha"), ("b.md", "Beta"), ("reserved", "")]);
    for _ in 0..2 {
        scratch.run("build a.md -o reserved", 0);
        scratch.run("build a.md --depfile rules.mk", 0);
        scratch.run("diff a.md b.md --report report", 3);
    }
    scratch.run("build a.md -o new/", 0);
    assert!(scratch.read("new/a.pdf").starts_with(b"%PDF"));
}

#[cfg(unix)]
#[test]
fn a_link_leads_no_output_out_of_the_root_unless_the_user_named_it() {
    let scratch = Scratch::with(&[("root/a.md", "Alpha"), ("root/golden/.keep", ""), ("other.pdf", "%PDF-mine")]);
    for link in ["root/a.pdf", "root/golden/a.md.snap"] {
        std::os::unix::fs::symlink(scratch.path("other.pdf"), scratch.path(link)).unwrap();
    }
    for args in ["build root/a.md", "build --each root/a.md", "check root/a.md --golden root/golden --update"] {
        assert_has(scratch.run(&format!("{args} --root root"), 1).err, "a link leads it");
        assert_eq!(scratch.read("other.pdf"), b"%PDF-mine");
    }
    scratch.run("build root/a.md --root root -o root/a.pdf", 0);
    assert_ne!(scratch.read("other.pdf"), b"%PDF-mine");
}

#[test]
fn render_removes_the_pages_that_the_document_no_longer_has() {
    let scratch = Scratch::with(&[("a.mess", "One\n! raw pdf page-break\nTwo"), ("out/page-009.png", "mine")]);
    scratch.run("render a.mess -o out --dpi 10", 0);
    assert!(scratch.path("out/page-002.png").exists());
    scratch.write("a.mess", "One");
    scratch.run("render a.mess -o out --dpi 10", 0);
    assert_eq!(["001", "002", "009"].map(|n| scratch.path(&format!("out/page-{n}.png")).exists()), [true, false, true]);
}

#[test]
fn annotations_name_files_from_the_top_of_the_checkout() {
    let scratch = Scratch::with(&[("docs/a.md", "[gone](#nowhere)")]);
    let mut command = scratch.command("build ./a.md --message-format github");
    command.current_dir(scratch.path("docs")).env("GITHUB_WORKSPACE", scratch.path(""));
    assert_has(Ran::from(command.output().unwrap()).err, "::warning file=docs/a.md,line=1");
}

#[test]
fn a_warning_has_a_code_that_can_be_allowed() {
    let scratch = Scratch::with(&[("a.md", "[gone](#nowhere)")]);
    assert_has(scratch.run("build a.md --strict --message-format json", 1).err, r#""code":"broken-link""#);
    assert_eq!(scratch.run("build a.md --strict -q --set allow=broken-link", 0).err, "");
    assert_has(scratch.run("build a.md --set allow=broken", 2).err, "broken-link");
}
