//! Checks by programs that are not ours, and with Debian's Noto fonts. `.ci/run` installs them, and runs
//! these tests with `--ignored`.

use std::process::Command;

use messpress::Job;

use crate::pdf::VARIED;
use crate::support::*;

/// Runs a command line on the PDF of `job`, which it knows as `a.pdf`. It must succeed without complaint.
fn read(job: &Job, line: &str) -> (String, Scratch) {
    let scratch = Scratch::with(&[]);
    job.typeset().unwrap_or_else(|error| panic!("{error}")).write_pdf(scratch.path("a.pdf")).unwrap();
    let words: Vec<&str> = line.split(' ').collect();
    let ran = Ran::from(Command::new(words[0]).args(&words[1..]).current_dir(scratch.path("")).output().unwrap());
    // Debian builds MuPDF without colour management, and it says so.
    let complaints = ran.err.lines().filter(|line| !line.contains("ICC support") && !line.starts_with("page ")).count();
    assert!(ran.code == 0 && complaints == 0, "{line}: {}{}", ran.out, ran.err);
    (ran.out, scratch)
}

fn sample(name: &str) -> Job {
    Job::new(in_project("samples").join(name)).system_fonts(false)
}

#[test]
#[ignore = "needs qpdf, poppler-utils, mupdf-tools and ghostscript"]
fn four_readers_open_every_kind_of_file_without_complaint() {
    let standards = ["a-2b", "a-2a ua-1", "a-3b", "x-4"]
        .map(|standard| job("a.md", VARIED).set("title", "T").set("date", "2026-01-01").set("pdf-standard", standard));
    for job in
        [sample("tour.mess"), sample("report.plu"), sample("book").set("crop-marks", "true")].iter().chain(&standards)
    {
        assert_has(read(job, "qpdf --check a.pdf").0, "No syntax or stream encoding errors");
        assert_has(read(job, "pdfinfo -struct-text a.pdf").0, "Document");
        read(job, "mutool draw -r 20 -o page.png a.pdf");
        assert_eq!(read(job, "gs -q -o /dev/null -sDEVICE=nullpage -dPDFSTOPONERROR a.pdf").0, "");
        let fonts = read(job, "pdffonts a.pdf").0;
        assert!(fonts.lines().count() > 2 && fonts.lines().skip(2).all(|font| font.contains("yes yes yes")), "{fonts}");
    }
}

#[test]
#[ignore = "needs poppler-utils"]
fn reading_order_is_the_manuscripts_round_floats_and_over_pages() {
    let (before, after) = (Dice(1).prose(280), Dice(2).prose(400));
    let text =
        format!("{before}\n\n[ image lighthouse.svg, float left, caption Tower ]\n{after}\n\n::\nfirst\nsecond\n::");
    let tree = read(&job("a.mess", text).set("page-numbers", "true"), "pdfinfo -struct-text a.pdf").0;
    let texts: Vec<&str> = tree.lines().filter_map(|line| line.trim().strip_prefix('"')?.strip_suffix('"')).collect();
    let words = texts.join(" ").replace('\u{AD}', "");
    assert_eq!(
        words.split_whitespace().collect::<Vec<_>>().join(" "),
        format!("{before} Figure 1: Tower {after} first second")
    );
}

#[test]
#[ignore = "needs poppler-utils and Noto fonts"]
fn every_script_copies_out_as_it_was_written() {
    let lines = [
        "office affluent fjord",
        "Ελληνικά и русский",
        "שלום עולם",
        "السلام عليكم مرحبًا",
        "हिन्दी क्षत्रिय श्री",
        "தமிழ் மொழி",
        "ภาษาไทยที่ดี",
        "中文排版",
        "日本語のかな",
        "한국어 문장",
        "😀 👍🏽 🇩🇪 1️⃣",
    ];
    let urdu = "پہلی کتاب صبح ملی";
    assert_has(read(&job("a.mess", urdu).set("language", "ur").system_fonts(true), "pdftotext a.pdf -").0, urdu);
    let job = job("a.mess", lines.join("\n\n")).system_fonts(true).strict(true);
    let copied = read(&job, "pdftotext a.pdf -").0;
    lines.iter().for_each(|line| assert_has(&copied, line));
    assert!(job.typeset().unwrap().pdf().unwrap().len() < 150_000, "the fonts are subset");
}

#[test]
#[ignore = "needs Noto fonts"]
fn fallback_follows_the_language_and_emoji_fonts_take_no_digits() {
    let text = "''直''(language ja) ''直''(language zh) ''直''(language zh-TW) **直** 😀 12 #";
    let page = pages_of(&job("a.mess", text).system_fonts(true).typeset().unwrap()).remove(0);
    let fonts: Vec<String> =
        page.of_kind("text").iter().filter(|run| run.text.contains('直')).map(|run| run.fields[0].clone()).collect();
    assert_eq!(
        fonts,
        ["NotoSerifCJKjp-Regular", "NotoSerifCJKsc-Regular", "NotoSerifCJKtc-Regular", "NotoSerifCJKsc-Bold"]
    );
    assert_eq!(
        (page.of_kind("picture").len(), page.of_kind("text").last().unwrap().fields[0].as_str()),
        (1, "LibertinusSerif-Regular")
    );
}

