//! Each cargo feature does its work when it is on, and is named in a warning when it is off.
//!
//! These tests hold under any set of features. `.ci/run` runs them with all and with none.

use messpress::golden::{Comparison, Goldens, assert_pages};
use messpress::{Job, Severity, Typeset};

fn typeset(text: &str, settings: &[(&str, &str)]) -> Typeset {
    let job = Job::from_text(concat!(env!("CARGO_MANIFEST_DIR"), "/samples/book/a.md"), text).system_fonts(false);
    settings.iter().fold(job, |job, (key, value)| job.set(*key, *value)).typeset().unwrap()
}

/// The line and column of each warning that names `feature`.
fn places(pages: &Typeset, feature: &str) -> Vec<(usize, usize)> {
    let warnings = pages.diagnostics().iter().filter(|diagnostic| diagnostic.severity == Severity::Warning);
    let naming = warnings.filter(|warning| warning.message.contains(&format!("feature `{feature}`")));
    naming.map(|warning| warning.location.as_ref().map(|place| (place.line, place.column)).unwrap()).collect()
}

fn unless(is_on: bool, places: &[(usize, usize)]) -> &[(usize, usize)] {
    if is_on { &[] } else { places }
}

fn shows(pages: &Typeset, text: &str) -> bool {
    let snapshot = pages.snapshot().to_string();
    snapshot.lines().any(|line| line.starts_with("text ") && line.contains(text))
}

#[test]
fn a_diagram_is_drawn_or_stays_a_listing() {
    let is_on = cfg!(feature = "diagrams");
    let pages = typeset("```mermaid\ngraph LR\n  Quay --> Ferry\n```\n\n```dot\ndigraph { a -> b }\n```\n", &[]);
    assert_eq!(places(&pages, "diagrams"), unless(is_on, &[(2, 1), (7, 1)]));
    assert_eq!([shows(&pages, "graph LR"), shows(&pages, "digraph")], [!is_on; 2]);
}

#[test]
fn a_citation_is_formatted_or_shows_its_key() {
    let is_on = cfg!(feature = "citations");
    let pages = typeset(
        "Tides.\n\nSo says [@harbin1898].\n",
        &[("bibliography", concat!(env!("CARGO_MANIFEST_DIR"), "/samples/book/references.bib"))],
    );
    assert_eq!(places(&pages, "citations"), unless(is_on, &[(3, 10)]));
    assert_eq!(shows(&pages, "@harbin1898"), !is_on);
}

#[test]
fn a_remote_picture_names_what_keeps_it_away() {
    let pages = typeset("A view: ![The quay](https://example.org/quay.png)\n", &[]);
    assert_eq!(places(&pages, "remote"), unless(cfg!(feature = "remote"), &[(1, 9)]));
    assert_eq!(pages.diagnostics()[0].message.contains("--allow-remote"), cfg!(feature = "remote"));
    assert!(shows(&pages, "The quay"));
}

#[test]
fn a_language_is_hyphenated_or_warned_of_once() {
    let is_on = cfg!(feature = "copyleft-patterns");
    let czech = "nejneobhospodařovávatelnější pozemky podnikatelského sdružení ".repeat(30);
    let pages = typeset(&format!("---\nlanguage: cs\npaper: a6\n---\n\n{czech}"), &[]);
    assert_eq!(places(&pages, "copyleft-patterns").len(), usize::from(!is_on));
    assert_eq!(shows(&pages, "\\u00ad"), is_on);
    let text = "One [veerboot]{lang=nl}, [Fähre]{lang=de}, [haven]{lang=nl} and [港]{lang=ja}.";
    assert_eq!(places(&typeset(text, &[]), "copyleft-patterns"), unless(is_on, &[(1, 5)]));
    assert_eq!(places(&typeset(text, &[("hyphenate", "false")]), "copyleft-patterns"), []);
}

#[test]
fn golden_pages_need_no_pixels() {
    let (folder, input) = (tempfile::tempdir().unwrap(), concat!(env!("CARGO_MANIFEST_DIR"), "/samples/book/a.md"));
    let text = "# The ferry\n\n![A crossing](crossing.svg)\n";
    let (goldens, pages) = (Goldens::new(folder.path(), &[input]), typeset(text, &[]));
    let stored = goldens.snapshot_to_store(input.as_ref(), &pages);
    assert_eq!(stored.to_string().contains("preview"), cfg!(feature = "render"));
    goldens.write(input.as_ref(), &stored).unwrap();
    assert_pages(Job::from_text(input, text).system_fonts(false), folder.path());
    let changed = typeset(&text.replace("ferry", "barge"), &[]);
    assert!(Comparison::new(stored, &changed, 0.0).to_string().contains("barge"));
}

/// A document with a font of each kind, an image, and the output intent of PDF/X.
fn for_the_press() -> lopdf::Document {
    let folder = tempfile::tempdir().unwrap();
    image::RgbImage::new(600, 300).save(folder.path().join("quay.png")).unwrap();
    let text =
        "---\ntitle: Tides\ndate: 2020-01-02\npdf-standard: x-4\n---\n\nThe `ebb` tide.\n\n![A quay](quay.png)\n";
    let pages = Job::from_text(folder.path().join("a.md"), text).system_fonts(false).typeset().unwrap();
    lopdf::Document::load_mem(&pages.pdf().unwrap()).unwrap()
}

#[test]
fn a_pdf_has_its_text_fonts_and_image_with_either_profile() {
    let pdf = for_the_press();
    let numbers: Vec<u32> = pdf.get_pages().into_keys().collect();
    let text = pdf.extract_text(&numbers).unwrap();
    assert!(["Tides", "ebb", "tide."].iter().all(|word| text.contains(word)), "{text}");
    let dictionaries = || pdf.objects.values().filter_map(|it| it.as_dict().or(it.as_stream().map(|it| &it.dict)).ok());
    for key in ["FontFile2", "FontFile3", "BitsPerComponent"] {
        assert!(dictionaries().any(|it| it.has(key.as_bytes())), "{key}");
    }
}

#[test]
fn adobes_profile_is_in_the_pdf_and_the_program_only_with_its_feature() {
    let (pdf, is_on) = (for_the_press(), cfg!(feature = "adobe-profile"));
    let intent = pdf.catalog().unwrap().get(b"OutputIntents").unwrap().as_array().unwrap()[0].as_dict().unwrap();
    let profile = intent.get_deref(b"DestOutputProfile", &pdf).unwrap().as_stream().unwrap();
    let profile = profile.decompressed_content().unwrap();
    assert_eq!(&profile[12..20], b"prtrCMYK");
    // The start of that profile's header is spelt backwards, or this program would hold it in any case.
    let header: Vec<u8> = b"KYMCrtrp\0\0\x10\x02EBDA".iter().rev().copied().collect();
    let holds_it = |bytes: &[u8]| bytes.windows(header.len()).any(|part| part == header);
    assert_eq!(holds_it(&profile), is_on);
    assert_eq!(holds_it(&std::fs::read(std::env::current_exe().unwrap()).unwrap()), is_on);
}
