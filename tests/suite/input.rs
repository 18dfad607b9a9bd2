//! Files as people save them, and manuscripts that are not to be trusted.

use crate::support::*;

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_pages_of_the_clean_file() {
    let clean = "Café au lait, naïve “quoted” prose.\n\nA second paragraph, déjà vu.\n";
    let marked = format!("\u{FEFF}{clean}");
    let variants = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.trim_end().into(),
        clean.replace('é', "e\u{301}").into_bytes(),
        clean.replace("au lait", "au\tlait").into_bytes(),
        encoding_rs::WINDOWS_1252.encode(clean).0.into_owned(),
    ];
    for name in ["a.mess", "a.MD", "a.markup", "a.mr", "a.plu"] {
        let expected = job(name, clean).typeset().unwrap().snapshot();
        for (index, variant) in variants.iter().enumerate() {
            assert_eq!(
                job(name, &variant[..]).typeset().unwrap().snapshot().to_string(),
                expected.to_string(),
                "{name}, variant {index}"
            );
        }
    }
}

#[test]
fn a_legacy_encoding_warns_unless_it_is_named() {
    let bytes = encoding_rs::KOI8_R.encode("Да, это русский текст.").0.into_owned();
    assert_has(
        messages(job("a.mess", &bytes[..]).typeset().unwrap().diagnostics()),
        "a.mess:1:1: warning: the file is not UTF-8",
    );
    let named = job("a.mess", &bytes[..]).encoding("koi8-r").strict(true).typeset().unwrap();
    assert_eq!(pages_of(&named)[0].text("text"), "Да, это русский текст.");
}

#[test]
fn bad_bytes_are_a_located_error() {
    assert_has(
        job("a.mess", &b"\xC3\xA9\xC3\xA9\xC3\xA9\nab\xFF"[..]).typeset().unwrap_err().to_string(),
        "a.mess:2:3: error: these bytes are not valid UTF-8",
    );
    assert_has(
        job("a.mess", &b"\x89PNG\0\0\0"[..]).typeset().unwrap_err().to_string(),
        "is a PNG picture, not a text file",
    );
}

#[test]
fn includes_and_settings_files_are_decoded_too() {
    let scratch = Scratch::with(&[("книга один/a.mess", "! include b c.mess")]);
    scratch.write("книга один/b c.mess", utf16("\u{FEFF}Grüße\r\n", u16::to_le_bytes));
    scratch.write("книга один/messpress.toml", utf16("\u{FEFF}title = 'Été'\r\n", u16::to_be_bytes));
    assert_eq!(pages_of(&scratch.job("книга один/a.mess").typeset().unwrap())[0].text("text"), "Été\nGrüße");
}

#[test]
fn nothing_outside_the_root_is_read() {
    let scratch = Scratch::with(&[
        ("secret.txt", "secret"),
        (
            "doc/leak.svg",
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><image href="../secret.txt"/></svg>"#,
        ),
    ]);
    let absolute = format!("! include {}", scratch.path("secret.txt").display());
    let picture = format!("[ image {} ]", scratch.path("secret.txt").display());
    let mut attempts = vec![
        "! include ../secret.txt",
        "! include ../absent.txt",
        "[ source ../secret.txt ]",
        "[ image ../secret.txt ]",
        "[ image leak.svg ]",
        "''x''(font ../secret.ttf)",
        "! set cover ../secret.txt",
        "! set print-profile ../secret.txt",
        "! set theme ../secret.toml",
        &absolute,
        &picture,
        "[ image /../secret.txt ]",
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../secret.txt", scratch.path("doc/link.txt")).unwrap();
        attempts.push("! include link.txt");
    }
    for attempt in attempts {
        scratch.write("doc/a.mess", attempt);
        let error = scratch.job("doc/a.mess").typeset().unwrap_err().to_string();
        assert!(error.contains("a.mess:1:") && error.contains("--root"), "{attempt}: {error}");
    }
    scratch.write("doc/a.mess", "! include ../secret.txt");
    assert_eq!(
        pages_of(&scratch.job("doc/a.mess").root(scratch.path("")).typeset().unwrap())[0].text("text"),
        "secret"
    );
}