#[test]
#[ignore = "needs Noto fonts"]
fn scripts_without_spaces_break_rightly_and_are_justified() {
    let lines = |text: String| pages_of(&job("a.mess", text).system_fonts(true).typeset().unwrap())[0].lines("text");
    // The blank half of a stop lies past the end of its line.
    let blank = |line: &Mark| if line.text.ends_with(['，', '。']) { 5.5 } else { 0.0 };
    let chinese = lines("标点，不在行首。".repeat(30));
    assert!(
        chinese[..chinese.len() - 1]
            .iter()
            .all(|line| !line.text.starts_with(['，', '。'])
                && (line.x + line.width - AREA[2] - blank(line)).abs() < 0.3)
    );
    let thai = lines("ภาษาพจนานุกรม".repeat(30));
    assert!(
        thai.len() > 3 && thai.iter().all(|line| line.text.starts_with("ภาษา") || line.text.starts_with("พจนานุกรม"))
    );
}

#[test]
#[ignore = "needs ghostscript"]
fn black_text_takes_black_ink_alone() {
    let picture = "![x](<data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg'%3E%3Ctext y='20'%3EBlack%3C/text%3E%3C/svg%3E>)";
    let job =
        job("a.md", format!("# Black\n\n{}\n\n---\n\n{picture}", Dice(3).prose(99))).set("print", "true").strict(true);
    let inks: Vec<f64> = read(&job, "gs -q -o - -sDEVICE=inkcov a.pdf")
        .0
        .split_whitespace()
        .take(4)
        .map(|share| share.parse().unwrap())
        .collect();
    assert!(inks[..3] == [0.0; 3] && inks[3] > 0.01, "{inks:?}");
}

#[test]
#[ignore = "needs poppler-utils"]
fn our_pictures_of_pages_agree_with_popplers() {
    let (_, scratch) = read(&sample("story.mess"), "pdftoppm -r 100 -png -singlefile a.pdf theirs");
    scratch.run("render a.pdf -o . --dpi 100 --pages 1", 0);
    let [ours, theirs] =
        ["page-001.png", "theirs.png"].map(|name| image::load_from_memory(&scratch.read(name)).unwrap());
    assert_eq!((ours.width(), ours.height()), (theirs.width(), theirs.height()));
    // Smoothing differs from pixel to pixel, so blocks of them are compared.
    let [ours, theirs] = [ours, theirs].map(|page| page.thumbnail(73, 104).into_rgb8().into_raw());
    let difference = ours.iter().zip(&theirs).map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>() / ours.len() as f64;
    assert!(difference < 4.0, "{difference}");
}

#[test]
#[ignore = "needs mdbook"]
fn mdbook_runs_us_as_a_back_end_and_gets_the_book_that_the_folder_gives() {
    let (scratch, book) = (Scratch::with(&[]), in_project("samples/handbook"));
    let binaries = std::path::Path::new(env!("CARGO_BIN_EXE_messpress")).parent().unwrap().to_owned();
    let path =
        std::env::join_paths([binaries].into_iter().chain(std::env::split_paths(&std::env::var_os("PATH").unwrap())))
            .unwrap();
    let ran = Ran::from(
        Command::new("mdbook")
            .arg("build")
            .arg(&book)
            .arg("-d")
            .arg(scratch.path("out"))
            .env("PATH", path)
            .output()
            .unwrap(),
    );
    assert_eq!(ran.code, 0, "{}", ran.err);
    assert!(scratch.read("out/messpress/book.pdf") == Job::new(book).typeset().unwrap().pdf().unwrap());
}

#[test]
#[ignore = "needs Debian's fonts"]
fn no_line_without_spaces_is_shrunk_in_real_fonts() {
    let base = messpress::Job::default().set("paper", "400x520pt").set("page-numbers", "false");
    crate::properties::check_no_text_is_shrunk_in_silence(|text| base.clone().add_text("a.mess", text));
}

#[test]
#[ignore = "needs Debian's fonts"]
fn a_family_is_found_by_its_name_in_font_menus() {
    let text = "''a **b** //c//''(font DejaVu Sans Condensed) ''d''(font dejavu sans light)";
    let typeset = messpress::Job::from_text("a.mess", text).strict(true).typeset().unwrap();
    let runs = pages_of(&typeset)[0].of_kind("text");
    let fonts: Vec<&str> = runs.iter().filter(|run| run.text != " ").map(|run| run.fields[0].as_str()).collect();
    assert_eq!(
        fonts,
        ["DejaVuSansCondensed", "DejaVuSansCondensed-Bold", "DejaVuSansCondensed-Oblique", "DejaVuSans-ExtraLight"]
    );
}
