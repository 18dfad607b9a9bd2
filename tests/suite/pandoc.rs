//! The formats that are read through the program pandoc. `.ci/run` installs it, and runs the ignored tests.

use std::io::{Cursor, Read, Write};
use std::process::Command;

use messpress::{Job, Syntax};
use zip::write::SimpleFileOptions;

use crate::support::*;

const MANUSCRIPT: &str = "# Tides\n\nA note.[^a]\n\n[^a]: Ebb and flood.\n\n![](map.png){width=1in}\n\n\
    ## Depths\n\nBerth | Feet\n--|--\nNorth | 7\nSouth | 12\n";

/// Runs pandoc in `folder`, and gives its output.
fn pandoc(folder: &std::path::Path, args: &str) -> Vec<u8> {
    let output = Command::new("pandoc").args(args.split(' ')).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// A folder with `manuscript` as the file `name`, and the picture that it may show.
fn converted(manuscript: &str, name: &str) -> Scratch {
    let scratch = Scratch::with(&[("source.md", manuscript)]);
    image::RgbImage::new(40, 20).save(scratch.path("map.png")).unwrap();
    pandoc(&scratch.path(""), &format!("source.md -M title=Book -M lang=en -o {name}"));
    scratch
}

/// A copy of the archive `bytes` with `from` replaced by `to` in the member `name`.
fn edited(bytes: &[u8], name: &str, from: &str, to: &str) -> Vec<u8> {
    let mut old = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut new = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..old.len() {
        let mut member = old.by_index(index).unwrap();
        if member.name() != name {
            new.raw_copy_file(member).unwrap();
            continue;
        }
        let mut text = String::new();
        member.read_to_string(&mut text).unwrap();
        assert_has(&text, from);
        new.start_file(name, SimpleFileOptions::default()).unwrap();
        new.write_all(text.replace(from, to).as_bytes()).unwrap();
    }
    new.finish().unwrap().into_inner()
}

#[test]
fn without_pandoc_one_line_says_what_to_install() {
    // A program of that name in the manuscript's own folder is not taken for it.
    let scratch = Scratch::with(&[("a.rst", "Text"), ("pandoc", "")]);
    let ran = Ran::from(scratch.command("build a.rst").env("PATH", ".").output().unwrap());
    assert_eq!((ran.code, ran.err.lines().count()), (1, 1), "{}", ran.err);
    assert_has(ran.err, "install pandoc 2.15 or later");
}

#[test]
fn a_word_file_that_is_no_archive_is_refused() {
    assert_has(Scratch::with(&[("a.DOCX", "Text")]).run("build a.DOCX", 1).err, "as a Word file: it is damaged");
}

#[test]
fn several_trees_make_one_book() {
    let tree = |word: &str| format!(r#"{{"meta":{{}},"blocks":[{{"t":"Para","c":[{{"t":"Str","c":"{word}"}}]}}]}}"#);
    let job = job("a.json", tree("Ebb")).add_text("b.json", tree("Flood")).syntax(Syntax::PandocJson);
    assert_eq!(all_text(&pages_of(&job.strict(true).typeset().unwrap()), "text"), "Ebb\nFlood\n");
}

#[test]
#[ignore = "needs pandoc"]
fn every_format_keeps_its_headings_notes_table_and_picture() {
    for name in ["a.docx", "a.odt", "a.epub", "a.rst", "a.org"] {
        let scratch = converted(MANUSCRIPT, name);
        if !matches!(name, "a.rst" | "a.org") {
            std::fs::remove_file(scratch.path("map.png")).unwrap();
        }
        scratch.write("messpress.toml", format!("inputs = [{name:?}]"));
        let typeset = scratch.job("").typeset().unwrap();
        let (pages, said) = (pages_of(&typeset), messages(typeset.diagnostics()));
        assert_eq!(said, "", "{name}");
        assert_has(all_text(&pages, "text"), "Berth\nFeet");
        assert_has(all_text(&pages, "text"), "Tides\nA note.");
        // Older versions leave the notes of an EPUB at the end of their chapter.
        assert_has(all_text(&pages, "note") + &all_text(&pages, "text"), "Ebb and flood.");
        assert_has(all_text(&pages, "text"), "South\n12");
        assert_eq!(pages.iter().flat_map(|page| page.of_kind("picture")).count(), 1, "{name}");
    }
}

#[test]
#[ignore = "needs pandoc"]
fn a_templates_own_style_makes_a_heading() {
    let scratch = converted("::: {custom-style=\"Chapter Title\"}\nTides\n:::", "a.docx");
    assert_has(scratch.run("parse a.docx", 0).out, "(heading 1 \"Tides\")");
}

#[test]
#[ignore = "needs pandoc"]
fn what_pandoc_drops_from_a_word_file_is_reported() {
    let scratch = converted("Kept.", "a.docx");
    let hidden = "<w:unheardOf><w:t>Words that vanish</w:t><o:OLEObject/></w:unheardOf></w:body>";
    scratch.write("a.docx", edited(&scratch.read("a.docx"), "word/document.xml", "</w:body>", hidden));
    let said = scratch.run("build a.docx", 0).err;
    assert_has(&said, "pandoc leaves out “Words that vanish”");
    assert_has(&said, "embedded objects, and leaves out 1");
}

#[test]
#[ignore = "needs pandoc"]
fn pandoc_reads_no_other_file_and_pictures_stay_under_the_root() {
    let scratch = Scratch::with(&[("secret.txt", "Hidden"), ("book/a.rst", "Shown\n\n.. include:: secret.txt\n")]);
    let ran = scratch.run("parse book/a.rst --root book", 0);
    assert!(ran.out.contains("Shown") && !ran.out.contains("Hidden"), "{}", ran.out);
    assert_has(ran.err, "pandoc says: Could not load include file secret.txt");
    scratch.write("book/a.rst", "Some words\n\n.. image:: ../secret.txt\n");
    let said = scratch.run("build book/a.rst --root book", 1).err;
    assert!(said.contains("outside the project root") && said.contains("a.rst:3:12"), "{said}");
}

/// pandoc is the oracle for its own Markdown: both readings must print the same words in the same roles.
#[test]
#[ignore = "needs pandoc"]
fn our_reading_of_pandoc_markdown_has_the_words_of_pandocs_own() {
    let folder = in_project("tests/pandoc");
    let words = |job: Job| {
        let typeset =
            job.system_fonts(false).root(in_project("")).set("smart-quotes", "true").strict(true).typeset().unwrap();
        let marks: Vec<Mark> = pages_of(&typeset).into_iter().flat_map(|page| page.marks).collect();
        let runs = marks.chunk_by(|a, b| (&a.kind, a.y) == (&b.kind, b.y)).filter(|run| run[0].kind != "link");
        let line =
            |run: &[Mark]| format!("{}: {}", run[0].kind, run.iter().map(|mark| &*mark.text).collect::<String>());
        runs.map(line).collect::<Vec<String>>()
    };
    let ours = words(Job::new(folder.join("manuscript.md")));
    let tree = pandoc(&folder, "manuscript.md --standalone --to json");
    let theirs = words(Job::from_text(folder.join("manuscript.json"), tree).syntax(Syntax::PandocJson));
    assert!(ours.len() > 50, "{ours:#?}");
    ours.iter().zip(&theirs).for_each(|(ours, theirs)| assert_eq!(ours, theirs));
    assert_eq!(ours.len(), theirs.len());
}
