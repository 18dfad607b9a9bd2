//! The books of Quarto, bookdown, Leanpub and pandoc.

use super::read;

#[test]
fn a_quarto_book_has_parts_and_appendices() {
    let config = "book:\n  title: T\n  author: [{name: A}]\n  chapters:\n  - index.qmd\n  - part: One\n    chapters: [a.qmd, n.ipynb]\n\
                  \x20 - part: two.qmd\n    chapters: [b.qmd]\n  appendices: [c.qmd]\nformat:\n  pdf: {papersize: a5}";
    let files = [
        ("_quarto.yml", config),
        ("index.qmd", "# Preface {.unnumbered}"),
        ("a.qmd", "---\ntitle: A\n---\n## Section"),
        ("two.qmd", "# Two"),
        ("b.qmd", "# B"),
        ("c.qmd", "# C"),
    ];
    read("", &files)
        .has_outline("1 Preface, 0 One, 1 A, 2 Section, 0 Two, 1 B, Appendix, 1 C")
        .sets(&["theme=book", "title=T", "author=A", "paper=a5", "smart-quotes=true"])
        .says(&["`n.ipynb` is no Markdown"]);
}

#[test]
fn a_quarto_site_follows_its_sidebar() {
    let config = "website:\n  title: T\n  navbar: {left: [about.qmd]}\n  sidebar:\n    contents:\n    - section: Use\n      contents: use/*.qmd";
    let files =
        [("_quarto.yml", config), ("index.qmd", "# I"), ("about.qmd", "# About"), ("use/a.qmd", "---\ntitle: A\n---")];
    read("", &files).has_outline("1 I, 1 Use, 2 A, 1 About").sets(&["theme=manual", "title=T"]).says(&[]);
}

#[test]
fn bookdown_takes_its_metadata_from_its_first_file() {
    let mut files = vec![
        ("index.Rmd", "---\ntitle: T\n---\n# Preface"),
        ("02-b.Rmd", "# B"),
        ("01-a.Rmd", "# A"),
        ("_part.Rmd", "# Part"),
        ("README.md", "# Repository"),
        ("_output.yml", "bookdown::pdf_book: {toc_depth: 1}"),
    ];
    read("", &files).has_outline("1 Preface, 1 A, 1 B").sets(&["title=T", "toc-depth=1"]).says(&[]);
    files.push(("_bookdown.yml", "rmd_files: {html: [01-a.Rmd], latex: [02-b.Rmd, 01-a.Rmd]}"));
    read("", &files).has_outline("1 Preface, 1 B, 1 A");
}

#[test]
fn leanpub_follows_its_list() {
    let files = [
        ("manuscript/Book.txt", "b.txt\n\n# later.md\nmainmatter:\na.md\ngone.md"),
        ("manuscript/a.md", "# A\n\n![](map.png)"),
        ("manuscript/b.txt", "# B"),
        ("README.md", "# Tides\n\nA book."),
        ("manuscript/resources/map.png", ""),
    ];
    let found = read("manuscript", &files);
    found.has_outline("1 B, MainMatter, 1 A").sets(&["title=Tides"]).says(&["Book.txt:6:1: warning"]);
    assert_eq!(found.addresses, ["resources/map.png"]);
}

#[test]
fn a_file_of_metadata_makes_a_book_of_the_chapters_beside_it() {
    let files = [
        ("metadata.yml", "---\ntitle: T\n---\n"),
        ("README.md", "# Repository"),
        ("chapters/10.md", "# B"),
        ("chapters/9.md", "# A"),
        ("chapters/r.bib", ""),
    ];
    for folder in ["", "chapters"] {
        read(folder, &files).has_outline("1 A, 1 B").sets(&["title=T", "bibliography=chapters/r.bib"]).says(&[]);
    }
}

#[test]
fn the_theme_suits_the_book_unless_one_is_named() {
    for (metadata, text, expected) in [
        ("", "Prose.", "book"),
        ("documentclass: book", "```c\nint a;\n```", "manual"),
        ("degree: MSc", "$$a$$", "thesis"),
        ("theme: book", "$$a$$", "book"),
    ] {
        let found = read("", &[("metadata.yml", &format!("title: T\n{metadata}")), ("a.md", text)]);
        assert_eq!(found.settings.iter().rev().find_map(|made| made.strip_prefix("theme=")), Some(expected));
    }
}

#[test]
fn a_d2lbook_follows_its_toc_blocks() {
    let files = [
        ("config.ini", "[project]\ntitle = T\n[build]\ntabs = one, two\n[pdf]\ntitle = No"),
        ("index.md", "T\n===\n```toc\np\n```\n```toc\n:numbered:\n\na/index\n```\n```toc\nrefs\nlost\n```"),
        ("p.md", "# Preface\n```eval_rst\n.. autoclass:: X\n```"),
        ("a/index.md", "# A\n```toc\nb\nindex\n```"),
        ("a/b.md", "# B\n## C\n:begin_tab:`two`\n## Two\n:end_tab:\n:begin_tab:`one, two`\n## Both\n:end_tab:"),
        ("refs.md", "```eval_rst\n.. only:: html\n\n   Works\n   =====\n```\n:bibliography:`works.bib`"),
    ];
    read("", &files)
        .has_outline("1 Preface, MainMatter, 1 A, 2 B, 3 C, 3 Both, BackMatter, 1 Works, Bibliography")
        .sets(&["title=T", "bibliography=works.bib"])
        .says(&["mostly `one`", "reStructuredText", "lost.md"]);
}