#[test]
fn an_include_cycle_shows_its_chain() {
    let scratch = Scratch::with(&[("a.mess", "! include b.mess"), ("b.mess", "! include a.mess")]);
    assert_has(scratch.run("build a.mess", 1).err, "a.mess -> b.mess -> a.mess");
}

#[test]
fn a_link_never_runs_anything() {
    let typeset = job(
        "a.md",
        "[a](javascript:alert(1)) [b](FILE:///bin/sh) [c](java&#9;script:x) [d](run.exe) [e](https://example.org)",
    )
    .typeset()
    .unwrap();
    let links = pages_of(&typeset)[0].of_kind("link");
    assert_eq!((links.len(), links[0].text.as_str(), typeset.diagnostics().len()), (1, "https://example.org", 4));
}

#[test]
fn past_a_limit_comes_an_error_that_names_it() {
    let refusals = [
        ("a.mess", "| ".repeat(5000) + "x", "limit of 100 levels"),
        ("a.md", format!("```\n{}```", "x\n".repeat(250_001)), "limit of 250000 blocks"),
        ("a.md", ">".repeat(5000), "limit of 100 levels"),
        ("a.mess", "''x''(size 5000pt)".to_owned(), "limit of 1000pt"),
        ("a.mess", "x\n! raw pdf page-break\n".repeat(20_001), "limit of 20000"),
        ("a.md", format!("<table><tr>{}</table>", "<td>x".repeat(300)), "limit of 256"),
        ("a.mess", (1..30).map(|note| format!("[{note}] on[{}]\n", note + 1)).collect(), "limit of 10"),
    ];
    for (name, text, limit) in refusals {
        assert_has(job(name, text).typeset().unwrap_err().to_string(), limit);
    }
}

#[test]
fn includes_that_multiply_are_refused() {
    let scratch = Scratch::with(&[("9.mess", &"x".repeat(100_000))]);
    (0..9).for_each(|level| {
        scratch.write(&format!("{level}.mess"), format!("! include {}.mess\n", level + 1).repeat(10))
    });
    assert_has(scratch.job("0.mess").typeset().unwrap_err().to_string(), "limit of 32 MiB");
}

#[test]
fn nesting_up_to_the_limit_keeps_its_text_on_the_page() {
    let pages = markless(&format!("{}innermost words", "| - ".repeat(30)));
    assert_within_margins(&pages);
    assert_has(all_text(&pages, "text"), "words");
}

#[test]
fn a_damaged_font_is_named_and_passed_over() {
    let scratch = Scratch::with(&[("a.mess", "''x''(font fonts/bad.otf)")]);
    scratch.write("fonts/bad.otf", &std::fs::read(in_project("fonts/SourceSans3-Regular.otf")).unwrap()[..300]);
    let warnings = messages(scratch.job("a.mess").font_path(scratch.path("fonts")).typeset().unwrap().diagnostics());
    assert_eq!(warnings.matches("bad.otf` is damaged").count(), 2, "{warnings}");
}

#[test]
fn a_picture_may_be_named_from_the_top_of_its_site() {
    let scratch = Scratch::with(&[("site/guide/a.md", "![Boats](/art/boats.png)\n\n![Lost](/art/none.png)")]);
    scratch.write("site/art/boats.png", include_bytes!("../../samples/pictures/harbour.png"));
    let typeset = scratch.job("site/guide/a.md").root(scratch.path("site")).typeset().unwrap();
    assert_eq!(pages_of(&typeset)[0].of_kind("picture").len(), 1);
    assert_has(messages(typeset.diagnostics()), "a.md:3:1: warning: the picture `/art/none.png` is set as a link");
}

#[test]
fn what_would_multiply_or_exhaust_memory_meets_a_named_limit() {
    let long_call = job("a.md", "x[^a]\n\n[^a]: n").set("note-call", "w ".repeat(5000));
    assert_has(long_call.typeset().unwrap_err().to_string(), "`note-call` is longer than the limit of 200 bytes");
    assert_has(
        job("a.md", "*a* ".repeat(1 << 20)).typeset().unwrap_err().to_string(),
        "signs of markup pass the limit",
    );
    let unbroken = job("a.mess", "x1".repeat(5 << 20)).typeset();
    assert_has(unbroken.unwrap_err().to_string(), "the limit of 1400 MiB of memory");
}
