//! What follows from a document's language: its words, its digits and its spaces.

use messpress::{Job, Syntax, Typeset};

use crate::support::{assert_has, job, messages, pages_of};

/// Everything that is printed, a line at a time. The bundled fonts lack many scripts, but their text is kept.
fn lines_of(typeset: &Typeset) -> Vec<String> {
    let mut lines: Vec<(f64, String)> = Vec::new();
    for mark in pages_of(typeset)
        .into_iter()
        .flat_map(|page| page.marks)
        .filter(|mark| mark.kind != "link" && !mark.text.is_empty())
    {
        match lines.last_mut() {
            Some((y, line)) if (*y - mark.y).abs() < 6.0 => line.push_str(&mark.text),
            _ => lines.push((mark.y, mark.text)),
        }
    }
    lines.into_iter().map(|(_, line)| line).collect()
}

fn printed(job: Job) -> String {
    lines_of(&job.typeset().unwrap()).join("\n")
}

fn markdown(language: &str, text: &str) -> Job {
    job("test.md", text).set("language", language)
}

#[test]
fn supplied_titles_follow_the_language_and_the_authors_own_do_not() {
    let text = "> [!WARNING]\n> Nebel.\n\n!!! note\n    Wind.\n\n!!! tip \"Danger\"\n    Regen.\n";
    let german = printed(markdown("de", text));
    ["Warnung", "Hinweis", "Danger"].iter().for_each(|title| assert_has(&german, title));
    assert_has(printed(markdown("en", text)), "Warning");
    let theorem = "::: {#thm-a}\nEbbe.\n:::\n\nSiehe @thm-a.\n";
    assert_has(printed(markdown("de", theorem).set("markdown", "quarto")), "Siehe Satz\u{A0}1");
}

#[test]
fn a_themes_chapter_label_follows_the_language() {
    let book = |language: &str| printed(markdown(language, "# Ab\n\nx\n\n# Cd\n\ny\n").set("theme", "thesis"));
    for (language, label) in [("en", "chapter 2"), ("uk", "розділ 2"), ("hu", "2. fejezet"), ("zh-TW", "第2章")]
    {
        assert_has(book(language).to_lowercase(), label);
    }
}

#[test]
fn every_generated_number_of_a_persian_book_is_in_its_digits() {
    let text = "# بندر\n\nقایق[^a]\n\n1. صبح\n1. شب\n\n| آب |\n|-|\n| باد |\n\nTable: جدول\n\n[^a]: رسید\n";
    let job = markdown("fa", text).set("numbering", "true").set("toc", "true").set("page-numbers", "true");
    let text = printed(job);
    assert!(!text.contains(|c: char| c.is_ascii_digit()), "{text}");
    assert_has(text, "۲");
}

#[test]
fn a_language_that_is_not_stated_is_found_with_a_note() {
    let text = "Die Fähre kommt heute nicht, weil der Nebel über dem Fluss liegt und sich das Wetter ändert.\n\n";
    let text = format!("# Nebel\n\n{}> [!NOTE]\n> Bus.\n", text.repeat(3));
    let found = job("test.md", &*text).strict(true).typeset().unwrap();
    assert_has(messages(found.diagnostics()), "taken for German (`de`)");
    assert_has(lines_of(&found).join("\n"), "Hinweis");
    assert!(markdown("en", &text).typeset().unwrap().diagnostics().is_empty());
}

#[test]
fn french_spaces_cross_styles_and_stay_out_of_code() {
    let text = printed(markdown("fr", "Il dit: «*Quoi*? `a ? b: c;`» <span lang=\"en\">Why?</span>"));
    assert_eq!(text, "Il dit\u{A0}: «\u{A0}Quoi\u{202F}? a ? b: c;\u{A0}» Why?");
}

#[test]
fn no_polish_line_ends_in_a_word_of_one_letter() {
    let text = "Wiatr z północy wieje w dzień i w nocy, a prom stoi u brzegu. ".repeat(30);
    let ends_badly = |line: &String| line.split_whitespace().next_back().is_some_and(|word| word.len() == 1);
    assert!(lines_of(&markdown("en", &text).typeset().unwrap()).iter().any(ends_badly));
    assert!(!lines_of(&markdown("pl", &text).typeset().unwrap()).iter().any(ends_badly));
}

#[test]
fn a_line_end_in_japanese_leaves_no_space_in_any_syntax() {
    let tree = r#"{"pandoc-api-version":[1,23],"meta":{},"blocks":[{"t":"Para","c":[
        {"t":"Str","c":"港に"},{"t":"SoftBreak"},{"t":"Str","c":"船が。"},{"t":"SoftBreak"},{"t":"Str","c":"A"},
        {"t":"Space"},{"t":"Str","c":"風 雨"}]}]}"#;
    let plain = "港に\n船が。\nA 風 雨\n";
    for (name, text) in [
        ("test.md", "> 港に \r\n> **船**が。\n> [A](https://a.example) 風 雨\n"),
        ("test.md", plain),
        ("test.html", "<p><b>港に\n  </b>船が。\n  A 風 雨</p>"),
        ("test.mess", plain),
    ] {
        assert_has(printed(job(name, text).set("language", "ja").set("reflow", "true")), "港に船が。A 風 雨");
    }
    assert_has(printed(job("test.json", tree).syntax(Syntax::PandocJson)), "港に船が。A 風 雨");
    for syntax in [Syntax::Markup, Syntax::Markright, Syntax::Plumark] {
        let job = job("test.txt", plain).syntax(syntax).set("language", "ja").set("reflow", "true");
        assert_has(printed(job), "港に船が。A 風 雨");
    }
    assert_has(printed(markdown("ko", "항구에\n배가")), "항구에 배가");
}

#[test]
fn stars_work_beside_east_asian_punctuation() {
    for text in
        ["**注意：**今天", "は**「霧」**と", "は**(注)**を", "は**`x`**を", "。**霧**(x)", "*雨．*と", "**배(船)**는"]
    {
        let tree = job("test.md", text).parse().unwrap().tree;
        assert!(!tree.contains('*') && (tree.contains("bold") || tree.contains("italic")), "{tree}");
    }
}
